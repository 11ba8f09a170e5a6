//! `lexgrog`: prints what a file's NAME section says.

use rman_charset::Charset;
use rman_syntax::{NameSection, Summary};

use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::format::roff_settings::charset_named;
use crate::lookup::local::read_local;
use crate::output::report::{self, Failure, Outcome, Status};

/// The macro that shows that a page needs each roff preprocessor, and that preprocessor's letter:
/// eqn, grap, pic, tbl, refer and vgrind.
const FILTERS: [(&str, char); 6] =
    [(".EQ", 'e'), (".G1", 'g'), (".PS", 'p'), (".TS", 't'), (".R1", 'r'), (".vS", 'v')];

pub fn run(arguments: Arguments) -> Outcome {
    if arguments.operands.is_empty() {
        return Err(Failure::usage("name a file; try 'lexgrog --help'"));
    }
    let library = settings::library(&Arguments::default());
    let charset = arguments.text(Opt::Encoding).map_or(Ok(Charset::UTF8), |n| charset_named(&n))?;
    let mut status = Status::Success;
    for file in &arguments.operands {
        let text = read_local(file, &library).and_then(|mut page| {
            page.is_formatted = arguments.has(Opt::Formatted);
            Ok(page.text()?.into_owned())
        });
        let text = text.map_err(Failure::report).unwrap_or_default();
        let mut lines = describe(&text, &arguments);
        if lines.is_empty() {
            lines.push(": parse failed".into());
            status.note(Status::Failed);
        }
        for line in lines {
            let line = report::printable(format_args!("{}{line}", file.display())) + "\n";
            report::print(charset.encode(&line))?;
        }
    }
    Ok(status)
}

/// Returns the lines of output for one page, each without the file's name that starts it.
fn describe(text: &str, arguments: &Arguments) -> Vec<String> {
    let mut filters = String::new();
    if arguments.has(Opt::Filters) {
        let used = FILTERS.iter().filter(|(call, _)| text.lines().any(|l| l.starts_with(call)));
        let letters: String = used.map(|(_, letter)| letter).collect();
        filters = format!(" ({})", if letters.is_empty() { "-" } else { &letters });
    }
    let mut lines = Vec::new();
    for Summary { names, description, .. } in
        NameSection::of_page(text, arguments.has(Opt::Formatted)).summaries()
    {
        if arguments.has(Opt::Filters) && !arguments.has(Opt::Whatis) {
            return vec![filters];
        }
        // Words with spaces between them are a phrase, not a name, unless there is nothing else.
        let has_word = names.iter().any(|name| !name.contains(' '));
        let names = names.iter().filter(|name| !has_word || !name.contains(' '));
        lines.extend(names.map(|name| format!("{filters}: \"{name} - {description}\"")));
    }
    lines
}
