//! What holds for every page.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rman::{Category, Device, Emphasis, Options};
use rman_layout::fast_path;

/// Pieces of roff, man, mdoc, tbl and eqn, which make more telling input than random bytes do.
fn fragments() -> Vec<String> {
    let entries = include_str!("roff.dict")
        .lines()
        .filter_map(|line| line.strip_prefix('"')?.strip_suffix('"'));
    let unescape =
        |part: &str| part.replace("\\x0a", "\n").replace("\\x09", "\t").replace("\\x22", "\"");
    entries.map(|entry| entry.split("\\\\").map(unescape).collect::<Vec<_>>().join("\\")).collect()
}

fn any_page() -> impl Strategy<Value = String> {
    let start = select(&["", ".TH A 1\n", ".Dd May 1, 2020\n.Dt A 1\n.Os\n.Sh NAME\n"][..]);
    (start, vec(select(fragments()), 0..80))
        .prop_map(|(start, pieces)| start.to_owned() + &pieces.concat())
}

#[rustfmt::skip]
const PROSE: &[&str] = &[
    " ", " ", " ", " ", " a ", " the ", "documentation", "Hyphenation", "project", "table", "well-known", "-", ". ", ",",
    "(", ")", "  ", "\nx", ".\nx", "\\-", "\\&", "\\%", "\\~", "\\:", "\\fB", "\\fI", "\\fR", "\\(em", "\\(aq",
    "\\fP", "\\f[B]", "\\f(CB", "\\[em]", "\\s-1", "\\s0", "\n\\fBx", "\n\\&.x", ".\\&\nx",
    "\n.B word\nx", "\n.I \\-\\fBa\\fP\\(em\nx", "\n.BR ls (1)\nx",
];

/// What may stand before such prose, and after it.
const SETTINGS: &[(&str, &str)] = &[
    ("", ""),
    (".ss 12 0\n", ""),
    (".ss 12 24\n", ""),
    (".TP\n", ""),
    (".TS\nl l.\nT{\n", "T}\tcell\n.TE\n"),
    (".di D\n", ".br\n.di\n.ll -9n\n.D\n"),
];

fn words() -> impl Strategy<Value = Vec<String>> {
    vec("[a-z]{1,14}", 1..120)
}

fn page_of(words: &[String], options: Options) -> rman::Document {
    let macros = ["\n.B ", " ", "\n.PP\n", " ", "\n.I ", " ", "\n.IP\n", "\n"];
    let body: String =
        words.iter().map(|word| macros[word.len() % macros.len()].to_owned() + word).collect();
    rman::format(format!(".TH A 1\n.SH S\n{body}\n").as_bytes(), &options)
}

fn without_sgr(text: &str) -> String {
    text.split('\x1b')
        .enumerate()
        .map(|(at, piece)| if at == 0 { piece } else { piece.split_once('m').unwrap().1 })
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_give_text_without_control_characters(source in vec(any::<u8>(), 0..200)) {
        let document = rman::format(&source, &Options::new());
        prop_assert!(document.text().chars().all(|c| c == '\n' || !c.is_control()));
    }

    #[test]
    fn any_page_gives_marks_within_its_text(source in any_page(), width in 1..100u32, tidy: bool) {
        let options = Options::new().width(width).tidy(tidy).marks(true).equations(true);
        let document = rman::format(source.as_bytes(), &options.warnings(Category::ALL));
        prop_assert!(document.marks().iter().all(|mark| document.text().get(mark.range.clone()).is_some()));
    }

    #[test]
    fn the_ascii_device_writes_only_ascii(source in any_page()) {
        prop_assert!(rman::format(source.as_bytes(), &Options::new().device(Device::Ascii)).to_bytes().is_ascii());
    }

    #[test]
    fn every_word_comes_out_in_order(words in words(), width in 10..100u32) {
        let document = page_of(&words, Options::new().width(width));
        let body = document.text().split_once("\nS\n").unwrap().1;
        let joined: String = body.split("‐\n").map(str::trim_start).collect();
        prop_assert_eq!(joined.split_whitespace().take(words.len()).collect::<Vec<_>>(), words);
    }

    #[test]
    fn filled_lines_fit(words in words(), width in 40..100u32, tidy: bool) {
        let document = page_of(&words, Options::new().width(width).tidy(tidy));
        prop_assert!(document.text().lines().all(|line| line.chars().count() < width as usize));
    }

    /// The two requests change nothing here, but turn off the fast paths for text and for breaks.
    /// `\E` is the escape character too, but one that the fast paths leave to the tokenizer.
    #[test]
    fn plain_text_is_set_as_any_other(
        pieces in vec(select(PROSE), 1..150),
        (before, after) in select(SETTINGS),
        width in 20..90u32,
    ) {
        let with = |requests: &str, escape: &str| {
            let text = pieces.concat().replace('\\', escape);
            let source = format!("{requests}.TH A 1\n.SH S\n{before}x{text}\n{after}");
            let options = Options::new().width(width).emphasis(Emphasis::Sgr);
            fast_path::take_uses();
            let output = rman::format(source.as_bytes(), &options).to_bytes();
            (String::from_utf8(output).unwrap(), fast_path::take_uses())
        };
        let ((fast, fast_uses), (slow, slow_uses)) = (with("", "\\"), with(".hlm 1000\n.tr @~\n", "\\E"));
        prop_assert_eq!((fast_uses > 0, slow_uses), (cfg!(debug_assertions), 0));
        prop_assert_eq!(fast, slow);
    }

    #[test]
    fn the_kinds_of_emphasis_give_the_same_text(words in words()) {
        let with = |emphasis| String::from_utf8(page_of(&words, Options::new().emphasis(emphasis)).to_bytes()).unwrap();
        let mut struck = String::new();
        with(Emphasis::Overstrike).chars().for_each(|c| if c == '\x08' { struck.pop(); } else { struck.push(c) });
        prop_assert_eq!(&struck, &with(Emphasis::Plain));
        prop_assert_eq!(struck, without_sgr(&with(Emphasis::Sgr)));
    }
}

/// Pieces of lines with the faults that `--fix` repairs, and with what stands in a repair's way.
#[rustfmt::skip]
const FAULTS: &[&str] = &[
    "\n", "\n", "\n.SH A", "\n.PP", "\n.br", "\n.sp", "\n.BR ", "\n.B ", "\n'a' ", "\n'--b'", "\n.nf", " ", " ", "\"",
    "word", "--all", "\\fB-a", "\\fR", "\\\" note", "\\", "é", "e\u{301}", "\r\n",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn one_round_of_repairs_leaves_none_to_make(pieces in vec(select(FAULTS), 0..60)) {
        let page = format!(".TH A 1\n{}\n", pieces.concat());
        let repaired = rman::repair(page.as_bytes(), &Options::new(), |_| true).bytes();
        let left = rman::lint(&repaired, &Options::new()).into_iter().find(|f| f.is_fixable());
        prop_assert_eq!(left, None);
        for kept in ["word", "note", "é", "e\u{301}"] {
            let count = str::from_utf8(&repaired).unwrap().matches(kept).count();
            prop_assert_eq!(count, page.matches(kept).count());
        }
    }
}
