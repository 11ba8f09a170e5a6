//! whatis, apropos and the index behind them.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::site::{Site, assert_has, assert_lacks, source};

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

/// Gives directories an old time, so that the index trusts their stamps.
fn settle(site: &Site, directories: &str) {
    directories.split(' ').for_each(|directory| site.touch(directory, crate::site::long_ago()));
}

#[test]
fn a_page_that_could_not_be_read_is_tried_again() {
    let site = Site::new();
    site.link("man/man1/link.1", "$T/other/man1/link.1");
    site.write("man/man1/stub.1", ".so man7/late.7\n");
    site.write("man/man1/torn.1.gz", b"\x1f\x8b");
    settle(&site, "man/man1");
    assert_eq!(site.run("whatis link stub torn").status, 16);
    site.page("other/man1/link.1", "a page");
    fs::write(site.path("man/man1/torn.1.gz"), source("torn", "a page")).unwrap();
    assert_eq!(site.out("apropos page").lines().count(), 2);
    site.page("man/man7/late.7", "a page");
    assert_has(&site.out("whatis stub"), "a page");
}

#[test]
fn a_directory_that_could_not_be_listed_is_not_taken_for_empty() {
    let site = Site::with_pages("elsewhere/a.1");
    site.link("man/man1", "$T/detour/pages");
    assert_eq!(site.run("whatis a").status, 16);
    site.link("detour/pages", "$T/elsewhere");
    assert_eq!(site.paths("man -w a"), "elsewhere/a.1");
    assert_has(&site.out("whatis a"), "a page");
}

#[test]
fn stubs_and_links_follow_their_targets() {
    let site = Site::with_pages("man/man7/near.7 other/man1/far.1");
    site.link("man/man1/link.1", "../man7/near.7");
    site.write("man/man1/stub.1", ".so man7/near.7\n");
    site.link("man/man1/out.1", "$T/other/man1/far.1");
    settle(&site, "man/man1 man/man7");
    site.out("mandb");
    site.page("other/man1/far.1", "changed afar");
    assert_has(&site.out("whatis out"), "changed afar");
    fs::remove_file(site.path("man/man7/near.7")).unwrap();
    site.page("man/man7/near.7", "replaced");
    assert_eq!(site.out("apropos replaced").lines().count(), 3);
    fs::remove_file(site.path("man/man7/near.7")).unwrap();
    assert_eq!(site.run("whatis link stub").status, 16);
}

#[test]
fn the_cache_is_private_and_a_cat_hierarchy_is_tagged() {
    let site = Site::with_pages("man/man1/a.1");
    site.out("whatis a");
    assert_eq!(site.path("home/.cache").metadata().unwrap().permissions().mode() & 0o777, 0o700);
    site.configure("MANDB_MAP $T/man $T/cats\n");
    site.out("MANPATH=$T/none mandb -u");
    assert_eq!(site.files_in("cats"), ["CACHEDIR.TAG", "rman.index"]);
}

#[test]
fn root_leaves_nothing_in_another_users_home() {
    let site = Site::with_pages("man/man1/a.1");
    site.directory("home");
    if std::os::unix::fs::chown(site.path("home"), Some(4242), None).is_err() {
        return crate::site::skip("only root can give a directory away");
    }
    site.out("whatis a");
    assert_eq!(site.files_in("home"), [""; 0]);
}

#[test]
fn mandb_warns_of_faulty_files() {
    let site = Site::with_pages("man/man1/two.1 man/man1/two.1.gz man/man1/bogus.3");
    site.link("man/man1/dangling.1", "none");
    site.write("man/man1/stub.1", ".so man1/none.1\n");
    site.write("man/man1/unnamed.1", "text\n");
    let warnings = site.run("mandb").err;
    for part in [
        "two.1*: competing",
        "bogus.3: ignoring",
        "dangling.1: is a dangling",
        "stub.1: cannot include",
        "parse for unnamed(1)",
    ] {
        assert_has(&warnings, part);
    }
    assert_eq!(site.run("mandb -q").err, "");
    assert_eq!(site.run("mandb -f man/man1/stub.1 man/man1/bogus.3").err.lines().count(), 2);
}

#[test]
fn whatis_lists_a_name_as_its_own_page() {
    let site = Site::with_pages("man/man1/kettle.1 man/man3/k.3p man/man3/k.3pm");
    site.link("man/man1/urn.1", "kettle.1");
    for line in ["whatis -r ^ket", "whatis -w ket*", "whatis KETTLE"] {
        assert_eq!(site.out(line), "kettle (1)           - a page\n");
    }
    assert_eq!(site.out("whatis -s 3p k"), "k (3p)               - a page\n");
    assert_eq!(site.run("apropos -e -w pa*").status, 16);
    site.script("bin/kettle", "");
    assert_has(&site.out("PATH=$T/bin whatis $T/bin/kettle"), "kettle (1)");
}

#[test]
fn whatis_answers_many_names_in_their_order() {
    let names: Vec<String> = (0..300).rev().map(|number| format!("p{number}")).collect();
    let site = Site::new();
    names.iter().for_each(|name| site.page(&format!("man/man1/{name}.1"), "a page"));
    let out = site.out(&format!("whatis {}", names.join(" ")));
    assert!(out.lines().map(|line| line.split(' ').next().unwrap()).eq(&names));
}

#[test]
fn a_full_text_search_sees_what_the_reader_sees() {
    let site = Site::with_pages("man/man1/other.1");
    site.write("man/man1/a.1", source("a", "b") + ".BR \\-\\-keep\\-warm ,\nand\nso on\n");
    assert_eq!(site.paths("man -wK -- '--keep-warm, and so'"), "man/man1/a.1");
    assert_lacks(&site.run("man -wK 'Commands Manual'").out, "man1");
}

#[test]
fn the_index_the_tree_and_the_checker_agree_on_a_name_line() {
    let site = Site::new();
    for (section, has_summary, is_clean) in [
        ("NAME\ntea \\- brew", true, true),
        ("NAME\ntea\\- brew", true, true),
        ("NAME\ntea\\(embrew", true, true),
        ("NAME\ntea － brew", true, true),
        ("NOM\n.B tea\n.br\ntea \\- brew", true, true),
        ("NAME\ntea- brew", true, false),
        ("NAME\ntea\\-brew", false, false),
    ] {
        site.write("tea.1", format!(".TH TEA 1 2024-03-01 tea\n.SH {section}\n"));
        let found = [
            site.run("lexgrog tea.1").out.contains("\"tea - brew\""),
            site.out("rman -Tjson -l tea.1").contains(r#""summary":"brew""#),
            !site.run("rman --lint tea.1").out.contains("[name-section]"),
        ];
        assert_eq!(found, [has_summary, has_summary, is_clean], "{section}");
    }
}
