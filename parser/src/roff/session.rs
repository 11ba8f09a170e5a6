//! One run of the interpreter, from the options to the finished page.

use rman_devices::{Device, Page};
use rman_layout::{Columns, Rows, Typesetter};
use rustc_hash::FxHashMap;

use super::input::Input;
use super::{Interpreter, Name, Package, Token, Unit};
use crate::language::Language;
use crate::{Config, Diagnostic, Macros, frame, limits, mdoc};

/// The most pages that traps may begin after the input has ended.
const LAST_PAGES: u32 = 2;

impl<'c> Interpreter<'c> {
    pub(crate) fn new(config: &'c Config, source_bytes: usize) -> Self {
        let language = Language::of(config);
        let capacity = source_bytes + source_bytes / 4 + 256;
        let mut typesetter =
            Typesetter::new(config.device, language.script, capacity, limits::output(source_bytes));
        typesetter.tidy = config.tidy;
        let mut roff = Self {
            config,
            characters: Default::default(),
            typesetter,
            language,
            input: Input::new(&config.file_name),
            names: Default::default(),
            registers: Default::default(),
            fonts: Default::default(),
            package: if config.macros == Macros::None { Package::None } else { Package::Undecided },
            frame: Default::default(),
            man: Default::default(),
            mdoc: Default::default(),
            definitions: FxHashMap::with_capacity_and_hasher(28, Default::default()),
            native_names: Default::default(),
            requests: Default::default(),
            token: Token::End,
            compound: Vec::new(),
            token_starts_line: false,
            has_input: false,
            may_break: true,
            escape: b'\\',
            built_in: Default::default(),
            depth: 0,
            expansion_left: limits::expansion(source_bytes),
            diagnostics: Vec::new(),
        };
        language.apply(&mut roff);
        roff.apply_options();
        roff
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
            self.define(Name::short(b"AD"), "l".into());
        }
        for (name, value) in &config.registers {
            let value = self.evaluate(&printable(value), Unit::BASIC);
            let name = self.names.get(name.as_bytes());
            self.registers.set(name, value.unwrap_or(0));
        }
        for (name, value) in &config.strings {
            let name = self.names.get(name.as_bytes());
            self.define(name, printable(value));
        }
    }

    /// Formats the source, after the macro files that the options name.
    pub(crate) fn format(&mut self, source: String) {
        let config = self.config;
        for file in &config.macro_files {
            self.include_macros(file);
            self.run();
        }
        self.push_source(source, &config.file_name);
        self.run();
    }

    pub(crate) fn finish(mut self) -> (Page, Vec<Diagnostic>) {
        if let Some(name) = self.requests.end_macro.take() {
            self.call(name, &[]);
        }
        mdoc::close_blocks(&mut self);
        self.close_diversions();
        match self.package {
            _ if self.input.is_aborted() => {}
            Package::Man | Package::Mdoc => frame::finish(&mut self),
            Package::None | Package::Undecided => {}
        }
        if self.typesetter.pages.count > 0 || !self.typesetter.env.line().is_empty() {
            self.break_line();
            self.eject_last_page();
        }
        (self.typesetter.finish(), self.diagnostics)
    }

    fn eject_last_page(&mut self) {
        let first = self.typesetter.pages.count;
        self.typesetter.pages.is_last = true;
        while self.typesetter.pages.position() > Rows::ZERO
            && self.typesetter.pages.count < first + LAST_PAGES
            && !self.input.is_aborted()
        {
            self.eject_page();
        }
    }
}

/// Options are no more trusted than a page to be free of the interpreter's own codes.
fn printable(text: &str) -> Vec<u8> {
    text.replace(char::is_control, " ").into_bytes()
}
