//! The built-in pager, in a pseudo-terminal.

use vt100::Color;

use crate::site::{Site, source};
use crate::terminal::Terminal;

fn site() -> Site {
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

fn open(site: &Site, line: &str) -> Terminal {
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
fn no_color_and_a_dumb_terminal_are_honoured() {
    let site = site();
    let heading_color = |line| open(&site, line).screen().cell(2, 0).unwrap().fgcolor();
    assert_ne!(heading_color("rman long"), Color::Default);
    assert_eq!(heading_color("NO_COLOR=1 rman long"), Color::Default);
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
