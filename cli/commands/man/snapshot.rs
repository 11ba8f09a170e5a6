//! `--snapshot`: tests the text of pages against stored files.

use std::collections::HashMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rman_manpath::{Error, store};

use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::format::includes::report_cut;
use crate::format::render::portable_options;
use crate::format::warnings::Warnings;
use crate::lookup::finder::Finder;
use crate::lookup::source_files::{SourceFile, source_files};
use crate::output::report::{self, Failure, Outcome, Status};

const USUAL_WIDTH: u32 = 80;

pub struct Snapshot {
    directory: PathBuf,
    paths: Vec<PathBuf>,
    width: u32,
    is_update: bool,
}

impl Snapshot {
    pub fn new(directory: PathBuf, arguments: &Arguments) -> Result<Self, Failure> {
        if arguments.operands.is_empty() || directory.as_os_str().is_empty() {
            return Err(Failure::usage(
                "--snapshot needs a directory, and the files or directories of pages",
            ));
        }
        Ok(Self {
            directory,
            paths: arguments.operands.iter().map(PathBuf::from).collect(),
            width: settings::columns(arguments, Opt::Width)?.unwrap_or(USUAL_WIDTH),
            is_update: arguments.has(Opt::SnapshotUpdate),
        })
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        let (mut status, mut differing) = (Status::Success, 0);
        for (file, stored) in self.files(finder)? {
            match self.test(&file, &stored) {
                Ok(diff) => {
                    differing += usize::from(!diff.is_empty());
                    diff.lines().try_for_each(report::print_line)?;
                }
                Err(failure) => status.note(failure.report()),
            }
        }
        if differing > 0 {
            let subject = if differing == 1 {
                "1 page differs".into()
            } else {
                format!("{differing} pages differ")
            };
            report::warn(format_args!(
                "{subject}; if that is right, run again with --snapshot-update"
            ));
            status.note(Status::Failed);
        }
        Ok(status)
    }

    /// Each page's file, with the path of its snapshot.
    fn files(&self, finder: &Finder) -> Result<Vec<(SourceFile, PathBuf)>, Failure> {
        let (mut files, mut owners) = (Vec::new(), HashMap::new());
        for path in &self.paths {
            for file in source_files(path, &finder.library)? {
                let stored = self.directory.join(file.key() + ".txt");
                match owners.insert(stored.clone(), file.path.clone()) {
                    Some(other) if other != file.path => {
                        let [one, other, stored] =
                            [&file.path, &other, &stored].map(|own| own.display());
                        return Err(Failure::usage(format_args!(
                            "{other} and {one} would share the snapshot {stored}"
                        )));
                    }
                    Some(_) => {}
                    None => files.push((file, stored)),
                }
            }
        }
        Ok(files)
    }

    /// Tests or updates one snapshot. Returns the difference, which is empty if there is none.
    fn test(&self, file: &SourceFile, stored: &Path) -> Result<String, Failure> {
        let page = file.read()?;
        let document = rman::format(&page.contents.bytes, &portable_options(&page, self.width));
        let statuses =
            [report_cut(&page), Warnings::default().report(document.diagnostics(), false)];
        if statuses != [Status::Success; 2] {
            return Err(Error::invalid(&page.path, "it cannot be formatted whole").into());
        }
        let (text, failure) = (document.text(), |error| Error::io(stored, &error));
        let expected = match fs::read(stored) {
            // On Windows, git may have checked the file out with other line ends.
            Ok(bytes) => Some(String::from_utf8_lossy(&bytes).replace("\r\n", "\n")),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(failure(error).into()),
        };
        let names = [stored, &page.path].map(Path::to_string_lossy);
        Ok(match expected {
            Some(expected) if expected == text => String::new(),
            _ if self.is_update => {
                stored.parent().map_or(Ok(()), fs::create_dir_all).map_err(failure)?;
                store::replace_durably(stored, text.as_bytes()).map_err(failure)?;
                report::warn(format_args!("wrote {}", names[0]));
                String::new()
            }
            Some(expected) => rman_compare::unified_diff(&expected, text, [&names[0], &names[1]]),
            None => format!("{} has no snapshot yet: {} is missing", names[1], names[0]),
        })
    }
}
