//! A pass over a file that takes the equations out of it, and leaves references to them.
//!
//! The result has as many lines as the source, so that later messages name the right line.

use super::{Equations, characters};
use crate::Problem;

/// Replaces every equation in `source`. Also returns the problems found, with their line numbers.
pub(super) fn replace_equations(
    source: &str,
    equations: &mut Equations,
) -> (String, Vec<(u32, Problem)>) {
    let output = String::with_capacity(source.len());
    let mut pass = Preprocessor { equations, output, line: 1, problems: Vec::new() };
    let mut rest = source;
    while !rest.is_empty() {
        let after = match pass.equations.commands.delimiters() {
            _ if calls(rest, ".EQ") => pass.display(rest),
            Some(_) => pass.text_line(rest),
            None => pass.lines_before_display(rest),
        };
        let lines =
            memchr::memchr_iter(b'\n', &rest.as_bytes()[..rest.len() - after.len()]).count();
        pass.line = pass.line.saturating_add(lines as u32);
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

struct Preprocessor<'e> {
    equations: &'e mut Equations,
    output: String,
    line: u32,
    problems: Vec<(u32, Problem)>,
}

impl Preprocessor<'_> {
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
        lines.extend(self.translate(equation));
        lines.resize(body().count() + 1, ".".into());
        lines.push(format!(".if dEN {closing}\n"));
        self.output.push_str(&lines.join("\n"));
        after
    }

    /// Copies a line and those that cannot start an equation after it, and returns the rest.
    fn lines_before_display<'a>(&mut self, text: &'a str) -> &'a str {
        let end = text.find("\n.EQ").unwrap_or(text.strip_suffix('\n').unwrap_or(text).len());
        self.output.extend([&text[..end], "\n"]);
        text.get(end + 1..).unwrap_or_default()
    }

    /// Copies the line that starts `text`, replacing its inline equations, and returns the rest.
    fn text_line<'a>(&mut self, mut text: &'a str) -> &'a str {
        let mut joined_lines = 0;
        while let Some((open, close)) = self.equations.commands.delimiters()
            && let Some(start) = find_in_line(text, open)
        {
            // A failed search for the closing delimiter is charged to the budget, because each
            // `delim on` could repeat it.
            let left = &mut self.equations.commands.expansion_left;
            let searched = if *left > 0 { &text[start + open.len_utf8()..] } else { "" };
            let Some((equation, after)) = searched.split_once(close) else {
                *left = left.saturating_sub(searched.len());
                self.problems.push((self.line, Problem::UnendedInlineEquation(close)));
                self.equations.commands.delimiters_are_on = false;
                break;
            };
            self.output.push_str(&text[..start]);
            let set = self.translate(equation);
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

    /// The text that replaces an equation, unless the equation prints nothing. A faulty equation is
    /// shown as it was typed.
    fn translate(&mut self, equation: &str) -> Option<String> {
        match self.equations.add(equation) {
            Ok(reference) => reference,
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
