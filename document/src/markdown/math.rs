//! Equations as TeX, which GitHub shows as mathematics.

use crate::tree::Formula;

pub(super) fn to_tex(formula: &Formula) -> String {
    match formula {
        Formula::Sequence { parts } => parts.iter().map(to_tex).collect::<Vec<_>>().join(" "),
        Formula::Styled { bold, italic, parts } => {
            let font = match (bold, italic) {
                (false, false) => "mathrm",
                (false, true) => "mathit",
                (true, false) => "mathbf",
                (true, true) => "boldsymbol",
            };
            let part = |part: &Formula| match part {
                Formula::Text { text } => words(text),
                _ => to_tex(part),
            };
            format!("\\{font}{{{}}}", parts.iter().map(part).collect::<Vec<_>>().join(" "))
        }
        Formula::Name { text } if text.chars().count() > 1 => {
            // GitHub refuses `\operatorname`.
            format!("\\mathop{{\\mathrm{{{}}}}}\\nolimits", escaped(text))
        }
        Formula::Name { text } | Formula::Number { text } | Formula::Operator { text } => {
            escaped(text)
        }
        Formula::Text { text } => format!("\\mathrm{{{}}}", words(text)),
        Formula::Fraction { numerator, denominator } => {
            format!("\\frac{{{}}}{{{}}}", to_tex(numerator), to_tex(denominator))
        }
        Formula::Root { base } => format!("\\sqrt{{{}}}", to_tex(base)),
        Formula::Scripts { base, below, above } => {
            // Braces would take the space around a function away.
            let is_bare = base.is_function() && matches!(**base, Formula::Name { .. });
            format!("{}{}", if is_bare { to_tex(base) } else { group(base) }, scripts(below, above))
        }
        Formula::Limits { base, below, above } => {
            format!("\\mathop{{{}}}\\limits{}", to_tex(base), scripts(below, above))
        }
        Formula::Matrix { rows } => {
            let row =
                |cells: &Vec<Formula>| cells.iter().map(to_tex).collect::<Vec<_>>().join(" & ");
            format!(
                "\\begin{{matrix}} {} \\end{{matrix}}",
                rows.iter().map(row).collect::<Vec<_>>().join(" \\\\ ")
            )
        }
    }
}

fn scripts(below: &Option<Box<Formula>>, above: &Option<Box<Formula>>) -> String {
    let script = |(sign, part): (char, &Option<Box<Formula>>)| {
        Some(format!("{sign}{}", group(part.as_ref()?)))
    };
    [('_', below), ('^', above)].into_iter().filter_map(script).collect()
}

/// A part in braces, unless it is one character.
fn group(formula: &Formula) -> String {
    let tex = to_tex(formula);
    if tex.chars().count() == 1 { tex } else { format!("{{{tex}}}") }
}

fn words(text: &str) -> String {
    escaped(text).replace(' ', "\\ ")
}

fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '\\' => "\\backslash{}".into(),
        '^' => "\\hat{}".into(),
        '~' => "\\sim{}".into(),
        '`' => "\\grave{}".into(),
        '{' | '}' | '#' | '$' | '%' | '&' | '_' => format!("\\{character}"),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
