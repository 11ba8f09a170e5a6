//! Writes `--help`, `--usage` and the lists of options in rman(1). The help keeps to GNU's layout,
//! because completion scripts parse it.

use std::fmt::Write;

use super::job::{JOBS, JobKind};
use super::{Flag, Group, Opt, Synopsis, Takes, flags};

const HELP_COLUMN: usize = 29;
const WIDTH: usize = 79;

/// The three pieces that follow an option's name in the help. For `--color[=WHEN]` they are `[=`,
/// `WHEN` and `]`.
fn value_parts(flag: &Flag) -> [&'static str; 3] {
    let is_long = flag.names.contains("--");
    match flag.value {
        Takes::Nothing => [""; 3],
        Takes::Required(name) => [if is_long { "=" } else { " " }, name, ""],
        Takes::Optional(name) => ["[=", name, "]"],
    }
}

fn spellings(flag: &Flag) -> String {
    flag.names.replace(' ', ", ") + &value_parts(flag).concat()
}

/// Appends words to the last line of `text`, wrapping to new lines that are indented by `indent`.
fn fill(text: &mut String, indent: usize, words: impl Iterator<Item = impl AsRef<str>>) {
    for word in words {
        let column = text.len() - text.rfind('\n').map_or(0, |end| end + 1);
        _ = match column {
            _ if column < indent => write!(text, "{:1$}", "", indent - column),
            _ if column + 1 + word.as_ref().len() > WIDTH => write!(text, "\n{:indent$}", ""),
            _ => write!(text, " "),
        };
        text.push_str(word.as_ref());
    }
    text.push('\n');
}

/// The options that the short help has room for.
#[rustfmt::skip]
const COMMONEST: [Opt; 9] = [
    Opt::Local, Opt::Outline, Opt::Heading, Opt::Entry, Opt::Manpath, Opt::Device, Opt::Pager,
    Opt::Browse, Opt::FromHelp,
];
const MANUAL: &str = "The manual is built in: run 'rman rman'.\n";

/// Lists every option of a command.
pub fn full(command: &Synopsis) -> String {
    let mut text = usage_line(command.name, command.operands, command.about);
    for Group { title, flags } in command.options {
        list(&mut text, title, flags.iter());
    }
    text + "\n" + MANUAL
}

/// Lists the jobs and the commonest options, on one screen.
pub fn short(command: &Synopsis) -> String {
    let name = command.name;
    let mut text =
        usage_line(name, command.operands, command.about) + "\n Jobs, one for each run:\n";
    let is_left_out =
        |job| flags(command.options).any(|flag| flag.job() == Some(job) && !flag.is_built);
    for job in JOBS.iter().filter(|job| !is_left_out(job.kind)) {
        _ = writeln!(text, "  {name} {:30}{}", job.example, job.about);
    }
    let commonest = flags(command.options).filter(|flag| COMMONEST.contains(&flag.opt));
    list(&mut text, "Common options", commonest);
    text + &format!(
        "\n'{name} --fetch --help' lists that job's options, and likewise for the others.\n\
         '{name} --help=all' lists every option. {MANUAL}"
    )
}

/// Lists the options of one job.
pub fn of_job(command: &Synopsis, kind: JobKind) -> String {
    let Some(job) = JOBS.iter().find(|job| job.kind == kind) else { return full(command) };
    let mut text = usage_line(command.name, job.operands, &(capitalized(job.about) + "."));
    _ = writeln!(text, "For example: {} {}", command.name, job.example);
    // The group with the option that starts the job comes first.
    let mut groups: Vec<_> = command.options.iter().collect();
    groups.sort_by_key(|group| group.flags.iter().all(|flag| flag.job() != Some(kind)));
    for Group { title, flags } in groups {
        list(&mut text, title, flags.iter().filter(|flag| flag.fits(kind)));
    }
    text + "\n" + MANUAL
}

fn usage_line(name: &str, operands: &str, about: &str) -> String {
    format!("{}\n{about}\n", format!("Usage: {name} [OPTION...] {operands}").trim_end())
}

/// Appends options under a heading, if there are any.
fn list<'f>(text: &mut String, title: &str, flags: impl Iterator<Item = &'f Flag>) {
    for (index, flag) in flags.filter(|flag| flag.is_built).enumerate() {
        if index == 0 {
            _ = writeln!(text, "\n {title}:");
        }
        let indent = if flag.names.starts_with("--") { 6 } else { 2 };
        let spelled = spellings(flag);
        let end = if indent + spelled.len() + 2 > HELP_COLUMN { "\n" } else { "" };
        _ = write!(text, "{:indent$}{spelled}{end}", "");
        fill(text, HELP_COLUMN, flag.help.split(' '));
    }
}

fn capitalized(text: &str) -> String {
    text[..1].to_uppercase() + &text[1..]
}

pub fn usage(command: &Synopsis) -> String {
    let mut text = format!("Usage: {}", command.name);
    let spell = |flag| format!("[{}]", spellings(flag).replace(", ", "|"));
    let words = flags(command.options).map(spell).chain([command.operands.to_owned()]);
    fill(&mut text, "Usage: ".len(), words);
    text
}

/// Writes the options as man(7) source. If `titled`, each group gets a subheading.
pub fn roff(groups: &[Group], titled: bool) -> String {
    let mut text = String::new();
    for Group { title, flags } in groups {
        if titled {
            _ = writeln!(text, ".SS {title}");
        }
        for flag in *flags {
            let bold = |name: &str| format!("\\fB{}\\fR", name.replace('-', "\\-"));
            let names = flag.names().map(bold).collect::<Vec<_>>().join(", ");
            let value = match value_parts(flag) {
                [_, "", _] => String::new(),
                [open, name, close] => format!("{open}\\fI{name}\\fR{close}"),
            };
            let minus =
                |word: &str| word.replace('-', if word.starts_with('-') { "\\-" } else { "-" });
            let help = capitalized(flag.help).split(' ').map(minus).collect::<Vec<_>>().join(" ");
            _ = writeln!(text, ".TP\n{names}{value}\n{help}.");
        }
    }
    text
}
