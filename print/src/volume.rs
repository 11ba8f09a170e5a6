//! A volume: a stretch of a book that is typeset apart from the rest, so that threads can share a
//! book. Joining volumes gives the same pages however the book was cut.

use std::ops::Range;

use rman_document::tree::Manual;
use rman_layout::Patterns;

use crate::font::{Catalogue, Shaper};
use crate::frame::Ink;
use crate::links::{Links, Target};
use crate::pages::{self, Margins, Page};
use crate::stack::{Bookmark, Missing, Stacker};
use crate::structure::{Detail, ElementId, Role, Structure};
use crate::text::Setter;
use crate::{PrintOptions, naming};

/// What every volume is set from.
#[derive(Clone, Copy)]
pub struct Book<'b, 'c> {
    pub manuals: &'b [Manual],
    pub options: &'b PrintOptions,
    pub fonts: &'c Catalogue,
}

pub struct Volume<'c> {
    /// The pages lack their feet, because the page numbers are not yet known.
    pub pages: Vec<Page>,
    /// For each page, the index of its manual. The table of contents has none.
    pub owners: Vec<Option<usize>>,
    /// Has the glyphs, elements and addresses that the pages refer to.
    pub text: Setter<'c>,
    pub bookmarks: Vec<Bookmark>,
    pub missing: Vec<Missing>,
}

impl<'c> Book<'_, 'c> {
    fn stacker(self) -> Stacker<'c> {
        let text = Setter {
            shaper: Shaper::new(self.fonts),
            links: Links::new(self.manuals, self.options.link_template.clone()),
            structure: Structure::new(),
            patterns: None,
            is_document: false,
        };
        Stacker::new(text, self.options.paper, self.options.justifies)
    }

    /// The table of contents. A single manual has none.
    pub fn front(self) -> Volume<'c> {
        let (Self { manuals, options, .. }, mut stacker) = (self, self.stacker());
        let mut pages = Vec::new();
        if manuals.len() != 1 {
            stacker.text.shaper.set_language(&naming::book_language(manuals));
            let strips =
                if manuals.is_empty() { Vec::new() } else { stacker.book_contents(manuals) };
            let margins = Margins { title: naming::file_title(manuals), ..Margins::default() };
            pages::add(&mut pages, strips, &margins, options.paper, &mut stacker.text);
            // Each manual reports its own missing characters.
            stacker.text.shaper.forget_missing();
        }
        Volume::new(vec![None; pages.len()], pages, stacker)
    }

    pub fn volume(self, range: Range<usize>) -> Volume<'c> {
        let (mut stacker, mut pages, mut owners) = (self.stacker(), Vec::new(), Vec::new());
        for index in range {
            let (manual, paper) = (&self.manuals[index], self.options.paper);
            let element = self.start_manual(index, &mut stacker.text);
            let strips = stacker.manual(manual, element, self.manuals.len() > 1);
            pages::add(&mut pages, strips, &Margins::of(manual), paper, &mut stacker.text);
            // The running heads have no line in the source.
            stacker.note_missing(0);
            owners.resize(pages.len(), Some(index));
        }
        Volume::new(owners, pages, stacker)
    }

    /// Adopts a manual's language and anchors, and returns its element.
    fn start_manual(self, index: usize, text: &mut Setter) -> ElementId {
        let manual = &self.manuals[index];
        let language = naming::language(manual);
        text.links.start_manual(index);
        text.is_document = naming::is_document(manual);
        text.patterns = Patterns::for_language(&language).filter(|_| self.options.hyphenates);
        text.shaper.set_language(&language);
        let element = text.structure.add(Role::Art, ElementId::DOCUMENT);
        text.structure.describe(element, Detail::Language(language));
        element
    }
}

impl<'c> Volume<'c> {
    fn new(owners: Vec<Option<usize>>, pages: Vec<Page>, stacker: Stacker<'c>) -> Self {
        let Stacker { text, bookmarks, missing, .. } = stacker;
        Self { pages, owners, text, bookmarks, missing }
    }

    /// Adds the next volume, and renumbers what its marks refer to.
    pub fn append(&mut self, mut next: Self) {
        let Setter { shaper, links, structure, .. } = &mut self.text;
        let glyphs_before = shaper.append(next.text.shaper);
        let renumbered = structure.append(next.text.structure);
        let addresses_before = links.addresses.len() as u32;
        links.addresses.extend(next.text.links.addresses);
        for mark in next.pages.iter_mut().flatten() {
            mark.element = mark.element.map(&renumbered);
            match &mut mark.ink {
                Ink::Text(text) => text.glyphs = text.glyphs.after(glyphs_before),
                Ink::Link { target: Target::Address(index), .. } => *index += addresses_before,
                _ => {}
            }
        }
        self.pages.extend(next.pages);
        self.owners.extend(next.owners);
        self.bookmarks.extend(next.bookmarks);
        self.missing.extend(next.missing);
    }
}
