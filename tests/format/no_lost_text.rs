//! Where groff drops text, rman keeps it.

use rman::{Category, Device, Options};

use crate::{body_of, page_with, render};

#[test]
fn a_malformed_table_is_shown_as_text_with_a_warning() {
    let body = ".TS\nallbox;\n\\fBkettle\\fR [options]\n.TE\nAfter.";
    let document = page_with(body, Options::new().warnings(Category::ALL));
    assert_eq!(body_of(&document), "kettle [options]\nAfter.");
    assert!(
        document.diagnostics()[0].to_string().starts_with("a.1:5: warning: '\\\\' is not valid")
    );
}

#[test]
fn an_unfinished_table_or_block_keeps_its_text() {
    assert_eq!(render(".TS\nl.\nT{\nblock"), "block");
}

#[test]
fn a_stray_escape_swallows_no_words() {
    for escape in [
        "\\w'", "\\h'", "\\o'", "\\Z'", "\\X'", "\\C'", "\\D'", "\\b'", "\\A'", "\\B'", "\\R'",
        "\\l'", "\\s[", "\\?", "\\[", "\\f[", "\\*[", "\\n[", "\\(", "\\f", "\\q", "\\",
    ] {
        let text = render(&format!("one {escape} two three\nfour {escape}\nfive"));
        assert!(
            ["one", "two", "three", "four", "five"].iter().all(|word| text.contains(word)),
            "{escape}: {text}"
        );
    }
}

#[test]
fn a_leader_within_a_field_overwrites_no_character() {
    let text = render(".nf\n.fc # ^\n.ta 5nR 30n\n.tc .\n#a\tXY^Z#|");
    assert!("aXYZ|".chars().all(|character| text.contains(character)), "{text}");
}

#[test]
fn an_open_diversion_or_tag_is_shown_at_the_end() {
    assert_eq!(render(".di x\nkept"), "kept");
    assert_eq!(render(".TP\ntag\\c"), "tag");
}

#[test]
fn a_character_that_the_device_lacks_has_a_stand_in() {
    let text = body_of(&page_with("<日> <ő>", Options::new().device(Device::Ascii)));
    assert!(text.is_ascii() && !text.contains("<>"), "{text}");
}

#[test]
fn cf_reads_a_file_as_text() {
    let options = Options::new().includes(|_, _| Ok(b"copied\n".into()));
    assert_eq!(body_of(&page_with(".cf file", options)), "copied");
}

/// As tbl(1) says; groff 1.23 loses the entry, and the next column's place with it.
#[test]
fn an_entry_may_repeat_a_character() {
    assert_eq!(render(".TS\nl l.\naaaa\tb\n\\Rx\tc\n.TE"), "aaaa   b\nxxxx   c");
}
