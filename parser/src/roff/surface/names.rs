//! Macros, strings, registers and the input.

use crate::Problem;
use crate::roff::{
    Args, Code, Definition, Interpreter, Name, Native, Packages, RegisterId, Text, Unit, scan,
};

impl<P: Packages> Interpreter<'_, P> {
    /// The name that has this text.
    pub(crate) fn name_of(&mut self, text: &[u8]) -> Name {
        self.names.get(text)
    }

    pub(crate) fn text_of(&self, name: Name) -> String {
        self.names.text(name)
    }

    /// Runs a macro to its end, if it is defined.
    pub(crate) fn run_macro(&mut self, name: Name, args: &[&[u8]]) {
        match self.definition(name) {
            Some(Definition::BuiltIn(Code::Native(native))) => self.call_native(native, name, args),
            Some(Definition::Text(body)) => self.reading(b"", |roff| {
                roff.push_call(&body, Box::new(Args::new(name, args.iter().copied())));
                roff.run();
            }),
            Some(Definition::BuiltIn(Code::Request(_))) | None => {}
        }
    }

    /// Interprets whole lines of roff.
    pub(crate) fn run_lines(&mut self, lines: &[u8]) {
        self.reading(lines, Self::run);
    }

    /// `-m NAME`: has a macro package read next. It is an error if there is none.
    pub(crate) fn require_package(&mut self, name: &str) {
        if self.load_macros(name).is_err() {
            self.warn(Problem::MissingPackage(name.to_owned()));
        }
    }

    /// `.so`, but a file that cannot be read is only worth a warning.
    pub(crate) fn show_file(&mut self, path: &[u8]) {
        self.include_if_present(&String::from_utf8_lossy(path));
    }

    /// Gives a name to a native macro, and leaves the name's aliases as they are.
    pub(crate) fn set_macro(&mut self, name: Name, native: Native<P>) {
        self.definitions.set(name, Some(Definition::BuiltIn(Code::Native(native))));
    }

    /// `.de` for a native macro: the name's aliases get it too.
    pub(crate) fn define_macro(&mut self, name: Name, native: Native<P>) {
        self.define_as_call(name, native, b"");
    }

    /// `.if d`. A predefined string that has been asked for stays, even if its package goes.
    pub(crate) fn is_defined(&mut self, name: Name) -> bool {
        self.definition(name).is_some()
    }

    /// Whether the page or the options have given the name a meaning, or taken it away.
    pub(crate) fn is_redefined(&self, name: Name) -> bool {
        self.definitions.is_changed(name)
    }

    /// Undoes what the page did to some names, for a package that is put in force. `is_reset` is
    /// also told whether the page has removed the name.
    pub(crate) fn reset_names(&mut self, is_reset: impl Fn(&[u8], bool) -> bool) {
        self.spend(self.definitions.len());
        let names = &self.names;
        self.definitions
            .reset(|name, is_removed| names.with_text(name, |text| is_reset(text, is_removed)));
    }

    /// The text of a string or macro.
    pub(crate) fn string(&self, name: Name) -> Option<Text> {
        self.definitions.text(name)
    }

    /// What `text` becomes when it is read in copy mode, as when a macro passes it on.
    pub(crate) fn copied(&mut self, text: &[u8]) -> Vec<u8> {
        if scan::copy_run(text, self.lexer.escape, b'\n') == text.len() {
            return text.to_vec();
        }
        let mut copy = Vec::with_capacity(text.len());
        self.reading(text, |roff| roff.copy_line(&mut copy));
        copy
    }

    /// The value of a register with a short name, or zero.
    pub(crate) fn register(&self, name: &[u8]) -> i32 {
        self.registers.get(Name::short(name)).unwrap_or(0)
    }

    /// Whether a register with a short name has been set.
    pub(crate) fn has_register(&self, name: &[u8]) -> bool {
        self.registers.find(Name::short(name)).is_some()
    }

    /// The register of this name, which is made with the value `default` if there is none.
    pub(crate) fn declare_register(&mut self, name: &str, default: i32) -> RegisterId {
        self.registers.ensure(self.names.get(name.as_bytes()), default)
    }

    pub(crate) fn value(&self, register: RegisterId) -> i32 {
        self.registers[register].value
    }

    /// `.nr`
    pub(crate) fn set_value(&mut self, register: RegisterId, value: i32) {
        self.registers[register].value = value;
    }

    /// The value of an expression that a macro was given.
    pub(crate) fn evaluate(&mut self, text: &[u8], unit: Unit) -> Option<i32> {
        if let [b'0'..=b'9'] | [b'0'..=b'9', b'0'..=b'9'] = text {
            let value = text.iter().fold(0, |value, digit| value * 10 + i64::from(digit - b'0'));
            return self.scale(value, 1, unit);
        }
        self.reading(text, |roff| {
            roff.advance();
            roff.skip_spaces();
            roff.expression(unit, true)
        })
    }

    /// `\n[.c]`
    pub(crate) fn input_line(&mut self) -> u32 {
        self.lexer.input.line()
    }

    /// What is left of the file or macro that is being read.
    pub(crate) fn unread_input(&self) -> &[u8] {
        self.lexer.input.rest()
    }

    /// Takes so many bytes of [`Self::unread_input`].
    pub(crate) fn take_input(&mut self, length: usize) -> Vec<u8> {
        let taken = self.lexer.input.rest()[..length].to_vec();
        self.lexer.input.skip(length);
        taken
    }
}
