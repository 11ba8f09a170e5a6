//! Single rules of the layout, and the fonts.

use crate::{formatted, source_of};

/// Each entry as `tag: first line of the description`, without fonts.
fn entries(help: &str) -> Vec<String> {
    let escapes = ["\\fB", "\\fI", "\\fR", "\\"];
    let source = escapes.iter().fold(source_of(help), |text, escape| text.replace(escape, ""));
    let entry = |text: &str| {
        let lines = text.lines().take(2).take_while(|line| !line.starts_with('.'));
        lines.collect::<Vec<_>>().join(": ")
    };
    source.split(".TP\n").skip(1).map(entry).collect()
}

#[track_caller]
fn assert_source_has(help: &str, part: &str) {
    let source = source_of(help);
    assert!(source.contains(part), "{part:?} is not in:\n{source}");
}

#[test]
fn a_tag_ends_at_a_gap_a_sign_or_the_first_ordinary_word() {
    let help = "  -a,  --all   every one\n  -b  --big  large\n  -c dir : go there\n  \
                -d - dry run\n  --east=DEG turn to the east\n  --far=false:\n\tgo on\n";
    let expected = [
        "-a, --all: every one",
        "-b --big: large",
        "-c dir: go there",
        "-d: dry run",
        "--east=DEG: turn to the east",
        "--far=false: go on",
    ];
    assert_eq!(entries(help), expected);
}

#[test]
fn options_side_by_side_get_an_entry_each() {
    let help = "  -a  add salt     -b  boil it\n  -c  chop it      -d  drain it\n";
    assert_eq!(entries(help), ["-a: add salt", "-b: boil it", "-c: chop it", "-d: drain it"]);
}

#[test]
fn a_sentence_that_starts_with_an_option_is_no_entry() {
    assert_eq!(entries("Makes tea.\n\n--milk is only of use when the tea\nis black.\n"), [""; 0]);
}

#[test]
fn spellings_on_several_lines_share_their_description() {
    assert_source_has("  -p <path>\n  --path <path>\n      where\n", ">\n.TQ\n\\fB\\-\\-path");
    assert_eq!(entries("  --bare\n  --full  all of it\n"), ["--bare", "--full: all of it"]);
}

#[test]
fn a_description_may_follow_dots_or_have_no_indent() {
    assert_eq!(entries("  --salt grams ...... add some\n"), ["--salt grams: add some"]);
    let flush = "--salt\nAdd some salt.\n\n--oil\nAdd some oil.\n";
    assert_eq!(entries(flush), ["--salt: Add some salt.", "--oil: Add some oil."]);
}

#[test]
fn subcommands_under_their_placeholder_get_entries_of_their_own() {
    let help = "positional arguments:\n  ACTION    what to do\n    warm-the-pot\n            \
                heat it\n    pour    fill a cup\n";
    assert_eq!(entries(help), ["ACTION: what to do", "warm-the-pot: heat it", "pour: fill a cup"]);
    assert_source_has(help, ".SH COMMANDS\n.TP\n");
}

#[test]
fn subcommands_get_a_place_in_the_synopsis() {
    let help = "Usage: tea [flags]\n\nCommands:\n  pour  fill a cup\n";
    assert_source_has(help, ".SY tea\n\\fIcommand\\fR ...\n");
    assert_eq!(entries("Commands:\n\n  boil, pour,\n  sip, stir\n"), ["boil, pour, sip, stir"]);
}

#[test]
fn a_wrapped_item_stays_whole_without_an_indent() {
    let help = "  -a  pick one:\n      - green, which comes from\n      far away\n";
    assert_source_has(help, "\ngreen, which comes from far away\n");
}

#[test]
fn options_are_bold_and_values_italic() {
    assert_source_has(
        "  -t, --time=SECS  wait SECS, unless --now; see sleep(1)\n",
        "\\fB\\-t\\fR, \\fB\\-\\-time\\fR=\\fISECS\\fR\n\
         wait \\fISECS\\fR, unless \\fB\\-\\-now\\fR; see \\fBsleep\\fR(1)\n",
    );
}

#[test]
fn the_summary_is_no_banner_and_no_complaint() {
    assert_source_has("Reads HTTP 1.1 logs of a kettle\n\nUsage: tea [-a]\n", "\\- reads HTTP");
    let name = "\ntea \\- brew some leaves\n";
    assert_source_has(
        "tea 1.2\nAda Leaf\nbrew some leaves for a pot\n\nUSAGE:\n  tea [-a]\n",
        name.trim_end(),
    );
    assert_source_has("tea 1.2\nBrew some leaves. Wait.\n\nUsage: tea [-a]\n", name);
    assert_source_has("tea 1.2 - brew some leaves\nUsage: tea [-a]\n", name);
    assert_source_has("tea: unknown option -- -\nusage: tea [-a]\n\nBrew some leaves.\n", name);
}

#[test]
fn styles_for_a_terminal_are_dropped() {
    let styled = "\x1b[1;4mUsage:\x1b[0m t\x08te\x08ea\x08a [_\x08F]\r\n\r\n  \
                  \x1b]8;;http://example.org\x1b\\-a\x1b]8;;\x07\x1b(B  all\u{202e}\r\n";
    assert_eq!(source_of(styled), source_of("Usage: tea [F]\n\n  -a  all\n"));
}

#[test]
fn roff_in_the_help_stays_text() {
    for line in [".so /etc/passwd", "'ab stop", "\\*[x] \\fB \\\" \\n(.l \\", ".\\\" note"] {
        for help in [format!("{line}\n"), format!("Examples:\n  {line}\n"), format!("-a  {line}")] {
            let page = formatted(&source_of(&help), 78);
            assert!(page.contains(line), "{page}");
        }
    }
}
