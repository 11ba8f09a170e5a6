//! The man macros of groff_man(7).

mod fonts;
pub(super) mod links;
mod paragraphs;
mod synopses;
mod title;

use rman_layout::{Change, Columns, Rows};

use crate::packages::frame;
use crate::packages::{Native, Package, Roff};
use crate::roff::{Name, RegisterId};

/// The macro that is called after the next line of text, to end a font change, heading or tag. Its
/// name has a space, so no page can call or redefine it.
pub(super) const LINE_END: &[u8] = b"an end";
/// The macro for a text line that starts with spaces. It stays in force if mdoc follows man.
pub(super) const LEADING_SPACES: &[u8] = b"an lead";

/// The state that the man macros share. Whatever a page may read or set is kept in registers.
#[derive(Debug, Default)]
pub(super) struct Man {
    /// The left margin of ordinary paragraphs, which `.RS` moves.
    margin: RegisterId,
    /// How far the body of `.TP`, `.IP` and `.HP` is indented from the margin. It lasts until the
    /// next `.PP` or heading.
    prevailing_indent: RegisterId,
    standard_indent: RegisterId,
    paragraph_distance: RegisterId,
    tag_separation: RegisterId,
    title: std::rc::Rc<title::ManTitle>,
    paragraphs: paragraphs::Paragraphs,
    synopsis: synopses::Synopses,
    link: Option<links::OpenLink>,
}

pub(super) fn find(name: &[u8]) -> Option<Native> {
    paragraphs::find(name)
        .or_else(|| fonts::find(name))
        .or_else(|| links::find(name))
        .or_else(|| synopses::find(name))
        .or_else(|| title::find(name))
}

pub(super) const STRINGS: [(&[u8], &str); 5] =
    [(b"R", r"\(rg"), (b"S", r"\s0"), (b"Tm", r"\(tm"), (b"lq", r"\(lq"), (b"rq", r"\(rq")];

/// A predefined string.
pub(super) fn string(name: &[u8]) -> Option<&'static str> {
    STRINGS.iter().find(|string| string.0 == name).map(|string| string.1)
}

/// Begins a page that lacks `.TH`, and so has neither header nor footer.
pub(super) fn begin_untitled(roff: &mut Roff) {
    load(roff);
    paragraphs::reset_margin(roff);
    frame::apply_options(roff);
    roff.change(Change::NoSpace(true));
}

pub(super) fn load(roff: &mut Roff) {
    Package::Man.load(roff);
    let (header, footer) = (Name::short(b"PT"), Name::short(b"BT"));
    frame::load(
        roff,
        frame::Hooks { header, footer, end_body: paragraphs::end_tag, heading: title::heading },
    );
    let standard_indent = roff.declare_register("IN", 0);
    let indent = roff.value(standard_indent);
    let separation = if roff.has_register(b"TS") { roff.register(b"TS") } else { Columns::UNITS };
    *roff.man_mut() = Man {
        margin: roff.declare_register("an-margin", frame::base_indent(roff)),
        prevailing_indent: roff.declare_register("an-prevailing-indent", indent),
        standard_indent,
        paragraph_distance: roff.declare_register("PD", Rows::UNITS),
        tag_separation: roff.declare_register("an-tag-separation", separation),
        ..Man::default()
    };
    roff.call_at_leading_spaces(Name::short(LEADING_SPACES));
}
