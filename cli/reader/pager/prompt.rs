//! The prompts on the last line: for a search, for a filter, or for a page to open.

use std::ops::Range;

use crossterm::event::KeyEvent;
use unicode_width::UnicodeWidthStr;

use super::Pager;
use super::editor::Editor;
use super::jumps::Location;
use super::keys::{self, Action};
use super::position::Position;
use super::search::Search;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PromptKind {
    Search { backward: bool },
    Filter,
    Page,
}

pub struct Prompt {
    pub kind: PromptKind,
    pub answer: Editor,
    /// The position when the prompt opened. Cancelling returns there.
    origin: Position,
    /// The previous search, and whether its matches were highlighted. Cancelling restores both.
    earlier_search: (Option<Search>, bool),
    /// The completions that Tab cycles through.
    candidates: Vec<String>,
}

/// What the user entered at earlier prompts, oldest first.
#[derive(Default)]
pub struct Histories {
    patterns: Vec<String>,
    pages: Vec<String>,
}

impl Histories {
    fn of(&mut self, kind: PromptKind) -> &mut Vec<String> {
        if kind == PromptKind::Page { &mut self.pages } else { &mut self.patterns }
    }
}

impl PromptKind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Search { backward: false } => "/",
            Self::Search { backward: true } => "?",
            Self::Filter => "&",
            Self::Page => "Open: ",
        }
    }
}

impl Pager<'_> {
    pub(super) fn open_prompt(&mut self, kind: PromptKind) {
        let (origin, earlier_search) =
            (self.view().position(), (self.search.clone(), self.shows_matches));
        let (answer, candidates) = (Editor::default(), Vec::new());
        self.prompt = Some(Prompt { kind, answer, origin, earlier_search, candidates });
    }

    /// Handles a key at the prompt. A search is incremental: it jumps to the first match of what
    /// has been typed so far.
    pub(super) fn press_at_prompt(&mut self, key: KeyEvent) {
        let Some(mut prompt) = self.prompt.take() else { return };
        let before = prompt.answer.text.clone();
        if before.is_empty() && keys::is_erase(key) {
            return self.cancel_prompt(prompt);
        }
        if !prompt.answer.edit(key) {
            match keys::action(key) {
                Some(Action::Follow) => return self.accept(prompt),
                Some(Action::Clear | Action::Cancel | Action::Position) => {
                    return self.cancel_prompt(prompt);
                }
                Some(Action::Line(way)) => {
                    prompt.answer.recall(self.histories.of(prompt.kind), way)
                }
                Some(Action::Link(_)) if prompt.kind == PromptKind::Page => {
                    self.complete(&mut prompt)
                }
                _ => {}
            }
        }
        if !matches!(keys::action(key), Some(Action::Link(_))) {
            prompt.candidates.clear();
        }
        if let PromptKind::Search { backward } = prompt.kind
            && prompt.answer.text != before
        {
            (self.search, self.shows_matches) = (Search::new(&prompt.answer.text, backward), true);
            self.refresh();
            self.view_mut().return_to(prompt.origin.clone());
            self.view_mut().go_to_match(backward, 1).inspect(|found| self.bring_into_window(found));
        }
        self.prompt = Some(prompt);
    }

    /// Completes a page's name. The first Tab adds the candidates' common prefix, and later ones
    /// cycle through them.
    fn complete(&self, Prompt { answer, candidates, .. }: &mut Prompt) {
        if let Some(at) = candidates.iter().position(|name| *name == answer.text) {
            return *answer = Editor::with(&candidates[(at + 1) % candidates.len()]);
        }
        let names = self.finder.names_from(&answer.text).unwrap_or_default();
        *candidates = names.into_iter().map(String::from).collect();
        if let (Some(first), Some(last)) = (candidates.first(), candidates.last()) {
            let common = first.chars().zip(last.chars()).take_while(|(a, b)| a == b);
            let common: String = common.map(|(letter, _)| letter).collect();
            *answer = Editor::with(if common == answer.text { first } else { &common });
        }
    }

    /// Cancels the prompt.
    fn cancel_prompt(&mut self, prompt: Prompt) {
        (self.search, self.shows_matches) = prompt.earlier_search;
        self.refresh();
        self.view_mut().return_to(prompt.origin);
    }

    fn accept(&mut self, prompt: Prompt) {
        let answer = prompt.answer.text;
        let history = self.histories.of(prompt.kind);
        history.retain(|earlier| *earlier != answer);
        history.extend((!answer.is_empty()).then(|| answer.clone()));
        match prompt.kind {
            PromptKind::Search { backward } if answer.is_empty() => {
                self.search = prompt.earlier_search.0.map(|search| search.going(backward));
                self.next_match(false, 1);
            }
            PromptKind::Search { .. } if self.view().matches.is_empty() => {
                self.say(format!("Not found: {answer}"))
            }
            PromptKind::Search { .. } => {
                self.jumps.leave(Location::Text { view: self.current, position: prompt.origin })
            }
            PromptKind::Filter => {
                let inverted = answer.strip_prefix('!');
                let search = Search::new(inverted.unwrap_or(&answer), false);
                if !self.jump(|view| view.set_filter(search, inverted.is_some())) {
                    self.say(format!("No line is left by: {answer}"));
                }
                self.refresh();
            }
            PromptKind::Page if answer.trim().is_empty() => {}
            PromptKind::Page => self.open_page(answer.trim()),
        }
    }

    pub(super) fn next_match(&mut self, reversed: bool, steps: usize) {
        let Some(search) = self.search.clone() else {
            return self.say("Nothing has been searched for");
        };
        self.shows_matches = true;
        if self.view().matches.is_empty() {
            self.refresh();
        }
        match self.jump(|view| view.go_to_match(search.is_backward != reversed, steps)) {
            Some(found) => self.bring_into_window(&found),
            None => self.say(format!("Not found: {}", search.query)),
        }
    }

    /// Highlights the words of the full-text search that found this page. If none is in the window,
    /// it scrolls to the next.
    pub(super) fn search_for_words(&mut self, words: &str) {
        let words = words.split_whitespace().map(|word| word.trim_matches('"'));
        let words: Vec<_> = words.filter(|word| word.len() > 2).map(regex::escape).collect();
        (self.search, self.shows_matches) =
            (Search::new(&words.join("|").to_lowercase(), false), true);
        self.refresh();
        let view = self.view();
        let lines = view.matches.iter().map(|found| view.rendered().line_at(found.start));
        if lines.filter(|&line| line >= view.top_line()).min() >= Some(view.visible_lines().end) {
            self.view_mut().go_to_match(false, 1);
        }
    }

    /// Scrolls sideways if a match is beyond the window's right edge.
    fn bring_into_window(&mut self, found: &Range<usize>) {
        let (rendered, columns) = (self.view().rendered(), self.text_columns());
        let line = rendered.line_range(rendered.line_at(found.start));
        let column = |offset: usize| rendered.text[line.start..offset.min(line.end)].width();
        let is_cut = column(line.end) > columns && column(found.end) >= columns;
        self.view_mut().left =
            if is_cut { column(found.start).saturating_sub(columns / 2) } else { 0 };
    }
}
