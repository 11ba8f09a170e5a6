//! The logical structure that a tagged PDF offers to screen readers: sections, lists, tables.

use std::num::NonZeroU32;

pub use pdf_writer::types::StructRole as Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ElementId(NonZeroU32);

impl ElementId {
    pub const DOCUMENT: Self = Self(NonZeroU32::MIN);

    /// The element's place in [`Structure::elements`].
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

pub struct Element {
    pub role: Role,
    /// Only the document has none.
    pub parent: Option<ElementId>,
    pub detail: Option<Box<Detail>>,
}

pub enum Detail {
    /// What to read aloud in place of the glyphs.
    Description(String),
    /// A language tag, such as `pt-BR`.
    Language(String),
    /// How many columns and rows a cell spans.
    Span { columns: usize, rows: usize },
}

/// All elements, in reading order.
pub struct Structure {
    pub elements: Vec<Element>,
}

impl Structure {
    pub fn new() -> Self {
        Self { elements: vec![Element { role: Role::Document, parent: None, detail: None }] }
    }

    /// Adds an element as the last child of `parent`.
    pub fn add(&mut self, role: Role, parent: ElementId) -> ElementId {
        let id = ElementId(NonZeroU32::MIN.saturating_add(self.elements.len() as u32));
        self.elements.push(Element { role, parent: Some(parent), detail: None });
        id
    }

    /// Adds the children of another document to this one. Returns how to find an element's new id.
    pub fn append(&mut self, other: Self) -> impl Fn(ElementId) -> ElementId + use<> {
        let before = self.elements.len() as u32 - 1;
        let renumbered = move |id: ElementId| match id {
            ElementId::DOCUMENT => id,
            _ => ElementId(id.0.saturating_add(before)),
        };
        let moved =
            |element: Element| Element { parent: element.parent.map(renumbered), ..element };
        self.elements.extend(other.elements.into_iter().skip(1).map(moved));
        renumbered
    }

    pub fn describe(&mut self, element: ElementId, detail: Detail) {
        self.elements[element.index()].detail = Some(Box::new(detail));
    }
}
