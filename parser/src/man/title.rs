//! `.TH`, and the header and footer that it leads to.

use rman_layout::{Columns, Environment, Glyph, Item, Node, Rows};

use super::{
    default_adjustment, default_hyphenation, default_tabs, paragraphs, register, select_font_of,
};
use crate::roff::{Args, Interpreter, Name, Native, Package};

const PAGE_TOP: Name = Name::short(b"an top");
const PAGE_BOTTOM: Name = Name::short(b"an foot");
const BODY_END: Name = Name::short(b"an full");

/// The rows above the header and below the footer of a paged document, and as many again within.
const PAGE_MARGIN: Rows = Rows(3);

type Part = (Vec<Node>, Columns);

/// The arguments of `.TH`.
#[derive(Clone, Debug, Default)]
pub(super) struct Title {
    topic: Vec<u8>,
    section: Vec<u8>,
    date: Vec<u8>,
    source: Vec<u8>,
    manual: Vec<u8>,
}

pub(super) fn find(name: &[u8]) -> Option<Native> {
    Some(match name {
        b"TH" => begin_document,
        b"PT" => |roff, _| header(roff),
        b"BT" => |roff, _| footer(roff),
        b"AT" => att_source,
        b"UC" => berkeley_source,
        b"an top" => |roff, _| begin_page(roff),
        b"an foot" => |roff, _| call_apart(roff, b"BT"),
        b"an full" => |roff, _| roff.eject_page(),
        _ => return None,
    })
}

fn manual_of(section: &[u8]) -> &'static str {
    match section {
        b"1" => "General Commands Manual",
        b"2" => "System Calls Manual",
        b"3" => "Library Functions Manual",
        b"4" => "Kernel Interfaces Manual",
        b"5" => "File Formats Manual",
        b"6" => "Games Manual",
        b"7" => "Miscellaneous Information Manual",
        b"8" => "System Manager's Manual",
        b"9" => "Kernel Developer's Manual",
        _ => "",
    }
}

fn att_source(roff: &mut Interpreter, args: &Args) {
    roff.man.title.source = match (args.get(0), args.get(1)) {
        (b"4", _) => "System III".into(),
        (b"5", b"") => "System V".into(),
        (b"5", release) => [b"System V Release ", release].concat(),
        _ => "7th Edition".into(),
    };
}

fn berkeley_source(roff: &mut Interpreter, args: &Args) {
    let release = match args.get(0) {
        b"4" => "4th",
        b"5" => "4.2",
        b"6" => "4.3",
        b"7" => "4.4",
        _ => "3rd",
    };
    roff.man.title.source = format!("{release} Berkeley Distribution").into();
}

fn begin_document(roff: &mut Interpreter, args: &Args) {
    match roff.package {
        Package::Man => end_document_before_next(roff),
        Package::Mdoc => {
            crate::mdoc::finish(roff);
            super::load(roff);
        }
        Package::None | Package::Undecided => super::load(roff),
    }
    let [mut topic, section, date, source, mut manual] =
        [0, 1, 2, 3, 4].map(|at| roff.copied(args.get(at)));
    if args.len() < 5 {
        manual = manual_of(&section).into();
    }
    if register(roff, b"CT") > 0 {
        topic.make_ascii_uppercase();
    }
    roff.man.title = Title { topic, section, date, source, manual };
    let line_length = Columns::from_units(register(roff, b"LL")).max(Columns::ZERO);
    roff.typesetter.env.settings.line_length.set(line_length);
    roff.registers[roff.man.paragraph_distance].value = Rows::UNITS;
    paragraphs::reset_margin(roff);
    default_tabs(roff);
    default_adjustment(roff);
    default_hyphenation(roff);
    if roff.man.is_continuous {
        begin_page(roff);
    } else {
        plant_page_traps(roff);
    }
}

fn plant_page_traps(roff: &mut Interpreter) {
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
    let is_paged = !roff.man.is_continuous;
    if is_paged {
        roff.typesetter.force_vertical_space(PAGE_MARGIN);
    }
    call_apart(roff, b"PT");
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
fn call_apart(roff: &mut Interpreter, name: &[u8]) {
    let body = std::mem::replace(&mut roff.typesetter.env, Environment::default());
    let length = Columns::from_units(register(roff, b"LT"));
    roff.typesetter.env.settings.title_length.set(length);
    roff.call(Name::short(name), &[]);
    if !roff.typesetter.env.line().is_empty() {
        roff.break_line();
    }
    roff.typesetter.env = body;
}

/// The page's name and section, cut in the middle if two of them would crowd out the manual's name.
fn reference(roff: &mut Interpreter, manual: Columns) -> Part {
    let Title { topic, section, .. } = roff.man.title.clone();
    let (mut nodes, mut width) = roff.scratch(|roff| {
        select_font_of(roff, b"MF");
        roff.text(&topic);
    });
    let (section, section_width) = roff.measure(&[b"(", &section[..], b")"].concat());
    let length = roff.typesetter.env.settings.title_length.get();
    let is_too_wide = |topic: Columns| (topic + section_width).times(2) + manual >= length;
    let (mut left, mut right) = (nodes.len() / 2, nodes.len() / 2);
    let mut kept = width;
    while left > 1 && is_too_wide(width) {
        (left, right) = (left - 1, right + 1);
        kept -= roff.typesetter.glyphs.total_width(&[nodes[left], nodes[right - 1]]);
        width = kept + ELLIPSIS;
    }
    if left < right {
        nodes.splice(left..right, ellipsis(nodes[left]));
    }
    nodes.extend(section);
    (nodes, width + section_width)
}

const ELLIPSIS: Columns = Columns(3);

fn ellipsis(like: Node) -> [Node; 3] {
    [Node::new(Item::Glyph(Glyph::ascii(b'.')), like.style()); 3]
}

fn header(roff: &mut Interpreter) {
    let manual = roff.measure(&roff.man.title.manual.clone());
    let reference = reference(roff, manual.1);
    roff.title_line([reference.clone(), manual, reference]);
}

fn footer(roff: &mut Interpreter) {
    let Title { date, source, manual, .. } = roff.man.title.clone();
    let (date, manual) = (roff.measure(&date), roff.measure(&manual));
    let (mut source, mut width) = roff.measure(&source);
    let length = roff.typesetter.env.settings.title_length.get();
    let is_too_wide = |source: Columns| source.times(2) + date.1 >= length;
    if is_too_wide(width) && !source.is_empty() {
        width += ELLIPSIS;
        while source.len() > 1 && is_too_wide(width) {
            width -= source.pop().map_or(Columns::ZERO, |node| roff.typesetter.glyphs.width(node));
        }
        source.extend(ellipsis(source[source.len() - 1]));
    }
    let number = roff.typesetter.pages.number;
    let outer = match roff.man.is_continuous {
        true => reference(roff, manual.1),
        false => roff.measure(number.to_string().as_bytes()),
    };
    let mut parts = [(source, width), date, outer];
    if register(roff, b"D") > 0 && number % 2 == 0 && !roff.man.is_continuous {
        parts.reverse();
    }
    roff.title_line(parts);
}

fn end_body(roff: &mut Interpreter) {
    paragraphs::end_tag(roff);
    roff.break_line();
    if roff.man.is_continuous {
        super::need(roff, Rows(4));
        roff.typesetter.vertical_space(Rows::ONE);
        call_apart(roff, b"BT");
    }
}

fn end_document_before_next(roff: &mut Interpreter) {
    end_body(roff);
    if roff.man.is_continuous {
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
    if roff.man.is_continuous {
        roff.typesetter.pages.length = roff.typesetter.pages.position();
    }
}
