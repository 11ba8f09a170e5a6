//! whatis, apropos and the index behind them.

use std::fs;

use crate::site::{Site, assert_has, source};

#[test]
fn searches_need_no_mandb_and_no_place_to_write() {
    let site = Site::new();
    site.page("man/man1/cp.1", "copy files");
    site.page("man/man3/memcpy.3.gz", "Copy memory");
    let both = "cp (1)               - copy files\nmemcpy (3)           - Copy memory\n";
    assert_eq!(site.out("HOME= apropos copy"), both);
    assert_eq!(site.out("HOME= man -k 'fil|mem'"), both);
    assert_eq!(site.out("HOME= whatis -w '*cp*'"), both);
    assert_eq!(site.out("HOME= apropos -a copy memory"), site.out("HOME= apropos -s 3 -e copy"));
    assert_eq!(site.paths("HOME= man -Kw MEMORY"), "man/man3/memcpy.3.gz");
    assert_eq!(site.files_in(""), ["man"]);
}

#[test]
fn the_index_goes_into_the_hierarchy_only_if_mandb_puts_it_there() {
    let site = Site::with_pages("man/man1/a.1");
    site.write("man/index.db", "man-db's");
    site.out("whatis a");
    assert_eq!(site.files_in("man"), ["index.db", "man1"]);
    assert_eq!(site.files_in("home/.cache/rman").len(), 1);
    site.out("mandb");
    assert_eq!(site.files_in("man"), ["index.db", "man1", "rman.index"]);
    assert_eq!(fs::read(site.path("man/index.db")).unwrap(), b"man-db's");
}

#[test]
fn added_removed_and_replaced_pages_are_noticed() {
    let site = Site::with_pages("man/man1/old.1 man/man1/kept.1");
    site.out("mandb");
    fs::remove_file(site.path("man/man1/old.1")).unwrap();
    site.page("man/man8/new.8", "arrived");
    site.page("kept.1", "second");
    fs::rename(site.path("kept.1"), site.path("man/man1/kept.1")).unwrap();
    let listing = "kept (1)             - second\nnew (8)              - arrived\n";
    assert_eq!(site.out("apropos ."), listing);
    fs::write(site.path("man/man1/kept.1"), source("kept", "edited in place")).unwrap();
    assert_has(&site.out("man -u -f kept"), "edited in place");
}

#[test]
fn a_damaged_index_is_rebuilt() {
    let site = Site::with_pages("man/man1/a.1");
    site.out("mandb");
    let sound = fs::read(site.path("man/rman.index")).unwrap();
    let mut flipped = sound.clone();
    flipped[sound.len() - 3] ^= 1;
    for damaged in [&flipped, &sound[..sound.len() - 1], &sound[..20], b"rman index 99\n"] {
        site.write("man/rman.index", damaged);
        assert_eq!(site.paths("man -w a"), "man/man1/a.1");
        assert_eq!(site.out("whatis a"), "a (1)                - a page\n");
        assert!(fs::read(site.path("man/rman.index")).unwrap().ends_with(b"a page\n"));
    }
}

/// Every later release must read this file, which release 0.1.0 wrote.
#[test]
fn an_index_of_version_1_opens() {
    let index = rman_manpath::Index::from_bytes(include_bytes!("data/version-1.index").into());
    let entries: Vec<_> =
        index.as_ref().unwrap().entries().map(|e| (e.name, e.description)).collect();
    assert_eq!(entries, [("packed", "a compressed page")]);
}

#[test]
fn other_names_in_a_name_section_find_the_page() {
    let site = Site::new();
    site.write("man/man1/a.1", ".Dd\n.Dt A 1\n.Os\n.Sh NAME\n.Nm a ,\n.Nm other\n.Nd two names\n");
    assert_eq!(site.paths("man -w other"), "man/man1/a.1");
    assert_eq!(site.out("whatis other"), "a (1)                - two names\n");
}

#[test]
fn a_name_section_far_into_a_page_is_found() {
    let site = Site::new();
    let comments: String = (0..9000).map(|n| format!(".\\\" {}\n", n * 7919)).collect();
    site.write("man/man1/a.1.gz", crate::site::gzip(comments + &source("a", "at last")));
    assert_has(&site.out("whatis a"), "at last");
}
