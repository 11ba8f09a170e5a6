//! The fonts in the binary. `build.rs` compresses most of them, which are inflated at their first
//! use.

use std::sync::OnceLock;

use super::Face;

pub enum BuiltIn {
    Plain(&'static [u8]),
    Deflated(&'static [u8], OnceLock<Vec<u8>>),
}

macro_rules! stored {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name))
    };
}

const fn deflated(bytes: &'static [u8]) -> BuiltIn {
    BuiltIn::Deflated(bytes, OnceLock::new())
}

static TEXT: [BuiltIn; 4] = [
    BuiltIn::Plain(stored!("LibertinusSerif-Regular")),
    BuiltIn::Plain(stored!("LibertinusSerif-Bold")),
    BuiltIn::Plain(stored!("LibertinusSerif-Italic")),
    deflated(stored!("LibertinusSerif-BoldItalic")),
];
static FIXED: [BuiltIn; 4] = [
    deflated(stored!("DejaVuSansMono")),
    deflated(stored!("DejaVuSansMono-Bold")),
    deflated(stored!("DejaVuSansMono-Oblique")),
    deflated(stored!("DejaVuSansMono-BoldOblique")),
];
static SYMBOLS: BuiltIn = deflated(stored!("Symbols"));

impl BuiltIn {
    pub fn of(face: Face) -> &'static Self {
        let family = if face.is_fixed { &FIXED } else { &TEXT };
        &family[usize::from(face.is_bold) + 2 * usize::from(face.is_italic)]
    }

    /// The fonts to try for a character that the face's own font lacks, the most alike first.
    pub fn substitutes(face: Face) -> [&'static Self; 3] {
        match face.is_fixed {
            true => [&FIXED[0], &TEXT[0], &SYMBOLS],
            false => [&TEXT[0], &SYMBOLS, &FIXED[0]],
        }
    }

    pub fn data(&'static self) -> &'static [u8] {
        match self {
            Self::Plain(data) => data,
            Self::Deflated(bytes, inflated) => inflated.get_or_init(|| {
                miniz_oxide::inflate::decompress_to_vec(bytes).expect("build.rs has deflated it")
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fonts_take_under_two_megabytes() {
        let fonts = TEXT.iter().chain(&FIXED).chain([&SYMBOLS]);
        let size = |(BuiltIn::Plain(bytes) | BuiltIn::Deflated(bytes, _)): &BuiltIn| bytes.len();
        assert!(fonts.map(size).sum::<usize>() < 2_000_000);
    }
}
