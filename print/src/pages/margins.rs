//! Running heads, and the feet with their page numbers.

use rman_document::tree::Manual;

use crate::font::Face;
use crate::frame::{Color, Frame};
use crate::geometry::{Length, point, pt};
use crate::text::Setter;
use crate::{Paper, naming};

const SIZE: Length = pt(9.0);
/// No margin has room for more characters.
const LONGEST: usize = 120;

/// What the margins of a manual's pages say.
#[derive(Default)]
pub struct Margins {
    pub title: String,
    pub volume: String,
    pub source: String,
    pub date: String,
}

impl Margins {
    pub fn of(manual: &Manual) -> Self {
        let Manual { volume, source, date, .. } = manual;
        let [volume, source, date] = [volume, source, date].map(String::clone);
        Self {
            title: naming::short_title(manual).chars().take(LONGEST).collect(),
            volume,
            source,
            date,
        }
    }

    /// The first page has its title in the text, so only the name of the manual stands above it.
    pub(super) fn head(
        &self,
        section: Option<&str>,
        is_first: bool,
        paper: Paper,
        text: &mut Setter,
    ) -> Frame {
        let section =
            section.filter(|heading| self.title.is_empty() || !heading.ends_with(&self.title));
        let words = match is_first {
            true => [&self.volume[..], "", ""],
            false => [&self.title[..], "", section.unwrap_or_default()],
        };
        line(words, paper.end_margin() - SIZE * 2.4, paper, text)
    }

    pub fn foot(&self, number: usize, paper: Paper, text: &mut Setter) -> Frame {
        let baseline = paper.height - paper.end_margin() + SIZE * 3.4;
        line([&self.source, &number.to_string(), &self.date], baseline, paper, text)
    }
}

/// Sets words at the left, in the middle and at the right.
fn line(words: [&str; 3], baseline: Length, paper: Paper, text: &mut Setter) -> Frame {
    let (mut line, width) = (Frame::default(), paper.text_width());
    let room = if words[1..] == ["", ""] { width } else { width / 2.0 - SIZE * 2.0 };
    for (words, place) in words.into_iter().zip([0.0, 0.5, 1.0]).filter(|(own, _)| !own.is_empty())
    {
        let label = shortened(words, room, text);
        line.overlay(point(paper.side_margin() + (width - label.width) * place, baseline), label);
    }
    line
}

/// A label that is cut, with an ellipsis, if it is wider than `room`.
fn shortened(words: &str, room: Length, text: &mut Setter) -> Frame {
    let characters = words.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut characters: Vec<_> = characters.take(LONGEST).collect();
    loop {
        let label = text.label(&String::from_iter(&characters), Face::REGULAR, SIZE, Color::GREY);
        if label.width <= room || characters.len() < 2 {
            return label;
        }
        let fitting = (characters.len() as f32 * (room / label.width)) as usize;
        characters.truncate(fitting.saturating_sub(1).min(characters.len() - 2));
        characters.push('…');
    }
}
