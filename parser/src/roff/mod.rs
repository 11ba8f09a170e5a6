//! The roff interpreter.
//!
//! roff input consists of *text lines* and *control lines*. A control line starts with `.` or `'`
//! and names a *request*, which is built in, or a *macro*. An *escape* starts with a backslash, and
//! may stand in either kind of line.
//!
//! ```text
//! .ft B
//! This is bold, and \fIthis\fP is italic.
//! ```
//!
//! Bytes come from the [`input`] stack of the [`lexer`], and are read in one of two ways. [`copy`]
//! mode reads text that is stored for later, such as a macro's body. [`token`] reads text that
//! takes effect now. The tokens of a [`text`] line go to the typesetter. The name on a control line
//! is looked up in the [`definitions`], and leads to one of the [`requests`] or to a macro.
//!
//! A *native* macro is one that is written in Rust. The interpreter knows the packages of such
//! macros only through their [`hooks`], and they use only its [`surface`].

mod args;
mod builtin_registers;
mod calls;
mod characters;
mod copy;
mod definitions;
mod diverted;
mod drawing;
mod escapes;
mod expression;
mod fast_text;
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
pub(crate) use calls::device_name;
pub(crate) use expression::Unit;
pub(crate) use hooks::{Native, Packages};
pub(crate) use name::Name;
pub(crate) use registers::{RegisterId, letters};
pub(crate) use session::{format, transcribe};
pub(crate) use surface::MeasuredText;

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
    transcript: transcript::TranscriptState,
    budget: Budget,
    findings: Findings<'c>,
    packages: P,
}
