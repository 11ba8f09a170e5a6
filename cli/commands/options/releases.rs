//! Checks that every command, option and abbreviation of an earlier release is still accepted.

use super::{Group, Takes, find};
use crate::commands::Command;

/// An option as a release had it.
struct Released<'a> {
    spellings: Vec<&'a str>,
    /// `=` if it takes a value, `[=]` if it may, and otherwise empty.
    value: &'a str,
}

impl<'a> Released<'a> {
    fn parse(word: &'a str) -> Self {
        let (names, value) = word.split_at(word.find(['[', '=']).unwrap_or(word.len()));
        Self { spellings: names.split(',').collect(), value }
    }

    fn starts_with(&self, start: &str) -> bool {
        self.spellings.iter().any(|spelling| spelling.starts_with(start))
    }
}

fn check(today: &[Group], released: &[Released], command: &str) {
    let flag = |name| find(today, name).unwrap_or_else(|error| panic!("{command}: {error}")).0;
    for option in released {
        for &name in &option.spellings {
            let is_compatible = match flag(name).value {
                Takes::Nothing => option.value.is_empty(),
                Takes::Required(_) => option.value == "=",
                Takes::Optional(_) => option.value != "=",
            };
            assert!(is_compatible, "{command}: {name} takes its value in another way");
            for start in ("--".len() + 1..name.len()).map(|length| &name[..length]) {
                if released.iter().filter(|other| other.starts_with(start)).count() == 1 {
                    assert!(flag(start).opt == flag(name).opt, "{command}: {start} was {name}");
                }
            }
        }
    }
}

#[test]
fn options_and_their_abbreviations_keep_their_meaning() {
    for paragraph in include_str!("releases.txt").split("\n\n").skip(1) {
        let (head, options) = paragraph.split_once(':').unwrap();
        let (release, commands) = head.split_once(' ').unwrap();
        let released: Vec<_> = options.split_whitespace().map(Released::parse).collect();
        for name in commands.split(' ') {
            let command = Command::named(name).unwrap_or_else(|| panic!("{name} is gone"));
            check(command.synopsis.options, &released, &format!("{name} of {release}"));
        }
    }
}
