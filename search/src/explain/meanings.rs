//! What the shell's own operators and words do.

use super::lexer::Redirection;

pub(super) fn operator(operator: &str) -> Option<&'static str> {
    Some(match operator {
        "|" => "sends the output of the command before it to the one after it",
        "|&" => "sends the output and the errors of the command before it to the one after it",
        "&&" => "runs the next command only if the one before it succeeds",
        "||" => "runs the next command only if the one before it fails",
        ";" => "ends a command; the next runs after it",
        "&" => "runs the command before it in the background",
        ";;" => "ends a branch of case",
        ";&" => "ends a branch of case, and goes on with the next branch",
        ";;&" => "ends a branch of case, and tries the next pattern too",
        "(" => "starts commands that run in a shell of their own",
        _ => return None,
    })
}

pub(super) fn redirection(redirection: &Redirection<'_>) -> String {
    let Redirection { descriptor, operator, .. } = *redirection;
    let (typed, target) = (redirection.target.typed, &*redirection.target.text);
    let number = target.trim_end_matches('-');
    let is_descriptor = number.starts_with('$') || number.bytes().all(|byte| byte.is_ascii_digit());
    let stream = |number: &str| match number {
        "0" => "the input".to_owned(),
        "1" => "the output".to_owned(),
        "2" => "the errors".to_owned(),
        _ => format!("descriptor {number}"),
    };
    let own = match descriptor {
        "" if operator.starts_with('&') || operator == ">&" && !is_descriptor => {
            "the output and the errors".to_owned()
        }
        "" => stream(if operator.starts_with('<') { "0" } else { "1" }),
        _ => stream(descriptor),
    };
    match operator {
        _ if typed.is_empty() => "lacks the name of a file".to_owned(),
        ">&" | "<&" if target == "-" => format!("closes {own}"),
        ">&" if is_descriptor => format!("sends {own} to the same place as {}", stream(number)),
        "<&" => format!("takes {own} from {}", stream(number)),
        "<<" | "<<-" => format!("takes {own} from the next lines, up to {target}"),
        "<<<" => format!("takes {own} from this word"),
        _ if typed.starts_with(">(") => format!("sends {own} to these commands"),
        _ if typed.starts_with("<(") => format!("takes {own} from these commands"),
        "<>" => format!("opens the file for reading and writing, as {own}"),
        "<" => format!("reads {own} from the file"),
        _ if target == "/dev/null" => format!("discards {own}"),
        _ if target == "/dev/stderr" => format!("sends {own} to the same place as the errors"),
        ">>" | "&>>" => format!("adds {own} to the end of the file"),
        _ => format!("writes {own} to the file, in place of what it holds"),
    }
}

pub(super) fn reserved_word(word: &str) -> Option<&'static str> {
    Some(match word {
        "if" | "elif" => "tests whether the next command succeeds",
        "then" => "starts what runs if the test succeeds",
        "else" => "starts what runs if no test succeeds",
        "while" => "repeats for as long as the next command succeeds",
        "until" => "repeats until the next command succeeds",
        "do" => "starts the commands that are repeated",
        "{" => "starts a group of commands",
        "!" => "turns success into failure, and failure into success",
        "for" => "repeats with the variable set to each of the words",
        "select" => "repeats with the variable set to the word that is chosen",
        "case" => "runs the commands of the first pattern that matches",
        "time" => "reports how long the next commands take",
        "coproc" => "runs the next command in the background, with pipes to and from it",
        "[[" => "tests a condition",
        "fi" | "done" | "esac" | "}" => "ends the construct",
        _ => return None,
    })
}

/// What an operator within `[[ ]]` tests.
pub(super) fn condition(operator: &str) -> Option<&'static str> {
    Some(match operator {
        "&&" => "true if the conditions on both sides hold",
        "||" => "true if the condition on either side holds",
        "!" => "true if the next condition does not hold",
        "=" | "==" => "true if the text matches the pattern",
        "!=" => "true if the text does not match the pattern",
        "=~" => "true if the text matches the regular expression",
        "<" => "true if the first text sorts before the second",
        ">" => "true if the first text sorts after the second",
        "-z" => "true if the text is empty",
        "-n" => "true if the text is not empty",
        "-v" => "true if the variable is set",
        "-o" => "true if the shell's option is on",
        "-eq" => "true if the numbers are equal",
        "-ne" => "true if the numbers differ",
        "-lt" => "true if the first number is less than the second",
        "-le" => "true if the first number is at most the second",
        "-gt" => "true if the first number is greater than the second",
        "-ge" => "true if the first number is at least the second",
        "-a" | "-e" => "true if the file exists",
        "-f" => "true if it is a regular file",
        "-d" => "true if it is a directory",
        "-h" | "-L" => "true if it is a symbolic link",
        "-b" => "true if it is a block device",
        "-c" => "true if it is a character device",
        "-p" => "true if it is a named pipe",
        "-S" => "true if it is a socket",
        "-t" => "true if the descriptor is a terminal",
        "-r" => "true if the file may be read",
        "-w" => "true if the file may be written",
        "-x" => "true if the file may be run",
        "-s" => "true if the file is not empty",
        "-O" => "true if the user owns the file",
        "-G" => "true if the user's group owns the file",
        "-nt" => "true if the first file is newer than the second",
        "-ot" => "true if the first file is older than the second",
        "-ef" => "true if both names are of one file",
        _ => return None,
    })
}

/// The name of the variable, if a word is an assignment such as `a=b`, `a+=b` or `a[1]=b`.
pub(super) fn assigned_name(word: &str) -> Option<&str> {
    let target = word.split_once('=')?.0.trim_end_matches('+');
    let name = target.split_once('[').filter(|_| target.ends_with(']')).map_or(target, |own| own.0);
    let is_name = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    is_name.then_some(name)
}

pub(super) fn assignment(word: &str, name: &str, is_before_command: bool) -> String {
    let action = match &word[name.len()..] {
        rest if rest.starts_with("+=") => "adds to the variable",
        rest if rest.starts_with('[') => "sets an element of the array",
        _ => "sets the variable",
    };
    format!("{action} {name}{}", if is_before_command { " for this command" } else { "" })
}
