//! Giving every heading and tag an anchor, the `#name` of a link, that outlives changes to the
//! page.
//!
//! An anchor is made of the words themselves, and never of a position. When two would be the same,
//! a heading wins over an entry, and an outer entry over a nested one. The loser is prefixed with
//! the anchor of its parent, as in `commit/--all`. If that is taken too, it gets a number:
//! `commit/--all~2`.
//!
//! Published anchors never change. So the anchors that a reader would guess, such as `source` beside
//! `source-filename`, are given out last, where they are still free.

use rustc_hash::FxHashMap;

use super::terms;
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

/// The anchors that a page's tags have had, by the source line of their entry and their text.
#[derive(Default)]
pub(super) struct FormerAnchors(FxHashMap<(u32, String), Vec<Vec<String>>>);

impl FormerAnchors {
    pub(super) fn of(mut manual: Manual) -> Self {
        let (mut used, mut former) = (name_sections(&mut manual), Self::default());
        for_each_entry(&mut manual, |entry, within| {
            name_entry(entry, within, &mut used, &mut Self::default());
            for tag in &entry.tags {
                let key = (entry.line, plain_text(&tag.text));
                former.0.entry(key).or_default().push(tag.anchors.clone());
            }
        });
        former.0.values_mut().for_each(|tags| tags.reverse());
        former
    }

    fn take(&mut self, line: u32, tag: &Tag) -> Option<Vec<String>> {
        (!self.0.is_empty()).then(|| self.0.get_mut(&(line, plain_text(&tag.text)))?.pop())?
    }

    /// Gives away the anchors that no tag has taken: each to the first entry with an option of that
    /// name, or else to the section that its line is in.
    fn leave_to(self, manual: &mut Manual) {
        let with_line = |((line, _), tags): ((u32, String), Vec<Vec<_>>)| {
            tags.into_iter().flatten().map(move |anchor| (anchor, line))
        };
        let mut left: FxHashMap<String, u32> = self.0.into_iter().flat_map(with_line).collect();
        if left.is_empty() {
            return;
        }
        for_each_entry(manual, |entry, _| {
            for Tag { options, anchors, .. } in &mut entry.tags {
                anchors.extend(
                    options.iter().filter_map(|option| Some(left.remove_entry(&option.name)?.0)),
                );
            }
        });
        let sections = &mut manual.sections;
        let mut left: Vec<_> = left.into_iter().collect();
        left.sort_unstable();
        for (anchor, line) in left {
            let before = |sections: &[Section]| {
                sections.partition_point(|own| own.line <= line).checked_sub(1)
            };
            let index = before(sections).unwrap_or(0);
            let Some(section) = sections.get_mut(index) else { return };
            let section = match before(&section.subsections) {
                Some(index) => &mut section.subsections[index],
                None => section,
            };
            section.former_anchors.push(anchor);
        }
    }
}

pub(super) fn assign(manual: &mut Manual, mut former: FormerAnchors) {
    let mut used = name_sections(manual);
    used.0.extend(former.0.values().flatten().flatten().map(|anchor| (anchor.clone(), 1)));
    for_each_entry(manual, |entry, within| name_entry(entry, within, &mut used, &mut former));
    former.leave_to(manual);
    for_each_entry(manual, |entry, _| add_guessed_anchors(entry, &mut used));
}

fn name_sections(manual: &mut Manual) -> UsedAnchors {
    let mut used = UsedAnchors::default();
    used.0.reserve(USUAL_COUNT);
    let is_document = manual.section.is_empty();
    for section in &mut manual.sections {
        section.id = used.claim(of_heading(section, is_document), "");
    }
    for Section { id, subsections, .. } in &mut manual.sections {
        subsections
            .iter_mut()
            .for_each(|own| own.id = used.claim(of_heading(own, is_document), id));
    }
    used
}

/// Entries that are yet to be visited, each with its parent's anchor.
type Waiting<'m> = Vec<(&'m mut Entry, &'m str)>;

/// Visits each entry with its parent's anchor, the less nested ones first.
fn for_each_entry(manual: &mut Manual, mut visit: impl FnMut(&mut Entry, &str)) {
    let mut waiting = Vec::new();
    collect(&mut manual.lead, "", &mut waiting);
    for Section { id, blocks, subsections, .. } in &mut manual.sections {
        collect(blocks, id, &mut waiting);
        subsections.iter_mut().for_each(|own| collect(&mut own.blocks, &own.id, &mut waiting));
    }
    while !waiting.is_empty() {
        for (entry, within) in std::mem::take(&mut waiting) {
            visit(entry, within);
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
            _ => block.inner_mut().into_iter().for_each(|inner| collect(inner, within, found)),
        }
    }
}

/// Gives an entry's tags their anchors. The entry's own is its first long option, or else its first
/// anchor.
fn name_entry(entry: &mut Entry, within: &str, used: &mut UsedAnchors, former: &mut FormerAnchors) {
    let mut id = None;
    for tag in &mut entry.tags {
        let wanted = of_tag(tag);
        let long = wanted.iter().position(|anchor| anchor.starts_with("--"));
        let claimed = || wanted.into_iter().map(|anchor| used.claim(anchor, within)).collect();
        tag.anchors = former.take(entry.line, tag).unwrap_or_else(claimed);
        id = id.or_else(|| tag.anchors.get(long?).cloned());
    }
    entry.id = id.unwrap_or_else(|| entry.tags[0].anchors[0].clone());
}

/// Makes each of an entry's terms an anchor too, if it is free. The first term becomes the entry's own.
fn add_guessed_anchors(entry: &mut Entry, used: &mut UsedAnchors) {
    let mut is_first = entry.options().next().is_none();
    for tag in entry.tags.iter_mut().filter(|tag| tag.options.is_empty()) {
        for terms::Term { word, .. } in terms::of(tag) {
            let is_plain = word.len() <= LONGEST && word.chars().all(is_name_character);
            if is_plain && !used.0.contains_key(&word) {
                if is_first {
                    entry.id.clone_from(&word);
                }
                tag.anchors.push(used.claim(word, ""));
            }
            is_first = false;
        }
    }
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-' | '.' | '/')
}

/// A heading's words. In a document its number is left out, for that changes when a section is added.
fn of_heading(section: &Section, is_document: bool) -> String {
    let text = plain_text(&section.heading);
    let is_number =
        |word: &str| word.ends_with('.') && word.chars().all(|c| c.is_ascii_digit() || c == '.');
    let title = text.split_once(' ').filter(|(first, _)| is_document && is_number(first));
    of_words(title.map_or(&text, |(_, title)| title)).unwrap_or_else(|| "section".into())
}

/// The anchor that a heading with this text wants.
pub(super) fn of_words(text: &str) -> Option<String> {
    let text = text.to_lowercase();
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    hyphenated(words.filter(|word| !word.is_empty()))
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
        let start = text.trim_start_matches(|c| !is_name_character(c));
        let term = start.split(|c| !is_name_character(c) && c != ' ').next().unwrap_or_default();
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
