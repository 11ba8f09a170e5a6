//! A formatted page in a form that extracts and the pager can index: plain text with its fonts,
//! lines, headings and links.

use std::ops::Range;

use rman::{Document, MarkKind, Options};
use rman_devices::{Font, styled_chars};
use rman_manpath::{Error, PageFile};

use crate::format::render::Renderer;

/// The most lines that a footer takes on a narrow screen.
const FOOTER_LINES: usize = 4;

/// A byte range of the text that is a heading, a link or the like.
#[derive(Clone, Debug)]
pub struct Span {
    pub kind: MarkKind,
    pub range: Range<usize>,
    /// Where a link or a reference leads.
    pub target: Option<String>,
}

#[derive(Default)]
pub struct RenderedPage {
    pub text: String,
    /// The font of each byte of `text`.
    pub fonts: Vec<Font>,
    /// The spans, sorted by their starts.
    pub spans: Vec<Span>,
    line_starts: Vec<usize>,
}

impl RenderedPage {
    /// Formats a page, with options that `amend` may adjust. The `Document` is `None` for a page
    /// that exists only as formatted text (a stray cat), since the formatter is not run on it.
    pub fn of_page(
        page: &PageFile,
        renderer: &Renderer,
        amend: impl FnOnce(Options) -> Options,
    ) -> Result<(Self, Option<Document>), Error> {
        if page.is_formatted {
            return Ok((Self::of_formatted(&page.text()?), None));
        }
        let document = renderer.format(page, |o| amend(o.marks(true)));
        Ok((Self::of_document(&document), Some(document)))
    }

    fn of_document(document: &Document) -> Self {
        let text = document.text().to_owned();
        let mut rendered = Self { fonts: document.fonts(), ..Self::of_text(text) };
        let span = |mark: &rman::Mark| {
            // A mark may begin before the indent of its line.
            let text = &rendered.text[mark.range.start..];
            let start = mark.range.start + text.len() - text.trim_ascii_start().len();
            let range = start..mark.range.end.max(start);
            Span { kind: mark.kind, range, target: mark.target.clone() }
        };
        rendered.spans = document.marks().iter().map(span).collect();
        rendered.spans.sort_by_key(|span| span.range.start);
        rendered
    }

    /// Reads text that is already formatted. Headings and paragraphs are inferred from the indents.
    pub fn of_formatted(formatted: &str) -> Self {
        let (mut text, mut fonts) = (String::new(), Vec::new());
        for (character, font) in styled_chars(formatted) {
            text.push(if character == '\t' { ' ' } else { character });
            fonts.resize(text.len(), font);
        }
        let mut rendered = Self { fonts, ..Self::of_text(text) };
        for number in 1..rendered.body_end() {
            let Some(indent) = rendered.indent(number) else { continue };
            let kind = match indent {
                0 => MarkKind::Heading,
                3 => MarkKind::Subheading,
                _ if rendered.indent(number - 1).is_none_or(|above| above < 4) => {
                    MarkKind::Paragraph
                }
                _ => continue,
            };
            let Range { start, end } = rendered.line_range(number);
            rendered.spans.push(Span { kind, range: start + indent..end, target: None });
        }
        rendered
    }

    pub fn of_text(text: String) -> Self {
        let ends = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end + 1);
        let line_starts = [0].into_iter().chain(ends).filter(|&at| at < text.len()).collect();
        Self { fonts: vec![Font::Roman; text.len()], text, spans: Vec::new(), line_starts }
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// The byte range of a line, without its newline.
    pub fn line_range(&self, number: usize) -> Range<usize> {
        let start_of = |number| self.line_starts.get(number).copied().unwrap_or(self.text.len());
        let start = start_of(number);
        start..start + self.text[start..start_of(number + 1)].trim_end_matches('\n').len()
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset).saturating_sub(1)
    }

    /// How far a line is indented, unless it is blank.
    pub fn indent(&self, number: usize) -> Option<usize> {
        self.text[self.line_range(number)].bytes().position(|byte| byte != b' ')
    }

    /// The number of the footer's first line, or the line count if there is no footer. The footer
    /// is the last line or, on a narrow screen, the last few unindented lines.
    pub fn body_end(&self) -> usize {
        let last =
            (0..self.line_count()).rfind(|&number| self.indent(number).is_some()).unwrap_or(0);
        let first =
            (0..last).rfind(|&number| self.indent(number).is_none()).map_or(0, |blank| blank + 1);
        let is_stacked =
            last < first + FOOTER_LINES && (first..=last).all(|n| self.indent(n) == Some(0));
        if first > 1 && (first == last || is_stacked) { first } else { self.line_count() }
    }

    pub fn headings(&self) -> impl Iterator<Item = &Span> + Clone {
        let is_heading =
            |span: &&Span| matches!(span.kind, MarkKind::Heading | MarkKind::Subheading);
        self.spans.iter().filter(is_heading).filter(|span| !span.range.is_empty())
    }

    /// A span's text as one line, with hyphenated words rejoined.
    pub fn label(&self, span: &Span) -> String {
        let text = self.text[span.range.clone()].replace("‐\n", "\0");
        text.split_whitespace().collect::<Vec<_>>().join(" ").replace("\0 ", "")
    }
}
