//! C declarations and command lines. In the SYNOPSIS section each starts a new line, and its later
//! lines are indented.

use std::ops::Range;

use rman_devices::Font;
use rman_document::tree::Role;
use rman_layout::{Change, Columns, Item};

use super::phrase::{Flow, Gap, Phrase};
use super::sections::{Section, paragraph};
use super::{has_arguments, outdent_next_line, shift_indent};
use crate::Problem;
use crate::packages::Roff;
use crate::roff::Args;

/// The indent of a declaration's later lines.
const HANG: Columns = Columns(4);

/// What the synopsis has shown so far. Declarations of one kind are grouped, with a blank line
/// between groups.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Synopsis {
    has_function: bool,
    after_directive: bool,
    after_variable: bool,
    after_type: bool,
    /// The indent of later lines, which the first command or function decides.
    hang: Option<Columns>,
    /// Whether a command's `.Nm` has set that indent for the rest of the section.
    is_hanging: bool,
}

#[derive(Clone, Copy)]
enum Declaration {
    Directive,
    Variable,
    Type,
    Function,
}

/// Starts a declaration on a new line, or after a blank line if it begins a new group.
fn separate(roff: &mut Roff, declaration: Declaration) {
    let state = &mut roff.mdoc_mut().synopsis;
    let Synopsis { has_function, after_directive, after_variable, after_type, .. } = *state;
    let is_new_group = match declaration {
        Declaration::Directive => after_variable || has_function && !after_directive,
        Declaration::Variable => after_directive || has_function && !after_variable,
        Declaration::Function if after_type => false,
        Declaration::Type | Declaration::Function => {
            has_function || after_directive || after_variable
        }
    };
    state.after_directive = matches!(declaration, Declaration::Directive);
    state.after_variable = matches!(declaration, Declaration::Variable);
    match declaration {
        Declaration::Type => state.after_type = true,
        Declaration::Function => (state.has_function, state.after_type) = (true, false),
        Declaration::Directive | Declaration::Variable => {}
    }
    if is_new_group {
        paragraph(roff);
    } else if has_function {
        roff.run_break();
    }
}

fn begin_hanging(roff: &mut Roff, default: Columns) {
    let hang = *roff.mdoc_mut().synopsis.hang.get_or_insert(default);
    if !roff.mdoc().synopsis.is_hanging {
        shift_indent(roff, hang);
    }
    outdent_next_line(roff, hang);
}

fn end_hanging(roff: &mut Roff) {
    if let Synopsis { hang: Some(hang), is_hanging: false, .. } = roff.mdoc().synopsis {
        shift_indent(roff, -hang);
    }
}

/// Starts the line of a command, whose arguments line up after the first command's name.
pub(super) fn begin_command(roff: &mut Roff, name: &[u8]) {
    let width = roff.mdoc().synopsis.hang.unwrap_or_else(|| roff.measure(name).1 + Columns::ONE);
    begin_hanging(roff, width);
    roff.mdoc_mut().synopsis.is_hanging = true;
}

/// `.Fd`: a preprocessor directive, such as `#define`.
pub(super) fn directive(roff: &mut Roff, args: &Args) {
    if !has_arguments(roff, args) {
        return;
    }
    if roff.mdoc().section == Section::Synopsis {
        separate(roff, Declaration::Directive);
    }
    let font = roff.font();
    roff.set_font(Font::Bold);
    roff.run_text(args.joined_from(0));
    roff.run_newline();
    roff.run_break();
    roff.change(Change::Font(font));
}

impl Phrase<'_, '_> {
    /// `.In`: a header file. In a synopsis it prints a whole `#include` line.
    pub fn include(&mut self) -> Flow {
        self.set_opening_punctuation();
        let Some(file) = self.take_text() else { return self.lacks_argument() };
        if !(self.is_in_synopsis() && self.is_command(b"In")) {
            self.write(b"<");
            self.roff.queue_item(Item::HyphenInhibitor);
            self.roff.set_font(Font::Italic);
            self.write_stored(&file);
            self.write_in_font(b">", self.base_font);
            self.roff.change(Change::Font(self.base_font));
            return Flow::Spaced;
        }
        separate(self.roff, Declaration::Directive);
        self.roff.set_font(Font::Bold);
        self.roff.set_role(Role::Code);
        self.write(b"#include <");
        self.write_stored(&file);
        self.write(b">");
        self.roff.run_newline();
        self.roff.run_break();
        self.roff.change(Change::Font(self.base_font));
        self.has_output = false;
        Flow::Joined
    }

    /// `.Cd`: a line of kernel configuration.
    pub fn configuration(&mut self) -> Flow {
        if !(self.is_in_synopsis() && self.is_command(b"Cd")) || self.next_kind().is_none() {
            return self.styled(Font::Bold);
        }
        begin_hanging(self.roff, super::lengths::INDENT);
        let flow = self.styled(Font::Bold);
        self.set_rest_then(flow, end_hanging)
    }

    /// `.Vt`: a variable's type.
    pub fn variable_type(&mut self) -> Flow {
        if !self.is_in_synopsis() || self.next_kind().is_none() {
            return self.with_role(Font::Italic, Role::Type);
        }
        separate(self.roff, Declaration::Variable);
        let flow = self.with_role(Font::Italic, Role::Type);
        self.set_rest_then(flow, |roff| roff.run_break())
    }

    /// `.Ft`: a function's return type.
    pub fn function_type(&mut self) -> Flow {
        if self.is_in_synopsis() && self.next_kind().is_some() {
            separate(self.roff, Declaration::Type);
        }
        self.with_role(Font::Italic, Role::Type)
    }

    fn begin_function(&mut self) {
        if self.is_in_synopsis() {
            separate(self.roff, Declaration::Function);
            begin_hanging(self.roff, HANG);
        }
        self.set_opening_punctuation();
        if let Some(name) = self.take() {
            self.roff.set_font(Font::Bold);
            self.roff.set_role(Role::Function);
            self.write_stored(&name);
            self.roff.change(Change::Font(self.base_font));
        }
    }

    fn end_function(&mut self) -> Flow {
        self.write_in_font(b")", Font::Roman);
        if !self.is_in_synopsis() {
            return Flow::Spaced;
        }
        self.write(b";");
        self.set_rest_then(Flow::Spaced, end_hanging)
    }

    /// Sets one parameter, after a comma unless it is the first or delimits a comment.
    fn set_parameter(&mut self, text: Range<usize>, is_first: bool, is_kept_whole: bool) {
        if !is_first {
            if !matches!(self.text(&text), b"/*" | b"*/") {
                self.write(b",");
            }
            self.set_space(self.roff.mdoc().spacing.gap());
        }
        self.roff.set_font(Font::Italic);

        self.roff.set_role(Role::Argument);
        if is_kept_whole {
            let (mut rest, mut is_first_word) = (text.clone(), true);
            while !rest.is_empty() {
                let length = self.text(&rest).iter().take_while(|&&byte| byte != b' ').count();
                let mut word = rest.start..rest.start + length;
                rest.start = word.end + 1;
                if length > 0 && !std::mem::take(&mut is_first_word) {
                    self.set_space(Gap::Unbreakable);
                }
                word.end -= usize::from(length < text.len() && self.text(&word).ends_with(b"\\"));
                self.write_stored(&word);
            }
            self.roff.queue_item(Item::Dummy);
        } else {
            self.write_stored(&text);
        }

        self.roff.change(Change::Font(self.base_font));
    }

    /// `.Fn name parameter...`: a function. `.Fn f a b` prints `f(a, b)`.
    pub fn function(&mut self) -> Flow {
        if self.next_kind().is_none() {
            return self.lacks_argument();
        }
        self.begin_function();
        self.write_in_font(b"(", Font::Roman);
        let first = self.taken;
        while let Some(parameter) = self.take_text() {
            self.set_parameter(parameter, self.taken == first + 1, self.is_in_synopsis());
        }
        self.end_function()
    }

    /// `.Fo name`: begins a function whose parameters follow on `.Fa` lines.
    pub fn open_function(&mut self) -> Flow {
        if self.roff.mdoc_mut().parameters.replace(0).is_some() {
            self.roff.warn(Problem::UnclosedFunction);
        }
        self.begin_function();
        self.ignore_rest();
        self.open(super::enclosures::PARENTHESES[0])
    }

    /// `.Fa`: a function's parameter.
    pub fn parameter(&mut self) -> Flow {
        let Some(mut count) = self.roff.mdoc().parameters else {
            return self.with_role(Font::Italic, Role::Argument);
        };
        while let Some(parameter) = self.take_text() {
            self.set_parameter(parameter, count == 0, true);
            count += 1;
        }
        self.roff.mdoc_mut().parameters = Some(count);
        Flow::Joined
    }

    /// `.Fc`: ends the function that `.Fo` began.
    pub fn close_function(&mut self) -> Flow {
        if self.roff.mdoc_mut().parameters.take().is_none() {
            self.roff.warn(Problem::NotOpen("Fc", "Fo"));
            return Flow::Joined;
        }
        self.end_box();
        self.end_function()
    }
}
