//! What the targets for the formatter check.

use rman::{Category, Device, Emphasis, Options};

/// Formats `bytes` between two texts. Their length chooses the options.
pub fn check(before: &str, bytes: &[u8], after: &str) {
    let choice = bytes.len();
    let options = Options::new()
        .width([80, 20, 3][choice % 3])
        .device([Device::Utf8, Device::Utf8, Device::Ascii, Device::Latin1][choice % 4])
        .emphasis([Emphasis::Sgr, Emphasis::Overstrike][choice / 4 % 2])
        .tidy(choice.is_multiple_of(5))
        .register("cR", if choice.is_multiple_of(7) { "0" } else { "1" })
        .marks(true)
        .equations(true)
        .warnings(Category::ALL);
    let document = rman::format(&[before.as_bytes(), bytes, after.as_bytes()].concat(), &options);
    let text = document.text();
    assert!(text.chars().all(|character| character == '\n' || !character.is_control()));
    assert!(document.marks().iter().all(|mark| text.get(mark.range.clone()).is_some()));
    assert!(!document.to_bytes().contains(&0x07));
}
