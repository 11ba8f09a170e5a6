//! Estimates of the bytes of memory that each part of a transcript will take, counting the tree that
//! is built from it. The interpreter charges them to the page's budget, so building needs no checks.
//!
//! The tree's types are public and cannot shrink: a cell of one letter takes over 200 bytes. The
//! constants are the sizes of the types and of their allocations on a 64-bit system, rounded up.
//! `cargo bench --bench growth` measures the result.

use rman_syntax::section_at;

use crate::build::options;
use crate::transcript::LineKind;

/// A table's cell, without its text.
pub const CELL: usize = 80;
/// A table's row, without its cells.
pub const ROW: usize = 48;
/// A table, without its rows.
pub const TABLE: usize = 400;
/// A link, a reference or an equation within a line, and the run of text after it.
pub const LINK: usize = 560;
/// A byte of text: one copy in the transcript, one in the tree and one in a writer.
pub const BYTE: usize = 3;

/// A line in one font, with the block that holds it.
const LINE: usize = 224;
/// The builder's `Chunk` for a line. In a table it lives only while one cell is built.
const ITEM: usize = 152;
/// A change of font.
const RUN: usize = 120;
/// An entry, an item of a list or a section, with its anchor.
const ENTRY: usize = 560;
/// An option in a tag, with its anchor and its copy in a completion script.
const OPTION: usize = 520;

/// What decides the memory of a line, besides its text.
#[derive(Clone, Copy)]
pub struct LineFacts {
    pub line_kind: LineKind,
    pub font_changes: usize,
    /// Whether the line has a hanging indent, or is indented under the line before. Either way the
    /// builder may make an entry of it.
    pub is_indented: bool,
    pub is_first_in_cell: bool,
}

/// The cost of a line, apart from the bytes of its text and the links that macros have marked in
/// it.
pub fn of_line(text: &str, facts: LineFacts) -> usize {
    let bytes = text.as_bytes();
    let links = memchr::memchr2_iter(b'(', b':', bytes)
        .filter(|&at| section_at(&text[at..]).is_some() || text[at..].starts_with("://"));
    let is_head =
        matches!(facts.line_kind, LineKind::Tag | LineKind::Heading | LineKind::Subheading);
    let (cells, options) = match facts.line_kind {
        LineKind::Row => (1 + memchr::memchr_iter(b'\t', bytes).count(), 0),
        _ => (0, options::starts_in_tag(text).count()),
    };
    LINE + ITEM * usize::from(!facts.is_first_in_cell)
        + ENTRY * usize::from(is_head || facts.is_indented)
        + RUN * facts.font_changes
        + LINK * links.count()
        + OPTION * options
        + (CELL + LINE) * cells
}
