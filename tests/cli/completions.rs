//! `--generate=SHELL PAGE`, and what rman's own completions ask for.

use std::process::Command;

use crate::explain::write_page;
use crate::site::{Site, assert_has, assert_lacks};

fn site() -> Site {
    let site = Site::new();
    let options: &[&str] = &[
        "-f, --file=NAME: Use this file. More follows.",
        "--color=always|never",
        r"--odd: It's $(touch made) `x` [a]:\eb.",
        "-`",
    ];
    let commands: &[&str] = &["sync: Fetch all.", "$(bad)"];
    write_page(
        &site,
        "vc",
        "vc [options] <command>",
        &[("OPTIONS", options), ("COMMANDS", commands)],
    );
    write_page(&site, "vc-save", "vc save [--all]", &[("OPTIONS", &["--all: Everything."])]);
    write_page(&site, "vc-agent", "vc-agent", &[]);
    site
}

/// What bash offers for the last of some words, or nothing without a bash.
fn offered(script: &str, words: &str) -> Option<String> {
    let ask = "COMP_WORDS=(vc \"$@\") COMP_CWORD=$#; _rman_vc; echo \"${COMPREPLY[*]}\"";
    let mut bash = Command::new("bash");
    bash.args(["-c", &format!("{script}{ask}"), "bash"]).args(words.split(' '));
    Some(String::from_utf8(bash.output().ok()?.stdout).unwrap().trim_end().to_owned())
}

#[test]
fn bash_offers_options_values_and_subcommands() {
    let script = site().out("rman --generate=bash vc");
    assert_has(&script, "options='-f --file --color --odd'");
    for (words, expected) in [
        ("", "sync save"),
        ("--f", "--file"),
        ("--color = a", "always"),
        ("save -", "--all"),
        ("-f s", ""),
        ("sync --f", "--file"),
        ("sync --color = n", "never"),
        ("sync s", ""),
    ] {
        offered(&script, words).inspect(|found| assert_eq!(found, expected, "after {words:?}"));
    }
}

#[test]
fn descriptions_stay_text() {
    let site = site();
    let zsh = site.out("rman --generate=zsh vc");
    assert_has(&zsh, r"'*--odd[It'\''s $(touch made) `x` \[a\]\:\\b]'");
    assert_has(&zsh, "'*--file=[Use this file]:value:_files'");
    let fish = site.out("rman --generate=fish vc");
    assert_has(&fish, r"-l odd -d 'It\'s $(touch made) `x` [a]:\\b'");
    assert_has(&fish, "-f -a save -d 'the vc-save tool'");
    assert_lacks(&(zsh + &fish), "bad");
}

#[test]
fn a_page_without_options_gives_no_script() {
    let run = site().run("rman --generate=fish vc-agent");
    assert_eq!((run.status, &*run.out), (16, ""));
    assert_has(&run.err, "vc-agent(1) lists no options and no subcommands");
}

#[test]
fn subpages_options_and_headings_are_completed() {
    let site = site();
    assert_eq!(site.out("rman --complete=s vc"), "save\n");
    assert_eq!(site.out("rman --complete=vc-s vc"), "vc-save\n");
    assert_eq!(site.out("rman --complete=-- --option= vc save"), "--all\n");
    assert_eq!(site.out("rman --complete=O --heading= vc"), "OPTIONS\n");
}

#[test]
fn options_that_subcommands_share_are_listed_once() {
    let site = Site::new();
    let commands: &[&str] = &["sync: Fetch all.", "push: Send all.", "tidy: Clean up."];
    let sections = [("OPTIONS", &["--quiet: Say less."][..]), ("COMMANDS", commands)];
    write_page(&site, "vc", "vc [options] <command>", &sections);
    for shell in ["bash", "zsh", "fish"] {
        let script = site.out(&format!("rman --generate={shell} vc"));
        assert_eq!(script.matches("quiet").count(), 1, "{script}");
    }
}

fn kettle() -> Site {
    let site = Site::new();
    let options: &[&str] =
        &["--whistle[=always|never]", "-C dir", "--mode {slow,fast}", r"--cert \fIsum|file\fR"];
    let commands: &[&str] = &[
        "boil [-k] [-s name]: (alias: heat)\n.IP\nMake it hot. With -k it stays so.",
        "pour [-q]",
        "esac",
    ];
    let sections = [("OPTIONS", options), ("COMMANDS", commands), ("EXIT STATUS", &["-1"])];
    write_page(&site, "vc", "vc [options] command", &sections);
    site
}

#[test]
fn bash_tells_values_from_subcommands() {
    let script = kettle().out("rman --generate=bash vc");
    for (words, expected) in [
        ("--whistle ", "boil heat pour esac"),
        ("--whistle = ", "always never"),
        ("--mode ", "slow fast"),
        ("--cert ", ""),
        ("-C pour heat -", "-k -s --whistle -C --mode --cert"),
        ("--mode = pour b", "boil"),
    ] {
        offered(&script, words).inspect(|found| assert_eq!(found, expected, "after {words:?}"));
    }
}

#[test]
fn a_subcommand_and_the_options_of_its_tag_are_described_from_its_text() {
    let fish = kettle().out("rman --generate=fish vc");
    assert_has(&fish, "-a boil -d 'Make it hot'");
    assert_has(&fish, "_after boil' -s k -d 'With -k it stays so'");
    assert_has(&fish, "_after boil' -s s -r");
    assert_has(&fish, "-l cert -r -d");
}

#[test]
fn the_script_for_rman_goes_on_after_an_escaped_space() {
    let script = Site::new().out("rman --generate=bash");
    // The stand-in for rman answers with the prefix that it is asked for.
    let ask = r#"answer() { echo "${1#*=}TATUS"; }
        COMP_LINE='rman vc --heading EXIT\ S'; COMP_POINT=${#COMP_LINE}
        _rman answer; echo "${COMPREPLY[*]}""#;
    let has_mapfile = Command::new("bash").args(["-c", "type mapfile"]).output();
    if has_mapfile.is_ok_and(|run| run.status.success()) {
        let run = Command::new("bash").args(["-c", &format!("{script}{ask}")]).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&run.stdout), "EXIT\\ STATUS\n");
    }
}
