//! A page's sections and entries, as the editor's outline.

use rman_document::parts::{self, Content};
use serde_json::{Value, json};

use super::document::Document;
use crate::format::render::Renderer;

/// The protocol's kinds of symbol that editors draw most fittingly.
const NAMESPACE: u8 = 3;
const FIELD: u8 = 8;

pub fn symbols(document: &Document, renderer: &Renderer) -> Option<Value> {
    let structure = renderer.structure(&document.page).ok()?;
    let parts = parts::of(structure.manual());
    // Going backwards, a part ends where the next one that is not inside it starts. `children` has
    // those of each part, and last those of the page.
    let mut children = vec![Vec::new(); parts.len() + 1];
    let mut later: Vec<(usize, usize)> = Vec::new();
    for (index, part) in parts.iter().enumerate().rev() {
        let (line, kind) = match part.content {
            Content::Section(section) => (section.line, NAMESPACE),
            Content::Entry(entry) => (entry.line, FIELD),
            Content::Example(_) => continue,
        };
        while later.pop_if(|(depth, _)| *depth > part.depth).is_some() {}
        let (first, next) =
            (line.saturating_sub(1) as usize, later.last().map_or(usize::MAX, |own| own.1));
        later.push((part.depth, first));
        let end = document.position(next.saturating_sub(1).max(first), usize::MAX);
        let mut own: Vec<Value> = std::mem::take(&mut children[index]);
        own.reverse();
        let name = Some(part.label())
            .filter(|label| !label.is_empty())
            .unwrap_or_else(|| "(no name)".into());
        children[part.parent.unwrap_or(parts.len())].push(json!({
            "name": name,
            "kind": kind,
            "range": { "start": document.position(first, 0), "end": end },
            "selectionRange": document.range(first, 0..usize::MAX),
            "children": own,
        }));
    }
    Some(children.pop()?.into_iter().rev().collect())
}
