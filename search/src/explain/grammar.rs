//! The grammar of bash, as far as explaining needs it: which words are commands, and which belong
//! to the shell.
//!
//! A line that is copied from a script is often a fragment, such as `if a; then` or `b) c ;;`. So a
//! construct need not be opened or closed in the line.

use super::lexer::{Lexer, Malformed, Redirection, Token, Word};
use super::meanings;

/// What may stand before a command that was copied from a terminal or from a Dockerfile.
const PROMPTS: [&str; 3] = ["$ ", "% ", "RUN "];

pub(super) enum Piece<'l> {
    /// A part of the shell's own syntax, and the words that it holds.
    Syntax { typed: &'l str, meaning: &'static str, words: Vec<Word<'l>> },
    /// An operator within `[[ ]]`.
    Condition { operator: &'l str, meaning: &'static str },
    /// The head of a function's definition.
    Function { typed: &'l str, name: &'l str },
    /// Assignments, a command and its arguments.
    Command { words: Vec<Word<'l>>, redirections: Vec<Redirection<'l>> },
}

pub(super) fn pieces(line: &str) -> Result<Vec<Piece<'_>>, Malformed> {
    let lexer = Lexer::new(line);
    let mut parser = Parser { lexer, pieces: Vec::new(), subshells: 0, after: After::Line };
    while parser.piece()? {}
    Ok(parser.pieces)
}

/// What came before the place where a command may start.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Line,
    Pipe,
    /// The head or a branch of `case`, which a pattern follows.
    Branch,
    Other,
}

struct Parser<'l> {
    lexer: Lexer<'l>,
    pieces: Vec<Piece<'l>>,
    /// How many parentheses are open.
    subshells: usize,
    after: After,
}

impl<'l> Parser<'l> {
    /// Reads what stands where a command may start. Returns false at the end of the line.
    fn piece(&mut self) -> Result<bool, Malformed> {
        self.lexer.skip_blanks();
        let (start, after) = (self.lexer.at, std::mem::replace(&mut self.after, After::Other));
        if after == After::Line && self.skip_prompt()? {
            return Ok(true);
        }
        if let Some(words) = self.attempt(|parser| parser.pattern(after)) {
            self.add(start, "starts what runs if the word matches this pattern", words);
        } else if let Some(word) = self.lexer.arithmetic() {
            self.add(start, "works out a number, and succeeds unless it is zero", vec![word]);
        } else if self.lexer.rest().starts_with("!(") {
            self.lexer.take_any(&["!"]);
            self.add(start, meanings::reserved_word("!").unwrap_or_default(), Vec::new());
        } else {
            match self.lexer.token()? {
                None => return Ok(false),
                Some(Token::Operator(operator)) => self.operator(operator, start, after),
                Some(Token::Comment) => self.add(start, "a comment", Vec::new()),
                Some(Token::Word(word)) => self.first_word(word, start)?,
                Some(Token::Redirection(first)) => self.command(Vec::new(), vec![first])?,
            }
        }
        Ok(true)
    }

    fn add(&mut self, start: usize, meaning: &'static str, words: Vec<Word<'l>>) {
        self.pieces.push(Piece::Syntax { typed: self.lexer.since(start), meaning, words });
    }

    /// Runs a step, and undoes its reading if it gives nothing.
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.lexer.at;
        let found = step(self);
        if found.is_none() {
            self.lexer.at = start;
        }
        found
    }

    fn take(&mut self, operator: &str) -> Option<()> {
        self.attempt(|parser| {
            parser.lexer.skip_blanks();
            parser.lexer.take_any(&[operator]).map(drop)
        })
    }

    fn next_word(&mut self) -> Option<Word<'l>> {
        self.attempt(|parser| {
            parser.lexer.skip_blanks();
            (!parser.lexer.rest().starts_with('#')).then_some(())?;
            parser.lexer.word().ok().filter(|word| !word.typed.is_empty())
        })
    }

    fn skip_prompt(&mut self) -> Result<bool, Malformed> {
        let prompt = self.lexer.take_any(&PROMPTS);
        self.lexer.skip_blanks();
        while prompt == Some("RUN ") && self.lexer.rest().starts_with("--") {
            self.lexer.word()?;
            self.lexer.skip_blanks();
        }
        Ok(prompt.is_some())
    }

    /// Reads a pattern of `case`, such as `a|b)`. Outside parentheses nothing else ends with `)`.
    fn pattern(&mut self, after: After) -> Option<Vec<Word<'l>>> {
        (after == After::Branch || after != After::Pipe && self.subshells == 0).then_some(())?;
        // In a fragment, `(a)` is a subshell unless `a` can be no command.
        let is_sure = self.take("(").is_none() || after == After::Branch;
        let is_pattern = |word: &Word<'_>| is_sure || word.typed.starts_with(['-', '*']);
        let mut words =
            vec![self.next_word().filter(|word| word.typed != "esac" && is_pattern(word))?];
        while self.take("|").is_some() {
            words.push(self.next_word()?);
        }
        self.take(")").map(|()| words)
    }

    fn operator(&mut self, operator: &str, start: usize, after: After) {
        match operator {
            "(" => self.subshells += 1,
            ")" => self.subshells = self.subshells.saturating_sub(1),
            "|" | "|&" => self.after = After::Pipe,
            ";;" | ";&" | ";;&" => self.after = After::Branch,
            "\n" => self.after = if after == After::Branch { after } else { After::Line },
            _ => {}
        }
        if let Some(meaning) = meanings::operator(operator) {
            self.add(start, meaning, Vec::new());
        }
    }

    fn first_word(&mut self, first: Word<'l>, start: usize) -> Result<(), Malformed> {
        let name = if first.typed == "function" { self.next_word() } else { None };
        let has_parentheses = self.attempt(|own| own.take("(").and_then(|()| own.take(")")));
        if name.is_some() || has_parentheses.is_some() {
            let (typed, name) = (self.lexer.since(start), name.unwrap_or(first).typed);
            self.pieces.push(Piece::Function { typed, name });
            return Ok(());
        }
        // Before a simple command, `time` is explained from its page, as other wrappers are.
        let is_keyword = first.typed != "time" || self.is_before_compound();
        let Some(meaning) = meanings::reserved_word(first.typed).filter(|_| is_keyword) else {
            return self.command(vec![first], Vec::new());
        };
        if first.typed == "for"
            && let Some(word) = self.attempt(Self::arithmetic)
        {
            self.add(start, "repeats for as long as its second expression holds", vec![word]);
            return Ok(());
        }
        let words = match first.typed {
            "[[" => return self.conditional(start, meaning),
            "for" | "select" => self.loop_head(),
            "case" => {
                self.after = After::Branch;
                [self.next_word(), self.next_word()].into_iter().flatten().collect()
            }
            _ => Vec::new(),
        };
        self.add(start, meaning, words);
        Ok(())
    }

    fn arithmetic(&mut self) -> Option<Word<'l>> {
        self.lexer.skip_blanks();
        self.lexer.arithmetic()
    }

    fn is_before_compound(&mut self) -> bool {
        let start = self.lexer.at;
        let is_compound = self.take("(").is_some()
            || self.next_word().is_some_and(|next| meanings::reserved_word(next.typed).is_some());
        self.lexer.at = start;
        is_compound
    }

    /// Reads the variable of a loop, and the list after `in` if there is one.
    fn loop_head(&mut self) -> Vec<Word<'l>> {
        self.next_word();
        let has_list = self.attempt(|own| own.next_word().filter(|word| word.typed == "in"));
        std::iter::from_fn(|| has_list.as_ref().and_then(|_| self.next_word())).collect()
    }

    /// Reads up to `]]`. There `<` and `>` compare, and `&&` and `||` join conditions.
    fn conditional(&mut self, start: usize, meaning: &'static str) -> Result<(), Malformed> {
        let (mut words, mut operators) = (Vec::new(), Vec::new());
        let mut previous = "";
        loop {
            let word = self.lexer.condition_word(previous == "=~")?;
            if matches!(word.typed, "" | "]]") {
                break;
            }
            let is_operand =
                meanings::condition(previous).is_some() && !matches!(previous, "!" | "&&" | "||");
            let meaning = meanings::condition(word.typed).filter(|_| !is_operand);
            let operator = word.typed;
            operators.extend(meaning.map(|meaning| Piece::Condition { operator, meaning }));
            previous = if is_operand { "" } else { operator };
            words.push(word);
        }
        self.add(start, meaning, words);
        self.pieces.extend(operators);
        Ok(())
    }

    fn command(
        &mut self,
        mut words: Vec<Word<'l>>,
        mut redirections: Vec<Redirection<'l>>,
    ) -> Result<(), Malformed> {
        while !self.lexer.is_at_end_of_command() {
            match self.lexer.token()? {
                Some(Token::Word(word)) => words.push(word),
                Some(Token::Redirection(redirection)) => redirections.push(redirection),
                _ => break,
            }
        }
        if self.lexer.rest().starts_with('(') && !self.lexer.is_at_callout() {
            return Err(Malformed::Misplaced { sign: '(', column: self.lexer.column() });
        }
        self.pieces.push(Piece::Command { words, redirections });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Commands as their words, and the shell's own syntax in angle brackets.
    fn read(line: &str) -> String {
        let show_word = |word: &Word<'_>| match word.commands.is_empty() {
            true => word.text.clone(),
            false => format!("runs[{}]", word.commands.join(",")),
        };
        let show = |piece| match piece {
            Piece::Syntax { typed, .. } | Piece::Function { typed, .. } => format!("<{typed}>"),
            Piece::Condition { operator, .. } => format!("?{operator}"),
            Piece::Command { words, redirections } => {
                let targets = redirections.iter().map(|own| format!("[{}]", own.typed()));
                words.iter().map(show_word).chain(targets).collect::<Vec<_>>().join("·")
            }
        };
        pieces(line).unwrap().into_iter().map(show).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn quotes_hide_operators() {
        assert_eq!(read(r#"a 'b | c'"d;"\&|e # f"#), "a·b | cd;& <|> e <# f>");
        assert_eq!(read(r#"a $'\\' $'\'' "\n\"" $"b""#), r#"a·\·'·\n"·b"#);
    }

    #[test]
    fn a_redirection_takes_its_descriptor_and_target() {
        assert_eq!(read("a 2>&1 >> b 3 &>d {fd}<e"), "a·3·[2>&1]·[>> b]·[&> d]·[{fd}< e]");
        assert_eq!(read("a <file> <b>c"), "a·<file>·[< b]·[> c]");
    }

    #[test]
    fn substitutions_stay_whole() {
        assert_eq!(
            read(r#"a "$(b ")" $(c))" <(d) $((1+(2))) ${e:-`f`} !(g|h)"#),
            r#"a·runs[b ")" $(c)]·runs[d]·$((1+(2)))·runs[f]·!(g|h)"#
        );
        assert_eq!(read("a $(case b in c) d;; esac)"), "a·runs[case b in c) d;; esac]");
    }

    #[test]
    fn a_here_document_is_no_command() {
        assert_eq!(read("a <<END\nrm it's\nEND\nb"), "a·[<< END] b");
    }

    #[test]
    fn a_pattern_is_no_command_and_a_subshell_is_no_pattern() {
        assert_eq!(
            read("case $x in a|b) c;; (d) e;& esac; (f)"),
            "<case $x in> <a|b)> c <;;> <(d)> e <;&> <esac> <;> <(> f"
        );
        assert_eq!(read("-h|--help) a ;;"), "<-h|--help)> a <;;>");
        assert_eq!(read("(-?*) a"), "<(-?*)> a");
    }

    #[test]
    fn conditions_and_arithmetic_hold_no_redirections() {
        assert_eq!(read("[[ a < -f || b =~ (c|d) ]]"), "<[[ a < -f || b =~ (c|d) ]]> ?< ?|| ?=~");
        assert_eq!(read("((a > 3)) && ((b); (c))"), "<((a > 3))> <&&> <(> <(> b <;> <(> c");
        assert_eq!(read("for ((i=0; i<3; i++)) do a"), "<for ((i=0; i<3; i++))> <do> a");
    }

    #[test]
    fn a_function_has_a_head_and_a_body() {
        assert_eq!(read("f () { a; }"), "<f ()> <{> a <;> <}>");
        assert_eq!(read("function f { a"), "<function f> <{> a");
    }

    #[test]
    fn prompts_are_passed_over() {
        assert_eq!(read("RUN --network=none a \\\n b\n$ c RUN \\"), "a·b c·RUN");
    }

    #[test]
    fn the_placeholders_and_callouts_of_examples_are_no_syntax() {
        assert_eq!(read("a --b=<c> d   (2)"), "a·--b=<c>·d <(2)>");
    }

    #[test]
    fn a_fault_is_named_with_its_place() {
        let fault = |line: &str| pieces(line).err().unwrap().to_string();
        assert_eq!(fault("é 'b"), "the ' at character 3 is never closed");
        assert_eq!(fault("a b (c)"), "the shell allows no ( at character 5");
        assert_eq!(fault(&"$(".repeat(9999)), Malformed::TooDeep.to_string());
    }
}
