//! Tiny inputs beside what groff 1.23 prints for them, in the `.cases` files of this directory.
//!
//! ```text
//! %% roff                     how the cases from here on are framed; see `Frame::parse`
//! == br breaks the line       a test's name
//! a                           its input
//! .br
//! b
//! --
//! a                           its output, with bold text in «» and italic text in ‹›
//! b
//! ```
//!
//! | Command | Does |
//! | --- | --- |
//! | `cargo test --test cases [NAME]` | holds rman to the outputs |
//! | `RMAN_GROFF=groff cargo test --test cases` | holds groff to them |
//! | `RMAN_GROFF=groff RMAN_RECORD=1 cargo test --test cases` | has groff fill in the missing ones |

#[path = "../../support/groff.rs"]
mod groff;

use std::path::{Path, PathBuf};
use std::{env, fs};

use groff::Setup;
use libtest_mimic::{Arguments, Trial};
use rman::Device;

/// What stands around a case's input, and is left out of its output.
#[derive(Clone, Default)]
struct Frame {
    setup: Setup,
    preamble: &'static str,
    /// Whether the header, the first heading and the footer are left out.
    shows_body_only: bool,
    shows_messages: bool,
}

impl Frame {
    /// Lines have 40 columns in every frame.
    fn parse(words: &str) -> Self {
        let mut frame = Self::default();
        frame.setup.directory = Some(directory().join("included"));
        for word in words.split_whitespace() {
            match word {
                "roff" => frame.preamble = ".ll 40n\n.lt 40n\n",
                "man" => frame.use_macros(".TH A 1\n.SH S\n"),
                "mdoc" => frame.use_macros(".Dd May 1, 2020\n.Dt A 1\n.Os B\n.Sh S\n"),
                "page" => frame.use_macros(""),
                "ascii" => frame.setup.device = Device::Ascii,
                "latin1" => frame.setup.device = Device::Latin1,
                "messages" => frame.shows_messages = true,
                _ => {
                    let (name, value) = word.split_once('=').expect("a frame, or register=value");
                    frame.setup.registers.push((name.into(), value.into()));
                }
            }
        }
        frame
    }

    fn use_macros(&mut self, preamble: &'static str) {
        (self.preamble, self.shows_body_only) = (preamble, !preamble.is_empty());
        self.setup.has_macros = true;
        self.setup.registers.extend(["LL", "LT"].map(|name| (name.into(), "40n".into())));
    }

    fn format(&self, input: &str, groff: Option<&[String]>) -> String {
        let source = self.preamble.to_owned() + input;
        let output = match groff {
            Some(command) => self.setup.with_groff(command, &source),
            None => self.setup.with_rman(&source),
        };
        let mut lines: Vec<_> = output.text.trim_end().lines().collect();
        if self.shows_body_only {
            lines = lines.get(3..lines.len().saturating_sub(1)).unwrap_or_default().to_vec();
        }
        if self.shows_messages {
            lines.extend(output.messages.lines());
        }
        lines.join("\n").trim_end().to_owned()
    }
}

struct Case {
    name: String,
    frame: Frame,
    input: String,
    output: Option<String>,
    /// The number of the line after its input, counted from zero.
    input_end: usize,
}

fn read_cases(text: &str) -> Vec<Case> {
    let (mut cases, mut frame, mut is_in_case) = (Vec::<Case>::new(), Frame::default(), false);
    for (number, line) in text.lines().enumerate() {
        if let Some(words) = line.strip_prefix("%% ") {
            (frame, is_in_case) = (Frame::parse(words), false);
        } else if let Some(name) = line.strip_prefix("== ") {
            let (name, frame) = (name.replace(' ', "_"), frame.clone());
            cases.push(Case { name, frame, input: String::new(), output: None, input_end: 0 });
            is_in_case = true;
        } else if let Some(case) = cases.last_mut().filter(|_| is_in_case) {
            match &mut case.output {
                None if line == "--" => case.output = Some(String::new()),
                None if line.is_empty() => case.input.push('\n'),
                None => {
                    case.input.extend([line, "\n"]);
                    case.input_end = number + 1;
                }
                Some(output) => output.extend([line, "\n"]),
            }
        }
    }
    for case in &mut cases {
        case.input = case.input.trim_end_matches('\n').to_owned() + "\n";
    }
    cases
}

fn record_missing_outputs(path: &Path, groff: &[String]) {
    let text = fs::read_to_string(path).unwrap();
    let mut lines: Vec<_> = text.lines().map(|line| format!("{line}\n")).collect();
    for case in read_cases(&text).iter().filter(|case| case.output.is_none()) {
        let output = case.frame.format(&case.input, Some(groff));
        let is_followed_closely = lines.get(case.input_end).is_some_and(|line| line != "\n");
        let gap = if is_followed_closely { "\n" } else { "" };
        lines[case.input_end - 1] += &format!("--\n{output}\n{gap}");
    }
    fs::write(path, lines.concat()).unwrap();
}

fn trial(subject: &str, case: Case, groff: Option<Vec<String>>) -> Trial {
    Trial::test(format!("{subject}::{}", case.name), move || {
        let expected = case.output.as_deref().unwrap_or_default().trim_end();
        let actual = case.frame.format(&case.input, groff.as_deref());
        if expected.is_empty() {
            Err("the case has no output to compare".into())
        } else if actual != expected {
            Err(format!("{}-- expected\n{expected}\n-- actual\n{actual}", case.input).into())
        } else {
            Ok(())
        }
    })
}

fn directory() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format/cases")
}

fn main() {
    let groff = groff::command();
    let mut paths: Vec<_> = fs::read_dir(directory()).unwrap().map(|e| e.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "cases"));
    paths.sort();
    let mut trials = Vec::new();
    for path in paths {
        if env::var_os("RMAN_RECORD").is_some() {
            record_missing_outputs(&path, groff.as_ref().expect("recording needs RMAN_GROFF"));
        }
        let subject = path.file_stem().unwrap().to_string_lossy();
        let cases = read_cases(&fs::read_to_string(&path).unwrap());
        trials.extend(cases.into_iter().map(|case| trial(&subject, case, groff.clone())));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
