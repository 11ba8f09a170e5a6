//! The checker and its repairs.
#![no_main]

use rman::{Finding, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let findings = check(bytes);
    let (repaired, done) = rman_lint::fix(bytes, &findings);
    assert_eq!(repaired == bytes, done.is_empty());
    if !done.is_empty() {
        assert!(str::from_utf8(bytes).is_err() || str::from_utf8(&repaired).is_ok());
        assert!(letters(&repaired).len() + 4 * done.len() >= letters(bytes).len(), "text is lost");
        check(&repaired);
    }
});

fn check(bytes: &[u8]) -> Vec<Finding> {
    let findings = rman::lint_with(bytes, &Options::new(), Some(&|name, _| name.len() > 3));
    for finding in &findings {
        assert!(finding.source_line.get(finding.span.clone()).is_some());
        assert!(!finding.to_string().contains(char::is_control));
    }
    findings
}

/// A repair may take a macro's name away, but no word.
fn letters(bytes: &[u8]) -> Vec<&u8> {
    bytes.iter().filter(|byte| byte.is_ascii_alphanumeric()).collect()
}
