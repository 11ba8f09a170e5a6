//! Choosing where a full line ends, and adjusting it.

use crate::{Alignment, Columns, Event, Item, Node, Typesetter, bulk};

/// Why the line is looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// It ends with a space, which may hang over the margin.
    Space,
    /// Its last node crossed the margin.
    Overflow,
    /// It must be broken, full or not.
    Spread,
}

/// A place where a line can end.
#[derive(Clone, Copy, Debug)]
struct Break {
    /// The node that the break replaces.
    at: usize,
    /// The width of what stands before it, with the hyphen if it has one.
    width: Columns,
    hyphenated: bool,
}

/// A line of more nodes is searched from its start, so that breaking it takes linear time.
const LONG_LINE: usize = 1024;

impl Typesetter {
    /// Sets lines from the collected text for as long as it is wider than the room.
    pub(crate) fn break_full_lines(&mut self, cause: Cause) {
        let line = &mut self.env.line;
        if !self.env.settings.fill || line.scratch || line.is_rigid() {
            return;
        }
        let Some(&last) = line.nodes.last() else { return };
        let overhang =
            if cause == Cause::Overflow { Columns::ZERO } else { self.glyphs.width(last) };
        let is_full =
            |line: &crate::Line| cause == Cause::Spread || line.width - overhang > line.room;
        if !is_full(line) {
            return;
        }
        let mut nodes = std::mem::take(&mut line.nodes);
        let (mut start, mut hyphenated) = (0, false);
        while start < nodes.len() && is_full(&self.env.line) {
            // What is left of a broken word is hyphenated anew, as in groff, unless that would be slow.
            let is_hopeless = cause == Cause::Overflow && self.env.line.unbreakable > LONG_LINE;
            if !is_hopeless && (!hyphenated || nodes.len() - start < LONG_LINE) {
                hyphenated = self.hyphenate_last_word(&mut nodes, start, cause);
            }
            let Some(chosen) = self.choose_break(&nodes[start..]) else {
                self.env.line.unbreakable = nodes.len() - start;
                break;
            };
            start += self.set_up_to(chosen, &mut nodes[start..]);
        }
        nodes.drain(..start);
        self.env.line.nodes = nodes;
    }

    /// Sets the nodes before a break, and returns how many are used up.
    fn set_up_to(&mut self, chosen: Break, nodes: &mut [Node]) -> usize {
        let gaps = nodes[chosen.at + 1..].iter().take_while(|node| node.is_gap()).count();
        let used = chosen.at + 1 + gaps;
        let mut dropped = self.glyphs.total_width(&nodes[chosen.at..used]);
        let mut end = chosen.at;
        if chosen.hyphenated {
            nodes[end] = nodes[end].with_item(Item::Glyph(self.hyphen));
            dropped -= self.glyphs.width(nodes[end]);
            end += 1;
        }
        let slack = self.env.line.room - chosen.width;
        if slack < Columns::ZERO {
            self.events.push_back(Event::Overlong);
        }
        let (shift, stretch) = match self.env.settings.adjustment.active() {
            Some(Alignment::Both) => (Columns::ZERO, self.justify(&mut nodes[..end], slack)),
            Some(Alignment::Center) => (slack.half(), Columns::ZERO),
            Some(Alignment::Right) => (slack, Columns::ZERO),
            None => (Columns::ZERO, Columns::ZERO),
        };
        self.spread_from_right ^= stretch != Columns::ZERO;
        let env = &mut self.env;
        env.hyphenated_lines = if chosen.hyphenated { env.hyphenated_lines + 1 } else { 0 };
        env.line.width -= chosen.width + dropped;
        env.line.input_start -= chosen.width + stretch;
        env.line.unbreakable = 0;
        env.line.discarding = used == nodes.len();
        self.set_line(&nodes[..end], self.env.line.indent + shift, chosen.width + stretch);
        if used < nodes.len() {
            self.take_margins();
        }
        used
    }

    /// Widens the gaps by `slack` in all, and returns what it added. The gaps at one end get
    /// what does not divide evenly.
    fn justify(&mut self, nodes: &mut [Node], slack: Columns) -> Columns {
        if slack == Columns::ZERO {
            return slack;
        }
        self.gaps.clear();
        for_each_gap(nodes, |at| self.gaps.push(at));
        let gaps = self.gaps.len() as i32;
        if gaps == 0 || self.tidy && slack.0 > gaps {
            return Columns::ZERO;
        }
        let (each, odd) = (slack.0 / gaps, slack.0 % gaps);
        let odd_count = odd.unsigned_abs() as usize;
        let (wider, others) = match self.spread_from_right {
            true => {
                let (others, wider) = self.gaps.split_at(self.gaps.len() - odd_count);
                (wider, others)
            }
            false => self.gaps.split_at(odd_count),
        };
        for (gaps, by) in [(wider, each + odd.signum()), (others, each)] {
            for &at in gaps.iter().take_while(|_| by != 0) {
                nodes[at] = nodes[at].widened(Columns(by)).unwrap_or(nodes[at]);
            }
        }
        slack
    }

    /// Finds the last break that fits, or else the first of all.
    fn choose_break(&self, nodes: &[Node]) -> Option<Break> {
        let (settings, line) = (&self.env.settings, &self.env.line);
        let from = line.unbreakable.min(nodes.len());
        let (nodes, mut width) = if nodes.len() - from > LONG_LINE {
            self.first_line_and_more(nodes)
        } else {
            (nodes, line.width)
        };
        let hyphen_width = Columns(self.glyphs.entry(self.hyphen).columns.into());
        let may_hyphenate = settings.hyphen_line_limit < 0
            || self.env.hyphenated_lines < settings.hyphen_line_limit;
        let justified = settings.adjustment.active() == Some(Alignment::Both);
        let tolerance = if justified { settings.hyphen_space } else { settings.hyphen_margin };
        let (mut fitting_hyphen, mut overlong) = (None, None);
        let mut unseen = &nodes[from.min(nodes.len())..];
        while let Some(last) = unseen.iter().rposition(|node| !node.is_ascii_glyph()) {
            let at = from + last;
            width -= Columns((unseen.len() - last - 1) as i32) + self.glyphs.width(nodes[at]);
            unseen = &unseen[..last];
            let Some(hyphenated) = break_at(nodes, at) else { continue };
            let width = if hyphenated { width + hyphen_width } else { width };
            let candidate = Break { at, width, hyphenated };
            if width > line.room {
                overlong = Some(candidate);
            } else if !hyphenated {
                let slack = (line.room - width).0;
                let is_good_enough = || match justified.then(|| count_gaps(&nodes[..at])) {
                    Some(gaps) => gaps > 0 && slack.saturating_add(gaps - 1) / gaps <= tolerance.0,
                    None => slack <= tolerance.0,
                };
                let hyphen = fitting_hyphen.filter(|_| may_hyphenate && !is_good_enough());
                return hyphen.or(Some(candidate));
            } else if may_hyphenate && tolerance == Columns::ZERO {
                return Some(candidate);
            } else {
                fitting_hyphen.get_or_insert(candidate);
            }
        }
        fitting_hyphen.or(overlong)
    }

    /// The nodes up to the first break past the margin, and their width.
    fn first_line_and_more<'n>(&self, nodes: &'n [Node]) -> (&'n [Node], Columns) {
        let mut width = Columns::ZERO;
        for (at, &node) in nodes.iter().enumerate() {
            let is_past = width > self.env.line.room;
            width += self.glyphs.width(node);
            if is_past && break_at(nodes, at).is_some() {
                return (&nodes[..=at], width);
            }
        }
        (nodes, width)
    }
}

/// Whether a line can end at this node, and if so whether it takes a hyphen.
#[inline]
fn break_at(nodes: &[Node], at: usize) -> Option<bool> {
    if nodes[at].is_ascii_glyph() || nodes[at].is_inert() {
        return None;
    } else if nodes[at].is_plain_space() {
        return (at == 0 || !nodes[at - 1].is_gap()).then_some(false);
    }
    match nodes[at].item() {
        Item::Space(_) | Item::FrozenSpace(_) if at == 0 || !nodes[at - 1].is_gap() => Some(false),
        Item::HyphenPoint => Some(true),
        Item::BreakPoint => Some(false),
        _ => None,
    }
}

/// Calls `visit` with each gap's index. Spaces that follow a gap are part of it, but ties are not.
#[inline]
fn for_each_gap(nodes: &[Node], mut visit: impl FnMut(usize)) {
    let mut after_gap = usize::MAX;
    bulk::for_each_non_letter(nodes, |at| {
        if nodes[at].is_gap() {
            if at != after_gap || !nodes[at].is_plain_space() {
                visit(at);
            }
            after_gap = at + 1;
        }
    });
}

fn count_gaps(nodes: &[Node]) -> i32 {
    let mut count = 0;
    for_each_gap(nodes, |_| count += 1);
    count
}
