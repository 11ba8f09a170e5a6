//! Collecting characters and spaces into the pending line.

use rman_devices::{Note, rare};

use crate::breaking::BreakCause;
use crate::{Columns, Event, Glyph, Item, Line, Node, Padded, Typesetter, bulk};

/// A line is broken by force at this many nodes, which bounds the memory that one line takes.
const MAX_LINE_NODES: usize = 1 << 19;

impl Typesetter {
    /// Adds printable ASCII characters, with no spaces among them.
    #[inline(always)]
    pub fn add_word(&mut self, word: Padded<'_, u8>) {
        if !self.env.line.interrupted {
            self.prepare_for_glyph();
            bulk::widen(word, 0, self.env.settings.style, &mut self.env.line.nodes);
            self.env.line.width += Columns(word.len() as i32);
        }
    }

    /// Whether [`Self::add_plain_text`] may be used. Adding plain text never changes the answer.
    #[inline(always)]
    pub fn takes_plain_text(&self) -> bool {
        self.env.line.is_ordinary()
            && self.env.settings.has_plain_word_spaces()
            && self.waiting_notes.is_empty()
    }

    /// The fast path for printable ASCII with spaces. It stops at `escape` or any other byte, or
    /// after a space at which the line is broken, and returns the number of bytes used.
    #[inline(always)]
    pub fn add_plain_text(&mut self, text: Padded<'_, u8>, escape: u8) -> usize {
        let (buffer, line) = (text.buffer(), &self.env.line);
        if buffer[0] == b' ' && !(line.ends_with_word() && line.nodes.len() < MAX_LINE_NODES) {
            self.general_space();
            return 1;
        }
        self.ensure_line();
        // Two spaces in a row can usually stay two nodes. They have to become one wide space if the
        // second is a sentence space of another width, or if the line may be filled again.
        let joins_spaces = !self.env.settings.has_plain_spaces() || self.may_be_refilled();
        let (settings, line) = (&self.env.settings, &mut self.env.line);
        let start = line.nodes.len();
        let mut count = bulk::widen(text, escape, settings.style, &mut line.nodes);
        if joins_spaces {
            count = before_second_space(&buffer[..count]);
        }
        let overhang = i64::from(line.room.0) - i64::from(line.width.0) + 1;
        let space = (count as i64 > overhang && settings.fill && !line.scratch)
            .then(|| bulk::find_space(buffer, overhang.max(0) as usize..count))
            .flatten();
        line.nodes.truncate(start + space.unwrap_or(count));
        line.width += Columns(space.unwrap_or(count) as i32);
        let Some(space) = space else { return count };
        match line.ends_with_word() {
            true => self.add_gap_after_word(Columns::ONE),
            false => self.general_space(),
        }
        space + 1
    }

    #[inline(always)]
    pub fn add_glyph(&mut self, glyph: Glyph) {
        if self.env.line.interrupted {
            return;
        }
        self.prepare_for_glyph();
        let line = &mut self.env.line;
        line.nodes.push(Node::new(Item::Glyph(glyph), self.env.settings.style));
        line.width += Columns(self.glyphs.entry(glyph).columns.into());
    }

    fn prepare_for_glyph(&mut self) {
        self.ensure_line();
        if !self.waiting_notes.is_empty() && !self.env.line.scratch {
            self.place_waiting_notes();
        }
    }

    #[cold]
    fn place_waiting_notes(&mut self) {
        self.env.line.nodes.append(&mut self.waiting_notes);
    }

    /// Adds an item in the current style.
    #[inline(always)]
    pub fn add(&mut self, item: Item) {
        let node = Node::new(item, self.env.settings.style);
        if !matches!(item, Item::Dummy | Item::TransparentDummy | Item::HyphenInhibitor) {
            self.add_node(node);
        } else if !self.env.line.interrupted {
            self.ensure_line();
            self.env.line.nodes.push(node);
        }
    }

    pub fn add_node(&mut self, node: Node) {
        let width = self.glyphs.width(node);
        let line = &mut self.env.line;
        if line.interrupted {
            return;
        }
        let node = if line.is_in_tab_or_field() { node.frozen() } else { node };
        if line.discarding && line.nodes.is_empty() && node.is_gap() {
            line.input_start -= width;
            return;
        }
        self.ensure_line();
        self.env.line.nodes.push(node);
        self.env.line.width += width;
    }

    /// Adds nodes that have been set before, without looking for a break among them.
    pub fn add_nodes(&mut self, nodes: &[Node]) {
        if !nodes.is_empty() && !self.env.line.interrupted {
            self.ensure_line();
            self.env.line.nodes.extend_from_slice(nodes);
            self.env.line.width += self.glyphs.total_width(nodes);
        }
    }

    /// Adds a node, and breaks the line if the text before the node was already past the margin.
    pub fn add_and_fill(&mut self, node: Node) {
        let was_full = self.env.line.width > self.env.line.room;
        self.add_node(node);
        if was_full {
            self.break_full_lines(BreakCause::Overflow);
        }
    }

    pub(crate) fn ensure_line(&mut self) {
        // Zero wraps around, so one comparison detects both an empty line and a huge one.
        if self.env.line.nodes.len().wrapping_sub(1) >= MAX_LINE_NODES {
            self.open_line();
        }
    }

    #[inline(never)]
    fn open_line(&mut self) {
        if !self.env.line.nodes.is_empty() {
            rare();
            if self.env.line.scratch {
                self.env.line = Line { scratch: true, ..Line::default() };
                self.events.push_back(Event::Full);
            } else {
                self.env.line.field = None;
                self.line_break();
            }
        }
        if !self.env.line.scratch {
            self.ensure_page();
            self.take_margins();
            if self.is_recording() {
                self.begin_recorded_line();
            }
        }
        self.env.line.discarding = false;
    }

    /// Fixes the indent and the room of the output line that is beginning.
    pub(crate) fn take_margins(&mut self) {
        let (settings, line) = (&mut self.env.settings, &mut self.env.line);
        line.indent = settings.temporary_indent.take().unwrap_or(settings.indent.get());
        line.hang = settings.indent.get();
        line.room = settings.line_length.get() - line.indent + self.extra_room;
        if self.tidy {
            self.reduce_deep_indent();
        }
    }

    /// Places a note. One that begins something goes before the next glyph, and one that ends
    /// something goes after the last glyph, so that neither takes in a space.
    pub fn add_note(&mut self, note: Note) {
        let ends = match &note {
            Note::End(_) => true,
            Note::Hyperlink(address) => address.is_empty(),
            Note::Begin(..) | Note::Object(_) => false,
        };
        let node = Item::Note(self.pages.page.add_note(note)).into();
        let line = &mut self.env.line;
        match line.nodes.iter().rposition(|node| !node.is_gap()) {
            Some(last) if ends && self.waiting_notes.is_empty() && !line.is_in_tab_or_field() => {
                line.nodes.insert(last + 1, node);
            }
            _ => self.waiting_notes.push(node),
        }
    }

    /// `\%`. After a character, as in `hy\%phen`, it offers a break. Before a word, as in
    /// `\%hyphen`, it forbids hyphenating that word.
    pub fn add_hyphen_indicator(&mut self) {
        let line = &self.env.line;
        match line.nodes.iter().rfind(|node| !matches!(node.item(), Item::Note(_))) {
            _ if line.is_in_tab_or_field() => {}
            Some(&last)
                if matches!(last.item(), Item::Glyph(_) | Item::Alias(_) | Item::DeviceCommand) =>
            {
                self.add_node(last.with_item(Item::HyphenPoint));
            }
            _ => self.add(Item::HyphenInhibitor),
        }
    }

    /// A space in the input.
    #[inline(never)]
    pub fn space(&mut self) {
        let line = &self.env.line;
        if line.is_ordinary() && line.ends_with_word() && self.env.settings.has_plain_word_spaces()
        {
            self.add_gap_after_word(Columns::ONE);
        } else {
            self.general_space();
        }
    }

    #[inline(always)]
    pub(crate) fn add_gap_after_word(&mut self, width: Columns) {
        let line = &mut self.env.line;
        line.nodes.push(Node::new(Item::Space(width), self.env.settings.style));
        let is_full = line.width > line.room;
        line.width += width;
        if is_full {
            self.break_full_lines(BreakCause::Space);
        }
    }

    #[cold]
    #[inline(never)]
    fn general_space(&mut self) {
        if self.env.line.field.as_ref().is_some_and(|field| field.pads_at_spaces) {
            return self.add_padding();
        }
        let settings = &self.env.settings;
        let mut width = settings.space_width();
        if settings.sentence_space_size != settings.space_size
            && let [before @ .., last] = &self.env.line.nodes[..]
            && last.item() == Item::Space(width)
            && self.ends_sentence(before)
        {
            width = settings.sentence_space_width();
        }
        self.add_gap(width);
    }

    /// Adds a space of this width, or widens the space that the line ends with.
    pub(crate) fn add_gap(&mut self, width: Columns) {
        let line = &mut self.env.line;
        if line.interrupted {
            return;
        }
        if let Some(last) = line.nodes.last_mut().filter(|last| !last.is_tie())
            && let Some(widened) = last.widened(width)
        {
            *last = widened;
            line.width += width;
            return;
        }
        self.add(Item::Space(width));
        let line = &mut self.env.line;
        if std::mem::take(&mut line.spread) {
            self.break_full_lines(BreakCause::Spread);
        } else if line.width - width > line.room {
            self.break_full_lines(BreakCause::Space);
        }
    }

    /// `\c`: the rest of the input line is ignored, and the next one continues this one.
    pub fn interrupt(&mut self) {
        if !self.env.line.scratch {
            self.add(Item::TransparentDummy);
            self.env.line.interrupted = true;
        }
    }

    /// `\p`: the line is broken and adjusted at the next space.
    pub fn spread_at_next_space(&mut self) {
        self.env.line.spread = true;
    }

    /// Puts the pending line aside and starts a scratch line, which is only measured or copied.
    pub fn begin_scratch(&mut self) -> Line {
        let line = Line { nodes: self.spare_nodes(), scratch: true, ..Line::default() };
        std::mem::replace(&mut self.env.line, line)
    }

    /// Restores the line that was put aside, and returns the scratch line's nodes and width.
    pub fn end_scratch(&mut self, outer: Line) -> (Vec<Node>, Columns) {
        self.close_field_and_tab();
        let line = std::mem::replace(&mut self.env.line, outer);
        (line.nodes, line.width)
    }
}

/// The length of the text up to, and including, the first of two spaces in a row.
#[cold]
fn before_second_space(text: &[u8]) -> usize {
    text.windows(2).position(|pair| pair == b"  ").map_or(text.len(), |at| at + 1)
}
