//! A command's completions for zsh.

use rman_search::Takes;

use super::{Command, Flag, joined};

pub fn script(command: &Command) -> String {
    let (name, function) = (&command.name, command.function());
    let body = match command.subcommands.is_empty() {
        true => format!("    {}\n", arguments(&command.flags, "'*:file:_files'", 8)),
        false => with_subcommands(command),
    };
    format!(
        "#compdef {name}
# Completion for {name}, which rman made from its manual page.
{function}() {{
{body}}}
compdef {function} {name}
# As a file in $fpath, this is run by the first completion.
if (( $+compstate )); then
    {function} \"$@\"
fi
"
    )
}

fn with_subcommands(command: &Command) -> String {
    let listed = |sub: &Command| {
        format!("        {}\n", quoted(&format!("{}:{}", sub.name, escaped(&sub.description))))
    };
    let case = |sub: &Command| {
        let rest = if sub.inherits_flags { "$general '*:file:_files'" } else { "'*:file:_files'" };
        format!("        argument:{}) {} ;;\n", sub.name, arguments(&sub.flags, rest, 12))
    };
    let list: String = command.subcommands.iter().map(listed).collect();
    let cases: String = command.subcommands.iter().map(case).collect();
    let general: String =
        command.flags.iter().map(|flag| format!("        {}\n", specification(flag))).collect();
    format!(
        "    local context state state_descr line
    local -A opt_args
    local -a subcommands=(
{list}    )
    local -a general=(
{general}    )
    _arguments -s -S : $general '1:command:->command' '*::argument:->argument' && return
    case $state:$line[1] in
        command:*) _describe command subcommands || _files ;;
{cases}        argument:*) _files ;;
    esac
"
    )
}

/// A call of `_arguments`, with `rest` after the specifications of the flags.
fn arguments(flags: &[Flag], rest: &str, indent: usize) -> String {
    let specifications = flags.iter().map(specification).chain([rest.to_owned()]);
    let lines: String = specifications.map(|spec| format!(" \\\n{:indent$}{spec}", "")).collect();
    format!("_arguments -s -S :{lines}")
}

fn specification(flag: &Flag) -> String {
    let (is_letter, is_long) = (flag.name.0.len() == 2, flag.name.0.starts_with("--"));
    let action = match &flag.values[..] {
        [] => "_files".to_owned(),
        values if flag.takes_files => format!("{{compadd -- {} || _files}}", joined(values, " ")),
        values => format!("({})", joined(values, " ")),
    };
    let (attachment, value) = match flag.takes {
        Takes::Nothing => ("", String::new()),
        Takes::Required if is_letter => ("+", format!(":value:{action}")),
        Takes::Required => (if is_long { "=" } else { "" }, format!(":value:{action}")),
        Takes::Optional => (if is_long { "=-" } else { "-" }, format!("::value:{action}")),
    };
    // To `_arguments`, a trailing `+` or `-` says how the value is attached, so escape them.
    let name = flag.name.0.replace('+', "\\+");
    let name = name.strip_suffix('-').map_or(name.clone(), |start| format!("{start}\\-"));
    quoted(&format!("*{name}{attachment}[{}]{value}", escaped(&flag.description)))
}

fn escaped(text: &str) -> String {
    let escape =
        |character| "\\[]:".contains(character).then_some('\\').into_iter().chain([character]);
    text.chars().flat_map(escape).collect()
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
