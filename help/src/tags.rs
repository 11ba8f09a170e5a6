//! Where the tag of an entry ends and its description starts.

use crate::lines::Line;
use crate::words::{
    Word, cells, ends_sentence, is_capitals, is_name, is_option, is_placeholder, is_prose, words,
};

/// A tag that is no option has at most so many words. More would be a sentence.
const LONGEST_TERM: usize = 5;
/// How many more words it may have that are followed by commas.
const MOST_ALIASES: usize = 12;

/// The first line of an entry.
#[derive(Clone, Copy)]
pub struct Head<'a> {
    pub tag: &'a str,
    /// The start of the description. It is blank if the tag has the line to itself.
    pub rest: Line<'a>,
    /// Whether the layout shows the end of the tag. If not, it was guessed from the words.
    pub is_certain: bool,
}

impl<'a> Head<'a> {
    /// Takes the first `count` words for the tag, and leaves out a separator after them.
    fn new(line: Line<'a>, words: &[Word<'a>], count: usize, is_certain: bool) -> Self {
        let tag = &line.text[..words[count - 1].end()];
        let separator = words.get(count).filter(|word| is_separator(word.text));
        let rest = line.rest_from(separator.map_or(tag.len(), Word::end));
        Self { tag: without_colon(tag), rest, is_certain }
    }

    /// Takes the whole line for the tag.
    pub fn alone(line: Line<'a>) -> Self {
        Self {
            tag: without_colon(line.text),
            rest: line.rest_from(line.text.len()),
            is_certain: true,
        }
    }

    pub fn is_alone(&self) -> bool {
        self.rest.is_blank()
    }

    /// Whether it has a description, and there is no doubt where that starts.
    pub fn has_clear_description(&self) -> bool {
        self.is_certain && !self.is_alone()
    }
}

fn without_colon(tag: &str) -> &str {
    tag.strip_suffix(':').map(str::trim_end).filter(|bare| bare.len() > 1).unwrap_or(tag)
}

fn is_separator(word: &str) -> bool {
    matches!(word, "-" | "--" | ":" | "–" | "—")
}

fn joins_options(word: &str) -> bool {
    matches!(word, "," | "|" | "/" | "or")
}

/// Reads a line that starts with an option. `columns` are where descriptions start nearby, which
/// shows the end of a tag that leaves room for only one space.
pub fn option_head<'a>(line: Line<'a>, columns: &[usize]) -> Option<Head<'a>> {
    is_option(line.text).then_some(())?;
    let words = words(line.text);
    let evident = evident_length(&words);
    // Up to three ordinary words may still name the value, if the layout says so.
    let candidates = (evident..=words.len()).take(4).take_while(|&count| {
        count == evident || !ends_sentence(words[count - 1].text) && !words[count - 1].follows_gap
    });
    let is_marked = |&count: &usize| {
        words.get(count).is_some_and(|next| next.follows_gap || is_separator(next.text))
            || count == evident && words[count - 1].text.ends_with(':')
    };
    let is_aligned = |&count: &usize| {
        words.get(count).is_some_and(|next| columns.contains(&line.column_at(next.start)))
            && count <= evident + 1
    };
    let has_value_at_end = words.len() == evident + 1 && is_lowercase_value(words[evident].text);
    let has_choices_at_end = evident > 1 && line.text.ends_with(['}', '>']) && !is_prose(line.text);
    let is_whole = evident == words.len() || has_value_at_end || has_choices_at_end;
    let certain = (candidates.clone().find(is_marked))
        .or_else(|| candidates.clone().find(is_aligned).filter(|_| !has_value_at_end))
        .or(is_whole.then_some(words.len()));
    let guessed = || {
        // In `-x A word` the capital is an article.
        let has_article = evident > 1 && words[evident - 1].text == "A";
        evident - usize::from(has_article)
    };
    Some(Head::new(line, &words, certain.unwrap_or_else(guessed), certain.is_some()))
}

fn is_lowercase_value(word: &str) -> bool {
    !word.starts_with(char::is_uppercase) && !ends_sentence(word)
}

/// How many words are options, or are their values beyond doubt.
fn evident_length(words: &[Word<'_>]) -> usize {
    let mut count = 1;
    while let Some(word) = words.get(count) {
        let (before, after) = (words[count - 1].text, words.get(count + 1));
        let is_before_option = after.is_some_and(|next| is_option(next.text));
        let belongs = if word.follows_gap {
            is_tag_column(before, &words[count..])
        } else {
            is_option(word.text)
                || is_placeholder(word.text) && !is_remark(word.text)
                || is_before_option && (joins_options(word.text) || word.text.ends_with(','))
                || word.text.starts_with('+') && before.ends_with(',')
        };
        if !belongs || before.ends_with(':') && before.len() > 2 {
            break;
        }
        count += 1;
    }
    count
}

/// `[default: 3]` and `(DEPRECATED)` belong to the description.
fn is_remark(word: &str) -> bool {
    word.starts_with('[') && word.contains(": ") || word.starts_with('(') && !word.contains('|')
}

/// Whether the tag goes on after a gap, where long options or types have a column of their own.
fn is_tag_column(before: &str, rest: &[Word<'_>]) -> bool {
    let mut cells = cells(rest);
    let (cell, is_last) = (cells.next().unwrap_or_default(), cells.next().is_none());
    match cell {
        [first, ..] if is_option(first.text) && before.ends_with(',') => true,
        [first, ..] if is_option(first.text) => {
            let is_long_form = before.len() == 2 && first.text.starts_with("--");
            is_long_form || cell.len() <= if is_last { 1 } else { 2 }
        }
        [only] if is_last => only.text.starts_with('<'),
        [only] => is_placeholder(only.text) && !is_remark(only.text),
        _ => false,
    }
}

/// Reads a line that has another tag, such as a subcommand, and then a description.
pub fn term_head<'a>(line: Line<'a>, columns: &[usize]) -> Option<Head<'a>> {
    let words = words(line.text);
    let first_cell = cells(&words).next()?.len();
    let aliases =
        words.iter().take(MOST_ALIASES).take_while(|word| word.text.ends_with(',')).count();
    let at_gap = Some(first_cell).filter(|&count| {
        let is_short = count <= LONGEST_TERM + aliases;
        count < words.len()
            && is_short
            && (count < 3 || !is_prose(&line.text[..words[count].start]))
    });
    let at_separator = || {
        let count = words.iter().take(aliases + 3).position(|word| is_separator(word.text))?;
        let are_values = words.get(aliases + 1..count)?.iter().all(|own| is_placeholder(own.text));
        (are_values && count + 1 < words.len()).then_some(count)
    };
    let at_column = || {
        let is_aligned = |word: &Word<'_>| columns.contains(&line.column_at(word.start));
        words.iter().take(aliases + 3).skip(1).position(is_aligned).map(|before| before + 1)
    };
    let count =
        at_separator().filter(|&count| count <= first_cell).or(at_gap).or_else(at_column)?;
    Some(Head::new(line, &words, count, true))
}

/// Reads a line that could be a tag and nothing else: `build, b`, `<FILE>...`, `run [options]`.
pub fn lone_head(line: Line<'_>) -> Option<Head<'_>> {
    let words = words(line.text);
    let is_part = |pair: &[Word<'_>]| pair[0].text.ends_with(',') || is_placeholder(pair[1].text);
    let is_label = line.text.ends_with(':') && !is_capitals(line.text);
    let is_tag = line.text.contains(char::is_alphanumeric)
        && words.len() <= LONGEST_TERM
        && words.windows(2).all(is_part)
        && !ends_sentence(line.text)
        && !is_label;
    is_tag.then(|| Head::new(line, &words, words.len(), true))
}

/// The names on a line that only lists some, with commas or in columns.
pub fn listed_names(text: &str) -> Option<Vec<&str>> {
    let words = words(text);
    let is_listed = |pair: &[Word<'_>]| pair[0].text.ends_with(',') || pair[1].follows_gap;
    let names: Vec<_> = words.iter().map(|word| word.text.trim_end_matches(',')).collect();
    let is_list = words.windows(2).all(is_listed) && names.iter().all(|name| is_name(name));
    (is_list && !names.is_empty()).then_some(names)
}

/// Splits a line that has two options side by side, each with its description.
pub fn side_by_side(line: Line<'_>) -> Option<[Line<'_>; 2]> {
    let head = option_head(line, &[]).filter(Head::has_clear_description)?;
    let words = words(head.rest.text);
    let second = words.iter().skip(1).find(|word| word.follows_gap && is_option(word.text))?;
    let right = head.rest.rest_from(second.start);
    option_head(right, &[]).filter(|own| !own.is_alone() && own.tag.len() <= head.tag.len() + 2)?;
    let left = line.text[..line.text.len() - right.text.len()].trim_end();
    Some([Line { text: left, ..line }, Line { text: right.text, ..line }])
}
