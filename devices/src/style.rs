//! How a character looks: its font and its colour.

/// One of a terminal's four fonts. Italics are shown underlined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Font {
    #[default]
    Roman,
    Italic,
    Bold,
    BoldItalic,
}

impl Font {
    /// The font whose number, counted from zero, is the low two bits of `bits`.
    pub const fn from_bits(bits: u8) -> Self {
        match bits & 3 {
            0 => Self::Roman,
            1 => Self::Italic,
            2 => Self::Bold,
            _ => Self::BoldItalic,
        }
    }

    pub const fn is_bold(self) -> bool {
        matches!(self, Self::Bold | Self::BoldItalic)
    }

    pub const fn is_italic(self) -> bool {
        matches!(self, Self::Italic | Self::BoldItalic)
    }

    /// This font, with bold turned on or off.
    pub const fn bold(self, on: bool) -> Self {
        Self::from_bits(self.is_italic() as u8 | (on as u8) << 1)
    }

    /// This font, with italics turned on or off.
    pub const fn italic(self, on: bool) -> Self {
        Self::from_bits(on as u8 | (self.is_bold() as u8) << 1)
    }

    pub const fn name(self) -> &'static str {
        ["R", "I", "B", "BI"][self as usize]
    }
}

/// One of the eight terminal colours, or the terminal's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(u8);

impl Color {
    pub const DEFAULT: Self = Self(8);
    const NAMES: [&str; 9] =
        ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white", "default"];

    pub fn from_name(name: &[u8]) -> Option<Self> {
        (0..).zip(Self::NAMES).find(|(_, known)| known.as_bytes() == name).map(|(n, _)| Self(n))
    }

    /// The colour with this ISO 6429 number; any other number is the default colour.
    pub fn from_number(number: u8) -> Self {
        Self(number.min(Self::DEFAULT.0))
    }

    pub fn number(self) -> u8 {
        self.0
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[usize::from(self.0)]
    }
}

impl Default for Color {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// How bold and italic text is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Emphasis {
    /// Not at all: the output is text and newlines only.
    #[default]
    Plain,
    /// With ISO 6429 escape sequences, which also carry colours and links.
    Sgr,
    /// With backspaces, as for a typewriter. `less` and `col` understand them.
    Overstrike,
}
