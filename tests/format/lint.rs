//! The checker's rules.

use rman::{Finding, Options};
use rman_lint::Rule;

const MAN: &str =
    "'\\\" te\n.TH TEA 1 2024-03-01 tea\n.SH NAME\ntea \\- brew\n.SH DESCRIPTION\nIt brews.\n";
const MDOC: &str =
    ".Dd March 1, 2024\n.Dt TEA 1\n.Os\n.Sh NAME\n.Nm tea\n.Nd brew\n.Sh DESCRIPTION\nIt brews.\n";

fn lint(source: &str) -> Vec<Finding> {
    rman::lint_with(
        source.as_bytes(),
        &Options::new().file_name("tea.1"),
        Some(&|name, _| name != "ketle"),
    )
}

fn places(body: &str) -> Vec<(u32, u32, &'static str)> {
    lint(&format!("{MAN}{body}\n"))
        .iter()
        .map(|finding| (finding.line - 6, finding.column, finding.rule))
        .collect()
}

/// Each rule's name, with its wrong and its right page.
fn examples() -> impl Iterator<Item = (&'static str, String, String)> {
    let sections = include_str!("../../docs/lint-rules.md").split("\n### ").skip(1);
    sections.filter(|section| !section.contains("`--against-help`")).map(|section| {
        let (kind, diff) = section
            .split_once("```diff ")
            .unwrap()
            .1
            .split_once("\n```")
            .unwrap()
            .0
            .split_once('\n')
            .unwrap();
        let start = [("man", MAN), ("mdoc", MDOC), ("page", "")]
            .iter()
            .find(|start| start.0 == kind)
            .unwrap()
            .1;
        let without = |sign| {
            diff.lines()
                .filter(|line| !line.starts_with(sign))
                .fold(start.to_owned(), |page, line| page + &line[1..] + "\n")
        };
        (section.lines().next().unwrap(), without('+'), without('-'))
    })
}

#[test]
fn every_rule_has_a_wrong_example_with_that_one_finding_and_a_right_one_with_none() {
    let rules = |page: &str| lint(page).iter().map(|finding| finding.rule).collect::<Vec<_>>();
    let results = examples().map(|(rule, wrong, right)| (rule, rules(&wrong), rules(&right)));
    let failures: Vec<_> =
        results.filter(|(rule, wrong, right)| wrong != &[*rule] || !right.is_empty()).collect();
    assert_eq!(failures, []);
    // Three rules need a command, and are tested through the binary.
    assert_eq!(examples().count() + 3, Rule::ALL.len());
}

#[test]
fn a_repair_removes_its_finding_and_one_of_style_keeps_the_text() {
    let mut repaired = Vec::new();
    for (rule, wrong, _) in examples() {
        let findings = lint(&wrong);
        let fixed = rman::repair(wrong.as_bytes(), &Options::new(), |_| true).bytes();
        assert_eq!(fixed != wrong.as_bytes(), findings[0].is_fixable(), "{rule}");
        if findings[0].is_fixable() {
            repaired.push(rule);
            assert_eq!(lint(str::from_utf8(&fixed).unwrap()), [], "{rule}");
            let [before, after] = [wrong.as_bytes(), &fixed]
                .map(|page| rman::format(page, &Options::new()).text().to_owned());
            assert_eq!(before == after, findings[0].level == rman::Level::Style, "{rule}");
        }
    }
    assert_eq!(repaired.len(), 6, "{repaired:?}");
}

#[test]
fn a_block_is_reported_where_it_opens() {
    assert_eq!(places(".EX\na\nb\n.SH BUGS\nc"), [(1, 1, "unclosed-block")]);
    assert_eq!(places(".de x\n.RS\n.SH BUGS\nc"), [(1, 1, "unended-definition")]);
    assert_eq!(places(".TS\nl.\na\n.SH BUGS\nc"), [(1, 1, "unclosed-block")]);
}

#[test]
fn columns_count_characters() {
    assert_eq!(places("thé \\[nosuch]"), [(1, 5, "unknown-character")]);
}

#[test]
fn each_line_that_an_unknown_macro_drops_is_reported() {
    assert_eq!(places(".Br a\nb\n.Br c"), [(1, 1, "unknown-macro"), (3, 1, "unknown-macro")]);
    assert!(lint(&format!("{MAN}.Br a\n"))[0].message.ends_with("did you mean '.BR'?"));
}

#[test]
fn comments_turn_rules_off() {
    assert_eq!(
        places(".\\\" rman-lint: disable-next-line single-argument\n.BR a\n.BR b"),
        [(3, 2, "single-argument")]
    );
    assert_eq!(places(".BR a\n.\\\" rman-lint: disable x, single-argument"), []);
}

#[test]
fn a_preamble_is_no_finding() {
    assert_eq!(
        places(
            ".if \\nF \\{\\\n.  de IX\n.  tm \\\\$1\n..\n.\\}\n.if t .Unknown\n.tr \\*(Tr\n.mso none.tmac"
        ),
        []
    );
}

#[test]
fn rman_s_own_pages_have_no_finding() {
    for page in [include_str!("../../man/rman.1"), include_str!("../../man/rman-config.5")] {
        assert_eq!(
            rman::lint(page.as_bytes(), &Options::new())
                .iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>(),
            [""; 0]
        );
    }
}

#[test]
fn a_tag_on_the_line_of_tp_is_lost_text() {
    assert_eq!(places(".TP \\-v\nBe verbose."), [(1, 5, "ignored-arguments")]);
}

#[test]
fn a_reference_without_its_space_is_not_repaired() {
    assert!(!lint(&format!("{MAN}.BR ls(1)\n"))[0].is_fixable());
}

#[test]
fn a_preprocessor_s_line_numbers_are_passed_over() {
    assert_eq!(places(".lf 70 stdin\n.Br a"), [(2, 1, "unknown-macro")]);
}

#[test]
fn backslashes_that_an_example_loses_are_found() {
    assert_eq!(places(".EX\n$ tea \\\n    green\n.EE"), [(2, 7, "eaten-text")]);
    assert_eq!(places(".EX\nc = '\\0';\n.EE"), [(2, 6, "eaten-text")]);
    assert_eq!(places(".EX\nprintf a\\tb\n.EE"), [(2, 9, "eaten-text")]);
    // These lines are joined on purpose.
    assert_eq!(places(".EX\n$ tea \\\ngreen\n.EE"), []);
}

#[test]
fn a_font_may_change_within_a_word() {
    assert_eq!(places(".BR fork ing\n.BI \\-c command\n.IR name s"), []);
    assert_eq!(places(".BR \\-a option"), [(1, 9, "run-together")]);
}

#[test]
fn a_section_that_the_text_points_to_must_exist() {
    assert_eq!(places("See\n.B FILES\nbelow."), [(3, 1, "missing-section")]);
    assert_eq!(places("See the DESCRIPTION section above, and SIZE below."), []);
}

#[test]
fn a_long_address_is_only_pedantic() {
    let findings = lint(&format!("{MAN}See https://example.org/{} now.\n", "a1/".repeat(30)));
    assert!(!findings.is_empty());
    assert!(findings.iter().all(|own| own.is_pedantic() && own.level == rman::Level::Style));
}

#[test]
fn no_suggestion_could_swallow_text() {
    for (name, wanted) in [("DE", "use '.EE'"), ("Ds", "there is no macro '.Ds'")] {
        let message = &lint(&format!("{MAN}.{name}\n"))[0].message;
        assert!(message.contains(wanted) && !message.contains("'.d"), "{message}");
    }
}
