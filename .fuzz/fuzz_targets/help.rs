//! Making a page of a command's help.
#![no_main]

use rman::Options;
use rman_help::Page;

/// The control lines that the writer has. Any other came from the text.
const CALLS: &str = "\\\" TH nr ds nh ad SH SS SY YS PP IP TP TQ RS RE EX EE in br";

libfuzzer_sys::fuzz_target!(|help: &str| {
    let source = Page::from_help(help, &[]).to_man("2024-03-01");
    assert!(!source.contains(|character: char| character.is_control() && character != '\n'));
    for call in source.lines().filter_map(|line| line.strip_prefix(['.', '\''])) {
        assert!(CALLS.split(' ').any(|name| call.split(' ').next() == Some(name)), "{call}");
    }
    assert!(rman::format(source.as_bytes(), &Options::new()).is_complete());
});
