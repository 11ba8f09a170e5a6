//! Displays, which are blocks of text that are set off from the prose, and font modes.

use rman_devices::Font;
use rman_layout::{Adjustment, Alignment, Change, Columns, Rows, TabStops};

use super::sections::{keep_rows, paragraph};
use super::{blank_line, has_arguments, lengths, phrase, shift_indent, warn_of_unknown};
use crate::Problem;
use crate::packages::Roff;
use crate::packages::frame;
use crate::roff::Args;

const LITERAL_TAB: Columns = Columns(8);

/// An open display, and the settings that `.Ed` restores.
#[derive(Debug)]
pub(super) struct OpenDisplay {
    offset: Columns,
    fill: bool,
    adjustment: Adjustment,
    font: Option<Font>,
    pub(super) first_line: u32,
}

/// `.Bd -kind [-offset width] [-compact]`: begins a display.
pub(super) fn begin(roff: &mut Roff, args: &Args) {
    if !has_arguments(roff, args) {
        return;
    }
    let settings = roff.settings();
    let (fill, adjustment) = (settings.fill(), settings.adjustment());
    let font = Some(settings.font()).filter(|_| args.get(0) == b"-literal");
    let mut display = OpenDisplay {
        offset: Columns::ZERO,
        fill,
        adjustment,
        font,
        first_line: roff.input_line(),
    };
    apply_kind(roff, args.get(0));

    let (mut is_compact, mut file) = (false, None);
    let mut options = args.iter().skip(1);
    while let Some(option) = options.next() {
        match option {
            b"-compact" => is_compact = true,
            b"-offset" => display.offset = offset(roff, options.next().unwrap_or_default()),
            b"-file" => file = options.next(),
            _ => warn_of_unknown(roff, "option of a display", option),
        }
    }
    if display.offset != Columns::ZERO {
        shift_indent(roff, display.offset);
    }
    if !is_compact {
        blank_line(roff);
    }
    keep_rows(roff, Rows(2));
    roff.mdoc_mut().displays.push(display);
    if let Some(file) = file {
        roff.show_file(file);
    }
}

/// Sets filling and adjustment for a kind of display.
fn apply_kind(roff: &mut Roff, kind: &[u8]) {
    match kind {
        b"-literal" => roff.change(Change::Tabs(TabStops::every(LITERAL_TAB))),
        b"-unfilled" => {}
        b"-filled" => roff.change(Change::Adjustment(Adjustment::BOTH)),
        b"-ragged" => roff.change(Change::NoAdjustment),
        b"-centered" => roff
            .change(Change::Adjustment(Adjustment { alignment: Alignment::Center, enabled: true })),
        _ => return warn_of_unknown(roff, "kind of display", kind),
    }
    roff.run_break();
    roff.change(Change::Fill(!matches!(kind, b"-literal" | b"-unfilled")));
    if kind == b"-literal" {
        roff.set_font(Font::Roman);
    }
}

fn offset(roff: &mut Roff, text: &[u8]) -> Columns {
    let settings = roff.settings();
    let line_length = settings.line_length();
    match text {
        b"left" => Columns::ZERO,
        b"indent-two" => lengths::INDENT.times(2),
        b"center" => Columns::from_units((line_length - settings.indent()).units() / 4),
        b"right" => Columns::from_units(line_length.units() / 3),
        _ => lengths::offset(roff, text).max(Columns::ZERO),
    }
}

/// `.Ed`: ends a display.
pub(super) fn end(roff: &mut Roff) {
    roff.run_break();
    let Some(display) = roff.mdoc_mut().displays.pop() else {
        // groff restores a fill mode that it never saved, which turns filling off.
        roff.change(Change::Fill(false));
        return roff.warn(Problem::NotOpen("Ed", "Bd"));
    };
    shift_indent(roff, -display.offset);
    roff.change(Change::Fill(display.fill));
    roff.change(Change::Adjustment(display.adjustment));
    if let Some(font) = display.font {
        roff.change(Change::Font(font));
    }
}

/// `.D1` and `.Dl`: a display of one indented line. That of `.Dl` is literal text.
pub(super) fn one_line(roff: &mut Roff, args: &Args) {
    frame::default_tabs(roff);
    shift_indent(roff, lengths::INDENT);
    if has_arguments(roff, args) {
        let is_literal = args.name.with_short_text(|name| name == b"Dl");
        // The document tree recognises an example by its unfilled lines, so `.Dl` is unfilled for
        // it.
        let fill = roff.settings().fill();
        roff.change(Change::Fill(fill && !(is_literal && roff.is_transcribing())));
        phrase::set_arguments(roff, args, is_literal.then_some(Font::Bold));
        roff.change(Change::Fill(fill));
    }
    shift_indent(roff, -lengths::INDENT);
}

/// `.Hf`: shows the content of a file as a literal display.
pub(super) fn header_file(roff: &mut Roff, args: &Args) {
    if has_arguments(roff, args) {
        let file = args.get(0);
        paragraph(roff);
        roff.run_lines(
            &[b"File:\n.Pa ", file, b"\n.Bd -literal -file ", file, b"\n.Ed\n"].concat(),
        );
        paragraph(roff);
    }
}

/// `.Bf`: sets the following text in a font, until `.Ef`.
pub(super) fn begin_font(roff: &mut Roff, args: &Args) {
    if !has_arguments(roff, args) {
        return;
    }
    let font = roff.font();
    roff.mdoc_mut().fonts.push(font);
    match args.get(0) {
        b"Em" | b"-emphasis" => roff.set_font(Font::Italic),
        b"Li" | b"-literal" | b"Sy" | b"-symbolic" => roff.set_font(Font::Bold),
        other => return warn_of_unknown(roff, "font mode", other),
    }
    roff.run_joining_newline();
}

/// `.Ef`: returns to the font before `.Bf`.
pub(super) fn end_font(roff: &mut Roff) {
    match roff.mdoc_mut().fonts.pop() {
        Some(font) => roff.change(Change::Font(font)),
        None => return roff.warn(Problem::NotOpen("Ef", "Bf")),
    }
    roff.run_joining_newline();
}
