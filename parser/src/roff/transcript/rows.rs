//! Splitting a recording into its lines, and reading what the typesetter has put at the end of each.

use rman_document::transcript::{Origin, Part, StoredChunk};
use rman_document::tree::Alignment;
use rman_layout::{Cue, Item, Node, Padded, Typesetter};

use super::lines::Transcriber;
use super::{TranscriptState, codes};

/// Where recorded lines come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::roff) enum LineOrigin {
    Page,
    Cell,
}

#[derive(Clone, Copy)]
struct Margin {
    hang: i32,
    is_filled: bool,
}

/// How a line was set. One that has passed through a diversion says so twice: first for the
/// diversion, and then for itself.
#[derive(Default)]
pub(super) struct Ending {
    inner: Option<Margin>,
    outer: Option<Margin>,
    pub(super) origin: Origin,
}

impl Ending {
    pub(super) fn is_filled(&self) -> bool {
        self.inner.or(self.outer).is_some_and(|margin| margin.is_filled)
    }

    pub(super) fn hang(&self) -> Option<i32> {
        Some(self.outer?.hang + self.inner.map_or(0, |inner| inner.hang))
    }

    fn read(&mut self, item: Item) {
        let origin = &mut self.origin;
        match item {
            Item::Margin(hang, is_filled) => {
                self.inner = self.inner.or(self.outer);
                self.outer = Some(Margin { hang: hang.0, is_filled });
            }
            Item::Cue(Cue::SourceLine(line)) if origin.line == 0 => origin.line = line,
            Item::Cue(Cue::Part(code)) if origin.part == Part::Body => {
                origin.part = codes::part(code)
            }
            Item::Cue(Cue::Centered) => origin.alignment = Alignment::Center,
            Item::Cue(Cue::FlushRight) => origin.alignment = Alignment::Right,
            _ => {}
        }
    }
}

/// Appends a chunk for each recorded line, for as long as the budget lasts.
pub(in crate::roff) fn append_chunks(
    nodes: &[Node],
    origin: LineOrigin,
    typesetter: &Typesetter,
    transcript: &mut TranscriptState,
    chunks: &mut Vec<StoredChunk>,
) {
    let mut transcriber =
        Transcriber::new(typesetter, transcript, chunks, origin == LineOrigin::Cell);
    let (mut start, mut ending) = (0, Ending::default());
    for (at, node) in Node::all_but_ascii(nodes) {
        match node.item() {
            _ if !transcriber.has_room() => return,
            Item::Row(distance) => {
                let line = Padded::new(&nodes[start..], at - start);
                match distance {
                    Some(rows) => transcriber.add_gap(rows.0.max(0) as u32),
                    None => transcriber.read_line(line, &ending),
                }
                (start, ending) = (at + 1, Ending::default());
            }
            item => ending.read(item),
        }
    }
    if start < nodes.len() && transcriber.has_room() {
        transcriber.read_line(nodes[start..].into(), &ending);
    }
}
