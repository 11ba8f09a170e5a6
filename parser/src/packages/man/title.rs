//! `.TH`, and the header and footer that it leads to.

use std::rc::Rc;

use rman_document::transcript::PageHeading;
use rman_layout::{Columns, Glyph, Item, Node, Rows};

use super::paragraphs;
use crate::packages::frame::{self, select_font_of};
use crate::packages::{Native, Package, Roff};
use crate::roff::{Args, MeasuredText};

/// The arguments of `.TH`.
#[derive(Clone, Debug, Default)]
pub(super) struct ManTitle {
    topic: Vec<u8>,
    /// The section, including its parentheses.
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
        _ => return None,
    })
}

fn att_source(roff: &mut Roff, args: &Args) {
    Rc::make_mut(&mut roff.man_mut().title).source = match (args.get(0), args.get(1)) {
        (b"4", _) => "System III".into(),
        (b"5", b"") => "System V".into(),
        (b"5", release) => [b"System V Release ", release].concat(),
        _ => "7th Edition".into(),
    };
}

fn berkeley_source(roff: &mut Roff, args: &Args) {
    let release = match args.get(0) {
        b"4" => "4th",
        b"5" => "4.2",
        b"6" => "4.3",
        b"7" => "4.4",
        _ => "3rd",
    };
    Rc::make_mut(&mut roff.man_mut().title).source =
        format!("{release} Berkeley Distribution").into();
}

fn begin_document(roff: &mut Roff, args: &Args) {
    frame::end_document_before_next(roff);
    if roff.package() != Package::Man {
        super::load(roff);
    }
    let [mut topic, section, date, source, mut manual] =
        [0, 1, 2, 3, 4].map(|at| roff.copied(args.get(at)));
    if args.len() < 5 {
        manual = roff.language().manual_of(&section).into();
    }
    if roff.register(b"CT") > 0 {
        topic.make_ascii_uppercase();
    }
    let [topic, source] = [topic, source].map(|text| text.trim_ascii_start().to_vec());
    let section = [b"(", &section[..], b")"].concat();
    *Rc::make_mut(&mut roff.man_mut().title) = ManTitle { topic, section, date, source, manual };
    roff.set_value(roff.man().paragraph_distance, Rows::UNITS);
    paragraphs::reset_margin(roff);
    frame::begin_document(roff);
}

/// The page's `name(section)` for the header, where it stands at both ends. If two copies leave no
/// room for the manual's title, the middle of the name is replaced by `...`.
fn reference(roff: &mut Roff, manual: Columns) -> MeasuredText {
    let title = Rc::clone(&roff.man().title);
    let (mut nodes, mut width) = roff.scratch(|roff| {
        select_font_of(roff, b"MF");
        roff.run_text(&title.topic);
    });
    let (section, section_width) = roff.measure(&title.section);
    let length = roff.settings().title_length();
    let cuts = frame::cuts_titles(roff);
    let is_too_wide = |topic: Columns| cuts && (topic + section_width).times(2) + manual >= length;
    let (mut left, mut right) = (nodes.len() / 2, nodes.len() / 2);
    let mut kept = width;
    while (left > 2 || right + 1 < nodes.len()) && left > 1 && is_too_wide(width) {
        let before = left..right;
        (left, right) = ((left - 1).max(2), (right + 1).min(nodes.len() - 1));

        kept -=
            roff.width_of(&nodes[left..before.start]) + roff.width_of(&nodes[before.end..right]);
        width = kept + ELLIPSIS;
    }
    if left < right {
        nodes.splice(left..right, ellipsis(nodes[left]));
    }
    nodes.extend(&section);
    (nodes, width + section_width)
}

const ELLIPSIS: Columns = Columns(3);

fn ellipsis(like: Node) -> [Node; 3] {
    [Node::new(Item::Glyph(Glyph::ascii(b'.')), like.style()); 3]
}

fn header(roff: &mut Roff) {
    let manual = roff.measure(&Rc::clone(&roff.man().title).manual);
    let reference = reference(roff, manual.1);
    frame::set_header(roff, [reference.clone(), manual, reference]);
}

fn footer(roff: &mut Roff) {
    let title = Rc::clone(&roff.man().title);
    let (date, manual) = (roff.measure(&title.date), roff.measure(&title.manual));
    let (mut source, mut width) = roff.measure(&title.source);
    let length = roff.settings().title_length();
    let is_too_wide = |source: Columns| source.times(2) + date.1 >= length;
    if is_too_wide(width) && !source.is_empty() && frame::cuts_titles(roff) {
        width += ELLIPSIS;
        while source.len() > 1 && is_too_wide(width) {
            width -= source.pop().map_or(Columns::ZERO, |node| roff.width_of(&[node]));
        }
        source.extend(ellipsis(source[source.len() - 1]));
    }
    let parts = [(source, width), date, reference(roff, manual.1)];
    frame::set_footer(roff, parts, roff.has_register(b"X").then(|| roff.register(b"X")));
}

pub(super) fn heading(roff: &mut Roff) -> PageHeading {
    let ManTitle { topic, section, date, source, manual } = &*Rc::clone(&roff.man().title);
    let section = section.get(1..section.len().saturating_sub(1)).unwrap_or_default();
    frame::heading(roff, [topic, section, date, source, manual])
}
