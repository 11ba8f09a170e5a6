//! The layout engine. The [`Typesetter`] takes characters and spaces, and makes lines and pages.
//!
//! - *Filling* collects words into a line until it passes the margin, and then breaks it.
//! - *Adjusting* widens the spaces of that line, or centres it.
//! - A finished line goes on the page, or into a *diversion*, which stores it for later.
//! - A *trap* is a place on the page where a macro has to be called, such as the footer's. The
//!   typesetter only queues an [`Event`] for it, and the interpreter makes the call.
//!
//! The crate knows nothing of roff's syntax. It is internal to `rman-nroff`, and its interface may
//! change in any release.

/// Defines a method that reads each named field. Only a [`Change`] writes them from outside.
macro_rules! getters {
    ($($field:ident $(.$read:ident())?: $type:ty),* $(,)?) => {
        $(pub fn $field(&self) -> $type {
            self.$field$(.$read())?
        })*
    };
}

mod breaking;
mod bulk;
mod change;
mod cue;
mod diversion;
mod environment;
mod fast_break;
pub mod fast_path;
mod fill;
mod gaps;
mod glyph;
mod hyphenate;
mod line;
mod line_end;
mod node;
mod padded;
mod pages;
mod paint;
mod patterns;
mod recording;
mod rows;
mod tabs;
mod tidy;
mod units;
mod vertical;

use std::collections::VecDeque;

use rman_devices::{Device, Page};

use environment::Setting;
use hyphenate::Hyphenator;

pub use change::{Change, SuspendedLayout};
pub use cue::{Cue, Look};
pub use diversion::{DiversionKind, Diverted};
pub use environment::{
    Adjustment, Alignment, Centering, Environment, HyphenMode, InputTrap, MarginCharacter,
    Numbering, Settings,
};
pub use glyph::{Glyph, Glyphs, Script, Traits};
pub use line::Line;
pub use node::{Item, Node, Style};
pub use padded::{Padded, first_chunk};
pub use pages::{Pages, VerticalState};
pub use patterns::Patterns;
pub use rows::DivertedPart;
pub use tabs::{TabAlignment, TabStop, TabStops};
pub use units::{Columns, Rows};

/// The capacity of a new line: enough nodes for a usual line and its padding.
const LINE_CAPACITY: usize = 160;
const SPARE_LINES: usize = 8;

/// The name of a trap's macro, as a number that only the interpreter understands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trap(pub u64);

/// Something that the interpreter has to handle before it reads more input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A page or diversion trap was sprung. Finished lines are held back until the interpreter has
    /// called the macro and then [`Typesetter::resume`].
    Trap(Trap),
    /// An input trap has counted its lines. Its macro has to be called, but output goes on.
    InputTrap(Trap),
    /// A line is wider than the margin, because it had no place to break.
    Overlong,
    /// A line could not be justified, because it has no space to stretch. This is reported only
    /// after [`Typesetter::report_short_lines`].
    Unadjusted,
    /// The output has outgrown its limit, and the rest is dropped.
    Full,
    /// The last page is complete, and nothing more will be set.
    Ended,
}

/// Turns characters and spaces into lines on a page.
#[derive(Debug)]
pub struct Typesetter {
    env: Environment,
    glyphs: Glyphs,
    hyphenator: Hyphenator,
    pages: Pages,
    /// The character that ends a hyphenated line.
    hyphen: Glyph,
    /// Whether the tidy layout is on, which breaks lines for narrow screens and not as groff does.
    tidy: bool,
    /// Whether diversions hold the cells of a table, which the tidy layout breaks differently.
    is_in_table: bool,
    reports_short_lines: bool,
    /// Whether any line may hold an [`Item::Spacing`] or [`Item::ExtraSpace`]. Until then, lines
    /// need not be searched for them.
    has_own_spacing: bool,
    /// While the page is run for its document tree: the lines so far, which are not painted.
    recording: Option<Vec<Node>>,
    /// While recording, the line of the source that is being read.
    source_line: u32,
    /// How much longer than the line length a line may be. It is huge while recording.
    extra_room: Columns,
    /// The open diversions, with the innermost last.
    diversions: Vec<diversion::Diversion>,
    events: VecDeque<Event>,
    /// Whether a trap was sprung whose macro has not been called yet. Lines then wait in
    /// `held_lines`.
    is_held: bool,
    held_lines: VecDeque<vertical::HeldLine>,
    /// Notes that are added with the next glyph, so that a note alone never begins a line.
    waiting_notes: Vec<Node>,
    /// Which end of the next justified line gets the wider spaces. groff alternates between them.
    wider_side: gaps::Side,
    /// Where the gaps of the line that is being adjusted are. It is kept to reuse its memory.
    gaps: gaps::Gaps,
    /// Empty lists of nodes, which are kept to reuse their memory.
    spare_nodes: Vec<Vec<Node>>,
    /// The bytes of memory that the page and all diversions may still take.
    size_limit: usize,
}

impl Typesetter {
    /// `capacity` is the expected size of the output in bytes, and `size_limit` the greatest.
    pub fn new(device: Device, script: Script, capacity: usize, size_limit: usize) -> Self {
        let mut glyphs = Glyphs::new(device, script);
        Self {
            env: Environment {
                line: Line { nodes: Vec::with_capacity(LINE_CAPACITY), ..Line::default() },
                ..Environment::default()
            },
            hyphen: glyphs.continuation_hyphen(),
            glyphs,
            hyphenator: Hyphenator::default(),
            pages: Pages::new(Page::new(device, capacity)),
            tidy: false,
            is_in_table: false,
            reports_short_lines: false,
            has_own_spacing: false,
            recording: None,
            source_line: 0,
            extra_room: Columns::ZERO,
            diversions: Vec::new(),
            events: VecDeque::new(),
            is_held: false,
            held_lines: VecDeque::new(),
            waiting_notes: Vec::new(),
            wider_side: Default::default(),
            gaps: Default::default(),
            spare_nodes: Vec::new(),
            size_limit,
        }
    }

    /// The settings of the current environment.
    pub fn settings(&self) -> &Settings {
        &self.env.settings
    }

    /// The pending line: the text that has been collected and not yet set.
    pub fn line(&self) -> &Line {
        &self.env.line
    }

    pub fn glyphs(&self) -> &Glyphs {
        &self.glyphs
    }

    pub fn glyphs_mut(&mut self) -> &mut Glyphs {
        &mut self.glyphs
    }

    /// `.hw`: `word` has a hyphen at each place where it may be broken.
    pub fn add_hyphenation_exception(&mut self, word: &str) {
        self.hyphenator.add_exception(word);
    }

    pub fn pages(&self) -> &Pages {
        &self.pages
    }

    pub fn environment(&self) -> &Environment {
        &self.env
    }

    /// Switches to another environment, and returns the one that was current.
    pub fn switch_environment(&mut self, mut environment: Environment) -> Environment {
        if self.is_recording() {
            environment.settings.take_roles();
        }
        std::mem::replace(&mut self.env, environment)
    }

    pub fn set_tidy(&mut self, tidy: bool) {
        self.tidy = tidy;
    }

    pub fn report_short_lines(&mut self, on: bool) {
        self.reports_short_lines = on;
    }

    /// `\x`: an item that asks for empty rows around its line.
    pub fn extra_space(&mut self, distance: Rows) -> Item {
        self.has_own_spacing = true;
        Item::ExtraSpace(distance)
    }

    pub fn has_event(&self) -> bool {
        !self.events.is_empty()
    }

    pub fn next_event(&mut self) -> Option<Event> {
        let event = self.events.pop_front();
        self.is_held &= !matches!(event, Some(Event::Trap(_)));
        event
    }

    fn spare_nodes(&mut self) -> Vec<Node> {
        self.spare_nodes.pop().unwrap_or_else(|| Vec::with_capacity(LINE_CAPACITY))
    }

    /// Keeps a vector that is no longer needed, so that a later line can reuse its memory.
    pub fn recycle(&mut self, mut nodes: Vec<Node>) {
        if nodes.capacity() == LINE_CAPACITY && self.spare_nodes.len() < SPARE_LINES {
            nodes.clear();
            self.spare_nodes.push(nodes);
        }
    }

    #[cold]
    fn spring(&mut self, trap: Trap) {
        self.is_held = true;
        self.events.push_back(Event::Trap(trap));
    }
}
