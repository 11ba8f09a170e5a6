//! Headings, paragraphs and insets. An *inset* is the text between `.RS` and `.RE`, whose margin is
//! further right.

use rman_devices::{Font, MarkKind};
use rman_layout::{Change, Columns, Item, Rows};

use super::{LEADING_SPACES, LINE_END};
use crate::Problem;
use crate::packages::frame::{default_adjustment, default_tabs, need, select_font_of};
use crate::packages::{Native, Roff};
use crate::roff::{Args, Name, Unit};

#[derive(Debug, Default)]
pub(super) struct Paragraphs {
    /// The kind of the heading that is open. The end of the next text line closes it.
    heading: Option<MarkKind>,
    /// Whether to add an empty word after the next line that a font macro or heading ends. groff's
    /// `.HP` and `.SY` leave one, which shows as a blank line if the text is centred.
    pub(super) owes_empty_word: bool,
    /// Whether the tag of `.TP` or `.IP` is being collected in a diversion, to be measured.
    is_in_tag: bool,
    /// Whether the tag may touch its body without a space between. That is so for `.IP` with the
    /// indents of groff 1.24.
    tag_may_abut: bool,
    /// The margin and the prevailing indent outside each inset. Entries past `depth` are stale.
    insets: Vec<(i32, i32)>,
    depth: usize,

    font_before_example: Option<Font>,
    /// The paragraph spacing to restore at `.EE`. An example has the default spacing, whatever
    /// `.PD` has set.
    distance_before_example: Option<i32>,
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

        b"EX" => |roff, _| begin_example(roff),
        b"EE" => |roff, _| end_example(roff),
        LINE_END => |roff, _| end_line(roff),
        LEADING_SPACES => |roff, _| leading_spaces(roff),
        _ => return None,
    })
}

fn margin(roff: &Roff) -> Columns {
    Columns::from_units(roff.value(roff.man().margin))
}

/// Where the body of an indented paragraph starts.
fn body_indent(roff: &Roff) -> Columns {
    let (margin, indent) = (roff.man().margin, roff.man().prevailing_indent);
    Columns::from_units(roff.value(margin).saturating_add(roff.value(indent)))
}

/// The indent for a margin. groff passes the margin to `.in`, which reads a negative number as a
/// move to the left of the current indent.
fn resolved(roff: &Roff, place: Columns) -> Columns {
    let origin = if place < Columns::ZERO { roff.settings().indent() } else { Columns::ZERO };
    (origin + place).max(Columns::ZERO)
}

fn indent(roff: &mut Roff, place: Columns) {
    roff.run_indent(resolved(roff, place));
}

fn set_prevailing_indent(roff: &mut Roff, argument: Option<&[u8]>) {
    if let Some(indent) = argument.and_then(|text| roff.evaluate(text, Unit::EN)) {
        roff.set_value(roff.man().prevailing_indent, indent);
    }
}

fn reset_prevailing_indent(roff: &mut Roff) {
    roff.set_value(roff.man().prevailing_indent, roff.value(roff.man().standard_indent));
}

/// Leaves all insets.
pub(super) fn reset_margin(roff: &mut Roff) {
    let indent = roff.value(roff.man().standard_indent);
    let margin = if roff.has_register(b"BP") { roff.register(b"BP") } else { indent };
    roff.set_value(roff.man().margin, margin);
    reset_prevailing_indent(roff);
    let state = &mut roff.man_mut().paragraphs;
    state.depth = 0;
    state.insets.resize(state.insets.len().max(1), (0, 0));
    state.insets[0] = (margin, indent);
}

/// Breaks the line and leaves the space between paragraphs.
#[inline(always)]
fn separate(roff: &mut Roff) {
    roff.use_usual_type();
    roff.run_space(Rows::from_units(roff.value(roff.man().paragraph_distance)));
}

pub(super) fn await_line_end(roff: &mut Roff, skips_continued: bool) {
    roff.call_after_line(Name::short(LINE_END), skips_continued);
}

fn end_line(roff: &mut Roff) {
    roff.use_usual_type();
    roff.set_font(Font::Roman);
    if std::mem::take(&mut roff.man_mut().paragraphs.owes_empty_word) {
        roff.queue_item(Item::Dummy);
    }
    if let Some(kind) = roff.man_mut().paragraphs.heading.take() {
        roff.end_mark(kind);
        // As in groff, a heading that fills its last line is followed by an empty one.
        roff.queue_item(Item::Dummy);
        roff.run_break();
        roff.change(Change::NoSpace(true));
    }
    end_tag(roff);
}

/// Handles a text line that starts with spaces. As in groff, the spaces count as an input line of
/// their own: they spring input traps, and tabs are measured from their end.
fn leading_spaces(roff: &mut Roff) {
    roff.run_break();
    // The document tree has to tell these spaces from the line's indent.
    let space = if roff.is_transcribing() { Item::FixedSpace } else { Item::Motion };
    roff.queue_item(space(roff.leading_space_width()));
    roff.run_joining_newline();
}

fn heading(roff: &mut Roff, args: &Args, kind: MarkKind) {
    separate(roff);
    reset_margin(roff);
    roff.change(Change::Fill(true));
    indent(roff, margin(roff));
    let start = if kind == MarkKind::Heading { 0 } else { roff.register(b"SN") };
    roff.change(Change::NextLineIndent(Columns::from_units(start)));
    roff.man_mut().paragraphs.heading = Some(kind);
    await_line_end(roff, false);
    select_font_of(roff, b"HF");
    need(roff, Rows(2));
    roff.begin_mark(kind, None);
    roff.queue_word_start(args.get(0));
    if args.is_empty() {
        return;
    }
    roff.embolden_italics(roff.font() == Font::Bold);
    let text = args.joined_from(0).trim_ascii_start();
    match kind {
        MarkKind::Subheading => roff.run_text(args.joined_from(0)),
        _ if roff.register(b"CS") > 0 => roff.run_copied_text(&text.to_ascii_uppercase()),
        _ => roff.run_copied_text(text),
    }
    roff.embolden_italics(false);
    roff.run_newline();
}

fn paragraph(roff: &mut Roff) {
    separate(roff);
    roff.set_font(Font::Roman);
    indent(roff, margin(roff));
    reset_prevailing_indent(roff);
    roff.change(Change::NoSpace(true));
    roff.begin_mark(MarkKind::Paragraph, None);
}

/// `.TP`: begins a paragraph whose tag is the next line of text.
fn tagged(roff: &mut Roff, width: Option<&[u8]>) {
    separate(roff);
    roff.set_font(Font::Roman);
    set_prevailing_indent(roff, width);
    await_line_end(roff, true);
    let inset = tag_inset(roff);
    roff.run_indent(inset);
    if !std::mem::replace(&mut roff.man_mut().paragraphs.is_in_tag, true) {
        roff.change(Change::LineLength(Some(roff.settings().line_length() - margin(roff) + inset)));
        roff.change(Change::NoAdjustment);
        roff.begin_diversion();
        roff.change(Change::NoSpace(true));
        roff.begin_mark(MarkKind::Tag, None);
    }
}

/// The indent with which a tag is collected. The tidy layout uses the margin, so that a long
/// address can move left into it.
fn tag_inset(roff: &mut Roff) -> Columns {
    match roff.config().tidy && !roff.is_transcribing() {
        true => margin(roff).max(Columns::ZERO),
        false => Columns::ZERO,
    }
}

/// Sets a collected tag at the margin. If the tag is narrower than the indent, the body starts on
/// the same row. Otherwise it starts on the next:
///
/// ```text
/// .TP
/// -a             -a     List all.
/// List all.
/// ```
pub(super) fn end_tag(roff: &mut Roff) {
    if std::mem::take(&mut roff.man_mut().paragraphs.is_in_tag) {
        set_tag(roff);
    }
}

#[inline(never)]
fn set_tag(roff: &mut Roff) {
    roff.end_mark(MarkKind::Tag);
    roff.run_break();
    let tag = roff.end_diversion();
    default_adjustment(roff);
    roff.change(Change::LineLength(None));
    let may_abut = std::mem::take(&mut roff.man_mut().paragraphs.tag_may_abut);
    let separation = if may_abut { 0 } else { roff.value(roff.man().tag_separation) };
    let inset = tag_inset(roff);
    let width = (tag.width - inset).units().saturating_add(separation);
    let fits = width <= roff.value(roff.man().prevailing_indent);
    need(roff, Rows(2));
    roff.queue_diversion(tag.nodes, (margin(roff) - inset).max(Columns::ZERO));
    roff.run_indent(body_indent(roff));
    if fits {
        roff.queue_space(-Rows::ONE);
        // Begin the body's line, so that a break moves below the tag even if there is no body.
        roff.queue_item(Item::Dummy);
    }
}

/// `.TQ`: a second tag for the same paragraph.
fn further_tag(roff: &mut Roff, args: &Args) {
    roff.run_break();
    roff.change(Change::NoSpace(true));
    tagged(roff, args.iter().next());
}

/// `.IP [tag [indent]]`: an indented paragraph, with an optional tag such as a bullet.
fn indented(roff: &mut Roff, args: &Args) {
    if args.is_empty() {
        roff.set_font(Font::Roman);
        separate(roff);
        need(roff, Rows::ONE);
        roff.run_indent(body_indent(roff));
        roff.change(Change::NoSpace(true));
    } else {
        tagged(roff, args.iter().nth(1));
        roff.man_mut().paragraphs.tag_may_abut = roff.has_register(b"TS");
        roff.queue_word_start(args.get(0));
        roff.run_text(args.get(0));
        roff.run_newline();
    }
}

/// `.HP`: a paragraph whose lines after the first are indented. groff 1.23 also sets an empty word
/// before it, which shows as a blank line unless text is pending.
fn hanging_paragraph(roff: &mut Roff, args: &Args) {
    if roff.man().synopsis.is_open {
        return hanging(roff, args.iter().next());
    }
    roff.queue_item(Item::Dummy);
    hanging(roff, args.iter().next());
    roff.queue_item(Item::Dummy);
    roff.man_mut().paragraphs.owes_empty_word = true;
}

pub(super) fn hanging(roff: &mut Roff, width: Option<&[u8]>) {
    roff.set_font(Font::Roman);
    separate(roff);
    need(roff, Rows::ONE);
    set_prevailing_indent(roff, width);
    roff.run_indent(body_indent(roff));
    roff.change(Change::NextLineIndent(resolved(roff, margin(roff))));
    roff.change(Change::NoSpace(true));
    roff.begin_mark(MarkKind::Paragraph, None);
}

/// `.RS [distance]`: moves the margin right.
fn begin_inset(roff: &mut Roff, args: &Args) {
    let outside = (roff.value(roff.man().margin), roff.value(roff.man().prevailing_indent));
    let state = &mut roff.man_mut().paragraphs;
    state.insets.resize(state.insets.len().max(state.depth + 1), (0, 0));
    state.insets[state.depth] = outside;
    state.depth += 1;
    let step = if args.is_empty() { Some(outside.1) } else { roff.evaluate(args.get(0), Unit::EN) };
    roff.set_value(roff.man().margin, outside.0.saturating_add(step.unwrap_or(0)));
    indent(roff, margin(roff));
    reset_prevailing_indent(roff);
}

/// `.RE [level]`: ends one inset, or all down to a level.
fn end_inset(roff: &mut Roff, args: &Args) {
    let depth = roff.man().paragraphs.depth;
    if depth == 0 && roff.config().checks_style() {
        roff.warn(Problem::NotOpen("RE", "RS"));
    }
    let depth = match args.iter().next().map(|level| roff.evaluate(level, Unit::BASIC)) {
        None => depth.saturating_sub(1),
        Some(level) => level.map_or(depth, |level| depth.min(level.max(1) as usize - 1)),
    };
    roff.man_mut().paragraphs.depth = depth;
    let outside = roff.man().paragraphs.insets.get(depth).copied().unwrap_or_default();
    roff.set_value(roff.man().margin, outside.0);
    roff.set_value(roff.man().prevailing_indent, outside.1);
    indent(roff, margin(roff));
}

fn paragraph_distance(roff: &mut Roff, args: &Args) {
    let distance =
        if args.is_empty() { Some(Rows::UNITS) } else { roff.evaluate(args.get(0), Unit::LINE) };
    if let Some(distance) = distance {
        roff.set_value(roff.man().paragraph_distance, distance);
    }
}

/// Examples do not nest, and `.EE` outside one only breaks the line.
fn is_in_example(roff: &Roff) -> bool {
    roff.man().paragraphs.font_before_example.is_some()
}

fn begin_example(roff: &mut Roff) {
    if is_in_example(roff) {
        return roff.run_break();
    }
    roff.run_break();
    roff.man_mut().paragraphs.font_before_example = Some(roff.font());
    let distance = roff.man().paragraph_distance;
    roff.man_mut().paragraphs.distance_before_example = Some(roff.value(distance));
    roff.set_value(distance, Rows::UNITS);
    roff.change(Change::Fill(false));
    roff.select_font(Name::short(b"CR"));
}

fn end_example(roff: &mut Roff) {
    if !is_in_example(roff) {
        return roff.run_break();
    }
    roff.run_break();
    roff.change(Change::Fill(true));
    if let Some(before) = roff.man_mut().paragraphs.distance_before_example.take() {
        let distance = roff.man().paragraph_distance;
        roff.set_value(distance, before);
    }
    if let Some(font) = roff.man_mut().paragraphs.font_before_example.take() {
        roff.change(Change::Font(font));
    }
}
