//! Drawing a line's nodes on the page.

use rman_devices::Pen;

use crate::{Columns, Glyphs, Item, Node, Rows, Style, Typesetter, bulk};

/// Nothing is drawn further from the page's corner, whatever motion asks for it.
const FARTHEST: i32 = i16::MAX as i32;

/// A longer motion starts a new stretch, so that it is clamped and paid for.
const LONG_WAY: i32 = 64;

impl Typesetter {
    pub(crate) fn paint(&mut self, mut nodes: &[Node], mut row: Rows, mut column: Columns) {
        loop {
            column = column.clamp(Columns(-FARTHEST), Columns(FARTHEST));
            let at = self.pages.cell(row, column);
            if nodes.first().is_none_or(|&node| node.as_ascii().is_some() || !is_jump(node)) {
                self.pages.page.write(at, |pen| {
                    nodes = paint_stretch(pen, &self.glyphs, nodes, &mut column);
                    column.0
                });
            }
            let Some((&jump, rest)) = nodes.split_first() else { return };
            nodes = rest;
            let width = self.glyphs.width(jump);
            match jump.item() {
                Item::VerticalMotion(distance) => row += distance,
                Item::HorizontalRule(_) => self.horizontal_rule(row, column, column + width),
                Item::VerticalRule(distance) => {
                    self.vertical_rule(column, row, row + distance);
                    row += distance;
                }
                _ => {}
            }
            column += width;
            row = row.min(self.pages.position() + Rows(FARTHEST));
            if !self.spend(0) {
                return;
            }
        }
    }

    fn horizontal_rule(&mut self, row: Rows, from: Columns, to: Columns) {
        let [from, to] = [from.min(to), from.max(to)].map(|end| end.0.clamp(-FARTHEST, FARTHEST));
        if self.spend((to - from) as usize * 8) {
            self.pages
                .page
                .horizontal_rule(self.pages.cell(row, Columns(from)), (to - from) as u32);
        }
    }

    fn vertical_rule(&mut self, column: Columns, from: Rows, to: Rows) {
        let [top, bottom] = [from.min(to), from.max(to)].map(|row| self.pages.cell(row, column));
        let length = (bottom.row - top.row).min(FARTHEST as u32);
        if self.spend(length as usize * (8 + column.0.unsigned_abs() as usize)) {
            self.pages.page.vertical_rule(top, length);
        }
    }
}

/// Whether the node leaves the row or goes back on it, or else is a rule or a long way forward.
fn is_jump(node: Node) -> bool {
    match node.item() {
        Item::VerticalMotion(_) | Item::HorizontalRule(_) | Item::VerticalRule(_) => true,
        Item::Space(width)
        | Item::Tie(width)
        | Item::FrozenSpace(width)
        | Item::FixedSpace(width)
        | Item::Motion(width) => !(0..LONG_WAY).contains(&width.0),
        _ => false,
    }
}

/// Draws nodes up to the first jump, and returns the rest.
#[inline]
fn paint_stretch<'n>(
    pen: &mut Pen<'_>,
    glyphs: &Glyphs,
    mut nodes: &'n [Node],
    column: &mut Columns,
) -> &'n [Node] {
    let mut pen_style = Style::default();
    let mut select = |pen: &mut Pen<'_>, style: Style| {
        if std::mem::replace(&mut pen_style, style) != style {
            pen.set_font(style.font());
            pen.set_color(style.color());
        }
    };
    let mut advance = 0;
    while let Some(&node) = nodes.first() {
        let style = node.style();
        if let Some(width) = node.as_wide_space(LONG_WAY as u32) {
            pen.skip(width as usize);
            (advance, nodes) = (advance + width as usize, &nodes[1..]);
            continue;
        }
        if node.is_dummy() {
            nodes = &nodes[1..];
            continue;
        }
        if matches!(node.as_ascii(), Some(b' '..)) {
            select(pen, style);
            let (bytes, count) = bulk::ascii_prefix(nodes, style);
            pen.ascii(bytes, count);
            (advance, nodes) = (advance + count, &nodes[count..]);
            continue;
        }
        let width = glyphs.width(node);
        match node.item() {
            Item::Glyph(glyph) => {
                select(pen, style);
                pen.shape(glyphs.shape(glyph));
            }
            Item::Note(number) => pen.note(number),
            _ if is_jump(node) => break,
            _ => pen.skip(width.0 as usize),
        }
        (advance, nodes) = (advance + width.0 as usize, &nodes[1..]);
    }
    *column += Columns(advance.min(i32::MAX as usize) as i32);
    nodes
}
