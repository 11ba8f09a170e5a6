//! A page that is open in the editor, and the conversion between its bytes and the protocol's
//! positions.

use std::ops::Range;
use std::path::PathBuf;

use rman::Finding;
use rman_manpath::{Contents, PageFile};
use rman_syntax::control_line;
use serde_json::{Value, json};

/// The units in which the editor counts the columns of a line.
#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16,
}

pub struct Document {
    pub uri: String,
    /// The lines, without their ends. There is at least one.
    pub lines: Vec<String>,
    pub page: PageFile,
    pub findings: Vec<Finding>,
    encoding: Encoding,
}

/// A place in a document.
pub struct Cursor<'d> {
    pub document: &'d Document,
    /// Counted from zero.
    pub line_number: usize,
    pub line: &'d str,
    /// In bytes from the start of the line.
    pub offset: usize,
}

impl Document {
    pub fn new(uri: &str, text: &str, encoding: Encoding) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        // The editor has decoded the file already. A byte order mark overrules any tag in the page
        // that names another encoding.
        let bytes = ["\u{feff}", text.trim_start_matches('\u{feff}')].concat().into_bytes();
        let page = PageFile::at_path(&path_of(uri), Contents { bytes, ..Contents::default() });
        let lines = text.split('\n').map(String::from).collect();
        Self { uri: uri.to_owned(), lines, page, findings: Vec::new(), encoding }
    }

    /// Whether the page is written in mdoc, and not in man.
    pub fn is_mdoc(&self) -> bool {
        let names = self.lines.iter().filter_map(|line| Some(control_line(line)?.0));
        let mut titles = names.filter(|name| matches!(*name, "TH" | "SH" | "Dd" | "Dt" | "Sh"));
        titles.next().is_some_and(|name| !matches!(name, "TH" | "SH"))
    }

    /// The cursor at a position. One past the end of its line, or within a character, moves back.
    pub fn cursor(&self, position: &Value) -> Option<Cursor<'_>> {
        let line_number = usize::try_from(position["line"].as_u64()?).ok()?;
        let (line, column) = (self.lines.get(line_number)?, position["character"].as_u64()?);
        let mut units = 0;
        let is_past = |(_, character): &(usize, char)| {
            units += self.encoding.units_of(*character) as u64;
            units > column
        };
        let offset = line.char_indices().find(is_past).map_or(line.len(), |(at, _)| at);
        Some(Cursor { document: self, line_number, line, offset })
    }

    /// The protocol's position for a byte of a line. Both are kept within the document.
    pub fn position(&self, line_number: usize, offset: usize) -> Value {
        let line_number = line_number.min(self.lines.len() - 1);
        let line = &self.lines[line_number];
        let before = line[..line.floor_char_boundary(offset)].chars();
        json!({ "line": line_number, "character": before.map(|own| self.encoding.units_of(own)).sum::<usize>() })
    }

    pub fn range(&self, line_number: usize, bytes: Range<usize>) -> Value {
        json!({ "start": self.position(line_number, bytes.start), "end": self.position(line_number, bytes.end) })
    }
}

impl Encoding {
    fn units_of(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
        }
    }
}

impl Cursor<'_> {
    /// The bytes of the word around the cursor, which consists of the characters that pass a test.
    pub fn word(&self, is_in_word: impl Fn(char) -> bool + Copy) -> Range<usize> {
        let (before, after) = self.line.split_at(self.offset);
        before.trim_end_matches(is_in_word).len()
            ..self.line.len() - after.trim_start_matches(is_in_word).len()
    }

    pub fn range(&self, bytes: Range<usize>) -> Value {
        self.document.range(self.line_number, bytes)
    }
}

/// The path of a `file:` URI. An unsaved buffer has another scheme, and gets only a name.
fn path_of(uri: &str) -> PathBuf {
    let Some(path) = uri.strip_prefix("file://") else { return "untitled".into() };
    let mut pieces = path.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    // A path on Windows comes as `/C:/pages`.
    let start = usize::from(cfg!(windows) && bytes.get(2) == Some(&b':'));
    String::from_utf8_lossy(&bytes[start..]).into_owned().into()
}
