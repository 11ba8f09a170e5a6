//! PDF and PostScript. The layout has tests of its own, in the crate `rman-print`.

use crate::site::{Site, assert_has, assert_lacks, source};
use crate::terminal::Terminal;

const A4: &str = "/MediaBox[0 0 595.28 841.89]";
const LETTER: &str = "/MediaBox[0 0 612 792]";

fn site() -> Site {
    let site = Site::with_pages("man/man5/pot.5");
    let options =
        ".SH OPTIONS\n.TP\n.B \\-\\-green\nSee\n.BR pot (5).\n.TP\n.B \\-\\-black\nStrong.\n";
    site.write("man/man1/tea.1", source("tea", "brew") + options);
    site
}

#[test]
fn a_pdf_is_tagged_and_has_its_title_language_and_fonts() {
    let site = site();
    site.page("man/pt_BR/man1/tea.1", "chá");
    let pdf = site.out("rman -Tpdf tea");
    for part in ["%PDF-1.7", "/Marked true", "/Lang(en)", "/Title(--green)", "/FontFile3", "/S/H2"]
    {
        assert_has(&pdf, part);
    }
    assert_has(&site.out("rman -Lpt_BR -Tpdf tea"), "/Lang(pt-BR)");
    assert_has(&site.out("rman -Tps tea"), "%%Title: (tea\\(1\\) - brew)");
}

#[test]
fn an_extract_has_only_what_was_asked_for() {
    let site = site();
    let pdf = site.out("rman -Tpdf --option=black tea");
    assert_has(&pdf, "/Title(--black)");
    assert_lacks(&pdf, "/Title(--green)");
    let run = site.run("rman -Tpdf --heading=absent tea");
    assert_eq!((run.status, run.out), (16, String::new()));
}

#[test]
fn paper_follows_the_options_then_papersize_then_the_locale() {
    let site = site();
    for (line, size) in [
        ("rman -Tpdf tea", A4),
        ("LANG=en_US.UTF-8 rman -Tpdf tea", LETTER),
        ("LANG=en_US.UTF-8 LC_PAPER=de_DE rman -Tpdf tea", A4),
        ("PAPERSIZE=letter rman -Tpdf tea", LETTER),
        ("PAPERSIZE=letter rman -Tpdf --paper=A4 tea", A4),
        ("MANROFFOPT='-P-e -P-pletter' rman -Tpdf tea", LETTER),
        ("groff -man -Tpdf -P-p -Pletter man/man1/tea.1", LETTER),
        ("groff -man -Tpdf -dpaper=letter -P-l man/man1/tea.1", "/MediaBox[0 0 792 612]"),
    ] {
        assert!(site.out(line).contains(size), "{line}");
    }
    assert_has(&site.run("rman -Tpdf --paper=a44 tea").err, "there is no paper 'a44'");
}

#[test]
fn a_directory_or_several_pages_make_one_book() {
    let site = site();
    let book = site.run("rman -Tpdf ./man").bytes;
    assert_eq!(book, site.run("rman -Tpdf tea pot tea").bytes);
    let book = String::from_utf8_lossy(&book);
    assert_eq!(book.matches("%PDF").count(), 1);
    assert_has(&book, "/Type/Pages/Count 3");
    // Two entries in the contents, and the reference from one page to the other.
    assert_eq!(book.matches("/Subtype/Link").count(), 3);
}

#[test]
fn a_book_names_a_page_after_its_file_if_its_title_is_cut_short() {
    let site = site();
    site.write("man/man1/teapot-cosy.1", source("TEAPOT-C", "keep warm"));
    let book = site.run("rman -Tpdf pot teapot-cosy").bytes;
    assert_has(&String::from_utf8_lossy(&book), "/Title(teapot-cosy(1))");
}

#[test]
fn a_name_with_a_dot_is_a_page_beside_a_directory_of_that_name() {
    let site = Site::with_pages("man/man5/tea.conf.5");
    site.directory("tea.conf");
    assert!(site.run("rman -Tpdf tea.conf").bytes.starts_with(b"%PDF"));
}

#[test]
fn postscript_follows_the_conventions() {
    let out = site().out("man -t tea pot");
    assert!(out.starts_with("%!PS-Adobe-3.0\n") && out.ends_with("%%EOF\n"));
    assert!(out.is_ascii() && out.lines().all(|line| line.len() < 256));
    assert_has(&out, "%%Pages: 3\n");
    assert_eq!(out.matches("\n%%Page: ").count(), 3);
    assert_eq!(out.matches("\n%%+ font ").count(), out.matches("\n%%BeginResource: font ").count());
}

#[test]
fn a_page_can_add_no_action_and_no_code() {
    let site = site();
    let page = ".TH \"a)\\en(b\" 1\n.SH A\n.UR javascript:alert(1)\nx\n.UE\n.UR file:///bin/sh\ny\n.UE\n\
        \\X'ps: exec quit'\\X'pdf: pdfmark /Launch'\n.EX\n)quit(\n%%EOF\n.EE\nhttps://a.org/(b\n";
    let pdf = site.feed("rman -Tpdf -l -", page).out;
    assert_eq!(pdf.matches("/Type/Action").count(), 1);
    assert_has(&pdf, "/URI(https://a.org/\\(b)");
    assert_lacks(&pdf, "Launch");
    let postscript = site.feed("rman -Tps -l -", page).out;
    assert_has(&postscript, "(\\)quit\\( )");
    assert_eq!(postscript.matches("%%EOF").count(), 1);
}

#[test]
fn a_character_that_no_font_has_is_reported() {
    let run = site().feed("rman -Tpdf -l -", ".TH A 1\n.SH B\ntext\n.PP\n\\[u10FF00]\n");
    assert_eq!(run.status, 0);
    assert_has(&run.err, "warning: no font has '\u{10ff00}' (U+10FF00), so a box is printed");
}

#[test]
fn a_font_that_cannot_be_used_is_an_error() {
    let site = site();
    for (font, cause) in [("No Such Family", "no such family"), ("man/man1/tea.1", "no TrueType")] {
        let run = site.run(&format!("rman -Tpdf --font '{font}' tea"));
        assert_eq!((run.status, run.out), (1, String::new()));
        assert_has(&run.err, cause);
    }
}

#[test]
fn with_a_source_date_the_machine_leaves_no_trace() {
    let site = site();
    let page = ".Dd May 1, 2020\n.Dt A 1\n.Os\n.Sh NAME\n.Nm a\n.Nd b\n";
    let manual = rman::structure(page.as_bytes(), &rman::Options::new()).into_manual();
    let pure = rman::to_pdf(&[manual], &rman::PrintOptions::new()).unwrap().bytes;
    assert!(site.feed("SOURCE_DATE_EPOCH=1 rman -Tpdf -l -", page).bytes == pure);
}

#[test]
fn a_terminal_gets_advice_in_place_of_the_file() {
    let site = site();
    let mut terminal = Terminal::start(&site, "rman -Tpdf tea");
    assert_eq!(terminal.shows("type 'rman -Tpdf tea > tea.pdf'").ends(), Some(1));
}
