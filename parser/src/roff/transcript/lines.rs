//! Reading the nodes of recorded lines into chunks of text with faces and links.

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

use rman_devices::{MarkKind, Note};
use rman_document::footprint::{self, LineFacts};
use rman_document::transcript::{
    Face, LineKind, LineRanges, LinkTarget, Origin, Part, StoredChunk, StoredContent,
};
use rman_document::tree::{Position, Size};
use rman_layout::{Cue, Item, Look, Node, Padded, Rows, Style, Typesetter};
use rman_syntax::PageReference;

use super::rows::Ending;
use super::{Object, TranscriptState, codes};

/// In running text, wider spaces are cut to this. It is enough for columns that fit a terminal.
const WIDEST_SPACE: i32 = 100;

/// An example's lines are indented with spaces, up to this many.
const DEEPEST_EXAMPLE_INDENT: i32 = 80;

/// The distances from the baseline, in basic units, that make a superscript or subscript. Less than
/// 0.3 em only shapes a logo such as TeX's, and a whole line is drawing.
const SCRIPT_DISTANCES: Range<i32> = 7..Rows::UNITS;

/// Text that has not returned to the baseline within this many nodes is no script.
const LONGEST_SCRIPT: usize = 100;

pub(super) struct Transcriber<'r> {
    typesetter: &'r Typesetter,
    transcript: &'r mut TranscriptState,
    chunks: &'r mut Vec<StoredChunk>,
    /// Where the open chunk starts in the store.
    start: Lengths,
    is_first_in_cell: bool,
    /// The blank lines since the last chunk.
    gap: u32,
    /// The heading or tag that a macro has begun and not yet ended.
    marked: Option<LineKind>,
    /// The link or reference that is open.
    target: Option<OpenTarget>,
    line: OpenLine,
}

struct OpenTarget {
    kind: MarkKind,
    target: LinkTarget,
    /// The length of the address or reference, of which each line gets a copy.
    bytes: usize,
}

#[derive(Default)]
struct OpenLine {
    is_filled: bool,
    is_row: bool,
    origin: Origin,
    look: Look,
    /// How far above the baseline the text is, in basic units.
    rise: i32,
    /// The indent of the open chunk, once it has a character. After a tag, it is the hanging
    /// indent.
    indent: Option<i32>,
    hang: Option<i32>,
    /// The columns since the last character, or since the page's edge.
    space: i32,
    /// The style of the last character, unless a mark or an equation has followed it.
    style: Option<Style>,
    face: Face,
    target_start: Option<usize>,
}

/// The lengths of the store's buffers at some moment.
#[derive(Clone, Copy)]
struct Lengths {
    text: usize,
    faces: usize,
    targets: usize,
}

impl Lengths {
    fn of(TranscriptState { text, store, .. }: &TranscriptState) -> Self {
        Self { text: text.len(), faces: store.faces.len(), targets: store.targets.len() }
    }
}

impl<'r> Transcriber<'r> {
    pub(super) fn new(
        typesetter: &'r Typesetter,
        transcript: &'r mut TranscriptState,
        chunks: &'r mut Vec<StoredChunk>,
        is_cell: bool,
    ) -> Self {
        Self {
            typesetter,
            line: OpenLine::default(),
            start: Lengths::of(transcript),
            transcript,
            chunks,
            is_first_in_cell: is_cell,
            gap: 0,
            marked: None,
            target: None,
        }
    }

    pub(super) fn has_room(&self) -> bool {
        self.transcript.room > 0
    }

    pub(super) fn add_gap(&mut self, rows: u32) {
        self.gap = self.gap.saturating_add(rows);
    }

    /// The bytes of text in the open chunk.
    fn length(&self) -> usize {
        self.transcript.text.len() - self.start.text
    }

    /// Gives this face to the text that is added from now on.
    fn set_face(&mut self, face: Face) {
        let (at, faces) = (self.length() as u32, &mut self.transcript.store.faces);
        if face != faces[self.start.faces..].last().map_or(Face::default(), |last| last.1) {
            faces.push((at, face));
        }
    }

    pub(super) fn read_line(&mut self, nodes: Padded<'_, Node>, ending: &Ending) {
        self.line = OpenLine {
            is_filled: ending.is_filled(),
            hang: ending.hang(),
            origin: ending.origin,
            ..OpenLine::default()
        };
        let mut at = 0;
        while let Some(&node) = nodes.items().get(at) {
            at += match node.as_ascii() {
                Some(b'!'..) => {
                    self.prepare_for(node.style());
                    Node::append_words(&nodes.buffer()[at..], &mut self.transcript.text)
                }
                Some(b' ') => {
                    self.line.space += 1;
                    1
                }
                _ => {
                    self.read_unusual(node, &nodes.items()[at + 1..]);
                    1
                }
            };
        }
        if self.length() == 0
            && !self.line.is_filled
            && self.marked.is_none()
            && self.line.indent.is_none()
        {
            self.gap += 1;
        }
        self.end_chunk();
    }

    fn read_unusual(&mut self, node: Node, rest: &[Node]) {
        let glyphs = self.typesetter.glyphs();
        match node.item() {
            Item::Glyph(glyph) => {
                self.prepare_for(node.style());
                let shape = glyphs.shape(glyph).iter().filter(|byte| !byte.is_ascii_control());
                self.transcript.text.extend(shape);
            }
            Item::Tab if self.line.is_row || self.line.is_filled && self.length() > 0 => {
                self.line.indent.get_or_insert(self.line.space);
                self.set_face(Face::default());
                // The tab takes the first column of the motion that follows it.
                let before =
                    if self.length() > 0 { self.line.space.clamp(0, WIDEST_SPACE) } else { 0 };
                self.transcript.text.push(b'\t');
                (self.line.space, self.line.face) = (before - 1, Face::default());
                self.line.style = None;
            }
            Item::Cue(Cue::Look(look)) => (self.line.look, self.line.style) = (look, None),
            Item::Cue(Cue::Rise(units)) => self.rise(units.into(), rest),
            Item::Note(number) => self.read_note(number),
            Item::FrozenSpace(width) | Item::FixedSpace(width) if self.line.indent.is_none() => {
                self.line.space = self.line.space.saturating_add(width.0);
                let typed = &mut self.line.origin.leading_spaces;
                *typed = typed.saturating_add(width.0 as u8);
            }
            _ => self.line.space = self.line.space.saturating_add(glyphs.width(node).0),
        }
    }

    /// Moves the text up. A motion away from the baseline counts only if `rest` soon undoes it.
    fn rise(&mut self, units: i32, rest: &[Node]) {
        let mut heights = rest.iter().take(LONGEST_SCRIPT).scan(units, |height, node| {
            if let Item::Cue(Cue::Rise(more)) = node.item() {
                *height += i32::from(more);
            }
            Some(*height)
        });
        if self.line.rise != 0 || heights.any(|height| height == 0) {
            (self.line.rise, self.line.style) = (self.line.rise + units, None);
        }
    }

    fn face(&self, style: Style) -> Face {
        let OpenLine { rise, look, .. } = self.line;
        let position = match rise {
            _ if !SCRIPT_DISTANCES.contains(&rise.abs()) => Position::Baseline,
            0.. => Position::Superscript,
            _ => Position::Subscript,
        };
        let size = match look.growth.cmp(&0) {
            Ordering::Less if position == Position::Baseline => Size::Smaller,
            Ordering::Greater if position == Position::Baseline => Size::Larger,
            _ => Size::Normal,
        };
        let (bold, italic) = (style.font().is_bold(), style.font().is_italic());
        let color = self.transcript.palette.color(look.ink);
        Face { bold, italic, role: codes::role(style.role()), position, size, color }
    }

    fn prepare_for(&mut self, style: Style) {
        match (self.line.space, self.line.style == Some(style)) {
            (0, true) => {}
            (1, true) => {
                self.transcript.text.push(b' ');
                self.line.space = 0;
            }
            _ => self.begin_word(style),
        }
    }

    /// Adds the pending space before a character, and switches to the character's face. The space
    /// has that face only if the word before it has too.
    fn begin_word(&mut self, style: Style) {
        let face = self.face(style);
        let space = std::mem::take(&mut self.line.space);
        self.line.indent.get_or_insert(space);
        if space > 0 && self.length() > 0 {
            let count = if self.line.is_filled { space.min(WIDEST_SPACE) } else { space } as usize;
            // One node may stand for any number of spaces, so the budget bounds them.
            let affordable = (self.transcript.room / footprint::BYTE).saturating_sub(self.length());
            let shared = [face, face.font()]
                .into_iter()
                .find(|&own| own == self.line.face || own == self.line.face.font());
            self.set_face(shared.unwrap_or_default());
            self.transcript.text.extend(std::iter::repeat_n(b' ', count.min(affordable)));
        }
        self.set_face(face);
        (self.line.style, self.line.face) = (Some(style), face);
        if self.target.is_some() && self.line.target_start.is_none() {
            self.line.target_start = Some(self.length());
        }
    }

    fn read_note(&mut self, number: u32) {
        let line_kind = |kind| match kind {
            MarkKind::Heading => Some(LineKind::Heading),
            MarkKind::Subheading => Some(LineKind::Subheading),
            MarkKind::Tag => Some(LineKind::Tag),
            _ => None,
        };
        self.line.style = None;
        match self.typesetter.note(number) {
            Some(Note::Begin(MarkKind::Paragraph, _)) => self.gap = self.gap.max(1),
            Some(Note::Begin(kind, Some(text))) if self.target.is_none() => {
                let target = match kind {
                    MarkKind::Link => LinkTarget::Address(text.clone()),
                    _ => LinkTarget::Page(PageReference::parse(text)),
                };
                self.transcript.spend(text.len());
                self.target = Some(OpenTarget { kind: *kind, target, bytes: text.len() });
            }
            Some(&Note::Begin(kind, None)) => {
                self.end_chunk();
                self.marked = line_kind(kind);
                if kind == MarkKind::Tag && self.line.space > 0 {
                    // Motions within a tag are not indent.
                    self.line.indent.get_or_insert(self.line.space);
                }
            }
            Some(&Note::End(kind))
                if line_kind(kind).is_some() && self.marked == line_kind(kind) =>
            {
                self.end_chunk();
                self.marked = None;
            }
            Some(&Note::End(kind))
                if self.target.as_ref().is_some_and(|open| open.kind == kind) =>
            {
                self.close_target();
                self.target = None;
            }
            Some(&Note::Object(number)) => self.read_object(number as usize),
            _ => {}
        }
    }

    fn read_object(&mut self, number: usize) {
        match self.transcript.objects.get_mut(number) {
            Some(Object::Row) => self.line.is_row = true,
            Some(Object::PageBreak) => {
                let indent = *self.line.indent.insert(self.line.space);
                self.push(indent, indent, StoredContent::PageBreak, footprint::TABLE);
            }
            Some(&mut Object::Table { grid, cost, ref mut is_paid }) => {
                let cost = footprint::TABLE + if std::mem::take(is_paid) { 0 } else { cost };
                let indent = self.line.space;
                self.end_chunk();
                self.line.indent = Some(indent);
                self.push(indent, indent, StoredContent::Table(grid), cost);
            }
            Some(&mut Object::Formula(ref formula, cost)) => {
                let formula = LinkTarget::Formula(Rc::clone(formula));
                self.close_target();
                self.begin_word(Style::default());
                let start = self.length();
                self.transcript.text.extend_from_slice("\u{fffc}".as_bytes());
                self.add_target(start, formula, cost);
                (self.line.target_start, self.line.style) = (None, None);
            }
            None => {}
        }
    }

    /// Ends the part of the open link that is on this line.
    fn close_target(&mut self) {
        if let Some(start) = self.line.target_start.take()
            && let Some(OpenTarget { target, bytes, .. }) = &self.target
            && self.transcript.room > 0
        {
            self.add_target(start, target.clone(), bytes * footprint::BYTE);
        }
    }

    /// Links the text from `start` to its end.
    fn add_target(&mut self, start: usize, target: LinkTarget, cost: usize) {
        self.transcript.spend(footprint::LINK + cost);
        let range = start..self.length();
        self.transcript.store.targets.push((range, target));
    }

    /// Makes a chunk of the text so far. The rest of the line stands at its hanging indent.
    fn end_chunk(&mut self) {
        if self.length() == 0 {
            return;
        }
        self.close_target();
        let line = &mut self.line;
        let indent = line.indent.unwrap_or_default();
        let (line_kind, hang) = match (self.marked, line.is_row, line.is_filled) {
            (Some(line_kind), ..) => (line_kind, indent),
            _ if matches!(line.origin.part, Part::Heading(_)) => (LineKind::Heading, indent),
            (None, true, _) => (LineKind::Row, indent),
            (None, _, true) => (LineKind::Filled, line.hang.unwrap_or(indent)),
            (None, _, false) => (LineKind::Unfilled, line.hang.unwrap_or(indent)),
        };
        (line.indent, line.style) = (Some(line.hang.unwrap_or(indent)), None);
        self.transcript.resized_surplus += if line.face.size == Size::Normal { -1 } else { 1 };
        let end = Lengths::of(self.transcript);
        let start = std::mem::replace(&mut self.start, end);
        let is_under = self.chunks.last().is_some_and(|last| {
            last.indent < indent && !matches!(last.content, StoredContent::Line(LineKind::Tag, _))
        });
        let facts = LineFacts {
            line_kind,
            font_changes: end.faces - start.faces,
            is_indented: line_kind == LineKind::Filled && (indent < hang || is_under),
            is_first_in_cell: self.is_first_in_cell,
        };
        let text = str::from_utf8(&self.transcript.text[start.text..]).unwrap_or_default();
        let margin = if line_kind == LineKind::Unfilled {
            indent.clamp(0, DEEPEST_EXAMPLE_INDENT)
        } else {
            0
        };
        let cost =
            footprint::of_line(text, facts) + (text.len() + margin as usize) * footprint::BYTE;
        let line = LineRanges {
            text: start.text as u32..end.text as u32,
            faces: start.faces as u32..end.faces as u32,
            targets: start.targets as u32..end.targets as u32,
        };
        self.push(indent, hang, StoredContent::Line(line_kind, line), cost);
        if line_kind == LineKind::Tag {
            // In mdoc a description may share its row with the tag, but follows it in the source.
            self.line.origin.line += 1;
        }
    }

    /// Adds a chunk, if the budget has room for what it costs.
    fn push(&mut self, indent: i32, hang: i32, content: StoredContent, cost: usize) {
        self.transcript.spend(cost);
        self.is_first_in_cell = false;
        let origin = self.line.origin;
        self.line.origin.leading_spaces = 0;
        if self.transcript.room > 0 {
            self.chunks.push(StoredChunk {
                gap: std::mem::take(&mut self.gap),
                indent,
                hang,
                origin,
                content,
            });
        }
    }
}
