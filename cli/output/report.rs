//! Exit statuses, messages and standard output.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::sync::{Mutex, MutexGuard, OnceLock};

use rman_charset::is_bidi_control;

use super::blocks::Blocks;
use super::held::{self, Held, Stream};

static PROGRAM: OnceLock<&'static str> = OnceLock::new();
static BUFFER: OnceLock<Mutex<Blocks<RawOutput>>> = OnceLock::new();

/// man-db's exit statuses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success = 0,
    Usage = 1,
    Failed = 2,
    ChildFailed = 3,
    NotFound = 16,
}

impl Status {
    /// `--compare` has the statuses of diff(1): this for a difference, and `Failed` for any trouble.
    pub const DIFFERENT: Self = Self::Usage;

    /// Merges in another status, keeping the first that is not success.
    pub fn note(&mut self, other: Self) {
        if *self == Self::Success {
            *self = other;
        }
    }
}

/// `Ok` means that the run may go on, though its status may record errors that have been printed.
/// `Err` stops the run, unless the caller reports it and continues.
pub type Outcome = Result<Status, Failure>;

/// An error that has not been printed yet, with its exit status.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: Option<String>,
}

impl Failure {
    pub fn new(status: Status, message: impl Display) -> Self {
        Self { status, message: Some(message.to_string()) }
    }

    pub fn usage(message: impl Display) -> Self {
        Self::new(Status::Usage, message)
    }

    pub fn with_status(self, status: Status) -> Self {
        Self { status, ..self }
    }

    /// Ends the run silently and successfully, as when the output pipe has been closed.
    pub fn quit() -> Self {
        Self { status: Status::Success, message: None }
    }

    /// Prints the message, and returns the exit status.
    pub fn report(self) -> Status {
        if let Some(message) = self.message {
            warn(message);
        }
        self.status
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.message.as_deref().unwrap_or_default())
    }
}

impl From<rman_manpath::Error> for Failure {
    fn from(error: rman_manpath::Error) -> Self {
        let missing = matches!(error.kind, ErrorKind::NotFound | ErrorKind::IsADirectory);
        Self::new(if missing { Status::NotFound } else { Status::Failed }, error)
    }
}

pub fn set_program(name: &'static str) {
    _ = PROGRAM.set(name);
}

pub fn program() -> &'static str {
    PROGRAM.get().unwrap_or(&"rman")
}

/// Replaces control characters with `?`, so that text from a page or a file's name cannot send
/// commands to the terminal.
pub fn printable(text: impl Display) -> String {
    text.to_string().replace(|c| !is_printable(c), "?")
}

pub fn is_printable(character: char) -> bool {
    !character.is_control() && !is_bidi_control(character)
}

/// Writes a line to standard error.
pub fn say(message: impl Display) {
    write_error((printable(message) + "\n").as_bytes());
}

fn write_error(bytes: &[u8]) {
    if let Some(bytes) = held::keep(Stream::Errors, bytes) {
        // Flush first, to keep output and messages in order. An error here recurs at the next
        // flush, which reports it.
        _ = flush();
        _ = io::stderr().write_all(bytes);
    }
}

/// Writes output that was captured earlier.
pub fn release(held: Held) -> Result<(), Failure> {
    for (stream, bytes) in held.0 {
        match stream {
            Stream::Output => print(bytes)?,
            Stream::Errors => write_error(&bytes),
        }
    }
    Ok(())
}

/// Writes a line to standard error, after the program's name.
pub fn warn(message: impl Display) {
    say(format_args!("{}: {message}", program()));
}

/// Unbuffered standard output. `io::Stdout` is bypassed because it hides the error from writing to
/// a closed descriptor.
struct RawOutput;

impl Write for RawOutput {
    #[cfg(unix)]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(rustix::io::write(io::stdout(), bytes)?)
    }

    #[cfg(not(unix))]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write(bytes).and_then(|count| io::stdout().flush().map(|()| count))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes to standard output. A closed pipe ends the run quietly.
pub fn print(bytes: impl AsRef<[u8]> + Into<Vec<u8>>) -> Result<(), Failure> {
    let Some(bytes) = held::keep(Stream::Output, bytes) else { return Ok(()) };
    let written = match buffer() {
        Some(mut buffer) => buffer.write_all(bytes.as_ref()),
        None => RawOutput.write_all(bytes.as_ref()),
    };
    written.map_err(write_failure)
}

/// Starts buffering standard output. The buffer is written when it is full, before any message on
/// standard error, and by [`flush`].
pub fn buffer_output() {
    _ = BUFFER.set(Mutex::new(Blocks::new(RawOutput)));
}

pub fn flush() -> Result<(), Failure> {
    buffer().map_or(Ok(()), |mut buffer| buffer.flush().map_err(write_failure))
}

fn buffer() -> Option<MutexGuard<'static, Blocks<RawOutput>>> {
    BUFFER.get()?.lock().ok()
}

fn write_failure(error: io::Error) -> Failure {
    match error.kind() {
        ErrorKind::BrokenPipe => Failure::quit(),
        _ => Failure::new(Status::Failed, format_args!("cannot write: {error}")),
    }
}

pub fn print_line(text: impl Display) -> Result<(), Failure> {
    print(printable(text) + "\n")
}
