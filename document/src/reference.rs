//! What a reference to a page looks like: `name(section)`.

/// The section in the parentheses that `text` starts with, such as `1` or `3pm`.
pub fn section_at(text: &str) -> Option<&str> {
    const LONGEST: usize = 8;
    let inside = text.strip_prefix('(')?;
    let section = &inside[..inside.bytes().take(LONGEST + 1).position(|byte| byte == b')')?];
    let [b'1'..=b'9', extension @ ..] = section.as_bytes() else { return None };
    let is_section = extension.first().is_none_or(u8::is_ascii_alphabetic)
        && extension.iter().all(u8::is_ascii_alphanumeric);
    is_section.then_some(section)
}

/// The name that `text` ends with, which may be empty.
pub fn name_before(text: &str) -> &str {
    let before = text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || "_-.:+@".contains(c));
    text[before.len()..].trim_start_matches(|c: char| !c.is_ascii_alphanumeric() && c != '_')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_section_is_a_digit_and_perhaps_an_extension() {
        let found = ["(1),", "(3pm)", "(3x11)", "(12)", "(0)", "(s)", "(1", "1)"].map(section_at);
        assert_eq!(found, [Some("1"), Some("3pm"), Some("3x11"), None, None, None, None, None]);
    }

    #[test]
    fn a_name_starts_with_a_letter_a_digit_or_an_underscore() {
        let found = ["see g++", "(_exit", "--help", "é "].map(name_before);
        assert_eq!(found, ["g++", "_exit", "help", ""]);
    }
}
