//! Files as people save them, and files that are no pages.

use crate::site::{Site, assert_has, gzip, source};

const COMPRESSED: [&[u8]; 5] = [
    include_bytes!("data/packed.1.bz2"),
    include_bytes!("data/packed.1.lz"),
    include_bytes!("data/packed.1.lzma"),
    include_bytes!("data/packed.1.xz"),
    include_bytes!("data/packed.1.zst"),
];

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    vec![
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|character| character as u8).collect(),
        text.replace('é', "e\u{301}").into(),
        text.trim_end().into(),
        format!("\n\n{text}").into(),
        gzip(text),
        [gzip(&text[..4]), gzip(&text[4..])].concat(),
    ]
}

#[test]
fn every_saved_form_of_a_page_gives_the_same_output() {
    let site = Site::new();
    let text = source("a", "café");
    let outputs = |bytes: &[u8]| {
        site.write("man/man1/a.1.bz2", bytes);
        // As in groff, blank lines before `.TH` leave one above the header.
        (site.out("man a").trim_start().to_owned(), site.out("man -u -f a"))
    };
    let clean = outputs(text.as_bytes());
    for form in saved_forms(&text) {
        assert_eq!(outputs(&form), clean, "{}", form.escape_ascii());
    }
}

#[test]
fn every_saved_form_of_a_configuration_is_read() {
    let site = Site::with_pages("man/man1/a.1 man/man5/a.5");
    for form in saved_forms("# café\nSECTION 5 1\n") {
        site.write("conf", form);
        assert_eq!(site.paths("man -C conf -w a"), "man/man5/a.5");
    }
}

#[test]
fn each_compression_is_read_and_its_truncation_reported() {
    let site = Site::new();
    for bytes in COMPRESSED {
        assert_has(&site.feed("man -l -", bytes).out, "a compressed page");
        let run = site.feed("man -l -", &bytes[..bytes.len() / 2]);
        assert_eq!((run.status, run.err.lines().count()), (2, 1), "{}", run.err);
    }
}

#[test]
fn what_is_no_page_gets_one_line_with_the_cause() {
    let site = Site::new();
    site.write("empty", "");
    site.write("binary", [0; 100]);
    site.write("cut", &gzip(source("a", "b"))[..30]);
    site.directory("directory");
    for (file, cause) in [
        ("empty", "the file is empty"),
        ("binary", "binary data"),
        ("cut", "truncated gzip data"),
        ("directory", "Is a directory"),
        ("absent", "No such file"),
    ] {
        let run = site.run(&format!("man -l {file}"));
        assert_has(&run.err, &format!("{file}:"));
        assert_has(&run.err, cause);
        assert!(run.status != 0 && run.out.is_empty() && run.err.lines().count() == 1, "{file}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let site = Site::new();
    site.write("long.1", source("a", "b") + &"word\n".repeat(30_000));
    let mut child = site.command("man -l long.1").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn files_are_read_as_their_tools_write_them() {
    let (site, page) = (Site::new(), crate::site::source("a", "it came through"));
    let skippable = b"\x50\x2a\x4d\x18\x02\0\0\0ab";
    site.write("man/man1/twice.1.gz", gzip(gzip(&page)));
    site.write("man/man1/small.1.z", gzip(&page));
    site.write("man/man1/old.1.Z", include_bytes!("data/packed.1.Z"));
    site.write(
        "man/man1/frames.1.zst",
        [skippable, &include_bytes!("data/packed.1.zst")[..], skippable].concat(),
    );
    assert_eq!(site.out("man twice small").matches("it came through").count(), 2);
    assert_eq!(site.out("man old frames").matches("a compressed page").count(), 2);
    assert_eq!(site.out("apropos through compressed").lines().count(), 4);
}

#[test]
fn text_that_cannot_be_included_is_a_failure() {
    let site = Site::with_pages("man/man7/part.7");
    site.write("man/man1/a.1", ".TH A 1\nown\n.so man1/absent.1\n");
    let run = site.run("man a");
    assert_has(&run.out, "own");
    assert_has(&run.err, "a.1:3: warning: cannot open 'man1/absent.1'");
    assert_eq!(run.status, 2);
    site.write("man/man1/b.1", ".TH B 1\n.soquiet absent\n.mso absent.tmac\n.so part.7\n");
    assert_has(&site.out("man b"), "a page");
}

#[test]
fn a_failed_write_is_a_failure() {
    let site = Site::with_pages("man/man1/a.1");
    for line in [
        "man a",
        "man a a a a a",
        "man -w a",
        "whatis a",
        "manpath",
        "nroff man/man1/a.1",
        "soelim man/man1/a.1",
        "man --help",
    ] {
        let read_only = std::fs::File::open(site.path("man/man1/a.1")).unwrap();
        let output = site.command(line).stdout(read_only).output().unwrap();
        assert_has(&String::from_utf8_lossy(&output.stderr), "cannot write");
        assert_eq!(output.status.code(), Some(2), "{line}");
    }
}
