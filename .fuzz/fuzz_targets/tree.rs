//! The document tree and its writers.
#![no_main]

use rman::{MarkupOptions, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let manual = rman::structure(bytes, &Options::new().equations(true)).into_manual();
    let options = MarkupOptions::new().fragment(true);
    assert_nests(&rman::to_html(&manual, &options));
    let markdown = rman::to_markdown(&manual, &options);
    assert!(
        markdown.chars().all(|character| "\n\t".contains(character) || !character.is_control())
    );
    assert!(rman::to_json(&manual).ends_with("}\n"));
});

/// Every `<` of the page's own is escaped, so each one left starts a tag.
fn assert_nests(html: &str) {
    let mut open = Vec::new();
    for tag in html.split('<').skip(1) {
        let name = tag.split([' ', '>']).next().unwrap();
        match name.strip_prefix('/') {
            Some(closed) => assert_eq!(open.pop(), Some(closed)),
            None if name == "br" => {}
            None => open.push(name),
        }
    }
    assert_eq!(open, [""; 0]);
}
