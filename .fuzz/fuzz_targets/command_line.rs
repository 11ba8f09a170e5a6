//! A command line, and after a line of two percent signs the page that its commands have.
//!
//! The page also becomes completion scripts, and is compared with the first part as a command's help.
#![no_main]

#[allow(dead_code)]
#[path = "../../cli/ask/completion/mod.rs"]
mod completion;
#[path = "../output.rs"]
mod output;

use std::rc::Rc;

use completion::{Command, Name, Shell};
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
    let usage = Rc::new(usage_of(page));
    _ = usage.parent_command();
    _ = usage.disagreements_with(&usage_of(&rman_help::Page::from_help(line, &[]).to_man("")));
    let shell = [Shell::Bash, Shell::Zsh, Shell::Fish][input.len() % 3];
    let script = shell.script(Command::of_page(Name::new("cmd").unwrap(), &usage));
    assert!(!script.contains(|character: char| character.is_control() && character != '\n'));
    for step in explain(line, &OnePage(usage)).unwrap_or_default() {
        assert!(!step.word.is_empty());
    }
});

fn usage_of(page: &str) -> Usage {
    Usage::new("cmd", "1", rman::structure(page.as_bytes(), &rman::Options::new()).manual())
}
