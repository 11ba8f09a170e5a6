//! Decides whether to use colour, and which colour each kind of text gets.

use std::io::{self, IsTerminal};

use super::report::Failure;
use super::terminal;

/// A class of text that has its own colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Text,
    Heading,
    Option,
    Argument,
    Reference,
}

/// Each ink's name in `RMAN_COLORS`, and its default SGR (ANSI escape) code. The colours are from
/// the terminal's own palette. Yellow is avoided because it fades on white, and blue on black.
const DEFAULTS: [(Ink, &str, &str); 4] = [
    (Ink::Heading, "heading", "31"),
    (Ink::Option, "option", "32"),
    (Ink::Argument, "argument", "35"),
    (Ink::Reference, "reference", "36"),
];

/// The setting of `--color`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coloring {
    /// The option was not given. Only the built-in pager has colours.
    Unset,
    Never,
    Auto,
    /// `--color` without a value: colour even in a pipe, unless `NO_COLOR` is set.
    Asked,
    Always,
}

impl Coloring {
    pub fn parse(value: Option<&str>) -> Result<Self, Failure> {
        Ok(match value {
            None => Self::Unset,
            Some("never") => Self::Never,
            Some("auto") => Self::Auto,
            Some("") => Self::Asked,
            Some("always") => Self::Always,
            Some(other) => {
                let message = format!("--color takes auto, always or never, not '{other}'");
                return Err(Failure::usage(message));
            }
        })
    }

    /// Whether there may be any colour: the built-in pager's, or those that a page sets itself.
    pub fn allows_colors(self) -> bool {
        self == Self::Always || self != Self::Never && terminal::variable("NO_COLOR").is_none()
    }

    /// Whether text for standard output or an external pager is coloured.
    pub fn colors_output(self) -> bool {
        let is_wanted = match self {
            Self::Unset | Self::Never => false,
            Self::Auto => io::stdout().is_terminal() && !terminal::is_dumb(),
            Self::Asked | Self::Always => true,
        };
        is_wanted && self.allows_colors()
    }
}

/// The SGR codes for each [`Ink`]. `Palette::default()` is colourless.
#[derive(Default)]
pub struct Palette([String; DEFAULTS.len() + 1]);

impl Palette {
    pub fn from_environment() -> Self {
        Self::with(&terminal::variable("RMAN_COLORS").unwrap_or_default())
    }

    /// Parses settings such as `heading=1;34:option=`. As in `GREP_COLORS`, bad ones are ignored.
    fn with(settings: &str) -> Self {
        let mut palette = Self::default();
        for (ink, name, default) in DEFAULTS {
            let are_codes = |codes: &&str| codes.bytes().all(|b| b.is_ascii_digit() || b == b';');
            let mut values =
                settings.rsplit(':').filter_map(|one| one.strip_prefix(name)?.strip_prefix('='));
            palette.0[ink as usize] = values.find(are_codes).unwrap_or(default).into();
        }
        palette
    }

    pub fn codes(&self, ink: Ink) -> &str {
        &self.0[ink as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_replace_or_remove_a_colour_and_hold_only_codes() {
        let palette = Palette::with("heading=1;34:option=:argument=\x1b]0;x:other=1");
        let codes = [Ink::Heading, Ink::Option, Ink::Argument].map(|ink| palette.codes(ink));
        assert_eq!(codes, ["1;34", "", "35"]);
    }
}
