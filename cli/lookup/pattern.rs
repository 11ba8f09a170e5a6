//! Compiles a user's keyword into regular expressions that match the names, descriptions or full
//! text of pages.

use regex::{Regex, RegexBuilder};
use regex_syntax::hir::literal::{ExtractKind, Extractor, Literal};

use super::posix::{from_extended, from_wildcard};
use crate::output::report::{Failure, Status};

/// The most literals that a prefilter may have. Scanning the index for more is slower than trying
/// the pattern on every entry.
const MOST_LITERALS: usize = 8;

/// How a keyword is interpreted, and how much of a text it must match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// A whole name, or whole words of a description.
    Exact,
    /// Like `Exact`, with the shell's `*`, `?` and `[…]`.
    Wildcard,
    /// A shell pattern for a whole name or a whole description.
    WholeWildcard,
    /// Any part of the text.
    Substring,
    /// A POSIX extended regular expression, which matches any part.
    Regex,
}

impl Syntax {
    /// Extracts literals for a prefilter: ASCII strings of which every match of the keyword
    /// contains at least one. For `(zip|tar)` they are `zip` and `tar`. Returns `None` if there is
    /// no such set.
    pub fn literals_in(self, keyword: &str) -> Option<Vec<String>> {
        let source = match self {
            Self::Exact | Self::Substring => regex::escape(keyword),
            Self::Wildcard | Self::WholeWildcard => {
                from_wildcard(keyword.trim_start_matches('*'), ".")
            }
            Self::Regex => from_extended(keyword).ok()?,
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

/// A compiled keyword. It has two expressions because some syntaxes must match a whole name, but
/// only some words of a description.
pub struct Pattern {
    name: Regex,
    description: Regex,
}

impl Pattern {
    pub fn new(keyword: &str, syntax: Syntax, match_case: bool) -> Result<Self, Failure> {
        let refuse = |cause: &str| {
            Failure::new(Status::Failed, format_args!("bad pattern '{keyword}': {cause}"))
        };
        let compile = |source: &str| {
            let mut builder = RegexBuilder::new(source);
            builder.case_insensitive(!match_case).multi_line(true).build().map_err(|error| {
                let text = error.to_string();
                refuse(text.lines().last().unwrap_or_default().trim_start_matches("error: "))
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
            Syntax::WholeWildcard => anywhere(whole(&from_wildcard(keyword, "."))?),
            Syntax::Substring => anywhere(compile(&regex::escape(keyword))?),
            Syntax::Regex => anywhere(compile(&from_extended(keyword).map_err(refuse)?)?),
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
    fn expressions_are_read_as_glibc_reads_them() {
        let text = "Kessel prüfen (x86) a-b &&";
        for keyword in [
            "pr[[:alpha:]]fen",
            "x86)",
            "Kes{,2}el",
            "Kes+?el",
            "Kes**el",
            "K[[=e=]][[.s.]]s",
            "e()l",
            r"\`Kessel",
            r"\<x86\>",
            "(|q)a[+--]b",
            "[&&]{2}$",
            r"\Kessel",
            "[[:upper:]]fen",
        ] {
            assert!(matches(keyword, Syntax::Regex, text), "{keyword}");
        }
        assert!(matches("Kesx+?sel", Syntax::Regex, text));
        for keyword in ["*a", "(?i)a", "a{", "a{2,1}", "(a", "[a", "[z-a]", "[[:x:]]", r"(a)\1"] {
            assert!(Pattern::new(keyword, Syntax::Regex, false).is_err(), "{keyword}");
        }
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
