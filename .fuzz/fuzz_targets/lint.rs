//! The checker and its repairs.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let findings = rman::lint_with(bytes, &rman::Options::new(), Some(&|name, _| name.len() > 3));
    for finding in &findings {
        assert!(finding.source_line.get(finding.span.clone()).is_some());
        assert!(!finding.to_string().contains(char::is_control));
    }
    let (repaired, done) = rman_lint::fix(bytes, &findings);
    assert_eq!(repaired == bytes, done.is_empty());
});
