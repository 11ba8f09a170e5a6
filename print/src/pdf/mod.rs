//! Writes a printout as a tagged PDF 1.7.
//!
//! The file has no date, so the same pages give the same bytes. Its only actions open the addresses
//! that `links` has let through.

mod content;
mod fonts;
mod navigation;
mod tags;

use pdf_writer::types::{PageMode, TabOrder};
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, Settings, TextStr, XRefFilter};

use crate::geometry::Point;
use crate::printout::Printout;
use crate::{FontError, parallel};
use fonts::Subsets;
use tags::Tags;

const COMPACT: Settings = Settings { pretty: false };
/// The contents of so many pages are compressed side by side.
const PAGES_AT_ONCE: usize = 128;

/// The file that is being written.
struct File<'p> {
    printout: &'p Printout<'p>,
    pdf: Pdf,
    next: Ref,
    pages: Vec<Ref>,
}

pub fn write(printout: &Printout) -> Result<Vec<u8>, FontError> {
    let pdf = Pdf::with_settings(COMPACT);
    let mut file = File { printout, pdf, next: Ref::new(1), pages: Vec::new() };
    let [catalog, info, tree, fonts] = [(); 4].map(|()| file.reserve());
    file.pages = printout.pages.iter().map(|_| file.reserve()).collect();

    let (mut subsets, mut tags) = (Subsets::default(), Tags::new(&mut file));
    for start in (0..printout.pages.len()).step_by(PAGES_AT_ONCE) {
        let indexes = start..printout.pages.len().min(start + PAGES_AT_ONCE);
        let paint = |index| content::of_page(index, &file, &mut subsets, &mut tags);
        let contents: Vec<_> = indexes.clone().map(paint).collect();
        for (index, deflated) in indexes.zip(parallel::map(&contents, |own| deflate(own))) {
            file.page(index, &deflated, tree, &mut tags);
        }
    }
    subsets.write(fonts, &mut file)?;
    let (structure, outline) = (tags.write(&mut file), navigation::write_outline(&mut file));

    let File { mut pdf, pages, next, .. } = file;
    let paper = printout.paper;
    pdf.pages(tree)
        .count(pages.len() as i32)
        .kids(pages)
        .media_box(Rect::new(0.0, 0.0, paper.width.to_points(), paper.height.to_points()))
        .resources()
        .pair(Name(b"Font"), fonts);
    pdf.document_info(info).title(TextStr(&printout.title)).producer(TextStr("rman"));
    let mut root = pdf.catalog(catalog);
    root.pages(tree).lang(TextStr(&printout.language)).pair(Name(b"StructTreeRoot"), structure);
    root.mark_info().marked(true);
    root.viewer_preferences().display_doc_title(true);
    if let Some(outline) = outline {
        root.outlines(outline).page_mode(PageMode::UseOutlines);
    }
    drop(root);
    let filter = |table: &[u8]| (deflate(table), XRefFilter::Single(Filter::FlateDecode));
    Ok(pdf.finish_with_xref_stream_and_filter(next, filter))
}

impl<'p> File<'p> {
    /// The number for a new object.
    fn reserve(&mut self) -> Ref {
        self.next.bump()
    }

    /// Writes a compressed stream, and returns its number.
    fn stream(&mut self, deflated: &[u8]) -> Ref {
        let id = self.reserve();
        self.pdf.stream(id, deflated).filter(Filter::FlateDecode);
        id
    }

    /// PDF's coordinates start at the bottom of the page.
    fn coordinates(&self, at: Point) -> [f32; 2] {
        [at.x.to_points(), (self.printout.paper.height - at.y).to_points()]
    }

    fn page(&mut self, index: usize, deflated: &[u8], tree: Ref, tags: &mut Tags) {
        let contents = self.stream(deflated);
        let links = navigation::write_links(index, self, tags);
        let mut page = self.pdf.page(self.pages[index]);
        page.parent(tree).contents(contents).struct_parents(index as i32);
        if !links.is_empty() {
            page.annotations(links).tab_order(TabOrder::StructureOrder);
        }
    }
}

fn deflate(data: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(data, 4)
}
