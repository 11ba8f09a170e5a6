//! `--search`.

use crate::site::{Site, assert_has, assert_lacks};

const PACK: &str = r#".TH PACK 1
.SH NAME
pack \- store files in an archive
.SH OPTIONS
.TP
.BR \-x ", " \-\-extract
Take the members out.
.TP
.BR \-f ", " \-\-file =\fINAME\fP
Use this archive, opened with O_NONBLOCK.
"#;

fn site() -> Site {
    let site = Site::new();
    site.write("man/man1/pack.1", PACK);
    site.page("man/man1/prune.1", "removes empty directories");
    site
}

#[test]
fn stems_phrases_and_identifiers_find_a_page() {
    let site = site();
    assert_has(&site.out("rman -M man --search='remove a directory'"), "prune(1)");
    assert_has(&site.out("rman -M man --search=O_NONBLOCK"), "-f, --file=NAME");
    assert_lacks(&site.out(r#"rman -M man --search='"members out" empty'"#), "prune");
    assert_has(&site.out("rman -M man --search=memebrs"), "pack(1)");
}

#[test]
fn a_new_page_joins_the_old_ones() {
    let site = site();
    assert_lacks(&site.out("rman -M man --search=archive"), "list(1)");
    site.page("man/man1/list.1", "show an archive");
    let found = site.out("rman -M man --search=archive");
    assert_has(&found, "list(1)");
    assert_has(&found, "pack(1)");
}

#[test]
fn the_entries_of_a_page_are_ranked() {
    let found = site().out("rman -M man -Tjson --search='take a member' pack");
    assert_has(&found, r#""entry":"-x, --extract""#);
    assert_lacks(&found, "--file");
}

#[test]
fn an_index_of_version_1_opens() {
    let source = rman_search::Source::Memory(include_bytes!("data/version-1.search").into());
    let page = rman_search::Index::open(source).and_then(|index| index.page(0)).unwrap();
    assert_eq!((&*page.name, &*page.summary), ("packed", "a compressed page"));
}
