//! The man macros of groff_man(7).

mod fonts;
mod links;
mod paragraphs;
mod title;
mod www;

use rman_layout::{Columns, HyphenMode, Rows, TabStops};

pub(crate) use title::finish;
pub(crate) use www::load as load_www;

use crate::roff::{Args, Definition, Interpreter, Name, Native, Package, RegisterId};
use crate::tbl;

/// The macro that ends a font change, heading or tag at the end of its line.
const LINE_END: Name = Name::short(b"an end");

/// What the macros keep for each other. What a page may read or set is in registers.
#[derive(Debug, Default)]
pub(crate) struct State {
    margin: RegisterId,
    prevailing_indent: RegisterId,
    standard_indent: RegisterId,
    paragraph_distance: RegisterId,
    tag_separation: RegisterId,
    /// Whether the document is one long page, as it is unless `cR` is 0.
    is_continuous: bool,
    title: title::Title,
    paragraphs: paragraphs::State,
    link: Option<links::Link>,
    www: www::Style,
}

pub(crate) fn find(name: &[u8]) -> Option<Native> {
    paragraphs::find(name)
        .or_else(|| fonts::find(name))
        .or_else(|| links::find(name))
        .or_else(|| title::find(name))
        .or_else(|| tbl::find(name))
}

fn load(roff: &mut Interpreter) {
    roff.load_package(Package::Man);
    let standard_indent = roff.register("IN", Columns(7).units());
    let indent = roff.registers[standard_indent].value;
    let line_length = roff.register("LL", Columns(78).units());
    let line_length = roff.registers[line_length].value;
    let [continuous, ..] = [("cR", 1), ("HY", 1), ("LT", line_length), ("SN", Columns(3).units())]
        .map(|(name, default)| roff.register(name, default));
    for (name, default) in [
        ("C", 0),
        ("CS", 0),
        ("CT", 0),
        ("D", 0),
        ("U", 0),
        ("S", 10),
        ("PS", 10),
        ("VS", 40),
        ("FT", -120),
    ] {
        roff.register(name, default);
    }
    roff.man = State {
        margin: roff.register("an-margin", indent),
        prevailing_indent: roff.register("an-prevailing-indent", indent),
        standard_indent,
        paragraph_distance: roff.register("PD", Rows::UNITS),
        tag_separation: roff.register("an-tag-separation", Columns::UNITS),
        is_continuous: roff.registers[continuous].value > 0,
        www: std::mem::take(&mut roff.man.www),
        ..State::default()
    };
    for (name, text) in [("AD", "b"), ("HF", "B"), ("MF", "I")] {
        roff.define_default(name, text);
    }
    for (name, text) in
        [("R", "\\(rg"), ("S", "\\s0"), ("Tm", "\\(tm"), ("lq", "\\(lq"), ("rq", "\\(rq")]
    {
        roff.define(Name::short(name.as_bytes()), text.into());
    }
    if roff.man.is_continuous {
        roff.set_definition(Name::short(b"ne"), Some(Definition::Native(need_macro)));
        roff.set_definition(Name::short(b"bp"), Some(Definition::Native(page_break_macro)));
    }
}

fn need_macro(roff: &mut Interpreter, args: &Args) {
    let distance = roff.evaluate(args.get(0), crate::roff::Unit::LINE).unwrap_or(Rows::UNITS);
    need(roff, Rows::from_units(distance));
}

/// A continuous document has no gap between its pages: the page just ends where its text does.
fn page_break_macro(roff: &mut Interpreter, _: &Args) {
    roff.typesetter.pages.length = roff.typesetter.pages.position();
}

/// Keeps the next rows on one page. A continuous document lengthens its page for that.
pub(crate) fn need(roff: &mut Interpreter, distance: Rows) {
    let available = roff.typesetter.distance_to_trap();
    if !roff.man.is_continuous {
        roff.typesetter.need(distance);
        roff.attend();
    } else if distance >= available {
        roff.typesetter.pages.length += distance - available + Rows::ONE;
    }
}

fn register(roff: &Interpreter, name: &[u8]) -> i32 {
    roff.registers.get(Name::short(name)).unwrap_or(0)
}

fn default_tabs(roff: &mut Interpreter) {
    roff.typesetter.env.settings.tabs = TabStops::every(Columns(5));
}

fn default_adjustment(roff: &mut Interpreter) {
    let mode = roff.string(Name::short(b"AD")).unwrap_or_default();
    roff.adjust(&mode);
}

fn default_hyphenation(roff: &mut Interpreter) {
    let mode = if register(roff, b"HY") > 0 { roff.language.hyphen_mode } else { HyphenMode::OFF };
    roff.typesetter.env.settings.hyphen_mode = mode;
}

/// Selects the font that a string such as `HF` names.
fn select_font_of(roff: &mut Interpreter, string: &[u8]) {
    let name = roff.string(Name::short(string)).unwrap_or_default();
    let name = roff.names.get(&name);
    roff.select_font(name);
}
