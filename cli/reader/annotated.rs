//! Joins a page's formatted text with its document tree. That tells which lines each section or
//! entry occupies, how to colour the text, and where the text mentions an option.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use rman::MarkKind;
use rman::tree::Manual;
use rman_document::parts::{self, Content, Meaning, Part};

use crate::format::render::Renderer;
use crate::format::rendered::RenderedPage;
use crate::output::palette::{Ink, Palette};

/// The most entries with the same option name that are compared when a mention is resolved.
const MOST_CANDIDATES: usize = 64;

/// How close a candidate entry is to a mention of its option. The least value is the best
/// candidate. The numbers are the entry's nesting depth, which breaks ties.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// The mention is inside the entry, such as a subcommand's, that contains the candidate.
    SameEntry(Reverse<usize>),
    /// The candidate belongs to another subcommand, which is named near the mention.
    Named,
    /// The mention is in the candidate's section.
    SameSection(Reverse<usize>),
    SamePage(usize),
}

/// A formatted page, annotated from its tree. A *part* is a section, entry or example, and is
/// identified by its index in `parts::of`.
#[derive(Default)]
pub struct Annotated {
    pub rendered: RenderedPage,
    /// The range of lines that each part occupies. It is empty if the part was not found in the
    /// text.
    pub part_lines: Vec<Range<usize>>,
    /// The colour class of each byte of the text.
    pub inks: Vec<Ink>,
    /// The options that are mentioned in running text, as in "see -a". Each has its byte range, and
    /// the index of the entry that describes it.
    pub mentions: Vec<(Range<usize>, usize)>,
}

impl Annotated {
    pub fn new(rendered: RenderedPage, manual: &Manual) -> Self {
        let survey = parts::survey(manual, &rendered.text, rendered.body_end());
        let inks = vec![Ink::Text; rendered.text.len()];
        let mut text = Self { rendered, part_lines: survey.places, inks, mentions: Vec::new() };
        let mut tags = Vec::new();
        for (range, meaning) in survey.meanings {
            match meaning {
                Meaning::Tag => tags.push(range),
                Meaning::Argument => text.inks[range].fill(Ink::Argument),
                Meaning::Option => {
                    let start = text.rendered.text[..range.start].trim_end_matches('-').len();
                    text.inks[start..range.end].fill(Ink::Option);
                }
            }
        }
        text.find_options(&parts::of(manual), &tags);
        for span in &text.rendered.spans {
            let ink = match span.kind {
                MarkKind::Heading | MarkKind::Subheading => Ink::Heading,
                MarkKind::Reference | MarkKind::Link => Ink::Reference,
                _ => continue,
            };
            text.inks[span.range.clone()].fill(ink);
        }
        text
    }

    /// Colours the words that are options, and records those outside `tags` as mentions. A tag is
    /// the heading of an entry, such as `-a, --all`.
    fn find_options(&mut self, parts: &[Part<'_>], tags: &[Range<usize>]) {
        let mut entries: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, part) in parts.iter().enumerate() {
            let Content::Entry(entry) = part.content else { continue };
            entry.options().for_each(|option| entries.entry(&option.name).or_default().push(index));
        }
        for word in dashed_words(&self.rendered) {
            let candidates = entries.get(&self.rendered.text[word.clone()]);
            let tag = tags.get(tags.partition_point(|tag| tag.end <= word.start));
            let is_in_tag = tag.is_some_and(|tag| tag.start < word.end);
            if candidates.is_some() || self.rendered.fonts[word.start].is_bold() {
                self.inks[word.clone()].fill(Ink::Option);
            }
            if let Some(candidates) = candidates.filter(|_| !is_in_tag) {
                let entry = self.resolve(parts, candidates, self.rendered.line_at(word.start));
                self.mentions.extend(entry.map(|entry| (word, entry)));
            }
        }
    }

    /// Chooses the entry that a mention on `line` refers to, among `candidates`, the entries for
    /// options of that name. Another subcommand's entry is a candidate only if the subcommand is
    /// named close by, as in "the -b option of set".
    fn resolve(&self, parts: &[Part<'_>], candidates: &[usize], line: usize) -> Option<usize> {
        let near = OnceCell::new();
        let is_named = |owner: &Part<'_>| {
            let near =
                near.get_or_init(|| bold_words(&self.rendered, line.saturating_sub(1)..line + 2));
            !near.is_empty() && owner.names().iter().any(|name| near.contains(&name.as_str()))
        };
        let rate = |&index: &usize| {
            let Part { parent, depth, .. } = parts[index];
            let rank = match parent.map(|parent| (&parts[parent], &self.part_lines[parent])) {
                Some((owner, lines)) if lines.contains(&line) && owner.is_entry() => {
                    Rank::SameEntry(Reverse(depth))
                }
                Some((owner, _)) if owner.is_entry() => is_named(owner).then_some(Rank::Named)?,
                Some((_, lines)) if lines.contains(&line) => Rank::SameSection(Reverse(depth)),
                _ => Rank::SamePage(depth),
            };
            Some((rank, index))
        };
        let best = candidates.iter().take(MOST_CANDIDATES).filter_map(rate).min();
        let only = (candidates.len() == 1).then_some(candidates[0]);
        best.map(|(_, index)| index).or(only).filter(|&index| !self.part_lines[index].is_empty())
    }

    /// Renders some lines as bytes for a terminal, in colour if that was asked for.
    pub fn finish(&self, lines: Range<usize>, renderer: &Renderer) -> Vec<u8> {
        let palette = renderer.has_colors().then(Palette::from_environment).unwrap_or_default();
        let rendered = &self.rendered;
        let styled = |range: Range<usize>| {
            let characters = rendered.text[range.clone()].char_indices();
            renderer.finish_styled(characters.map(|(at, c)| (c, rendered.fonts[range.start + at])))
        };
        let (mut bytes, mut written) = (Vec::new(), rendered.line_range(lines.start).start);
        for number in lines.clone() {
            // Colours are reset at the end of each line, since a pager may start drawing at any
            // line.
            let line = rendered.line_range(number);
            let mut at = line.start + rendered.indent(number).unwrap_or(line.len());
            for run in self.inks[at..line.end].chunk_by(|a, b| a == b) {
                let codes = palette.codes(run[0]);
                if !codes.is_empty() {
                    bytes.extend(styled(written..at));
                    bytes.extend(format!("\x1b[{codes}m").bytes());
                    written = at + run.len();
                    bytes.extend(styled(at..written));
                    bytes.extend(if bytes.ends_with(b"\x1b[0m") { &b""[..] } else { b"\x1b[0m" });
                }
                at += run.len();
            }
        }
        bytes.extend(styled(written..rendered.line_range(lines.end).start.max(written)));
        bytes
    }
}

/// Finds the words that look like options. A change of font ends one, so a bold `-I` followed by an
/// italic `dir` gives `-I`.
fn dashed_words(rendered: &RenderedPage) -> Vec<Range<usize>> {
    let text = rendered.text.as_bytes();
    let is_inside = |at: usize| text[at].is_ascii_alphanumeric() || b"-_".contains(&text[at]);
    let starts = memchr::memchr_iter(b'-', text).filter(|&at| at == 0 || !is_inside(at - 1));
    let word = |start: usize| {
        let name = (start..text.len()).find(|&at| text[at] != b'-')?;
        let goes_on = |&at: &usize| is_inside(at) && rendered.fonts[at] == rendered.fonts[name];
        let last = (name..text.len()).take_while(goes_on).last()?;
        (name - start <= 2).then_some(start..last + 1)
    };
    starts.filter_map(word).collect()
}

/// The bold words in some lines. These may be the names of subcommands.
fn bold_words(rendered: &RenderedPage, lines: Range<usize>) -> Vec<&str> {
    let mut at = rendered.line_range(lines.start).start;
    let text = &rendered.text[at..rendered.line_range(lines.end).start];
    let is_bold = |word: &&str| {
        let start = at;
        at += word.len() + 1;
        word.starts_with(char::is_alphabetic) && rendered.fonts[start].is_bold()
    };
    let is_between = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && !"-_".contains(c);
    text.split(is_between).filter(is_bold).collect()
}
