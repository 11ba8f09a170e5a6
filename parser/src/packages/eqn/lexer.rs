//! Splits an equation into tokens, expanding macros and obeying the commands among them.

use std::collections::HashMap;

use super::predefined;
use super::syntax::Class;

/// The bytes that macros may expand to in one page, beyond a multiple of the page's own size.
const EXPANSION_ALLOWANCE: usize = 200_000;

/// What commands have set. It lasts from one equation to the next.
pub(super) struct Settings {
    /// `None` stands for a name that `undef` removed.
    macros: HashMap<String, Option<Macro>>,
    delimiters: Option<(char, char)>,
    delimiters_are_on: bool,
    expansion_left: usize,
    pub classes: HashMap<String, String>,
    pub italic: String,
    pub roman: String,
    pub bold: String,
}

#[derive(Clone)]
struct Macro {
    body: String,
    takes_arguments: bool,
}

impl Settings {
    pub fn new(page_size: usize) -> Self {
        Self {
            macros: HashMap::new(),
            delimiters: None,
            delimiters_are_on: false,
            expansion_left: EXPANSION_ALLOWANCE + page_size * 4,
            classes: HashMap::new(),
            italic: "I".into(),
            roman: "R".into(),
            bold: "B".into(),
        }
    }

    pub fn delimiters(&self) -> Option<(char, char)> {
        self.delimiters.filter(|_| self.delimiters_are_on)
    }

    pub fn suspend_delimiters(&mut self) {
        self.delimiters_are_on = false;
    }

    /// A character's class for spacing, and whether it is set in the font for letters.
    pub fn classify(&self, character: &str) -> (Class, bool) {
        if let Some(name) = self.classes.get(character) {
            return (Class::from_name(name), name == "letter");
        }
        let class = match character {
            "*" | r"\[pl]" | r"\[mi]" => Class::Binary,
            "<" | ">" | r"\[eq]" | r"\[<=]" | r"\[>=]" => Class::Relation,
            "{" | "(" | "[" => Class::Opening,
            "}" | ")" | "]" => Class::Closing,
            "," | ";" | ":" | "." => Class::Punctuation,
            _ => Class::Ordinary,
        };
        (class, character.starts_with(|first: char| first.is_ascii_alphabetic()))
    }

    fn lookup(&self, name: &str) -> Option<Macro> {
        match self.macros.get(name) {
            Some(defined) => defined.clone(),
            None => predefined::definition(name).map(|body| Macro { body, takes_arguments: false }),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A keyword, a brace, a space or text that is set character by character.
    Word(String),
    Quoted(String),
}

impl Token {
    pub fn into_text(self) -> String {
        let (Self::Word(text) | Self::Quoted(text)) = self;
        text
    }
}

/// The length in bytes of the character or escape sequence that starts `text`.
pub(super) fn character_length(text: &str) -> usize {
    let length_of = |text: &str, count| text.chars().take(count).map(char::len_utf8).sum::<usize>();
    let name_length = |name: &str| match name.as_bytes() {
        [b'(', ..] => length_of(name, 3),
        [b'[', rest @ ..] => {
            let end = rest.iter().position(|byte| b"] \n\\".contains(byte));
            end.filter(|&end| rest[end] == b']').map_or(1, |end| end + 2)
        }
        _ => length_of(name, 1),
    };
    match text.as_bytes() {
        [b'\\', b'*' | b'f' | b'n', ..] => 2 + name_length(&text[2..]),
        [b'\\', ..] => 1 + name_length(&text[1..]),
        _ => length_of(text, 1),
    }
}

/// Splits unquoted text into characters and escape sequences, with operators in their roff form.
pub(super) fn characters(mut text: &str) -> impl Iterator<Item = String> {
    std::iter::from_fn(move || {
        let is_pair = text.starts_with("<=") || text.starts_with(">=");
        let character;
        (character, text) = text.split_at(if is_pair { 2 } else { character_length(text) });
        Some(match character {
            "" => return None,
            "+" => r"\[pl]".into(),
            "-" => r"\[mi]".into(),
            "=" => r"\[eq]".into(),
            "'" => r"\[fm]".into(),
            "<=" | ">=" => format!(r"\[{character}]"),
            _ => {
                character.strip_prefix(r"\(").map_or(character.into(), |name| format!(r"\[{name}]"))
            }
        })
    })
}

pub(super) fn tokens(equation: &str, settings: &mut Settings) -> Result<Vec<Token>, String> {
    let mut lexer = Lexer { unread: equation.chars().rev().collect(), settings };
    let mut tokens = Vec::new();
    while let Some(token) = lexer.expanded_token()? {
        if !matches!(&token, Token::Word(word) if lexer.command(word)?) {
            tokens.push(token);
        }
    }
    Ok(tokens)
}

struct Lexer<'a> {
    /// The input in reverse, so that a macro's body is pushed on its end.
    unread: Vec<char>,
    settings: &'a mut Settings,
}

impl Lexer<'_> {
    fn skip_spaces(&mut self) {
        while self.unread.pop_if(|next| matches!(next, ' ' | '\n')).is_some() {}
    }

    fn push(&mut self, text: &str) -> Result<(), String> {
        let left = self.settings.expansion_left.checked_sub(text.len() + 1);
        self.settings.expansion_left =
            left.ok_or("equation macros expand too far (does one call itself?)")?;
        self.unread.push(' ');
        self.unread.extend(text.chars().rev());
        Ok(())
    }

    fn expanded_token(&mut self) -> Result<Option<Token>, String> {
        loop {
            let token = self.token(true)?;
            let Some(Token::Word(name)) = &token else { return Ok(token) };
            let Some(Macro { mut body, takes_arguments }) = self.settings.lookup(name) else {
                return Ok(token);
            };
            if takes_arguments && self.unread.pop_if(|next| *next == '(').is_some() {
                body = self.substitute_arguments(&body);
            }
            self.push(&body)?;
        }
    }

    fn token(&mut self, stop_at_call: bool) -> Result<Option<Token>, String> {
        const SEPARATORS: [char; 8] = ['{', '}', '^', '~', '\t', '"', ' ', '\n'];
        /// Longer words are not tried as macro calls, which keeps scanning linear.
        const LONGEST_NAME: usize = 64;
        self.skip_spaces();
        let Some(first) = self.unread.pop() else { return Ok(None) };
        if first == '"' {
            return self.quoted().map(Some);
        }
        let mut word = String::from(first);
        while !SEPARATORS.contains(&first)
            && let Some(&next) = self.unread.last()
        {
            let is_call = || {
                word.len() <= LONGEST_NAME
                    && matches!(self.settings.macros.get(&word), Some(Some(m)) if m.takes_arguments)
            };
            let is_escaped = word.ends_with('\\') && next != '\n';
            if !is_escaped
                && (SEPARATORS.contains(&next) || stop_at_call && next == '(' && is_call())
            {
                break;
            }
            word.extend(self.unread.pop());
        }
        Ok(Some(Token::Word(word)))
    }

    fn quoted(&mut self) -> Result<Token, String> {
        let mut text = String::new();
        loop {
            match self.unread.pop() {
                None | Some('\n') => return Err("quoted text has no closing quote".into()),
                Some('"') => return Ok(Token::Quoted(text)),
                Some('\\') if self.unread.pop_if(|next| *next == '"').is_some() => {
                    text.push_str(r"\[dq]");
                }
                Some(character) => text.push(character),
            }
        }
    }

    /// Reads the arguments of a call, up to its closing parenthesis, into a macro's body.
    fn substitute_arguments(&mut self, body: &str) -> String {
        let (mut arguments, mut current, mut depth) = (Vec::new(), String::new(), 0);
        while let Some(character) = self.unread.pop() {
            match character {
                ')' if depth == 0 => break,
                ',' if depth == 0 => arguments.push(std::mem::take(&mut current)),
                _ => {
                    depth += i32::from(character == '(') - i32::from(character == ')');
                    current.push(character);
                }
            }
        }
        arguments.push(current);

        let mut parts = body.split('$');
        let mut text = String::from(parts.next().unwrap_or_default());
        for part in parts {
            match part.as_bytes() {
                _ if text.len() > self.settings.expansion_left => break,
                [digit @ b'1'..=b'9', ..] => {
                    text.push_str(arguments.get(usize::from(digit - b'1')).map_or("", |a| a));
                    text.push_str(&part[1..]);
                }
                _ => text.extend(["$", part]),
            }
        }
        text
    }

    fn operand(&mut self, command: &str) -> Result<String, String> {
        self.token(false)?.map(Token::into_text).ok_or(format!("'{command}' lacks an argument"))
    }

    /// Reads text between two copies of any character.
    fn delimited(&mut self, command: &str) -> Result<String, String> {
        self.skip_spaces();
        let delimiter = self.unread.pop();
        let start = self.unread.iter().rposition(|&character| Some(character) == delimiter);
        let start = start.ok_or(format!("the text of '{command}' is not closed"))?;
        Ok(self.unread.drain(start..).skip(1).rev().collect())
    }

    /// Obeys `word` if it is a command, and says whether it was one.
    fn command(&mut self, word: &str) -> Result<bool, String> {
        match word {
            "define" | "ndefine" | "sdefine" | "tdefine" => {
                let (name, body) = (self.operand(word)?, self.delimited(word)?);
                if word != "tdefine" {
                    let takes_arguments = word != "sdefine";
                    self.settings.macros.insert(name, Some(Macro { body, takes_arguments }));
                }
            }
            "undef" => {
                let name = self.operand(word)?;
                self.settings.macros.insert(name, None);
            }
            "ifdef" => {
                let (name, body) = (self.operand(word)?, self.delimited(word)?);
                if self.settings.lookup(&name).is_some() {
                    self.push(&body)?;
                }
            }
            "delim" => self.set_delimiters(),
            "chartype" => {
                let (class, text) = (self.operand(word)?, self.operand(word)?);
                self.settings.classes.extend(characters(&text).map(|one| (one, class.clone())));
            }
            "gfont" => self.settings.italic = self.operand(word)?,
            "grfont" => self.settings.roman = self.operand(word)?,
            "gbfont" => self.settings.bold = self.operand(word)?,
            // Sizes and fine spacing do not show on a terminal.
            "gsize" | "space" => drop(self.operand(word)?),
            "set" => drop((self.operand(word)?, self.operand(word)?)),
            "copy" | "include" => return Err(format!("'{word}' may not read files")),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn set_delimiters(&mut self) {
        self.skip_spaces();
        let pair = self.unread.pop().zip(self.unread.pop());
        self.settings.delimiters_are_on = true;
        match pair {
            Some(('o', 'f')) if self.unread.pop_if(|next| *next == 'f').is_some() => {
                self.settings.suspend_delimiters();
            }
            Some(('o', 'n')) => {}
            _ => self.settings.delimiters = pair,
        }
    }
}
