//! Notes on how text would look in print, which a terminal cannot show.
//!
//! To build the document tree, the typesetter *records* lines instead of laying them out. Only then
//! are these notes added to a line.

/// A note, which stands in a line as an invisible node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cue {
    /// The size and colour of the text from here to the end of the line.
    Look(Look),
    /// The text moves up by this many of roff's units, 40 to a row, or down if they are negative.
    Rise(i16),
    /// At the end of a line: the line of the source that it started on.
    SourceLine(u32),
    /// At the end of a line: the part of a document that it belongs to, such as a footnote. The
    /// interpreter chooses the number, and reads it back.
    Part(u16),
    /// At the end of a line: it was centred.
    Centered,
    /// At the end of a line: it was set flush right.
    FlushRight,
}

/// A type size and a colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Look {
    /// The points by which the type is larger than usual.
    pub growth: i8,
    /// The colour, as an index into the interpreter's list of colours. Zero is the usual one.
    pub ink: u8,
}

impl Cue {
    const KIND_BITS: u32 = 3;
    /// The highest line number that fits in a node.
    const LAST_LINE: u32 = (1 << 18) - 1;

    /// The cue as a node's payload, which is never zero.
    pub(crate) fn to_bits(self) -> u32 {
        let (kind, value) = match self {
            Self::Look(Look { growth, ink }) => (1, u16::from_le_bytes([growth as u8, ink]).into()),
            Self::Rise(units) => (2, (units as u16).into()),
            Self::SourceLine(line) => (3, if line > Self::LAST_LINE { 0 } else { line }),
            Self::Part(part) => (4, part.into()),
            Self::Centered => (5, 0),
            Self::FlushRight => (6, 0),
        };
        kind | value << Self::KIND_BITS
    }

    pub(crate) fn from_bits(bits: u32) -> Self {
        let value = bits >> Self::KIND_BITS;
        match bits % (1 << Self::KIND_BITS) {
            1 => Self::Look(Look { growth: value as i8, ink: (value >> 8) as u8 }),
            2 => Self::Rise(value as i16),
            3 => Self::SourceLine(value),
            4 => Self::Part(value as u16),
            5 => Self::Centered,
            _ => Self::FlushRight,
        }
    }
}
