//! The elements of a line. Each is packed into 32 bits, so that ASCII text becomes nodes by
//! widening its bytes.

use rman_devices::{Color, Font};

use crate::bulk::CHUNK;
use crate::{Columns, Cue, Glyph, Rows};

// A node's bits, from the highest: kind (4), inert flag (1), colour (4), font (2) and payload (21).
const PAYLOAD_BITS: u32 = 21;
const PAYLOAD: u32 = (1 << PAYLOAD_BITS) - 1;
const FONT_SHIFT: u32 = PAYLOAD_BITS;
const COLOR_SHIFT: u32 = FONT_SHIFT + 2;
pub(crate) const STYLE: u32 = 0x3f << FONT_SHIFT;
const INERT: u32 = 1 << 27;
const KIND_SHIFT: u32 = 28;
/// In the payload of a frozen space, the bits below this hold its width, and the bits above hold
/// how much of that width was added by justifying.
const STRETCH_SHIFT: u32 = 14;

// The kinds of node. Several items that need little payload share one kind.
/// A glyph, or a space that is one column wide.
const GLYPH: u32 = 0;
const WIDE_SPACE: u32 = 1;
const TIE: u32 = 2;
const FROZEN_SPACE: u32 = 3;
const FIXED_SPACE: u32 = 4;
const MOTION: u32 = 5;
const VERTICAL_MOTION: u32 = 6;
/// Also holds device commands, tabs, margins, extra space and spacing. The kinds from here to
/// `BREAK` are invisible.
const DUMMY: u32 = 7;
const TRANSPARENT_DUMMY: u32 = 8;
/// Also holds cues.
const HYPHEN_INHIBITOR: u32 = 9;
/// A possible line break, with or without a hyphen.
const BREAK: u32 = 10;
const NOTE: u32 = 11;
const ALIAS: u32 = 12;
const HORIZONTAL_RULE: u32 = 13;
const VERTICAL_RULE: u32 = 14;
const ROW: u32 = 15;

/// A font and a colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style(u32);

impl Style {
    /// The bits that change with the font: its own, and in a recording those of the role too.
    pub(crate) const FONT: Self = Self(3 << FONT_SHIFT);
    pub(crate) const FONT_AND_ROLE: Self = Self(STYLE);

    /// This style with the bits in the mask `bits` taken from `other`.
    pub(crate) fn with_part_of(self, other: Self, bits: Self) -> Self {
        Self(self.0 & !bits.0 | other.0 & bits.0)
    }

    /// While recording, the role of the text: a number below 16 that only the interpreter
    /// understands. Zero is no role.
    pub fn role(self) -> u8 {
        (self.0 >> COLOR_SHIFT) as u8
    }

    pub(crate) fn with_role(self, role: u8) -> Self {
        Self(self.0 & !(0xf << COLOR_SHIFT) | u32::from(role & 0xf) << COLOR_SHIFT)
    }

    pub fn font(self) -> Font {
        Font::from_bits((self.0 >> FONT_SHIFT) as u8)
    }

    pub fn color(self) -> Color {
        Color::from_number((self.0 >> COLOR_SHIFT) as u8 ^ Color::DEFAULT.number())
    }

    pub fn with_font(self, font: Font) -> Self {
        Self(self.0 & !(3 << FONT_SHIFT) | (font as u32) << FONT_SHIFT)
    }

    pub fn with_color(self, color: Color) -> Self {
        let bits = u32::from(color.number() ^ Color::DEFAULT.number());
        Self(self.0 & !(0xf << COLOR_SHIFT) | bits << COLOR_SHIFT)
    }
}

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Glyph(Glyph),
    /// A gap between words: it stretches, and a line may break at it.
    Space(Columns),
    /// `\~`: a space that stretches, but at which a line never breaks.
    Tie(Columns),
    /// A space at which a line may break, but which never stretches: `\:`, or a space in a line
    /// that has been set already.
    FrozenSpace(Columns),
    /// `\ `: a space that is part of a word. It neither stretches nor breaks.
    FixedSpace(Columns),
    Motion(Columns),
    VerticalMotion(Rows),
    /// `\x`: empty rows below the line, or above it if negative.
    ExtraSpace(Rows),
    /// Ends a diverted line: the rows that it takes above and below its baseline, which it keeps
    /// when the diversion is read.
    Spacing(Rows, Rows),
    /// `\&`: an invisible character. After a full stop it keeps the sentence from ending.
    Dummy,
    /// `\)`: an invisible character that does not keep a sentence from ending.
    TransparentDummy,
    /// `\X`: invisible like `\)`, but hyphenation treats the text on each side as a word of its
    /// own.
    DeviceCommand,
    /// In a diversion, marks the motion after it as made by a tab, so that `.unformat` can restore
    /// the tab.
    Tab,
    /// While recording, ends a line with its hanging indent and whether it was filled.
    Margin(Columns, bool),
    /// While recording, something that only the document tree needs.
    Cue(Cue),
    /// `\%` before a word, which forbids hyphenating it.
    HyphenInhibitor,
    /// A line may break here, with a hyphen.
    HyphenPoint,
    /// A line may break here, after a dash or between ideographs.
    BreakPoint,
    /// A [`rman_devices::Note`], such as the start of a link, by its number on the page.
    Note(u32),
    /// Stands for a character that `.char` has defined. It follows the inert nodes that draw the
    /// character, and has its traits.
    Alias(Glyph),
    HorizontalRule(Columns),
    VerticalRule(Rows),
    /// In a diversion: the end of a line, or with a distance, vertical space between lines.
    Row(Option<Rows>),
}

/// An [`Item`] with its style.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Node(u32);

impl Node {
    /// The greatest distance that a node holds.
    pub const MAX_DISTANCE: i32 = (1 << (PAYLOAD_BITS - 1)) - 1;
    /// The greatest number of a glyph or note.
    pub(crate) const MAX_NUMBER: u32 = PAYLOAD;
    /// Fills the room after a line. It is neither a character nor a gap, so any scan for those
    /// stops at it.
    pub(crate) const PADDING: Self = Self(0);
    const RAW: u32 = 1 << 8;
    const LINE_END: u32 = 1 << (PAYLOAD_BITS - 1);

    #[inline(always)]
    pub fn new(item: Item, style: Style) -> Self {
        let signed = |n: i32| n.clamp(-Self::MAX_DISTANCE, Self::MAX_DISTANCE) as u32 & PAYLOAD;
        let byte = |rows: Rows| rows.0.clamp(0, 255) as u32;
        let (kind, payload) = match item {
            Item::Glyph(glyph) => (GLYPH, glyph.0),
            Item::Space(Columns::ONE) => (GLYPH, u32::from(b' ')),
            Item::Space(width) => (WIDE_SPACE, signed(width.0)),
            Item::Tie(width) => (TIE, signed(width.0)),
            Item::FrozenSpace(width) => {
                (FROZEN_SPACE, width.0.clamp(0, (1 << STRETCH_SHIFT) - 1) as u32)
            }
            Item::FixedSpace(width) => (FIXED_SPACE, signed(width.0)),
            Item::Motion(width) => (MOTION, signed(width.0)),
            Item::VerticalMotion(rows) => (VERTICAL_MOTION, signed(rows.0)),
            Item::Dummy => (DUMMY, 0),
            Item::DeviceCommand => (DUMMY, 1),
            Item::ExtraSpace(rows) => (DUMMY, 2 | signed(rows.0.clamp(-255, 255) << 2)),
            Item::Spacing(above, below) => (DUMMY, 3 | byte(above) << 2 | byte(below) << 10),
            Item::TransparentDummy => (TRANSPARENT_DUMMY, 0),
            Item::HyphenInhibitor => (HYPHEN_INHIBITOR, 0),
            Item::Cue(cue) => (HYPHEN_INHIBITOR, cue.to_bits()),
            Item::Tab => (DUMMY, 4),
            Item::Margin(hang, is_filled) => {
                (DUMMY, 5 | u32::from(is_filled) << 3 | (hang.0.clamp(0, 0xffff) as u32) << 4)
            }
            Item::HyphenPoint => (BREAK, 0),
            Item::BreakPoint => (BREAK, 1),
            Item::Note(number) => (NOTE, number & PAYLOAD),
            Item::Alias(glyph) => (ALIAS, glyph.0),
            Item::HorizontalRule(width) => (HORIZONTAL_RULE, signed(width.0)),
            Item::VerticalRule(rows) => (VERTICAL_RULE, signed(rows.0)),
            Item::Row(rows) => (ROW, rows.map_or(Self::LINE_END, |rows| signed(rows.0))),
        };
        Self(kind << KIND_SHIFT | style.0 | payload)
    }

    /// A printable ASCII character, or a space one column wide.
    pub(crate) fn ascii(byte: u8, style: Style) -> Self {
        Self(style.0 | u32::from(byte))
    }

    fn kind(self) -> u32 {
        self.0 >> KIND_SHIFT
    }

    #[inline(always)]
    pub fn item(self) -> Item {
        let payload = self.0 & PAYLOAD;
        let signed = self.distance();
        match self.kind() {
            GLYPH if payload == u32::from(b' ') => Item::Space(Columns::ONE),
            GLYPH => Item::Glyph(Glyph(payload)),
            WIDE_SPACE => Item::Space(Columns(signed)),
            TIE => Item::Tie(Columns(signed)),
            FROZEN_SPACE => Item::FrozenSpace(Columns(signed & ((1 << STRETCH_SHIFT) - 1))),
            FIXED_SPACE => Item::FixedSpace(Columns(signed)),
            MOTION => Item::Motion(Columns(signed)),
            VERTICAL_MOTION => Item::VerticalMotion(Rows(signed)),
            DUMMY if payload == 0 => Item::Dummy,
            DUMMY if payload == 4 => Item::Tab,
            DUMMY if payload & 7 == 5 => Item::Margin(Columns(signed >> 4), payload & 8 != 0),
            DUMMY if payload == 1 => Item::DeviceCommand,
            DUMMY if payload & 3 == 3 => {
                Item::Spacing(Rows(signed >> 2 & 255), Rows(signed >> 10 & 255))
            }
            DUMMY => Item::ExtraSpace(Rows(signed >> 2)),
            TRANSPARENT_DUMMY => Item::TransparentDummy,
            HYPHEN_INHIBITOR if payload == 0 => Item::HyphenInhibitor,
            HYPHEN_INHIBITOR => Item::Cue(Cue::from_bits(payload)),
            BREAK if payload == 0 => Item::HyphenPoint,
            BREAK => Item::BreakPoint,
            NOTE => Item::Note(payload),
            ALIAS => Item::Alias(Glyph(payload)),
            HORIZONTAL_RULE => Item::HorizontalRule(Columns(signed)),
            VERTICAL_RULE => Item::VerticalRule(Rows(signed)),
            _ => Item::Row((payload != Self::LINE_END).then_some(Rows(signed))),
        }
    }

    pub fn style(self) -> Style {
        Style(self.0 & STYLE)
    }

    /// The same style with another item.
    pub(crate) fn with_item(self, item: Item) -> Self {
        Self::new(item, self.style())
    }

    /// Whether the node is an ASCII character other than the space.
    pub(crate) fn is_ascii_glyph(self) -> bool {
        (self.0 & !STYLE).wrapping_sub(0x21) < 0x5f
    }

    /// The character, if the node is ASCII or a plain space.
    pub fn as_ascii(self) -> Option<u8> {
        (self.0 & !STYLE < 0x80).then_some(self.0 as u8)
    }

    /// Whether the node is a space or `\~`. These stretch, and are dropped at the end of a line.
    pub(crate) fn is_gap(self) -> bool {
        self.is_plain_space() | matches!(self.kind(), WIDE_SPACE | TIE)
    }

    pub(crate) fn is_tie(self) -> bool {
        self.kind() == TIE
    }

    /// The width of a node that [`Self::is_gap`].
    pub(crate) fn gap_width(self) -> Columns {
        if self.is_plain_space() { Columns::ONE } else { Columns(self.distance()) }
    }

    fn distance(self) -> i32 {
        (self.0 << (32 - PAYLOAD_BITS)) as i32 >> (32 - PAYLOAD_BITS)
    }

    pub fn as_glyph(self) -> Option<Glyph> {
        let glyph = Glyph(self.0 & PAYLOAD);
        (self.kind() == GLYPH && glyph != Glyph::ascii(b' ')).then_some(glyph)
    }

    /// Whether the node has no width, and puts nothing on the page.
    pub(crate) fn is_invisible(self) -> bool {
        matches!(self.kind(), DUMMY..=BREAK)
    }

    pub fn is_row(self) -> bool {
        self.kind() == ROW
    }

    /// The index of the first [`Item::Row`].
    pub(crate) fn find_row(nodes: &[Self]) -> Option<usize> {
        // Looking at whole chunks compiles to vector instructions.
        let lacks_row =
            |chunk: &&[Self; CHUNK]| !chunk.iter().fold(false, |has, node| has | node.is_row());
        let start = CHUNK * nodes.as_chunks().0.iter().take_while(lacks_row).count();
        Some(start + nodes[start..].iter().position(|node| node.is_row())?)
    }

    /// Whether the node belongs to a word, so that a space after it starts a new gap instead of
    /// widening it.
    pub(crate) fn ends_word(self) -> bool {
        !(self.is_plain_space() | matches!(self.kind(), WIDE_SPACE | TIE | FROZEN_SPACE))
    }

    pub(crate) fn is_plain_space(self) -> bool {
        self.0 & !STYLE == u32::from(b' ')
    }

    /// The width of an [`Item::Space`].
    pub(crate) fn as_space(self) -> Option<Columns> {
        let plain = self.is_plain_space().then_some(1);
        plain.or(self.as_wide_space(Self::MAX_DISTANCE as u32)).map(|width| Columns(width as i32))
    }

    /// The width of a space that is not one column wide, if that width is below `limit`.
    pub(crate) fn as_wide_space(self, limit: u32) -> Option<u32> {
        Some((self.0 & !STYLE).wrapping_sub(WIDE_SPACE << KIND_SHIFT))
            .filter(|&width| width < limit)
    }

    /// This node made wider, or `None` if it is not a kind of space that can be widened.
    #[inline(always)]
    pub(crate) fn widened(self, by: Columns) -> Option<Self> {
        if self.is_plain_space() && (1..Self::MAX_DISTANCE).contains(&by.0) {
            return Some(Self(WIDE_SPACE << KIND_SHIFT | self.0 & STYLE | (by.0 + 1) as u32));
        }
        self.widened_item(by)
    }

    #[cold]
    #[inline(never)]
    fn widened_item(self, by: Columns) -> Option<Self> {
        let item = match self.item() {
            _ if self.is_inert() => return None,
            Item::Space(width) => Item::Space(width + by),
            Item::Tie(width) => Item::Tie(width + by),
            Item::FrozenSpace(width) => Item::FrozenSpace(width + by),
            _ => return None,
        };
        Some(self.with_item(item))
    }

    /// The node as it is stored once its line has been set: spaces no longer stretch.
    pub(crate) fn frozen(self) -> Self {
        if !self.is_gap() {
            return self;
        }
        match self.item() {
            Item::Tie(width) => self.with_item(Item::FixedSpace(width)),
            Item::Space(width) => self.with_item(Item::FrozenSpace(width)),
            _ => self,
        }
    }

    /// Like [`Self::frozen`], for a space that justifying has widened from `natural`. The result
    /// remembers the natural width.
    pub(crate) fn frozen_from(self, natural: Self) -> Self {
        match self.as_space().zip(natural.as_space()) {
            Some((width, natural)) => {
                let stretch = (width - natural).0.clamp(0, (PAYLOAD >> STRETCH_SHIFT) as i32);
                Self(self.frozen().0 | (stretch as u32) << STRETCH_SHIFT)
            }
            None => self,
        }
    }

    /// The width that a frozen space had before adjustment.
    pub fn natural_width(self) -> Option<Columns> {
        let Item::FrozenSpace(width) = self.item() else { return None };
        Some(width - Columns(((self.0 & PAYLOAD) >> STRETCH_SHIFT) as i32))
    }

    /// Marks the node as part of one indivisible thing, such as an overstrike, so that breaking and
    /// hyphenation skip it.
    pub fn inert(self) -> Self {
        Self(self.frozen().0 | INERT)
    }

    pub(crate) fn is_inert(self) -> bool {
        self.0 & INERT != 0
    }

    /// A byte of roff input that a diversion stores uninterpreted, as with `\!`. It prints nothing.
    pub fn raw(byte: u8) -> Self {
        Self(Self::from(Item::TransparentDummy).0 | Self::RAW | u32::from(byte))
    }

    pub fn as_raw(self) -> Option<u8> {
        (self.item() == Item::TransparentDummy && self.0 & Self::RAW != 0).then_some(self.0 as u8)
    }

    pub fn to_bits(self) -> u32 {
        self.0
    }

    /// Every bit pattern is a valid node, so this is safe for bits that a page has edited.
    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }
}

impl From<Item> for Node {
    #[inline(always)]
    fn from(item: Item) -> Self {
        Self::new(item, Style::default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_and_styles_survive_packing() {
        let style = Style::default().with_font(Font::Bold).with_color(Color::from_number(4));
        for item in [
            Item::Glyph(Glyph(300)),
            Item::Space(Columns::ONE),
            Item::Motion(Columns(-7)),
            Item::Cue(Cue::Rise(-12)),
            Item::Cue(Cue::Look(crate::Look { growth: -2, ink: 200 })),
            Item::Cue(Cue::SourceLine(70_000)),
            Item::Row(None),
            Item::Row(Some(Rows(-1))),
        ] {
            let node = Node::new(item, style);
            assert_eq!((node.item(), node.style()), (item, style));
        }
        assert_eq!((style.font(), style.color().name()), (Font::Bold, "blue"));
    }
}
