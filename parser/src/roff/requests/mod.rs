//! The requests, which are roff's built-in commands, grouped by subject. groff(7) describes each.
//!
//! Each module has a `find` that maps a request's name to its function.

mod characters;
mod control;
mod diversions;
mod files;
mod lines;
mod pages;
mod registers;
mod strings;
mod tree;

use rman_layout::{Change, Columns, Environment, Glyph, Rows};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Request;
use super::{Interpreter, Name, Packages};
use crate::Problem;

/// The state that requests keep between calls.
#[derive(Debug, Default)]
pub(super) struct RequestState {
    pub(super) blank_line_macro: Option<Name>,
    pub(super) leading_space_macro: Option<Name>,
    pub(super) end_macro: Option<Name>,
    /// The number and width of the spaces that last began a line.
    pub(super) leading_spaces: (i32, Columns),
    pub(super) colors: FxHashSet<Name>,
    /// Whether `.color` lets colours be selected.
    pub(super) has_color: bool,
    /// The family of `.fam`, and the one before it. Only `\n[.fam]` shows it.
    pub(super) families: [Name; 2],
    pub(super) language: String,
    pub(super) warning_mask: i32,
    pub(super) environment: Name,
    /// Whether the current expression has had a fault that groff tolerates. `\B` reads it.
    pub(super) had_number_fault: bool,
    /// The compatibility mode that `.do` has suspended.
    pub(super) mode_outside_do: Option<bool>,
    pub(super) is_in_trap: bool,
    /// How often `.ex` has been called. A change tells a page break that one of its traps has
    /// exited.
    exits: u32,
    /// What `.tmc` has written of the next message.
    message: String,
    environment_stack: Vec<Name>,
    /// Every environment except the current one, which the typesetter holds.
    environments: FxHashMap<Name, Environment>,
    diversions: Vec<diversions::OpenDiversion>,
    /// For each `.ie` whose `.el` has not come yet, whether that `.el` will be taken.
    pending_else: Vec<bool>,
    loops: Vec<control::Loop>,
    classes: FxHashMap<Glyph, Vec<Glyph>>,
    page_character: Option<Glyph>,
    saved_escape: u8,
    saved_space: Rows,
}

impl RequestState {
    pub(super) fn new(language: &str) -> Self {
        Self {
            has_color: true,
            families: [Name::short(b"T"); 2],
            language: language.to_owned(),
            warning_mask: 1_245_191,
            environment: Name::short(b"0"),
            page_character: Some(Glyph::ascii(b'%')),
            saved_escape: b'\\',
            ..Self::default()
        }
    }
}

pub(super) fn find<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    lines::find(name)
        .or_else(|| control::find(name))
        .or_else(|| pages::find(name))
        .or_else(|| strings::find(name))
        .or_else(|| registers::find(name))
        .or_else(|| characters::find(name))
        .or_else(|| diversions::find(name))
        .or_else(|| files::find(name))
        .or_else(|| tree::find(name))
        .or_else(|| without_effect(name))
}

fn without_effect<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    Some(match name {
        // A terminal has one size, and no kerning, ligatures or fills.
        b"sty" | b"sizes" | b"fzoom" | b"cs" | b"bd" | b"kern" | b"lg" | b"tkf" | b"special"
        | b"fspecial" | b"fcolor" | b"composite" | b"uf" | b"psbb" | b"output" => |_| {},
        // These debug troff or tune its messages.
        b"pm" | b"pnr" | b"ptr" | b"pev" | b"backtrace" | b"warnscale" | b"spreadwarn"
        | b"pchar" | b"pcolor" | b"pcomposite" | b"pfp" | b"pftr" | b"phw" | b"pline"
        | b"pstream" | b"pwh" => |_| {},
        // Each language's patterns are built in, and `.hla` selects them.
        b"hpf" | b"hpfa" | b"hpfcode" => |_| {},
        b"sy" | b"pso" | b"pi" | b"open" | b"opena" | b"write" | b"writec" | b"writem"
        | b"close" | b"rd" => refuse,
        _ => return None,
    })
}

fn refuse(roff: &mut Interpreter<impl Packages>) {
    roff.warn(Problem::UnsafeRequest);
}

impl<P: Packages> Interpreter<'_, P> {
    /// Breaks the line, as many requests do, unless the request was called with `'` instead of `.`.
    fn break_if_allowed(&mut self) {
        if self.lexer.may_break {
            self.typesetter.line_break();
        }
    }

    /// Reads a request's argument with `read`, and makes the change that `change` names.
    fn change_to<T>(&mut self, change: fn(T) -> Change, read: fn(&mut Self) -> T) {
        let value = read(self);
        self.apply(change(value));
    }

    /// Like [`Self::change`], but not inlined. It is for a change that is not known at compile
    /// time, where each call would get a copy of every arm.
    #[inline(never)]
    fn apply(&mut self, change: Change) {
        self.change(change);
    }

    /// Reads a count, which is `default` if it is missing or malformed.
    fn count(&mut self, default: i32) -> i32 {
        self.number(super::Unit::NONE).unwrap_or(default)
    }

    /// Reads the rest of the line in copy mode, without leading spaces and one leading quote.
    fn string_argument(&mut self) -> Vec<u8> {
        let mut text = Vec::with_capacity(64);
        if !self.lexer.token.ends_line() {
            self.copy_line(&mut text);
            self.lexer.token = super::Token::Newline;
        }
        let spaces = text.iter().take_while(|&&byte| byte == b' ').count();
        text.drain(..spaces + usize::from(text.get(spaces) == Some(&b'"')));
        text
    }
}
