//! Gives the formatter the facts about the machine that a page may print: the date and the name of
//! the operating system.

use std::fs;
use std::sync::OnceLock;
use std::time::UNIX_EPOCH;

use rman::Options;

use crate::output::report::Failure;
use crate::output::terminal;

/// Sets the date from `SOURCE_DATE_EPOCH`, in UTC, or else to the current local time.
pub fn with_date(options: Options) -> Result<Options, Failure> {
    Ok(match source_date()? {
        Some(date) => options.date(date),
        None => options.date(now()).time_zone(local_offset),
    })
}

/// The same date, in the form `2024-03-01`.
pub fn today() -> Result<String, Failure> {
    let seconds = source_date()?.unwrap_or_else(|| now() + i64::from(local_offset(now())));
    let moment = jiff::Timestamp::from_second(seconds).unwrap_or_default();
    Ok(jiff::tz::Offset::UTC.to_datetime(moment).date().to_string())
}

/// Whether the user wants the same output on every machine.
pub fn is_reproducible() -> bool {
    terminal::variable("SOURCE_DATE_EPOCH").is_some()
}

fn source_date() -> Result<Option<i64>, Failure> {
    let Some(text) = terminal::variable("SOURCE_DATE_EPOCH") else { return Ok(None) };
    let wrong =
        |_| Failure::usage(format_args!("SOURCE_DATE_EPOCH is '{text}', not a number of seconds"));
    text.trim().parse().map(Some).map_err(wrong)
}

fn now() -> i64 {
    UNIX_EPOCH.elapsed().unwrap_or_default().as_secs().cast_signed()
}

fn local_offset(now: i64) -> i32 {
    // Finding the zone reads many files, and a page may ask for the date again and again.
    static OFFSET: OnceLock<i32> = OnceLock::new();
    let at = |moment| jiff::tz::TimeZone::system().to_offset(moment).seconds();
    *OFFSET.get_or_init(|| jiff::Timestamp::from_second(now).map_or(0, at))
}

/// Sets the system's name, which mdoc's `.Os` macro prints in the footer. To save time,
/// `os-release` is read only if the source might use that macro.
pub fn with_system_name(options: Options, source: &[u8]) -> Options {
    static NAME: OnceLock<Option<String>> = OnceLock::new();
    let read = || {
        let files = ["/etc/os-release", "/usr/lib/os-release"];
        let release = files.into_iter().find_map(|path| fs::read_to_string(path).ok())?;
        let name = release.lines().find_map(|line| line.strip_prefix("NAME="))?;
        name.trim_matches(['"', '\'']).split(' ').next().map(String::from)
    };
    // A zero byte suggests UTF-16, in which the search for `Os` would fail.
    let is_wanted = || memchr::memmem::find(source, b"Os").is_some() || source.get(3) == Some(&0);
    match (NAME.get().is_some() || is_wanted()).then(|| NAME.get_or_init(read)) {
        Some(Some(name)) => options.system_name(name),
        _ => options,
    }
}
