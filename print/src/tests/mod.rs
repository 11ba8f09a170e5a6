//! Typesets small pages, and reads the result back from the printout.

mod properties;

use rman_document::tree::Manual;

use crate::font::Catalogue;
use crate::frame::{Ink, Mark};
use crate::geometry::{Length, pt};
use crate::links::Target;
use crate::printout::{Printout, typeset};
use crate::{Paper, PrintOptions, runs};

const PROSE: &str = "Typesetting considers the whole paragraph, because an unfortunate \
    consideration at the beginning influences everything afterwards, sometimes dramatically.\n";

fn parsed(source: &str) -> Manual {
    let config = rman_parser::Config { marks: true, equations: true, ..Default::default() };
    rman_document::build(rman_parser::transcribe(source.into(), &config).0, None)
}

fn page(body: &str) -> Manual {
    parsed(&format!(".TH TEA 1\n.SH NAME\ntea \\- brew\n.SH DESCRIPTION\n{body}"))
}

fn printed<T>(book: &[Manual], options: &PrintOptions, read: impl FnOnce(&Printout) -> T) -> T {
    read(&typeset(book, options, &Catalogue::new(options).unwrap()))
}

fn a5() -> PrintOptions {
    PrintOptions::new().paper(Paper::named("a5").unwrap())
}

/// The lines of each page's text, without the running head and the foot.
fn lines(printout: &Printout) -> Vec<Vec<String>> {
    let margin = printout.paper.end_margin();
    let is_text = |mark: &&Mark| margin < mark.at.y && mark.at.y < printout.paper.height - margin;
    let of_page = |marks: &Vec<Mark>| {
        let marks: Vec<_> = marks.iter().filter(is_text).cloned().collect();
        let runs = runs::of_marks(&marks, &printout.shaper);
        let text = |line: &[runs::Run]| {
            let steps = line.iter().flat_map(|run| &run.steps);
            steps.map(|step| step.text).collect::<String>().trim_end().to_owned()
        };
        runs.chunk_by(|a, b| a.at.y == b.at.y).map(text).collect()
    };
    printout.pages.iter().map(of_page).collect()
}

/// The left and right edge of each piece of text, with its baseline and its characters.
fn pieces(printout: &Printout) -> Vec<(Length, Length, Length, String)> {
    let shaper = &printout.shaper;
    let piece = |mark: &Mark| {
        let Ink::Text(text) = mark.ink else { return None };
        let right = mark.at.x + text.size * shaper.advance(text.glyphs);
        let characters = shaper.glyphs(text.glyphs).iter().map(|glyph| shaper.text_of(glyph));
        Some((mark.at.x, right, mark.at.y, characters.collect()))
    };
    printout.pages.iter().flatten().filter_map(piece).collect()
}

fn piece(printout: &Printout, text: &str) -> (Length, Length, Length) {
    let (left, right, y, _) = pieces(printout).into_iter().find(|own| own.3 == text).expect(text);
    (left, right, y)
}

#[test]
fn prose_is_justified_and_hyphenated() {
    printed(&[page(&PROSE.repeat(6))], &a5(), |printout| {
        let (lines, margin) =
            (&lines(printout)[0][4..], printout.paper.width - printout.paper.side_margin());
        assert!(lines.iter().any(|line| line.ends_with('-')), "{lines:?}");
        let is_flush = |right: Length| (right - margin).to_points().abs() < 0.1;
        let flush = pieces(printout).iter().filter(|own| is_flush(own.1)).count();
        assert_eq!(flush, lines.len() - 1);
    });
}

#[test]
fn options_are_never_divided_and_copy_as_ascii() {
    let body = "internationalization \\(mi\\(midisable\\(hyfinal\\(hyconfiguration\n".repeat(30);
    let lines = printed(&[page(&body)], &a5(), lines).concat();
    assert_eq!(lines.join("\n").matches("--disable-final-configuration").count(), 30);
}

#[test]
fn no_page_ends_with_a_heading_a_tag_or_a_first_line() {
    for filler in 20..36 {
        let entry =
            format!(".SS Heading\n.TP\n.B \\-\\-a\\-long\\-tag\nFirst {PROSE}{PROSE}.B Last\n");
        let body = format!("{}{}", "line\n.br\n".repeat(filler), entry.repeat(4));
        for lines in printed(&[page(&body)], &a5(), lines) {
            let (first, last) = (&lines[0], &lines[lines.len() - 1]);
            assert!(
                !["Heading", "--a", "First"].iter().any(|start| last.starts_with(start)),
                "{last}"
            );
            assert!(!first.ends_with("Last"), "{first}");
        }
    }
}

#[test]
fn a_long_table_repeats_its_heading() {
    let body = format!(".TS\nlb lb\nl l.\nKey\tValue\n_\n{}.TE\n", "a\tb\n".repeat(100));
    let pages = printed(&[page(&body)], &a5(), lines);
    assert!(pages.len() > 2 && pages[1..].iter().all(|lines| lines[0] == "Key Value"));
    assert_eq!(pages.concat().iter().filter(|line| *line == "a b").count(), 100);
}

#[test]
fn nothing_leaves_the_paper_and_nothing_is_lost() {
    let word = "Z".repeat(300);
    let row = |count| {
        format!(
            ".TS\nallbox;\n{}.\n{}\n.TE\n",
            "l ".repeat(count),
            vec!["ZZZZZZ"; count].join("\t")
        )
    };
    let bodies = [
        format!("{word}\n"),
        format!(".EX\n{word} {word}\n.EE\n"),
        format!(".SH {word}\n.TP\n{word}\n{word}\n"),
        format!("https://example.org/{word}\n"),
        format!(".TS\nl l.\n{word}\tT{{\n{}T}}\n.TE\n", format!("{word}\n").repeat(40)),
        format!(".EQ\n\"{word}\" over {{{}Z}}\n.EN\n", "Z + ".repeat(100)),
        ".RS\n.IP \\(bu\nZZZZZZZZZZZZ\n".repeat(40),
        row(20),
        row(200),
    ];
    for body in bodies {
        printed(&[page(&body)], &a5(), |printout| {
            let Paper { width, height } = printout.paper;
            for (left, right, y, text) in pieces(printout) {
                assert!(left > pt(36.0) && right < width - pt(36.0), "{text} in {body}");
                assert!(y > pt(24.0) && y < height - pt(24.0), "{text} in {body}");
            }
            let text = lines(printout).concat().concat();
            assert_eq!(text.matches('Z').count(), body.matches('Z').count(), "{body}");
        });
    }
}

#[test]
fn a_fraction_is_stacked_and_a_power_is_raised() {
    printed(&[page(".EQ\nq = {x sup 7} over z\n.EN\n")], &a5(), |printout| {
        let [q, x, seven, z] = ["q", "x", "7", "z"].map(|text| piece(printout, text).2);
        assert!(seven < x && x < q && q < z);
    });
}

#[test]
fn a_book_lists_its_manuals_and_links_them() {
    let pot = parsed(".TH POT 5\n.SH NAME\npot, kettle \\- hold water\n");
    let book =
        [page(&format!("See\n.BR kettle (5)\nand\n.BR cup (1).\n{}", PROSE.repeat(20))), pot];
    printed(&book, &a5(), |printout| {
        let pages = lines(printout);
        assert_eq!(pages[pages.len() - 1][0], "POT(5)");
        let entry = pages[0].iter().find(|line| line.starts_with("POT(5) — hold water")).unwrap();
        assert!(entry.ends_with(&format!(" {}", pages.len())), "{entry}");
        let page_of = |mark: &Mark| match mark.ink {
            Ink::Link { target: Target::Anchor(anchor), .. } => Some(printout.places[&anchor].page),
            _ => None,
        };
        assert_eq!(
            printout.pages[1].iter().filter_map(page_of).collect::<Vec<_>>(),
            [pages.len() - 1]
        );
    });
}

#[test]
fn headings_and_options_are_bookmarks() {
    let body = ".SS Kinds\n.TP\n.B \\-g\nGreen.\n.TP\n.B milk\nNone.\n";
    printed(&[page(body)], &a5(), |printout| {
        let outline: Vec<_> =
            printout.bookmarks.iter().map(|own| (own.depth, &own.title[..])).collect();
        assert_eq!(outline, [(1, "NAME"), (1, "DESCRIPTION"), (2, "Kinds"), (3, "-g")]);
    });
}

#[test]
fn a_link_shows_its_address() {
    let lines = printed(&[page(".UR https://a.org/b\nthe site\n.UE\n")], &a5(), lines);
    assert_eq!(lines[0][4], "the site ⟨https://a.org/b⟩");
}

#[test]
fn the_built_in_fonts_have_the_rarer_special_characters() {
    let names = "wp tf |= ib ip lc rf an br bv lh rh OK la ra CR Ah Im Re CL SP sq ci lt lk rb +h +f \
        ts *W va vA hA nm st pt 3d mc dd %0 Eu Fn oe IJ .j ho a\" radicalex sqrtex braceex parenlefttp";
    let body: String =
        names.split(' ').map(|name| format!("\\[{name}] \\fB\\[{name}]\\fP\n")).collect();
    assert_eq!(printed(&[page(&body)], &a5(), |printout| printout.missing.clone()), []);
}

#[test]
fn a_paper_has_its_title_contents_and_footnotes() {
    let sections: String =
        (1..=4).map(|n| format!(".NH\nPart {n}\n.LP\n{}", PROSE.repeat(4))).collect();
    let paper = format!(
        ".TL\nOn Tea\n.AU\nA. Brewer\n{sections}.LP\nMarked.\\**\n.FS\nThe note.\n.FE\n.LP\nEnd.\n"
    );
    let pages = printed(&[parsed(&paper)], &a5(), lines);
    assert_eq!(pages[0][..3], ["On Tea", "A. Brewer", "Contents"]);
    let page_of =
        |start: &str| pages.iter().rposition(|own| own.iter().any(|line| line.starts_with(start)));
    assert!(pages[0][6].ends_with(&format!(" {}", page_of("4. Part 4").unwrap() + 1)));
    let marked = &pages[page_of("Marked.").unwrap()];
    assert!(marked[marked.len() - 1].ends_with("The note.") && marked.contains(&"End.".into()));
}

#[test]
fn numbers_are_aligned_at_their_points() {
    printed(&[page(".TS\nn.\n17.25\n300\n.TE\n")], &a5(), |printout| {
        let (fractional, whole) = (piece(printout, "17.25"), piece(printout, "300"));
        assert!(whole.0 < fractional.0 && whole.1 < fractional.1 - pt(9.0));
    });
}

#[test]
fn a_book_is_the_same_however_many_threads_share_it() {
    let manual = |number: usize| {
        let emphasis = ["\\fBbold", "\\fIslanted", "\\f(CRfixed", "Жук 漢"][number % 4];
        parsed(&format!(
            ".TH TEA{number} 1 2024 Tea\n.SH NAME\ntea{number} \\- brew\n.SH DESCRIPTION\n{}{emphasis}\\fR,\n\
             https://example.org/{number} and\n.BR tea{} (1)\n",
            PROSE.repeat(number * 4),
            (number + 5) % 12
        ))
    };
    let book: Vec<_> = (0..12).map(manual).collect();
    let print = || crate::to_pdf(&book, &a5()).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let (alone, shared) = (print(), pool.install(print));
    assert!(alone.bytes == shared.bytes);
    assert_eq!(alone.missing, shared.missing);
    assert_eq!(shared.missing.iter().map(|own| own.manual).collect::<Vec<_>>(), [3]);
}
