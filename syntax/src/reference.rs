//! References to pages, which are written `name(section)`.

use std::fmt;
use std::ops::Deref;

/// A page's name and section. As a string it is `ls(1)`, or only the name if the section is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PageReference {
    text: String,
    name_length: usize,
}

impl PageReference {
    pub fn new(name: &str, section: &str) -> Self {
        let text =
            if section.is_empty() { name.into() } else { [name, "(", section, ")"].concat() };
        Self { text, name_length: name.len() }
    }

    /// Reads `name(section)`. Any other text is a name without a section.
    pub fn parse(text: &str) -> Self {
        let parts = text.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
        let (name, section) =
            parts.filter(|(_, section)| !section.is_empty()).unwrap_or((text, ""));
        Self::new(name, section)
    }

    pub fn name(&self) -> &str {
        &self.text[..self.name_length]
    }

    pub fn section(&self) -> &str {
        self.text.get(self.name_length + 1..self.text.len().saturating_sub(1)).unwrap_or_default()
    }
}

impl Deref for PageReference {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for PageReference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self)
    }
}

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

/// The page name that `text` ends with: `ls` for `see ls`. It may be empty.
pub fn name_before(text: &str) -> &str {
    let before = text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || "_-.:+@".contains(c));
    text[before.len()..].trim_start_matches(|c: char| !c.is_ascii_alphanumeric() && c != '_')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reference_splits_at_its_last_parenthesis() {
        for (text, parts) in
            [("ls(1)", ("ls", "1")), ("f(x)(3)", ("f(x)", "3")), ("f()", ("f()", ""))]
        {
            let reference = PageReference::parse(text);
            assert_eq!(((reference.name(), reference.section()), &*reference), (parts, text));
        }
    }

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
