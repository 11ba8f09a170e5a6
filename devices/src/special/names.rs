//! The names of groff_char(7).

use super::{Special, Variant};

/// Names that stand for one Unicode character, sorted by name.
#[rustfmt::skip]
pub(super) const NAMES: &[(&str, char)] = &[
    ("!=", '≠'), ("%0", '‰'), ("'A", 'Á'), ("'C", 'Ć'), ("'E", 'É'), ("'I", 'Í'), ("'O", 'Ó'),
    ("'U", 'Ú'), ("'Y", 'Ý'), ("'a", 'á'), ("'c", 'ć'), ("'e", 'é'), ("'i", 'í'), ("'o", 'ó'),
    ("'u", 'ú'), ("'y", 'ý'), ("**", '∗'), ("*A", 'Α'), ("*B", 'Β'), ("*C", 'Ξ'), ("*D", 'Δ'),
    ("*E", 'Ε'), ("*F", 'Φ'), ("*G", 'Γ'), ("*H", 'Θ'), ("*I", 'Ι'), ("*K", 'Κ'), ("*L", 'Λ'),
    ("*M", 'Μ'), ("*N", 'Ν'), ("*O", 'Ο'), ("*P", 'Π'), ("*Q", 'Ψ'), ("*R", 'Ρ'), ("*S", 'Σ'),
    ("*T", 'Τ'), ("*U", 'Υ'), ("*W", 'Ω'), ("*X", 'Χ'), ("*Y", 'Η'), ("*Z", 'Ζ'), ("*a", 'α'),
    ("*b", 'β'), ("*c", 'ξ'), ("*d", 'δ'), ("*e", 'ε'), ("*f", 'ϕ'), ("*g", 'γ'), ("*h", 'θ'),
    ("*i", 'ι'), ("*k", 'κ'), ("*l", 'λ'), ("*m", 'μ'), ("*n", 'ν'), ("*o", 'ο'), ("*p", 'π'),
    ("*q", 'ψ'), ("*r", 'ρ'), ("*s", 'σ'), ("*t", 'τ'), ("*u", 'υ'), ("*w", 'ω'), ("*x", 'χ'),
    ("*y", 'η'), ("*z", 'ζ'), ("+-", '±'), ("+e", 'ϵ'), ("+f", 'φ'), ("+h", 'ϑ'), ("+p", 'ϖ'),
    (",C", 'Ç'), (",c", 'ç'), ("-+", '∓'), ("->", '→'), ("-D", 'Ð'), ("-h", 'ℏ'), (".i", 'ı'),
    (".j", 'ȷ'), ("/L", 'Ł'), ("/O", 'Ø'), ("/_", '∠'), ("/l", 'ł'), ("/o", 'ø'), ("12", '½'),
    ("14", '¼'), ("18", '⅛'), ("34", '¾'), ("38", '⅜'), ("3d", '∴'), ("58", '⅝'), ("78", '⅞'),
    (":A", 'Ä'), (":E", 'Ë'), (":I", 'Ï'), (":O", 'Ö'), (":U", 'Ü'), (":Y", 'Ÿ'), (":a", 'ä'),
    (":e", 'ë'), (":i", 'ï'), (":o", 'ö'), (":u", 'ü'), (":y", 'ÿ'), ("<-", '←'), ("<<", '≪'),
    ("<=", '≤'), ("<>", '↔'), ("==", '≡'), ("=~", '≅'), (">=", '≥'), (">>", '≫'), ("AE", 'Æ'),
    ("AN", '∧'), ("Ah", 'ℵ'), ("Bq", '„'), ("CL", '♣'), ("CR", '↵'), ("Cs", '¤'), ("DI", '♦'),
    ("Do", '$'), ("Eu", '€'), ("Fc", '»'), ("Fn", 'ƒ'), ("Fo", '«'), ("HE", '♥'), ("IJ", 'Ĳ'),
    ("Im", 'ℑ'), ("OE", 'Œ'), ("OK", '✓'), ("OR", '∨'), ("Of", 'ª'), ("Om", 'º'), ("Po", '£'),
    ("Re", 'ℜ'), ("S1", '¹'), ("S2", '²'), ("S3", '³'), ("SP", '♠'), ("Sd", 'ð'), ("TP", 'Þ'),
    ("Tp", 'þ'), ("Ye", '¥'), ("^A", 'Â'), ("^E", 'Ê'), ("^I", 'Î'), ("^O", 'Ô'), ("^U", 'Û'),
    ("^a", 'â'), ("^e", 'ê'), ("^i", 'î'), ("^o", 'ô'), ("^u", 'û'), ("`A", 'À'), ("`E", 'È'),
    ("`I", 'Ì'), ("`O", 'Ò'), ("`U", 'Ù'), ("`a", 'à'), ("`e", 'è'), ("`i", 'ì'), ("`o", 'ò'),
    ("`u", 'ù'), ("a\"", '˝'), ("a-", '¯'), ("a.", '˙'), ("a^", '^'), ("aa", '´'), ("ab", '˘'),
    ("ac", '¸'), ("ad", '¨'), ("ae", 'æ'), ("ah", 'ˇ'), ("an", '⎯'), ("ao", '˚'), ("ap", '∼'),
    ("aq", '\''), ("at", '@'), ("a~", '~'), ("ba", '|'), ("bb", '¦'), ("bq", '‚'), ("br", '│'),
    ("braceex", '⎪'), ("braceleftbt", '⎩'), ("braceleftex", '⎪'), ("braceleftmid", '⎨'),
    ("bracelefttp", '⎧'), ("bracerightbt", '⎭'), ("bracerightex", '⎪'), ("bracerightmid", '⎬'),
    ("bracerighttp", '⎫'), ("bracketleftbt", '⎣'), ("bracketleftex", '⎢'), ("bracketlefttp", '⎡'),
    ("bracketrightbt", '⎦'), ("bracketrightex", '⎥'), ("bracketrighttp", '⎤'), ("bu", '•'),
    ("bv", '⎪'), ("c*", '⊗'), ("c+", '⊕'), ("ca", '∩'), ("ci", '○'), ("co", '©'),
    ("coproduct", '∐'), ("cq", '’'), ("ct", '¢'), ("cu", '∪'), ("dA", '⇓'), ("da", '↓'),
    ("dd", '‡'), ("de", '°'), ("dg", '†'), ("di", '÷'), ("dq", '"'), ("em", '—'), ("en", '–'),
    ("eq", '='), ("es", '∅'), ("eu", '€'), ("f/", '⁄'), ("fa", '∀'), ("fc", '›'), ("fm", '′'),
    ("fo", '‹'), ("ga", '`'), ("gr", '∇'), ("hA", '⇔'), ("ha", '^'), ("hbar", 'ℏ'), ("ho", '˛'),
    ("hy", '‐'), ("ib", '⊆'), ("if", '∞'), ("ij", 'ĳ'), ("integral", '∫'), ("ip", '⊇'), ("is", '∫'),
    ("lA", '⇐'), ("lB", '['), ("lC", '{'), ("la", '⟨'), ("lb", '⎩'), ("lc", '⌈'), ("lf", '⌊'),
    ("lh", '☜'), ("lk", '⎨'), ("lq", '“'), ("lt", '⎧'), ("lz", '◊'), ("mc", 'µ'), ("md", '⋅'),
    ("mi", '−'), ("mo", '∈'), ("mu", '×'), ("nb", '⊄'), ("nc", '⊅'), ("ne", '≢'), ("nm", '∉'),
    ("no", '¬'), ("oA", 'Å'), ("oa", 'å'), ("oe", 'œ'), ("oq", '‘'), ("or", '|'),
    ("parenleftbt", '⎝'), ("parenleftex", '⎜'), ("parenlefttp", '⎛'), ("parenrightbt", '⎠'),
    ("parenrightex", '⎟'), ("parenrighttp", '⎞'), ("pc", '·'), ("pd", '∂'), ("pl", '+'),
    ("pp", '⊥'), ("product", '∏'), ("ps", '¶'), ("pt", '∝'), ("r!", '¡'), ("r?", '¿'), ("rA", '⇒'),
    ("rB", ']'), ("rC", '}'), ("ra", '⟩'), ("radicalex", '‾'), ("rb", '⎭'), ("rc", '⌉'),
    ("rf", '⌋'), ("rg", '®'), ("rh", '☞'), ("rk", '⎬'), ("rn", '‾'), ("rq", '”'), ("rs", '\\'),
    ("rt", '⎫'), ("sb", '⊂'), ("sc", '§'), ("sd", '″'), ("sh", '#'), ("sl", '/'), ("sp", '⊃'),
    ("sq", '□'), ("sqrt", '√'), ("sqrtex", '‾'), ("sr", '√'), ("ss", 'ß'), ("st", '∋'),
    ("sum", '∑'), ("t+-", '±'), ("tdi", '÷'), ("te", '∃'), ("tf", '∴'), ("ti", '~'), ("tm", '™'),
    ("tmu", '×'), ("tno", '¬'), ("ts", 'ς'), ("uA", '⇑'), ("ua", '↑'), ("ul", '_'), ("vA", '⇕'),
    ("vS", 'Š'), ("vZ", 'Ž'), ("va", '↕'), ("vs", 'š'), ("vz", 'ž'), ("wp", '℘'), ("|=", '≃'),
    ("~A", 'Ã'), ("~N", 'Ñ'), ("~O", 'Õ'), ("~a", 'ã'), ("~n", 'ñ'), ("~o", 'õ'), ("~~", '≈'),
];

const FIRST: u8 = b'!';
const SPAN: usize = (b'~' - FIRST + 1) as usize;

/// The two-letter names, indexed by their letters; 0 where there is none.
static PAIRS: [u16; SPAN * SPAN] = {
    let mut pairs = [0; SPAN * SPAN];
    let mut index = 0;
    while index < NAMES.len() {
        let (name, character) = NAMES[index];
        if let &[first, second] = name.as_bytes() {
            pairs[pair_index(first, second)] = character as u16;
        }
        index += 1;
    }
    pairs
};

const fn pair_index(first: u8, second: u8) -> usize {
    (first - FIRST) as usize * SPAN + (second - FIRST) as usize
}

pub(super) fn lookup(name: &str) -> Option<Special> {
    let character = match *name.as_bytes() {
        [first @ b'!'..=b'~', second @ b'!'..=b'~'] => {
            char::from_u32(PAIRS[pair_index(first, second)].into()).filter(|&found| found != '\0')
        }
        [] | [_] => None,
        _ => NAMES.binary_search_by_key(&name, |entry| entry.0).ok().map(|index| NAMES[index].1),
    };
    character.map(Special::plain).or_else(|| Variant::from_name(name).map(Special::variant))
}

/// The combining mark that an accent's name stands for in a composite such as `\[e aa]`.
pub(super) fn combining_mark(accent: &str) -> Option<char> {
    Some(match accent {
        "ga" | "`" => '\u{300}',
        "aa" | "'" => '\u{301}',
        "a^" | "^" | "ha" => '\u{302}',
        "a~" | "~" | "ti" => '\u{303}',
        "a-" | "-" => '\u{304}',
        "ab" => '\u{306}',
        "a." | "." => '\u{307}',
        "ad" | ":" => '\u{308}',
        "ao" => '\u{30A}',
        "a\"" | "\"" => '\u{30B}',
        "ah" => '\u{30C}',
        "ac" | "," => '\u{327}',
        "ho" => '\u{328}',
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_found() {
        for &(name, character) in NAMES {
            assert_eq!(lookup(name), Some(Special::plain(character)), "{name}");
        }
    }
}
