//! The syntax of groff 1.24, whose output the expected text follows, and text that groff loses.

use rman::{Category, Options};

use crate::{body_of, page_with, render};

fn text_of(source: &str) -> String {
    rman::format(source.as_bytes(), &Options::new().width(40)).text().to_owned()
}

#[test]
fn hydefault_is_what_hy_returns_to() {
    assert_eq!(render(".hydefault 4\n.nh\n.hy\n\\n[.hydefault] \\n[.hy]"), "4 4");
}

#[test]
fn registers_show_the_pending_traps() {
    assert_eq!(
        render(".wh 30v low\n.itc 2 m\n\\n[.it] \\n[.itc] \\n[.itm] \\n[.trap]"),
        "2 1 m low"
    );
}

#[test]
fn a_file_name_may_have_spaces() {
    let options = Options::new().includes(|name, _| match name {
        "a b" | "c" => Ok(name.into()),
        _ => Err(std::io::ErrorKind::NotFound.into()),
    });
    assert_eq!(body_of(&page_with(".so \"a b\n.so c d", options)), "a b c");
}

#[test]
fn a_synopsis_may_declare_a_function() {
    let first = ".B int\n.SY blend (\nint\\~left, int\\~middle, int\\~right);\n.YS keep\n";
    assert_eq!(
        render(&format!("{first}.SY f (\nint\\~left, int\\~middle, int\\~the\\~right);\n.YS")),
        "int blend(int left, int middle,\n          int right);\nf(int left, int middle,\n          int the right);"
    );
}

#[test]
fn a_reference_may_lack_its_section() {
    assert_eq!(render(".MR kettle\nboils"), "kettle boils");
}

#[test]
fn bp_and_ts_give_the_new_indents() {
    let options = Options::new().register("BP", "5n").register("TS", "2n");
    let page = page_with(".IP 1234567\na\n.TP\n123456\nb", options);
    assert!(page.text().contains("\n     1234567a\n\n     123456\n            b\n"));
}

#[test]
fn mdoc_knows_recent_standards_and_a_library_in_the_synopsis() {
    let text = text_of(".Dd d\n.Os\n.Sh SYNOPSIS\n.Lb libm\n.In m.h\n.St -isoC-2023\n");
    assert!(text.contains("-lm)\n       #include <m.h>\n       ISO/IEC 9899:2024"), "{text}");
}

#[test]
fn a_page_without_a_title_keeps_its_structure() {
    assert!(text_of(".SH OPTIONS\n.TP\n\\-a\nAll.\n").starts_with("OPTIONS\n       -a     All.\n"));
    assert!(text_of(".Sh NAME\n.Nm tea\n.Nd brew\n").contains("NAME\n       tea — brew\n"));
}

#[test]
fn links_need_no_package() {
    assert_eq!(render(".URL http://a.org site ."), "site ⟨http://a.org⟩.");
}

#[test]
fn source_for_pic_is_shown_as_it_stands() {
    let options = Options::new().warnings(Category::ALL);
    let page = page_with("a\n.PS\nbox \"\\fBx\"\n.ps 8\n.PE\nb", options);
    assert_eq!(body_of(&page), "a\nbox \"\\fBx\"\n.ps 8\nb");
    assert_eq!(page.diagnostics()[0].line, 4);
}

#[test]
fn a_document_in_mm_is_told_what_it_needs() {
    let document = rman::format(b".H 1 Plums\n.AL\n.LI\nRipe.\n.LE\n", &Options::new());
    assert!(document.diagnostics()[0].message.contains("mm macros"));
    assert!(document.text().contains("Ripe."));
}

#[test]
fn color_and_fam_show_in_their_registers() {
    assert_eq!(render(".color 0\n.fam H\n\\n[.color] \\n[.fam]\n.fam\n\\n[.fam]"), "0 H T");
}

#[test]
fn the_code_of_the_soft_hyphen_prints_nothing() {
    assert_eq!(render("a\\[char173]b \\w'\\[char173]'"), "ab 0");
}

#[test]
fn a_display_of_a_missing_file_only_warns() {
    let source = b".Dd d\n.Sh S\n.Bd -literal -file gone\n.Ed\n";
    let document = rman::format(source, &Options::new().warnings(&[Category::File]));
    assert!(matches!(document.diagnostics(), [only] if !only.loses_text));
}

#[test]
fn an_example_spaces_its_paragraphs_whatever_pd_says() {
    assert_eq!(render(".PD 0\n.EX\na\n.PP\nb\n.EE\n.PP\nc"), "a\n\nb\nc");
}

#[test]
fn a_digit_wide_space_delimits_no_number() {
    assert_eq!(render("a\\h\\02\\0u"), "a2 u");
}
