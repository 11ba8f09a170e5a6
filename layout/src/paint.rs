//! Drawing a finished line's nodes on the page.
//!
//! A line is drawn in *stretches*, each of which runs left to right on one row. A *jump* is a node
//! that ends a stretch, such as a backward or vertical motion.

use rman_devices::Pen;

use crate::vertical::SetLine;
use crate::{Columns, Glyphs, Item, Node, Rows, Style, Typesetter, bulk};

/// Indents and motions are clamped to this distance.
const FARTHEST: i32 = i16::MAX as i32;

/// A motion this long or longer is a jump, so that it is clamped and charged to the size limit.
const LONG_WAY: i32 = Pen::MAX_SKIP as i32;

impl Typesetter {
    #[inline(always)]
    pub(crate) fn paint(&mut self, line: &SetLine<'_>, row: Rows, column: Columns) {
        let (next, column) = self.paint_from(line, 0, row, within_reach(column));
        if next < line.nodes.len() {
            self.paint_rest(line, next, row, column);
        }
    }

    #[cold]
    fn paint_rest(
        &mut self,
        line: &SetLine<'_>,
        mut next: usize,
        mut row: Rows,
        mut column: Columns,
    ) {
        while next < line.nodes.len() {
            (next, row, column) = self.take_jumps(line.nodes.items(), next, row, column);
            (next, column) = self.paint_from(line, next, row, column);
        }
    }

    /// Draws one stretch, starting at node `next`. Returns the index and the column after it.
    #[inline(always)]
    fn paint_from(
        &mut self,
        line: &SetLine<'_>,
        mut next: usize,
        row: Rows,
        mut column: Columns,
    ) -> (usize, Columns) {
        self.pages.page.write(
            self.pages.cell(row, column),
            #[inline(always)]
            |pen| {
                let advance;
                (next, advance) = paint_stretch(pen, &self.glyphs, line, next);
                column.0 += advance;
                column.0
            },
        );
        (next, column)
    }

    /// Carries out the jumps that start at node `next`. Returns the index and the position after
    /// them.
    fn take_jumps(
        &mut self,
        nodes: &[Node],
        mut next: usize,
        mut row: Rows,
        mut column: Columns,
    ) -> (usize, Rows, Columns) {
        while let Some(&jump) = nodes.get(next).filter(|&&node| is_jump(node)) {
            let width = within_reach(self.glyphs.width(jump));
            match jump.item() {
                Item::VerticalMotion(distance) => row += distance,
                Item::HorizontalRule(_) => self.horizontal_rule(row, column, column + width),
                Item::VerticalRule(distance) => {
                    self.vertical_rule(column, row, row + distance);
                    row += distance;
                }
                _ => {}
            }
            column = (column + width).max(Columns(-FARTHEST));
            row = row.min(self.pages.position() + Rows(FARTHEST));
            // The cells that a jump passes become spaces if text follows, so there must be room for
            // them.
            let has_room = self.pages.page.size() + (column.0.max(0) as usize) < self.size_limit;
            next = if self.spend(if has_room { 0 } else { usize::MAX }) {
                next + 1
            } else {
                nodes.len()
            };
        }
        (next, row, column)
    }

    fn horizontal_rule(&mut self, row: Rows, from: Columns, to: Columns) {
        let [from, to] = [from.min(to), from.max(to)].map(|end| end.0.max(-FARTHEST));
        if self.spend((to - from) as usize) {
            self.pages
                .page
                .horizontal_rule(self.pages.cell(row, Columns(from)), (to - from) as u32);
        }
    }

    fn vertical_rule(&mut self, column: Columns, from: Rows, to: Rows) {
        let [top, bottom] = [from.min(to), from.max(to)].map(|row| self.pages.cell(row, column));
        let length = (bottom.row - top.row).min(FARTHEST as u32);
        let cost = self.pages.page.charge_vertical_rule(top, length);
        if self.spend(cost) {
            self.pages.page.vertical_rule(top, length);
        }
    }
}

fn within_reach(column: Columns) -> Columns {
    column.clamp(Columns(-FARTHEST), Columns(FARTHEST))
}

/// Whether the node ends a stretch: it moves vertically, backwards or far forwards, or draws a
/// rule.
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

/// Draws nodes from `next` on, up to a jump or until the pen is full. It returns the index of the
/// first node that is left, and the number of columns that it has passed.
#[inline(always)]
fn paint_stretch(
    pen: &mut Pen<'_>,
    glyphs: &Glyphs,
    line: &SetLine<'_>,
    mut next: usize,
) -> (usize, i32) {
    // Most nodes are one column wide. So the column is the node's index plus `surplus`, which
    // changes only at the others.
    let (mut style, mut surplus) = (Style::default(), -(next as i32));
    while pen.has_room() {
        let (bytes, count) =
            bulk::ascii_prefix(&line.nodes.buffer()[next..next + bulk::CHUNK], style);
        pen.ascii(bytes, count);
        if count == bytes.len() {
            next += bytes.len();
            continue;
        }
        next += count;
        if next >= line.nodes.len() {
            break;
        }
        let node = line.nodes.buffer()[next];
        let width = if matches!(node.as_ascii(), Some(b' '..)) {
            change_style(pen, &mut style, node.style());
            continue;
        } else if let Some(width) = node.as_wide_space(LONG_WAY as u32) {
            pen.skip(width as usize);
            width as i32
        } else if node.is_invisible() {
            0
        } else if let Some(glyph) = node.as_glyph() {
            change_style(pen, &mut style, node.style());
            pen.shape(glyphs.shape(glyph));
            glyphs.entry(glyph).columns.into()
        } else if let Item::Note(number) = node.item() {
            pen.note(number);
            0
        } else if is_jump(node) {
            break;
        } else {
            let width = glyphs.width(node).0;
            pen.skip(width as usize);
            width
        };
        (next, surplus) = (next + 1, surplus + width - 1);
    }
    (next, next as i32 + surplus)
}

#[inline(always)]
fn change_style(pen: &mut Pen<'_>, style: &mut Style, new: Style) {
    pen.set_font(new.font());
    if style.with_font(new.font()) != new {
        pen.set_color(new.color());
    }
    *style = new;
}
