//! The built-in me and ms. The expected text on pages comes from groff 1.23.

use insta::assert_snapshot;
use rman::{Macros, Options};

/// The lines that are not blank, each after its number.
fn on_pages(package: &str, source: &str) -> String {
    let options = Options::new().macros(Macros::None).macro_file(package);
    let document = rman::format(source.as_bytes(), &options);
    let lines = (1..).zip(document.text().lines()).filter(|(_, line)| !line.is_empty());
    lines.map(|(number, line)| format!("{number:02} {line}\n")).collect()
}

fn on_screen(source: &str) -> String {
    rman::format(source.as_bytes(), &Options::new().width(30)).text().trim_end().to_owned()
}

#[test]
fn me_sets_sections_lists_titles_and_footnotes() {
    assert_snapshot!(on_pages("e", include_str!("documents/orchard.me")));
}

#[test]
fn ms_sets_a_description_displays_footnotes_and_contents() {
    assert_snapshot!(on_pages("s", include_str!("documents/orchard.ms")));
}

#[test]
fn a_float_that_never_found_room_comes_at_the_end() {
    let float = "1\n2\n3\n4\n5\n6\n7\nlast";
    assert!(on_pages("e", &format!(".pl 22v\n.lp\na\n.(z\n{float}\n.)z\n")).contains("last"));
    assert!(on_pages("s", &format!(".pl 20v\n.LP\na\n.KF\n.nf\n{float}\n.KE\n")).contains("last"));
}

#[test]
fn a_footnote_that_passes_the_last_page_is_carried_over() {
    let note = "line\n".repeat(14);
    let text = on_pages("e", &format!(".pl 24v\n.lp\na\n.(f\n.nf\n{note}.)f\n"));
    assert_eq!(text.matches("line").count(), 14);
}

#[test]
fn a_display_that_is_never_ended_keeps_its_text() {
    assert!(on_pages("e", ".lp\n.(b\nkept\n").contains("kept"));
    assert!(on_pages("s", ".LP\n.DS\nkept\n").contains("kept"));
    assert!(on_pages("s", ".TL\nkept\n").contains("kept"));
}

#[test]
fn a_document_in_place_of_a_page_fits_the_screen_and_has_no_page_breaks() {
    assert_eq!(
        on_screen(
            ".lp\nPlums ripen late in the long summer.\\**\n.(f\n\\**Or not.\n.)f\n.bp\n.lp\nb\n"
        ),
        "Plums  ripen late in the long\nsummer.[1]\n____________________\n   [1]Or not.\n\nb"
    );
    assert_eq!(on_screen(".NH\nPlums\n.LP\na\n.2C\n.LP\nb\n"), "1.  Plums\n\na\n\nb");
}

#[test]
fn mm_without_its_files_says_so() {
    let document = rman::format(b".H 1 Plums\n.P\na\n", &Options::new());
    assert!(document.diagnostics()[0].message.contains("mm macros are not built in"));
}
