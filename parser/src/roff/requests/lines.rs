//! Filling, adjusting, indenting and hyphenating lines.

use rman_layout::{
    Adjustment, Alignment, Centering, Columns, HyphenMode, InputTrap, Item, MarginCharacter, Node,
    Patterns, Setting, Settings, TabAlignment, TabStop, TabStops,
};

use crate::roff::Request;
use crate::roff::{Interpreter, Packages, Token, Unit};

pub(super) fn find<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    Some(match name {
        b"br" => |roff| roff.break_if_allowed(),
        b"brp" => spread_break,
        b"fi" => |roff| set_fill(roff, true),
        b"nf" => |roff| set_fill(roff, false),
        b"ad" => |roff| roff.read_adjustment(),
        b"na" => |roff| settings(roff).adjustment.enabled = false,
        b"ce" => |roff| center(roff, Centering::Center),
        b"rj" => |roff| center(roff, Centering::Right),
        b"in" => indent,
        b"ti" => temporary_indent,
        b"ll" => |roff| set_length(roff, |settings| &mut settings.line_length),
        b"lt" => |roff| set_length(roff, |settings| &mut settings.title_length),
        b"ss" => space_size,
        b"ta" => tab_stops,
        b"tc" => |roff| settings(roff).tab_fill = roff.character_argument(),
        b"lc" => |roff| settings(roff).leader_fill = roff.character_argument(),
        b"linetabs" => |roff| settings(roff).line_tabs = roff.count(1) > 0,
        b"nh" => |roff| settings(roff).hyphen_mode = HyphenMode::OFF,
        b"hy" => |roff| _ = hyphen_mode(roff).map(|mode| settings(roff).hyphen_mode = mode),
        b"hydefault" => {
            |roff| _ = hyphen_mode(roff).map(|mode| settings(roff).default_hyphen_mode = mode)
        }
        b"hw" => hyphenate_words,
        b"hla" => hyphenation_language,
        b"hlm" => |roff| settings(roff).hyphen_line_limit = roff.count(-1),
        b"hys" => |roff| settings(roff).hyphen_space = roff.columns().unwrap_or_default(),
        b"hym" => |roff| settings(roff).hyphen_margin = roff.columns().unwrap_or_default(),
        b"it" => |roff| set_input_trap(roff, false),
        b"itc" => |roff| set_input_trap(roff, true),
        b"ul" | b"cu" => underline,
        b"nm" => number_lines,
        b"nn" => |roff| settings(roff).numbering.skipped = roff.count(1).max(0) as u32,
        b"mc" => margin_character,
        _ => return None,
    })
}

fn settings<'r>(roff: &'r mut Interpreter<impl Packages>) -> &'r mut Settings {
    roff.typesetter.settings_mut()
}

fn spread_break(roff: &mut Interpreter<impl Packages>) {
    if roff.lexer.may_break {
        roff.typesetter.spread_break();
    }
}

fn set_fill(roff: &mut Interpreter<impl Packages>, fill: bool) {
    roff.break_if_allowed();
    settings(roff).fill = fill;
}

impl<P: Packages> Interpreter<'_, P> {
    pub(in crate::roff) fn read_adjustment(&mut self) {
        let with = |alignment| Adjustment { alignment, enabled: true };
        let resumed = with(settings(self).adjustment.alignment);
        self.skip_spaces();
        settings(self).adjustment = match self.lexer.token {
            Token::Char(b'l') => Adjustment::LEFT,
            Token::Char(b'b' | b'n') => Adjustment::BOTH,
            Token::Char(b'c') => with(Alignment::Center),
            Token::Char(b'r') => with(Alignment::Right),
            _ => self
                .number(Unit::NONE)
                .filter(|n| (0..=5).contains(n))
                .map_or(resumed, Adjustment::from_number),
        };
    }
}

fn center(roff: &mut Interpreter<impl Packages>, centering: fn(u32) -> Centering) {
    let lines = roff.count(1);
    roff.break_if_allowed();
    roff.typesetter.center(if lines > 0 { centering(lines as u32) } else { Centering::Off });
}

fn indent(roff: &mut Interpreter<impl Packages>) {
    let current = settings(roff).indent;
    let indent = roff.relative_columns(current.get()).unwrap_or(current.previous());
    roff.break_if_allowed();
    settings(roff).set_indent(indent);
}

fn temporary_indent(roff: &mut Interpreter<impl Packages>) {
    let current = settings(roff).indent.get();
    let indent = roff.relative_columns(current);
    roff.break_if_allowed();
    if let Some(indent) = indent {
        settings(roff).temporary_indent = Some(indent.max(Columns::ZERO));
    }
}

fn set_length(
    roff: &mut Interpreter<impl Packages>,
    choose: fn(&mut Settings) -> &mut Setting<Columns>,
) {
    let current = choose(settings(roff)).get();
    let length = roff.relative_columns(current).map(|length| length.max(Columns::ZERO));
    choose(settings(roff)).set_or_restore(length);
}

fn space_size(roff: &mut Interpreter<impl Packages>) {
    if let Some(size) = roff.number(Unit::NONE).filter(|&size| size >= 0) {
        settings(roff).space_size = size;
        settings(roff).sentence_space_size = roff.count(size).max(0);
    }
}

fn tab_stops(roff: &mut Interpreter<impl Packages>) {
    let (mut fixed, mut stops) = (None, Vec::<TabStop>::new());
    while roff.has_argument() {
        if roff.accept(b'T') {
            fixed = Some(std::mem::take(&mut stops));
        }
        let last = stops.last().map(|stop| stop.position);
        let Some(position) = roff.relative_columns(last.unwrap_or_default()) else { break };
        let alignment = if roff.accept(b'C') {
            TabAlignment::Center
        } else if roff.accept(b'R') {
            TabAlignment::Right
        } else {
            roff.accept(b'L');
            TabAlignment::Left
        };
        if last.is_none_or(|last| position > last) {
            stops.push(TabStop { position, alignment });
        }
    }
    settings(roff).tabs = match fixed {
        Some(fixed) => TabStops::new(&fixed, &stops),
        None => TabStops::new(&stops, &[]),
    };
}

fn hyphen_mode(roff: &mut Interpreter<impl Packages>) -> Option<HyphenMode> {
    let mode = roff.count(roff.settings().default_hyphen_mode.0);
    let is_contradictory = mode & 1 == 1 && mode > 1 || mode & 20 == 20 || mode & 40 == 40;
    ((0..64).contains(&mode) && !is_contradictory).then_some(HyphenMode(mode))
}

fn hyphenate_words(roff: &mut Interpreter<impl Packages>) {
    while roff.has_argument() {
        let mut word = String::new();
        while let Some(glyph) = roff.glyph() {
            word.extend(roff.typesetter.glyphs().character(glyph));
            roff.advance();
        }
        if word.is_empty() {
            return;
        }
        roff.typesetter.hyphenator_mut().add_exception(&word);
    }
}

fn hyphenation_language(roff: &mut Interpreter<impl Packages>) {
    roff.requests.language = roff.name().map(|name| roff.names.text(name)).unwrap_or_default();
    roff.typesetter.hyphenator_mut().patterns = Patterns::for_language(&roff.requests.language);
}

fn set_input_trap(roff: &mut Interpreter<impl Packages>, skips_continued: bool) {
    let lines = roff.number(Unit::NONE).filter(|&lines| lines > 0);
    let trap = lines.and_then(|lines| {
        Some(InputTrap { trap: roff.name()?.into(), lines: lines as u32, skips_continued })
    });
    roff.typesetter.set_input_trap(trap);
}

fn underline(roff: &mut Interpreter<impl Packages>) {
    let lines = roff.count(1).max(0);
    roff.typesetter.underline(lines as u32);
}

fn number_lines(roff: &mut Interpreter<impl Packages>) {
    let mut numbering = settings(roff).numbering;
    (numbering.enabled, numbering.style) = (roff.has_argument(), roff.settings().style());
    // An argument that is no number leaves its setting alone.
    let mut read = |current| {
        roff.relative_number(Unit::NONE, current).unwrap_or_else(|| {
            roff.word();
            current
        })
    };
    numbering.next = read(numbering.next).max(0);
    numbering.multiple = read(numbering.multiple);
    numbering.separation = Columns(read(numbering.separation.0));
    numbering.indent = Columns(read(numbering.indent.0));
    settings(roff).numbering = numbering;
}

fn margin_character(roff: &mut Interpreter<impl Packages>) {
    let old = settings(roff).margin_character;
    settings(roff).margin_character = match roff.character_argument() {
        Some(glyph) => Some(MarginCharacter {
            node: Node::new(Item::Glyph(glyph), settings(roff).style()),
            distance: roff.columns().or(old.map(|old| old.distance)).unwrap_or(Columns::ONE),
            stays: true,
            unused: true,
        }),
        None => old.filter(|old| old.unused).map(|old| MarginCharacter { stays: false, ..old }),
    };
}
