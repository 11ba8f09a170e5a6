//! The document tree and its writers.

use rman::tree::{Block, Manual, plain_text};
use rman::{MarkupOptions, Options};

const SAMPLE: &[u8] = include_bytes!("structure/sample.1");
const HOSTILE: &[u8] = include_bytes!("structure/hostile.1");

fn tree(source: &[u8]) -> Manual {
    let structure = rman::structure(source, &Options::new().equations(true));
    assert_eq!(structure.diagnostics(), []);
    structure.into_manual()
}

fn section(body: &str) -> Manual {
    tree(format!(".TH A 1\n.SH NAME\na \\- b\n.SH SYNOPSIS\na\n.SH OPTIONS\n{body}\n").as_bytes())
}

fn fragment(manual: &Manual) -> String {
    rman::to_html(manual, &MarkupOptions::new().fragment(true))
}

#[test]
fn the_sample_in_each_format() {
    insta::assert_snapshot!("sample_html", fragment(&tree(SAMPLE)));
    insta::assert_snapshot!(
        "sample_markdown",
        rman::to_markdown(&tree(SAMPLE), &MarkupOptions::new())
    );
}

#[cfg(feature = "json")]
#[test]
fn json_keeps_all_that_version_1_had() {
    use serde_json::Value;
    fn holds(new: &Value, old: &Value) -> bool {
        match (new, old) {
            (Value::Object(new), Value::Object(old)) => {
                old.iter().all(|(key, old)| new.get(key).is_some_and(|new| holds(new, old)))
            }
            (Value::Array(new), Value::Array(old)) => {
                new.len() == old.len() && new.iter().zip(old).all(|(new, old)| holds(new, old))
            }
            _ => new == old,
        }
    }
    let new = rman::to_json(&tree(SAMPLE));
    let [new, old] = [&new, include_str!("structure/sample.version-1.json")]
        .map(|json| serde_json::from_str(json).unwrap());
    assert!(holds(&new, &old), "{new}");
}

#[test]
fn every_generator_s_way_to_write_an_entry_gives_the_same_one() {
    for body in [
        ".TP\n\\fB\\-o\\fR, \\fB\\-\\-out\\fR=\\fIFILE\\fR\nWrite there.",
        ".IP \"\\fB\\-o\\fR, \\fB\\-\\-out\\fR \\fIFILE\\fR\" 4\nWrite there.",
        ".PP\n\\fB\\-o\\fR, \\fB\\-\\-out\\fR=\\fIFILE\\fR\n.RS 4\nWrite there.\n.RE",
        ".sp\n\\fB\\-o\\fP, \\fB\\-\\-out\\fP \\fIFILE\\fP\n.RS 4\nWrite there.\n.RE",
        ".HP\n\\fB\\-o\\fR, \\fB\\-\\-out\\fR=\\fIFILE\\fR\n.IP\nWrite there.",
    ] {
        let manual = section(&format!("{body}\n{}", body.replace("-o", "-p")));
        let entries = manual.entries();
        assert_eq!(entries.len(), 2, "{body}");
        let options: Vec<_> = entries[0]
            .options()
            .map(|option| (&*option.name, option.argument.as_deref()))
            .collect();
        assert_eq!(options, [("-o", Some("FILE")), ("--out", Some("FILE"))], "{body}");
        assert_eq!(plain_text(entries[0].blocks[0].text().unwrap()), "Write there.");
    }
}

#[test]
fn an_anchor_outlives_the_addition_of_other_options() {
    let ids = |body: &str| {
        section(body).entries().iter().map(|entry| entry.id.clone()).collect::<Vec<_>>()
    };
    assert_eq!(ids(".TP\n\\-\\-exclude\nx"), ["--exclude"]);
    assert_eq!(
        ids(".TP\n\\-a\nx\n.RS\n.TP\n\\-\\-exclude\ny\n.RE\n.TP\n\\-\\-exclude\nx")[2],
        "--exclude"
    );
}

#[test]
fn mdoc_s_words_have_roles() {
    let manual =
        tree(b".Dd May 1, 2020\n.Dt A 1\n.Os\n.Sh FILES\n.Fl v Ar level\nreads\n.Pa /etc/a\n");
    let html = fragment(&manual);
    assert!(html.contains("<var>level</var>") && html.contains("class=\"path\">/etc/a<"), "{html}");
}

#[test]
fn unfilled_lines_are_an_example() {
    let manual = section(".nf\na  b\n  c\n.fi");
    let Block::Example { text, .. } = &manual.sections[2].blocks[0] else { panic!("{manual:?}") };
    assert_eq!(plain_text(text), "a  b\n  c");
}

#[test]
fn text_stays_text() {
    let html = rman::to_html(&tree(HOSTILE), &MarkupOptions::new());
    for markup in ["<script", "<img", "<!--", "<h1 id", "href=\"javascript:", "href=\"../"] {
        assert!(!html.contains(markup), "{markup}");
    }
    insta::assert_snapshot!(
        "hostile_markdown",
        rman::to_markdown(&tree(HOSTILE), &MarkupOptions::new())
    );
}

#[test]
fn the_limits_hold() {
    for body in [
        ".de a\n.a\n..\n.a",
        ".while 1 .TP",
        ".while 1 \\{\\\n.RS\nx\n.\\}",
        ".while 1 word word word word",
    ] {
        let structure =
            rman::structure(format!(".TH A 1\n.SH S\nkept\n{body}\n").as_bytes(), &Options::new());
        assert!(!structure.is_complete(), "{body}");
        assert!(fragment(structure.manual()).contains("kept"));
    }
}
