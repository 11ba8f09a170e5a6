//! A command's completions for bash, which shows no descriptions.

use rman_search::Takes;

use super::{Command, Flag, joined};

pub fn script(command: &Command) -> String {
    let names = command.subcommands.iter().map(|subcommand| &subcommand.name);
    let case = |sub: &Command| {
        let inherited = if sub.inherits_flags { "" } else { "            options= words=\n" };
        format!("        '{}')\n{inherited}{} ;;\n", sub.name, choices(&sub.flags, 12))
    };
    include_str!("command.bash")
        .replace("@NAME@", &command.name.to_string())
        .replace("@FUNCTION@", &command.function())
        .replace("@SUBCOMMANDS@", &joined(names, " "))
        .replace("@VALUED@", &joined(command.valued_flags(), " "))
        .replace("@GENERAL@", &choices(&command.flags, 4))
        .replace("@CASES@", &command.subcommands.iter().map(case).collect::<String>())
}

/// Shell code that adds the flags to `options`, and sets `words` if `$previous` is one of them and
/// takes a value.
fn choices(flags: &[Flag], indent: usize) -> String {
    let margin = " ".repeat(indent);
    let options = joined(flags.iter().map(|flag| &flag.name), " ");
    let mut text = format!("{margin}options='{options}'\" $options\"\n{margin}case $previous in\n");
    for flag in flags.iter().filter(|flag| !flag.values.is_empty()) {
        // An optional value follows only an equals sign.
        let condition = if flag.takes == Takes::Optional { "[[ $attached ]] && " } else { "" };
        let values = joined(&flag.values, " ");
        text += &format!("{margin}    {}) {condition}words='{values}' ;;\n", flag.name);
    }
    let valued = flags.iter().filter(|flag| flag.takes == Takes::Required);
    let valued = joined(valued.map(|flag| &flag.name), "|");
    if !valued.is_empty() {
        text += &format!("{margin}    {valued}) words= ;;\n");
    }
    text + &margin + "esac"
}
