//! For the tidy layout: a cell's text with each paragraph on one line, from which it can be wrapped
//! to any width.

use rman_layout::{Change, Columns, Diverted, DivertedPart, Item, Node, Rows, Settings};

use super::measure;
use super::table::{Cell, CellContent, Table};
use crate::packages::Roff;

/// A line length so great that no paragraph is broken.
const ENDLESS: Columns = Columns(1 << 16);

/// A line that starts further right than this was centred or set flush right, and is not really
/// indented.
const DEEPEST_INDENT: Columns = Columns(1 << 10);

#[derive(Debug)]
pub(super) struct Paragraph {
    pub(super) follows_space: bool,
    pub(super) indent: Columns,
    pub(super) nodes: Vec<Node>,
}

#[derive(Debug, Default)]
pub(super) struct Unwrapped {
    pub(super) paragraphs: Vec<Paragraph>,
    /// The width of the longest paragraph.
    pub(super) width: Columns,
}

impl Unwrapped {
    /// Sets each of the table's cells, in order.
    pub(super) fn all(roff: &mut Roff, table: &Table, before: &Settings) -> Vec<Self> {
        let styles = roff.settings().styles();
        let cells = table.cells.iter().map(|cell| Self::of(roff, cell, before)).collect();
        roff.change(Change::Styles(styles));
        cells
    }

    fn of(roff: &mut Roff, cell: &Cell, before: &Settings) -> Self {
        let mut text = Self::default();
        match cell.content {
            CellContent::Text(entry @ [_, ..]) => {
                let (nodes, _) = measure::set_text(roff, cell, entry, before);
                text.push(roff, &nodes, false);
            }
            CellContent::Block(lines) => {
                let block = measure::divert_block(roff, cell, lines, ENDLESS, before);
                let mut follows_space = false;
                for part in block.parts() {
                    match part {
                        DivertedPart::Line(nodes) => {
                            text.push(roff, nodes, std::mem::take(&mut follows_space));
                        }
                        DivertedPart::Space(distance) => follows_space = distance > Rows::ZERO,
                        DivertedPart::Input(_) => {}
                    }
                }
            }
            _ => {}
        }
        text
    }

    fn push(&mut self, roff: &Roff, line: &[Node], follows_space: bool) {
        let is_blank = |node: &Node| {
            use Item::*;
            matches!(node.item(), Space(_) | Tie(_) | FrozenSpace(_) | FixedSpace(_) | Motion(_))
                || matches!(node.item(), Dummy | TransparentDummy | Tab)
        };
        let (margin, rest) = line.split_at(line.iter().take_while(|node| is_blank(node)).count());
        let nodes = &rest[..rest.iter().rposition(|node| !is_blank(node)).map_or(0, |at| at + 1)];
        let indent = Some(roff.width_of(margin)).filter(|&indent| indent < DEEPEST_INDENT);
        let indent = indent.unwrap_or_default().max(Columns::ZERO);
        self.width = self.width.max(indent + roff.width_of(nodes));
        let follows_space = follows_space && !self.paragraphs.is_empty();
        self.paragraphs.push(Paragraph { follows_space, indent, nodes: nodes.to_vec() });
    }

    pub(super) fn is_empty(&self) -> bool {
        self.paragraphs.is_empty()
    }

    /// The text wrapped to `width`, without justifying. The result is wider only if a single word
    /// is.
    pub(super) fn wrapped(&self, roff: &mut Roff, width: Columns, inset: Columns) -> Diverted {
        let block = self.set_apart(roff, width, |own| inset + own.min(width.half()));
        if block.width <= width { block } else { self.set_apart(roff, width, |_| Columns::ZERO) }
    }

    fn set_apart(
        &self,
        roff: &mut Roff,
        width: Columns,
        indent: impl Fn(Columns) -> Columns,
    ) -> Diverted {
        roff.begin_diversion();
        roff.change(Change::Fill(true));
        roff.change(Change::NoAdjustment);
        roff.change(Change::LineLength(Some(width)));
        for paragraph in &self.paragraphs {
            if paragraph.follows_space {
                roff.queue_forced_space(Rows::ONE);
            }
            roff.change(Change::Indent(indent(paragraph.indent)));
            roff.queue_item(Item::Dummy);
            roff.run_refill(&paragraph.nodes);
            roff.run_break();
        }
        let mut block = roff.end_diversion();
        roff.table().confine_hyperlinks(&mut block.nodes);
        block
    }
}
