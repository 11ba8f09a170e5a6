//! A page as PDF or PostScript. Its length chooses the format and the options.
#![no_main]

use rman::{Paper, PrintOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choice = bytes.len();
    let manual = rman::structure(bytes, &rman::Options::new().equations(true)).into_manual();
    let book = vec![manual; if choice.is_multiple_of(7) { 2 } else { 1 }];
    let options = PrintOptions::new()
        .paper(Paper::named(["a4", "a5", "4i,4i"][choice % 3]).unwrap())
        .justify(!choice.is_multiple_of(5))
        .link_template("https://example.org/%N.%S");
    if choice.is_multiple_of(2) {
        assert!(rman::to_pdf(&book, &options).unwrap().bytes.ends_with(b"%%EOF"));
    } else {
        let program = rman::to_postscript(&book, &options).unwrap().bytes;
        str::from_utf8(&program).unwrap().lines().for_each(check_postscript);
    }
});

/// A page's text may stand only within strings, and a string ends on its line.
fn check_postscript(line: &str) {
    assert!(line.len() < 256 && line.bytes().all(|byte| matches!(byte, b' '..=b'~')), "{line}");
    let (mut code, mut is_in_string) = (String::new(), false);
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match (character, is_in_string) {
            ('\\', true) => _ = characters.next(),
            ('(', false) | (')', true) => is_in_string = !is_in_string,
            ('(', true) | (')', false) => panic!("a stray parenthesis in {line}"),
            (_, false) => code.push(character),
            (_, true) => {}
        }
    }
    assert!(!is_in_string, "an open string in {line}");
    assert!(
        !code.split([' ', '[', ']']).any(|word| ["NaN", "inf", "-inf"].contains(&word)),
        "{line}"
    );
}
