//! Inlines as HTML.

use std::fmt::Write;

use super::{HtmlWriter, math};
use crate::address;
use crate::build::options;
use crate::tree::{Inline, Position, Role, Run, Size};

/// A longer option, in bytes, may not fit a phone's line, and so has to be able to break.
const LONGEST_UNBROKEN: usize = 26;

/// The opening and the closing HTML tag for a role.
fn element_of(role: Role) -> (&'static str, &'static str) {
    match role {
        Role::Code => ("<code>", "</code>"),
        Role::Flag => ("<code class=\"flag\">", "</code>"),
        Role::Command => ("<code class=\"command\">", "</code>"),
        Role::Keyword => ("<code class=\"keyword\">", "</code>"),
        Role::Path => ("<code class=\"path\">", "</code>"),
        Role::Environment => ("<code class=\"environment\">", "</code>"),
        Role::Constant => ("<code class=\"constant\">", "</code>"),
        Role::Function => ("<code class=\"function\">", "</code>"),
        Role::Type => ("<code class=\"type\">", "</code>"),
        Role::Argument => ("<var>", "</var>"),
        Role::Variable => ("<var class=\"variable\">", "</var>"),
    }
}

impl HtmlWriter<'_> {
    pub(super) fn inlines(&mut self, text: &[Inline], line_break: &str) {
        for inline in text {
            match inline {
                Inline::Text(run) => self.run(run, line_break != "\n"),
                Inline::Reference { name, section, text } => {
                    self.link(self.options.link(name, section), text)
                }
                Inline::Link { address, text } => {
                    self.link(address::is_safe(address).then(|| address::encoded(address)), text)
                }
                Inline::Equation { formula } => {
                    self.markup("<math>");
                    math::append(formula, &mut self.out);
                    self.markup("</math>");
                }
                Inline::Break => self.markup(line_break),
            }
        }
    }

    fn link(&mut self, address: Option<String>, text: &[Inline]) {
        let Some(address) = address else { return self.inlines(text, " ") };
        self.markup("<a href=\"");
        self.text(&address);
        self.text_block("\">", text, " ", "</a>");
    }

    fn run(&mut self, run: &Run, may_wrap: bool) {
        // The style sheet sets the font of every role but plain code.
        let has_fonts = run.role.is_none_or(|role| role == Role::Code);
        let elements = [
            match (run.position, run.size) {
                (Position::Superscript, _) => Some(("<sup>", "</sup>")),
                (Position::Subscript, _) => Some(("<sub>", "</sub>")),
                (_, Size::Smaller) => Some(("<small>", "</small>")),
                (_, Size::Larger) => Some(("<span class=\"larger\">", "</span>")),
                (Position::Baseline, Size::Normal) => None,
            },
            run.role.map(element_of),
            (run.bold && has_fonts).then_some(("<b>", "</b>")),
            (run.italic && has_fonts).then_some(("<i>", "</i>")),
        ];
        if let Some(anchor) = &run.target {
            self.start_link_to(anchor, "");
        }
        if let Some(color) = run.color {
            _ = write!(self.out, "<span class=\"ink\" style=\"--ink:{color}\">");
        }
        elements.iter().flatten().for_each(|(start, _)| self.markup(start));
        if may_wrap {
            self.text_with_whole_options(&run.text);
        } else {
            self.text(&run.text);
        }
        elements.iter().rev().flatten().for_each(|(_, end)| self.markup(end));
        self.markup_if(run.color.is_some(), "</span>");
        self.markup_if(run.target.is_some(), "</a>");
    }

    /// Appends text with its options marked, because a browser would break them after any hyphen.
    fn text_with_whole_options(&mut self, text: &str) {
        let (mut written, mut read) = (0, 0);
        for start in memchr::memchr_iter(b'-', text.as_bytes()) {
            if start < read || text[..start].ends_with(char::is_alphanumeric) {
                continue;
            }
            let rest = &text[start..];
            let name = &rest[..rest.find(|c| !options::is_name_character(c)).unwrap_or(rest.len())];
            read = start + name.len();
            if options::is_listed(name) {
                self.text(&text[written..start]);
                let class = if name.len() > LONGEST_UNBROKEN { "option long" } else { "option" };
                self.out.extend(["<span class=\"", class, "\">", name, "</span>"]);
                written = read;
            }
        }
        self.text(&text[written..]);
    }
}
