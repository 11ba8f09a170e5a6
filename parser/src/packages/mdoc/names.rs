//! Macros that stand for fixed text: systems, standards, libraries and stock sentences.

use super::phrase::{Flow, Phrase};
use super::sections::Section;
use super::warn_of_unknown;
use crate::Problem;
use crate::packages::Roff;
use crate::roff::Args;

// Each line is a key, a space and its text, in which `~` is a space that does not break.
const LIBRARIES: &str = include_str!("data/libraries.txt");
const STANDARDS: &str = include_str!("data/standards.txt");
const RELEASES: &str = include_str!("data/releases.txt");

fn entries<'a>(table: &'static str, key: &'a [u8]) -> impl Iterator<Item = &'static str> + 'a {
    memchr::memmem::find_iter(table.as_bytes(), key).filter_map(move |at| {
        let rest = table.get(at + key.len()..)?.strip_prefix(' ')?;
        rest.lines().next().filter(|_| at == 0 || table.as_bytes()[at - 1] == b'\n')
    })
}

/// The arguments that `.St` or `.Lb` knows, each with the text that it prints.
pub fn named_arguments(name: &str) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
    let table = match name {
        "St" => STANDARDS,
        "Lb" => LIBRARIES,
        _ => "",
    };
    table.lines().filter_map(|line| line.split_once(' '))
}

/// The text of the string whose name is `prefix` followed by `key`. A page adds to mdoc's tables by
/// defining one, such as `doc-str-Lb-libtea`.
pub(super) fn defined_by_page(roff: &mut Roff, prefix: &str, key: &[u8]) -> Option<Vec<u8>> {
    let name = roff.name_of(&[prefix.as_bytes(), key].concat());
    let text = roff.string(name)?;
    roff.spend(text.len());
    Some(roff.copied(&text))
}

fn as_roff(text: &str) -> String {
    text.replace('~', r"\~").replace('“', r"\(lq").replace('”', r"\(rq")
}

pub(super) fn standard(key: &[u8]) -> Option<Vec<u8>> {
    entries(STANDARDS, key).next().map(|text| as_roff(text).into())
}

pub(super) fn library(name: &[u8]) -> Option<Vec<u8>> {
    let title = as_roff(entries(LIBRARIES, name).next()?);
    Some([title.as_bytes(), b" (", name, br", \-l", name.get(3..)?, b")"].concat())
}

/// The usual spelling of a system's release. It is `None` unless groff knows both.
pub(super) fn release(system: &[u8], version: &[u8]) -> Option<Vec<u8>> {
    let mut known = entries(RELEASES, system).flat_map(|line| line.split(' '));
    known.any(|known| known.as_bytes() == version).then(|| version.to_ascii_uppercase())
}

/// Like [`release`], but only for a version that ends in a lower-case letter, which is printed in
/// upper case.
fn lettered(system: &[u8], version: &[u8]) -> Option<Vec<u8>> {
    version.last().filter(|last| last.is_ascii_lowercase()).and_then(|_| release(system, version))
}

pub(super) fn has_releases(system: &[u8]) -> bool {
    entries(RELEASES, system).next().is_some()
}

impl Phrase<'_, '_> {
    fn take_copy(&mut self) -> Option<Vec<u8>> {
        self.take_text().map(|text| self.text(&text).to_vec())
    }

    /// `.Fx`, `.Nx` and the other macros for an operating system, with an optional version.
    pub fn system(&mut self, name: &str) -> Flow {
        let name = name.as_bytes();
        match self.take_copy() {
            Some(version) => {
                self.print(&[name, br"\~", &lettered(name, &version).unwrap_or(version)])
            }
            None => self.print(&[name]),
        }
    }

    /// `.At`: AT&T UNIX, with an optional version.
    pub fn att_unix(&mut self) -> Flow {
        let text = match self.next_text() {
            Some(b"32v") => "Version~7 AT&T UNIX/32V".into(),
            Some(b"III") => "AT&T System~III UNIX".into(),
            Some(b"V") => "AT&T System~V UNIX".into(),
            Some(&[b'v', digit @ b'1'..=b'7']) => {
                format!("Version~{} AT&T UNIX", char::from(digit))
            }
            Some(&[b'V', b'.', digit @ b'1'..=b'4']) => {
                format!("AT&T System~V Release~{} UNIX", char::from(digit))
            }
            _ => return self.print(&[b"AT&T UNIX"]),
        };
        self.take();
        self.print(&[as_roff(&text).as_bytes()])
    }

    /// `.Bx`: BSD, with an optional version and variant.
    pub fn berkeley_unix(&mut self) -> Flow {
        let version = self.take_copy().unwrap_or_default();
        let variant: &[u8] = match (&version[..], self.next_text().unwrap_or_default()) {
            (b"-alpha", _) => return self.print(&[b"BSD (currently in alpha test)"]),
            (b"-beta", _) => return self.print(&[b"BSD (currently in beta test)"]),
            (b"-devel", _) => return self.print(&[b"BSD (currently under development)"]),
            (_, b"Reno" | b"reno") => br"\-Reno",
            (_, b"Tahoe" | b"tahoe") => br"\-Tahoe",
            (_, b"Lite" | b"lite") => br"\-Lite",
            (_, b"Lite2" | b"lite2") => br"\-Lite2",
            _ => b"",
        };
        self.taken += usize::from(!variant.is_empty());
        self.print(&[&version, b"BSD", variant])
    }

    /// `.St`: the full name of a standard, such as `-ansiC`.
    pub fn standard(&mut self) -> Flow {
        let Some(key) = self.take_copy() else { return self.lacks_argument() };
        let text = defined_by_page(self.roff, "doc-str-St-", &key).or_else(|| standard(&key));
        if text.is_none() {
            warn_of_unknown(self.roff, "standard", &key);
        }
        self.print(&[&text.unwrap_or_default()])
    }

    /// `.Lb`: the full name of a library, such as `libm`.
    pub fn library(&mut self) -> Flow {
        let Some(name) = self.take_copy() else { return self.lacks_argument() };
        let flow = match defined_by_page(self.roff, "doc-str-Lb-", &name).or_else(|| library(&name))
        {
            Some(text) => self.print(&[&text]),
            None => {
                if self.roff.config().checks_style() {
                    warn_of_unknown(self.roff, "library", &name);
                }
                self.print(&[br"library \(lq", &name, br"\(rq"])
            }
        };
        if !matches!(self.roff.mdoc().section, Section::Library | Section::Synopsis) {
            return flow;
        }
        self.roff.run_break();
        self.set_rest_then(flow, |roff| roff.run_break())
    }
}

/// Starts a stock sentence with "The a, b, and c", from the arguments after `-std`. Each is set by
/// the macro `style`. Returns their number.
fn set_subjects(roff: &mut Roff, args: &Args, style: &[u8]) -> Option<usize> {
    if args.get(0) != b"-std" {
        roff.warn(Problem::MissingStd);
        return None;
    }
    roff.run_break();
    let count = args.len() - 1;
    let style = roff.name_of(style);
    for (index, subject) in args.iter().skip(1).enumerate() {
        let is_last = index + 1 == count;
        if index == 0 {
            roff.run_lines(b"The\n");
        } else if is_last {
            roff.run_lines(b"and\n");
        }
        roff.run_macro(style, &[subject, b","][..if count > 2 && !is_last { 2 } else { 1 }]);
    }
    Some(count)
}

/// `.Rv -std`: the stock sentence about functions' return values.
pub(super) fn return_values(roff: &mut Roff, args: &Args) {
    let success = match set_subjects(roff, args, b"Fn") {
        None => return,
        Some(0) => "Upon successful completion, the value~0 is returned",
        Some(1) => "function returns the value~0 if successful",
        Some(_) => "functions return the value~0 if successful",
    };
    let failure = "otherwise the value~\\-1 is returned and the global variable \
        \\fIerrno\\fP is set to indicate the error.";
    roff.run_lines(as_roff(&format!("{success}; {failure}\n")).as_bytes());
}

/// `.Ex -std`: the stock sentence about commands' exit status.
pub(super) fn exit_status(roff: &mut Roff, args: &Args) {
    let subject = match set_subjects(roff, args, b"Nm") {
        None => return,
        Some(0) => "The\n.Nm\nutility exits",
        Some(1) => "utility exits",
        Some(_) => "utilities exit",
    };
    let sentence = format!("{subject}~0 on success, and~>0 if an error occurs.\n");
    roff.run_lines(as_roff(&sentence).as_bytes());
}
