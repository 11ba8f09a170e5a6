//! What man and mdoc have in common: their options, and the pages that their text is set on.

use rman_layout::{Columns, HyphenMode, Item, Node, Rows, TabStops};

use crate::roff::{Args, Definition, Interpreter, Name, Native, Package, Unit};
use crate::{man, mdoc};

const PAGE_TOP: Name = Name::short(b"an top");
const PAGE_BOTTOM: Name = Name::short(b"an foot");
const BODY_END: Name = Name::short(b"an full");

/// The rows above the header and below the footer of a paged document, and as many again within.
const PAGE_MARGIN: Rows = Rows(3);

#[derive(Debug, Default)]
pub(crate) struct Frame {
    /// Whether the document is one long page, as it is unless `cR` is 0.
    pub(crate) is_continuous: bool,
    header: Name,
    footer: Name,
}

/// Gives the options their defaults, and names the macros that set the header and the footer.
pub(crate) fn load(roff: &mut Interpreter, header: Name, footer: Name) {
    roff.register("IN", Columns(7).units());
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
    roff.frame = Frame { is_continuous: roff.registers[continuous].value > 0, header, footer };
    if roff.frame.is_continuous {
        roff.set_definition(Name::short(b"ne"), Some(Definition::Native(need_macro)));
        roff.set_definition(Name::short(b"bp"), Some(Definition::Native(page_break_macro)));
    }
}

/// The default of an option that is a string.
#[inline]
pub(crate) fn string(name: &[u8]) -> Option<&'static str> {
    Some(match name {
        b"AD" => "b",
        b"HF" => "B",
        b"MF" => "I",
        _ => return None,
    })
}

/// Calls `read` with the value of an option that is a string.
#[inline]
fn with_string(roff: &mut Interpreter, name: &[u8], read: impl FnOnce(&mut Interpreter, &[u8])) {
    if roff.is_redefined(Name::short(name)) {
        let text = roff.string(Name::short(name)).unwrap_or_default();
        read(roff, &text);
    } else {
        read(roff, string(name).unwrap_or_default().as_bytes());
    }
}

/// Applies the options and sets the header.
pub(crate) fn begin_document(roff: &mut Interpreter) {
    default_line_length(roff);
    default_tabs(roff);
    default_adjustment(roff);
    default_hyphenation(roff);
    if roff.frame.is_continuous {
        begin_page(roff);
    } else {
        plant_page_traps(roff);
    }
}

fn need_macro(roff: &mut Interpreter, args: &Args) {
    let distance = roff.evaluate(args.get(0), Unit::LINE).unwrap_or(Rows::UNITS);
    need(roff, Rows::from_units(distance));
}

/// A continuous document has no gap between its pages: the page just ends where its text does.
fn page_break_macro(roff: &mut Interpreter, _: &Args) {
    roff.typesetter.pages.length = roff.typesetter.pages.position();
}

/// Keeps the next rows on one page. A continuous document lengthens its page for that.
pub(crate) fn need(roff: &mut Interpreter, distance: Rows) {
    let available = roff.typesetter.distance_to_trap();
    if !roff.frame.is_continuous {
        roff.typesetter.need(distance);
        roff.attend();
    } else if distance >= available {
        roff.typesetter.pages.length += distance - available + Rows::ONE;
    }
}

pub(crate) fn register(roff: &Interpreter, name: &[u8]) -> i32 {
    roff.registers.get(Name::short(name)).unwrap_or(0)
}

pub(crate) fn default_line_length(roff: &mut Interpreter) {
    let length = Columns::from_units(register(roff, b"LL")).max(Columns::ZERO);
    roff.typesetter.env.settings.line_length.set(length);
}

pub(crate) fn default_tabs(roff: &mut Interpreter) {
    roff.typesetter.env.settings.tabs = TabStops::every(Columns(5));
}

pub(crate) fn default_adjustment(roff: &mut Interpreter) {
    with_string(roff, b"AD", |roff, mode| roff.adjust(mode));
}

pub(crate) fn default_hyphenation(roff: &mut Interpreter) {
    let mode = if register(roff, b"HY") > 0 { roff.language.hyphen_mode } else { HyphenMode::OFF };
    roff.typesetter.env.settings.hyphen_mode = mode;
}

/// Selects the font that a string such as `HF` names.
pub(crate) fn select_font_of(roff: &mut Interpreter, string: &[u8]) {
    with_string(roff, string, |roff, name| {
        let name = roff.names.get(name);
        roff.select_font(name);
    });
}

fn plant_page_traps(roff: &mut Interpreter) {
    let traps: [(Name, Native); 3] = [
        (PAGE_TOP, |roff, _| begin_page(roff)),
        (PAGE_BOTTOM, |roff, _| call_apart(roff, roff.frame.footer)),
        (BODY_END, |roff, _| roff.eject_page()),
    ];
    for (name, native) in traps {
        roff.set_definition(name, Some(Definition::Native(native)));
    }
    let footer = Rows::from_units(register(roff, b"FT"));
    let first = Some(register(roff, b"P")).filter(|&number| number != 0);
    let continues = register(roff, b"C") > 0 && roff.typesetter.pages.count > 0;
    let pages = &mut roff.typesetter.pages;
    pages.set_trap(Rows::ZERO, Some(PAGE_TOP.into()));
    pages.set_trap(-PAGE_MARGIN.times(2), Some(BODY_END.into()));
    pages.set_trap(footer, Some(PAGE_BOTTOM.into()));
    if pages.count == 0 {
        pages.next_number = first;
    } else {
        pages.number = if continues { pages.number } else { first.unwrap_or(1) };
        begin_page(roff);
    }
}

fn begin_page(roff: &mut Interpreter) {
    let is_paged = !roff.frame.is_continuous;
    if is_paged {
        roff.typesetter.force_vertical_space(PAGE_MARGIN);
    }
    call_apart(roff, roff.frame.header);
    if is_paged {
        let rest = PAGE_MARGIN.times(2) + Rows::ONE - roff.typesetter.pages.position();
        roff.typesetter.force_vertical_space(rest);
    } else {
        roff.typesetter.pages.length += Rows(2);
        roff.typesetter.force_vertical_space(Rows::ONE);
    }
    roff.typesetter.level_mut().no_space = true;
}

/// Calls a macro in an environment of its own, which the page's settings do not reach.
fn call_apart(roff: &mut Interpreter, name: Name) {
    let body = std::mem::take(&mut roff.typesetter.env);
    let length = Columns::from_units(register(roff, b"LT"));
    roff.typesetter.env.settings.title_length.set(length);
    roff.call(name, &[]);
    if !roff.typesetter.env.line().is_empty() {
        roff.break_line();
    }
    roff.typesetter.env = body;
}

/// Where there are pages, puts the page's number at the outer end of a footer.
pub(crate) fn number_page(roff: &mut Interpreter, footer: &mut [(Vec<Node>, Columns); 3]) {
    if !roff.frame.is_continuous {
        let number = roff.typesetter.pages.number;
        footer[2] = roff.measure(number.to_string().as_bytes());
        if register(roff, b"D") > 0 && number % 2 == 0 {
            footer.reverse();
        }
    }
}

fn end_body(roff: &mut Interpreter) {
    match roff.package {
        Package::Mdoc => mdoc::close_blocks(roff),
        _ => man::end_tag(roff),
    }
    roff.break_line();
    if roff.frame.is_continuous {
        need(roff, Rows(4));
        roff.typesetter.vertical_space(Rows::ONE);
        call_apart(roff, roff.frame.footer);
    }
}

pub(crate) fn end_document_before_next(roff: &mut Interpreter) {
    end_body(roff);
    if roff.frame.is_continuous {
        let length = Columns::from_units(register(roff, b"LL"));
        roff.typesetter.output_line(&[Item::HorizontalRule(length).into()], Columns::ZERO, length);
    } else {
        roff.typesetter.pages.set_trap(Rows::ZERO, None);
        roff.eject_page();
    }
}

/// Ends the last document.
pub(crate) fn finish(roff: &mut Interpreter) {
    end_body(roff);
    if roff.frame.is_continuous {
        roff.typesetter.pages.length = roff.typesetter.pages.position();
    }
}
