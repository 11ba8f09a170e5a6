//! Links and bookmarks.

use pdf_writer::types::{ActionType, AnnotationType};
use pdf_writer::writers::Destination;
use pdf_writer::{Name, Rect, Ref, Str, TextStr};

use super::File;
use super::tags::Tags;
use crate::frame::Ink;
use crate::geometry::{Length, point, pt};
use crate::links::{Anchor, Target};

/// A page, and the height on it that goes to the top of the window.
#[derive(Clone, Copy)]
struct View(Ref, f32);

impl View {
    fn of(anchor: Anchor, file: &File) -> Option<Self> {
        let place = file.printout.places.get(&anchor)?;
        let [_, top] = file.coordinates(point(Length::ZERO, place.y - pt(6.0)));
        Some(Self(file.pages[place.page], top.round()))
    }

    fn write(self, destination: Destination) {
        destination.page(self.0).xyz(0.0, self.1, None);
    }
}

/// Writes the annotations for the links on a page, and returns them.
pub fn write_links(page: usize, file: &mut File, tags: &mut Tags) -> Vec<Ref> {
    let (printout, mut links) = (file.printout, Vec::new());
    for mark in &printout.pages[page] {
        let Ink::Link { width, height, target } = mark.ink else { continue };
        let (view, address) = match target {
            Target::Anchor(anchor) => (View::of(anchor, file), None),
            Target::Address(index) => (None, Some(&printout.addresses[index as usize])),
        };
        if view.is_none() && address.is_none() {
            continue;
        }
        let [left, top] = file.coordinates(mark.at);
        let [right, bottom] = file.coordinates(mark.at + point(width, height));
        let id = file.reserve();
        let mut link = file.pdf.annotation(id);
        link.subtype(AnnotationType::Link).rect(Rect::new(left, bottom, right, top));
        link.border(0.0, 0.0, 0.0, None);
        if let Some(element) = mark.element {
            link.struct_parent(tags.add_link(element, page, id));
        }
        if let Some(view) = view {
            view.write(link.insert(Name(b"Dest")).start());
        }
        if let Some(address) = address {
            link.action().action_type(ActionType::Uri).uri(Str(address.as_bytes()));
        }
        links.push(id);
    }
    links
}

/// A bookmark, or at index 0 the root of the outline.
struct Node<'p> {
    id: Ref,
    item: Option<(&'p str, View)>,
    children: Vec<usize>,
}

/// Writes the bookmarks, of which only the outermost are open at first. Returns their root.
pub fn write_outline(file: &mut File) -> Option<Ref> {
    let nodes = outline(file)?;
    let ends =
        |node: &Node| Some((nodes[*node.children.first()?].id, nodes[*node.children.last()?].id));
    let (first, last) = ends(&nodes[0])?;
    file.pdf.outline(nodes[0].id).first(first).last(last).count(nodes[0].children.len() as i32);
    for parent in &nodes {
        for (place, node) in parent.children.iter().map(|&child| &nodes[child]).enumerate() {
            let (title, view) = node.item?;
            let sibling = |place: usize| Some(nodes[*parent.children.get(place)?].id);
            let mut item = file.pdf.outline_item(node.id);
            item.title(TextStr(title)).parent(parent.id);
            view.write(item.dest());
            if let Some(previous) = place.checked_sub(1).and_then(sibling) {
                item.prev(previous);
            }
            if let Some(next) = sibling(place + 1) {
                item.next(next);
            }
            if let Some((first, last)) = ends(node) {
                item.first(first).last(last).count(-(node.children.len() as i32));
            }
        }
    }
    Some(nodes[0].id)
}

/// Nests the bookmarks by their depths.
fn outline<'p>(file: &mut File<'p>) -> Option<Vec<Node<'p>>> {
    let bookmarks = Some(&file.printout.bookmarks).filter(|all| !all.is_empty())?;
    let mut nodes = vec![Node { id: file.reserve(), item: None, children: Vec::new() }];
    // The depth and index of each node that the next may belong under.
    let mut open: Vec<(u16, usize)> = Vec::new();
    for bookmark in bookmarks {
        let Some(view) = View::of(bookmark.anchor, file) else { continue };
        open.truncate(open.partition_point(|&(depth, _)| depth < bookmark.depth));
        let (parent, index) = (open.last().map_or(0, |&(_, index)| index), nodes.len());
        nodes[parent].children.push(index);
        nodes.push(Node {
            id: file.reserve(),
            item: Some((&bookmark.title, view)),
            children: vec![],
        });
        open.push((bookmark.depth, index));
    }
    Some(nodes)
}
