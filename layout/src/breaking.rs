//! Choosing where a full line ends, and adjusting it.

use rman_devices::rare;

use crate::gaps::Gaps;
use crate::vertical::SetLine;
use crate::{Alignment, Columns, Event, Item, Node, Padded, Typesetter, bulk, tidy};

/// What has made the typesetter check whether the line is full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BreakCause {
    /// A space was added. The space itself may lie beyond the margin.
    Space,
    /// An escape or a diversion added a node in the middle of a word that is past the margin.
    Overflow,
    /// `\p` or `.brp` asks for a break, whether the line is full or not.
    Spread,
}

/// A place where a line can end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Break {
    /// The index of the node that the break replaces: a space, or a break point within a word.
    pub(crate) at: usize,
    /// The width of the line before the break, including the hyphen if there is one.
    pub(crate) width: Columns,
    pub(crate) hyphenated: bool,
}

/// A line with more nodes than this is searched for a break from its start. Searching back from its
/// end for every output line would take quadratic time.
const LONG_LINE: usize = 1024;

impl Typesetter {
    /// Breaks output lines off the pending line until the rest fits between the margins.
    pub(crate) fn break_full_lines(&mut self, cause: BreakCause) {
        let line = &mut self.env.line;
        if !self.env.settings.fill || line.scratch || line.is_in_tab_or_field() {
            return;
        }
        let Some(&last) = line.nodes.last() else { return };
        let overhang = self.glyphs.width(last);
        let is_full =
            |line: &crate::Line| cause == BreakCause::Spread || line.width - overhang > line.room;
        if !is_full(line) {
            return;
        }
        let mut nodes = std::mem::take(&mut line.nodes);
        let plain = if cause == BreakCause::Space { self.fast_break(&mut nodes) } else { None };
        let used = match plain {
            Some(chosen) => self.set_up_to(chosen, &mut nodes, 0),
            None => self.break_while(is_full, cause, &mut nodes),
        };
        bulk::drop_first(&mut nodes, used);
        self.env.line.nodes = nodes;
    }

    /// The general way to break lines. Returns the number of nodes that have been set or dropped.
    #[cold]
    #[inline(never)]
    fn break_while(
        &mut self,
        is_full: impl Fn(&crate::Line) -> bool,
        cause: BreakCause,
        nodes: &mut Vec<Node>,
    ) -> usize {
        if self.tidy && cause == BreakCause::Overflow && tidy::ends_within_word(nodes) {
            return 0;
        }
        let (mut start, mut hyphenated) = (0, false);
        while start < nodes.len() && is_full(&self.env.line) {
            // As in groff, the rest of a broken word is hyphenated again. A huge word is not,
            // because that would take quadratic time.
            let is_hopeless =
                cause == BreakCause::Overflow && self.env.line.unbreakable > LONG_LINE;
            if !is_hopeless && (!hyphenated || nodes.len() - start < LONG_LINE) {
                hyphenated = match self.tidy {
                    true => self.mark_tidy_breaks(nodes, start, cause),
                    false => self.hyphenate_last_word(nodes, start, cause),
                };
            }
            let mut chosen = self.choose_break(&nodes[start..]);
            if self.tidy {
                chosen = self.keep_within_margin(nodes, start, chosen);
            }
            let Some(chosen) = chosen else {
                self.env.line.unbreakable = nodes.len() - start;
                break;
            };
            start = self.set_up_to(chosen, nodes, start);
        }
        start
    }

    /// Sets the nodes from `start` to a break among them, and returns where the next line starts.
    #[inline(always)]
    fn set_up_to(&mut self, chosen: Break, all: &mut Vec<Node>, start: usize) -> usize {
        let length = all.len();
        all.extend_from_slice(&bulk::PADDING);
        let nodes = &mut all[start..];
        let (mut used, mut dropped) = (chosen.at + 1, self.glyphs.width(nodes[chosen.at]));
        while nodes[used].is_gap() {
            rare();
            (used, dropped) = (used + 1, dropped + nodes[used].gap_width());
        }
        let count = chosen.at + usize::from(chosen.hyphenated);
        if chosen.hyphenated {
            nodes[chosen.at] = Node::new(Item::Glyph(self.hyphen), nodes[chosen.at].style());
            dropped -= Columns(self.glyphs.entry(self.hyphen).columns.into());
        }
        let slack = self.env.line.room - chosen.width;
        if slack < Columns::ZERO {
            rare();
            self.events.push_back(Event::Overlong);
        }
        let (shift, stretch) = match self.env.settings.adjustment.active() {
            Some(Alignment::Both) if self.may_be_refilled() => {
                (Columns::ZERO, self.justify_reversibly(nodes, count, slack))
            }
            Some(Alignment::Both) => (Columns::ZERO, self.justify(nodes, count, slack)),
            Some(Alignment::Center) => (slack.half(), Columns::ZERO),
            Some(Alignment::Right) => (slack, Columns::ZERO),
            None => (Columns::ZERO, Columns::ZERO),
        };
        if stretch == Columns::ZERO
            && self.reports_short_lines
            && slack > Columns::ZERO
            && self.env.settings.adjustment.active() == Some(Alignment::Both)
        {
            rare();
            self.events.push_back(Event::Unadjusted);
        }
        let (env, width) = (&mut self.env, chosen.width + stretch);
        env.hyphenated_lines = if chosen.hyphenated { env.hyphenated_lines + 1 } else { 0 };
        env.line.width -= chosen.width + dropped;
        env.line.input_start -= width;
        env.line.unbreakable = 0;
        env.line.discarding = start + used == length;
        let indent = env.line.indent + shift;
        let next = std::mem::replace(&mut nodes[count], Node::PADDING);
        self.set_line(&SetLine { nodes: Padded::new(nodes, count), indent, width });
        nodes[count] = next;
        if start + used < length {
            self.take_margins();
        }
        all.truncate(length);
        start + used
    }

    /// Widens the gaps among the first `count` nodes by `slack` in total. Returns the width that
    /// was added, which is zero if the line cannot be justified.
    #[inline(always)]
    fn justify(&mut self, nodes: &mut [Node], count: usize, slack: Columns) -> Columns {
        if slack == Columns::ZERO {
            return slack;
        }
        let gaps = self.gaps.find(nodes, count);
        if gaps == 0 || self.tidy && slack.0 > gaps {
            return Columns::ZERO;
        }
        let (each, odd) = (slack.0 / gaps, slack.0 % gaps);
        if each != 0 {
            rare();
            self.gaps.widen(nodes, self.wider_side, u32::MAX, Columns(each));
        }
        self.gaps.widen(nodes, self.wider_side, odd.unsigned_abs(), Columns(odd.signum()));
        self.wider_side = self.wider_side.opposite();
        slack
    }

    /// Like [`Self::justify`], but each space remembers its natural width, for `.unformat`.
    #[cold]
    fn justify_reversibly(&mut self, nodes: &mut [Node], count: usize, slack: Columns) -> Columns {
        let natural = nodes[..count].to_vec();
        let stretch = self.justify(nodes, count, slack);
        nodes.iter_mut().zip(natural).for_each(|(node, natural)| *node = node.frozen_from(natural));
        stretch
    }

    /// Finds the last break that fits the line. If none fits, it takes the first one past the
    /// margin.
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
        // `.hys` and `.hym` allow so much unused room before a word is hyphenated.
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
                let is_good_enough = || match justified
                    .then(|| Gaps::default().find(&[&nodes[..at], &bulk::PADDING].concat(), at))
                {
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

/// `None` if a line cannot end at this node. Otherwise, whether the break needs a hyphen.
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
