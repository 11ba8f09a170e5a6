//! The pages of commands and of the shell's builtins, each read once.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use memchr::memmem;
use rman_manpath::PageFile;
use rman_search::Usage;
use rman_search::explain::Pages;
use rman_syntax::PageReference;

use super::limits::report_stop;
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::output::report::{Failure, Status};
use crate::output::terminal;

/// `printf` on a command line is never printf(3).
const COMMAND_SECTIONS: [&str; 3] = ["1", "8", "6"];

pub struct Usages<'a> {
    finder: Finder,
    renderer: &'a Renderer,
    /// By the titles of their pages.
    known: RefCell<HashMap<PageReference, Rc<Usage>>>,
    status: Cell<Status>,
}

/// The entry of a builtin in the page of a shell.
pub struct Builtin {
    pub page: PageFile,
    pub usage: Rc<Usage>,
    pub item: usize,
}

impl<'a> Usages<'a> {
    pub fn new(finder: &Finder, renderer: &'a Renderer) -> Self {
        let finder = finder.for_commands(&COMMAND_SECTIONS);
        Self { finder, renderer, known: RefCell::default(), status: Cell::default() }
    }

    /// A failure if a limit has stopped any page that was read so far.
    pub fn status(&self) -> Status {
        self.status.get()
    }

    pub fn of_page(&self, page: &PageFile) -> Result<Rc<Usage>, Failure> {
        if let Some(usage) = self.known.borrow().get(&page.title) {
            return Ok(Rc::clone(usage));
        }
        let structure = self.renderer.structure(page)?;
        self.status.set(self.status().max(report_stop(page, &structure)));
        let manual = structure.into_manual();
        let (name, section) =
            match ((page.title.name(), page.title.section()), manual.names.first()) {
                ((_, ""), Some(name)) => (name.as_str(), manual.section.as_str()),
                (of_file, _) => of_file,
            };
        let usage = Rc::new(Usage::new(name, section, &manual));
        self.known.borrow_mut().insert(page.title.clone(), Rc::clone(&usage));
        Ok(usage)
    }

    fn by_file_name(&self, name: &str) -> Option<PageFile> {
        let manual = self.renderer.library.manual().ok()?;
        is_name(name).then(|| self.finder.by_file_name(manual, name, &None).into_iter().next())?
    }

    /// Looks in the pages of the user's shell, and then in those of the usual ones.
    pub fn find_builtin(&self, name: &str) -> Option<Builtin> {
        let shell = terminal::variable("SHELL").unwrap_or_default();
        let shell = Path::new(&shell).file_name().unwrap_or_default().to_string_lossy();
        // zsh has its manual in many pages.
        let own = [format!("{shell}builtins"), shell.to_string(), format!("{shell}misc")];
        let own = own.iter().map(String::as_str).filter(|_| !shell.is_empty());
        own.chain(["bash", "sh"]).find_map(|shell| {
            // Reading the page of a shell takes longer than all else.
            let may_have_it =
                |page: &PageFile| memmem::find(&page.contents.bytes, name.as_bytes()).is_some();
            let page = self.by_file_name(shell).filter(may_have_it)?;
            let usage = self.of_page(&page).ok()?;
            Some(Builtin { item: usage.builtin(name)?, page, usage })
        })
    }
}

fn is_name(word: &str) -> bool {
    !word.is_empty() && !word.contains(['/', '\0'])
}

impl Pages for Usages<'_> {
    fn command(&self, name: &str) -> Option<Rc<Usage>> {
        let by_alias = || self.finder.find(name, &None).ok()?.into_iter().next();
        self.of_page(&self.by_file_name(name).or_else(|| is_name(name).then(by_alias)?)?).ok()
    }

    fn subcommand(&self, command: &str, word: &str) -> Option<Rc<Usage>> {
        let named = |joiner| self.by_file_name(&format!("{command}{joiner}{word}"));
        let usage = self.of_page(&['-', '_'].into_iter().find_map(named)?).ok()?;
        usage.is_for_subcommand(word).then_some(usage)
    }

    fn builtin(&self, name: &str) -> Option<(Rc<Usage>, usize)> {
        self.find_builtin(name).map(|builtin| (builtin.usage, builtin.item))
    }
}
