//! `--help` in GNU's layout, which completion scripts parse, and the manual's lists of options.

use std::fmt::Write;

use super::{Flag, Group, Synopsis, Takes, flags};

const HELP_COLUMN: usize = 29;
const WIDTH: usize = 79;

/// What follows an option's last spelling: a separator, the value's name and a closing bracket.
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

/// Appends words to the last line of `text`, going on to new lines at `indent`.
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

pub fn help(command: &Synopsis) -> String {
    let Synopsis { name, operands, about, options } = command;
    let mut text = format!("Usage: {name} [OPTION...] {operands}").trim_end().to_owned();
    _ = writeln!(text, "\n{about}");
    for Group { title, flags } in *options {
        _ = writeln!(text, "\n {title}:");
        for flag in *flags {
            let indent = if flag.names.starts_with("--") { 6 } else { 2 };
            let spelled = spellings(flag);
            let end = if indent + spelled.len() + 2 > HELP_COLUMN { "\n" } else { "" };
            _ = write!(text, "{:indent$}{spelled}{end}", "");
            fill(&mut text, HELP_COLUMN, flag.help.split(' '));
        }
    }
    text + "\nThe manual is built in: run 'rman rman'.\n"
}

pub fn usage(command: &Synopsis) -> String {
    let mut text = format!("Usage: {}", command.name);
    let spell = |flag| format!("[{}]", spellings(flag).replace(", ", "|"));
    let words = flags(command.options).map(spell).chain([command.operands.to_owned()]);
    fill(&mut text, "Usage: ".len(), words);
    text
}

/// The options as man(7) source, under subheadings if `titled`.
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
            let (first, rest) = flag.help.split_at(1);
            let help = first.to_uppercase() + &rest.replace(" --", " \\-\\-").replace(" -", " \\-");
            _ = writeln!(text, ".TP\n{names}{value}\n{help}.");
        }
    }
    text
}
