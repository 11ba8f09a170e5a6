//! Chooses the line breaks of a paragraph as a whole, by the method of Knuth and Plass.

use std::ops::Range;

use super::atoms::{Atom, Joint, width_of};
use crate::geometry::Length;

/// A line whose spaces would have to grow by more than this many times their stretch is left short.
pub const LOOSEST: f32 = 4.0;
/// A ragged line that lacks this share of its width is as bad as a fully stretched one.
const RAGGED: f32 = 0.35;
/// No line has more atoms. This keeps the time linear even if atoms have no width.
const MOST_ATOMS: usize = 500;

// The costs are TeX's, which count in squares of badness.
const LINE_BADNESS: f64 = 10.0;
const TWO_HYPHENS: f64 = 10_000.0;
const SHORT_LAST_LINE: f64 = 5_000.0;

/// The shape that lines are broken to.
#[derive(Clone, Copy)]
pub struct Room {
    pub first_line: Length,
    pub later_lines: Length,
    pub is_justified: bool,
    pub em: Length,
}

/// How much a joint may widen in a justified line, in ems. It may narrow by [`shrink`].
pub fn stretch(joint: Joint) -> f32 {
    match joint {
        Joint::Space(_) | Joint::InnerSpace(_) => 0.125,
        Joint::Ideograph => 0.025,
        _ => 0.0,
    }
}

pub fn shrink(joint: Joint) -> f32 {
    if matches!(joint, Joint::Space(_) | Joint::InnerSpace(_)) { 0.06 } else { 0.0 }
}

fn penalty(joint: Joint) -> f64 {
    match joint {
        Joint::Fixed | Joint::End | Joint::Space(_) | Joint::Ideograph => 0.0,
        Joint::Compound => 40.0,
        Joint::Hyphen(_) => 70.0,
        Joint::Separator => 300.0,
        Joint::InnerSpace(_) => 600.0,
        Joint::Emergency => 1000.0,
    }
}

/// The best way that is known to end a line after some atom.
#[derive(Clone, Copy)]
struct Best {
    cost: f64,
    line_start: usize,
}

/// The atoms of each line. Only the last atom may have [`Joint::End`].
pub fn break_lines(atoms: &[Atom], room: Room) -> Vec<Range<usize>> {
    if width_of(atoms) <= room.first_line + Length::TOLERANCE {
        return std::iter::once(0..atoms.len()).collect();
    }
    let mut best = vec![None; atoms.len() + 1];
    best[0] = Some(Best { cost: 0.0, line_start: 0 });
    let mut previous = 0;
    for end in (1..=atoms.len()).filter(|&end| atoms[end - 1].joint != Joint::Fixed) {
        // If nothing fits, as when one glyph is wider than a cell, the piece gets a line anyway.
        let overfull = best[previous].map(|Best { cost, .. }| Best { cost, line_start: previous });
        best[end] = best_line(atoms, end, &best, room).or(overfull);
        previous = end;
    }
    let (mut lines, mut end) = (Vec::new(), atoms.len());
    while end > 0 {
        let start = best[end].map_or(0, |best| best.line_start);
        lines.push(start..end);
        end = start;
    }
    lines.reverse();
    lines
}

/// Tries each start for a line that ends before `end`, from the nearest back to the first that
/// does not fit.
fn best_line(atoms: &[Atom], end: usize, best: &[Option<Best>], room: Room) -> Option<Best> {
    let ending = atoms[end - 1].joint;
    let (mut width, mut may_grow, mut may_shrink) = (ending.width_at_break(), 0.0, 0.0);
    let next_piece = atoms[end..].split_inclusive(|atom| atom.joint != Joint::Fixed).next();
    let next_piece = (ending.width() + width_of(next_piece.unwrap_or_default())) / room.em;
    let mut found: Option<Best> = None;
    for start in (end.saturating_sub(MOST_ATOMS)..end).rev() {
        let Atom { width: own, joint, .. } = atoms[start];
        width += own;
        if start + 1 < end {
            width += joint.width();
            may_grow += stretch(joint);
            may_shrink += if room.is_justified { shrink(joint) } else { 0.0 };
        }
        let available = if start == 0 { room.first_line } else { room.later_lines };
        let slack = (available + Length::TOLERANCE - width) / room.em;
        if slack < -may_shrink {
            // The first line may be wider than the others.
            if width > room.first_line + room.em * may_shrink {
                break;
            }
            continue;
        }
        let Some(before) = best[start] else { continue };
        let badness = match ending {
            _ if slack < 0.0 => badness(-slack / may_shrink),
            Joint::End => 0.0,
            _ if room.is_justified => {
                // A short line looks like a mistake, unless what follows plainly does not fit.
                let ratio = slack / may_grow.max(0.1);
                badness(ratio) * if ratio > LOOSEST && next_piece < slack { 3.0 } else { 1.0 }
            }
            _ => badness(slack / (available / room.em * RAGGED)),
        };
        let mut cost = before.cost + square(LINE_BADNESS + badness) + square(penalty(ending));
        let follows_hyphen = start > 0 && matches!(atoms[start - 1].joint, Joint::Hyphen(_));
        if follows_hyphen && matches!(ending, Joint::Hyphen(_) | Joint::End) {
            cost += TWO_HYPHENS;
        }
        if ending == Joint::End && width < room.em * 3.0 {
            cost += SHORT_LAST_LINE;
        }
        if found.is_none_or(|found| cost < found.cost) {
            found = Some(Best { cost, line_start: start });
        }
    }
    found
}

/// How bad a line looks whose spaces change by `ratio` times what they may.
///
/// A line that is left short is much worse than a loose one, but its length then matters little.
/// Otherwise a line that has to be short, before a long address, would spread its slack over all
/// the lines above it.
fn badness(ratio: f32) -> f64 {
    let (spread, excess) = (f64::from(ratio.min(LOOSEST)), f64::from((ratio - LOOSEST).max(0.0)));
    100.0 * spread * spread * spread + 500.0 * excess.sqrt()
}

fn square(value: f64) -> f64 {
    value * value
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::font::GlyphRange;
    use crate::geometry::pt;
    use crate::text::atoms::Content;

    fn lines(widths: &[f32], measure: f32) -> Vec<usize> {
        let atom = |&width: &f32| Atom {
            content: Content::Glyphs(GlyphRange::default()),
            width: pt(width),
            style: 0,
            joint: Joint::Space(pt(1.0)),
        };
        let mut atoms: Vec<_> = widths.iter().map(atom).collect();
        atoms.last_mut().unwrap().joint = Joint::End;
        let (first_line, later_lines) = (pt(measure), pt(measure));
        let room = Room { first_line, later_lines, is_justified: false, em: pt(0.5) };
        break_lines(&atoms, room).iter().map(Range::len).collect()
    }

    #[test]
    fn an_early_line_gives_up_a_word_for_the_sake_of_a_later_one() {
        // Filling each line in turn would give 2, 1, 1, with the second line a third full.
        assert_eq!(lines(&[3.0, 2.0, 2.0, 5.0], 6.0), [1, 2, 1]);
    }

    #[test]
    fn what_cannot_fit_gets_a_line_of_its_own() {
        assert_eq!(lines(&[2.0, 9.0, 2.0, 2.0], 6.0), [1, 1, 2]);
    }
}
