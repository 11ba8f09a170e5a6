//! Reconstructs roff source from a *stray cat*: a page that exists only as formatted text. The
//! source lets such a page be given a document tree like any other.

use std::fmt::Write;

use rman_devices::{Font, styled_chars};
use rman_syntax::PageReference;

/// A line that is indented less than this is a heading.
const BODY_INDENT: usize = 4;

/// Writes man(7) source with the same text and structure as `formatted`, judging by its indents.
pub fn source_of(formatted: &str, title: &PageReference) -> String {
    let characters: Vec<(char, Font)> = styled_chars(formatted).collect();
    let mut lines: Vec<_> = characters.split(|&(character, _)| character == '\n').collect();
    lines.dedup_by(|a, b| indent(a).is_none() && indent(b).is_none());
    lines.pop_if(|line| indent(line).is_none());
    // Drop the footer and the header. Each is one line that a blank line sets apart.
    if lines.len() > 3 && indent(lines[lines.len() - 2]).is_none() {
        lines.truncate(lines.len() - 2);
    }
    let has_header = lines.len() > 2 && indent(lines[1]).is_none();

    let plain = |text: &str| roff_text(&text.chars().map(|c| (c, Font::Roman)).collect::<Vec<_>>());
    let mut source =
        format!("\u{feff}.TH \"{}\" \"{}\"\n", plain(title.name()), plain(title.section()));
    let mut margin = None;
    for line in &lines[usize::from(has_header)..] {
        let Some(indent) = indent(line) else {
            source.push_str(".sp\n");
            continue;
        };
        let text = &line[indent..];
        // An option's entry has its tag before two spaces, as in `-a  list all files`.
        let tag_end = text.windows(2).position(|pair| pair[0].0 == ' ' && pair[1].0 == ' ');
        let tag_end = tag_end.filter(|_| {
            text[0].0 == '-'
                && margin.is_none_or(|margin| indent < margin || source.ends_with(".sp\n"))
        });
        _ = match tag_end {
            _ if indent < BODY_INDENT => {
                margin = None;
                writeln!(source, "{}\n{}", if indent == 0 { ".SH" } else { ".SS" }, roff_text(text))
            }
            Some(end) => {
                let hang = end + self::indent(&text[end..]).unwrap_or(0);
                margin = Some(indent + hang);
                let (tag, rest) = (roff_text(&text[..end]), roff_text(&text[hang..]));
                writeln!(source, ".in {indent}n\n{tag}\n.in +{hang}n\n{rest}")
            }
            None if margin.replace(indent) == Some(indent) => {
                writeln!(source, "{}", roff_text(text))
            }
            None => writeln!(source, ".in {indent}n\n{}", roff_text(text)),
        };
    }
    source
}

fn indent(line: &[(char, Font)]) -> Option<usize> {
    line.iter().position(|&(character, _)| !character.is_whitespace())
}

/// Escapes a line as roff text. If it ends in a hyphenated word, `\c` joins it to the next line.
fn roff_text(line: &[(char, Font)]) -> String {
    let (mut text, mut current) = (String::from("\\&"), Font::Roman);
    for &(character, font) in line {
        if font != current && character != ' ' {
            text.push_str(if font.is_bold() {
                "\\fB"
            } else if font.is_italic() {
                "\\fI"
            } else {
                "\\fR"
            });
            current = font;
        }
        match character {
            '\\' => text.push_str("\\e"),
            '"' => text.push_str("\\[dq]"),
            _ => text.push(character),
        }
    }
    match text.strip_suffix('‐') {
        Some(start) => format!("{start}\\fR\\c"),
        None => text + "\\fR",
    }
}
