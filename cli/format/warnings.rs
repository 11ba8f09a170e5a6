//! Which of the formatter's diagnostics are shown, and what they do to the exit status.

use rman::{Category, Diagnostic, Severity};

use crate::output::report::{self, Status};

/// The categories of warning that groff enables by default.
const USUAL: [&str; 6] = ["char", "number", "break", "space", "font", "file"];
/// Further categories of groff's that are accepted by name, even if rman has no such warnings.
const ACCEPTED: [&str; 6] = ["scale", "tab", "right-brace", "input", "space", "ig"];
/// The categories in which a warning may mean that text is dropped.
const DROPPING: [Category; 5] =
    [Category::Syntax, Category::Delim, Category::Escape, Category::Color, Category::Di];
/// The most warnings printed for a page. Some callers read standard error only at the end, so a
/// flood would fill the pipe and block both programs.
const MOST_DIAGNOSTICS: usize = 200;

#[derive(Clone)]
pub struct Warnings {
    enabled: Vec<Category>,
    /// Categories that are not enabled, but whose warnings are still shown if they dropped text.
    watched: Vec<Category>,
    /// Whether any warnings are printed. This is off until an option asks for one, because some
    /// callers mix standard error into the page.
    are_shown: bool,
    shows_errors: bool,
    /// Whether a warning that is shown fails the run (`--strict`).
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

    /// Applies the comma-separated list of `--warnings`, where `!name` turns a category off. An
    /// empty list means `mac`, the warnings about undefined macros.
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

    /// The categories that the formatter should collect. `File` is always among them, because a
    /// missing include loses text.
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
    /// `with_messages` adds the messages that the document prints itself, as with `.tm`.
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
