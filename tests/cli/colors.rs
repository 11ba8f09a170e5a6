//! Colours, in the built-in pager and for any other.

use vt100::Color;

use crate::pager::open;
use crate::site::Site;
use crate::terminal::Terminal;

const MAN: &str = ".TH t 1\n.SH NAME\nt \\- u\n.SH SYNOPSIS\n.B t\n.I file\n.SH OPTIONS\n.TP\n\
                   .B \\-\\-all\nSee\n.BR other (5),\n.IR really .\n";
const MDOC: &str =
    ".Dd May 1, 2020\n.Dt t 1\n.Os\n.Sh OPTIONS\n.Fl -all Ar file\n.Xr other 5\n.Em really\n";

const WORDS: [&str; 5] = ["OPTIONS", "--all", "file", "other(5)", "really"];
const PLAIN: [Color; 5] = [Color::Default; 5];
const USUAL: [Color; 5] =
    [Color::Idx(1), Color::Idx(2), Color::Idx(5), Color::Idx(6), Color::Default];

fn site(page: &str) -> Site {
    let site = Site::new();
    site.write("man/man1/t.1", page);
    site
}

fn colors(terminal: &mut Terminal) -> [Color; 5] {
    WORDS.map(|word| {
        let (row, column) = terminal.find(word);
        terminal.screen().cell(row, column).unwrap().fgcolor()
    })
}

#[test]
fn the_built_in_pager_colours_each_role() {
    for page in [MAN, MDOC] {
        assert_eq!(colors(&mut open(&site(page), "rman t")), USUAL);
    }
}

#[test]
fn colours_can_be_set_and_turned_off() {
    let site = site(MAN);
    let own = [Color::Idx(4), Color::Default, Color::Idx(208), Color::Idx(6), Color::Default];
    for (line, wanted) in [
        ("RMAN_COLORS='heading=34:option=:argument=38;5;208' rman t", own),
        ("NO_COLOR=1 rman t", PLAIN),
        ("NO_COLOR= rman t", USUAL),
        ("rman --color=never t", PLAIN),
        ("NO_COLOR=1 rman --color=always t", USUAL),
    ] {
        assert_eq!(colors(&mut open(&site, line)), wanted, "{line}");
    }
}

#[test]
fn another_pager_gets_the_same_colours_on_request() {
    let site = site(MDOC);
    for (line, wanted) in [
        ("rman -P /bin/cat t", PLAIN),
        ("rman -P /bin/cat --color t", USUAL),
        ("rman -P /bin/cat --color=auto t", USUAL),
        ("NO_COLOR=1 rman -P /bin/cat --color t", PLAIN),
    ] {
        assert_eq!(colors(&mut Terminal::start(&site, line)), wanted, "{line}");
    }
}

#[test]
fn a_pipe_gets_colours_unless_they_are_automatic() {
    let site = site(MAN);
    let is_green =
        |option| site.run(&format!("rman {option} --option=all t")).out.contains("\x1b[32m");
    assert_eq!(["--color", "--color=auto", ""].map(is_green), [true, false, false]);
    assert_eq!(site.run("rman --color=green t").status, 1);
}

#[test]
fn turning_colours_off_turns_off_those_of_the_page_too() {
    let site = site(".TH t 1\n.SH NAME\n\\m[blue]\\fBsky\\fP\\m[]\n");
    for (line, is_blue) in [
        ("rman t", true),
        ("NO_COLOR=1 rman t", false),
        ("rman --color=never t", false),
        ("rman --as=nroff -man man/man1/t.1", true),
        ("NO_COLOR=1 rman --as=nroff -man man/man1/t.1", false),
    ] {
        let out = site.run(&format!("MAN_KEEP_FORMATTING=1 {line}")).out;
        assert_eq!(
            (out.contains("\x1b[34m"), out.contains("\x1b[1msky")),
            (is_blue, true),
            "{line}"
        );
    }
}
