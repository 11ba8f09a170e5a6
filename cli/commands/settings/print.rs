//! Interprets the options for PDF and PostScript: those of `man`, and those of groff.

use rman::{Paper, PrintOptions};

use crate::commands::options::{Arguments, Opt};
use crate::output::report::Failure;
use crate::print::paper;

/// `groff` has groff's options. For `man` those come from `MANROFFOPT`, and `own` overrides them.
pub fn options(own: &Arguments, groff: &Arguments) -> Result<PrintOptions, Failure> {
    let paper = match own.text(Opt::Paper) {
        Some(name) => paper::named(&name)?,
        None => paper_of_groff(groff, own)?,
    };
    let mut options = (PrintOptions::new().paper(paper).system_fonts(true))
        .hyphenate(!own.has(Opt::NoHyphenation))
        .justify(!own.has(Opt::NoJustification));
    if let Some(template) = own.text(Opt::Link).filter(|template| !template.is_empty()) {
        options = options.link_template(&template);
    }
    Ok(own.values(Opt::Font).fold(options, |options, name| options.font(&name.to_string_lossy())))
}

/// Reads `-dpaper=NAME`, and the driver's `-P-pNAME` and `-P-l`. Its other options are ignored.
///
/// Nothing is paged here, so the `-P` of `man` is taken for groff's.
fn paper_of_groff(groff: &Arguments, own: &Arguments) -> Result<Paper, Failure> {
    let (mut name, mut is_landscape, mut awaits_name) = (None, false, false);
    for (opt, value) in groff.texts().chain(own.texts().filter(|(opt, _)| *opt == Opt::Pager)) {
        match (opt, &value[..]) {
            (Opt::String, _) => name = value.strip_prefix("paper=").map(String::from).or(name),
            (Opt::Driver | Opt::Pager, _) if std::mem::take(&mut awaits_name) => name = Some(value),
            (Opt::Driver | Opt::Pager, "-p") => awaits_name = true,
            (Opt::Driver | Opt::Pager, "-l") => is_landscape = true,
            (Opt::Driver | Opt::Pager, _) => {
                name = value.strip_prefix("-p").map(String::from).or(name)
            }
            _ => {}
        }
    }
    let paper = name.map_or_else(|| Ok(paper::from_environment()), |name| paper::named(&name))?;
    Ok(if is_landscape { paper.landscape() } else { paper })
}
