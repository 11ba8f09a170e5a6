//! The checker and its repairs.
#![no_main]

use rman::Options;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(bytes);
    let repair = |bytes| rman::repair(bytes, &Options::new(), |_| true);
    let (repaired, count) = (repair(bytes).bytes(), repair(bytes).count);
    assert_eq!(repaired == bytes, count == 0);
    if count > 0 {
        assert!(str::from_utf8(bytes).is_err() || str::from_utf8(&repaired).is_ok());
        assert!(letters(&repaired).len() + 4 * count >= letters(bytes).len(), "text is lost");
        assert_eq!(repair(&repaired).count, 0, "the repairs were not finished");
        check(&repaired);
    }
});

fn check(bytes: &[u8]) {
    let findings = rman::lint_with(bytes, &Options::new(), Some(&|name, _| name.len() > 3));
    for finding in &findings {
        assert!(finding.source_line.get(finding.span.clone()).is_some());
        assert!(!finding.to_string().contains(char::is_control));
    }
}

/// A repair may take a macro's name away, but no word.
fn letters(bytes: &[u8]) -> Vec<&u8> {
    bytes.iter().filter(|byte| byte.is_ascii_alphanumeric()).collect()
}
