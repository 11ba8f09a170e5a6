//! What only documents in ms and me have: a title in the text, and footnotes.

use crate::tree::{
    Alignment, Block, Inline, InsetRole, Manual, ParagraphRole, Position, Run, plain_text,
};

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
                    // No heading or tag can have this anchor, for none has a colon within a word.
                    *id = Some(format!("note:{}", self.count));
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
