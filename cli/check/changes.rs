//! The output of `--compare`, as text or JSON.

use std::io::{self, IsTerminal};

use rman_compare::{Change, Difference, Fate, Passage, TopicKind};
use serde_json::{Value, json};

use crate::output::palette::Coloring;
use crate::output::report::{self, Failure};
use crate::output::{cells, terminal};

/// The version of the JSON format. It rises only when a member is removed or changes its meaning.
const JSON_VERSION: u32 = 1;
/// How much of a new section's or entry's text is shown, in columns.
const WIDEST_EXCERPT: usize = 140;
const TEXT_INDENT: &str = "      ";

pub enum PageChange {
    /// The page is new, and has this summary.
    Added(String),
    Removed(String),
    Changed(Vec<Change>),
}

pub enum ChangeOutput {
    Text {
        has_colors: bool,
    },
    /// The pages so far, which are printed as one document at the end.
    Json(Vec<Value>),
}

impl ChangeOutput {
    pub fn new(is_json: bool, coloring: Coloring) -> Self {
        let has_colors =
            coloring.colors_output() || coloring.allows_colors() && terminal::is_interactive();
        if is_json { Self::Json(Vec::new()) } else { Self::Text { has_colors } }
    }

    pub fn add(&mut self, name: &str, change: PageChange) -> Result<(), Failure> {
        match self {
            Self::Text { has_colors } => {
                report::print(Painter { has_colors: *has_colors }.page(name, &change))
            }
            Self::Json(pages) => {
                pages.push(page_as_json(name, &change));
                Ok(())
            }
        }
    }

    pub fn finish(self) -> Result<(), Failure> {
        let Self::Json(pages) = self else { return Ok(()) };
        report::print_line(json!({ "version": JSON_VERSION, "pages": pages }))
    }
}

fn kind_name(kind: TopicKind) -> &'static str {
    match kind {
        TopicKind::Header => "header",
        TopicKind::Section => "section",
        TopicKind::Option => "option",
        TopicKind::Entry => "entry",
    }
}

fn fate_name(fate: Fate) -> &'static str {
    match fate {
        Fate::Kept => "kept",
        Fate::Removed => "removed",
        Fate::Added => "added",
    }
}

fn page_as_json(name: &str, change: &PageChange) -> Value {
    match change {
        PageChange::Added(summary) => {
            json!({ "page": name, "change": "added", "summary": summary, "changes": [] })
        }
        PageChange::Removed(summary) => {
            json!({ "page": name, "change": "removed", "summary": summary, "changes": [] })
        }
        PageChange::Changed(changes) => {
            json!({ "page": name, "change": "changed", "changes": Value::from_iter(changes.iter().map(as_json)) })
        }
    }
}

fn as_json(Change { kind, path, difference }: &Change) -> Value {
    let piece = |(fate, text): &(Fate, String)| json!({ "change": fate_name(*fate), "text": text });
    let passage = |pieces: &Passage| Value::from_iter(pieces.iter().map(piece));
    let (change, member, content) = match difference {
        Difference::Added(text) => ("added", "text", json!(text)),
        Difference::Removed(text) => ("removed", "text", json!(text)),
        Difference::Changed(passages) => {
            ("changed", "passages", passages.iter().map(passage).collect())
        }
    };
    json!({ "kind": kind_name(*kind), "path": path, "change": change, member: content })
}

struct Painter {
    has_colors: bool,
}

impl Painter {
    fn page(&self, name: &str, change: &PageChange) -> String {
        let name = report::printable(name);
        let whole = |fate: Fate, summary: &str| {
            let dash = if summary.is_empty() { "" } else { " - " };
            format!(
                "{name}: page {}{dash}{}\n",
                self.paint(fate, fate_name(fate)),
                report::printable(summary)
            )
        };
        match change {
            PageChange::Added(summary) => whole(Fate::Added, summary),
            PageChange::Removed(summary) => whole(Fate::Removed, summary),
            PageChange::Changed(changes) => {
                changes.iter().fold(format!("{name}\n"), |text, change| text + &self.change(change))
            }
        }
    }

    fn change(&self, Change { kind, path, difference }: &Change) -> String {
        let (fate, paragraphs) = match difference {
            Difference::Added(text) => (Fate::Added, vec![vec![(Fate::Kept, excerpt(text))]]),
            Difference::Removed(_) => (Fate::Removed, Vec::new()),
            Difference::Changed(passages) => (Fate::Kept, passages.clone()),
        };
        let verb = if fate == Fate::Kept { "changed" } else { fate_name(fate) };
        let label = self.paint(fate, &format!("{verb} {}", kind_name(*kind)));
        let place = if *kind == TopicKind::Header {
            String::new()
        } else {
            format!(": {}", path.join(" > "))
        };
        let title = format!("  {label}{}\n", report::printable(place));
        paragraphs.iter().fold(title, |text, passage| text + &self.passage(passage))
    }

    /// Marks words as `git diff --word-diff` does. Only on a terminal is the line wrapped.
    fn passage(&self, passage: &Passage) -> String {
        let width =
            if io::stdout().is_terminal() { terminal::width() as usize } else { usize::MAX };
        let (mut text, mut column) = (String::new(), 0);
        for (fate, words) in passage {
            let marked = match fate {
                Fate::Kept => words.clone(),
                Fate::Removed => format!("[-{words}-]"),
                Fate::Added => format!("{{+{words}+}}"),
            };
            for word in report::printable(marked).split_whitespace() {
                let length = unicode_width::UnicodeWidthStr::width(word);
                if column > 0 && column + 1 + length > width {
                    text.push('\n');
                    column = 0;
                }
                let gap = if column == 0 { TEXT_INDENT } else { " " };
                text.extend([gap, &self.paint(*fate, word)]);
                column += gap.len() + length;
            }
        }
        if text.is_empty() { text } else { text + "\n" }
    }

    fn paint(&self, fate: Fate, text: &str) -> String {
        match fate {
            Fate::Removed if self.has_colors => format!("\x1b[31m{text}\x1b[0m"),
            Fate::Added if self.has_colors => format!("\x1b[32m{text}\x1b[0m"),
            _ => text.to_owned(),
        }
    }
}

fn excerpt(text: &str) -> String {
    match cells::fitting(text, WIDEST_EXCERPT) {
        start if start.len() == text.len() => text.to_owned(),
        start => format!("{} ...", start.rsplit_once(' ').map_or(start, |(words, _)| words)),
    }
}
