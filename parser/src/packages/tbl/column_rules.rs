//! Where a table's vertical rules begin and end.

use std::ops::Range;

use rman_layout::Rows;

use super::table::{Cell, CellContent, Table};

/// A vertical rule. It reaches from the line above its first row to the last line of its last row.
#[derive(Clone, Debug)]
pub(super) struct ColumnRule {
    pub(super) rows: Range<usize>,
    /// The index of the column that the rule stands before.
    pub(super) boundary: usize,
    pub(super) is_double: bool,
    /// How much lower than usual the rule begins, to meet a cell that is a horizontal rule.
    pub(super) drop: Rows,
    /// Whether the rule ends one line lower, to meet such a cell in the next row.
    pub(super) ends_lower: bool,
}

/// The facts about a row that decide where vertical rules begin and end.
struct RowTraits {
    is_all_rules: bool,
    has_double_rule: bool,
    /// Whether a horizontal rule separates this row from the one before. `follows_closely` says
    /// that nothing at all does, not even a request.
    has_rule_above: bool,
    follows_closely: bool,
}

impl RowTraits {
    fn of(table: &Table, row: usize) -> Self {
        let (between_rows, is_all_rules) = (table.lines_before(row), table.is_all_rules(row));
        let is_double = |(_, cell): (_, &Cell)| {
            use CellContent::{Rule, ShortRule};
            cell.rows.len() == 1
                && matches!(cell.content, Rule { is_double: true } | ShortRule { is_double: true })
        };
        Self {
            is_all_rules,
            has_double_rule: is_all_rules && table.cells_of(row).any(is_double),
            has_rule_above: between_rows.iter().any(|(_, between)| between.is_rule()),
            follows_closely: between_rows.is_empty(),
        }
    }
}

/// All vertical rules, in groff's drawing order. Where two rules meet, the order decides the
/// character.
pub(super) fn of(table: &Table) -> Vec<ColumnRule> {
    let (count, width, options) = (table.row_count(), table.columns.len(), table.options);
    let is_boxed = table.is_boxed();
    if !is_boxed && table.slots.iter().all(|slot| slot.rules == 0) {
        return Vec::new();
    }
    let traits: Vec<_> = (0..count).map(|row| RowTraits::of(table, row)).collect();
    let new = |rows: Range<usize>, boundary, is_double| ColumnRule {
        drop: drop_of(table, &traits, &rows, boundary),
        ends_lower: ends_lower(table, &traits, rows.end, boundary),
        rows,
        boundary,
        is_double,
    };
    let mut column_rules = Vec::new();
    if options.rules_everywhere {
        for boundary in 1..width {
            let rules = |row| u8::from(!is_crossed(table, row, boundary));
            column_rules.extend(runs(count, rules).map(|(rows, _)| new(rows, boundary, false)));
        }
    }
    if is_boxed {
        column_rules.extend([0, width].map(|edge| new(0..count, edge, false)));
    }
    let of_options = column_rules.len();
    for boundary in if is_boxed { 1..width } else { 0..width + 1 } {
        let rules = |row| match is_crossed(table, row, boundary) {
            true => 0,
            false => table.slot(row, boundary).rules,
        };
        column_rules.extend(runs(count, rules).map(|(rows, rules)| new(rows, boundary, rules > 1)));
    }
    column_rules[of_options..].sort_by_key(|rule| rule.rows.end);
    column_rules.reverse();
    column_rules
}

/// Splits the rows into runs that have the same number of rules, and yields the runs that have any.
fn runs(count: usize, rules: impl Fn(usize) -> u8) -> impl Iterator<Item = (Range<usize>, u8)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = (next..count).find(|&row| rules(row) > 0)?;
        next = (start..count).find(|&row| rules(row) != rules(start)).unwrap_or(count);
        Some((start..next, rules(start)))
    })
}

/// Whether a cell other than a rule reaches across a boundary.
pub(super) fn is_crossed(table: &Table, row: usize, boundary: usize) -> bool {
    table
        .cell_at(row, boundary)
        .is_some_and(|cell| cell.columns.start < boundary && !cell.is_rule())
}

/// Counts the cells on both sides of a boundary that are horizontal rules: single ones, and double
/// ones.
fn rules_beside(table: &Table, row: usize, boundary: usize) -> (usize, usize) {
    let beside = (boundary.saturating_sub(1)..=boundary).filter_map(|at| table.cell_at(row, at));
    let count = |is_double| {
        let is_such =
            |cell: &&Cell| cell.content == CellContent::Rule { is_double } && cell.rows.len() == 1;
        beside.clone().filter(is_such).count()
    };
    (count(false), count(true))
}

/// Whether vertical rules that end before `next_row` may be extended to meet horizontal rules in
/// its cells.
fn could_meet(traits: &[RowTraits], next_row: usize) -> bool {
    next_row < traits.len()
        && (next_row == 1 || !traits[next_row - 1].is_all_rules)
        && traits[next_row].follows_closely
}

fn ends_lower(table: &Table, traits: &[RowTraits], next_row: usize, boundary: usize) -> bool {
    could_meet(traits, next_row)
        && !traits[next_row].is_all_rules
        && rules_beside(table, next_row, boundary) != (0, 0)
}

fn drop_of(table: &Table, traits: &[RowTraits], rows: &Range<usize>, boundary: usize) -> Rows {
    if traits[rows.start].is_all_rules && rows.start + 1 < traits.len() {
        return Rows::ONE;
    }
    let has_rule_above = traits[rows.start].has_rule_above;
    let above =
        rows.start.checked_sub(1).filter(|&above| !traits[above].is_all_rules && !has_rule_above);
    let Some(above) =
        above.filter(|_| could_meet(traits, rows.end) && traits[rows.end].is_all_rules)
    else {
        return Rows::ZERO;
    };
    // groff extends the rule by a few points up to the horizontal rule above, and down to the one
    // below. The sum may round to a whole line, which is added at the top.
    let points_up = match rules_beside(table, above, boundary) {
        (0, 0) => 0,
        (_, 0) => 4,
        (_, 1) => 5,
        _ => 3,
    };
    let has_double = traits[rows.end].has_double_rule;
    let points_down = match rules_beside(table, rows.end, boundary) {
        (1.., 0) if has_double => 3,
        (_, 0 | 1) if has_double => 4,
        _ => 2,
    };
    -Rows((points_up + points_down > 6).into())
}

/// Whether a vertical rule reaches into the line above the table, so that a blank line has to be
/// left there.
pub(super) fn need_line_above(table: &Table) -> bool {
    let has_top_rule = table.lines_before(0).iter().any(|(_, between)| between.is_rule());
    table.is_format_open_above && !has_top_rule && !table.is_boxed()
}
