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

/// The names of arguments that the page has introduced so far. An mdoc page marks its arguments. In
/// a man page, a word is one if a tag or the synopsis had it in italics.
#[derive(Default)]
pub(super) struct ArgumentNames {
    arguments: HashSet<String>,
}

impl ArgumentNames {
    /// Calls `visit` with each run of a text, its meaning, and the anchor that it links to. If `defines` is set, the text is a
    /// tag or a synopsis, so its italic words become argument names.
    pub(super) fn read(
        &mut self,
        text: &[Inline],
        defines: bool,
        mut visit: impl FnMut(&str, Option<Meaning>, Option<&str>),
    ) {
        for inline in text {
            match inline {
                Inline::Text(run) => {
                    visit(&run.text, self.meaning(run, defines), run.target.as_deref())
                }
                other => visit(&plain_text(std::slice::from_ref(other)), None, None),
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
