//! mdoc beyond the pages in `corpus/`: its marks, its limits and where it keeps what groff loses.

use rman::{Document, MarkKind, Options};

use crate::body_of;

fn page_with(body: &str) -> Document {
    let source = format!(".Dd today\n.Dt A 1\n.Os\n.Sh S\n{body}\n");
    rman::format(source.as_bytes(), &Options::new().width(60).marks(true))
}

fn render(body: &str) -> String {
    body_of(&page_with(body))
}

#[test]
fn headings_tags_references_and_links_are_marked() {
    let page = page_with(".Bl -tag\n.It Xo Fl a\n.Ar b\n.Xc\n.Xr ls 1 ,\n.Mt a@example.org .\n.El");
    let marks: Vec<_> =
        page.marks().iter().map(|m| (m.kind, &page.text()[m.range.clone()])).collect();
    for wanted in [
        (MarkKind::Heading, "S"),
        (MarkKind::Tag, "-a b"),
        (MarkKind::Reference, "ls(1)"),
        (MarkKind::Link, "a@example.org"),
    ] {
        assert!(marks.contains(&wanted), "{marks:?}");
    }
}

#[test]
fn a_page_can_name_a_library() {
    assert_eq!(render(".ds doc-str-Lb-libtea Tea Library\n.Lb libtea ."), "Tea Library.");
}

#[test]
fn the_name_of_a_macro_that_is_not_callable_is_a_word() {
    assert_eq!(render(".Em It is"), "It is");
}

#[test]
fn the_name_is_remembered_outside_a_section_called_name() {
    assert_eq!(render(".Nm tea\n.Nm"), "tea tea");
}

#[test]
fn the_kind_of_a_list_may_follow_its_options() {
    assert_eq!(render(".Bl -width 3n -tag\n.It a\nb\n.El"), "a    b");
}

#[test]
fn the_text_of_an_unclosed_enclosure_or_tag_is_kept() {
    assert_eq!(render(".Oo one\ntwo"), "[one two");
    assert_eq!(render(".Oo one\n.Sh T\ntwo"), "[one\n\nT\ntwo");
    assert_eq!(render(".Bl -tag\n.It Xo one\ntwo"), "one two");
}

#[test]
fn endless_nesting_meets_a_limit() {
    for body in [
        ".Oo\n".repeat(200),
        ".Bl -enum -nested\n.It\n".repeat(200),
        ".Op".to_owned() + &" Op".repeat(10_000),
    ] {
        assert!(!page_with(&body).is_complete());
    }
}
