//! `--search`.

use crate::site::{Site, assert_has, assert_lacks, long_ago};
use crate::terminal::Terminal;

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

/// Writes a page from its name with the section, its summary and the rest of its source.
fn write_page(site: &Site, file: &str, summary: &str, body: &str) {
    let (name, section) = file.rsplit_once('.').unwrap();
    let source = format!(".TH {name} {section}\n.SH NAME\n{name} \\- {summary}\n{body}\n");
    site.write(&format!("man/man{section}/{file}"), source);
}

fn first_result(site: &Site, words: &str) -> serde_json::Value {
    let found = site.out(&format!("rman -Tjson --search='{words}'"));
    serde_json::from_str::<serde_json::Value>(&found).unwrap()[0].take()
}

#[test]
fn words_that_stand_together_count_without_quotes() {
    let site = site();
    write_page(&site, "apart.1", "one", ".SH DESCRIPTION\nWater cools, then the old tank fills.");
    write_page(&site, "close.1", "two", ".SH DESCRIPTION\nThe old water tank cools, then fills.");
    assert_eq!(first_result(&site, "water tank")["name"], "close");
}

#[test]
fn an_error_message_finds_its_entry() {
    let site = site();
    write_page(&site, "faults.3", "numbers", ".SH DESCRIPTION\n.TP\nEDRY\nTank is empty (POSIX).");
    write_page(&site, "fill.1", "fill a tank", ".SH DESCRIPTION\nAn empty pot is no tank.");
    assert_eq!(first_result(&site, "brew: Tank is empty")["entry"], "EDRY");
}

#[test]
fn a_definition_beats_a_mention() {
    let site = site();
    write_page(&site, "tearc.5", "settings", ".SH DESCRIPTION\n.TP\nSteepTime\nHow long to wait.");
    write_page(&site, "brew.1", "make tea", ".SH OPTIONS\n.TP\n\\-t\nSet SteepTime.");
    assert_eq!(first_result(&site, "SteepTime")["name"], "tearc");
}

#[test]
fn a_name_is_found_by_its_words_and_a_word_by_its_synonym() {
    let site = site();
    write_page(&site, "teapot.1", "brews", ".SH SYNOPSIS\nteapot leaves");
    write_page(&site, "shelf.1", "stores", ".SH DESCRIPTION\nHolds a pot, and some tea.");
    assert_eq!(first_result(&site, "tea pot")["name"], "teapot");
    let run = site.run("rman --search=folder");
    assert_has(&run.out, "prune(1)");
    assert_eq!(run.err, "");
}

#[test]
fn the_question_chooses_the_section() {
    let site = site();
    site.page("man/man1/boil.1", "heat water");
    site.page("man/man3/boil.3", "heat water");
    assert_eq!(first_result(&site, "how do I heat water")["section"], "1");
    assert_eq!(first_result(&site, "how do I heat water in C")["section"], "3");
}

#[test]
fn an_aside_is_shown_only_if_nothing_else_answers() {
    let site = site();
    let body = ".SH DESCRIPTION\nIt is free to pour from the kettle at any time of the day.\n\
        .SH COPYRIGHT\nFree kettle, without warranty.";
    write_page(&site, "pour.1", "serve", body);
    assert_eq!(first_result(&site, "free kettle")["heading"], "DESCRIPTION");
    assert_eq!(first_result(&site, "warranty")["heading"], "COPYRIGHT");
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
fn a_page_that_is_edited_in_place_is_read_again() {
    let site = site();
    site.touch("man/man1", long_ago());
    site.out("rman --search=directories");
    site.page("man/man1/prune.1", "cuts branches");
    assert_has(&site.out("rman --search=branches"), "prune(1)");
}

#[test]
fn the_entries_of_a_page_are_ranked() {
    let found = site().out("rman -M man -Tjson --search='take a member' pack");
    assert_has(&found, r#""entry":"-x, --extract""#);
    assert_lacks(&found, "--file");
}

#[test]
fn a_word_is_respelt_within_a_page() {
    let run = site().run("rman --search=memebrs pack");
    assert_has(&run.err, "Did you mean 'members'?");
    assert_has(&run.out, "--extract");
}

#[test]
fn a_section_limits_the_search() {
    let site = site();
    site.page("man/man5/format.5", "layout of an archive");
    assert_eq!(site.out("rman --search=archive 5").matches(") - ").count(), 1);
}

#[test]
fn translated_pages_are_searched_in_their_language() {
    let site = site();
    site.page("man/de/man1/leer.1", "entfernt leere Verzeichnisse");
    site.page("man/ja/man1/kara.1", "空のディレクトリを削除する");
    assert_has(&site.out("rman -L de --search=Verzeichnis"), "leer(1)");
    assert_has(&site.out("rman -L ja --search=ディレクトリ削除"), "kara(1)");
}

#[test]
fn a_result_opens_at_its_place() {
    let site = site();
    site.write(
        "man/man1/pack.1",
        PACK.replace(".SH OPT", &(".PP\nText.\n".repeat(20) + ".SH OPT"))
            + &".PP\nEnd.\n".repeat(20),
    );
    let mut terminal = Terminal::start(&site, "rman --search=members");
    terminal.shows("Open which").press("1\r").shows_at_top("--extract").press("q");
    // Return ends a line only once the pager has given the terminal back.
    terminal.wait_until(|screen| screen.contents().matches("Open which").count() == 2);
    assert_eq!(terminal.press("\r").ends(), Some(0));
}

#[test]
fn apropos_offers_a_search_only_on_a_terminal() {
    let site = site();
    let run = site.run("rman -k 'remove a directory'");
    assert_eq!((run.status, &*run.out), (16, ""));
    assert_eq!(
        Terminal::start(&site, "rman -k 'remove a directory'").shows("prune(1)").ends(),
        Some(16)
    );
}

#[test]
fn a_search_needs_no_place_to_write() {
    let site = site();
    site.write("file", "");
    assert_has(&site.out("HOME=$T/file rman --search=archive"), "pack(1)");
}

#[test]
fn mandb_builds_the_index_on_request_and_damage_is_mended() {
    let site = site();
    site.out("mandb");
    assert!(!site.path("man/rman.search").exists());
    site.out("mandb --search");
    let (whole, expected) =
        (std::fs::read(site.path("man/rman.search")).unwrap(), site.out("rman --search=archive"));
    for at in (0..whole.len()).step_by(whole.len() / 20) {
        let mut flipped = whole.clone();
        flipped[at] ^= 0x55;
        for damaged in [&flipped[..], &whole[..at]] {
            site.write("man/rman.search", damaged);
            assert_eq!(
                site.out("XDG_CACHE_HOME=/dev/null rman --search=archive"),
                expected,
                "at byte {at}"
            );
        }
    }
}

#[test]
fn searches_at_the_same_time_agree() {
    let site = site();
    let start = |_| site.command("rman --search=archive").spawn().unwrap();
    for search in (0..6).map(start).collect::<Vec<_>>() {
        assert_eq!(
            search.wait_with_output().unwrap().stdout,
            site.run("rman --search=archive").bytes
        );
    }
}

#[test]
fn an_index_of_an_older_version_is_built_again() {
    for old in
        [&include_bytes!("data/version-1.search")[..], include_bytes!("data/version-2.search")]
    {
        let site = site();
        site.write("man/rman.search", old);
        site.out("mandb --search");
        assert_has(&site.out("rman --search=archive"), "pack(1)");
        assert!(
            std::fs::read(site.path("man/rman.search")).unwrap().starts_with(b"rman search 3\n")
        );
    }
}

#[test]
fn an_index_of_version_3_opens() {
    let source = rman_search::Storage::Memory(include_bytes!("data/version-3.search").into());
    let (index, query) =
        (rman_search::Index::open(source).unwrap(), rman_search::Query::new("list members", ""));
    let hit = rman_search::rank_pages(&[(&index, &query)], &|_| true, 1).unwrap().remove(0);
    assert_eq!((&*hit.page.name, &*hit.page.summary), ("packed", "a compressed page"));
    let passage = hit.passage.unwrap();
    assert_eq!(
        [passage.heading, passage.tag, passage.text],
        ["OPTIONS", "-t", "List the members."]
    );
}
