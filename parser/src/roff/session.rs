//! One run of the interpreter, from the options to the finished page.

use rman_devices::{Device, Page};
use rman_layout::{Columns, Rows, Typesetter};

use super::{Definitions, Interpreter, Lexer, Name, Packages, Unit};
use crate::budget::{self, Budget};
use crate::findings::Findings;
use crate::language::Language;
use crate::{Config, Finding, Macros};

/// The most pages that traps may begin after the input has ended.
const LAST_PAGES: u32 = 2;

/// Formats the source, after the macro files that the options name.
pub(crate) fn format(
    source: String,
    config: &Config,
    packages: impl Packages,
) -> (Page, Vec<Finding>) {
    let mut roff = Interpreter::new(config, source.len(), packages);
    roff.apply_options();
    for file in &config.macro_files {
        roff.include_macros(file);
        roff.run();
    }
    roff.push_source(source, &config.file_name);
    roff.run();
    roff.end();
    (roff.typesetter.finish(), roff.findings.into_vec())
}

impl<'c, P: Packages> Interpreter<'c, P> {
    fn new(config: &'c Config, source_bytes: usize, packages: P) -> Self {
        let language = Language::of(config);
        let capacity = source_bytes + source_bytes / 4 + 256;
        let mut typesetter =
            Typesetter::new(config.device, language.script, capacity, budget::output(source_bytes));
        typesetter.set_tidy(config.tidy);
        language.apply(&mut typesetter);
        Self {
            config,
            lexer: Lexer::new(&config.file_name),
            names: Default::default(),
            definitions: Definitions::new(),
            registers: Default::default(),
            characters: Default::default(),
            fonts: Default::default(),
            language,
            requests: Default::default(),
            typesetter,
            budget: Budget::new(source_bytes),
            findings: Findings::new(&config.warnings),
            packages,
        }
    }

    fn apply_options(&mut self) {
        let config = self.config;
        if config.macros == Macros::None && config.device == Device::Utf8 {
            self.use_typographic_punctuation();
        }
        if let Some(width) = config.width {
            let length = Columns(width.min(i16::MAX as u32) as i32 - 1).max(Columns::ONE);
            self.registers.set(Name::short(b"LL"), length.units());
            self.registers.set(Name::short(b"LT"), length.units());
        }
        if !config.hyphenate {
            self.registers.set(Name::short(b"HY"), 0);
        }
        if !config.justify {
            self.definitions.define(Name::short(b"AD"), "l".into());
        }
        for (name, value) in &config.registers {
            let value = self.evaluate(&printable(value), Unit::BASIC);
            let name = self.names.get(name.as_bytes());
            self.registers.set(name, value.unwrap_or(0));
        }
        for (name, value) in &config.strings {
            let name = self.names.get(name.as_bytes());
            self.definitions.define(name, printable(value));
        }
    }

    fn end(&mut self) {
        if let Some(name) = self.requests.end_macro.take() {
            self.call(name, &[]);
        }
        P::close_blocks(self);
        self.close_diversions();
        if !self.has_stopped() {
            P::end(self);
        }
        if self.typesetter.pages().count > 0 || !self.typesetter.line().is_empty() {
            self.break_line();
            self.eject_last_page();
        }
    }

    fn eject_last_page(&mut self) {
        let first = self.typesetter.pages().count;
        self.typesetter.pages_mut().is_last = true;
        while self.typesetter.pages().position() > Rows::ZERO
            && self.typesetter.pages().count < first + LAST_PAGES
            && !self.has_stopped()
        {
            self.eject_page();
        }
    }
}

/// Options are no more trusted than a page to be free of the interpreter's own codes.
fn printable(text: &str) -> Vec<u8> {
    text.replace(char::is_control, " ").into_bytes()
}
