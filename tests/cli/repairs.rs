//! `--fix` and `--diff`.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::site::{Site, assert_has, assert_lacks, gzip};

pub const TOP: &str = ".TH TEA 1 2024-03-01 tea\n.SH NAME\ntea \\- brew\n";

fn site(body: &str) -> Site {
    let site = Site::new();
    site.write("docs/tea.1", format!("{TOP}{body}\n"));
    site
}

#[test]
fn a_repair_keeps_the_encoding_the_line_ends_and_the_mode() {
    let site = Site::new();
    let page = |line: &str| {
        [TOP.replace('\n', "\r\n").as_bytes(), b"th\xe9\r\n", line.as_bytes()].concat()
    };
    site.write("tea.1", page(".B --milk \r\n"));
    fs::set_permissions(site.path("tea.1"), fs::Permissions::from_mode(0o640)).unwrap();
    assert_has(&site.run("rman --lint --diff -l tea.1").out, "+.B \\-\\-milk\r\n");
    assert_eq!(site.run("rman --lint --fix -l tea.1").out, "");
    assert_eq!(fs::read(site.path("tea.1")).unwrap(), page(".B \\-\\-milk\r\n"));
    assert_eq!(site.path("tea.1").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_repair_reaches_every_name_of_a_file() {
    let site = site(".BR tea");
    fs::hard_link(site.path("docs/tea.1"), site.path("chai.1")).unwrap();
    site.run("rman --fix -l docs/tea.1");
    assert_eq!(fs::read_to_string(site.path("chai.1")).unwrap(), format!("{TOP}.B tea\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_repair_keeps_extended_attributes() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};

    let site = site(".BR tea");
    let path = site.path("docs/tea.1");
    if setxattr(&path, "user.leaf", b"oolong", XattrFlags::empty()).is_err() {
        return crate::site::skip("this file system has no extended attributes");
    }
    assert_has(&site.run("rman --fix -l docs/tea.1").err, "1 repair made");
    assert_eq!(getxattr(&path, "user.leaf", &mut [0u8; 16]), Ok("oolong".len()));
}

#[test]
fn a_patch_names_each_file_once_and_never_a_stub_or_a_link() {
    let site = site(".BR tea");
    site.write("docs/chai.1", ".so tea.1\n");
    site.link("mate.1", "docs/tea.1");
    for operands in ["docs", "docs/chai.1", "docs/chai.1 docs/chai.1", "mate.1"] {
        let patch = site.run(&format!("rman --diff -l {operands}")).out;
        let names: Vec<_> = patch.lines().filter(|line| line.starts_with("---")).collect();
        assert_eq!(names, ["--- docs/tea.1\t"], "{operands}");
    }
}

#[test]
fn a_compressed_file_is_not_repaired() {
    let (site, bytes) = (Site::new(), gzip(format!("{TOP}.BR tea\n")));
    site.write("tea.1.gz", &bytes);
    assert_has(&site.run("rman --fix -l tea.1.gz").err, "it is compressed");
    assert_eq!(fs::read(site.path("tea.1.gz")).unwrap(), bytes);
}

#[test]
fn a_file_is_repaired_however_it_was_saved() {
    let savers: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("{}\x1a", text.replace('\n', "\r\n")).into(),
        |text| text.replace('é', "e\u{301}").into(),
        |text| text.trim_end_matches('\n').into(),
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    let wrong = ".TH TEA 1 2024-03-01 thé \n.SH NAME\n.PP\ntea \\- brew\n.BR café\n\
                 .B \"thé --milk é\n'é' --sugar été \n";
    let right = ".TH TEA 1 2024-03-01 thé\n.SH NAME\ntea \\- brew\n.B café\n\
                 .B \"thé \\-\\-milk é\"\n\\&'é' \\-\\-sugar été\n";
    for (number, save) in savers.into_iter().enumerate() {
        let site = Site::new();
        site.write("tea.1", save(wrong));
        assert_lacks(&site.run("rman --fix -l tea.1").err, "not repaired");
        assert_eq!(fs::read(site.path("tea.1")).unwrap(), save(right), "way {number}");
    }
}

#[test]
fn one_run_makes_any_number_of_repairs() {
    let site = site(&format!(".SH A\n{}{}end", ".PP\n".repeat(1500), "a \n".repeat(2500)));
    assert_has(&site.run("rman --fix docs").err, "4000 repairs made");
    assert_eq!(site.out("rman --diff docs"), "");
}

#[test]
fn a_repair_keeps_a_comment_and_obeys_exemptions() {
    let body = ".SH A\n.PP \\\" why\n.\\\" rman-lint: disable-next-line trailing-space\na \n.BR b";
    let site = site(body);
    site.run("rman --fix --disable=single-argument docs");
    assert_eq!(fs::read_to_string(site.path("docs/tea.1")).unwrap(), format!("{TOP}{body}\n"));
}

#[test]
fn a_file_that_is_no_page_is_left_alone_and_named_once() {
    let site = site("text");
    let script = format!("#!/bin/sh\ncat <<EOF\n{TOP}Use --milk \nEOF\n");
    for (file, text) in [("docs/NEWS-2.1", "Use --milk \n"), ("docs/tea3.1", &script)] {
        site.write(file, text);
        for operand in ["docs", file] {
            let run = site.run(&format!("rman --lint --fix -l {operand}"));
            assert_eq!((run.status, run.out.as_str(), run.err.matches(file).count()), (0, "", 1));
            assert_eq!(fs::read_to_string(site.path(file)).unwrap(), text);
        }
    }
}

#[test]
fn a_refusal_gives_its_cause() {
    let (site, page) = (site("a \x1b]8;;http://a.b/\x07b "), format!("{TOP}.BR tea\n"));
    site.write("wide.1", page.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    site.write("locked.1", &page);
    fs::set_permissions(site.path("locked.1"), fs::Permissions::from_mode(0o444)).unwrap();
    for (operand, cause) in [
        ("wide.1", "UTF-16"),
        ("locked.1", "read-only"),
        ("-", "not a regular file"),
        ("docs/tea.1", "docs/tea.1:4: not repaired: the line has control characters"),
    ] {
        assert_has(&site.feed(&format!("rman --fix -l {operand}"), &page).err, cause);
    }
}

#[test]
fn a_patch_counts_its_lines_as_patch_does() {
    let site = Site::new();
    site.write("tea.1", format!("{TOP}.SH A\n.PP\n{}.BR a\nb ", "text\n".repeat(7)));
    let wanted = "--- tea.1\t\n+++ tea.1\t\n\
        @@ -2,7 +2,6 @@\n .SH NAME\n tea \\- brew\n .SH A\n-.PP\n text\n text\n text\n\
        @@ -10,5 +9,5 @@\n text\n text\n text\n-.BR a\n-b \n\\ No newline at end of file\n\
        +.B a\n+b\n\\ No newline at end of file\n";
    assert_eq!(site.run("rman --diff -l tea.1").out, wanted);
}
