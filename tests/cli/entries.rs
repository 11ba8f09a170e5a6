//! Taking the reader to an entry when no page has the name, and gathering examples.

use crate::explain::write_page;
use crate::site::{Site, assert_has, assert_lacks};
use crate::terminal::Terminal;

fn write(site: &Site, name: &str, section: u8, summary: &str, body: &str) {
    let text = format!(".TH {name} {section}\n.SH NAME\n{name} \\- {summary}\n{body}");
    site.write(&format!("man/man{section}/{name}.{section}"), text);
}

fn site() -> Site {
    let site = Site::new();
    let filler = ".PP\nMore words.\n".repeat(40);
    let flags = format!(".SH FLAGS\n{filler}.TP\n.B B_WARM\nKeep the pot warm.\n{filler}");
    write(
        &site,
        "brew",
        2,
        "make tea",
        &format!("{flags}.SH ERRORS\n.TP\nECOLD\nThe pot is cold.\n"),
    );
    let citing = ".SH FLAGS\n.TP\n.B B_WARM\nAs for\n.BR brew (2),\nbut for a cup.\n";
    write(&site, "pour", 2, "fill a cup", citing);
    write(&site, "codes", 3, "the error codes", ".SH CODES\n.TP\nECOLD\nToo cold.\n");
    write(&site, "bells", 7, "signals", ".SH LIST\n.TS\nl l.\nBELL_LOUD\tWakes everybody\n.TE\n");
    write(&site, "read", 2, "fetch bytes", ".SH DESCRIPTION\nFetches.\n");
    let commands: &[&str] = &["start UNIT: Starts it.", "restart UNIT: Stops it and starts it."];
    write_page(&site, "units", "units command", &[("COMMANDS", commands)]);
    let builtins: &[&str] = &["eval [word]", "read [-r]: Takes a line. With -r backslashes stay."];
    write_page(&site, "bash", "bash [file]", &[("BUILTINS", builtins)]);
    site
}

#[test]
fn in_a_pipe_the_message_names_the_place_and_its_command_works() {
    let site = site();
    for (words, command, text) in [
        ("B_WARM", "rman --option=B_WARM 2 brew", "Keep the pot warm."),
        ("ECOLD", "rman --option=ECOLD 3 codes", "Too cold."),
        ("BELL_LOUD", "rman --heading=LIST 7 bells", "Wakes everybody"),
        ("units restart", "rman --option=restart 1 units", "Stops it and starts it."),
        ("pour B_WARM", "rman --option=B_WARM 2 pour", "for a cup"),
    ] {
        let run = site.run(&format!("rman {words}"));
        assert_eq!(run.status, 16);
        assert_has(&run.err, "No manual entry for");
        assert_has(&run.err, &format!("see: {command}\n"));
        assert_has(&site.out(command), text);
    }
}

#[test]
fn a_misspelt_command_builds_no_search_index() {
    let site = site();
    assert_lacks(&site.run("rman -d bruw").err, "for searching");
    assert_has(&site.run("rman -d B_COLD").err, "for searching");
}

#[test]
fn a_terminal_opens_at_the_entry() {
    let site = site();
    let mut terminal = Terminal::start(&site, "rman --browse B_WARM");
    assert_eq!(terminal.shows_at_top("B_WARM").press("q").ends(), Some(0));
    let mut terminal = Terminal::start(&site, "rman --browse units restart");
    assert_eq!(terminal.shows_at_top("restart UNIT").press("q").ends(), Some(0));
}

#[test]
fn less_starts_at_the_entry_and_another_pager_gets_only_that() {
    let site = site();
    site.script("bin/less", r#"echo "line ${1#+}"; /bin/grep -c 'More words'"#);
    site.script("bin/other", "/bin/grep -e 'More words' -e 'pot warm'");
    let line = site.out("rman brew").lines().position(|line| line.contains("B_WARM")).unwrap();
    let mut terminal = Terminal::start(&site, "PATH=$T/bin rman -P less B_WARM");
    terminal.shows(&format!("line {}g", line + 1)).shows("80");
    let mut terminal = Terminal::start(&site, "PATH=$T/bin rman -P other B_WARM");
    assert_lacks(&terminal.shows("pot warm").screen().contents(), "More words");
}

#[test]
fn an_option_after_a_page_points_to_its_entry() {
    let run = site().run("rman units --all-of-them");
    assert_eq!(run.status, 1);
    assert_has(&run.err, "'rman --option=--all-of-them units'");
}

#[test]
fn a_function_does_not_hide_the_builtin_of_its_name() {
    let site = site();
    let run = site.run("rman read");
    assert_has(&run.out, "Fetches.");
    assert_has(&run.err, "see: rman 1 read");
    assert_eq!(site.run("rman 2 read").err, "");
    assert_has(&site.run("rman --option=-r read").out, "backslashes stay");
}

#[test]
fn q_returns_to_the_results_and_then_quits() {
    let site = site();
    let mut terminal = Terminal::start(&site, "rman --browse --search=warm");
    terminal.shows("pour(2)").press("\r").shows("q back").press("q").shows("make tea");
    assert_eq!(terminal.shows("fill a cup").press("q").ends(), Some(0));
}

#[test]
fn examples_are_gathered_with_their_leading_sentences() {
    let site = Site::new();
    let body = "\
.SH SYNOPSIS\n.nf\ntea [\\-s]\n.fi
.SH DESCRIPTION\nTea is a drink. To brew a whole pot, run:\n.EX\ntea \\-\\-pot\n.EE
The grades are these.\n.EX\nA  best\nB  good\n.EE
.SH OPTIONS\n.TP\n.B \\-m\nAdd milk.\n.TP\n.B \\-s\nAdd sugar, for example:\n.RS 11\ntea \\-s2\n.RE
.SH EXAMPLES\nJust ask.\n";
    write(&site, "tea", 1, "brew", body);
    write(&site, "water", 1, "boil", ".SH DESCRIPTION\nBoils.\n");
    insta::assert_snapshot!(site.out("rman --examples tea"), @r"
    DESCRIPTION
           To brew a whole pot, run:
               tea --pot

    OPTIONS
           -s
               Add sugar, for example:
                   tea -s2

    EXAMPLES
           Just ask.
    ");
    let markdown = site.out("rman --examples -Tmarkdown tea");
    assert_has(&markdown, "tea --pot");
    assert_lacks(&markdown, "drink");
    let run = site.run("rman --examples water");
    assert_eq!((run.status, &*run.err), (16, "rman: water(1) has no examples\n"));
}

#[test]
fn tab_stops_at_the_headings_and_keywords_that_the_text_mentions() {
    let site = Site::new();
    let filler = ".PP\nMore words.\n".repeat(30);
    let body = format!(
        ".SH USE\nSet\n.B TEA_POT\nfirst, and see FILES below.\n{filler}\
         .SH ENVIRONMENT\n.TP\n.B TEA_POT\nThe pot.\n{filler}.SH FILES\nNone.\n"
    );
    write(&site, "tea", 1, "brew", &body);
    let mut terminal = Terminal::start(&site, "rman --browse tea");
    terminal.shows("first").press("\t\r").shows_at_top("TEA_POT");
    terminal.press("(").shows("first").press("\t\t\r").shows_at_top("FILES");
}
