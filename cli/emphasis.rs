//! Writing emphasis for text that has been formatted already.

use rman::Emphasis;
use rman_manpath::Style;

/// Writes styled characters, with escapes grouped as the formatter groups them.
pub fn write(characters: impl Iterator<Item = (char, Style)>, emphasis: Emphasis) -> String {
    let mut text = String::new();
    let mut current = Style::default();
    for (character, style) in characters {
        match emphasis {
            Emphasis::Sgr => current = switch(current, style, character, &mut text),
            Emphasis::Overstrike if !character.is_whitespace() => {
                text.extend(style.underline.then_some("_\x08"));
                text.extend(style.bold.then_some([character, '\x08']).into_iter().flatten());
            }
            _ => {}
        }
        text.push(character);
    }
    switch(current, current, '\n', &mut text);
    text
}

/// Writes the escapes that go before a character, and returns the style then in force.
fn switch(current: Style, style: Style, character: char, text: &mut String) -> Style {
    if character == '\n' {
        text.extend((current != Style::default()).then_some("\x1b[0m"));
        return Style::default();
    }
    // Bold does not show on a space, so it stays as it is.
    let next = if character == ' ' { Style { underline: false, ..current } } else { style };
    if next.underline != current.underline {
        text.push_str(if next.underline { "\x1b[4m" } else { "\x1b[24m" });
    }
    if next.bold != current.bold {
        text.push_str(if next.bold { "\x1b[1m" } else { "\x1b[22m" });
    }
    next
}
