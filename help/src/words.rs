//! What a word or a line looks like: an option, a placeholder, prose, a command line.

/// A word with its place in a line. Spaces within brackets do not end it: `<module name>`.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub start: usize,
    pub text: &'a str,
    /// Whether a tab or several spaces come before it.
    pub follows_gap: bool,
}

impl Word<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

pub fn words(text: &str) -> Vec<Word<'_>> {
    let mut words: Vec<Word<'_>> = Vec::new();
    // For each bracket that is open, the word that has it.
    let mut open: Vec<usize> = Vec::new();
    let mut end = 0;
    for piece in text.split_whitespace() {
        let start = text.len() - text[end..].trim_start().len();
        let follows_gap = start - end > 1 || &text[end..start] == "\t";
        end = start + piece.len();
        if follows_gap {
            open.clear();
        }
        words.push(Word { start, text: piece, follows_gap });
        for character in piece.chars() {
            if matches!(character, '<' | '[' | '{') {
                open.push(words.len() - 1);
            } else if matches!(character, '>' | ']' | '}')
                && let Some(first) = open.pop()
            {
                words.truncate(first + 1);
                words[first].text = &text[words[first].start..end];
            }
        }
    }
    words
}

/// The runs of words between gaps. The two spaces after a sentence are no gap.
pub fn cells<'a, 'b>(words: &'b [Word<'a>]) -> impl Iterator<Item = &'b [Word<'a>]> {
    words.chunk_by(|word, next| {
        !next.follows_gap || next.start - word.end() == 2 && ends_sentence(word.text)
    })
}

pub fn has_gap(text: &str) -> bool {
    cells(&words(text)).nth(1).is_some()
}

pub fn ends_sentence(text: &str) -> bool {
    text.trim_end_matches([')', '"', '\'']).ends_with(['.', '!', '?', '。'])
        && !text.ends_with("..")
        && !text.ends_with("-?")
}

pub fn first_word(text: &str) -> &str {
    text.split_whitespace().next().unwrap_or_default()
}

/// The words of a text, with one space between each two.
pub fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether a text starts with an option.
pub fn is_option(text: &str) -> bool {
    match text.as_bytes() {
        [b'-', b'-', b'-', next, ..] => next.is_ascii_alphabetic(),
        [b'-', b'-', next, ..] => next.is_ascii_alphanumeric() || b"[<(_".contains(next),
        [b'-', next, ..] => next.is_ascii_graphic() && !b"->,)]=".contains(next),
        _ => false,
    }
}

/// Whether a word stands for a value by its looks alone: `FILE`, `<file>`, `key=value`.
pub fn is_placeholder(word: &str) -> bool {
    word.starts_with(['<', '[', '{', '=', '…'])
        || word.starts_with("...")
        || word.contains(['=', '|', '<', '['])
        || is_capitals(word)
}

pub fn is_capitals(text: &str) -> bool {
    text.contains(char::is_uppercase) && !text.contains(char::is_lowercase)
}

/// Whether a word could be the name of a subcommand.
pub fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_lowercase())
        && word.chars().all(|own| own.is_ascii_alphanumeric() || "-_:.".contains(own))
        && !word.ends_with(['.', ':'])
}

/// Whether a line is mostly ordinary words, and has enough of them to tell.
pub fn is_prose(text: &str) -> bool {
    let is_ordinary = |word: &&Word<'_>| {
        let bare = word.text.trim_matches(|own| ",.;:!?()'\"`".contains(own));
        bare.starts_with(char::is_alphabetic)
            && bare.chars().all(|own| own.is_alphabetic() || "-'".contains(own))
            && !is_capitals(bare)
    };
    let words = words(text);
    let ordinary = words.iter().filter(is_ordinary).count();
    let is_sentence = text.starts_with(char::is_uppercase) || ends_sentence(text);
    ordinary >= if is_sentence { 2 } else { 5 } && ordinary * 5 >= words.len() * 3
}

/// Whether a text only gives a type or a default: `[string] [default: 1]`.
pub fn is_annotation(text: &str) -> bool {
    text.starts_with('[') && text.ends_with(']')
}

/// Whether a line underlines the one before it.
pub fn is_rule(text: &str) -> bool {
    text.len() > 2 && text.chars().all(|own| "-=~".contains(own))
}

/// Whether a line is part of a logo or another drawing.
pub fn is_drawing(text: &str) -> bool {
    text.len() > 8 && !text.contains(char::is_alphanumeric)
}

pub fn has_prompt(text: &str) -> bool {
    matches!(first_word(text), "$" | "%" | "#" | ">" | ">>>") && text.contains(' ')
}

/// A program's name without its directory, and without what Windows adds to it.
pub fn program_name(path: &str) -> &str {
    let file = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let file = file.split('[').next().unwrap_or(file);
    file.strip_suffix(".exe").unwrap_or(file)
}
