//! Macros that do nothing where they stand, or lack the line that they apply to.

use crate::Rule;
use crate::finding::Repair;
use crate::report::Report;
use crate::source::{Form, Line, Source};

/// What a line does to the space between paragraphs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Heading,
    Paragraph,
    /// A paragraph with a tag or an indent, or a list or display that has its own space before it.
    Spaced,
    Space,
    Break,
    /// The end of an inset, or of the page.
    End,
    Content,
}

fn step(line: &Line<'_>) -> Step {
    let is_compact = || line.words().any(|word| word == "-compact");
    match line.name {
        "SH" | "SS" | "Sh" | "Ss" => Step::Heading,
        "PP" | "LP" | "P" | "Pp" | "Lp" => Step::Paragraph,
        "TP" | "IP" | "HP" => Step::Spaced,
        "Bl" | "Bd" if !is_compact() => Step::Spaced,
        "sp" => Step::Space,
        "br" => Step::Break,
        "RE" => Step::End,
        _ if line.form == Form::Blank && line.is_filled => Step::Space,
        _ => Step::Content,
    }
}

pub(super) fn check(source: &Source<'_>, report: &mut Report<'_>) {
    let steps: Vec<Step> = source.lines.iter().map(step).collect();
    let mut compact_lists = Vec::new();
    let removable = remove_after_headings(source, report);
    for (index, line) in
        source.lines.iter().enumerate().filter(|&(index, line)| {
            line.form == Form::Call && !line.is_in_table && !removable[index]
        })
    {
        let (previous, next) =
            (index.checked_sub(1).map(|index| &source.lines[index]), source.lines.get(index + 1));
        let before = index.checked_sub(1).map_or(Step::Content, |index| steps[index]);
        let mut after = steps.get(index + 1).copied().unwrap_or(Step::End);
        match line.name {
            "Bl" => compact_lists.push(steps[index] != Step::Spaced),
            "El" => _ = compact_lists.pop(),
            "Pp" if next.is_some_and(|next| {
                next.name == "El" || next.name == "It" && compact_lists.last() == Some(&false)
            }) =>
            {
                after = Step::Spaced
            }
            _ => {}
        }
        let own = match line.name {
            "IP" if line.words().next().is_none_or(str::is_empty)
                && matches!(after, Step::Heading | Step::Paragraph | Step::Spaced | Step::End) =>
            {
                Step::Paragraph
            }
            _ => steps[index],
        };
        let (side, neighbour) = match (before, own, after) {
            (Step::Heading, Step::Paragraph | Step::Space | Step::Break, _)
            | (Step::Paragraph, Step::Space | Step::Break, _)
            | (Step::Space | Step::Break, Step::Break, _) => ("after", previous),
            (_, Step::Paragraph, Step::Heading | Step::Paragraph | Step::Spaced | Step::End)
            | (_, Step::Break, Step::Space | Step::Heading | Step::Paragraph) => ("before", next),
            _ => {
                line_scope(line, next, report);
                continue;
            }
        };
        needless(line, side, neighbour, report);
    }
    fill_modes(source, report);
}

/// Reports the spacing macros that directly follow a heading, and returns which lines they are.
///
/// These are the only ones that are certain to do nothing. Elsewhere one may yet reset a font or
/// an indent.
fn remove_after_headings(source: &Source<'_>, report: &mut Report<'_>) -> Vec<bool> {
    let mut heading: Option<&Line<'_>> = None;
    let mut removable = vec![false; source.lines.len()];
    for (index, line) in source.lines.iter().enumerate() {
        let is_bare_spacing = matches!(line.name, "PP" | "LP" | "P" | "br" | "sp")
            && line.form == Form::Call
            && line.stands_alone
            && !(line.is_in_table || line.has_arguments() || source.has_comment(line));
        if let Some(heading) = heading.filter(|_| is_bare_spacing) {
            removable[index] = true;
            report.add_repairable(
                Rule::NeedlessParagraph,
                line.head(),
                format_args!("'.{}' is not needed after '.{}'", line.name, heading.name),
                Some(Repair::RemoveLine),
            );
        } else {
            let is_plain = line.has_arguments() && line.stands_alone && !line.text.contains('\\');
            heading = (step(line) == Step::Heading && is_plain).then_some(line);
        }
    }
    removable
}

fn needless(line: &Line<'_>, side: &str, neighbour: Option<&Line<'_>>, report: &mut Report<'_>) {
    let place = match neighbour {
        Some(neighbour) if neighbour.form == Form::Blank => format!("{side} a blank line"),
        Some(neighbour) => format!("{side} '.{}'", neighbour.name),
        None => "at the end of the page".into(),
    };
    let message = format_args!("'.{}' is not needed {place}", line.name);
    report.add(Rule::NeedlessParagraph, line.head(), message);
}

fn line_scope(line: &Line<'_>, next: Option<&Line<'_>>, report: &mut Report<'_>) {
    let waits = match line.name {
        "TP" | "TQ" => true,
        "B" | "I" | "SM" | "SB" | "SH" | "SS" => !line.has_arguments(),
        _ => false,
    };
    let instead = match next {
        _ if !waits => return,
        None => "the end of the page".into(),
        Some(next) if next.form == Form::Blank => "a blank line".into(),
        Some(next)
            if step(next) != Step::Content && next.name != "br" && next.name != "sp"
                || matches!(next.name, "RS" | "TQ" | "TS" | "UR" | "SY") && line.name != "TP"
                || matches!(next.name, "RS" | "TS") =>
        {
            format!("'.{}'", next.name)
        }
        _ => return,
    };
    report.add(
        Rule::LineScope,
        line.head(),
        format_args!("'.{}' waits for a line of text, but meets {instead}", line.name),
    );
}

fn fill_modes(source: &Source<'_>, report: &mut Report<'_>) {
    let mut last_switch = "";
    for line in source.lines.iter().filter(|line| line.form != Form::Text) {
        match line.name {
            "nf" | "fi" if line.name == last_switch => report.add(
                Rule::FillMode,
                line.head(),
                format_args!("'.{}' is already in force", line.name),
            ),
            "nf" | "fi" => last_switch = line.name,
            "SH" | "SS" | "EX" | "EE" | "SY" | "YS" | "TS" | "TE" | "Sh" | "Bd" | "Ed" | "Bl"
            | "El" => last_switch = "",
            _ if line.form == Form::Opaque => last_switch = "",
            _ => {}
        }
    }
}
