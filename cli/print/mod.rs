//! PDF and PostScript: collects the trees of pages, and writes them as one file.

pub mod paper;

use std::io::{self, IsTerminal};

use rman::tree::Manual;
use rman::{Missing, PrintOptions, Printed};
use rman_manpath::{FileName, parallel};

use crate::format::markup::PrintDevice;
use crate::output::report::{self, Failure, Status};
use crate::publish::page::give_name;

/// How many missing characters a warning names.
const MOST_NAMED: usize = 3;

#[derive(Clone)]
pub struct Printer {
    device: PrintDevice,
    options: PrintOptions,
    manuals: Vec<Manual>,
    /// The file that each manual comes from.
    files: Vec<String>,
}

impl Printer {
    pub fn new(device: PrintDevice, options: PrintOptions) -> Self {
        Self { device, options, manuals: Vec::new(), files: Vec::new() }
    }

    /// Fails if the file would go to a terminal. `name` is what to call it in the advice.
    pub fn refuse_terminal(&self, name: &str) -> Result<(), Failure> {
        if !io::stdout().is_terminal() {
            return Ok(());
        }
        let mut words: Vec<_> =
            std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
        words[0] = words[0].rsplit(std::path::is_separator).next().unwrap_or_default().to_owned();
        let (format, extension) = match self.device {
            PrintDevice::Pdf => ("PDF", "pdf"),
            PrintDevice::PostScript => ("PostScript", "ps"),
        };
        let (command, file) = (shell_words::join(words), format!("{name}.{extension}"));
        Err(Failure::usage(format_args!(
            "a terminal cannot show {format}; type '{command} > {}', or end with '| lpr' to print",
            shell_words::quote(&file)
        )))
    }

    pub fn add(&mut self, manual: Manual, file: String) {
        self.manuals.push(manual);
        self.files.push(file);
    }

    /// Writes the file to standard output, unless no manual was added.
    pub fn finish(mut self) -> Result<(), Failure> {
        match self.manuals.len() {
            0 => return Ok(()),
            1 => {}
            _ => self.name_after_files(),
        }
        let printed = parallel::within_pool(self.manuals.len(), || match self.device {
            PrintDevice::Pdf => rman::to_pdf(&self.manuals, &self.options),
            PrintDevice::PostScript => rman::to_postscript(&self.manuals, &self.options),
        });
        let Printed { bytes, missing, .. } =
            printed.map_err(|error| Failure::new(Status::Usage, error))?;
        for own in missing.chunk_by(|a, b| a.manual == b.manual) {
            warn_of_boxes(&self.files[own[0].manual], own);
        }
        report::print(bytes)
    }

    /// Lets a book's contents list each page under the name that a reader would look for.
    fn name_after_files(&mut self) {
        for (manual, path) in self.manuals.iter_mut().zip(&self.files) {
            let file = path.rsplit(std::path::is_separator).next();
            if let Some(FileName { name, section }) = file.and_then(FileName::parse) {
                give_name(name, section, manual);
            }
        }
    }
}

fn warn_of_boxes(file: &str, missing: &[Missing]) {
    let name = |own: &Missing| format!("'{}' (U+{:04X})", own.character, u32::from(own.character));
    let names: Vec<_> = missing.iter().take(MOST_NAMED).map(name).collect();
    let others = match missing.len() - names.len() {
        0 => String::new(),
        count => format!(" or {count} more"),
    };
    let line = if missing[0].line > 0 { format!(":{}", missing[0].line) } else { String::new() };
    report::warn(format_args!(
        "{file}{line}: warning: no font has {}{others}, so a box is printed; install a font for \
         the script, or name one with --font",
        names.join(", ")
    ));
}
