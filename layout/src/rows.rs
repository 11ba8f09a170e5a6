//! Support for tables, whose rows tbl puts together itself from diverted cells.

use rman_devices::Note;

use crate::vertical::SetLine;
use crate::{Columns, Diverted, Item, Node, Rows, Setting, Typesetter};

/// One piece of what a diversion has collected.
#[derive(Debug)]
pub enum DivertedPart<'d> {
    Line(&'d [Node]),
    Space(Rows),
    /// Input that was kept with `\!`.
    Input(Vec<u8>),
}

impl Diverted {
    pub fn parts(&self) -> impl Iterator<Item = DivertedPart<'_>> {
        let mut rest = &self.nodes[..];
        std::iter::from_fn(move || {
            if rest.first()?.as_raw().is_some() {
                let input: Vec<_> = rest.iter().map_while(|node| node.as_raw()).collect();
                rest = &rest[input.len()..];
                return Some(DivertedPart::Input(input));
            }
            let length = Node::find_row(rest)?;
            let (line, end) = (&rest[..length], rest[length]);
            rest = &rest[length + 1..];
            Some(match end.item() {
                Item::Row(Some(distance)) => DivertedPart::Space(distance),
                _ => DivertedPart::Line(line),
            })
        })
    }
}

impl Typesetter {
    /// Sets nodes at the indent on the very next row, whatever the vertical spacing is. It leaves
    /// `nodes` empty.
    pub fn set_row(&mut self, nodes: &mut Vec<Node>, width: Columns) {
        if nodes.is_empty() {
            nodes.push(Item::Dummy.into());
        }
        let settings = &mut self.env.settings;
        let indent = settings.temporary_indent.take().unwrap_or(settings.indent.get());
        let spacing = (settings.vertical_spacing, settings.line_spacing);
        (settings.vertical_spacing, settings.line_spacing) =
            (Setting::new(Rows::ONE), Setting::new(1));
        self.set_line(&SetLine::padded(nodes, indent, width));
        (self.env.settings.vertical_spacing, self.env.settings.line_spacing) = spacing;
        nodes.clear();
    }

    /// Draws nodes at the indent on top of the current row, without moving down. It leaves `nodes`
    /// empty.
    pub fn overprint(&mut self, nodes: &mut Vec<Node>) {
        let indent = self.env.settings.indent.get();
        if self.is_diverting() {
            if self.spend(size_of_val(&nodes[..])) {
                self.overprint_diverted(nodes, indent);
            }
        } else if self.pages.count > 0 {
            let (row, column) = (self.pages.position(), self.pages.offset.get() + indent);
            self.paint(&SetLine::padded(nodes, indent, Columns::ZERO), row, column);
        }
        nodes.clear();
    }

    /// Removes the spacing items from a line, and returns the rows that it takes above and below
    /// its baseline. `usual` applies unless the line has a spacing of its own.
    pub fn take_spacing(&self, nodes: &mut [Node], mut usual: (Rows, Rows)) -> (Rows, Rows) {
        let (mut above, mut below) = (Rows::ZERO, Rows::ZERO);
        for node in nodes.iter_mut().take_while(|_| self.has_own_spacing) {
            match node.item() {
                Item::ExtraSpace(rows) => (above, below) = (above.max(-rows), below.max(rows)),
                Item::Spacing(before, after) => usual = (before, after),
                _ => continue,
            }
            *node = Item::Dummy.into();
        }
        (usual.0 + above, usual.1 + below)
    }

    /// Ends an open hyperlink at the end of each line, and begins it again on the next. Otherwise a
    /// link in a cell of several lines would cover the cells beside it.
    pub fn confine_hyperlinks(&mut self, nodes: &mut Vec<Node>) {
        let end = Node::from(Item::Note(self.pages.page.add_note(Note::Hyperlink(String::new()))));
        let (mut confined, mut open, mut is_shown) = (Vec::new(), None, false);
        for &node in nodes.iter() {
            if node.is_row() {
                confined.extend(std::mem::take(&mut is_shown).then_some(end));
            } else if let Item::Note(number) = node.item()
                && let Some(Note::Hyperlink(address)) = self.pages.page.note(number)
            {
                (open, is_shown) = ((!address.is_empty()).then_some(node), !address.is_empty());
            } else if !is_shown && node.as_glyph().is_some() {
                confined.extend(open);
                is_shown = open.is_some();
            }
            confined.push(node);
        }
        confined.extend(is_shown.then_some(end));
        *nodes = confined;
    }

    /// One node for each byte of printable ASCII, in the current style.
    pub fn plain_nodes(&self, text: &[u8]) -> impl Iterator<Item = Node> {
        let style = self.env.settings.style();
        text.iter().map(move |&byte| Node::ascii(byte, style))
    }
}
