//! Formatting one source with rman and with groff, into text that can be compared and read.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use rman::{Device, Emphasis, Macros, Options, Severity};

const DATE: i64 = 1_700_000_000;

/// What both formatters are told besides the source.
#[derive(Clone, Debug, Default)]
pub struct Setup {
    /// Whether man and mdoc are there, as with `-mandoc`.
    pub has_macros: bool,
    pub device: Device,
    pub registers: Vec<(String, String)>,
    /// Where the files are that the source includes.
    pub directory: Option<PathBuf>,
}

#[derive(Debug)]
pub struct Output {
    /// Bold text stands in `«»` and italic text in `‹›`. No line ends with a space.
    pub text: String,
    /// What went to the standard error.
    pub messages: String,
}

/// The command in `RMAN_GROFF`, which has to run groff 1.23.
pub fn command() -> Option<Vec<String>> {
    let words: Vec<_> = env::var("RMAN_GROFF").ok()?.split_whitespace().map(Into::into).collect();
    (!words.is_empty()).then_some(words)
}

impl Setup {
    pub fn with_rman(&self, source: &str) -> Output {
        let macros = if self.has_macros { Macros::Detect } else { Macros::None };
        let mut options = Options::new().macros(macros).device(self.device).equations(true);
        options = options.emphasis(Emphasis::Sgr).date(DATE).system_name("Debian");
        for (name, value) in &self.registers {
            options = options.register(name, value);
        }
        if let Some(directory) = self.directory.clone() {
            options = options.includes(move |name, _| fs::read(directory.join(name)));
        }
        let document = rman::format(source.as_bytes(), &options);
        let said = document
            .diagnostics()
            .iter()
            .filter(|said| !matches!(said.severity, Severity::Warning(_)));
        Output {
            text: self.readable(document.to_bytes()),
            messages: said.map(|said| format!("{}\n", said.message)).collect(),
        }
    }

    pub fn with_groff(&self, command: &[String], source: &str) -> Output {
        let mut groff = Command::new(&command[0]);
        groff.args(&command[1..]).args(["-Kutf8", "-t", "-e", "-M."]).arg(match self.device {
            Device::Ascii => "-Tascii",
            Device::Latin1 => "-Tlatin1",
            _ => "-Tutf8",
        });
        if self.has_macros {
            groff.args(["-mandoc", "-rU0"]);
        }
        groff.args(self.registers.iter().map(|(name, value)| format!("-r{name}={value}")));
        groff.env("SOURCE_DATE_EPOCH", DATE.to_string()).envs([("TZ", "UTC"), ("GROFF_SGR", "1")]);
        if let Some(directory) = &self.directory {
            groff.current_dir(directory);
        }
        groff.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = groff.spawn().unwrap_or_else(|error| panic!("{}: {error}", command[0]));
        let mut input = child.stdin.take().unwrap();
        let output = thread::scope(|scope| {
            // groff need not read all of it.
            scope.spawn(move || input.write_all(source.as_bytes()).ok());
            child.wait_with_output().unwrap()
        });
        let messages = String::from_utf8_lossy(&output.stderr).into_owned();
        Output { text: self.readable(output.stdout), messages }
    }

    fn readable(&self, bytes: Vec<u8>) -> String {
        let text = match self.device {
            Device::Latin1 => bytes.into_iter().map(char::from).collect(),
            _ => String::from_utf8_lossy(&bytes).into_owned(),
        };
        let mut style = Style::default();
        text.lines().map(|line| readable_line(line, &mut style) + "\n").collect()
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Style {
    is_bold: bool,
    is_italic: bool,
    /// The last digit of its SGR code.
    color: Option<char>,
}

impl Style {
    fn apply(&mut self, code: &str) {
        match code.as_bytes() {
            b"0" | b"" => *self = Self::default(),
            b"1" | b"22" => self.is_bold = code == "1",
            b"4" | b"24" => self.is_italic = code == "4",
            [b'3', digit] => self.color = Some(char::from(*digit)).filter(|&digit| digit != '9'),
            _ => {}
        }
    }

    fn opening(self) -> String {
        let color = self.color.map(|digit| format!("⟦{digit}:")).unwrap_or_default();
        color + &"«".repeat(self.is_bold.into()) + &"‹".repeat(self.is_italic.into())
    }

    fn closing(self) -> String {
        let marks = [(self.is_italic, '›'), (self.is_bold, '»'), (self.color.is_some(), '⟧')];
        marks.into_iter().filter_map(|(is_on, mark)| is_on.then_some(mark)).collect()
    }
}

/// A space has no style of its own, so it does not matter how the escapes are grouped around it.
fn readable_line(mut rest: &str, style: &mut Style) -> String {
    let (mut line, mut shown, mut spaces) = (String::new(), Style::default(), 0);
    while let Some(first) = rest.chars().next() {
        if let Some((codes, after)) = rest.strip_prefix("\x1b[").and_then(|r| r.split_once('m')) {
            codes.split(';').for_each(|code| style.apply(code));
            rest = after;
            continue;
        }
        rest = &rest[first.len_utf8()..];
        if first == ' ' {
            spaces += 1;
            continue;
        }
        let gap = " ".repeat(std::mem::take(&mut spaces));
        line += &if shown == *style { gap } else { shown.closing() + &gap + &style.opening() };
        line.push(if first == '\x08' { '⌫' } else { first });
        shown = *style;
    }
    line + &shown.closing()
}
