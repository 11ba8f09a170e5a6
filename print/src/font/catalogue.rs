//! The fonts outside the binary: those that the options name, and those that are installed.

use std::path::Path;
use std::sync::OnceLock;
use std::{error, fmt};

use fontdb::{Database, FaceInfo, Stretch, Style};
use rustybuzz::ttf_parser;

use super::Face;
use crate::PrintOptions;

/// A font that cannot be found, or cannot be used.
#[derive(Debug)]
pub struct FontError {
    pub(crate) name: String,
    pub(crate) cause: String,
}

impl fmt::Display for FontError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "font '{}': {}", self.name, self.cause)
    }
}

impl error::Error for FontError {}

/// Owns the font files that a run reads.
pub struct Catalogue {
    /// A collection for each font that the options name, in their order.
    named: Vec<Collection>,
    /// Listing the installed fonts opens every one, so it waits until one is needed.
    system: OnceLock<Collection>,
    uses_system: bool,
}

struct Collection {
    database: Database,
    /// One for each face of the database, in its order.
    caches: Vec<Cache>,
}

#[derive(Default)]
struct Cache {
    data: OnceLock<Vec<u8>>,
    /// The code points that the font has, in order.
    characters: OnceLock<Vec<u32>>,
}

/// A font in a file. It is read only as far as it is asked about.
#[derive(Clone, Copy)]
pub struct Candidate<'c> {
    database: &'c Database,
    cache: &'c Cache,
    pub info: &'c FaceInfo,
}

impl Catalogue {
    pub fn new(options: &PrintOptions) -> Result<Self, FontError> {
        let uses_system = options.uses_system_fonts;
        let mut catalogue = Self { named: Vec::new(), system: OnceLock::new(), uses_system };
        for name in &options.fonts {
            let found = catalogue.find(name);
            catalogue.named.push(found.map_err(|cause| FontError { name: name.clone(), cause })?);
        }
        Ok(catalogue)
    }

    fn find(&self, name: &str) -> Result<Collection, String> {
        let mut database = Database::new();
        if Path::new(name).is_file() || name.contains(std::path::is_separator) {
            database.load_font_file(name).map_err(|error| error.to_string())?;
        } else {
            let has_name = |info: &&FaceInfo| {
                info.families.iter().any(|(family, _)| family.eq_ignore_ascii_case(name))
            };
            for info in self.system().database.faces().filter(has_name) {
                database.push_face_info(info.clone());
            }
            if database.is_empty() {
                return Err("no such family is installed, and no such file exists".into());
            }
        }
        let collection = Collection::new(database);
        if collection.candidates().all(|font| font.characters().is_empty()) {
            return Err("it is no TrueType or OpenType font that may be embedded".into());
        }
        Ok(collection)
    }

    fn system(&self) -> &Collection {
        self.system.get_or_init(|| {
            let mut database = Database::new();
            database.load_system_fonts();
            Collection::new(database)
        })
    }

    /// From each font that the options name, the member that is nearest to `face`.
    pub fn named(&self, face: Face) -> impl Iterator<Item = Candidate<'_>> {
        self.named.iter().filter_map(move |family| {
            family.candidates().min_by_key(|font| (font.distance(face), font.info.index))
        })
    }

    /// The installed fonts, if the options allow them.
    pub fn installed(&self) -> impl Iterator<Item = Candidate<'_>> {
        self.uses_system.then(|| self.system().candidates()).into_iter().flatten()
    }
}

impl Collection {
    fn new(database: Database) -> Self {
        Self { caches: database.faces().map(|_| Cache::default()).collect(), database }
    }

    fn candidates(&self) -> impl Iterator<Item = Candidate<'_>> {
        let database = &self.database;
        database.faces().zip(&self.caches).map(|(info, cache)| Candidate { database, cache, info })
    }
}

impl<'c> Candidate<'c> {
    pub fn has(self, character: char) -> bool {
        self.characters().binary_search(&character.into()).is_ok()
    }

    fn characters(self) -> &'c [u32] {
        let read = || self.database.with_face_data(self.info.id, characters_of)?;
        self.cache.characters.get_or_init(|| read().unwrap_or_default())
    }

    pub fn data(self) -> &'c [u8] {
        let read = || match &self.info.source {
            fontdb::Source::File(path) => std::fs::read(path).ok(),
            _ => self.database.with_face_data(self.info.id, |data, _| data.to_vec()),
        };
        self.cache.data.get_or_init(|| read().unwrap_or_default())
    }

    /// Whether the font can stand for `face` without losing its emphasis, or adding any.
    pub fn suits(self, face: Face) -> bool {
        let (is_bold, is_italic) = (self.info.weight.0 >= 600, self.info.style != Style::Normal);
        face == Face { is_fixed: self.info.monospaced, is_bold, is_italic }
    }

    /// Orders fonts by how near they are to `face`: in slant, then in width, then in weight.
    pub fn distance(self, face: Face) -> (bool, bool, u16) {
        let FaceInfo { style, stretch, weight, .. } = self.info;
        (
            (*style != Style::Normal) != face.is_italic,
            *stretch != Stretch::Normal,
            weight.0.abs_diff(if face.is_bold { 700 } else { 400 }),
        )
    }

    pub fn family_has_any(self, words: &[&str]) -> bool {
        let family = self.info.families.first().map_or("", |(family, _)| family);
        words.iter().any(|word| family.contains(word))
    }
}

/// The code points of a font. One that has no plain outlines, or forbids embedding, has none.
fn characters_of(data: &[u8], index: u32) -> Option<Vec<u32>> {
    let font = ttf_parser::Face::parse(data, index).ok()?;
    let tables = font.tables();
    let has_outlines = (tables.glyf.is_some() || tables.cff.is_some())
        && tables.colr.is_none()
        && tables.sbix.is_none();
    if !has_outlines || font.permissions() == Some(ttf_parser::Permissions::Restricted) {
        return None;
    }
    let mut characters = Vec::new();
    for map in tables.cmap?.subtables.into_iter().filter(|map| map.is_unicode()) {
        map.codepoints(|code| characters.push(code));
    }
    characters.sort_unstable();
    characters.dedup();
    Some(characters)
}
