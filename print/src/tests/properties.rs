//! What holds for any page.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{a5, page, pieces, printed};
use crate::geometry::pt;
use crate::{Paper, pdf, postscript};

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "\n.SH ", "\n.SS ", "\n.TP\n", "\n.TQ\n", "\n.IP \\(bu\n", "\n.IP 1.\n", "\n.RS\n", "\n.RE\n",
    "\n.PP\n", "\n.br\n", "\n.bp\n", "\n.ce\n", "\n.rj\n", "\n.EX\n", "\n.EE\n", "\n.SY ", "\n.YS\n",
    "\n.UR https://a.org/\n", "\n.UE\n", "\n.EQ\n", "\n.EN\n", "\n.TE\n", "\nT{\n", "\nT}\t", "\n_\n",
    "\n.TS\nallbox;\nl s n\n^ c | r.\n", "\n.TS\nlb n n n n n n n n n.\n", "\\^", "\t", "\n", " ", "   ",
    " over ", " sup ", " sqrt ", " from ", " left ( ", " bar ", "{", "}", " pile { a above ", "12.5",
    "\\fB", "\\fI", "\\fR", "\\u", "\\d", "\\s+9", "\\&", "\\~", "\\:", "`", "``", "'", "''", "-", "--all",
    "[", "ls(1)", "office", "incomprehensibilities ", "a/very/long/path/of/many/parts/", "漢字。", "שלום",
    "e\u{301}\u{323}", "\u{200d}", "İ", "\u{10ff00}", "WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_page_stays_on_the_paper_and_can_be_written(
        fragments in prop::collection::vec(prop::sample::select(FRAGMENTS), 0..60),
    ) {
        printed(&[page(&fragments.concat())], &a5(), |printout| {
            let Paper { width, height } = printout.paper;
            for (left, right, y, text) in pieces(printout) {
                assert!(left > pt(24.0) && right < width - pt(24.0), "{text}");
                assert!(y > pt(24.0) && y < height - pt(24.0), "{text}");
            }
            assert!(pdf::write(printout).unwrap().ends_with(b"%%EOF"));
            assert!(postscript::write(printout).split(|&byte| byte == b'\n').all(|line| line.len() < 256));
        });
    }
}
