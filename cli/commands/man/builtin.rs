//! Handles `man cd` and the like: a shell builtin has no page, but has an entry in the shell's
//! page.

use rman_document::parts;
use rman_manpath::PageFile;

use crate::ask::usages::{Builtin, Usages};
use crate::format::render::Renderer;
use crate::format::rendered::RenderedPage;
use crate::lookup::finder::Finder;
use crate::output::report::{self, Outcome, Status};
use crate::reader::annotated::Annotated;
use crate::reader::destination::{Destination, Paging};
use crate::reader::emphasis;
use crate::reader::pager::{self, Topic};

/// Shows the shell's entry for the builtin `name`, or the entries of some of its options. Returns
/// `None` if there is no such builtin.
pub fn show(
    name: &str,
    options: &[String],
    renderer: &Renderer,
    paging: &Paging,
    finder: &Finder,
) -> Option<Outcome> {
    let Builtin { page, usage, item } = Usages::new(finder, renderer).find_builtin(name)?;
    let title = &page.title;
    report::say(format_args!("{name} is built into the shell; this is its entry in {title}."));
    let (mut items, mut status) =
        (Vec::from_iter(options.is_empty().then_some(item)), Status::Success);
    for option in options {
        match usage.item_in_builtin(item, option) {
            Some(found) if items.contains(&found) => {}
            Some(found) => items.push(found),
            None => {
                report::warn(format_args!("{name} in {title} has no option '{option}'"));
                status.note(Status::NotFound);
            }
        }
    }
    let anchors: Vec<_> = items.iter().map(|&item| &*usage.items[item].anchor).collect();
    let shown = show_entries(name, page, &anchors, renderer.clone(), paging, finder);
    Some(shown.map(|own| own.max(status)))
}

fn show_entries(
    name: &str,
    page: PageFile,
    anchors: &[&str],
    mut renderer: Renderer,
    paging: &Paging,
    finder: &Finder,
) -> Outcome {
    let Some(anchor) = anchors.first() else { return Ok(Status::Success) };
    let destination = Destination::choose(paging, &renderer.library)?;
    if matches!(destination, Destination::BuiltIn) {
        return pager::browse_at(Topic::Page(page), Some(anchor), &renderer, finder);
    }
    emphasis::adapt_to_pager(&mut renderer, &destination);
    let structure = renderer.structure(&page)?;
    let (rendered, _) = RenderedPage::of_page(&page, &renderer, |options| options)?;
    let text = Annotated::new(rendered, structure.manual());
    let parts = parts::of(structure.manual());
    let index = |anchor: &&str| parts.iter().position(|part| part.has_anchor(anchor));
    let entry = |index: usize| text.finish(text.part_lines[index].clone(), &renderer);
    let entries: Vec<_> = anchors.iter().filter_map(index).map(entry).collect();
    let title = format!("{name} in {}", page.title);
    destination.show(&title, &entries.concat(), renderer.charset)
}
