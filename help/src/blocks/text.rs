//! Reading what is no entry: paragraphs, bulleted items and examples.

use super::fill::filled;
use super::{Block, Entry, Reader, Topic, bullet, dedented, is_table_row, least_indent};
use crate::lines::Line;
use crate::tags::{listed_names, option_head};
use crate::words::{ends_sentence, has_gap, has_prompt, is_annotation, is_option, is_prose};

impl<'a> Reader<'a> {
    pub(super) fn read_item(&mut self, at: usize, mark: &str) -> usize {
        let first = self.lines[at];
        // A program that wraps an item may not know it for one, and not indent the rest.
        let goes_on = |pair: &&[Line<'_>]| {
            let is_flush = pair[1].indent == first.indent
                && pair[1].text.starts_with(char::is_lowercase)
                && pair[0].text.ends_with(char::is_alphabetic);
            !pair[1].is_blank() && (pair[1].indent > first.indent || is_flush)
        };
        let mut lines = vec![first.rest_from(mark.len())];
        lines.extend(self.lines[at..].windows(2).take_while(goes_on).map(|pair| pair[1]));
        lines[0].indent = least_indent(&lines);
        self.blocks.push(Block::Item(mark.to_owned(), self.nested(&lines)));
        at + lines.len()
    }

    /// Reads a block of code between Markdown's fences. An opening one may name a language.
    pub(super) fn read_fenced(&mut self, at: usize) -> usize {
        let inside = &self.lines[at + 1..];
        let is_end =
            |line: &Line<'_>| line.text == "```" || is_option(line.text) && has_gap(line.text);
        let length = inside.iter().position(is_end).unwrap_or(inside.len());
        let has_fence = inside.get(length).is_some_and(|line| line.text == "```");
        let start = at + usize::from(self.lines[at].text == "```");
        let end = at + 1 + length;
        let shown = if start == at && has_fence { at..end + 1 } else { start..end };
        if self.lines[shown.clone()].iter().any(|line| !line.is_blank()) {
            self.blocks.push(Block::Verbatim(dedented(&self.lines[shown])));
        }
        end + usize::from(has_fence)
    }

    pub(super) fn starts_verbatim(&self, at: usize) -> bool {
        let line = self.lines[at];
        let opens_description = self.depth > 0 && at == 0;
        let is_inset = line.indent > self.margin + 1 && (at > 0 || self.depth > 0);
        let is_text = is_prose(line.text) || self.depth > 0 && is_annotation(line.text);
        let is_example = (is_inset || self.topic == Topic::Examples) && !is_text;
        let is_laid_out = (is_example || is_table_row(line)) && self.names_from(at).is_empty();
        has_prompt(line.text) || is_laid_out || self.is_command(line) && !opens_description
    }

    pub(super) fn read_verbatim(&mut self, at: usize) -> usize {
        let first = self.lines[at];
        let goes_on = |&index: &usize| {
            let line = self.lines[index];
            let is_entry = option_head(line, &[]).is_some_and(|head| {
                let is_above_prose = self
                    .after(index)
                    .is_some_and(|next| next.indent > line.indent && is_prose(next.text));
                head.has_clear_description() || head.is_alone() && is_above_prose
            });
            let is_text = line.indent <= self.margin.min(first.indent)
                && is_prose(line.text)
                && !self.starts_verbatim(index);
            let has_left = line.indent < first.indent && line.indent <= self.margin;
            !(line.is_blank() || is_entry || is_text || has_left)
        };
        let end = at + 1 + (at + 1..self.lines.len()).take_while(goes_on).count();
        self.blocks.push(Block::Verbatim(dedented(&self.lines[at..end])));
        end
    }

    /// The names on a line that lists subcommands without describing them.
    fn names_from(&self, at: usize) -> Vec<&'a str> {
        let names = listed_names(self.lines[at].text).filter(|_| self.topic == Topic::Commands);
        names.unwrap_or_default()
    }

    pub(super) fn read_paragraph(&mut self, at: usize) -> usize {
        if self.names_from(at).len() > 1 {
            let rows = (at..self.lines.len()).map(|index| self.names_from(index));
            let rows: Vec<_> = rows.take_while(|names| !names.is_empty()).collect();
            let tags = vec![rows.concat().join(", ")];
            self.blocks.push(Block::Entry(Entry { tags, ..Entry::default() }));
            return at + rows.len();
        }
        self.margin = self.lines[at].indent;
        let length = (at + 1..self.lines.len()).take_while(|&next| self.continues(next)).count();
        self.blocks.push(Block::Paragraph(filled(&self.lines[at..=at + length])));
        at + length + 1
    }

    /// Whether a line goes on with the paragraph that the line before it is in.
    fn continues(&self, at: usize) -> bool {
        let (before, line) = (self.lines[at - 1], self.lines[at]);
        if line.is_blank() || has_prompt(line.text) || line.text.starts_with("```") {
            return false;
        }
        let is_introduced = before.text.ends_with(':');
        let is_inset = line.indent > before.indent;
        let may_start = is_introduced || is_inset || ends_sentence(before.text);
        if bullet(line.text).is_some() {
            let is_in_list = self.after(at).is_some_and(|next| bullet(next.text).is_some());
            return !may_start && !is_in_list;
        }
        let starts_entry = self.head_at(at).is_some_and(|head| {
            let is_above_text = self.after(at).is_some_and(|next| next.indent > line.indent);
            may_start && (head.is_certain || is_introduced || is_inset)
                || head.has_clear_description() && has_gap(line.text)
                || head.is_certain && is_above_text && is_option(line.text)
        });
        let is_example =
            (is_introduced || self.topic == Topic::Examples) && self.starts_verbatim(at);
        let is_label =
            line.text.starts_with(char::is_uppercase) && line.text.split(' ').count() <= 3;
        let announces_options = (ends_sentence(before.text) || is_label)
            && line.text.ends_with(':')
            && self.after(at).is_some_and(|next| is_option(next.text));
        !(starts_entry || is_example || announces_options || is_table_row(line))
    }
}
