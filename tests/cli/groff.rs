//! The options of nroff, groff and grotty. The expected text is groff 1.23's.

use crate::site::{Site, assert_has};

fn out(line: &str, input: &str) -> String {
    let run = Site::new().feed(line, input);
    assert_eq!((run.status, &*run.err), (0, ""), "{line}");
    run.out
}

#[test]
fn the_driver_takes_grottys_options() {
    let fonts = ".pl 1\n\\fBa\\fI b\\f(BI c\\fR \\o'xy'\n";
    for (letters, expected) in [
        ("r", "\x1b[1ma \x1b[7m\x1b[22mb\x1b[27m \x1b[7m\x1b[1mc\x1b[27m \x1b[22mx\x08y\n"),
        ("cB", "a\x08a _\x08b c\x08c x\x08y\n"),
        ("cU", "a\x08a _\x08b _\x08c x\x08y\n"),
        ("cbu", "a b c x\x08y\n"),
        ("cbuo", "a b c y\n"),
    ] {
        assert_eq!(out(&format!("groff -Tutf8 -P-{letters}"), fonts), expected, "{letters}");
    }
    assert_eq!(out("nroff -h", ".pl 1\na\\h'17n'b\n"), "a\t\t  b\n");
    assert_eq!(out("nroff -P-d", ".pl 1\na\\D'l 3n 0'b\\D'l 2n 0'\n"), "a   b\n");
    assert_eq!(out("nroff -P-f", ".pl 3\na\n.bp\nb\n"), "a\n\x0cb\n\x0c");
}

#[test]
fn pages_can_be_numbered_and_chosen() {
    let pages = ".pl 2\n.nf\n\\n%\n.bp\n\\n%\n.bp\n\\n%\n.bp\n\\n%\n";
    assert_eq!(out("nroff -o-1,3-", pages), "1\n\n3\n\n4\n\n");
    assert_eq!(out("groff -Tascii -n5 -o6", pages), "6\n\n");
}

#[test]
fn c_means_overstrikes_to_nroff_and_no_colour_to_groff() {
    assert_eq!(out("nroff -c", ".pl 1\n\\fBa\n"), "a\x08a\n");
    assert_eq!(out("groff -Tutf8 -c", ".pl 1\n\\m[red]\\fBa\n"), "\x1b[1ma\x1b[0m\n");
}

#[test]
fn options_that_mean_nothing_on_a_terminal_are_accepted() {
    for line in ["nroff -q -u0 -s12 -Tlp", "groff -Tutf8 -F. -fT -N -g -Lx -P-F -P/fonts"] {
        assert_eq!(out(line, ".pl 1\né\n"), "é\n");
    }
    assert_eq!(out("nroff -V -man absent", ""), "rman --as nroff -man absent -Tutf8\n");
}

#[test]
fn input_comes_from_the_include_path_and_then_standard_input() {
    let site = Site::new();
    site.write("parts/a", ".pl 1\none\n");
    assert_eq!(site.feed("nroff -I parts -i a", "two\n").out, "one two\n");
}

#[test]
fn macro_files_come_from_the_macro_path() {
    let site = Site::new();
    site.write("macros/de.tmac", ".ds a Pflaume\n");
    site.write("macros/tmac.old", ".ds b old\n");
    site.write("macros/kit/part.tmac", "part\n");
    let run = site.feed("nroff -M macros -mde -mold", "\\*a \\*b\n.mso kit/part.tmac\n");
    assert_eq!(run.out.trim_end(), "Pflaume old part");
}

#[test]
fn every_category_is_known_and_turning_one_off_turns_none_on() {
    let page = ".TH A 1\n.XX\ntext\n";
    for options in
        ["-Wtab -Wspace -Winput -Wig -Wscale -Wright-brace", "-wall", "-ww -Wmac", "-ww -E"]
    {
        assert_has(&out(&format!("nroff -man {options}"), page), "text");
    }
    assert_has(&Site::new().feed("nroff -man -Ww -wmac", page).err, "'XX' not defined");
    let run = Site::new().feed("man --warnings=klingon -l -", page);
    assert_has(&run.err, "unknown warning category 'klingon'");
    assert_has(&run.out, "text");
}

#[test]
fn the_date_is_local_unless_it_is_given() {
    let hour =
        |zone: &str| out(&format!("{zone} nroff"), "\\n[hours]\n").trim().parse::<i32>().unwrap();
    let (before, ahead, after) = (hour("TZ=UTC0"), hour("TZ=AAA-13"), hour("TZ=UTC0"));
    assert!([before, after].contains(&((ahead + 24 - 13) % 24)));
    assert_eq!(hour("TZ=AAA-13 SOURCE_DATE_EPOCH=3600"), 1);
}

#[test]
fn the_preprocessor_line_may_have_extra_spaces() {
    assert_has(&out("man -l -", "'\\\"  te\n.TH A 1\n.EQ\nalpha\n.EN\n"), "α");
}
