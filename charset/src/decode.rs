//! From the bytes of a file to its text.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::clean::{clean, is_foreign_control};
use crate::{Charset, Locale};

/// Why a file could not be read as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DecodeError {
    Binary,
    UnknownEncoding(String),
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Binary => f.write_str("binary data, not text"),
            Self::UnknownEncoding(name) => write!(f, "unknown encoding '{}'", name.escape_debug()),
        }
    }
}

impl std::error::Error for DecodeError {}

/// Reads a file as text with LF line ends, composed accents and only roff's control characters.
///
/// The encoding is the first that applies of: a byte-order mark, a `coding:` tag, `declared`,
/// UTF-8 if the bytes are valid, and the legacy character set of `language`.
pub fn decode<'a>(
    bytes: &'a [u8],
    declared: Option<&str>,
    language: Option<&str>,
) -> Result<Cow<'a, str>, DecodeError> {
    to_unicode(bytes, declared, language).map(clean)
}

/// Like [`decode`], but keeps every character as it is.
pub fn to_unicode<'a>(
    bytes: &'a [u8],
    declared: Option<&str>,
    language: Option<&str>,
) -> Result<Cow<'a, str>, DecodeError> {
    let unknown = |name: &str| DecodeError::UnknownEncoding(name.to_owned());
    let declared = declared.map(|name| Charset::from_name(name).ok_or_else(|| unknown(name)));
    let declared = declared.transpose()?;
    let marked = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
    if let Some((encoding, mark)) = marked {
        return Ok(encoding.decode_without_bom_handling(&bytes[mark..]).0);
    }
    if is_binary(bytes) {
        return Err(DecodeError::Binary);
    }
    let tagged = coding_tag(bytes)
        .and_then(|tag| Charset::from_name(str::from_utf8(&bytes[tag]).ok()?))
        .filter(|charset| charset.reader().is_ascii_compatible());
    let charset = match tagged.or(declared) {
        None | Some(Charset::UTF8 | Charset::ASCII) => {
            if let Some(text) = UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
                return Ok(text);
            }
            Locale::parse(language.unwrap_or_default()).legacy_charset()
        }
        Some(charset) => charset,
    };
    Ok(charset.reader().decode_without_bom_handling(bytes).0)
}

/// Roff starts with ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head: &[u8; 8] = bytes.first_chunk()?;
    let zero_at = |side: usize| head.chunks(2).all(|unit| unit[side] == 0 && unit[1 - side] >= 9);
    [UTF_16BE, UTF_16LE].into_iter().enumerate().find(|&(side, _)| zero_at(side)).map(|(_, e)| e)
}

/// A stray control character does not make a file binary; random bytes have one in twelve.
fn is_binary(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(1024)];
    let odd = |byte: u8| is_foreign_control(byte) & (byte != b'\r') & (byte != 0x1b);
    // Sums of bytes compile to vector instructions.
    let in_block = |block: &[u8]| block.iter().fold(0, |sum: u8, &byte| sum + u8::from(odd(byte)));
    let count: usize = head.chunks(128).map(|block| usize::from(in_block(block))).sum();
    count > 4 + head.len() / 32 && (head.contains(&0) || str::from_utf8(head).is_err())
}

/// Finds the name in an Emacs-style `-*- coding: NAME -*-` comment on the first two lines.
pub fn coding_tag(bytes: &[u8]) -> Option<Range<usize>> {
    let find = |text: &[u8], word: &[u8]| {
        let at = text.windows(word.len()).position(|here| here.eq_ignore_ascii_case(word))?;
        Some(at + word.len())
    };
    let head = &bytes[..bytes.len().min(512)];
    let mut line_start = 0;
    for line in head.split(|&byte| byte == b'\n').take(2) {
        if matches!(line, [b'.' | b'\'', b'\\' | b' ', ..] | [b'\\', b'"' | b'#', ..])
            && line.contains(&b'*')
            && let Some(open) = find(line, b"-*-")
            && let Some(key) = find(&line[open..], b"coding:")
        {
            let value = line[open + key..].trim_ascii_start();
            let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_.".contains(byte);
            let length = value.iter().take_while(in_name).count();
            let closed = value.get(length) == Some(&b'*') && length > 0;
            let start = line_start + line.len() - value.len();
            return Some(start..start + length - usize::from(closed));
        }
        line_start += line.len() + 1;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAGE: &str = ".TH A 1\ncafé\n";

    #[test]
    fn clean_text_is_borrowed() {
        assert!(matches!(decode(PAGE.as_bytes(), None, None), Ok(Cow::Borrowed(PAGE))));
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let marked = format!("\u{feff}{PAGE}");
        let variants: [Vec<u8>; 8] = [
            marked.clone().into(),
            PAGE.replace('\n', "\r\n").into(),
            PAGE.replace('\n', "\r").into(),
            PAGE.replace('é', "e\u{301}").into(),
            PAGE.replace('A', "\x1b\u{9b}A\x7f").into(),
            Charset::LATIN1.encode(PAGE).into(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            PAGE.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ];
        for variant in variants {
            assert_eq!(decode(&variant, None, None).unwrap(), PAGE);
        }
    }

    #[test]
    fn tag_beats_declaration_beats_language() {
        let tagged = b".\\\" -*- coding: koi8-r-*-\n\xcd";
        assert!(decode(tagged, Some("latin1"), None).unwrap().ends_with('м'));
        assert_eq!(decode(b"\xec", Some("cp1251"), Some("ru")).unwrap(), "м");
        assert_eq!(decode(b"\xcd", None, Some("ru_RU")).unwrap(), "м");
    }

    #[test]
    fn binary_data_is_refused() {
        let program = b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0";
        assert_eq!(decode(program, None, None), Err(DecodeError::Binary));
    }
}
