//! Runs a full-text search of all pages from the pager. The first search builds an index, so it
//! runs on a background thread and can be cancelled.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crossterm::event::Event;
use rman_manpath::parallel;

use super::keys::{self, Action};
use super::screen::Screen;
use super::{Pager, lists};
use crate::ask::full_text::{self, Answer, Question};
use crate::output::report::Failure;

const MOST_HITS: usize = 100;
/// How often the keyboard is polled during a search.
const PAUSE: Duration = Duration::from_millis(100);

/// Lets one search run at a time. A cancelled search keeps building the index, and the next one
/// waits for it instead of building another.
static TURN: Mutex<()> = Mutex::new(());

/// A search that is running, and the channel on which its result will arrive.
pub struct SearchTask {
    words: String,
    answer: Receiver<Result<Answer, Failure>>,
}

impl Pager<'_> {
    pub(super) fn search_all_pages(&mut self, words: &str) {
        if words.trim().is_empty() {
            return self.say("Type the words to search for, then Tab");
        }
        let (sender, answer) = mpsc::channel();
        let (library, query) = (Arc::clone(&self.renderer.library), words.to_owned());
        let search = move || {
            let _turn = TURN.lock();
            let is_wanted_section = &|_: &str| true;
            let question = Question {
                words: &query,
                is_wanted_section,
                most: MOST_HITS,
                shows_progress: false,
            };
            _ = sender.send(full_text::search_manual(&library, &question));
        };
        match std::thread::Builder::new().stack_size(parallel::STACK).spawn(search) {
            Ok(_) => {
                self.background = Some(SearchTask { words: words.into(), answer });
                self.say("Searching, which reads every page the first time; Ctrl-C cancels");
            }
            Err(error) => self.say(format!("Cannot search: {error}")),
        }
    }

    /// Waits for the search and shows its results, unless the user cancels first.
    pub(super) fn await_answer(&mut self, task: SearchTask, screen: &Screen) -> io::Result<()> {
        let SearchTask { words, answer } = task;
        self.message = None;
        let answer = loop {
            match answer.recv_timeout(PAUSE) {
                Ok(answer) => break answer,
                Err(RecvTimeoutError::Timeout) if !self.is_cancelled(screen)? => {}
                Err(_) => return Ok(()),
            }
        };
        match answer {
            Ok(answer) => self
                .open_menu(lists::pages_about(&words, &answer), &format!("No page has: {words}")),
            Err(failure) => self.say(failure.to_string()),
        }
        Ok(())
    }

    fn is_cancelled(&mut self, screen: &Screen) -> io::Result<bool> {
        while screen.has_input()? {
            match screen.next_event()? {
                Event::Key(key)
                    if matches!(keys::action(key), Some(Action::Cancel | Action::Clear)) =>
                {
                    return Ok(true);
                }
                Event::Resize(..) => self.resize(),
                _ => {}
            }
        }
        Ok(false)
    }
}
