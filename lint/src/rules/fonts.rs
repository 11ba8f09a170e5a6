//! The rule for bold or italics that an escape such as `\fB` turns on, and nothing turns off.

use rman_syntax::escapes;

use crate::Rule;
use crate::report::Report;
use crate::source::{Form, Source};

/// An escape that selected bold or italics, and whether a later line of text has that font too.
#[derive(Clone, Copy)]
struct OpenFont<'s> {
    escape: &'s str,
    has_spread: bool,
}

pub(super) fn check(source: &Source<'_>, report: &mut Report<'_>) {
    let mut current: Option<OpenFont<'_>> = None;
    let mut is_tag = false;
    let mut end_paragraph = |current: &mut Option<OpenFont<'_>>| {
        if let Some(OpenFont { escape, .. }) = current.take().filter(|font| font.has_spread) {
            report.add(
                Rule::FontLeftOn,
                escape,
                format_args!("'{escape}' is still in force when its paragraph ends"),
            );
        }
    };
    for line in &source.lines {
        match (line.form, line.name) {
            (Form::Text, _) if !line.is_in_table && !is_tag => {
                // `\fP` selects the previous font. Even if that is bold too, the author meant to
                // end the emphasis.
                let last = escapes(line.text).filter(|escape| escape.letter == 'f').last();
                current = match last {
                    Some(last) => matches!(last.name, "B" | "I" | "BI" | "2" | "3")
                        .then_some(OpenFont { escape: last.text, has_spread: false }),
                    None => current.map(|font| OpenFont { has_spread: true, ..font }),
                };
            }
            (_, "PP" | "LP" | "P" | "TP" | "IP" | "HP" | "SH" | "SS") => {
                end_paragraph(&mut current)
            }
            (Form::Opaque, _) | (_, "ft" | "EE") => current = None,
            _ if line.calls_macro() => current = None,
            _ => {}
        }
        is_tag = matches!(line.name, "TP" | "TQ")
            || matches!(line.name, "B" | "I" | "SH" | "SS") && !line.has_arguments();
    }
    end_paragraph(&mut current);
}
