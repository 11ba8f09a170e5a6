//! What the parts of a page mean.

use rman::MarkKind::{Heading, Link, Paragraph, Reference, Subheading, Tag};
use rman::Options;

use crate::page_with;

const BODY: &str = ".SS Sub\n.TP\n.B \\-a\nSee\n.MR ls 1 ,\n.BR cp (1)\n.PP\n.MT a@b\n.ME .";

#[test]
fn macros_mark_their_text() {
    let document = page_with(BODY, Options::new().marks(true));
    let marks = document.marks().iter();
    let marks: Vec<_> =
        marks.map(|m| (m.kind, &document.text()[m.range.clone()], m.target.as_deref())).collect();
    assert_eq!(
        marks,
        [
            (Heading, "S", None),
            (Subheading, "Sub", None),
            (Tag, "-a", None),
            (Reference, "ls(1)", Some("ls(1)")),
            (Reference, "cp(1)", Some("cp(1)")),
            (Paragraph, "", None),
            (Link, "⟨a@b⟩", Some("mailto:a@b")),
        ]
    );
}

#[test]
fn marks_change_no_text() {
    let (marked, unmarked) =
        (page_with(BODY, Options::new().marks(true)), page_with(BODY, Options::new()));
    assert_eq!(marked.text(), unmarked.text());
    assert!(unmarked.marks().is_empty());
}
