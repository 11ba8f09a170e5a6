//! A command's completions for bash, which shows no descriptions.

use rman_search::Takes;

use super::{Command, joined};

pub fn script(command: &Command) -> String {
    let names = || command.subcommands.iter().map(|subcommand| &subcommand.name);
    let case = |own: &Command| format!("        {})\n{}", own.name, choices(own, ""));
    let cases: String = command.subcommands.iter().map(case).collect();
    include_str!("command.bash")
        .replace("@NAME@", &command.name.to_string())
        .replace("@FUNCTION@", &command.function())
        .replace("@SUBCOMMANDS@", &joined(names(), " "))
        .replace("@CASES@", &(cases + "        *)\n" + &choices(command, "$subcommands")))
}

/// What sets `options`, and `words` for the place after `$previous`.
fn choices(command: &Command, operands: &str) -> String {
    let options = joined(command.flags.iter().map(|flag| &flag.name), " ");
    let mut text = format!("            options='{options}'\n            case $previous in\n");
    let mut add = |pattern: String, words: String| {
        text += &format!("                {pattern}) words={words} ;;\n");
    };
    for flag in command.flags.iter().filter(|flag| !flag.values.is_empty()) {
        add(flag.name.to_string(), format!("'{}'", joined(&flag.values, " ")));
    }
    let valued = command.flags.iter().filter(|flag| flag.takes == Takes::Required);
    let valued = joined(valued.map(|flag| &flag.name), "|");
    if !valued.is_empty() && !operands.is_empty() {
        add(valued, String::new());
    }
    add("*".into(), operands.into());
    text + "            esac ;;" + "\n"
}
