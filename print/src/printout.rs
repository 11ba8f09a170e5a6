//! The finished pages, and how they come about. The writers see nothing else.

use std::ops::Range;

use rman_document::tree::Manual;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::font::{Catalogue, Face, Shaper};
use crate::frame::{Color, Ink};
use crate::geometry::Length;
use crate::links::{Anchor, Links};
use crate::pages::{Margins, Page};
use crate::stack::{Bookmark, Missing};
use crate::structure::Structure;
use crate::text::Setter;
use crate::volume::{Book, Volume};
use crate::{Paper, PrintOptions, naming, parallel};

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

pub fn typeset<'c>(
    manuals: &[Manual],
    options: &PrintOptions,
    fonts: &'c Catalogue,
) -> Printout<'c> {
    let book = Book { manuals, options, fonts };
    let mut whole = book.front();
    for volume in parallel::map(&cut(manuals.len()), |range| book.volume(range.clone())) {
        whole.append(volume);
    }
    add_feet(&mut whole, book);

    let Volume { mut pages, mut text, bookmarks, mut missing, .. } = whole;
    let mut seen = FxHashSet::default();
    missing.sort_by_key(|missing| missing.manual);
    missing.retain(|missing| seen.insert(missing.character));
    let places = places_of_anchors(&pages);
    fill_in_page_numbers(&mut pages, &places, &mut text);
    let Setter { shaper, structure, links: Links { addresses, .. }, .. } = text;
    Printout {
        title: naming::file_title(manuals),
        language: naming::book_language(manuals),
        paper: options.paper,
        pages,
        shaper,
        structure,
        bookmarks,
        places,
        addresses,
        missing,
    }
}

/// Cuts a book into volumes. Manuals differ in length, so several volumes a thread keep all busy. But
/// each volume shapes its words anew, so a single thread gets only one.
fn cut(manuals: usize) -> Vec<Range<usize>> {
    const VOLUMES_PER_THREAD: usize = 2;
    let volumes = match parallel::threads() {
        1 => 1,
        threads => VOLUMES_PER_THREAD * threads,
    };
    let length = manuals.div_ceil(volumes).max(1);
    (0..manuals).step_by(length).map(|start| start..manuals.min(start + length)).collect()
}

fn add_feet(Volume { pages, owners, text, missing, .. }: &mut Volume, book: Book) {
    for (number, (page, owner)) in (1..).zip(pages.iter_mut().zip(owners)) {
        let manual = owner.map(|index| &book.manuals[index]);
        manual.inspect(|manual| text.shaper.set_language(&naming::language(manual)));
        let foot =
            manual.map(Margins::of).unwrap_or_default().foot(number, book.options.paper, text);
        page.reserve_exact(foot.marks.len());
        page.extend(foot.marks);
        let in_foot = |character| Missing { character, manual: owner.unwrap_or(0), line: 0 };
        missing.extend(text.shaper.missing.drain(..).map(in_foot));
    }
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
