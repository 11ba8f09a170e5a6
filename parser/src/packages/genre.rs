//! Guessing which macro package a document was written for, when it has no `.TH` or `.Dd`.

use rman_syntax::control_line;
use rustc_hash::FxHashMap;

/// A macro package that can be recognised by its macros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guess {
    Man,
    Mdoc,
    Me,
    Ms,
    Mm,
}

/// The macros that are typical of each package. The package with the most calls wins, and in a tie
/// the later one.
const SIGNS: [(Guess, &str); 5] = [
    (Guess::Mm, "H HU MT AL BL VL LI LE AS AF COVER COVEND LT DL ML P"),
    (Guess::Me, "pp lp ip np bu sh uh he fo oh eh tp sz (l (b (q (c (f (x (z (d +c ++"),
    (Guess::Ms, "TL AU AI AB AE NH XP QP DS DE KS KE KF FS FE ND DA RP 2C LG NL UL SH PP LP IP"),
    (Guess::Mdoc, "Dt Os Sh Ss Nm Nd Pp Bl It"),
    (Guess::Man, "SH SS PP LP IP P TP TQ HP BR RB IR RI BI IB EX UR MR SY"),
];

/// Guesses the package of a source. Returns `None` if the source has a title line, which settles
/// the matter, or calls no typical macro. Macros that it defines itself do not count.
pub(super) fn of(source: &str) -> Option<Guess> {
    let mut names = FxHashMap::<&str, usize>::default();
    let (mut own, mut includes, mut is_in_table) = (Vec::new(), false, false);
    if has_usual_title(source.as_bytes()) {
        return None;
    }
    for (name, rest) in source.lines().filter_map(control_line) {
        let mut words = rest.split_ascii_whitespace();
        match name {
            "TH" if is_in_table => {}
            "TH" | "Dd" => return None,
            "if" | "ie" | "el" if words.any(|word| word.ends_with(".TH")) => return None,
            "TS" | "TE" => is_in_table = name == "TS",
            "so" | "mso" => includes = true,
            "de" | "de1" | "als" => own.extend(words.next()),
            _ => *names.entry(name).or_default() += 1,
        }
    }
    own.iter().for_each(|name| _ = names.remove(name));
    let weigh = |signs: &str| signs.split(' ').filter_map(|sign| names.get(sign)).sum::<usize>();
    let weights = SIGNS.iter().map(|&(genre, signs)| (genre, weigh(signs)));
    let (genre, _) = weights.filter(|&(_, weight)| weight > 0).max_by_key(|&(_, weight)| weight)?;
    // A page's title may come from a file that it includes.
    Some(genre).filter(|genre| !(includes && matches!(genre, Guess::Man | Guess::Mdoc)))
}

/// The fast path: whether a line starts with `.TH` or `.Dd`, as in nearly every page.
fn has_usual_title(source: &[u8]) -> bool {
    let is_title = |start: usize| {
        matches!(source[start..], [b'.', b'T', b'H', b' ', ..] | [b'.', b'D', b'd', ..])
    };
    is_title(0) || memchr::memchr_iter(b'\n', source).any(|end| is_title(end + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_line_settles_the_matter() {
        assert_eq!(of(".pp\n.TH A 1\n"), None);
        assert_eq!(of(".NH\n.TS H\nl.\n.TH\n.TE\n"), Some(Guess::Ms));
    }

    #[test]
    fn macros_that_man_shares_with_ms_speak_for_man() {
        assert_eq!(of(".SH A\n.PP\n"), Some(Guess::Man));
        assert_eq!(of(".TL\nT\n.SH\nA\n.PP\n"), Some(Guess::Ms));
    }

    #[test]
    fn a_documents_own_macros_speak_for_nothing() {
        assert_eq!(of(".de pp\n.sp\n..\n.pp\n"), None);
    }
}
