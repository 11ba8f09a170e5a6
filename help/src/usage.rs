//! The ways to call a command, as its `Usage:` lines give them.

use crate::lines::Line;
use crate::tags::option_head;
use crate::words::{
    cells, first_word, is_name, is_option, is_placeholder, is_prose, is_rule, program_name,
    single_spaced, words,
};

/// One line of the synopsis.
#[derive(Debug)]
pub struct Form {
    pub call: String,
    /// What the help says beside it, if anything.
    pub remark: String,
}

impl Form {
    fn new(text: &str) -> Self {
        let text = text
            .strip_prefix("./")
            .filter(|rest| rest.starts_with(char::is_alphanumeric))
            .unwrap_or(text);
        let words = words(text);
        let mut later = cells(&words).skip(1).map(|cell| cell[0]);
        let remark =
            later.find(|word| word.text == "#" || word.text.starts_with(char::is_alphabetic));
        let remark = remark.filter(|word| !is_placeholder(word.text) && word.end() < text.len());
        let (call, remark) = text.split_at(remark.map_or(text.len(), |word| word.start));
        Self { call: single_spaced(call), remark: single_spaced(remark) }
    }

    pub fn program(&self) -> &str {
        program_name(first_word(&self.call))
    }

    /// The program and the subcommands that it starts with. A plain word may also be an operand,
    /// but a subcommand is followed by something in brackets.
    pub fn command(&self) -> Vec<&str> {
        let words: Vec<_> = self.call.split(' ').skip(1).collect();
        let plain = words.iter().take_while(|word| is_name(word)).count();
        let is_followed = words.get(plain).is_some_and(|next| next.starts_with(['[', '<']));
        let subcommands = &words[..if is_followed { plain } else { 0 }];
        [&[self.program()], subcommands].concat()
    }
}

/// What follows the label, if a line starts with `Usage:` or the like.
pub fn after_label(line: Line<'_>) -> Option<Line<'_>> {
    let (label, _) = line.text.split_once([':', ' ', '\t']).unwrap_or((line.text, ""));
    ["usage", "synopsis", "syntax"].iter().find(|known| label.eq_ignore_ascii_case(known))?;
    let rest = line.rest_from(label.len());
    match rest.text.strip_prefix("of ").and_then(|name| name.strip_suffix(':')) {
        Some(name) if !name.contains(' ') => Some(Line { text: name, ..rest }),
        _ if rest.text.starts_with(':') => Some(rest.rest_from(1)),
        _ => (rest.is_blank() || is_call(rest.text)).then_some(rest),
    }
}

/// Whether a line is a word and then the likes of `[OPTIONS] <FILE>`.
pub fn is_call(text: &str) -> bool {
    let words = words(text);
    let is_bracketed = |text: &str| text.starts_with(['[', '<']) && !text.contains(['@', ':']);
    words.iter().skip(1).take(4).any(|word| is_bracketed(word.text))
        && is_name(program_name(first_word(text)))
        && !is_prose(text)
}

/// Reads the forms that start with `first`, the rest of `lines[0]`. Returns how many lines they take.
pub fn read(first: Line<'_>, lines: &[Line<'_>], forms: &mut Vec<Form>) -> usize {
    let known = forms.len();
    forms.extend((!first.is_blank()).then(|| Form::new(first.text)));
    let (label_indent, mut form_indent, mut end) = (lines[0].indent, first.indent, 1);
    for (at, &line) in lines.iter().enumerate().skip(1).filter(|(_, line)| !line.is_blank()) {
        if at == 1 && is_rule(line.text) {
            end = 2;
            continue;
        }
        if line.text == "or" && forms.len() > known {
            continue;
        }
        let is_adjacent = at == end || lines[at - 1].text == "or" && at == end + 1;
        let alternative = after_or(line).filter(|rest| forms.len() > known && !is_prose(rest.text));
        let line = alternative.unwrap_or(line);
        let call = Form::new(line.text);
        let is_form = match forms[known..].last() {
            _ if is_option(line.text) || line.text.ends_with(':') => false,
            None => {
                !is_prose(&call.call) || is_adjacent && !line.text.starts_with(char::is_uppercase)
            }
            Some(last) if last.program() == call.program() => {
                !is_prose(&call.call) && (is_adjacent || line.indent == form_indent)
            }
            Some(_) => {
                let is_aligned = is_adjacent && line.indent == form_indent && line.indent > 0;
                alternative.is_some()
                    || is_aligned && !is_prose(&call.call) && is_name(call.program())
            }
        };
        if is_form {
            forms.push(call);
            form_indent = line.indent;
        } else if let Some(last) = forms[known..].last_mut()
            && is_adjacent
            && let Some(part) = continuation(line, label_indent, form_indent)
        {
            let text = match part {
                Part::Call if last.remark.is_empty() => &mut last.call,
                _ => &mut last.remark,
            };
            text.extend([if text.is_empty() { "" } else { " " }, &single_spaced(line.text)]);
        } else {
            break;
        }
        end = at + 1;
    }
    end
}

fn after_or(line: Line<'_>) -> Option<Line<'_>> {
    let word = first_word(line.text);
    let rest = line.rest_from(word.len());
    (word.trim_end_matches(':').eq_ignore_ascii_case("or") && !rest.is_blank()).then_some(rest)
}

enum Part {
    Call,
    Remark,
}

/// The part of a form that a line goes on with, if it does.
fn continuation(line: Line<'_>, label_indent: usize, form_indent: usize) -> Option<Part> {
    let is_under_form = line.indent > form_indent;
    if let Some(head) = option_head(line, &[]) {
        let is_entry = !head.is_alone() && (head.is_certain || is_prose(head.rest.text));
        return (line.indent >= form_indent && line.indent > label_indent && !is_entry)
            .then_some(Part::Call);
    }
    let is_aside = line.text.starts_with('(') && is_prose(&format!("{}.", line.text));
    if is_aside || is_prose(line.text) {
        // Under a form at the margin, a sentence starts the description.
        let is_description =
            form_indent <= label_indent && line.text.starts_with(char::is_uppercase);
        return (is_under_form && !is_description).then_some(Part::Remark);
    }
    let is_syntax = line.text.starts_with(['[', '<', '{', '(', '|']);
    (is_under_form && !line.text.ends_with(':') || is_syntax && !line.text.contains("  "))
        .then_some(Part::Call)
}
