//! Puts the cells of a few rows side by side, draws their rules, and cuts the result into strips.

use std::ops::Range;

use rman_document::tree::{Rule, Rules};

use crate::frame::{Frame, Ink};
use crate::galley::{Break, Strip, height_of};
use crate::geometry::{Length, point, pt};

const RULE: Length = pt(0.4);

pub struct Layout {
    /// The left edge of each column, and the right edge of the last.
    pub edges: Vec<Length>,
    pub em: Length,
    /// The space above and below the text of a cell.
    pub padding: Length,
    /// A band that is taller may be divided between pages.
    pub tallest_strip: Length,
}

pub struct SetCell {
    pub strips: Vec<Strip>,
    /// Where its text starts.
    pub left: Length,
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    pub rules: Rules,
}

/// A band that is cut into strips. Heights count from the band's top.
struct Slices {
    tops: Vec<Length>,
    strips: Vec<Strip>,
}

impl Layout {
    pub fn strips(&self, cells: Vec<SetCell>) -> Vec<Strip> {
        let first = cells.first().map_or(0, |cell| cell.rows.start);
        let tops = self.row_tops(&cells, first);
        let reach = |cell: &SetCell| tops[cell.rows.start - first]..tops[cell.rows.end - first];
        let height = tops[tops.len() - 1];
        let is_tall = height > self.tallest_strip;
        let mut cuts = vec![(Length::ZERO, Break::Allowed)];
        if is_tall {
            cuts.extend(tops[1..tops.len() - 1].iter().map(|&top| (top, Break::Allowed)));
            for row in cells.chunk_by(|a, b| a.rows.start == b.rows.start) {
                self.cut_within_row(row, reach(&row[0]).start, &mut cuts);
            }
        }
        let mut slices = Slices::new(cuts, height);
        for cell in &cells {
            slices.draw_rules(
                cell.rules,
                self.edges[cell.columns.start]..self.edges[cell.columns.end],
                reach(cell),
            );
        }
        for cell in cells {
            let Range { start, end } = reach(&cell);
            let mut y = start + self.padding;
            // tbl centres a cell that spans rows.
            if cell.rows.len() > 1 && !is_tall {
                y = (start + end - height_of(&cell.strips)) / 2.0;
            }
            for strip in cell.strips {
                let (top, bottom) = (y + strip.space_before, y + strip.height());
                let (slice, origin) = slices.at(top + Length::TOLERANCE);
                slice.overlay(point(cell.left, top + strip.frame.ascent - origin), strip.frame);
                y = bottom;
            }
        }
        slices.strips
    }

    /// The top of each row, and the bottom of the last. If a cell that spans rows needs more room,
    /// its last row grows.
    fn row_tops(&self, cells: &[SetCell], first: usize) -> Vec<Length> {
        let mut by_end: Vec<_> = cells.iter().collect();
        by_end.sort_by_key(|cell| cell.rows.end);
        let mut tops = vec![Length::ZERO];
        for cell in by_end {
            let end = cell.rows.end - first;
            tops.resize(end + 1, tops[tops.len() - 1]);
            let height = height_of(&cell.strips).max(self.em * 0.6) + self.padding * 2.0;
            tops[end] = tops[end].max(tops[cell.rows.start - first] + height);
        }
        tops
    }

    /// Adds a cut above each line of the row's tallest cell, if that is too tall to stay whole.
    fn cut_within_row(&self, row: &[SetCell], top: Length, cuts: &mut Vec<(Length, Break)>) {
        let heights = row.iter().map(|cell| (height_of(&cell.strips), cell));
        let tallest = heights.reduce(|a, b| if b.0 > a.0 { b } else { a });
        let Some((_, cell)) = tallest.filter(|&(height, _)| height > self.tallest_strip) else {
            return;
        };
        let mut y = top + self.padding + cell.strips[0].height();
        for strip in &cell.strips[1..] {
            cuts.push((y, strip.break_before.clamp(Break::Discouraged, Break::Forbidden)));
            y += strip.height();
        }
    }
}

impl Slices {
    fn new(mut cuts: Vec<(Length, Break)>, height: Length) -> Self {
        cuts.sort_by(|a, b| a.0.to_points().total_cmp(&b.0.to_points()));
        let tops: Vec<_> = cuts.iter().map(|cut| cut.0).collect();
        let bottoms = tops[1..].iter().chain([&height]);
        let strips = cuts.iter().zip(bottoms).map(|(&(top, break_before), &bottom)| {
            let frame = Frame { descent: bottom - top, ..Frame::default() };
            Strip { frame, break_before, ..Strip::default() }
        });
        Self { strips: strips.collect(), tops }
    }

    fn index_at(&self, y: Length) -> usize {
        self.tops.partition_point(|&top| top <= y).saturating_sub(1)
    }

    /// The slice that holds a height, and the height of its top.
    fn at(&mut self, y: Length) -> (&mut Frame, Length) {
        let index = self.index_at(y);
        (&mut self.strips[index].frame, self.tops[index])
    }

    fn draw_rules(&mut self, rules: Rules, across: Range<Length>, down: Range<Length>) {
        let first = self.index_at(down.start + Length::TOLERANCE);
        let last = self.index_at(down.end - Length::TOLERANCE).max(first);
        for (rule, index, y) in [(rules.above, first, down.start), (rules.below, last, down.end)] {
            for offset in strokes(rule) {
                let at = point(across.start - RULE / 2.0, y - self.tops[index] + offset);
                let width = across.end - across.start + RULE;
                self.strips[index].frame.draw(at, Ink::Rule { width, height: RULE });
            }
        }
        for (rule, x) in [(rules.left, across.start), (rules.right, across.end)] {
            for offset in strokes(rule) {
                for (strip, &top) in self.strips[first..=last].iter_mut().zip(&self.tops[first..]) {
                    let start = (down.start - top).max(Length::ZERO);
                    let height = (down.end - top).min(strip.frame.descent) - start;
                    strip.frame.draw(point(x + offset, start), Ink::Rule { width: RULE, height });
                }
            }
        }
    }
}

/// Where each stroke of a rule starts, from the line between two cells.
fn strokes(rule: Rule) -> impl Iterator<Item = Length> {
    let offsets: &[f32] = match rule {
        Rule::None => &[],
        Rule::Double => &[-2.5, 1.5],
        _ => &[-0.5],
    };
    offsets.iter().map(|&offset| RULE * offset)
}
