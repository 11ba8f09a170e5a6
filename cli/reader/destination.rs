//! Chooses where a formatted page goes (standard output, an external pager or the built-in one),
//! and runs the external pager.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, IsTerminal, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use rman_charset::Charset;

use crate::edition::IS_FULL;
use crate::lookup::library::Library;
use crate::output::interrupts;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::terminal;

/// The status line for less, in its prompt language. `$MAN_PN` is replaced by the page's title.
const DEFAULT_PROMPT: &str = " $MAN_PN ?ltline %lt?L/%L.:byte %bB.?e (END):?pB %pB\\%.. \
                              (h for help, q to quit)";

/// The command-line options that concern the pager.
pub struct Paging {
    pub is_off: bool,
    pub wants_built_in: bool,
    pub pager: Option<String>,
    pub prompt: Option<String>,
}

/// Where a page goes. `Direct` is standard output, with no pager.
#[derive(Clone)]
pub enum Destination {
    Direct,
    Pager { command: Vec<String>, prompt: String },
    BuiltIn,
}

impl Destination {
    pub fn choose(paging: &Paging, library: &Library) -> Result<Self, Failure> {
        if !io::stdout().is_terminal() || paging.is_off {
            return Ok(Self::Direct);
        }
        let built_in =
            if IS_FULL && terminal::is_interactive() { Self::BuiltIn } else { Self::Direct };
        if paging.wants_built_in {
            return Ok(built_in);
        }
        let set = paging.pager.clone().or_else(|| env::var("MANPAGER").ok());
        let set = set.or_else(|| terminal::variable("PAGER"));
        let command = match set.or_else(|| library.manual().ok()?.config.pager.clone()) {
            Some(line) => pager_words(&line)
                .map_err(|error| Failure::usage(format_args!("pager '{line}': {error}")))?,
            None => match installed_less().filter(|_| !terminal::is_dumb()) {
                Some(less) => vec![less.to_string_lossy().into_owned()],
                None => return Ok(built_in),
            },
        };
        if command.is_empty() || command == ["cat"] {
            return Ok(Self::Direct);
        }
        let prompt = paging.prompt.clone().or_else(|| terminal::variable("MANLESS"));
        Ok(Self::Pager { command, prompt: prompt.unwrap_or_else(|| DEFAULT_PROMPT.into()) })
    }

    /// Shows a formatted page, and waits until the user has left the pager.
    pub fn show(&self, title: &str, bytes: &[u8], charset: Charset) -> Outcome {
        let Self::Pager { command, prompt } = self else {
            return report::print(bytes).map(|()| Status::Success);
        };
        let title = for_prompt(title);
        let prompt = prompt.replace("$MAN_PN", &title);
        // `MAN_ORIG_LESS` keeps the user's own `LESS`, so that a `man` started from inside this
        // pager does not inherit this page's prompt.
        let users = env::var("MAN_ORIG_LESS").or_else(|_| env::var("LESS")).unwrap_or_default();
        let mut pager = Command::new(&command[0]);
        pager.args(&command[1..]).stdin(Stdio::piped()).env("MAN_PN", title);
        pager.env("LESS", format!("-ix8RmPm{prompt}$PM{prompt}${users}"));
        pager.env("MAN_ORIG_LESS", users);
        if env::var_os("LESSCHARSET").is_none() {
            pager.envs(less_charset(charset).map(|name| ("LESSCHARSET", name)));
        }
        let ended = interrupts::ignored_during(|| {
            let mut child = pager.spawn()?;
            // The user may quit before reading everything, so a failed write is no error.
            _ = child.stdin.take().map(|mut input| input.write_all(bytes));
            child.wait()
        });
        match ended {
            Ok(status) if status.success() => return Ok(Status::Success),
            Ok(status) => report::warn(format_args!("pager '{}' ended with {status}", command[0])),
            Err(error) => {
                report::print(bytes)?;
                report::warn(format_args!("cannot run pager '{}': {error}", command[0]));
            }
        }
        Ok(Status::ChildFailed)
    }
}

/// Splits a pager command into words. A leading `exec` is dropped: older versions of man ran the
/// command through a shell, and users' settings still have it.
fn pager_words(line: &str) -> Result<Vec<String>, shell_words::ParseError> {
    let mut words = terminal::split_words(line)?;
    if words.len() > 1 && words[0] == "exec" {
        words.remove(0);
    }
    Ok(words)
}

fn less_charset(charset: Charset) -> Option<&'static str> {
    Some(match charset.name() {
        "UTF-8" => "utf-8",
        "US-ASCII" => "ascii",
        "KOI8-R" | "KOI8-U" => "koi8-r",
        "windows-1251" => "windows",
        name if name.starts_with("ISO-8859") => "iso8859",
        _ => return None,
    })
}

/// Asks whether to show the next of several pages. Without a terminal the answer is yes.
pub fn wants_next(title: &str) -> bool {
    static AT_TERMINAL: LazyLock<bool> =
        LazyLock::new(|| io::stdout().is_terminal() && io::stdin().is_terminal());
    let Some(Ok(keyboard)) = AT_TERMINAL.then(|| File::open("/dev/tty")) else { return true };
    report::say(format_args!(
        "--Man-- next: {title} [ view (return) | skip (Ctrl-D) | quit (Ctrl-C) ]"
    ));
    BufReader::new(keyboard).read_line(&mut String::new()).is_ok_and(|length| length > 0)
}

/// Finds `less` on `PATH`. BusyBox's does not count, because it cannot show bold or underline.
fn installed_less() -> Option<PathBuf> {
    let path = env::var_os("PATH")?;
    let directories = env::split_paths(&path).filter(|directory| directory.is_absolute());
    let less = directories.map(|directory| directory.join("less")).find(|less| less.is_file())?;
    (!fs::canonicalize(&less).ok()?.ends_with("busybox")).then_some(less)
}

/// Escapes a title for less's prompt. A `$` is replaced, because it would end the prompt and let
/// the rest of the title be read as options.
fn for_prompt(title: &str) -> String {
    let mut quoted = String::new();
    for character in report::printable(title).replace('$', "?").chars() {
        quoted.extend("?:.%\\".contains(character).then_some('\\'));
        quoted.push(character);
    }
    quoted
}
