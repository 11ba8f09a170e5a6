//! Tables, as tbl(1) describes them.
//!
//! A table's lines are [`read`] whole, under their [`format`]. Its cells are then set to be
//! [`measure`]d, which gives the [`columns`] their places, and the rows are [`draw`]n.

mod columns;
mod draw;
mod format;
mod measure;
mod read;
mod table;

use rman_layout::{Columns, Settings};

use crate::Problem;
use crate::budget::Limit;
use crate::packages::{Native, Roff};
use crate::roff::Name;
use read::Unreadable;

/// The macros that enclose a table have nothing to add to it.
pub(super) fn find(name: &[u8]) -> Option<Native> {
    matches!(name, b"TS" | b"TE" | b"T&").then_some(|_, _| {})
}

/// Takes a table from the input, which stands after its `.TS` line, and sets it.
pub(super) fn table(roff: &mut Roff) {
    let first_line = roff.input_line().saturating_add(1);
    let rest = roff.unread_input();
    if is_preprocessed(rest) {
        return roff.call(Name::short(b"TS"), &[]);
    }
    let source = roff.take_input(length_before_end(rest));
    roff.call(Name::short(b"TS"), &[]);
    roff.break_line();
    let before = roff.settings().clone();
    roff.no_centering();
    let mut warnings = Vec::new();
    match read::table(&source, &mut warnings) {
        Ok(table) => {
            let measured = measure::table(roff, &table, &before);
            draw::table(roff, &table, &measured, &before);
            // As in groff, a bare `.ll` after the table selects the length less the table's frame.
            let frame = Columns(measured.widths.frame() as i32);
            roff.set_line_length(before.line_length.get() - frame);
        }
        Err(Unreadable::TooLarge) => roff.stop(Limit::TableCells),
        Err(Unreadable::Format(line, cause)) => {
            warnings.push((line, Problem::TableFormat(cause)));
            roff.set_fill(false);
            roff.run_lines(&read::as_text(&source));
        }
    }
    for (line, problem) in warnings {
        roff.warn_at(first_line.saturating_add(line), problem);
    }
    roff.break_line();
    restore(roff, &before);
}

/// Whether a separate tbl has turned the table into requests, which start by setting a register.
fn is_preprocessed(text: &[u8]) -> bool {
    let mut lines = text.split(|&byte| byte == b'\n').take(4);
    lines.find(|line| !line.starts_with(b".\\\"")).is_some_and(|line| line.starts_with(b".nr "))
}

/// The length of the lines before `.TE`.
fn length_before_end(text: &[u8]) -> usize {
    let is_end = |&at: &usize| {
        (at == 0 || text[at - 1] == b'\n')
            && matches!(text.get(at + 3), None | Some(b' ' | b'\n' | b'\\'))
    };
    memchr::memmem::find_iter(text, b".TE").find(is_end).unwrap_or(text.len())
}

/// Puts back the settings that a table's cells may not change for the text around them.
fn restore(roff: &mut Roff, before: &Settings) {
    roff.no_centering();
    roff.return_to_font(before.font());
    roff.set_indent(before.indent.get());
    roff.set_line_length(before.line_length.get());
    roff.set_tabs(before.tabs.clone());
    roff.set_fill(before.fill);
    roff.set_adjustment(before.adjustment);
    roff.restore_spacing(before);
    roff.set_hyphenation(before.hyphen_mode);
}
