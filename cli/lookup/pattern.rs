//! Keywords that are matched against names, descriptions and sources.

use regex::{Regex, RegexBuilder};
use regex_syntax::hir::literal::{ExtractKind, Extractor, Literal};

use crate::output::report::{Failure, Status};

/// Looking for more words than this is slower than trying the pattern on every entry.
const MOST_LITERALS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// A whole name, or whole words of a description.
    Exact,
    /// Like `Exact`, with the shell's `*`, `?` and `[…]`.
    Wildcard,
    /// Any part of the text.
    Substring,
    /// A POSIX extended regular expression, which matches any part.
    Regex,
}

impl Syntax {
    /// ASCII words of which every match of a keyword contains one, if there are such.
    pub fn literals_in(self, keyword: &str) -> Option<Vec<String>> {
        let source = match self {
            Self::Exact | Self::Substring => regex::escape(keyword),
            Self::Wildcard => from_wildcard(keyword.trim_start_matches('*'), "."),
            Self::Regex => from_posix(keyword),
        };
        let tree = regex_syntax::parse(&source).ok()?;
        let choices = [ExtractKind::Prefix, ExtractKind::Suffix].into_iter().filter_map(|kind| {
            let literals = Extractor::new().kind(kind).limit_total(MOST_LITERALS).extract(&tree);
            let word = |literal: &Literal| String::from_utf8(literal.as_bytes().into()).ok();
            let words: Vec<String> =
                literals.literals()?.iter().map(word).collect::<Option<_>>()?;
            words.iter().all(|word| word.len() > 1 && word.is_ascii()).then_some(words)
        });
        choices.max_by_key(|words| words.iter().map(String::len).min())
    }
}

pub struct Pattern {
    name: Regex,
    description: Regex,
}

impl Pattern {
    pub fn new(keyword: &str, syntax: Syntax, match_case: bool) -> Result<Self, Failure> {
        let compile = |source: &str| {
            let mut builder = RegexBuilder::new(source);
            builder.case_insensitive(!match_case).multi_line(true).build().map_err(|error| {
                let text = error.to_string();
                let cause = text.lines().last().unwrap_or_default().trim_start_matches("error: ");
                Failure::new(Status::Failed, format_args!("bad pattern '{keyword}': {cause}"))
            })
        };
        let in_words = |inner: &str| compile(&format!(r"(?:^|\W)(?:{inner})(?:\W|$)"));
        let whole = |inner: &str| compile(&format!("^(?:{inner})$"));
        let anywhere = |regex: Regex| (regex.clone(), regex);
        let (name, description) = match syntax {
            Syntax::Exact => (whole(&regex::escape(keyword))?, in_words(&regex::escape(keyword))?),
            Syntax::Wildcard => {
                let (any, word) = (from_wildcard(keyword, "."), from_wildcard(keyword, r"\w"));
                (whole(&any)?, compile(&format!(r"^(?:{any})$|(?:^|\W)(?:{word})(?:\W|$)"))?)
            }
            Syntax::Substring => anywhere(compile(&regex::escape(keyword))?),
            Syntax::Regex => anywhere(compile(&from_posix(keyword))?),
        };
        Ok(Self { name, description })
    }

    pub fn matches_name(&self, name: &str) -> bool {
        self.name.is_match(name)
    }

    pub fn matches_text(&self, text: &str) -> bool {
        self.description.is_match(text)
    }
}

fn from_wildcard(pattern: &str, any: &str) -> String {
    let mut regex = String::new();
    let mut rest = pattern.chars();
    while let Some(character) = rest.next() {
        match character {
            '*' => regex.extend([any, "*"]),
            '?' => regex.push_str(any),
            '[' => regex.push_str(&bracket(&mut rest, &['!', '^']).unwrap_or(r"\[".into())),
            '\\' => regex.push_str(&regex::escape(&rest.next().unwrap_or('\\').to_string())),
            _ => regex.push_str(&regex::escape(&character.to_string())),
        }
    }
    regex
}

/// POSIX differs from the `regex` crate inside brackets, and about escaped letters.
fn from_posix(pattern: &str) -> String {
    let mut regex = String::new();
    let mut rest = pattern.chars();
    while let Some(character) = rest.next() {
        match character {
            '[' => regex.push_str(&bracket(&mut rest, &['^']).unwrap_or("[".into())),
            '\\' => match rest.next() {
                Some(class) if "<>bBwWsS".contains(class) => regex.extend(['\\', class]),
                Some(literal) => regex.push_str(&regex::escape(&literal.to_string())),
                None => regex.push('\\'),
            },
            _ => regex.push(character),
        }
    }
    regex
}

/// Translates the bracket expression whose `[` has just been read, if it is closed.
fn bracket(characters: &mut std::str::Chars<'_>, negations: &[char]) -> Option<String> {
    let text = characters.as_str();
    let (mut class, body) = match text.strip_prefix(negations) {
        Some(body) => (String::from("[^"), body),
        None => (String::from("["), text),
    };
    let mut rest = body;
    loop {
        let character = rest.chars().next()?;
        let mut length = character.len_utf8();
        match character {
            ']' if rest.len() < body.len() => {
                *characters = rest[1..].chars();
                return Some(class + "]");
            }
            '[' if rest.starts_with("[:") => {
                length = rest.find(":]")? + 2;
                class.push_str(&rest[..length]);
            }
            '[' | ']' | '\\' | '&' | '~' => class.extend(['\\', character]),
            _ => class.push(character),
        }
        rest = &rest[length..];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matches(keyword: &str, syntax: Syntax, text: &str) -> bool {
        Pattern::new(keyword, syntax, false).unwrap().matches_text(text)
    }

    #[test]
    fn brackets_follow_posix() {
        assert!(matches(r"^[][\]+[[:digit:]]$", Syntax::Regex, r"[\]7"));
        assert!(matches("[!a-c]at", Syntax::Wildcard, "a rat"));
        assert!(!matches("[!a-c]at", Syntax::Wildcard, "a cat"));
    }

    #[test]
    fn only_text_that_must_occur_is_a_literal() {
        let literals = |keyword| Syntax::Regex.literals_in(keyword).unwrap_or_default().join(" ");
        let keywords = ["^git-co", "a.cd", "(zip|tar)", "ab|.", "é+"];
        assert_eq!(keywords.map(literals), ["git-co", "cd", "zip tar", "", ""]);
    }

    #[test]
    fn case_is_ignored_beyond_ascii() {
        assert!(matches("PRÜFEN", Syntax::Exact, "Dateien prüfen"));
    }
}
