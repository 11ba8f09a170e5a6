//! Reads and decodes the input files of `nroff`, `groff` and the preprocessors.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::Path;

use rman_charset::{Charset, Locale, to_unicode_or};
use rman_manpath::{Error, PageFile};

use crate::commands::options::{Arguments, Opt};
use crate::format::roff_settings::charset_named;
use crate::lookup::local::read_operand;
use crate::output::report::Failure;
use crate::output::terminal;

/// Lists the input files, where `-` is standard input. Standard input is added at the end if there
/// are no operands, or if `-i` was given.
pub fn names(arguments: &Arguments) -> Vec<OsString> {
    let mut names = arguments.operands.clone();
    if names.is_empty() || (arguments.has(Opt::ThenInput) && !names.iter().any(|name| name == "-"))
    {
        names.push("-".into());
    }
    names
}

/// Reads every input file. A name is tried in each `-I` directory first, and then as it stands.
pub fn read_all(arguments: &Arguments) -> Result<Vec<PageFile>, Failure> {
    let read = |name: &OsString| {
        let mut paths = arguments.values(Opt::IncludePath).map(|at| Path::new(at).join(name));
        let path = paths.find(|path| name != "-" && path.is_file());
        read_operand(path.as_ref().map_or(name, |path| path.as_os_str()))
    };
    names(arguments).iter().map(read).collect::<Result<_, _>>().map_err(Failure::usage)
}

/// The options that choose the encoding of the input.
pub struct Encodings {
    /// The encoding from `-K` (`-e` in preconv), which overrides detection.
    forced: Option<Charset>,
    /// The encoding from `-D`, which is used when detection finds none.
    fallback: Option<Charset>,
}

impl Encodings {
    /// `variable` is the value of an environment variable to use if `-K` was not given.
    pub fn new(arguments: &Arguments, variable: Option<String>) -> Result<Self, Failure> {
        let named = |name: Option<String>| name.map(|name| charset_named(&name)).transpose();
        Ok(Self {
            forced: named(arguments.text(Opt::InputEncoding).or(variable))?,
            fallback: named(arguments.text(Opt::FallbackEncoding))?,
        })
    }

    pub fn are_given(&self) -> bool {
        self.forced.or(self.fallback).is_some()
    }

    pub fn decode<'a>(&self, file: &'a PageFile) -> Result<Cow<'a, str>, Error> {
        let bytes = &file.contents.bytes[..];
        if let Some(charset) = self.forced {
            let is_utf8 = charset == Charset::UTF8;
            return Ok(charset
                .decode(bytes.strip_prefix(b"\xef\xbb\xbf").filter(|_| is_utf8).unwrap_or(bytes)));
        }
        let of_locale = || match terminal::charset() {
            unhelpful if [Charset::ASCII, Charset::UTF8].contains(&unhelpful) => {
                Locale::parse(&file.language().unwrap_or_default()).legacy_charset().widened()
            }
            legacy => legacy,
        };
        to_unicode_or(bytes, None, || self.fallback.unwrap_or_else(of_locale))
            .map_err(|error| Error::invalid(&file.path, error))
    }
}
