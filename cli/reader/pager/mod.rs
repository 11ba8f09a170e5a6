//! The built-in pager, which formats the page anew when the window changes.

mod draw;
mod keys;
mod screen;
mod search;
mod view;

use std::io;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use keys::Action;
use rman::MarkKind;
use screen::Screen;
use search::Search;
pub use view::Topic;
use view::{Target, View};

use crate::format::render::Renderer;
use crate::format::sheet::Span;
use crate::lookup::finder::Finder;
use crate::output::report::{Failure, Outcome, Status};
use crate::output::{cells, terminal};

/// The width that `+` and `-` add and take away, and the least that they leave.
const WIDTH_STEP: u32 = 10;
const NARROWEST: u32 = 30;

/// What the reader is typing on the last line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    Search { backward: bool },
    Option,
}

struct Prompt {
    question: Question,
    answer: String,
    /// Where the reader was, for when the question is withdrawn.
    origin: usize,
    earlier_search: Option<Search>,
}

struct Pager<'a> {
    renderer: &'a Renderer,
    finder: Finder,
    view: View,
    /// The views that going back returns to.
    history: Vec<View>,
    columns: usize,
    /// The rows for text, above the status line.
    rows: usize,
    max_width: u32,
    search: Option<Search>,
    prompt: Option<Prompt>,
    /// The number typed before a command.
    count: Option<usize>,
    message: Option<String>,
    is_done: bool,
}

pub fn browse(topic: Topic, renderer: &Renderer, finder: &Finder) -> Outcome {
    browse_at(topic, None, renderer, finder)
}

/// Opens a page at the section or entry that has an anchor.
pub fn browse_at(
    topic: Topic,
    anchor: Option<&str>,
    renderer: &Renderer,
    finder: &Finder,
) -> Outcome {
    let failure = |error| Failure::new(Status::Failed, format_args!("terminal: {error}"));
    let max_width = renderer.max_width.or_else(|| terminal::width_variable("MANWIDTH"));
    let mut pager = Pager {
        renderer,
        finder: finder.for_references(),
        view: View::new(topic),
        history: Vec::new(),
        columns: 0,
        rows: 0,
        max_width: max_width.unwrap_or(u32::MAX),
        search: None,
        prompt: None,
        count: None,
        message: None,
        is_done: false,
    };
    pager.resize();
    anchor.inspect(|anchor| pager.view.go_to_anchor(anchor, renderer));
    if pager.view.sheet.line_count() > 0 {
        pager.run().map_err(failure)?;
    }
    let first = pager.history.first().unwrap_or(&pager.view);
    match &first.outcome {
        Ok(Some(document)) => Ok(renderer.roff.warnings.report(document.diagnostics(), false)),
        Ok(None) => Ok(Status::Success),
        Err(error) => Ok(Failure::from(error.clone()).report()),
    }
}

impl Pager<'_> {
    fn run(&mut self) -> io::Result<()> {
        let screen = Screen::open()?;
        while !self.is_done {
            if !screen.has_input()? {
                screen.write(&self.renderer.charset.encode(&self.frame()))?;
            }
            match screen.next_event()? {
                Event::Key(key) if key.kind == KeyEventKind::Release => {}
                Event::Key(key) if keys::action(key) == Some(Action::Suspend) => {
                    screen.suspend()?;
                    self.resize();
                }
                Event::Key(key) if self.prompt.is_some() => self.answer(key),
                Event::Key(key) => self.press(key),
                Event::Resize(..) => self.resize(),
                _ => {}
            }
        }
        Ok(())
    }

    fn resize(&mut self) {
        let (columns, rows) = screen::size();
        (self.columns, self.rows) = (columns, rows.max(2) - 1);
        self.refresh();
    }

    fn width(&self) -> u32 {
        self.max_width.min(self.columns as u32)
    }

    /// Brings the view in line with the window and the search.
    fn refresh(&mut self) {
        self.view.lay_out(self.renderer, self.width(), self.rows);
        self.view.mark_matches(self.search.as_ref());
    }

    fn press(&mut self, key: KeyEvent) {
        self.message = None;
        if let KeyCode::Char(digit @ '0'..='9') = key.code {
            let tens = self.count.unwrap_or(0).saturating_mul(10);
            self.count = Some(tens.saturating_add(digit as usize - '0' as usize).min(1 << 24));
            return;
        }
        let count = self.count.take();
        if let Some(action) = keys::action(key) {
            self.act(action, count);
        }
    }

    fn act(&mut self, action: Action, count: Option<usize>) {
        let view = &mut self.view;
        let distance = |usual: usize| count.unwrap_or(usual).cast_signed();
        match action {
            Action::Line(way) if view.is_menu() => view.select_next(way),
            Action::Line(way) => view.scroll(way * distance(1)),
            Action::HalfPage(way) => view.scroll(way * distance(self.rows.div_ceil(2))),
            Action::Page(way) => view.scroll(way * distance(self.rows)),
            Action::Top => view.go_to(count.unwrap_or(1).saturating_sub(1)),
            Action::Bottom => view.go_to(count.map_or(usize::MAX, |line| line.saturating_sub(1))),
            Action::Percent => view.go_to(view.sheet.line_count() * count.unwrap_or(0) / 100),
            Action::Sideways(way) => {
                view.left = view.left.saturating_add_signed(way * distance(self.columns / 2));
            }
            Action::Heading(way) => view.go_to_heading(way),
            Action::Reference(way) => view.select_next(way),
            Action::Search { backward } => self.ask(Question::Search { backward }),
            Action::Option => self.ask(Question::Option),
            Action::NextMatch { reversed } => self.next_match(reversed),
            Action::Clear if view.is_transient() => self.back(),
            Action::Clear => {
                view.selected = None;
                view.mark_matches(None);
            }
            Action::Width(way) => {
                let width = self.width().saturating_add_signed(way as i32 * WIDTH_STEP as i32);
                self.max_width =
                    if width < self.columns as u32 { width.max(NARROWEST) } else { u32::MAX };
                self.refresh();
            }
            Action::Follow if view.selection().is_some() => self.follow(),
            Action::Follow => view.scroll(distance(1)),
            Action::Back => self.back(),
            Action::Outline | Action::Help | Action::Quit if view.is_transient() => self.back(),
            Action::Outline => self.open_outline(),
            Action::Help => self.open(Topic::Help),
            Action::Quit | Action::Interrupt => self.is_done = true,
            Action::Redraw | Action::Suspend => self.resize(),
        }
    }

    fn open(&mut self, topic: Topic) {
        self.history.push(std::mem::replace(&mut self.view, View::new(topic)));
        self.refresh();
    }

    fn back(&mut self) {
        match self.history.pop() {
            Some(view) => self.view = view,
            None => self.message = Some("This is the first page".into()),
        }
        self.refresh();
    }

    fn open_outline(&mut self) {
        let sheet = &self.view.sheet;
        let indent = |span: &Span| if span.kind == MarkKind::Subheading { "  " } else { "" };
        let headings: Vec<String> =
            sheet.headings().map(|span| format!("{}{}", indent(span), sheet.label(span))).collect();
        if headings.is_empty() {
            self.message = Some("There are no headings".into());
            return;
        }
        let passed = sheet.headings().filter(|h| sheet.line_at(h.range.start) <= self.view.top);
        let current = passed.count().saturating_sub(1);
        self.open(Topic::Outline(headings));
        self.view.select(current);
    }

    fn follow(&mut self) {
        match self.view.selection().map(|link| link.target.clone()) {
            Some(Target::Heading(number)) => {
                self.back();
                let heading = self.view.sheet.headings().nth(number).map(|h| h.range.start);
                self.view.go_to(self.view.sheet.line_at(heading.unwrap_or(0)));
            }
            Some(Target::Page(address)) => {
                let (name, anchor) = address
                    .split_once(")#")
                    .map_or((&*address, ""), |(name, anchor)| (&address[..=name.len()], anchor));
                // Pages often give the wrong section for each other.
                let bare = name.rsplit_once('(').map_or(name, |(bare, _)| bare);
                let find = |word| self.finder.find(word, &None).ok()?.into_iter().next();
                match find(name).or_else(|| find(bare)) {
                    Some(page) => {
                        self.open(Topic::Page(page));
                        if !anchor.is_empty() {
                            self.view.go_to_anchor(anchor, self.renderer);
                        }
                    }
                    None => self.message = Some(format!("No manual entry for {name}")),
                }
            }
            None => {}
        }
    }

    fn ask(&mut self, question: Question) {
        let answer = String::from(if question == Question::Option { "-" } else { "" });
        let earlier_search = self.search.clone();
        self.prompt = Some(Prompt { question, answer, origin: self.view.top, earlier_search });
    }

    /// Takes a key at the prompt, and shows at once where the answer so far leads.
    fn answer(&mut self, key: KeyEvent) {
        let Some(mut prompt) = self.prompt.take() else { return };
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        match (key.code, control) {
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => return self.accept(prompt),
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true)
                if cells::pop(&mut prompt.answer) => {}
            (KeyCode::Esc | KeyCode::Backspace, _) | (KeyCode::Char('c' | 'g' | 'h'), true) => {
                self.search = prompt.earlier_search;
                self.view.go_to(prompt.origin);
                return self.refresh();
            }
            (KeyCode::Char('u'), true) => prompt.answer.clear(),
            (KeyCode::Char(character), false) => prompt.answer.push(character),
            _ => {}
        }
        self.preview(&prompt);
        self.prompt = Some(prompt);
    }

    /// Goes to what the answer names, and returns whether there is such a thing.
    fn preview(&mut self, prompt: &Prompt) -> bool {
        self.view.go_to(prompt.origin);
        match prompt.question {
            Question::Search { backward } => {
                self.search = Search::new(&prompt.answer, backward);
                self.view.mark_matches(self.search.as_ref());
                self.view.go_to_match(backward, true)
            }
            Question::Option => {
                let find = |name: &str| self.view.entry_lines(name, self.renderer);
                let entry = find(&prompt.answer).or_else(|| find(prompt.answer.get(1..)?));
                entry.map(|lines| self.view.go_to(lines.start)).is_some()
            }
        }
    }

    fn accept(&mut self, prompt: Prompt) {
        if let (Question::Search { backward }, "") = (prompt.question, &*prompt.answer) {
            self.search = prompt.earlier_search.map(|search| search.going(backward));
            self.next_match(false);
        } else if !self.preview(&prompt) {
            self.message = Some(format!("Not found: {}", prompt.answer));
        }
    }

    fn next_match(&mut self, reversed: bool) {
        let Some(search) = &self.search else {
            self.message = Some("Nothing has been searched for".into());
            return;
        };
        if self.view.matches.is_empty() {
            self.view.mark_matches(Some(search));
        }
        if !self.view.go_to_match(search.is_backward != reversed, false) {
            self.message = Some(format!("Not found: {}", search.query));
        }
    }
}
