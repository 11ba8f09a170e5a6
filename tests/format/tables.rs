//! Tables and equations beyond `cases/`: their warnings, their limits, and where groff is worse.

use std::thread;

use insta::assert_snapshot;
use rman::{Category, Document, Emphasis, Macros, Options};

use crate::{body_of, page_with, render};

fn warnings(body: &str) -> Vec<(u32, String)> {
    let document = page_with(body, Options::new().equations(true).warnings(Category::ALL));
    document.diagnostics().iter().map(|said| (said.line, said.message.clone())).collect()
}

fn lines_warned_of(body: &str) -> Vec<u32> {
    let mut lines: Vec<_> = warnings(body).into_iter().map(|(line, _)| line).collect();
    lines.sort_unstable();
    lines
}

/// On the stack that a thread has by default.
fn with_equations(body: String) -> Document {
    let format = move || page_with(&body, Options::new().equations(true).warnings(Category::ALL));
    thread::Builder::new().stack_size(2 << 20).spawn(format).unwrap().join().unwrap()
}

fn equation(text: &str) -> Document {
    with_equations(format!(".EQ\n{text}\n.EN\nAfter."))
}

fn assert_stops(document: &Document, cause: &str) {
    let error = document.diagnostics().last().unwrap();
    assert!(!document.is_complete() && error.message.contains(cause), "{error}");
}

#[test]
fn a_warning_in_a_cell_has_its_line_and_comes_once() {
    let table = ".TS\nl n lz.\n\\[no]\\[none]\t1\n.Xx\nT{\na\n.Yy\nT}\t\\q1.5\t\\y\n.TE\n.Zz";
    assert_eq!(lines_warned_of(table), [5, 6, 9, 10, 10, 12]);
}

#[test]
fn a_table_that_is_too_wide_is_reported_unless_it_says_nowarn() {
    let table = |options| format!(".TS\n{options}\nl.\n{}\n.TE", "x".repeat(50));
    assert_eq!(warnings(&table("box;")), [(6, "the table is wider than the line".into())]);
    assert_eq!(warnings(&table("nowarn;")), []);
}

#[test]
fn entries_that_have_no_place_are_reported() {
    assert_eq!(lines_warned_of(".TS\nl _.\na\tb\na\t\tc\na\n.TE"), [5, 6]);
}

#[test]
fn text_that_a_span_would_hide_keeps_its_cell() {
    assert_snapshot!(render(".TS\nl l l,^ ^ l.\na\tb\tc\nkept\t\td\n.TE"), @r"
    a      b   c
    kept       d
    ");
    assert_eq!(render(".TS\nl s,^ l.\nabove\n\tkept\n.TE"), "above\n    kept");
}

#[test]
fn a_box_that_outgrows_the_page_is_closed_on_each() {
    let source = format!(".pl 6\n.TS\nbox;\nl.\n{}.TE\n", "a\n".repeat(7));
    let document = rman::format(source.as_bytes(), &Options::new().macros(Macros::None));
    assert_eq!(document.text().matches("│ a │").count(), 7);
    assert_eq!(document.text().matches("└───┘").count(), 2);
}

#[test]
fn rules_stay_in_a_table_that_is_longer_than_a_page() {
    let text = render(&format!(".TS\nl | l.\n{}.TE\nAfter.", "a\tb\n".repeat(200)));
    assert_eq!(text.matches("a │ b").count(), 200);
    assert!(text.ends_with("a │ b\nAfter."));
}

#[test]
fn a_link_in_a_text_block_does_not_take_in_its_neighbours() {
    let table = ".TS\nlw(4n) l.\nT{\n.UR https://a.org\none two\n.UE\nT}\tbeside\n.TE";
    let page = page_with(table, Options::new().register("U", "1").emphasis(Emphasis::Sgr));
    let text = String::from_utf8(page.to_bytes()).unwrap();
    let linked = text.split("\x1b]8;;").filter_map(|part| part.strip_prefix("https://a.org\x1b\\"));
    assert_eq!(linked.collect::<Vec<_>>(), ["one", "two", "⟨https://a.org⟩"]);
}

#[test]
fn a_long_boxed_table_is_within_the_limits() {
    let row = format!("{}\n", ["abcd"; 24].join("\t"));
    let table = format!(".TS\nallbox;\n{}.\n{}.TE\nAfter.", "l".repeat(24), row.repeat(2000));
    let document = page_with(&table, Options::new());
    assert!(document.is_complete() && body_of(&document).ends_with("After."));
}

#[test]
fn empty_cells_and_faulty_tables_are_paid_for() {
    let (format, rows) = ("l0".repeat(1000), "\n".repeat(999));
    for end in [String::new(), format!(".T&\n{format}l.\n")] {
        let body = format!(".de T\n.TS\n{format}.\n{rows}{end}.TE\n..\n.while 1 .T");
        assert_stops(&page_with(&body, Options::new()), "expansion limit");
    }
}

#[test]
fn a_table_within_itself_stops() {
    let body = ".de T\n.TS\nl.\nT{\n.T\nT}\n.TE\n..\n.T";
    assert_stops(&with_equations(body.into()), "are nested");
}

#[test]
fn drawing_the_rules_again_and_again_stops() {
    let body = ".TS\nl | l.\na\tb\n.TE\n.di x\na\n.br\n.while 1 .T#";
    assert_stops(&page_with(body, Options::new()), "limit");
}

#[test]
fn lines_keep_their_numbers_after_equations() {
    assert_eq!(lines_warned_of(".EQ\ndelim $$\n.EN\na $x\nsub 1$ b\n.EQ\na\n+ b\n.EN\n.Xx"), [12]);
}

#[test]
fn a_faulty_equation_is_shown_as_typed() {
    for (text, cause) in [
        ("x sub", "an operand is missing"),
        ("{ x", "'}' is missing"),
        ("x }", "unexpected '}'"),
        ("up x y", "'x' is not a distance"),
        ("x font", "an argument is missing"),
        ("x \"y", "no closing quote"),
        ("define a 'b", "is not closed"),
        ("undef", "lacks an argument"),
        ("include a", "may not read files"),
        ("define a 'a a' a", "expand too far"),
    ] {
        let document = equation(text);
        assert_eq!(body_of(&document), format!("{text} After."));
        assert!(document.diagnostics()[0].message.contains(cause), "{text}");
    }
}

#[test]
fn an_equation_without_its_end_is_left_as_text() {
    assert_eq!(body_of(&with_equations(".EQ\nx sub 1".into())), "x sub 1");
    assert_eq!(body_of(&with_equations(".EQ\ndelim $$\n.EN\ncosts $5".into())), "costs $5");
}

#[test]
fn no_nesting_overflows_the_stack() {
    let bars: String = (1..95).map(|count| "bar ".repeat(count) + "} ").collect();
    let openings = ["{", "sqrt ", "x sup ", "x over ", "bold ", "left ( ", "pile { "];
    let endless = openings.into_iter().map(|text| text.repeat(10_000));
    for text in endless.chain([format!("{} x {bars}", "{ ".repeat(94))]) {
        assert!(equation(&text).diagnostics()[0].message.contains("nested"), "{text}");
    }
    let deepest = format!("{} x {}", "{ ".repeat(90), "sub a sup b from c over d } ".repeat(90));
    for text in
        [deepest, format!("x{}", "'".repeat(10_000)), "pile { ".repeat(45) + &"x } ".repeat(45)]
    {
        assert!(equation(&text).text().contains("After."));
    }
}

#[test]
fn an_equation_that_doubles_stops() {
    assert_stops(&equation(&format!("{} x", "fat ".repeat(60))), "expansion limit");
}

/// These are groff 1.24's.
#[test]
fn gifont_reset_and_the_widths_of_spaces() {
    let set = |text| body_of(&equation(text));
    assert_eq!(set("gifont R x + y"), "x+y After.");
    assert_eq!(set("set full_space 200 set half_space 100 a ~ b ^ c = d"), "a  b c=d After.");
    assert_eq!(set("set thick_space 100 reset thick_space a = b"), "a=b After.");
}
