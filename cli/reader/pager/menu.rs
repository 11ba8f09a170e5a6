//! A list to pick from, which typing filters.

use std::rc::Rc;

use super::editor::Editor;
use super::view::Target;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Headings or entries of the page at hand, which it only lies over.
    Parts,
    AllPages,
    /// Pages that a search has found.
    Results,
}

pub struct Item {
    pub label: String,
    /// What is shown after the label, less brightly.
    pub detail: String,
    pub target: Target,
    /// What typing is held against first.
    names: Vec<String>,
    /// Of equally good matches, the less deep come first.
    depth: usize,
    /// The label and the detail in lower case, and where the first ends.
    folded: (String, usize),
}

/// How well an item answers to a filter. The best comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Name,
    NameLoosely,
    StartOfName,
    InLabel,
    InDetail,
}

#[derive(Clone)]
pub struct Menu {
    pub title: String,
    pub kind: Kind,
    /// What was searched for, if the items are results.
    pub words: Option<String>,
    items: Rc<[Item]>,
    pub filter: Editor,
    /// Whether letters go to the filter. Otherwise they move, as in a page.
    pub is_typing: bool,
    /// The indexes of the items that pass the filter, a row each.
    shown: Vec<usize>,
    pub selected: usize,
    pub top: usize,
    rows: usize,
}

impl Item {
    pub fn new(label: String, detail: String, target: Target) -> Self {
        let own = label.to_lowercase();
        let folded = (format!("{own} {}", detail.to_lowercase()), own.len());
        Self { label, detail, target, names: Vec::new(), depth: 0, folded }
    }

    pub fn named(self, names: Vec<String>, depth: usize) -> Self {
        Self { names, depth, ..self }
    }

    /// `bare` is what was typed, in lower case and without dashes before it.
    fn fit(&self, typed: &str, bare: &str) -> Option<Fit> {
        let (folded, label_end) = &self.folded;
        let has_words = |text: &str| bare.split_whitespace().all(|word| text.contains(word));
        let names = || self.names.iter().map(|name| name.trim_start_matches('-').to_lowercase());
        Some(if self.names.iter().any(|name| name == typed) {
            Fit::Name
        } else if !has_words(folded) {
            return None;
        } else if names().any(|name| name == bare) {
            Fit::NameLoosely
        } else if names().any(|name| name.starts_with(bare)) {
            Fit::StartOfName
        } else if has_words(&folded[..*label_end]) {
            Fit::InLabel
        } else {
            Fit::InDetail
        })
    }
}

impl Menu {
    pub fn new(title: impl Into<String>, kind: Kind, items: Vec<Item>) -> Self {
        Self {
            title: title.into(),
            kind,
            words: None,
            shown: (0..items.len()).collect(),
            items: items.into(),
            filter: Editor::default(),
            is_typing: kind != Kind::Results,
            selected: 0,
            top: 0,
            rows: usize::MAX,
        }
    }

    pub fn row_count(&self) -> usize {
        self.shown.len()
    }

    pub fn item(&self, row: usize) -> Option<&Item> {
        self.shown.get(row).map(|&index| &self.items[index])
    }

    pub fn set_rows(&mut self, rows: usize) {
        self.rows = rows;
        self.select(self.selected);
    }

    pub fn select(&mut self, row: usize) {
        self.selected = row.min(self.shown.len().saturating_sub(1));
        self.top = self.top.clamp((self.selected + 1).saturating_sub(self.rows), self.selected);
    }

    pub fn step(&mut self, rows: isize) {
        self.select(self.selected.saturating_add_signed(rows));
    }

    pub fn scroll(&mut self, rows: isize) {
        let last_top = self.shown.len().saturating_sub(self.rows);
        self.top = self.top.saturating_add_signed(rows).min(last_top);
        self.step(rows);
    }

    /// Keeps the items that have every word of the filter, with the best first.
    pub fn apply_filter(&mut self) {
        let typed = self.filter.text.trim();
        let bare = typed.trim_start_matches('-').to_lowercase();
        let rate =
            |(index, item): (usize, &Item)| Some((item.fit(typed, &bare)?, item.depth, index));
        let mut rated: Vec<_> = self.items.iter().enumerate().filter_map(rate).collect();
        if !bare.is_empty() {
            rated.sort_unstable();
        }
        self.shown = rated.into_iter().map(|(.., index)| index).collect();
        (self.selected, self.top) = (0, 0);
    }
}
