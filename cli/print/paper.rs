//! The size of paper that the user asks for, or is likely to have.

use rman::Paper;

use crate::output::report::{self, Failure};
use crate::output::terminal;

const SIZES: &str = "a3, a4, a5, b5, letter, legal, executive and tabloid";

/// The countries that use letter, by the Unicode CLDR.
const LETTER_COUNTRIES: [&str; 14] =
    ["BZ", "CA", "CL", "CO", "CR", "GT", "MX", "NI", "PA", "PH", "PR", "SV", "US", "VE"];

pub fn named(name: &str) -> Result<Paper, Failure> {
    let unknown = || Failure::usage(format_args!("there is no paper '{name}'; rman has {SIZES}"));
    Paper::named(name).ok_or_else(unknown)
}

/// The paper of `PAPERSIZE`, or else that of the locale's country.
pub fn from_environment() -> Paper {
    if let Some(name) = terminal::variable("PAPERSIZE") {
        match named(&name) {
            Ok(paper) => return paper,
            Err(cause) => report::warn(format_args!("warning: PAPERSIZE is ignored: {cause}")),
        }
    }
    let locale = ["LC_ALL", "LC_PAPER", "LANG"].into_iter().find_map(terminal::variable);
    let locale = locale.unwrap_or_default();
    let country = locale.split_once('_').and_then(|(_, rest)| rest.split(['.', '@']).next());
    match country {
        Some(country) if LETTER_COUNTRIES.contains(&country) => Paper::LETTER,
        _ => Paper::A4,
    }
}
