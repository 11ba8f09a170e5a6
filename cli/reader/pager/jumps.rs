//! Jumps within a page and between pages. Each is recorded, so that the user can go back.

use rman_manpath::PageFile;
use rman_syntax::PageReference;

use super::menu::{Kind, Menu};
use super::position::Position;
use super::view::{Subject, Target, View};
use super::{Pager, lists};
use crate::reader::extract::Wanted;

/// A location to return to: a position in one of the views, or a list with its selection.
#[derive(Clone)]
pub enum Location {
    Text { view: usize, position: Position },
    List(Menu),
}

impl Pager<'_> {
    pub(super) fn here(&self) -> Location {
        match &self.menu {
            Some(menu) if menu.kind != Kind::Parts => Location::List(menu.clone()),
            _ => Location::Text { view: self.current, position: self.view().position() },
        }
    }

    /// Runs `go` on the current view, and records a jump if that moved the window.
    pub(super) fn jump<T>(&mut self, go: impl FnOnce(&mut View) -> T) -> T {
        let (here, line) = (self.here(), self.view().top_line());
        let result = go(self.view_mut());
        if self.view().top_line() != line {
            self.jumps.leave(here);
        }
        result
    }

    fn return_to(&mut self, location: Location) {
        match location {
            Location::Text { view, position } => {
                (self.current, self.menu) = (view, None);
                self.refresh();
                self.view_mut().return_to(position);
            }
            Location::List(menu) => {
                self.menu = Some(menu);
                self.refresh();
            }
        }
    }

    pub(super) fn go_back(&mut self) {
        match self.jumps.back(self.here()) {
            Some(location) => self.return_to(location),
            None => self.say("There is nowhere to go back to"),
        }
    }

    pub(super) fn go_forward(&mut self) {
        match self.jumps.forward(self.here()) {
            Some(location) => self.return_to(location),
            None => self.say("There is nowhere to go forward to"),
        }
    }

    pub(super) fn go_to_mark(&mut self, letter: char) {
        let location = match letter {
            '^' => return self.jump(|view| view.go_to_row(0)),
            '$' => return self.jump(|view| view.go_to_row(usize::MAX)),
            '\'' => self.jumps.previous(),
            _ => self.marks.get(&letter).cloned(),
        };
        let Some(location) = location else { return self.say(format!("Mark {letter} is not set")) };
        self.jumps.leave(self.here());
        self.return_to(location);
    }

    /// Shows another text from its start. If it has been opened before, its view is reused.
    pub(super) fn open(&mut self, subject: Subject) {
        self.jumps.leave(self.here());
        let is_same = |view: &View| match (&view.subject, &subject) {
            (Subject::Page(old), Subject::Page(new)) => {
                old.path == new.path && old.title == new.title
            }
            (Subject::Help, Subject::Help) => true,
            _ => false,
        };
        self.current = self.views.iter().position(is_same).unwrap_or(self.views.len());
        if self.current == self.views.len() {
            self.views.push(View::new(subject, self.renderer));
        }
        self.menu = None;
        self.view_mut().set_filter(None, false);
        self.refresh();
        self.view_mut().go_to_row(0);
        self.view_mut().selected = None;
        self.message = self.view().outcome.as_ref().err().map(ToString::to_string);
    }

    pub(super) fn leave_help(&mut self) {
        while self.view().is_help() && self.menu.is_none() && !self.jumps.is_at_start() {
            self.go_back();
        }
    }

    /// How many jumps ago a list of results was left, if one was.
    pub(super) fn steps_to_results(&self) -> Option<usize> {
        self.jumps
            .distance_to(|own| matches!(own, Location::List(menu) if menu.kind == Kind::Results))
    }

    /// Returns to the results that led to this page, or else quits.
    pub(super) fn close_page(&mut self) {
        match self.steps_to_results() {
            Some(steps) => (0..steps).for_each(|_| self.go_back()),
            None => self.is_done = true,
        }
    }

    pub(super) fn follow(&mut self, target: Target) {
        match target {
            Target::Part(index) => {
                self.menu = None;
                self.jump(|view| view.go_to_part(index));
            }
            Target::Page(address) => self.open_page(&address),
            Target::Address(address) => self.copy_text(address, "the address"),
        }
    }

    pub(super) fn open_page(&mut self, address: &str) {
        let (name, anchor) = match address.split_once(")#") {
            Some((name, anchor)) => (&address[..=name.len()], Some(anchor)),
            None => (address, None),
        };
        let Some(page) = self.find_page(name) else {
            let near = self.finder.suggestions("", name).unwrap_or_default().join(", ");
            let hint = if near.is_empty() { "" } else { "; nearest: " };
            return self.say(format!("No manual entry for {name}{hint}{near}"));
        };
        self.open(Subject::Page(Box::new(page)));
        anchor.inspect(|anchor| self.view_mut().go_to_anchor(anchor));
    }

    /// Finds a page by a name in any of the forms `printf(3)`, `3 printf` and `git commit`.
    fn find_page(&self, name: &str) -> Option<PageFile> {
        let find = |word: &str, section| self.finder.find(word, &section).ok()?.into_iter().next();
        let hyphenated = |words: &str| words.split_whitespace().collect::<Vec<_>>().join("-");
        let in_section = || {
            let (section, words) = name.split_once(' ')?;
            self.finder
                .is_section(section)
                .ok()?
                .then(|| find(&hyphenated(words), Some(section.into())))?
        };
        // References often have the wrong section, so the last attempt ignores it.
        let reference = PageReference::parse(name);
        find(name, None).or_else(in_section).or_else(|| find(&hyphenated(reference.name()), None))
    }

    /// Jumps to the first part that matches `--heading` or `--option`, and lists them if there are
    /// several.
    pub(super) fn go_to_wanted(&mut self, wanted: &[Wanted]) {
        let (view, parts) = (self.view(), self.view().parts());
        let found: Vec<_> = wanted.iter().flat_map(|wanted| wanted.find(&parts)).collect();
        let missed = wanted.iter().find(|wanted| wanted.find(&parts).is_empty());
        self.message = missed.map(|wanted| wanted.miss(&parts, view.title()));
        found.first().inspect(|&&first| self.follow(Target::Part(first)));
        if found.len() > 1 {
            self.open_menu(lists::namesakes(self.view(), &found), "");
        }
    }
}
