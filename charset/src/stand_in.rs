//! ASCII for characters that the reader's character set lacks.

use std::borrow::Cow;

use unicode_normalization::char::{canonical_combining_class, decompose_canonical};

pub(crate) fn stand_in(character: char) -> Cow<'static, str> {
    Cow::Borrowed(match character {
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' => " ",
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => "",
        '\u{ad}' | '‐' | '‑' | '‒' | '–' | '−' | '─' | '━' => "-",
        '—' | '―' => "--",
        '‘' | '’' | '´' | '′' => "'",
        '‚' => ",",
        '“' | '”' | '„' | '″' => "\"",
        '«' => "<<",
        '»' => ">>",
        '‹' | '⟨' => "<",
        '›' | '⟩' => ">",
        '•' | '·' | '○' | '°' => "o",
        '×' => "x",
        '∗' => "*",
        '⁄' | '÷' => "/",
        '…' => "...",
        '©' => "(C)",
        '®' => "(R)",
        '™' => "(TM)",
        '±' => "+-",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '←' => "<-",
        '→' => "->",
        '⇒' => "=>",
        'ˆ' => "^",
        '˜' | '∼' => "~",
        '│' | '┃' | '¦' => "|",
        '┌'..='╋' => "+",
        '€' => "EUR",
        '£' => "GBP",
        'µ' => "u",
        'ß' => "ss",
        'æ' => "ae",
        'Æ' => "AE",
        'œ' => "oe",
        'Œ' => "OE",
        'ø' => "o",
        'Ø' => "O",
        'ł' => "l",
        'Ł' => "L",
        _ if canonical_combining_class(character) != 0 => "",
        _ => {
            let mut base = None;
            decompose_canonical(character, |part| _ = base.get_or_insert(part));
            return Cow::Owned(match base.filter(char::is_ascii) {
                Some(letter) => letter.to_string(),
                None => format!("<U+{:04X}>", u32::from(character)),
            });
        }
    })
}
