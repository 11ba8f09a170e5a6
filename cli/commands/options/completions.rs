//! rman's own completion scripts. They ask `rman --complete` for pages, options and headings.
//!
//! Each script looks for an option that starts a job, and then offers only what fits that job.

use super::job::{JOBS, JobKind};
use super::{Flag, Opt, Takes, flags, table};

fn takes_path(flag: &Flag) -> bool {
    matches!(flag.value, Takes::Required("FILE" | "DIR" | "PATH"))
}

/// The option's name, if its values are parts of a page, as for `--option` and `--heading`.
fn part_option(flag: &Flag) -> Option<&'static str> {
    flag.names().next().filter(|_| matches!(flag.opt, Opt::Entry | Opt::Heading))
}

/// Joins the spellings of the options that pass `test`. `-?` is left out, because a shell would
/// expand it as a wildcard.
fn names(test: impl Fn(&Flag) -> bool, separator: &str) -> String {
    let names = flags(table::MAN).filter(|flag| test(flag)).flat_map(Flag::names);
    names.filter(|name| *name != "-?").collect::<Vec<_>>().join(separator)
}

/// Whether completion offers an option in a job. `Show` is the default job, so it also offers the
/// options that start the other jobs.
fn is_offered(flag: &Flag, job: JobKind) -> bool {
    flag.is_built && (flag.fits(job) || job == JobKind::Show && flag.job().is_some())
}

fn offered(job: JobKind) -> impl Iterator<Item = &'static Flag> {
    flags(table::MAN).filter(move |flag| is_offered(flag, job))
}

/// Generates a piece of script for each job, and joins them. `piece` gets the job and a shell
/// pattern for the options that start it, such as `-w|--where`.
fn each_job(piece: impl Fn(JobKind, &str) -> String) -> String {
    let piece = |job: JobKind| match job {
        JobKind::Show => piece(job, "''"),
        _ => piece(job, &names(|flag| flag.job() == Some(job), "|")),
    };
    JOBS.iter().map(|summary| piece(summary.kind)).collect::<Vec<_>>().join("\n")
}

pub fn bash() -> String {
    let case = |job, pattern: &str| {
        let mut choices = Vec::new();
        for flag in offered(job) {
            for value in flag.choices(job).split_whitespace() {
                let joiner = |name: &str| if name.starts_with("--") { "=" } else { "" };
                choices.extend(flag.names().map(|name| [name, joiner(name), value].concat()));
            }
        }
        let (options, choices) = (names(|flag| is_offered(flag, job), " "), choices.join(" "));
        format!("        {pattern}) options='{options}' choices='{choices}' ;;")
    };
    let takes_other = |flag: &Flag| matches!(flag.value, Takes::Required(_)) && !takes_path(flag);
    include_str!("completions/rman.bash")
        .replace("@JOBS@", &each_job(case))
        .replace("@PATH_OPTIONS@", &names(takes_path, "|"))
        .replace("@VALUE_OPTIONS@", &names(takes_other, "|"))
}

pub fn zsh() -> String {
    let case = |job, pattern: &str| {
        let specs: String = offered(job).map(|flag| zsh_specs(flag, job)).collect();
        format!("        {pattern}) specs=({specs}\n        ) ;;")
    };
    include_str!("completions/rman.zsh").replace("@JOBS@", &each_job(case))
}

fn zsh_specs(flag: &Flag, job: JobKind) -> String {
    let action = match (part_option(flag), flag.choices(job)) {
        (Some(name), _) => format!("->{}", name.trim_start_matches('-')),
        (None, "") => (if takes_path(flag) { "_files" } else { " " }).to_owned(),
        (None, choices) => format!("({choices})"),
    };
    let spec = |name: &str| {
        let is_long = name.starts_with("--");
        let (attach, value) = match flag.value {
            Takes::Nothing => ("", String::new()),
            Takes::Required(v) => (if is_long { "=" } else { "+" }, format!(":{v}:{action}")),
            Takes::Optional(v) => (if is_long { "=-" } else { "-" }, format!("::{v}:{action}")),
        };
        format!("\n            '{name}{attach}[{}]{value}'", flag.help.replace('\'', "'\\''"))
    };
    flag.names().filter(|name| *name != "-?").map(spec).collect()
}

pub fn fish() -> String {
    let lines = |job, pattern: &str| {
        let condition = format!("__rman_job_is {}", pattern.replace('|', " "));
        let line = |flag| format!("complete -c rman -n \"{condition}\"{}", fish_spec(flag, job));
        offered(job).map(line).collect::<Vec<_>>().join("\n")
    };
    include_str!("completions/rman.fish")
        .replace("@JOB_OPTIONS@", &names(|flag| flag.job().is_some(), " "))
        .replace("@JOBS@", &each_job(lines))
}

fn fish_spec(flag: &Flag, job: JobKind) -> String {
    let name = |name: &str| match name.strip_prefix("--") {
        Some(long) => format!(" -l {long}"),
        None => format!(" -s '{}'", &name[1..]),
    };
    let value = match flag.value {
        Takes::Required(_) if takes_path(flag) => " -rF",
        Takes::Required(_) => " -x",
        _ => "",
    };
    let choices = match (part_option(flag), flag.choices(job)) {
        (Some(name), _) => format!(" -a '(__rman_parts {name})'"),
        (None, "") => String::new(),
        (None, choices) => format!(" -fa '{choices}'"),
    };
    let names: String = flag.names().map(name).collect();
    format!("{names}{value}{choices} -d '{}'", flag.help.replace('\'', "\\'"))
}
