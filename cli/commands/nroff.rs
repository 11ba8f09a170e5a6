//! `nroff` and `groff`, and the `tbl` that pipelines put before them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rman::{Device, Macros};
use rman_charset::Charset;
use rman_manpath::{Error, PageFile};

use crate::format::includes::{Includer, macro_file, report_cut};
use crate::format::roff_settings::{
    RoffSettings, device_named, is_built_in_package, is_manual_package, with_system_name,
};
use crate::lookup::library::Library;
use crate::lookup::local::read_standard_input;
use crate::options::{Arguments, Opt};
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::terminal;

pub fn run(arguments: Arguments) -> Outcome {
    let settings = RoffSettings::new(&arguments)?;
    let (device, charset) = match arguments.text(Opt::Device) {
        Some(name) if name != "locale" => device_named(&name)?,
        _ => default_device(),
    };
    let packages: Vec<String> =
        values(&arguments, Opt::Macros).map(|name| name.to_string_lossy().into()).collect();
    let is_missing = |name: &&String| {
        !is_built_in_package(name) && macro_file(&settings.macro_path, name).is_none()
    };
    if let Some(name) = packages.iter().find(is_missing) {
        let hint = "give its directory with -M or GROFF_TMAC_PATH";
        return Err(Failure::usage(format_args!("cannot find the macro file {name}.tmac; {hint}")));
    }
    let is_manual = packages.iter().any(|name| is_manual_package(name));

    let files = read_all(&arguments)?;
    let source = joined(&files, arguments.text(Opt::InputEncoding).as_deref())?;
    let mut directories: Vec<PathBuf> =
        values(&arguments, Opt::IncludePath).map(Into::into).collect();
    directories.push(".".into());
    directories.extend(files.iter().flat_map(|file| file.directories.clone()));
    // Only manual pages are confined; other documents are the caller's own.
    let library = is_manual.then(|| Arc::new(Library::new(&Arguments::default())));
    let includer = Includer::new(directories, &settings.macro_path, library);

    let emphasis = settings.driver.emphasis();
    let mut options = with_system_name(settings.options.clone(), &source)
        .macros(if is_manual { Macros::Detect } else { Macros::None })
        .device(device)
        .emphasis(emphasis)
        .equations(arguments.has(Opt::Equations))
        .file_name(&files[0].path.to_string_lossy())
        .includes(move |name, kind| includer.read(name, kind));
    if files.len() > 1 {
        options = options.encoding("UTF-8");
    }
    let document = rman::format(&source, &options);
    if !arguments.has(Opt::NoOutput) {
        let bytes = settings.driver.adjust(document.to_bytes(), emphasis);
        match device {
            Device::Utf8 => report::print(charset.encode(&String::from_utf8_lossy(&bytes)))?,
            _ => report::print(bytes)?,
        }
    }
    let mut status = settings.report(&document, true);
    files.iter().for_each(|file| status.note(report_cut(file)));
    Ok(status)
}

/// `tbl`, which has nothing to do because `nroff` formats tables.
pub fn copy(arguments: Arguments) -> Outcome {
    let mut status = Status::Success;
    for file in read_all(&arguments)? {
        report::print(&file.contents.bytes)?;
        status.note(report_cut(&file));
    }
    Ok(status)
}

fn values(arguments: &Arguments, wanted: Opt) -> impl Iterator<Item = &OsString> {
    arguments.options.iter().filter(move |(opt, _)| *opt == wanted).map(|(_, value)| value)
}

fn default_device() -> (Device, Charset) {
    let set = terminal::variable("GROFF_TYPESETTER").and_then(|name| device_named(&name).ok());
    set.unwrap_or_else(|| (terminal::device_for(terminal::charset()), terminal::charset()))
}

/// Reads each operand, or else standard input.
fn read_all(arguments: &Arguments) -> Result<Vec<PageFile>, Failure> {
    let standard_input = [OsString::from("-")];
    let names =
        if arguments.operands.is_empty() { &standard_input[..] } else { &arguments.operands };
    let read = |name: &OsString| match name.to_str() {
        Some("-") => read_standard_input(),
        _ => PageFile::from_file(Path::new(name)),
    };
    names.iter().map(read).collect::<Result<_, _>>().map_err(Failure::usage)
}

/// Makes one document of several files, each of which has its own encoding and line numbers.
fn joined(files: &[PageFile], encoding: Option<&str>) -> Result<Vec<u8>, Error> {
    if let [only] = files {
        return Ok(only.contents.bytes.clone());
    }
    let mut source = String::from("\u{feff}");
    for file in files {
        let text = rman_charset::decode(&file.contents.bytes, encoding, None);
        let text = text.map_err(|error| Error::invalid(&file.path, error))?;
        let name = report::printable(file.path.display()).replace(['\\', ' '], "_");
        let end = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
        source.extend([".lf 1 ", &name, "\n", &text, end]);
    }
    Ok(source.into_bytes())
}
