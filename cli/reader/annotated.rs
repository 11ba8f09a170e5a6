//! Joins a page's formatted text with its document tree. That tells which lines each section or
//! entry occupies, how to colour the text, and where the text mentions one of them.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use rman::MarkKind;
use rman::tree::{Entry, Manual};
use rman_document::parts::{self, Content, Meaning, Part};

use crate::format::render::Renderer;
use crate::format::rendered::RenderedPage;
use crate::output::palette::{Ink, Palette};

/// A formatted page, annotated from its tree. A *part* is a section, entry or example, and is
/// identified by its index in `parts::of`.
#[derive(Default)]
pub struct Annotated {
    pub rendered: RenderedPage,
    /// The range of lines that each part occupies. It is empty if the part was not found in the
    /// text.
    pub part_lines: Vec<Range<usize>>,
    /// The colour class of each byte of the text.
    pub inks: Vec<Ink>,
    /// The options, keywords and headings that running text mentions, as in "see -a". Each has its
    /// byte range, and the index of its part.
    pub mentions: Vec<(Range<usize>, usize)>,
}

impl Annotated {
    pub fn new(rendered: RenderedPage, manual: &Manual) -> Self {
        let survey = parts::survey(manual, &rendered.text, rendered.body_end());
        let inks = vec![Ink::Text; rendered.text.len()];
        let mut text = Self { rendered, part_lines: survey.places, inks, mentions: Vec::new() };
        for (range, meaning) in survey.meanings {
            match meaning {
                Meaning::Tag => {}
                Meaning::Argument => text.inks[range].fill(Ink::Argument),
                Meaning::Option => text.inks[with_dashes(&text.rendered, range)].fill(Ink::Option),
            }
        }
        let parts = parts::of(manual);
        text.color_options(&parts);
        text.add_mentions(survey.mentions, &parts);
        for span in &text.rendered.spans {
            let ink = match span.kind {
                MarkKind::Heading | MarkKind::Subheading => Ink::Heading,
                MarkKind::Reference | MarkKind::Link => Ink::Reference,
                _ => continue,
            };
            text.inks[span.range.clone()].fill(ink);
        }
        text
    }

    /// Colours the words with a dash that are bold, or that the page has an entry for.
    fn color_options(&mut self, parts: &[Part<'_>]) {
        let entries = parts.iter().filter_map(|part| match part.content {
            Content::Entry(entry) => Some(entry),
            _ => None,
        });
        let known: HashSet<_> =
            entries.flat_map(Entry::options).map(|option| &*option.name).collect();
        for word in dashed_words(&self.rendered) {
            if known.contains(&self.rendered.text[word.clone()])
                || self.rendered.fonts[word.start].is_bold()
            {
                self.inks[word].fill(Ink::Option);
            }
        }
    }

    fn add_mentions(&mut self, mentions: Vec<(Range<usize>, String)>, parts: &[Part<'_>]) {
        let reachable =
            parts.iter().enumerate().filter(|(index, _)| !self.part_lines[*index].is_empty());
        let by_anchor: HashMap<_, _> = reachable
            .flat_map(|(index, part)| part.anchors().into_iter().map(move |own| (own, index)))
            .collect();
        let mention = |(range, anchor): (_, String)| {
            Some((with_dashes(&self.rendered, range), *by_anchor.get(&*anchor)?))
        };
        self.mentions = mentions.into_iter().filter_map(mention).collect();
    }

    /// Renders some lines as bytes for a terminal, in colour if that was asked for.
    pub fn finish(&self, lines: Range<usize>, renderer: &Renderer) -> Vec<u8> {
        let palette = renderer.has_colors().then(Palette::from_environment).unwrap_or_default();
        let rendered = &self.rendered;
        let styled = |range: Range<usize>| {
            let characters = rendered.text[range.clone()].char_indices();
            renderer.finish_styled(characters.map(|(at, c)| (c, rendered.fonts[range.start + at])))
        };
        let (mut bytes, mut written) = (Vec::new(), rendered.line_range(lines.start).start);
        for number in lines.clone() {
            // Colours are reset at the end of each line, since a pager may start drawing at any
            // line.
            let line = rendered.line_range(number);
            let mut at = line.start + rendered.indent(number).unwrap_or(line.len());
            for run in self.inks[at..line.end].chunk_by(|a, b| a == b) {
                let codes = palette.codes(run[0]);
                if !codes.is_empty() {
                    bytes.extend(styled(written..at));
                    bytes.extend(format!("\x1b[{codes}m").bytes());
                    written = at + run.len();
                    bytes.extend(styled(at..written));
                    bytes.extend(if bytes.ends_with(b"\x1b[0m") { &b""[..] } else { b"\x1b[0m" });
                }
                at += run.len();
            }
        }
        bytes.extend(styled(written..rendered.line_range(lines.end).start.max(written)));
        bytes
    }
}

/// Finds the words that look like options. A change of font ends one, so a bold `-I` followed by an
/// italic `dir` gives `-I`.
fn dashed_words(rendered: &RenderedPage) -> Vec<Range<usize>> {
    let text = rendered.text.as_bytes();
    let is_inside = |at: usize| text[at].is_ascii_alphanumeric() || b"-_".contains(&text[at]);
    let starts = memchr::memchr_iter(b'-', text).filter(|&at| at == 0 || !is_inside(at - 1));
    let word = |start: usize| {
        let name = (start..text.len()).find(|&at| text[at] != b'-')?;
        let goes_on = |&at: &usize| is_inside(at) && rendered.fonts[at] == rendered.fonts[name];
        let last = (name..text.len()).take_while(goes_on).last()?;
        (name - start <= 2).then_some(start..last + 1)
    };
    starts.filter_map(word).collect()
}

fn with_dashes(rendered: &RenderedPage, word: Range<usize>) -> Range<usize> {
    rendered.text[..word.start].trim_end_matches('-').len()..word.end
}
