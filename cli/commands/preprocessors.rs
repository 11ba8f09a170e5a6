//! The roff preprocessors `tbl`, `eqn`, `neqn` and `preconv`: filters that run before a formatter
//! in a pipeline.

use std::fmt::Write;

use rman::Device;
use rman_charset::Charset;

use super::handover;
use super::input::{self, Encodings};
use crate::commands::options::{Arguments, Opt};
use crate::format::includes::report_cut;
use crate::format::roff_settings::device_named;
use crate::lookup::local::read_operand;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::terminal;

/// Copies the input unchanged, because rman's `nroff` formats tables itself.
pub fn tbl(arguments: Arguments) -> Outcome {
    let mut status = Status::Success;
    for file in input::read_all(&arguments)? {
        report::print(file.contents.bytes.as_slice())?;
        status.note(report_cut(&file));
    }
    Ok(status)
}

pub fn neqn(arguments: Arguments) -> Outcome {
    let name = arguments.text(Opt::Device).unwrap_or("ascii".into());
    set_equations(&arguments, device_named(&name)?.0)
}

/// Rewrites equations for a terminal device. For any other device, or for none (which means
/// PostScript), it delegates to GNU eqn. With no device and no GNU eqn, the locale picks one.
pub fn eqn(arguments: Arguments) -> Outcome {
    let named = arguments.text(Opt::Device).map(|name| device_named(&name));
    let of_variable = || device_named(&terminal::variable("GROFF_TYPESETTER")?).ok().map(Ok);
    let device = named.or_else(of_variable);
    if !matches!(device, Some(Ok(_))) {
        handover::to_next_program()?;
    }
    let of_locale = || terminal::device_for(terminal::charset());
    set_equations(&arguments, device.transpose()?.map_or_else(of_locale, |(device, _)| device))
}

fn set_equations(arguments: &Arguments, device: Device) -> Outcome {
    let mut source = Vec::new();
    if let Some(delimiters) = arguments.text(Opt::Delimiters) {
        if delimiters.chars().count() != 2 {
            return Err(Failure::usage(format_args!(
                "-d needs two characters, not '{delimiters}'"
            )));
        }
        source.extend(format!(".EQ\ndelim {delimiters}\n.EN\n").bytes());
    }
    // eqn's definitions carry over from file to file, so the files are joined into one text.
    // `starts` has the line at which each file begins, and its name.
    let mut starts = Vec::new();
    let mut status = Status::Success;
    for file in input::read_all(arguments)? {
        status.note(report_cut(&file));
        starts.push((
            memchr::memchr_iter(b'\n', &source).count(),
            report::printable(file.path.display()),
        ));
        source.extend(file.contents.bytes);
        source.extend(source.last().is_some_and(|&last| last != b'\n').then_some(b'\n'));
    }
    // Every byte is a character of Latin-1, so text in any encoding passes through it unharmed.
    let charset = if str::from_utf8(&source).is_ok() { Charset::UTF8 } else { Charset::LATIN1 };
    let (text, problems) = rman_parser::set_equations(&charset.decode(&source), device);
    for (line, problem) in problems {
        let (start, name) =
            starts.iter().rfind(|(start, _)| *start < line as usize).unwrap_or(&starts[0]);
        report::say(format_args!(
            "{name}:{}: warning: {problem}",
            (line as usize).saturating_sub(*start)
        ));
    }
    let mut output = String::new();
    let mut starts = starts.iter().peekable();
    for (number, line) in text.split_inclusive('\n').enumerate() {
        while let Some((_, name)) = starts.next_if(|(start, _)| *start == number) {
            _ = writeln!(output, ".lf 1 {}", if name.starts_with('<') { "-" } else { name });
        }
        output.push_str(line);
    }
    report::print(charset.encode(&output)).map(|()| status)
}

pub fn preconv(arguments: Arguments) -> Outcome {
    let encodings = Encodings::new(&arguments, None)?;
    let mut status = Status::Success;
    for name in input::names(&arguments) {
        let converted = read_operand(&name).and_then(|file| {
            status.note(report_cut(&file));
            Ok(in_ascii(&encodings.decode(&file)?))
        });
        match converted {
            Ok(text) if arguments.has(Opt::Raw) => report::print(text)?,
            Ok(text) => {
                report::print(format!(".lf 1 {}\n{text}", report::printable(name.display())))?
            }
            Err(error) => status.note(Failure::usage(error).report()),
        }
    }
    Ok(status)
}

/// Replaces each character outside ASCII with a roff escape: `é` becomes `\[u00E9]`.
fn in_ascii(text: &str) -> String {
    let mut ascii = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            ..'\u{80}' => ascii.push(character),
            '\u{a0}' => ascii.push_str(r"\~"),
            '\u{ad}' => ascii.push_str(r"\%"),
            _ => _ = write!(ascii, r"\[u{:04X}]", u32::from(character)),
        }
    }
    ascii
}
