//! The roff interpreter.
//!
//! Bytes come from the [`input`] stack of the [`lexer`]. [`copy`] mode reads them for later, and
//! [`token`] reads them for now. A line of tokens is either [`text`] for the typesetter or a control
//! line, whose name leads through the [`definitions`] to one of the [`requests`] or to a macro.
//!
//! Macro packages are known only by their [`hooks`], and use only the [`surface`].

mod args;
mod builtin_registers;
mod calls;
mod characters;
mod common;
mod copy;
mod definitions;
mod diverted;
mod drawing;
mod escapes;
mod expression;
mod fonts;
mod hooks;
mod input;
mod lexer;
mod name;
mod registers;
mod requests;
mod run;
mod scan;
mod session;
mod surface;
mod text;
mod token;
mod transcript;

use rman_layout::Typesetter;

pub(crate) use args::Args;
pub(crate) use expression::Unit;
pub(crate) use hooks::{Native, Packages};
pub(crate) use name::Name;
pub(crate) use registers::{RegisterId, letters};
pub(crate) use session::{format, transcribe};
pub(crate) use surface::Piece;

use crate::Config;
use crate::budget::Budget;
use crate::findings::Findings;
use crate::language::Language;
use calls::{Code, Request};
use definitions::{Definition, Definitions};
use input::Text;
use lexer::{ALWAYS_ESCAPE, Lexer, Token};
use name::Names;

pub(crate) struct Interpreter<'c, P> {
    config: &'c Config,
    lexer: Lexer,
    names: Names,
    definitions: Definitions<Code<P>>,
    registers: registers::Registers,
    characters: characters::Characters,
    fonts: fonts::Fonts,
    language: Language,
    requests: requests::RequestState,
    typesetter: Typesetter,
    handed: transcript::Handed,
    budget: Budget,
    findings: Findings<'c>,
    packages: P,
}
