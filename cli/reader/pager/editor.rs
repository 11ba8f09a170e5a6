//! A one-line text editor for prompts, with the key bindings of readline.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::output::cells;

#[derive(Clone, Default)]
pub struct Editor {
    pub text: String,
    /// The cursor's byte offset in `text`.
    pub cursor: usize,
    /// While the user browses the history: the text they had typed, and the index of the line
    /// shown.
    recalled: Option<(String, usize)>,
}

impl Editor {
    pub fn with(text: &str) -> Self {
        Self { text: text.into(), cursor: text.len(), recalled: None }
    }

    /// Applies a key, and returns whether it is an editing key.
    pub fn edit(&mut self, key: KeyEvent) -> bool {
        use KeyCode::{Backspace, Char, Delete, End, Home, Left, Right};
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        let alt = key.modifiers.contains(KeyModifiers::ALT);
        match (key.code, control, alt) {
            (Left, false, false) | (Char('b'), true, _) => self.cursor = self.before(),
            (Right, false, false) | (Char('f'), true, _) => self.cursor = self.after(),
            (Left, ..) | (Char('b'), _, true) => self.cursor = self.word_before(),
            (Right, ..) | (Char('f'), _, true) => self.cursor = self.word_after(),
            (Home, ..) | (Char('a'), true, _) => self.cursor = 0,
            (End, ..) | (Char('e'), true, _) => self.cursor = self.text.len(),
            (Backspace, _, true) | (Char('w'), true, _) => self.delete_to(self.word_before()),
            (Backspace, ..) | (Char('h'), true, _) => self.delete_to(self.before()),
            (Delete, ..) | (Char('d'), true, _) => self.delete_to(self.after()),
            (Char('d'), _, true) => self.delete_to(self.word_after()),
            (Char('u'), true, _) => self.delete_to(0),
            (Char('k'), true, _) => self.delete_to(self.text.len()),
            (Char(character), false, _) if !character.is_control() => {
                self.text.insert(self.cursor, character);
                (self.cursor, self.recalled) = (self.cursor + character.len_utf8(), None);
            }
            _ => return false,
        }
        true
    }

    /// Shows an earlier or later line that starts with what had been typed, as less does.
    pub fn recall(&mut self, history: &[String], way: isize) {
        let (typed, shown) = self.recalled.take().unwrap_or((self.text.clone(), history.len()));
        let fits = |&number: &usize| history[number].starts_with(&typed);
        let next = match way {
            1.. => (shown + 1..history.len()).find(fits).unwrap_or(history.len()),
            _ => (0..shown).rfind(fits).unwrap_or(shown),
        };
        *self = Self::with(history.get(next).unwrap_or(&typed));
        self.recalled = Some((typed, next));
    }

    fn delete_to(&mut self, end: usize) {
        let start = self.cursor.min(end);
        self.text.replace_range(start..self.cursor.max(end), "");
        (self.cursor, self.recalled) = (start, None);
    }

    /// The offset of the previous grapheme cluster.
    fn before(&self) -> usize {
        cells::clusters(&self.text[..self.cursor]).last().map_or(0, |cluster| cluster.at)
    }

    /// The offset of the next grapheme cluster.
    fn after(&self) -> usize {
        self.cursor
            + cells::clusters(&self.text[self.cursor..]).next().map_or(0, |next| next.text.len())
    }

    fn word_before(&self) -> usize {
        self.text[..self.cursor].trim_end().trim_end_matches(|c: char| !c.is_whitespace()).len()
    }

    fn word_after(&self) -> usize {
        let rest = self.text[self.cursor..].trim_start();
        self.text.len() - rest.trim_start_matches(|c: char| !c.is_whitespace()).len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_letter_is_deleted_with_its_accents() {
        let mut editor = Editor::with("aq\u{323}\u{307}日");
        assert!(editor.edit(KeyCode::Left.into()) && editor.edit(KeyCode::Backspace.into()));
        assert_eq!((&*editor.text, editor.cursor), ("a日", 1));
    }

    #[test]
    fn history_offers_the_lines_that_start_as_typed() {
        let (history, mut editor) = (["tea", "pot", "tin"].map(String::from), Editor::with("t"));
        let shown = [-1, -1, -1, 1, 1].map(|way| {
            editor.recall(&history, way);
            editor.text.clone()
        });
        assert_eq!(shown, ["tin", "tea", "tea", "tin", "t"]);
    }
}
