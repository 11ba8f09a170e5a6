//! Completion scripts. They ask `rman --complete` for the names of pages, options and headings.

use super::{Flag, Opt, Takes, flags, table};

fn takes_path(flag: &Flag) -> bool {
    matches!(flag.value, Takes::Required("FILE" | "DIR" | "PATH"))
}

/// The name of an option whose values are parts of a page.
fn part_option(flag: &Flag) -> Option<&'static str> {
    flag.names().next().filter(|_| matches!(flag.opt, Opt::Entry | Opt::Heading))
}

fn each_flag(spell: impl Fn(&Flag) -> String, separator: &str) -> String {
    let parts = flags(table::MAN).map(spell).filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().join(separator)
}

pub fn bash() -> String {
    let names_if = |test: fn(&Flag) -> bool, separator| {
        let names = |flag: &Flag| flag.names.replace(' ', separator);
        each_flag(|flag| if test(flag) { names(flag) } else { String::new() }, separator)
    };
    let takes_other = |flag: &Flag| matches!(flag.value, Takes::Required(_)) && !takes_path(flag);
    include_str!("completions/rman.bash")
        .replace("@OPTIONS@", &names_if(|_| true, " ").replace("-? ", ""))
        .replace("@PATH_OPTIONS@", &names_if(takes_path, "|"))
        .replace("@VALUE_OPTIONS@", &names_if(takes_other, "|"))
}

pub fn zsh() -> String {
    let spell = |flag: &Flag| {
        let action = match part_option(flag) {
            Some(name) => format!("->{}", name.trim_start_matches('-')),
            None => (if takes_path(flag) { "_files" } else { " " }).to_owned(),
        };
        let line = |name: &str| {
            let (attach, value) = match (flag.value, name.starts_with("--")) {
                (Takes::Nothing, _) => ("", String::new()),
                (Takes::Required(v), long) => {
                    (if long { "=" } else { "+" }, format!(":{v}:{action}"))
                }
                (Takes::Optional(v), long) => (if long { "=-" } else { "-" }, format!("::{v}: ")),
            };
            format!("'{name}{attach}[{}]{value}'", flag.help.replace('\'', "'\\''"))
        };
        flag.names().filter(|name| *name != "-?").map(line).collect::<Vec<_>>().join(" \\\n    ")
    };
    include_str!("completions/rman.zsh").replace("@OPTIONS@", &each_flag(spell, " \\\n    "))
}

pub fn fish() -> String {
    let spell = |flag: &Flag| {
        let name = |name: &str| match name.strip_prefix("--") {
            Some(long) => format!(" -l {long}"),
            None => format!(" -s '{}'", &name[1..]),
        };
        let value = match flag.value {
            Takes::Required(_) if takes_path(flag) => " -rF",
            Takes::Required(_) => " -x",
            _ => "",
        };
        let names: String = flag.names().map(name).collect();
        let parts = part_option(flag).map(|name| format!(" -a '(__rman_parts {name})'"));
        let (parts, help) = (parts.unwrap_or_default(), flag.help.replace('\'', "\\'"));
        format!("complete -c rman{names}{value}{parts} -d '{help}'")
    };
    include_str!("completions/rman.fish").replace("@OPTIONS@", &each_flag(spell, "\n"))
}
