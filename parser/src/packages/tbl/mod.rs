//! Tables, as tbl(1) describes them. A table has a line of options, a format, and its data:
//!
//! ```text
//! .TS
//! box tab(:);       options
//! l r.              format: one key for each column, here left and right aligned
//! green:2           data: one line for each row
//! .TE
//! ```
//!
//! An *entry* is a cell's text on one line. A *text block* is a cell between `T{` and `T}`, which
//! is filled. A *rule* is a horizontal or vertical line, and a *boundary* is the place before,
//! between or after the columns where a vertical rule can stand.
//!
//! | Phase | Files |
//! | --- | --- |
//! | The source becomes a [`table::Table`], which knows nothing of roff | [`read`], [`mod@format`], [`grid`] |
//! | The cells are measured, to find the positions of the columns | [`measure`], [`columns`] |
//! | Each row is put together and set | [`draw`], [`cells`], [`canvas`] |
//! | Vertical rules and page breaks | [`column_rules`], [`ruling`], [`keeps`] |
//! | The tidy layout of a table that is too wide | [`narrow`], [`unwrapped`], [`stack`] |

mod canvas;
mod cells;
mod column_rules;
mod columns;
mod draw;
mod format;
mod grid;
mod keeps;
mod measure;
mod narrow;
mod read;
mod ruling;
mod stack;
mod table;
mod transcribe;
mod unwrapped;

use rman_layout::{Centering, Change, Settings};

pub(super) use ruling::Ruling;

use crate::Problem;
use crate::budget::Limit;
use crate::packages::{Native, Roff};
use crate::roff::{Args, Name};
use read::Unreadable;

/// The charge to the expansion limit for each column of each row, even an empty one.
const SLOT_COST: usize = 8;

/// man and mdoc define `TS`, `TE` and `T&` as macros that do nothing. The table itself is read by
/// [`table()`].
pub(super) fn find(name: &[u8]) -> Option<Native> {
    matches!(name, b"TS" | b"TE" | b"T&").then_some(|_, _| {})
}

/// Reads a table from the input, whose `.TS` line has just been read, and sets it.
pub(super) fn table(roff: &mut Roff, args: &Args) {
    let first_line = roff.input_line().saturating_add(1);
    let rest = roff.unread_input();
    let source = (!is_preprocessed(rest)).then(|| length_before_end(rest));
    let source = source.map(|length| roff.take_input(length));
    let last_line = roff.input_line();
    if source.is_some() && roff.unread_input().is_empty() {
        roff.warn_at(first_line - 1, Problem::NotClosed("TS", "TE"));
    }
    for name in [b"TS", b"TE", b"T&"].map(|name| Name::short(name)) {
        if !roff.is_defined(name) {
            roff.set_macro(name, |_, _| {});
        }
    }
    roff.run_macro(Name::short(b"TS"), &args.iter().collect::<Vec<_>>());
    let Some(source) = source else { return };

    roff.run_break();
    let (before, centering) = (roff.settings().clone(), roff.layout().environment().centering());
    roff.change(Change::Centering(Centering::Off));
    roff.change(Change::UnnumberedLines(u32::MAX));
    roff.change(Change::Fill(false));
    // If `.ce` is still counting lines, the table is centred.
    let is_centering = matches!(centering, Centering::Center(_));
    roff.table().set_in_table(true);
    set(roff, &source, first_line, &before, is_centering);
    roff.table().set_in_table(false);
    roff.run_break();
    roff.table().restore_settings(&before);
    roff.change(Change::Numbering(before.numbering()));
    roff.change(Change::Centering(if is_centering { centering } else { Centering::Off }));
    roff.table().set_input_line(last_line);
}

fn set(roff: &mut Roff, source: &[u8], first_line: u32, before: &Settings, is_centered: bool) {
    let mut warnings = Vec::new();
    let read = read::table(source, first_line, &mut warnings);
    warnings.into_iter().for_each(|(line, problem)| roff.warn_at(line, problem));
    match read {
        Ok(table) if table.slots.is_empty() => {}
        Ok(mut table) => {
            table.options.is_centered |= is_centered;
            roff.spend(table.slots.len() * SLOT_COST);
            if roff.is_transcribing() {
                return transcribe::table(roff, &table, before);
            }
            let measured = measure::table(roff, &table, before);
            if roff.has_stopped() {
                return;
            }
            match roff.config().tidy && !narrow::fits_as_it_is(&table, &measured, before) {
                true => narrow::table(roff, &table, &measured, before),
                false => draw::table(roff, &table, &measured, before),
            }
        }
        Err(Unreadable::TooLarge) => roff.stop(Limit::TableCells),
        Err(Unreadable::Format { line, cause, slots }) => {
            roff.spend(slots * SLOT_COST);
            roff.warn_at(line, Problem::TableFormat(cause));
            roff.run_lines(&read::as_text(source));
        }
    }
}

/// Whether an external tbl has already turned the table into requests. Its output starts by setting
/// a register.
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
