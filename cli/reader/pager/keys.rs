//! Maps keys to actions. Where less has a key for an action, the pager uses the same one.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// What a key does. The number in a variant is a direction: 1 for forward, -1 for back.
///
/// `Clear` (Esc) removes the highlights and the selection, or leaves a prompt or list. `Cancel`
/// (Ctrl-C) does the same, but never quits. `Highlights`, `Sidebar` and `Mouse` are toggles.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Line(isize),
    HalfPage(isize),
    Page(isize),
    Sideways(isize),
    Heading(isize),
    Link(isize),
    Width(isize),
    Top,
    Bottom,
    Percent,
    Search {
        backward: bool,
    },
    NextMatch {
        reversed: bool,
    },
    Filter,
    Prefix(Prefix),
    SetMark(char),
    GoToMark(char),
    Options,
    Outline,
    Sidebar,
    AllPages,
    Open,
    Follow,
    Back,
    Forward,
    Copy,
    Mouse,
    Position,
    Clear,
    Highlights,
    Cancel,
    Help,
    Redraw,
    Suspend,
    /// Leaves a page for the results that led to it, or else quits.
    Close,
    Quit,
}

/// The first key of a two-key command, such as the `m` of `ma`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    SetMark,
    GoToMark,
    Colon,
    Z,
}

/// The help screen. A test checks that the manual page rman(1) has the same rows.
pub const HELP: &str = "\
Moving
  j k        a line, as do the arrows
  d u        half a screen
  Space b    a screen
  g G        to the start or the end
  50p        to the middle
  Left Right sideways
  ] [        the next or previous heading

Finding
  / ?        search onward or back
  n N        the next or previous match
  &          only the lines that match
  Esc        clear the highlights
  o          the outline
  O          keep it beside the text
  -          the options
  i          all pages
  E :e       open a page by name

Following
  Tab        select the next reference
  Shift-Tab  select the one before
  Enter      follow it
  Backspace  go back from any jump
  ( )        go back, or forward again
  ma 'a      set mark a, or go to it
  ''         to where you just were

At a prompt
  Up Down    earlier answers
  Ctrl-A     to the start
  Ctrl-E     to the end
  Ctrl-W     delete a word
  Ctrl-U     delete to the start
  Ctrl-C     cancel

Other keys
  c          copy an example or entry
  v          let go of the mouse
  =          say where you are
  + _        widen or narrow the text
  Ctrl-Z     suspend
  h          list the keys
  q          quit, or return to the results; Q always quits
";

impl Prefix {
    pub fn key(self) -> char {
        match self {
            Self::SetMark => 'm',
            Self::GoToMark => '\'',
            Self::Colon => ':',
            Self::Z => 'Z',
        }
    }

    /// What the status line shows while the second key is awaited.
    pub fn question(self) -> &'static str {
        match self {
            Self::SetMark => "Set mark:",
            Self::GoToMark => "Go to mark:",
            Self::Colon => ":",
            Self::Z => "Z",
        }
    }
}

pub fn name(key: KeyEvent) -> String {
    let held = |modifier, name| if key.modifiers.contains(modifier) { name } else { "" };
    format!(
        "{}{}{}",
        held(KeyModifiers::CONTROL, "Ctrl-"),
        held(KeyModifiers::ALT, "Alt-"),
        key.code
    )
}

pub fn is_erase(key: KeyEvent) -> bool {
    key.code == KeyCode::Backspace
        || key == KeyEvent::new(KeyCode::Char('h'), KeyModifiers::CONTROL)
}

/// Returns the second key if an Alt combination is really Esc followed quickly by that key.
///
/// Terminals send both as the same bytes. Only combinations that have a binding are read as Alt.
pub fn after_escape(key: KeyEvent) -> Option<KeyEvent> {
    let is_two = key.modifiers.contains(KeyModifiers::ALT)
        && matches!(key.code, KeyCode::Char(character) if !"bdfuv<>".contains(character));
    is_two.then(|| KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT))
}

/// The action for the second key of a two-key command.
pub fn action_after(prefix: Prefix, key: KeyEvent) -> Option<Action> {
    let character = key.code.as_char()?;
    Some(match (prefix, character, key.modifiers.contains(KeyModifiers::CONTROL)) {
        (Prefix::GoToMark, 'x', true) => Action::GoToMark('\''),
        (.., true) => return None,
        (Prefix::SetMark, ..) if character.is_alphanumeric() => Action::SetMark(character),
        (Prefix::GoToMark, ..) => Action::GoToMark(character),
        (Prefix::Colon, 'e', _) => Action::Open,
        (Prefix::Colon, 'f', _) => Action::Position,
        (Prefix::Colon, 'n', _) => Action::Forward,
        (Prefix::Colon, 'p', _) => Action::Back,
        (Prefix::Colon, 'q' | 'Q', _) | (Prefix::Z, 'Z', _) => Action::Quit,
        _ => return None,
    })
}

pub fn action(key: KeyEvent) -> Option<Action> {
    use KeyCode::{BackTab, Backspace, Char, Down, End, Enter, Esc, F, Home, Left, PageDown};
    use KeyCode::{PageUp, Right, Tab, Up};
    if key.modifiers.contains(KeyModifiers::CONTROL) {
        return Some(match key.code {
            Char('n' | 'e') => Action::Line(1),
            Char('p' | 'y' | 'k') => Action::Line(-1),
            Char('d') => Action::HalfPage(1),
            Char('u') => Action::HalfPage(-1),
            Char('f' | 'v') => Action::Page(1),
            Char('b') => Action::Page(-1),
            Char('j') => Action::Follow,
            Char('h' | 'o' | 't') => Action::Back,
            Char('x') => Action::Prefix(Prefix::GoToMark),
            Char('g') => Action::Position,
            Char('l' | 'r') => Action::Redraw,
            Char('z') => Action::Suspend,
            Char('c') => Action::Cancel,
            _ => return None,
        });
    }
    let has_alt = key.modifiers.contains(KeyModifiers::ALT);
    Some(match key.code {
        Left if has_alt => Action::Back,
        Right if has_alt => Action::Forward,
        Char('u') if has_alt => Action::Highlights,
        Char('v') if has_alt => Action::Page(-1),
        Char('j' | 'e' | 'J') | Down => Action::Line(1),
        Char('k' | 'y' | 'K' | 'Y') | Up => Action::Line(-1),
        Char('d') => Action::HalfPage(1),
        Char('u') => Action::HalfPage(-1),
        Char(' ' | 'f' | 'z') | PageDown => Action::Page(1),
        Char('b' | 'w') | PageUp => Action::Page(-1),
        Char('g' | '<') | Home => Action::Top,
        Char('G' | '>') | End => Action::Bottom,
        Char('p' | '%') => Action::Percent,
        Right => Action::Sideways(1),
        Left => Action::Sideways(-1),
        Char(']') => Action::Heading(1),
        Char('[') => Action::Heading(-1),
        Tab => Action::Link(1),
        BackTab => Action::Link(-1),
        Char('+') => Action::Width(1),
        Char('_') => Action::Width(-1),
        Char('/') => Action::Search { backward: false },
        Char('?') => Action::Search { backward: true },
        Char('n') => Action::NextMatch { reversed: false },
        Char('N') => Action::NextMatch { reversed: true },
        Char('&') => Action::Filter,
        Char('m') => Action::Prefix(Prefix::SetMark),
        Char('\'') => Action::Prefix(Prefix::GoToMark),
        Char(':') => Action::Prefix(Prefix::Colon),
        Char('Z') => Action::Prefix(Prefix::Z),
        Char('-') => Action::Options,
        Char('o') => Action::Outline,
        Char('O') => Action::Sidebar,
        Char('i') => Action::AllPages,
        Char('E') => Action::Open,
        Enter => Action::Follow,
        Backspace | Char('(') => Action::Back,
        Char(')') => Action::Forward,
        Char('c') => Action::Copy,
        Char('v') => Action::Mouse,
        Char('=') => Action::Position,
        Esc => Action::Clear,
        Char('h' | 'H') | F(1) => Action::Help,
        Char('r' | 'R') => Action::Redraw,
        Char('q') => Action::Close,
        Char('Q') => Action::Quit,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_key_of_the_help() {
        let page = rman::format(
            crate::lookup::built_in::PAGES[0].source.as_bytes(),
            &rman::Options::new(),
        );
        let words = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
        let lines: Vec<_> = page.text().lines().map(words).collect();
        for row in HELP.lines().map(words) {
            assert!(lines.contains(&row), "rman(1) lacks: {row}");
        }
    }
}
