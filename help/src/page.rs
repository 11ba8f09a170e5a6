//! The page, and the phases that make it of a help text.

use crate::blocks::{self, Block, Topic};
use crate::lines::{Line, plain_lines};
use crate::outline::{Opening, Outline};
use crate::sections::{Group, Kind, Section, Sorter};
use crate::summary;
use crate::usage::Form;
use crate::words::program_name;

/// The most characters that a word of the page's name may have.
const LONGEST_NAME: usize = 60;

/// A manual page that was made of a help text.
#[derive(Debug)]
pub struct Page {
    /// The program and its subcommands.
    pub(crate) command: Vec<String>,
    pub(crate) summary: Option<String>,
    pub(crate) version: Option<String>,
    pub(crate) forms: Vec<Form>,
    /// Whether the forms come from the help.
    has_usage: bool,
    pub(crate) sections: Vec<Section>,
}

impl Page {
    /// Reads a help text. `command` is the program and its subcommands; if it is empty, they are
    /// taken from the text.
    pub fn from_help(help: &str, command: &[String]) -> Self {
        let texts = plain_lines(help);
        let lines: Vec<_> = texts.iter().map(|text| Line::new(text)).collect();
        let Outline { forms, parts } =
            Outline::new(&lines, command.first().map(|path| program_name(path)));
        let command = command_words(command, &forms);
        let program = forms.first().map_or(&*command[0], Form::program).to_owned();
        let mut sorter = Sorter::new(&forms);
        let mut version = None;
        for part in parts {
            let heading = if let Opening::Heading(title) = &part.opening { &**title } else { "" };
            let mut blocks = blocks::read(part.lines, Topic::of(heading), &program);
            if part.opening == Opening::Start {
                version = sorter.take_banners(&mut blocks, &command);
            }
            sorter.add_part(part.opening, blocks);
        }
        let mut sections = sorter.finish();
        let description = sections.first_mut().filter(|first| first.kind == Kind::Description);
        let summary =
            description.and_then(|own| summary::take(&mut own.groups[0].blocks, &command));
        let is_empty = |group: &Group| group.heading.is_none() && group.blocks.is_empty();
        sections.retain(|own| own.title != "DESCRIPTION" || !own.groups.iter().all(is_empty));
        let has_usage = !forms.is_empty();
        let mut page = Self { command, summary, version, forms, has_usage, sections };
        page.complete_synopsis();
        page.add_form_for_subcommands();
        page
    }

    /// Some help has no usage, or one that only names the command and leaves the rest to its lists.
    fn complete_synopsis(&mut self) {
        let is_command_word = |word| self.command.iter().any(|own| own == program_name(word));
        let mut call = match &self.forms[..] {
            [] => self.command.join(" "),
            [Form { call, remark }]
                if remark.is_empty() && call.split(' ').all(is_command_word) =>
            {
                call.clone()
            }
            _ => return,
        };
        for (kind, operand) in [(Kind::Options, " [options]"), (Kind::Commands, " command")] {
            call.extend(self.has(kind).then_some(operand));
        }
        self.forms = vec![Form { call, remark: String::new() }];
    }

    /// Adds `program command` to a synopsis that shows no place for the subcommands that are listed.
    fn add_form_for_subcommands(&mut self) {
        let section = self.sections.iter().find(|section| section.kind == Kind::Commands);
        let mut blocks = section.iter().flat_map(|own| &own.groups).flat_map(|own| &own.blocks);
        let Some(name) = blocks.find_map(Block::subcommand) else { return };
        let has_place = |form: &Form| {
            let mut words = form.call.split(|own: char| !own.is_alphanumeric() && own != '-');
            words.any(|word| {
                word == name || matches!(&*word.to_lowercase(), "command" | "subcommand" | "cmd")
            })
        };
        if !self.forms.iter().any(has_place) {
            let call = format!("{} command ...", self.command.join(" "));
            self.forms.push(Form { call, remark: String::new() });
        }
    }

    /// The name of the page: `git-commit` for `git commit`.
    pub fn name(&self) -> String {
        self.command.join("-")
    }

    /// Whether the text had a usage or listed options or subcommands, as an error message does not.
    pub fn looks_like_help(&self) -> bool {
        self.has_usage || self.has(Kind::Options) || self.has(Kind::Commands)
    }

    pub(crate) fn has(&self, kind: Kind) -> bool {
        self.sections.iter().any(|section| section.kind == kind)
    }
}

/// The words of the command, with only such characters as the name of a page can have.
fn command_words(given: &[String], forms: &[Form]) -> Vec<String> {
    let mut words: Vec<&str> = given.iter().map(String::as_str).collect();
    if let (None, Some(first)) = (given.first(), forms.first()) {
        words = first.command();
        for form in forms {
            let shared = form.call.split(' ').zip(&words).skip(1).take_while(|(a, b)| a == *b);
            words.truncate(shared.count() + 1);
        }
    }
    let is_allowed = |own: &char| own.is_alphanumeric() || "-_.+".contains(*own);
    let clean = |word| program_name(word).chars().filter(is_allowed).take(LONGEST_NAME).collect();
    let is_word =
        |word: &String| word.starts_with(|first: char| first.is_alphanumeric() || first == '_');
    let words: Vec<String> = words.into_iter().map(clean).filter(is_word).take(4).collect();
    if words.is_empty() { vec!["command".into()] } else { words }
}
