//! Reads the terminal's width, character set and abilities from the environment.

use std::env;
use std::fs::File;
use std::io::{self, IsTerminal};

use rman::Device;
use rman_charset::{Charset, Locale};

const DEFAULT_WIDTH: u32 = 80;

/// An environment variable, unless it is unset or empty.
pub fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// Splits a line by a shell's quoting. As in man-db, `#` starts no comment.
pub fn split_words(line: &str) -> Result<Vec<String>, shell_words::ParseError> {
    // `shell_words` treats `#` as a comment, so hide it as a NUL, which no variable or argument can
    // contain.
    let words = shell_words::split(&line.replace('#', "\0"))?;
    Ok(words.iter().map(|word| word.replace('\0', "#")).collect())
}

pub fn width_variable(name: &str) -> Option<u32> {
    variable(name)?.trim().parse().ok().filter(|&width| width > 0)
}

pub fn width() -> u32 {
    let set = width_variable("MANWIDTH").or_else(|| width_variable("COLUMNS"));
    set.or_else(window_width).unwrap_or(DEFAULT_WIDTH)
}

/// The width of the terminal, even if the output goes there through a pipe.
#[cfg(unix)]
fn window_width() -> Option<u32> {
    use rustix::termios::tcgetwinsize;
    let of_controlling = || tcgetwinsize(File::open("/dev/tty").ok()?).ok();
    let size = tcgetwinsize(io::stdout()).ok().or_else(of_controlling)?;
    Some(size.ws_col.into()).filter(|&width| width > 0)
}

#[cfg(not(unix))]
fn window_width() -> Option<u32> {
    crossterm::terminal::size().ok().map(|(columns, _)| columns.into())
}

pub fn is_dumb() -> bool {
    variable("TERM").is_some_and(|name| name == "dumb")
}

/// Whether there is a screen to draw on and a keyboard to read.
pub fn is_interactive() -> bool {
    let has_keyboard = || io::stdin().is_terminal() || File::open("/dev/tty").is_ok();
    io::stdout().is_terminal() && !is_dumb() && has_keyboard()
}

/// The locale's character set, going by its name alone, so that no locale need be installed.
pub fn charset() -> Charset {
    let name = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
    Locale::parse(name.as_deref().unwrap_or("C")).terminal_charset()
}

/// The device to format for. Other character sets are converted from UTF-8.
pub fn device_for(charset: Charset) -> Device {
    match charset {
        Charset::ASCII => Device::Ascii,
        Charset::LATIN1 => Device::Latin1,
        _ => Device::Utf8,
    }
}
