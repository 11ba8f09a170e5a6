//! What the shell's own operators and words do.

pub(super) fn operator(operator: &str) -> Option<&'static str> {
    Some(match operator {
        "|" => "sends the output of the command before it to the one after it",
        "|&" => "sends the output and the errors of the command before it to the one after it",
        "&&" => "runs the next command only if the one before it succeeds",
        "||" => "runs the next command only if the one before it fails",
        ";" => "ends a command; the next runs after it",
        "&" => "runs the command before it in the background",
        "(" => "starts commands that run in a shell of their own",
        _ => return None,
    })
}

pub(super) fn redirection(descriptor: &str, operator: &str, target: &str) -> String {
    let stream = |number: &str| match number {
        "0" => "the input".to_owned(),
        "1" => "the output".to_owned(),
        "2" => "the errors".to_owned(),
        _ => format!("descriptor {number}"),
    };
    let own = match descriptor {
        "" if operator.starts_with('&') => "the output and the errors".to_owned(),
        "" => stream(if operator.starts_with('<') { "0" } else { "1" }),
        _ => stream(descriptor),
    };
    let is_descriptor = !target.is_empty() && target.bytes().all(|byte| byte.is_ascii_digit());
    match operator {
        _ if target.is_empty() && operator != "<<<" => "lacks the name of a file".to_owned(),
        ">&" | "<&" if target == "-" => format!("closes {own}"),
        ">&" if is_descriptor => format!("sends {own} to the same place as {}", stream(target)),
        "<&" => format!("takes {own} from {}", stream(target)),
        "<<" | "<<-" => format!("takes {own} from the next lines, up to {target}"),
        "<<<" => format!("takes {own} from this word"),
        "<>" => format!("opens the file for reading and writing, as {own}"),
        "<" => format!("reads {own} from the file"),
        _ if target == "/dev/null" => format!("discards {own}"),
        ">>" | "&>>" => format!("adds {own} to the end of the file"),
        _ => format!("writes {own} to the file, in place of what it holds"),
    }
}

/// What comes after a reserved word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Then {
    Command,
    /// Words that are no command, as in `for name in a b`.
    Words,
}

pub(super) fn reserved_word(word: &str) -> Option<(&'static str, Then)> {
    Some(match word {
        "if" | "elif" => ("tests whether the next command succeeds", Then::Command),
        "then" => ("starts what runs if the test succeeds", Then::Command),
        "else" => ("starts what runs if no test succeeds", Then::Command),
        "while" => ("repeats for as long as the next command succeeds", Then::Command),
        "until" => ("repeats until the next command succeeds", Then::Command),
        "do" => ("starts the commands that are repeated", Then::Command),
        "{" => ("starts a group of commands", Then::Command),
        "!" => ("turns success into failure, and failure into success", Then::Command),
        "for" => ("repeats with the variable set to each of the words", Then::Words),
        "select" => ("repeats with the variable set to the word that is chosen", Then::Words),
        "case" => ("runs the commands of the first pattern that matches", Then::Words),
        "function" => ("defines a function", Then::Words),
        "[[" => ("tests a condition", Then::Words),
        "fi" | "done" | "esac" | "}" => ("ends the construct", Then::Words),
        _ => return None,
    })
}

/// The name of the variable, if a word is an assignment.
pub(super) fn assigned_name(word: &str) -> Option<&str> {
    let name = word.split_once('=')?.0.trim_end_matches('+');
    let is_name = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    is_name.then_some(name)
}
