//! Marking the places where the last word of a full line may be broken.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::breaking::BreakCause;
use crate::{Columns, Glyph, HyphenMode, Item, Node, Patterns, Traits, Typesetter, patterns};

/// A longer run of letters is hyphenated in pieces.
const MAX_WORD: usize = 256;

/// A language's hyphenation patterns, and the exceptions that the page has added with `.hw`.
#[derive(Debug, Default)]
pub(crate) struct Hyphenator {
    pub(crate) patterns: Option<Patterns>,
    exceptions: FxHashMap<String, Vec<usize>>,
    // These are kept only to reuse their memory.
    letters: String,
    word: Vec<WordPart>,
    marks: Vec<(usize, Item)>,
}

/// One character of a word, or another node that interrupts its letters.
#[derive(Clone, Copy, Debug)]
struct WordPart {
    at: usize,
    /// The lower-case letter, or NUL if this is not a letter.
    letter: char,
    traits: Traits,
    character: char,
}

/// Whether a node belongs to a word, separates two words, or forbids hyphenating the word after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum WordExtent {
    Inside,
    Boundary,
    Inhibitor,
}

fn word_extent(node: Node) -> WordExtent {
    if node.is_ascii_glyph() || node.is_inert() {
        return WordExtent::Inside;
    } else if node.is_plain_space() {
        return WordExtent::Boundary;
    }
    match node.item() {
        Item::FrozenSpace(Columns::ZERO) => WordExtent::Inside,
        Item::BreakPoint
        | Item::DeviceCommand
        | Item::Space(_)
        | Item::FrozenSpace(_)
        | Item::HorizontalRule(_)
        | Item::VerticalRule(_) => WordExtent::Boundary,
        Item::HyphenInhibitor | Item::HyphenPoint => WordExtent::Inhibitor,
        _ => WordExtent::Inside,
    }
}

impl Hyphenator {
    pub(crate) fn add_exception(&mut self, word: &str) {
        let (mut letters, mut breaks) = (String::new(), Vec::new());
        for (index, character) in word.chars().enumerate() {
            match character {
                '-' => breaks.push(index - breaks.len()),
                _ => letters.extend(character.to_lowercase()),
            }
        }
        breaks.dedup();
        self.exceptions.insert(letters, breaks);
    }

    /// Reports each break in a lower-case word as the number of letters before it.
    #[cold]
    fn syllables(&self, word: &str, mode: HyphenMode, found: impl FnMut(usize)) {
        let length = word.chars().count();
        match (self.exceptions.get(word), self.patterns) {
            _ if length <= 2 => {}
            (Some(breaks), _) => {
                breaks.iter().copied().filter(|count| (1..length).contains(count)).for_each(found)
            }
            (None, Some(patterns)) => {
                let (before, after) = mode.minimums();
                patterns.breaks(word, before, after, found);
            }
            (None, None) => {}
        }
    }

    /// The fast path's form of [`Self::syllables`], for a short ASCII word in lower case. Returns a
    /// bit for each letter among `wanted` that a hyphen may follow.
    pub(crate) fn ascii_syllables(&self, word: &[u8], mode: HyphenMode, wanted: u32) -> u32 {
        let mut ends = 0;
        let note = |count: usize| ends |= 1 << (count - 1);
        if self.patterns != Some(Patterns::ENGLISH) || !self.exceptions.is_empty() {
            self.syllables(str::from_utf8(word).unwrap_or_default(), mode, note);
            return ends & wanted;
        }
        let (before, after) = mode.minimums();
        let allowed = u32::MAX << (before - 1) & !(u32::MAX << word.len().saturating_sub(after));
        if word.len() > 2 && wanted & allowed != 0 {
            patterns::english_breaks(word, note);
        }
        ends & wanted & allowed
    }

    fn mark_syllables(&mut self, mode: HyphenMode) {
        let mut marks = std::mem::take(&mut self.marks);
        for run in self.word.split(|part| part.letter == '\0').flat_map(|run| run.chunks(MAX_WORD))
        {
            self.letters.clear();
            self.letters.extend(run.iter().map(|part| part.letter));
            self.syllables(&self.letters, mode, |count| {
                marks.push((run[count - 1].at + 1, Item::HyphenPoint))
            });
        }
        self.marks = marks;
    }

    /// Marks the breaks that need no hyphen: around dashes, and between ideographs.
    fn mark_plain_breaks(&mut self, inhibited: bool) {
        let wide = Traits::IDEOGRAPHIC | Traits::NEVER_STARTS_LINE | Traits::NEVER_ENDS_LINE;
        for (index, part) in self.word.iter().enumerate() {
            if part.letter != '\0' && part.traits == Traits::NONE {
                continue;
            }
            let before = index.checked_sub(1).map(|index| self.word[index]);
            let after = self.word.get(index + 1).copied();
            let is_letter = |part: Option<WordPart>| part.is_some_and(|part| part.letter != '\0');
            let is_free = part.traits.any(Traits::BREAK_ANYWHERE)
                || !inhibited && is_letter(before) && is_letter(after);
            let traits_before = before.map_or(Traits::NONE, |part| part.traits);
            // groff also lets a dash start a line after an ideograph.
            let is_between_ideographs = part.traits.any(wide | Traits::BREAK_AFTER)
                && traits_before.any(wide)
                && !part.traits.any(Traits::NEVER_STARTS_LINE)
                && !traits_before.any(Traits::NEVER_ENDS_LINE);
            // A break before the word's first character would make no progress, and loop for ever.
            if part.traits.any(Traits::BREAK_BEFORE) && is_free && before.is_some() {
                self.marks.push((part.at, Item::BreakPoint));
            } else if let Some(before) = before.filter(|_| is_between_ideographs) {
                self.marks.push((before.at + 1, Item::BreakPoint));
            }
            if part.traits.any(Traits::BREAK_AFTER) && is_free {
                self.marks.push((part.at + 1, Item::BreakPoint));
            }
        }
    }

    /// Whether the word is ordinary prose, and not an option, path, address or identifier.
    fn is_prose(&self) -> bool {
        let is_punctuation = |part: &WordPart| "()[]\"'.,;:!?“”‘’".contains(part.character);
        let start = self.word.iter().take_while(|part| is_punctuation(part)).count();
        let mut core = self.word[start..].iter().rev().skip_while(|part| is_punctuation(part));
        let is_lower =
            |part: &WordPart| !part.character.is_uppercase() || part.at == self.word[start].at;
        core.all(|part| part.letter != '\0' && is_lower(part))
    }
}

impl Typesetter {
    /// Inserts break nodes into the last word of `nodes[start..]`. Returns false if no part of the
    /// word can stay on this line, in which case the marking is put off.
    pub(crate) fn hyphenate_last_word(
        &mut self,
        nodes: &mut Vec<Node>,
        start: usize,
        cause: BreakCause,
    ) -> bool {
        let floor = start + self.env.line.unbreakable.saturating_sub(MAX_WORD);
        let ends_word = |&at: &usize| {
            word_extent(nodes[at]) == WordExtent::Boundary
                && word_extent(nodes[at - 1]) == WordExtent::Inside
        };
        let end = match cause {
            BreakCause::Overflow => Some(nodes.len()),
            BreakCause::Space | BreakCause::Spread => (floor + 1..nodes.len()).rfind(ends_word),
        };
        let Some(end) = end.filter(|&end| end > floor) else { return true };
        let before = nodes[floor..end - 1]
            .iter()
            .rposition(|&node| word_extent(node) != WordExtent::Inside)
            .map(|at| floor + at);
        let first = before.map_or(floor, |at| at + 1);
        let inhibited = before.is_some_and(|at| word_extent(nodes[at]) == WordExtent::Inhibitor);

        let mode = self.env.settings.hyphen_mode;
        let has_no_dash = || {
            nodes[first..end].iter().all(|&node| self.is_plain(node) || node.item() == Item::Dummy)
        };
        if (inhibited || mode == HyphenMode::OFF) && has_no_dash() {
            return true;
        }

        let line = &self.env.line;
        let room_left = line.room - (line.width - self.glyphs.total_width(&nodes[first..]));
        let follows_space = before.is_some_and(|at| matches!(nodes[at].item(), Item::Space(_)));
        // A space after `\~` is no break. Such a word may therefore never be the last of a line
        // again, so its marking cannot be put off.
        let is_tied = nodes[end - 1].is_tie() || first > 1 && nodes[first - 2].is_tie();
        // A hyphenated break needs room for the least number of letters and the hyphen. A break
        // after a dash needs room for the dash.
        let fits_syllable = mode != HyphenMode::OFF && room_left.0 > mode.minimums().0 as i32;
        let fitting = &nodes[first..end.min(first + room_left.0.max(0) as usize + 1)];
        if cause == BreakCause::Space
            && follows_space
            && !is_tied
            && !fits_syllable
            && fitting.iter().all(|&node| self.is_plain(node))
        {
            return false;
        }
        self.read_word(nodes, first..end);
        self.hyphenator.mark_plain_breaks(inhibited);
        if !inhibited && !self.forbids_hyphen(mode) {
            self.hyphenator.mark_syllables(mode);
        }
        insert_marks(nodes, &mut self.hyphenator.marks);
        self.env.line.unbreakable = self.env.line.unbreakable.min(first - start);
        true
    }

    /// Whether a word is ordinary prose, set in the roman font.
    pub(crate) fn is_prose(&mut self, nodes: &[Node], word: Range<usize>) -> bool {
        self.read_word(nodes, word);
        let is_hint =
            |at: usize| matches!(nodes[at].item(), Item::HyphenPoint | Item::HyphenInhibitor);
        self.hyphenator.word.retain(|part| !is_hint(part.at));
        let is_roman = |part: &WordPart| nodes[part.at].style().font() == Default::default();
        self.hyphenator.word.iter().all(is_roman) && self.hyphenator.is_prose()
    }

    /// Inserts break nodes between a word's ideographs, and nowhere else.
    pub(crate) fn mark_ideographs(&mut self, nodes: &mut Vec<Node>, word: Range<usize>) {
        self.read_word(nodes, word);
        self.hyphenator.mark_plain_breaks(true);
        insert_marks(nodes, &mut self.hyphenator.marks);
    }

    /// Whether the current line may not end with a hyphen: hyphenation is off, or the mode exempts
    /// the last line before a trap.
    pub(crate) fn forbids_hyphen(&self, mode: HyphenMode) -> bool {
        let (above, below) = self.env.settings.spacing();
        let is_last_line = || self.distance_to_trap() <= above + below;
        mode == HyphenMode::OFF || mode.exempts_last_line() && is_last_line()
    }

    /// Whether the node is an ASCII character that allows no break before or after it.
    fn is_plain(&self, node: Node) -> bool {
        node.as_ascii().is_some_and(|byte| self.glyphs.entry(Glyph::ascii(byte)).traits.is_plain())
    }

    fn read_word(&mut self, nodes: &[Node], range: Range<usize>) {
        let parts =
            range.filter(|&at| !nodes[at].is_inert()).filter_map(|at| match nodes[at].item() {
                Item::Glyph(glyph) | Item::Alias(glyph) => {
                    let entry = self.glyphs.entry(glyph);
                    let (letter, traits, character) = (entry.letter, entry.traits, entry.character);
                    Some(WordPart { at, letter, traits, character })
                }
                Item::Dummy | Item::TransparentDummy | Item::Note(_) => None,
                Item::FrozenSpace(Columns::ZERO) => None,
                _ => Some(WordPart { at, letter: '\0', traits: Traits::NONE, character: ' ' }),
            });
        self.hyphenator.word.clear();
        self.hyphenator.word.extend(parts);
    }
}

/// Inserts each item before the node at its index. It takes the style of the node before it.
fn insert_marks(nodes: &mut Vec<Node>, marks: &mut Vec<(usize, Item)>) {
    marks.sort_unstable_by_key(|&(at, _)| at);
    let mut end = nodes.len();
    nodes.resize(end + marks.len(), Item::Dummy.into());
    while let Some((at, item)) = marks.pop() {
        let shift = marks.len() + 1;
        nodes.copy_within(at..end, at + shift);
        nodes[at + shift - 1] = nodes[at.saturating_sub(1)].with_item(item);
        end = at;
    }
}
