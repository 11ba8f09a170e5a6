//! Which of the formatter's diagnostics are shown, and what they do to the exit status.

use rman::{Category, Diagnostic, Severity};

use crate::output::report::{self, Status};

/// What groff warns of unasked.
const USUAL: [&str; 6] = ["char", "number", "break", "space", "font", "file"];
/// groff's categories that the formatter may have nothing to say in.
const ACCEPTED: [&str; 6] = ["scale", "tab", "right-brace", "input", "space", "ig"];
/// The categories in which a warning may mean that text is dropped.
const DROPPING: [Category; 5] =
    [Category::Syntax, Category::Delim, Category::Escape, Category::Color, Category::Di];
/// Some callers do not read standard error until the end, and would block on a flood.
const MOST_DIAGNOSTICS: usize = 200;

#[derive(Clone)]
pub struct Warnings {
    enabled: Vec<Category>,
    /// Those in which only the warnings of dropped text are wanted.
    watched: Vec<Category>,
    /// Warnings stay unseen until one is asked for, because some callers put them into the page.
    are_shown: bool,
    shows_errors: bool,
    is_strict: bool,
}

impl Default for Warnings {
    fn default() -> Self {
        let enabled = USUAL.into_iter().filter_map(Category::from_name).collect();
        Self {
            enabled,
            watched: DROPPING.into(),
            are_shown: false,
            shows_errors: true,
            is_strict: false,
        }
    }
}

impl Warnings {
    /// Turns a category, or the group `all` or `w`, on or off.
    pub fn turn(&mut self, name: &str, on: bool) {
        let is_named = |category: &Category| match name {
            "w" => true,
            // As in groff, these three are too noisy for "all".
            "all" => !matches!(category.name(), "di" | "mac" | "reg"),
            _ => category.name() == name,
        };
        if !Category::ALL.iter().any(is_named) && !ACCEPTED.contains(&name) {
            report::warn(format_args!("unknown warning category '{name}'"));
        }
        self.enabled.retain(|category| !is_named(category));
        self.watched.retain(|category| !is_named(category));
        self.enabled.extend(Category::ALL.iter().filter(|category| on && is_named(category)));
        self.are_shown |= on;
    }

    /// Follows the list of `--warnings`, in which `!` turns a category off. No list means `mac`.
    pub fn follow_list(&mut self, list: &str) {
        let words = if list.is_empty() { "mac" } else { list }.split(',');
        for word in words.filter(|word| !word.is_empty()) {
            self.turn(word.trim_start_matches('!'), !word.starts_with('!'));
        }
        self.show();
    }

    pub fn show(&mut self) {
        self.are_shown = true;
    }

    pub fn are_shown(&self) -> bool {
        self.are_shown
    }

    pub fn silence(&mut self) {
        self.turn("w", false);
        self.shows_errors = false;
    }

    pub fn set_strict(&mut self) {
        if !self.are_shown {
            self.follow_list("");
        }
        self.is_strict = true;
    }

    /// The categories to ask the formatter for. A file that is missing always matters.
    pub fn categories(&self) -> Vec<Category> {
        self.enabled
            .iter()
            .chain(&self.watched)
            .copied()
            .filter(|_| self.are_shown)
            .chain([Category::File])
            .collect()
    }

    /// Prints the diagnostics that were asked for, and those that mean that text is missing.
    pub fn report(&self, diagnostics: &[Diagnostic], with_messages: bool) -> Status {
        let (mut count, mut status) = (0, Status::Success);
        for diagnostic in diagnostics {
            let is_wanted = match diagnostic.severity {
                _ if diagnostic.loses_text => self.shows_errors,
                Severity::Warning(category) => {
                    self.are_shown
                        && (self.enabled.contains(&category)
                            || diagnostic.drops_text && self.watched.contains(&category))
                }
                _ => self.are_shown || with_messages,
            };
            if diagnostic.loses_text
                || (self.is_strict && is_wanted && diagnostic.severity != Severity::Message)
            {
                status = Status::Failed;
            }
            count += usize::from(is_wanted);
            if is_wanted && (count <= MOST_DIAGNOSTICS || diagnostic.severity == Severity::Error) {
                report::say(diagnostic);
            }
        }
        if count > MOST_DIAGNOSTICS {
            report::warn(format_args!("{} more diagnostics", count - MOST_DIAGNOSTICS));
        }
        status
    }
}
