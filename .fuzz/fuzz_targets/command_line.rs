//! A command line, and after a line of two percent signs the page that its commands have.
#![no_main]

use std::rc::Rc;

use rman_search::Usage;
use rman_search::explain::{UsageSource, explain};

struct OnePage(Rc<Usage>);

impl UsageSource for OnePage {
    fn command(&self, name: &str) -> Option<Rc<Usage>> {
        name.starts_with('c').then(|| Rc::clone(&self.0))
    }

    fn subcommand(&self, _: &str, word: &str) -> Option<Rc<Usage>> {
        (word == "sub").then(|| Rc::clone(&self.0))
    }

    fn file_format(&self, _: &str) -> Option<Rc<Usage>> {
        Some(Rc::clone(&self.0))
    }

    fn builtin(&self, name: &str) -> Option<(Rc<Usage>, usize)> {
        Some((Rc::clone(&self.0), self.0.builtin(name)?))
    }
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (line, page) = input.split_once("\n%%\n").unwrap_or((input, ""));
    let structure = rman::structure(page.as_bytes(), &rman::Options::new());
    let usage = Rc::new(Usage::new("cmd", "1", structure.manual()));
    _ = (usage.options(), usage.parent_command());
    usage.subcommands().iter().for_each(|subcommand| _ = usage.options_of(subcommand));
    for step in explain(line, &OnePage(usage)).unwrap_or_default() {
        assert!(!step.word.is_empty());
    }
});
