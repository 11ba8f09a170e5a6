//! The opening paragraphs: which of them sums the command up, and which only give its version.

use crate::blocks::Block;
use crate::words::{first_word, is_capitals, program_name};

/// A longer sentence is cut at the end of a clause, so that `whatis` can show it.
const LONGEST_SUMMARY: usize = 100;

/// Finds the summary. A paragraph that says no more than that is taken out.
pub fn take(description: &mut Vec<Block>, command: &[String]) -> Option<String> {
    let (at, summary, is_all) =
        description.iter().enumerate().take(2).find_map(|(at, block)| {
            let Block::Paragraph(lines) = block else { return None };
            let line = lines.iter().take(2).find(|line| !is_banner(line, command))?;
            let (text, is_whole) = after_name(line, command);
            // A logo may come first, and an address last.
            let bare = text
                .trim_start_matches(|first: char| !first.is_ascii() && !first.is_alphanumeric());
            let summary = first_clause(bare.trim_start().split(" - http").next().unwrap_or(bare));
            let is_all = is_whole && lines.len() == 1 && summary == text.trim_end_matches('.');
            is_summary(summary).then(|| (at, summary.to_owned(), is_all))
        })?;
    if is_all {
        description.remove(at);
    }
    Some(without_capital(summary))
}

/// Whether a sentence may tell what the command does, and is not about how to call it.
fn is_summary(sentence: &str) -> bool {
    const GRAMMAR: [&str; 6] = ["argument", "arguments", "options", "flags", "default", "where"];
    let mut opening = sentence.split(' ').take(2).map(str::to_lowercase);
    let is_log_line = first_word(sentence).strip_suffix(':').is_some_and(is_capitals);
    let mentions_option = sentence.split([' ', '\'', '"', '`']).any(|word| word.starts_with("--"));
    sentence.contains(' ')
        && sentence.starts_with(char::is_alphanumeric)
        && !sentence.contains("://")
        && !sentence.contains(": /")
        && !sentence.ends_with(':')
        && !mentions_option
        && !is_log_line
        && !["If ", "By default", "See ", "Try ", "For more ", "Type "]
            .iter()
            .any(|start| sentence.starts_with(start))
        && !opening.any(|word| GRAMMAR.contains(&&*word))
}

/// The text after `name - ` or `name is `, and whether that leaves out nothing but the name.
fn after_name<'a>(line: &'a str, command: &[String]) -> (&'a str, bool) {
    let names = [command.join(" "), command.join("-")];
    let is_name = |text: &str| names.iter().any(|own| own.eq_ignore_ascii_case(text));
    for link in [" - ", " -- ", " — ", ": ", ", ", " is "] {
        let Some((subject, rest)) = line.split_once(link) else { continue };
        if is_name(subject) {
            return (rest, link != " is ");
        }
        let words: Vec<_> = subject.split(' ').collect();
        let has_version =
            matches!(words[..], [.., name, last] if is_name(name) && is_version(last));
        if has_version && words.len() <= 3 && rest.split(' ').count() > 2 && !is_legal(rest) {
            return (rest, false);
        }
    }
    let after_label = line.split_once(": ").filter(|(label, _)| is_label(label));
    if let Some(rest) = after_label.map(|(_, rest)| rest).or(line.strip_prefix("This is ")) {
        return (rest, false);
    }
    let subject = line.split_at_checked(names[0].len()).filter(|(subject, _)| is_name(subject));
    let after_subject = subject.and_then(|(_, rest)| rest.strip_prefix(' '));
    let is_verb = |rest: &&str| is_lowercase(first_word(rest)) && first_word(rest).ends_with('s');
    after_subject.filter(is_verb).map_or((line, true), |rest| (rest, false))
}

fn is_label(word: &str) -> bool {
    ["overview", "description", "summary"].iter().any(|known| word.eq_ignore_ascii_case(known))
}

fn is_lowercase(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-')
}

fn first_clause(text: &str) -> &str {
    let is_end = |&at: &usize| {
        (!text[at + 2..].starts_with(char::is_lowercase) || text[at + 2..].starts_with("http"))
            && !["e.g", "i.e", ".", " vs"].iter().any(|short| text[..at].ends_with(short))
    };
    let end = text.match_indices(". ").map(|(at, _)| at).find(is_end);
    let sentence = text[..end.unwrap_or(text.len())].trim_end_matches(['.', ' ']);
    if sentence.len() <= LONGEST_SUMMARY {
        return sentence;
    }
    let start = &sentence[..sentence.floor_char_boundary(LONGEST_SUMMARY)];
    let clause_end = ["; ", " (", ": ", ", ", " and ", " that ", " which ", " "]
        .iter()
        .find_map(|mark| start.rfind(mark).filter(|&at| at > LONGEST_SUMMARY / 4));
    &start[..clause_end.unwrap_or(start.len())]
}

/// A summary starts in lower case, unless its first word may be a name.
fn without_capital(mut summary: String) -> String {
    let is_capitalized = |word: &str| {
        let word = word.trim_end_matches(',');
        word.starts_with(char::is_uppercase) && word.get(1..).is_some_and(is_lowercase)
    };
    let words: Vec<_> = summary.split(' ').collect();
    let capitals = words.iter().filter(|word| is_capitalized(word)).count();
    let is_title = capitals > 1 && capitals * 2 > words.len();
    if is_capitalized(words[0]) && !is_title {
        summary[..1].make_ascii_lowercase();
    }
    summary
}

fn is_version(word: &str) -> bool {
    let number = word.trim_start_matches(['v', 'V', '(']);
    number.starts_with(|first: char| first.is_ascii_digit())
        && number
            .split('.')
            .nth(1)
            .is_some_and(|minor| minor.starts_with(|own: char| own.is_ascii_digit()))
}

/// The version number among the first words of a line.
pub fn version_in(line: &str) -> Option<&str> {
    let word = line.split(' ').take(7).find(|word| is_version(word))?;
    Some(word.trim_matches(|own: char| !own.is_ascii_digit() && !own.is_ascii_alphabetic()))
        .map(|word| word.trim_start_matches(['v', 'V']))
}

/// Whether a line gives a version, an author or a licence, and does not describe the command.
fn is_banner(line: &str, command: &[String]) -> bool {
    let is_described = after_name(line, command).0.len() < line.len();
    let is_credit = is_legal(line) || line.contains('@') && line.ends_with('>');
    let is_only_name =
        !line.contains(' ') && command.first().is_some_and(|name| name == program_name(line));
    !is_described && (gives_version(line, command) || is_credit || is_only_name)
}

/// Whether a line has the version of the program, and not a number such as that of `HTTP 1.1`.
fn gives_version(line: &str, command: &[String]) -> bool {
    let Some(number) = version_in(line) else { return false };
    let before = line.split(number).next().unwrap_or_default().to_lowercase();
    let is_short = line.split(' ').count() <= 3;
    let is_marked = before.ends_with('v') || before.contains("version");
    let follows_name =
        before.split(' ').rev().take(3).any(|word| command.iter().any(|own| own == word));
    is_short || is_marked || follows_name || number.matches('.').count() > 1
}

/// How many lines at the start of a paragraph are a banner, with its licence and its details.
pub fn banner_length(lines: &[String], command: &[String]) -> usize {
    if !lines.first().is_some_and(|first| is_banner(first, command)) {
        return 0;
    }
    let known = lines.iter().rposition(|line| is_legal(line)).unwrap_or(0) + 1;
    let is_detail = |line: &&String| {
        is_banner(line, command) || line.split(' ').take(3).any(|word| word.ends_with(':'))
    };
    let length = known + lines[known..].iter().take_while(is_detail).count();
    // An author's name may stand between the version and the summary.
    let is_person = |line: &str| line.split(' ').all(|word| word.starts_with(char::is_uppercase));
    length + usize::from(matches!(&lines[length..], [author, _, ..] if is_person(author)))
}

/// Whether a line is a notice of copyright or part of one.
fn is_legal(line: &str) -> bool {
    let line = line.to_lowercase();
    ["copyright", "(c) ", "©", "warranty"].iter().any(|word| line.contains(word))
}

/// Whether a block is no part of the help: a complaint, or the header of a formatted page.
pub fn is_noise(block: &Block) -> bool {
    match block {
        Block::Paragraph(lines) => is_complaint(&lines[0]),
        Block::Verbatim(lines) => {
            let title = first_word(&lines[0]);
            title.ends_with(')') && lines[0].ends_with(title)
        }
        _ => false,
    }
}

/// Whether a line is a complaint, such as that of a program that does not know `--help`.
fn is_complaint(line: &str) -> bool {
    let opening = line.split(' ').take(4).collect::<Vec<_>>().join(" ").to_lowercase();
    let has = |words: &[&str]| words.iter().any(|word| opening.contains(word));
    has(&["error:", "warning:", "unable to ", "not an option"])
        || has(&["unknown", "invalid", "illegal", "unrecognized"]) && has(&["option", "flag"])
}
