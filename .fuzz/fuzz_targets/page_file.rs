//! What happens to a file before formatting: decompression, decoding and its NAME section.
#![no_main]

use rman_charset::Charset;
use rman_devices::styled_chars;
use rman_manpath::{Contents, PageFile};
use rman_syntax::NameSection;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(contents) = Contents::read_stream(bytes) else { return };
    let page = PageFile::from_contents("fuzz", contents);
    _ = page.stub_target();
    if let Ok(text) = page.text() {
        assert!(!text.contains(['\x1b', '\u{9b}']));
        _ = NameSection::of_page(&text, false).summaries();
        assert!(Charset::ASCII.encode(&text).is_ascii());
    }
    let cat = String::from_utf8_lossy(&page.contents.bytes);
    _ = NameSection::of_page(&cat, true).summaries();
    assert!(styled_chars(&cat).all(|(shown, _)| !shown.is_control() || "\n\t".contains(shown)));
});
