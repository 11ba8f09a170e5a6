//! Drawing vertical rules and the bottom of the box.
//!
//! A vertical rule is drawn upwards from its lower end: once its last row has been set, or when a
//! page ends. A macro package's footer trap may ask for the latter by calling `T#`. That is why the
//! state of the drawing is stored with the packages, where a macro can reach it.

use rman_layout::{Change, Columns, Item, Node, Rows};

use super::column_rules::ColumnRule;
use super::columns::{ColumnPositions, POINT, Units, rounded};
use super::table::Border;
use crate::packages::Roff;
use crate::roff::{Args, Name};

/// The macro that takes a [`RuleStep`] when a diversion is read. As in groff, names that start with
/// 3 are reserved for tbl.
const STEP_MACRO: &str = "3step";

/// The rules of the table that is being drawn, or was drawn last.
#[derive(Debug, Default)]
pub(in crate::packages) struct Ruling {
    pub(super) is_open: bool,
    /// The vertical rules, in drawing order.
    column_rules: Vec<ColumnRule>,
    /// Indexes into `column_rules`, sorted by the row at which each rule ends.
    by_end: Vec<usize>,
    dividers: Vec<Units>,
    width: Units,
    border: Border,
    /// For each row that has begun, the vertical position from which its rules start. One more
    /// entry is for the outer line of a double box.
    tops: Vec<Rows>,
    row: Option<usize>,
    /// The row at which `T#` last drew the rules, at the end of a page. On the next page they
    /// continue from the position in the register `#T`.
    cut_row: Option<usize>,
    /// Whether the last line is a rule across the table, which can serve as the bottom of the box.
    ends_with_rule: bool,
    /// Whether `T#` does nothing, because the table has already drawn the rules for this page
    /// break.
    pub(super) is_suspended: bool,
}

/// A step of drawing rules. It depends on the position on the page, so for diverted rows it has to
/// wait until they get there.
#[derive(Clone, Copy, Debug)]
pub(super) enum RuleStep {
    /// Notes the current position as the top of the rules that begin with this row.
    MarkTop(usize),
    BeginRow(usize),
    /// Draws the rules that end with this row.
    EndRow(usize),
    RuledOff(bool),
    Traps(bool),
}

impl RuleStep {
    /// Stores the step in the diversion, to be taken when that is read.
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
            Self::RuledOff(is_so) => roff.ruling_mut().ends_with_rule = is_so,
            Self::Traps(on) => roff.change(Change::TrapsEnabled(on)),
        }
    }

    /// Takes the step now. Within one of the page's own diversions it is also stored, to be taken
    /// again where that diversion is set.
    pub(super) fn take_and_divert(self, roff: &mut Roff) {
        self.take(roff);
        if matches!(self, Self::MarkTop(_) | Self::Traps(_)) && roff.layout().is_diverting() {
            self.divert(roff);
        }
    }
}

impl Ruling {
    pub(super) fn new(
        column_rules: Vec<ColumnRule>,
        positions: &ColumnPositions,
        border: Border,
        rows: usize,
    ) -> Self {
        let mut by_end: Vec<_> = (0..column_rules.len()).collect();
        by_end.sort_by_key(|&number| column_rules[number].rows.end);
        let tops = vec![Rows::ZERO; if column_rules.is_empty() { 0 } else { rows + 1 }];
        let (dividers, width) = (positions.dividers.clone(), positions.width);
        Self {
            is_open: true,
            column_rules,
            by_end,
            dividers,
            width,
            border,
            tops,
            ..Self::default()
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.column_rules.is_empty()
    }

    /// The rules that end with a row.
    pub(super) fn ending_with(&self, row: usize) -> impl Iterator<Item = &ColumnRule> {
        let first =
            self.by_end.partition_point(|&number| self.column_rules[number].rows.end <= row);
        let later = self.by_end[first..].iter().map(|&number| &self.column_rules[number]);
        later.take_while(move |rule| rule.rows.end == row + 1)
    }
}

/// Defines what a macro package may call while a table is drawn.
pub(super) fn define_macros(roff: &mut Roff) {
    roff.set_macro(Name::short(b"T#"), |roff, _| finish_rules(roff));
    roff.set_macro(Name::short(STEP_MACRO.as_bytes()), |roff, args| {
        if let Some(step) = RuleStep::from_args(args) {
            step.take_and_divert(roff);
        }
    });
}

pub(super) fn set_register(roff: &mut Roff, name: &str, value: i32) {
    let register = roff.declare_register(name, 0);
    roff.set_value(register, value);
}

/// The current vertical position. In a continuous document it is measured from the top of the first
/// page.
pub(super) fn position(roff: &Roff) -> Rows {
    let is_one_page = roff.frame().is_continuous && !roff.layout().is_diverting();
    roff.layout().vertical().position()
        + if is_one_page { roff.layout().pages().rows_before() } else { Rows::ZERO }
}

/// Appends a vertical rule at `at`, from `top` to `down` rows below the current position. The nodes
/// start and end at the table's left edge.
fn add_rule(roff: &Roff, nodes: &mut Vec<Node>, at: Units, top: Rows, down: Rows) {
    let (at, bottom) = (rounded(at), position(roff) + down);
    // On a page, the rule is cut off at the top.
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

/// The blank rows that `.ls`, the line spacing, leaves after each line.
pub(super) fn leading(roff: &Roff) -> Rows {
    let settings = roff.settings();
    settings.vertical_spacing().times(settings.line_spacing() - 1)
}

/// One stroke for each single rule, and two for each double one: its horizontal position, its top,
/// and how far below the current position it ends.
fn strokes<'r>(
    roff: &Roff,
    column_rules: impl Iterator<Item = &'r ColumnRule>,
) -> Vec<(Units, Rows, Rows)> {
    let (ruling, mut strokes) = (roff.ruling(), Vec::new());
    for rule in column_rules {
        let (first_row, at) = (rule.rows.start, ruling.dividers[rule.boundary]);
        let top = top_of(roff, first_row).unwrap_or(ruling.tops[first_row] + rule.drop);
        let down = if rule.ends_lower { roff.settings().vertical_spacing() } else { Rows::ZERO };
        let offsets = if rule.is_double { &[-POINT, POINT][..] } else { &[0] };
        strokes.extend(offsets.iter().map(|offset| (at + offset, top, down)));
    }
    strokes
}

fn draw(roff: &mut Roff, strokes: &[(Units, Rows, Rows)]) {
    let mut nodes = Vec::new();
    if !strokes.is_empty() && roff.layout().vertical().no_space() {
        // No line has been set since the top of the page, so the rules need an empty one to end on.
        roff.table().run_row(&mut nodes, Columns::ZERO);
    }
    strokes.iter().for_each(|&(at, top, down)| add_rule(roff, &mut nodes, at, top, down));
    if !nodes.is_empty() {
        roff.spend(nodes.len());
        roff.table().run_overprint(&mut nodes);
    }
}

/// Draws the vertical rules that end with a row. As in groff, each is followed by `leading`, as if
/// it were a line of its own.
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

/// `T#`: draws the open vertical rules down to the current position. If the register `T.` is set,
/// it also draws the bottom of the box.
pub(super) fn finish_rules(roff: &mut Roff) {
    let ruling = roff.ruling();
    if ruling.is_suspended {
        return;
    }
    if ruling.is_empty() {
        return roff.change(Change::TrapsEnabled(true));
    }
    let (left, right) = (ruling.dividers[0], ruling.dividers[ruling.dividers.len() - 1]);
    let (border, width, row_count) = (ruling.border, ruling.width, ruling.tops.len() - 1);
    let (is_foot, start) = (roff.register(b"T.") > 0, roff.layout().vertical().position());
    let needs_foot = is_foot && border != Border::None && !ruling.ends_with_rule;
    roff.spend(ruling.column_rules.len());
    let is_guarded = is_foot && border != Border::None;
    if is_guarded {
        RuleStep::Traps(false).take_and_divert(roff);
    }
    if needs_foot {
        rule_across(roff, left, right);
    }
    let ruling = roff.ruling();
    let is_open = |ColumnRule { rows, .. }: &&ColumnRule| {
        ruling
            .row
            .is_some_and(|row| rows.start <= row && (row + 1 < rows.end || rows.end == row_count))
    };
    let strokes = strokes(roff, ruling.column_rules.iter().filter(is_open));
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
    if roff.layout().vertical().position() > start {
        roff.queue_space(start - roff.layout().vertical().position());
    }
    if is_guarded {
        RuleStep::Traps(true).take_and_divert(roff);
    }
    roff.change(Change::TrapsEnabled(true));
}
