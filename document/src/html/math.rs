//! Equations as MathML.

use super::body::append_escaped;
use crate::tree::Formula;

pub(super) fn append(formula: &Formula, out: &mut String) {
    match formula {
        Formula::Sequence { parts } | Formula::Styled { parts, .. } => parent("mrow", parts, out),
        Formula::Name { text } => element("mi", out, |out| append_escaped(text, out)),
        Formula::Number { text } => element("mn", out, |out| append_escaped(text, out)),
        Formula::Operator { text } => element("mo", out, |out| append_escaped(text, out)),
        // MathML drops the spaces at both ends of a text.
        Formula::Text { text } => {
            element("mtext", out, |out| append_escaped(&text.replace(' ', "\u{a0}"), out))
        }
        Formula::Fraction { numerator, denominator } => {
            parent("mfrac", [&**numerator, denominator], out)
        }
        Formula::Root { base } => parent("msqrt", [&**base], out),
        Formula::Scripts { base, below, above } => {
            attached(["msub", "msup", "msubsup"], base, [below, above], out)
        }
        Formula::Limits { base, below, above } => {
            attached(["munder", "mover", "munderover"], base, [below, above], out)
        }
        Formula::Matrix { rows } => element("mtable", out, |out| {
            for row in rows {
                element("mtr", out, |out| row.iter().for_each(|cell| parent("mtd", [cell], out)));
            }
        }),
    }
}

/// Appends a base with scripts or limits. `names` are the elements for one below, one above, and
/// both.
fn attached(names: [&str; 3], base: &Formula, parts: [&Option<Box<Formula>>; 2], out: &mut String) {
    let name = match parts {
        [Some(_), None] => names[0],
        [None, Some(_)] => names[1],
        [Some(_), Some(_)] => names[2],
        [None, None] => "mrow",
    };
    parent(name, [base].into_iter().chain(parts.into_iter().filter_map(Option::as_deref)), out);
}

fn parent<'f>(name: &str, children: impl IntoIterator<Item = &'f Formula>, out: &mut String) {
    element(name, out, |out| children.into_iter().for_each(|child| append(child, out)));
}

fn element(name: &str, out: &mut String, content: impl FnOnce(&mut String)) {
    out.extend(["<", name, ">"]);
    content(out);
    out.extend(["</", name, ">"]);
}
