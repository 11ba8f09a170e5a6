//! Options that are listed in a table, or in preformatted text as `--help` prints them.

use crate::build::options;
use crate::text::{append_line, with_typed_hyphens};
use crate::tree::{Block, Cell, Spelling, plain_text};

/// A row or a line that describes an option, but is no entry of the tree.
pub struct ListedOption {
    pub tag: String,
    pub spellings: Vec<Spelling>,
    pub description: String,
}

/// The options in the tables and examples among some blocks. Blocks within entries are left out.
pub fn options_in(blocks: &[Block]) -> Vec<ListedOption> {
    let listed = |(tag, description): (String, _)| ListedOption {
        spellings: options::spellings_in(&tag),
        tag,
        description,
    };
    let of_block = |block: &Block| match block {
        Block::Example { text, .. } => {
            options_in_lines(&plain_text(text)).into_iter().map(listed).collect()
        }
        Block::Table(table) => {
            table.rows.iter().filter_map(|row| option_in_row(&row.cells)).map(listed).collect()
        }
        Block::Inset { blocks, .. } => options_in(blocks),
        _ => Vec::new(),
    };
    blocks.iter().flat_map(of_block).collect()
}

/// Reads a row whose first cells are options, and whose other cells describe them.
fn option_in_row(cells: &[Cell]) -> Option<(String, String)> {
    let text_of = |cell: &Cell| {
        let mut line = String::new();
        cell.blocks.iter().filter_map(Block::text).for_each(|text| append_line(&mut line, text));
        line
    };
    let texts: Vec<_> = cells.iter().map(text_of).filter(|text| !text.is_empty()).collect();
    let (tags, description) =
        texts.split_at(texts.iter().position(|text| !options::is_listed(text))?);
    (!tags.is_empty()).then(|| (tags.join(", "), description.join(" ")))
}

/// Reads lines as `--help` prints them. A description follows its option after two spaces or more,
/// or stands on further indented lines below it.
fn options_in_lines(text: &str) -> Vec<(String, String)> {
    let mut options: Vec<(String, String)> = Vec::new();
    let mut open_indent = None;
    for line in with_typed_hyphens(text).replace('\t', "  ").lines() {
        let indent = line.len() - line.trim_start().len();
        let mut pieces = line.split("  ").map(str::trim).filter(|own| !own.is_empty()).peekable();
        let tags: Vec<_> =
            std::iter::from_fn(|| pieces.next_if(|own| options::is_listed(own))).collect();
        let description = pieces.collect::<Vec<_>>().join(" ");
        match options.last_mut().filter(|_| open_indent.is_some_and(|open| open < indent)) {
            _ if !tags.is_empty() => {
                options.push((tags.join(" "), description));
                open_indent = Some(indent);
            }
            Some((_, earlier)) if earlier.is_empty() || description.is_empty() => {
                *earlier += &description
            }
            Some((_, earlier)) => earlier.extend([" ", &description]),
            None => open_indent = None,
        }
    }
    options.retain(|(_, description)| !description.is_empty());
    options
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_description_follows_a_gap_or_a_deeper_indent() {
        let found = options_in_lines(
            "Usage:\n  -a,  --all   every\n      one\n  -b N\n    size\nEnd\n  -c",
        );
        let found: Vec<_> = found.iter().map(|(tag, text)| format!("{tag}: {text}")).collect();
        assert_eq!(found, ["-a, --all: every one", "-b N: size"]);
    }
}
