//! Interprets groff's options, whether they are given to `nroff` or `groff`, or in `MANROFFOPT`.

use std::fmt::Write;
use std::ops::RangeInclusive;

use rman::Options;
use rman_devices::DriverOptions;

use crate::commands::options::{Arguments, Opt};
use crate::format::macro_path::{PRELUDE, is_language};
use crate::format::roff_settings::{RoffSettings, charset_named};
use crate::output::report::Failure;
use crate::output::terminal;

/// If the output `is_printed`, the options of `-P` are not the terminal driver's, and are left.
pub fn settings(arguments: &Arguments, is_printed: bool) -> Result<RoffSettings, Failure> {
    let mut roff = RoffSettings::new()?;
    for (opt, value) in arguments.texts() {
        apply(&mut roff, opt, &value)?;
    }
    if !is_printed {
        set_driver_options(&mut roff.driver, arguments)?;
    }
    if !roff.macro_path.prelude.is_empty() {
        roff.change(|options| options.macro_file(PRELUDE));
    }
    Ok(roff)
}

/// Applies the options of `man` that affect formatting, such as `--no-hyphenation` and `--tidy`.
pub fn add_options_of_man(roff: &mut RoffSettings, arguments: &Arguments) {
    for (opt, value) in arguments.texts() {
        match opt {
            Opt::NoHyphenation => roff.change(|options| options.hyphenate(false)),
            Opt::NoJustification => roff.change(|options| options.justify(false)),
            Opt::Tidy => roff.change(|options| options.tidy(true)),
            Opt::Warnings => roff.warnings.follow_list(&value),
            _ => {}
        }
    }
    if arguments.has(Opt::Strict) {
        roff.warnings.set_strict();
    }
    if terminal::variable("MAN_KEEP_STDERR").is_some() {
        roff.warnings.show();
    }
}

fn apply(roff: &mut RoffSettings, opt: Opt, value: &str) -> Result<(), Failure> {
    // `-r` and `-d` take either `NAME=VALUE`, or a one-letter name with the value attached.
    let (name, assigned) = value
        .split_once('=')
        .unwrap_or_else(|| value.split_at(value.chars().next().map_or(0, char::len_utf8)));
    match opt {
        Opt::Register => roff.change(|options| options.register(name, assigned)),
        Opt::String => roff.change(|options| options.string(name, assigned)),
        Opt::Macros => roff.change(|options| with_package(options, value)),
        Opt::InputEncoding => {
            charset_named(value)?;
            roff.change(|options| options.encoding(value));
        }
        Opt::MacroPath => roff.macro_path.named.push(value.into()),
        Opt::FirstPage => {
            let wrong = |_| Failure::usage(format_args!("-n needs a number, not '{value}'"));
            _ = writeln!(roff.macro_path.prelude, ".pn {}", value.parse::<u16>().map_err(wrong)?);
        }
        Opt::PageList => roff.driver.pages.extend(page_list(value).ok_or_else(|| {
            Failure::usage(format_args!("-o needs pages such as 1,3-5, not '{value}'"))
        })?),
        Opt::Compatible => {
            roff.macro_path.prelude.push_str(".cp 1\n");
            roff.driver.is_colorless = true;
        }
        Opt::NoColor => roff.driver.is_colorless = true,
        Opt::Overstrike => _ = roff.driver.set('c'),
        Opt::Tabs => _ = roff.driver.set('h'),
        Opt::Warn => roff.warnings.turn(value, true),
        Opt::NoWarn => roff.warnings.turn(value, false),
        Opt::NoErrors => roff.warnings.silence(),
        Opt::Strict => roff.warnings.set_strict(),
        _ => {}
    }
    Ok(())
}

/// Applies the `-P` options, which groff passes to its terminal driver, grotty.
fn set_driver_options(driver: &mut DriverOptions, arguments: &Arguments) -> Result<(), Failure> {
    let mut words = arguments.values(Opt::Driver).map(|word| word.to_string_lossy());
    while let Some(word) = words.next() {
        // rman reads no font files, so `-F DIR` and `-FDIR` are skipped.
        let mut letters = word.trim_start_matches('-').chars().take_while(|&letter| letter != 'F');
        if let Some(letter) = letters.find(|&letter| !driver.set(letter)) {
            return Err(Failure::usage(format_args!("the driver has no option -{letter}")));
        }
        if word.ends_with('F') {
            words.next();
        }
    }
    Ok(())
}

/// Parses the page ranges of `-o`, such as `1,3-5,8-`.
fn page_list(list: &str) -> Option<Vec<RangeInclusive<i32>>> {
    let range = |part: &str| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        let bound = |text: &str, open| if text.is_empty() { Some(open) } else { text.parse().ok() };
        Some(bound(first, i32::MIN)?..=bound(last, i32::MAX)?).filter(|_| !part.is_empty())
    };
    list.split(',').map(range).collect()
}

/// Applies `-m NAME`, which loads a macro package or the settings for a language.
fn with_package(options: Options, name: &str) -> Options {
    match name {
        "man" => options.macro_file("an"),
        _ if is_language(name) => options.language(name).macro_file(name),
        _ => options.macro_file(name),
    }
}
