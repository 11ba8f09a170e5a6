//! Equations as MathML.

use super::body::append_escaped;
use crate::tree::Formula;

/// Whether letters are bold and whether they are italic, where the page has chosen that.
type Font = Option<(bool, bool)>;

pub(super) fn append(formula: &Formula, out: &mut String) {
    append_in(None, formula, out);
}

fn append_in(font: Font, formula: &Formula, out: &mut String) {
    match formula {
        Formula::Sequence { parts } => row(font, parts, out),
        Formula::Styled { bold, italic, parts } => row(Some((*bold, *italic)), parts, out),
        Formula::Name { text } => token("mi", font, text, out),
        Formula::Number { text } => token("mn", font, text, out),
        Formula::Operator { text } => token("mo", None, text, out),
        // MathML drops the spaces at both ends of a text.
        Formula::Text { text } => token("mtext", font, &text.replace(' ', "\u{a0}"), out),
        Formula::Fraction { numerator, denominator } => {
            parent(font, "mfrac", [&**numerator, denominator], out)
        }
        Formula::Root { base } => parent(font, "msqrt", [&**base], out),
        Formula::Scripts { base, below, above } => {
            attached(font, ["msub", "msup", "msubsup"], base, [below, above], out)
        }
        Formula::Limits { base, below, above } => {
            attached(font, ["munder", "mover", "munderover"], base, [below, above], out)
        }
        Formula::Matrix { rows } => element("mtable", out, |out| {
            for row in rows {
                element("mtr", out, |out| {
                    row.iter().for_each(|cell| parent(font, "mtd", [cell], out))
                });
            }
        }),
    }
}

/// Appends parts side by side, with a thin space between a function and its neighbours.
fn row(font: Font, parts: &[Formula], out: &mut String) {
    let needs_space =
        |part: &Formula| !matches!(part, Formula::Operator { .. } | Formula::Text { .. });
    element("mrow", out, |out| {
        for (index, part) in parts.iter().enumerate() {
            match index.checked_sub(1).map(|before| &parts[before]) {
                Some(before) if before.is_function() && needs_space(part) => {
                    out.push_str("<mo rspace=\"0.17em\">&#x2061;</mo>")
                }
                Some(before) if part.is_function() && needs_space(before) => {
                    out.push_str("<mspace width=\"0.17em\"></mspace>")
                }
                _ => {}
            }
            append_in(font, part, out);
        }
    });
}

/// Browsers know no `mathvariant` but `normal`, so the font is given as a style too.
fn token(name: &str, font: Font, text: &str, out: &mut String) {
    let attributes = match font {
        None => "",
        Some((false, false)) => " mathvariant=\"normal\"",
        Some((true, false)) => {
            " mathvariant=\"bold\" style=\"font-weight:bold;text-transform:none\""
        }
        Some((false, true)) => {
            " mathvariant=\"italic\" style=\"font-style:italic;text-transform:none\""
        }
        Some((true, true)) => {
            " mathvariant=\"bold-italic\" style=\"font-weight:bold;font-style:italic;text-transform:none\""
        }
    };
    out.extend(["<", name, attributes, ">"]);
    append_escaped(text, out);
    out.extend(["</", name, ">"]);
}

/// Appends a base with scripts or limits. `names` are the elements for one below, one above, and
/// both.
fn attached(
    font: Font,
    names: [&str; 3],
    base: &Formula,
    parts: [&Option<Box<Formula>>; 2],
    out: &mut String,
) {
    let name = match parts {
        [Some(_), None] => names[0],
        [None, Some(_)] => names[1],
        [Some(_), Some(_)] => names[2],
        [None, None] => "mrow",
    };
    parent(
        font,
        name,
        [base].into_iter().chain(parts.into_iter().filter_map(Option::as_deref)),
        out,
    );
}

fn parent<'f>(
    font: Font,
    name: &str,
    children: impl IntoIterator<Item = &'f Formula>,
    out: &mut String,
) {
    element(name, out, |out| children.into_iter().for_each(|child| append_in(font, child, out)));
}

fn element(name: &str, out: &mut String, content: impl FnOnce(&mut String)) {
    out.extend(["<", name, ">"]);
    content(out);
    out.extend(["</", name, ">"]);
}
