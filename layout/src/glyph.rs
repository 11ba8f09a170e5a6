//! The characters that a page uses: their shapes, widths and effect on filling.

use std::ops::BitOr;

use rman_devices::{Device, Special};
use rustc_hash::FxHashMap;

use crate::{Columns, Item, Node};

/// A character's number in the [`Glyphs`]. ASCII characters are numbered by their codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Glyph(pub(crate) u32);

impl Glyph {
    /// `\-`, the minus sign. It uses the code of DEL, which decoding removes from every page, so
    /// that it can be handled as ASCII.
    pub const MINUS: Self = Self(0x7f);
    pub const fn ascii(byte: u8) -> Self {
        Self((byte & 0x7f) as u32)
    }

    pub fn as_ascii(self) -> Option<u8> {
        (self.0 < Self::MINUS.0).then_some(self.0 as u8)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a character affects sentences and line breaks. The values are those of `.cflags`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traits(pub u16);

impl Traits {
    pub const NONE: Self = Self(0);
    pub const ENDS_SENTENCE: Self = Self(1);
    pub const BREAK_BEFORE: Self = Self(2);
    pub const BREAK_AFTER: Self = Self(4);
    /// Ignored when looking for the end of a sentence, like the `)` in `(Done.)`.
    pub const TRANSPARENT: Self = Self(32);
    /// The breaks before and after this character apply even without letters on both sides.
    pub const BREAK_ANYWHERE: Self = Self(64);
    pub const NEVER_STARTS_LINE: Self = Self(128);
    pub const NEVER_ENDS_LINE: Self = Self(256);
    /// A line may break between two such characters, as in Chinese and Japanese.
    pub const IDEOGRAPHIC: Self = Self(512);

    pub fn any(self, of: Self) -> bool {
        self.0 & of.0 != 0
    }

    /// Whether these traits allow no line break.
    pub(crate) fn is_plain(self) -> bool {
        self.0 & !(Self::ENDS_SENTENCE | Self::TRANSPARENT).0 == 0
    }

    const fn of_character(character: char) -> Self {
        match character {
            '.' | '?' | '!' => Self::ENDS_SENTENCE,
            '-' | '‐' | '—' => Self::BREAK_AFTER,
            '"' | '\'' | ')' | ']' | '*' | '†' | '‡' | '”' | '’' => Self::TRANSPARENT,
            _ => Self::NONE,
        }
    }
}

impl BitOr for Traits {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct GlyphEntry {
    pub(crate) character: char,
    /// The lower-case letter that hyphenation takes the character for, or NUL if it is no letter.
    pub(crate) letter: char,
    pub(crate) traits: Traits,
    pub(crate) columns: u8,
    exists: bool,
    shape_length: u8,
    shape_start: u32,
}

const ASCII_SHAPES: [u8; 128] = {
    let mut shapes = [b'?'; 128];
    let mut code = b' ';
    while code < 0x7f {
        shapes[code as usize] = code;
        code += 1;
    }
    shapes[Glyph::MINUS.0 as usize] = b'-';
    shapes
};

const UNKNOWN: GlyphEntry = GlyphEntry {
    character: '\0',
    letter: '\0',
    traits: Traits::NONE,
    columns: 0,
    exists: false,
    shape_length: 0,
    shape_start: 0,
};

const ASCII_ENTRIES: [GlyphEntry; 128] = {
    let mut entries = [UNKNOWN; 128];
    let mut code = 0u8;
    while code < 128 {
        let character = code as char;
        entries[code as usize] = GlyphEntry {
            character,
            letter: if code.is_ascii_alphabetic() { character.to_ascii_lowercase() } else { '\0' },
            traits: Traits::of_character(character),
            columns: 1,
            exists: true,
            shape_length: 1,
            shape_start: code as u32,
        };
        code += 1;
    }
    entries[Glyph::MINUS.0 as usize].character = '−';
    entries
};

/// Which non-ASCII characters are letters in a language, and how they break.
#[derive(Clone, Copy, Debug)]
pub struct Script {
    pub is_letter: fn(char) -> bool,
    pub traits: fn(char) -> Traits,
}

impl Default for Script {
    fn default() -> Self {
        Self { is_letter: |_| false, traits: |_| Traits::NONE }
    }
}

/// Every character that has been used so far.
#[derive(Debug)]
pub struct Glyphs {
    device: Device,
    /// Consulted when a character is first used, so a change affects only new characters.
    pub(crate) script: Script,
    entries: Vec<GlyphEntry>,
    shapes: Vec<u8>,
    specials: FxHashMap<Special, Glyph>,
    has_edited_ascii: bool,
}

impl Glyphs {
    pub(crate) fn new(device: Device, script: Script) -> Self {
        let mut entries = Vec::with_capacity(192);
        entries.extend(ASCII_ENTRIES);
        let mut shapes = Vec::with_capacity(256);
        shapes.extend(ASCII_SHAPES);
        Self {
            device,
            script,
            entries,
            shapes,
            specials: FxHashMap::default(),
            has_edited_ascii: false,
        }
    }

    pub fn special(&mut self, special: Special) -> Glyph {
        if special == Special::MINUS {
            return Glyph::MINUS;
        } else if let Some(&glyph) = self.specials.get(&special) {
            return glyph;
        }
        let (character, shape) = (special.to_char(), special.shape(self.device));
        let is_letter = !character.is_ascii() && (self.script.is_letter)(character);
        let glyph = self.add(GlyphEntry {
            character,
            letter: character.to_lowercase().next().filter(|_| is_letter).unwrap_or('\0'),
            traits: if character.is_ascii() {
                Traits::NONE
            } else {
                Traits::of_character(character) | (self.script.traits)(character)
            },
            columns: shape.columns,
            exists: shape.exists,
            shape_length: shape.text.len() as u8,
            shape_start: self.shapes.len() as u32,
        });
        self.shapes.extend_from_slice(shape.text.as_bytes());
        self.specials.insert(special, glyph);
        glyph
    }

    /// The hyphen that ends a hyphenated line. On the Latin-1 device it is the soft hyphen.
    pub(crate) fn continuation_hyphen(&mut self) -> Glyph {
        if self.device != Device::Latin1 {
            return self.special(Special::from_char('‐'));
        }
        let shape_start = self.shapes.len() as u32;
        self.shapes.extend_from_slice("\u{ad}".as_bytes());
        let (character, columns, exists) = ('\u{ad}', 1, true);
        self.add(GlyphEntry { character, columns, exists, shape_length: 2, shape_start, ..UNKNOWN })
    }

    /// A new character without a shape, for a page to define.
    pub fn unknown(&mut self) -> Glyph {
        self.add(UNKNOWN)
    }

    fn add(&mut self, entry: GlyphEntry) -> Glyph {
        if self.entries.len() > Node::MAX_NUMBER as usize {
            return Glyph::ascii(b'?');
        }
        self.entries.push(entry);
        Glyph(self.entries.len() as u32 - 1)
    }

    pub(crate) fn entry(&self, glyph: Glyph) -> &GlyphEntry {
        self.entries.get(glyph.index()).unwrap_or(&UNKNOWN)
    }

    /// Whether groff has the character on this device.
    pub fn exists(&self, glyph: Glyph) -> bool {
        self.entry(glyph).exists
    }

    /// The Unicode character behind a glyph. A glyph that exists only through `.char` has none.
    pub fn character(&self, glyph: Glyph) -> Option<char> {
        Some(self.entry(glyph).character).filter(|&character| character != '\0')
    }

    /// The UTF-8 that shows a glyph.
    pub fn shape(&self, glyph: Glyph) -> &[u8] {
        let entry = self.entry(glyph);
        &self.shapes[entry.shape_start as usize..][..usize::from(entry.shape_length)]
    }

    /// Whether `.cflags` or `.hcode` has changed an ASCII character, which rules out the fast path.
    pub(crate) fn has_edited_ascii(&self) -> bool {
        self.has_edited_ascii
    }

    pub fn set_traits(&mut self, glyph: Glyph, traits: Traits) {
        self.has_edited_ascii |= glyph.0 <= Glyph::MINUS.0;
        if let Some(entry) = self.entries.get_mut(glyph.index()) {
            entry.traits = traits;
        }
    }

    /// `.hcode`: makes hyphenation treat `glyph` as the same letter as `model`.
    pub fn set_letter(&mut self, glyph: Glyph, model: Glyph) {
        self.has_edited_ascii |= glyph.0 <= Glyph::MINUS.0;
        let model = *self.entry(model);
        if let Some(entry) = self.entries.get_mut(glyph.index()) {
            entry.letter = if model.letter == '\0' { model.character } else { model.letter };
        }
    }

    pub fn width(&self, node: Node) -> Columns {
        if node.as_ascii().is_some() {
            return Columns::ONE;
        }
        match node.item() {
            Item::Glyph(glyph) => Columns(self.entry(glyph).columns.into()),
            Item::Space(width)
            | Item::Tie(width)
            | Item::FrozenSpace(width)
            | Item::FixedSpace(width)
            | Item::Motion(width)
            | Item::HorizontalRule(width) => width,
            _ => Columns::ZERO,
        }
    }

    pub fn total_width(&self, nodes: &[Node]) -> Columns {
        let surplus = Node::all_but_ascii(nodes).map(|(_, node)| i64::from(self.width(node).0) - 1);
        let total = nodes.len() as i64 + surplus.sum::<i64>();
        Columns(total.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
    }

    /// The text of the nodes, without styles and with each gap as one space.
    pub fn plain_text(&self, nodes: &[Node]) -> String {
        let text = nodes.iter().filter_map(|node| match node.item() {
            Item::Glyph(glyph) if self.shape(glyph) == b"-" => Some('-'),
            Item::Glyph(glyph) => self.character(glyph),
            _ => (self.width(*node) > Columns::ZERO).then_some(' '),
        });
        let mut plain = String::with_capacity(nodes.len());
        plain.extend(text);
        plain
    }
}
