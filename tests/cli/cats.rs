//! Cat pages.

use std::fs;
use std::time::{Duration, Instant};

use crate::site::{Site, assert_has, gzip, long_ago, source};

#[test]
fn traditional_cat_beats_alternate_beats_source_while_times_are_equal() {
    let site = Site::with_pages("man/man1/a.1");
    site.configure("MANDB_MAP $T/man $T/cache\n");
    site.write("man/cat1/a.1", "traditional\n");
    site.write("cache/cat1/a.1.gz", gzip("alternate\n"));
    assert_eq!(site.out("man a"), "traditional\n");
    site.touch("man/cat1/a.1", long_ago() + Duration::from_secs(1));
    assert_eq!(site.out("man a"), "alternate\n");
    site.touch("cache/cat1/a.1.gz", long_ago() - Duration::from_secs(1));
    assert_has(&site.out("man a"), "a page");
    assert_eq!(site.paths("man -W a"), "cache/cat1/a.1.gz");
    assert_eq!(fs::read(site.path("man/cat1/a.1")).unwrap(), b"traditional\n");
}

#[test]
fn a_stored_page_reads_as_it_did_when_fresh() {
    let site = Site::new();
    site.write("man/man1/a.1", source("a", "\\fBbold_word two\\fP \\fI_under line\\fP \\f(BIboth"));
    let lines =
        ["man a", "MAN_KEEP_FORMATTING=1 man a", "MAN_KEEP_FORMATTING=1 GROFF_NO_SGR=1 man a"];
    let fresh = lines.map(|line| site.out(line));
    site.directory("man/cat1");
    site.out("LANG=C man a");
    assert_eq!(site.paths("man -W a"), "man/cat1/a.1.gz");
    assert_eq!(lines.map(|line| site.out(line)), fresh);
}

#[test]
fn unusual_output_is_not_stored() {
    let site = Site::with_pages("man/man1/a.1");
    site.directory("man/cat1");
    for line in ["man --nh a", "man --tidy a", "MANWIDTH=90 man a", "MANROFFOPT=-rIN=2n man a"] {
        site.out(line);
    }
    site.configure("NOCACHE\n");
    site.out("man a");
    assert_eq!(site.files_in("man/cat1"), [""; 0]);
}

#[test]
fn links_and_stubs_share_the_cat_of_their_page() {
    let site = Site::with_pages("man/man1/a.1");
    site.link("man/man1/link.1", "a.1");
    site.write("man/man1/stub.1", ".so man1/a.1\n");
    site.directory("man/cat1");
    site.out("man link stub");
    assert_eq!(site.files_in("man/cat1"), ["a.1.gz"]);
}

#[test]
fn a_damaged_cat_costs_nothing() {
    let site = Site::with_pages("man/man1/a.1");
    site.write("man/cat1/a.1.gz", &gzip("half of a page\n")[..20]);
    assert_has(&site.out("man a"), "a page");
}

#[test]
fn a_cat_whose_source_has_gone_is_a_stray() {
    let site = Site::with_pages("man/man1/a.1");
    site.directory("man/cat1");
    assert_eq!(site.out("catman"), "1 cat pages stored\n");
    assert_eq!(site.paths("man -aw a"), "man/man1/a.1");
    site.out("whatis a");
    fs::remove_file(site.path("man/man1/a.1")).unwrap();
    assert_has(&site.out("man a"), "a page");
    assert_eq!(site.out("whatis a"), "a (1)                - a page\n");
}

#[test]
fn kills_and_rivals_never_leave_a_wrong_page_or_index() {
    const PAGES: usize = 8;
    const KILLS: u32 = 25;
    let site = Site::new();
    let names: Vec<String> = (0..PAGES).map(|number| format!("p{number}")).collect();
    for name in &names {
        site.write(&format!("man/man1/{name}.1"), source(name, "a page") + &"word\n".repeat(500));
    }
    let reads = [format!("man {}", names.join(" ")), "apropos page".into()];
    let expected = reads.each_ref().map(|line| site.out(line));
    let writers = ["catman", "mandb -c", &reads[0]];
    let start = || {
        _ = fs::remove_dir_all(site.path("man/cat1"));
        site.directory("man/cat1");
        writers.map(|line| site.command(line).spawn().unwrap())
    };
    let began = Instant::now();
    start().into_iter().for_each(|child| _ = child.wait_with_output());
    let whole_run = began.elapsed();
    for turn in 0..KILLS {
        let mut children = start();
        std::thread::sleep(whole_run * turn / KILLS);
        children.iter_mut().for_each(|child| _ = child.kill());
        children.iter_mut().for_each(|child| _ = child.wait());
        assert_eq!(reads.each_ref().map(|line| site.out(line)), expected);
    }
}

#[test]
fn a_page_that_includes_another_has_no_cat() {
    let site = Site::new();
    site.write("man/man1/a.1", source("a", "b") + ".if n .so man7/part.7\n");
    site.write("man/man1/b.1", source("b", "c") + ".B and so on\n");
    site.write("man/man7/part.7", "first\n");
    site.directory("man/cat1");
    assert_has(&site.out("man a b"), "first");
    assert_eq!(site.files_in("man/cat1"), ["b.1.gz"]);
    site.write("man/cat1/a.1", "stale\n");
    site.write("man/man7/part.7", "second\n");
    assert_has(&site.out("man a"), "second");
}

#[test]
fn a_build_systems_constant_time_makes_no_cat_current() {
    let site = Site::with_pages("man/man1/a.1");
    site.write("man/cat1/a.1", "stale\n");
    for seconds in [0, 1] {
        for file in ["man/man1/a.1", "man/cat1/a.1"] {
            site.touch(file, std::time::UNIX_EPOCH + Duration::from_secs(seconds));
        }
        assert_has(&site.out("man a"), "a page");
    }
}
