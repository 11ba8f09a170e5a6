//! Drawing vertical rules and the foot of the box.
//!
//! They are drawn upwards, when their last row has been set or when a page ends. A macro package
//! may ask for the latter from a trap, by calling `T#`, so how far the table has got is kept with
//! the packages.

use rman_layout::{Change, Columns, Item, Node, Rows};

use super::columns::{POINT, Places, Units, rounded};
use super::table::Border;
use super::uprights::Upright;
use crate::packages::Roff;
use crate::roff::{Args, Name};

/// The macro that takes a step when a diversion is read. Names that start with 3 are tbl's.
const STEP_MACRO: &str = "3step";

/// The rules of the table that is being drawn, or was drawn last.
#[derive(Debug, Default)]
pub(in crate::packages) struct Ruling {
    pub(super) is_open: bool,
    /// In the order in which they are drawn.
    uprights: Vec<Upright>,
    /// Their numbers, in the order of their ends.
    by_end: Vec<usize>,
    dividers: Vec<Units>,
    width: Units,
    border: Border,
    /// For each row that has begun, and then for a double box, the line that rules start from.
    tops: Vec<Rows>,
    row: Option<usize>,
    /// The last row whose rules were cut off by `T#`. They go on from the register `#T`.
    cut_row: Option<usize>,
    /// Whether the last line is a rule across the table, which can serve as the foot of the box.
    is_ruled_off: bool,
    /// Whether `T#` does nothing, because the table has seen to it already.
    pub(super) is_suspended: bool,
}

/// Something that has to happen when the rows before it reach the page.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// The rules that begin with this row start from here.
    MarkTop(usize),
    BeginRow(usize),
    /// Draws the rules that end with this row.
    EndRow(usize),
    RuledOff(bool),
    Traps(bool),
}

impl Step {
    /// Puts the step off until the diversion is read.
    pub(super) fn divert(self, roff: &mut Roff) {
        let (kind, value) = match self {
            Self::MarkTop(row) => ('m', row),
            Self::BeginRow(row) => ('b', row),
            Self::EndRow(row) => ('e', row),
            Self::RuledOff(is_so) => ('r', is_so.into()),
            Self::Traps(on) => ('t', on.into()),
        };
        roff.table().divert_input(format!(".{STEP_MACRO} {kind} {value}\n").as_bytes());
    }

    fn from_args(args: &Args) -> Option<Self> {
        let value = str::from_utf8(args.get(1)).ok()?.parse::<u32>().ok()? as usize;
        Some(match args.get(0) {
            b"m" => Self::MarkTop(value),
            b"b" => Self::BeginRow(value),
            b"e" => Self::EndRow(value),
            b"r" => Self::RuledOff(value > 0),
            b"t" => Self::Traps(value > 0),
            _ => return None,
        })
    }

    pub(super) fn take(self, roff: &mut Roff) {
        match self {
            Self::MarkTop(row) => {
                let here = position(roff);
                if let Some(top) = roff.ruling_mut().tops.get_mut(row) {
                    *top = here;
                }
            }
            Self::BeginRow(row) => roff.ruling_mut().row = Some(row),
            Self::EndRow(row) => end_row(roff, row, Rows::ZERO),
            Self::RuledOff(is_so) => roff.ruling_mut().is_ruled_off = is_so,
            Self::Traps(on) => roff.change(Change::TrapsEnabled(on)),
        }
    }

    /// Takes the step, and has it taken again wherever the page's own diversion ends up.
    pub(super) fn take_and_pass_on(self, roff: &mut Roff) {
        self.take(roff);
        if matches!(self, Self::MarkTop(_) | Self::Traps(_)) && roff.layout().is_diverting() {
            self.divert(roff);
        }
    }
}

impl Ruling {
    pub(super) fn new(
        uprights: Vec<Upright>,
        places: &Places,
        border: Border,
        rows: usize,
    ) -> Self {
        let mut by_end: Vec<_> = (0..uprights.len()).collect();
        by_end.sort_by_key(|&number| uprights[number].rows.end);
        let tops = vec![Rows::ZERO; if uprights.is_empty() { 0 } else { rows + 1 }];
        let (dividers, width) = (places.dividers.clone(), places.width);
        Self { is_open: true, uprights, by_end, dividers, width, border, tops, ..Self::default() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.uprights.is_empty()
    }

    /// The rules that end with a row.
    pub(super) fn ending_with(&self, row: usize) -> impl Iterator<Item = &Upright> {
        let first = self.by_end.partition_point(|&number| self.uprights[number].rows.end <= row);
        let later = self.by_end[first..].iter().map(|&number| &self.uprights[number]);
        later.take_while(move |upright| upright.rows.end == row + 1)
    }
}

/// Defines what a macro package may call while a table is drawn.
pub(super) fn define_macros(roff: &mut Roff) {
    roff.set_macro(Name::short(b"T#"), |roff, _| cut_off(roff));
    roff.set_macro(Name::short(STEP_MACRO.as_bytes()), |roff, args| {
        if let Some(step) = Step::from_args(args) {
            step.take_and_pass_on(roff);
        }
    });
}

pub(super) fn set_register(roff: &mut Roff, name: &str, value: i32) {
    let register = roff.declare_register(name, 0);
    roff.set_value(register, value);
}

/// The row that has been reached. In a continuous document it counts on from page to page.
pub(super) fn position(roff: &Roff) -> Rows {
    let is_one_page = roff.frame().is_continuous && !roff.layout().is_diverting();
    roff.layout().level().position()
        + if is_one_page { roff.layout().pages().rows_before() } else { Rows::ZERO }
}

/// Adds a rule to nodes that start at the table's left edge and end there.
fn add_rule(roff: &Roff, nodes: &mut Vec<Node>, at: Units, top: Rows, down: Rows) {
    let (at, bottom) = (rounded(at), position(roff) + down);
    // What would stand above a page is lost.
    let up = if roff.layout().is_diverting() { top } else { top.max(Rows::ONE) } - bottom;
    if top == bottom {
        // A rule of no length has no direction, and shows as a cross.
        let cross = [
            Item::VerticalMotion(down),
            Item::Motion(at),
            Item::HorizontalRule(Columns::ZERO),
            Item::Motion(-at),
            Item::VerticalMotion(-down),
        ];
        nodes.extend(cross.map(Node::from));
    }
    let (there, back) = (Item::VerticalMotion(down), Item::VerticalMotion(-up - down));
    nodes.extend(
        [there, Item::Motion(at), Item::VerticalRule(up), back, Item::Motion(-at)].map(Node::from),
    );
}

fn top_of(roff: &Roff, row: usize) -> Option<Rows> {
    roff.ruling().cut_row.filter(|&cut| row <= cut).map(|_| Rows::from_units(roff.register(b"#T")))
}

/// The rows that `.ls` leaves after a line.
pub(super) fn leading(roff: &Roff) -> Rows {
    let settings = roff.settings();
    settings.vertical_spacing().times(settings.line_spacing() - 1)
}

/// The place, the top and the drop at the end of each line of some rules.
fn strokes<'r>(
    roff: &Roff,
    uprights: impl Iterator<Item = &'r Upright>,
) -> Vec<(Units, Rows, Rows)> {
    let (ruling, mut strokes) = (roff.ruling(), Vec::new());
    for upright in uprights {
        let (first_row, at) = (upright.rows.start, ruling.dividers[upright.boundary]);
        let top = top_of(roff, first_row).unwrap_or(ruling.tops[first_row] + upright.drop);
        let down = if upright.ends_lower { roff.settings().vertical_spacing() } else { Rows::ZERO };
        let offsets = if upright.is_double { &[-POINT, POINT][..] } else { &[0] };
        strokes.extend(offsets.iter().map(|offset| (at + offset, top, down)));
    }
    strokes
}

fn draw(roff: &mut Roff, strokes: &[(Units, Rows, Rows)]) {
    let mut nodes = Vec::new();
    if !strokes.is_empty() && roff.layout().level().no_space() {
        // There is no line yet that the rules could end on.
        roff.table().run_row(&mut nodes, Columns::ZERO);
    }
    strokes.iter().for_each(|&(at, top, down)| add_rule(roff, &mut nodes, at, top, down));
    if !nodes.is_empty() {
        roff.spend(nodes.len());
        roff.table().run_overprint(&mut nodes);
    }
}

/// As in groff, each rule counts as a line for `.ls`, unless its row has been held back.
pub(super) fn end_row(roff: &mut Roff, row: usize, leading: Rows) {
    let strokes = strokes(roff, roff.ruling().ending_with(row));
    if leading == Rows::ZERO {
        return draw(roff, &strokes);
    }
    for stroke in strokes {
        draw(roff, &[stroke]);
        roff.queue_space(leading);
        roff.run_traps();
    }
}

/// Sets a line with a rule on it.
pub(super) fn rule_across(roff: &mut Roff, from: Units, to: Units) {
    let from = rounded(from);
    let length = rounded(to - Units::from(from.units()));
    let mut nodes = vec![Item::Motion(from).into(), Item::HorizontalRule(length).into()];
    roff.table().run_row(&mut nodes, from + length.max(Columns::ZERO));
}

/// `T#`: draws the rules down to here, and if the register `T.` is set, the foot of the box.
pub(super) fn cut_off(roff: &mut Roff) {
    let ruling = roff.ruling();
    if ruling.is_suspended {
        return;
    }
    if ruling.is_empty() {
        return roff.change(Change::TrapsEnabled(true));
    }
    let (left, right) = (ruling.dividers[0], ruling.dividers[ruling.dividers.len() - 1]);
    let (border, width, row_count) = (ruling.border, ruling.width, ruling.tops.len() - 1);
    let (is_foot, start) = (roff.register(b"T.") > 0, roff.layout().level().position());
    let needs_foot = is_foot && border != Border::None && !ruling.is_ruled_off;
    roff.spend(ruling.uprights.len());
    let is_guarded = is_foot && border != Border::None;
    if is_guarded {
        Step::Traps(false).take_and_pass_on(roff);
    }
    if needs_foot {
        rule_across(roff, left, right);
    }
    let ruling = roff.ruling();
    let is_open = |Upright { rows, .. }: &&Upright| {
        ruling
            .row
            .is_some_and(|row| rows.start <= row && (row + 1 < rows.end || rows.end == row_count))
    };
    let strokes = strokes(roff, ruling.uprights.iter().filter(is_open));
    draw(roff, &strokes);
    if border == Border::Double {
        if is_foot {
            rule_across(roff, 0, width);
        }
        let top =
            top_of(roff, 0).or(roff.ruling().tops.get(row_count).copied()).unwrap_or_default();
        draw(roff, &[0, width].map(|side| (side, top, Rows::ZERO)));
    }
    roff.ruling_mut().cut_row = roff.ruling().row;
    if roff.layout().level().position() > start {
        roff.queue_space(start - roff.layout().level().position());
    }
    if is_guarded {
        Step::Traps(true).take_and_pass_on(roff);
    }
    roff.change(Change::TrapsEnabled(true));
}
