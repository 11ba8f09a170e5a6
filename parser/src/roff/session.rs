//! One run of the interpreter, from the options to the finished page.

use rman_devices::Page;
use rman_document::transcript::Transcript;
use rman_layout::{Change, Columns, TabStops, Typesetter};

use super::requests::RequestState;
use super::transcript::{LineOrigin, append_chunks};
use super::{Definitions, Interpreter, Lexer, Name, Packages, Unit};
use crate::budget::{self, Budget, Limit};
use crate::findings::Findings;
use crate::language::Language;
use crate::{Config, Finding, Problem};

/// Tables are paid for while the page runs, and other text at its end. This share of the tree's
/// budget is added then, so that tables which use up the budget leave room for the text before them.
const TEXT_RESERVE_DIVISOR: usize = 64;

/// Formats the source, after the macro files that the options name.
pub(crate) fn format<P: Packages>(
    source: String,
    config: &Config,
    packages: P,
) -> (Page, Vec<Finding>) {
    let mut roff = Interpreter::new(config, source.len(), packages);
    roff.run_document(source);
    (roff.typesetter.finish(), roff.findings.into_vec())
}

/// Runs the source for its document tree, and returns the transcript that the tree is built from.
pub(crate) fn transcribe<P: Packages>(
    source: String,
    config: &Config,
    packages: P,
) -> (Transcript, Vec<Finding>) {
    let mut roff = Interpreter::new(config, source.len(), packages);
    let expected_length = source.len().min(1 << 20);
    roff.typesetter.begin_recording(expected_length);
    let room = budget::tree(source.len());
    roff.transcript.room = room;
    roff.transcript.reserve(expected_length);
    roff.run_document(source);
    let (recording, mut chunks) = (roff.typesetter.take_recording(), Vec::new());
    let is_reported = roff.transcript.room == 0 && roff.has_stopped();
    roff.transcript.room += room / TEXT_RESERVE_DIVISOR;
    let state = &mut roff.transcript;
    append_chunks(&recording, LineOrigin::Page, &roff.typesetter, state, &mut chunks);
    if roff.transcript.room == 0 && !is_reported {
        roff.findings.add(Problem::Limit(Limit::Tree), || roff.lexer.input.span());
    }
    (roff.transcript.finish(chunks), roff.findings.into_vec())
}

impl<'c, P: Packages> Interpreter<'c, P> {
    pub(crate) fn new(config: &'c Config, source_bytes: usize, packages: P) -> Self {
        let language = Language::of(config);
        let capacity = source_bytes + source_bytes / 4 + 256;
        let mut typesetter =
            Typesetter::new(config.device, language.script, capacity, budget::output(source_bytes));
        typesetter.set_tidy(config.tidy);
        typesetter.report_short_lines(config.checks_style());
        language.apply(&mut typesetter);
        typesetter.change(Change::Tabs(TabStops::every(Columns(8))));
        Self {
            config,
            lexer: Lexer::new(&config.file_name),
            names: Default::default(),
            definitions: Definitions::new(),
            registers: Default::default(),
            characters: Default::default(),
            fonts: Default::default(),
            language,
            requests: RequestState::new(language.code),
            typesetter,
            transcript: Default::default(),
            budget: Budget::new(source_bytes),
            findings: Findings::new(&config.warnings),
            packages,
        }
    }

    fn run_document(&mut self, source: String) {
        let config = self.config;
        self.apply_options();
        for file in &config.macro_files {
            self.require_package(file);
            self.run();
        }
        P::begin(self, &source);
        self.run();
        self.push_source(source, &config.file_name);
        self.run();
        self.end();
    }

    fn apply_options(&mut self) {
        let config = self.config;
        self.use_typographic_punctuation();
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
        let has_footer = self.packages.has_footer();
        if !has_footer {
            self.typesetter.end_input();
        }
        if let Some(name) = self.requests.end_macro.take() {
            self.run_macro(name, &[]);
        }
        P::close_blocks(self);
        self.close_diversions();
        if !self.has_stopped() {
            P::end(self);
        }
        if has_footer {
            self.typesetter.end_input();
        }
        self.flush_message();
        if !self.typesetter.line().is_empty() {
            self.run_first_page();
            self.run_break();
        }
        for _ in 0..2 {
            self.typesetter.begin_last_ejection();
            self.continue_ejecting();
        }
    }
}

/// Replaces control characters in the value of an option, because the interpreter uses some as its
/// own codes.
fn printable(text: &str) -> Vec<u8> {
    text.replace(char::is_control, " ").into_bytes()
}
