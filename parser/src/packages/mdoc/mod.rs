//! The mdoc macros of groff_mdoc(7).
//!
//! Most of them parse their arguments into a [`phrase`], in which [`callable`] macros stand among
//! words and punctuation. The others shape the page: [`title`], [`sections`], [`lists`],
//! [`displays`] and [`citations`].

mod boxes;
mod callable;
mod citations;
mod displays;
mod enclosures;
mod functions;
mod internals;
mod lengths;
mod lists;
mod names;
mod phrase;
mod sections;
mod strings;
mod title;
mod words;

pub use names::named_arguments;
use rman_devices::Font;
use rman_layout::{Change, Columns, HyphenMode, Rows};

pub(super) use boxes::close_all as close_blocks;
pub(super) use strings::find as string;

use crate::Problem;
use crate::packages::frame;
use crate::packages::{Native, Package, Roff};
use crate::roff::{Args, Name};

#[derive(Debug, Default)]
pub(super) struct Mdoc {
    title: std::rc::Rc<title::MdocTitle>,
    section: sections::Section,
    /// The page's name: the first argument that `.Nm` was ever given.
    name: Vec<u8>,
    hyphen_mode: Option<HyphenMode>,
    spacing: phrase::Spacing,
    spare_phrase: phrase::Buffers,
    boxes: Vec<boxes::OpenBox>,
    synopsis: functions::Synopsis,
    /// Between `.Fo` and `.Fc`, the number of parameters that have been set.
    parameters: Option<usize>,
    authors: words::Authors,
    /// The arguments of `.Es`.
    delimiters: [Vec<u8>; 2],
    lists: Vec<lists::List>,
    displays: Vec<displays::OpenDisplay>,
    /// The font outside each `.Bf`.
    fonts: Vec<Font>,
    citation: Option<citations::Citation>,
}

/// Whether this word, among a macro's arguments, calls another macro.
pub fn is_callable(word: &str) -> bool {
    callable::find(word.as_bytes()).is_some()
}

pub(super) fn find(name: &[u8]) -> Option<Native> {
    if callable::find(name).is_some() {
        return Some(phrase::call);
    }
    Some(match name {
        b"Dd" => title::date,
        b"Dt" => title::topic,
        b"Os" => title::system,
        b"Sh" => sections::section,
        b"Ss" => sections::subsection,
        b"Pp" | b"Lp" => |roff, _| sections::paragraph(roff),
        b"Nd" => sections::description,
        b"Bl" => lists::begin,
        b"It" => lists::item,
        b"El" => |roff, _| lists::end(roff),
        b"Bd" => displays::begin,
        b"Ed" => |roff, _| displays::end(roff),
        b"D1" | b"Dl" => displays::one_line,
        b"Bf" => displays::begin_font,
        b"Ef" => |roff, _| displays::end_font(roff),
        b"Hf" => displays::header_file,
        b"Bk" => phrase::begin_keep,
        b"Ek" => |roff, _| roff.mdoc_mut().spacing.keeps = false,
        b"Fd" => functions::directive,
        b"Rs" => |roff, _| citations::begin(roff),
        b"Re" => |roff, _| citations::end(roff),
        b"Rv" => names::return_values,
        b"Ex" => names::exit_status,
        b"Ot" => |roff, args| phrase::set_arguments(roff, args, Some(Font::Italic)),
        b"Bt" => |roff, _| roff.run_lines(b"is currently in beta test.\n"),
        b"Ud" => |roff, _| roff.run_lines(b"currently under development.\n"),
        b"doc head" => |roff, _| title::header(roff),
        b"doc foot" => |roff, _| title::footer(roff),
        [b'%', letter] if citations::is_field(*letter) => citations::field,
        _ => return internals::find(name),
    })
}

pub(super) fn load(roff: &mut Roff) {
    Package::Mdoc.load(roff);
    let (header, footer) = (Name::short(b"doc head"), Name::short(b"doc foot"));
    frame::load(
        roff,
        frame::Hooks { header, footer, end_body: close_blocks, heading: title::heading },
    );
    frame::default_hyphenation(roff);
    *roff.mdoc_mut() = Mdoc::default();
    roff.mdoc_mut().hyphen_mode = Some(roff.settings().hyphen_mode());
}

pub(super) fn warn_of_open_blocks(roff: &mut Roff) {
    lists::forget_open(roff);
    for display in std::mem::take(&mut roff.mdoc_mut().displays) {
        roff.warn_at(display.first_line, Problem::NotClosed("Bd", "Ed"));
    }
}

fn warn_of_unknown(roff: &mut Roff, what: &'static str, text: &[u8]) {
    roff.warn(Problem::UnknownArgument(what, String::from_utf8_lossy(text).into()));
}

/// Says whether a macro has arguments, and warns if it has none.
fn has_arguments(roff: &mut Roff, args: &Args) -> bool {
    if args.is_empty() {
        roff.warn(Problem::MissingArgument(roff.text_of(args.name)));
    }
    !args.is_empty()
}

/// Breaks the line and moves the indent.
fn shift_indent(roff: &mut Roff, distance: Columns) {
    roff.run_indent(roff.settings().indent() + distance);
}

/// Breaks the line and lets the next one start left of the indent.
fn outdent_next_line(roff: &mut Roff, distance: Columns) {
    roff.run_break();
    roff.change(Change::NextLineIndent(roff.settings().indent() - distance));
}

fn blank_line(roff: &mut Roff) {
    roff.run_space(Rows::ONE);
}
