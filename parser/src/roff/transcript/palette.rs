//! The colours of a page. The typesetter knows each by a number, its *ink*.

use rman_document::tree::Color;

use crate::roff::Name;

/// The colours that every device has, apart from black and white. Those two are left to the reader,
/// whose paper may be either.
const BASIC: [(&[u8], [u8; 3]); 6] = [
    (b"red", [255, 0, 0]),
    (b"green", [0, 255, 0]),
    (b"yellow", [255, 255, 0]),
    (b"blue", [0, 0, 255]),
    (b"magenta", [255, 0, 255]),
    (b"cyan", [0, 255, 255]),
];

/// The colours that the page has defined. Their inks follow those of the basic ones.
#[derive(Debug, Default)]
pub(in crate::roff) struct Palette(Vec<(Name, Color)>);

impl Palette {
    /// `.defcolor`, with components from 0 to 255 in one of its schemes.
    pub(in crate::roff) fn define(&mut self, name: Name, scheme: &[u8], components: &[u8]) {
        let rgb = match (scheme, components) {
            (b"rgb", &[red, green, blue]) => [red, green, blue],
            (b"gray" | b"grey", &[gray]) => [gray; 3],
            (b"cmy" | b"cmyk", &[cyan, magenta, yellow, ref black @ ..]) => {
                let black = black.first().copied().unwrap_or(0);
                [cyan, magenta, yellow].map(|part| u8::MAX - part.saturating_add(black))
            }
            _ => return,
        };
        if BASIC.len() + self.0.len() < u8::MAX.into() && rgb != [0; 3] && rgb != [u8::MAX; 3] {
            self.0.push((name, rgb.into()));
        }
    }

    pub(in crate::roff) fn ink(&self, name: Name) -> u8 {
        let own = self.0.iter().rposition(|&(known, _)| known == name).map(|at| BASIC.len() + at);
        let basic = || BASIC.iter().position(|(known, _)| Name::short(known) == name);
        own.or_else(basic).map_or(0, |index| index as u8 + 1)
    }

    pub(super) fn color(&self, ink: u8) -> Option<Color> {
        let index = usize::from(ink.checked_sub(1)?);
        match BASIC.get(index) {
            Some(&(_, rgb)) => Some(rgb.into()),
            None => self.0.get(index - BASIC.len()).map(|&(_, color)| color),
        }
    }
}
