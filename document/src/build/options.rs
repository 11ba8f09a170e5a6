//! Reading the options in a tag, and their arguments.

use super::chunk::Excerpt;
use crate::transcript::StyledText;
use crate::tree::Spelling;

/// Whether a word is an option, perhaps in brackets or quotes.
pub(crate) fn is_option(word: &str) -> bool {
    match word.trim_start_matches(['[', '{', '"', '\'', '`', '“', '‘']).as_bytes() {
        [b'-', b'-', next, ..] => {
            next.is_ascii_alphanumeric() || matches!(next, b'[' | b'<' | b'(' | b'-' | b'_')
        }
        [b'-', next, ..] => {
            next.is_ascii_graphic() && !matches!(next, b'-' | b'>' | b',' | b')' | b']')
        }
        [b'+', next, ..] => next.is_ascii_alphabetic() || *next == b'[',
        _ => false,
    }
}

/// Whether text is an option, more strictly than in a tag: examples also hold synopses (`[-a]`),
/// diffs (`+line`) and rules (`---`).
pub(crate) fn is_listed(text: &str) -> bool {
    is_option(text) && text.starts_with('-') && !text.starts_with("---")
}

/// Whether text starts with an option.
pub(super) fn starts(text: Excerpt) -> bool {
    is_option(text.as_str())
}

pub(super) fn is_only_options(text: Excerpt) -> bool {
    leading_length(text) == Some(text.as_str().len())
}

/// The length of the options and arguments that a line starts with: 7 for `-f FILE  read it`.
pub(super) fn leading_length(text: Excerpt) -> Option<usize> {
    starts(text).then_some(())?;
    let (mut end, mut open_brackets) = (0, 0usize);
    for (at, word) in text.words() {
        let space = &text.as_str()[end..at];
        let is_set_apart = space.contains('\t') || space.len() > 2 && !is_option(word);
        if is_set_apart || !(open_brackets > 0 || is_option(word) || is_argument(text, at, word)) {
            break;
        }
        end = at + word.len();
        open_brackets = (open_brackets + word.matches(['<', '[', '{']).count())
            .saturating_sub(word.matches(['>', ']', '}']).count());
        if word.ends_with(':') && open_brackets == 0 {
            break;
        }
    }
    Some(end)
}

/// Whether a word after an option is its argument and not prose: it has a font, capitals or
/// brackets.
fn is_argument(text: Excerpt, at: usize, word: &str) -> bool {
    let has_font =
        word.find(char::is_alphanumeric).is_some_and(|first| text.face_at(at + first).has_font());
    let is_capitals =
        word.len() > 1 && word.is_ascii() && !word.contains(|c: char| c.is_ascii_lowercase());
    has_font
        || is_capitals
        || matches!(word, "or" | "," | "|" | "/" | ":" | "=" | "N" | "…")
        || word.starts_with(['<', '[', '{', '=', '⟨'])
        || word.contains('|')
        || word.ends_with(',') && text.as_str()[at + word.len()..].trim_start().starts_with('-')
}

/// Where each option starts, if the text is a tag. A tag starts with an option, or with a word or two
/// for the same thing, as in `delete, -d`.
pub(crate) fn starts_in_tag(text: &str) -> impl Iterator<Item = usize> {
    let follows_separator = |at: usize| {
        text[..at].chars().next_back().is_none_or(|before| " \t,|/[{(\"'`“‘".contains(before))
    };
    let is_in_list = |&at: &usize| {
        is_option(text)
            || text[..at].trim_end().ends_with([',', '|']) && text[..at].split(' ').count() <= 3
    };
    let mut starts = memchr::memchr2_iter(b'-', b'+', text.as_bytes())
        .filter(move |&at| follows_separator(at) && is_option(&text[at..]));
    starts
        .next()
        .filter(is_in_list)
        .map(|first| [first].into_iter().chain(starts))
        .into_iter()
        .flatten()
}

/// The options that a tag names.
pub(super) fn spellings(tag: Excerpt) -> Vec<Spelling> {
    let text = tag.as_str();
    let mut starts = starts_in_tag(text);
    let (mut next, mut spellings) =
        (starts.next(), Vec::with_capacity(usize::from(is_option(text))));
    while let Some(start) = next {
        next = starts.next();
        spellings.extend(spellings_of_one(tag.slice(start..next.unwrap_or(text.len()))));
    }
    share_argument(&mut spellings);
    spellings
}

/// The options that a tag without fonts names.
pub(crate) fn spellings_in(tag: &str) -> Vec<Spelling> {
    spellings(Excerpt::of(StyledText { text: tag, ..StyledText::default() }))
}

/// In `-f, --file=NAME` the short option takes the name too.
fn share_argument(spellings: &mut [Spelling]) {
    if let [short, long] = spellings
        && short.name.len() == 2
        && short.argument.is_none()
        && long.name.starts_with("--")
        && !long.is_argument_optional
    {
        short.argument.clone_from(&long.argument);
    }
}

/// The spellings of one option in a tag. `--[no-]color=WHEN` gives both `--color` and `--no-color`.
fn spellings_of_one(option: Excerpt) -> impl Iterator<Item = Spelling> {
    let text = option.as_str();
    let (dashes, after_dashes) = text.split_at(if text.starts_with("--") { 2 } else { 1 });
    let prefix = after_dashes
        .strip_prefix(['[', '('])
        .and_then(|rest| rest.split_once([']', ')']))
        .filter(|(prefix, rest)| {
            prefix.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-')
                && rest.starts_with(is_name_character)
        });
    let start = prefix.map_or(dashes.len(), |(_, rest)| text.len() - rest.len());
    let end = name_end(option, start);
    let (argument, is_argument_optional) = argument(&text[end..]);
    let stem = &text[start..end];
    let bare =
        [dashes, if prefix.is_some() { stem.trim_start_matches('-') } else { stem }].concat();
    let names =
        [bare].into_iter().chain(prefix.map(|(prefix, _)| format!("{dashes}{prefix}{stem}")));
    let names = names.filter(move |name| name.len() > dashes.len());
    names.map(move |name| Spelling {
        name,
        argument: argument.map(str::to_owned),
        is_argument_optional,
    })
}

pub(crate) fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '-' | '_' | '.' | '+')
}

/// Where an option's name ends: at punctuation, or where italics begin, as in `-O` with an italic
/// `level`.
fn name_end(option: Excerpt, start: usize) -> usize {
    let text = option.as_str();
    let is_argument = |at: usize| {
        option.face_at(at).italic
            && !option.face_at(0).italic
            && !(text.starts_with("--") && option.face_at(start).italic)
    };
    let mut characters =
        text[start..].char_indices().map(|(at, character)| (start + at, character));
    match characters.next() {
        Some((at, '[' | '<' | '(' | '{')) => at,
        Some((at, first)) if !is_name_character(first) => at + first.len_utf8(),
        Some(_) => {
            let end = characters.find(|&(at, next)| !is_name_character(next) || is_argument(at));
            let name = &text[..end.map_or(text.len(), |(at, _)| at)];
            name.trim_end_matches('.').len().max(start + 1)
        }
        None => start,
    }
}

/// Drops a note at the end of a tag, such as ` [default: low]`.
fn without_note(text: &str) -> &str {
    let is_note = |&(at, _): &(usize, &str)| {
        let label = text[at + 2..].split_once(": ").map_or("", |(label, _)| label);
        !label.is_empty() && label.chars().all(|c| c.is_alphabetic() || c == ' ')
    };
    let notes = [" [", " ("]
        .into_iter()
        .filter(|_| text.contains(':'))
        .filter_map(|start| text.match_indices(start).take(8).find(is_note));
    &text[..notes.map(|(at, _)| at).min().unwrap_or(text.len())]
}

/// The argument in what follows an option's name, and whether it is optional.
fn argument(after: &str) -> (Option<&str>, bool) {
    let after = without_note(after);
    let is_filler = |character: char| " \t,|/:\"'`”’“‘".contains(character);
    let text = after.trim_end_matches(|c| is_filler(c) || "[{(".contains(c));
    let text = text.strip_suffix(" or").unwrap_or(text).trim_start_matches([' ', '\t']);
    // In `[user@]host` only the start may be left out.
    let goes_on =
        text.rsplit_once(']').is_some_and(|(_, end)| end.starts_with(char::is_alphabetic));
    let optional = text.strip_prefix('[').filter(|_| !goes_on);
    let optional = optional.map(|inner| inner.strip_suffix(']').unwrap_or(inner));
    let text = optional.unwrap_or(text).trim_start_matches(['=', ' ']);
    let is_argument =
        text.contains(char::is_alphanumeric) && !text.starts_with([',', '(', ']', ')']);
    (is_argument.then_some(text), is_argument && optional.is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(tag: &str) -> String {
        let show = |option: &Spelling| {
            let mark = if option.is_argument_optional { "?" } else { "" };
            format!("{}<{}{mark}>", option.name, option.argument.as_deref().unwrap_or_default())
        };
        spellings_in(tag).iter().map(show).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn each_spelling_has_its_own_argument() {
        assert_eq!(read("-f FILE, --file=FILE"), "-f<FILE> --file<FILE>");
        assert_eq!(read("-c|--color[=WHEN]"), "-c<> --color<WHEN?>");
        assert_eq!(read("-?, -h or --help"), "-?<> -h<> --help<>");
        assert_eq!(read("-n, --lines=[-]NUM"), "-n<[-]NUM> --lines<[-]NUM>");
        assert_eq!(read("-J [user@]host"), "-J<[user@]host>");
        assert_eq!(read("--level=LEVEL [default: low]"), "--level<LEVEL>");
    }

    #[test]
    fn a_prefix_in_brackets_gives_two_spellings() {
        assert_eq!(read("--[no-]verify"), "--verify<> --no-verify<>");
    }

    #[test]
    fn a_dash_in_prose_is_no_option() {
        assert_eq!(read("run the built-in command with -x"), "");
        assert_eq!(read("delete, -d"), "-d<>");
    }
}
