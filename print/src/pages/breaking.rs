//! Chooses where pages end.

use super::FOOTNOTE_GAP;
use crate::galley::{Break, Strip, height_of};
use crate::geometry::Length;

pub fn strips_per_page(mut strips: &[Strip], height: Length) -> Vec<usize> {
    let mut counts = Vec::new();
    loop {
        let count = first_page(strips, height);
        counts.push(count);
        strips = &strips[count..];
        if strips.is_empty() {
            return counts;
        }
    }
}

/// The share of a page that is worth leaving empty, to avoid a break.
fn cost(rule: Break) -> f32 {
    match rule {
        Break::Encouraged => -0.04,
        Break::Allowed | Break::Forced => 0.0,
        Break::Discouraged => 0.1,
        Break::Forbidden => 0.55,
    }
}

/// How many strips go on the first page: at least one, if there is one.
fn first_page(strips: &[Strip], height: Length) -> usize {
    let Some(first) = strips.first() else { return 0 };
    let heading = first.table_heading.as_ref().map_or(Length::ZERO, |frame| frame.height());
    let (mut text, mut footnotes) = (heading - first.space_before, Length::ZERO);
    let (mut best, mut least_cost) = (1, f32::INFINITY);
    for (count, strip) in (1..).zip(strips) {
        text += strip.height();
        footnotes += height_of(&strip.footnotes);
        let gap = if footnotes > Length::ZERO { FOOTNOTE_GAP } else { Length::ZERO };
        let empty = (height - text - gap - footnotes) / height;
        match strips.get(count).map(|next| next.break_before) {
            _ if empty < 0.0 => break,
            None | Some(Break::Forced) => return count,
            Some(rule) if empty + cost(rule) <= least_cost => {
                (best, least_cost) = (count, empty + cost(rule))
            }
            Some(_) => {}
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::frame::Frame;
    use crate::geometry::pt;

    fn line(break_before: Break) -> Strip {
        let frame = Frame { descent: pt(20.0), ..Frame::default() };
        Strip { frame, break_before, ..Strip::default() }
    }

    /// Each sign is a line, of which five fit on a page. `+` is kept with the line before it.
    fn counts(signs: &str) -> Vec<usize> {
        let strip = |sign| match sign {
            '+' => line(Break::Forbidden),
            '!' => line(Break::Forced),
            '*' => Strip { footnotes: vec![line(Break::Allowed)], ..line(Break::Allowed) },
            _ => line(Break::Allowed),
        };
        strips_per_page(&signs.chars().map(strip).collect::<Vec<_>>(), pt(100.0))
    }

    #[test]
    fn lines_that_belong_together_move_to_the_next_page() {
        assert_eq!(counts("......."), [5, 2]);
        assert_eq!(counts("....++."), [3, 4]);
        assert_eq!(counts(".!...."), [1, 5]);
    }

    #[test]
    fn more_than_a_page_cannot_stay_together() {
        assert_eq!(counts(".++++++"), [5, 2]);
    }

    #[test]
    fn a_line_moves_with_its_footnote() {
        assert_eq!(counts("...*..."), [3, 3, 1]);
    }
}
