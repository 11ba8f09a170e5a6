//! Tables.

use crate::roff::Native;

#[derive(Debug, Default)]
pub(crate) struct State {}

pub(crate) fn find(_name: &[u8]) -> Option<Native> {
    None
}
