//! Cutting a command line into words and operators, as a POSIX shell would. Nothing is expanded.

use std::fmt;

/// In both lists a longer operator comes before its prefixes, so the first match is the longest.
const OPERATORS: [&str; 10] = ["&&", "||", "|&", ";;", "|", "&", ";", "(", ")", "\n"];
const REDIRECTIONS: [&str; 12] =
    ["&>>", "<<<", "<<-", "&>", ">>", "<<", ">&", "<&", ">|", "<>", ">", "<"];
/// How deep quotes and substitutions may nest.
const DEEPEST: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'l> {
    Word(Word<'l>),
    Operator(&'l str),
    Redirection { descriptor: &'l str, operator: &'l str, target: Word<'l> },
    Comment(&'l str),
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
    TooDeep,
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unclosed { opening, column } => {
                write!(f, "the {opening} at character {column} is never closed")
            }
            Self::TooDeep => write!(f, "commands and quotes nest more than {DEEPEST} deep"),
        }
    }
}

pub(super) fn tokens(line: &str) -> Result<Vec<Token<'_>>, Malformed> {
    let mut lexer = ShellLexer { line, at: 0, depth: 0 };
    let (mut tokens, mut delimiters) = (Vec::new(), Vec::new());
    while let Some(token) = lexer.token()? {
        match &token {
            Token::Redirection { operator: "<<" | "<<-", target, .. } => {
                delimiters.push(target.text.clone())
            }
            Token::Operator("\n") => delimiters.drain(..).for_each(|end| lexer.skip_to(&end)),
            _ => {}
        }
        tokens.push(token);
    }
    Ok(tokens)
}

struct ShellLexer<'l> {
    line: &'l str,
    at: usize,
    depth: usize,
}

impl<'l> ShellLexer<'l> {
    fn rest(&self) -> &'l str {
        &self.line[self.at..]
    }

    fn take(&mut self, length: usize) -> &'l str {
        self.at += length;
        &self.line[self.at - length..self.at]
    }

    fn take_any(&mut self, choices: &[&str]) -> Option<&'l str> {
        let found = choices.iter().find(|choice| self.rest().starts_with(**choice))?;
        Some(self.take(found.len()))
    }

    fn take_character(&mut self) -> Option<&'l str> {
        Some(self.take(self.rest().chars().next()?.len_utf8()))
    }

    fn skip_blanks(&mut self) {
        while self.take_any(&[" ", "\t", "\r", "\u{a0}", "\\\n", "\\\r\n"]).is_some() {}
    }

    /// Passes over a here-document.
    fn skip_to(&mut self, delimiter: &str) {
        while let Some(line) = self.rest().split_inclusive('\n').next() {
            if self.take(line.len()).trim() == delimiter {
                break;
            }
        }
    }

    fn token(&mut self) -> Result<Option<Token<'l>>, Malformed> {
        self.skip_blanks();
        let rest = self.rest();
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let after = &rest[digits..];
        let redirection = REDIRECTIONS.iter().find(|own| after.starts_with(**own));
        Ok(Some(match redirection.filter(|_| !starts_process(after)) {
            _ if rest.is_empty() => return Ok(None),
            _ if rest.starts_with('#') => {
                Token::Comment(self.take(rest.find('\n').unwrap_or(rest.len())))
            }
            Some(operator) if digits == 0 || !operator.starts_with('&') => {
                let (descriptor, operator) = (self.take(digits), self.take(operator.len()));
                self.skip_blanks();
                Token::Redirection { descriptor, operator, target: self.word()? }
            }
            _ => match self.take_any(&OPERATORS) {
                Some(operator) => Token::Operator(operator),
                None => Token::Word(self.word()?),
            },
        }))
    }

    fn word(&mut self) -> Result<Word<'l>, Malformed> {
        let (start, mut word) = (self.at, Word::default());
        loop {
            let is_array = self.rest().starts_with('(') && self.line[start..self.at].ends_with('=');
            if is_array || starts_process(self.rest()) {
                self.substitution(if is_array { "(" } else { &self.rest()[..2] }, ")", &mut word)?;
            } else if self.rest().starts_with(|next| " \t\r\n\u{a0}|&;()<>".contains(next))
                || !self.piece(false, &mut word)?
            {
                return Ok(Word { typed: &self.line[start..self.at], ..word });
            }
        }
    }

    /// Reads a character, or all of a quote or substitution. Returns false at the line's end.
    fn piece(&mut self, is_quoted: bool, word: &mut Word<'l>) -> Result<bool, Malformed> {
        let substitutions = [("$((", "))"), ("$(", ")"), ("${", "}"), ("`", "`")];
        if let Some((open, close)) = substitutions.iter().find(|s| self.rest().starts_with(s.0)) {
            return self.substitution(open, close, word).map(|()| true);
        }
        let start = self.at;
        let quote = if is_quoted { None } else { self.take_any(&["'", "$'", "\""]) };
        match quote.or_else(|| self.take_character()) {
            None => return Ok(false),
            Some("\\") => word.text.extend(self.take_character().filter(|&next| next != "\n")),
            Some("\"") if quote.is_some() => self.until("\"", start, |s| s.piece(true, word))?,
            Some(_) if quote.is_some() => self.until("'", start, |lexer| {
                let has_escape = quote == Some("$'") && lexer.rest().starts_with("\\'");
                lexer.at += usize::from(has_escape);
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
        word: &mut Word<'l>,
    ) -> Result<(), Malformed> {
        let start = self.at;
        self.take(open.len());
        self.until(close, start, |lexer| match lexer.rest().starts_with('(') && close != "}" {
            true => lexer.substitution("(", ")", &mut Word::default()).map(|()| true),
            false => lexer.piece(false, &mut Word::default()),
        })?;
        word.text.push_str(&self.line[start..self.at]);
        let is_command = matches!(open, "$(" | "`" | "<(" | ">(");
        word.commands.extend(is_command.then(|| &self.line[start + open.len()..self.at - 1]));
        Ok(())
    }

    /// Repeats `step` up to `close`, which ends the quote or substitution that opened at `start`.
    fn until(
        &mut self,
        close: &str,
        start: usize,
        mut step: impl FnMut(&mut Self) -> Result<bool, Malformed>,
    ) -> Result<(), Malformed> {
        let opening = &self.line[start..self.at];
        self.depth += 1;
        while self.take_any(&[close]).is_none() {
            if self.depth > DEEPEST {
                return Err(Malformed::TooDeep);
            } else if !step(self)? {
                let column = self.line[..start].chars().count() + 1;
                return Err(Malformed::Unclosed { opening: opening.to_owned(), column });
            }
        }
        self.depth -= 1;
        Ok(())
    }
}

fn starts_process(text: &str) -> bool {
    text.starts_with("<(") || text.starts_with(">(")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(line: &str) -> String {
        let show = |token| match token {
            Token::Word(word) if word.commands.is_empty() => word.text,
            Token::Word(word) => format!("runs[{}]", word.commands.join(",")),
            Token::Operator(text) | Token::Comment(text) => format!("<{}>", text.trim()),
            Token::Redirection { descriptor, operator, target } => {
                format!("[{descriptor}{operator}{}]", target.text)
            }
        };
        tokens(line).unwrap().into_iter().map(show).collect::<Vec<_>>().join("·")
    }

    #[test]
    fn quotes_hide_operators() {
        assert_eq!(read(r#"a 'b | c'"d;"\&|e # f"#), "a·b | cd;&·<|>·e·<# f>");
    }

    #[test]
    fn a_redirection_takes_its_descriptor_and_target() {
        assert_eq!(read("a 2>&1 >> 'b c' 3 &>d"), "a·[2>&1]·[>>b c]·3·[&>d]");
    }

    #[test]
    fn substitutions_stay_whole() {
        assert_eq!(
            read(r#"a "$(b ")" $(c))" <(d) $((1+(2)))"#),
            r#"a·runs[b ")" $(c)]·runs[d]·$((1+(2)))"#
        );
    }

    #[test]
    fn a_here_document_is_no_command() {
        assert_eq!(read("a <<END\nrm it's\nEND\nb"), "a·[<<END]·<>·b");
    }

    #[test]
    fn an_open_quote_is_named_with_its_place() {
        let error = tokens("é 'b").unwrap_err();
        assert_eq!(error.to_string(), "the ' at character 3 is never closed");
        assert_eq!(tokens(&"$(".repeat(9999)), Err(Malformed::TooDeep));
    }
}
