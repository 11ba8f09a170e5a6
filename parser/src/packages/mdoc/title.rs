//! `.Dd`, `.Dt` and `.Os`, and the header and footer that they lead to.

use std::borrow::Cow;
use std::rc::Rc;

use rman_devices::Font;
use rman_document::transcript::PageHeading;
use rman_layout::Columns;

use super::names;
use crate::language::Language;
use crate::packages::Roff;
use crate::packages::frame::{self};
use crate::roff::{Args, MeasuredText};

const ARCHITECTURES: &str = include_str!("data/architectures.txt");

#[derive(Clone, Debug)]
pub(super) struct MdocTitle {
    topic: Cow<'static, [u8]>,
    section: Vec<u8>,
    manual: Cow<'static, [u8]>,
    date: Vec<u8>,
    system: Vec<u8>,
}

impl Default for MdocTitle {
    fn default() -> Self {
        let (topic, manual) = (b"UNTITLED".into(), b"LOCAL".into());
        Self { topic, section: Vec::new(), manual, date: Vec::new(), system: Vec::new() }
    }
}

/// `.Dd`: the page's date. It also begins a document and loads mdoc.
pub(super) fn date(roff: &mut Roff, args: &Args) {
    frame::end_document_before_next(roff);
    super::load(roff);
    roff.packages_mut().frame.owes_footer = true;
    Rc::make_mut(&mut roff.mdoc_mut().title).date = match args.get(0) {
        _ if args.is_empty() => "UNDATED".into(),
        b"$Mdocdate:" => [args.get(1), br"\~", args.get(2), b", ", args.get(3)].concat(),
        _ => args.joined_from(0).into(),
    };
}

/// `.Dt name section [keyword]`: the page's title. The keyword names a manual or an architecture.
pub(super) fn topic(roff: &mut Roff, args: &Args) {
    let (section, keyword) = (args.get(1), args.get(2));
    let of_section = match section {
        b"unass" | b"draft" => "DRAFT",
        b"paper" => "UNTITLED",
        _ => Language::ENGLISH.manual_of(section),
    };
    let own = [keyword, section]
        .into_iter()
        .find_map(|key| names::defined_by_page(roff, "doc-volume-ds-", key));
    let system =
        names::defined_by_page(roff, "doc-volume-operating-system", b"").unwrap_or_default();
    let manual = match (manual_of_keyword(keyword), of_section) {
        (Some(manual), _) => own.unwrap_or(manual.into()),
        (None, "") => own.unwrap_or(if keyword.is_empty() { b"LOCAL" } else { keyword }.into()),
        (None, manual) if !keyword.is_empty() && is_architecture(keyword) => {
            [keyword, b" ", manual.as_bytes()].concat()
        }
        (None, manual) if section.len() > 1 => manual.into(),
        // groff keeps the space that would follow an architecture's name, which shifts the centred
        // title.
        (None, manual) => {
            [&system, &b" "[..], own.as_deref().unwrap_or(manual.as_bytes())].concat()
        }
    };
    let mut topic = Vec::from(if args.get(0).is_empty() { b"UNTITLED" } else { args.get(0) });
    if roff.register(b"CT") > 0 {
        topic.make_ascii_uppercase();
    }
    let title = Rc::make_mut(&mut roff.mdoc_mut().title);
    (title.topic, title.section, title.manual) = (topic.into(), section.into(), Cow::Owned(manual));
}

fn manual_of_keyword(keyword: &[u8]) -> Option<&'static str> {
    Some(match keyword {
        b"USD" => "User's Supplementary Documents",
        b"PS1" => "Programmer's Supplementary Documents",
        b"AMD" => "Ancestral Manual Documents",
        b"SMM" => "System Manager's Manual",
        b"URM" => "User's Reference Manual",
        b"PRM" => "Programmer's Manual",
        b"KM" => "Kernel Manual",
        b"IND" | b"MMI" => "Manual Master Index",
        b"LOCAL" | b"LOC" => "Local Manual",
        b"CON" => "Contributed Software Manual",
        _ => return None,
    })
}

/// `.Os`: the operating system, for the footer. As the last of the three title macros, it sets the
/// header.
pub(super) fn system(roff: &mut Roff, args: &Args) {
    let (name, version) = (args.get(0), args.get(1));
    Rc::make_mut(&mut roff.mdoc_mut().title).system = match name {
        b"" => names::defined_by_page(roff, "doc-default-operating-system", b"")
            .unwrap_or_else(|| default_system(roff)),
        b"ATT" => att_release(version),
        b"BSD" => berkeley_release(version),
        _ if names::has_releases(name) => match names::release(name, version).or_else(|| {
            names::defined_by_page(roff, "doc-operating-system-", &[name, b"-", version].concat())
        }) {
            Some(release) => [name, b" ", &release].concat(),
            None => name.into(),
        },
        _ if version.is_empty() => name.into(),
        _ => [name, b" ", version].concat(),
    };
    // Text before the title macros is set above the header. man's `.TH` leaves such text pending,
    // so there it comes below.
    if !roff.layout().line().is_empty() {
        roff.run_break();
    }
    frame::begin_document(roff);
}

fn default_system(roff: &Roff) -> Vec<u8> {
    let name = roff.config().system_name.as_deref().unwrap_or_default();
    name.replace('\\', r"\e").replace(char::is_control, " ").into()
}

/// One of groff's internal strings about the title, by its name without `doc-`.
pub(super) fn string(roff: &Roff, name: &[u8]) -> Option<Vec<u8>> {
    if let Some(key) = name.strip_prefix(b"volume-ds-") {
        let manual = manual_of_keyword(key).unwrap_or_else(|| Language::ENGLISH.manual_of(key));
        return (!manual.is_empty()).then(|| manual.into());
    } else if let Some(key) = name.strip_prefix(b"volume-as-") {
        return is_architecture(key).then(|| key.into());
    }
    let title = &roff.mdoc().title;
    Some(match name {
        b"default-operating-system" => default_system(roff),
        b"operating-system" => title.system.clone(),
        b"section" => title.section.clone(),
        b"volume" => title.manual.to_vec(),
        b"date-string" => title.date.clone(),
        _ => return None,
    })
}

fn is_architecture(keyword: &[u8]) -> bool {
    ARCHITECTURES.split_ascii_whitespace().any(|name| name.as_bytes() == keyword)
}

fn att_release(version: &[u8]) -> Vec<u8> {
    match version {
        b"" => "AT&T".into(),
        b"7" | b"7th" => "AT&T 7th Edition".into(),
        b"3" | b"III" => "AT&T System III".into(),
        b"V" => "AT&T System V".into(),
        [b'V', b'.', release @ b'2'..=b'4'] => {
            [&b"AT&T System V Release "[..], &[*release]].concat()
        }
        _ => "AT&T Unix".into(),
    }
}

fn berkeley_release(version: &[u8]) -> Vec<u8> {
    let release: &[u8] = match version {
        b"3" => b"3rd",
        b"4" => b"4th",
        b"4.1" | b"4.2" | b"4.3" => version,
        b"4.4" => return "4.4BSD".into(),
        b"4.3t" | b"4.3T" => b"4.3-Tahoe",
        b"4.3r" | b"4.3R" => b"4.3-Reno",
        _ => return Vec::new(),
    };
    [release, b" Berkeley Distribution"].concat()
}

/// The page's `name(section)`. The name is shortened from its end while `is_too_wide` holds for the
/// whole width.
fn reference(roff: &mut Roff, is_too_wide: impl Fn(Columns) -> bool) -> MeasuredText {
    let MdocTitle { topic, section, .. } = &*Rc::clone(&roff.mdoc().title);
    roff.spend(topic.len() + section.len() + roff.mdoc().title.manual.len());
    let (mut nodes, mut width) = roff.scratch(|roff| {
        roff.set_font(Font::Italic);
        roff.run_text(topic);
    });
    let (section, section_width) = roff.measure(&[b"(", &section[..], b")"].concat());
    width += section_width;
    while is_too_wide(width)
        && let Some(last) = nodes.pop()
    {
        width -= roff.width_of(&[last]);
    }
    nodes.extend(&section);
    (nodes, width)
}

pub(super) fn header(roff: &mut Roff) {
    let manual = roff.measure(&Rc::clone(&roff.mdoc().title).manual);
    let padding = Columns(roff.mdoc().title.manual.starts_with(b" ").into());
    let room = roff.settings().title_length() - manual.1 + padding;
    let cuts = frame::cuts_titles(roff);
    let reference = reference(roff, |width| cuts && width.times(2) > room);
    frame::set_header(roff, [reference.clone(), manual, reference]);
}

pub(super) fn footer(roff: &mut Roff) {
    let MdocTitle { date, system, .. } = &*Rc::clone(&roff.mdoc().title);
    let parts = [roff.measure(system), roff.measure(date), reference(roff, |_| false)];
    frame::set_footer(roff, parts, None);
}

pub(super) fn heading(roff: &mut Roff) -> PageHeading {
    let MdocTitle { topic, section, manual, date, system } = &*Rc::clone(&roff.mdoc().title);
    frame::heading(roff, [topic, section, date, system, manual])
}
