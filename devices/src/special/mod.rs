//! Special characters: their names, their identity and how each device shows them.

mod fallback;
mod names;

use std::borrow::Cow;

use unicode_normalization::char::{compose, is_combining_mark};
use unicode_width::UnicodeWidthChar;

use crate::Device;

/// A character that is not typed as plain ASCII. All spellings of one character are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Special(u32);

/// How a device shows a special character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    /// What is printed. A backspace joins characters that share a cell.
    pub text: Cow<'static, str>,
    /// The width that filling counts.
    pub columns: u8,
    /// Whether groff has the character on this device, which is what `.if c` asks.
    pub exists: bool,
}

/// Characters that groff tells apart from the Unicode character that they resemble.
#[derive(Clone, Copy)]
enum Variant {
    Minus,
    BaselineRule,
    AlmostEqual,
    BellLogo,
    Ff,
    Fi,
    Fl,
    Ffi,
    Ffl,
}

impl Variant {
    /// For each variant in order: its base character, and its text without and with Unicode.
    const FORMS: [(char, &str, &str); 9] = [
        ('−', "-", "-"),
        ('_', "_", "_"),
        ('≈', "~=", "≈"),
        ('☎', " ", " "),
        ('ﬀ', "ff", "ff"),
        ('ﬁ', "fi", "fi"),
        ('ﬂ', "fl", "fl"),
        ('ﬃ', "ffi", "ffi"),
        ('ﬄ', "ffl", "ffl"),
    ];

    fn from_name(name: &str) -> Option<Self> {
        Some(match name {
            "-" | "\\-" => Self::Minus,
            "ru" => Self::BaselineRule,
            "~=" => Self::AlmostEqual,
            "bs" => Self::BellLogo,
            "ff" | "u0066_0066" => Self::Ff,
            "fi" | "u0066_0069" => Self::Fi,
            "fl" | "u0066_006C" => Self::Fl,
            "Fi" | "u0066_0066_0069" => Self::Ffi,
            "Fl" | "u0066_0066_006C" => Self::Ffl,
            _ => return None,
        })
    }
}

// The low bits of a `Special` hold a code point, or a `Variant` numbered above Unicode's range. The
// high bits hold a combining accent for which Unicode has no precomposed character, as an offset
// from `BEFORE_ACCENTS`.
const BASE_BITS: u32 = 21;
const FIRST_VARIANT: u32 = char::MAX as u32 + 1;
const BEFORE_ACCENTS: u32 = 0x2FF;

impl Special {
    /// The minus sign, `\-`.
    pub const MINUS: Self = Self::variant(Variant::Minus);

    const fn plain(character: char) -> Self {
        Self(character as u32)
    }

    const fn variant(variant: Variant) -> Self {
        Self(FIRST_VARIANT + variant as u32)
    }

    /// Looks up a name of groff_char(7), or one of the forms `uXXXX`, `uXXXX_YYYY` and `charNNN`.
    pub fn from_name(name: &str) -> Option<Self> {
        match name.as_bytes() {
            [b'u', b'0'..=b'9' | b'A'..=b'F', _, _, _, ..] => Self::from_code_points(name),
            [b'c', b'h', b'a', b'r', b'0'..=b'9', ..] => {
                let character = char::from(name[4..].parse::<u8>().ok()?);
                (!character.is_control() && character != ' ').then(|| Self::from_char(character))
            }
            _ => names::lookup(name),
        }
    }

    /// The names that stand for one Unicode character each, with that character.
    pub fn names() -> impl Iterator<Item = (&'static str, char)> {
        names::NAMES.iter().copied()
    }

    fn from_code_points(name: &str) -> Option<Self> {
        if let Some(ligature) = Variant::from_name(name) {
            return Some(Self::variant(ligature));
        }
        let mut characters = name[1..].split('_').map(code_point);
        let base = Self::from_char(characters.next()??);
        characters.try_fold(base, |special, accent| Some(special.with_accent(accent?)))
    }

    /// The special character for a character of the input.
    pub fn from_char(character: char) -> Self {
        Self::plain(match character {
            '\0'..='\x1F' | '\x7F'..='\u{9F}' => char::REPLACEMENT_CHARACTER,
            // These override the direction of text, which can disguise a command. They become a
            // zero-width space.
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => '\u{200B}',
            // Unicode's duplicates of other characters.
            '\u{340}' => '\u{300}',
            '\u{341}' => '\u{301}',
            '\u{374}' => '\u{2B9}',
            '\u{387}' => '·',
            '\u{1FEF}' => '`',
            '\u{1FFD}' => '´',
            '\u{2000}' => '\u{2002}',
            '\u{2001}' => '\u{2003}',
            '\u{2126}' => 'Ω',
            '\u{212B}' => 'Å',
            '\u{2329}' => '\u{3008}',
            '\u{232A}' => '\u{3009}',
            other => other,
        })
    }

    /// The character that `\[base accent ...]` names.
    pub fn composite(base: &str, accents: &[&str]) -> Option<Self> {
        let named = |name: &str| match *name.as_bytes() {
            [letter] if letter.is_ascii_graphic() => Some(Self::plain(letter.into())),
            _ => Self::from_name(name),
        };
        accents.iter().try_fold(named(base)?, |special, accent| {
            let mark = names::combining_mark(accent).or_else(|| Some(named(accent)?.to_char()))?;
            Some(special.with_accent(mark))
        })
    }

    fn with_accent(self, accent: char) -> Self {
        let Some(base) = char::from_u32(self.0) else { return self };
        let offset = u32::from(accent).wrapping_sub(BEFORE_ACCENTS);
        match compose(base, accent) {
            Some(composed) => Self::plain(composed),
            None if is_combining_mark(accent) && offset >> (u32::BITS - BASE_BITS) == 0 => {
                Self(self.0 | offset << BASE_BITS)
            }
            None => self,
        }
    }

    fn base(self) -> u32 {
        self.0 & ((1 << BASE_BITS) - 1)
    }

    fn accent(self) -> Option<char> {
        let offset = self.0 >> BASE_BITS;
        char::from_u32(BEFORE_ACCENTS + offset).filter(|_| offset != 0)
    }

    fn variant_form(self) -> Option<&'static (char, &'static str, &'static str)> {
        Variant::FORMS.get(self.base().checked_sub(FIRST_VARIANT)? as usize)
    }

    /// The base Unicode character, which decides hyphenation and line breaking.
    pub fn to_char(self) -> char {
        char::from_u32(self.base())
            .or_else(|| Some(self.variant_form()?.0))
            .unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    /// What the device prints for this character.
    pub fn shape(self, device: Device) -> Shape {
        if let Some(&(_, narrow, unicode)) = self.variant_form() {
            return Shape::spelled(
                if device == Device::Utf8 { unicode } else { narrow }.into(),
                true,
            );
        }
        let character = self.to_char();
        if device == Device::Utf8 {
            let mut text = text_of(as_groff_writes(character));
            if let Some(accent) = self.accent() {
                text.to_mut().push(accent);
            }
            // groff gives even a combining mark a cell of its own.
            let columns = if character.width() == Some(2) { 2 } else { 1 };
            Shape { text, columns, exists: true }
        } else if fallback::in_repertoire(character, device) && character != '\u{AD}' {
            Shape { text: text_of(character), columns: 1, exists: self.accent().is_none() }
        } else if let Some(text) = fallback::approximation(character, device) {
            Shape::spelled(text.into(), true)
        } else {
            Shape::spelled(fallback::stand_in(character, device), false)
        }
    }
}

impl Shape {
    /// The shape of narrow characters, some of which may be struck over others.
    fn spelled(text: Cow<'static, str>, exists: bool) -> Self {
        let columns = text.chars().count() - 2 * text.matches('\x08').count();
        Self { text, columns: columns as u8, exists }
    }
}

/// Reads four upper-case hexadecimal digits, or five or six without a leading zero.
fn code_point(digits: &str) -> Option<char> {
    let well_formed = (digits.len() == 4
        || matches!(digits.len(), 5 | 6) && !digits.starts_with('0'))
        && digits.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F'));
    let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    (well_formed && !character.is_control()).then_some(character)
}

/// groff writes Greek letters with a tonos as their canonical equivalents with an oxia.
fn as_groff_writes(character: char) -> char {
    const TONOS: &str = "\u{385}ΆΈΉΊΌΎΏΐάέήίΰόύώ";
    const OXIA: &str = "\u{1FEE}\u{1FBB}\u{1FC9}\u{1FCB}\u{1FDB}\u{1FF9}\u{1FEB}\u{1FFB}\u{1FD3}\
        \u{1F71}\u{1F73}\u{1F75}\u{1F77}\u{1FE3}\u{1F79}\u{1F7B}\u{1F7D}";
    if !('\u{385}'..='ώ').contains(&character) {
        return character;
    }
    TONOS
        .chars()
        .zip(OXIA.chars())
        .find(|pair| pair.0 == character)
        .map_or(character, |pair| pair.1)
}

/// The character as text, borrowed if it is ASCII.
fn text_of(character: char) -> Cow<'static, str> {
    const ASCII: &str = " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`\
        abcdefghijklmnopqrstuvwxyz{|}~";
    let index = (character as usize).wrapping_sub(usize::from(b' '));
    match ASCII.get(index..index.wrapping_add(1)) {
        Some(text) => Cow::Borrowed(text),
        None => Cow::Owned(character.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(name: &str, device: Device) -> (String, u8) {
        let shape = Special::from_name(name).unwrap().shape(device);
        (shape.text.into_owned(), shape.columns)
    }

    #[test]
    fn spellings_of_one_character_are_equal() {
        let acute = Some(Special::from_char('é'));
        for name in ["'e", "u00E9", "u0065_0301", "char233"] {
            assert_eq!(Special::from_name(name), acute, "{name}");
        }
        assert_eq!(Special::composite("e", &["aa"]), acute);
        assert_ne!(Special::from_name("-"), Special::from_name("mi"));
    }

    #[test]
    fn malformed_names_and_control_characters_are_unknown() {
        for name in
            ["", "zz", "u00e9", "u000E9", "uD800", "u001B", "u009B", "char27", "u0065_", "é"]
        {
            assert_eq!(Special::from_name(name), None, "{name}");
        }
    }

    #[test]
    fn each_device_has_its_own_shape() {
        assert_eq!(shown("bu", Device::Utf8), ("•".into(), 1));
        assert_eq!(shown("bu", Device::Latin1), ("·".into(), 1));
        assert_eq!(shown("bu", Device::Ascii), ("+\x08o".into(), 1));
        assert_eq!(shown("em", Device::Latin1), ("--".into(), 2));
        assert_eq!(shown("u4E00", Device::Utf8), ("一".into(), 2));
    }

    #[test]
    fn what_groff_drops_gets_a_stand_in() {
        assert_eq!(shown("u0101", Device::Ascii), ("a".into(), 1));
        assert_eq!(shown("u4E00", Device::Latin1), ("<U+4E00>".into(), 8));
        assert_eq!(shown("u0078_0301", Device::Utf8), ("x\u{301}".into(), 1));
    }

    #[test]
    fn every_shape_stays_in_the_repertoire() {
        for character in ('\0'..'\u{3100}').chain('\u{FB00}'..='\u{FFFF}') {
            for device in [Device::Ascii, Device::Latin1, Device::Utf8] {
                let text = Special::from_char(character).shape(device).text;
                let fits =
                    |c: char| c == '\x08' || !c.is_control() && fallback::in_repertoire(c, device);
                assert!(text.chars().all(fits), "{character:?} on {device:?}");
            }
        }
    }
}
