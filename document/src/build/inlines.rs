//! Turning a line of the transcript into the tree's inlines, and finding the references and URLs in
//! it.

use std::ops::Range;

use rman_syntax::{name_before, section_at};

use super::chunk::{Chunk, Excerpt};
use crate::transcript::{Face, LinkTarget, StyledText};
use crate::tree::{Formula, Inline, Position, Role};
use crate::{address, scan};

/// What becomes of the spaces in a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spaces {
    Kept,
    Collapsed,
    /// The line is known to have only single spaces, which spares searching each of its runs.
    Single,
}

/// The inlines of some lines of running text, with a break between each two.
pub(super) fn joined<'t>(lines: impl Iterator<Item = Excerpt<'t>>) -> Vec<Inline> {
    let mut text = Vec::new();
    for line in lines {
        if text.is_empty() {
            text.reserve_exact(line.whole.faces.len().min(line.range().len()) + 1);
        } else {
            text.push(Inline::Break);
        }
        let spaces = scan::wide_space(line.as_str()).map_or(Spaces::Single, |_| Spaces::Collapsed);
        append(line, spaces, &mut text);
    }
    text
}

/// The inlines of some preformatted lines, without the indent that all of them share.
pub(super) fn example(lines: &[Chunk]) -> Vec<Inline> {
    /// Longer gaps and deeper indents are cut to these, so a page cannot multiply them.
    const MOST_BLANK_LINES: u32 = 2;
    const MOST_INDENT: i32 = 80;
    let lines = lines.iter().filter_map(|chunk| Some((chunk, chunk.text()?)));
    let column = |chunk: &Chunk, text: Excerpt| {
        chunk.indent + (text.as_str().len() - text.as_str().trim_ascii_start().len()) as i32
    };
    let left = lines.clone().map(|(chunk, text)| column(chunk, text)).min().unwrap_or(0);
    let mut text = Vec::with_capacity(2 * lines.clone().count());
    for (chunk, line) in lines {
        if !text.is_empty() {
            text.extend((0..=chunk.gap.min(MOST_BLANK_LINES)).map(|_| Inline::Break));
        }
        push_text(
            " ".repeat((column(chunk, line) - left).min(MOST_INDENT) as usize),
            Face::default(),
            &mut text,
        );
        append(line.trimmed(), Spaces::Kept, &mut text);
    }
    text
}

fn append(line: Excerpt, spaces: Spaces, out: &mut Vec<Inline>) {
    let (whole, Range { start: mut at, end }) = (&line.whole, line.range());
    let first = whole.targets.partition_point(|(range, _)| range.end <= at);
    for (range, target) in whole.targets[first..].iter().take_while(|(range, _)| range.start < end)
    {
        let range = range.start.max(at)..range.end.min(end);
        if let Some(inline) = marked(whole, range.clone(), target) {
            append_unmarked(whole, at..range.start, spaces, out);
            out.push(inline);
            at = range.end;
        }
    }
    append_unmarked(whole, at..end, spaces, out);
}

/// The link or equation that a macro has marked. An unsafe or incomplete link stays text.
fn marked(whole: &StyledText, range: Range<usize>, target: &LinkTarget) -> Option<Inline> {
    match target {
        LinkTarget::Formula(formula) => Some(Inline::Equation { formula: Formula::clone(formula) }),
        LinkTarget::Page(page) if page.name().is_empty() || page.section().is_empty() => None,
        LinkTarget::Page(page) => {
            let (name, section) = (page.name().into(), page.section().into());
            Some(Inline::Reference { name, section, text: runs(whole, range) })
        }
        LinkTarget::Address(address) => {
            let label = label_of_link(&whole.text[range.clone()], address);
            let text = runs(whole, range.start + label.start..range.start + label.end);
            (address::is_safe(address) && !text.is_empty())
                .then(|| Inline::Link { address: address.clone(), text })
        }
    }
}

/// The part of a link's text to keep. On a terminal a link reads `label ⟨address⟩`; the tree keeps
/// the label, or the address if there is no label.
fn label_of_link(shown: &str, address: &str) -> Range<usize> {
    let address =
        address.strip_prefix("mailto:").filter(|_| !shown.contains("mailto:")).unwrap_or(address);
    let bare = shown.trim_end_matches(['⟩', '>']);
    let Some(before) = bare.strip_suffix(address) else { return 0..shown.len() };
    match before.trim_end_matches(['⟨', '<', ' ']).trim_end_matches(':') {
        "" => before.len()..bare.len(),
        label => 0..label.len(),
    }
}

/// Appends text that no macro has marked, and links whatever looks like a reference or a URL.
fn append_unmarked(whole: &StyledText, range: Range<usize>, spaces: Spaces, out: &mut Vec<Inline>) {
    let (mut at, text) = (range.start, &whole.text[..range.end]);
    for sign in
        memchr::memchr2_iter(b'(', b':', &text.as_bytes()[at..]).map(|sign| range.start + sign)
    {
        let found = match text.as_bytes()[sign] {
            _ if sign < at => None,
            b'(' => reference(whole, at..range.end, sign, spaces),
            _ => bare_address(whole, at..range.end, sign),
        };
        if let Some((found, inline)) = found {
            append_runs(whole, at..found.start, spaces, out);
            out.push(inline);
            at = found.end;
        }
    }
    append_runs(whole, at..range.end, spaces, out);
}

/// The reference `name(1)` whose parenthesis is at `open`. A bold or italic name may have a space
/// before the parenthesis.
fn reference(
    whole: &StyledText,
    within: Range<usize>,
    open: usize,
    spaces: Spaces,
) -> Option<(Range<usize>, Inline)> {
    let section = section_at(&whole.text[open..within.end])?;
    let end = open + section.len() + 2;
    let spaced = &whole.text[within.start..open];
    let before = spaced.strip_suffix(' ').unwrap_or(spaced);
    let name = name_before(before);
    let start = within.start + before.len() - name.len();
    let [face, of_section] = [start, open + 1].map(|at| whole.face_at(at).0);
    let is_prose = before.len() < spaced.len() && (!face.has_font() || name.ends_with(['.', ':']));
    // A page's name is often bold or italic where its section is not. A call never is.
    let is_marked = face.font() != of_section.font() || section.len() > 1;
    let is_call = spaces == Spaces::Kept && !is_marked && is_in_code(whole.text, start..end, face);
    let is_mathematics = name == "O" || of_section.position != Position::Baseline;
    let has_letter = name.contains(|c: char| c.is_ascii_alphabetic());
    (has_letter && !is_call && !is_prose && !is_mathematics).then_some(())?;
    let text = runs(whole, start..end);
    Some((start..end, Inline::Reference { name: name.into(), section: section.into(), text }))
}

/// Whether a range of an example's line is code, and not part of a comment or a list of pages.
fn is_in_code(line: &str, range: Range<usize>, face: Face) -> bool {
    /// How many bytes are looked at on each side.
    const REACH: usize = 80;
    let before = &line[line.floor_char_boundary(range.start.saturating_sub(REACH))..range.start];
    let after = &line[range.end..line.floor_char_boundary(range.end + REACH)];
    let is_comment = ["/*", "//", "# ", "see ", "See "].iter().any(|sign| before.contains(sign))
        || before.trim_start().starts_with("* ");
    let has_operators = after.starts_with([';', ')', ':']) && !before.ends_with(" (")
        || before.ends_with(['>', '$', '.'])
        || [before, after].iter().any(|side| side.contains(['=', '{', '}', ';']));
    !is_comment && (has_operators || face.role == Some(Role::Code))
}

/// The web address whose first colon is at `colon`, without the punctuation after it.
fn bare_address(
    whole: &StyledText,
    within: Range<usize>,
    colon: usize,
) -> Option<(Range<usize>, Inline)> {
    let (before, after) = whole.text[within.clone()].split_at(colon - within.start);
    after
        .strip_prefix("://")
        .filter(|host| host.starts_with(|c: char| c.is_ascii_alphanumeric()))?;
    let start = within.start + before.trim_end_matches(|c: char| c.is_ascii_alphanumeric()).len();
    let rest = &whole.text[start..within.end];
    address::is_safe(rest).then_some(())?;
    let mut address = &rest[..rest
        .find(|c: char| !c.is_ascii_graphic() || "<>\"`[]{}|\\".contains(c))
        .unwrap_or(rest.len())];
    let keeps_parenthesis = address.contains('(');
    address =
        address.trim_end_matches(|c: char| ".,;:!?'".contains(c) || c == ')' && !keeps_parenthesis);
    let range = start..start + address.len();
    Some((range.clone(), Inline::Link { address: address.into(), text: runs(whole, range) }))
}

fn runs(whole: &StyledText, range: Range<usize>) -> Vec<Inline> {
    let mut text = Vec::with_capacity(2);
    append_runs(whole, range, Spaces::Collapsed, &mut text);
    text
}

/// Appends a run of text for each face in the range.
fn append_runs(whole: &StyledText, mut range: Range<usize>, spaces: Spaces, out: &mut Vec<Inline>) {
    while !range.is_empty() {
        let (face, end) = whole.face_at(range.start);
        let text = &whole.text[range.start..end.min(range.end)];
        match spaces {
            Spaces::Kept if text.contains('\t') => push_text(text.replace('\t', " "), face, out),
            Spaces::Kept | Spaces::Single => push_text(text, face, out),
            Spaces::Collapsed => push_collapsed(text, face, out),
        }
        range.start = end;
    }
}

/// Adds text with one space for each run of spaces and tabs.
fn push_collapsed(mut text: &str, face: Face, out: &mut Vec<Inline>) {
    let Some(mut at) = scan::wide_space(text) else { return push_text(text, face, out) };
    let mut collapsed = String::with_capacity(text.len());
    loop {
        collapsed.push_str(&text[..at]);
        collapsed.push(' ');
        text = text[at + 1..].trim_ascii_start();
        let Some(next) = scan::wide_space(text) else { break };
        at = next;
    }
    push_text(collapsed + text, face, out);
}

fn push_text(text: impl AsRef<str> + Into<String>, face: Face, out: &mut Vec<Inline>) {
    match out.last_mut() {
        _ if text.as_ref().is_empty() => {}
        Some(Inline::Text(last)) if Face::of(last) == face => last.text.push_str(text.as_ref()),
        _ => out.push(Inline::Text(face.run(text.into()))),
    }
}
