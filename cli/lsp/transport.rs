//! Reads and writes the protocol's messages, each of which is a header and a body of JSON.
//!
//! The reader of `lsp_server` gives up at the first broken message. This one goes on with the next.

use std::io::{self, BufRead, Read};

use lsp_server::{ErrorCode, Message};
use serde_json::json;

use crate::output::report::{self, Failure};

const LENGTH_FIELD: &str = "content-length:";

/// The body of the next message, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The rest of a body whose length was wrong may stand before the field.
        match (line.rsplit_once(LENGTH_FIELD), length) {
            (Some((_, number)), _) => length = number.trim().parse().ok(),
            (None, Some(length)) if line.trim().is_empty() => {
                let mut body = Vec::new();
                input.take(length).read_to_end(&mut body)?;
                return Ok(Some(body));
            }
            _ => {}
        }
    }
}

pub fn send(message: impl Into<Message>) -> Result<(), Failure> {
    let mut bytes = Vec::new();
    // Writing to memory cannot fail.
    _ = message.into().write(&mut bytes);
    report::print(bytes)
}

/// Answers a message that could not be read, and so has no id.
pub fn send_parse_error(cause: &serde_json::Error) -> Result<(), Failure> {
    let error = json!({ "code": ErrorCode::ParseError as i32, "message": cause.to_string() });
    let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    report::print(format!("Content-Length: {}\r\n\r\n{body}", body.len()))
}
