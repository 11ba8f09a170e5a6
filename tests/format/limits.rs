//! Pages that would never end, or would fill the memory.

use rman::Options;

use crate::page_with;

fn assert_stops(body: &str, cause: &str) {
    let document = page_with(&format!("Before.\n.br\n{body}"), Options::new());
    assert!(!document.is_complete(), "{body}");
    assert!(document.text().contains("Before."));
    let error = document.diagnostics().last().unwrap();
    assert!(error.line > 0 && error.message.contains(cause), "{error}");
}

#[test]
fn recursion_is_named() {
    let document = page_with(".de Xx\n.Xx\n..\n.Xx", Options::new());
    assert_eq!(
        document.diagnostics()[0].to_string(),
        "a.1:6: macro 'Xx' is nested over 1000 deep; does it call itself?"
    );
    assert_stops(".ds s \\\\*s\n\\*s", "string 's' is nested");
}

#[test]
fn an_endless_loop_stops() {
    assert_stops(".while 1 .nr a +1", "expansion limit");
}

#[test]
fn a_string_that_doubles_stops() {
    assert_stops(&format!(".ds a x\n{}", ".as a \\*a\n".repeat(40)), "expansion limit");
}

#[test]
fn endless_output_stops() {
    assert_stops(".nf\n.in 30000n\n.while 1 x", "output limit");
    assert_stops(".pl 50000000\n.while 1 .sp 40000000", "output limit");
}

#[test]
fn nesting_of_every_sort_stops() {
    assert_stops(&format!(".nr a {}", "(".repeat(5000)), "parentheses are nested");
    assert_stops(&"\\*[".repeat(5000), "escapes are nested");
    assert_stops(&"\\z".repeat(5000), "escapes are nested");
    assert_stops(&".di x\n".repeat(5000), "diversions are nested");
    assert_stops(".de t\n.it 1 t\nx\n..\n.t", "are nested");
    assert_stops(&format!(".{}", "do ".repeat(5000)), "requests are nested");
}

#[test]
fn a_table_has_a_greatest_size() {
    assert_stops(&format!(".TS\n{}.\n{}.TE", "l".repeat(2000), "x\n".repeat(2000)), "cells");
}

#[test]
fn a_file_that_includes_itself_stops() {
    let document = page_with(".so self", Options::new().includes(|_, _| Ok(b".so self\n".into())));
    assert!(document.diagnostics()[0].message.starts_with("file 'self' is nested"));
}

#[test]
fn huge_numbers_do_not_overflow() {
    let body = ".nr a 2147483647\n.nr b -\\na-1\n.nr c \\nb/-1\n.ll \\nau\n.in \\nbu\n.ti \\nau\n.RS \\nau\n.RS \\nau\n.TP \\nbu\n\\h'\\nau'x\\h'\\nbu'\\v'\\nbu'y\n.ss \\na\nend here";
    assert!(page_with(body, Options::new()).text().contains("end"));
}

#[test]
fn work_that_prints_nothing_is_charged_too() {
    let title = "x".repeat(100_000);
    assert_stops(&format!(".TH {title} 1\n.while 1 .PT"), "expansion limit");
    assert_stops(".ta 30000n\n.ds s \\a\n.while 1 .nr w \\w'\\*s'", "expansion limit");
}

#[test]
fn a_page_has_a_greatest_number_of_traps() {
    assert_stops(".nr i 0 1\n.while \\n+i .wh \\ni m", "traps");
}

#[test]
fn building_a_long_string_stays_within_the_limits() {
    let body = ".as s \" some more words,\n.chop s\n".repeat(4000);
    assert!(page_with(&body, Options::new()).is_complete());
}

#[test]
fn text_far_to_the_right_is_not_overprinted() {
    let page = page_with(&format!(".nf\n{}", "word\t".repeat(10_000)), Options::new());
    assert_eq!(page.text().matches("word").count(), 10_000);
}

/// In quadratic time this would take many minutes.
#[test]
fn a_huge_line_of_tabs_keeps_the_text_at_its_ends() {
    let document = page_with(&format!(".nf\na{}b", "\t".repeat(500_000)), Options::new());
    assert!(document.text().contains(&format!("a{}b\n", " ".repeat(5 * 500_000 - 1))));
}

fn assert_tree_stops(body: &str) {
    let source = format!(".TH A 1\n.SH S\nBefore.\n.PP\n{body}");
    let structure = rman::structure(source.as_bytes(), &Options::new());
    let errors: Vec<_> = structure.diagnostics().iter().map(|error| &*error.message).collect();
    assert_eq!(errors, ["the page's structure has passed the memory limit"]);
    let first = structure.manual().sections[0].blocks[0].text().unwrap();
    assert_eq!(rman::tree::plain_text(first), "Before.");
}

#[test]
fn a_tree_that_would_fill_the_memory_stops_and_keeps_its_start() {
    let table = |rows| format!(".TS\nl l l.\n{}.TE\n", "a\tb\tc\n".repeat(rows));
    assert_tree_stops(&table(50_000));
    assert_tree_stops(&format!(".di T\n{}.di\n{}", table(1000), ".T\n.br\n".repeat(100)));
    assert_tree_stops(&"a(1)\n".repeat(100_000));
    assert_tree_stops(&format!(".TP\n{}", "\\-a ".repeat(100_000)));
    assert_tree_stops(&".SH a\n".repeat(50_000));
}

#[test]
fn an_equation_after_very_many_is_set_like_the_first() {
    let equation = ".EQ\nitalic a ~ \"b c\" sub 2 + sqrt {x over y}\n.EN\n.br\n";
    let body = format!(".EQ\ngfont B\n.EN\n{}", equation.repeat(1200));
    let page = page_with(&body, Options::new().equations(true).emphasis(rman::Emphasis::Sgr));
    let text = String::from_utf8(page.to_bytes()).unwrap();
    let lines: Vec<_> = text.lines().filter(|line| line.contains('+')).collect();
    assert_eq!((lines.len(), lines[0]), (1200, lines[1199]));
}
