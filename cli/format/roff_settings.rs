//! groff's options, whether given to `nroff` or `groff` or in `MANROFFOPT`.

use std::fmt::Write;
use std::ops::RangeInclusive;

use rman::{Device, Options};
use rman_charset::Charset;
use rman_devices::DriverOptions;

use super::environment::{with_date, with_system_name};
use super::includes::Includer;
use super::macro_path::{MacroPath, PRELUDE, is_language};
use super::warnings::Warnings;
use crate::options::{Arguments, Opt};
use crate::output::report::Failure;

#[derive(Clone, Default)]
pub struct RoffSettings {
    options: Options,
    pub driver: DriverOptions,
    pub warnings: Warnings,
    pub macro_path: MacroPath,
    /// Whether an option may change the text, so that cat pages do not apply.
    changes_text: bool,
    /// Whether the last word for the driver was a `-F` without its directory.
    expects_fonts: bool,
}

impl RoffSettings {
    pub fn new(arguments: &Arguments) -> Result<Self, Failure> {
        let mut settings = Self { options: with_date(Options::new())?, ..Self::default() };
        if std::env::var_os("GROFF_NO_SGR").is_some() {
            settings.driver.set('c');
        }
        for (opt, value) in &arguments.options {
            settings.apply(*opt, &value.to_string_lossy())?;
        }
        if !settings.macro_path.prelude.is_empty() {
            settings.options = settings.options.macro_file(PRELUDE);
        }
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
            Opt::MacroPath => self.macro_path.named.push(value.into()),
            Opt::FirstPage => {
                let wrong = |_| Failure::usage(format_args!("-n needs a number, not '{value}'"));
                _ = writeln!(
                    self.macro_path.prelude,
                    ".pn {}",
                    value.parse::<u16>().map_err(wrong)?
                );
                self.changes_text = true;
            }
            Opt::PageList => self.driver.pages.extend(page_list(value).ok_or_else(|| {
                Failure::usage(format_args!("-o needs pages such as 1,3-5, not '{value}'"))
            })?),
            Opt::Compatible => {
                self.macro_path.prelude.push_str(".cp 1\n");
                (self.driver.is_colorless, self.changes_text) = (true, true);
            }
            Opt::NoColor => self.driver.is_colorless = true,
            Opt::Overstrike => _ = self.driver.set('c'),
            Opt::Tabs => _ = self.driver.set('h'),
            Opt::Driver => self.set_driver_options(value)?,
            Opt::Warn => self.warnings.turn(value, true),
            Opt::NoWarn => self.warnings.turn(value, false),
            Opt::NoErrors => self.warnings.silence(),
            Opt::Strict => self.warnings.set_strict(),
            _ => {}
        }
        Ok(())
    }

    fn set_driver_options(&mut self, word: &str) -> Result<(), Failure> {
        // Fonts are not read, so the directory of a -F is passed over, attached or not.
        if std::mem::replace(&mut self.expects_fonts, word.ends_with('F')) {
            return Ok(());
        }
        let letters = word.trim_start_matches('-').chars();
        match letters.take_while(|&letter| letter != 'F').find(|&letter| !self.driver.set(letter)) {
            Some(letter) => Err(Failure::usage(format_args!("the driver has no option -{letter}"))),
            None => Ok(()),
        }
    }

    pub fn change(&mut self, change: impl FnOnce(Options) -> Options) {
        self.options = change(std::mem::take(&mut self.options));
        self.changes_text = true;
    }

    /// Whether a page has to be formatted anew, even if it has a cat page.
    pub fn rule_out_cats(&self) -> bool {
        self.changes_text || self.driver.change_text() || self.warnings.are_shown()
    }

    /// The formatter's options for one document.
    pub fn options_for(&self, source: &[u8], includer: Includer) -> Options {
        with_system_name(self.options.clone(), source)
            .warnings(&self.warnings.categories())
            .includes(move |name, kind| includer.read(name, kind))
    }
}

/// Reads `1,3-5,8-`.
fn page_list(list: &str) -> Option<Vec<RangeInclusive<i32>>> {
    let range = |part: &str| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        let bound = |text: &str, open| if text.is_empty() { Some(open) } else { text.parse().ok() };
        Some(bound(first, i32::MIN)?..=bound(last, i32::MAX)?).filter(|_| !part.is_empty())
    };
    list.split(',').map(range).collect()
}

pub fn is_manual_package(name: &str) -> bool {
    matches!(name, "an" | "man" | "andoc" | "mandoc" | "doc" | "mdoc")
}

fn with_package(options: Options, name: &str) -> Options {
    match name {
        "man" => options.macro_file("an"),
        _ if is_language(name) => options.language(name).macro_file(name),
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
            "there is no '{name}' device; rman has ascii, latin1, utf8, html, markdown and json"
        ))),
    }
}
