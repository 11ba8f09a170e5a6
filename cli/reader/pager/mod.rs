//! The built-in pager. Unlike less it has the page's source, so it formats the page again when the
//! window is resized, and it knows the headings, options and references.
//!
//! The files, by their job:
//!
//! - What is shown: [`view`] (a text), [`menu`] and [`lists`] (a list to pick from).
//! - Input: [`keys`] maps keys to actions, which [`actions`], [`prompt`] and [`picking`] carry out
//!   in a text, at a prompt and in a list. [`mouse`] handles the mouse, and [`editor`] typed text.
//! - Navigation: [`jumps`], with [`jump_list`] and [`position`] for going back.
//! - Features: [`search`] (in the page), [`background`] (in all pages), [`copy`] and [`watching`].
//! - Output: [`draw`], [`status`] and [`screen`].

mod actions;
mod background;
mod copy;
mod draw;
mod editor;
mod jump_list;
mod jumps;
mod keys;
mod lists;
mod menu;
mod mouse;
mod picking;
mod position;
mod prompt;
mod screen;
mod search;
mod status;
mod view;
mod watching;

use std::collections::HashMap;
use std::io;

use background::SearchTask;
use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind};
use jump_list::JumpList;
use jumps::Location;
use keys::{Action, Prefix};
use menu::Menu;
use mouse::Drag;
use prompt::{Histories, Prompt};
use rman_manpath::PageFile;
use screen::Screen;
use search::Search;
use view::{Subject, View};
use watching::Watching;
pub use watching::{POLL_INTERVAL, Revision, watch};

use super::extract::{Extract, Wanted};
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::output::palette::Palette;
use crate::output::report::{Failure, Outcome, Status};
use crate::output::terminal;

/// The width in columns of the sidebar, which shows the outline, including its dividing line.
const SIDEBAR: usize = 28;
/// The narrowest window that has room for the sidebar.
const WIDE_WINDOW: usize = 90;

/// What the pager starts with.
pub enum Topic {
    Page(PageFile),
    /// A list to pick from. Each choice is a line to show, and the `name(section)` or
    /// `name(section)#anchor` that it opens.
    List {
        title: String,
        choices: Vec<(String, String)>,
    },
    AllPages,
}

/// The whole state of the pager. Its methods are spread over this module's files.
struct Pager<'a> {
    renderer: &'a Renderer,
    finder: Finder,
    palette: Palette,
    /// Every text that has been opened.
    views: Vec<View>,
    /// The index in `views` of the text being shown.
    current: usize,
    /// The list, if any, that is shown in place of the text.
    menu: Option<Menu>,
    jumps: JumpList<Location>,
    /// The positions that the user has saved with `m` and a letter.
    marks: HashMap<char, Location>,
    columns: usize,
    /// The number of rows for text, which excludes the status line.
    rows: usize,
    max_width: u32,
    wants_sidebar: bool,
    wants_mouse: bool,
    search: Option<Search>,
    shows_matches: bool,
    prompt: Option<Prompt>,
    histories: Histories,
    /// The repeat count typed before a command, as in `50p`.
    count: Option<usize>,
    /// The first key of a two-key command, while the second is awaited.
    prefix: Option<Prefix>,
    drag: Option<Drag>,
    /// The index of the example or entry that the last key copied. It is highlighted.
    copied: Option<usize>,
    /// Text to send to the terminal's clipboard once the current event has been handled.
    clipboard: Option<String>,
    /// A search of all pages that is still running.
    background: Option<SearchTask>,
    watching: Option<Watching<'a>>,
    /// What is drawn between the text and the status line.
    note_rows: Vec<String>,
    message: Option<String>,
    is_done: bool,
}

pub fn browse(topic: Topic, renderer: &Renderer, finder: &Finder) -> Outcome {
    browse_at(topic, None, renderer, finder)
}

/// Runs the pager, starting at the section or entry with the given anchor.
pub fn browse_at(
    topic: Topic,
    anchor: Option<&str>,
    renderer: &Renderer,
    finder: &Finder,
) -> Outcome {
    let mut pager = Pager::new(topic, renderer, finder)?;
    anchor.inspect(|anchor| pager.view_mut().go_to_anchor(anchor));
    pager.read()
}

/// Runs the pager on a page, starting at the part that `extract` selects.
pub fn browse_extract(
    page: &PageFile,
    extract: &Extract,
    renderer: &Renderer,
    finder: &Finder,
) -> Outcome {
    let mut pager = Pager::new(Topic::Page(page.clone()), renderer, finder)?;
    match extract {
        Extract::Outline if pager.columns >= WIDE_WINDOW => pager.act(Action::Sidebar, None),
        Extract::Outline => pager.act(Action::Outline, None),
        Extract::Examples => pager.go_to_wanted(&[Wanted::Heading("example".into())]),
        Extract::Parts(wanted) => pager.go_to_wanted(wanted),
    }
    pager.read()
}

impl<'a> Pager<'a> {
    fn new(topic: Topic, renderer: &'a Renderer, finder: &Finder) -> Result<Self, Failure> {
        let (subject, menu) = match topic {
            Topic::Page(page) => (Subject::Page(Box::new(page)), None),
            Topic::List { title, choices } => {
                (Subject::Nothing, Some(lists::given(title, choices)))
            }
            Topic::AllPages => (Subject::Nothing, Some(lists::all_pages(&renderer.library)?)),
        };
        let max_width = renderer.max_width.or_else(|| terminal::width_variable("MANWIDTH"));
        let has_colors = renderer.coloring.allows_colors();
        let mut pager = Self {
            renderer,
            finder: finder.for_references(),
            palette: has_colors.then(Palette::from_environment).unwrap_or_default(),
            views: vec![View::new(subject, renderer)],
            current: 0,
            menu,
            jumps: JumpList::default(),
            marks: HashMap::new(),
            columns: 0,
            rows: 0,
            max_width: max_width.unwrap_or(u32::MAX),
            wants_sidebar: false,
            wants_mouse: true,
            search: None,
            shows_matches: false,
            prompt: None,
            histories: Histories::default(),
            count: None,
            prefix: None,
            drag: None,
            copied: None,
            clipboard: None,
            background: None,
            watching: None,
            note_rows: Vec::new(),
            message: None,
            is_done: false,
        };
        pager.resize();
        Ok(pager)
    }

    /// Runs until the user quits, and then reports the diagnostics of the first page.
    fn read(mut self) -> Outcome {
        let failure = |error| Failure::new(Status::Failed, format_args!("terminal: {error}"));
        if self.menu.is_some() || self.watching.is_some() || self.view().row_count() > 0 {
            self.run().map_err(failure)?;
        }
        match &self.views[0].outcome {
            Ok(Some(document)) => {
                Ok(self.renderer.roff.warnings.report(document.diagnostics(), false))
            }
            Ok(None) => Ok(Status::Success),
            Err(error) => Ok(Failure::from(error.clone()).report()),
        }
    }

    /// The event loop. It skips drawing while more input is waiting.
    fn run(&mut self) -> io::Result<()> {
        let mut screen = Screen::open()?;
        while !self.is_done {
            screen.set_mouse(self.wants_mouse)?;
            if self.background.is_some() || !screen.has_input()? {
                screen.write(&self.renderer.charset.encode(&self.frame()))?;
            }
            if let Some(search) = self.background.take() {
                self.await_answer(search, &screen)?;
                continue;
            }
            if self.await_revision(&screen)? {
                continue;
            }
            match screen.next_event()? {
                Event::Key(key) if key.kind == KeyEventKind::Release => {}
                Event::Key(key) if keys::action(key) == Some(Action::Suspend) => {
                    screen.suspend()?;
                    self.resize();
                }
                Event::Key(key) => match keys::after_escape(key) {
                    Some(second) => [KeyCode::Esc.into(), second]
                        .into_iter()
                        .for_each(|key| self.handle_key(key)),
                    None => self.handle_key(key),
                },
                Event::Mouse(event) => self.handle_mouse(event),
                Event::Resize(..) => self.resize(),
                _ => {}
            }
            self.clipboard.take().map_or(Ok(()), |text| screen.copy(&text))?;
        }
        Ok(())
    }

    /// Sends a key to whatever has the focus: the prompt, a list or the text.
    fn handle_key(&mut self, key: KeyEvent) {
        (self.message, self.drag) = (None, None);
        if self.prompt.is_some() {
            self.press_at_prompt(key);
        } else if self.menu.is_some() {
            self.press_in_menu(key);
        } else {
            self.press_in_text(key);
        }
    }

    fn view(&self) -> &View {
        &self.views[self.current]
    }

    fn view_mut(&mut self) -> &mut View {
        &mut self.views[self.current]
    }

    /// Shows a message in the status line until the next key.
    fn say(&mut self, message: impl Into<String>) {
        self.message = Some(message.into());
    }

    fn resize(&mut self) {
        let (columns, rows) = screen::size();
        (self.columns, self.rows) = (columns, rows.max(2) - 1);
        self.note_rows = self.note_rows(self.rows);
        self.rows -= self.note_rows.len();
        self.refresh();
    }

    /// The width of the sidebar, or zero if it is hidden.
    fn sidebar(&self) -> usize {
        if self.wants_sidebar && self.columns >= WIDE_WINDOW { SIDEBAR } else { 0 }
    }

    fn text_columns(&self) -> usize {
        self.columns - self.sidebar()
    }

    /// The width to format the page for.
    fn width(&self) -> u32 {
        self.max_width.min(self.text_columns() as u32)
    }

    /// Updates the layout and the highlights, after the window or the search has changed.
    fn refresh(&mut self) {
        let (width, view) = (self.width(), &mut self.views[self.current]);
        view.lay_out(self.renderer, width, self.rows);
        view.mark_matches(self.search.as_ref().filter(|_| self.shows_matches));
        self.drag = None;
        if let Some(menu) = &mut self.menu {
            menu.set_rows(self.rows);
        }
    }
}
