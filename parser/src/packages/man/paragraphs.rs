//! Headings, paragraphs and insets.

use rman_devices::{Font, MarkKind};
use rman_layout::{Adjustment, Columns, HyphenMode, InputTrap, Item, Rows};

use super::LINE_END;
use crate::frame::{default_adjustment, default_tabs, need, register, select_font_of};
use crate::roff::{Args, Interpreter, Name, Native, RegisterId, Unit};

#[derive(Debug, Default)]
pub(super) struct State {
    /// The heading that the next line of text ends.
    heading: Option<MarkKind>,
    /// Whether `.HP` has left an empty word for the next line's end, as it does in groff.
    owes_empty_word: bool,
    /// Whether a tag is being diverted, to be measured.
    is_in_tag: bool,
    /// The margin and prevailing indent outside each inset. Those past `depth` are stale.
    insets: Vec<(i32, i32)>,
    depth: usize,
    is_in_synopsis: bool,
    before_synopsis: Option<BeforeSynopsis>,
    font_before_example: Option<Font>,
}

/// What `.YS` puts back.
#[derive(Clone, Copy, Debug)]
struct BeforeSynopsis {
    indent: Columns,
    adjustment: Adjustment,
    hyphen_mode: HyphenMode,
}

pub(super) fn find(name: &[u8]) -> Option<Native> {
    Some(match name {
        b"SH" => |roff, args| heading(roff, args, MarkKind::Heading),
        b"SS" => |roff, args| heading(roff, args, MarkKind::Subheading),
        b"PP" | b"LP" | b"P" => |roff, _| paragraph(roff),
        b"TP" => |roff, args| tagged(roff, args.iter().next()),
        b"TQ" => further_tag,
        b"IP" => indented,
        b"HP" => hanging_paragraph,
        b"RS" => begin_inset,
        b"RE" => end_inset,
        b"PD" => paragraph_distance,
        b"DT" => |roff, _| default_tabs(roff),
        b"SY" => begin_synopsis,
        b"YS" => |roff, _| end_synopsis(roff),
        b"EX" => |roff, _| begin_example(roff),
        b"EE" => |roff, _| end_example(roff),
        b"an lead" => |roff, _| leading_spaces(roff),
        _ => return None,
    })
}

fn value(roff: &Interpreter, register: RegisterId) -> i32 {
    roff.registers[register].value
}

fn margin(roff: &Interpreter) -> Columns {
    Columns::from_units(value(roff, roff.man.margin))
}

/// Where the body of an indented paragraph starts.
fn body_indent(roff: &Interpreter) -> Columns {
    let (margin, indent) = (roff.man.margin, roff.man.prevailing_indent);
    Columns::from_units(value(roff, margin).saturating_add(value(roff, indent)))
}

/// groff writes a margin into `.in`, which takes a negative one as a step to the left.
fn resolved(roff: &Interpreter, place: Columns) -> Columns {
    let origin = if place < Columns::ZERO {
        roff.typesetter.env.settings.indent.get()
    } else {
        Columns::ZERO
    };
    (origin + place).max(Columns::ZERO)
}

fn indent(roff: &mut Interpreter, place: Columns) {
    roff.indent(resolved(roff, place));
}

fn set_prevailing_indent(roff: &mut Interpreter, argument: Option<&[u8]>) {
    if let Some(indent) = argument.and_then(|text| roff.evaluate(text, Unit::EN)) {
        roff.registers[roff.man.prevailing_indent].value = indent;
    }
}

fn reset_prevailing_indent(roff: &mut Interpreter) {
    roff.registers[roff.man.prevailing_indent].value = value(roff, roff.man.standard_indent);
}

/// Leaves all insets.
pub(super) fn reset_margin(roff: &mut Interpreter) {
    let indent = value(roff, roff.man.standard_indent);
    roff.registers[roff.man.margin].value = indent;
    reset_prevailing_indent(roff);
    let state = &mut roff.man.paragraphs;
    state.depth = 0;
    state.insets.resize(state.insets.len().max(1), (0, 0));
    state.insets[0] = (indent, indent);
}

fn separate(roff: &mut Interpreter) {
    roff.space(Rows::from_units(value(roff, roff.man.paragraph_distance)));
}

fn suppress_space(roff: &mut Interpreter) {
    roff.typesetter.level_mut().no_space = true;
}

pub(super) fn await_line_end(roff: &mut Interpreter, skips_continued: bool) {
    let trap = InputTrap { trap: LINE_END.into(), lines: 1, skips_continued };
    roff.typesetter.env.input_trap = Some(trap);
}

pub(crate) fn end_line(roff: &mut Interpreter) {
    roff.set_font(Font::Roman);
    if std::mem::take(&mut roff.man.paragraphs.owes_empty_word) {
        roff.typesetter.add(Item::Dummy);
    }
    if let Some(kind) = roff.man.paragraphs.heading.take() {
        roff.end_mark(kind);
        // As in groff, a heading that fills its last line is followed by an empty one.
        roff.typesetter.add(Item::Dummy);
        roff.break_line();
        suppress_space(roff);
    }
    end_tag(roff);
}

/// The spaces are an input line of their own: they spring traps, and tabs count from their end.
fn leading_spaces(roff: &mut Interpreter) {
    roff.break_line();
    roff.typesetter.add(Item::Motion(roff.leading_space_width()));
    roff.typesetter.interrupt();
    roff.end_text_line();
}

fn heading(roff: &mut Interpreter, args: &Args, kind: MarkKind) {
    separate(roff);
    reset_margin(roff);
    roff.typesetter.env.settings.fill = true;
    indent(roff, margin(roff));
    let start = if kind == MarkKind::Heading { 0 } else { register(roff, b"SN") };
    roff.typesetter.env.settings.temporary_indent = Some(Columns::from_units(start.max(0)));
    roff.man.paragraphs.heading = Some(kind);
    await_line_end(roff, false);
    select_font_of(roff, b"HF");
    need(roff, Rows(2));
    roff.begin_mark(kind, None);
    roff.begin_word(args.get(0));
    if args.is_empty() {
        return;
    }
    roff.fonts.emboldens_italics = roff.typesetter.env.settings.font() == Font::Bold;
    let text = args.joined_from(0).trim_ascii_start();
    match kind {
        MarkKind::Subheading => roff.joined_text(args),
        _ if register(roff, b"CS") > 0 => {
            roff.recopied_text(&text.to_ascii_uppercase(), text.len())
        }
        _ => roff.recopied_text(&args.text[args.range_from(0).end - text.len()..], text.len()),
    }
    roff.fonts.emboldens_italics = false;
    roff.end_text_line();
}

fn paragraph(roff: &mut Interpreter) {
    separate(roff);
    roff.set_font(Font::Roman);
    indent(roff, margin(roff));
    reset_prevailing_indent(roff);
    suppress_space(roff);
    roff.begin_mark(MarkKind::Paragraph, None);
}

fn tagged(roff: &mut Interpreter, width: Option<&[u8]>) {
    separate(roff);
    roff.set_font(Font::Roman);
    set_prevailing_indent(roff, width);
    await_line_end(roff, true);
    roff.indent(Columns::ZERO);
    if !std::mem::replace(&mut roff.man.paragraphs.is_in_tag, true) {
        let margin = margin(roff);
        let settings = &mut roff.typesetter.env.settings;
        settings.line_length.set((settings.line_length.get() - margin).max(Columns::ZERO));
        settings.adjustment.enabled = false;
        roff.begin_diversion(false);
        roff.begin_mark(MarkKind::Tag, None);
    }
}

/// Sets the tag at the margin, and goes back up beside it if the body has room there.
#[inline]
pub(crate) fn end_tag(roff: &mut Interpreter) {
    if std::mem::take(&mut roff.man.paragraphs.is_in_tag) {
        set_tag(roff);
    }
}

#[inline(never)]
fn set_tag(roff: &mut Interpreter) {
    roff.end_mark(MarkKind::Tag);
    roff.break_line();
    let tag = roff.end_diversion();
    default_adjustment(roff);
    roff.typesetter.env.settings.line_length.restore();
    let width = tag.width.units().saturating_add(value(roff, roff.man.tag_separation));
    let fits = width <= value(roff, roff.man.prevailing_indent);
    need(roff, Rows(2));
    roff.typesetter.replay_unfilled(tag.nodes, margin(roff).max(Columns::ZERO));
    roff.indent(body_indent(roff));
    if fits {
        roff.typesetter.vertical_space(-Rows::ONE);
        // The line is begun, so that a break leaves the tag's row even if there is no body.
        roff.typesetter.add(Item::Dummy);
    }
}

fn further_tag(roff: &mut Interpreter, args: &Args) {
    roff.break_line();
    suppress_space(roff);
    tagged(roff, args.iter().next());
}

fn indented(roff: &mut Interpreter, args: &Args) {
    if args.is_empty() {
        roff.set_font(Font::Roman);
        separate(roff);
        need(roff, Rows::ONE);
        roff.indent(body_indent(roff));
        suppress_space(roff);
    } else {
        tagged(roff, args.iter().nth(1));
        roff.begin_word(args.get(0));
        roff.argument_text(args, 0);
        roff.end_text_line();
    }
}

/// In groff 1.23 this sets an empty line, which shows unless text is pending.
fn hanging_paragraph(roff: &mut Interpreter, args: &Args) {
    if roff.man.paragraphs.is_in_synopsis {
        return hanging(roff, args.iter().next());
    }
    roff.typesetter.add(Item::Dummy);
    hanging(roff, args.iter().next());
    roff.typesetter.add(Item::Dummy);
    roff.man.paragraphs.owes_empty_word = true;
}

fn hanging(roff: &mut Interpreter, width: Option<&[u8]>) {
    roff.set_font(Font::Roman);
    separate(roff);
    need(roff, Rows::ONE);
    set_prevailing_indent(roff, width);
    roff.indent(body_indent(roff));
    roff.typesetter.env.settings.temporary_indent = Some(resolved(roff, margin(roff)));
    suppress_space(roff);
    roff.begin_mark(MarkKind::Paragraph, None);
}

fn begin_inset(roff: &mut Interpreter, args: &Args) {
    let outside = (value(roff, roff.man.margin), value(roff, roff.man.prevailing_indent));
    let state = &mut roff.man.paragraphs;
    state.insets.resize(state.insets.len().max(state.depth + 1), (0, 0));
    state.insets[state.depth] = outside;
    state.depth += 1;
    let step = if args.is_empty() { Some(outside.1) } else { roff.evaluate(args.get(0), Unit::EN) };
    roff.registers[roff.man.margin].value = outside.0.saturating_add(step.unwrap_or(0));
    indent(roff, margin(roff));
    reset_prevailing_indent(roff);
}

fn end_inset(roff: &mut Interpreter, args: &Args) {
    let depth = roff.man.paragraphs.depth;
    let depth = match args.iter().next().map(|level| roff.evaluate(level, Unit::BASIC)) {
        None => depth.saturating_sub(1),
        Some(level) => level.map_or(depth, |level| depth.min(level.max(1) as usize - 1)),
    };
    roff.man.paragraphs.depth = depth;
    let outside = roff.man.paragraphs.insets.get(depth).copied().unwrap_or_default();
    roff.registers[roff.man.margin].value = outside.0;
    roff.registers[roff.man.prevailing_indent].value = outside.1;
    indent(roff, margin(roff));
}

fn paragraph_distance(roff: &mut Interpreter, args: &Args) {
    let distance =
        if args.is_empty() { Some(Rows::UNITS) } else { roff.evaluate(args.get(0), Unit::LINE) };
    if let Some(distance) = distance {
        roff.registers[roff.man.paragraph_distance].value = distance;
    }
}

fn begin_synopsis(roff: &mut Interpreter, args: &Args) {
    let settings = &mut roff.typesetter.env.settings;
    if std::mem::replace(&mut roff.man.paragraphs.is_in_synopsis, true) {
        roff.break_line();
        suppress_space(roff);
    } else {
        roff.man.paragraphs.before_synopsis = Some(BeforeSynopsis {
            indent: settings.indent.get(),
            adjustment: std::mem::replace(&mut settings.adjustment, Adjustment::LEFT),
            hyphen_mode: std::mem::replace(&mut settings.hyphen_mode, HyphenMode::OFF),
        });
    }
    let width = roff.measure(args.get(0)).1 + Columns::ONE;
    roff.registers[roff.man.prevailing_indent].value = width.units();
    hanging(roff, None);
    roff.call(Name::short(b"B"), &[args.get(0)]);
}

fn end_synopsis(roff: &mut Interpreter) {
    let unset = BeforeSynopsis {
        indent: Columns::ZERO,
        adjustment: Adjustment::LEFT,
        hyphen_mode: HyphenMode::OFF,
    };
    let before = roff.man.paragraphs.before_synopsis.unwrap_or(unset);
    roff.man.paragraphs.is_in_synopsis = false;
    roff.indent(before.indent);
    let settings = &mut roff.typesetter.env.settings;
    (settings.adjustment, settings.hyphen_mode) = (before.adjustment, before.hyphen_mode);
}

fn begin_example(roff: &mut Interpreter) {
    roff.break_line();
    roff.man.paragraphs.font_before_example = Some(roff.typesetter.env.settings.font());
    roff.typesetter.env.settings.fill = false;
    roff.select_font(Name::short(b"CR"));
}

fn end_example(roff: &mut Interpreter) {
    roff.break_line();
    let settings = &mut roff.typesetter.env.settings;
    settings.fill = true;
    if let Some(font) = roff.man.paragraphs.font_before_example.take() {
        settings.set_font(font);
    }
}
