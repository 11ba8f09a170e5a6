//! From the bytes of a file to its text.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use encoding_rs::UTF_8;

use crate::clean::{clean, is_foreign_control};
use crate::codec::Codec;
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
/// UTF-8 if the bytes are valid or nearly so, and the legacy character set of `language`.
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
    let legacy = || Locale::parse(language.unwrap_or_default()).legacy_charset().widened();
    to_unicode_or(bytes, declared.transpose()?, legacy)
}

/// Like [`to_unicode`]. `fallback` gives the character set for text that is not valid UTF-8.
pub fn to_unicode_or(
    bytes: &[u8],
    declared: Option<Charset>,
    fallback: impl FnOnce() -> Charset,
) -> Result<Cow<'_, str>, DecodeError> {
    if let Some(bytes) = bytes.strip_prefix(b"\xef\xbb\xbf") {
        return Ok(UTF_8.decode_without_bom_handling(bytes).0);
    }
    let unlike_ascii = declared.map(|charset| charset.codec).filter(|codec| !codec.extends_ascii());
    if let Some(codec) = wide_unicode(bytes).or(unlike_ascii) {
        return Ok(codec.decode(bytes));
    }
    if is_binary(bytes) {
        return Err(DecodeError::Binary);
    }
    // The tag has just been read as ASCII, so it is wrong if it names a set such as UTF-16.
    let tagged = coding_tag(bytes)
        .and_then(|tag| Charset::from_name(str::from_utf8(&bytes[tag]).ok()?))
        .filter(|charset| charset.codec.extends_ascii());
    Ok(match tagged.or(declared) {
        Some(charset) if charset != Charset::UTF8 && charset != Charset::ASCII => {
            charset.decode(bytes)
        }
        // simdutf8 is used because encoding_rs would query the processor's features again, which is
        // slow in a virtual machine.
        _ => simdutf8::basic::from_utf8(bytes)
            .map_or_else(|_| mend_or_replace_utf8(bytes, fallback()), Cow::from),
    })
}

/// Whether a file stores the characters of ASCII as ASCII does. UTF-16 and EBCDIC do not.
pub fn extends_ascii(bytes: &[u8], declared: Option<&str>) -> bool {
    let declared = declared.and_then(Charset::from_name).map(|charset| charset.codec);
    wide_unicode(bytes).or(declared).is_none_or(Codec::extends_ascii)
}

/// Decodes text that is not valid UTF-8. If it is mostly UTF-8, only the stray bytes are read as
/// `legacy`. Otherwise all of it is.
fn mend_or_replace_utf8(bytes: &[u8], legacy: Charset) -> Cow<'_, str> {
    let (mut sound, mut stray) = (0, 0);
    for line in bytes.split(|&byte| byte == b'\n') {
        let is_comment = matches!(line, [b'.' | b'\'', b'\\', b'"', ..]);
        for chunk in line.utf8_chunks().filter(|_| !is_comment) {
            sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
            stray += chunk.invalid().len();
        }
    }
    if sound == 0 || sound < stray {
        return legacy.decode(bytes);
    }
    bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), legacy.decode(chunk.invalid())])
        .collect::<String>()
        .into()
}

/// Detects UTF-16 or UTF-32, by a byte-order mark or by the zero bytes within the ASCII that roff
/// starts with.
fn wide_unicode(bytes: &[u8]) -> Option<Codec> {
    let (unit, is_big_endian) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [9..=0xff, 0, 0, 0, 9..=0xff, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 9..=0xff, 0, 0, 0, 9..=0xff, ..] => (4, true),
        [0xff, 0xfe, ..] | [9..=0xff, 0, 9..=0xff, 0, 9..=0xff, 0, 9..=0xff, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, 9..=0xff, 0, 9..=0xff, 0, 9..=0xff, 0, 9..=0xff, ..] => (2, true),
        _ => return None,
    };
    Some(Codec::Wide { unit, is_big_endian: Some(is_big_endian) })
}

/// Whether the file is binary data. A few stray control characters are allowed. In random bytes,
/// one in twelve is such a character.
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
            let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_./".contains(byte);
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
        let variants: [Vec<u8>; 10] = [
            marked.clone().into(),
            PAGE.replace('\n', "\r\n").into(),
            PAGE.replace('\n', "\r").into(),
            PAGE.replace('é', "e\u{301}").into(),
            PAGE.replace('A', "\x1b\u{9b}A\x7f\u{202e}").into(),
            PAGE.replace('A', "\x1b[1;32m\x1b]8;;x\x07A\x1b(B\x1b[m").into(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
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
    fn a_stray_byte_does_not_garble_the_rest() {
        let text = |bytes: &[u8]| decode(bytes, None, None).unwrap().into_owned();
        assert_eq!(text(b".\\\" \xb0\xb0\ncaf\xc3\xa9"), ".\\\" °°\ncafé");
        assert_eq!(text(b"\xc3\xa9 \xe2\x80\x94 20\xb0"), "é — 20°");
        assert_eq!(text(b"\xe9t\xe9 \xc3\xa9"), "été Ã©");
    }

    #[test]
    fn binary_data_is_refused() {
        let program = b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0";
        assert_eq!(decode(program, None, None), Err(DecodeError::Binary));
    }
}
