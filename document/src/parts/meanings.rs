//! Which runs of a text are options and which are arguments.

use std::collections::HashSet;

use crate::tree::{Inline, Role, Run, plain_text};

/// What a stretch of formatted text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The whole tag of an entry.
    Tag,
    Option,
    Argument,
}

/// mdoc says what a word is. In man, an argument is what a tag or a synopsis has in italics.
#[derive(Default)]
pub(super) struct Glossary {
    arguments: HashSet<String>,
}

impl Glossary {
    /// Passes on each piece of a text with its meaning. One that `defines` introduces arguments.
    pub(super) fn read(
        &mut self,
        text: &[Inline],
        defines: bool,
        visit: &mut dyn FnMut(&str, Option<Meaning>),
    ) {
        for inline in text {
            match inline {
                Inline::Text(run) => visit(&run.text, self.meaning(run, defines)),
                other => visit(&plain_text(std::slice::from_ref(other)), None),
            }
        }
    }

    fn meaning(&mut self, run: &Run, defines: bool) -> Option<Meaning> {
        match run.role {
            Some(Role::Flag) => return Some(Meaning::Option),
            Some(Role::Argument) => return Some(Meaning::Argument),
            None | Some(Role::Code) if run.italic => {}
            _ => return None,
        }
        let name = run.text.trim().to_lowercase();
        let is_argument = self.arguments.contains(&name)
            || defines && !name.starts_with(['/', '~', '-']) && self.arguments.insert(name);
        is_argument.then_some(Meaning::Argument)
    }
}
