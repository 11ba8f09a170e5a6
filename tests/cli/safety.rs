//! A page is only text.

use std::fs;

use crate::site::{Site, assert_has, assert_lacks, gzip, source};
use crate::terminal::Terminal;

#[test]
fn includes_stay_inside_the_manual() {
    let site = Site::new();
    site.write("secret", "SECRET\n");
    site.write("man/man7/part.7.gz", gzip("included\n"));
    site.link("man/man7/link.7", "$T/secret");
    let outside = ["$T/secret", "../secret", "man7/../../secret", "secret", "man7/link.7"];
    let mut page = source("a", "b") + ".so man7/part.7\n";
    for request in ["so", "mso", "cf", "trf", "hpf"] {
        page.extend(outside.map(|name| format!(".{request} {name}\n")));
    }
    let page = page.replace("$T", site.root.to_str().unwrap()) + ".nx ../secret\n";
    site.write("man/man1/a.1", &page);
    site.write("loose/a.1", &page);
    for line in ["man a", "man -l loose/a.1"] {
        assert_has(&site.run(line).out, "included");
        assert_lacks(&site.run(line).out, "SECRET");
    }
    site.write("man/man1/stub.1", ".so ../../secret\n");
    assert_has(&site.run("man stub").err, "outside the manual");
}

#[test]
fn a_named_pipe_in_the_manual_is_not_waited_for() {
    let site = Site::new();
    site.write("man/man1/a.1", source("a", "b") + ".so man1/pipe.1\nafter\n");
    let made = std::process::Command::new("mkfifo").arg(site.path("man/man1/pipe.1")).status();
    assert!(made.unwrap().success());
    assert_has(&site.run("man a").out, "after");
    assert_has(&site.run("man pipe").err, "not a regular file");
    assert_eq!(site.out("apropos .").lines().count(), 1);
}

#[test]
fn a_file_that_inflates_past_the_limit_is_cut_there() {
    let site = Site::new();
    let megabyte = gzip(format!(".\\\" {}\n", "x".repeat(1018)).repeat(1024));
    site.write("bomb.1", [gzip(source("a", "the start")), megabyte.repeat(1000)].concat());
    let run = site.run("man -l bomb.1");
    assert_has(&run.out, "the start");
    assert_has(&run.err, "error: the file is over the size limit of 16 MiB");
    assert_eq!(run.status, 2);
}

#[test]
fn a_page_cannot_have_a_large_file_inflated_again_and_again() {
    let site = Site::new();
    site.write("bomb", gzip("x".repeat(1 << 20)).repeat(20));
    site.write("a.1", source("a", "b") + &".so bomb\n".repeat(10_000));
    assert_has(&site.run("man --warnings -l a.1").err, "included too much");
}

#[test]
fn no_control_character_comes_through() {
    let site = Site::new();
    let hostile = "\x1b]0;x\x07\\N'27'[2J\\[u001B]\u{9b}\\[char27]";
    site.write("man/man1/a\x1b[2J.1", source("a", hostile) + ".tm \\N'27'\x07\n.\x07x\n");
    site.write("man/cat1/stray.1", "\x1b]0;x\x07\x1b[2J\x1b[31m\x1b[1mbold\x1b[0m\x07\n");
    for line in ["apropos .", "man --regex ^a", "man -w --regex ^a", "man --warnings --regex ^a"]
        .into_iter()
        .chain(["man --complete a", "man --outline --regex ^a", "man '\x1b[2J'", "man stray"])
    {
        let run = site.run(line);
        let text = run.out + &run.err;
        assert!(
            !text.is_empty() && !text.contains(|c: char| c.is_control() && c != '\n'),
            "{text:?}"
        );
    }
    assert_eq!(site.out("MAN_KEEP_FORMATTING=1 man stray"), "\x1b[1mbold\x1b[0m\n");
}

#[test]
fn a_pages_name_stays_text_in_the_pagers_environment() {
    let site = Site::with_pages("man/man1/a$+!x.1");
    let line = r#"man -P "/bin/sh -c 'echo \"\$MAN_PN \$LESS\"'" 'a$+!x'"#;
    Terminal::start(&site, line).shows(r"a\?+!x(1) -ix8RmPm a\?+!x(1) ");
}

#[test]
fn nothing_is_written_through_a_link() {
    let site = Site::with_pages("man/man1/a.1 man/man5/b.5");
    site.write("victim/file", "precious");
    site.link("man/cat1", "$T/victim");
    site.link("man/cat5/b.5.gz", "$T/victim/file");
    site.link("man/rman.index", "$T/victim/file");
    site.touch("man/man5/b.5", std::time::UNIX_EPOCH);
    site.out("man a b");
    site.out("mandb");
    assert_eq!(site.files_in("victim"), ["file"]);
    assert_eq!(fs::read(site.path("victim/file")).unwrap(), b"precious");
}

#[test]
fn warnings_are_shown_only_on_request() {
    let (site, page) = (Site::new(), source("a", "b") + ".XX lost\n");
    let run = |line| site.feed(line, &page);
    let warning = "<standard input>:6: warning: macro 'XX' not defined\n";
    assert_eq!(run("man -l -").err, "");
    assert_eq!(run("man --warnings=!mac -l -").err, "");
    assert_eq!((run("man --warnings -l -").status, &*run("man --warnings -l -").err), (0, warning));
    assert_eq!((run("man --strict -l -").status, &*run("man --strict -l -").err), (2, warning));
}

#[test]
fn no_override_of_direction_comes_through() {
    let site = Site::new();
    site.write("man/man1/a.1", source("a", "b\u{202e}c\\[u2067]d\\N'8237'e"));
    site.write("man/cat1/stray.1", "b\u{202e}c\n");
    for line in ["man a", "whatis a", "man stray", "man x\u{202e}"] {
        let run = site.run(line);
        assert!(!(run.out + &run.err).contains(rman_charset::is_bidi_control), "{line}");
    }
}

#[test]
fn a_page_gets_no_macro_file_from_the_home_directory_or_above_the_path() {
    let site = Site::new();
    site.write("home/own.tmac", "SECRET\n");
    site.directory("macros");
    let page = ".TH A 1\n.mso own.tmac\n.mso ../home/own.tmac\n";
    site.write("man/man1/a.1", page);
    assert_lacks(&site.run("GROFF_TMAC_PATH=$T/macros man a").out, "SECRET");
    assert_has(&site.feed("nroff -mown", "").out, "SECRET");
}
