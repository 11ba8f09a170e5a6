//! Reads the files that a document includes: other sources (`.so`) and macro files (`.mso`). The
//! formatter itself never opens a file.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rman::IncludeKind;
use rman_manpath::{Contents, Error, Includes, PageFile, SIZE_LIMIT};

use super::macro_path::MacroPath;
use crate::lookup::library::Library;
use crate::output::report::{self, Status};

/// The most bytes that one document may include in all.
const BUDGET: usize = 2 * SIZE_LIMIT;
/// What each attempt is charged even if it fails, which limits a document to about 2,000.
const COST_OF_ASKING: usize = BUDGET / 2000;

/// Resolves the includes of one document, and charges them to its budget.
pub struct Includer {
    /// The directories that belong to the document, which are searched first.
    directories: Vec<PathBuf>,
    macro_path: MacroPath,
    reach: Reach,
    spent: AtomicUsize,
}

/// Where a document may include files from, besides its own directories.
pub enum Reach {
    /// Any file, for a document that is no manual page.
    Anywhere,
    /// This manual, and the macro path.
    Manual(Arc<Library>),
    /// Nowhere, so that the result is the same on every machine.
    Nowhere,
}

impl Includer {
    pub fn new(directories: Vec<PathBuf>, macro_path: &MacroPath, reach: Reach) -> Self {
        Self { directories, macro_path: macro_path.clone(), reach, spent: AtomicUsize::new(0) }
    }

    pub fn read(&self, name: &str, kind: IncludeKind) -> io::Result<Vec<u8>> {
        if self.spent.fetch_add(COST_OF_ASKING, Ordering::Relaxed) > BUDGET {
            return Err(io::Error::other("the page has included too much already"));
        }
        let macros = (kind == IncludeKind::Macros).then(|| match self.reach {
            Reach::Anywhere => self.macro_path.read(name, false),
            Reach::Manual(_) => self.macro_path.read(name, true),
            Reach::Nowhere => None,
        });
        let contents = match macros {
            Some(Some(contents)) => Ok(contents),
            // A bare name is looked for only on the macro path: `-ms` must not load a file called
            // `s` that happens to lie beside the document.
            Some(None) if !name.contains(['.', '/']) => return Err(io::ErrorKind::NotFound.into()),
            _ => self.read_source(name),
        };
        let cost = match &contents {
            Ok(contents) => contents.bytes.len(),
            // Charge the most for a corrupt file, which may have failed after long decompression.
            Err(error) if error.kind == io::ErrorKind::InvalidData => SIZE_LIMIT,
            Err(_) => 0,
        };
        self.spent.fetch_add(cost, Ordering::Relaxed);
        match contents {
            Ok(contents) if contents.is_cut => {
                self.spent.fetch_add(SIZE_LIMIT, Ordering::Relaxed);
                Err(io::Error::other(too_large()))
            }
            Ok(contents) => Ok(contents.bytes),
            Err(error) => Err(io::Error::new(error.kind, error.cause)),
        }
    }

    fn read_source(&self, name: &str) -> Result<Contents, Error> {
        let manpath = match &self.reach {
            Reach::Anywhere => {
                let path =
                    self.directories.iter().map(|dir| dir.join(name)).find(|path| path.exists());
                return Contents::read_regular(&path.unwrap_or_else(|| name.into()));
            }
            Reach::Manual(library) => {
                library.manual().map(|own| own.roots.clone()).unwrap_or_default()
            }
            Reach::Nowhere => Vec::new(),
        };
        Includes { own: self.directories.clone(), manpath }.read(name).map(|(_, contents)| contents)
    }
}

fn too_large() -> String {
    format!("the file is over the size limit of {} MiB", SIZE_LIMIT >> 20)
}

/// Reports an error if a page was truncated at the size limit, and returns the exit status.
pub fn report_cut(page: &PageFile) -> Status {
    if !page.contents.is_cut {
        return Status::Success;
    }
    let line = 1 + memchr::memchr_iter(b'\n', &page.contents.bytes).count();
    report::say(format_args!("{}:{line}: error: {}", page.path.display(), too_large()));
    Status::Failed
}
