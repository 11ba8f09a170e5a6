//! The command lines of programs that call man, nroff and groff.

use crate::site::{Site, assert_has, assert_lacks, source};
use crate::terminal::Terminal;

const SGR_NAME: &str = "\x1b[1mNAME\x1b[0m";
const STRUCK_NAME: &str = "N\x08NA\x08AM\x08ME\x08E";

fn page() -> String {
    source("tool", "café") + ".TS\nbox;\nl.\ncell\n.TE\n"
}

fn site() -> Site {
    let site = Site::new();
    site.write("man/man1/tool.1", page());
    site
}

fn filter(line: &str) -> String {
    let run = site().feed(line, page());
    assert_eq!((run.status, &*run.err), (0, ""));
    run.out
}

fn header_width(formatted: &str) -> usize {
    let header = formatted.lines().next().unwrap();
    rman_devices::styled_chars(header).count()
}

#[test]
fn aws_gets_tables_and_accents_without_asking() {
    let out = filter("groff -m man -T ascii");
    assert!(out.is_ascii());
    ["caf", "+--", "cell"].iter().for_each(|part| assert_has(&out, part));
}

#[test]
fn git_ends_the_manpath_with_a_colon() {
    let site = site();
    site.configure("MANDATORY_MANPATH $T/man\n");
    assert_has(&site.out("MANPATH=$T/git: man tool"), "café");
}

#[test]
fn npm_and_cargo_give_paths() {
    let site = site();
    site.write("tool.aJ75CJ", page());
    assert_eq!(site.out("man ./tool.aJ75CJ"), site.out("man $T/man/man1/tool.1"));
}

#[test]
fn neovim_locates_then_formats() {
    let site = site();
    assert_eq!(site.out("man -w 1 tool"), "$T/man/man1/tool.1\n");
    assert_eq!(site.run("man -w absent").out, "");
    assert_eq!(
        (site.out("man -w"), site.out("manpath -q")),
        ("$T/man\n".into(), "$T/man\n".into())
    );
    let out = site.out("MANPAGER=cat MAN_KEEP_FORMATTING=1 MANWIDTH=999 man -l man/man1/tool.1");
    assert_has(&out, SGR_NAME);
    assert!(header_width(&out) > 950);
}

#[test]
fn vim_gets_no_escapes() {
    assert_has(&site().out("GROFF_NO_SGR=1 man 1 tool"), "\nNAME\n");
}

#[test]
fn emacs_sets_columns_and_probes_the_help() {
    let site = site();
    assert_eq!(
        header_width(&site.out("TERM=dumb COLUMNS=60 MAN_KEEP_FORMATTING=1 man 1 tool")),
        59
    );
    assert_eq!(site.out("COLUMNS=999 man -k ^"), "tool (1)             - café\n");
    assert_has(&site.out("man --help"), "--local-file");
}

#[test]
fn perldoc_checks_the_version() {
    assert_has(&filter("groff -v"), ", compatible with groff version 1.23.0\n");
    assert_eq!(header_width(&filter("groff -man -Kutf8 -Tutf8 -rLL=100n")), 100);
    assert_has(&filter("nroff -man -c"), STRUCK_NAME);
}

#[test]
fn lesspipe_asks_for_every_preprocessor() {
    assert_has(&filter("groff -s -p -t -e -Tutf8 -m andoc -"), "│");
    assert_has(&filter("man -l -"), "│");
}

#[test]
fn shells_probe_for_the_implementation() {
    let site = site();
    assert_has(&site.out("man -h"), "\n  -M, --manpath=PATH  ");
    assert_has(&site.out("man --usage"), "[-a|--all]");
    assert_eq!(site.out("man --path"), "$T/man\n");
    assert_eq!(site.out("apropos ^to"), "tool (1)             - café\n");
    for line in ["man ---", "man -p"] {
        let run = site.run(line);
        assert_eq!((run.status, &*run.out), (1, ""));
        assert_lacks(&run.err, "subsection");
    }
}

#[test]
fn fish_loads_its_own_macros() {
    let site = site();
    site.write("groff/fish.tmac", ".de XX\nfrom a macro file\n..\n");
    let run = site.feed("nroff -c -man -t -M$T/groff -mfish -rLL=70n", page() + ".XX\n");
    assert_has(&run.out, STRUCK_NAME);
    assert_has(&run.out, "from a macro file");
    assert_has(&site.run("nroff -mfish").err, "cannot find the macro file for -mfish");
}

#[test]
fn bat_and_less_can_have_overstrikes() {
    for setting in ["MANROFFOPT=-c", "MANROFFOPT=-P-c", "GROFF_NO_SGR=1"] {
        let out = site().out(&format!("{setting} MAN_KEEP_FORMATTING=1 man tool"));
        assert_has(&out, STRUCK_NAME);
        assert_lacks(&out, "\x1b");
    }
}

#[test]
fn the_pager_gets_each_page_after_a_question() {
    let site = Site::with_pages("man/man1/a.1 man/man5/a.5 man/man7/a.7");
    let mut terminal =
        Terminal::start(&site, r#"MANPAGER="/bin/sh -c 'echo saw \$MAN_PN'" man -a a"#);
    terminal.shows("saw a(1)").shows("next: a(5)").press("\x04").shows("next: a(7)").press("\n");
    assert_eq!(terminal.shows("saw a(7)").ends(), Some(0));
    assert_lacks(&terminal.screen().contents(), "saw a(5)");
}

#[test]
fn a_missing_pager_does_not_cost_the_page() {
    assert_eq!(Terminal::start(&site(), "man -P absent tool").shows("cell").ends(), Some(3));
}

#[test]
fn lintian_hears_nothing_of_a_good_page() {
    filter("MANROFFSEQ= MANWIDTH=120 man --warnings -E UTF-8 -l -Tutf8 -Z man/man1/tool.1");
    assert_eq!(filter("lexgrog man/man1/tool.1"), "man/man1/tool.1: \"tool - café\"\n");
}

#[test]
fn busybox_pipes_through_tbl() {
    assert_eq!((filter("tbl"), filter("gtbl")), (page(), page()));
    assert_eq!(header_width(&filter("GROFF_NO_SGR=1 nroff -mandoc -rLL=70n -rLT=70n")), 70);
}

#[test]
fn man_db_can_use_it_as_nroff() {
    let input = ".if !\\n(.g .ab\n.lf 1 -\n.mso de.tmac\n.hla de\n.TH A 1\ncaf\\[u00E9]\n";
    let run = site().feed("nroff -mandoc -rLL=79n -rLT=79n -rHY=0 -wmac -Tutf8", input);
    assert_has(&run.out, "café");
    assert_eq!((run.status, &*run.err), (0, ""));
}

#[test]
fn a_table_that_is_already_requests_is_run_as_requests() {
    let input =
        ".TH A 1\n.TS\n.\\\" set up\n.nr w 5n\n.di d\nfilled\ncell\n.br\n.di\n.nf\n.d\n.TE\n";
    let run = site().feed("nroff -mandoc -ww", input);
    assert_has(&run.out, "filled cell");
    assert_eq!(run.err, "");
}

#[test]
fn plain_nroff_has_pages_and_joins_its_files() {
    let site = site();
    site.write("one", ".pl 3\n.de hd\n.tl '%'''\n..\n.wh 0 hd\nfirst");
    assert_eq!(site.feed("nroff one -", ".bp\nsecond\n").out, "1\nfirst\n\n2\nsecond\n\n");
}

#[test]
fn devices_that_are_lacking_are_refused_by_name() {
    for (line, name) in
        [("groff -Tlj4", "'lj4'"), ("man -X tool", "'X75'"), ("man -Tdvi tool", "'dvi'")]
    {
        let run = site().run(line);
        assert_has(&run.err, name);
        assert_eq!(run.status, 1);
    }
}
