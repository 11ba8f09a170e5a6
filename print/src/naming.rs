//! What a manual is called in titles and running heads, and the few words that printing adds.

use rman_document::tree::{Manual, plain_text};

/// Whether this is a paper or a book, in ms or me, and not a manual page.
pub fn is_document(manual: &Manual) -> bool {
    manual.section.is_empty() && manual.names.is_empty() && manual.volume.is_empty()
}

/// Such as `LS(1)`. A document without a title goes by its first heading.
pub fn short_title(manual: &Manual) -> String {
    match manual.sections.first() {
        _ if !is_document(manual) => manual.reference(),
        Some(first) if manual.title.is_empty() => {
            let heading = plain_text(&first.heading);
            let is_number = |word: &str| word.chars().all(|c| c.is_ascii_digit() || c == '.');
            let words = heading.split_once(' ').filter(|(first, _)| is_number(first));
            words.map_or(&heading[..], |(_, words)| words).to_owned()
        }
        _ => manual.title.clone(),
    }
}

/// The title of the file, such as `LS(1) — list directory contents`.
pub fn file_title(book: &[Manual]) -> String {
    match book {
        [] => String::new(),
        [only] if only.summary.is_empty() => short_title(only),
        [only] => format!("{} — {}", short_title(only), only.summary),
        _ => book_title(book),
    }
}

/// The package or the manual that all pages belong to, or else the first and the last page.
fn book_title(book: &[Manual]) -> String {
    let shared = |field: fn(&Manual) -> &String| {
        let first = field(&book[0]);
        (!first.is_empty() && book.iter().all(|own| field(own) == first)).then(|| first.clone())
    };
    shared(|manual| &manual.source).or_else(|| shared(|manual| &manual.volume)).unwrap_or_else(
        || {
            let joiner = if book.len() == 2 { ", " } else { " … " };
            [&book[0], &book[book.len() - 1]].map(short_title).join(joiner)
        },
    )
}

/// The heading of a table of contents, for a language tag.
pub fn contents_heading(language: &str) -> &'static str {
    match language.split('-').next().unwrap_or_default() {
        "cs" | "sk" => "Obsah",
        "da" => "Indhold",
        "de" => "Inhalt",
        "es" => "Índice",
        "fr" => "Table des matières",
        "it" => "Indice",
        "ja" => "目次",
        "ko" => "차례",
        "nl" => "Inhoud",
        "pl" => "Spis treści",
        "pt" => "Sumário",
        "ru" => "Содержание",
        "sv" => "Innehåll",
        "uk" => "Зміст",
        "zh" => "目录",
        _ => "Contents",
    }
}

/// The language tag of a manual, such as `pt-BR`.
pub fn language(manual: &Manual) -> String {
    rman_document::html::language_tag(manual.language.as_deref().unwrap_or_default())
}

/// The language tag of a whole file, which is that of its first manual.
pub fn book_language(book: &[Manual]) -> String {
    book.first().map_or("en".into(), language)
}
