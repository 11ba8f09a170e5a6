//! Runs the shell commands of the docs. With `--nocapture` it lists what became of each.

use std::path::Path;

use comrak::nodes::NodeValue;
use comrak::{Arena, parse_document};
use rayon::prelude::*;

use super::needs::{Need, OPTIONAL_PROGRAMS, need};
use super::{documents, files, markdown_options, project, read};
use crate::site::{Site, installed, skip};
use crate::terminal::Terminal;

/// A command, and what a document says that it does.
struct Example {
    command: String,
    statuses: Vec<i32>,
    /// What a terminal shows, if the document has that.
    output: Option<String>,
}

impl Example {
    fn in_block(line: &str) -> Self {
        let (command, comment) = line.split_once("  # ").unwrap_or((line, ""));
        let status = comment.strip_prefix("exits with ").map_or(0, |code| code.parse().unwrap());
        Self { command: command.trim_end().into(), statuses: vec![status], output: None }
    }

    /// The text names many pages, so one may be missing from the test's manual: status 16.
    fn in_text(code: &str) -> Option<Self> {
        let is_placeholder = |word: &str| word.len() > 2 && word.chars().all(char::is_uppercase);
        let is_command = code.starts_with("rman ") && !code.split([' ', '=']).any(is_placeholder);
        is_command.then(|| Self { command: code.into(), statuses: vec![0, 16], output: None })
    }
}

/// The commands of an `sh` block. An indented line, or `done`, continues the command before it.
fn script(block: &str) -> Vec<Example> {
    let mut commands: Vec<String> = Vec::new();
    for line in block.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        match commands.last_mut() {
            Some(last) if line.starts_with(' ') || line == "done" => *last += &format!("\n{line}"),
            _ => commands.push(line.into()),
        }
    }
    commands.iter().map(|command| Example::in_block(command)).collect()
}

/// The commands of a `console` block, each with its output.
fn session(block: &str) -> Vec<Example> {
    let example = |text: &str| {
        let (line, output) = text.split_once('\n').unwrap_or((text, ""));
        Example { output: Some(output.trim_end().into()), ..Example::in_block(line) }
    };
    block.strip_prefix("$ ").expect(block).split("\n$ ").map(example).collect()
}

/// The examples of a document, in groups that share a directory: each block, and all of the text.
fn examples(path: &Path) -> Vec<Vec<Example>> {
    let (arena, mut blocks, mut in_text) = (Arena::new(), Vec::new(), Vec::new());
    for node in parse_document(&arena, &read(path), &markdown_options()).descendants() {
        match &node.data().value {
            NodeValue::CodeBlock(block) => match &*block.info {
                "sh" | "bash" | "shell" => blocks.push(script(&block.literal)),
                "console" => blocks.push(session(&block.literal)),
                _ => {}
            },
            NodeValue::Code(code) => in_text.extend(Example::in_text(&code.literal)),
            _ => {}
        }
    }
    blocks.extend((!in_text.is_empty()).then_some(in_text));
    blocks
}

/// Whether `output` is what `shown` says, where a line `...` stands for any lines.
fn is_as_shown(output: &[&str], shown: &[&str]) -> bool {
    match shown {
        [] => output.is_empty(),
        ["...", rest @ ..] => (0..=output.len()).any(|at| is_as_shown(&output[at..], rest)),
        [line, rest @ ..] => output.first() == Some(line) && is_as_shown(&output[1..], rest),
    }
}

/// Runs a command in bash, and returns its status and what it has printed.
fn run(site: &Site, bash: &Path, example: &Example) -> (Option<i32>, String) {
    let in_bash = |command: &str| {
        format!("{} bash -o pipefail -c {}", files::VARIABLES, shell_words::quote(command))
    };
    let command = &example.command;
    if [" --browse", " --watch"].iter().any(|option| command.contains(option)) {
        let mut terminal = Terminal::start_program(site, bash, &in_bash(command), 24);
        // Q quits a page, and Esc a list that is being filtered.
        terminal.wait_until(|screen| screen.alternate_screen() && !screen.contents().is_empty());
        (terminal.press("\x1b\x1bQ").ends(), terminal.screen().contents())
    } else if example.output.is_some() {
        let mut terminal = Terminal::start_program(site, bash, &in_bash(command), 100);
        (terminal.ends(), terminal.screen().contents())
    } else {
        let output = site.program(bash, &in_bash(command)).output().unwrap();
        (output.status.code(), String::from_utf8_lossy(&output.stderr).into())
    }
}

/// Checks what can be checked of a command that is not run.
fn check_without_running(command: &str, need: Need) -> Result<(), String> {
    match need {
        Need::Release => {
            let parts =
                ["archives", "debs", "wheel"].map(|part| format!("tests/release/{part}.sh"));
            let scripts = read(".ci/release") + &parts.map(read).concat();
            scripts.contains(command).then_some(()).ok_or(".ci/release does not run it".into())
        }
        Need::Script => {
            let script = command.split(' ').find(|word| !word.contains('=')).unwrap();
            project().join(script).exists().then_some(()).ok_or("there is no such script".into())
        }
        _ => Ok(()),
    }
}

fn check(site: &Site, bash: &Path, example: &Example) -> Result<(), String> {
    let command = &example.command;
    if let Some(need) = need(command) {
        println!("not run ({need:?}): {command}");
        return check_without_running(command, need);
    }
    let uses = |program: &&&str| command.split(' ').any(|word| word == **program);
    if let Some(program) = OPTIONAL_PROGRAMS.iter().filter(uses).find(|p| installed(p).is_none()) {
        skip(&format!("{command}: {program} is not installed"));
        return Ok(());
    }
    println!("run: {command}");
    let (status, printed) = run(site, bash, example);
    let lines: Vec<_> = printed.trim_end().lines().map(str::trim_end).collect();
    let is_right = |shown: &String| is_as_shown(&lines, &shown.lines().collect::<Vec<_>>());
    let has_status = status.is_some_and(|status| example.statuses.contains(&status));
    match has_status && example.output.as_ref().is_none_or(is_right) {
        true => Ok(()),
        false => Err(format!("it exits with {status:?}, and prints:\n{printed}")),
    }
}

#[test]
fn every_command_does_what_the_docs_say() {
    let Some(bash) = installed("bash") else { return skip("bash is not installed") };
    let check_group = |document: &Path, group: Vec<Example>| {
        let site = files::site();
        let failure = |example: &Example| {
            let cause = check(&site, &bash, example).err()?;
            Some(format!("{}: {}: {cause}", document.display(), example.command))
        };
        group.iter().filter_map(failure).collect::<Vec<_>>()
    };
    let failures: Vec<String> = documents()
        .par_iter()
        .flat_map_iter(|path| examples(path).into_iter().flat_map(|group| check_group(path, group)))
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn a_command_that_does_something_else_fails() {
    let Some(bash) = installed("bash") else { return skip("bash is not installed") };
    let site = files::site();
    let passes = |block| check(&site, &bash, &session(block)[0]).is_ok();
    assert!(passes("$ rman --outline tar\nNAME\n...\n"));
    assert!(!passes("$ rman --outline tar\nNAME\n"));
    assert!(!passes("$ rman --outline coffee | cat\n...\n"));
    assert!(!passes("$ apt-get install rman\n"));
}
