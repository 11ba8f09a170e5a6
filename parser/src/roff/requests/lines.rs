//! Filling, adjusting, indenting and hyphenating lines.

use rman_layout::{
    Adjustment, Alignment, Centering, Change, Columns, HyphenMode, InputTrap, Item,
    MarginCharacter, Node, Patterns, TabAlignment, TabStop, TabStops,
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
        b"na" => |roff| roff.change(Change::NoAdjustment),
        b"ce" => |roff| center(roff, Centering::Center),
        b"rj" => |roff| center(roff, Centering::Right),
        b"in" => indent,
        b"ti" => temporary_indent,
        b"ll" => |roff| set_length(roff, roff.settings().line_length(), Change::LineLength),
        b"lt" => |roff| set_length(roff, roff.settings().title_length(), Change::TitleLength),
        b"ss" => space_size,
        b"ta" => tab_stops,
        b"tc" => |roff| roff.change_to(Change::TabFill, |roff| roff.character_argument()),
        b"lc" => |roff| roff.change_to(Change::LeaderFill, |roff| roff.character_argument()),
        b"linetabs" => |roff| roff.change_to(Change::LineTabs, |roff| roff.count(1) > 0),
        b"nh" => |roff| roff.change(Change::Hyphenation(HyphenMode::OFF)),
        b"hy" => |roff| hyphen_mode(roff, Change::Hyphenation),
        b"hydefault" => |roff| hyphen_mode(roff, Change::DefaultHyphenation),
        b"hw" => hyphenate_words,
        b"hla" => hyphenation_language,
        b"hlm" => |roff| roff.change_to(Change::HyphenLineLimit, |roff| roff.count(-1)),
        b"hys" => {
            |roff| roff.change_to(Change::HyphenSpace, |roff| roff.columns().unwrap_or_default())
        }
        b"hym" => {
            |roff| roff.change_to(Change::HyphenMargin, |roff| roff.columns().unwrap_or_default())
        }
        b"it" => |roff| set_input_trap(roff, false),
        b"itc" => |roff| set_input_trap(roff, true),
        b"ul" | b"cu" => {
            |roff| roff.change_to(Change::Underlining, |roff| roff.count(1).max(0) as u32)
        }
        b"nm" => number_lines,
        b"nn" => |roff| roff.change_to(Change::UnnumberedLines, |roff| roff.count(1).max(0) as u32),
        b"mc" => margin_character,
        _ => return None,
    })
}

fn spread_break(roff: &mut Interpreter<impl Packages>) {
    if roff.lexer.may_break {
        roff.typesetter.spread_break();
    }
}

fn set_fill(roff: &mut Interpreter<impl Packages>, fill: bool) {
    roff.break_if_allowed();
    roff.change(Change::Fill(fill));
}

impl<P: Packages> Interpreter<'_, P> {
    pub(in crate::roff) fn read_adjustment(&mut self) {
        let with = |alignment| Adjustment { alignment, enabled: true };
        let resumed = with(self.settings().adjustment().alignment);
        self.skip_spaces();
        let adjustment = match self.lexer.token {
            Token::Char(b'l') => Adjustment::LEFT,
            Token::Char(b'b' | b'n') => Adjustment::BOTH,
            Token::Char(b'c') => with(Alignment::Center),
            Token::Char(b'r') => with(Alignment::Right),
            _ => self
                .number(Unit::NONE)
                .filter(|n| (0..=5).contains(n))
                .map_or(resumed, Adjustment::from_number),
        };
        self.change(Change::Adjustment(adjustment));
    }
}

fn center(roff: &mut Interpreter<impl Packages>, centering: fn(u32) -> Centering) {
    let lines = roff.count(1);
    roff.break_if_allowed();
    roff.change(Change::Centering(if lines > 0 {
        centering(lines as u32)
    } else {
        Centering::Off
    }));
}

fn indent(roff: &mut Interpreter<impl Packages>) {
    let indent = roff.relative_columns(roff.settings().indent());
    roff.break_if_allowed();
    roff.apply(indent.map_or(Change::PreviousIndent, Change::Indent));
}

fn temporary_indent(roff: &mut Interpreter<impl Packages>) {
    let indent = roff.relative_columns(roff.settings().indent());
    roff.break_if_allowed();
    if let Some(indent) = indent {
        roff.change(Change::NextLineIndent(indent));
    }
}

fn set_length(
    roff: &mut Interpreter<impl Packages>,
    current: Columns,
    change: fn(Option<Columns>) -> Change,
) {
    let length = roff.relative_columns(current).map(|length| length.max(Columns::ZERO));
    roff.apply(change(length));
}

fn space_size(roff: &mut Interpreter<impl Packages>) {
    if let Some(size) = roff.number(Unit::NONE).filter(|&size| size >= 0) {
        let sentence_size = roff.count(size).max(0);
        roff.change(Change::SpaceSizes(size, sentence_size));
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
    roff.change(Change::Tabs(match fixed {
        Some(fixed) => TabStops::new(&fixed, &stops),
        None => TabStops::new(&stops, &[]),
    }));
}

fn hyphen_mode(roff: &mut Interpreter<impl Packages>, change: fn(HyphenMode) -> Change) {
    let mode = roff.count(roff.settings().default_hyphen_mode().0);
    let is_contradictory = mode & 1 == 1 && mode > 1 || mode & 20 == 20 || mode & 40 == 40;
    if (0..64).contains(&mode) && !is_contradictory {
        roff.apply(change(HyphenMode(mode)));
    }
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
        roff.typesetter.add_hyphenation_exception(&word);
    }
}

fn hyphenation_language(roff: &mut Interpreter<impl Packages>) {
    roff.requests.language = roff.name().map(|name| roff.names.text(name)).unwrap_or_default();
    roff.change(Change::Patterns(Patterns::for_language(&roff.requests.language)));
}

fn set_input_trap(roff: &mut Interpreter<impl Packages>, skips_continued: bool) {
    let lines = roff.number(Unit::NONE).filter(|&lines| lines > 0);
    let trap = lines.and_then(|lines| {
        Some(InputTrap { trap: roff.name()?.into(), lines: lines as u32, skips_continued })
    });
    roff.change(Change::InputTrap(trap));
}

fn number_lines(roff: &mut Interpreter<impl Packages>) {
    let mut numbering = roff.settings().numbering();
    (numbering.enabled, numbering.style) = (roff.has_argument(), roff.settings().style());
    // An argument that is not a number leaves its setting unchanged.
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
    roff.change(Change::Numbering(numbering));
}

fn margin_character(roff: &mut Interpreter<impl Packages>) {
    let old = roff.settings().margin_character();
    let new = match roff.character_argument() {
        Some(glyph) => Some(MarginCharacter {
            node: Node::new(Item::Glyph(glyph), roff.settings().style()),
            distance: roff.columns().or(old.map(|old| old.distance)).unwrap_or(Columns::ONE),
            stays: true,
            unused: true,
        }),
        None => old.filter(|old| old.unused).map(|old| MarginCharacter { stays: false, ..old }),
    };
    roff.change(Change::MarginCharacter(new));
}
