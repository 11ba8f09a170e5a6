//! The document tree, its writers, and its parts. The input chooses the macro package.
#![no_main]

use rman::{MarkupOptions, Options};
use rman_document::{parts, to_portable_markdown};

/// The elements that hold text, and so no block.
const OF_TEXT: [&str; 11] = ["a", "b", "code", "h1", "h2", "h3", "i", "math", "p", "pre", "var"];
const BLOCKS: [&str; 8] = ["div", "dl", "ol", "p", "pre", "section", "table", "ul"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let formatting = Options::new().equations(true);
    let manual = rman::structure(bytes, &formatting).into_manual();
    let mut options = MarkupOptions::new().fragment(bytes.len().is_multiple_of(2));
    if bytes.len().is_multiple_of(3) {
        options = options.link_template("%N.%S.html");
    }
    let (html, markdown) = (rman::to_html(&manual, &options), rman::to_markdown(&manual, &options));
    assert_nests(html.split_once("</head>").map_or(&html, |(_, body)| body));
    for text in [html, markdown, to_portable_markdown(&manual, &options)] {
        assert!(!text.contains(|shown: char| shown.is_control() && !"\n\t".contains(shown)));
    }
    assert!(rman::to_json(&manual).ends_with("}\n"));

    let document = rman::format(bytes, &formatting);
    let text = document.text();
    let survey = parts::survey(&manual, text, text.lines().count());
    assert_eq!(survey.places.len(), parts::of(&manual).len());
    assert!(survey.meanings.iter().all(|(range, _)| text.get(range.clone()).is_some()));
    assert!(survey.mentions.iter().all(|(range, _)| text.get(range.clone()).is_some()));
    _ = parts::catalogue(&manual);
    _ = (parts::outline(manual.clone()), parts::examples(manual));
});

/// Every `<` of the page's own is escaped, so each one left starts a tag.
fn assert_nests(html: &str) {
    let mut open = Vec::new();
    for tag in html.trim_end_matches("</html>\n").split('<').skip(1) {
        let (tag, text) = tag.split_once('>').unwrap();
        assert!(tag.matches('"').count() % 2 == 0 && !text.contains('>'));
        let name = tag.split(' ').next().unwrap();
        match name.strip_prefix('/') {
            Some(closed) => assert_eq!(open.pop(), Some(closed)),
            None if name == "br" || tag.ends_with('/') => {}
            None => {
                let is_in_text = open.iter().any(|outer| OF_TEXT.contains(outer));
                assert!(!(is_in_text && BLOCKS.contains(&name)), "{name} in {open:?}");
                assert!(!(name == "a" && open.contains(&"a")), "a link in a link");
                open.push(name);
            }
        }
    }
    assert_eq!(open, [""; 0]);
}
