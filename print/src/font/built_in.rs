//! The fonts in the binary. `build.rs` compresses them, and each is inflated at its first use.

use std::sync::OnceLock;

use super::Face;

pub struct BuiltIn {
    compressed: &'static [u8],
    inflated: OnceLock<Vec<u8>>,
}

macro_rules! built_in {
    ($name:literal) => {
        BuiltIn {
            compressed: include_bytes!(concat!(env!("OUT_DIR"), "/", $name)),
            inflated: OnceLock::new(),
        }
    };
}

static TEXT: [BuiltIn; 4] = [
    built_in!("LibertinusSerif-Regular"),
    built_in!("LibertinusSerif-Bold"),
    built_in!("LibertinusSerif-Italic"),
    built_in!("LibertinusSerif-BoldItalic"),
];
static FIXED: [BuiltIn; 4] = [
    built_in!("DejaVuSansMono"),
    built_in!("DejaVuSansMono-Bold"),
    built_in!("DejaVuSansMono-Oblique"),
    built_in!("DejaVuSansMono-BoldOblique"),
];
static SYMBOLS: BuiltIn = built_in!("Symbols");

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
        let inflate = || miniz_oxide::inflate::decompress_to_vec(self.compressed);
        self.inflated.get_or_init(|| inflate().expect("build.rs wrote a deflate stream"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fonts_take_under_two_megabytes() {
        let fonts = TEXT.iter().chain(&FIXED).chain([&SYMBOLS]);
        assert!(fonts.map(|font| font.compressed.len()).sum::<usize>() < 2_000_000);
    }
}
