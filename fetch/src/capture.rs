//! Runs a program without input, within limits, and collects what it prints.

use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

/// How often to look whether the program has ended, or the user has interrupted.
const POLL: Duration = Duration::from_millis(10);
/// How long to wait for more after the program has ended. What it started may still hold the pipes.
const GRACE: Duration = Duration::from_millis(500);

#[derive(Clone, Copy)]
pub struct Limits {
    pub time: Duration,
    /// For both streams together.
    pub bytes: usize,
}

impl Limits {
    pub const NONE: Self = Self { time: Duration::MAX, bytes: usize::MAX };
}

pub struct Captured {
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
    pub status: ExitStatus,
}

pub enum Error {
    Io(io::Error),
    Interrupted,
    TooSlow,
    TooLong,
}

enum Chunk {
    Output(Vec<u8>),
    Errors(Vec<u8>),
}

/// Runs a program to its end. If it passes a limit or the user interrupts, it is killed, and
/// `stop_others` is called first, for whatever it has started.
pub fn run(
    command: &mut Command,
    limits: Limits,
    is_interrupted: fn() -> bool,
    stop_others: fn(&Child),
) -> Result<Captured, Error> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(Error::Io)?;
    collect(&mut child, limits, is_interrupted).inspect_err(|_| {
        stop_others(&child);
        _ = child.kill().and_then(|()| child.wait());
    })
}

fn collect(
    child: &mut Child,
    limits: Limits,
    is_interrupted: fn() -> bool,
) -> Result<Captured, Error> {
    let (sender, chunks) = mpsc::sync_channel(16);
    forward(child.stdout.take(), Chunk::Output, sender.clone())?;
    forward(child.stderr.take(), Chunk::Errors, sender)?;
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let (started, mut ended) = (Instant::now(), None);
    loop {
        let received = chunks.recv_timeout(POLL);
        let are_closed = matches!(received, Err(RecvTimeoutError::Disconnected));
        let is_quiet = received.is_err();
        match received {
            Ok(Chunk::Output(bytes)) => output.extend(bytes),
            Ok(Chunk::Errors(bytes)) => errors.extend(bytes),
            Err(_) => {}
        }
        if output.len() + errors.len() > limits.bytes {
            return Err(Error::TooLong);
        }
        if ended.is_none() {
            ended = child.try_wait().map_err(Error::Io)?.map(|status| (status, Instant::now()));
        }
        match ended {
            _ if is_interrupted() => return Err(Error::Interrupted),
            Some((status, when)) if are_closed || is_quiet && when.elapsed() > GRACE => {
                return Ok(Captured { output, errors, status });
            }
            _ if started.elapsed() > limits.time => return Err(Error::TooSlow),
            _ if are_closed => thread::sleep(POLL),
            _ => {}
        }
    }
}

/// Sends on what comes through a pipe, from a thread that ends with the pipe or the receiver.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    chunk: fn(Vec<u8>) -> Chunk,
    sender: SyncSender<Chunk>,
) -> Result<(), Error> {
    let Some(mut pipe) = pipe else { return Ok(()) };
    let work = move || {
        let mut buffer = [0; 16 << 10];
        loop {
            match pipe.read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(length @ 1..) if sender.send(chunk(buffer[..length].to_vec())).is_ok() => {}
                _ => return,
            }
        }
    };
    thread::Builder::new().spawn(work).map(drop).map_err(Error::Io)
}
