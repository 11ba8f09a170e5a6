//! Collecting characters and spaces into a line.

use rman_devices::Note;

use crate::breaking::Cause;
use crate::vertical::SetLine;
use crate::{
    Alignment, Centering, Columns, Event, Glyph, Item, Line, Node, Traits, Typesetter, bulk,
};

/// No line holds more nodes; what follows goes on a new one.
const MAX_LINE_NODES: usize = 1 << 19;

impl Typesetter {
    /// Adds the first `count` bytes of a buffer, which are ASCII glyphs. It is quickest if the buffer
    /// goes on after them.
    #[inline(always)]
    pub fn add_word(&mut self, buffer: &[u8], count: usize) {
        if !self.env.line.interrupted {
            self.prepare_for_glyph();
            self.widen(buffer, count);
        }
    }

    /// Whether [`Self::add_plain_text`] may be used. Adding text does not end that.
    #[inline(always)]
    pub fn takes_plain_text(&self) -> bool {
        self.env.line.takes_any_text()
            && self.env.settings.has_plain_spaces()
            && self.waiting_notes.is_empty()
    }

    /// Like [`Self::add_word`] for words and spaces. It goes no further than a space that breaks
    /// the line, and returns how many bytes it took.
    #[inline(always)]
    pub fn add_plain_text(&mut self, buffer: &[u8], count: usize) -> usize {
        let line = &self.env.line;
        if buffer[0] == b' ' && !(line.ends_with_word() && line.nodes.len() < MAX_LINE_NODES) {
            self.any_space();
            return 1;
        }
        self.ensure_line();
        let line = &self.env.line;
        let overhang = i64::from(line.room.0) - i64::from(line.width.0) + 1;
        let space = (count as i64 > overhang && self.env.settings.fill && !line.scratch)
            .then(|| bulk::find_space(buffer, overhang.max(0) as usize..count))
            .flatten();
        self.widen(buffer, space.unwrap_or(count));
        let Some(space) = space else { return count };
        match self.env.line.ends_with_word() {
            true => self.add_gap_after_word(Columns::ONE),
            false => self.any_space(),
        }
        space + 1
    }

    #[inline(always)]
    fn widen(&mut self, buffer: &[u8], count: usize) {
        bulk::widen(buffer, count, self.env.settings.style, &mut self.env.line.nodes);
        self.env.line.width += Columns(count as i32);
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

    #[inline]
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
        let node = if line.is_rigid() { node.frozen() } else { node };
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

    /// Adds something that may take the line past the margin, and breaks the line if so.
    pub fn add_and_fill(&mut self, node: Node) {
        self.add_node(node);
        if self.env.line.width > self.env.line.room {
            self.break_full_lines(Cause::Overflow);
        }
    }

    #[inline]
    pub(crate) fn ensure_line(&mut self) {
        // One comparison finds both an empty line and a huge one.
        if self.env.line.nodes.len().wrapping_sub(1) >= MAX_LINE_NODES {
            self.open_line();
        }
    }

    #[inline(never)]
    fn open_line(&mut self) {
        if !self.env.line.nodes.is_empty() {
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
        }
        self.env.line.discarding = false;
    }

    pub(crate) fn take_margins(&mut self) {
        let (settings, line) = (&mut self.env.settings, &mut self.env.line);
        line.indent = settings.temporary_indent.take().unwrap_or(settings.indent.get());
        line.room = settings.line_length.get() - line.indent;
    }

    /// Places a note at the next glyph, or an ending one after the last.
    pub fn add_note(&mut self, note: Note) {
        let ends = match &note {
            Note::End(_) => true,
            Note::Hyperlink(address) => address.is_empty(),
            Note::Begin(..) => false,
        };
        let node = Item::Note(self.pages.page.add_note(note)).into();
        let line = &mut self.env.line;
        match line.nodes.iter().rposition(|node| !node.is_gap()) {
            Some(last) if ends && self.waiting_notes.is_empty() && !line.is_rigid() => {
                line.nodes.insert(last + 1, node);
            }
            _ => self.waiting_notes.push(node),
        }
    }

    /// `\%`: a place for a hyphen after a character, and a ban on hyphens anywhere else.
    pub fn add_hyphen_indicator(&mut self) {
        let line = &self.env.line;
        match line.nodes.iter().rfind(|node| !matches!(node.item(), Item::Note(_))) {
            _ if line.is_rigid() => {}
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
        if line.takes_any_text() && line.ends_with_word() && self.env.settings.space_size == 12 {
            self.add_gap_after_word(Columns::ONE);
        } else {
            self.any_space();
        }
    }

    #[inline(always)]
    fn add_gap_after_word(&mut self, width: Columns) {
        let line = &mut self.env.line;
        line.nodes.push(Node::new(Item::Space(width), self.env.settings.style));
        let is_full = line.width > line.room;
        line.width += width;
        if is_full {
            self.break_full_lines(Cause::Space);
        }
    }

    #[inline(never)]
    fn any_space(&mut self) {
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

    #[inline]
    fn add_gap(&mut self, width: Columns) {
        let line = &mut self.env.line;
        if line.interrupted {
            return;
        }
        if let Some(last) = line.nodes.last_mut()
            && let Some(widened) = last.widened(width)
        {
            *last = widened;
            line.width += width;
            return;
        }
        self.add(Item::Space(width));
        let line = &mut self.env.line;
        if std::mem::take(&mut line.spread) {
            self.break_full_lines(Cause::Spread);
        } else if line.width - width > line.room {
            self.break_full_lines(Cause::Space);
        }
    }

    #[inline(always)]
    fn ends_sentence(&self, nodes: &[Node]) -> bool {
        match nodes
            .last()
            .and_then(|last| last.as_ascii())
            .map(|last| self.glyphs.entry(Glyph::ascii(last)).traits)
        {
            Some(traits) if !traits.any(Traits::TRANSPARENT) => traits.any(Traits::ENDS_SENTENCE),
            _ => self.follows_sentence(nodes),
        }
    }

    /// Whether a sentence ends before the transparent nodes that these end with.
    #[inline(never)]
    fn follows_sentence(&self, nodes: &[Node]) -> bool {
        for node in nodes.iter().rev() {
            match node.item() {
                Item::Glyph(glyph) | Item::Alias(glyph) if !node.is_inert() => {
                    let traits = self.glyphs.entry(glyph).traits;
                    if traits.any(Traits::ENDS_SENTENCE) || !traits.any(Traits::TRANSPARENT) {
                        return traits.any(Traits::ENDS_SENTENCE);
                    }
                }
                Item::TransparentDummy
                | Item::DeviceCommand
                | Item::Note(_)
                | Item::HyphenPoint => {}
                _ => return false,
            }
        }
        false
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

    /// The end of an input line of text.
    #[inline]
    pub fn newline(&mut self) {
        let (env, line) = (&self.env, &self.env.line);
        let is_ordinary = line.takes_any_text()
            && env.settings.has_plain_spaces()
            && env.centering == Centering::Off
            && env.underlining.is_none();
        if !is_ordinary || !line.ends_with_word() {
            return self.any_newline();
        }
        self.env.line.continued = false;
        if self.env.settings.fill {
            let ends_sentence = self.ends_sentence(&self.env.line.nodes);
            self.add_gap_after_word(Columns(1 + i32::from(ends_sentence)));
        } else {
            self.set_whole_line(Columns::ZERO);
        }
        self.env.line.input_start = self.env.line.width;
        self.count_line_for_input_trap();
    }

    #[inline(never)]
    fn any_newline(&mut self) {
        self.count_underlined_line();
        self.close_field_and_tab();
        self.strip_trailing_gaps();
        let env = &mut self.env;
        env.line.continued = std::mem::take(&mut env.line.interrupted);
        let slack = (env.line.room - env.line.width).max(Columns::ZERO);
        match env.centering {
            _ if env.line.continued => {}
            Centering::Center(left) => {
                env.centering = if left > 1 { Centering::Center(left - 1) } else { Centering::Off };
                self.set_whole_line(slack.half());
            }
            Centering::Right(left) => {
                env.centering = if left > 1 { Centering::Right(left - 1) } else { Centering::Off };
                self.set_whole_line(slack);
            }
            Centering::Off if env.settings.fill => {
                let mut width = env.settings.space_width();
                if self.ends_sentence(&self.env.line.nodes) {
                    width += self.env.settings.sentence_space_width();
                }
                self.add_gap(width);
            }
            Centering::Off => self.set_whole_line(Columns::ZERO),
        }
        self.env.line.input_start = self.env.line.width;
        self.count_line_for_input_trap();
    }

    fn count_underlined_line(&mut self) {
        match &mut self.env.underlining {
            Some((..=1, font)) => {
                self.env.settings.set_font(*font);
                self.env.underlining = None;
            }
            Some((lines, _)) => *lines -= 1,
            None => {}
        }
    }

    #[inline]
    fn count_line_for_input_trap(&mut self) {
        let Some(trap) = &mut self.env.input_trap else { return };
        if trap.skips_continued && self.env.line.continued {
            return;
        }
        trap.lines = trap.lines.saturating_sub(1);
        if trap.lines == 0 {
            self.events.push_back(Event::InputTrap(trap.trap));
            self.env.input_trap = None;
        }
    }

    #[inline]
    fn strip_trailing_gaps(&mut self) {
        let line = &mut self.env.line;
        while let Some(gap) = line.nodes.pop_if(|node| node.is_gap()) {
            line.width -= gap.gap_width();
        }
    }

    /// `.br`: sets what has been collected, without adjusting it.
    #[inline]
    pub fn line_break(&mut self) {
        if self.env.line.nodes.is_empty() && self.env.line.tab.is_none() {
            self.ensure_page();
        } else {
            self.flush_line(Cause::Space);
        }
        let line = &mut self.env.line;
        (line.discarding, line.continued, line.input_start) = (false, false, Columns::ZERO);
    }

    /// `.brp`: sets what has been collected, and adjusts it.
    pub fn spread_break(&mut self) {
        self.flush_line(Cause::Spread);
        self.line_break();
    }

    #[inline(never)]
    fn flush_line(&mut self, cause: Cause) {
        if self.env.line.tab.is_some() {
            self.close_tab();
        }
        let line = &mut self.env.line;
        if line.width > line.room || cause == Cause::Spread {
            if line.nodes.last().is_some_and(|last| !last.is_gap()) {
                line.nodes.push(Item::Space(Columns::ZERO).into());
            }
            self.break_full_lines(cause);
        }
        self.strip_trailing_gaps();
        let (settings, line) = (&self.env.settings, &self.env.line);
        self.set_whole_line(match settings.adjustment.active() {
            Some(Alignment::Center) if settings.fill => (line.room - line.width).half(),
            Some(Alignment::Right) if settings.fill => line.room - line.width,
            _ => Columns::ZERO,
        });
    }

    fn set_whole_line(&mut self, shift: Columns) {
        let line = &mut self.env.line;
        if line.nodes.is_empty() || line.scratch {
            return;
        }
        let mut nodes = std::mem::take(&mut line.nodes);
        let (indent, width) = (line.indent + shift, std::mem::take(&mut line.width));
        line.unbreakable = 0;
        self.set_line(&SetLine::padded(&mut nodes, indent, width));
        nodes.clear();
        self.env.line.nodes = nodes;
        self.env.hyphenated_lines = 0;
    }

    /// Puts the line aside, and starts one that is only measured or copied.
    pub fn begin_scratch(&mut self) -> Line {
        let line = Line { nodes: self.spare_nodes(), scratch: true, ..Line::default() };
        std::mem::replace(&mut self.env.line, line)
    }

    /// Returns to the line that was put aside, and gives the scratch line's nodes and width.
    pub fn end_scratch(&mut self, outer: Line) -> (Vec<Node>, Columns) {
        self.close_field_and_tab();
        let line = std::mem::replace(&mut self.env.line, outer);
        (line.nodes, line.width)
    }
}

impl Line {
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.tab.is_none()
    }

    /// Whether a space that is added now would be dropped, or would widen another.
    #[inline]
    pub fn is_between_words(&self) -> bool {
        self.nodes.last().is_none_or(|last| last.is_gap())
    }

    #[inline]
    pub fn is_scratch(&self) -> bool {
        self.scratch
    }

    pub fn width(&self) -> Columns {
        self.width
    }

    /// How far the text is from the place where the input line began.
    pub fn input_position(&self) -> Columns {
        self.width - self.input_start
    }

    /// The indent that the line will have, if it has begun.
    pub fn indent(&self) -> Option<Columns> {
        (!self.nodes.is_empty()).then_some(self.indent)
    }

    /// Whether the last input line ended with `\c`.
    #[inline]
    pub fn is_continued(&self) -> bool {
        self.continued
    }

    /// Whether words and spaces are simply added.
    #[inline]
    fn takes_any_text(&self) -> bool {
        !(self.interrupted || self.spread || self.is_rigid())
    }

    #[inline]
    fn ends_with_word(&self) -> bool {
        self.nodes.last().is_some_and(|last| last.ends_word())
    }

    /// Whether spaces keep their width, as they do in a field and after an aligning tab.
    #[inline]
    pub(crate) fn is_rigid(&self) -> bool {
        self.tab.is_some() || self.field.is_some()
    }
}
