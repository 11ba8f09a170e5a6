//! Flattens inlines into one string, and gives each span of it a face, a size and a colour.

use rman_document::tree::{self, Formula, Inline, Position, Run, Size, plain_text};

use super::faces::{self, Kind, TextStyle};
use super::quotes;
use crate::font::Face;
use crate::frame::Color;
use crate::geometry::Length;
use crate::links::{Links, Target};

/// Stands for an equation in [`Spans::text`]. A page's own text has no control characters.
pub const FORMULA: char = '\u{1}';

#[derive(Clone, Copy, PartialEq)]
pub struct Style {
    pub face: Face,
    pub size: Length,
    pub rise: Length,
    pub color: Color,
    pub link: Option<Target>,
}

pub struct Spans<'t> {
    /// With a newline for each break.
    pub text: String,
    /// Each style, with the offset in `text` at which it ends.
    pub styles: Vec<(usize, Style)>,
    pub formulas: Vec<&'t Formula>,
    base: TextStyle,
    straightens_quotes: bool,
}

impl<'t> Spans<'t> {
    pub fn new(text: &'t [Inline], base: TextStyle, links: &mut Links, is_document: bool) -> Self {
        let straightens_quotes = is_document && base.kind == Kind::Example;
        let (styles, formulas) = Default::default();
        let mut spans = Self { text: String::new(), styles, formulas, base, straightens_quotes };
        spans.add_inlines(text, None, links);
        if matches!(base.kind, Kind::Prose | Kind::Summary | Kind::Heading) {
            spans.curl_quotes();
        }
        spans
    }

    /// The index of the style at an offset in the text.
    pub fn style_at(&self, offset: usize) -> usize {
        self.styles.partition_point(|(end, _)| *end <= offset)
    }

    fn curl_quotes(&mut self) {
        let mut quotes = quotes::curled(&self.text).into_iter().peekable();
        if quotes.peek().is_none() {
            return;
        }
        let (text, mut at) = (std::mem::take(&mut self.text), 0);
        for (end, style) in std::mem::take(&mut self.styles) {
            while let Some((range, quote)) = quotes.next_if(|(range, _)| range.start < end) {
                if range.end <= end && !style.face.is_fixed && style.link.is_none() {
                    self.push(text[at..range.start].chars().chain([quote]), style);
                    at = range.end;
                }
            }
            self.push(text[at..end].chars(), style);
            at = end;
        }
    }

    fn add_inlines(&mut self, inlines: &'t [Inline], link: Option<Target>, links: &mut Links) {
        for inline in inlines {
            match inline {
                Inline::Text(run) => self.add_run(run, link, links),
                Inline::Reference { name, section, text, .. } => {
                    self.add_inlines(text, links.reference(name, section), links)
                }
                Inline::Link { address, text, .. } => self.add_link(address, text, links),
                Inline::Equation { formula, .. } => self.add_formula(formula),
                Inline::Break => self.push(['\n'], self.plain_style(None)),
                _ => self
                    .push(plain_text(std::slice::from_ref(inline)).chars(), self.plain_style(link)),
            }
        }
    }

    pub fn add_formula(&mut self, formula: &'t Formula) {
        self.formulas.push(formula);
        self.push([FORMULA], self.plain_style(None));
    }

    /// Paper cannot be clicked, so an address that the label does not show follows it.
    fn add_link(&mut self, address: &str, label: &'t [Inline], links: &mut Links) {
        let (target, start) = (links.address(address), self.text.len());
        self.add_inlines(label, target, links);
        let shown = address.strip_prefix("mailto:").unwrap_or(address);
        if !self.text[start..].contains(shown.trim_end_matches('/')) {
            self.push(" ⟨".chars(), self.plain_style(None));
            self.push(shown.chars().filter_map(printable), self.plain_style(target));
            self.push(['⟩'], self.plain_style(None));
        }
    }

    fn plain_style(&self, link: Option<Target>) -> Style {
        let color = if link.is_some() { Color::LINK } else { Color::BLACK };
        Style { face: self.base.face, size: self.base.size, rise: Length::ZERO, color, link }
    }

    fn add_run(&mut self, run: &Run, link: Option<Target>, links: &mut Links) {
        let mut style = self.plain_style(link);
        // A link within the page keeps its colour: there may be one in every line.
        style.link = link.or_else(|| Some(Target::Anchor(links.anchor(run.target.as_ref()?))));
        style.color = run.color.map_or(style.color, legible);
        let (scale, rise) = match (run.position, run.size) {
            (Position::Superscript, _) => (0.72, 0.36),
            (Position::Subscript, _) => (0.72, -0.16),
            _ if self.base.kind == Kind::Example => (1.0, 0.0),
            (_, Size::Smaller) => (0.9, 0.0),
            (_, Size::Larger) => (1.18, 0.0),
            _ => (1.0, 0.0),
        };
        (style.size, style.rise) = (style.size * scale, style.size * rise);

        let is_marked = run.bold || run.role.is_some() || self.base.kind == Kind::Tag;
        let options = faces::options_in(&run.text, self.text.chars().next_back(), is_marked);
        style.face = faces::of_run(run, self.base, !options.is_empty());
        let mut at = 0;
        for option in options {
            self.add_text(&run.text[at..option.start], style);
            let is_bold = style.face.is_bold || self.base.kind == Kind::Tag;
            let face = Face { is_fixed: true, is_bold, ..style.face };
            self.add_text(&run.text[option.clone()], Style { face, ..style });
            at = option.end;
        }
        self.add_text(&run.text[at..], style);
    }

    fn add_text(&mut self, text: &str, style: Style) {
        let straightens_quotes = self.straightens_quotes;
        let as_typed = |character| match character {
            '−' | '‑' if style.face.is_fixed => '-',
            '‘' if straightens_quotes => '`',
            '’' if straightens_quotes => '\'',
            _ => character,
        };
        self.push(text.chars().filter_map(printable).map(as_typed), style);
    }

    fn push(&mut self, text: impl IntoIterator<Item = char>, style: Style) {
        let start = self.text.len();
        self.text.extend(text);
        match self.styles.last_mut() {
            _ if self.text.len() == start => {}
            Some((end, last)) if *last == style => *end = self.text.len(),
            _ => self.styles.push((self.text.len(), style)),
        }
    }
}

/// Drops what has no glyph, and replaces signs that fonts seldom have by their equals.
fn printable(character: char) -> Option<char> {
    match character {
        '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}'..='\u{2069}' | '\u{feff}' => {
            None
        }
        '\u{202a}'..='\u{202e}' | '\u{fe00}'..='\u{fe0f}' => None,
        // A search for a compound is typed with the ASCII hyphen.
        '‐' => Some('-'),
        '\u{2329}' => Some('⟨'),
        '\u{232a}' => Some('⟩'),
        _ if character.is_control() => Some(' '),
        _ => Some(character),
    }
}

/// Darkens a colour that was chosen for a dark terminal, and would vanish on paper.
fn legible(color: tree::Color) -> Color {
    const LIGHTEST: f32 = 140.0;
    let [red, green, blue] = [color.red, color.green, color.blue].map(f32::from);
    let factor = (LIGHTEST / (0.3 * red + 0.59 * green + 0.11 * blue)).min(1.0);
    Color([red, green, blue].map(|part| (part * factor) as u8))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn white_text_stays_visible() {
        assert!(legible([255; 3].into()).0.iter().all(|&part| part <= 140));
        assert_eq!(legible([200, 0, 0].into()), Color([200, 0, 0]));
    }
}
