//! Character sets: ways of writing characters as bytes.

use std::borrow::Cow;

use encoding_rs::{EUC_JP, ISO_2022_JP, WINDOWS_1252};

use crate::codec::{Codec, Dialect, shift_to_seven_bits};
use crate::names;
use crate::stand_in::stand_in;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset {
    name: &'static str,
    pub(crate) codec: Codec,
}

impl Charset {
    pub const ASCII: Self = Self { name: "US-ASCII", codec: Codec::Ascii };
    pub const LATIN1: Self = Self { name: "ISO-8859-1", codec: Codec::Latin1 };
    pub const UTF8: Self = Self { name: "UTF-8", codec: Codec::Utf8 };

    /// Looks a name up, whatever its letter case and punctuation.
    pub fn from_name(name: &str) -> Option<Self> {
        if name == "UTF-8" {
            return Some(Self::UTF8);
        }
        names::find(name).map(|(name, codec)| Self { name, codec })
    }

    pub fn name(self) -> &'static str {
        self.name
    }

    /// The character set to decode with when this one is only a guess. Text that looks like Latin-1
    /// is often windows-1252.
    pub fn widened(self) -> Self {
        match self.codec {
            Codec::Latin1 => Self { codec: Codec::Web(WINDOWS_1252, Dialect::Web), ..self },
            _ => self,
        }
    }

    /// Reads text that is in this character set, with U+FFFD for bytes that mean nothing in it.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        self.codec.decode(bytes)
    }

    /// Writes text in this character set, with a stand-in for each character that it lacks.
    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        if self == Self::UTF8 || (self.codec.extends_ascii() && text.is_ascii()) {
            return Cow::Borrowed(text.as_bytes());
        }
        let mut bytes = Vec::with_capacity(text.len());
        if matches!(self.codec, Codec::Wide { is_big_endian: None, .. }) {
            self.push('\u{feff}', &mut bytes);
        }
        let mut rest = text.chars();
        while let Some(first) = rest.next() {
            let mut ahead = rest.clone();
            if let (Some('\x08'), Some(top)) = (ahead.next(), ahead.next())
                && (first == top || first == '_')
            {
                self.push_overstruck(first, top, &mut bytes);
                rest = ahead;
            } else if !self.push(first, &mut bytes) {
                stand_in(first).chars().for_each(|part| _ = self.push(part, &mut bytes));
            }
        }
        Cow::Owned(if self.shifts() { shift_to_seven_bits(&bytes) } else { bytes })
    }

    /// Appends a bold or underlined character. If it needs a stand-in of several characters, such
    /// as `(C)`, each of them is overstruck.
    fn push_overstruck(self, under: char, top: char, bytes: &mut Vec<u8>) {
        let mut whole = Vec::new();
        if [under, '\x08', top].into_iter().all(|part| self.push(part, &mut whole)) {
            return bytes.append(&mut whole);
        }
        for part in stand_in(top).chars() {
            for struck in [if under == top { part } else { '_' }, '\x08', part] {
                self.push(struck, bytes);
            }
        }
    }

    /// Whether this is ISO-2022-JP, which switches between character sets with escape sequences.
    fn shifts(self) -> bool {
        matches!(self.codec, Codec::Web(encoding, _) if encoding == ISO_2022_JP)
    }

    /// Appends a character, and returns whether this set has it. For ISO-2022-JP it appends
    /// EUC-JP's bytes, which [`shift_to_seven_bits`] converts afterwards.
    fn push(self, character: char, bytes: &mut Vec<u8>) -> bool {
        if !self.shifts() {
            return self.codec.push(character, bytes);
        }
        let mut code = Vec::new();
        Codec::Web(EUC_JP, Dialect::Jis).push(character, &mut code);
        let exists = matches!(code[..], [0..0x80] | [0xa1..=0xff, _]);
        bytes.extend(code.iter().filter(|_| exists));
        exists
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_found_in_any_spelling() {
        for (spelling, name) in [
            ("utf8", "UTF-8"),
            ("utf-8-unix", "UTF-8"),
            ("iso88591", "ISO-8859-1"),
            ("ISO8859-15", "ISO-8859-15"),
            ("iso-latin-2", "ISO-8859-2"),
            ("eucJP", "EUC-JP"),
            ("CP1251", "windows-1251"),
            ("ANSI_X3.4-1968//TRANSLIT", "US-ASCII"),
        ] {
            assert_eq!(Charset::from_name(spelling).map(Charset::name), Some(name));
        }
        assert_eq!(Charset::from_name("klingon"), None);
    }

    #[test]
    fn every_coding_tag_of_man_db_and_preconv_is_known() {
        let tags = "\
            big5 cp1047 euc-jp euc-kr gb2312 iso-8859-1 iso-8859-2 iso-8859-5 iso-8859-7 iso-8859-9 \
            iso-8859-13 iso-8859-15 koi8-r us-ascii utf-8 utf-16 utf-16be utf-16le ascii \
            chinese-big5 chinese-euc chinese-iso-8bit cn-big5 cn-gb cn-gb-2312 cp878 csascii \
            csisolatin1 cyrillic-iso-8bit cyrillic-koi8 euc-china euc-cn euc-japan euc-japan-1990 \
            euc-korea greek-iso-8bit iso-10646/utf8 iso-10646/utf-8 iso-latin-1 iso-latin-2 \
            iso-latin-5 iso-latin-7 iso-latin-9 japanese-euc japanese-iso-8bit jis8 koi8 korean-euc \
            korean-iso-8bit latin-0 latin1 latin-1 latin-2 latin-5 latin-7 latin-9 mule-utf-8 \
            mule-utf-16 mule-utf-16-be mule-utf-16le-with-signature utf8 utf-16-be-with-signature-dos";
        let unknown: Vec<_> = tags.split(' ').filter(|t| Charset::from_name(t).is_none()).collect();
        assert_eq!(unknown, [""; 0]);
    }

    #[test]
    fn where_the_web_differs_the_bytes_are_iconvs() {
        for (name, text, bytes) in [
            ("KOI8-U", "╝є", &b"\xae\xa4"[..]),
            ("EUC-JP", "〜−é", b"\xa1\xc1\xa1\xdd\x8f\xab\xb1"),
            ("ISO-2022-JP", "a日本b", b"a\x1b$BF|K\\\x1b(Bb"),
            ("GB2312", "―", b"\xa1\xaa"),
            ("BIG5-HKSCS", "é", b"\x88\x6d"),
            ("CP850", "é", b"\x82"),
            ("KOI8-T", "ғ", b"\x81"),
            ("IBM1047", "Aé", b"\xc1\x51"),
            ("UTF-16", "a", b"\xff\xfea\0"),
            ("UTF-32BE", "a", b"\0\0\0a"),
        ] {
            let charset = Charset::from_name(name).unwrap();
            assert_eq!((&*charset.encode(text), &*charset.decode(bytes)), (bytes, text), "{name}");
        }
    }

    #[test]
    fn a_standard_set_has_none_of_microsofts_additions() {
        for (name, text, written) in [
            ("ISO-8859-9", "“", "\""),
            ("TIS-620", "—", "--"),
            ("EUC-KR", "똠", "<U+B620>"),
            ("GB2312", "們", "<U+5011>"),
            ("EUC-JP", "①", "<U+2460>"),
        ] {
            assert_eq!(Charset::from_name(name).unwrap().encode(text), written.as_bytes());
        }
        assert_eq!(Charset::from_name("l1").unwrap().decode(b"\x93"), "\u{93}");
    }

    #[test]
    fn missing_characters_get_stand_ins() {
        assert_eq!(*Charset::ASCII.encode("“é” • ©\x08©"), *b"\"e\" o (\x08(C\x08C)\x08)");
        assert_eq!(*Charset::LATIN1.encode("é€"), *b"\xe9EUR");
        let koi8 = Charset::from_name("koi8r").unwrap();
        assert_eq!(*koi8.encode("мир‐"), *b"\xcd\xc9\xd2-");
    }
}
