//! What man and mdoc have in common: their options, headers, footers and page breaks.
//!
//! The options are registers and strings that groff_man(7) describes, such as `LL` for the line
//! length. A *continuous* document, the default, is one long page. With `-rcR=0` it is broken into
//! pages, each with a header and a footer.

use rman_document::transcript::PageHeading;
use rman_layout::{Change, Columns, HyphenMode, Item, Rows, TabStops};

use crate::packages::{Native, Roff, title_lines};
use crate::roff::{Args, MeasuredText, Name, Unit, letters};

const PAGE_TOP: Name = Name::short(b"an top");
const PAGE_BOTTOM: Name = Name::short(b"an foot");
const BODY_END: Name = Name::short(b"an full");

/// The rows above the header and below the footer of a paged document, and as many again within.
const PAGE_MARGIN: Rows = Rows(3);

/// The parts of the frame in which man and mdoc differ.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hooks {
    /// The macros that set the header and the footer.
    pub(super) header: Name,
    pub(super) footer: Name,
    /// Sets any text that the package is still collecting, before the footer.
    pub(super) end_body: fn(&mut Roff),
    /// The text of the header and the footer, for the document tree.
    pub(super) heading: fn(&mut Roff) -> PageHeading,
}

impl Default for Hooks {
    fn default() -> Self {
        Self {
            header: Name::default(),
            footer: Name::default(),
            end_body: |_| {},
            heading: |_| PageHeading::default(),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct PageFrame {
    /// Whether the document is one long page, as it is unless `cR` is 0.
    pub(super) is_continuous: bool,
    /// Whether a document has begun, and so needs a footer at its end.
    pub(super) owes_footer: bool,
    parts: Hooks,
}

/// Gives the options their defaults.
pub(super) fn load(roff: &mut Roff, parts: Hooks) {
    roff.declare_register("IN", Columns(7).units());
    let line_length = roff.declare_register("LL", Columns(78).units());
    let line_length = roff.value(line_length);
    let [continuous, ..] = [("cR", 1), ("HY", 1), ("LT", line_length), ("SN", Columns(3).units())]
        .map(|(name, default)| roff.declare_register(name, default));
    for (name, default) in
        [("C", 0), ("CS", 0), ("CT", 0), ("D", 0), ("U", 0), ("S", 10), ("PS", 10), ("VS", 40)]
    {
        roff.declare_register(name, default);
    }
    roff.packages_mut().frame =
        PageFrame { is_continuous: roff.value(continuous) > 0, owes_footer: false, parts };
    if roff.frame().is_continuous {
        roff.set_macro(Name::short(b"ne"), need_macro);
        roff.set_macro(Name::short(b"bp"), page_break_macro);
    }
}

/// The default of a string option: `AD` is the adjustment, `HF` the font of headings, and `MF` the
/// font of page names.
pub(super) fn string(name: &[u8]) -> Option<&'static str> {
    Some(match name {
        b"AD" => "b",
        b"HF" => "B",
        b"MF" => "I",
        _ => return None,
    })
}

/// Calls `read` with the value of an option that is a string.
fn with_string(roff: &mut Roff, name: &[u8], read: impl FnOnce(&mut Roff, &[u8])) {
    if roff.is_redefined(Name::short(name)) {
        let text = roff.string(Name::short(name)).unwrap_or_default();
        roff.spend(text.len());
        read(roff, &text);
    } else {
        read(roff, string(name).unwrap_or_default().as_bytes());
    }
}

/// Applies the options and sets the header.
pub(super) fn begin_document(roff: &mut Roff) {
    apply_options(roff);
    roff.packages_mut().frame.owes_footer = true;
    if roff.frame().is_continuous {
        begin_page(roff);
    } else {
        plant_page_traps(roff);
    }
}

pub(super) fn apply_options(roff: &mut Roff) {
    default_line_length(roff);
    default_tabs(roff);
    default_adjustment(roff);
    default_hyphenation(roff);
}

/// The indent of a section's text: groff 1.24's register `BP` if it is set, and otherwise `IN`.
pub(super) fn base_indent(roff: &Roff) -> i32 {
    roff.register(if roff.has_register(b"BP") { b"BP" } else { b"IN" })
}

fn need_macro(roff: &mut Roff, args: &Args) {
    let distance = roff.evaluate(args.get(0), Unit::LINE).unwrap_or(Rows::UNITS);
    need(roff, Rows::from_units(distance));
}

/// Replaces `.bp` in a continuous document. The page is shortened to end at its text, so there is
/// no gap.
fn page_break_macro(roff: &mut Roff, _: &Args) {
    roff.run_sheet_start();
    roff.change(Change::PageLength(roff.layout().pages().position()));
}

/// Keeps the next `distance` rows on one page. A continuous document lengthens its page instead of
/// breaking it.
pub(super) fn need(roff: &mut Roff, distance: Rows) {
    let available = roff.layout().distance_to_trap();
    if !roff.frame().is_continuous {
        roff.run_need(distance);
    } else if distance >= available {
        roff.change(Change::PageLength(
            roff.layout().pages().length() + (distance - available + Rows::ONE),
        ));
    }
}

pub(super) fn default_line_length(roff: &mut Roff) {
    let length = Columns::from_units(roff.register(b"LL"));
    roff.change(Change::LineLength(Some(length)));
}

pub(super) fn default_tabs(roff: &mut Roff) {
    roff.change(Change::Tabs(TabStops::every(Columns(5))));
}

pub(super) fn default_adjustment(roff: &mut Roff) {
    with_string(roff, b"AD", |roff, mode| roff.adjust(mode));
}

pub(super) fn default_hyphenation(roff: &mut Roff) {
    let mode = match (roff.register(b"HY") > 0, roff.frame().is_continuous) {
        (false, _) => HyphenMode::OFF,
        (true, true) => roff.language().hyphen_mode,
        (true, false) => roff.language().paged_hyphen_mode(),
    };
    roff.change(Change::Hyphenation(mode));
}

/// Selects the font that a string such as `HF` names.
pub(super) fn select_font_of(roff: &mut Roff, string: &[u8]) {
    with_string(roff, string, |roff, name| {
        let name = roff.name_of(name);
        roff.select_font(name);
    });
}

fn plant_page_traps(roff: &mut Roff) {
    let traps: [(Name, Native); 3] = [
        (PAGE_TOP, |roff, _| begin_page(roff)),
        (PAGE_BOTTOM, |roff, _| call_in_own_environment(roff, roff.frame().parts.footer)),
        (BODY_END, |roff, _| roff.run_page_break()),
    ];
    for (name, native) in traps {
        roff.set_macro(name, native);
    }
    let is_plausible =
        |&distance: &Rows| (-roff.layout().pages().length().half()..Rows::ZERO).contains(&distance);
    let footer =
        Some(Rows::from_units(roff.register(b"FT"))).filter(is_plausible).unwrap_or(-PAGE_MARGIN);
    let first = Some(roff.register(b"P")).filter(|&number| number != 0);
    roff.change(Change::PageTrap(Rows::ZERO, Some(PAGE_TOP.into())));
    roff.change(Change::PageTrap(footer - PAGE_MARGIN, Some(BODY_END.into())));
    roff.change(Change::PageTrap(footer, Some(PAGE_BOTTOM.into())));
    if roff.layout().pages().count() == 0 {
        roff.change(Change::NextPageNumber(first.or(Some(1))));
    } else if roff.register(b"C") <= 0 {
        roff.change(Change::PageNumber(first.unwrap_or(1)));
    }
    match roff.layout().pages().is_open() {
        true => begin_page(roff),
        false => roff.run_first_page(),
    }
}

fn begin_page(roff: &mut Roff) {
    call_in_own_environment(roff, roff.frame().parts.header);
    roff.change(Change::NoSpace(true));
}

fn title_line(roff: &mut Roff, parts: [MeasuredText; 3]) {
    match cuts_titles(roff) {
        true => roff.run_title(parts),
        false => title_lines::set(roff, parts),
    }
}

/// Whether a long part of the header or footer is shortened to fit. The tidy layout uses more lines
/// instead.
pub(super) fn cuts_titles(roff: &Roff) -> bool {
    !(roff.config().tidy && roff.frame().is_continuous)
}

/// Sets a package's own header, with the space around it.
pub(super) fn set_header(roff: &mut Roff, parts: [MeasuredText; 3]) {
    roff.run_first_page();
    if roff.frame().is_continuous {
        title_line(roff, parts);
        roff.change(Change::PageLength(roff.layout().pages().length() + Rows(2)));
        roff.queue_forced_space(Rows::ONE);
    } else {
        roff.queue_forced_space(PAGE_MARGIN);
        title_line(roff, parts);
        roff.queue_forced_space(PAGE_MARGIN.times(2) - roff.layout().pages().position());
    }
}

/// Calls a header or footer macro in a fresh environment, so that the body's indent and font do not
/// affect it.
fn call_in_own_environment(roff: &mut Roff, name: Name) {
    if roff.is_transcribing() {
        let heading = (roff.frame().parts.heading)(roff);
        return roff.hand_over_heading(heading);
    }
    roff.in_new_environment(|roff| {
        roff.change(Change::TitleLength(Some(Columns::from_units(roff.register(b"LT")))));
        roff.run_macro(name, &[]);
        if !roff.layout().line().is_empty() {
            roff.run_break();
        }
    });
}

/// Sets a package's own footer. In a document with pages, the page number takes the outer end.
/// Pages after `last_numbered` are labelled with letters, as in 20a and 20b.
pub(super) fn set_footer(
    roff: &mut Roff,
    mut parts: [MeasuredText; 3],
    last_numbered: Option<i32>,
) {
    let number = roff.layout().pages().number();
    if !roff.frame().is_continuous {
        let label = match last_numbered.filter(|&last| number > last) {
            Some(last) => format!("{last}{}", letters(number.abs_diff(last))),
            None => number.to_string(),
        };
        parts[2] = roff.measure(label.as_bytes());
    }
    if roff.register(b"D") > 0 && number % 2 == 0 {
        parts.reverse();
    }
    title_line(roff, parts);
}

fn end_body(roff: &mut Roff) {
    (roff.frame().parts.end_body)(roff);
    roff.run_break();
    if roff.frame().is_continuous && roff.frame().owes_footer {
        need(roff, Rows(4));
        roff.queue_space(Rows::ONE);
        call_in_own_environment(roff, roff.frame().parts.footer);
    }
}

pub(super) fn end_document_before_next(roff: &mut Roff) {
    if !roff.frame().owes_footer {
        return;
    }
    end_body(roff);
    if roff.frame().is_continuous {
        let length = Columns::from_units(roff.register(b"LL"));
        roff.queue_line(&[Item::HorizontalRule(length).into()], length);
    } else {
        roff.change(Change::PageTrap(Rows::ZERO, None));
        roff.run_page_break();
    }
}

/// Ends the last document.
pub(super) fn finish(roff: &mut Roff) {
    end_body(roff);
    if roff.frame().is_continuous {
        roff.change(Change::PageLength(roff.layout().pages().position()));
    }
}

/// The document tree's heading, from the roff text of the title, section, date, source and volume.
pub(super) fn heading(roff: &mut Roff, parts: [&[u8]; 5]) -> PageHeading {
    let [title, section, date, source, volume] =
        parts.map(|part| roff.plain_text(part).trim().to_owned());
    PageHeading { title, section, date, source, volume }
}
