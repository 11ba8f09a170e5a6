//! Reading the lines under a heading, or those of a description, as blocks.

mod entries;
mod fill;
mod text;

use crate::lines::Line;
use crate::tags::side_by_side;
use crate::words::{
    cells, first_word, is_drawing, is_name, is_option, is_prose, program_name, words,
};

/// Deeper text is kept as it was laid out, since each level narrows the page.
const DEEPEST_NESTING: usize = 3;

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

#[derive(Debug, Default)]
pub struct Entry {
    pub tags: Vec<String>,
    pub body: Vec<Block>,
    /// What argparse lists under the placeholder of a subcommand. It moves to another section.
    pub subcommands: Vec<Block>,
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

    /// The first word of the tag, if this is an entry that could be a subcommand's.
    pub fn subcommand(&self) -> Option<&str> {
        let Self::Entry(entry) = self else { return None };
        let word = entry.tags[0].split([' ', '|']).next()?;
        Some(word.trim_end_matches([',', '*'])).filter(|word| is_name(word))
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

impl Topic {
    pub fn of(heading: &str) -> Self {
        let heading = heading.to_lowercase();
        let has = |word| heading.contains(word);
        if has("example") {
            Self::Examples
        } else if has("option") || has("flag") || has("command line") || has("command-line") {
            Self::Other
        } else if has("command") {
            Self::Commands
        } else if has("argument") || has("positional") || heading == "args" {
            Self::Arguments
        } else {
            Self::Other
        }
    }

    /// Whether the section is expected to list entries that are no options.
    fn is_list(self) -> bool {
        matches!(self, Self::Commands | Self::Arguments)
    }
}

/// Reads the lines of a section. `program` is the name that its examples would start with.
pub fn read(lines: &[Line<'_>], topic: Topic, program: &str) -> Vec<Block> {
    let split = |&line| side_by_side(line).map_or_else(|| vec![line], Vec::from);
    let lines: Vec<_> = lines.iter().flat_map(split).collect();
    Reader::new(&lines, topic, program, 0).read()
}

/// Reads one level of the text. A description is read by a reader of its own.
struct Reader<'a> {
    lines: &'a [Line<'a>],
    topic: Topic,
    program: &'a str,
    /// How many entries and items the lines are within.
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

    /// Whether a line calls the program, and is no sentence about it.
    fn is_command(&self, line: Line<'_>) -> bool {
        let command = line.text.split("  ").next().unwrap_or_default();
        let calls = command.contains(' ') && program_name(first_word(command)) == self.program;
        // A title starts with the name too, as in `tea 1.2` or `tea - brew leaves`.
        let has_syntax = command.contains(['[', '<']) || command.split(' ').any(is_option);
        let is_title = command.contains(" - ") || line.indent <= self.margin && !has_syntax;
        let is_piped_into = command.split(" | ").skip(1).any(|own| first_word(own) == self.program);
        is_piped_into || calls && (self.topic == Topic::Examples || !is_prose(command) && !is_title)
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

/// Whether a line has three or more short columns, or is part of a drawing.
fn is_table_row(line: Line<'_>) -> bool {
    let words = words(line.text);
    let has_columns = cells(&words).count() > 2 && cells(&words).all(|cell| cell.len() <= 2);
    has_columns && !is_option(line.text) || is_drawing(line.text)
}

fn least_indent(lines: &[Line<'_>]) -> usize {
    lines.iter().filter(|line| !line.is_blank()).map(|line| line.indent).min().unwrap_or(0)
}

fn dedented(lines: &[Line<'_>]) -> Vec<String> {
    let margin = least_indent(lines);
    let indent = |line: &Line<'_>| if line.is_blank() { 0 } else { line.indent - margin };
    lines.iter().map(|line| " ".repeat(indent(line)) + &line.text.replace('\t', " ")).collect()
}
