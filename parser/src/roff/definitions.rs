//! The table of names. Requests, native macros, and the page's macros, strings and diversions all
//! share it, so a page can redefine any of them.

use std::cell::{Cell, RefCell};
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Name, Text};

/// The size of the cache of built-in names. A page uses a few of them over and over.
const RECENT: usize = 128;

/// The text of a macro, string or diversion, which its aliases share.
#[derive(Clone, Debug, Default)]
pub(super) struct Body(Rc<SharedBody>);

#[derive(Debug, Default)]
struct SharedBody {
    text: RefCell<Text>,
    /// Whether the text is read in compatibility mode. `None` inherits the caller's mode.
    mode: Cell<Option<bool>>,
}

impl Body {
    pub(super) fn text(&self) -> Text {
        self.0.text.borrow().clone()
    }

    /// The bytes that editing the text would have to copy: its length if it is being read, and
    /// otherwise zero.
    pub(super) fn shared_length(&self) -> usize {
        let text = self.0.text.borrow();
        if Rc::strong_count(&text) > 1 { text.len() } else { 0 }
    }

    pub(super) fn mode(&self) -> Option<bool> {
        self.0.mode.get()
    }

    pub(super) fn set_mode(&self, is_compatible: bool) {
        self.0.mode.set(Some(is_compatible));
    }

    pub(super) fn edit(&self, edit: impl FnOnce(&mut Vec<u8>)) {
        edit(Rc::make_mut(&mut self.0.text.borrow_mut()));
    }
}

/// What a name stands for. `Code` is the type of the function behind a built-in name.
#[derive(Clone, Debug)]
pub(super) enum Definition<Code> {
    BuiltIn(Code),
    Text(Body),
}

/// The table holds only what differs from the built-in names, so starting up fills nothing.
pub(super) struct Definitions<Code> {
    /// A name that the page has removed maps to `None`.
    changed: FxHashMap<Name, Option<Definition<Code>>>,
    /// For each name that `.rn` or `.als` has given to a native macro, the macro's original name.
    first_names: FxHashMap<Name, Name>,
    /// A cache of built-in names that have been looked up and not changed since.
    recent: [Option<(Name, Code)>; RECENT],
}

fn slot(name: Name) -> usize {
    FxBuildHasher.hash_one(name) as usize % RECENT
}

impl<Code: Copy> Definitions<Code> {
    pub(super) fn new() -> Self {
        Self {
            changed: FxHashMap::with_capacity_and_hasher(28, FxBuildHasher),
            first_names: FxHashMap::default(),
            recent: [None; RECENT],
        }
    }

    /// The code of a built-in name, if it is in the cache.
    pub(super) fn recent(&self, name: Name) -> Option<Code> {
        self.recent[slot(name)].filter(|&(known, _)| known == name).map(|(_, code)| code)
    }

    /// What a name means. `built_in` is asked only if the page has left the name alone.
    pub(super) fn get(
        &mut self,
        name: Name,
        built_in: impl FnOnce() -> Option<Code>,
    ) -> Option<Definition<Code>> {
        if let Some(changed) = self.changed.get(&name) {
            return changed.clone();
        }
        let code = built_in()?;
        self.recent[slot(name)] = Some((name, code));
        Some(Definition::BuiltIn(code))
    }

    /// Defines a name, or with `None` removes it.
    pub(super) fn set(&mut self, name: Name, definition: Option<Definition<Code>>) {
        self.recent[slot(name)] = None;
        self.changed.insert(name, definition);
    }

    /// Defines a name as a macro or string with this text. Aliases of the name get the text too.
    pub(super) fn define(&mut self, name: Name, text: Vec<u8>) {
        let text = Rc::new(text);
        self.recent[slot(name)] = None;
        match self.changed.entry(name).or_default() {
            Some(Definition::Text(body)) => {
                *body.0.text.borrow_mut() = text;
                body.0.mode.set(None);
            }
            other => {
                let body = SharedBody { text: text.into(), mode: Cell::new(None) };
                *other = Some(Definition::Text(Body(Rc::new(body))));
            }
        }
    }

    /// The text of a string or macro.
    pub(super) fn text(&self, name: Name) -> Option<Text> {
        match self.changed.get(&name)? {
            Some(Definition::Text(body)) => Some(body.text()),
            _ => None,
        }
    }

    pub(super) fn is_changed(&self, name: Name) -> bool {
        self.changed.contains_key(&name)
    }

    /// How many names have been changed.
    pub(super) fn len(&self) -> usize {
        self.changed.len()
    }

    /// The original name of a native macro that may have been renamed. Some macros act on their
    /// name.
    pub(super) fn first_name(&self, name: Name) -> Name {
        self.first_names.get(&name).copied().unwrap_or(name)
    }

    /// Notes that the native macro `old` also goes by `new`.
    pub(super) fn add_name(&mut self, new: Name, old: Name) {
        self.first_names.insert(new, self.first_name(old));
    }

    /// Restores the built-in meaning of the names that `is_reset` selects. Its second argument says
    /// whether the page has removed the name.
    pub(super) fn reset(&mut self, is_reset: impl Fn(Name, bool) -> bool) {
        self.recent.fill(None);
        self.changed.retain(|&name, definition| !is_reset(name, definition.is_none()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const A: Name = Name::short(b"a");
    const B: Name = Name::short(b"b");

    #[test]
    fn a_removed_name_hides_the_built_in_one_until_it_is_reset() {
        let mut table = Definitions::new();
        assert!(table.get(A, || Some(7)).is_some());
        assert_eq!(table.recent(A), Some(7));
        table.set(A, None);
        assert!(table.recent(A).is_none() && table.get(A, || Some(7)).is_none());
        table.reset(|_, is_removed| is_removed);
        assert!(table.get(A, || Some(7)).is_some());
    }

    #[test]
    fn aliases_share_a_new_text() {
        let mut table = Definitions::<()>::new();
        table.define(A, "old".into());
        let definition = table.get(A, || None);
        table.set(B, definition);
        table.define(A, "new".into());
        assert_eq!(*table.text(B).unwrap(), b"new");
    }
}
