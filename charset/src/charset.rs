//! Character sets, under the names that locales, iconv and Emacs give them.

use std::borrow::Cow;

use encoding_rs::{EncoderResult, Encoding};

use crate::stand_in::stand_in;

/// A way of writing characters as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset(Kind);

/// `encoding_rs` takes ASCII and latin1 for windows-1252, which suits reading but not writing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Ascii,
    Latin1,
    Utf8,
    Other(&'static Encoding),
}

impl Charset {
    pub const ASCII: Self = Self(Kind::Ascii);
    pub const LATIN1: Self = Self(Kind::Latin1);
    pub const UTF8: Self = Self(Kind::Utf8);

    /// Looks a name up, whatever its letter case and punctuation.
    pub fn from_name(name: &str) -> Option<Self> {
        if name == "UTF-8" {
            return Some(Self::UTF8);
        }
        let name = name.split("//").next()?.to_ascii_lowercase();
        let line_ends = ["-unix", "-dos", "-mac"];
        let name = line_ends.iter().find_map(|end| name.strip_suffix(end)).unwrap_or(&name);
        let bare: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
        let label = match bare.strip_prefix("iso").unwrap_or(&bare) {
            "utf8" | "muleutf8" | "utf8withsignature" => return Some(Self::UTF8),
            "ascii" | "usascii" | "ansix341968" | "646" => return Some(Self::ASCII),
            "latin1" | "88591" => return Some(Self::LATIN1),
            "latin7" => "iso885913",
            "latin0" | "latin9" => "iso885915",
            "koi8r" | "cyrillickoi8" => "koi8-r",
            "koi8u" => "koi8-u",
            "cyrilliciso8bit" => "iso88595",
            "greekiso8bit" => "iso88597",
            "eucjp" | "ujis" | "japaneseiso8bit" | "japaneseeuc" => "euc-jp",
            "euckr" | "cp949" | "koreaniso8bit" | "koreaneuc" => "euc-kr",
            "euccn" | "cp936" | "chineseiso8bit" | "chineseeuc" => "gbk",
            "big5hkscs" | "cp950" | "chinesebig5" => "big5",
            "shiftjis" | "cp932" => "sjis",
            "tis620" => "tis-620",
            latin if latin.starts_with("latin") => latin,
            _ => &bare,
        };
        let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        find(label).or_else(|| find(name)).map(|encoding| Self(Kind::Other(encoding)))
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Kind::Ascii => "US-ASCII",
            Kind::Latin1 => "ISO-8859-1",
            _ => self.reader().name(),
        }
    }

    pub(crate) fn reader(self) -> &'static Encoding {
        match self.0 {
            Kind::Ascii | Kind::Latin1 => encoding_rs::WINDOWS_1252,
            Kind::Utf8 => encoding_rs::UTF_8,
            Kind::Other(encoding) => encoding,
        }
    }

    /// Writes text in this character set, with a stand-in for each character that it lacks.
    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        if self == Self::UTF8 || text.is_ascii() {
            return Cow::Borrowed(text.as_bytes());
        }
        let mut bytes = Vec::with_capacity(text.len());
        let mut rest = text.chars();
        while let Some(first) = rest.next() {
            let mut ahead = rest.clone();
            if let (Some('\x08'), Some(top)) = (ahead.next(), ahead.next())
                && (first == top || first == '_')
            {
                self.push_overstruck(first, top, &mut bytes);
                rest = ahead;
            } else if !self.push(first, &mut bytes) {
                bytes.extend(stand_in(first).bytes());
            }
        }
        Cow::Owned(bytes)
    }

    /// A stand-in may be several characters long, and each needs its own overstrike.
    fn push_overstruck(self, under: char, top: char, bytes: &mut Vec<u8>) {
        let mut whole = Vec::new();
        if self.push(under, &mut whole)
            && self.push('\x08', &mut whole)
            && self.push(top, &mut whole)
        {
            return bytes.append(&mut whole);
        }
        for byte in stand_in(top).bytes() {
            bytes.extend([if under == top { byte } else { b'_' }, b'\x08', byte]);
        }
    }

    /// Appends a character, if this set has it.
    fn push(self, character: char, bytes: &mut Vec<u8>) -> bool {
        if character.is_ascii() || self == Self::LATIN1 {
            return u8::try_from(character).map(|byte| bytes.push(byte)).is_ok();
        }
        if self == Self::ASCII {
            return false;
        }
        let mut encoded = [0; 16];
        let (result, _, length) = self.reader().new_encoder().encode_from_utf8_without_replacement(
            character.encode_utf8(&mut [0; 4]),
            &mut encoded,
            true,
        );
        let exists = result == EncoderResult::InputEmpty;
        bytes.extend(&encoded[..if exists { length } else { 0 }]);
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
    fn missing_characters_get_stand_ins() {
        assert_eq!(*Charset::ASCII.encode("“é” • ©\x08©"), *b"\"e\" o (\x08(C\x08C)\x08)");
        assert_eq!(*Charset::LATIN1.encode("é€"), *b"\xe9EUR");
        let koi8 = Charset::from_name("koi8r").unwrap();
        assert_eq!(*koi8.encode("мир‐"), *b"\xcd\xc9\xd2-");
    }
}
