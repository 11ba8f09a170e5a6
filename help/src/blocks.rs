//! Reading the lines under a heading, or those of a description, as blocks.

use crate::lines::Line;
use crate::tags::{Head, listed_names, lone_head, option_head, side_by_side, term_head};
use crate::words::{
    cells, ends_sentence, first_word, has_gap, has_prompt, is_option, is_prose, program_name,
    single_spaced, words,
};

/// Deeper text is kept as it was laid out, since each level narrows the page.
const DEEPEST_NESTING: usize = 3;
/// Options of one list differ in their indent by at most this: the room for a short option.
const SHORT_OPTION_ROOM: usize = 8;
/// Programs that wrap their help do so between these columns.
const NARROWEST_WRAP: usize = 64;
const WIDEST_WRAP: usize = 130;

#[derive(Debug)]
pub enum Block {
    /// Filled text. Each string starts on a new line.
    Paragraph(Vec<String>),
    /// Lines that keep their layout.
    Verbatim(Vec<String>),
    Entry(Entry),
    /// An item of a list, with its bullet or number.
    Item(String, Vec<Block>),
}

#[derive(Debug)]
pub struct Entry {
    pub tags: Vec<String>,
    pub body: Vec<Block>,
}

impl Block {
    pub fn is_option(&self) -> bool {
        matches!(self, Self::Entry(entry) if entry.tags.iter().any(|tag| is_option(tag)))
    }

    /// Whether it is one short sentence that ends in a colon.
    pub fn is_introduction(&self) -> bool {
        matches!(self, Self::Paragraph(lines)
            if lines.len() == 1 && lines[0].ends_with(':') && !lines[0].contains(". "))
    }

    pub fn is_term(&self) -> bool {
        matches!(self, Self::Entry(_)) && !self.is_option()
    }
}

/// What a heading says that its section is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Commands,
    Arguments,
    Examples,
    Other,
}

pub fn read(lines: &[Line<'_>], topic: Topic, program: &str) -> Vec<Block> {
    let split = |&line| side_by_side(line).map_or_else(|| vec![line], Vec::from);
    let lines: Vec<_> = lines.iter().flat_map(split).collect();
    Reader::new(&lines, topic, program, 0).read()
}

struct Reader<'a> {
    lines: &'a [Line<'a>],
    topic: Topic,
    program: &'a str,
    depth: usize,
    /// The indent of ordinary text. What is further in may be an example.
    margin: usize,
    /// The indent of the last block, if that is an entry.
    list_indent: Option<usize>,
    /// Where the descriptions of the present list start.
    column: Option<usize>,
    blocks: Vec<Block>,
}

impl<'a> Reader<'a> {
    fn new(lines: &'a [Line<'a>], topic: Topic, program: &'a str, depth: usize) -> Self {
        let margin = least_indent(lines);
        let (list_indent, column, blocks) = (None, None, Vec::new());
        Self { lines, topic, program, depth, margin, list_indent, column, blocks }
    }

    fn read(mut self) -> Vec<Block> {
        let mut at = 0;
        while let Some(line) = self.lines.get(at) {
            if line.is_blank() {
                at += 1;
            } else if let Some(head) = self.head_at(at) {
                at = self.read_entry(at, head);
            } else {
                (self.list_indent, self.column) = (None, None);
                at = match bullet(line.text) {
                    _ if line.text.starts_with("```") => self.read_fenced(at),
                    Some(mark) => self.read_item(at, mark),
                    None if self.starts_verbatim(at) => self.read_verbatim(at),
                    None => self.read_paragraph(at),
                };
            }
        }
        self.blocks
    }

    fn nested(&self, lines: &[Line<'_>]) -> Vec<Block> {
        match lines {
            [] => Vec::new(),
            _ if self.depth == DEEPEST_NESTING => vec![Block::Verbatim(dedented(lines))],
            _ => Reader::new(lines, Topic::Other, self.program, self.depth + 1).read(),
        }
    }

    /// The line right after one, unless it is blank.
    fn after(&self, at: usize) -> Option<Line<'a>> {
        self.lines.get(at + 1).copied().filter(|line| !line.is_blank())
    }

    /// The head of the entry that starts on a line, if one does.
    fn head_at(&self, at: usize) -> Option<Head<'a>> {
        let (line, next) = (self.lines[at], self.after(at));
        let deeper = next.map(|next| next.indent).filter(|&indent| indent > line.indent);
        let columns: Vec<_> = self.column.into_iter().chain(deeper).collect();
        let Some(head) = option_head(line, &columns) else { return self.term_at(at) };
        // A sentence may start with an option too.
        let runs_on = next.is_some_and(|next| next.indent <= line.indent && !is_option(next.text));
        let is_entry = match self.depth {
            0 => head.is_certain || self.list_indent.is_some() || !runs_on,
            _ if head.is_alone() => at > 0 && deeper.is_some(),
            _ => option_head(line, &[]).is_some_and(|own| own.is_certain),
        };
        is_entry.then_some(head)
    }

    fn term_at(&self, at: usize) -> Option<Head<'a>> {
        let (line, next) = (self.lines[at], self.after(at));
        let is_in_list = self.list_indent == Some(line.indent);
        let is_listing = matches!(self.topic, Topic::Commands | Topic::Arguments);
        let is_example = self.topic == Topic::Examples || !is_listing && self.is_command(line);
        // In a list of signs, a bullet or a prompt is one of them.
        let is_sign = |line: Line<'_>| first_word(line.text).len() == 1 && has_gap(line.text);
        let is_other_sign =
            |next: Line<'_>| is_sign(next) && !next.text.starts_with(first_word(line.text));
        let is_listed_sign =
            has_gap(line.text) && is_in_list || is_sign(line) && next.is_some_and(is_other_sign);
        let is_marked = bullet(line.text).is_some() || has_prompt(line.text);
        if is_example || is_marked && !is_listed_sign || is_table_row(line) {
            return None;
        }
        let is_above_text = next.is_some_and(|next| next.indent > line.indent + 1);
        let is_opening = self.depth > 0 && at == 0;
        let lone = lone_head(line).filter(|_| !has_gap(line.text));
        if let Some(head) = lone.filter(|_| is_above_text && !is_opening) {
            return Some(head);
        }
        if is_in_list
            && is_above_text
            && next.map(|next| next.indent) == self.column
            && !has_gap(line.text)
            && !is_prose(line.text)
        {
            return Some(Head::alone(line));
        }
        let beside = next.filter(|next| next.indent == line.indent);
        let neighbour = beside.and_then(|next| option_head(next, &[]).or(term_head(next, &[])));
        let neighbour = neighbour.filter(Head::has_clear_description);
        let columns = [self.column.filter(|_| is_in_list), neighbour.map(|head| head.rest.indent)];
        let columns: Vec<_> = columns.into_iter().flatten().collect();
        let has_company = is_in_list || neighbour.is_some() || is_listing && line.indent > 0;
        let described = term_head(line, if is_opening { &[] } else { &columns });
        let is_set_apart = !is_opening && has_gap(line.text) && (beside.is_none() || at == 0);
        let is_assignment = |head: &Head<'_>| first_word(head.rest.text).contains('=');
        (described.filter(|head| has_company || is_set_apart && !is_assignment(head)))
            .or(lone.filter(|_| has_company && !is_opening && (is_listing || line.indent > 0)))
            .filter(|_| !line.text.ends_with(',') || listed_names(line.text).is_none())
    }

    fn read_entry(&mut self, at: usize, head: Head<'a>) -> usize {
        let end = self.end_of_description(at, head);
        let mut description = self.lines[at + 1..end].to_vec();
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
            _ => self.blocks.push(Block::Entry(Entry { tags: vec![tag], body })),
        }
        end
    }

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
            let has_left = index > end && is_left && line.indent < indent + 4 && column.is_some();
            if line.indent <= indent || is_next_option || is_next_term || has_left {
                break;
            }
            column = Some(column.map_or(line.indent, |column| column.min(line.indent)));
            end = index + 1;
        }
        end
    }

    fn read_item(&mut self, at: usize, mark: &str) -> usize {
        let first = self.lines[at];
        let goes_on = |line: &&Line<'_>| !line.is_blank() && line.indent > first.indent;
        let mut lines = vec![first.rest_from(mark.len())];
        lines.extend(self.lines[at + 1..].iter().take_while(goes_on));
        self.blocks.push(Block::Item(mark.to_owned(), self.nested(&lines)));
        at + lines.len()
    }

    /// Reads a block of code between Markdown's fences. An opening one may name a language.
    fn read_fenced(&mut self, at: usize) -> usize {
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

    /// Whether a line calls the program, and is no sentence about it.
    fn is_command(&self, line: Line<'_>) -> bool {
        let command = line.text.split("  ").next().unwrap_or_default();
        let calls = command.contains(' ') && program_name(first_word(command)) == self.program;
        let is_title = command.contains(" - ") || command.contains(", ");
        calls && (self.topic == Topic::Examples || !is_prose(command) && !is_title)
    }

    fn starts_verbatim(&self, at: usize) -> bool {
        let line = self.lines[at];
        let is_inset = line.indent > self.margin + 1 || self.topic == Topic::Examples;
        has_prompt(line.text)
            || is_table_row(line) && self.names_from(at).is_empty()
            || self.is_command(line) && (self.depth == 0 || at > 0)
            || is_inset
                && at + self.depth > 0
                && !is_prose(line.text)
                && self.names_from(at).is_empty()
            || self.topic == Topic::Examples && !is_prose(line.text)
    }

    fn read_verbatim(&mut self, at: usize) -> usize {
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

    fn read_paragraph(&mut self, at: usize) -> usize {
        if self.names_from(at).len() > 1 {
            let rows = (at..self.lines.len()).map(|index| self.names_from(index));
            let rows: Vec<_> = rows.take_while(|names| !names.is_empty()).collect();
            let tags = vec![rows.concat().join(", ")];
            self.blocks.push(Block::Entry(Entry { tags, body: Vec::new() }));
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
        let announces_options = ends_sentence(before.text)
            && line.text.ends_with(':')
            && self.after(at).is_some_and(|next| is_option(next.text));
        !(starts_entry || is_example || announces_options || is_table_row(line))
    }
}

/// The bullet or the number that a line starts with.
fn bullet(text: &str) -> Option<&str> {
    let mark = first_word(text);
    let is_number = |digits: &str| digits.len() <= 2 && digits.parse::<u8>().is_ok();
    let is_mark =
        matches!(mark, "-" | "*" | "•") || mark.strip_suffix(['.', ')']).is_some_and(is_number);
    (is_mark && mark.len() < text.len()).then_some(mark)
}

/// Whether a line has three or more short columns.
fn is_table_row(line: Line<'_>) -> bool {
    let words = words(line.text);
    !is_option(line.text) && cells(&words).count() > 2 && cells(&words).all(|cell| cell.len() <= 2)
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

fn least_indent(lines: &[Line<'_>]) -> usize {
    lines.iter().filter(|line| !line.is_blank()).map(|line| line.indent).min().unwrap_or(0)
}

fn dedented(lines: &[Line<'_>]) -> Vec<String> {
    let margin = least_indent(lines);
    let indent = |line: &Line<'_>| if line.is_blank() { 0 } else { line.indent - margin };
    lines.iter().map(|line| " ".repeat(indent(line)) + &line.text.replace('\t', " ")).collect()
}

/// Undoes the wrapping of a paragraph, and keeps the line breaks that its author made.
fn filled(lines: &[Line<'_>]) -> Vec<String> {
    let width = lines.iter().map(Line::end_column).max().unwrap_or(0);
    let mut parts = vec![single_spaced(lines[0].text)];
    for pair in lines.windows(2) {
        let text = single_spaced(pair[1].text);
        match parts.last_mut().filter(|_| is_wrapped(pair[0], pair[1], width)) {
            Some(part) if is_split_word(pair[0].text, &text) => part.push_str(&text),
            Some(part) => part.extend([" ", &text]),
            None => parts.push(text),
        }
    }
    parts
}

/// Whether a line ends only because the next word had no room.
fn is_wrapped(line: Line<'_>, next: Line<'_>, width: usize) -> bool {
    // People who wrap by hand leave a ragged margin.
    const RAGGEDNESS: usize = 12;
    let word = first_word(next.text);
    let had_room = line.end_column() + word.len() + RAGGEDNESS < width;
    let is_unfinished = line.text.ends_with(|last: char| last.is_alphanumeric() || last == ',');
    let ends_in_address = line.text.rsplit(' ').next().is_some_and(|last| last.contains("://"));
    let is_labelled = |line: Line<'_>| first_word(line.text).ends_with(':');
    let is_bracketed = next.text.starts_with('[') && next.text.contains(": ");
    let is_capitalized = word.starts_with(char::is_uppercase);
    if is_labelled(next) && (is_labelled(line) || !is_unfinished || is_capitalized)
        || is_bracketed && had_room
    {
        false
    } else if is_capitalized {
        // A short line may be the longest of its paragraph, and still have had room.
        let had_room = had_room || line.end_column() + word.len() < NARROWEST_WRAP;
        let is_own_line = ends_in_address || line.end_column() > WIDEST_WRAP;
        !had_room && !is_own_line
    } else {
        !had_room || is_unfinished
    }
}

/// Whether a word was wrapped at its hyphen. In `pre- and post-` none was.
fn is_split_word(line: &str, next: &str) -> bool {
    line.strip_suffix('-').is_some_and(|start| start.ends_with(char::is_alphanumeric))
        && next.starts_with(char::is_alphanumeric)
        && !matches!(first_word(next), "and" | "or")
}
