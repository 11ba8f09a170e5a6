//! The one table of requests, native macros and the page's own macros, strings and diversions.

use std::cell::{Cell, RefCell};
use std::hash::BuildHasher;
use std::rc::Rc;

use rman_devices::Device;
use rustc_hash::FxBuildHasher;

use super::{Args, Interpreter, Name, Text, Token, requests};
use crate::{Category, frame, man, mdoc};

/// A request reads its own arguments, starting at the current token.
pub(crate) type Request = fn(&mut Interpreter<'_>);
/// A macro that is written in Rust.
pub(crate) type Native = fn(&mut Interpreter<'_>, &Args);

/// The text of a macro, string or diversion, which its aliases share.
#[derive(Clone, Debug, Default)]
pub(crate) struct Body(Rc<RefCell<Text>>);

impl Body {
    pub(crate) fn text(&self) -> Text {
        self.0.borrow().clone()
    }

    pub(super) fn edit(&self, edit: impl FnOnce(&mut Vec<u8>)) {
        edit(Rc::make_mut(&mut self.0.borrow_mut()));
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Definition {
    Request(Request),
    Native(Native),
    Text(Body),
}

#[derive(Clone, Copy)]
enum BuiltIn {
    Request(Request),
    Native(Native),
}

impl From<BuiltIn> for Definition {
    fn from(built_in: BuiltIn) -> Self {
        match built_in {
            BuiltIn::Request(request) => Self::Request(request),
            BuiltIn::Native(native) => Self::Native(native),
        }
    }
}

/// The built-in names that were last looked up, and still hold. A page uses a few of them over and over.
pub(super) struct Cache([Cell<Option<(Name, BuiltIn)>>; 128]);

impl Default for Cache {
    fn default() -> Self {
        Self([const { Cell::new(None) }; _])
    }
}

impl Cache {
    #[inline]
    fn slot(&self, name: Name) -> &Cell<Option<(Name, BuiltIn)>> {
        &self.0[FxBuildHasher.hash_one(name) as usize % self.0.len()]
    }

    #[inline]
    fn get(&self, name: Name) -> Option<Definition> {
        self.slot(name).get().filter(|&(cached, _)| cached == name).map(|(_, found)| found.into())
    }
}

/// The native macros that are in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Package {
    None,
    /// Only `TH` and `Dd`, which choose a package.
    Undecided,
    Man,
    Mdoc,
}

impl Package {
    #[inline]
    fn find(self, name: &[u8]) -> Option<Native> {
        match (self, name) {
            (Self::None, _) => None,
            (_, b"TH") => man::find(name),
            (_, b"Dd") | (Self::Mdoc, _) => mdoc::find(name),
            (Self::Man, _) => man::find(name),
            (Self::Undecided, _) => None,
        }
    }
}

fn device_name(device: Device) -> &'static str {
    match device {
        Device::Ascii => "ascii",
        Device::Latin1 => "latin1",
        _ => "utf8",
    }
}

impl Interpreter<'_> {
    /// The table holds only what differs from the built-in names, so starting up fills nothing.
    #[inline]
    pub(crate) fn definition(&mut self, name: Name) -> Option<Definition> {
        self.built_in.get(name).or_else(|| self.look_up(name))
    }

    #[inline(never)]
    fn look_up(&mut self, name: Name) -> Option<Definition> {
        match self.definitions.get(&name) {
            Some(changed) => changed.clone(),
            None => self.find_built_in(name).or_else(|| self.predefine(name)),
        }
    }

    #[inline(never)]
    fn find_built_in(&self, name: Name) -> Option<Definition> {
        self.names.with_text(name, |text| {
            let found = self
                .package
                .find(text)
                .map(BuiltIn::Native)
                .or_else(|| requests::find(text).map(BuiltIn::Request));
            self.built_in.slot(name).set(found.map(|found| (name, found)));
            found.map(Definition::from)
        })
    }

    /// Defines a predefined string, at its first use.
    #[cold]
    fn predefine(&mut self, name: Name) -> Option<Definition> {
        let text = self.names.with_text(name, |text| match self.package {
            _ if text == b".T" => Some(device_name(self.config.device)),
            Package::Man => man::string(name).or(frame::string(text)),
            Package::Mdoc => mdoc::string(text, self.config.device).or(frame::string(text)),
            Package::None | Package::Undecided => None,
        })?;
        self.define(name, text.into());
        self.look_up(name)
    }

    /// Gives a name a meaning, or takes it away.
    pub(crate) fn set_definition(&mut self, name: Name, definition: Option<Definition>) {
        self.built_in.slot(name).set(None);
        self.definitions.insert(name, definition);
    }

    /// Puts a package in force. Its macros replace what the page has defined under their names.
    pub(crate) fn load_package(&mut self, package: Package) {
        if self.package == Package::Man {
            // They outlive their package, used or not.
            man::STRINGS.iter().for_each(|&(name, _)| drop(self.definition(name)));
        }
        self.package = package;
        self.built_in.0.iter().for_each(|slot| slot.set(None));
        self.spend(self.definitions.len());
        self.fonts.has_constant_width = true;
        let names = &self.names;
        self.definitions.retain(|&name, definition| {
            !names.with_text(name, |text| {
                package.find(text).is_some()
                    || package == Package::Man && man::string(name).is_some()
                    || definition.is_none() && frame::string(text).is_some()
            })
        });
    }

    pub(crate) fn define(&mut self, name: Name, text: Vec<u8>) {
        let text = Rc::new(text);
        self.built_in.slot(name).set(None);
        match self.definitions.entry(name).or_default() {
            Some(Definition::Text(body)) => *body.0.borrow_mut() = text,
            other => *other = Some(Definition::Text(Body(Rc::new(RefCell::new(text))))),
        }
    }

    pub(crate) fn append(&mut self, name: Name, text: &[u8]) {
        match self.definition(name) {
            Some(Definition::Text(body)) => body.edit(|body| body.extend_from_slice(text)),
            Some(Definition::Native(native)) => self.define_as_call(name, native, text),
            _ => self.define(name, text.to_vec()),
        }
    }

    /// Defines a macro that calls a native one and then goes on with `text`. Unlike the native
    /// macro itself, it replaces the text that the name shares with its aliases.
    pub(crate) fn define_as_call(&mut self, name: Name, native: Native, text: &[u8]) {
        let hidden = format!("{}@{}", self.names.text(name), self.definitions.len());
        let hidden_name = self.names.get(hidden.as_bytes());
        self.set_definition(hidden_name, Some(Definition::Native(native)));
        let first_name = self.native_names.get(&name).copied().unwrap_or(name);
        self.native_names.insert(hidden_name, first_name);
        self.define(name, [format!(".{hidden} \x1b$@\n").as_bytes(), text].concat());
    }

    /// The text of a string or macro.
    pub(crate) fn string(&self, name: Name) -> Option<Text> {
        match self.definitions.get(&name)? {
            Some(Definition::Text(body)) => Some(body.text()),
            _ => None,
        }
    }

    /// Whether the page or the options have given the name a meaning, or taken it away.
    #[inline]
    pub(crate) fn is_redefined(&self, name: Name) -> bool {
        self.definitions.contains_key(&name)
    }

    /// As in groff, using a name defines it as empty, so that it is warned about once.
    pub(super) fn note_undefined(&mut self, name: Name, kind: &str) {
        self.warn(Category::Mac, |names| format!("{kind} '{}' not defined", names.text(name)));
        self.define(name, Vec::new());
    }

    /// Runs what a control line names. The current token is the one after the name.
    #[inline]
    pub(super) fn invoke(&mut self, name: Name) {
        match self.definition(name) {
            Some(Definition::Request(request)) => {
                request(self);
                if !self.token_starts_line {
                    self.skip_line();
                }
            }
            Some(Definition::Native(native)) => {
                let name = self.native_names.get(&name).copied().unwrap_or(name);
                let args = self.args_of_line(name);
                native(self, &args);
                self.input.recycle(args);
            }
            Some(Definition::Text(body)) => {
                let args = self.args_of_line(name);
                self.push_call(body.text(), args);
            }
            None => {
                self.note_undefined(name, "macro");
                self.skip_line();
            }
        }
    }

    #[inline]
    fn args_of_line(&mut self, name: Name) -> Box<Args> {
        let args = match self.token {
            Token::Newline | Token::End => self.empty_args(name),
            _ => self.read_args(name, b'\n'),
        };
        (self.token, self.has_input) = (Token::Newline, false);
        args
    }

    pub(super) fn push_call(&mut self, text: Text, args: Box<Args>) {
        if self.may_push(text.len(), |names| format!("macro '{}'", names.text(args.name))) {
            self.input.push_call(text, args);
        }
    }

    /// Runs a macro to its end, if it is defined.
    pub(crate) fn call(&mut self, name: Name, args: &[&[u8]]) {
        match self.definition(name) {
            Some(Definition::Native(native)) => {
                let args = match args {
                    [] => self.empty_args(name),
                    _ => Box::new(Args::new(name, args.iter().copied())),
                };
                self.nested("macros", |roff| native(roff, &args));
                self.input.recycle(args);
            }
            Some(Definition::Text(body)) => self.reading(b"", |roff| {
                roff.push_call(body.text(), Box::new(Args::new(name, args.iter().copied())));
                roff.run();
            }),
            Some(Definition::Request(_)) | None => {}
        }
    }
}
