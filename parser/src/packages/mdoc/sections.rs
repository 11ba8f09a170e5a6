//! Headings and paragraphs.

use rman_devices::{Font, MarkKind};
use rman_layout::{Columns, Rows};

use super::words::Authors;
use super::{blank_line, has_arguments, phrase};
use crate::frame::{self, register};
use crate::roff::{Args, Interpreter};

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

/// `.Sh`
pub(super) fn section(roff: &mut Interpreter, args: &Args) {
    if !has_arguments(roff, args) {
        return;
    }
    super::close_blocks(roff);
    let section = Section::from_heading(args.joined_from(0));
    roff.mdoc.section = section;

    roff.mdoc.synopsis = Default::default();
    roff.mdoc.authors = Authors { are_split: section == Section::Authors, have_begun: false };
    roff.indent(Columns::ZERO);
    frame::default_line_length(roff);
    frame::default_adjustment(roff);
    frame::default_tabs(roff);
    blank_line(roff);
    roff.typesetter.env.settings.fill = true;
    if register(roff, b"CS") > 0 {
        let words: Vec<_> = args.iter().map(<[u8]>::to_ascii_uppercase).collect();
        heading(roff, &Args::new(args.name, words.iter().map(Vec::as_slice)), MarkKind::Heading);
    } else {
        heading(roff, args, MarkKind::Heading);
    }
    roff.indent(Columns::from_units(register(roff, b"IN")));
    roff.typesetter.level_mut().no_space = true;
}

/// `.Ss`
pub(super) fn subsection(roff: &mut Interpreter, args: &Args) {
    if !has_arguments(roff, args) {
        return;
    }
    blank_line(roff);
    let indent = roff.typesetter.env.settings.indent.get();
    roff.indent(Columns::from_units(register(roff, b"SN")));
    heading(roff, args, MarkKind::Subheading);
    frame::default_tabs(roff);
    roff.indent(indent);
    roff.typesetter.level_mut().no_space = true;
}

fn heading(roff: &mut Interpreter, args: &Args, kind: MarkKind) {
    roff.mdoc.lists.clear();
    roff.mdoc.fonts.clear();
    keep_rows(roff, Rows(3));
    let font = roff.typesetter.env.settings.font();
    frame::select_font_of(roff, b"HF");
    let heading_font = roff.typesetter.env.settings.font();
    roff.typesetter.env.settings.set_font(font);
    roff.fonts.emboldens_italics = heading_font == Font::Bold;
    roff.begin_mark(kind, None);
    phrase::set_arguments(roff, args, Some(heading_font));
    roff.end_mark(kind);
    roff.fonts.emboldens_italics = false;
}

/// Keeps the next rows on one page, where there are pages.
pub(super) fn keep_rows(roff: &mut Interpreter, rows: Rows) {
    if !roff.frame.is_continuous {
        frame::need(roff, rows);
    }
}

/// `.Pp`
pub(super) fn paragraph(roff: &mut Interpreter) {
    blank_line(roff);
    keep_rows(roff, Rows(2));
    roff.typesetter.level_mut().no_space = true;
    roff.begin_mark(MarkKind::Paragraph, None);
}

/// `.Nd`
pub(super) fn description(roff: &mut Interpreter, args: &Args) {
    roff.text(br"\(em ");
    roff.joined_text(args);
    roff.end_text_line();
}
