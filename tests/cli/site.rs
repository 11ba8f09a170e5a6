//! The test fixture: a temporary directory that holds a manual, and ways to run rman in it.
//!
//! Commands are written as one line, such as `LANG=de whatis ls`. In commands and in their output,
//! `$T` stands for the temporary directory.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_rman");

/// A temporary directory that acts as a machine: `man/` is its manpath and `home/` its home.
pub struct Site {
    pub root: PathBuf,
    _directory: TempDir,
}

/// The result of running the program.
pub struct Run {
    pub status: i32,
    pub bytes: Vec<u8>,
    /// Standard output, with `$T` for the site's directory.
    pub out: String,
    pub err: String,
}

/// The source of a minimal page.
pub fn source(name: &str, description: &str) -> String {
    format!(".TH {name} 1\n.SH NAME\n{name} \\- {description}\n.SH DESCRIPTION\nText.\n")
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// The modification time of every file that a test writes.
pub fn long_ago() -> SystemTime {
    UNIX_EPOCH + Duration::from_secs(1_600_000_000)
}

impl Site {
    pub fn new() -> Self {
        let directory = TempDir::new().unwrap();
        Self { root: directory.path().canonicalize().unwrap(), _directory: directory }
    }

    /// A site with a small page at each path in a list that spaces separate.
    pub fn with_pages(paths: &str) -> Self {
        let site = Self::new();
        paths.split_whitespace().for_each(|path| site.page(path, "a page"));
        site
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.root.join(path)
    }

    fn expand(&self, text: &str) -> String {
        text.replace("$T", self.root.to_str().unwrap())
    }

    pub fn directory(&self, path: &str) {
        fs::create_dir_all(self.path(path)).unwrap();
    }

    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), bytes).unwrap();
        self.touch(path, long_ago());
    }

    /// Writes an executable shell script. A child process writes it: if this process had it open
    /// while another test forked, running the script could fail with "text file busy".
    pub fn script(&self, path: &str, body: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", r#"printf '#!/bin/sh\n%s\n' "$1" >"$0" && chmod +x "$0""#]);
        assert!(shell.arg(self.path(path)).arg(body).status().unwrap().success());
    }

    pub fn touch(&self, path: &str, time: SystemTime) {
        File::open(self.path(path)).unwrap().set_modified(time).unwrap();
    }

    /// Writes a minimal page, which is compressed if the path ends in `.gz`.
    pub fn page(&self, path: &str, description: &str) {
        let file = path.rsplit('/').next().unwrap().trim_end_matches(".gz");
        let text = source(file.rsplit_once('.').unwrap().0, description);
        self.write(path, if path.ends_with(".gz") { gzip(text) } else { text.into() });
    }

    pub fn link(&self, path: &str, target: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(self.expand(target), self.path(path)).unwrap();
    }

    /// Writes the user's configuration file.
    pub fn configure(&self, text: &str) {
        self.write("home/.manpath", self.expand(text));
    }

    pub fn files_in(&self, path: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(path)).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Splits a line such as `LANG=de whatis ls` into environment variables and arguments, and adds
    /// the variables that every test needs.
    pub fn parse(&self, line: &str) -> (Vec<(String, String)>, Vec<String>) {
        let usual = "MAN_TEST_DISABLE_SYSTEM_CONFIG=1 MANPATH=$T/man HOME=$T/home LANG=C.UTF-8";
        let words = shell_words::split(&format!("{usual} {line}")).unwrap();
        let mut words: Vec<String> = words.iter().map(|word| self.expand(word)).collect();
        let command = words.split_off(words.iter().position(|word| !word.contains('=')).unwrap());
        let pair = |word: &String| word.split_once('=').map(|(k, v)| (k.into(), v.into())).unwrap();
        (words.iter().map(pair).collect(), command)
    }

    pub fn command(&self, line: &str) -> Command {
        self.program(Path::new(PROGRAM), line)
    }

    /// Like `command`, for another program than rman.
    pub fn program(&self, program: &Path, line: &str) -> Command {
        use std::os::unix::process::CommandExt;
        let (variables, words) = self.parse(line);
        let mut command = Command::new(program);
        command.arg0(&words[0]).args(&words[1..]).current_dir(&self.root);
        // COLUMNS keeps out the width of the terminal that runs the tests.
        command.env_clear().env("COLUMNS", "80").envs(variables);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.feed(line, "")
    }

    /// Runs a command with the given standard input.
    pub fn feed(&self, line: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(line).spawn().unwrap();
        _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        let text =
            |bytes| String::from_utf8_lossy(bytes).replace(self.root.to_str().unwrap(), "$T");
        let status = output.status.code().expect("the program should not die of a signal");
        Run { status, out: text(&output.stdout), err: text(&output.stderr), bytes: output.stdout }
    }

    /// The output of a command that must succeed.
    #[track_caller]
    pub fn out(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.status, 0, "{line}: {}", run.err);
        run.out
    }

    /// The paths that a command prints, relative to the site and joined by spaces.
    #[track_caller]
    pub fn paths(&self, line: &str) -> String {
        self.out(line).replace("$T/", "").trim_end().replace('\n', " ")
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

#[track_caller]
pub fn assert_lacks(text: &str, part: &str) {
    assert!(!text.contains(part), "{part:?} is in:\n{text}");
}

/// Finds a program on the `PATH` of the tests.
pub fn installed(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    std::env::split_paths(&path).map(|at| at.join(name)).find(|file| file.exists())
}

/// Says that a test cannot run here. The harness would hide `eprintln!` in a test that passes.
pub fn skip(reason: &str) {
    let test = std::thread::current();
    _ = writeln!(std::io::stderr(), "SKIPPED {}: {reason}", test.name().unwrap_or_default());
}

#[test]
fn a_translation_that_is_left_out_is_named() {
    let site = Site::new();
    site.write("own/man1/tea.1", source("tea", "brew"));
    site.write("own/de/man1/tea.1", source("tea", "aufgießen"));
    let run = site.run("rman --site=out ./own");
    assert_has(&run.err, "own/de/man1/tea.1: left out");
    assert_has(&run.err, "give each language a site of its own");
}
