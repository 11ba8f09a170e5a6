//! The man macros of groff_man(7).

mod fonts;
pub(crate) mod links;
mod paragraphs;
mod title;

use rman_layout::{Columns, Rows};

pub(crate) use paragraphs::{end_line, end_tag};

use crate::frame;
use crate::roff::{Interpreter, Name, Native, Package, RegisterId};
use crate::tbl;

/// The input trap for [`end_line`], which ends a font change, heading or tag. No page can name it.
pub(crate) const LINE_END: Name = Name::short(b"an end");
const LEADING_SPACES: Name = Name::short(b"an lead");

/// What the macros keep for each other. What a page may read or set is in registers.
#[derive(Debug, Default)]
pub(crate) struct State {
    margin: RegisterId,
    prevailing_indent: RegisterId,
    standard_indent: RegisterId,
    paragraph_distance: RegisterId,
    tag_separation: RegisterId,
    title: std::rc::Rc<title::Title>,
    paragraphs: paragraphs::State,
    link: Option<links::Link>,
    pub(crate) www: crate::www::Style,
}

pub(crate) fn find(name: &[u8]) -> Option<Native> {
    paragraphs::find(name)
        .or_else(|| fonts::find(name))
        .or_else(|| links::find(name))
        .or_else(|| title::find(name))
        .or_else(|| tbl::find(name))
}

pub(crate) const STRINGS: [(Name, &str); 5] = [
    (Name::short(b"R"), r"\(rg"),
    (Name::short(b"S"), r"\s0"),
    (Name::short(b"Tm"), r"\(tm"),
    (Name::short(b"lq"), r"\(lq"),
    (Name::short(b"rq"), r"\(rq"),
];

/// A predefined string.
pub(crate) fn string(name: Name) -> Option<&'static str> {
    STRINGS.iter().find(|string| string.0 == name).map(|string| string.1)
}

fn load(roff: &mut Interpreter) {
    roff.load_package(Package::Man);
    frame::load(roff, Name::short(b"PT"), Name::short(b"BT"));
    let standard_indent = roff.register("IN", 0);
    let indent = roff.registers[standard_indent].value;
    roff.man = State {
        margin: roff.register("an-margin", indent),
        prevailing_indent: roff.register("an-prevailing-indent", indent),
        standard_indent,
        paragraph_distance: roff.register("PD", Rows::UNITS),
        tag_separation: roff.register("an-tag-separation", Columns::UNITS),
        www: std::mem::take(&mut roff.man.www),
        ..State::default()
    };
    roff.set_leading_space_macro(LEADING_SPACES);
}
