//! Taking the terminal over, and giving it back however the pager ends.

use std::io::{self, Write};
use std::sync::Once;
use std::time::Duration;

use crossterm::event::{self, Event};
use crossterm::terminal;

/// The alternate screen, without wrapping at the right edge.
const ENTER: &[u8] = b"\x1b[?1049h\x1b[?7l";
const LEAVE: &[u8] = b"\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";

pub struct Screen(());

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
        _ = write(LEAVE);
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
        });
        take_over().map(|()| Self(()))
    }

    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        write(bytes)
    }

    pub fn has_input(&self) -> io::Result<bool> {
        event::poll(Duration::ZERO)
    }

    pub fn next_event(&self) -> io::Result<Event> {
        event::read()
    }

    /// Stops the process as Ctrl-Z would, and returns when it is continued.
    pub fn suspend(&self) -> io::Result<()> {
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
    use rustix::process::{Signal, kill_current_process_group};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;

    /// Restores the terminal before a signal ends the process.
    pub fn watch() {
        let Ok(mut signals) = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM]) else { return };
        _ = std::thread::Builder::new().spawn(move || {
            for signal in &mut signals {
                // No frame may be drawn after the terminal has been given back.
                let _screen = std::io::stdout().lock();
                super::restore();
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }

    /// The whole group stops, or a parent such as `git help` would keep the shell waiting.
    pub fn stop() {
        _ = kill_current_process_group(Signal::TSTP);
    }
}

#[cfg(not(unix))]
mod signals {
    pub fn watch() {}
    pub fn stop() {}
}
