//! The language server, through whole conversations on its standard input.

use serde_json::{Value, json};

use crate::site::Site;

const HEAD: &str = ".TH TEA 1 2024-03-01 tea\n.SH NAME\ntea \\- brew\n";

struct Editor {
    site: Site,
    input: String,
}

impl Editor {
    fn opening(text: &str, encodings: &[&str]) -> Self {
        let mut editor =
            Self { site: Site::with_pages("man/man8/kettle.8 work/cup.5"), input: String::new() };
        editor.send(json!({ "id": 0, "method": "initialize", "params": { "capabilities": { "general": { "positionEncodings": encodings } } } }));
        let document = json!({ "uri": editor.uri("work/tea.1"), "version": 1, "text": text });
        editor.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
        editor
    }

    fn uri(&self, path: &str) -> String {
        format!("file://{}", self.site.path(path).display())
    }

    fn send(&mut self, message: Value) {
        let body = message.to_string();
        self.input += &format!("Content-Length: {}\r\n\r\n{body}", body.len());
    }

    fn ask(&mut self, method: &str, line: usize, character: usize) {
        let position = json!({ "line": line, "character": character });
        let document = json!({ "uri": self.uri("work/tea.1") });
        let params = json!({ "textDocument": document, "position": position, "range": { "start": position, "end": position } });
        self.send(json!({ "id": 1, "method": format!("textDocument/{method}"), "params": params }));
    }

    /// The server's messages after its answer to `initialize`.
    fn replies(&self) -> Vec<Value> {
        let run = self.site.feed("rman --lsp", &self.input);
        assert_eq!(run.status, 0, "{}", run.err);
        let bodies = run
            .out
            .split("Content-Length: ")
            .skip(2)
            .map(|own| own.split_once("\r\n\r\n").unwrap().1);
        bodies.map(|body| serde_json::from_str(body).unwrap()).collect()
    }
}

/// The answer to a request at the `|` in a page.
fn answer(method: &str, text: &str) -> Value {
    let (before, _) = text.split_once('|').unwrap();
    let mut editor = Editor::opening(&text.replacen('|', "", 1), &["utf-8"]);
    editor.ask(method, before.matches('\n').count(), before.rsplit('\n').next().unwrap().len());
    editor.replies()[1]["result"].take()
}

fn completions(text: &str) -> Vec<String> {
    let items = answer("completion", text)["items"].take();
    items
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item["textEdit"]["newText"].as_str().unwrap().into())
        .collect()
}

#[test]
fn findings_and_their_repairs_count_in_the_editors_units() {
    for (encodings, column) in [(&["utf-16"][..], 6), (&["utf-16", "utf-8"], 9)] {
        let page = format!("{HEAD}🍵 e\u{301} --hot\n").replace('\n', "\r\n");
        let mut editor = Editor::opening(&page, encodings);
        editor.ask("codeAction", 3, 0);
        let replies = editor.replies();
        let range = json!({ "start": { "line": 3, "character": column }, "end": { "line": 3, "character": column + 2 } });
        assert_eq!(replies[0]["params"]["diagnostics"][0]["range"], range);
        let edits = &replies[1]["result"][0]["edit"]["changes"]["file://$T/work/tea.1"];
        assert_eq!(edits, &json!([{ "range": range, "newText": r"\-\-" }]));
    }
}

#[test]
fn the_outline_nests_entries_in_sections() {
    let symbols = answer(
        "documentSymbol",
        &format!("{HEAD}.SH OPTIONS\n.TP\n.B \\-a\nAll.\n.SH BUGS\nNone.|\n"),
    );
    let options = &symbols[1];
    assert_eq!(
        [&symbols[0]["name"], &options["children"][0]["name"], &symbols[2]["name"]],
        ["NAME", "-a", "BUGS"]
    );
    assert_eq!([&options["range"]["start"]["line"], &options["range"]["end"]["line"]], [3, 6]);
}

#[test]
fn completion_fits_the_place_and_the_package() {
    let has = |text: &str, wanted: &str| completions(text).iter().any(|own| own == wanted);
    assert!(has(".TH A 1\n.|", "TP") && !has(".TH A 1\n.|", "Bl") && has(".Dd\n.B|", "Bl"));
    assert!(
        has(".Dd\n.Bl -|", "-tag") && has(".Dd\n.St |", "-p1003.1") && has(".Dd\n.It F|", "Fl")
    );
    assert!(has(r"a \(|", "em") && has(r"a \[e|", "em]"));
    assert!(has(".Dd\n.Sh FILES\n.Sx |", "FILES"));
    assert_eq!(completions(".Dd\n.It Xr ket|"), ["kettle 8"]);
    assert_eq!(completions(".TH A 1\n.BR cu|"), ["cup (5)"]);
}

#[test]
fn hover_describes_macros_arguments_and_escapes() {
    for (text, wanted) in [
        (".T|P", "Starts an entry"),
        (".Dd\n.It F|l a", "Shows an option"),
        (".Dd\n.Bl -en|um", "numbered"),
        (r"é \|fBa", "Changes the font"),
        (r"\(e|m", "U+2014"),
    ] {
        let hover = answer("hover", text);
        assert!(
            hover["contents"]["value"].as_str().is_some_and(|own| own.contains(wanted)),
            "{text}: {hover}"
        );
    }
    assert_eq!(answer("hover", "plain |text"), Value::Null);
}

#[test]
fn a_reference_or_an_included_file_can_be_gone_to() {
    for (text, path) in [
        (".BR ket|tle (8),", "man/man8/kettle.8"),
        (".BR cup (5), \" \" ket|tle (8)", "man/man8/kettle.8"),
        (".Dd\n.Xr cup| 5", "work/cup.5"),
        (r"see \fBc|up\fR(5).", "work/cup.5"),
        (".so man5/c|up.5", "work/cup.5"),
    ] {
        assert_eq!(answer("definition", text)["uri"], format!("file://$T/{path}"), "{text}");
    }
}

#[test]
fn nothing_that_an_editor_sends_ends_the_server() {
    let mut editor = Editor::opening(".de a\n.a\n..\n.a\n\\[\n.é\\", &[]);
    editor.input += "Content-Length: 3\r\n\r\n{\"id\"garbage\r\n\r\nContent-Length: x\r\n\r\n";
    editor.send(json!({ "id": 1, "method": "teapot" }));
    editor.send(json!({ "id": 1, "method": "textDocument/hover", "params": 5 }));
    editor.send(
        json!({ "method": "textDocument/didChange", "params": { "textDocument": { "uri": "x" } } }),
    );
    for method in ["hover", "completion", "definition", "codeAction", "documentSymbol"] {
        [(4, 2), (5, 2), (5, 99), (99, 0)]
            .iter()
            .for_each(|&(line, column)| editor.ask(method, line, column));
    }
    editor.send(json!({ "id": 2, "method": "shutdown" }));
    editor.send(json!({ "method": "exit" }));
    let replies = editor.replies();
    assert_eq!([&replies[1]["error"]["code"], &replies[2]["error"]["code"]], [-32700, -32601]);
    assert_eq!((replies.len(), &replies[24]["id"]), (25, &json!(2)));
}
