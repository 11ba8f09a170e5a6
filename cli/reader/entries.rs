//! Takes the reader to entries of a page, with whatever pager is in use.

use std::ops::Range;

use rman_document::parts;
use rman_manpath::PageFile;

use super::annotated::Annotated;
use super::destination::{Destination, Paging};
use super::emphasis;
use super::pager::{self, Topic};
use crate::format::render::Renderer;
use crate::format::rendered::RenderedPage;
use crate::lookup::finder::Finder;
use crate::output::report::Outcome;

/// How much of the page an external pager gets. The built-in one always gets all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Entries,
    /// The whole page, if the pager can be told to start at the first entry.
    PageIfPossible,
}

/// Shows the entries or sections that have some anchors, or with none the whole page.
pub fn show(
    page: PageFile,
    anchors: &[&str],
    extent: Extent,
    (renderer, paging, finder): (&Renderer, &Paging, &Finder),
) -> Outcome {
    let (mut renderer, mut destination) =
        (renderer.clone(), Destination::choose(paging, &renderer.library)?);
    if matches!(destination, Destination::BuiltIn) {
        return pager::browse_at(Topic::Page(page), anchors.first().copied(), &renderer, finder);
    }
    emphasis::adapt_to_pager(&mut renderer, &destination);
    let structure = renderer.structure(&page)?;
    let (rendered, _) = RenderedPage::of_page(&page, &renderer, |options| options)?;
    let text = Annotated::new(rendered, structure.manual());
    let parts = parts::of(structure.manual());
    let index = |anchor: &&str| parts.iter().position(|part| part.has_anchor(anchor));
    let mut shown: Vec<Range<usize>> =
        anchors.iter().filter_map(index).map(|index| text.part_lines[index].clone()).collect();
    let is_whole = shown.first().is_none_or(|first| {
        extent == Extent::PageIfPossible && start_at(&mut destination, first.start)
    });
    if is_whole {
        shown = vec![Range { start: 0, end: text.rendered.line_count() }];
    }
    let bytes = shown.into_iter().flat_map(|lines| text.finish(lines, &renderer));
    destination.show(&page.title, &bytes.collect::<Vec<_>>(), renderer.charset)
}

/// Tells the pager to start at a line, and returns whether it can. Only less is known to.
fn start_at(destination: &mut Destination, line: usize) -> bool {
    let Destination::Pager { command, .. } = destination else { return false };
    let is_less = emphasis::behind_link(&command[0]).is_some_and(|path| path.ends_with("less"));
    command.extend(is_less.then(|| format!("+{}g", line + 1)));
    is_less
}
