//! Bibliographic references: `.Rs`, the `%` macros and `.Re`.

use rman_devices::Font;
use rman_layout::Item;

use super::boxes::{self, Purpose};
use super::sections::{Section, paragraph};
use super::{has_arguments, phrase};
use crate::Problem;
use crate::packages::Roff;
use crate::roff::Args;

/// The letters of the fields, in the order that they are printed in.
const FIELDS: &[u8] = b"ATBIJRNVUPQCDO";

/// The fields that have been given, each with its letter.
#[derive(Debug, Default)]
pub(super) struct Citation(Vec<(u8, Args)>);

impl Citation {
    fn fields(&self, letter: u8) -> impl Iterator<Item = &Args> {
        self.0.iter().filter(move |(given, _)| *given == letter).map(|(_, args)| args)
    }

    fn has(&self, letter: u8) -> bool {
        self.fields(letter).next().is_some()
    }

    fn has_one(&self, letter: u8) -> bool {
        self.fields(letter).count() == 1
    }
}

pub(super) fn is_field(letter: u8) -> bool {
    FIELDS.contains(&letter)
}

/// `.Rs`: begins collecting a citation's fields.
pub(super) fn begin(roff: &mut Roff) {
    if roff.mdoc().section == Section::SeeAlso {
        paragraph(roff);
    }
    roff.mdoc_mut().citation = Some(Citation::default());
}

/// `.%A`, `.%T` and the other fields. Outside a citation, only titles are printed.
pub(super) fn field(roff: &mut Roff, args: &Args) {
    if !has_arguments(roff, args) {
        return;
    }
    let letter = args.name.with_short_text(|name| name.last().copied().unwrap_or_default());
    match &mut roff.mdoc_mut().citation {
        Some(citation) => citation.0.push((letter, args.clone())),
        None if matches!(letter, b'B' | b'T') => {
            phrase::set_arguments(roff, args, Some(Font::Italic))
        }
        None => roff.warn(Problem::FieldOutsideCitation),
    }
}

/// `.Re`: prints the collected fields, separated by commas.
pub(super) fn end(roff: &mut Roff) {
    let Some(citation) = roff.mdoc_mut().citation.take() else {
        return roff.warn(Problem::NotOpen("Re", "Rs"));
    };
    let last = FIELDS[1..].iter().rfind(|&&letter| citation.has(letter));
    for letter in FIELDS.iter().filter(|&&letter| citation.has(letter)) {
        phrase::suspend_hyphenation(roff);
        match letter {
            b'A' => set_authors(roff, &citation),
            b'T' if citation.has_one(b'B') || citation.has_one(b'J') => {
                roff.run_text(br"\(lq");
                set_fields(roff, citation.fields(*letter), None);
                roff.run_text(br"\(rq");
            }
            b'T' | b'B' | b'I' | b'J' => {
                set_fields(roff, citation.fields(*letter), Some(Font::Italic))
            }
            _ => set_fields(roff, citation.fields(*letter), None),
        }
        roff.run_text(if last == Some(letter) { b"." } else { b"," });
        roff.run_newline();
    }
    phrase::resume_hyphenation(roff);
}

fn set_authors(roff: &mut Roff, citation: &Citation) {
    let count = citation.fields(b'A').count();
    for (number, author) in (1..).zip(citation.fields(b'A')) {
        if number > 1 {
            roff.run_text(if count > 2 { b"," } else { b"" });
            roff.run_newline();
            roff.run_text(if number == count { b"and " } else { b"" });
        }
        set_fields(roff, [author].into_iter(), None);
    }
}

/// Sets fields with spaces between them, and none after the last.
fn set_fields<'a>(roff: &mut Roff, fields: impl Iterator<Item = &'a Args>, font: Option<Font>) {
    boxes::begin(roff, Purpose::Enclosure);
    // The font applies to punctuation among the arguments too. Ending the box restores the old one.
    font.inspect(|&font| roff.set_font(font));
    fields.for_each(|args| phrase::set_arguments(roff, args, None));
    let content = boxes::end(roff, Purpose::Enclosure).unwrap_or_default();
    phrase::suspend_hyphenation(roff);
    roff.run_box_content(&content.nodes);
    roff.queue_item(Item::TransparentDummy);
}
