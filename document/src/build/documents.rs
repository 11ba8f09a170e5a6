//! A title that stands in the text, as in ms and me, and notes with their marks.

use crate::tree::{
    Alignment, Block, Inline, InsetRole, Manual, ParagraphRole, Position, Run, plain_text,
};

/// The start of a footnote's anchor. No heading or tag has an anchor with a colon after a word.
pub(super) const FOOTNOTE_PREFIX: &str = "note:";

/// Gives a document without a header the title that its text starts with. me has no macro for a
/// title, so a first paragraph that is centred counts too.
pub(super) fn read_title(manual: &mut Manual) {
    if let Some(Block::Paragraph { text, role, alignment, .. }) = manual.lead.first_mut()
        && manual.title.is_empty()
        && role.map_or(*alignment == Alignment::Center, |role| role == ParagraphRole::Title)
    {
        *role = Some(ParagraphRole::Title);
        *text = super::without_bold(std::mem::take(text));
        let words: Vec<_> =
            text.iter().filter(|inline| as_mark(inline).is_none()).cloned().collect();
        manual.title = plain_text(&words).split_whitespace().collect::<Vec<_>>().join(" ");
    }
}

/// Gives each footnote an anchor, and links its mark in the text to it.
pub(super) fn link_footnotes(manual: &mut Manual) {
    // Only a manual page has a section of the manual, and it has no footnotes.
    if !manual.section.is_empty() {
        return;
    }
    let mut linker = FootnoteLinker::default();
    linker.read(&mut manual.lead);
    for section in &mut manual.sections {
        linker.read(&mut section.blocks);
        section.subsections.iter_mut().for_each(|subsection| linker.read(&mut subsection.blocks));
    }
}

/// The section at the end of a page that is only a numbered list, with the number of its items.
pub(super) fn endnotes(manual: &Manual) -> Option<(String, usize)> {
    manual.sections.iter().rev().take(2).find_map(|section| match &section.blocks[..] {
        [Block::Numbered { start: 1, items, .. }] => Some((section.id.clone(), items.len())),
        _ => None,
    })
}

/// Links each raised `[1]` to the [`endnotes`]. Coloured words before it look like a link, and so
/// become one too.
pub(super) fn link_endnotes(text: &mut [Inline], anchor: &str, count: usize) {
    let number =
        |inline: &Inline| as_mark(inline)?.strip_prefix('[')?.strip_suffix(']')?.parse().ok();
    let mut is_in_link = false;
    for inline in text.iter_mut().rev() {
        let is_mark = number(inline).is_some_and(|number: usize| number <= count);
        match inline {
            Inline::Text(run) if is_mark || is_in_link && run.color.is_some() => {
                (run.target, is_in_link) = (Some(anchor.into()), true)
            }
            _ => is_in_link = false,
        }
    }
}

fn as_mark(inline: &Inline) -> Option<&str> {
    match inline {
        Inline::Text(run) if run.position == Position::Superscript => Some(run.text.trim()),
        _ => None,
    }
}

#[derive(Default)]
struct FootnoteLinker<'m> {
    /// The superscripts so far that may be the mark of a footnote yet to come.
    marks: Vec<&'m mut Run>,
    count: usize,
}

impl<'m> FootnoteLinker<'m> {
    /// A footnote's mark is looked for among this many superscripts before it.
    const REACH: usize = 64;

    fn read(&mut self, blocks: &'m mut [Block]) {
        for block in blocks {
            match block {
                Block::Inset { role: Some(InsetRole::Footnote), id, blocks, .. } => {
                    self.count += 1;
                    *id = Some(format!("{FOOTNOTE_PREFIX}{}", self.count));
                    let mark = blocks.first().and_then(|first| as_mark(first.text()?.first()?));
                    let mut marks = self.marks.iter_mut().rev().take(Self::REACH);
                    if let Some(run) =
                        marks.find(|run| run.target.is_none() && Some(run.text.trim()) == mark)
                    {
                        run.target.clone_from(id);
                    }
                }
                Block::Paragraph { text, .. } | Block::Example { text, .. } => {
                    self.marks.extend(text.iter_mut().filter_map(|inline| match inline {
                        Inline::Text(run) if run.position == Position::Superscript => Some(run),
                        _ => None,
                    }));
                }
                Block::Entries { entries, .. } => {
                    entries.iter_mut().for_each(|entry| self.read(&mut entry.blocks))
                }
                _ => block.inner_mut().into_iter().for_each(|inner| self.read(inner)),
            }
        }
    }
}
