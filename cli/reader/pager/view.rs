//! One text in the pager: its layout for the window, its scroll position, links and matches.

use std::ops::Range;

use rman::tree::Manual;
use rman::{Document, MarkKind, Structure};
use rman_document::parts::{self, Part};
use rman_manpath::{Error, PageFile};

use super::keys::HELP;
use super::position::Position;
use super::search::Search;
use crate::format::render::Renderer;
use crate::format::rendered::{RenderedPage, Span};
use crate::reader::annotated::Annotated;

pub enum Subject {
    Page(Box<PageFile>),
    Help,
    /// An empty placeholder, for when the pager starts with a list.
    Nothing,
}

/// Where a link or an item of a list leads.
#[derive(Clone)]
pub enum Target {
    /// Another page, as `name(section)` or `name(section)#anchor`.
    Page(String),
    /// A section or entry of the current page, by its index in [`View::parts`].
    Part(usize),
    /// A web or mail address.
    Address(String),
}

/// A byte range of the text that the user can select and follow.
pub struct Link {
    pub range: Range<usize>,
    pub target: Target,
}

/// The filter that `&` sets, which hides the lines that do not match a search.
struct Filter {
    search: Search,
    is_inverted: bool,
    /// The numbers of the lines that remain visible, in order.
    lines: Vec<usize>,
}

/// A text and the user's position in it.
///
/// A *line* is a line of the formatted text. A *row* is a line that is shown, counted without those
/// that a filter hides. With no filter the two are the same.
pub struct View {
    pub subject: Subject,
    manual: Manual,
    pub text: Annotated,
    /// The result of formatting the page, kept for its diagnostics.
    pub outcome: Result<Option<Document>, Error>,
    /// The links, sorted by their starts.
    pub links: Vec<Link>,
    /// The index in `links` of the selected link.
    pub selected: Option<usize>,
    /// The byte ranges that the current search matches.
    pub matches: Vec<Range<usize>>,
    pub current_match: Option<usize>,
    filter: Option<Filter>,
    /// The first row in the window.
    pub top: usize,
    /// The first column in the window.
    pub left: usize,
    rows: usize,
    width: u32,
    /// The position before a resize. It is kept until the user moves, so that repeated resizing
    /// does not make the page drift.
    position: Option<Position>,
}

impl View {
    pub fn new(subject: Subject, renderer: &Renderer) -> Self {
        let (mut manual, mut text) = (Manual::default(), Annotated::default());
        match &subject {
            Subject::Page(page) => {
                manual = renderer.structure(page).map(Structure::into_manual).unwrap_or_default();
            }
            Subject::Help => text = Annotated::new(RenderedPage::of_text(HELP.into()), &manual),
            Subject::Nothing => {}
        }
        Self {
            subject,
            manual,
            text,
            outcome: Ok(None),
            links: Vec::new(),
            selected: None,
            matches: Vec::new(),
            current_match: None,
            filter: None,
            top: 0,
            left: 0,
            rows: 1,
            width: 0,
            position: None,
        }
    }

    /// Shows a new version of the page. The line at the top stays there, wherever it has moved to.
    pub fn replace_page(&mut self, page: PageFile, renderer: &Renderer) {
        let old = std::mem::replace(self, Self::new(Subject::Page(Box::new(page)), renderer));
        self.lay_out(renderer, old.width, old.rows);
        let (before, after) = (old.rendered(), self.rendered());
        let text = |page: &'_ RenderedPage, line| page.text[page.line_range(line)].to_owned();
        // The top line itself may be blank or edited, so those below it are tried too.
        let moved = |line: usize| {
            let wanted = before.indent(line).map(|_| text(before, line))?;
            let same = (0..after.line_count()).filter(|&own| text(after, own) == wanted);
            same.min_by_key(|own| own.abs_diff(line))?.checked_sub(line - old.top_line())
        };
        let top = old.visible_lines().find_map(moved).unwrap_or(old.top_line());
        self.show_line(top);
    }

    pub fn title(&self) -> &str {
        match &self.subject {
            Subject::Page(page) => &page.title,
            Subject::Help => "Keys",
            Subject::Nothing => "",
        }
    }

    pub fn is_help(&self) -> bool {
        matches!(self.subject, Subject::Help)
    }

    pub fn rendered(&self) -> &RenderedPage {
        &self.text.rendered
    }

    pub fn parts(&self) -> Vec<Part<'_>> {
        parts::of(&self.manual)
    }

    /// Fits the view to a window, and formats the page again if the width has changed.
    pub fn lay_out(&mut self, renderer: &Renderer, width: u32, rows: usize) {
        let is_past_end = self.top > self.last_top();
        self.rows = rows;
        if width != std::mem::replace(&mut self.width, width) {
            self.reflow(renderer, width);
        }
        if !is_past_end {
            self.top = self.top.min(self.last_top());
        }
    }

    fn reflow(&mut self, renderer: &Renderer, width: u32) {
        let Subject::Page(page) = &self.subject else { return };
        let position = self.position();
        let formatted = RenderedPage::of_page(page, renderer, |o| o.width(width).tidy(true));
        let (rendered, outcome) = match formatted {
            Ok((rendered, document)) => (rendered, Ok(document)),
            Err(error) => (RenderedPage::default(), Err(error)),
        };
        (self.text, self.outcome) = (Annotated::new(rendered, &self.manual), outcome);
        self.links = links(&self.text);
        self.selected = self.selected.filter(|&selected| selected < self.links.len());
        self.filter = self.filter.take().and_then(|old| self.filtered(old.search, old.is_inverted));
        self.left = 0;
        self.return_to(position);
    }

    pub fn position(&self) -> Position {
        self.position.clone().unwrap_or_else(|| Position::of_line(self.rendered(), self.top_line()))
    }

    pub fn return_to(&mut self, position: Position) {
        self.show_line(position.line_in(self.rendered()));
        self.position = Some(position);
    }

    pub fn row_count(&self) -> usize {
        self.filter.as_ref().map_or(self.rendered().line_count(), |filter| filter.lines.len())
    }

    pub fn line_of(&self, row: usize) -> Option<usize> {
        match &self.filter {
            Some(filter) => filter.lines.get(row).copied(),
            None => (row < self.row_count()).then_some(row),
        }
    }

    /// The row of a line or, if the filter hides it, of the next line that is shown.
    fn row_of(&self, line: usize) -> usize {
        self.filter.as_ref().map_or(line, |filter| filter.lines.partition_point(|&n| n < line))
    }

    fn is_shown(&self, offset: usize) -> bool {
        let lets_through =
            |filter: &Filter| filter.lines.binary_search(&self.rendered().line_at(offset)).is_ok();
        self.filter.as_ref().is_none_or(lets_through)
    }

    pub fn top_line(&self) -> usize {
        self.line_of(self.top).unwrap_or(0)
    }

    /// The range from the first line in the window to the last, including any hidden between them.
    pub fn visible_lines(&self) -> Range<usize> {
        let last = self.line_of(self.top + self.rows - 1);
        self.top_line()..last.map_or(self.rendered().line_count(), |last| last + 1)
    }

    /// The byte range of [`Self::visible_lines`].
    fn visible(&self) -> Range<usize> {
        let lines = self.visible_lines();
        self.rendered().line_range(lines.start).start..self.rendered().line_range(lines.end).start
    }

    /// The value of `top` at which the last row is at the bottom of the window.
    pub fn last_top(&self) -> usize {
        self.row_count().saturating_sub(self.rows)
    }

    /// Scrolls a line to the top of the window, even if that leaves empty rows below the end. The
    /// target of a jump is then always in the same spot.
    pub fn show_line(&mut self, line: usize) {
        self.top = self.row_of(line).min(self.row_count().saturating_sub(1));
        self.position = None;
    }

    pub fn go_to_row(&mut self, row: usize) {
        (self.top, self.position) = (row.min(self.last_top()), None);
    }

    pub fn scroll(&mut self, rows: isize) {
        self.top = self.top.saturating_add_signed(rows).min(self.last_top().max(self.top));
        self.position = None;
    }

    pub fn go_to_part(&mut self, index: usize) {
        (self.filter, self.left, self.current_match, self.selected) = (None, 0, None, None);
        self.show_line(self.text.part_lines[index].start);
    }

    pub fn go_to_anchor(&mut self, anchor: &str) {
        let index = self.parts().iter().position(|part| part.has_anchor(anchor));
        index.inspect(|&index| self.go_to_part(index));
    }

    /// The line of the next heading in a direction.
    pub fn next_heading(&self, way: isize) -> Option<usize> {
        let (rendered, top) = (self.rendered(), self.top_line());
        let lines = rendered.headings().map(|heading| rendered.line_at(heading.range.start));
        match way {
            1.. => lines.filter(|&line| line > top).min(),
            _ => lines.chain([0]).filter(|&line| line < top).max(),
        }
    }

    /// Shows only the lines that match, or with `is_inverted` those that do not. `None` removes the
    /// filter. Returns false, and sets no filter, if no line would remain.
    pub fn set_filter(&mut self, search: Option<Search>, is_inverted: bool) -> bool {
        let (line, is_wanted) = (self.top_line(), search.is_some());
        self.filter = search.and_then(|search| self.filtered(search, is_inverted));
        self.go_to_row(self.row_of(line));
        self.filter.is_some() == is_wanted
    }

    fn filtered(&self, search: Search, is_inverted: bool) -> Option<Filter> {
        let rendered = self.rendered();
        let mut has_match = vec![false; rendered.line_count()];
        for found in search.matches(&rendered.text) {
            has_match[rendered.line_at(found.start)..=rendered.line_at(found.end - 1)].fill(true);
        }
        let lines: Vec<_> =
            (0..has_match.len()).filter(|&line| has_match[line] != is_inverted).collect();
        (!lines.is_empty()).then_some(Filter { search, is_inverted, lines })
    }

    pub fn filter_query(&self) -> Option<String> {
        let Filter { search, is_inverted, .. } = self.filter.as_ref()?;
        Some(format!("&{}{}", if *is_inverted { "!" } else { "" }, search.query))
    }

    /// The selected link, unless it has been scrolled out of sight.
    pub fn selection(&self) -> Option<&Link> {
        self.links.get(self.selected?).filter(|link| self.visible().contains(&link.range.start))
    }

    /// Selects the next link in a direction, and returns whether there is one.
    pub fn select_next(&mut self, way: isize) -> bool {
        let before = |offset| self.links.partition_point(|link| link.range.start < offset);
        let is_shown = |&number: &usize| self.is_shown(self.links[number].range.start);
        let selected = self.selected.filter(|_| self.selection().is_some());
        let next = match way {
            1.. => (selected.map_or(before(self.visible().start), |at| at + 1)..self.links.len())
                .find(is_shown),
            _ => (0..selected.unwrap_or(before(self.visible().end))).rfind(is_shown),
        };
        let Some(next) = next else { return false };
        let row = self.row_of(self.rendered().line_at(self.links[next].range.start));
        self.top = self.top.clamp((row + 1).saturating_sub(self.rows), row);
        (self.selected, self.position) = (Some(next), None);
        true
    }

    pub fn mark_matches(&mut self, search: Option<&Search>) {
        let mut matches =
            search.map(|search| search.matches(&self.rendered().text)).unwrap_or_default();
        matches.retain(|found| self.is_shown(found.start));
        (self.matches, self.current_match) = (matches, None);
    }

    /// The current match, unless it has been scrolled out of sight.
    pub fn visible_match(&self) -> Option<&Range<usize>> {
        self.matches.get(self.current_match?).filter(|found| self.visible().contains(&found.start))
    }

    /// Scrolls to the match that is `steps` ahead or back, wrapping around at the ends.
    pub fn go_to_match(&mut self, backward: bool, steps: usize) -> Option<Range<usize>> {
        let (count, visible) = (self.matches.len(), self.visible());
        let further = steps.saturating_sub(1).checked_rem(count)?;
        let before = |offset| self.matches.partition_point(|found| found.start < offset);
        let next = match (self.visible_match().and(self.current_match), backward) {
            (Some(current), false) => current + 1 + further,
            (Some(current), true) => current + 2 * count - 1 - further,
            (None, false) => before(visible.start) + further,
            (None, true) => before(visible.end) + 2 * count - 1 - further,
        } % count;
        self.current_match = Some(next);
        self.show_line(self.rendered().line_at(self.matches[next].start));
        Some(self.matches[next].clone())
    }
}

fn links(text: &Annotated) -> Vec<Link> {
    let marked = |span: &Span| {
        let target = match span.kind {
            MarkKind::Reference => Target::Page(span.target.clone()?),
            MarkKind::Link => Target::Address(span.target.clone()?),
            _ => return None,
        };
        Some(Link { range: span.range.clone(), target })
    };
    let mentions = text.mentions.iter().cloned();
    let mut links: Vec<_> = text.rendered.spans.iter().filter_map(marked).collect();
    links.extend(mentions.map(|(range, entry)| Link { range, target: Target::Part(entry) }));
    links.sort_by_key(|link| link.range.start);
    links
}
