//! Writing emphasis for text that has been formatted already.

use crate::{Emphasis, Font};

/// Writes styled characters, with escapes grouped as the formatter groups them.
pub fn write_styled(characters: impl Iterator<Item = (char, Font)>, emphasis: Emphasis) -> String {
    let mut text = String::new();
    let mut current = Font::Roman;
    for (character, font) in characters {
        match emphasis {
            Emphasis::Sgr => current = switch(current, font, character, &mut text),
            Emphasis::Overstrike if !character.is_whitespace() => {
                text.extend(font.is_italic().then_some("_\x08"));
                text.extend(font.is_bold().then_some([character, '\x08']).into_iter().flatten());
            }
            _ => {}
        }
        text.push(character);
    }
    switch(current, current, '\n', &mut text);
    text
}

/// Writes the escapes that go before a character, and returns the font then in force.
fn switch(current: Font, font: Font, character: char, text: &mut String) -> Font {
    if character == '\n' {
        text.extend((current != Font::Roman).then_some("\x1b[0m"));
        return Font::Roman;
    }
    // Bold does not show on a space, so it stays as it is.
    let next = if character == ' ' { current.italic(false) } else { font };
    if next.is_italic() != current.is_italic() {
        text.push_str(if next.is_italic() { "\x1b[4m" } else { "\x1b[24m" });
    }
    if next.is_bold() != current.is_bold() {
        text.push_str(if next.is_bold() { "\x1b[1m" } else { "\x1b[22m" });
    }
    next
}
