//! What holds for any text: no word is lost, and the source has no fault.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::{SAMPLES, findings, formatted, source_of};

/// Pieces of help and of roff. Each `@` becomes a word that the text has nowhere else.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "\n", "\n", "\n", "\n\n", "\n  ", "\n  ", "\n    ", "\n          ", "\n\t", " ", " ", "  ", "     ", "\t",
    "@", "@", "@", "@ @ @ @ @", "The @ is @. ", "-a", "--@", "\n  -b, --@  ", "\n  @   @ @", "=@", "<@>", "[@]",
    "{@,@}", "@|@", "[", "]", "<", ">", "(", ")", ",", ":", ".", "...", "-", "- ", " - ", "* ", "1. ", "$ ", "# ",
    "\nUsage: ", "\nUsage:\n", "\nUsage: tea ", "\n  or: ", "tea", "\nOptions:\n", "\nCommands:\n", "\nExamples:\n",
    "\nArguments:\n", "\nDescription:\n", "\n\nNAME\n  ", "\n\nThe @:\n", "\n---\n", "```", "\n```\n", "1.2", "FILE",
    "\n.SH ", "\n'", "\\", "\\fB", "\"", "é", "日本", "/0123456789/0123456789", "012345678901234567890123456789", "\u{301}", "\x1b[1m", "\n╭─ @ ─╮\n│ ", "\n╰─╯\n",
];

fn check(template: &str) -> Result<(), TestCaseError> {
    let words: Vec<_> = (0..template.matches('@').count()).map(|at| format!("q{at:03}")).collect();
    let help = words.iter().fold(template.to_owned(), |text, word| text.replacen('@', word, 1));
    let source = source_of(&help);
    // The header repeats the name, so it must not count.
    let page = formatted(&source, 2000).to_lowercase();
    let body = page.split_once('\n').unwrap_or_default().1;
    for word in &words {
        prop_assert!(body.contains(word), "{word} is lost from\n{help}\nin\n{source}");
    }
    prop_assert_eq!(findings(&source), [""; 0], "\n{}\ngives\n{}", help, source);
    Ok(())
}

fn sample_lines() -> Vec<String> {
    let lines = SAMPLES.iter().flat_map(|(_, help)| help.lines());
    lines.map(|line| line.replace(" the ", " @ ") + "\n").collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: std::env::var("PROPTEST_CASES").map_or(1000, |count| count.parse().unwrap()),
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_keeps_its_words_and_passes_the_checker(pieces in vec(select(PIECES), 0..40)) {
        check(&pieces.concat())?;
    }

    #[test]
    fn shuffled_help_keeps_its_words_and_passes_the_checker(
        lines in vec(select(sample_lines()), 1..20),
    ) {
        check(&lines.concat())?;
    }
}
