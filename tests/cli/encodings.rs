//! Character sets, in and out.

use std::fs;

use crate::site::{Site, assert_has, gzip};

const TAGGED: &str = "'\\\" -*- coding: UTF-8 -*-\ncafé\n";

#[test]
fn a_utf8_locale_needs_no_suffix() {
    let out = |locale: &str| Site::new().feed(&format!("LANG={locale} man -l -"), TAGGED).bytes;
    assert!(out("en_IN").starts_with("café".as_bytes()));
    assert!(out("en_US").starts_with(b"caf\xe9"));
}

#[test]
fn coding_tags_are_read_as_iconv_reads_them() {
    for (tag, bytes, text) in [
        ("euc-japan", &b"\xc6\xfc\xa1\xc1"[..], "日〜"),
        ("iso-2022-jp", b"\x1b$BF|\x1b(B", "日"),
        ("cp878-unix", b"\xcd", "м"),
        ("cp850", b"\x82", "é"),
    ] {
        let page = [format!("'\\\" -*- coding: {tag} -*-\n").as_bytes(), bytes].concat();
        assert_has(&Site::new().feed("man -l -", page).out, text);
    }
}

#[test]
fn recoding_converts_the_file_that_was_named() {
    let site = Site::with_pages("man/man1/a.1");
    site.write("man/man1/stub.1", ".so man1/a.1\n");
    assert_eq!(site.out("man -R UTF-8 stub"), ".so man1/a.1\n");
    assert_eq!(site.run("man -R UTF-16BE -l man/man1/stub.1").bytes[..4], *b"\0.\0s");
    assert_eq!(
        site.feed("man -R latin1 -l -", TAGGED).bytes,
        b"'\\\" -*- coding: latin1 -*-\ncaf\xe9\n"
    );
}

#[test]
fn man_recode_writes_files_without_their_compression() {
    let site = Site::new();
    site.write("man/ru/man1/a.1.gz", gzip(b"\xcd\xc9\xd2\n"));
    site.out("man-recode -t UTF-8 --suffix=.new man/ru/man1/a.1.gz");
    assert_eq!(fs::read_to_string(site.path("man/ru/man1/a.1.new")).unwrap(), "мир\n");
    site.out("man-recode -t CP1251 --in-place man/ru/man1/a.1.gz");
    assert_eq!(site.files_in("man/ru/man1"), ["a.1", "a.1.new"]);
    assert_eq!(fs::read(site.path("man/ru/man1/a.1")).unwrap(), b"\xec\xe8\xf0\n");
    assert_eq!(site.run("man-recode -t UTF-8 man/ru/man1/a.1").status, 1);
    assert_has(&site.run("man-recode -t UTF-8 --in-place absent").err, "absent");
}

#[test]
fn groff_can_be_told_the_encoding() {
    let first = |line: &str, input: &[u8]| Site::new().feed(line, input).out.trim_end().to_owned();
    assert_eq!(first("groff -Tutf8 -Kkoi8-r", b".\\\" -*- coding: latin1 -*-\n\xcd"), "м");
    assert_eq!(first("GROFF_ENCODING=koi8-r groff -Tutf8", b"\xcd"), "м");
    assert_eq!(first("groff -Tutf8 -Dkoi8-r", b"\xcd"), "м");
    assert_eq!(first("groff -Tutf8 -Dkoi8-r", "é".as_bytes()), "é");
}
