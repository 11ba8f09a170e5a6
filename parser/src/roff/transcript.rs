//! Turning the typesetter's recording of a page into the transcript that the document tree is built
//! from.

use std::rc::Rc;

use rman_devices::{MarkKind, Note};
use rman_document::footprint::{self, LineFacts};
use rman_document::transcript::{
    Face, Grid, LineKind, LineRanges, LinkTarget, PageHeading, Store, StoredChunk, StoredContent,
    Transcript,
};
use rman_document::tree::{Formula, Role};
use rman_layout::{Item, Node, Padded, Style, Typesetter};
use rman_syntax::PageReference;

/// A node's style holds its role as a number. This lists the roles from number 1 on.
const ROLES: [Role; 11] = [
    Role::Code,
    Role::Flag,
    Role::Argument,
    Role::Command,
    Role::Keyword,
    Role::Path,
    Role::Variable,
    Role::Environment,
    Role::Constant,
    Role::Function,
    Role::Type,
];

/// In running text, wider spaces are cut to this. It is enough to show that two things are set
/// apart.
const WIDEST_SPACE: i32 = 3;

/// An example's lines are indented with spaces, up to this many.
const DEEPEST_EXAMPLE_INDENT: i32 = 80;

pub(super) fn number_of(role: Role) -> u8 {
    ROLES.iter().position(|&known| known == role).map_or(0, |index| index as u8 + 1)
}

/// What a [`Note::Object`] stands for.
#[derive(Debug)]
pub(super) enum Object {
    /// The start of a row of columns.
    Row,
    /// A table: its index in the store's grids, and its charge to the tree's budget each time it is
    /// set. The first time is covered by the charges for its cells.
    Table { grid: u32, cost: usize, is_paid: bool },
    /// A formula, and its charge to the tree's budget each time it is set.
    Formula(Rc<Formula>, usize),
}

/// The transcript so far, and the objects that the packages have handed over for it.
#[derive(Debug, Default)]
pub(super) struct TranscriptState {
    pub(super) heading: Option<PageHeading>,
    pub(super) objects: Vec<Object>,
    /// The bytes of memory that the transcript and its tree may yet take.
    pub(super) room: usize,
    /// The store's text, which is checked for UTF-8 once, at the end.
    text: Vec<u8>,
    store: Store,
}

impl TranscriptState {
    pub(super) fn spend(&mut self, bytes: usize) {
        self.room = self.room.saturating_sub(bytes);
    }

    /// Keeps a table whose cells have cost so much.
    pub(super) fn table(&mut self, mut grid: Grid, cost: usize) -> Object {
        grid.chunks.shrink_to_fit();
        grid.cells.shrink_to_fit();
        self.store.grids.push(grid);
        Object::Table { grid: self.store.grids.len() as u32 - 1, cost, is_paid: true }
    }

    pub(super) fn finish(self, chunks: Vec<StoredChunk>) -> Transcript {
        let text = String::from_utf8(self.text).unwrap_or_default();
        let heading = self.heading.unwrap_or_default();
        Transcript { heading, chunks, store: Store { text, ..self.store } }
    }
}

/// Where recorded lines come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineOrigin {
    Page,
    Cell,
}

/// Appends a chunk for each recorded line, for as long as the budget lasts.
pub(super) fn append_chunks(
    nodes: &[Node],
    origin: LineOrigin,
    typesetter: &Typesetter,
    transcript: &mut TranscriptState,
    chunks: &mut Vec<StoredChunk>,
) {
    let mut transcriber = Transcriber {
        typesetter,
        line: OpenLine::default(),
        start: Lengths::of(transcript),
        transcript,
        chunks,
        is_first_in_cell: origin == LineOrigin::Cell,
        gap: 0,
        marked: None,
        target: None,
    };
    let mut start = 0;
    // A line that has passed through a diversion has two margins: the diversion's, and then its
    // own.
    let (mut inner, mut outer) = (None, None);
    for (at, node) in Node::all_but_ascii(nodes) {
        match node.item() {
            _ if transcriber.transcript.room == 0 => break,
            Item::Margin(hang, is_filled) => {
                (inner, outer) = (inner.or(outer), Some(Margin { hang: hang.0, is_filled }))
            }
            Item::Row(distance) => {
                let (line, margins) =
                    (Padded::new(&nodes[start..], at - start), (inner.take(), outer.take()));
                start = at + 1;
                match distance {
                    Some(rows) => {
                        transcriber.gap = transcriber.gap.saturating_add(rows.0.max(0) as u32)
                    }
                    None => transcriber.read_line(line, margins),
                }
            }
            _ => {}
        }
    }
    if start < nodes.len() && transcriber.transcript.room > 0 {
        transcriber.read_line(nodes[start..].into(), (inner, outer));
    }
}

struct Transcriber<'r> {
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

#[derive(Clone, Copy)]
struct Margin {
    hang: i32,
    is_filled: bool,
}

#[derive(Default)]
struct OpenLine {
    is_filled: bool,
    is_row: bool,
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

impl Transcriber<'_> {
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

    fn read_line(
        &mut self,
        nodes: Padded<'_, Node>,
        (inner, outer): (Option<Margin>, Option<Margin>),
    ) {
        self.line = OpenLine {
            is_filled: inner.or(outer).is_some_and(|margin| margin.is_filled),
            hang: outer.map(|outer| outer.hang + inner.map_or(0, |inner| inner.hang)),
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
                    self.read_unusual(node);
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

    fn read_unusual(&mut self, node: Node) {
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
                self.transcript.text.push(b'\t');
                (self.line.space, self.line.face) = (0, Face::default());
            }
            Item::Note(number) => self.read_note(number),
            _ => self.line.space = self.line.space.saturating_add(glyphs.width(node).0),
        }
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
        let role =
            style.role().checked_sub(1).and_then(|index| ROLES.get(usize::from(index))).copied();
        let face = Face { bold: style.font().is_bold(), italic: style.font().is_italic(), role };
        let space = std::mem::take(&mut self.line.space);
        self.line.indent.get_or_insert(space);
        if space > 0 && self.length() > 0 {
            let count = if self.line.is_filled { space.min(WIDEST_SPACE) } else { space } as usize;
            // One node may stand for any number of spaces, so the budget bounds them.
            let affordable = (self.transcript.room / footprint::BYTE).saturating_sub(self.length());
            self.set_face(if face == self.line.face { face } else { Face::default() });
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
                    // Spaces at the start of a tag are not indent. They would nest the tag within
                    // the entry before it.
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
            (None, true, _) => (LineKind::Row, indent),
            (None, _, true) => (LineKind::Filled, line.hang.unwrap_or(indent)),
            (None, _, false) => (LineKind::Unfilled, line.hang.unwrap_or(indent)),
        };
        (line.indent, line.style) = (Some(line.hang.unwrap_or(indent)), None);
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
    }

    /// Adds a chunk, if the budget has room for what it costs.
    fn push(&mut self, indent: i32, hang: i32, content: StoredContent, cost: usize) {
        self.transcript.spend(cost);
        self.is_first_in_cell = false;
        if self.transcript.room > 0 {
            self.chunks.push(StoredChunk {
                gap: std::mem::take(&mut self.gap),
                indent,
                hang,
                content,
            });
        }
    }
}
