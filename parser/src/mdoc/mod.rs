//! The mdoc macros of groff_mdoc(7).

use crate::roff::{Interpreter, Native};

#[derive(Debug, Default)]
pub(crate) struct State {}

pub(crate) fn find(_name: &[u8]) -> Option<Native> {
    None
}

pub(crate) fn close_blocks(_roff: &mut Interpreter) {}
