//! Sorting the parts of a help text into the sections of a manual page.

use std::collections::HashMap;

use crate::blocks::{self, Block, Entry, Topic};
use crate::lines::{Line, plain_lines};
use crate::outline::{Opening, Outline};
use crate::summary;
use crate::usage::Form;
use crate::words::{first_word, is_capitals, is_name, program_name};

/// A title has to fit twice into the header of a page.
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

#[derive(Debug)]
pub(crate) struct Section {
    pub kind: Kind,
    pub title: String,
    pub groups: Vec<Group>,
}

/// Blocks that stood under one heading. The heading may become that of a subsection.
#[derive(Debug)]
pub(crate) struct Group {
    pub heading: Option<String>,
    pub blocks: Vec<Block>,
}

/// The kinds of section, in the order that they have on the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Description,
    Arguments,
    Commands,
    Options,
    Other,
    Examples,
    Notes,
    Version,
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
            let mut blocks = blocks::read(part.lines, topic_of(heading), &program);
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

fn topic_of(heading: &str) -> Topic {
    let heading = heading.to_lowercase();
    let has = |word| heading.contains(word);
    if has("example") {
        Topic::Examples
    } else if has("option") || has("flag") || has("command line") || has("command-line") {
        Topic::Other
    } else if has("command") {
        Topic::Commands
    } else if has("argument") || has("positional") || heading == "args" {
        Topic::Arguments
    } else {
        Topic::Other
    }
}

/// Collects the groups of each section.
struct Sorter {
    sections: Vec<Section>,
    by_title: HashMap<String, usize>,
    /// Whether the usage has a place for a subcommand.
    expects_commands: bool,
}

impl Sorter {
    fn new(forms: &[Form]) -> Self {
        let expects_commands =
            forms.iter().any(|form| form.call.to_lowercase().contains("command"));
        Self { sections: Vec::new(), by_title: HashMap::new(), expects_commands }
    }

    /// Moves what comes before the help proper to the end of the page. Returns the version.
    fn take_banners(&mut self, blocks: &mut Vec<Block>, command: &[String]) -> Option<String> {
        let noise = blocks.iter().take(3).rposition(summary::is_noise).map_or(0, |last| last + 1);
        self.add(Kind::Notes, None, blocks.drain(..noise).collect());
        let mut version = None;
        let mut used_up = 0;
        while let Some(Block::Paragraph(lines)) = blocks.get_mut(used_up) {
            let banner: Vec<_> = lines.drain(..summary::banner_length(lines, command)).collect();
            let Some(first) = banner.first() else { break };
            version = version.or_else(|| summary::version_in(first).map(String::from));
            let is_used_up = lines.is_empty();
            let kind = if version.is_some() { Kind::Version } else { Kind::Notes };
            self.add(kind, None, vec![Block::Paragraph(banner)]);
            if !is_used_up {
                break;
            }
            used_up += 1;
        }
        blocks.drain(..used_up);
        version
    }

    fn add_part(&mut self, opening: Opening, mut blocks: Vec<Block>) {
        let heading = match opening {
            Opening::LastSection => {
                let options = take_options(&mut blocks);
                self.add(Kind::Options, None, options);
                return self.add(Kind::Notes, None, blocks);
            }
            Opening::Start | Opening::Usage => None,
            Opening::Heading(title) => Some(title),
        };
        let title = heading.as_deref().unwrap_or("description").to_lowercase();
        let topic = topic_of(&title);
        let subcommands = take_subcommands(&mut blocks);
        if matches!(&*title, "description" | "name") {
            let options = take_options(&mut blocks);
            let first_term = blocks.iter().position(Block::is_term);
            let first_command = first_term.filter(|&at| self.lists_commands("", &blocks[at..]));
            let commands = take_list(&mut blocks, first_command);
            self.add(Kind::Description, heading, blocks);
            self.add(Kind::Commands, None, commands);
            self.add(Kind::Options, None, options);
        } else if topic == Topic::Examples {
            let options = take_options(&mut blocks);
            self.add(Kind::Examples, heading, blocks);
            self.add(Kind::Options, None, options);
        } else {
            let kind = match topic {
                Topic::Commands if blocks.is_empty() || blocks.iter().any(Block::is_term) => {
                    Kind::Commands
                }
                _ if blocks.iter().any(Block::is_option) => Kind::Options,
                Topic::Arguments if blocks.iter().any(Block::is_term) => Kind::Arguments,
                _ if title == "options" => Kind::Options,
                _ if title == "notes" => Kind::Notes,
                _ if title == "version" => Kind::Version,
                _ if self.lists_commands(&title, &blocks) => Kind::Commands,
                _ => Kind::Other,
            };
            if matches!(kind, Kind::Commands | Kind::Options) {
                self.move_introduction(kind);
            }
            self.add(kind, heading, blocks);
        }
        self.add(Kind::Commands, None, subcommands);
    }

    /// Whether a list holds subcommands, though its heading does not say so.
    fn lists_commands(&self, title: &str, blocks: &[Block]) -> bool {
        let is_command = |block: &Block| matches!(block, Block::Entry(entry) if is_command(entry));
        self.expects_commands
            && !["topic", "alias", "format", "value", "type"]
                .iter()
                .any(|word| title.contains(word))
            && blocks.first().is_some_and(is_command)
            && blocks.get(1).is_some_and(is_command)
            && blocks.iter().filter(|block| block.is_term()).all(is_command)
    }

    /// If the description ends by announcing a list, moves that sentence to the list's section.
    fn move_introduction(&mut self, kind: Kind) {
        let description = self.sections.last_mut().filter(|last| last.kind == Kind::Description);
        let Some(group) = description.and_then(|own| own.groups.last_mut()) else { return };
        let introduction = group.blocks.pop_if(|last| last.is_introduction());
        self.add(kind, None, introduction.into_iter().collect());
    }

    fn add(&mut self, kind: Kind, heading: Option<String>, blocks: Vec<Block>) {
        if heading.is_none() && blocks.is_empty() {
            return;
        }
        let title = match kind {
            Kind::Description => "DESCRIPTION".into(),
            Kind::Arguments => "ARGUMENTS".into(),
            Kind::Commands => "COMMANDS".into(),
            Kind::Options => "OPTIONS".into(),
            Kind::Other => heading.as_deref().unwrap_or_default().to_uppercase(),
            Kind::Examples => "EXAMPLES".into(),
            Kind::Notes => "NOTES".into(),
            Kind::Version => "VERSION".into(),
        };
        let at = *self.by_title.entry(title.clone()).or_insert(self.sections.len());
        if at == self.sections.len() {
            self.sections.push(Section { kind, title, groups: Vec::new() });
        }
        let section = &mut self.sections[at];
        let repeats_title =
            |own: &String| own.to_uppercase() == section.title || own.eq_ignore_ascii_case("name");
        let is_under_subsection = section.groups.last().is_some_and(|last| last.heading.is_some());
        let heading = heading.filter(|own| is_under_subsection || !repeats_title(own));
        match section.groups.last_mut().filter(|_| heading.is_none()) {
            Some(last) => last.blocks.extend(blocks),
            None => section.groups.push(Group { heading, blocks }),
        }
    }

    fn finish(mut self) -> Vec<Section> {
        for section in &mut self.sections {
            // A subsection needs others beside it. Alone, its heading is the section's.
            if let [only] = &mut section.groups[..]
                && let Some(heading) = only.heading.take_if(|own| {
                    names_kind(own, section.kind)
                        && !self.by_title.contains_key(&own.to_uppercase())
                })
            {
                section.title = heading.to_uppercase();
                self.by_title.insert(section.title.clone(), 0);
            }
            let headings = section.groups.iter_mut().filter_map(|group| group.heading.as_mut());
            headings.for_each(|heading| *heading = capitalized(heading));
        }
        self.sections.sort_by_key(|section| section.kind);
        self.sections
    }
}

/// Whether a heading is short, and tells what kind of section it heads.
fn names_kind(heading: &str, kind: Kind) -> bool {
    let lower = heading.to_lowercase();
    heading.split(' ').count() <= 3
        && match kind {
            Kind::Options => lower.contains("options") || lower.contains("flags"),
            Kind::Commands => topic_of(heading) == Topic::Commands,
            _ => true,
        }
}

fn capitalized(heading: &str) -> String {
    let is_shouted = is_capitals(heading) && heading.len() > 4;
    let mut heading = if is_shouted { heading.to_ascii_lowercase() } else { heading.to_owned() };
    if let Some(initial) = heading.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    heading
}

fn is_command(entry: &Entry) -> bool {
    is_name(first_word(&entry.tags[0]).trim_end_matches([',', '*']))
}

/// Takes the options that follow other text without a heading, and the terms just before them.
fn take_options(blocks: &mut Vec<Block>) -> Vec<Block> {
    let terms_before = |end| blocks.iter().take(end).rev().take_while(|own| own.is_term()).count();
    let start = blocks.iter().position(Block::is_option).map(|at| at - terms_before(at));
    take_list(blocks, start)
}

/// Takes the blocks from `start` on, and the sentence that announces them.
fn take_list(blocks: &mut Vec<Block>, start: Option<usize>) -> Vec<Block> {
    let Some(start) = start else { return Vec::new() };
    let is_introduced = blocks[..start].last().is_some_and(Block::is_introduction);
    blocks.split_off(start - usize::from(is_introduced))
}

/// Takes the subcommands that are listed within the entry of their placeholder, `{add,list}`.
fn take_subcommands(blocks: &mut [Block]) -> Vec<Block> {
    let mut subcommands = Vec::new();
    for block in blocks.iter_mut().filter(|block| block.is_term()) {
        if let Block::Entry(Entry { tags, body }) = block
            && (tags[0].starts_with('{') || tags[0].to_lowercase().contains("command"))
        {
            subcommands.extend(
                body.extract_if(.., |own| matches!(own, Block::Entry(entry) if is_command(entry))),
            );
        }
    }
    subcommands
}
