//! The manpath, locales, sections and links.

use crate::site::{Site, assert_has};
use crate::terminal::Terminal;

#[test]
fn manpath_follows_path_then_the_mandatory_directories() {
    let site = Site::with_pages("a/share/man/man1/x.1 b/man/man1/x.1 doc/man1/x.1 must/man1/x.1");
    site.configure("MANDATORY_MANPATH $T/must\nMANPATH_MAP $T/b/bin $T/doc\n");
    let path = "PATH=$T/b/bin:.:$T/a/bin:$T/a/sbin";
    assert_eq!(site.paths(&format!("{path} MANPATH= manpath")), "doc:a/share/man:must");
    assert_eq!(site.paths("MANPATH=$T/one::$T/two manpath"), "one:must:two");
}

#[test]
fn systems_vary_slowest_then_elements_then_locales() {
    let order = "a/os/de/man1/x.1 a/os/man1/x.1 b/os/man1/x.1 a/de_AT/man1/x.1 a/de/man1/x.1 \
                 a/man1/x.1 b/de.UTF-8/man1/x.1 b/man1/x.1";
    let site = Site::with_pages(&format!("{order} a/de_CH/man1/x.1"));
    assert_eq!(site.paths("LANG=de_AT.UTF-8 MANPATH=$T/a:$T/b man -m os,man -aw x"), order);
}

#[test]
fn exact_case_beats_section_beats_extension_beats_hierarchy() {
    let order = "b/man1/x.1 a/man1/x.1ssl.gz a/man8/x.8.gz a/man3/x.3pm a/man1/X.1";
    let site = Site::with_pages(order);
    // The index must give the same answers as the directories.
    for _ in 0..2 {
        assert_eq!(site.paths("MANPATH=$T/a:$T/b man -aw x"), order);
        assert_eq!(site.paths("MANPATH=$T/a:$T/b man -w x"), "b/man1/x.1");
        assert_eq!(site.paths("MANPATH=$T/a man -w -e pm x"), "a/man3/x.3pm");
        site.out("MANPATH=$T/a:$T/b mandb");
    }
}

#[test]
fn a_page_in_two_encodings_or_compressions_is_one_page() {
    let site =
        Site::with_pages("man/de/man1/x.1 man/de.UTF-8/man1/x.1 man/man1/x.1 man/man1/x.1.gz");
    assert_eq!(site.paths("man -L de -aw x"), "man/de.UTF-8/man1/x.1 man/man1/x.1.gz");
}

#[test]
fn a_page_can_be_named_in_several_ways() {
    let site =
        Site::with_pages("man/man1/a.1 man/man5/a.5 man/man1/a-b.1 man/man1/7z.1 man/man1/b.1");
    assert_eq!(site.paths("man -w a.5 'a(5)' 5 A"), ["man/man5/a.5"; 3].join(" "));
    assert_eq!(site.paths("man -w 7z a b"), "man/man1/7z.1 man/man1/a-b.1");
    assert_eq!(site.paths("man -w --no-subpages a b"), "man/man1/a.1 man/man1/b.1");
    assert_eq!(site.paths("MANOPT='-S 5' man -w a"), "man/man5/a.5");
    assert_eq!(site.paths("man -w --wildcard '?z'"), "man/man1/7z.1");
}

#[test]
fn stubs_and_links_lead_to_one_page() {
    let site = Site::with_pages("man/man1/x.1.gz");
    site.write("man/man5/x.5", ".\\\" a comment\n.so man1/x.1\n");
    site.link("man/man8/x.8.gz", "../man1/x.1.gz");
    site.write("man/man1/loop.1", ".so man1/loop.1\n");
    assert_eq!(site.paths("man -aw x"), "man/man1/x.1.gz");
    assert_eq!(site.out("man -l man/man5/x.5"), site.out("man x"));
    assert_has(&site.run("man loop").err, "loop.1: its .so requests form a loop");
}

#[test]
fn encodings_come_from_the_directory_and_go_to_the_locale() {
    let site = Site::new();
    site.write("man/ru/man1/a.1", b".TH A 1\n\xcd\xc9\xd2\n");
    site.write("man/ru.CP1251/man1/b.1", b".TH B 1\n\xec\xe8\xf0\n");
    assert_eq!(site.out("man -L ru a b").matches("мир").count(), 2);
    assert_has(&site.out("man -l man/ru/man1/a.1"), "мир");
    assert!(site.run("LANG=ru_RU.KOI8-R man b").bytes.windows(3).any(|w| w == b"\xcd\xc9\xd2"));
    assert_eq!(site.out("man -L ru --recode UTF-8 b"), ".TH B 1\nмир\n");
}

#[test]
fn seven_bit_option_translates_four_characters() {
    let run = Site::new().feed("man -E latin1 -7 -l -", ".TH A 1\n\\(bu\\(aa\\(mu\n");
    assert_has(&run.out, "o'x");
}

#[test]
fn statuses_are_those_of_man_db() {
    let site = Site::with_pages("man/man1/a.1");
    let statuses = ["man b", "man 5 a", "man -l b", "man", "man 1", "man --bogus", "man -k ("];
    assert_eq!(statuses.map(|line| site.run(line).status), [16, 16, 16, 1, 1, 1, 2]);
    assert_eq!(site.run("man 5 a").err, "No manual entry for a in section 5\n");
}

#[test]
fn a_fault_in_the_configuration_is_located() {
    let site = Site::new();
    site.configure("# widths\nCATWIDTH wide\n");
    let run = site.run("man a");
    assert_eq!(run.err, "man: $T/home/.manpath:2: CATWIDTH needs a number, not 'wide'\n");
    assert_eq!(run.status, 1);
}

#[test]
fn a_miss_on_a_terminal_suggests_near_names() {
    let site = Site::with_pages("man/man1/grep.1 man/man1/tar.1");
    assert_eq!(Terminal::start(&site, "man gerp").shows("Did you mean grep(1)?").ends(), Some(16));
}

#[test]
fn patterns_in_the_manpath_are_expanded() {
    let site = Site::with_pages("opt/a/man/man1/a.1 opt/b/man/man1/b.1 opt/.old/man/man1/a.1");
    assert_eq!(site.paths("MANPATH=$T/opt/*/man man -w"), "opt/a/man:opt/b/man");
    assert_eq!(site.paths("man -M $T/opt/[b-z]/m?n -w b"), "opt/b/man/man1/b.1");
    site.configure("MANDATORY_MANPATH $T/opt/*/man\n");
    assert_eq!(site.paths("MANPATH= man -aw a"), "opt/a/man/man1/a.1");
}

#[test]
fn a_manpath_option_overrides_the_systems() {
    let site = Site::with_pages("man/man1/a.1 man/sun/man1/a.1");
    assert_eq!(site.paths("SYSTEM=sun man -m sun -M $T/man -w a"), "man/man1/a.1");
}

#[test]
fn a_system_call_comes_before_the_type_of_its_name() {
    assert_eq!(
        Site::with_pages("man/man2/stat.2 man/man3/stat.3type").paths("man -w stat"),
        "man/man2/stat.2"
    );
}

#[test]
fn a_miss_says_why_when_it_can() {
    let site = Site::with_pages("system/man1/a.1 man/man1/b.1");
    assert_eq!(site.run("man a").err, "No manual entry for a\n");
    assert_has(&site.run("MANPATH= man a").err, "the manpath is empty");
    assert_has(&site.run("man -M $T/none a").err, "$T/none does not exist");
    assert_has(&site.run("whatis -M $T/man/man1 a").err, "has no pages");
    site.configure("MANDATORY_MANPATH $T/system\n");
    assert_has(&site.run("man a").err, "MANPATH hides $T/system/man1/a.1");
}

#[test]
fn an_executable_page_on_the_path_is_shown_but_a_script_is_not() {
    let site = Site::with_pages("bin/draft.1");
    site.script("bin/script", "");
    std::fs::set_permissions(
        site.path("bin/draft.1"),
        site.path("bin/script").metadata().unwrap().permissions(),
    )
    .unwrap();
    assert_has(&site.out("PATH=$T/bin man $T/bin/draft.1"), "a page");
    assert_eq!(site.run("PATH=$T/bin man $T/bin/script").status, 16);
}

#[test]
fn locating_needs_no_sound_formatter_settings() {
    let site = Site::with_pages("man/man1/a.1");
    assert_eq!(site.paths("SOURCE_DATE_EPOCH=1.5 MANROFFOPT=-y man -w a"), "man/man1/a.1");
}
