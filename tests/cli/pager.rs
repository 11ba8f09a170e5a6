//! The built-in pager, in a pseudo-terminal.

use std::io::Read;
use std::time::{Duration, Instant};

use crate::site::{PROGRAM, Site, source};
use crate::terminal::{PATIENCE, Terminal};

pub fn site() -> Site {
    let site = Site::new();
    let mut page = source("long", "many entries") + ".BR absent (1),\n.MR other 5\n.SH OPTIONS\n";
    for number in 0..40 {
        page += &format!(".TP\n.B \\-\\-option{number}\nEntry{number} has enough words to need ");
        page += &format!("more than one line, as it runs{number} past{number} the margin.\n");
    }
    site.write("man/man1/long.1", page + ".SH BUGS\nThe end.\n");
    site.page("man/man5/other.5", "the other page");
    site
}

pub fn open(site: &Site, line: &str) -> Terminal {
    let mut terminal = Terminal::start(site, line);
    terminal.shows("h help");
    terminal
}

#[test]
fn every_way_out_restores_the_terminal() {
    let site = site();
    assert_eq!(open(&site, "rman long").press("q").ends(), Some(0));
    assert_eq!(open(&site, "rman long").press("\x03").shows("Press q").press("q").ends(), Some(0));
    assert_eq!(open(&site, "rman long").terminate().ends(), None);
}

#[test]
fn keys_move_and_help_returns() {
    let site = site();
    let mut pager = open(&site, "PAGER=absent rman --browse long");
    pager.press("2j").shows_at_top("NAME").press("G").shows("The end.").shows("(END)");
    pager.press("h").shows("half a screen").press("q").shows("The end.");
    pager.press("g").shows_at_top("long(1)");
}

#[test]
fn search_is_incremental_and_crosses_lines() {
    let site = site();
    let mut pager = open(&site, "rman long");
    pager.press("/entry2").shows_at_top("Entry2 ");
    pager.wait_until(|screen| screen.cell(0, 14).unwrap().inverse());
    pager.press("\rn").shows_at_top("Entry20").press("N").shows_at_top("Entry2 ");
    pager.press("/entry9 has enough words to need more than one line, as it runs9 past9\r");
    pager.shows_at_top("Entry9").shows("match 1/1");
    pager.press("/ENTRY\r").shows("Not found: ENTRY");
}

#[test]
fn resizing_reflows_and_keeps_the_place() {
    let site = site();
    let mut pager = open(&site, "rman long");
    let whole_line = "Entry20 has enough words to need more than one line, as it runs20 past20 the";
    pager.press("--option20\r").shows_at_top("--option20").shows("OPTIONS");
    pager.resize(200).shows(whole_line).shows_at_top("--option20");
    pager.resize(40).wait_until(|screen| {
        let text = screen.contents();
        text.contains("past20") && text.contains("q quit") && !text.contains("option22")
    });
    pager.shows_at_top("--option20");
}

#[test]
fn the_place_is_kept_when_a_table_is_stacked() {
    let site = site();
    let row = |number| {
        format!("a_rather_long_name_{number}()\tanother_long_word\tand_a_third_long_word\n")
    };
    let rows: String = (10..60).map(row).collect();
    site.write(
        "man/man1/rows.1",
        source("rows", "a table") + ".TS\nl l l.\nName\tSecond\tThird\n_\n" + &rows + ".TE\n",
    );
    let mut pager = open(&site, "rman rows");
    pager
        .press("/name_40\r")
        .shows_at_top("name_40")
        .resize(40)
        .shows("Third: ")
        .shows_at_top("name_40");
}

#[test]
fn a_maximum_width_holds_in_a_wide_window() {
    let site = site();
    let pager = open(&site, "rman --max-width 50 long");
    assert_eq!(pager.screen().contents().lines().next().unwrap().len(), 49);
}

#[test]
fn references_are_followed_and_left() {
    let site = site();
    let mut pager = open(&site, "rman long");
    pager.press("\t\r").shows("No manual entry for absent(1)");
    pager.press("\t\r").shows("the other page").press("\x7f").shows("many entries");
}

#[test]
fn the_outline_jumps_to_a_heading() {
    let site = site();
    open(&site, "rman long").press("o").shows("Outline").press("opt\r").shows_at_top("OPTIONS");
}

#[test]
fn apropos_results_are_a_list_to_pick_from() {
    let site = site();
    let mut pager = open(&site, "rman --browse -k .");
    pager.press("j\r").shows("other - the other page").press("\x7f").shows("long (1)");
}

#[test]
fn a_dumb_terminal_gets_the_plain_page() {
    let site = site();
    assert_eq!(
        Terminal::start(&site, "TERM=dumb rman --browse long").shows("The end.").ends(),
        Some(0)
    );
}

#[test]
fn marks_filters_and_the_way_back() {
    let site = site();
    let mut pager = open(&site, "rman --browse --option=option7 long");
    pager.shows_at_top("--option7").press("ma/entry30\r").shows_at_top("Entry30");
    pager.press("(").shows_at_top("--option7").press(")").shows_at_top("Entry30");
    pager.press("'a").shows_at_top("--option7").press("c").shows("Copied the entry");
    pager.press("&entry12\r").shows_at_top("Entry12").press("~").shows("does nothing");
}

#[test]
fn without_a_page_all_are_listed() {
    let site = site();
    let mut pager = Terminal::start(&site, "rman --browse");
    pager.shows("long(1)").press("oth\r").shows("other - the other page");
}

#[test]
fn the_text_of_all_pages_is_searched_and_opens_at_the_passage() {
    let site = site();
    let mut pager = Terminal::start(&site, "rman --browse");
    pager.shows("long(1)").press("entry17\t").shows("many entries | --option17");
    pager.press("\r").shows_at_top("--option17").press("n").shows("1/1");
    pager.press("(((").shows("Pages: entry17");
    pager.press("\x15zzzzzzzz\t").shows("No page has: zzzzzzzz");
}

#[test]
fn a_page_is_opened_by_name() {
    let site = site();
    let mut pager = open(&site, "rman long");
    pager.press("Eoth\t").shows("Open: other").press("\r").shows("the other page");
    site.page("man/man1/lone.1", "a third page");
    let mut pager = open(&site, "rman long");
    pager.press("Elon\t").shows("Open: lone").press("\t").shows("Open: long").press("\x03");
    pager.press(":elung\r").shows("No manual entry for lung; nearest: long");
}

#[test]
fn the_prompt_edits_remembers_and_cancels() {
    let site = site();
    let mut pager = open(&site, "rman long");
    pager.press("/ntry33\x01e\r").shows_at_top("Entry33").press("g").shows_at_top("long(1)");
    pager.press("''").shows_at_top("Entry33").press("''").shows_at_top("long(1)");
    pager.press("/\x1b[A").shows("/entry33").shows_at_top("Entry33");
    pager.press("\x03").shows_at_top("long(1)").press("=").shows("lines 1-11/");
}

#[test]
fn a_cut_line_shows_that_it_is_cut() {
    let site = Site::new();
    site.write("man/man1/a.1", format!(".TH a 1\n.SH A\n.nf\nfirst{}last\n", ".".repeat(90)));
    let mut pager = open(&site, "rman a");
    assert_eq!(pager.find(".>"), (3, 78));
    assert_eq!(pager.press("\x1b[C").shows("last").find("<."), (3, 0));
}

#[test]
fn the_outline_stays_beside_the_text_of_a_wide_window() {
    let site = site();
    let mut pager = open(&site, "rman long");
    pager.press("O").shows("needs 90 columns").resize(120);
    pager.wait_until(|screen| screen.contents().lines().next().unwrap().len() > 100);
    pager.press("O").shows("│ NAME").shows_with("NAME   ", vt100::Cell::inverse);
    pager.press("/entry9\r").shows_with("OPTIONS   ", vt100::Cell::inverse);
    pager.click("BUGS").shows_at_top("│ BUGS");
    pager.resize(80).wait_until(|screen| screen.contents().starts_with("BUGS\n"));
}

#[test]
fn a_mentioned_option_leads_to_the_entry_of_the_subcommand_beside_it() {
    let site = Site::new();
    let command = |name: &str| format!(".TP\n.B {name}\n.RS\n.TP\n.B \\-q\nQuiet {name}.\n.RE\n");
    let text = ".TH a 1\n.SH A\nFirst \\fB\\-q\\fP.\n.sp 3\nThen \\fB\\-q\\fP of \\fBpour\\fP.\n";
    let options = ".SH B\n.TP\n.B \\-q\nQuiet all.\n.SH C\n";
    site.write("man/man1/a.1", [text, options, &command("boil"), &command("pour")].concat());
    let mut pager = open(&site, "rman a");
    pager.press("\t\r").shows_at_top("Quiet all.").press("(\t\t\r").shows_at_top("Quiet pour.");
}

#[test]
fn an_example_is_copied_as_it_would_be_typed() {
    let site = Site::new();
    let example = ".EX\n  tar \\-x \\(lqa b\\(rq \\e\n    \\(hy\\(hyall\n.EE\n";
    site.write("man/man1/a.1", format!(".TH a 1\n.SH A\nType:\n.PP\n{example}"));
    open(&site, "rman a").press("c").copies("tar -x \"a b\" \\\n  --all");
}

/// The shell takes the signal, so the pager has to notice for itself.
#[test]
fn the_pager_ends_when_its_terminal_goes() {
    let site = site();
    let (mut pty, device) = pty_process::blocking::open().unwrap();
    let shell = pty_process::blocking::Command::new("/bin/sh");
    let shell = shell.args(["-c", "trap : HUP; \"$0\" --browse long; exit 7", PROGRAM]);
    let mut shell = shell.env_clear().envs(site.parse("rman").0).spawn(device).unwrap();
    let (mut output, mut buffer) = (Vec::new(), [0; 4096]);
    while !output.ends_with(b"\x1b[?2026l") {
        let length = pty.read(&mut buffer).unwrap();
        output.extend(&buffer[..length]);
    }
    drop(pty);
    let start = Instant::now();
    while shell.try_wait().unwrap().is_none() {
        assert!(start.elapsed() < PATIENCE, "the pager goes on");
        std::thread::sleep(Duration::from_millis(10));
    }
    assert_eq!(shell.wait().unwrap().code(), Some(7));
}
