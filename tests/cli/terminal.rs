//! Runs the program in a pseudo-terminal, and emulates its screen.
//!
//! Methods such as `shows` and `copies` are assertions: they wait until the condition holds, and
//! panic with the screen's contents if it never does.

use std::io::{Read, Write};
use std::path::Path;
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::Command as _;
use crossterm::clipboard::CopyToClipboard;
use pty_process::Size;
use pty_process::blocking::{Command, Pty};

use crate::site::{PROGRAM, Site};

/// The timeout for output. Only a failing test waits this long.
pub const PATIENCE: Duration = Duration::from_secs(30);
const ROWS: u16 = 12;

fn nonzero(cells: u16) -> std::num::NonZero<u16> {
    cells.try_into().unwrap()
}

pub struct Terminal {
    pty: Arc<Pty>,
    child: Child,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
    received: Vec<u8>,
}

impl Terminal {
    pub fn start(site: &Site, line: &str) -> Self {
        Self::start_program(site, Path::new(PROGRAM), line, ROWS)
    }

    pub fn start_program(site: &Site, program: &Path, line: &str, rows: u16) -> Self {
        let (pty, device) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(rows, 80)).unwrap();
        let (variables, words) = site.parse(line);
        let command = Command::new(program).arg0(&words[0]).args(&words[1..]);
        let child =
            command.current_dir(&site.root).env_clear().envs(variables).spawn(device).unwrap();
        let (pty, (sender, output)) = (Arc::new(pty), mpsc::channel());
        let reader = Arc::clone(&pty);
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = (&*reader).read(&mut buffer) {
                _ = sender.send(buffer[..length].to_vec());
            }
        });
        let emulator = vt100::Parser::new(nonzero(rows), nonzero(80), 0);
        Self { pty, child, output, emulator, received: Vec::new() }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Waits until `text` is shown, and returns its row and column. The row must not have
    /// double-width characters before it.
    #[track_caller]
    pub fn find(&mut self, text: &str) -> (u16, u16) {
        let screen = self.shows(text).screen();
        let mut rows = screen.rows(0, screen.size().1.get()).zip(0..);
        rows.find_map(|(line, row)| Some((row, line[..line.find(text)?].chars().count() as u16)))
            .unwrap()
    }

    /// Waits until `text` is shown and its first cell passes `test`.
    #[track_caller]
    pub fn shows_with(&mut self, text: &str, test: impl Fn(&vt100::Cell) -> bool) -> &mut Self {
        let (row, column) = self.find(text);
        self.wait_until(|screen| screen.cell(row, column).is_some_and(&test))
    }

    #[track_caller]
    pub fn click(&mut self, text: &str) -> &mut Self {
        let (row, column) = self.find(text);
        let place = format!("{};{}", column + 1, row + 1);
        self.press(&format!("\x1b[<0;{place}M\x1b[<0;{place}m"))
    }

    /// Drags from the start of a text to its end.
    #[track_caller]
    pub fn drag_over(&mut self, text: &str) -> &mut Self {
        let (row, column) = self.find(text);
        let [from, to] = [1, text.len() as u16].map(|own| format!("{};{}", column + own, row + 1));
        self.press(&format!("\x1b[<0;{from}M\x1b[<32;{to}M\x1b[<0;{to}m"))
    }

    pub fn resize(&mut self, columns: u16) -> &mut Self {
        self.emulator.screen_mut().set_size(nonzero(ROWS), nonzero(columns));
        self.pty.resize(Size::new(ROWS, columns)).unwrap();
        self
    }

    pub fn terminate(&mut self) -> &mut Self {
        use rustix::process::{Pid, Signal, kill_process};
        kill_process(Pid::from_child(&self.child), Signal::TERM).unwrap();
        self
    }

    #[track_caller]
    pub fn wait_until(&mut self, test: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        self.receive_until(|terminal| test(terminal.screen()))
    }

    /// Waits until exactly this text is sent to the clipboard.
    #[track_caller]
    pub fn copies(&mut self, text: &str) -> &mut Self {
        let mut escape = String::new();
        CopyToClipboard::to_clipboard_from(text).write_ansi(&mut escape).unwrap();
        self.receive_until(|terminal| String::from_utf8_lossy(&terminal.received).contains(&escape))
    }

    #[track_caller]
    fn receive_until(&mut self, test: impl Fn(&Self) -> bool) -> &mut Self {
        while !test(self) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("the screen stays at:\n{}", self.screen().contents());
            };
            self.emulator.process(&bytes);
            self.received.extend(bytes);
        }
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.wait_until(|screen| screen.contents().contains(text))
    }

    #[track_caller]
    pub fn shows_at_top(&mut self, text: &str) -> &mut Self {
        self.wait_until(|screen| screen.contents().lines().next().is_some_and(|l| l.contains(text)))
    }

    /// Waits for the program to exit, checks that it restored the terminal, and returns its status.
    #[track_caller]
    pub fn ends(&mut self) -> Option<i32> {
        use rustix::termios::{LocalModes, tcgetattr};
        while let Ok(bytes) = self.output.recv_timeout(PATIENCE) {
            self.emulator.process(&bytes);
        }
        assert!(!self.screen().alternate_screen() && !self.screen().hide_cursor());
        assert_eq!(self.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert!(tcgetattr(&*self.pty).unwrap().local_modes.contains(LocalModes::ICANON));
        self.child.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
