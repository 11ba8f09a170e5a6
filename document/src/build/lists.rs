//! Sorting consecutive list items into entries, bulleted lists and numbered lists.

use super::chunk::Excerpt;
use super::{inlines, options};
use crate::tree::{Block, Entry, Tag};

/// Tags and their description, before it is known which sort of list they belong to.
pub(super) struct ListItem<'t> {
    pub(super) gap: u32,
    pub(super) line: u32,
    pub(super) tags: Vec<Excerpt<'t>>,
    pub(super) blocks: Vec<Block>,
}

impl<'t> ListItem<'t> {
    /// The item's only tag, which may be a bullet or a number. It is empty if there are several.
    fn label(&self) -> &'t str {
        match self.tags[..] {
            [only] => only.as_str(),
            _ => "",
        }
    }
}

pub(super) fn is_bullet(text: &str) -> bool {
    is_sure_bullet(text) || matches!(text, "*" | "-" | "+" | "o" | "–" | "—")
}

/// Whether text can only be a bullet. A `*` or a `-` may also be the term that an entry describes.
fn is_sure_bullet(text: &str) -> bool {
    matches!(text, "•" | "·" | "∙" | "○" | "◦" | "●" | "□" | "▪" | "‣" | "⋅")
}

/// The number in `1.`, `1)` or `(1)`. A bare `1` is the term of an entry, such as an exit status.
fn number(text: &str) -> Option<u32> {
    let digits = text
        .strip_suffix('.')
        .or_else(|| text.strip_suffix(')').map(|rest| rest.trim_start_matches('(')))?;
    digits
        .parse()
        .ok()
        .filter(|_| digits.len() <= 4 && digits.starts_with(|first: char| first.is_ascii_digit()))
}

pub(super) fn is_label(text: &str) -> bool {
    is_bullet(text) || number(text).is_some()
}

/// Appends the lists that consecutive items make.
pub(super) fn append(run: Vec<ListItem>, blocks: &mut Vec<Block>) {
    if run.is_empty() {
        return;
    }
    let labels: Vec<_> = run.iter().map(ListItem::label).collect();
    let mut run = run.into_iter().enumerate().peekable();
    while let Some((at, mut item)) = run.next() {
        let (label, line) = (labels[at], item.line);
        let is_repeated = || {
            labels.len() == 1
                || at > 0 && labels[at - 1] == label
                || labels.get(at + 1) == Some(&label)
        };
        let block = if is_sure_bullet(label) || is_bullet(label) && is_repeated() {
            Block::Bullets { items: vec![item.blocks], line }
        } else if let Some(start) = number(label) {
            Block::Numbered { start, items: vec![item.blocks], line }
        } else {
            while let Some((_, next)) = run.next_if(|(_, next)| shares_description(&item, next)) {
                item.tags.extend(next.tags);
                item.blocks = next.blocks;
            }
            let tags = item.tags.iter().copied().map(tag).collect();
            let entry = Entry { id: String::new(), tags, blocks: item.blocks, line };
            if let Some(Block::Entries { entries, .. }) = blocks.last_mut() {
                entries.push(entry);
                continue;
            }
            Block::Entries { entries: vec![entry], line }
        };
        push(block, blocks);
    }
}

/// Whether a tag without a description shares that of the next. It does if no blank line parts
/// them, or if both are options.
fn shares_description(item: &ListItem, next: &ListItem) -> bool {
    let are_options = || [item, next].iter().all(|item| options::starts(item.tags[0]));
    item.blocks.is_empty() && !is_label(next.label()) && (next.gap == 0 || are_options())
}

fn tag(text: Excerpt) -> Tag {
    Tag {
        text: inlines::joined([text].into_iter()),
        anchors: Vec::new(),
        options: options::spellings(text),
    }
}

/// Appends a block, or extends the last one if both are parts of one list.
pub(super) fn push(block: Block, blocks: &mut Vec<Block>) {
    match (blocks.last_mut(), block) {
        (Some(Block::Entries { entries, .. }), Block::Entries { entries: more, .. }) => {
            entries.extend(more)
        }
        (Some(Block::Bullets { items, .. }), Block::Bullets { items: more, .. }) => {
            items.extend(more)
        }
        (
            Some(Block::Numbered { start, items, .. }),
            Block::Numbered { start: next, items: more, .. },
        ) if *start as usize + items.len() == next as usize => items.extend(more),
        (_, block) => blocks.push(block),
    }
}
