//! Handles `man cd` and the like: a shell builtin has no page, but has an entry in the shell's
//! page.

use rman_document::parts;

use crate::ask::usages::{Builtin, Usages};
use crate::format::render::Renderer;
use crate::format::rendered::RenderedPage;
use crate::lookup::finder::Finder;
use crate::output::report::{self, Outcome};
use crate::reader::annotated::Annotated;
use crate::reader::destination::{Destination, Paging};
use crate::reader::emphasis;
use crate::reader::pager::{self, Topic};

/// Shows the shell's entry for the builtin `name`. Returns `None` if there is no such entry.
pub fn show(name: &str, renderer: &Renderer, paging: &Paging, finder: &Finder) -> Option<Outcome> {
    let builtin = Usages::new(finder, renderer).find_builtin(name)?;
    let title = &builtin.page.title;
    report::say(format_args!("{name} is built into the shell; this is its entry in {title}."));
    Some(show_entry(name, builtin, renderer.clone(), paging, finder))
}

fn show_entry(
    name: &str,
    Builtin { page, usage, item }: Builtin,
    mut renderer: Renderer,
    paging: &Paging,
    finder: &Finder,
) -> Outcome {
    let anchor = &usage.items[item].anchor;
    let destination = Destination::choose(paging, &renderer.library)?;
    if matches!(destination, Destination::BuiltIn) {
        return pager::browse_at(Topic::Page(page), Some(anchor), &renderer, finder);
    }
    emphasis::adapt_to_pager(&mut renderer, &destination);
    let structure = renderer.structure(&page)?;
    let (rendered, _) = RenderedPage::of_page(&page, &renderer, |options| options)?;
    let text = Annotated::new(rendered, structure.manual());
    let index = parts::of(structure.manual()).iter().position(|part| part.has_anchor(anchor));
    let lines = index.map_or(0..0, |index| text.part_lines[index].clone());
    let title = format!("{name} in {}", page.title);
    destination.show(&title, &text.finish(lines, &renderer), renderer.charset)
}
