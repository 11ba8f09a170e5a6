//! Finding the words in running text that may name an option, a term or a heading of their own page.

use std::ops::Range;

use super::options;
use crate::scan;
use crate::text::ends_in_any_case;
use crate::transcript::Face;
use crate::tree::{Inline, Position, Run};

/// A longer phrase, in bytes, names nothing.
const LONGEST: usize = 80;
/// Fewer capitals are just the start of a sentence.
const SHORTEST_CAPITALS: usize = 3;
/// A reference is about a mention only if at most so many bytes lie between them.
const NEAR: usize = 32;

/// Why some words may be a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    /// They start with a dash.
    Option,
    /// They are all that stands in a font.
    Font(Face),
    Quoted,
    Capitals,
}

/// Words of one run that may be a name.
pub(super) struct Mention<'t> {
    text: &'t [Inline],
    pub(super) run: &'t Run,
    /// The run's index in the text.
    pub(super) index: usize,
    pub(super) range: Range<usize>,
    pub(super) sign: Sign,
}

/// Offers each mention in some text to `take`, which returns whether the mention names something.
/// Those that it takes do not overlap.
pub(super) fn find<'t>(text: &'t [Inline], mut take: impl FnMut(&Mention<'t>) -> bool) {
    for (index, inline) in text.iter().enumerate() {
        let Inline::Text(run) = inline else { continue };
        if run.position != Position::Baseline {
            continue;
        }
        let mut offer = |range: Range<usize>, sign| {
            let end = range.end;
            (range.len() > 1
                && range.len() <= LONGEST
                && take(&Mention { text, run, index, range, sign }))
            .then_some(end)
        };
        if run.has_font()
            && !run.text.starts_with('-')
            && offer(core(&run.text), Sign::Font(Face::of(run).font())).is_some()
        {
            continue;
        }
        let before = last_character(&text[..index]);
        let mut next = Some(0)
            .filter(|_| !before.is_some_and(char::is_alphanumeric))
            .or_else(|| next_start(&run.text, 0));
        while let Some(start) = next {
            let before = run.text[..start].chars().next_back().or(before);
            next = next_start(
                &run.text,
                offer_at(&run.text, start, before, &mut offer).unwrap_or(start),
            );
        }
    }
}

/// The first place after `from` at which a mention may start.
fn next_start(text: &str, from: usize) -> Option<usize> {
    let start = from + scan::before_mention(&text.as_bytes()[from..])? + 1;
    Some(text.ceil_char_boundary(start))
}

/// Offers what starts at a byte, the longest phrase first. Returns the end of the one that is taken.
fn offer_at(
    text: &str,
    start: usize,
    before: Option<char>,
    offer: &mut impl FnMut(Range<usize>, Sign) -> Option<usize>,
) -> Option<usize> {
    let rest = &text[start..text.floor_char_boundary(start + LONGEST + 1)];
    let until =
        |is_part: fn(char) -> bool| &rest[..rest.find(|c| !is_part(c)).unwrap_or(rest.len())];
    if rest.starts_with('-') {
        let name = until(options::is_name_character).trim_end_matches('.');
        return offer(start..start + name.len(), Sign::Option);
    }
    if before.is_some_and(is_quote) {
        let phrase = until(|c| !is_quote(c)).trim_end_matches(['.', ',']);
        if let Some(end) = offer(start..start + phrase.len(), Sign::Quoted) {
            return Some(end);
        }
    }
    let capitals = until(|c| matches!(c, 'A'..='Z' | '0'..='9' | ' ' | '_' | '-' | '/'));
    if capitals.len() < SHORTEST_CAPITALS {
        return None;
    }
    let ends = capitals.rmatch_indices(' ').map(|(at, _)| at);
    let is_whole = !rest[capitals.len()..].starts_with(char::is_alphanumeric);
    is_whole
        .then_some(capitals.len())
        .into_iter()
        .chain(ends)
        .find_map(|end| offer(start..start + end, Sign::Capitals))
}

/// A run without the spaces, quotes and punctuation at its ends.
fn core(text: &str) -> Range<usize> {
    let rest = text.trim_start_matches([' ', '"', '“']);
    let core = rest.trim_end_matches([' ', '"', '”', '.', ',', ';', ':', '=']);
    let core = core.strip_suffix("()").unwrap_or(core);
    text.len() - rest.len()..text.len() - rest.len() + core.len()
}

fn last_character(text: &[Inline]) -> Option<char> {
    let Inline::Text(run) = text.last()? else { return None };
    run.text.chars().next_back()
}

impl<'t> Mention<'t> {
    pub(super) fn words(&self) -> &'t str {
        &self.run.text[self.range.clone()]
    }

    /// The plain text just before the mention, without quotes, and the inlines before that.
    fn before(&self) -> (&'t str, &'t [Inline]) {
        let earlier = &self.text[..self.index];
        match (self.run.text[..self.range.start].trim_end_matches(is_quote), earlier) {
            ("", [rest @ .., Inline::Text(run)]) => (run.text.trim_end_matches(is_quote), rest),
            (text, _) => (text, earlier),
        }
    }

    /// Like [`Self::before`], for what follows the mention.
    fn after(&self) -> (&'t str, &'t [Inline]) {
        let later = &self.text[self.index + 1..];
        match (self.run.text[self.range.end..].trim_start_matches(is_quote), later) {
            ("", [Inline::Text(run), rest @ ..]) => (run.text.trim_start_matches(is_quote), rest),
            (text, _) => (text, later),
        }
    }

    /// Whether the words around it send the reader there, as in "see X" or "the X section".
    pub(super) fn is_pointed_to(&self) -> bool {
        let (before, after) = (self.before().0, self.after().0.trim_start_matches(','));
        ["see ", "see also ", "under ", "section ", "described in "]
            .iter()
            .any(|cue| ends_in_any_case(before, cue))
            || [" section", " subsection", " below", " above"]
                .iter()
                .any(|cue| after.starts_with(cue))
    }

    /// The name that follows as its owner: `set` in "the -b option of set".
    pub(super) fn owner(&self) -> Option<&'t str> {
        let (after, later) = self.after();
        let after =
            [" option", " flag"].iter().find_map(|noun| after.strip_prefix(noun)).unwrap_or(after);
        let name = after.strip_prefix(" of ").or_else(|| after.strip_prefix(" to "))?;
        let name = match (name.strip_prefix("the ").unwrap_or(name), later) {
            ("", [Inline::Text(run), ..]) => &run.text,
            (name, _) => name,
        };
        name.trim_start_matches(is_quote).split(|c| is_quote(c) || " .,;)".contains(c)).next()
    }

    /// Whether a short option in plain text is a letter, and the word before it is no command.
    pub(super) fn follows_no_command(&self) -> bool {
        let last_word = self.before().0.trim_end().rsplit(' ').next().unwrap_or_default();
        let prose = "and as by if implies like of option or see the to unless use using when with";
        self.words().ends_with(char::is_alphabetic)
            && (!last_word.ends_with(char::is_alphanumeric)
                || prose.split(' ').any(|word| word.eq_ignore_ascii_case(last_word)))
    }

    /// Whether it belongs to another page, as in "see X in git(1)" and "git(1), section X".
    pub(super) fn is_of_other_page(&self) -> bool {
        let is_reference =
            |inline: Option<&Inline>| matches!(inline, Some(Inline::Reference { .. }));
        let ((before, earlier), (after, later)) = (self.before(), self.after());
        let after = after.strip_suffix("the ").unwrap_or(after);
        let leads_to_page = is_reference(later.first())
            && after.len() <= NEAR
            && [" in ", " of ", " from "].iter().any(|word| after.ends_with(word))
            && !after.contains(['.', ',', ';', ')']);
        leads_to_page
            || is_reference(earlier.last())
                && [" ", "'s ", " section ", ", section "].contains(&before)
    }

    /// Whether it is an option within the call of another command, such as a bold `git log -p`.
    pub(super) fn is_of_other_command(&self, own_names: &[String]) -> bool {
        let command = self.run.text[..self.range.start].trim_start_matches(['"', '“', '$', ' ']);
        let command = &command[..command.floor_char_boundary(LONGEST)];
        self.sign == Sign::Option
            && self.run.has_font()
            && command.starts_with(char::is_alphabetic)
            && !own_names.iter().any(|name| command.replace(' ', "-").starts_with(name.as_str()))
    }
}

fn is_quote(character: char) -> bool {
    matches!(character, '"' | '\'' | '`' | '“' | '”' | '‘' | '’')
}
