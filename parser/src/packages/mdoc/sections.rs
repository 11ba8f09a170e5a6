//! Headings and paragraphs.

use rman_devices::{Font, MarkKind};
use rman_layout::{Change, Columns, Rows};

use super::words::Authors;
use super::{blank_line, has_arguments, phrase};
use crate::packages::Roff;
use crate::packages::frame::{self};
use crate::roff::Args;

/// The sections in which some macros act differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Section {
    Name,
    Library,
    Synopsis,
    SeeAlso,
    Authors,
    #[default]
    Other,
}

impl Section {
    fn from_heading(heading: &[u8]) -> Self {
        match heading {
            b"NAME" | b"Name" => Self::Name,
            b"LIBRARY" | b"Library" => Self::Library,
            b"SYNOPSIS" | b"Synopsis" => Self::Synopsis,
            b"SEE ALSO" | b"See Also" | b"See also" => Self::SeeAlso,
            b"AUTHORS" | b"Authors" => Self::Authors,
            _ => Self::Other,
        }
    }
}

/// `.Sh`: a section's heading.
pub(super) fn section(roff: &mut Roff, args: &Args) {
    if !has_arguments(roff, args) {
        return;
    }
    super::close_blocks(roff);
    roff.use_usual_type();
    // As in groff, a word that is still pending, after `\c`, is broken without hyphenation.
    phrase::suspend_hyphenation(roff);
    let section = Section::from_heading(args.joined_from(0));
    roff.mdoc_mut().section = section;

    roff.mdoc_mut().synopsis = Default::default();
    roff.mdoc_mut().authors = Authors { are_split: section == Section::Authors, have_begun: false };
    roff.run_indent(Columns::ZERO);
    frame::default_line_length(roff);
    frame::default_adjustment(roff);
    frame::default_tabs(roff);
    blank_line(roff);
    roff.change(Change::Fill(true));
    if roff.register(b"CS") > 0 {
        let words: Vec<_> = args.iter().map(<[u8]>::to_ascii_uppercase).collect();
        heading(roff, &Args::new(args.name, words.iter().map(Vec::as_slice)), MarkKind::Heading);
    } else {
        heading(roff, args, MarkKind::Heading);
    }
    roff.run_indent(Columns::from_units(frame::base_indent(roff)));
    roff.change(Change::NoSpace(true));
}

/// `.Ss`: a subsection's heading.
pub(super) fn subsection(roff: &mut Roff, args: &Args) {
    if !has_arguments(roff, args) {
        return;
    }
    blank_line(roff);
    let indent = roff.settings().indent();
    roff.run_indent(Columns::from_units(roff.register(b"SN")));
    heading(roff, args, MarkKind::Subheading);
    frame::default_tabs(roff);
    roff.run_indent(indent);
    roff.change(Change::NoSpace(true));
}

fn heading(roff: &mut Roff, args: &Args, kind: MarkKind) {
    super::lists::forget_open(roff);
    roff.mdoc_mut().fonts.clear();
    keep_rows(roff, Rows(3));
    let font = roff.font();
    frame::select_font_of(roff, b"HF");
    let heading_font = roff.font();
    roff.change(Change::Font(font));
    roff.embolden_italics(heading_font == Font::Bold);
    roff.begin_mark(kind, None);
    phrase::set_arguments(roff, args, Some(heading_font));
    roff.end_mark(kind);
    roff.embolden_italics(false);
}

/// Keeps the next rows on one page. In a continuous document it does nothing.
pub(super) fn keep_rows(roff: &mut Roff, rows: Rows) {
    if !roff.frame().is_continuous {
        frame::need(roff, rows);
    }
}

/// `.Pp`: a new paragraph.
pub(super) fn paragraph(roff: &mut Roff) {
    blank_line(roff);
    keep_rows(roff, Rows(2));
    roff.change(Change::NoSpace(true));
    roff.begin_mark(MarkKind::Paragraph, None);
}

/// `.Nd`: the one-line description in the NAME section, after a dash.
pub(super) fn description(roff: &mut Roff, args: &Args) {
    roff.run_text(br"\(em ");
    roff.run_text(args.joined_from(0));
    roff.run_newline();
}
