//! groff's options, whether given to `nroff` or in `MANROFFOPT`, and the formatter's environment.

use std::fs;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::UNIX_EPOCH;

use rman::{Category, Device, Document, Emphasis, Options, Severity};
use rman_charset::Charset;
use rman_devices::{styled_chars, write_styled};

use crate::options::{Arguments, Opt};
use crate::output::report::{self, Failure, Status};
use crate::output::terminal;

/// What groff warns of unasked, and calls of unknown macros.
const USUAL_WARNINGS: &str = "mac,char,number,break,space,font,file";
/// Some callers do not read standard error until the end, and would block on a flood.
const MOST_DIAGNOSTICS: usize = 200;

/// What the options ask of the output driver.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct DriverOptions {
    pub overstrike: bool,
    no_bold: bool,
    no_underline: bool,
    italics: bool,
}

#[derive(Clone, Default)]
pub struct RoffSettings {
    pub options: Options,
    pub driver: DriverOptions,
    pub macro_path: Vec<PathBuf>,
    /// Whether an option may change the text, so that cat pages do not apply.
    pub changes_text: bool,
    warnings: Option<Vec<Category>>,
    strict: bool,
}

impl RoffSettings {
    pub fn new(arguments: &Arguments) -> Result<Self, Failure> {
        let mut settings = Self { options: Options::new().date(date()?), ..Self::default() };
        settings.driver.overstrike = std::env::var_os("GROFF_NO_SGR").is_some();
        for (opt, value) in &arguments.options {
            settings.apply(*opt, &value.to_string_lossy())?;
        }
        let path = terminal::variable("GROFF_TMAC_PATH").unwrap_or_default();
        settings.macro_path.extend(std::env::split_paths(&path).filter(|p| p != ""));
        Ok(settings)
    }

    fn apply(&mut self, opt: Opt, value: &str) -> Result<(), Failure> {
        let (name, assigned) = value
            .split_once('=')
            .unwrap_or_else(|| value.split_at(value.chars().next().map_or(0, char::len_utf8)));
        match opt {
            Opt::Register => self.change(|options| options.register(name, assigned)),
            Opt::String => self.change(|options| options.string(name, assigned)),
            Opt::Macros => self.change(|options| with_package(options, value)),
            Opt::InputEncoding => {
                charset_named(value)?;
                self.change(|options| options.encoding(value));
            }
            Opt::MacroPath => self.macro_path.push(value.into()),
            Opt::Overstrike => self.driver.overstrike = true,
            Opt::Driver => {
                self.driver.overstrike |= value.contains('c');
                self.driver.no_bold |= value.contains('b');
                self.driver.no_underline |= value.contains('u');
                self.driver.italics |= value.contains('i');
            }
            Opt::Warn => self.set_warnings(value)?,
            Opt::NoWarn => self.set_warnings(&format!("!{value}"))?,
            Opt::Strict => self.set_strict()?,
            _ => {}
        }
        Ok(())
    }

    pub fn change(&mut self, change: impl FnOnce(Options) -> Options) {
        self.options = change(std::mem::take(&mut self.options));
        self.changes_text = true;
    }

    pub fn set_strict(&mut self) -> Result<(), Failure> {
        self.strict = true;
        if self.warnings.is_none() { self.set_warnings("") } else { Ok(()) }
    }

    /// Turns categories on, or with `!` off, starting from the usual ones.
    pub fn set_warnings(&mut self, list: &str) -> Result<(), Failure> {
        let usual = || USUAL_WARNINGS.split(',').filter_map(Category::from_name).collect();
        let enabled = self.warnings.get_or_insert_with(usual);
        for word in list.split(',').filter(|word| !word.is_empty()) {
            let named: Vec<Category> = match word.trim_start_matches('!') {
                "w" => Category::ALL.to_vec(),
                // As in groff, these three are too noisy for "all".
                "all" => {
                    let quiet = |c: &Category| !matches!(c.name(), "di" | "mac" | "reg");
                    Category::ALL.iter().copied().filter(quiet).collect()
                }
                name => vec![Category::from_name(name).ok_or_else(|| {
                    Failure::usage(format_args!("unknown warning category '{name}'"))
                })?],
            };
            enabled.retain(|category| !named.contains(category));
            enabled.extend(named.iter().filter(|_| !word.starts_with('!')));
        }
        let enabled = enabled.clone();
        self.change(|options| options.warnings(&enabled));
        Ok(())
    }

    /// Prints the diagnostics that were asked for, and any that ended the formatting.
    pub fn report(&self, document: &Document, with_messages: bool) -> Status {
        let all = document.diagnostics();
        let is_error = |severity| matches!(severity, &Severity::Error);
        let fatal = all.iter().rposition(|d| is_error(&d.severity) && !document.is_complete());
        let mut faults = 0;
        for (number, diagnostic) in all.iter().enumerate() {
            let is_message = matches!(diagnostic.severity, Severity::Message);
            faults += usize::from(!is_message);
            let wanted = self.warnings.is_some() || (is_message && with_messages);
            if (wanted && number < MOST_DIAGNOSTICS) || Some(number) == fatal {
                match is_message {
                    true => report::say(&diagnostic.message),
                    false => report::say(diagnostic),
                }
            }
        }
        if self.warnings.is_some() && all.len() > MOST_DIAGNOSTICS {
            report::warn(format_args!("{} more diagnostics", all.len() - MOST_DIAGNOSTICS));
        }
        let failed = !document.is_complete() || (self.strict && faults > 0);
        if failed { Status::Failed } else { Status::Success }
    }
}

impl DriverOptions {
    pub fn emphasis(self) -> Emphasis {
        match self {
            Self { overstrike: true, no_bold: true, no_underline: true, .. } => Emphasis::Plain,
            Self { overstrike: true, .. } => Emphasis::Overstrike,
            _ => Emphasis::Sgr,
        }
    }

    /// Applies the options that change only some of the emphasis.
    pub fn adjust(self, mut bytes: Vec<u8>, emphasis: Emphasis) -> Vec<u8> {
        if emphasis == Emphasis::Sgr && self.italics {
            for escape in [&b"\x1b[4m"[..], b"\x1b[24m"] {
                for at in memchr::memmem::find_iter(&bytes, escape).collect::<Vec<_>>() {
                    bytes[at + escape.len() - 2] = b'3';
                }
            }
        } else if emphasis == Emphasis::Overstrike
            && (self.no_bold || self.no_underline)
            && let Ok(text) = str::from_utf8(&bytes)
        {
            let kept = styled_chars(text).map(|(character, font)| {
                let font = font.bold(font.is_bold() && !self.no_bold);
                (character, font.italic(font.is_italic() && !self.no_underline))
            });
            return write_styled(kept, emphasis).into_bytes();
        }
        bytes
    }
}

pub fn is_manual_package(name: &str) -> bool {
    matches!(name, "an" | "man" | "andoc" | "mandoc" | "doc" | "mdoc")
}

/// Whether `-m NAME` needs no file.
pub fn is_built_in_package(name: &str) -> bool {
    is_manual_package(name) || is_language(name) || matches!(name, "tty" | "tty-char" | "www")
}

fn is_language(name: &str) -> bool {
    matches!(name, "cs" | "de" | "en" | "es" | "fr" | "it" | "ja" | "pl" | "ru" | "sv" | "zh")
}

fn with_package(options: Options, name: &str) -> Options {
    match name {
        _ if is_language(name) => options.language(name),
        _ if is_built_in_package(name) => options,
        _ => options.macro_file(name),
    }
}

pub fn charset_named(name: &str) -> Result<Charset, Failure> {
    let unknown = || Failure::usage(format_args!("unknown encoding '{name}'"));
    Charset::from_name(name).ok_or_else(unknown)
}

pub fn device_named(name: &str) -> Result<(Device, Charset), Failure> {
    match name {
        "ascii" => Ok((Device::Ascii, Charset::ASCII)),
        "latin1" => Ok((Device::Latin1, Charset::LATIN1)),
        "utf8" => Ok((Device::Utf8, Charset::UTF8)),
        _ => Err(Failure::usage(format_args!(
            "there is no '{name}' device; rman has ascii, latin1 and utf8"
        ))),
    }
}

fn date() -> Result<i64, Failure> {
    match terminal::variable("SOURCE_DATE_EPOCH") {
        Some(text) => text.trim().parse().map_err(|_| {
            Failure::usage(format_args!("SOURCE_DATE_EPOCH is '{text}', not a number of seconds"))
        }),
        None => Ok(UNIX_EPOCH.elapsed().unwrap_or_default().as_secs().cast_signed()),
    }
}

/// Adds the system's name, if the source has the mdoc macro that may print it.
pub fn with_system_name(options: Options, source: &[u8]) -> Options {
    static NAME: OnceLock<Option<String>> = OnceLock::new();
    let read = || {
        let files = ["/etc/os-release", "/usr/lib/os-release"];
        let release = files.into_iter().find_map(|path| fs::read_to_string(path).ok())?;
        let name = release.lines().find_map(|line| line.strip_prefix("NAME="))?;
        name.trim_matches(['"', '\'']).split(' ').next().map(String::from)
    };
    // A zero is a sign of UTF-16, in which the search would miss.
    let is_wanted = || memchr::memmem::find(source, b"Os").is_some() || source.get(3) == Some(&0);
    match (NAME.get().is_some() || is_wanted()).then(|| NAME.get_or_init(read)) {
        Some(Some(name)) => options.system_name(name),
        _ => options,
    }
}
