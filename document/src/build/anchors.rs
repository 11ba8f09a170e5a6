//! Giving every heading and tag an anchor, the `#name` of a link, that outlives changes to the
//! page.
//!
//! An anchor is made of the words themselves, and never of a position. When two would be the same,
//! a heading wins over an entry, and an outer entry over a nested one. The loser is prefixed with
//! the anchor of its parent, as in `commit/--all`. If that is taken too, it gets a number:
//! `commit/--all~2`.

use rustc_hash::FxHashMap;

use crate::tree::{Block, Entry, Manual, Section, Tag, plain_text};

/// Longer anchors are cut.
const LONGEST: usize = 64;
/// The number of anchors that room is made for at the start.
const USUAL_COUNT: usize = 56;

/// The anchors in use, each with the last number that was appended to a duplicate of it.
#[derive(Default)]
struct UsedAnchors(FxHashMap<String, u32>);

impl UsedAnchors {
    /// Reserves an anchor that is as close to `wanted` as possible. `within` is the parent's
    /// anchor.
    fn claim(&mut self, wanted: String, within: &str) -> String {
        let (mut anchor, mut within) = (wanted, Some(within).filter(|outer| !outer.is_empty()));
        while let Some(last) = self.0.get_mut(&anchor) {
            anchor = if let Some(outer) = within.take() {
                [cut(outer), "/", &anchor].concat()
            } else {
                *last += 1;
                format!("{anchor}~{last}")
            };
        }
        self.0.insert(anchor.clone(), 1);
        anchor
    }
}

/// Entries that have no anchors yet, each with its parent's anchor.
type Waiting<'m> = Vec<(&'m mut Entry, &'m str)>;

pub(super) fn assign(manual: &mut Manual) {
    let mut used = UsedAnchors::default();
    used.0.reserve(USUAL_COUNT);
    for section in &mut manual.sections {
        section.id = used.claim(of_heading(section), "");
    }
    let mut waiting = Vec::new();
    collect(&mut manual.lead, "", &mut waiting);
    for Section { id, blocks, subsections, .. } in &mut manual.sections {
        collect(blocks, id, &mut waiting);
        for subsection in subsections {
            subsection.id = used.claim(of_heading(subsection), id);
            collect(&mut subsection.blocks, &subsection.id, &mut waiting);
        }
    }
    while !waiting.is_empty() {
        for (entry, within) in std::mem::take(&mut waiting) {
            name_entry(entry, within, &mut used);
            collect(&mut entry.blocks, &entry.id, &mut waiting);
        }
    }
}

/// Finds the outermost entries among blocks.
fn collect<'m>(blocks: &'m mut [Block], within: &'m str, found: &mut Waiting<'m>) {
    for block in blocks {
        match block {
            Block::Entries { entries, .. } => {
                found.extend(entries.iter_mut().map(|entry| (entry, within)))
            }
            Block::Bullets { items, .. } | Block::Numbered { items, .. } => {
                items.iter_mut().for_each(|item| collect(item, within, found))
            }
            Block::Inset { blocks, .. } => collect(blocks, within, found),
            Block::Table(table) => {
                let cells = table.rows.iter_mut().flat_map(|row| &mut row.cells);
                cells.for_each(|cell| collect(&mut cell.blocks, within, found));
            }
            _ => {}
        }
    }
}

/// Gives an entry's tags their anchors. The entry's own is its first long option, or else its first
/// anchor.
fn name_entry(entry: &mut Entry, within: &str, used: &mut UsedAnchors) {
    let mut long = None;
    for tag in &mut entry.tags {
        tag.anchors = of_tag(tag);
        for anchor in &mut tag.anchors {
            let is_long = anchor.starts_with("--");
            *anchor = used.claim(std::mem::take(anchor), within);
            if is_long && long.is_none() {
                long = Some(anchor.clone());
            }
        }
    }
    entry.id = long.unwrap_or_else(|| entry.tags[0].anchors[0].clone());
}

fn of_heading(section: &Section) -> String {
    let text = plain_text(&section.heading).to_lowercase();
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    hyphenated(words.filter(|word| !word.is_empty())).unwrap_or_else(|| "section".into())
}

/// Joins words with hyphens into an anchor. Returns `None` if there are no words.
fn hyphenated<'w>(mut words: impl Iterator<Item = &'w str>) -> Option<String> {
    let mut anchor = String::from(words.next()?);
    words.for_each(|word| anchor.extend(["-", word]));
    anchor.truncate(cut(&anchor).len());
    Some(anchor)
}

/// The anchors that a tag wants: its options, or else its first words up to an argument.
fn of_tag(tag: &Tag) -> Vec<String> {
    let mut names: Vec<String> =
        tag.options.iter().map(|option| cut(&option.name).into()).collect();
    names.dedup();
    if names.is_empty() {
        let text = plain_text(&tag.text);
        let is_name = |c: char| c.is_alphanumeric() || "_-./".contains(c);
        let start = text.trim_start_matches(|c| !is_name(c));
        let term = start.split(|c| !is_name(c) && c != ' ').next().unwrap_or_default();
        let words = term
            .split(' ')
            .take_while(|word| !word.starts_with('-'))
            .filter(|word| !word.is_empty());
        let first_word = || cut(text.split_whitespace().next().unwrap_or("entry")).into();
        names = vec![hyphenated(words.take(3)).unwrap_or_else(first_word)];
    }
    names
}

fn cut(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST)]
}
