//! Builds the pager's lists: of headings, of options, of all pages and of search results.

use std::collections::HashSet;

use rman::tree::plain_text;
use rman_document::parts::{self, Content, Part};
use rman_manpath::Refresh;

use super::menu::{Item, Kind, Menu};
use super::view::{Target, View};
use crate::ask::full_text::{Answer, Hit};
use crate::lookup::built_in;
use crate::lookup::library::Library;
use crate::output::report::Failure;

/// A heading in the outline.
pub struct Heading {
    pub label: String,
    pub part: usize,
    pub line: usize,
}

pub fn headings(view: &View) -> Vec<Heading> {
    let parts = view.parts();
    let heading = |index: usize| Heading {
        label: "  ".repeat(parts[index].depth) + &parts[index].label(),
        part: index,
        line: view.text.part_lines[index].start,
    };
    reachable(view, &parts, Part::is_section).into_iter().map(heading).collect()
}

/// The index of the last heading at or above the top of the window.
pub fn current_heading(headings: &[Heading], view: &View) -> usize {
    headings.iter().rposition(|heading| heading.line <= view.top_line()).unwrap_or(0)
}

/// The indices of the parts of one kind that have lines in the formatted text to jump to.
fn reachable<'m>(view: &View, parts: &[Part<'m>], is_of_kind: fn(&Part<'m>) -> bool) -> Vec<usize> {
    let has_lines = |index: usize| !view.text.part_lines[index].is_empty();
    (0..parts.len()).filter(|&index| is_of_kind(&parts[index]) && has_lines(index)).collect()
}

pub fn outline(view: &View) -> Menu {
    let headings = headings(view);
    let item = |heading: &Heading| {
        let item = Item::new(heading.label.clone(), String::new(), Target::Part(heading.part));
        item.named(vec![heading.label.trim().into()], 0)
    };
    let mut menu = Menu::new("Outline", Kind::Parts, headings.iter().map(item).collect());
    menu.select(current_heading(&headings, view));
    menu
}

pub fn options(view: &View) -> Menu {
    let parts = view.parts();
    let items = reachable(view, &parts, Part::is_entry).into_iter().map(|index| {
        let part = &parts[index];
        let is_nested = part.parent.is_some_and(|parent| parts[parent].is_entry());
        let path = parts::whereabouts(&parts, index);
        let owner = path.rsplit(" > ").next().filter(|_| is_nested);
        let detail = owner.map(|owner| format!("({owner}) ")).unwrap_or_default() + &opening(part);
        Item::new(part.label(), detail, Target::Part(index)).named(part.names(), part.depth)
    });
    Menu::new("Options", Kind::Parts, items.collect())
}

/// Lists the parts that matched `--heading` or `--option`, each with its path in the page.
pub fn namesakes(view: &View, indexes: &[usize]) -> Menu {
    let parts = view.parts();
    let item = |&index: &usize| {
        Item::new(parts[index].label(), parts::whereabouts(&parts, index), Target::Part(index))
    };
    Menu::new("Matches", Kind::Parts, indexes.iter().map(item).collect())
}

/// The first sentence of an entry.
fn opening(part: &Part<'_>) -> String {
    let Content::Entry(entry) = part.content else { return String::new() };
    let text = plain_text(entry.blocks.iter().find_map(|block| block.text()).unwrap_or_default());
    let sentence = text.split(". ").next().unwrap_or_default();
    sentence.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Lists choices that the caller of the pager supplied, such as the results of `apropos`.
pub fn given(title: String, choices: Vec<(String, String)>) -> Menu {
    let item = |(line, address)| Item::new(line, String::new(), Target::Page(address));
    Menu::new(title, Kind::Results, choices.into_iter().map(item).collect())
}

pub fn all_pages(library: &Library) -> Result<Menu, Failure> {
    let entries = library.indexes(Refresh::Directories)?.iter().flat_map(|index| index.entries());
    let mut pages: Vec<_> =
        entries.map(|entry| (entry.name, entry.section, entry.description)).collect();
    pages.extend(built_in::PAGES.iter().map(|page| (page.name, page.section, "")));
    let mut seen = HashSet::new();
    pages.retain(|&(name, section, _)| seen.insert((name, section)));
    pages.sort_by_cached_key(|&(name, section, _)| (name.to_lowercase(), section));
    let item = |(name, section, description): (&str, &str, &str)| {
        let title = format!("{name}({section})");
        Item::new(title.clone(), description.into(), Target::Page(title))
            .named(vec![name.into()], 0)
    };
    Ok(Menu::new("Pages", Kind::AllPages, pages.into_iter().map(item).collect()))
}

/// Lists the results of a full-text search, each with its matching passage.
pub fn pages_about(words: &str, answer: &Answer) -> Menu {
    let item = |hit: &Hit| {
        let passage = [hit.entry.as_ref(), Some(&hit.text)].into_iter().flatten();
        let pieces = [&hit.summary].into_iter().chain(passage).map(|snippet| &*snippet.text);
        let detail = pieces.filter(|piece| !piece.is_empty()).collect::<Vec<_>>().join(" | ");
        Item::new(hit.reference(), detail, Target::Page(hit.address()))
    };
    let title = match &answer.respelt {
        Some(respelt) => format!("{words} (did you mean '{respelt}'?)"),
        None => words.into(),
    };
    let mut menu = Menu::new(title, Kind::Results, answer.hits.iter().map(item).collect());
    menu.words = Some(answer.respelt.as_deref().unwrap_or(words).into());
    menu
}
