//! Emphasis, code and links in Markdown.

use std::borrow::Cow;

use super::{Dialect, escape, math};
use crate::address;
use crate::html::MarkupOptions;
use crate::transcript::Face;
use crate::tree::{Inline, Position, Role, Run, Size, plain_text};

/// What a line is part of. That decides how it is broken, and what could be taken for markup in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineUse {
    Paragraph,
    Heading,
    Cell,
}

/// A piece of a line.
enum LinePiece<'t> {
    Markup(String),
    /// Text that has yet to be escaped, and whether it is the label of a link.
    Text(&'t str, bool),
    /// Like `Text`, with the stars that emphasize it. It has no space at either end.
    Emphasized(&'t str, bool, &'static str),
}

impl LinePiece<'_> {
    fn first(&self) -> Option<char> {
        match self {
            Self::Markup(text) => text.chars().next(),
            Self::Text(text, _) => text.chars().next(),
            Self::Emphasized(..) => Some('*'),
        }
    }
}

pub(super) fn write(
    text: &[Inline],
    place: LineUse,
    options: &MarkupOptions,
    dialect: Dialect,
) -> String {
    let text = &*simplified(text, dialect);
    let line_break = match place {
        LineUse::Paragraph => dialect.line_break(),
        LineUse::Heading => " ",
        LineUse::Cell => "<br>",
    };
    let lines = text.split(|inline| *inline == Inline::Break).filter(|line| !line.is_empty());
    let pairs = escape::Pairs::in_text(text, dialect);
    let lines = lines.map(|line| {
        let mut pieces = Vec::new();
        collect(line, false, options, &mut pieces);
        let line = join(&pieces, pairs);
        match place {
            LineUse::Paragraph => escape::start_of_line(line, dialect),
            LineUse::Heading => escape::end_of_heading(line),
            LineUse::Cell => line,
        }
    });
    lines.collect::<Vec<_>>().join(line_break)
}

/// Text without what Markdown cannot show: sizes, colours, and links to anchors that it does not
/// write. Runs that differed only in those are joined.
fn simplified(text: &[Inline], dialect: Dialect) -> Cow<'_, [Inline]> {
    let has_anchors = dialect == Dialect::Portable;
    let needs_change = |inline: &Inline| match inline {
        Inline::Text(run) => {
            run.size != Size::Normal || run.color.is_some() || run.target.is_some() && !has_anchors
        }
        Inline::Reference { text, .. } | Inline::Link { text, .. } => {
            matches!(simplified(text, dialect), Cow::Owned(_))
        }
        _ => false,
    };
    if !text.iter().any(needs_change) {
        return Cow::Borrowed(text);
    }
    let mut simple = text.to_vec();
    for inline in &mut simple {
        match inline {
            Inline::Text(run) => {
                (run.size, run.color) = (Size::Normal, None);
                run.target.take_if(|_| !has_anchors);
            }
            Inline::Reference { text, .. } | Inline::Link { text, .. } => {
                *text = simplified(text, dialect).into_owned()
            }
            _ => {}
        }
    }
    simple.dedup_by(|next, last| match (last, next) {
        (Inline::Text(last), Inline::Text(next))
            if Face::of(last) == Face::of(next) && last.target == next.target =>
        {
            last.text += &next.text;
            true
        }
        _ => false,
    });
    Cow::Owned(simple)
}

fn collect<'t>(
    text: &'t [Inline],
    is_label: bool,
    options: &MarkupOptions,
    pieces: &mut Vec<LinePiece<'t>>,
) {
    for inline in text {
        let (address, text) = match inline {
            Inline::Text(run) => {
                collect_placed_run(run, is_label, pieces);
                continue;
            }
            Inline::Equation { formula } => {
                pieces.push(LinePiece::Markup(format!("${}$", code_span(&math::to_tex(formula)))));
                continue;
            }
            Inline::Break => continue,
            Inline::Reference { name, section, text } => (options.chosen_link(name, section), text),
            Inline::Link { address, text } => {
                (Some(address.clone()).filter(|address| address::is_safe(address)), text)
            }
        };
        match address.map(|address| address::encoded(&address)) {
            None => collect(text, is_label, options, pieces),
            Some(address)
                if escape::fits_angle_brackets(&address) && address == plain_text(text) =>
            {
                pieces.push(LinePiece::Markup(format!("<{address}>")))
            }
            Some(address) => {
                pieces.push(LinePiece::Markup("[".into()));
                collect(text, true, options, pieces);
                pieces.push(LinePiece::Markup(format!("]({})", escape::destination(&address))));
            }
        }
    }
}

/// Collects a run with its link to an anchor, and raised or lowered if it is a script.
fn collect_placed_run<'t>(run: &'t Run, is_label: bool, pieces: &mut Vec<LinePiece<'t>>) {
    let script = match run.position {
        Position::Superscript => Some("sup"),
        Position::Subscript => Some("sub"),
        Position::Baseline => None,
    };
    let address = run.target.as_deref().map(crate::html::fragment_address);
    pieces.extend(script.map(|name| LinePiece::Markup(format!("<{name}>"))));
    pieces.extend(address.as_ref().map(|_| LinePiece::Markup("[".into())));
    collect_run(run, is_label || address.is_some(), pieces);
    pieces.extend(address.map(|address| LinePiece::Markup(format!("]({address})"))));
    pieces.extend(script.map(|name| LinePiece::Markup(format!("</{name}>"))));
}

fn collect_run<'t>(run: &'t Run, is_label: bool, pieces: &mut Vec<LinePiece<'t>>) {
    let core = run.text.trim();
    let is_code = run.role.is_some_and(|role| !matches!(role, Role::Argument | Role::Variable));
    let piece = match (run.bold, run.italic) {
        _ if core.is_empty() => return pieces.push(LinePiece::Text(&run.text, is_label)),
        // At the start of a paragraph, a label with `]:` in a code span would define a link.
        _ if is_code && is_label && core.contains(']') => {
            let (start, end) =
                (LinePiece::Markup("<code>".into()), LinePiece::Markup("</code>".into()));
            return pieces.extend([start, LinePiece::Text(&run.text, is_label), end]);
        }
        _ if is_code => LinePiece::Markup(code_span(core)),
        (false, false) => return pieces.push(LinePiece::Text(&run.text, is_label)),
        (true, false) => LinePiece::Emphasized(core, is_label, "**"),
        (false, true) => LinePiece::Emphasized(core, is_label, "*"),
        (true, true) => LinePiece::Emphasized(core, is_label, "***"),
    };
    let before = &run.text[..run.text.len() - run.text.trim_start().len()];
    let space = |text: &'t str| (!text.is_empty()).then_some(LinePiece::Text(text, is_label));
    pieces.extend(
        space(before)
            .into_iter()
            .chain([piece])
            .chain(space(&run.text[before.len() + core.len()..])),
    );
}

fn code_span(code: &str) -> String {
    let fence = "`".repeat(escape::longest_run_of_backticks(code) + 1);
    let space = if code.starts_with('`') || code.ends_with('`') { " " } else { "" };
    format!("{fence}{space}{code}{space}{fence}")
}

fn join(pieces: &[LinePiece], pairs: escape::Pairs) -> String {
    let mut out = String::new();
    for (index, piece) in pieces.iter().enumerate() {
        let next = pieces.get(index + 1).and_then(LinePiece::first);
        match *piece {
            // Two spans of code that touch would be read as one with backticks in it.
            LinePiece::Markup(ref markup) if markup.starts_with('`') && out.ends_with('`') => {
                out.extend(["<!---->", markup])
            }
            LinePiece::Markup(ref markup) => out.push_str(markup),
            LinePiece::Text(text, is_label) => {
                escape::append(text, next, is_label, pairs, &mut out)
            }
            LinePiece::Emphasized(text, is_label, stars) => {
                let before = out.chars().next_back();
                let is_crowded = [before, next].contains(&Some('*'));
                // MkDocs misreads emphases that touch.
                let (start, end) = match is_crowded && pairs.dialect == Dialect::Portable {
                    true => tags(stars),
                    false => delimiters(text, stars, before, next),
                };
                out.push_str(start);
                escape::append(text, end.chars().next(), is_label, pairs, &mut out);
                out.push_str(end);
            }
        }
    }
    out
}

/// The marks that open and close an emphasis. CommonMark's "flanking" rules accept stars only if
/// punctuation just inside them has a space or punctuation just outside. Straight after other
/// stars, underscores may do instead. Where neither works, HTML tags are used.
fn delimiters(
    text: &str,
    stars: &'static str,
    before: Option<char>,
    after: Option<char>,
) -> (&'static str, &'static str) {
    let is_outside = |neighbour: Option<char>| neighbour.is_none_or(escape::is_boundary);
    let is_in_word = |end: Option<char>| end.is_some_and(char::is_alphanumeric);
    let opens = is_outside(before) || is_in_word(text.chars().next());
    let closes = is_outside(after) || is_in_word(text.chars().next_back());
    match stars {
        _ if opens
            && closes
            && before != Some('*')
            && (is_outside(before) && is_outside(after) || stars != "***") =>
        {
            (stars, stars)
        }
        _ if before == Some('*') && is_outside(after) && after != Some('_') => {
            (&"___"[..stars.len()], &"___"[..stars.len()])
        }
        _ => tags(stars),
    }
}

fn tags(stars: &str) -> (&'static str, &'static str) {
    match stars {
        "*" => ("<i>", "</i>"),
        "**" => ("<b>", "</b>"),
        _ => ("<b><i>", "</i></b>"),
    }
}
