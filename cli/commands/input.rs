//! The input of the commands that filter roff.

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

/// The operands, in which `-` is standard input. With none, or with `-i`, that comes last.
pub fn names(arguments: &Arguments) -> Vec<OsString> {
    let mut names = arguments.operands.clone();
    if names.is_empty() || (arguments.has(Opt::ThenInput) && !names.iter().any(|name| name == "-"))
    {
        names.push("-".into());
    }
    names
}

/// Reads each operand, from the first `-I` directory that has it or else as it is named.
pub fn read_all(arguments: &Arguments) -> Result<Vec<PageFile>, Failure> {
    let read = |name: &OsString| {
        let mut paths = arguments.values(Opt::IncludePath).map(|at| Path::new(at).join(name));
        let path = paths.find(|path| name != "-" && path.is_file());
        read_operand(path.as_ref().map_or(name, |path| path.as_os_str()))
    };
    names(arguments).iter().map(read).collect::<Result<_, _>>().map_err(Failure::usage)
}

/// What `-K` and `-D`, or preconv's `-e` and `-D`, say of the input.
pub struct Encodings {
    forced: Option<Charset>,
    fallback: Option<Charset>,
}

impl Encodings {
    /// `variable` is the value that stands in for a missing `-K`.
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
