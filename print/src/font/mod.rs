//! Fonts: finding one for each character, and shaping text into its glyphs.

mod built_in;
mod catalogue;
mod choice;
mod loaded;
mod shaper;

pub use catalogue::{Catalogue, FontError};
pub use choice::FontId;
pub use loaded::Font;
pub use shaper::{GlyphRange, Ligatures, Shaper};

/// What text asks for. The font that supplies it depends on the character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Face {
    pub is_fixed: bool,
    pub is_bold: bool,
    pub is_italic: bool,
}

impl Face {
    pub const REGULAR: Self = Self { is_fixed: false, is_bold: false, is_italic: false };
    pub const BOLD: Self = Self { is_bold: true, ..Self::REGULAR };
    pub const ITALIC: Self = Self { is_italic: true, ..Self::REGULAR };
    pub const FIXED: Self = Self { is_fixed: true, ..Self::REGULAR };
}
