//! One thing to read, laid out for the window, and the reader's place in it.

use std::cell::OnceCell;
use std::ops::Range;

use rman::{Document, MarkKind, Structure};
use rman_document::parts;
use rman_manpath::{Error, PageFile};

use super::keys::HELP;
use super::search::Search;
use crate::format::render::Renderer;
use crate::format::sheet::{Sheet, Span};

pub enum Topic {
    Page(PageFile),
    /// Lines to pick from, each with the `name(section)` or `name(section)#anchor` that it opens.
    List {
        title: String,
        choices: Vec<(String, String)>,
    },
    Outline(Vec<String>),
    Help,
}

#[derive(Clone)]
pub enum Target {
    Page(String),
    /// A heading of the page before this view, by its place in the outline.
    Heading(usize),
}

pub struct Jump {
    pub range: Range<usize>,
    pub target: Target,
}

pub struct View {
    topic: Topic,
    pub sheet: Sheet,
    /// The formatted page, for its diagnostics.
    pub outcome: Result<Option<Document>, Error>,
    structure: OnceCell<Option<Structure>>,
    pub links: Vec<Jump>,
    pub selected: Option<usize>,
    pub matches: Vec<Range<usize>>,
    pub current_match: Option<usize>,
    pub top: usize,
    pub left: usize,
    rows: usize,
    width: u32,
    /// The reader's place, as the number of letters and digits above it, which no width changes.
    /// It stays while only the window changes, so that resizing does not make the page drift.
    place: Option<usize>,
}

impl View {
    pub fn new(topic: Topic) -> Self {
        Self {
            topic,
            sheet: Sheet::default(),
            outcome: Ok(None),
            structure: OnceCell::new(),
            links: Vec::new(),
            selected: None,
            matches: Vec::new(),
            current_match: None,
            top: 0,
            left: 0,
            rows: 1,
            width: 0,
            place: None,
        }
    }

    pub fn title(&self) -> &str {
        match &self.topic {
            Topic::Page(page) => &page.title,
            Topic::List { title, .. } => title,
            Topic::Outline(_) => "Outline",
            Topic::Help => "Keys",
        }
    }

    pub fn is_menu(&self) -> bool {
        matches!(self.topic, Topic::List { .. } | Topic::Outline(_))
    }

    /// Whether the view only lies over a page, so that leaving it is not quitting.
    pub fn is_transient(&self) -> bool {
        matches!(self.topic, Topic::Help | Topic::Outline(_))
    }

    pub fn lay_out(&mut self, renderer: &Renderer, width: u32, rows: usize) {
        self.rows = rows;
        let is_first = self.width == 0;
        match &self.topic {
            Topic::Page(_) if width != self.width => self.reflow(renderer, width),
            Topic::List { choices, .. } if is_first => {
                let targets = choices.iter().map(|(_, name)| Target::Page(name.clone()));
                (self.sheet, self.links) = menu(choices.iter().map(|(line, _)| line), targets);
            }
            Topic::Outline(lines) if is_first => {
                (self.sheet, self.links) = menu(lines.iter(), (0..).map(Target::Heading));
            }
            Topic::Help if is_first => self.sheet = Sheet::of_text(HELP.into()),
            _ => {}
        }
        self.width = width;
        self.top = self.top.min(self.last_top());
        if self.is_menu() {
            self.select(self.selected.unwrap_or(0));
        }
    }

    fn reflow(&mut self, renderer: &Renderer, width: u32) {
        let Topic::Page(page) = &self.topic else { return };
        let above = self.sheet.line_range(self.top).start;
        let place = *self.place.get_or_insert_with(|| letters(&self.sheet.text[..above]).count());
        let formatted = Sheet::of_page(page, renderer, |options| options.width(width).tidy(true));
        (self.sheet, self.outcome) = match formatted {
            Ok((sheet, document)) => (sheet, Ok(document)),
            Err(error) => (Sheet::default(), Err(error)),
        };
        self.links = references(&self.sheet);
        self.selected = self.selected.filter(|&selected| selected < self.links.len());
        let offset = letters(&self.sheet.text).nth(place).unwrap_or(self.sheet.text.len());
        self.top = if place == 0 { 0 } else { self.sheet.line_at(offset) };
    }

    /// The lines of the entry that best answers for an option.
    pub fn entry_lines(&self, option: &str, renderer: &Renderer) -> Option<Range<usize>> {
        let Topic::Page(page) = &self.topic else { return None };
        let structure = self.structure.get_or_init(|| renderer.structure(page).ok()).as_ref()?;
        let first = *parts::entries_for(&parts::of(structure.manual()), option).first()?;
        self.sheet.places(structure.manual()).into_iter().nth(first)
    }

    pub fn go_to_anchor(&mut self, anchor: &str, renderer: &Renderer) {
        let Topic::Page(page) = &self.topic else { return };
        let Ok(structure) = renderer.structure(page) else { return };
        let part = parts::of(structure.manual()).iter().position(|part| part.has_anchor(anchor));
        part.inspect(|&part| self.go_to(self.sheet.places(structure.manual())[part].start));
    }

    pub fn last_top(&self) -> usize {
        self.sheet.line_count().saturating_sub(self.rows)
    }

    pub fn go_to(&mut self, line: usize) {
        self.top = line.min(self.last_top());
        self.place = None;
        if self.is_menu() && self.selection().is_none() {
            self.selected = Some(line.min(self.links.len().saturating_sub(1)));
        }
    }

    pub fn scroll(&mut self, lines: isize) {
        self.go_to(self.top.saturating_add_signed(lines));
    }

    pub fn go_to_heading(&mut self, way: isize) {
        let lines = self.sheet.headings().map(|heading| self.sheet.line_at(heading.range.start));
        let line = match way {
            1.. => lines.filter(|&line| line > self.top).min().unwrap_or(self.top),
            _ => lines.filter(|&line| line < self.top).max().unwrap_or(0),
        };
        self.go_to(line);
    }

    /// The bytes that are in the window.
    fn visible(&self) -> Range<usize> {
        self.sheet.line_range(self.top).start..self.sheet.line_range(self.top + self.rows).start
    }

    /// The selected link, unless it has been scrolled out of sight.
    pub fn selection(&self) -> Option<&Jump> {
        self.links.get(self.selected?).filter(|link| self.visible().contains(&link.range.start))
    }

    pub fn select(&mut self, number: usize) {
        let Some(link) = self.links.get(number) else { return };
        let line = self.sheet.line_at(link.range.start);
        self.selected = Some(number);
        self.go_to(self.top.clamp((line + 1).saturating_sub(self.rows), line));
    }

    pub fn select_next(&mut self, way: isize) {
        let before = |offset| self.links.partition_point(|link| link.range.start < offset);
        let next = match self.selected.filter(|_| self.selection().is_some()) {
            Some(selected) => selected.checked_add_signed(way),
            None if way > 0 => Some(before(self.visible().start)),
            None => before(self.visible().end).checked_sub(1),
        };
        next.inspect(|&next| self.select(next));
    }

    pub fn mark_matches(&mut self, search: Option<&Search>) {
        self.matches = search.map(|search| search.matches(&self.sheet.text)).unwrap_or_default();
        self.current_match = None;
    }

    /// Brings the next match to the top, going round at the ends. Returns whether there is one.
    pub fn go_to_match(&mut self, backward: bool, is_new: bool) -> bool {
        let count = self.matches.len();
        if count == 0 {
            return false;
        }
        let visible = self.visible();
        let before = |offset| self.matches.partition_point(|found| found.start < offset);
        let current = self.current_match.filter(|&at| visible.contains(&self.matches[at].start));
        let next = match (current.filter(|_| !is_new), backward) {
            (Some(current), false) => current + 1,
            (Some(current), true) => current + count - 1,
            (None, false) => before(visible.start),
            (None, true) => before(visible.end) + count - 1,
        } % count;
        self.current_match = Some(next);
        let line = self.sheet.line_at(self.matches[next].start);
        self.go_to(line);
        if self.is_menu() {
            self.select(line);
        }
        true
    }
}

fn letters(text: &str) -> impl Iterator<Item = usize> {
    text.char_indices().filter(|(_, character)| character.is_alphanumeric()).map(|(at, _)| at)
}

fn menu<'a>(
    lines: impl Iterator<Item = &'a String>,
    targets: impl Iterator<Item = Target>,
) -> (Sheet, Vec<Jump>) {
    let sheet = Sheet::of_text(lines.map(|line| format!(" {line} \n")).collect());
    let link = |(line, target)| Jump { range: sheet.line_range(line), target };
    let links = (0..sheet.line_count()).zip(targets).map(link).collect();
    (sheet, links)
}

fn references(sheet: &Sheet) -> Vec<Jump> {
    let spans = sheet.spans.iter().filter(|span| span.kind == MarkKind::Reference);
    let link = |span: &Span| {
        Some(Jump { range: span.range.clone(), target: Target::Page(span.target.clone()?) })
    };
    spans.filter_map(link).collect()
}
