//! Chooses the font for each character.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::built_in::BuiltIn;
use super::catalogue::{Candidate, Catalogue};
use super::{Face, Font};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FontId(pub u32);

/// Words in the names of font families. Chinese, Japanese and Korean draw the same ideographs
/// differently, and a font's name is the only common sign of which way it follows.
type Region = &'static [&'static str];

const JAPANESE: Region = &[" JP", "IPA", "Hiragino", "Takao", "Yu ", "MS Mincho"];
const SIMPLIFIED_CHINESE: Region = &[" SC", " CN", "WenQuanYi", "SimSun", "YaHei"];
const TRADITIONAL_CHINESE: Region = &[" TC", " TW", "MingLiU", "JhengHei"];
const KOREAN: Region = &[" KR", "Nanum", "Batang", "Malgun"];

/// Families that go well with the built-in text face, and with the fixed one.
const SERIF: &[&str] = &["Serif", "Mincho", "Ming", "Song", "Myeongjo", "Batang", "Naskh"];
const SANS_SERIF: &[&str] = &["Sans", "Gothic", "Hei"];
/// Families that have a crude glyph, or a placeholder, for every character.
const LAST_RESORTS: &[&str] = &["Unifont", "LastResort", "Last Resort"];

/// The fonts that are in use.
pub struct Fonts<'c> {
    catalogue: &'c Catalogue,
    region: Region,
    loaded: Vec<Font<'c>>,
    choices: FxHashMap<(char, Face), Option<FontId>>,
    /// The installed fonts, in the order in which each face tries them.
    rankings: FxHashMap<Face, Vec<Candidate<'c>>>,
}

impl<'c> Fonts<'c> {
    pub fn new(catalogue: &'c Catalogue) -> Self {
        let (loaded, choices, rankings) = Default::default();
        Self { catalogue, region: JAPANESE, loaded, choices, rankings }
    }

    /// Takes a language tag such as `zh-TW`. Returns whether any choice may now differ.
    pub fn set_language(&mut self, tag: &str) -> bool {
        let region = match tag.split_once('-').unwrap_or((tag, "")) {
            ("zh", "TW" | "HK") => TRADITIONAL_CHINESE,
            ("zh", _) => SIMPLIFIED_CHINESE,
            ("ko", _) => KOREAN,
            _ => JAPANESE,
        };
        let has_changed = std::mem::replace(&mut self.region, region) != region;
        if has_changed {
            self.choices.clear();
            self.rankings.clear();
        }
        has_changed
    }

    /// The best font that has the character, if any has.
    pub fn choose(&mut self, character: char, face: Face) -> Option<FontId> {
        if let Some(&choice) = self.choices.get(&(character, face)) {
            return choice;
        }
        let choice = self.search(character, face);
        self.choices.insert((character, face), choice);
        choice
    }

    fn search(&mut self, character: char, face: Face) -> Option<FontId> {
        let (suitable, others): (Vec<_>, Vec<_>) =
            self.catalogue.named(face).partition(|font| font.suits(face));
        // The fixed face has some letters of these scripts too, but not for reading at length.
        let is_foreign = !face.is_fixed && ('\u{530}'..'\u{1d00}').contains(&character);
        self.among_files(&suitable, character)
            .or_else(|| self.among_built_in(&[BuiltIn::of(face)], character))
            .or_else(|| self.among_files(&others, character))
            .or_else(|| is_foreign.then(|| self.among_installed(face, character))?)
            .or_else(|| self.among_built_in(&BuiltIn::substitutes(face), character))
            .or_else(|| self.among_installed(face, character))
    }

    fn among_built_in(&mut self, fonts: &[&'static BuiltIn], character: char) -> Option<FontId> {
        fonts.iter().find_map(|font| self.load_for(character, font.data(), 0))
    }

    fn among_files(&mut self, fonts: &[Candidate<'c>], character: char) -> Option<FontId> {
        let mut fonts = fonts.iter().filter(|font| font.has(character));
        fonts.find_map(|font| self.load_for(character, font.data(), font.info.index))
    }

    fn among_installed(&mut self, face: Face, character: char) -> Option<FontId> {
        let ranking = self.rankings.remove(&face).unwrap_or_else(|| self.rank(face));
        let choice = self.among_files(&ranking, character);
        self.rankings.insert(face, ranking);
        choice
    }

    /// The name decides last, so that the order of a directory's files does not.
    fn rank(&self, face: Face) -> Vec<Candidate<'c>> {
        let mut fonts: Vec<_> = self.catalogue.installed().collect();
        fonts.sort_by_cached_key(|font| {
            (
                font.family_has_any(LAST_RESORTS),
                !font.family_has_any(self.region),
                font.distance(face),
                !font.family_has_any(if face.is_fixed { SANS_SERIF } else { SERIF }),
                &font.info.post_script_name,
            )
        });
        fonts
    }

    /// Loads a font unless it is loaded already, and returns it if it has the character.
    fn load_for(&mut self, character: char, data: &'c [u8], index: u32) -> Option<FontId> {
        let id = self.find(data).or_else(|| Some(self.add(Font::new(data, index)?)))?;
        self[id].glyph(character).and(Some(id))
    }

    /// Takes over the fonts that were in use elsewhere, and returns the new id of each.
    pub fn append(&mut self, other: Self) -> Vec<FontId> {
        let adopt = |font: Font<'c>| self.find(font.data).unwrap_or_else(|| self.add(font));
        other.loaded.into_iter().map(adopt).collect()
    }

    fn find(&self, data: &[u8]) -> Option<FontId> {
        let at = self.loaded.iter().position(|font| std::ptr::eq(font.data, data))?;
        Some(FontId(at as u32))
    }

    fn add(&mut self, font: Font<'c>) -> FontId {
        self.loaded.push(font);
        FontId(self.loaded.len() as u32 - 1)
    }
}

impl<'c> Index<FontId> for Fonts<'c> {
    type Output = Font<'c>;

    fn index(&self, id: FontId) -> &Font<'c> {
        &self.loaded[id.0 as usize]
    }
}
