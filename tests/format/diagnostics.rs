//! Warnings and messages, and what a page may reach.

use std::io;

use rman::{Category, Options, Severity};

use crate::{body_of, page_with, render};

fn warnings(body: &str) -> Vec<String> {
    let document = page_with(body, Options::new().warnings(Category::ALL));
    document.diagnostics().iter().map(ToString::to_string).collect()
}

#[test]
fn warnings_name_the_file_line_and_cause() {
    for (body, expected) in [
        ("text\n'tis a line", "a.1:4: warning: macro 'tis' not defined"),
        ("\\[nothing]", "a.1:3: warning: special character 'nothing' not defined"),
        ("\\fZ", "a.1:3: warning: cannot select font 'Z'"),
        (".nr a 1/0", "a.1:3: warning: division by zero"),
        (".de x\n\\\\n[y]\n..\n.x", "a.1:6: warning: register 'y' not defined"),
        (".lf 20 b.1\n.el x", "b.1:20: warning: unbalanced 'el' request"),
        (
            ".TS\nl.\na\tb\n.TE",
            "a.1:5: warning: the row has more entries than the table has columns",
        ),
    ] {
        assert_eq!(warnings(body), [expected]);
    }
}

#[test]
fn a_good_page_is_silent() {
    assert_eq!(warnings(".TP\n.B \\-a\nText \\(em more.\n.TS\nl.\na\n.TE"), [""; 0]);
}

#[test]
fn there_are_no_warnings_unless_they_are_asked_for() {
    assert!(page_with(".XX", Options::new()).diagnostics().is_empty());
    assert!(page_with(".XX", Options::new().warnings(&[Category::Font])).diagnostics().is_empty());
}

#[test]
fn a_message_of_the_page_has_no_control_characters() {
    let document = page_with(".tm a\x07b", Options::new());
    let [message] = document.diagnostics() else { panic!("{:?}", document.diagnostics()) };
    assert_eq!((message.severity, &message.message[..]), (Severity::Message, "a\u{fffd}b"));
}

#[test]
fn commands_and_the_environment_are_out_of_reach() {
    assert_eq!(render(".sy echo x\n.pso echo y\n.open f /x\n<\\V[PATH]>"), "<>");
}

#[test]
fn no_spelling_of_a_control_character_is_printed() {
    let body = "a\x1b\\N'27'\\[u001B]\\[char27]\\[u009B]\\C'char7'\x07\\X'tty: sgr 0'\n.tr x\x07\nx\n\\!\x07\n.output \x07";
    assert!(render(body).chars().all(|character| !character.is_control()));
}

#[test]
fn files_come_only_from_the_resolver() {
    assert_eq!(
        warnings(".so /etc/passwd"),
        ["a.1:3: warning: cannot open '/etc/passwd': no files may be read"]
    );
    let options = Options::new().includes(|name, _| match name {
        "part" => Ok(b"included".into()),
        _ => Err(io::ErrorKind::NotFound.into()),
    });
    assert_eq!(body_of(&page_with(".so part\n.so other\nend", options)), "included end");
}

/// groff prints only the message.
#[test]
fn ab_stops_with_the_message_of_the_page() {
    let document = page_with("kept\n.ab stop here\nnever", Options::new());
    assert!(document.text().contains("kept") && !document.text().contains("never"));
    assert!(!document.is_complete() && document.diagnostics()[0].message.ends_with("stop here"));
}
