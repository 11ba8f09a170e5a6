//! `--from-help`: a page that is made of a command's help.

use std::ffi::OsString;
use std::io::{self, Read};
use std::process::Command;
use std::time::Duration;

use rman_charset::{Charset, to_unicode_or};
use rman_help::Page;
use rman_manpath::{Contents, PageFile};

use crate::output::report::{Failure, Status};
use crate::output::{cells, terminal};
use rman_fetch::capture::{self, Captured, Limits};

/// Programs in Python or Java can take seconds to start, and the longest help is some 300 KiB.
const LIMITS: Limits = Limits { time: Duration::from_secs(10), bytes: 2 << 20 };
/// How much of a program's complaint is quoted.
const WIDEST_QUOTE: usize = 200;

pub struct HelpSource {
    /// The date for the page's footer.
    pub date: String,
}

impl HelpSource {
    /// Makes the page of a program and its subcommands. If the first word is `-`, the help is read
    /// from standard input, and any further words name the command.
    pub fn page(&self, command: &[OsString]) -> Result<PageFile, Failure> {
        let words: Vec<String> = command.iter().map(|word| word.to_string_lossy().into()).collect();
        let page = match words.split_first() {
            Some((first, named)) if first == "-" => Page::from_help(&read_input()?, named),
            _ => run_for_help(command, &words)?,
        };
        let contents = Contents { bytes: page.to_man(&self.date).into(), ..Contents::default() };
        Ok(PageFile::from_contents(&format!("{}.1", page.name()), contents))
    }
}

fn read_input() -> Result<String, Failure> {
    let fail = |cause: String| Failure::new(Status::Failed, format!("standard input: {cause}"));
    let mut bytes = Vec::new();
    let mut input = io::stdin().lock().take(LIMITS.bytes as u64 + 1);
    input.read_to_end(&mut bytes).map_err(|error| fail(error.to_string()))?;
    if bytes.len() > LIMITS.bytes {
        return Err(fail(format!("more than {} MiB is too much for help", LIMITS.bytes >> 20)));
    }
    match decoded(&bytes) {
        None => Err(fail("this is binary data, not help".into())),
        Some(text) if text.trim().is_empty() => {
            Err(fail("there is no text; if the help goes to standard error, add 2>&1".into()))
        }
        Some(text) => Ok(text),
    }
}

fn decoded(bytes: &[u8]) -> Option<String> {
    // Escape sequences and overstrikes could pass for binary data.
    let as_utf8 = str::from_utf8(bytes).ok().filter(|text| !text.contains('\0'));
    let legacy =
        || Some(terminal::charset()).filter(|own| ![Charset::UTF8, Charset::ASCII].contains(own));
    let convert = || to_unicode_or(bytes, legacy(), || Charset::LATIN1).ok().map(String::from);
    as_utf8.map(String::from).or_else(convert)
}

fn run_for_help(command: &[OsString], words: &[String]) -> Result<Page, Failure> {
    let call = format!("'{} --help'", words.join(" "));
    let mut process = Command::new(&command[0]);
    // The page is the same whatever terminal it was made in.
    process.args(&command[1..]).arg("--help").env("COLUMNS", "80").env("NO_COLOR", "1");
    let Captured { output, errors, status } =
        run_in_own_group(&mut process).map_err(|error| match error {
            capture::Error::Io(error) if error.kind() == io::ErrorKind::NotFound => {
                let name = &words[0];
                let is_here = std::path::Path::new(name).is_file() && !name.contains('/');
                let hint = if is_here {
                    format!("; for the file here, write ./{name}")
                } else {
                    String::new()
                };
                Failure::new(Status::NotFound, format!("there is no command '{name}'{hint}"))
            }
            capture::Error::Io(error) => child_failure(format!("cannot run {call}: {error}")),
            capture::Error::Interrupted => child_failure(format!("{call} was interrupted")),
            capture::Error::TooSlow => child_failure(format!(
                "{call} did not finish in {} seconds, and was stopped",
                LIMITS.time.as_secs()
            )),
            capture::Error::TooLong => child_failure(format!(
                "{call} printed more than {} MiB, and was stopped",
                LIMITS.bytes >> 20
            )),
        })?;
    let [output, errors] = [output, errors].map(|bytes| decoded(&bytes).unwrap_or_default());
    // Help may be on either stream, or start on one and go on on the other. Standard error counts
    // only if it has some, since otherwise it holds warnings.
    let has_help_in_errors = Page::from_help(&errors, words).looks_like_help();
    let help = if has_help_in_errors { format!("{output}\n{errors}") } else { output.clone() };
    let page = Page::from_help(&help, words);
    let is_plain_help = status.success() && output.split_whitespace().nth(3).is_some();
    if page.looks_like_help() || is_plain_help {
        return Ok(page);
    }
    let ending = if status.success() { String::new() } else { format!(" ({status})") };
    let said = errors.lines().chain(output.lines()).map(str::trim).find(|line| !line.is_empty());
    let quote = said.map(|line| format!("; it said: {}", cells::fitting(line, WIDEST_QUOTE)));
    Err(child_failure(format!("{call} printed no help{ending}{}", quote.unwrap_or_default())))
}

/// In a process group of its own a program cannot read the terminal, and whatever it has started
/// can be stopped with it.
#[cfg(unix)]
fn run_in_own_group(process: &mut Command) -> Result<Captured, capture::Error> {
    use std::os::unix::process::CommandExt;

    use rustix::process::{Pid, Signal, kill_process_group};

    crate::output::interrupts::deferred_during(|is_interrupted| {
        capture::run(process.process_group(0), LIMITS, is_interrupted, |child| {
            _ = kill_process_group(Pid::from_child(child), Signal::KILL);
        })
    })
}

#[cfg(not(unix))]
fn run_in_own_group(process: &mut Command) -> Result<Captured, capture::Error> {
    capture::run(process, LIMITS, || false, |_| {})
}

fn child_failure(message: String) -> Failure {
    Failure::new(Status::ChildFailed, message)
}
