//! One rule of layout a test.

use insta::assert_snapshot;
use rman::{Device, Emphasis, Macros, Options};

use crate::{page_with, render};

#[test]
fn odd_spaces_change_sides_from_line_to_line() {
    assert_snapshot!(render(&"aaa bb ".repeat(12)), @r"
    aaa  bb aaa bb aaa bb aaa bb aaa
    bb aaa bb aaa bb aaa bb  aaa  bb
    aaa bb aaa bb aaa bb
    ");
}

#[test]
fn a_sentence_that_ends_a_line_gets_two_spaces() {
    assert_eq!(render("One.\nDr.\\&\nTwo.)\nThree. Four"), "One.  Dr. Two.)  Three. Four");
}

#[test]
fn a_word_is_hyphenated_unless_it_is_marked() {
    assert_snapshot!(render(".ad l\nThe first line has the documentation\n.br\nThe first line has the \\%documentation"), @r"
    The first line has the documen‐
    tation
    The first line has the
    documentation
    ");
}

#[test]
fn a_tag_wider_than_the_indent_gets_its_own_line() {
    assert_snapshot!(render(".TP\n123456\nFits.\n.TP\n1234567\nDoes not."), @r"
    123456 Fits.

    1234567
           Does not.
    ");
}

#[test]
fn tabs_count_from_the_end_of_leading_spaces() {
    assert_eq!(render(".nf\na\tb\n  a\tb"), "a    b\n  a    b");
}

#[test]
fn no_row_ends_with_spaces_in_any_font() {
    let document = page_with(".nf\na\\fB \\fI \\&\n\\&\nb", Options::new());
    assert!(document.text().contains("a\n\n"), "{:?}", document.text());
}

#[test]
fn a_word_of_any_length_stays_whole() {
    let word = "0123456789".repeat(5000);
    assert!(render(&word) == word);
}

#[test]
fn wide_and_combining_characters_are_measured_in_cells() {
    assert_snapshot!(render(".TS\nbox;\nc r.\n日本語\tx\ne\u{301}\t한글\n.TE"), @r"
    ┌───────────────┐
    │ 日本語      x │
    │   é      한글 │
    └───────────────┘
    ");
}

#[test]
fn a_long_title_is_cut_in_the_middle() {
    let document = rman::format(b".TH abcdefghijklmnopqrstuvwxyz 1\n", &Options::new().width(60));
    assert_snapshot!(document.text().lines().next().unwrap(), @"abcde...vwxyz(1)  General Commands Manual  abcde...vwxyz(1)");
}

#[test]
fn latin1_has_codes_of_its_own_for_four_characters() {
    let on = |device| {
        let body = "\\(bu\\(aa\\(mu aaaaaaaaaaaaaaaaaaaaaa documentation";
        page_with(body, Options::new().device(device)).to_bytes()
    };
    let high: Vec<_> = on(Device::Latin1).into_iter().filter(|byte| !byte.is_ascii()).collect();
    assert_eq!(high, [0o267, 0o264, 0o327, 0o255]);
    assert!(String::from_utf8(on(Device::Ascii)).unwrap().contains("o'x"));
}

#[test]
fn links_become_escapes_only_on_request() {
    let link = |options: Options| {
        let page = page_with(".nr U 1\n.UR https://a.org\nA\n.UE", options.emphasis(Emphasis::Sgr));
        String::from_utf8(page.to_bytes()).unwrap()
    };
    assert!(!link(Options::new()).contains("\x1b]8"));
    assert!(link(Options::new().register("U", "1")).contains("\x1b]8;;https://a.org\x1b\\A"));
}

#[test]
fn a_link_that_is_never_closed_ends_with_its_line() {
    for start in [".UR https://a.org", "\\X'tty: link https://a.org'\\c"] {
        let options = Options::new().register("U", "1").emphasis(Emphasis::Sgr);
        let page = page_with(&format!("{start}\nsite\n.SH NEXT\ntext"), options);
        let text = String::from_utf8(page.to_bytes()).unwrap();
        assert!(text.contains("https://a.org\x1b\\site\x1b]8;;\x1b\\\n"), "{text:?}");
        assert_eq!(text.matches("\x1b]8").count(), 2);
    }
}

#[test]
fn registers_and_strings_of_the_options_reach_the_macros() {
    let options = Options::new().register("IN", "2n").register("CS", "1").string("AD", "r");
    let document = rman::format(b".TH A 1\n.SH Name\nx\n", &options.width(20));
    assert_eq!(document.text().lines().nth(2).map(str::trim), Some("NAME"));
    assert_eq!(document.text().lines().nth(3), Some("                  x"));
}

#[test]
fn plain_nroff_has_pages_and_traps() {
    let source = ".pl 5\n.lt 9n\n.de foot\n.tl ''%''\n'bp\n..\n.wh -2 foot\n.nf\na\nb\nc\nd\n";
    let document = rman::format(source.as_bytes(), &Options::new().macros(Macros::None));
    assert_eq!(document.text(), "a\nb\nc\n    1\n\nd\n\n\n    2\n\n");
}

#[test]
fn a_long_page_is_written_in_pieces_that_add_up_to_it() {
    let body = "\\fBbold \\m[red]red \\fIitalic\n.sp 3\nend\\m[]\\fR\n.br\n".repeat(5000);
    for emphasis in [Emphasis::Plain, Emphasis::Sgr, Emphasis::Overstrike] {
        let document = page_with(&body, Options::new().emphasis(emphasis));
        let mut written = Vec::new();
        document.write_to(&mut written).unwrap();
        assert!(document.pieces().count() > 3 && written == document.to_bytes());
    }
}
