//! What a page's language changes.

use rman::Options;

use crate::{body_of, page_with, render};

fn render_in(language: &str, body: &str) -> String {
    body_of(&page_with(body, Options::new().language(language).justify(false)))
}

#[test]
fn the_default_title_is_translated() {
    let page = rman::format(b".TH A 1\n", &Options::new().width(80).language("de_CH"));
    assert!(page.text().contains("Handbuch für allgemeine Befehle"));
}

#[test]
fn french_sentences_are_followed_by_one_space() {
    assert_eq!(render_in("fr", "Un.\nDeux."), "Un. Deux.");
    assert_eq!(render_in("es", "Uno.\nDos."), "Uno.  Dos.");
}

/// groff has no Russian patterns.
#[test]
fn a_language_is_hyphenated_with_its_own_patterns_or_not_at_all() {
    assert_eq!(render_in("ru", ".ll 17n\nэто программа"), "это про‐\nграмма");
    assert_eq!(render_in("id", ".ll 17n\nan information"), "an\ninformation");
}

#[test]
fn japanese_breaks_between_characters_but_not_before_a_small_kana() {
    assert_eq!(render_in("ja", ".ll 13n\nあいうっえお"), "あい\nうっえ\nお");
}

/// groff leaves such text on one line.
#[test]
fn chinese_in_a_page_of_unknown_language_keeps_punctuation_off_the_start_of_a_line() {
    assert_eq!(render(".ll 13n\n一二三，四五"), "一二\n三，四\n五");
}
