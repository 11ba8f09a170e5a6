//! How long the language server takes from a change of the text to its findings.
//!
//! `RMAN_PAGE` names the page to use in place of the installed bash(1).

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use criterion::Criterion;
use serde_json::json;

const PROGRAM: &str = env!("CARGO_BIN_EXE_rman");

fn main() {
    let page = std::env::var("RMAN_PAGE").unwrap_or("bash".into());
    let source = Command::new(PROGRAM).args(["--recode=UTF-8", &page]).output().unwrap();
    assert!(source.status.success(), "there is no page {page}");
    let params = json!({
        "textDocument": { "uri": "file:///page.1", "version": 1 },
        "contentChanges": [{ "text": String::from_utf8(source.stdout).unwrap() }],
    });
    let body = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params })
        .to_string();
    let change = format!("Content-Length: {}\r\n\r\n{body}", body.len());

    let mut server = Command::new(PROGRAM)
        .arg("--lsp")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) =
        (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
    Criterion::default().configure_from_args().bench_function(
        "findings after a change",
        |bencher| {
            bencher.iter(|| {
                input.write_all(change.as_bytes()).unwrap();
                let mut header = String::new();
                output.read_line(&mut header).unwrap();
                let length: usize =
                    header.trim_start_matches("Content-Length:").trim().parse().unwrap();
                output.read_exact(&mut vec![0; "\r\n".len() + length]).unwrap();
            });
        },
    );
    drop(input);
    server.wait().unwrap();
}
