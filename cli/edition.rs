//! The full build and the slim one, which is for container images.
//!
//! Both compile the same code. The slim build refuses the options that the table marks with
//! `.full()`, and the tests of [`IS_FULL`] let the linker drop the code behind them.

use std::fmt::Display;

use crate::output::report::Failure;

pub const IS_FULL: bool = cfg!(feature = "cli");

/// The message for something that the slim build leaves out.
pub fn left_out(what: impl Display) -> Failure {
    Failure::usage(format_args!(
        "{what} is not in the slim build of rman; the full build (the default feature 'cli') has it"
    ))
}
