//! Equations: a pass over the source that turns each one into roff text.
//!
//! The result has as many lines as the source, so that later messages name the right line.

mod characters;
mod formula;
mod lexer;
mod predefined;
mod setting;
mod state;
mod syntax;

use rman_devices::Device;

use crate::Problem;
use state::Commands;

/// Remembers the current and the previous font.
const SAVE_FONTS: &str = r"\R'eqn-font \En[.f]'\fP\R'eqn-previous-font \En[.f]'";
const RESTORE_FONTS: &str = r"\f[\En[eqn-previous-font]]\f[\En[eqn-font]]";
/// An inline equation may be a macro's argument, so the spaces of `SAVE_FONTS` hide in a string.
const SAVE_FONTS_INLINE: &str = r"\E*[eqn-save-fonts]";

/// Replaces every equation in `source`. Also returns the problems found, with their line numbers.
pub(crate) fn preprocess(source: &str, device: Device) -> (String, Vec<(u32, Problem)>) {
    let mut pass = Pass {
        device,
        state: Commands::new(source.len()),
        output: String::with_capacity(source.len()),
        line: 1,
        problems: Vec::new(),
    };
    let mut rest = source;
    while !rest.is_empty() {
        let after = if calls(rest, ".EQ") { pass.display(rest) } else { pass.text_line(rest) };
        pass.line += rest[..rest.len() - after.len()].matches('\n').count() as u32;
        rest = after;
    }
    (pass.output, pass.problems)
}

fn calls(line: &str, name: &str) -> bool {
    line.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\n']))
}

fn split_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, ""))
}

struct Pass {
    device: Device,
    state: Commands,
    output: String,
    line: u32,
    problems: Vec<(u32, Problem)>,
}

impl Pass {
    /// Replaces the block from `.EQ` to `.EN` that starts `text`, and returns what follows it.
    fn display<'a>(&mut self, text: &'a str) -> &'a str {
        let (opening, inside) = split_line(text);
        let body = || inside.split_inclusive('\n').take_while(|line| !calls(line, ".EN"));
        let (equation, after) = inside.split_at(body().map(str::len).sum());
        if after.is_empty() {
            self.problems.push((self.line, Problem::UnendedEquation));
            self.output.push_str(text);
            return "";
        }
        let (closing, after) = split_line(after);

        let mut lines = vec![format!(".if dEQ {opening}")];
        lines.extend(self.translate(equation, SAVE_FONTS));
        let room = body().count() + 1;
        if self.state.delimiters().is_some() {
            lines.push(format!(".ds eqn-save-fonts {SAVE_FONTS}"));
            lines.drain(..lines.len().saturating_sub(room));
        }
        lines.resize(room, ".".into());
        lines.push(format!(".if dEN {closing}\n"));
        self.output.push_str(&lines.join("\n"));
        after
    }

    /// Copies the line that starts `text`, replacing its inline equations, and returns the rest.
    fn text_line<'a>(&mut self, mut text: &'a str) -> &'a str {
        let mut joined_lines = 0;
        while let Some((open, close)) = self.state.delimiters()
            && let Some(start) = find_in_line(text, open)
        {
            let Some((equation, after)) = text[start + open.len_utf8()..].split_once(close) else {
                self.problems.push((self.line, Problem::UnendedInlineEquation(close)));
                self.state.suspend_delimiters();
                break;
            };
            self.output.push_str(&text[..start]);
            let set = self.translate(equation, SAVE_FONTS_INLINE);
            self.output.push_str(set.as_deref().unwrap_or(r"\&"));
            joined_lines += equation.matches('\n').count();
            text = after;
        }
        let (line, after) = split_line(text);
        self.output.push_str(line);
        self.output.push('\n');
        self.output.push_str(&".\n".repeat(joined_lines));
        after
    }

    /// The roff text for an equation, if it prints anything. A faulty one is shown as it was typed.
    fn translate(&mut self, equation: &str, save_fonts: &str) -> Option<String> {
        match syntax::parse(equation, &mut self.state) {
            Ok(None) => None,
            Ok(Some(formula)) => {
                let text = setting::set(&formula, self.device);
                Some(format!(r"\&{save_fonts}{text}{RESTORE_FONTS}"))
            }
            Err(problem) => {
                self.problems.push((self.line, Problem::Equation(problem)));
                Some(format!(r"\&{}", equation.trim().replace('\n', " ")))
            }
        }
    }
}

/// Finds a delimiter in the first line of `text`, outside escape sequences and comments.
fn find_in_line(text: &str, delimiter: char) -> Option<usize> {
    let mut rest = text;
    loop {
        let first = rest.chars().next().filter(|&first| first != '\n')?;
        if first == delimiter {
            return Some(text.len() - rest.len());
        }
        if rest.starts_with("\\\"") || rest.starts_with("\\\n") {
            return None;
        }
        rest = characters::character(rest).ok()?.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn problems(source: &str) -> Vec<(u32, Problem)> {
        let (text, problems) = preprocess(source, Device::Utf8);
        assert_eq!(text.lines().count(), source.lines().count());
        problems
    }

    #[test]
    fn lines_keep_their_numbers() {
        assert_eq!(problems(".EQ\ndelim $$\n.EN\na $x\nsub 1$ b\n.EQ\na\n+ b\n.EN\n"), []);
    }

    #[test]
    fn a_faulty_equation_is_kept_as_text() {
        let (text, problems) = preprocess("a\n.EQ\nx sub\n.EN\n", Device::Utf8);
        assert!(text.contains("x sub"));
        assert_eq!(problems[0].0, 2);
    }

    #[test]
    fn a_macro_that_calls_itself_is_stopped() {
        assert!(problems(".EQ\ndefine a 'a a'\na\n.EN\n")[0].1.to_string().contains("expand"));
    }

    #[test]
    fn deep_nesting_is_stopped() {
        for opening in ["{", "sqrt ", "x sup ", "x over ", "bold ", "x' ' "] {
            let source = format!(".EQ\n{} x\n.EN\n", opening.repeat(10_000));
            assert!(
                problems(&source).iter().all(|(_, problem)| problem.to_string().contains("nested"))
            );
        }
    }
}
