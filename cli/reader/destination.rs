//! Where a formatted page goes: standard output, the reader's pager or the built-in one.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, IsTerminal, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use rman_charset::Charset;

use crate::lookup::library::Library;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::terminal;

const DEFAULT_PROMPT: &str = " $MAN_PN ?ltline %lt?L/%L.:byte %bB.?e (END):?pB %pB\\%.. \
                              (h for help, q to quit)";

/// What the command line says about the pager.
pub struct Paging {
    pub is_off: bool,
    pub wants_built_in: bool,
    pub pager: Option<String>,
    pub prompt: Option<String>,
}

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
        let built_in = if terminal::is_interactive() { Self::BuiltIn } else { Self::Direct };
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

    /// Shows a formatted page, and waits until the reader is done with it.
    pub fn show(&self, title: &str, bytes: &[u8], charset: Charset) -> Outcome {
        let Self::Pager { command, prompt } = self else {
            return report::print(bytes).map(|()| Status::Success);
        };
        let title = for_prompt(title);
        let prompt = prompt.replace("$MAN_PN", &title);
        // A man that was started from the pager of another must not inherit its prompt.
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
            // The reader may quit before the end.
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

/// A command line may start with `exec`, from the days when a shell ran it.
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

/// Asks a reader at a terminal whether to go on to another page.
pub fn wants_next(title: &str) -> bool {
    static AT_TERMINAL: LazyLock<bool> =
        LazyLock::new(|| io::stdout().is_terminal() && io::stdin().is_terminal());
    let Some(Ok(keyboard)) = AT_TERMINAL.then(|| File::open("/dev/tty")) else { return true };
    report::say(format_args!(
        "--Man-- next: {title} [ view (return) | skip (Ctrl-D) | quit (Ctrl-C) ]"
    ));
    BufReader::new(keyboard).read_line(&mut String::new()).is_ok_and(|length| length > 0)
}

/// BusyBox's less does not count, because it shows no emphasis.
fn installed_less() -> Option<PathBuf> {
    let path = env::var_os("PATH")?;
    let directories = env::split_paths(&path).filter(|directory| directory.is_absolute());
    let less = directories.map(|directory| directory.join("less")).find(|less| less.is_file())?;
    (!fs::canonicalize(&less).ok()?.ends_with("busybox")).then_some(less)
}

/// Quotes a title for less, to which a `$` would end the prompt and start more options.
fn for_prompt(title: &str) -> String {
    let mut quoted = String::new();
    for character in report::printable(title).replace('$', "?").chars() {
        quoted.extend("?:.%\\".contains(character).then_some('\\'));
        quoted.push(character);
    }
    quoted
}

#[cfg(unix)]
mod interrupts {
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::{Arc, LazyLock};

    use signal_hook::consts::{SIGINT, SIGQUIT};

    static ARE_FATAL: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
        let flag = Arc::new(AtomicBool::new(true));
        for signal in [SIGINT, SIGQUIT] {
            _ = signal_hook::flag::register_conditional_default(signal, Arc::clone(&flag));
        }
        flag
    });

    /// Ctrl-C is meant for the pager. Ending here would leave it and the shell on one terminal.
    pub fn ignored_during<T>(work: impl FnOnce() -> T) -> T {
        ARE_FATAL.store(false, Ordering::SeqCst);
        let result = work();
        ARE_FATAL.store(true, Ordering::SeqCst);
        result
    }
}

#[cfg(not(unix))]
mod interrupts {
    pub fn ignored_during<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
}
