//! The tidy layout, which groff does not have.

use insta::assert_snapshot;
use rman::Options;

use crate::{body_of, page_with, render};

fn tidy(body: &str) -> String {
    body_of(&page_with(body, Options::new().tidy(true)))
}

#[test]
fn an_option_gets_no_hyphen() {
    let code = "The option is spelled \\-\\-documentation.";
    assert!(render(code).contains('‐'));
    assert_eq!(tidy(code), "The option is spelled\n--documentation.");
}

#[test]
fn an_address_stays_whole_even_if_it_has_to_move_into_the_indent() {
    assert_eq!(
        tidy("It is kept at http://a.org/\\:b/\\:cccccccccccc."),
        "It is kept at\nhttp://a.org/b/cccccccccccc."
    );
    let address = "https://example.org/documentation/one";
    for body in [format!("See {address} now."), format!(".TP\n{address}\nText.")] {
        assert!(tidy(&body).lines().any(|line| line == format!("  {address}")), "{body}");
    }
}

#[test]
fn what_is_longer_than_the_line_is_cut_after_a_slash() {
    let path = "/usr/share/documentation/kettle/examples/descaling";
    for body in [path.to_owned(), format!(".TP\n{path}")] {
        assert_eq!(tidy(&body), "/usr/share/documentation/kettle/\nexamples/descaling");
    }
}

#[test]
fn the_cells_of_a_wide_table_wrap() {
    assert_snapshot!(tidy(".TS\nbox;\nl l.\nmode\tThis cell is wider than the whole line.\n.TE"), @r"
    ┌──────────────────────────────┐
    │ mode   This cell is wider    │
    │        than the whole line.  │
    └──────────────────────────────┘
    ");
}

#[test]
fn cells_that_cannot_stand_side_by_side_are_stacked_under_their_headings() {
    let rows = "Function\tTemperature\tNote\n_\nkettle_descale()\t60\tRinse it twice with cold water afterwards.\nkettle_boil()\t100\tHot.\n\t\tVery.";
    assert_snapshot!(tidy(&format!(".TS\nl l l.\n{rows}\n.TE")), @r"
    Function: kettle_descale()
    Temperature: 60
    Note: Rinse it twice with cold
      water afterwards.

    Function: kettle_boil()
    Temperature: 100
    Note: Hot.
      Very.
    ");
}

#[test]
fn the_parts_of_a_header_and_a_footer_stay_apart() {
    let name = "KETTLE_DESCALE_WITH_VINEGAR";
    let man =
        format!(".TH {name} 3 \"March 1, 2024\" Tea \"Library Functions Manual\"\n.SH A\nb\n");
    let mdoc = format!(".Dd March 1, 2024\n.Dt {name} 3\n.Os Tea\n.Sh A\nb\n");
    for (source, width) in
        [&man, &mdoc].into_iter().flat_map(|source| [40, 60, 80].map(|width| (source, width)))
    {
        let page = rman::format(source.as_bytes(), &Options::new().tidy(true).width(width));
        let text = page.text();
        for part in [&format!("{name}(3)"), "Library Functions Manual", "March 1, 2024", "Tea"] {
            assert!(text.contains(part), "{text}");
        }
        assert!(text.lines().all(|line| line.len() <= width as usize), "{text}");
    }
}

#[test]
fn a_deep_indent_gives_way_and_its_text_starts_below_the_tag() {
    assert_snapshot!(tidy(".TP 26\ntag\nThese words would have six columns."), @r"
    tag
                     These words
                     would  have six
                     columns.
    ");
}

#[test]
fn leading_blanks_give_way_too() {
    let address = "https://example.org/documentation/first";
    assert_eq!(tidy(&format!("    {address}")), address);
    assert_eq!(tidy(&format!("{:40}word", "")), format!("{:28}word", ""));
}
