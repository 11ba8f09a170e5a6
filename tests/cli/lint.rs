//! `--lint`.

use crate::site::{Site, assert_has};

const TOP: &str = ".TH TEA 1 2024-03-01 tea\n.SH NAME\ntea \\- brew\n";

fn site(body: &str) -> Site {
    let site = Site::new();
    site.write("docs/tea.1", format!("{TOP}{body}\n"));
    site
}

#[test]
fn the_level_decides_the_status() {
    let site = site(".BR tea");
    let run = site.run("rman --lint --pedantic -l docs/tea.1");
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
