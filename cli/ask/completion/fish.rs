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
    let after = |names: &str| format!("{function}_after {names}").trim_end().to_owned();
    // A subcommand with a page of its own takes only the options of that page.
    let separate = command.subcommands.iter().filter(|sub| !sub.inherits_flags);
    let separate = joined(separate.map(|sub| &sub.name), " ");
    let is_general = match separate.is_empty() {
        true => String::new(),
        false => format!(" -n 'not {function}_has_own_options'"),
    };
    command.flags.iter().for_each(|flag| add(&is_general, option(flag), &flag.description));
    for sub in &command.subcommands {
        add(&format!(" -n 'not {}'", after("")), format!("-f -a {}", sub.name), &sub.description);
        let is_chosen = format!(" -n '{}'", after(&sub.name.0));
        sub.flags.iter().for_each(|flag| add(&is_chosen, option(flag), &flag.description));
    }
    if !command.subcommands.is_empty() {
        text += &include_str!("subcommands.fish")
            .replace("@FUNCTION@", &function)
            .replace("@VALUED@", &joined(command.valued_flags(), " "))
            .replace("@SUBCOMMANDS@", &joined(command.subcommands.iter().map(|sub| &sub.name), " "))
            .replace("@SEPARATE@", &separate);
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
        values if flag.takes_files => format!("{name}{needs} -a '{}'", joined(values, " ")),
        values => format!("{name}{needs} -f -a '{}'", joined(values, " ")),
    }
}
