//! `--outline`, `--heading` and `--option`.

use crate::site::{Site, assert_has};

const MAN: &str = r#".TH TOOL 1
.SH OPTIONS
.PP
\fB\-d\fR, \fB\-\-[no\-]docbook\fR
.RS 4
Indented below a paragraph.
.RE
.SS "Common ones"
.TP
.BR \-a ", " \-\-all
Everything.
.RS
.TP
.B \-x
Nested.
.RE
.TP
.B \-c
.TQ
.BR \-\-color [=\fIWHEN\fP]
Two tags.
.IP "\fB\-I\fIdir\fR" 4
Attached.
.TP
.B \-x
Outer.
.SH EXAMPLES
The last section.
"#;

const MDOC: &str = ".Dd May 1, 2020\n.Dt TOOL 1\n.Os\n.Sh DESCRIPTION\n.Bl -tag -width Ds\n\
                    .It Fl 4\nFour.\n.It Fl o Ar file\nOutput.\n.El\n";

fn extract(options: &str, page: &str) -> String {
    let out = Site::new().feed(&format!("rman {options} -l -"), page).out;
    out.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn outline_indents_subheadings() {
    assert_eq!(
        Site::new().feed("rman --outline -l -", MAN).out,
        "OPTIONS\n  Common ones\nEXAMPLES\n"
    );
    assert_eq!(extract("--outline", MDOC), "DESCRIPTION");
}

#[test]
fn a_section_ends_at_the_next_of_its_rank_or_the_footer() {
    assert_eq!(extract("--heading examples", MAN), "EXAMPLES The last section.");
    assert!(extract("--heading OPTIONS", MAN).ends_with("Outer."));
    assert!(extract("--heading 'COMMON ONES'", MAN).starts_with("Common ones -a"));
}

#[test]
fn an_option_is_found_by_any_spelling() {
    for (option, entry) in [
        ("--all", "-a, --all Everything. -x Nested."),
        ("all", "-a, --all Everything. -x Nested."),
        ("-c", "-c --color[=WHEN] Two tags."),
        ("--color=auto", "-c --color[=WHEN] Two tags."),
        ("--no-docbook", "-d, --[no-]docbook Indented below a paragraph."),
        ("-I", "-Idir Attached."),
        ("-x", "-x Outer."),
    ] {
        assert_eq!(extract(&format!("--option={option}"), MAN), entry);
    }
    assert_eq!(extract("--option=-4", MDOC), "-4 Four.");
    assert_eq!(extract("--option=-o", MDOC), "-o file Output.");
}

#[test]
fn a_miss_says_what_there_is() {
    for (option, present) in [("--option=--al", "nearest: --all"), ("--heading=BUGS", "EXAMPLES")] {
        let run = Site::new().feed(&format!("rman {option} -l -"), MAN);
        assert_has(&run.err, present);
        assert_eq!((run.status, &*run.out), (16, ""));
    }
}

#[test]
fn part_of_a_heading_and_another_letter_case_will_do() {
    assert_eq!(extract("--heading=exam", MAN), "EXAMPLES The last section.");
    assert!(extract("--heading=ONES", MAN).starts_with("Common ones"));
    assert_eq!(extract("--option=--COLOR", MAN), "-c --color[=WHEN] Two tags.");
    assert_eq!(extract("--option=-i", MAN), "");
}

#[test]
fn several_parts_come_in_the_order_asked_for_and_once() {
    let both = "-Idir Attached. -c --color[=WHEN] Two tags.";
    assert_eq!(extract("--option=-I --option=-c --option=color", MAN), both);
    let run = Site::new().feed("rman --option=absent --option=-I -l -", MAN);
    assert_has(&run.out, "Attached.");
    assert_eq!(run.status, 16);
}

#[test]
fn a_miss_names_only_the_nearest_entries() {
    let names = ["xattrs-exclude", "exclude", "verbose", "list"];
    let page: String = names.map(|name| format!(".TP\n.B --{name}\nText.\n")).concat();
    let run = Site::new().feed("rman --option=exclud -l -", format!(".TH A 1\n.SH B\n{page}"));
    assert!(run.err.ends_with("nearest: --exclude, --xattrs-exclude\n"), "{}", run.err);
}

#[test]
fn an_exact_tag_wins() {
    let page = ".TH A 1\n.SH B\n.TP\n.B \\-u\nDashed.\n.TP\n.B u\nBare.\n";
    assert_eq!(extract("--option=u", page), "u Bare.");
    assert_eq!(extract("--option=-u", page), "-u Dashed.");
}

#[test]
fn namesakes_are_shown_with_where_they_stand() {
    let command = |name: &str| format!(".TP\n.B {name} [x]\n.RS\n.TP\n.B \\-e\nOf {name}.\n.RE\n");
    let page = [".TH A 1\n.SH COMMANDS\n".into(), command("read"), command("set")].concat();
    let both = "COMMANDS > read -e Of read. COMMANDS > set -e Of set.";
    assert_eq!(extract("--option=-e", &page), both);
}

#[test]
fn a_cluster_gives_each_of_its_letters() {
    let page = ".TH A 1\n.SH B\n.TP\n-l\nLong.\n.TP\n-x\nOther.\n.TP\n-a\nAll.\n";
    let text = Site::new().feed("rman --option=-la -l -", page).out;
    assert_eq!(
        text.split_whitespace().collect::<Vec<_>>(),
        ["B", "-l", "Long.", "B", "-a", "All."]
    );
}
