//! Environment variables, and the directives of the configuration. `SHELL` is tested in
//! `explain.rs`, `TERM` in `pager.rs` and `RAYON_NUM_THREADS` in `batch.rs`.

use std::fs;

use crate::site::{Site, assert_has, assert_lacks, source};
use crate::terminal::Terminal;

fn site() -> Site {
    let site = Site::with_pages(
        "man/man5/a.5 man/de/man1/a.1 man/bsd/man1/a.1 man/man1/vax/a.1 other/man1/a.1 man/man1/b.1",
    );
    let body = "\\(:a \\fBbold\\fP year \\n[year] \\[none]\n.EQ\nx sub i\n.EN";
    site.write("man/man1/a.1", source("a", body));
    site.write("latin.roff", b"\xe4\n");
    site.write("macros/own.tmac", "from the macro file\n");
    site.script("bin/show", "{ env; cat; } >seen");
    site
}

/// Checks that `line` prints `effect` with the setting, and not without it.
#[track_caller]
fn assert_effect(run: impl Fn(&str) -> String, setting: &str, line: &str, effect: &str) {
    assert_lacks(&run(line), effect);
    assert_has(&run(&format!("{setting} {line}")), effect);
}

#[test]
fn variables_in_a_pipe() {
    let site = site();
    let printed = |line: &str| {
        let run = site.run(line);
        run.out + &run.err
    };
    let (german, emphasized) = ("man/de/man1/a.1", "MAN_KEEP_FORMATTING=1 man a");
    for (setting, line, effect) in [
        ("MANPATH=$T/other", "man -w a", "other/man1/a.1"),
        ("MANSECT=5", "man -w a", "a.5"),
        ("SYSTEM=bsd", "man -w a", "bsd/man1/a.1"),
        ("MACHINE=vax", "man -w a", "vax/a.1"),
        ("MANOPT=-w", "man a", "man1/a.1"),
        ("LANGUAGE=de", "LANG=en_US.UTF-8 man -w a", german),
        ("LC_ALL=de_DE", "man -w a", german),
        ("LC_MESSAGES=de_DE", "man -w a", german),
        ("LANG=de_DE", "man -w a", german),
        ("LC_ALL=C.UTF-8", "LANG=C man a", "ä"),
        ("LC_CTYPE=C.UTF-8", "LANG=C man a", "ä"),
        ("MANWIDTH=60", "man b", "b(1)              General"),
        ("COLUMNS=60", "man b", "b(1)              General"),
        ("MAN_KEEP_FORMATTING=1", "man a", "\x1b[1mbold"),
        ("GROFF_NO_SGR=1", emphasized, "b\x08bo\x08o"),
        ("RMAN_COLORS=heading=33", "man --color b", "33m"),
        ("MANROFFOPT=-rIN=3n", "man b", "\n   Text."),
        ("MANROFFSEQ=e", "man a", " xi"),
        ("MAN_KEEP_STDERR=1", "man a", "warning"),
        ("SOURCE_DATE_EPOCH=500000000", "man a", "year 1985"),
        ("BROWSER='echo opened'", "PATH=/bin man -H b", "opened"),
        ("GROFF_TMAC_PATH=macros", "nroff -mown latin.roff", "from the macro file"),
        ("GROFF_TYPESETTER=utf8", "LANG=C groff latin.roff", "ä"),
        ("GROFF_ENCODING=koi8-r", "groff -Tutf8 latin.roff", "Д"),
    ] {
        assert_effect(printed, setting, line, effect);
    }
    site.out("XDG_CACHE_HOME=$T/cache whatis b");
    assert!(!site.files_in("cache/rman").is_empty());
}

/// The environment and the input that `bin/show` gets, if a command on a terminal runs it.
fn seen(site: &Site, line: &str) -> String {
    site.write("seen", "");
    Terminal::start(site, &format!("PATH=$T/bin:/bin:/usr/bin {line}")).ends();
    fs::read_to_string(site.path("seen")).unwrap()
}

#[test]
fn variables_of_the_pager() {
    let site = site();
    site.script("bin/less", ":");
    for (setting, line, effect) in [
        ("PAGER=show", "man b", "MAN_PN=b(1)"),
        ("MANPAGER=show", "PAGER=less man b", "LESSCHARSET=utf-8"),
        ("MANLESS='on $MAN_PN'", "man -Pshow b", "Pmon b(1)"),
        ("NO_COLOR=1", "man --color=auto -Pshow b", "\n\x1b[1mNAME"),
        ("LESS=-X", "man -Pshow b", "MAN_ORIG_LESS=-X"),
        ("LESS_TERMCAP_md=x", "man -Pshow b", "N\x08NA\x08A"),
        ("LESS_TERMCAP_us=x", "man -Pshow b", "N\x08NA\x08A"),
    ] {
        assert_effect(|line| seen(&site, line), setting, line, effect);
    }
    site.configure("DEFINE pager show\n");
    assert_has(&seen(&site, "man b"), "MAN_PN=b(1)");
}

#[test]
fn directives() {
    let site = site();
    site.write("man/cat1/b.1", "stored\n");
    for (directive, line, effect) in [
        ("MANDATORY_MANPATH $T/other", "MANPATH= manpath", "$T/other"),
        ("MANPATH_MAP $T/bin $T/other", "MANPATH= PATH=$T/bin manpath", "$T/other"),
        ("MANDB_MAP $T/man $T/other", "manpath -c", "$T/other"),
        ("SECTION 5 1", "man -w a", "a.5"),
        ("SECTIONS 5 1", "man -w a", "a.5"),
        ("MINCATWIDTH 60", "MANWIDTH=70 man b", "stored"),
        ("MAXCATWIDTH 100", "MANWIDTH=90 man b", "stored"),
        ("CATWIDTH 80", "COLUMNS=90 man b", "stored"),
        ("NOCACHE", "man b", "Text."),
    ] {
        site.configure("");
        assert_lacks(&site.run(line).out, effect);
        site.configure(&format!("{directive}\n"));
        assert_has(&site.out(line), effect);
    }
}
