//! From a name to the request or macro that it stands for, and calling that.

use rman_devices::Device;

use super::definitions::Definition;
use super::{Args, Interpreter, Name, Native, Packages, Text, Token, requests};
use crate::Problem;

/// A request reads its own arguments, starting at the current token.
pub(super) type Request<P> = fn(&mut Interpreter<'_, P>);

/// What runs a built-in name.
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

fn device_name(device: Device) -> &'static str {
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

    /// Defines a predefined string, at its first use.
    fn predefine(&mut self, name: Name) -> Option<Definition<Code<P>>> {
        let device = self.config.device;
        let text = self.names.with_text(name, |text| match text {
            _ if self.definitions.is_changed(name) => None,
            b".T" => Some(device_name(device)),
            _ => self.packages.string(text, device),
        })?;
        self.definitions.define(name, text.into());
        self.look_up(name)
    }

    pub(super) fn append(&mut self, name: Name, text: &[u8]) {
        match self.definition(name) {
            Some(Definition::Text(body)) => body.edit(|body| body.extend_from_slice(text)),
            Some(Definition::BuiltIn(Code::Native(native))) => {
                self.define_as_call(name, native, text)
            }
            _ => self.definitions.define(name, text.to_vec()),
        }
    }

    /// Defines a macro that calls a native one and then goes on with `text`.
    pub(super) fn define_as_call(&mut self, name: Name, native: Native<P>, text: &[u8]) {
        let hidden = format!("{}@{}", self.names.text(name), self.definitions.len());
        let hidden_name = self.names.get(hidden.as_bytes());
        self.definitions.set(hidden_name, Some(Definition::BuiltIn(Code::Native(native))));
        self.definitions.add_name(hidden_name, name);
        self.definitions.define(name, [format!(".{hidden} \x1b$@\n").as_bytes(), text].concat());
    }

    /// As in groff, using a name defines it as empty, so that it is warned about once.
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
                native(self, &args);
                self.lexer.input.recycle(args);
            }
            Some(Definition::Text(body)) => {
                let args = self.args_of_line(name);
                self.push_call(body.text(), args);
            }
            None => {
                self.note_undefined(name, Problem::UndefinedMacro);
                self.skip_line();
            }
        }
    }

    fn args_of_line(&mut self, name: Name) -> Box<Args> {
        let args = match self.lexer.token {
            Token::Newline | Token::End => self.lexer.empty_args(name),
            _ => self.read_args(name, b'\n'),
        };
        (self.lexer.token, self.lexer.has_input) = (Token::Newline, false);
        args
    }

    pub(super) fn push_call(&mut self, text: Text, args: Box<Args>) {
        if self.may_push(text.len(), |names| format!("macro '{}'", names.text(args.name))) {
            self.lexer.input.push_call(text, args);
        }
    }

    pub(super) fn call_native(&mut self, native: Native<P>, name: Name, args: &[&[u8]]) {
        let args = match args {
            [] => self.lexer.empty_args(name),
            _ => Box::new(Args::new(name, args.iter().copied())),
        };
        self.nested("macros", |roff| native(roff, &args));
        self.lexer.input.recycle(args);
    }
}
