//! Checks the links between the project's files.

use std::path::{Path, PathBuf};

use comrak::nodes::NodeValue;
use comrak::{Anchorizer, Arena, parse_document};

use super::{documents, markdown_options, project, read};

/// The anchors that GitHub gives the headings of a document.
fn anchors(path: &Path) -> Vec<String> {
    let (arena, mut anchorizer) = (Arena::new(), Anchorizer::new());
    let nodes = parse_document(&arena, &read(path), &markdown_options()).descendants();
    let headings = nodes.filter(|node| matches!(node.data().value, NodeValue::Heading(_)));
    headings.map(|heading| anchorizer.anchorize(&heading.collect_text())).collect()
}

/// The file and the anchor of each link and image that stays within the project.
fn links(path: &Path) -> Vec<(PathBuf, String)> {
    let arena = Arena::new();
    let nodes = parse_document(&arena, &read(path), &markdown_options()).descendants();
    let addresses = nodes.filter_map(|node| match &node.data().value {
        NodeValue::Link(link) | NodeValue::Image(link) => Some(link.url.clone()),
        _ => None,
    });
    let resolve = |address: String| {
        let (file, anchor) = address.split_once('#').unwrap_or((&address, ""));
        (if file.is_empty() { path.into() } else { path.with_file_name(file) }, anchor.into())
    };
    addresses.filter(|address| !address.contains(':')).map(resolve).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut broken = Vec::new();
    for document in documents() {
        for (file, anchor) in links(&document) {
            if !file.exists() || !(anchor.is_empty() || anchors(&file).contains(&anchor)) {
                broken.push(format!("{}: {}#{anchor}", document.display(), file.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn the_readme_links_to_every_document() {
    let readme = project().join("README.md");
    let linked = links(&readme);
    for document in documents().iter().filter(|path| **path != readme) {
        assert!(linked.iter().any(|(file, _)| file == document), "{}", document.display());
    }
}
