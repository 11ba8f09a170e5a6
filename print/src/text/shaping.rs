//! Shapes the spans of a paragraph, word by word, into atoms.

use std::ops::Range;

use rman_document::tree::{Formula, Inline};

use super::Setter;
use super::atoms::{Atom, Content, Joint, Paragraph};
use super::faces::{Kind, TextStyle};
use super::spans::{FORMULA, Spans, Style};
use super::words::{self, Opening};
use crate::font::{GlyphRange, Ligatures};
use crate::geometry::Length;
use crate::math;

impl Setter<'_> {
    pub fn paragraph(&mut self, text: &[Inline], base: TextStyle) -> Paragraph {
        let spans = Spans::new(text, base, &mut self.links, self.is_document);
        self.shape_spans(&spans, base)
    }

    /// An equation on lines of its own.
    pub fn display(&mut self, formula: &Formula, base: TextStyle) -> Paragraph {
        let mut spans = Spans::new(&[], base, &mut self.links, self.is_document);
        spans.add_formula(formula);
        self.shape_spans(&spans, base)
    }

    fn shape_spans(&mut self, spans: &Spans, base: TextStyle) -> Paragraph {
        let styles = spans.styles.iter().map(|(_, style)| *style).collect();
        let mut builder = Builder {
            setter: self,
            spans,
            formulas: spans.formulas.iter(),
            paragraph: Paragraph { atoms: Vec::new(), styles, base },
            awaits_dash: base.kind == Kind::Summary,
        };
        let mut start = 0;
        for line in spans.text.split('\n') {
            builder.add_line(start..start + line.len());
            start += line.len() + 1;
        }
        builder.paragraph
    }
}

struct Builder<'b, 'c> {
    setter: &'b mut Setter<'c>,
    spans: &'b Spans<'b>,
    /// The equations that have not been set yet.
    formulas: std::slice::Iter<'b, &'b Formula>,
    paragraph: Paragraph,
    /// Whether the dash of the NAME section is still to come.
    awaits_dash: bool,
}

impl Builder<'_, '_> {
    fn add_line(&mut self, line: Range<usize>) {
        let (text, kind) = (&self.spans.text, self.paragraph.base.kind);
        let end = line.start + text[line.clone()].trim_end_matches(' ').len();
        let (mut at, mut brackets) = (line.start, 0usize);
        while at < end {
            let start = end - text[at..end].trim_start_matches(' ').len();
            let stop = text[start..end].find(' ').map_or(end, |length| start + length);
            let mut next = stop + 1;
            if kind == Kind::Example {
                // All spaces but one stay in the word, and so are copied with it.
                next = end - text[stop..end].trim_start_matches(' ').len();
                self.add_word(at..stop.max(next - 1));
            } else {
                self.add_word(start..stop);
            }
            if matches!(kind, Kind::Synopsis | Kind::Tag | Kind::Example) {
                let count = |signs: [char; 2]| text[start..stop].matches(signs).count();
                brackets = (brackets + count(['[', '{'])).saturating_sub(count([']', '}']));
            }
            let is_running = matches!(kind, Kind::Prose | Kind::Summary);
            if stop < end && is_running && words::is_spurious_space(&text[..stop], &text[next..]) {
                self.join(Joint::Ideograph);
            } else if stop < end {
                let width = self.width_in(" ", self.spans.style_at(stop));
                self.join(if brackets > 0 {
                    Joint::InnerSpace(width)
                } else {
                    Joint::Space(width)
                });
            }
            at = next;
        }
        if end == line.start && !self.paragraph.styles.is_empty() {
            self.push(Content::Glyphs(GlyphRange::default()), Length::ZERO, 0);
        }
        self.join(Joint::End);
    }

    fn add_word(&mut self, word: Range<usize>) {
        let spans = self.spans;
        let text = &spans.text[word.clone()];
        let styles = spans.style_at(word.start)..spans.style_at(word.end - 1) + 1;
        let base = self.paragraph.base;
        let is_plain =
            self.paragraph.styles[styles.clone()].iter().all(|own| own.face == base.face);
        let is_prose = is_plain && base.kind != Kind::Example && words::is_prose(text);
        let hyphenates = matches!(base.kind, Kind::Prose | Kind::Summary);
        let openings = words::openings(text, is_prose, self.setter.patterns.filter(|_| hyphenates));
        let mut openings =
            openings.into_iter().map(|(at, kind)| (word.start + at, kind)).peekable();
        let ligatures = if is_prose && hyphenates { Ligatures::On } else { Ligatures::Off };

        let mut at = word.start;
        for style in styles {
            let end = spans.styles[style].0.min(word.end);
            for part in spans.text[at..end].split_inclusive(FORMULA) {
                let letters = part.trim_end_matches(FORMULA);
                let shown = match letters {
                    "-" | "--" | "−"
                        if text == letters && std::mem::take(&mut self.awaits_dash) =>
                    {
                        "—"
                    }
                    _ => letters,
                };
                let own =
                    std::iter::from_fn(|| openings.next_if(|own| own.0 <= at + letters.len()));
                self.add_text(shown, style, ligatures, own.map(|(to, kind)| (to - at, kind)));
                if part.ends_with(FORMULA) {
                    self.add_formula(style);
                }
                at += part.len();
            }
            self.correct_italics(style, at);
        }
    }

    /// Shapes text as a whole, which keeps its kerning, and then cuts it at the openings. One that
    /// falls within a ligature is dropped.
    fn add_text(
        &mut self,
        text: &str,
        style: usize,
        ligatures: Ligatures,
        openings: impl Iterator<Item = (usize, Opening)>,
    ) {
        let face = self.paragraph.styles[style].face;
        let mut rest = self.setter.shaper.shape(text, face, ligatures);
        let (mut cut, mut offset) = (rest.start, 0);
        for (at, opening) in openings {
            let shaper = &self.setter.shaper;
            for glyph in shaper.glyphs(GlyphRange { start: cut, ..rest }) {
                if offset >= at {
                    break;
                }
                (cut, offset) = (cut + 1, offset + shaper.text_of(glyph).len());
            }
            if offset == at {
                self.push_glyphs(GlyphRange { end: cut, ..rest }, style);
                rest.start = cut;
                let joint = match opening {
                    Opening::Syllable => Joint::Hyphen(self.width_in("-", style)),
                    Opening::Compound => Joint::Compound,
                    Opening::Separator => Joint::Separator,
                    Opening::Ideograph => Joint::Ideograph,
                };
                self.join(joint);
            }
        }
        self.push_glyphs(rest, style);
    }

    fn add_formula(&mut self, style: usize) {
        let Some(formula) = self.formulas.next() else { return };
        let TextStyle { kind, size, .. } = self.paragraph.base;
        let mut description = Some(formula.to_plain());
        for part in math::set(formula, size, kind == Kind::Display, &mut self.setter.shaper) {
            let width = part.frame.width;
            self.push(Content::Formula(Box::new((part.frame, description.take()))), width, style);
            self.join(part.space_after.map_or(Joint::Fixed, Joint::InnerSpace));
        }
    }

    /// Keeps a slanted last letter, as in `(f)`, from touching the upright text after it.
    fn correct_italics(&mut self, style: usize, end: usize) {
        let Style { face, size, .. } = self.paragraph.styles[style];
        let is_clear = self.spans.text[end..].starts_with(['.', ',']);
        if face.is_italic
            && !face.is_fixed
            && !is_clear
            && self.spans.styles[style].0 == end
            && let Some(Atom { content: Content::Glyphs(glyphs), width, .. }) =
                self.paragraph.atoms.last_mut()
        {
            *width += size * self.setter.shaper.overhang(*glyphs);
        }
    }

    fn width_in(&mut self, text: &str, style: usize) -> Length {
        let Style { face, size, .. } = self.paragraph.styles[style];
        let glyphs = self.setter.shaper.shape(text, face, Ligatures::Off);
        size * self.setter.shaper.advance(glyphs)
    }

    fn push_glyphs(&mut self, glyphs: GlyphRange, style: usize) {
        if glyphs.start < glyphs.end {
            let width = self.paragraph.styles[style].size * self.setter.shaper.advance(glyphs);
            self.push(Content::Glyphs(glyphs), width, style);
        }
    }

    fn push(&mut self, content: Content, width: Length, style: usize) {
        self.paragraph.atoms.push(Atom {
            content,
            width,
            style: style as u32,
            joint: Joint::Fixed,
        });
    }

    fn join(&mut self, joint: Joint) {
        if let Some(last) = self.paragraph.atoms.last_mut().filter(|last| last.joint != Joint::End)
        {
            last.joint = joint;
        }
    }
}
