//! A sentence on the macro, the argument or the escape under the cursor.

use std::ops::Range;

use rman_devices::Special;
use rman_syntax::{control_line, escapes};
use serde_json::{Value, json};

use super::document::Cursor;
use super::vocabulary::{self, Term};

pub fn at(cursor: &Cursor<'_>) -> Option<Value> {
    let (bytes, text) = escape(cursor).or_else(|| call(cursor))?;
    Some(
        json!({ "contents": { "kind": "plaintext", "value": text }, "range": cursor.range(bytes) }),
    )
}

fn described(term: Term) -> String {
    format!("{}\n{}", term.form, term.sentence)
}

fn escape(cursor: &Cursor<'_>) -> Option<(Range<usize>, String)> {
    let places =
        escapes(cursor.line).map(|own| (own.before.len()..own.before.len() + own.text.len(), own));
    let (bytes, escape) = places.into_iter().find(|(bytes, _)| bytes.contains(&cursor.offset))?;
    let text = match Special::from_name(escape.name)
        .filter(|_| matches!(escape.letter, '(' | '[' | 'C'))
    {
        Some(special) => {
            let character = special.to_char();
            format!(
                "{}\nThe special character {character} (U+{:04X}).",
                escape.text,
                u32::from(character)
            )
        }
        None => {
            described(vocabulary::group("escapes").find(|own| own.name.starts_with(escape.letter))?)
        }
    };
    Some((bytes, text))
}

fn call(cursor: &Cursor<'_>) -> Option<(Range<usize>, String)> {
    let (name, arguments) = control_line(cursor.line)?;
    let is_mdoc = cursor.document.is_mdoc();
    let head = cursor.line.len() - arguments.len();
    if cursor.offset <= head {
        let mut known = vocabulary::calls(is_mdoc).chain(vocabulary::calls(!is_mdoc));
        return Some((0..head, described(known.find(|own| own.name == name)?)));
    }
    let bytes = cursor.word(|own| !own.is_whitespace());
    let (word, heading) = (&cursor.line[bytes.clone()], format!(".{name}"));
    let callable =
        vocabulary::group("mdoc").filter(|own| is_mdoc && rman_parser::is_callable(own.name));
    Some((
        bytes,
        described(vocabulary::group(&heading).chain(callable).find(|own| own.name == word)?),
    ))
}
