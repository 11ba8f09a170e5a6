//! The end of an input line, and the breaks that set the pending line.

use rman_devices::rare;

use crate::breaking::BreakCause;
use crate::vertical::SetLine;
use crate::{Alignment, Centering, Columns, Event, Glyph, Item, Node, Traits, Typesetter};

impl Typesetter {
    /// Handles the newline that ends an input line of text. When filling, it becomes a space, or
    /// two after a sentence. Otherwise it sets the line.
    pub fn newline(&mut self) {
        let (env, line) = (&self.env, &self.env.line);
        let is_ordinary = line.is_ordinary()
            && env.settings.has_plain_spaces()
            && env.centering == Centering::Off
            && env.underlining.is_none();
        if !is_ordinary || !line.ends_with_word() {
            return self.general_newline();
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

    #[cold]
    #[inline(never)]
    fn general_newline(&mut self) {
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

    #[inline(always)]
    pub(crate) fn ends_sentence(&self, nodes: &[Node]) -> bool {
        match nodes
            .last()
            .and_then(|last| last.as_ascii())
            .map(|last| self.glyphs.entry(Glyph::ascii(last)).traits)
        {
            Some(traits) if !traits.any(Traits::TRANSPARENT) => traits.any(Traits::ENDS_SENTENCE),
            _ => self.follows_sentence(nodes),
        }
    }

    /// Whether the nodes end with a sentence, looking back past closing quotes, brackets and
    /// invisible nodes.
    #[cold]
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
                | Item::Margin(..)
                | Item::Cue(_)
                | Item::Note(_)
                | Item::HyphenPoint => {}
                _ => return false,
            }
        }
        false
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

    fn strip_trailing_gaps(&mut self) {
        let line = &mut self.env.line;
        while let Some(gap) = line.nodes.pop_if(|node| node.is_gap()) {
            line.width -= gap.gap_width();
            // A line of nothing but spaces, such as `\~` between two breaks, still takes an empty
            // row.
            if line.nodes.is_empty() {
                line.nodes.push(Item::TransparentDummy.into());
            }
        }
    }

    /// `.br`: sets the pending line without justifying it.
    pub fn line_break(&mut self) {
        if self.env.line.nodes.is_empty() && self.env.line.tab.is_none() {
            self.ensure_page();
        } else {
            self.flush_line(BreakCause::Space);
        }
        let line = &mut self.env.line;
        (line.discarding, line.continued, line.input_start) = (false, false, Columns::ZERO);
    }

    /// `.brp`: sets the pending line and justifies it.
    pub fn spread_break(&mut self) {
        self.flush_line(BreakCause::Spread);
        self.line_break();
    }

    #[inline(never)]
    fn flush_line(&mut self, cause: BreakCause) {
        if self.env.line.tab.is_some() {
            rare();
            self.close_tab();
        }
        let line = &mut self.env.line;
        if line.width > line.room || cause == BreakCause::Spread {
            rare();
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
}
