//! Looking up the request or macro that a name stands for, and calling it.

use rman_devices::Device;

use super::definitions::{Body, Definition};
use super::{Args, Interpreter, Name, Native, Packages, Token, requests};
use crate::Problem;

/// A request reads its own arguments, starting at the current token.
pub(super) type Request<P> = fn(&mut Interpreter<'_, P>);

/// The Rust function behind a built-in name.
pub(super) enum Code<P> {
    Request(Request<P>),
    Native(Native<P>),
}

impl<P> Copy for Code<P> {}

impl<P> Clone for Code<P> {
    fn clone(&self) -> Self {
        *self
    }
}

pub(crate) fn device_name(device: Device) -> &'static str {
    match device {
        Device::Ascii => "ascii",
        Device::Latin1 => "latin1",
        _ => "utf8",
    }
}

impl<P: Packages> Interpreter<'_, P> {
    pub(super) fn definition(&mut self, name: Name) -> Option<Definition<Code<P>>> {
        self.definitions.recent(name).map(Definition::BuiltIn).or_else(|| self.look_up(name))
    }

    #[inline(never)]
    fn look_up(&mut self, name: Name) -> Option<Definition<Code<P>>> {
        let find = |text: &[u8]| {
            let native = self.packages.find(text).map(Code::Native);
            native.or_else(|| requests::find(text).map(Code::Request))
        };
        let found = self.definitions.get(name, || self.names.with_text(name, find));
        found.or_else(|| self.predefine(name))
    }

    /// Defines a predefined string when it is first used, so that starting up defines nothing.
    fn predefine(&mut self, name: Name) -> Option<Definition<Code<P>>> {
        let text = self.names.with_text(name, |text| match text {
            _ if self.definitions.is_changed(name) => None,
            b".T" => Some(device_name(self.config.device).into()),
            b"locale" => Some(self.language.name.into()),
            _ => P::string(self, text),
        })?;
        self.definitions.define(name, text);
        self.look_up(name)
    }

    /// Edits the text of a macro or string. If the text is being read, that takes a copy, which is
    /// charged to the budget.
    pub(super) fn edit(&mut self, body: &Body, edit: impl FnOnce(&mut Vec<u8>)) {
        self.spend(body.shared_length());
        body.edit(edit);
    }

    pub(super) fn append(&mut self, name: Name, text: &[u8]) {
        match self.definition(name) {
            Some(Definition::Text(body)) => self.edit(&body, |body| body.extend_from_slice(text)),
            Some(Definition::BuiltIn(Code::Native(native))) => {
                self.define_as_call(name, native, text)
            }
            _ => self.definitions.define(name, text.to_vec()),
        }
    }

    /// Defines `name` as a roff macro that calls a native macro and then continues with `text`.
    /// This lets `.am` append to a native macro.
    pub(super) fn define_as_call(&mut self, name: Name, native: Native<P>, text: &[u8]) {
        let hidden = format!("{}@{}", self.names.text(name), self.definitions.len());
        let hidden_name = self.names.get(hidden.as_bytes());
        self.definitions.set(hidden_name, Some(Definition::BuiltIn(Code::Native(native))));
        self.definitions.add_name(hidden_name, name);
        self.definitions.define(name, [format!(".{hidden} \x1b$@\n").as_bytes(), text].concat());
        self.set_mode_of(name, false);
    }

    /// Fixes whether a macro or string is read in compatibility mode, whatever its caller's mode
    /// is.
    pub(super) fn set_mode_of(&mut self, name: Name, is_compatible: bool) {
        if let Some(Definition::Text(body)) = self.definition(name) {
            body.set_mode(is_compatible);
        }
    }

    /// Warns of an undefined name. As in groff, the name is then defined as empty, so there is only
    /// one warning.
    pub(super) fn note_undefined(&mut self, name: Name, problem: fn(String) -> Problem) {
        self.warn(problem(self.names.text(name)));
        self.definitions.define(name, Vec::new());
    }

    /// Runs what a control line names. The current token is the one after the name.
    pub(super) fn invoke(&mut self, name: Name) {
        match self.definition(name) {
            Some(Definition::BuiltIn(Code::Request(request))) => {
                request(self);
                if !self.lexer.token_starts_line {
                    self.skip_line();
                }
            }
            Some(Definition::BuiltIn(Code::Native(native))) => {
                let args = self.args_of_line(self.definitions.first_name(name));
                self.without_compatibility(|roff| native(roff, &args));
                self.lexer.input.recycle(args);
            }
            Some(Definition::Text(body)) => {
                let args = self.args_of_line(name);
                self.push_call(&body, args);
            }
            None if P::define_on_demand(self, name) => {
                self.nested("macros", |roff| roff.invoke(name))
            }
            None => {
                self.note_undefined(name, Problem::UndefinedMacro);
                self.skip_line();
            }
        }
    }

    /// Handles a line such as `.TS`, which starts a region for a preprocessor. If the packages do
    /// not take the region, the line is an ordinary macro call.
    pub(super) fn region(&mut self, name: Name) {
        let (args, mut is_taken) = (self.args_of_line(name), false);
        self.without_compatibility(|roff| is_taken = P::read_region(roff, &args));
        match self.definition(name) {
            _ if is_taken => {}
            Some(Definition::Text(body)) => self.push_call(&body, args),
            Some(_) => self.run_macro(name, &args.iter().collect::<Vec<_>>()),
            None => self.note_undefined(name, Problem::UndefinedMacro),
        }
    }

    fn args_of_line(&mut self, name: Name) -> Box<Args> {
        let args = match self.lexer.token {
            Token::Newline | Token::End => self.lexer.empty_args(name),
            _ => self.read_args(name, b'\n'),
        };
        (self.lexer.token, self.lexer.has_setting_escape) = (Token::Newline, false);
        args
    }

    pub(super) fn push_call(&mut self, body: &Body, args: Box<Args>) {
        let text = body.text();
        if self.may_push(text.len(), |names| format!("macro '{}'", names.text(args.name))) {
            self.lexer.input.push_call(text, args);
            body.mode().inspect(|&mode| self.lexer.input.set_mode_of_top(mode));
        }
    }

    pub(super) fn call_native(&mut self, native: Native<P>, name: Name, args: &[&[u8]]) {
        let args = match args {
            [] => self.lexer.empty_args(name),
            _ => Box::new(Args::new(name, args.iter().copied())),
        };
        self.nested("macros", |roff| roff.without_compatibility(|roff| native(roff, &args)));
        self.lexer.input.recycle(args);
    }
}
