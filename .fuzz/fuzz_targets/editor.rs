//! The language server's messages, positions and repairs.
//!
//! The server is part of the binary, so those of its modules that look up no page are compiled here.
#![no_main]

#[allow(dead_code)]
#[path = "../../cli/lsp/document.rs"]
mod document;
#[path = "../../cli/lsp/findings.rs"]
mod findings;
#[path = "../../cli/lsp/hover.rs"]
mod hover;
#[path = "../output.rs"]
mod output;
#[allow(dead_code)]
#[path = "../../cli/lsp/transport.rs"]
mod transport;
#[path = "../../cli/lsp/vocabulary.rs"]
mod vocabulary;

use document::{Document, Encoding};
use serde_json::{Value, json};

const URI: &str = "file:///tea.1";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut stream = bytes;
    while let Some(body) = transport::read(&mut stream).unwrap() {
        _ = serde_json::from_slice::<lsp_server::Message>(&body);
    }

    let text = String::from_utf8_lossy(bytes);
    let encoding = [Encoding::Utf8, Encoding::Utf16][bytes.len() % 2];
    _ = Document::new(&format!("file://{}", text.lines().next().unwrap_or_default()), "", encoding);
    let mut document = Document::new(URI, &text, encoding);
    let options = rman::Options::new().file_name("/tea.1");
    document.findings = rman::lint(&document.page.contents.bytes, &options);

    for diagnostic in findings::diagnostics(&document).as_array().unwrap() {
        text_in(&document, &diagnostic["range"]);
    }
    let everywhere = json!({ "end": { "line": document.lines.len() } });
    for fix in findings::quick_fixes(&document, &everywhere).as_array().unwrap() {
        let replaced = text_in(&document, &fix["edit"]["changes"][URI][0]["range"]);
        // A repair may take a macro's name away, but no word.
        assert!(replaced.chars().filter(|own| own.is_alphanumeric()).count() <= 4, "{fix}");
    }
    for (line, text) in document.lines.iter().enumerate().take(8) {
        for character in [1, text.len() / 2, text.len()] {
            let cursor = document.cursor(&json!({ "line": line, "character": character })).unwrap();
            hover::at(&cursor).inspect(|hover| _ = text_in(&document, &hover["range"]));
        }
    }
});

/// The text of a range, whose ends must be in order and between two characters of the document.
fn text_in(document: &Document, range: &Value) -> String {
    let [start, end] = [&range["start"], &range["end"]].map(|position| {
        let cursor = document.cursor(position).unwrap();
        assert_eq!(&document.position(cursor.line_number, cursor.offset), position);
        (cursor.line_number, cursor.offset)
    });
    assert!(start <= end, "{range}");
    let lines = document.lines[start.0..=end.0].join("\n");
    lines[start.1..lines.len() - document.lines[end.0].len() + end.1].to_owned()
}
