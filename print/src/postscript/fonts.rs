//! Divides the used glyphs of each font among Type 1 fonts, which hold 256 each.

use std::collections::BTreeMap;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::type1;
use crate::font::{FontId, Shaper};
use crate::runs::Step;

#[derive(Default)]
pub struct Subsets<'p> {
    subsets: Vec<Subset<'p>>,
    codes: FxHashMap<(FontId, u16, &'p str), Code>,
    /// For each font, its first subset and the one that is being filled.
    open: FxHashMap<FontId, [usize; 2]>,
}

struct Subset<'p> {
    font: FontId,
    name: String,
    /// The glyph that has each code, and its text.
    glyphs: BTreeMap<u8, (u16, &'p str)>,
}

#[derive(Clone, Copy)]
pub struct Code {
    pub subset: usize,
    pub byte: u8,
}

impl<'p> Subsets<'p> {
    pub fn add(&mut self, font: FontId, step: &Step<'p>, shaper: &Shaper) -> Code {
        let key = (font, step.glyph, step.text);
        if let Some(&code) = self.codes.get(&key) {
            return code;
        }
        let code = self.free_code(font, step.text, shaper);
        self.subsets[code.subset].glyphs.insert(code.byte, (step.glyph, step.text));
        self.codes.insert(key, code);
        code
    }

    /// ASCII keeps its codes in a font's first subset, so that the file's text can be read.
    fn free_code(&mut self, font: FontId, text: &str, shaper: &Shaper) -> Code {
        let [first, last] =
            self.open.get(&font).copied().unwrap_or_else(|| [self.start(font, shaper); 2]);
        let is_free = |code: &Code| !self.subsets[code.subset].glyphs.contains_key(&code.byte);
        let own = match *text.as_bytes() {
            [byte] => Some(Code { subset: first, byte }),
            _ => None,
        };
        let others =
            (if last == first { 128 } else { 0 }..=255).map(|byte| Code { subset: last, byte });
        let free = own.into_iter().chain(others).find(is_free);
        let code = free.unwrap_or_else(|| Code { subset: self.start(font, shaper), byte: 0 });
        self.open.insert(font, [first, last.max(code.subset)]);
        code
    }

    fn start(&mut self, font: FontId, shaper: &Shaper) -> usize {
        let name = format!("{}-{}", shaper.font(font).name(), self.subsets.len());
        self.subsets.push(Subset { font, name, glyphs: BTreeMap::new() });
        self.subsets.len() - 1
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.subsets.iter().map(|subset| &subset.name[..])
    }

    /// Defines each subset under its own name, and under the short one that the pages use.
    pub fn write(&self, shaper: &Shaper, out: &mut String) {
        for (index, Subset { font, name, glyphs }) in self.subsets.iter().enumerate() {
            _ = writeln!(out, "%%BeginResource: font {name}");
            type1::write(name, shaper.font(*font), glyphs, out);
            _ = writeln!(out, "%%EndResource\n/F{index} /{name} findfont definefont pop");
        }
    }
}
