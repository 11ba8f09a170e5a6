//! Tab stops, leaders and fields.
//!
//! A *leader* is a tab that fills its distance with a character, such as the dots in a table of
//! contents. A *field* is text between two `.fc` delimiters, which is padded to the next tab stop.

use std::rc::Rc;

use crate::{Columns, Item, Node, Typesetter};

/// The widest run of leader characters.
const MAX_LEADER: i32 = 1 << 15;

/// Which part of the text after a tab is placed at the stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TabAlignment {
    Left,
    Center,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TabStop {
    pub position: Columns,
    pub alignment: TabAlignment,
}

/// A list of fixed stops, followed by a list that repeats without end.
#[derive(Clone, Debug)]
pub struct TabStops(StopList);

#[derive(Clone, Debug)]
enum StopList {
    Every([TabStop; 1]),
    Listed { fixed: Rc<[TabStop]>, repeated: Rc<[TabStop]> },
}

impl TabStops {
    pub fn every(distance: Columns) -> Self {
        Self(StopList::Every([TabStop { position: distance, alignment: TabAlignment::Left }]))
    }

    /// The positions of the `repeated` stops are relative to the end of the previous repetition.
    pub fn new(fixed: &[TabStop], repeated: &[TabStop]) -> Self {
        Self(StopList::Listed { fixed: fixed.into(), repeated: repeated.into() })
    }

    pub fn fixed_and_repeated(&self) -> (&[TabStop], &[TabStop]) {
        match &self.0 {
            StopList::Every(stop) => (&[], stop),
            StopList::Listed { fixed, repeated } => (fixed, repeated),
        }
    }

    fn next_after(&self, position: Columns) -> Option<TabStop> {
        let (fixed, repeated) = self.fixed_and_repeated();
        if let Some(stop) = fixed.get(fixed.partition_point(|stop| stop.position <= position)) {
            return Some(*stop);
        }
        let period = repeated.last().filter(|stop| stop.position > Columns::ZERO)?.position;
        let origin = fixed.last().map_or(Columns::ZERO, |stop| stop.position);
        let origin = origin + period.times(((position - origin).0 / period.0).max(0));
        let stop =
            repeated.get(repeated.partition_point(|stop| origin + stop.position <= position))?;
        Some(TabStop { position: origin + stop.position, ..*stop })
    }
}

/// A centring or right-aligning tab whose text is still being collected.
#[derive(Debug)]
pub(crate) struct OpenTab {
    alignment: TabAlignment,
    at: usize,
    width_before: Columns,
    distance: Columns,
    fill: Vec<Node>,
}

/// Text between field delimiters, which is padded out to the next tab stop.
#[derive(Debug)]
pub(crate) struct Field {
    pub(crate) pads_at_spaces: bool,
    end: Columns,
    paddings: Vec<usize>,
}

impl Typesetter {
    /// The distance to the next tab stop, and its alignment.
    pub fn next_tab_stop(&self) -> Option<(Columns, TabAlignment)> {
        let (settings, line) = (&self.env.settings, &self.env.line);
        let position = if settings.line_tabs { line.width } else { line.input_position() };
        settings.tabs.next_after(position).map(|stop| (stop.position - position, stop.alignment))
    }

    /// Moves to the next tab stop, and repeats `fill` on the way.
    pub fn tab(&mut self, fill: Vec<Node>) {
        if self.env.line.interrupted {
            return;
        }
        self.close_tab();
        // Past the last stop a tab does nothing. For the document tree it still separates two
        // cells.
        let fallback = self.is_recording().then_some((Columns::ONE, TabAlignment::Left));
        let Some((distance, alignment)) = self.next_tab_stop().or(fallback) else { return };
        if (self.is_diverting() || self.is_recording()) && fill.is_empty() {
            self.add(Item::Tab);
        }
        self.add(Item::Motion(Columns::ZERO));
        let line = &mut self.env.line;
        let at = line.nodes.len() - 1;
        line.tab = Some(OpenTab { alignment, at, width_before: line.width, distance, fill });
        if alignment == TabAlignment::Left {
            self.close_tab();
        }
    }

    pub(crate) fn close_tab(&mut self) {
        let line = &mut self.env.line;
        let Some(tab) = line.tab.take().filter(|tab| tab.at < line.nodes.len()) else { return };
        let text = line.width - tab.width_before;
        let mut distance = match tab.alignment {
            TabAlignment::Left => tab.distance,
            TabAlignment::Center => tab.distance - text.half(),
            TabAlignment::Right => tab.distance - text,
        };
        line.width += distance;
        let width = self.glyphs.total_width(&tab.fill);
        if width > Columns::ZERO && distance > Columns::ZERO {
            let count = (distance.0 / width.0).min(MAX_LEADER / tab.fill.len() as i32);
            let nodes = tab.fill.repeat(count as usize).into_iter().map(Node::inert);
            let paddings = line.field.iter_mut().flat_map(|field| &mut field.paddings);
            paddings.filter(|at| **at > tab.at).for_each(|at| *at += nodes.len());
            line.nodes.splice(tab.at + 1..tab.at + 1, nodes);
            distance -= width.times(count);
        }
        line.nodes[tab.at] = Item::Motion(distance).into();
    }

    /// A field delimiter, which opens a field or closes the open one.
    pub fn field_delimiter(&mut self, pads_at_spaces: bool) {
        if self.env.line.field.is_some() {
            return self.close_field();
        }
        self.close_tab();
        if let Some((distance, _)) = self.next_tab_stop() {
            let line = &mut self.env.line;
            // Adjusting the line must not move the field, so the spaces before it stop stretching.
            // The bound keeps many fields from taking quadratic time.
            const MOST_FROZEN: usize = 1024;
            line.nodes.iter_mut().rev().take(MOST_FROZEN).for_each(|node| *node = node.frozen());
            let end = line.width + distance;
            line.field = Some(Field { pads_at_spaces, end, paddings: Vec::new() });
        }
    }

    pub fn is_in_field(&self) -> bool {
        self.env.line.field.is_some()
    }

    /// Marks a place in a field that takes a share of the field's spare room.
    pub fn add_padding(&mut self) {
        self.add(Item::Motion(Columns::ZERO));
        let line = &mut self.env.line;
        if let Some((field, last)) = line.field.as_mut().zip(line.nodes.len().checked_sub(1)) {
            field.paddings.push(last);
        }
    }

    fn close_field(&mut self) {
        self.close_tab();
        if self.env.line.field.as_ref().is_some_and(|field| field.paddings.is_empty()) {
            self.add_padding();
        }
        let line = &mut self.env.line;
        let Some(field) = line.field.take() else { return };
        let mut spare = field.end - line.width;
        for (done, &at) in field.paddings.iter().enumerate() {
            let share = Columns(spare.0 / (field.paddings.len() - done) as i32);
            if let Some(node) = line.nodes.get_mut(at) {
                line.width += share - self.glyphs.width(*node);
                *node = Item::Motion(share).into();
            }
            spare -= share;
        }
    }

    pub(crate) fn close_field_and_tab(&mut self) {
        if self.env.line.is_in_tab_or_field() {
            self.close_field();
        }
    }
}
