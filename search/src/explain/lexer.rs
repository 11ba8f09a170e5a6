//! Cutting a command line into words and operators, as bash would. Nothing is expanded.

use std::fmt;

/// In both lists a longer operator comes before its prefixes, so the first match is the longest.
const OPERATORS: [&str; 12] = [";;&", ";&", "&&", "||", "|&", ";;", "|", "&", ";", "(", ")", "\n"];
const REDIRECTIONS: [&str; 12] =
    ["&>>", "<<<", "<<-", "&>", ">>", "<<", ">&", "<&", ">|", "<>", ">", "<"];
/// How deep quotes and substitutions may nest.
pub(super) const DEEPEST: usize = 32;

pub(super) enum Token<'l> {
    Word(Word<'l>),
    Operator(&'l str),
    Redirection(Redirection<'l>),
    Comment,
}

pub(super) struct Redirection<'l> {
    pub descriptor: &'l str,
    pub operator: &'l str,
    pub target: Word<'l>,
}

impl Redirection<'_> {
    pub fn typed(&self) -> String {
        let space = if self.operator.ends_with('&') { "" } else { " " };
        [self.descriptor, self.operator, space, self.target.typed].concat().trim_end().to_owned()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Word<'l> {
    pub typed: &'l str,
    /// The word without its quotes and backslashes.
    pub text: String,
    /// The command lines that it holds, as in `$(date)`.
    pub commands: Vec<&'l str>,
}

/// Why a line cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Malformed {
    Unclosed { opening: String, column: usize },
    Misplaced { sign: char, column: usize },
    TooDeep,
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unclosed { opening, column } => {
                write!(f, "the {opening} at character {column} is never closed")
            }
            Self::Misplaced { sign, column } => {
                write!(f, "the shell allows no {sign} at character {column}")
            }
            Self::TooDeep => write!(f, "commands and quotes nest more than {DEEPEST} deep"),
        }
    }
}

pub(super) struct Lexer<'l> {
    line: &'l str,
    pub at: usize,
    /// The words that end the here-documents that start on the next line.
    delimiters: Vec<String>,
}

impl<'l> Lexer<'l> {
    pub fn new(line: &'l str) -> Self {
        Self { line, at: 0, delimiters: Vec::new() }
    }

    pub fn rest(&self) -> &'l str {
        &self.line[self.at..]
    }

    pub fn since(&self, start: usize) -> &'l str {
        self.line[start..self.at].trim_end()
    }

    pub fn column(&self) -> usize {
        self.line[..self.at].chars().count() + 1
    }

    fn take(&mut self, length: usize) -> &'l str {
        self.at += length;
        &self.line[self.at - length..self.at]
    }

    pub fn take_any(&mut self, choices: &[&str]) -> Option<&'l str> {
        let found = choices.iter().find(|choice| self.rest().starts_with(**choice))?;
        Some(self.take(found.len()))
    }

    fn take_character(&mut self) -> Option<&'l str> {
        Some(self.take(self.rest().chars().next()?.len_utf8()))
    }

    pub fn skip_blanks(&mut self) {
        while self.take_any(&[" ", "\t", "\r", "\u{a0}", "\\\n", "\\\r\n"]).is_some() {}
        // The line may have been copied without the one that continues it.
        if self.rest().trim_end() == "\\" {
            self.at = self.line.len();
        }
    }

    /// Passes over a here-document.
    fn skip_to(&mut self, delimiter: &str) {
        while let Some(line) = self.rest().split_inclusive('\n').next() {
            if self.take(line.len()).trim() == delimiter {
                break;
            }
        }
    }

    pub fn is_at_end_of_command(&mut self) -> bool {
        self.skip_blanks();
        let rest = self.rest();
        rest.is_empty()
            || rest.starts_with(['#', '|', '&', ';', '(', ')', '\n']) && !rest.starts_with("&>")
    }

    pub fn token(&mut self) -> Result<Option<Token<'l>>, Malformed> {
        self.skip_blanks();
        let rest = self.rest();
        if rest.is_empty() {
            return Ok(None);
        }
        Ok(Some(if rest.starts_with('#') || is_callout(rest) {
            self.skip_comment();
            Token::Comment
        } else if let Some(length) = placeholder_length(rest) {
            let typed = self.take(length);
            Token::Word(Word { typed, text: typed.to_owned(), commands: Vec::new() })
        } else if let Some(redirection) = self.redirection()? {
            Token::Redirection(redirection)
        } else if let Some(operator) = self.take_any(&OPERATORS) {
            if operator == "\n" {
                std::mem::take(&mut self.delimiters).iter().for_each(|end| self.skip_to(end));
            }
            Token::Operator(operator)
        } else {
            Token::Word(self.word()?)
        }))
    }

    pub fn is_at_callout(&self) -> bool {
        is_callout(self.rest())
    }

    fn skip_comment(&mut self) {
        self.take(self.rest().find('\n').unwrap_or(self.rest().len()));
    }

    fn redirection(&mut self) -> Result<Option<Redirection<'l>>, Malformed> {
        let rest = self.rest();
        let after = match rest.strip_prefix('{') {
            Some(name) => {
                name.trim_start_matches(is_name_character).strip_prefix('}').unwrap_or(rest)
            }
            None => rest.trim_start_matches(|own: char| own.is_ascii_digit()),
        };
        let fits =
            |own: &&&str| after.starts_with(**own) && (after == rest || !own.starts_with('&'));
        let Some(operator) = REDIRECTIONS.iter().find(fits).filter(|_| !starts_process(after))
        else {
            return Ok(None);
        };
        let (descriptor, operator) =
            (self.take(rest.len() - after.len()), self.take(operator.len()));
        self.skip_blanks();
        let target = self.word()?;
        self.delimiters.extend(matches!(operator, "<<" | "<<-").then(|| target.text.clone()));
        Ok(Some(Redirection { descriptor, operator, target }))
    }

    /// Reads `((…))`, unless it is one subshell within another.
    pub fn arithmetic(&mut self) -> Option<Word<'l>> {
        let (start, mut word) = (self.at, Word::default());
        self.rest().starts_with("((").then_some(())?;
        self.take(1);
        let is_closed =
            self.substitution("(", ")", 0, &mut word).is_ok() && self.take_any(&[")"]).is_some();
        if !is_closed {
            self.at = start;
        }
        is_closed.then_some(word)
    }

    /// Reads a word or an operator within `[[ ]]`. A regular expression may have `(` and `|`.
    pub fn condition_word(&mut self, is_regular_expression: bool) -> Result<Word<'l>, Malformed> {
        while self.take_any(&["\n"]).is_some() || self.rest().starts_with([' ', '\t']) {
            self.skip_blanks();
        }
        self.skip_blanks();
        let (start, mut word) = (self.at, Word::default());
        if is_regular_expression {
            while !self.rest().is_empty() && !self.rest().starts_with([' ', '\t', '\n', ')']) {
                match self.rest().starts_with('(') {
                    true => self.substitution("(", ")", 0, &mut word)?,
                    false => _ = self.piece(false, 0, &mut word)?,
                }
            }
        } else if self.take_any(&["&&", "||", "(", ")", "<", ">"]).is_none() {
            return self.word();
        }
        Ok(Word { typed: &self.line[start..self.at], ..word })
    }

    pub fn word(&mut self) -> Result<Word<'l>, Malformed> {
        let (start, mut word) = (self.at, Word::default());
        loop {
            // Parentheses belong to the word in an array's assignment and in an extended pattern.
            let is_group = self.rest().starts_with('(')
                && self.line[start..self.at].ends_with(['=', '?', '*', '+', '@', '!']);
            if is_group || starts_process(self.rest()) {
                let open = &self.rest()[..if is_group { 1 } else { 2 }];
                self.substitution(open, ")", 0, &mut word)?;
            } else if self.line[start..self.at].ends_with('=')
                && let Some(length) = placeholder_length(self.rest())
            {
                word.text.push_str(self.take(length));
            } else if self.rest().starts_with(|next| " \t\r\n\u{a0}|&;()<>".contains(next))
                || !self.piece(false, 0, &mut word)?
            {
                return Ok(Word { typed: &self.line[start..self.at], ..word });
            }
        }
    }

    /// Reads a character, or all of a quote or substitution. Returns false at the line's end.
    fn piece(
        &mut self,
        is_quoted: bool,
        depth: usize,
        word: &mut Word<'l>,
    ) -> Result<bool, Malformed> {
        let substitutions = [("$(", ")"), ("${", "}"), ("`", "`")];
        if let Some((open, close)) = substitutions.iter().find(|s| self.rest().starts_with(s.0)) {
            return self.substitution(open, close, depth, word).map(|()| true);
        }
        let start = self.at;
        let quote = if is_quoted { None } else { self.take_any(&["'", "$'", "\"", "$\""]) };
        match quote.or_else(|| self.take_character()) {
            None => return Ok(false),
            Some("\\") => {
                let next = self.take_character().unwrap_or_default();
                let is_kept = is_quoted && !"$`\"\\\n".contains(next);
                word.text.extend([if is_kept { "\\" } else { "" }, next.trim_matches('\n')]);
            }
            Some("\"" | "$\"") if quote.is_some() => {
                self.until("\"", start, |lexer| lexer.piece(true, depth + 1, word))?
            }
            Some(_) if quote.is_some() => self.until("'", start, |lexer| {
                let has_escape = ["\\'", "\\\\"].iter().any(|own| lexer.rest().starts_with(own));
                lexer.at += usize::from(has_escape && quote == Some("$'"));
                Ok(lexer.take_character().inspect(|next| word.text.push_str(next)).is_some())
            })?,
            Some(character) => word.text.push_str(character),
        }
        Ok(true)
    }

    fn substitution(
        &mut self,
        open: &str,
        close: &str,
        depth: usize,
        word: &mut Word<'l>,
    ) -> Result<(), Malformed> {
        if depth >= DEEPEST {
            return Err(Malformed::TooDeep);
        }
        let (start, mut inner) = (self.at, Word::default());
        self.take(open.len());
        let is_script = matches!(open, "$(" | "<(" | ">(");
        self.until(close, start, |lexer| match is_script {
            true => lexer.piece_of_script(depth + 1, &mut inner),
            false if lexer.rest().starts_with('(') && close == ")" => {
                lexer.substitution("(", ")", depth + 1, &mut inner).map(|()| true)
            }
            false => lexer.piece(false, depth + 1, &mut inner),
        })?;
        word.text.push_str(&self.line[start..self.at]);
        let held = &self.line[start + open.len()..self.at - 1];
        let is_arithmetic = open == "$(" && held.starts_with('(') && held.ends_with(')');
        match is_script && !is_arithmetic || open == "`" {
            true => word.commands.push(held),
            false => word.commands.append(&mut inner.commands),
        }
        Ok(())
    }

    /// Reads a piece within `$(…)`. There a `)` closes nothing in a comment or in a `case`.
    fn piece_of_script(&mut self, depth: usize, word: &mut Word<'l>) -> Result<bool, Malformed> {
        let (start, before, rest) = (self.at, &self.line[..self.at], self.rest());
        let starts_command = || {
            let before = before.trim_end_matches([' ', '\t']);
            before.ends_with(['(', ';', '|', '&', '{', '\n'])
                || before.ends_with(" do")
                || before.ends_with(" then")
        };
        if rest.starts_with('#') && before.ends_with([' ', '\t', '\n']) {
            self.skip_comment();
        } else if rest.starts_with('(') {
            self.substitution("(", ")", depth, word)?;
        } else if rest.starts_with("case ") && starts_command() && depth < DEEPEST {
            self.take("case".len());
            self.until("esac", start, |lexer| lexer.piece_of_script(depth + 1, word))?;
        } else {
            return self.piece(false, depth, word);
        }
        Ok(true)
    }

    /// Repeats `step` up to `close`, which ends the quote or substitution that opened at `start`.
    fn until(
        &mut self,
        close: &str,
        start: usize,
        mut step: impl FnMut(&mut Self) -> Result<bool, Malformed>,
    ) -> Result<(), Malformed> {
        let opening = &self.line[start..self.at];
        while self.take_any(&[close]).is_none() {
            if !step(self)? {
                let column = self.line[..start].chars().count() + 1;
                return Err(Malformed::Unclosed { opening: opening.to_owned(), column });
            }
        }
        Ok(())
    }
}

fn starts_process(text: &str) -> bool {
    text.starts_with("<(") || text.starts_with(">(")
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// The length of a word such as `<file>`. bash would read two redirections, but in a line from a
/// manual it stands for what the user supplies.
fn placeholder_length(text: &str) -> Option<usize> {
    let name = text.strip_prefix('<').filter(|name| name.starts_with(char::is_alphabetic))?;
    let rest =
        name.trim_start_matches(|own| is_name_character(own) || own == '-').strip_prefix('>')?;
    let rest = rest.trim_start_matches('.');
    (rest.is_empty() || rest.starts_with([' ', '\n'])).then_some(text.len() - rest.len())
}

/// Whether text is the `(2)` that ends a line of an example, and refers to a note below it.
fn is_callout(text: &str) -> bool {
    let number = text.strip_prefix('(').and_then(|rest| rest.split_at_checked(1));
    number.is_some_and(|(digit, rest)| {
        digit.parse::<u8>().is_ok() && (rest == ")" || rest.starts_with(")\n"))
    })
}
