//! A list to pick from. Typing filters it, and ranks the items by how well they match.

use std::rc::Rc;

use super::editor::Editor;
use super::view::Target;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Headings or entries of the current page. Such a list is a pop-up: unlike the other kinds, it
    /// does not enter the history of jumps.
    Parts,
    AllPages,
    /// Pages that a search has found.
    Results,
}

pub struct Item {
    pub label: String,
    /// The text after the label, which is not bold.
    pub detail: String,
    pub target: Target,
    /// The item's names, such as `-a` and `--all`. A match of a name ranks above any other.
    names: Vec<String>,
    /// The nesting depth in the page. Among equally good matches, shallower items come first.
    depth: usize,
    /// The label and the detail joined in lower case, and the byte length of the label.
    folded: (String, usize),
}

/// How well an item matches the filter, from best to worst.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Name,
    /// A name matches if case and leading dashes are ignored.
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
    /// Whether letters go to the filter. Otherwise they are commands, as in a page.
    pub is_typing: bool,
    /// The indices of the items that pass the filter, one for each row.
    shown: Vec<usize>,
    pub selected: usize,
    pub top: usize,
    rows: usize,
}

impl Item {
    pub fn new(label: String, detail: String, target: Target) -> Self {
        let lower = label.to_lowercase();
        let folded = (format!("{lower} {}", detail.to_lowercase()), lower.len());
        Self { label, detail, target, names: Vec::new(), depth: 0, folded }
    }

    pub fn named(self, names: Vec<String>, depth: usize) -> Self {
        Self { names, depth, ..self }
    }

    /// Rates the item against the filter `typed`. `bare` is the same filter in lower case and
    /// without leading dashes.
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
