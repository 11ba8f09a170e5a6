//! A part as plain text, to be pasted elsewhere.

use super::{Content, Part};
use crate::tree::{Block, Entry, Inline, Section, plain_text};

const INDENT: &str = "    ";

impl Part<'_> {
    /// The part's text, with a line for each paragraph. Typographic dashes and quotes that would
    /// break a pasted command become ASCII.
    pub fn pastable_text(&self) -> String {
        match self.content {
            Content::Section(own) => section(own),
            Content::Entry(own) => entry(own),
            Content::Example(text) => example(text),
        }
    }
}

fn prose(text: &[Inline]) -> String {
    let typed = |character| match character {
        '‐' | '‑' | '−' => Some('-'),
        '\u{a0}' => Some(' '),
        '\u{ad}' | '\u{200b}' => None,
        'ˆ' => Some('^'),
        '˜' => Some('~'),
        other => Some(other),
    };
    plain_text(text).chars().filter_map(typed).collect()
}

fn example(text: &[Inline]) -> String {
    let text = prose(text).replace(['‘', '’', '´'], "'").replace(['“', '”'], "\"");
    let indents = text.lines().filter_map(|line| line.bytes().position(|byte| byte != b' '));
    let margin = indents.min().unwrap_or(0);
    let lines = text.lines().map(|line| line.get(margin..).unwrap_or_default().trim_end());
    joined(lines.map(String::from), "\n").trim_matches('\n').into()
}

fn joined(texts: impl Iterator<Item = String>, separator: &str) -> String {
    texts.collect::<Vec<_>>().join(separator)
}

fn indented(text: &str) -> String {
    joined(text.lines().map(|line| format!("{INDENT}{line}").trim_end().into()), "\n")
}

fn section(section: &Section) -> String {
    let own = [prose(&section.heading), blocks(&section.blocks)].into_iter();
    joined(own.chain(section.subsections.iter().map(self::section)), "\n\n")
}

fn entry(entry: &Entry) -> String {
    let tags = joined(entry.tags.iter().map(|tag| prose(&tag.text)), "\n");
    format!("{tags}\n{}", indented(&blocks(&entry.blocks))).trim_end().into()
}

fn blocks(blocks: &[Block]) -> String {
    joined(blocks.iter().map(block), "\n\n")
}

fn block(block: &Block) -> String {
    let item =
        |label: &str, item: &[Block]| format!("{label:3} {}", indented(&blocks(item)).trim_start());
    match block {
        Block::Paragraph { text, .. } | Block::Synopsis { text, .. } => prose(text),
        Block::Example { text, .. } => example(text),
        Block::Entries { entries, .. } => joined(entries.iter().map(entry), "\n\n"),
        Block::Bullets { items, .. } => joined(items.iter().map(|own| item("-", own)), "\n"),
        Block::Numbered { start, items, .. } => {
            let numbered = items.iter().zip(u64::from(*start)..);
            joined(numbered.map(|(own, number)| item(&format!("{number}."), own)), "\n")
        }
        Block::Inset { blocks: own, .. } => indented(&blocks(own)),
        Block::Table(table) => {
            let rows = table.rows.iter().map(|row| {
                joined(row.cells.iter().map(|cell| blocks(&cell.blocks).replace('\n', " ")), "\t")
            });
            joined(rows, "\n")
        }
        Block::Equation { formula, .. } => prose(&[Inline::Equation { formula: formula.clone() }]),
        Block::PageBreak { .. } => String::new(),
    }
}
