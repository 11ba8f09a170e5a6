//! A page that passes a limit is named in every mode, and the other pages go on.

use crate::site::{Site, assert_has};

const STOPPED: &str = "tea.1:11: macro 'again' is nested";

fn site() -> Site {
    let site = Site::new();
    let start = |name| format!(".TH {name} 1\n.SH NAME\n{name} \\- holds leaves\n.SH OPTIONS\n");
    let early = ".TP\n\\-\\-early\nSteep.\n";
    let late = ".de again\n.again\n..\n.again\n.TP\n\\-\\-late\nPour.\n";
    site.write("man/man1/tea.1", start("tea") + early + late);
    site.write("man/man1/cup.1", start("cup") + ".TP\n\\-\\-saucer\nSteep.\n");
    site
}

#[test]
fn each_mode_names_the_page_and_goes_on() {
    let site = site();
    for (line, status) in [
        ("rman tea cup", 2),
        ("rman -Thtml tea cup", 2),
        ("rman -Tmarkdown tea cup", 2),
        ("rman -Tjson tea cup", 2),
        ("rman --generate=bash tea cup", 2),
        ("rman --explain='tea --early; cup --saucer'", 2),
        ("rman --search=steep tea cup", 0),
        ("rman --search=steep", 0),
    ] {
        let run = site.run(line);
        assert_has(&run.err, STOPPED);
        assert_has(&run.out, "early");
        assert_has(&run.out, "saucer");
        assert_eq!(run.status, status, "{line}");
    }
}

#[test]
fn a_page_of_endless_different_words_is_indexed_in_part() {
    let site = site();
    let words: String = (0..70_000).map(|number| format!("w{number}\n")).collect();
    site.write("man/man1/list.1", format!(".TH LIST 1\n.SH WORDS\nAardvark\n{words}"));
    let run = site.run("rman --search=aardvark");
    assert_has(&run.err, "list.1: the page has passed the limit of different words");
    assert_has(&run.out, "list(1)");
}

/// In quadratic time each of these would take many minutes.
#[test]
fn huge_entries_and_paragraphs_are_read_whole() {
    let site = Site::new();
    let options: String =
        (0..20_000).map(|number| format!("\\-a{number}, \\-\\-o{number}=x, ")).collect();
    let signs = "a <= b\n".repeat(200_000);
    site.write("man/man1/tea.1", format!(".TH TEA 1\n.SH OPTIONS\n.TP\n{options}\n{signs}"));
    assert_has(&site.out("rman --generate=bash tea"), "--o19999");
    assert_has(&site.out("rman --explain='tea -a19999 x'"), "a <= b");
    assert_eq!(site.out("rman -Tmarkdown tea").matches("a <= b").count(), 200_000);
}
