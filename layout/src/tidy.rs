//! Line breaking for `--tidy`: code stays in one piece where it can, and nothing passes the margin.

use crate::breaking::{Break, BreakCause};
use crate::{Columns, Item, Node, Rows, Typesetter};

/// The search for a word's start goes back at most this many nodes, so that breaking takes linear
/// time.
const LONGEST_WORD: usize = 1024;

/// A word with more nodes than this is never cut.
const LONGEST_CUT: usize = 8 * LONGEST_WORD;

/// With less room than this, a long word moves left into the indent instead of being cut, because
/// its pieces would be too short to read.
const LEAST_ROOM: Columns = Columns(10);

/// Filled text with less room than this is hard to read, so its indent is reduced.
const AMPLE_ROOM: Columns = Columns(18);

/// Whether the node separates two words.
fn is_between_words(node: Node) -> bool {
    match node.item() {
        Item::FrozenSpace(width) => width > Columns::ZERO,
        item => matches!(item, Item::Space(_) | Item::BreakPoint),
    }
}

/// Whether the nodes end in the middle of a word. Only a whole word can be told to be prose or
/// code.
pub(crate) fn ends_within_word(nodes: &[Node]) -> bool {
    nodes.len() < LONGEST_WORD && nodes.last().is_some_and(|&last| !is_between_words(last))
}

impl Typesetter {
    /// Says whether diversions are the cells of a table from now on.
    pub fn set_in_table(&mut self, is_in_table: bool) {
        self.is_in_table = is_in_table;
    }

    fn is_in_cell(&self) -> bool {
        self.is_in_table && self.is_diverting()
    }

    /// Like [`Self::hyphenate_last_word`], but only prose is hyphenated. A word of code, such as
    /// `--some-option`, even loses the break points that its author gave it.
    pub(crate) fn mark_tidy_breaks(
        &mut self,
        nodes: &mut Vec<Node>,
        start: usize,
        cause: BreakCause,
    ) -> bool {
        let floor = start.max(nodes.len().saturating_sub(LONGEST_WORD));
        let Some(last) = (floor..nodes.len()).rfind(|&at| !is_between_words(nodes[at])) else {
            return true;
        };
        let first =
            (floor..last).rfind(|&at| is_between_words(nodes[at])).map_or(floor, |at| at + 1);
        // Words in a table's cell are not hyphenated, because the pieces would mix with the next
        // cell's text.
        if !self.is_in_cell() && self.is_prose(nodes, first..last + 1) {
            return self.hyphenate_last_word(nodes, start, cause);
        }
        for node in &mut nodes[first..=last] {
            if matches!(node.item(), Item::FrozenSpace(_) | Item::HyphenPoint) {
                *node = node.with_item(Item::Dummy);
            }
        }
        self.mark_ideographs(nodes, first..last + 1);
        self.env.line.unbreakable = self.env.line.unbreakable.min(first - start);
        true
    }

    /// Returns `chosen` if it fits. Otherwise moves the line into its indent, or cuts the long
    /// word.
    #[cold]
    pub(crate) fn keep_within_margin(
        &mut self,
        nodes: &mut Vec<Node>,
        start: usize,
        chosen: Option<Break>,
    ) -> Option<Break> {
        let (room, indent) = (self.env.line.room, self.env.line.indent);
        // A table's column is widened to fit its words. Cutting a huge word would take quadratic
        // time.
        let is_left_alone = self.is_in_cell() || nodes.len() - start > LONGEST_CUT;
        if is_left_alone || chosen.is_some_and(|chosen| chosen.width <= room) {
            return chosen;
        }
        // Leading blanks count as indent: a long word may move into them too.
        let blanks = nodes[start..].iter().take_while(|node| node.as_glyph().is_none());
        let lead = blanks.fold(Columns::ZERO, |sum, &node| sum + self.glyphs.width(node));
        let is_cramped = room - lead < LEAST_ROOM;
        let whole = chosen.filter(|chosen| chosen.width - lead <= room + indent);
        let is_address = |whole: Break| {
            let text = self.glyphs.plain_text(&nodes[start..start + whole.at]);
            let is_mail = text.split_once('@').is_some_and(|(_, host)| !host.contains(['@', '=']));
            !text.trim().contains(' ') && (text.contains("://") || is_mail)
        };
        if let Some(whole) = whole.filter(|&whole| is_cramped || is_address(whole)) {
            self.widen_into_indent(whole.width - room);
            return Some(whole);
        } else if is_cramped {
            self.widen_into_indent(indent);
        }
        let Some(cut) = self.best_cut(&nodes[start..]) else { return chosen };
        let at = start + cut.at;
        if matches!(nodes[at].item(), Item::Tie(_) | Item::FixedSpace(_) | Item::Motion(_)) {
            return Some(cut);
        }
        nodes.insert(at, nodes[at].with_item(Item::BreakPoint));
        Some(cut)
    }

    /// Reduces an indent that leaves little room, by three quarters of the shortfall. The rest
    /// keeps deeper text visibly further in.
    #[cold]
    pub(crate) fn reduce_deep_indent(&mut self) {
        let (room, indent) = (self.env.line.room, self.env.line.indent);
        let distance = Columns((AMPLE_ROOM - room).0.saturating_mul(3) / 4).min(indent);
        let is_prose = self.env.settings.fill && !self.is_in_cell();
        if distance > Columns::ZERO && is_prose && indent > AMPLE_ROOM {
            self.widen_into_indent(distance);
        }
    }

    fn widen_into_indent(&mut self, distance: Columns) {
        // A paragraph's tag may occupy the indent on this row, so move below it first.
        let taken = self.vertical().high_water - self.vertical().position;
        if taken > Rows::ZERO {
            self.force_vertical_space(taken);
        }
        self.env.line.indent -= distance;
        self.env.line.room += distance;
    }

    /// Chooses where to cut a word that is longer than the line. In order of preference: at its
    /// last unbreakable space, after its last slash, after other punctuation, or at the margin.
    fn best_cut(&self, nodes: &[Node]) -> Option<Break> {
        let room = self.env.line.room;
        let (mut width, mut previous, mut best) = (Columns::ZERO, None::<char>, None);
        for (at, &node) in nodes.iter().enumerate() {
            if width > room {
                return best.map(|(_, cut)| cut);
            }
            let (own, glyph) = (self.glyphs.width(node), node.as_glyph());
            let character = glyph.and_then(|glyph| self.glyphs.character(glyph));
            let merit = match previous {
                _ if own <= Columns::ZERO || node.is_inert() => None,
                None => None,
                Some(_) if matches!(node.item(), Item::HorizontalRule(_)) => None,
                Some(_) if glyph.is_none() => Some(4),
                Some(_) if width < room.half() || !character.is_some_and(char::is_alphanumeric) => {
                    Some(0)
                }
                Some('/') => Some(3),
                // A cut after a hyphen gets no preference: the reader would take it for a
                // hyphenated word.
                Some('-') => Some(0),
                Some(previous) if !previous.is_alphanumeric() => Some(2),
                Some(_) => Some(0),
            };
            if let Some(merit) = merit.filter(|&merit| best.is_none_or(|(most, _)| merit >= most)) {
                best = Some((merit, Break { at, width, hyphenated: false }));
            }
            (width, previous) = (width + own, character.or(previous));
        }
        best.filter(|_| width > room).map(|(_, cut)| cut)
    }

    /// Adds a line that has been set before, so that it can be broken again at its spaces and tabs.
    pub fn refill(&mut self, nodes: &[Node]) {
        for &node in nodes {
            match node.item() {
                _ if node.is_inert() => self.add_node(node),
                Item::Space(width) | Item::FrozenSpace(width) if width > Columns::ZERO => {
                    self.add_gap(width);
                }
                // A motion of one column may be part of an overstrike, so only a wider one becomes
                // a gap.
                Item::Motion(width) if width > Columns::ONE => self.add_gap(width),
                Item::HorizontalRule(length) => {
                    let room = self.env.settings.line_length.get() - self.env.settings.indent.get();
                    self.add_node(node.with_item(Item::HorizontalRule(length.min(room))));
                }
                Item::Spacing(..) | Item::ExtraSpace(_) => {}
                _ => self.add_node(node),
            }
        }
    }
}
