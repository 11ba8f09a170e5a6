//! Everything besides the source that a formatted page depends on.

use std::sync::Arc;
use std::{fmt, io};

use rman_devices::Device;

use crate::Category;

/// The macro files that tell groff a page's encoding. Each is named after its encoding.
pub(crate) const ENCODING_FILES: [&str; 5] = ["latin1", "latin2", "latin5", "latin9", "koi8-r"];

/// Which macros a document may call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Macros {
    /// man after `.TH` and mdoc after `.Dd`, as with `groff -mandoc`.
    #[default]
    Detect,
    /// Only those that it defines, as with plain `nroff`.
    None,
}

/// Why a page asks for a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum IncludeKind {
    /// `.so` and its like: a path.
    Source,
    /// `.mso`: the name of a macro file.
    Macros,
}

type Read = dyn Fn(&str, IncludeKind) -> io::Result<Vec<u8>> + Send + Sync;

/// Reads the files that a page includes.
#[derive(Clone)]
pub struct Resolver(pub Arc<Read>);

impl fmt::Debug for Resolver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Resolver")
    }
}

/// The fields behind `rman::Options`, which documents them.
#[derive(Clone, Debug)]
pub struct Config {
    pub device: Device,
    pub width: Option<u32>,
    pub hyphenate: bool,
    pub justify: bool,
    pub tidy: bool,
    pub marks: bool,
    pub equations: bool,
    pub macros: Macros,
    pub macro_files: Vec<String>,
    pub language: Option<String>,
    /// Seconds since 1970.
    pub date: i64,
    /// The seconds that local time is ahead of UTC at a moment.
    pub time_zone: fn(i64) -> i32,
    pub system_name: Option<String>,
    pub file_name: String,
    pub registers: Vec<(String, String)>,
    pub strings: Vec<(String, String)>,
    pub warnings: Vec<Category>,
    pub resolver: Option<Resolver>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            device: Device::Utf8,
            width: None,
            hyphenate: true,
            justify: true,
            tidy: false,
            marks: false,
            equations: false,
            macros: Macros::Detect,
            macro_files: Vec::new(),
            language: None,
            date: 0,
            time_zone: |_| 0,
            system_name: None,
            file_name: "<input>".to_owned(),
            registers: Vec::new(),
            strings: Vec::new(),
            warnings: Vec::new(),
            resolver: None,
        }
    }
}

impl Config {
    /// Whether to warn of faults of style too, which lose no text. groff's register `CHECKSTYLE`
    /// asks for that.
    pub(crate) fn checks_style(&self) -> bool {
        self.registers.iter().any(|(name, value)| name == "CHECKSTYLE" && value != "0")
    }

    /// The encoding that a macro file such as `latin2` declares.
    pub fn declared_encoding(&self) -> Option<&str> {
        self.macro_files.iter().map(String::as_str).rfind(|name| ENCODING_FILES.contains(name))
    }
}
