//! `--lsp`: a language server for man and mdoc pages, on standard input and output.
//!
//! This file dispatches the messages. [`transport`] reads them, [`document`] holds an open page and
//! converts positions, and each other file answers one kind of request.

mod completion;
mod definition;
mod document;
mod findings;
mod hover;
mod outline;
mod transport;
mod vocabulary;

use std::collections::HashMap;
use std::io;

use document::{Document, Encoding};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::check::Checker;
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::output::report::{self, Failure, Outcome, Status};

struct Server<'a> {
    renderer: &'a Renderer,
    finder: Finder,
    checker: Checker<'a>,
    /// The open documents, by their URIs.
    documents: HashMap<String, Document>,
    encoding: Encoding,
    is_shut_down: bool,
}

/// Serves until the editor says `exit` or goes away.
pub fn serve(renderer: &Renderer, finder: &Finder) -> Outcome {
    let mut server = Server {
        renderer,
        finder: finder.for_references(),
        checker: Checker::with_defaults(renderer.clone(), finder),
        documents: HashMap::new(),
        encoding: Encoding::Utf16,
        is_shut_down: false,
    };
    let failure =
        |error| Failure::new(Status::Failed, format_args!("cannot read from the editor: {error}"));
    while let Some(body) = transport::read(&mut io::stdin().lock()).map_err(failure)? {
        match serde_json::from_slice(&body) {
            Ok(Message::Notification(note)) if note.method == "exit" => {
                // The protocol asks for status 1 if `shutdown` did not come first.
                return Ok(if server.is_shut_down { Status::Success } else { Status::Usage });
            }
            Ok(Message::Notification(note)) => {
                server.take_note(&note).map_or(Ok(()), transport::send)?
            }
            Ok(Message::Request(request)) => transport::send(server.answer(request))?,
            Ok(Message::Response(_)) => {}
            Err(error) => {
                report::warn(format_args!("a broken message is passed over: {error}"));
                transport::send_parse_error(&error)?;
            }
        }
    }
    Ok(Status::Success)
}

impl Server<'_> {
    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let document =
            params["textDocument"]["uri"].as_str().and_then(|uri| self.documents.get(uri));
        let cursor = document.and_then(|document| document.cursor(&params["position"]));
        let result = match &*method {
            "initialize" => Some(self.initialize(&params)),
            "shutdown" => {
                self.is_shut_down = true;
                None
            }
            "textDocument/codeAction" => {
                document.map(|own| findings::quick_fixes(own, &params["range"]))
            }
            "textDocument/documentSymbol" => {
                document.and_then(|own| outline::symbols(own, self.renderer))
            }
            "textDocument/completion" => cursor.and_then(|own| completion::at(&own, &self.finder)),
            "textDocument/hover" => cursor.and_then(|own| hover::at(&own)),
            "textDocument/definition" => cursor.and_then(|own| definition::at(&own, &self.finder)),
            _ => {
                let message = format!("rman has no method '{method}'");
                return Response::new_err(id, ErrorCode::MethodNotFound as i32, message);
            }
        };
        Response::new_ok(id, result)
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let offered = params["capabilities"]["general"]["positionEncodings"].as_array();
        let has_utf8 = offered.is_some_and(|names| names.iter().any(|name| name == "utf-8"));
        self.encoding = if has_utf8 { Encoding::Utf8 } else { Encoding::Utf16 };
        json!({
            "serverInfo": { "name": "rman", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": if has_utf8 { "utf-8" } else { "utf-16" },
                // The whole text is sent with each change.
                "textDocumentSync": { "openClose": true, "change": 1 },
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                "documentSymbolProvider": true,
                "completionProvider": { "triggerCharacters": [".", "(", "[", "-"] },
                "hoverProvider": true,
                "definitionProvider": true,
            },
        })
    }

    /// Follows the opening, changing and closing of documents. Returns their findings.
    fn take_note(
        &mut self,
        Notification { method, params }: &Notification,
    ) -> Option<Notification> {
        let uri = params["textDocument"]["uri"].as_str()?;
        let text = match &**method {
            "textDocument/didOpen" => params["textDocument"]["text"].as_str()?,
            "textDocument/didChange" => {
                params["contentChanges"].as_array()?.last()?["text"].as_str()?
            }
            "textDocument/didClose" => {
                self.documents.remove(uri);
                return Some(publication(json!({ "uri": uri, "diagnostics": [] })));
            }
            _ => return None,
        };
        let mut document = Document::new(uri, text, self.encoding);
        document.findings = self.checker.all_findings(&document.page);
        let (version, diagnostics) =
            (&params["textDocument"]["version"], findings::diagnostics(&document));
        self.documents.insert(uri.to_owned(), document);
        Some(publication(json!({ "uri": uri, "version": version, "diagnostics": diagnostics })))
    }
}

fn publication(params: Value) -> Notification {
    Notification::new("textDocument/publishDiagnostics".into(), params)
}
