//! What the ascii and latin1 devices print for characters that they lack.

use std::borrow::Cow;

use unicode_normalization::char::{decompose_compatible, is_combining_mark};
use unicode_width::UnicodeWidthChar;

use crate::Device;

/// groff's approximations in ASCII, sorted by character.
#[rustfmt::skip]
const ASCII: &[(char, &str)] = &[
    ('¡', "!"), ('¢', "/\x08c"), ('£', "-\x08L"), ('¤', "o\x08x"), ('¥', "=\x08Y"), ('¦', "|"),
    ('§', "<section>"), ('¨', "\""), ('©', "(C)"), ('ª', "_\x08a"), ('«', "<<"), ('¬', "~"),
    ('®', "(R)"), ('¯', "-"), ('°', "<degree>"), ('±', "+-"), ('²', "^2"), ('³', "^3"), ('´', "'"),
    ('µ', "<micro>"), ('¶', "<paragraph>"), ('·', "."), ('¸', ","), ('¹', "^1"), ('º', "_\x08o"),
    ('»', ">>"), ('¼', "1/4"), ('½', "1/2"), ('¾', "3/4"), ('¿', "?"), ('À', "`\x08A"),
    ('Á', "'\x08A"), ('Â', "^\x08A"), ('Ã', "~\x08A"), ('Ä', "\"\x08A"), ('Å', "o\x08A"),
    ('Æ', "AE"), ('Ç', ",\x08C"), ('È', "`\x08E"), ('É', "'\x08E"), ('Ê', "^\x08E"),
    ('Ë', "\"\x08E"), ('Ì', "`\x08I"), ('Í', "'\x08I"), ('Î', "^\x08I"), ('Ï', "\"\x08I"),
    ('Ð', "Dh"), ('Ñ', "~\x08N"), ('Ò', "`\x08O"), ('Ó', "'\x08O"), ('Ô', "^\x08O"),
    ('Õ', "~\x08O"), ('Ö', "\"\x08O"), ('×', "x"), ('Ø', "/\x08O"), ('Ù', "`\x08U"),
    ('Ú', "'\x08U"), ('Û', "^\x08U"), ('Ü', "\"\x08U"), ('Ý', "'\x08Y"), ('Þ', "Th"), ('ß', "ss"),
    ('à', "`\x08a"), ('á', "'\x08a"), ('â', "^\x08a"), ('ã', "~\x08a"), ('ä', "\"\x08a"),
    ('å', "o\x08a"), ('æ', "ae"), ('ç', ",\x08c"), ('è', "`\x08e"), ('é', "'\x08e"),
    ('ê', "^\x08e"), ('ë', "\"\x08e"), ('ì', "`\x08i"), ('í', "'\x08i"), ('î', "^\x08i"),
    ('ï', "\"\x08i"), ('ð', "dh"), ('ñ', "~\x08n"), ('ò', "`\x08o"), ('ó', "'\x08o"),
    ('ô', "^\x08o"), ('õ', "~\x08o"), ('ö', "\"\x08o"), ('÷', "/"), ('ø', "/\x08o"),
    ('ù', "`\x08u"), ('ú', "'\x08u"), ('û', "^\x08u"), ('ü', "\"\x08u"), ('ý', "'\x08y"),
    ('þ', "th"), ('ÿ', "\"\x08y"), ('Ă', "'\x08`\x08A"), ('ă', "'\x08`\x08a"), ('Ą', ",\x08A"),
    ('ą', ",\x08a"), ('Ć', "'\x08C"), ('ć', "'\x08c"), ('Č', "v\x08C"), ('č', "v\x08c"),
    ('Ď', "v\x08D"), ('ď', "v\x08d"), ('Ę', ",\x08E"), ('ę', ",\x08e"), ('Ě', "v\x08E"),
    ('ě', "v\x08e"), ('Ğ', "'\x08`\x08G"), ('ğ', "'\x08`\x08g"), ('İ', "I"), ('ı', "i"),
    ('Ĳ', "IJ"), ('ĳ', "ij"), ('Ĺ', "'\x08L"), ('ĺ', "'\x08l"), ('Ł', "/\x08L"), ('ł', "/\x08l"),
    ('Ń', "'\x08N"), ('ń', "'\x08n"), ('Ň', "v\x08N"), ('ň', "v\x08n"), ('Ő', "\"\x08O"),
    ('ő', "\"\x08o"), ('Œ', "OE"), ('œ', "oe"), ('Ŕ', "'\x08R"), ('ŕ', "'\x08r"), ('Ř', "v\x08R"),
    ('ř', "v\x08r"), ('Ś', "'\x08S"), ('ś', "'\x08s"), ('Ş', ",\x08S"), ('ş', ",\x08s"),
    ('Š', "v\x08S"), ('š', "v\x08s"), ('Ţ', ",\x08T"), ('ţ', ",\x08t"), ('Ť', "v\x08T"),
    ('ť', "v\x08t"), ('Ů', "o\x08U"), ('ů', "o\x08u"), ('Ű', "\"\x08U"), ('ű', "\"\x08u"),
    ('Ÿ', "\"\x08Y"), ('Ź', "'\x08Z"), ('ź', "'\x08z"), ('Ż', ".\x08Z"), ('ż', ".\x08z"),
    ('Ž', "v\x08Z"), ('ž', "v\x08z"), ('ƒ', ",\x08f"), ('ȷ', "j"), ('ˆ', "^"), ('ˇ', "v"),
    ('˘', "'\x08`"), ('˙', "."), ('˚', "o"), ('˛', ","), ('˜', "~"), ('˝', "\""), ('Α', "A"),
    ('Β', "B"), ('Γ', "<Gamma>"), ('Δ', "<Delta>"), ('Ε', "E"), ('Ζ', "Z"), ('Η', "H"),
    ('Θ', "<Theta>"), ('Ι', "I"), ('Κ', "K"), ('Λ', "<Lambda>"), ('Μ', "M"), ('Ν', "N"),
    ('Ξ', "<Xi>"), ('Ο', "O"), ('Π', "<Pi>"), ('Ρ', "P"), ('Σ', "<Sigma>"), ('Τ', "T"), ('Υ', "Y"),
    ('Φ', "<Phi>"), ('Χ', "X"), ('Ψ', "<Psi>"), ('Ω', "<Omega>"), ('α', "<alpha>"), ('β', "<beta>"),
    ('γ', "<gamma>"), ('δ', "<delta>"), ('ε', "<epsilon>"), ('ζ', "<zeta>"), ('η', "<eta>"),
    ('θ', "<theta>"), ('ι', "<iota>"), ('κ', "<kappa>"), ('λ', "<lambda>"), ('μ', "<mu>"),
    ('ν', "<nu>"), ('ξ', "<xi>"), ('ο', "o"), ('π', "<pi>"), ('ρ', "<rho>"), ('ς', "<sigma>"),
    ('σ', "<sigma>"), ('τ', "<tau>"), ('υ', "<upsilon>"), ('φ', "<phi>"), ('χ', "<chi>"),
    ('ψ', "<psi>"), ('ω', "<omega>"), ('ϑ', "<theta>"), ('ϕ', "<phi>"), ('ϖ', "<pi>"),
    ('ϵ', "<epsilon>"), ('‐', "-"), ('‒', "-"), ('–', "-"), ('—', "--"), ('―', "--"), ('‖', "||"),
    ('‘', "`"), ('’', "'"), ('‚', ","), ('“', "\""), ('”', "\""), ('„', ",,"), ('†', "<*>"),
    ('‡', "<**>"), ('•', "+\x08o"), ('․', "."), ('‥', ".."), ('…', "..."), ('‧', "."),
    ('‰', "<permille>"), ('′', "'"), ('″', "\""), ('‹', "<"), ('›', ">"), ('‾', "-"), ('⁄', "/"),
    ('⁒', "%"), ('⁓', "~"), ('€', "EUR"), ('ℑ', "<Im>"), ('℘', "p"), ('ℜ', "<Re>"), ('™', "tm"),
    ('ℵ', "<Aleph>"), ('⅛', "1/8"), ('⅜', "3/8"), ('⅝', "5/8"), ('⅞', "7/8"), ('Ⅰ', "I"),
    ('Ⅱ', "II"), ('Ⅲ', "III"), ('Ⅳ', "IV"), ('Ⅴ', "V"), ('Ⅵ', "VI"), ('Ⅶ', "VII"), ('Ⅷ', "VIII"),
    ('Ⅸ', "IX"), ('Ⅹ', "X"), ('ⅰ', "i"), ('ⅱ', "ii"), ('ⅲ', "iii"), ('ⅳ', "iv"), ('ⅴ', "v"),
    ('ⅵ', "vi"), ('ⅶ', "vii"), ('ⅷ', "viii"), ('ⅸ', "ix"), ('ⅹ', "x"), ('←', "<-"), ('↑', "|\x08^"),
    ('→', "->"), ('↓', "|\x08v"), ('↔', "<->"), ('↵', "<cr>"), ('⇐', "<="), ('⇑', "=\x08^"),
    ('⇒', "=>"), ('⇓', "=\x08v"), ('⇔', "<=>"), ('∀', "<for all>"), ('∂', "<del>"),
    ('∃', "<there exists>"), ('∅', "{}"), ('∆', "<Delta>"), ('∇', "<nabla>"), ('∈', "<element of>"),
    ('∉', "<not element of>"), ('∋', "<such that>"), ('∏', "<product>"), ('∐', "<coproduct>"),
    ('∑', "<sum>"), ('−', "-"), ('∓', "-+"), ('∗', "*"), ('√', "<sqrt>"),
    ('∝', "<proportional to>"), ('∞', "<infinity>"), ('∠', "<angle>"), ('∧', "^"), ('∨', "v"),
    ('∩', "<intersection>"), ('∪', "<union>"), ('∫', "<integral>"), ('∴', "<therefore>"),
    ('∼', "~"), ('≃', "-~"), ('≅', "=~"), ('≈', "~~"), ('≠', "!="), ('≡', "=="), ('≢', "!=="),
    ('≤', "<="), ('≥', ">="), ('≪', "<<"), ('≫', ">>"), ('⊂', "<proper subset>"),
    ('⊃', "<proper superset>"), ('⊄', "<not subset>"), ('⊅', "<not superset>"),
    ('⊆', "<subset or equal>"), ('⊇', "<superset or equal>"), ('⊕', "O\x08+"), ('⊗', "O\x08x"),
    ('⊥', "<perpendicular>"), ('⋅', "."), ('⌈', "|~"), ('⌉', "~|"), ('⌊', "|_"), ('⌋', "_|"),
    ('⎧', ",-"), ('⎨', "{"), ('⎩', "`-"), ('⎪', "|"), ('⎫', "-."), ('⎬', "}"), ('⎭', "-'"),
    ('⎯', "-"), ('│', "|"), ('□', "[]"), ('◊', "<>"), ('○', "O"), ('☜', "<="), ('☞', "=>"),
    ('♠', "S"), ('♣', "C"), ('♥', "H"), ('♦', "D"), ('⟨', "<"), ('⟩', ">"),
];

/// The approximations that differ in Latin-1, sorted by character.
#[rustfmt::skip]
const LATIN1: &[(char, &str)] = &[
    ('Ą', "¸\x08A"), ('ą', "¸\x08a"), ('Ć', "´\x08C"), ('ć', "´\x08c"), ('Ę', "¸\x08E"),
    ('ę', "¸\x08e"), ('Ĺ', "´\x08L"), ('ĺ', "´\x08l"), ('Ń', "´\x08N"), ('ń', "´\x08n"),
    ('Ŕ', "´\x08R"), ('ŕ', "´\x08r"), ('Ś', "´\x08S"), ('ś', "´\x08s"), ('Ş', "¸\x08S"),
    ('ş', "¸\x08s"), ('Ţ', "¸\x08T"), ('ţ', "¸\x08t"), ('Ů', "°\x08U"), ('ů', "°\x08u"),
    ('Ÿ', "¨\x08Y"), ('Ź', "´\x08Z"), ('ź', "´\x08z"), ('Ż', "·\x08Z"), ('ż', "·\x08z"), ('˙', "·"),
    ('˚', "°"), ('˛', "¸"), ('μ', "µ"), ('‘', "'"), ('•', "·"), ('‧', "·"), ('‾', "¯"),
    ('∴', ".·."), ('⊗', "O\x08×"), ('⋅', "·"),
];

pub(super) fn in_repertoire(character: char, device: Device) -> bool {
    match device {
        Device::Ascii => character.is_ascii(),
        Device::Latin1 => character <= '\u{FF}',
        Device::Utf8 => true,
    }
}

/// What groff prints in place of the character, if anything.
pub(super) fn approximation(character: char, device: Device) -> Option<&'static str> {
    let find = |table: &[(char, &'static str)]| {
        table.binary_search_by_key(&character, |entry| entry.0).ok().map(|index| table[index].1)
    };
    match character {
        '\u{2003}' | '\u{2007}' => Some(" "),
        // Spaces narrower than a cell.
        '\u{2002}'..='\u{200A}' => Some(""),
        _ if device == Device::Latin1 => find(LATIN1).or_else(|| find(ASCII)),
        _ => find(ASCII),
    }
}

/// Something readable for a character that groff would drop.
pub(super) fn stand_in(character: char, device: Device) -> Cow<'static, str> {
    Cow::Borrowed(match character {
        '\u{AD}' => "",
        '‑' | '─' | '━' | '═' => "-",
        '┃' | '║' | '⎛'..='⎦' => "|",
        '┌'..='╋' | '╒'..='╰' => "+",
        '‛' | 'ʼ' => "'",
        '‟' => "\"",
        '‽' => "?!",
        '↕' => "^v",
        '⇕' => "^=v",
        '✓' | '✔' => "<check>",
        'ℏ' => "/\x08h",
        '●' | '◦' | '▪' | '‣' | '∙' => "o",
        _ if character.is_whitespace() => " ",
        _ if character.width() == Some(0) => "",
        _ => return Cow::Owned(spell(character, device)),
    })
}

/// The character without its accents or styling, or failing that its code point.
fn spell(character: char, device: Device) -> String {
    let mut plain = String::new();
    decompose_compatible(character, |part| {
        plain.extend((!is_combining_mark(part)).then_some(part))
    });
    if !plain.is_empty() && plain.chars().all(|part| in_repertoire(part, device)) {
        plain
    } else {
        format!("<U+{:04X}>", u32::from(character))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_are_sorted() {
        assert!(ASCII.is_sorted_by_key(|entry| entry.0));
        assert!(LATIN1.is_sorted_by_key(|entry| entry.0));
    }
}
