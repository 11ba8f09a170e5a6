//! The commands that pipelines put before a formatter.

use crate::site::{Site, assert_has, gzip};

#[test]
fn soelim_replaces_requests_and_keeps_count_of_lines() {
    let site = Site::new();
    site.write("a", "one\n.so b\n.sob\n. so b\n.so none\n");
    site.write("parts/b", "two");
    let run = site.run("soelim -I parts a");
    assert_eq!(run.out, ".lf 1 ./a\none\n.lf 1 parts/b\ntwo\n.lf 3 ./a\n.sob\n. so b\n.so none\n");
    assert_has(&run.err, "./a:5: cannot include none");
    assert_eq!(site.out("soelim -rC -I parts a"), "one\ntwo\ntwo\n. so b\n.so none\n");
    assert_eq!(site.feed("soelim -t", "x\n").out, "% file stdin, line 1\nx\n");
}

#[test]
fn soelim_stops_at_a_loop() {
    let site = Site::new();
    site.write("a", ".so a\n.so a\n");
    assert_has(&site.run("soelim -r a").err, "form a loop");
}

#[test]
fn zsoelim_finds_compressed_pages_and_leaves_macros_alone() {
    let site = Site::new();
    site.write("man/man1/a.1.gz", gzip("text\n"));
    let out = site.feed("zsoelim", ".so man1/a.1\n.de X\n.so a.1\n..\n").out;
    assert_eq!(out, ".lf 1 -\n.lf 1 man1/a.1\ntext\n.lf 2 -\n.de X\n.so a.1\n..\n");
}

#[test]
fn preconv_writes_ascii() {
    let site = Site::new();
    assert_eq!(
        site.feed("preconv", "é\u{a0}\u{ad}😀\n").out,
        ".lf 1 -\n\\[u00E9]\\~\\%\\[u1F600]\n"
    );
    assert_eq!(site.feed("preconv -r -e koi8-r", b"\xcd\n").out, "\\[u043C]\n");
    assert_eq!(site.run("preconv absent").status, 1);
}

#[test]
fn eqn_before_nroff_gives_what_nroff_sets_by_itself() {
    let (site, input) =
        (Site::new(), ".EQ\ndelim $$\n.EN\nlet $alpha + 1$ be\n.EQ\nx over y\n.EN\n");
    for (eqn, device) in [("eqn -Tutf8", "utf8"), ("neqn", "ascii")] {
        let piped = site.feed(&format!("nroff -T{device}"), site.feed(eqn, input).bytes);
        assert_eq!(piped.out, site.feed(&format!("groff -e -T{device}"), input).out);
    }
    assert_has(&site.feed("nroff", site.feed("eqn -d@@", "a @beta@\n").bytes).out, "β");
    assert_has(&site.feed("eqn", "a\n.EQ\nx sub\n.EN\n").err, "<standard input>:2: warning");
}
