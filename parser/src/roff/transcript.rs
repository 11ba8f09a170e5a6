//! From the typesetter's recording to the transcript that the document tree is built from.

use std::ops::Range;

use rman_devices::{MarkKind, Note};
use rman_document::transcript::{
    Content, Face, Grid, Line, PageHeading, Part, Passage, Passages, Target,
};
use rman_document::tree::{Formula, Role};
use rman_layout::{Item, Node, Padded, Style, Typesetter};

/// The roles by their numbers in a style, from one.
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

/// In filled text, a wider space means no more than this one: that two things are set apart.
const WIDEST_SPACE: i32 = 3;

const USUAL_LINE_NODES: usize = 64;

pub(super) fn number_of(role: Role) -> u8 {
    ROLES.iter().position(|&known| known == role).map_or(0, |index| index as u8 + 1)
}

/// What a [`Note::Object`] stands for.
#[derive(Debug)]
pub(super) enum Object {
    /// The start of a row of columns.
    Row,
    /// With the bytes that it takes, like a formula.
    Table(Grid, usize),
    Formula(Formula, usize),
}

/// What the packages have handed over.
#[derive(Debug, Default)]
pub(super) struct Handed {
    pub(super) heading: Option<PageHeading>,
    pub(super) objects: Vec<Object>,
    /// The bytes that transcripts may yet take. A diversion can be set any number of times.
    pub(super) room: usize,
}

/// The passages in some lines, as far as there is room for them.
pub(super) fn passages(nodes: &[Node], typesetter: &Typesetter, handed: &mut Handed) -> Passages {
    let mut reader = Reader {
        typesetter,
        handed,
        passages: Vec::with_capacity(nodes.len() / USUAL_LINE_NODES),
        text: Vec::with_capacity(nodes.len()),
        faces: Vec::new(),
        gap: 0,
        marked: None,
        target: None,
        line: OpenLine::default(),
    };
    let mut start = 0;
    // A line that comes from a diversion has that one's margin, and then its own.
    let (mut inner, mut outer) = (None, None);
    for (at, node) in Node::all_but_ascii(nodes) {
        match node.item() {
            _ if reader.handed.room == 0 => break,
            Item::Margin(hang, is_filled) => {
                (inner, outer) = (inner.or(outer), Some(Margin { hang: hang.0, is_filled }))
            }
            Item::Row(distance) => {
                let (line, margins) =
                    (Padded::new(&nodes[start..], at - start), (inner.take(), outer.take()));
                start = at + 1;
                match distance {
                    Some(rows) => reader.gap = reader.gap.saturating_add(rows.0.max(0) as u32),
                    None => reader.read_line(line, margins),
                }
            }
            _ => {}
        }
    }
    if start < nodes.len() && reader.handed.room > 0 {
        reader.read_line(nodes[start..].into(), (inner, outer));
    }
    let Reader { passages, text, faces, .. } = reader;
    Passages { list: passages, text: String::from_utf8(text).unwrap_or_default(), faces }
}

struct Reader<'r> {
    typesetter: &'r Typesetter,
    handed: &'r mut Handed,
    passages: Vec<Passage>,
    /// Those of the passages.
    text: Vec<u8>,
    faces: Vec<(usize, Face)>,
    gap: u32,
    /// The part that a macro has begun and not yet ended.
    marked: Option<Part>,
    /// The link or reference that is open.
    target: Option<(MarkKind, Target)>,
    line: OpenLine,
}

#[derive(Clone, Copy)]
struct Margin {
    hang: i32,
    is_filled: bool,
}

#[derive(Default)]
struct OpenLine {
    text: Draft,
    is_filled: bool,
    is_row: bool,
    /// Unknown before the first character. After a tag, it is the hanging indent.
    indent: Option<i32>,
    hang: Option<i32>,
    /// The columns since the last character, or since the page's edge.
    space: i32,
    /// That of the last character, unless something has come between it and the next.
    style: Option<Style>,
    face: Face,
    target_start: Option<usize>,
}

/// The text of a line, in buffers that are kept for the next.
#[derive(Default)]
struct Draft {
    bytes: Vec<u8>,
    faces: Vec<(usize, Face)>,
    targets: Vec<(Range<usize>, Target)>,
}

impl Draft {
    /// Has what is added from now on take this face.
    fn set_face(&mut self, face: Face) {
        if face != self.faces.last().map_or(Face::default(), |last| last.1) {
            self.faces.push((self.bytes.len(), face));
        }
    }

    /// Moves it to the end of the texts and faces of all lines.
    fn take(&mut self, text: &mut Vec<u8>, faces: &mut Vec<(usize, Face)>) -> Line {
        let line = Line {
            text: text.len()..text.len() + self.bytes.len(),
            faces: faces.len()..faces.len() + self.faces.len(),
            targets: std::mem::take(&mut self.targets),
        };
        text.append(&mut self.bytes);
        faces.append(&mut self.faces);
        line
    }
}

impl Reader<'_> {
    fn read_line(
        &mut self,
        nodes: Padded<'_, Node>,
        (inner, outer): (Option<Margin>, Option<Margin>),
    ) {
        self.line = OpenLine {
            text: std::mem::take(&mut self.line.text),
            is_filled: inner.or(outer).is_some_and(|margin| margin.is_filled),
            hang: outer.map(|outer| outer.hang + inner.map_or(0, |inner| inner.hang)),
            ..OpenLine::default()
        };
        let mut at = 0;
        while let Some(&node) = nodes.items().get(at) {
            at += match node.as_ascii() {
                Some(b'!'..) => {
                    self.prepare_for(node.style());
                    Node::append_words(&nodes.buffer()[at..], &mut self.line.text.bytes)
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
        if self.line.text.bytes.is_empty()
            && !self.line.is_filled
            && self.marked.is_none()
            && self.line.indent.is_none()
        {
            self.gap += 1;
        }
        self.end_passage();
    }

    fn read_unusual(&mut self, node: Node) {
        let glyphs = self.typesetter.glyphs();
        match node.item() {
            Item::Glyph(glyph) => {
                self.prepare_for(node.style());
                let shape = glyphs.shape(glyph).iter().filter(|byte| !byte.is_ascii_control());
                self.line.text.bytes.extend(shape);
            }
            Item::Tab
                if self.line.is_row || self.line.is_filled && !self.line.text.bytes.is_empty() =>
            {
                self.line.indent.get_or_insert(self.line.space);
                self.line.text.set_face(Face::default());
                self.line.text.bytes.push(b'\t');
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
                self.line.text.bytes.push(b' ');
                self.line.space = 0;
            }
            _ => self.begin_word(style),
        }
    }

    /// Adds the space before a character. It has a face only between two words in the same one.
    fn begin_word(&mut self, style: Style) {
        let (line, font) = (&mut self.line, style.font());
        let role =
            style.role().checked_sub(1).and_then(|index| ROLES.get(usize::from(index))).copied();
        let face = Face { bold: font.is_bold(), italic: font.is_italic(), role };
        let space = std::mem::take(&mut line.space);
        line.indent.get_or_insert(space);
        if space > 0 && !line.text.bytes.is_empty() {
            let count = if line.is_filled {
                space.min(WIDEST_SPACE) as usize
            } else {
                self.handed.room.min(space as usize)
            };
            self.handed.room -= count.min(self.handed.room);
            line.text.set_face(if face == line.face { face } else { Face::default() });
            line.text.bytes.extend(std::iter::repeat_n(b' ', count));
        }
        line.text.set_face(face);
        (line.style, line.face) = (Some(style), face);
        if self.target.is_some() {
            line.target_start.get_or_insert(line.text.bytes.len());
        }
    }

    fn read_note(&mut self, number: u32) {
        let part = |kind| match kind {
            MarkKind::Heading => Some(Part::Heading),
            MarkKind::Subheading => Some(Part::Subheading),
            MarkKind::Tag => Some(Part::Tag),
            _ => None,
        };
        self.line.style = None;
        match self.typesetter.note(number) {
            Some(Note::Begin(MarkKind::Paragraph, _)) => self.gap = self.gap.max(1),
            Some(Note::Begin(kind, Some(text))) if self.target.is_none() => {
                let target = if *kind == MarkKind::Link { Target::Address } else { Target::Page };
                self.spend(text.len());
                self.target = Some((*kind, target(text.clone())));
            }
            Some(&Note::Begin(kind, None)) => {
                self.end_passage();
                self.marked = part(kind);
                if kind == MarkKind::Tag && self.line.space > 0 {
                    // Spaces at the start of a tag do not put it within the entry before it.
                    self.line.indent.get_or_insert(self.line.space);
                }
            }
            Some(&Note::End(kind)) if part(kind).is_some() && self.marked == part(kind) => {
                self.end_passage();
                self.marked = None;
            }
            Some(&Note::End(kind))
                if self.target.as_ref().is_some_and(|(open, _)| *open == kind) =>
            {
                self.close_target();
                self.target = None;
            }
            Some(&Note::Object(number)) => self.read_object(number as usize),
            _ => {}
        }
    }

    fn read_object(&mut self, number: usize) {
        match self.handed.objects.get(number) {
            Some(Object::Row) => self.line.is_row = true,
            Some(&Object::Table(ref grid, size)) => {
                let (content, indent) = (Content::Table(Box::new(grid.clone())), self.line.space);
                self.spend(size);
                self.end_passage();
                self.line.indent = Some(indent);
                self.passages.push(Passage {
                    gap: std::mem::take(&mut self.gap),
                    indent,
                    hang: indent,
                    content,
                });
            }
            Some(&Object::Formula(ref formula, size)) => {
                let formula = Target::Formula(formula.clone());
                self.spend(size);
                self.close_target();
                self.begin_word(Style::default());
                let line = &mut self.line;
                let start = line.text.bytes.len();
                line.text.bytes.extend_from_slice("\u{fffc}".as_bytes());
                line.text.targets.push((start..line.text.bytes.len(), formula));
                (line.target_start, line.style) = (None, None);
            }
            None => {}
        }
    }

    /// Ends what the open link has on this line.
    fn close_target(&mut self) {
        if let Some((start, (_, target))) = self.line.target_start.take().zip(self.target.clone()) {
            if let Target::Address(text) | Target::Page(text) = &target {
                self.spend(text.len());
            }
            self.line.text.targets.push((start..self.line.text.bytes.len(), target));
        }
    }

    /// Makes a passage of the text so far. The rest of the line stands at its hanging indent.
    fn end_passage(&mut self) {
        if self.line.text.bytes.is_empty() {
            return;
        }
        self.close_target();
        let line = &mut self.line;
        let indent = line.indent.unwrap_or_default();
        let (part, hang) = match (self.marked, line.is_row, line.is_filled) {
            (Some(part), ..) => (part, indent),
            (None, true, _) => (Part::Row, indent),
            (None, _, true) => (Part::Filled, line.hang.unwrap_or(indent)),
            (None, _, false) => (Part::Unfilled, line.hang.unwrap_or(indent)),
        };
        let text = line.text.take(&mut self.text, &mut self.faces);
        (line.indent, line.style) = (Some(line.hang.unwrap_or(indent)), None);
        self.spend(text.text.len() + size_of::<Passage>());
        self.passages.push(Passage {
            gap: std::mem::take(&mut self.gap),
            indent,
            hang,
            content: Content::Line(part, text),
        });
    }

    fn spend(&mut self, bytes: usize) {
        self.handed.room = self.handed.room.saturating_sub(bytes);
    }
}
