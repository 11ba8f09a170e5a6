//! Sorting a run of heads into entries, bullets and numbered items.

use super::item::Excerpt;
use super::{inlines, options};
use crate::tree::{Block, Entry, Tag};

/// Tags and their description, before it is known what sort of list they are in.
pub(super) struct Headed<'t> {
    pub(super) gap: u32,
    pub(super) tags: Vec<Excerpt<'t>>,
    pub(super) blocks: Vec<Block>,
}

impl<'t> Headed<'t> {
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

/// The others may as well be what an entry describes.
fn is_sure_bullet(text: &str) -> bool {
    matches!(text, "•" | "·" | "∙" | "○" | "◦" | "●" | "□" | "▪" | "‣" | "⋅")
}

/// The number in `1.`, `1)` or `(1)`. A bare one is what an entry describes, such as a status.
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

/// Appends the lists that a run of heads makes.
pub(super) fn append(run: Vec<Headed>, blocks: &mut Vec<Block>) {
    if run.is_empty() {
        return;
    }
    let labels: Vec<_> = run.iter().map(Headed::label).collect();
    let mut run = run.into_iter().enumerate().peekable();
    while let Some((at, mut headed)) = run.next() {
        let label = labels[at];
        let is_repeated = || {
            labels.len() == 1
                || at > 0 && labels[at - 1] == label
                || labels.get(at + 1) == Some(&label)
        };
        let block = if is_sure_bullet(label) || is_bullet(label) && is_repeated() {
            Block::Bullets { items: vec![headed.blocks] }
        } else if let Some(start) = number(label) {
            Block::Numbered { start, items: vec![headed.blocks] }
        } else {
            while let Some((_, next)) = run.next_if(|(_, next)| shares_description(&headed, next)) {
                headed.tags.extend(next.tags);
                headed.blocks = next.blocks;
            }
            let tags = headed.tags.iter().copied().map(tag).collect();
            let entry = Entry { id: String::new(), tags, blocks: headed.blocks };
            if let Some(Block::Entries { entries }) = blocks.last_mut() {
                entries.push(entry);
                continue;
            }
            Block::Entries { entries: vec![entry] }
        };
        push(block, blocks);
    }
}

/// A tag without a description shares the next one's, if they touch or are both options.
fn shares_description(headed: &Headed, next: &Headed) -> bool {
    let are_options = || [headed, next].iter().all(|headed| options::starts(headed.tags[0]));
    headed.blocks.is_empty() && !is_label(next.label()) && (next.gap == 0 || are_options())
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
        (Some(Block::Entries { entries }), Block::Entries { entries: more }) => {
            entries.extend(more)
        }
        (Some(Block::Bullets { items }), Block::Bullets { items: more }) => items.extend(more),
        (Some(Block::Numbered { start, items }), Block::Numbered { start: next, items: more })
            if *start as usize + items.len() == next as usize =>
        {
            items.extend(more)
        }
        (_, block) => blocks.push(block),
    }
}
