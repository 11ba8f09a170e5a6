//! The keys, which are those of less where less has them.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// What a key does. A number is a direction: 1 onward, -1 back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Line(isize),
    HalfPage(isize),
    Page(isize),
    Sideways(isize),
    Heading(isize),
    Reference(isize),
    Width(isize),
    Top,
    Bottom,
    Percent,
    Search { backward: bool },
    NextMatch { reversed: bool },
    Option,
    Outline,
    Follow,
    Back,
    Clear,
    Help,
    Redraw,
    Suspend,
    Interrupt,
    Quit,
}

pub const HELP: &str = "\
Moving
  j k          a line, as do the arrows
  d u          half a screen
  Space b      a screen
  g G          to the start or the end
  50p          to the middle
  Left Right   sideways
  ] [          to the next or last heading

Finding
  / ?          search onward or back
  n N          the next or last match
  Esc          clear the highlights
  o            the outline
  -            an option, by name

Following
  Tab          select the next reference
  Shift-Tab    select the one before
  Enter        open it
  Backspace    go back

Other keys
  + _          widen or narrow the text
  Ctrl-Z       suspend
  h            this help
  q            quit
";

pub fn action(key: KeyEvent) -> Option<Action> {
    use KeyCode::{BackTab, Backspace, Char, Down, End, Enter, Esc, Home, Left, PageDown};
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
            Char('l' | 'r') => Action::Redraw,
            Char('z') => Action::Suspend,
            Char('c') => Action::Interrupt,
            _ => return None,
        });
    }
    Some(match key.code {
        Char('j' | 'e') | Down => Action::Line(1),
        Char('k' | 'y') | Up => Action::Line(-1),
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
        Tab => Action::Reference(1),
        BackTab => Action::Reference(-1),
        Char('+') => Action::Width(1),
        Char('_') => Action::Width(-1),
        Char('/') => Action::Search { backward: false },
        Char('?') => Action::Search { backward: true },
        Char('n') => Action::NextMatch { reversed: false },
        Char('N') => Action::NextMatch { reversed: true },
        Char('-') => Action::Option,
        Char('o') => Action::Outline,
        Enter => Action::Follow,
        Backspace => Action::Back,
        Esc => Action::Clear,
        Char('h' | 'H') => Action::Help,
        Char('r' | 'R') => Action::Redraw,
        Char('q' | 'Q') => Action::Quit,
        _ => return None,
    })
}
