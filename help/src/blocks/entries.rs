//! Finding the entries of lists, and how far each description reaches.

use super::{Block, Entry, Reader, Topic, bullet, is_table_row};
use crate::lines::Line;
use crate::tags::{Head, listed_names, lone_head, option_head, term_head};
use crate::words::{
    first_word, has_gap, has_prompt, is_annotation, is_capitals, is_name, is_option, is_prose,
    single_spaced,
};

/// Options of one list differ in their indent by at most this: the room for a short option.
const SHORT_OPTION_ROOM: usize = 8;

impl<'a> Reader<'a> {
    /// The head of the entry that starts on a line, if one does.
    pub(super) fn head_at(&self, at: usize) -> Option<Head<'a>> {
        let (line, next) = (self.lines[at], self.after(at));
        let deeper = next.map(|next| next.indent).filter(|&indent| indent > line.indent);
        let columns: Vec<_> = self.column.into_iter().chain(deeper).collect();
        let Some(head) = option_head(line, &columns) else { return self.term_at(at) };
        // The name of a value may have several words, if the description is below as elsewhere.
        let is_above_column = deeper.is_some() && deeper == self.column;
        let may_be_value = head.rest.text.starts_with(char::is_lowercase)
            && head.rest.text.split(' ').count() <= 3;
        if is_above_column && may_be_value && !has_gap(line.text) && !head.is_certain {
            return Some(Head::alone(line));
        }
        // A sentence may start with an option too.
        let runs_on = next.is_some_and(|next| next.indent <= line.indent && !is_option(next.text));
        let is_entry = match self.depth {
            0 => head.is_certain || self.list_indent.is_some() || !runs_on,
            _ if head.is_alone() => at > 0 && deeper.is_some(),
            _ => option_head(line, &[]).is_some_and(|own| own.is_certain),
        };
        is_entry.then_some(head)
    }

    /// The head of an entry whose tag is no option. Since anything may be such a tag, the lines
    /// around it have to show that there is a list.
    fn term_at(&self, at: usize) -> Option<Head<'a>> {
        if !self.may_be_term(at) {
            return None;
        }
        let (line, next) = (self.lines[at], self.after(at));
        let is_in_list = self.list_indent == Some(line.indent);
        // The first line of a description has no indent of its own to go by.
        let is_opening = self.depth > 0 && at == 0 && !self.topic.is_list();
        let lone = lone_head(line).filter(|_| !is_opening && !has_gap(line.text));
        if let Some(text) = next.filter(|next| next.indent > line.indent + 1) {
            let fits_list = is_in_list && Some(text.indent) == self.column;
            if lone.is_some() || fits_list && !has_gap(line.text) && !is_prose(line.text) {
                return Some(Head::alone(line));
            }
        }
        let beside = next.filter(|next| next.indent == line.indent);
        let neighbour = beside.and_then(|next| option_head(next, &[]).or(term_head(next, &[])));
        let neighbour = neighbour.filter(Head::has_clear_description);
        let columns = [self.column.filter(|_| is_in_list), neighbour.map(|head| head.rest.indent)];
        let columns: Vec<_> = columns.into_iter().flatten().filter(|_| !is_opening).collect();
        let described = term_head(line, &columns)
            .filter(|head| self.depth == 0 || !is_annotation(head.rest.text));
        if is_in_list || neighbour.is_some() || self.topic.is_list() && line.indent > 0 {
            return described.or(lone.filter(|_| self.topic.is_list() || line.indent > 0));
        }
        // A single line needs a clear gap, and must not be an example such as `a=1  b=2`.
        let is_set_apart = !is_opening && has_gap(line.text) && (beside.is_none() || at == 0);
        described.filter(|head| is_set_apart && !first_word(head.rest.text).contains('='))
    }

    /// Whether a line is none of the other things that have gaps or start with a sign.
    fn may_be_term(&self, at: usize) -> bool {
        let line = self.lines[at];
        let is_example =
            self.topic == Topic::Examples || !self.topic.is_list() && self.is_command(line);
        // In a list of signs, a bullet or a prompt is only one of the signs.
        let is_sign = |line: Line<'_>| first_word(line.text).len() == 1 && has_gap(line.text);
        let is_other_sign =
            |next: Line<'_>| is_sign(next) && !next.text.starts_with(first_word(line.text));
        let is_listed_sign = is_sign(line)
            && (self.list_indent == Some(line.indent) || self.after(at).is_some_and(is_other_sign));
        let is_marked = (bullet(line.text).is_some() || has_prompt(line.text)) && !is_listed_sign;
        let lists_names = line.text.ends_with(',') && listed_names(line.text).is_some();
        !(is_example || is_marked || lists_names || is_table_row(line))
    }

    /// Like the other `read_…` methods, it adds a block and returns the line after that.
    pub(super) fn read_entry(&mut self, at: usize, head: Head<'a>) -> usize {
        let end = self
            .end_of_flush_description(at, head)
            .unwrap_or_else(|| self.end_of_description(at, head));
        let (split, subcommands) =
            self.subcommands_under(at, head, end).unwrap_or((end, Vec::new()));
        let mut description = self.lines[at + 1..split].to_vec();
        if !head.is_alone() {
            // A long tag pushes the first line to the right of the others.
            let second = description.first().filter(|line| !line.is_blank());
            let indent = second.map_or(head.rest.indent, |line| line.indent.min(head.rest.indent));
            description.insert(0, Line { indent, ..head.rest });
        }
        if head.is_certain {
            self.column = description.first().map(|line| line.indent).or(self.column);
        }
        self.list_indent = Some(self.lines[at].indent);
        let (tag, body) = (single_spaced(head.tag), self.nested(&description));
        let follows_directly = at > 0 && !self.lines[at - 1].is_blank();
        match self.blocks.last_mut() {
            Some(Block::Entry(last)) if follows_directly && is_synonym(last, &tag) => {
                last.tags.push(tag);
                last.body = body;
            }
            _ => self.blocks.push(Block::Entry(Entry { tags: vec![tag], body, subcommands })),
        }
        end
    }

    /// Reads the subcommands that stand two columns further in than their placeholder, and before
    /// the line `end`. Returns the line where they start too.
    fn subcommands_under(
        &self,
        at: usize,
        head: Head<'_>,
        end: usize,
    ) -> Option<(usize, Vec<Block>)> {
        let is_choice = head.tag.starts_with('{') || head.tag.to_lowercase().contains("command");
        let is_placeholder = is_choice
            || self.topic.is_list() && is_capitals(head.tag)
            || self.topic == Topic::Arguments;
        (self.depth == 0 && is_placeholder && !is_option(head.tag)).then_some(())?;
        let indent = self.lines[at].indent + 2;
        let start = (at + 1..end).find(|&index| self.lines[index].indent == indent)?;
        let first = self.lines[start].text;
        // A long name has its line to itself, with any aliases in parentheses.
        let is_alone = first.split(' ').nth(1).is_none_or(|second| second.starts_with('('));
        let is_listed = is_name(first_word(first)) && (has_gap(first) || is_alone);
        let read = || Reader::new(&self.lines[start..end], Topic::Commands, self.program, 1).read();
        is_listed.then(|| (start, read()))
    }

    /// Some lists have no indents. Each entry is a paragraph, with an option on its first line.
    fn end_of_flush_description(&self, at: usize, head: Head<'_>) -> Option<usize> {
        let is_flush = |line: &&Line<'_>| {
            line.indent == self.lines[at].indent && !line.is_blank() && !is_option(line.text)
        };
        let starts_paragraph = at == 0 || self.lines[at - 1].is_blank();
        let text = self.after(at).filter(|next| is_prose(next.text) && !has_gap(next.text))?;
        (starts_paragraph && head.is_alone() && is_option(head.tag) && is_flush(&&text))
            .then(|| at + 1 + self.lines[at + 1..].iter().take_while(is_flush).count())
    }

    /// A description takes the lines that are further in than its tag, up to the next tag.
    fn end_of_description(&self, at: usize, head: Head<'_>) -> usize {
        let indent = self.lines[at].indent;
        let is_option_entry = option_head(self.lines[at], &[]).is_some();
        let mut column = (!head.is_alone()).then_some(head.rest.indent);
        let mut end = at + 1;
        for (index, &line) in self.lines.iter().enumerate().skip(end) {
            if line.is_blank() {
                continue;
            }
            let is_left = column.is_none_or(|column| line.indent < column);
            let is_next_option = option_head(line, &[]).is_some_and(|next| {
                let is_near = line.indent <= indent + SHORT_OPTION_ROOM;
                is_left && (next.is_certain || is_near && (column.is_some() || !is_option_entry))
            });
            // Numbers may be aligned on their right, and so start further in than the one before.
            let is_next_term = line.indent <= indent + 2
                && term_head(line, &[]).is_some_and(|next| Some(next.rest.indent) == column)
                && !head.tag.starts_with(['{', '<'])
                && line.text.starts_with(|first: char| !first.is_alphabetic());
            // After a blank line, text that is hardly indented belongs to the section.
            let has_left = index > end && is_left && line.indent < indent + 4 && column.is_some();
            if line.indent <= indent || is_next_option || is_next_term || has_left {
                break;
            }
            column = Some(column.map_or(line.indent, |column| column.min(line.indent)));
            end = index + 1;
        }
        end
    }
}

/// Whether a tag is another spelling of the entry before it, which has no description of its own.
fn is_synonym(entry: &Entry, tag: &str) -> bool {
    let Some(last) = entry.tags.last().filter(|_| entry.body.is_empty()) else { return false };
    let value = |tag: &str| tag.split_once([' ', '=']).map(|(_, value)| value.to_owned());
    let is_short_form = first_word(last).len() == 2 && tag.starts_with("--") && !last.contains(',');
    let has_same_value = value(last).is_some_and(|own| own.contains(' ') || is_short_form)
        && value(last).zip(value(tag)).is_some_and(|(own, other)| other.starts_with(&own));
    is_option(last) && is_option(tag) && (last.ends_with(',') || has_same_value)
}
