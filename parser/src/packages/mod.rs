//! The macro packages and preprocessors.

pub(crate) mod eqn;
pub(crate) mod frame;
pub(crate) mod man;
pub(crate) mod mdoc;
pub(crate) mod tbl;
pub(crate) mod www;
