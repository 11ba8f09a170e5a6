//! Takes the built-in fonts from the crate `typst-assets`, and puts them into `OUT_DIR`.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::{env, fs};

use subsetter::GlyphRemapper;
use ttf_parser::{Face, RawFace, name_id};

/// The fonts that nearly every page uses, by their PostScript names. Compression would save only a
/// quarter of their size, and inflating them would take half of a typical page's time.
const PLAIN: [&str; 3] =
    ["LibertinusSerif-Regular", "LibertinusSerif-Bold", "LibertinusSerif-Italic"];
const DEFLATED: [&str; 5] = [
    "LibertinusSerif-BoldItalic",
    "DejaVuSansMono",
    "DejaVuSansMono-Bold",
    "DejaVuSansMono-Oblique",
    "DejaVuSansMono-BoldOblique",
];

/// The font of mathematical signs. It is over a megabyte, so only [`SYMBOL_BLOCKS`] are kept.
const SYMBOLS: &str = "NewCMMath-Book";
/// Punctuation, letter-like signs, arrows, operators, technical signs and brackets.
const SYMBOL_BLOCKS: [RangeInclusive<char>; 3] =
    ['\u{2030}'..='\u{205e}', '\u{2100}'..='\u{23ff}', '\u{27c0}'..='\u{27ff}'];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let directory = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let store = |name: &str, bytes: &[u8]| {
        fs::write(directory.join(name), bytes).expect("OUT_DIR is writable");
    };
    let deflate = |font: &[u8]| miniz_oxide::deflate::compress_to_vec(font, 9);
    PLAIN.into_iter().for_each(|name| store(name, font_named(name)));
    DEFLATED.into_iter().for_each(|name| store(name, &deflate(font_named(name))));
    store("Symbols", &deflate(&symbols_of(font_named(SYMBOLS))));
}

fn font_named(wanted: &str) -> &'static [u8] {
    let has_name = |font: &&[u8]| {
        let names = Face::parse(font, 0).expect("a font").names().into_iter();
        let names = names.filter(|name| name.name_id == name_id::POST_SCRIPT_NAME);
        names.filter_map(|name| name.to_string()).any(|name| name == wanted)
    };
    typst_assets::fonts().find(has_name).unwrap_or_else(|| panic!("typst-assets lacks {wanted}"))
}

/// A font with only the glyphs of [`SYMBOL_BLOCKS`].
fn symbols_of(font: &[u8]) -> Vec<u8> {
    let face = Face::parse(font, 0).expect("a font");
    let mut kept = GlyphRemapper::new();
    let glyphs: Vec<(char, u16)> = (SYMBOL_BLOCKS.into_iter().flatten())
        .filter_map(|character| Some((character, kept.remap(face.glyph_index(character)?.0))))
        .collect();
    // The subsetter drops the character map, which a PDF does without.
    let subset = subsetter::subset(font, 0, &kept).expect("a subset");
    with_table(&subset, *b"cmap", &character_map(&glyphs))
}

/// An OpenType `cmap` table in format 12, with a group for each character.
fn character_map(glyphs: &[(char, u16)]) -> Vec<u8> {
    let count = glyphs.len() as u32;
    // One subtable, for Unicode on Windows (3, 10), at offset 12. Then that subtable's header.
    let header = [1, 3 << 16 | 10, 12, 12 << 16, 16 + 12 * count, 0, count];
    let groups = glyphs.iter().flat_map(|&(code, glyph)| [code.into(), code.into(), glyph.into()]);
    header.into_iter().chain(groups).flat_map(u32::to_be_bytes).collect()
}

/// An OpenType font with one more table. Checksums and search hints are left zero: only
/// `ttf-parser` and `subsetter` read the result, and both ignore them.
fn with_table(font: &[u8], tag: [u8; 4], table: &[u8]) -> Vec<u8> {
    let face = RawFace::parse(font, 0).expect("a font");
    let mut tables: Vec<_> = (face.table_records.into_iter())
        .map(|record| (record.tag.to_bytes(), face.table(record.tag).expect("a listed table")))
        .chain([(tag, table)])
        .collect();
    tables.sort();
    let mut directory = [&font[..4], &(tables.len() as u16).to_be_bytes(), &[0; 6]].concat();
    let (start, mut contents) = (directory.len() + 16 * tables.len(), Vec::new());
    for (tag, table) in tables {
        let place = [0, (start + contents.len()) as u32, table.len() as u32];
        directory.extend(tag.into_iter().chain(place.into_iter().flat_map(u32::to_be_bytes)));
        contents.extend(table);
    }
    [directory, contents].concat()
}
