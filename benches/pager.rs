//! How long the built-in pager takes from a key, or a new size of its window, to the whole frame.
//!
//! `RMAN_PAGE` names the page to use in place of the installed bash(1).

#[cfg(unix)]
mod in_terminal {
    use std::io::{Read, Write};
    use std::process::Child;

    use criterion::Criterion;
    use pty_process::Size;
    use pty_process::blocking::{Command, Pty};

    const ROWS: u16 = 50;
    const END_OF_FRAME: &[u8] = b"\x1b[?2026l";

    struct Pager {
        pty: Pty,
        child: Child,
    }

    impl Pager {
        fn start() -> Self {
            let (pty, device) = pty_process::blocking::open().unwrap();
            pty.resize(Size::new(ROWS, 100)).unwrap();
            let page = std::env::var("RMAN_PAGE").unwrap_or("bash".into());
            let command = Command::new(env!("CARGO_BIN_EXE_rman")).args(["--browse", &page]);
            let command =
                command.env("TERM", "xterm").env("LC_ALL", "C.UTF-8").env_remove("MANWIDTH");
            let mut pager = Self { pty, child: command.spawn(device).unwrap() };
            pager.wait_for_frame();
            pager
        }

        fn wait_for_frame(&mut self) {
            let (mut output, mut buffer) = (Vec::new(), [0; 1 << 14]);
            while !output.ends_with(END_OF_FRAME) {
                let length = self.pty.read(&mut buffer).expect("the page is there");
                assert!(length > 0, "the pager has ended");
                output.extend(&buffer[..length]);
            }
        }

        fn press(&mut self, key: u8) {
            self.pty.write_all(&[key]).unwrap();
            self.wait_for_frame();
        }

        fn type_keys(&mut self, keys: &str) {
            keys.bytes().for_each(|key| self.press(key));
        }

        fn resize(&mut self, columns: u16) {
            self.pty.resize(Size::new(ROWS, columns)).unwrap();
            self.wait_for_frame();
        }
    }

    impl Drop for Pager {
        fn drop(&mut self) {
            _ = self.child.kill();
            _ = self.child.wait();
        }
    }

    pub fn run(criterion: &mut Criterion) {
        // The last key is typed and erased in turn, so each is a search of the whole page.
        for (name, keys) in
            [("common letter", "/e "), ("phrase", "/command substitution"), ("absent", "/zyzzyx")]
        {
            let mut pager = Pager::start();
            pager.type_keys(&format!("50p{keys}"));
            let mut turns = [0x7f, keys.as_bytes()[keys.len() - 1]].into_iter().cycle();
            criterion.bench_function(&format!("keystroke/{name}"), |bencher| {
                bencher.iter(|| pager.press(turns.next().unwrap()));
            });
        }
        for (name, keys) in [("plain", "50p"), ("with a search", "50p/file\r")] {
            let mut pager = Pager::start();
            pager.type_keys(keys);
            let mut widths = [80, 120].into_iter().cycle();
            criterion.bench_function(&format!("resize/{name}"), |bencher| {
                bencher.iter(|| pager.resize(widths.next().unwrap()));
            });
        }
    }
}

fn main() {
    #[cfg(unix)]
    in_terminal::run(&mut criterion::Criterion::default().sample_size(20).configure_from_args());
}
