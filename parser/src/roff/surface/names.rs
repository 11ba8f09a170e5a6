//! Macros, strings, registers and the input.

use crate::Problem;
use crate::roff::{
    Args, Code, Definition, Interpreter, Name, Native, Packages, RegisterId, Text, Unit, scan,
};

impl<P: Packages> Interpreter<'_, P> {
    /// Warns of an undefined macro, and gives it a body for this call and later ones.
    pub(crate) fn set_undefined_macro(&mut self, name: Name, body: Vec<u8>) {
        self.warn(crate::Problem::UndefinedMacro(self.names.text(name)));
        self.definitions.define(name, body);
    }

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
            Some(Definition::Text(body)) => self.with_input(b"", |roff| {
                roff.push_call(&body, Box::new(Args::new(name, args.iter().copied())));
                roff.run();
            }),
            Some(Definition::BuiltIn(Code::Request(_))) | None => {}
        }
    }

    /// Interprets whole lines of roff.
    pub(crate) fn run_lines(&mut self, lines: &[u8]) {
        self.with_input(lines, Self::run);
    }

    /// `-m NAME`: makes a macro package the next input. A missing package is an error.
    pub(crate) fn require_package(&mut self, name: &str) {
        if self.load_macros(name).is_err() {
            self.warn(Problem::MissingPackage(name.to_owned()));
        }
    }

    /// Like `.so`: makes a file the next input. A file that cannot be read is only a warning.
    pub(crate) fn show_file(&mut self, path: &[u8]) {
        self.include_if_present(&String::from_utf8_lossy(path));
    }

    /// Binds a name to a native macro. Aliases of the name keep their old meaning.
    pub(crate) fn set_macro(&mut self, name: Name, native: Native<P>) {
        self.definitions.set(name, Some(Definition::BuiltIn(Code::Native(native))));
    }

    /// Like `.de` for a native macro: aliases of the name get the new meaning too.
    pub(crate) fn define_macro(&mut self, name: Name, native: Native<P>) {
        self.define_as_call(name, native, b"");
    }

    /// `.if d`. Asking for a predefined string defines it, so it then outlives its package.
    pub(crate) fn is_defined(&mut self, name: Name) -> bool {
        self.definition(name).is_some()
    }

    /// Whether the page or the options have defined or removed the name.
    pub(crate) fn is_redefined(&self, name: Name) -> bool {
        self.definitions.is_changed(name)
    }

    /// Restores the built-in meaning of the names that `is_reset` selects, when a package is
    /// loaded. Its second argument says whether the page has removed the name.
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

    /// The result of reading `text` in copy mode, as happens when a roff macro passes an argument
    /// on.
    pub(crate) fn copied(&mut self, text: &[u8]) -> Vec<u8> {
        if scan::copy_run(text, self.lexer.escape, b'\n') == text.len() {
            return text.to_vec();
        }
        let mut copy = Vec::with_capacity(text.len());
        self.with_input(text, |roff| roff.copy_line(&mut copy));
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

    /// The register with this name. If there is none, it is created with the value `default`.
    pub(crate) fn declare_register(&mut self, name: &str, default: i32) -> RegisterId {
        self.registers.ensure(self.names.get(name.as_bytes()), default)
    }

    pub(crate) fn value(&self, register: RegisterId) -> i32 {
        self.registers[register].value
    }

    /// `.nr`: sets a register.
    pub(crate) fn set_value(&mut self, register: RegisterId, value: i32) {
        self.registers[register].value = value;
    }

    /// Evaluates a numeric expression, such as a macro's argument. `unit` applies to numbers
    /// without one.
    pub(crate) fn evaluate(&mut self, text: &[u8], unit: Unit) -> Option<i32> {
        if let [b'0'..=b'9'] | [b'0'..=b'9', b'0'..=b'9'] = text {
            let value = text.iter().fold(0, |value, digit| value * 10 + i64::from(digit - b'0'));
            return self.scale(value, 1, unit);
        }
        self.with_input(text, |roff| {
            roff.advance();
            roff.skip_spaces();
            roff.expression(unit, true)
        })
    }

    /// `\n[.c]`: the number of the input line that is being read.
    pub(crate) fn input_line(&mut self) -> u32 {
        self.lexer.input.line()
    }

    /// What is left of the file or macro that is being read.
    pub(crate) fn unread_input(&self) -> &[u8] {
        self.lexer.input.rest()
    }

    /// Removes the first `length` bytes of [`Self::unread_input`], and returns them.
    pub(crate) fn take_input(&mut self, length: usize) -> Vec<u8> {
        let taken = self.lexer.input.rest()[..length].to_vec();
        self.lexer.input.skip(length);
        taken
    }
}
