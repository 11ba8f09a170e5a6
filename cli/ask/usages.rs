//! Finds and caches the `Usage` of commands (their options and subcommands, as their pages describe
//! them), for `--explain` and for generated completions.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use memchr::memmem;
use rman_manpath::PageFile;
use rman_search::Usage;
use rman_search::explain::UsageSource;
use rman_syntax::PageReference;

use super::limits::report_stop;
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::output::report::{Failure, Status};
use crate::output::terminal;

/// The sections that document commands. `printf` on a command line never means printf(3).
const COMMAND_SECTIONS: [&str; 3] = ["1", "8", "6"];

pub struct Usages<'a> {
    finder: Finder,
    renderer: &'a Renderer,
    /// The cache, keyed by the title of the page.
    known: RefCell<HashMap<PageReference, Rc<Usage>>>,
    status: Cell<Status>,
}

/// The entry of a builtin in the page of a shell.
pub struct Builtin {
    pub page: PageFile,
    pub usage: Rc<Usage>,
    /// The entry's index in `usage.items`.
    pub item: usize,
}

impl<'a> Usages<'a> {
    pub fn new(finder: &Finder, renderer: &'a Renderer) -> Self {
        let finder = finder.for_commands(&COMMAND_SECTIONS);
        Self { finder, renderer, known: RefCell::default(), status: Cell::default() }
    }

    /// The exit status so far: a failure if any page was cut short by a limit.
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

    /// Finds a builtin's entry in the pages of the user's shell, or else in those of bash or sh.
    pub fn find_builtin(&self, name: &str) -> Option<Builtin> {
        let shell = terminal::variable("SHELL").unwrap_or_default();
        let shell = Path::new(&shell).file_name().unwrap_or_default().to_string_lossy();
        // zsh splits its manual into pages such as `zshbuiltins` and `zshmisc`.
        let names = [format!("{shell}builtins"), shell.to_string(), format!("{shell}misc")];
        let names = names.iter().map(String::as_str).filter(|_| !shell.is_empty());
        names.chain(["bash", "sh"]).find_map(|shell| {
            // A shell's page is slow to parse, so skip it if its source lacks the name.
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

impl UsageSource for Usages<'_> {
    fn command(&self, name: &str) -> Option<Rc<Usage>> {
        let by_alias = || self.finder.find(name, &None).ok()?.into_iter().next();
        self.of_page(&self.by_file_name(name).or_else(|| is_name(name).then(by_alias)?)?).ok()
    }

    fn subcommand(&self, command: &str, word: &str) -> Option<Rc<Usage>> {
        let named = |joiner| self.by_file_name(&format!("{command}{joiner}{word}"));
        let usage = self.of_page(&['-', '_'].into_iter().find_map(named)?).ok()?;
        usage.is_for_subcommand(word).then_some(usage)
    }

    fn file_format(&self, name: &str) -> Option<Rc<Usage>> {
        let (manual, section) = (self.renderer.library.manual().ok()?, Some("5".to_owned()));
        let pages = is_name(name).then(|| self.finder.by_file_name(manual, name, &section))?;
        self.of_page(pages.first()?).ok()
    }

    fn builtin(&self, name: &str) -> Option<(Rc<Usage>, usize)> {
        self.find_builtin(name).map(|builtin| (builtin.usage, builtin.item))
    }
}
