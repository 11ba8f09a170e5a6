//! `nroff` and `groff`: format any roff document, without looking up pages.

use std::env;
use std::path::PathBuf;

use rman::{Device, Macros, MarkupOptions};
use rman_charset::Charset;
use rman_manpath::{Error, PageFile};

use super::input::{self, Encodings};
use super::{handover, settings};
use crate::commands::options::{Arguments, Opt};
use crate::edition::{self, IS_FULL};
use crate::format::environment::is_reproducible;
use crate::format::includes::{Includer, Reach, report_cut};
use crate::format::markup::Markup;
use crate::format::roff_settings::{device_named, is_manual_package};
use crate::output::palette::Coloring;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::terminal;
#[cfg(feature = "print")]
use crate::{format::markup::PrintDevice, print::Printer};

/// What a document is written as.
enum Output {
    Text,
    Markup(Markup),
    #[cfg(feature = "print")]
    Print(Printer),
}

pub fn nroff(arguments: Arguments) -> Outcome {
    // A device that is not a terminal, such as AT&T's `lp`, is ignored.
    let names = [arguments.text(Opt::Device), terminal::variable("GROFF_TYPESETTER")];
    let is_terminal = |name: &String| name == "cp1047" || device_named(name).is_ok();
    let device = names.into_iter().flatten().find(is_terminal).map(|name| device_named(&name));
    run(&arguments, device.transpose()?, Output::Text)
}

pub fn groff(arguments: Arguments) -> Outcome {
    let named = arguments.text(Opt::Device);
    let name = named.clone().or_else(|| terminal::variable("GROFF_TYPESETTER"));
    let is_typeset = arguments.has(Opt::Typeset) && !arguments.has(Opt::NoOutput);
    if let Some(markup) = name.as_deref().and_then(Markup::named).filter(|_| !is_typeset) {
        return run(&arguments, Some((Device::Utf8, Charset::UTF8)), Output::Markup(markup));
    }
    // With no device, GNU groff writes PostScript.
    let device = device_named(name.as_deref().unwrap_or("ps"));
    if is_typeset || (device.is_err() && named.as_deref() != Some("locale")) {
        match input::names(&arguments) == ["-"] && !arguments.has(Opt::ShowCommand) {
            true => handover::to_next_groff()?,
            false => handover::to_next_program()?,
        }
    }
    if is_typeset {
        return Err(Failure::usage("-a, -l, -X and -Z need GNU groff"));
    }
    #[cfg(feature = "print")]
    if let Some(device) = name.as_deref().and_then(PrintDevice::named) {
        let printer = Printer::new(device, settings::print::options(&arguments, &arguments)?);
        return run(&arguments, Some((Device::Utf8, Charset::UTF8)), Output::Print(printer));
    }
    run(
        &arguments,
        if named.is_some_and(|name| name != "locale") { Some(device?) } else { device.ok() },
        Output::Text,
    )
}

fn run(arguments: &Arguments, device: Option<(Device, Charset)>, output: Output) -> Outcome {
    let of_locale = || (terminal::device_for(terminal::charset()), terminal::charset());
    let (device, charset) = device.unwrap_or_else(of_locale);
    if arguments.has(Opt::ShowCommand) {
        show_command(matches!(output, Output::Text).then_some(device))?;
        if arguments.values(Opt::ShowCommand).count() == 1 {
            return Ok(Status::Success);
        }
    }
    let is_printed = !matches!(output, Output::Text | Output::Markup(_));
    let mut roff = settings::roff::settings(arguments, is_printed)?;
    roff.hides_system_name = is_printed && is_reproducible();
    #[cfg(feature = "print")]
    if let Output::Print(printer) = &output
        && !arguments.has(Opt::NoOutput)
    {
        printer.refuse_terminal("document")?;
    }
    roff.driver.is_colorless |= !Coloring::Unset.allows_colors();
    let encodings = Encodings::new(arguments, terminal::variable("GROFF_ENCODING"))?;
    let is_manual =
        arguments.values(Opt::Macros).any(|name| is_manual_package(&name.to_string_lossy()));

    let files = input::read_all(arguments)?;
    let source = joined(&files, &encodings)?;
    let mut directories: Vec<PathBuf> =
        arguments.values(Opt::IncludePath).map(Into::into).collect();
    directories.push(".".into());
    directories.extend(files.iter().flat_map(|file| file.directories.clone()));
    // A manual page may include files only from permitted directories. Other documents are trusted.
    let library = is_manual.then(|| settings::library(&Arguments::default()));
    let includer = Includer::new(
        directories,
        &roff.macro_path,
        library.map_or(Reach::Anywhere, Reach::Manual),
    );

    let options = (roff.options_for(&source, includer))
        .macros(if is_manual { Macros::Detect } else { Macros::None })
        .device(device)
        .emphasis(roff.driver.emphasis())
        .equations(arguments.has(Opt::Equations))
        .file_name(&files[0].path.to_string_lossy());
    let print =
        |bytes: &[u8]| if arguments.has(Opt::NoOutput) { Ok(()) } else { report::print(bytes) };
    let mut status = match output {
        Output::Text => {
            let document = rman::format(&source, &options);
            let bytes = document.to_bytes_with(&roff.driver);
            match device {
                Device::Utf8 => print(&charset.encode(&String::from_utf8_lossy(&bytes)))?,
                _ => print(&bytes)?,
            }
            roff.warnings.report(document.diagnostics(), true)
        }
        Output::Markup(_) if !IS_FULL => {
            return Err(edition::left_out("HTML, Markdown and JSON output"));
        }
        Output::Markup(markup) => {
            let structure = rman::structure(&source, &options);
            print(markup.write(structure.manual(), &MarkupOptions::new()).as_bytes())?;
            roff.warnings.report(structure.diagnostics(), true)
        }
        #[cfg(feature = "print")]
        Output::Print(mut printer) => {
            let structure = rman::structure(&source, &options);
            let status = roff.warnings.report(structure.diagnostics(), true);
            if !arguments.has(Opt::NoOutput) {
                printer.add(structure.into_manual(), files[0].path.display().to_string());
            }
            printer.finish().map(|()| status)?
        }
    };
    files.iter().for_each(|file| status.note(report_cut(file)));
    Ok(status)
}

/// Implements `-V`. GNU groff prints its pipeline of programs; rman has none, so it prints its own
/// command line with the terminal device that it chose, if any.
fn show_command(device: Option<Device>) -> Result<(), Failure> {
    let mut words: Vec<String> =
        env::args_os().skip(1).map(|word| word.to_string_lossy().into()).collect();
    words.drain(
        ..words.first().map_or(0, |first| match first.strip_prefix("--as") {
            Some("") => 2,
            attached => usize::from(attached.is_some()),
        }),
    );
    words.retain(|word| word != "-V");
    words.extend(device.map(|device| format!("-T{}", format!("{device:?}").to_lowercase())));
    let (program, words) = (report::program(), shell_words::join(words));
    report::print_line(format_args!("rman --as {program} {words}"))
}

/// Makes one document of several files, each of which has its own encoding and line numbers.
fn joined(files: &[PageFile], encodings: &Encodings) -> Result<Vec<u8>, Error> {
    // The byte order mark declares the text to be UTF-8, overriding any `coding:` tag in it.
    let mut source = String::from("\u{feff}");
    match files {
        [only] if !encodings.are_given() => return Ok(only.contents.bytes.clone()),
        [only] => source.push_str(&encodings.decode(only)?),
        _ => {
            for file in files {
                let text = format!("\u{feff}{}", encodings.decode(file)?);
                let text = rman_charset::decode(text.as_bytes(), None, None).unwrap_or_default();
                let name = report::printable(file.path.display()).replace(['\\', ' '], "_");
                let end = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
                source.extend([".lf 1 ", &name, "\n", &text, end]);
            }
        }
    }
    Ok(source.into_bytes())
}
