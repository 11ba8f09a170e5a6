//! A command's completions for fish.

use rman_search::Takes;

use super::{Command, Flag, joined};

pub fn script(command: &Command) -> String {
    let name = &command.name;
    let mut text = format!("# Completion for {name}, which rman made from its manual page.\n");
    let mut add = |condition: &str, what: String, description: &str| {
        let description = description.replace('\\', r"\\").replace('\'', r"\'");
        text += &format!("complete -c {name}{condition} {what} -d '{description}'\n");
    };
    let function = command.function();
    let unless = |test: &str| format!(" -n 'not {function}_{test}'");
    // A subcommand with a page of its own takes only the options of that page.
    let separate: Vec<_> = command.subcommands.iter().filter(|sub| !sub.inherits_flags).collect();
    let is_general = if separate.is_empty() { String::new() } else { unless("has_own_options") };
    command.flags.iter().for_each(|flag| add(&is_general, option(flag), &flag.description));
    for sub in &command.subcommands {
        add(&unless("has_subcommand"), format!("-f -a {}", sub.name), &sub.description);
        let is_chosen = format!(" -n '__fish_seen_subcommand_from {}'", sub.name);
        sub.flags.iter().for_each(|flag| add(&is_chosen, option(flag), &flag.description));
    }
    let all = command.subcommands.iter().collect();
    for (test, subcommands) in [("has_subcommand", all), ("has_own_options", separate)] {
        if !subcommands.is_empty() {
            let names = joined(subcommands.iter().map(|sub| &sub.name), " ");
            text += &format!(
                "function {function}_{test}\n    __fish_seen_subcommand_from {names}\nend\n"
            );
        }
    }
    text
}

fn option(flag: &Flag) -> String {
    let name = match flag.name.0.strip_prefix("--") {
        Some(long) => format!("-l {long}"),
        None if flag.name.0.len() == 2 => format!("-s {}", &flag.name.0[1..]),
        None => format!("-o {}", &flag.name.0[1..]),
    };
    let needs = if flag.takes == Takes::Required { " -r" } else { "" };
    match &flag.values[..] {
        [] => name + needs,
        values => format!("{name}{needs} -f -a '{}'", joined(values, " ")),
    }
}
