//! Sorting the parts of a help text into the sections of a manual page.

use std::collections::HashMap;

use crate::blocks::{Block, Topic};
use crate::outline::Opening;
use crate::summary;
use crate::usage::Form;
use crate::words::is_capitals;

#[derive(Debug)]
pub struct Section {
    pub kind: Kind,
    pub title: String,
    pub groups: Vec<Group>,
}

/// Blocks that stood under one heading. The heading may become that of a subsection.
#[derive(Debug)]
pub struct Group {
    pub heading: Option<String>,
    pub blocks: Vec<Block>,
}

/// The kinds of section, in the order that they have on the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Description,
    Arguments,
    Commands,
    Options,
    Other,
    Examples,
    Notes,
    Version,
}

/// Collects the groups of each section.
pub struct Sorter {
    sections: Vec<Section>,
    by_title: HashMap<String, usize>,
    /// Whether the usage has a place for a subcommand.
    expects_commands: bool,
}

impl Sorter {
    pub fn new(forms: &[Form]) -> Self {
        let expects_commands =
            forms.iter().any(|form| form.call.to_lowercase().contains("command"));
        Self { sections: Vec::new(), by_title: HashMap::new(), expects_commands }
    }

    /// Moves what comes before the help proper to the end of the page. Returns the version.
    pub fn take_banners(&mut self, blocks: &mut Vec<Block>, command: &[String]) -> Option<String> {
        let noise = blocks
            .iter()
            .take(3)
            .take_while(|block| !matches!(block, Block::Entry(_)))
            .enumerate()
            .filter(|(_, block)| summary::is_noise(block))
            .last()
            .map_or(0, |(last, _)| last + 1);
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

    pub fn add_part(&mut self, opening: Opening, mut blocks: Vec<Block>) {
        let subcommands = take_subcommands(&mut blocks);
        self.sort(opening, blocks);
        self.add(Kind::Commands, None, subcommands);
    }

    fn sort(&mut self, opening: Opening, mut blocks: Vec<Block>) {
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
        let topic = Topic::of(&title);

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
    }

    /// Whether a list holds subcommands, though its heading does not say so.
    fn lists_commands(&self, title: &str, blocks: &[Block]) -> bool {
        let is_command = |block: &Block| block.subcommand().is_some();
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

    pub fn finish(mut self) -> Vec<Section> {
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
            Kind::Commands => Topic::of(heading) == Topic::Commands,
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
    let take = |block: &mut Block| match block {
        Block::Entry(entry) => std::mem::take(&mut entry.subcommands),
        _ => Vec::new(),
    };
    blocks.iter_mut().flat_map(take).collect()
}
