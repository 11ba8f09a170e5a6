//! The settings that groff's options control: those of the formatter, the output driver, the
//! warnings, and the search path for macro files.

use rman::{Device, Options};
use rman_charset::Charset;
use rman_devices::DriverOptions;

use super::environment::{with_date, with_system_name};
use super::includes::Includer;
use super::macro_path::MacroPath;
use super::warnings::Warnings;
use crate::edition::{self, IS_FULL};
use crate::output::report::Failure;

#[derive(Clone, Default)]
pub struct RoffSettings {
    options: Options,
    pub driver: DriverOptions,
    pub warnings: Warnings,
    pub macro_path: MacroPath,
    /// Whether an mdoc page's footer must not name the system that rman runs on.
    pub hides_system_name: bool,
    /// Whether an option may change the text, so that cat pages do not apply.
    changes_text: bool,
}

impl RoffSettings {
    pub fn new() -> Result<Self, Failure> {
        let mut settings = Self { options: with_date(Options::new())?, ..Self::default() };
        if std::env::var_os("GROFF_NO_SGR").is_some() {
            settings.driver.set('c');
        }
        Ok(settings)
    }

    /// Changes the formatter's options. Cat pages (cached formatted pages) are not used after this.
    pub fn change(&mut self, change: impl FnOnce(Options) -> Options) {
        self.options = change(std::mem::take(&mut self.options));
        self.changes_text = true;
    }

    /// Whether these settings forbid using a cat page, so that the source must be formatted.
    pub fn rule_out_cats(&self) -> bool {
        self.changes_text || self.driver.change_text() || self.warnings.are_shown()
    }

    /// The formatter's options for one document.
    pub fn options_for(&self, source: &[u8], includer: Includer) -> Options {
        let options = self.options.clone();
        (if self.hides_system_name { options } else { with_system_name(options, source) })
            .warnings(&self.warnings.categories())
            .includes(move |name, kind| includer.read(name, kind))
    }
}

/// Whether `-m NAME` selects one of the macro packages for manual pages, man or mdoc.
pub fn is_manual_package(name: &str) -> bool {
    matches!(name, "an" | "man" | "andoc" | "mandoc" | "doc" | "mdoc")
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
        "pdf" | "ps" if !IS_FULL => Err(edition::left_out("PDF and PostScript output")),
        _ => Err(Failure::usage(format_args!(
            "there is no '{name}' device; rman has ascii, latin1, utf8, html, markdown, json, pdf \
             and ps"
        ))),
    }
}
