//! Linking the options, terms and headings that a page's text mentions to their places on the page.
//!
//! A wrong link is worse than none. So a name that several entries have is linked only from near
//! one of them, and an ordinary word only if its font or its neighbours show that it is a name.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions::{self, Mention, Sign};
use super::{anchors, documents, terms};
use crate::transcript::Face;
use crate::tree::{Block, Entry, Inline, Manual, Section, plain_text};

/// Of the entries with one name, later ones than this are never linked to. That bounds the work.
const MOST_NAMESAKES: usize = 64;
/// A longer word in capitals is no ordinary word or placeholder, but a name such as `PYTHONSTARTUP`.
const LONGEST_PLACEHOLDER: usize = 9;
/// A page gets at most this many links, which bounds the memory that they add to the tree.
const MOST_LINKS: usize = 20_000;

pub(super) fn add(manual: &mut Manual) {
    let mut places = Places::default();
    walk(manual, &mut |item, path| places.add(item, path));
    let own_names: Vec<_> = manual.names.iter().take(MOST_NAMESAKES).cloned().collect();
    let (endnotes, mut room) = (documents::endnotes(manual), MOST_LINKS);
    walk(manual, &mut |item, path| {
        let Item::Text(text) = item else { return };
        let mut links = Vec::new();
        mentions::find(text, |mention| {
            let anchor = places.named_by(mention, path, &own_names).filter(|_| links.len() < room);
            links.extend(anchor.map(|anchor| (mention.index, mention.range.clone(), anchor)));
            anchor.is_some()
        });
        room -= links.len();
        apply(&links, text);
        if let Some((anchor, count)) = &endnotes {
            documents::link_endnotes(text, anchor, *count);
        }
    });
}

/// Removes the links of an excerpt that lead to what it has left out.
pub(crate) fn drop_dead(excerpt: &mut Manual) {
    let mut places = Places::default();
    walk(excerpt, &mut |item, path| places.add(item, path));
    let anchors: FxHashSet<_> = places.anchors.into_iter().collect();
    walk(excerpt, &mut |item, _| {
        let Item::Text(text) = item else { return };
        for inline in text {
            // A footnote stays with the text that has its mark.
            if let Inline::Text(run) = inline {
                run.target.take_if(|anchor| {
                    !anchors.contains(anchor) && !anchor.starts_with(documents::FOOTNOTE_PREFIX)
                });
            }
        }
    });
}

/// What a walk through the page meets.
enum Item<'m> {
    Section(&'m Section),
    Entry(&'m Entry),
    Text(&'m mut Vec<Inline>),
}

/// Visits the page in reading order. Sections and entries are numbered as they come, and the path
/// has the numbers of those around an item, followed by its own.
fn walk(manual: &mut Manual, visit: &mut dyn FnMut(Item, &[usize])) {
    let mut walker = Walker { visit, path: Vec::new(), count: 0 };
    walker.blocks(&mut manual.lead);
    manual.sections.iter_mut().for_each(|section| walker.section(section));
}

struct Walker<'v> {
    visit: &'v mut dyn FnMut(Item, &[usize]),
    path: Vec<usize>,
    count: usize,
}

impl Walker<'_> {
    fn enter(&mut self, item: Item) {
        self.path.push(self.count);
        self.count += 1;
        (self.visit)(item, &self.path);
    }

    fn section(&mut self, section: &mut Section) {
        self.enter(Item::Section(section));
        self.blocks(&mut section.blocks);
        section.subsections.iter_mut().for_each(|subsection| self.section(subsection));
        self.path.pop();
    }

    fn blocks(&mut self, blocks: &mut [Block]) {
        for block in blocks {
            match block {
                Block::Paragraph { text, .. } | Block::Synopsis { text, .. } => {
                    (self.visit)(Item::Text(text), &self.path)
                }
                Block::Entries { entries, .. } => entries.iter_mut().for_each(|entry| {
                    self.enter(Item::Entry(entry));
                    self.blocks(&mut entry.blocks);
                    self.path.pop();
                }),
                _ => block.inner_mut().into_iter().for_each(|inner| self.blocks(inner)),
            }
        }
    }
}

/// A section or an entry, under one of its names.
struct Place {
    number: usize,
    parent: Option<usize>,
    /// The font of the name in its tag.
    font: Face,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Section,
    Entry,
    /// An entry for a command with options of its own, such as `read [-r]`.
    Command,
}

#[derive(Default)]
struct Places {
    /// The kind and the anchor of each section and entry, by its number.
    kinds: Vec<Kind>,
    anchors: Vec<String>,
    headings: FxHashMap<String, Vec<Place>>,
    /// The headings by their words, whatever the case and the punctuation are.
    loose_headings: FxHashMap<String, Vec<Place>>,
    entries: FxHashMap<String, Vec<Place>>,
}

impl Places {
    fn add(&mut self, item: Item, path: &[usize]) {
        let Some((&number, outer)) = path.split_last() else { return };
        let add = |places: &mut FxHashMap<String, Vec<Place>>, name: String, font| {
            let namesakes = places.entry(name).or_default();
            if namesakes.len() < MOST_NAMESAKES
                && namesakes.last().is_none_or(|last| last.number != number)
            {
                namesakes.push(Place { number, parent: outer.last().copied(), font });
            }
        };
        match item {
            Item::Section(Section { heading, id, .. }) => {
                let text = plain_text(heading);
                add(
                    &mut self.loose_headings,
                    anchors::of_words(&text).unwrap_or_default(),
                    Face::default(),
                );
                add(&mut self.headings, text, Face::default());
                self.kinds.push(Kind::Section);
                self.anchors.push(id.clone());
            }
            Item::Entry(entry @ Entry { id, tags, .. }) => {
                let mut kind = Kind::Entry;
                entry.options().for_each(|option| {
                    add(&mut self.entries, option.name.clone(), Face::default())
                });
                for tag in tags.iter().filter(|tag| tag.options.is_empty()) {
                    terms::of(tag)
                        .into_iter()
                        .for_each(|term| add(&mut self.entries, term.word, term.font));
                    let has_bracket = |inline: &Inline| matches!(inline, Inline::Text(run) if run.text.contains('['));
                    if tag.text.iter().any(has_bracket) && plain_text(&tag.text).contains("[-") {
                        kind = Kind::Command;
                    }
                }
                self.kinds.push(kind);
                self.anchors.push(id.clone());
            }
            Item::Text(_) => {}
        }
    }

    /// The anchor that a mention leads to. Text never links to the place that it is in.
    fn named_by(&self, mention: &Mention, path: &[usize], own_names: &[String]) -> Option<&str> {
        let place = self.heading(mention, path).or_else(|| self.entry(mention, path))?;
        let is_foreign = || mention.is_of_other_page() || mention.is_of_other_command(own_names);
        let is_page = own_names.iter().any(|name| name == mention.words());
        (!path.contains(&place.number) && !is_page && !is_foreign())
            .then_some(&self.anchors[place.number])
    }

    fn heading(&self, mention: &Mention, path: &[usize]) -> Option<&Place> {
        let words = Some(mention.words()).filter(|_| mention.sign != Sign::Option)?;
        // Mere capitals may be a placeholder, as in "read each of the FILES".
        let is_evident = || match mention.sign {
            Sign::Quoted => true,
            Sign::Font(font) => {
                words.contains(' ') || font.bold && is_capitals(words) && words != "NAME"
            }
            Sign::Option | Sign::Capitals => false,
        };
        let namesakes = match self.headings.get(words) {
            Some(namesakes) if is_evident() || mention.is_pointed_to() => namesakes,
            None if matches!(mention.sign, Sign::Quoted | Sign::Font(_))
                && words.starts_with(char::is_uppercase)
                && mention.is_pointed_to() =>
            {
                self.loose_headings.get(&anchors::of_words(words)?)?
            }
            _ => return None,
        };
        nearest(namesakes, path).map(|(place, _)| place).or(namesakes.first())
    }

    /// The option of the command that the text names with it.
    fn of_named_owner<'p>(&self, namesakes: &'p [Place], mention: &Mention) -> Option<&'p Place> {
        let is_ambiguous = mention.sign == Sign::Option && namesakes.len() > 1;
        let owners = self.entries.get(is_ambiguous.then(|| mention.owner())??)?;
        namesakes.iter().find(|place| owners.iter().any(|owner| place.parent == Some(owner.number)))
    }

    fn entry(&self, mention: &Mention, path: &[usize]) -> Option<&Place> {
        let words = mention.words();
        let namesakes =
            self.entries.get(words).or_else(|| self.entries.get(words.strip_prefix('$')?))?;
        if let Some(place) = self.of_named_owner(namesakes, mention) {
            return Some(place);
        }
        let is_short_option = mention.sign == Sign::Option && words.len() == 2;
        let is_plain_word = mention.sign != Sign::Option
            && words.chars().all(char::is_alphabetic)
            && !is_capitals(words);
        let is_outermost =
            |place: &&Place| place.parent.is_none_or(|parent| self.kinds[parent] == Kind::Section);
        // A short option within a command's entry is that command's.
        let command = path.iter().rposition(|&number| self.kinds[number] == Kind::Command);
        let place = match (nearest(namesakes, path), command.filter(|_| is_short_option)) {
            (near, Some(command)) => near.filter(|&(_, depth)| depth >= command)?.0,
            (Some((near, _)), None) => near,
            (None, None) if namesakes.len() == 1 && !is_short_option && !is_plain_word => {
                &namesakes[0]
            }
            (None, None) => only(namesakes.iter().filter(is_outermost))?,
        };
        let is_name = match mention.sign {
            Sign::Option => {
                !is_short_option || mention.run.has_font() || mention.follows_no_command()
            }
            Sign::Font(font) if is_plain_word => {
                font == place.font && !font.italic && words.len() > 2
            }
            Sign::Font(font) => !font.italic || font == place.font && !is_placeholder(words),
            Sign::Quoted => !is_plain_word,
            Sign::Capitals => words.contains('_') || words.len() > LONGEST_PLACEHOLDER,
        };
        is_name.then_some(place)
    }
}

fn is_capitals(words: &str) -> bool {
    !words.contains(char::is_lowercase)
}

/// Whether an italic word may be just a name for an argument, such as `FILE` or `file2`.
fn is_placeholder(word: &str) -> bool {
    word.len() <= 4 && is_capitals(word)
        || word.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit())
}

/// The place whose parent is the innermost on the path, and that parent's index in the path. Among
/// siblings, one that is itself on the path wins.
fn nearest<'p>(namesakes: &'p [Place], path: &[usize]) -> Option<(&'p Place, usize)> {
    let depth = |place: &Place| path.iter().position(|&number| Some(number) == place.parent);
    let near = namesakes.iter().rev().filter_map(|place| Some((place, depth(place)?)));
    near.max_by_key(|&(place, depth)| (depth, path.contains(&place.number)))
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// Splits runs so that each link, which is a run's index, a range of it and an anchor, is one run.
fn apply(mut links: &[(usize, Range<usize>, &str)], text: &mut Vec<Inline>) {
    if links.is_empty() {
        return;
    }
    let old = std::mem::replace(text, Vec::with_capacity(text.len() + 2 * links.len()));
    for (index, inline) in old.into_iter().enumerate() {
        let own =
            links.split_off(..links.partition_point(|link| link.0 == index)).unwrap_or_default();
        let (Inline::Text(run), [_, ..]) = (&inline, own) else {
            text.push(inline);
            continue;
        };
        let mut push = |range: Range<usize>, anchor: Option<&str>| {
            if !range.is_empty() {
                let mut piece = run.with_text(&run.text[range]);
                piece.target = anchor.map(String::from);
                text.push(Inline::Text(piece));
            }
        };
        let mut at = 0;
        for (_, range, anchor) in own {
            push(at..range.start, None);
            push(range.clone(), Some(anchor));
            at = range.end;
        }
        push(at..run.text.len(), None);
    }
}
