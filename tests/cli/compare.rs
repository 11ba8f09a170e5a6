//! `--compare`.

use serde_json::{Value, json};

use crate::site::{Site, assert_has, gzip};

const OLD: &str = r#".TH TEA 1 2024-03-01 tea\ 1.0
.SH NAME
tea \- brew a pot
.SH OPTIONS
.TP
.BR \-m ", " \-\-milk
Add a little cold milk to the cup before the tea.
.TP
.B \-\-lemon
Add lemon.
.SH BUGS
It drips.
"#;

fn compared(new: &str) -> (i32, String) {
    let site = Site::new();
    site.write("old.1", OLD);
    site.write("tea.1", new);
    let run = site.run("rman --compare old.1 tea.1");
    assert_eq!(run.err, "");
    (run.status, run.out)
}

#[test]
fn sections_options_and_words_are_reported() {
    let new = OLD.replace("cold", "warm").replace("lemon\nAdd lemon.", "sugar\nSweeten it.");
    let (status, text) = compared(&new.replace("BUGS\nIt drips.", "FILES\nNone."));
    assert_eq!(status, 1);
    insta::assert_snapshot!(text, @r"
    tea.1
      removed option: OPTIONS > --lemon
      removed section: BUGS
      changed option: OPTIONS > -m, --milk
          --milk Add a little [-cold-] {+warm+} milk to the cup
      added option: OPTIONS > --sugar
          Sweeten it.
      added section: FILES
          None.
    ");
}

#[test]
fn other_markup_other_line_breaks_and_the_date_are_no_change() {
    let mdoc = ".Dd May 5, 2025\n.Dt TEA 1\n.Os tea 2.0\n.Sh NAME\n.Nm tea\n.Nd brew a pot\n\
        .Sh OPTIONS\n.Bl -tag -width Ds\n.It Fl m , Fl -milk\nAdd a little\n.Em cold\nmilk to the cup\n\
        before the tea.\n.It Fl -lemon\nAdd\n.Ql lemon .\n.El\n.Sh Bugs\nIt drips.\n";
    assert_eq!(compared(mdoc), (0, String::new()));
    assert_eq!(
        compared(&OLD.replace(".TP\n.B \\-\\-lemon\n", ".PP\n\\-\\-lemon ")),
        (0, String::new())
    );
}

#[test]
fn an_option_is_followed_to_another_section_and_through_a_new_spelling() {
    let moved = OLD.replace(".TP\n.B \\-\\-lemon", ".SS Sour\n.TP\n.B \\-l, \\-\\-lemon");
    insta::assert_snapshot!(compared(&moved).1, @r"
    tea.1
      added section: OPTIONS > Sour
      changed option: OPTIONS > Sour > -l, --lemon
          {+-l,+} --lemon Add lemon.
    ");
}

#[test]
fn directories_are_paired_by_the_names_of_their_pages() {
    let site = Site::new();
    site.write("a/usr/share/man/man1/tea.1.gz", gzip(OLD));
    site.write("a/usr/share/man/de/man1/tea.1", OLD);
    site.write("b/tea.1", OLD.replace("drips", "leaks"));
    site.page("b/cup.1", "hold tea");
    let run = site.run("rman --compare -Tjson a b");
    let report: Value = serde_json::from_str(&run.out).unwrap();
    let pages = report["pages"].as_array().unwrap().iter();
    let pages: Vec<_> = pages.map(|page| format!("{} {}", page["page"], page["change"])).collect();
    assert_eq!(pages, [r#""cup.1" "added""#, r#""de/tea.1" "removed""#, r#""tea.1" "changed""#]);
    let passage = [("kept", "BUGS It"), ("removed", "drips."), ("added", "leaks.")];
    let passage = passage.map(|(change, text)| json!({ "change": change, "text": text }));
    let change =
        json!({ "kind": "section", "path": ["BUGS"], "change": "changed", "passages": [passage] });
    assert_eq!(
        (run.status, &report["version"], &report["pages"][2]["changes"]),
        (1, &json!(1), &json!([change]))
    );
    assert_has(&site.run("rman --compare /dev/null b/cup.1").out, "cup.1: page added - hold tea");
}

#[test]
fn any_trouble_has_status_two() {
    let site = Site::new();
    site.write("tea.1", OLD);
    site.write("loop.1", ".de a\n.a\n..\n.a\n");
    for operands in ["tea.1", "tea.1 absent.1", "tea.1 loop.1"] {
        assert_eq!(site.run(&format!("rman --compare {operands}")).status, 2, "{operands}");
    }
}
