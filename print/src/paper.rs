//! Sizes of paper, and the margins on them.

use crate::geometry::{Length, pt};

const INCH: f32 = 72.0;
const MILLIMETRE: f32 = INCH / 25.4;

/// A size of paper.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paper {
    pub(crate) width: Length,
    pub(crate) height: Length,
}

const NAMED: [(&str, Paper); 8] = [
    ("a4", Paper::A4),
    ("letter", Paper::LETTER),
    ("a3", Paper::sized(297.0, 420.0, MILLIMETRE)),
    ("a5", Paper::sized(148.0, 210.0, MILLIMETRE)),
    ("b5", Paper::sized(176.0, 250.0, MILLIMETRE)),
    ("legal", Paper::sized(8.5, 14.0, INCH)),
    ("executive", Paper::sized(7.25, 10.5, INCH)),
    ("tabloid", Paper::sized(11.0, 17.0, INCH)),
];

impl Paper {
    /// 210 by 297 millimetres.
    pub const A4: Self = Self::sized(210.0, 297.0, MILLIMETRE);
    /// 8.5 by 11 inches.
    pub const LETTER: Self = Self::sized(8.5, 11.0, INCH);

    const fn sized(width: f32, height: f32, unit: f32) -> Self {
        Self { width: pt(width * unit), height: pt(height * unit) }
    }

    /// The paper with one of groff's names, in any case: `a3`, `a4`, `a5`, `b5`, `letter`, `legal`,
    /// `executive` or `tabloid`. An `l` after the name asks for landscape. groff's `LENGTH,WIDTH`
    /// works too, as in `23c,15c`, for sides of 4 to 50 inches.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        if let Some((height, width)) = name.split_once(',') {
            return Some(Self { width: side(width)?, height: side(height)? });
        }
        let find = |name: &str| NAMED.iter().find(|named| named.0 == name).map(|named| named.1);
        find(&name).or_else(|| find(name.strip_suffix('l')?).map(Self::landscape))
    }

    /// The same paper, with its longer side across.
    #[must_use]
    pub fn landscape(self) -> Self {
        Self { width: self.width.max(self.height), height: self.width.min(self.height) }
    }

    pub(crate) fn name(self) -> &'static str {
        NAMED.iter().find(|named| named.1 == self).map_or("custom", |named| named.0)
    }

    /// The margin at each side. On A4 it leaves room for an example of 80 columns.
    pub(crate) fn side_margin(self) -> Length {
        self.width * 0.12
    }

    /// The margin above and below the text, in which the running head and foot stand.
    pub(crate) fn end_margin(self) -> Length {
        (self.height * 0.086).max(pt(56.0))
    }

    pub(crate) fn text_width(self) -> Length {
        self.width - self.side_margin() * 2.0
    }

    pub(crate) fn text_height(self) -> Length {
        self.height - self.end_margin() * 2.0
    }
}

/// Parses a length in inches (`i`), centimetres (`c`) or points (`p`).
fn side(text: &str) -> Option<Length> {
    let units = [('i', INCH), ('c', 10.0 * MILLIMETRE), ('p', 1.0)];
    let points = units
        .into_iter()
        .find_map(|(letter, unit)| Some(text.strip_suffix(letter)?.parse::<f32>().ok()? * unit))?;
    (4.0 * INCH..=50.0 * INCH).contains(&points).then_some(pt(points))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_those_of_groff() {
        assert_eq!(Paper::named("Letter"), Some(Paper::LETTER));
        assert_eq!(Paper::named("11i,612p"), Some(Paper::LETTER));
        assert_eq!(Paper::named("a4l"), Some(Paper::A4.landscape()));
        assert!(Paper::named("legal").is_some_and(|paper| paper.width < paper.height));
        assert_eq!(["a44", "1i,1i", "nani,8i"].map(Paper::named), [None; 3]);
    }
}
