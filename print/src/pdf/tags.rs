//! The structure tree, which ties the pieces of each page's content to their elements.

use pdf_writer::types::TableHeaderScope;
use pdf_writer::writers::{StructElement, StructTreeRoot};
use pdf_writer::{Name, Ref, TextStr};

use super::File;
use crate::structure::{Detail, Element, ElementId, Role};

pub struct Tags<'p> {
    elements: &'p [Element],
    /// The object of the first element. The others follow it.
    first: Ref,
    children: Vec<Vec<Child>>,
    /// For each page, the element of each piece of its content.
    contents: Vec<Vec<ElementId>>,
    /// The element of each link.
    links: Vec<ElementId>,
}

#[derive(Clone, Copy)]
enum Child {
    Element(usize),
    Content { page: usize, number: i32 },
    Link { page: usize, annotation: Ref },
}

/// Whether an element stands amid its parent's text. Its place among that text is known only when
/// it is painted.
fn is_inline(element: &Element) -> bool {
    matches!(element.role, Role::Link | Role::Formula)
}

impl<'p> Tags<'p> {
    pub fn new(file: &mut File<'p>) -> Self {
        let (elements, first) = (&file.printout.structure.elements, file.next);
        let mut children = vec![Vec::new(); elements.len()];
        for (index, element) in elements.iter().enumerate() {
            file.reserve();
            if let Some(parent) = element.parent.filter(|_| !is_inline(element)) {
                children[parent.index()].push(Child::Element(index));
            }
        }
        let contents = vec![Vec::new(); file.pages.len()];
        Self { elements, first, children, contents, links: Vec::new() }
    }

    /// Notes a piece of content, and returns the tag and the number to mark it with.
    pub fn add_content(&mut self, element: ElementId, page: usize) -> (Name<'static>, i32) {
        let number = self.contents[page].len() as i32;
        self.contents[page].push(element);
        self.add(element, Child::Content { page, number });
        (self.elements[element.index()].role.to_name(), number)
    }

    /// Notes a link's annotation, and returns its key in the parent tree. The pages have the keys
    /// before those of the links.
    pub fn add_link(&mut self, element: ElementId, page: usize, annotation: Ref) -> i32 {
        self.add(element, Child::Link { page, annotation });
        self.links.push(element);
        (self.contents.len() + self.links.len() - 1) as i32
    }

    fn add(&mut self, id: ElementId, child: Child) {
        let element = &self.elements[id.index()];
        if self.children[id.index()].is_empty()
            && let Some(parent) = element.parent.filter(|_| is_inline(element))
        {
            self.add(parent, Child::Element(id.index()));
        }
        self.children[id.index()].push(child);
    }

    fn object(&self, index: usize) -> Ref {
        Ref::new(self.first.get() + index as i32)
    }

    /// Writes the tree, and returns its root.
    pub fn write(&self, file: &mut File) -> Ref {
        let root = file.reserve();
        for (index, element) in self.elements.iter().enumerate() {
            let mut writer = file.pdf.struct_element(self.object(index));
            let parent = element.parent.map_or(root, |parent| self.object(parent.index()));
            writer.kind(element.role).parent(parent);
            write_detail(element, &mut writer);
            self.write_children(&self.children[index], &file.pages, &mut writer);
        }
        let object = |element: &ElementId| self.object(element.index());
        let mut parents = Vec::new();
        for elements in &self.contents {
            let id = file.reserve();
            file.pdf.indirect(id).array().items(elements.iter().map(object));
            parents.push(id);
        }
        parents.extend(self.links.iter().map(object));
        let mut writer: StructTreeRoot = file.pdf.indirect(root).start();
        writer.child(self.first).parent_tree_next_key(parents.len() as i32);
        let mut tree = writer.parent_tree();
        let mut entries = tree.nums();
        (0..).zip(parents).for_each(|(key, parent)| _ = entries.insert(key, parent));
        root
    }

    fn write_children(&self, children: &[Child], pages: &[Ref], writer: &mut StructElement) {
        let own_page = children.iter().find_map(|child| match *child {
            Child::Content { page, .. } => Some(page),
            _ => None,
        });
        own_page.into_iter().for_each(|page| _ = writer.page(pages[page]));
        let mut list = writer.children();
        for &child in children {
            match child {
                Child::Element(index) => _ = list.struct_element(self.object(index)),
                Child::Content { page, number } if Some(page) == own_page => {
                    _ = list.marked_content_id(number)
                }
                Child::Content { page, number } => {
                    _ = list.marked_content_ref().page(pages[page]).marked_content_id(number)
                }
                Child::Link { page, annotation } => {
                    _ = list.object_ref().page(pages[page]).object(annotation)
                }
            }
        }
    }
}

fn write_detail(element: &Element, writer: &mut StructElement) {
    match element.detail.as_deref() {
        Some(Detail::Description(text)) => _ = writer.alt(TextStr(text)),
        Some(Detail::Language(tag)) => _ = writer.lang(TextStr(tag)),
        Some(&Detail::Span { columns, rows }) => {
            writer.attributes().push().table().col_span(columns as i32).row_span(rows as i32);
        }
        None if element.role == Role::TH => {
            writer.attributes().push().table().scope(TableHeaderScope::Column);
        }
        None => {}
    }
}
