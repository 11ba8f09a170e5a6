//! Two versions of a page, with a line of two percent signs between them.
#![no_main]

use rman_compare::{Difference, Fate, compare};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let input = String::from_utf8_lossy(input);
    let (old, new) = input.split_once("\n%%\n").unwrap_or((&input, ""));
    let options = rman::Options::new().equations(true);
    let [old, new] =
        [old, new].map(|page| rman::structure(page.as_bytes(), &options).into_manual());
    assert!(compare(&old, &old).is_empty(), "a page differs from itself");
    let changes = compare(&old, &new);
    assert_eq!(changes.is_empty(), compare(&new, &old).is_empty(), "only one direction differs");
    for change in changes {
        if let Difference::Changed(passages) = change.difference {
            assert!(passages.iter().all(|words| words.iter().any(|(fate, _)| *fate != Fate::Kept)));
        }
    }
});
