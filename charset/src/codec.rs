//! Converting between characters and bytes as iconv does.
//!
//! `encoding_rs` implements the WHATWG Encoding Standard, called "the web" here. Browsers read most
//! names as Microsoft's larger character sets. A [`Dialect`] says how the standard set, which iconv
//! uses, differs from the web's.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use encoding_rs::{
    BIG5, EUC_JP, EncoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1255, WINDOWS_1258,
};
use unicode_normalization::UnicodeNormalization;

use crate::single_byte::dos_character;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Codec {
    Ascii,
    Latin1,
    Utf8,
    Web(&'static Encoding, Dialect),
    /// A single-byte set. The string has the characters of the highest bytes, in order, and the
    /// bytes below them are ASCII.
    Listed(&'static str),
    Dos(u16),
    /// UTF-16 or UTF-32. If no byte order is given, the text starts with a byte-order mark.
    Wide {
        unit: usize,
        is_big_endian: Option<bool>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Web,
    /// A part of ISO 8859, which has control codes where Windows has quotes and dashes.
    Iso,
    /// Like `Iso`, and without a no-break space.
    Tis,
    Koi8U,
    MacRoman,
    MacCyrillic,
    /// JIS X 0208 without the rows that NEC and IBM added.
    Jis,
    Gb2312,
    KsX1001,
    /// Without Hong Kong's additions.
    Big5,
}

impl Dialect {
    /// Bytes that the two sets read differently, as pairs of the web's character and the
    /// standard's.
    fn replacements(self) -> &'static [(char, char)] {
        match self {
            Self::Koi8U => &[('ў', '╝'), ('Ў', '╬')],
            Self::MacRoman => &[('∆', 'Δ'), ('\u{f8ff}', '\u{e01e}')],
            Self::MacCyrillic => &[('€', '¤')],
            Self::Jis => {
                &[('～', '〜'), ('∥', '‖'), ('－', '−'), ('￠', '¢'), ('￡', '£'), ('￢', '¬')]
            }
            Self::Gb2312 => &[('·', '・'), ('—', '―')],
            _ => &[],
        }
    }

    /// Whether these bytes, which are valid in the web's set, are valid in the standard set too.
    fn has(self, encoding: &'static Encoding, bytes: &[u8]) -> bool {
        match (self, bytes) {
            (Self::Iso, [0x80..=0x9f]) | (Self::Tis, [0x80..=0xa0]) => false,
            (Self::Jis, [lead, _]) if encoding == EUC_JP => !matches!(lead, 0xad | 0xf5..),
            (Self::Jis, [lead, _]) => !matches!(lead, 0x87 | 0xeb..),
            (
                Self::Gb2312,
                [0xa2, 0xa1..=0xb0 | 0xe3] | [0xa6, 0xd9..=0xff] | [0xa8, 0xbb..=0xc0],
            ) => false,
            (Self::Gb2312 | Self::KsX1001, _) => matches!(bytes, [0xa1..=0xff, 0xa1..=0xff]),
            (Self::Big5, [0xc6, 0xa1..=0xff] | [0xc7 | 0xc8, _]) => false,
            (Self::Big5, _) => matches!(bytes, [0xa1..=0xf9, _]),
            _ => true,
        }
    }
}

impl Codec {
    /// Whether ASCII text is the same bytes in this set.
    pub fn extends_ascii(self) -> bool {
        match self {
            Self::Wide { .. } => false,
            Self::Listed(characters) => !characters.starts_with('\0'),
            _ => true,
        }
    }

    /// Reads bytes, with U+FFFD for those that mean nothing.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        let each = |read: &dyn Fn(u8) -> Option<char>| {
            bytes.iter().map(|&byte| read(byte).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
        };
        match self {
            Self::Utf8 => String::from_utf8_lossy(bytes),
            Self::Ascii => each(&|byte| byte.is_ascii().then_some(byte.into())),
            Self::Latin1 => encoding_rs::mem::decode_latin1(bytes),
            Self::Web(encoding, Dialect::Iso | Dialect::Tis) => each(&|byte| match byte {
                ..0xa0 => Some(byte.into()),
                _ => encoding.decode_without_bom_handling(&[byte]).0.chars().next(),
            }),
            Self::Web(encoding, dialect) => {
                let text = encoding.decode_without_bom_handling(bytes).0;
                dialect.replacements().iter().fold(text, |text, &(web, standard)| {
                    text.replace(web, standard.encode_utf8(&mut [0; 4])).into()
                })
            }
            Self::Listed(characters) => {
                let all = with_ascii(characters);
                each(&|byte| Some(all[usize::from(byte)]))
            }
            Self::Dos(code_page) => each(&|byte| dos_character(code_page, byte)),
            Self::Wide { unit, is_big_endian } => decode_wide(bytes, unit, is_big_endian).into(),
        }
    }

    /// Appends a character, if this set has it.
    pub fn push(self, character: char, bytes: &mut Vec<u8>) -> bool {
        let byte = match self {
            _ if character.is_ascii() && self.extends_ascii() => Some(character as u8),
            Self::Ascii => None,
            Self::Latin1 => u8::try_from(character).ok(),
            Self::Listed(_) if character == char::REPLACEMENT_CHARACTER => None,
            Self::Listed(all) => {
                all.chars().rev().position(|c| c == character).map(|at| !(at as u8))
            }
            Self::Dos(page) => (0x80..=0xff).find(|&b| dos_character(page, b) == Some(character)),
            Self::Web(encoding, dialect) => return push_web(encoding, dialect, character, bytes),
            Self::Utf8 => {
                bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
                return true;
            }
            Self::Wide { unit, is_big_endian } => {
                push_wide(character, unit, is_big_endian == Some(true), bytes);
                return true;
            }
        };
        bytes.extend(byte);
        byte.is_some()
    }
}

fn with_ascii(last: &str) -> Vec<char> {
    (0..=u8::MAX).take(256 - last.chars().count()).map(char::from).chain(last.chars()).collect()
}

fn push_web(
    encoding: &'static Encoding,
    dialect: Dialect,
    character: char,
    bytes: &mut Vec<u8>,
) -> bool {
    let pairs = dialect.replacements();
    let is_replaced = pairs.iter().any(|&(web, _)| web == character);
    let web = pairs.iter().find(|pair| pair.1 == character).map_or(character, |pair| pair.0);
    // Big5 has four box characters twice, and the web writes the later ones.
    if let Some(place) = ['═', '╞', '╪', '╡'].iter().position(|&twice| twice == character)
        && dialect == Dialect::Big5
    {
        bytes.extend([0xa2, 0xa4 + place as u8]);
        return true;
    }
    let mut buffer = [0; 16];
    let (result, _, length) = encoding.new_encoder().encode_from_utf8_without_replacement(
        web.encode_utf8(&mut [0; 4]),
        &mut buffer,
        true,
    );
    let encoded = Some(&buffer[..length])
        .filter(|encoded| result == EncoderResult::InputEmpty && dialect.has(encoding, encoded))
        .filter(|_| !is_replaced && !character.is_control())
        .or_else(|| read_only_code(encoding, dialect, character));
    bytes.extend(encoded.unwrap_or_default());
    encoded.is_some()
        || ([WINDOWS_1255, WINDOWS_1258].contains(&encoding)
            && push_apart(encoding, character, bytes))
}

/// Appends a composed character as its letter and separate marks, as the Hebrew and Vietnamese sets
/// store it.
fn push_apart(encoding: &'static Encoding, character: char, bytes: &mut Vec<u8>) -> bool {
    let is_apart = |part: &char| {
        matches!(
            part,
            '\u{300}' | '\u{301}' | '\u{303}' | '\u{309}' | '\u{323}' | '\u{5b0}'..='\u{5c2}'
        )
    };
    let (marks, letter): (String, String) = [character].into_iter().nfd().partition(is_apart);
    let text: String = letter.nfc().chain(marks.chars()).collect();
    let (encoded, _, has_failed) = encoding.encode(&text);
    let exists = !has_failed && !marks.is_empty();
    bytes.extend(encoded.iter().filter(|_| exists));
    exists
}

/// Finds a code that `encoding_rs` decodes but never encodes: JIS X 0212, which has the accented
/// letters of EUC-JP, and Hong Kong's additions to Big5.
fn read_only_code(
    encoding: &'static Encoding,
    dialect: Dialect,
    character: char,
) -> Option<&'static [u8]> {
    type Codes = LazyLock<HashMap<char, Vec<u8>>>;
    fn reversed(
        encoding: &'static Encoding,
        start: &[u8],
        leads: RangeInclusive<u8>,
    ) -> HashMap<char, Vec<u8>> {
        let codes =
            leads.flat_map(|lead| (0x40..=0xfe).map(move |last| [start, &[lead, last]].concat()));
        let read = |code: Vec<u8>| {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&code)?;
            Some((text.parse().ok()?, code))
        };
        codes.filter_map(read).collect()
    }
    static JAPAN: Codes = LazyLock::new(|| reversed(EUC_JP, &[0x8f], 0xa1..=0xfe));
    static HONG_KONG: Codes = LazyLock::new(|| reversed(BIG5, &[], 0x87..=0xa0));
    let codes = match dialect {
        Dialect::Jis if encoding == EUC_JP => &JAPAN,
        Dialect::Web if encoding == BIG5 => &HONG_KONG,
        _ => return None,
    };
    codes.get(&character).map(Vec::as_slice)
}

fn decode_wide(bytes: &[u8], unit: usize, is_big_endian: Option<bool>) -> String {
    let is_big = is_big_endian.unwrap_or(bytes.starts_with(&[0, 0, 0xfe, 0xff][4 - unit..]));
    let text = if unit == 2 {
        let encoding = if is_big { UTF_16BE } else { UTF_16LE };
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    } else {
        let read = if is_big { u32::from_be_bytes } else { u32::from_le_bytes };
        let characters = bytes.as_chunks().0.iter().map(|&unit| char::from_u32(read(unit)));
        characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    text.strip_prefix('\u{feff}').map(String::from).unwrap_or(text)
}

fn push_wide(character: char, unit: usize, is_big_endian: bool, bytes: &mut Vec<u8>) {
    let mut push = |value: u32| match is_big_endian {
        true => bytes.extend(&value.to_be_bytes()[4 - unit..]),
        false => bytes.extend(&value.to_le_bytes()[..unit]),
    };
    match unit {
        2 => character.encode_utf16(&mut [0; 2]).iter().for_each(|&half| push(half.into())),
        _ => push(character.into()),
    }
}

/// Rewrites EUC-JP as ISO-2022-JP, which has the same pairs in seven bits between escapes.
pub(crate) fn shift_to_seven_bits(euc: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(euc.len());
    for run in euc.chunk_by(|one, next| one.is_ascii() == next.is_ascii()) {
        match run[0].is_ascii() {
            true => bytes.extend(run),
            false => bytes.extend(b"\x1b$B".iter().chain(run).chain(b"\x1b(B").map(|b| b & 0x7f)),
        }
    }
    bytes
}
