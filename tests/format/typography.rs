//! The tree keeps what a typeset page shows, and links what its text mentions.

use rman::tree::{Block, Manual, plain_text};
use rman::{MarkupOptions, Options};

fn tree(source: &str) -> Manual {
    let structure = rman::structure(source.as_bytes(), &Options::new().equations(true));
    assert!(structure.is_complete(), "{:?}", structure.diagnostics());
    structure.into_manual()
}

/// The body starts on line 6.
fn page(body: &str) -> Manual {
    tree(&format!(".TH A 1\n.SH NAME\na \\- b\n.SH SYNOPSIS\n.SH TEXT\n{body}\n"))
}

fn blocks(body: &str) -> Vec<Block> {
    page(body).sections.remove(2).blocks
}

fn html(manual: &Manual) -> String {
    rman::to_html(manual, &MarkupOptions::new().fragment(true))
}

#[track_caller]
fn assert_shows(body: &str, wanted: &str) {
    let html = html(&page(body));
    assert!(html.contains(wanted), "{html}");
}

/// The anchors that the text of a page links to.
fn links(body: &str) -> Vec<String> {
    let html = html(&page(body));
    html.split("<a href=\"#").skip(1).map(|rest| rest.split('"').next().unwrap().into()).collect()
}

#[test]
fn scripts_are_raised_and_lowered() {
    assert_shows(r"2\u10\d and H\s-2\d2\u\s0O", "2<sup>10</sup> and H<sub>2</sub>O");
    assert_shows(r"x\v'-.4m'n\v'.4m' y", "x<sup>n</sup> y");
    let markdown = rman::to_markdown(&page(r"2\u10\d"), &MarkupOptions::new());
    assert!(markdown.contains("2<sup>10</sup>"), "{markdown}");
}

#[test]
fn a_slight_or_lasting_motion_makes_no_script() {
    assert_shows(r"C\v'-.1v'++\v'.1v' a\ub c", "<p>C++ ab c</p>");
}

#[test]
fn sizes_last_until_they_are_restored() {
    assert_shows(
        r"a \s-1BIG DEAL\s0 b \s[+2]c\s[-2] d",
        "a <small>BIG DEAL</small> b <span class=\"larger\">c</span> d",
    );
    assert_shows(".SM ID\nnext\n.ps -1\n.PP\nusual", "<p><small>ID</small> next</p>\n<p>usual</p>");
    assert_shows(r"\h'\w'\s-2x'u'a", "<p>a</p>");
}

#[test]
fn colours_are_kept() {
    assert_shows(r"\m[red]hot\m[] cold", "--ink:#ff0000\">hot</span> cold");
    assert_shows(".defcolor tea rgb 0.2 0.4 1\n.gcolor tea\na", "--ink:#3366ff");
    assert_shows(".defcolor tea rgb #804000\n\\m[tea]a", "--ink:#804000");
}

#[test]
fn lines_keep_their_alignment_and_pages_their_breaks() {
    assert_shows(
        "a\n.ce 2\nb\nc\n.rj\nd\n.bp\ne",
        "<p>a</p>\n<p class=\"center\">b<br>\nc</p>\n<p class=\"right\">d</p>\n<div class=\"page-break\"></div>\n<p>e</p>",
    );
}

#[test]
fn a_table_has_its_rules_and_decimals() {
    let [Block::Table(table)] = &blocks(".TS\ncenter;\nl | n.\nA\tB\n=\nx\t1.25\ny\t10\n.TE")[..]
    else {
        panic!()
    };
    let rule = |rule| format!("{rule:?}");
    let cell = &table.rows[1].cells[1];
    assert_eq!(
        [cell.rules.above, cell.rules.left, cell.rules.below].map(rule),
        ["Double", "Single", "None"]
    );
    assert_eq!((cell.decimals, table.rows[2].cells[1].decimals), (Some(3), Some(0)));
    assert!(table.is_centered);
}

#[test]
fn a_cell_goes_on_in_the_next_row() {
    let body = ".TS\nl l.\nHUP\tthe terminal has hung up\n\tor is gone\nINT\tone\n\ttwo\n.TE";
    assert_shows(
        body,
        "<td>the terminal has hung up or is gone</td></tr>\n<tr><td>INT</td><td>one<br>\ntwo</td>",
    );
}

#[test]
fn lines_that_are_laid_out_by_hand_stay_so() {
    for (body, kept) in [
        (
            "Sizes:\n size   free\n   4K    704\n  16K      8",
            "size   free\n  4K    704\n 16K      8",
        ),
        ("cold\tblue\n.br\nhot\tred", "cold blue\nhot  red"),
        ("A box:\n +---+\n | a |\n +---+", "+---+\n| a |\n+---+"),
        ("Type\n.sp\n   brew \\-s", "brew -s"),
        ("$ brew \\-s\n.br\nready", "$ brew -s\nready"),
    ] {
        let Some(Block::Example { text, .. }) = blocks(body).pop() else { panic!("{body}") };
        assert_eq!(plain_text(&text), kept);
    }
    assert_shows("One.  Two\n.br\nEnd.  More", "<p>One. Two<br>\nEnd. More</p>");
}

#[test]
fn an_anchor_outlives_the_entry_that_was_none() {
    assert_shows(".ce\n\\-q\n.PP\nText.", "<span id=\"-q\"></span>");
    let body = "nm [\\-a]\n   [\\-b]\n   [\\-c]\n      [\\-d]\n.TP\n\\-b\nBoth.";
    assert_shows(body, "<h2 id=\"text\"><span id=\"-c\"></span>");
    assert_shows(body, "<dt id=\"text/-b\"><span id=\"-b\"></span>");
}

#[test]
fn a_tag_that_starts_with_a_space_does_not_nest() {
    assert_eq!(
        html(&page(".TP\na\nx\n.TP\n\\fB b\nx\n.TP\n\\ \\ c\nx")).matches("<dl>").count(),
        1
    );
}

#[test]
fn blocks_know_their_lines() {
    let blocks = blocks(
        "one\ntwo\n.PP\n.B three\n.TP\n\\-a\nfour\n.PP\n.nf\nfive\n.fi\n.TS\nl.\nsix\nseven\n.TE",
    );
    assert_eq!(blocks.iter().map(Block::line).collect::<Vec<_>>()[..4], [6, 9, 11, 15]);
    assert_eq!(blocks[2].children()[0][0].line(), 12);
    assert_eq!((blocks[4].line(), blocks[4].children()[1][0].line()), (19, 20));
}

#[test]
fn mdoc_s_blocks_know_their_lines_and_a_function_its_type() {
    let manual = tree(
        ".Dd May 1, 2020\n.Dt A 3\n.Os\n.Sh SYNOPSIS\n.Ft int\n.Fn a void\n.Sh B\n.Bl -tag -width Ds\n.It Fl v\ntext\n.El\n",
    );
    assert_eq!(plain_text(manual.sections[0].blocks[0].text().unwrap()), "int a(void);");
    let entry = manual.entries()[0];
    assert_eq!([manual.sections[1].line, entry.line, entry.blocks[0].line()], [7, 9, 10]);
}

#[test]
fn equations_tell_their_tokens_apart() {
    let equation = |text| format!(".EQ\n{text}\n.EN");
    assert_shows(
        &equation("sin xy"),
        "<mi>sin</mi><mo rspace=\"0.17em\">&#x2061;</mo><mrow><mi>x</mi><mi>y</mi>",
    );
    assert_shows(
        &equation("sum from i a times b"),
        "<munder><mo>∑</mo><mi>i</mi></munder><mi>a</mi><mo>×</mo>",
    );
    assert_shows(
        &equation("left floor roman kg right floor"),
        "<mo>⌊</mo><mtext>kg</mtext><mo>⌋</mo>",
    );
    assert_shows(&equation("bold v"), "<mi mathvariant=\"bold\"");
}

#[test]
fn documents_have_their_parts() {
    let ms = ".TL\nOn Tea\n.AU\nA. Leaf\n.AI\nThe Pot\n.AB\nIn short.\n.AE\n.NH\nBrewing\n.PP\nUse water.\\**\n\
              .FS\nHot.\n.FE\nWait.\n.QP\nQuoted.\n.NH 2\nTimes\n.IP green\nShort.\n.DS\na  b\n.DE\n.NH 3\nDeep\n.LP\nEnd.\n";
    let me = ".(l C\nOn Tea\n.)l\n.+c Leaves\n.sh 1 Brewing\nUse water.\\**\n.(f\n\\** Hot.\n.)f\n.(q\nQuoted.\n.)q\n\
              .uh Notes\n.np\nOne.\n.np\nTwo.\n.pp\nEnd.\n";
    for (name, source) in [("ms", ms), ("me", me)] {
        let manual = tree(source);
        assert_eq!(manual.title, "On Tea");
        insta::assert_snapshot!(name, html(&manual));
    }
}

#[test]
fn options_terms_and_headings_are_linked() {
    let entries = ".TP\n.BR \\-a \", \" \\-\\-all\nNot \\-\\-all itself.\n.TP\n.B TEA_POT\nx\n.TP\n.BI pour \" cup\"\nx\n.SH ENVIRONMENT\n.SH END\n";
    let linked = |text: &str| links(&format!("{entries}{text}"));
    assert_eq!(
        linked(r"Use \-\-all or \fB\-a\fR, TEA_POT and \fBpour\fR; see ENVIRONMENT."),
        ["--all", "--all", "TEA_POT", "pour", "environment"]
    );
    for text in [
        r"\fBls \-a\fR",
        r"run ls \-a",
        r"\-\-all\-day",
        "pour the ENVIRONMENT",
        "see ENVIRONMENT in ls(1)",
    ] {
        assert_eq!(linked(text), [""; 0], "{text}");
    }
}

#[test]
fn the_mark_of_an_endnote_is_linked_with_its_coloured_words() {
    let body = "See \\m[blue]the book\\m[]\\u[1]\\d, not\\u[2]\\d.\n.SH NOTES\n.IP 1.\nThe book";
    assert_eq!(links(body), ["notes", "notes"]);
}

#[test]
fn an_option_is_that_of_the_nearest_command() {
    let command =
        |name| format!(".TP\n.B {name} [\\-r]\nSee \\fB\\-r\\fR.\n.RS\n.TP\n.B \\-r\nx\n.RE\n");
    let body = [command("read"), command("set"), ".TP\n.B unset [\\-r]\nSee \\fB\\-r\\fR.".into()]
        .concat();
    assert_eq!(links(&body), ["-r", "set/-r"]);
}

#[test]
fn an_entry_has_the_anchor_that_one_would_guess_beside_its_old_one() {
    let manual =
        page(".TP\n\\fBsource\\fP \\fIfile\\fP\nx\n.TP\nBefore=, After=\nx\n.TP\nThe last word\nx");
    let anchors: Vec<_> =
        manual.entries().iter().map(|entry| entry.tags[0].anchors.join(" ")).collect();
    assert_eq!(anchors, ["source-file source", "Before After", "The-last-word"]);
    assert_eq!(manual.entries()[0].id, "source");
}

#[test]
fn a_call_or_an_order_of_growth_is_no_reference() {
    let html =
        html(&page("O(1), w(1)\n.nf\nif (sleep(1)) {  /* see nap(3) */\nx = alarm(2)\nls(1)\n.fi"));
    let pages: Vec<_> =
        html.split("<a href=\"").skip(1).map(|rest| rest.split('.').next().unwrap()).collect();
    assert_eq!(pages, ["w", "nap", "ls"]);
}
