//! Takes the reader to an entry when no page has the name: a builtin (`cd`), a subcommand
//! (`systemctl restart`), or a name that a page defines (`O_NONBLOCK`).

use rman_document::parts::{self, Part};
use rman_manpath::PageFile;
use rman_search::Definition;
use rman_search::explain::{self, Explanation};
use rman_syntax::PageReference;

use crate::ask::full_text;
use crate::ask::usages::{Builtin, Usages};
use crate::format::render::Renderer;
use crate::lookup::fallback::{Fallback, Place, PlacePart};
use crate::lookup::finder::Finder;
use crate::output::report::{self, Outcome, Status};
use crate::reader::destination::Paging;
use crate::reader::entries::{self, Extent};

/// The builtins that share their name with a function of C or a command of Tcl. Reading the shell's
/// page is slow, so it is read only for these when a page has been found.
const HIDDEN_BUILTINS: [&str; 21] = [
    "bind", "break", "cd", "chdir", "continue", "eval", "exec", "exit", "getopts", "hash",
    "history", "logout", "read", "return", "set", "source", "times", "ulimit", "umask", "unset",
    "wait",
];

pub struct Entries<'a> {
    pub renderer: Renderer,
    pub paging: &'a Paging,
    pub finder: &'a Finder,
    /// The values of `--option`.
    pub wanted_options: Vec<String>,
}

impl Entries<'_> {
    /// Mentions the builtin that a page such as read(2) hides. If an option with a dash is wanted,
    /// which no function has, this shows the builtin's and returns the outcome.
    pub fn unhide_builtin(&self, name: &str, page: &PageFile) -> Option<Outcome> {
        let is_hidden = HIDDEN_BUILTINS.contains(&name)
            && !page.title.section().starts_with(['1', '6', '8'])
            && self.finder.covers("1", &None);
        is_hidden.then_some(())?;
        if self.wanted_options.iter().any(|option| option.starts_with('-')) {
            return self.show_builtin(name);
        }
        self.usages().find_builtin(name)?;
        let program = report::program();
        report::say(format_args!("{name} is also built into the shell; see: {program} 1 {name}"));
        None
    }

    fn usages(&self) -> Usages<'_> {
        Usages::new(self.finder, &self.renderer)
    }

    fn show(&self, page: PageFile, anchors: &[&str], extent: Extent) -> Outcome {
        entries::show(page, anchors, extent, (&self.renderer, self.paging, self.finder))
    }

    fn page(&self, name: &str, section: &str) -> Option<PageFile> {
        self.finder.for_references().find(name, &Some(section.into())).ok()?.into_iter().next()
    }

    /// The place of a part that `choose` picks. `name` is what the reader has asked for.
    fn place(
        &self,
        page: PageFile,
        name: &str,
        choose: impl Fn(&[Part<'_>]) -> Option<usize>,
    ) -> Option<Place> {
        let manual = self.renderer.structure(&page).ok()?.into_manual();
        let parts = parts::of(&manual);
        let part = &parts[choose(&parts)?];
        let names = part.names();
        let selector = match part.is_entry() {
            true if parts::entries_like(&parts, name).is_empty() => {
                format!("--option={}", names.first()?)
            }
            true => format!("--option={name}"),
            false => format!("--heading={}", part.label()),
        };
        Some(Place { page, part: Some(PlacePart { anchor: part.anchor()?.into(), selector }) })
    }

    fn place_at(&self, page: PageFile, anchor: &str, name: &str) -> Option<Place> {
        self.place(page, name, |parts| parts.iter().position(|part| part.has_anchor(anchor)))
    }
}

impl Fallback for Entries<'_> {
    fn show_builtin(&self, name: &str) -> Option<Outcome> {
        let Builtin { page, usage, item } = self.usages().find_builtin(name)?;
        let title = &page.title;
        report::say(format_args!("{name} is built into the shell; this is its entry in {title}."));
        let mut items = Vec::from_iter(self.wanted_options.is_empty().then_some(item));
        let mut status = Status::Success;
        for option in &self.wanted_options {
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
        Some(match anchors.is_empty() {
            true => Ok(status),
            false => self.show(page, &anchors, Extent::Entries).map(|own| own.max(status)),
        })
    }

    fn find_after(&self, page: &PageReference, word: &str) -> Option<Place> {
        match explain::subcommand(page.name(), word, &self.usages()) {
            Some(Explanation::Page(usage)) => {
                Some(Place { page: self.page(&usage.name, &usage.section)?, part: None })
            }
            Some(Explanation::Entry { source, .. }) => {
                let page = self.page(&source.page.name, &source.page.section)?;
                self.place_at(page, &source.item().anchor, word)
            }
            _ => self.place(self.page(page.name(), page.section())?, word, |parts| {
                parts::entries_like(parts, word).first().copied()
            }),
        }
    }

    fn find_definition(&self, name: &str, section: &Option<String>) -> Option<Place> {
        // The first search builds an index, which a misspelt command should not wait for.
        let is_identifier = name.contains(|own: char| own.is_uppercase() || "_.".contains(own))
            && name.chars().all(|own| own.is_alphanumeric() || "_.-".contains(own));
        is_identifier.then_some(())?;
        let is_wanted_section = |own: &str| self.finder.covers(own, section);
        let found = full_text::with_indexes(&self.finder.library, true, |indexes| {
            rman_search::find_definition(indexes, name, &is_wanted_section)
        });
        let Definition { page, anchor, .. } = found.ok()??;
        self.place_at(self.page(&page.name, &page.section)?, &anchor, name)
    }

    fn open(&self, Place { page, part }: Place) -> Outcome {
        let anchor = part.as_ref().map(|part| &*part.anchor);
        self.show(page, anchor.as_slice(), Extent::PageIfPossible)
    }
}
