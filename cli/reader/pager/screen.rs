//! Puts the terminal into full-screen raw mode, and restores it however the pager ends: normally,
//! by a panic or by a signal.

use std::io::{self, Write};
use std::sync::Once;
use std::time::Duration;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{self, Event};
use crossterm::terminal;

/// Switches to the alternate screen, and turns off wrapping at the right edge.
const ENTER: &[u8] = b"\x1b[?1049h\x1b[?7l";
/// Undoes `ENTER`, ends any synchronized update, resets the style and shows the cursor.
const LEAVE: &[u8] = b"\x1b[?2026l\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
/// Asks the terminal to report buttons, the wheel and dragging, but not other movement.
const TAKE_MOUSE: &[u8] = b"\x1b[?1000h\x1b[?1002h\x1b[?1006h";
const LEAVE_MOUSE: &[u8] = b"\x1b[?1006l\x1b[?1002l\x1b[?1000l";

pub struct Screen {
    has_mouse: bool,
}

/// The window's columns and rows.
pub fn size() -> (usize, usize) {
    let size = terminal::window_size().ok().filter(|size| size.columns > 0 && size.rows > 0);
    size.map_or((80, 24), |size| (size.columns.into(), size.rows.into()))
}

fn write(bytes: &[u8]) -> io::Result<()> {
    io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
}

fn take_over() -> io::Result<()> {
    terminal::enable_raw_mode().and_then(|()| write(ENTER))
}

fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(false) {
        _ = write(&[LEAVE_MOUSE, LEAVE].concat());
        _ = terminal::disable_raw_mode();
    }
}

impl Screen {
    pub fn open() -> io::Result<Self> {
        static GUARDS: Once = Once::new();
        GUARDS.call_once(|| {
            // A panic aborts, so no destructor would run.
            let report = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                restore();
                report(panic);
            }));
            signals::watch();
            signals::watch_for_hangup();
        });
        take_over().map(|()| Self { has_mouse: false })
    }

    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        write(bytes)
    }

    pub fn set_mouse(&mut self, on: bool) -> io::Result<()> {
        match std::mem::replace(&mut self.has_mouse, on) == on {
            true => Ok(()),
            false => write(if on { TAKE_MOUSE } else { LEAVE_MOUSE }),
        }
    }

    /// Asks the terminal to put text on the clipboard, by OSC 52.
    pub fn copy(&self, text: &str) -> io::Result<()> {
        crossterm::execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }

    pub fn has_input(&self) -> io::Result<bool> {
        self.has_input_within(Duration::ZERO)
    }

    pub fn has_input_within(&self, time: Duration) -> io::Result<bool> {
        event::poll(time)
    }

    pub fn next_event(&self) -> io::Result<Event> {
        event::read()
    }

    /// Stops the process as Ctrl-Z would, and returns when it is continued.
    pub fn suspend(&mut self) -> io::Result<()> {
        self.has_mouse = false;
        restore();
        signals::stop();
        take_over()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

#[cfg(unix)]
mod signals {
    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::process::{Signal, kill_current_process_group};
    use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2};
    use signal_hook::iterator::Signals;

    /// Restores the terminal before a signal ends the process.
    pub fn watch() {
        let fatal = [SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2];
        let Ok(mut signals) = Signals::new(fatal) else { return };
        _ = std::thread::Builder::new().spawn(move || {
            for signal in &mut signals {
                // Hold the lock, so that no frame is drawn after the terminal has been restored.
                let _screen = std::io::stdout().lock();
                super::restore();
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }

    /// Raises `SIGHUP` when the terminal closes. A shell does not always pass that signal on, and
    /// crossterm would then spin for ever on the dead terminal.
    pub fn watch_for_hangup() {
        _ = std::thread::Builder::new().spawn(|| {
            let screen = std::io::stdout();
            let mut watched = [PollFd::new(&screen, PollFlags::empty())];
            while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
            if watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR) {
                _ = signal_hook::low_level::raise(SIGHUP);
            }
        });
    }

    /// Stops the whole process group. If only rman stopped, a parent such as `git help` would keep
    /// the shell waiting.
    pub fn stop() {
        _ = kill_current_process_group(Signal::TSTP);
    }
}

#[cfg(not(unix))]
mod signals {
    pub fn watch() {}
    pub fn watch_for_hangup() {}
    pub fn stop() {}
}
