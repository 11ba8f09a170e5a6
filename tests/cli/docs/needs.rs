//! The rules for the commands of the docs that a test cannot run. Every other command is run.

/// What a command needs that a test does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Network,
    /// It installs rman, so `.ci/release` has to run it.
    Release,
    Compiler,
    Docker,
    /// It runs one of the project's scripts, which are slow or need other tools.
    Script,
    /// It reads or writes the machine's pages, fonts or programs.
    System,
    /// It runs until the user ends it.
    Interrupt,
}

/// The first rule that applies decides. One with `^` must match the start of the command, after any
/// variables; the others match anywhere in it.
const RULES: &[(Need, &[&str])] = &[
    (Need::Network, &[" --fetch", " --git "]),
    (Need::Release, &["^cargo install", "^tar -xf rman", "^apt-get ", "^pip ", "^uvx "]),
    (Need::Compiler, &["^cargo ", "^rustup "]),
    (Need::Docker, &["^docker "]),
    (Need::Script, &["^tests/", "^packaging/", "^.ci/", "^.fuzz/"]),
    (Need::System, &["/usr/", " --font=", "<(groff "]),
    (Need::Interrupt, &[" --output="]),
];

/// Programs that a fresh machine may lack. A command with one is run if the program is installed.
pub const OPTIONAL_PROGRAMS: [&str; 2] = ["git", "jq"];

pub fn need(command: &str) -> Option<Need> {
    let words: Vec<_> = command.split(' ').skip_while(|word| word.contains('=')).collect();
    let applies = |pattern: &&str| match pattern.strip_prefix('^') {
        Some(start) => words.join(" ").starts_with(start),
        None => command.contains(pattern),
    };
    RULES.iter().find(|(_, patterns)| patterns.iter().any(applies)).map(|(need, _)| *need)
}
