//! `--lint` and `--fix`.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::site::{Site, assert_has, gzip};

const TOP: &str = ".TH TEA 1 2024-03-01 tea\n.SH NAME\ntea \\- brew\n";

fn site(body: &str) -> Site {
    let site = Site::new();
    site.write("docs/tea.1", format!("{TOP}{body}\n"));
    site
}

#[test]
fn the_level_decides_the_status() {
    let site = site(".BR tea");
    let run = site.run("rman --lint -l docs/tea.1");
    assert_eq!(
        (run.status, &*run.out),
        (0, "docs/tea.1:4:2: style: '.BR' has only one argument [single-argument]\n")
    );
    assert_eq!(site.run("rman --lint --fail-on=style docs").status, 2);
    assert_eq!(site.out("rman --lint --fail-on=style --disable=single-argument docs"), "");
    assert_has(
        &site.run("rman --lint --disable=single-arg docs").err,
        "nearest is 'single-argument'",
    );
}

#[test]
fn json_is_as_in_version_1() {
    let sample = r#"{"findings":[{"column":1,"end_column":4,"file":"docs/tea.1","is_fixable":false,"level":"warning","line":4,"message":"'.RE' has no '.RS'","remedy":"Remove the line, or add the one that opens the block.","rule":"stray-end"}],"version":1}"#;
    assert_eq!(site(".RE").run("rman --lint -Tjson docs").out.trim(), sample);
}

#[test]
fn sarif_names_the_rule_and_the_place() {
    let log: serde_json::Value =
        serde_json::from_str(&site(".RE").run("rman --lint -Tsarif ./docs").out).unwrap();
    let result = &log["runs"][0]["results"][0];
    assert_eq!(result["ruleId"], "stray-end");
    assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "docs/tea.1");
}

#[test]
fn references_are_checked_on_request() {
    let site = site(".BR cup (1),\n.BR kettle (8),\n.BR saucer (1)");
    site.page("man/man8/kettle.8", "boils");
    site.write("docs/cup.1", TOP);
    assert_eq!(site.out("rman --lint docs/tea.1"), "");
    assert_eq!(
        site.run("rman --lint --references docs/tea.1").out,
        "docs/tea.1:6:5: warning: there is no page saucer(1) [missing-page]\n"
    );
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
    // Some file systems have none.
    let is_set = setxattr(&path, "user.leaf", b"oolong", XattrFlags::empty()).is_ok();
    assert_has(&site.run("rman --fix -l docs/tea.1").err, "1 repair made");
    assert_eq!(getxattr(&path, "user.leaf", &mut [0u8; 16]).is_ok(), is_set);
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
    assert_has(&site.run("rman --fix -l tea.1.gz").err, "only a plain file");
    assert_eq!(fs::read(site.path("tea.1.gz")).unwrap(), bytes);
}

#[test]
fn strict_fails_wherever_text_is_lost() {
    for body in [
        ".de x\ngone",
        ".if t \\{\ngone",
        "C:\\Users\\me",
        ".TS\nl.\na\tgone\n.TE",
        ".UR https://example.org\nthe site",
    ] {
        assert_eq!(site(body).run("rman --strict -l docs/tea.1").status, 2, "{body}");
    }
}

#[test]
fn a_file_needs_no_slash() {
    let site = Site::new();
    site.write("tea.1", format!("{TOP}.RE\n"));
    assert_has(&site.run("rman --lint tea.1").out, "tea.1:4:1:");
    assert_has(&site.feed("rman --lint -", format!("{TOP}.RE\n")).out, ":4:1:");
}
