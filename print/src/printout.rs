//! The finished pages, and how they come about. The writers see nothing else.

use rman_document::tree::Manual;
use rman_layout::Patterns;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::font::{Catalogue, Face, Shaper};
use crate::frame::{Color, Ink};
use crate::geometry::Length;
use crate::links::{Anchor, Links};
use crate::pages::{self, Margins, Page};
use crate::stack::{Bookmark, Missing, Stacker};
use crate::structure::{Detail, ElementId, Role, Structure};
use crate::text::Setter;
use crate::{Paper, PrintOptions, naming};

pub struct Printout<'c> {
    pub title: String,
    /// A language tag, such as `pt-BR`.
    pub language: String,
    pub paper: Paper,
    pub pages: Vec<Page>,
    /// Has the glyphs and fonts that the pages refer to.
    pub shaper: Shaper<'c>,
    pub structure: Structure,
    pub bookmarks: Vec<Bookmark>,
    /// An anchor that an excerpt has left out has no place.
    pub places: FxHashMap<Anchor, Place>,
    pub addresses: Vec<String>,
    pub missing: Vec<Missing>,
}

#[derive(Clone, Copy)]
pub struct Place {
    /// An index into [`Printout::pages`].
    pub page: usize,
    pub y: Length,
}

pub fn typeset<'c>(book: &[Manual], options: &PrintOptions, fonts: &'c Catalogue) -> Printout<'c> {
    let (paper, title) = (options.paper, naming::file_title(book));
    let language = book.first().map_or("en".into(), naming::language);
    let text = Setter {
        shaper: Shaper::new(fonts),
        links: Links::new(book, options.link_template.clone()),
        structure: Structure::new(),
        patterns: None,
        is_document: false,
    };
    let (mut stacker, mut pages) = (Stacker::new(text, paper, options.justifies), Vec::new());
    if book.len() != 1 {
        stacker.text.shaper.set_language(&language);
        let strips = if book.is_empty() { Vec::new() } else { stacker.book_contents(book) };
        let margins = Margins { title: title.clone(), ..Margins::default() };
        pages::add(&mut pages, strips, &margins, paper, &mut stacker.text);
        // Each manual reports its own missing characters.
        stacker.text.shaper.forget_missing();
    }
    for (index, manual) in book.iter().enumerate() {
        let element = start_manual(&mut stacker.text, index, manual, options);
        let strips = stacker.manual(manual, element, book.len() > 1);
        pages::add(&mut pages, strips, &Margins::of(manual), paper, &mut stacker.text);
        stacker.note_missing(0);
    }

    let Stacker { mut text, bookmarks, mut missing, .. } = stacker;
    let mut seen = FxHashSet::default();
    missing.retain(|missing| seen.insert(missing.character));
    let places = places_of_anchors(&pages);
    fill_in_page_numbers(&mut pages, &places, &mut text);
    let Setter { shaper, structure, links: Links { addresses, .. }, .. } = text;
    Printout {
        title,
        language,
        paper,
        pages,
        shaper,
        structure,
        bookmarks,
        places,
        addresses,
        missing,
    }
}

/// Adopts a manual's language and anchors, and returns its element.
fn start_manual(
    text: &mut Setter,
    index: usize,
    manual: &Manual,
    options: &PrintOptions,
) -> ElementId {
    let language = naming::language(manual);
    text.links.manual = index;
    text.is_document = naming::is_document(manual);
    text.patterns = Patterns::for_language(&language).filter(|_| options.hyphenates);
    text.shaper.set_language(&language);
    let element = text.structure.add(Role::Art, ElementId::DOCUMENT);
    text.structure.describe(element, Detail::Language(language));
    element
}

fn places_of_anchors(pages: &[Page]) -> FxHashMap<Anchor, Place> {
    let mut places = FxHashMap::default();
    for (page, marks) in pages.iter().enumerate() {
        for mark in marks {
            if let Ink::Anchor(anchor) = mark.ink {
                places.entry(anchor).or_insert(Place { page, y: mark.at.y });
            }
        }
    }
    places
}

fn fill_in_page_numbers(pages: &mut [Page], places: &FxHashMap<Anchor, Place>, text: &mut Setter) {
    for mark in pages.iter_mut().flatten() {
        if let Ink::PageNumberOf { anchor, size } = mark.ink
            && let Some(Place { page, .. }) = places.get(&anchor)
        {
            let mut label = text.label(&(page + 1).to_string(), Face::REGULAR, size, Color::BLACK);
            mark.at.x += -label.width;
            mark.ink = label.marks.remove(0).ink;
        }
    }
}
