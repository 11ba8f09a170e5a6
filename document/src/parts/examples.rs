//! Gathers a page's examples, wherever they stand.

use std::mem::take;

use crate::tree::{Block, Inline, Manual, Run, Section, plain_text};

/// "Example" in the languages that have many pages, in lower case and without endings.
const EXAMPLE_WORDS: [&str; 10] = [
    "example",
    "beispiel",
    "exempl",
    "ejemplo",
    "esempi",
    "voorbeeld",
    "przykład",
    "пример",
    "приклад",
    "例",
];
/// Other words with which a sentence announces an example.
const ANNOUNCEMENTS: [&str; 5] = ["e.g.", "for instance", "like this", "like so", "such as"];
/// A sentence with fewer words, such as "For example:", comes with the one before it.
const FEWEST_WORDS: usize = 5;

/// Prunes a page to its examples. A section about examples stays whole. Elsewhere an example keeps
/// the sentence that leads to it, and the headings and tags that it stands under.
pub fn examples(mut manual: Manual) -> Manual {
    let names = manual.names.iter().flat_map(|name| [name.clone(), name.replace('-', " ")]);
    let pruner = Pruner { commands: names.collect() };
    manual.lead = pruner.blocks(take(&mut manual.lead));
    let is_synopsis =
        |section: &Section| plain_text(&section.heading).to_lowercase().contains("synop");
    manual.sections.retain_mut(|section| !is_synopsis(section) && pruner.section(section));
    manual
}

pub fn is_about_examples(section: &Section) -> bool {
    has_any(&plain_text(&section.heading), &EXAMPLE_WORDS)
}

fn has_any(text: &str, words: &[&str]) -> bool {
    let text = text.to_lowercase();
    words.iter().any(|word| text.contains(word))
}

struct Pruner {
    /// The ways to write the page's names in a call: `git-add` and `git add`.
    commands: Vec<String>,
}

impl Pruner {
    /// Returns whether anything is left of the section.
    fn section(&self, section: &mut Section) -> bool {
        if !is_about_examples(section) {
            section.blocks = self.blocks(take(&mut section.blocks));
            section.subsections.retain_mut(|subsection| self.section(subsection));
        }
        !(section.blocks.is_empty() && section.subsections.is_empty())
    }

    fn blocks(&self, blocks: Vec<Block>) -> Vec<Block> {
        let (mut kept, mut lead) = (Vec::new(), None::<Block>);
        let mut follows_example = false;
        for mut block in blocks {
            let before = lead.take();
            let sentence = before.as_ref().and_then(Block::text).map(plain_text);
            let is_example = self.is_example(&block, sentence.as_deref(), follows_example);
            follows_example = is_example;
            match &mut block {
                _ if is_example => kept.extend(before.into_iter().chain([block])),
                Block::Paragraph { text, .. } => {
                    *text = ending(text);
                    lead = Some(block);
                }
                Block::Entries { entries, .. } => {
                    entries.retain_mut(|entry| {
                        entry.blocks = self.blocks(take(&mut entry.blocks));
                        !entry.blocks.is_empty()
                    });
                    kept.extend((!entries.is_empty()).then_some(block));
                }
                Block::Inset { blocks, .. } => kept.extend(self.blocks(take(blocks))),
                Block::Bullets { items, .. } | Block::Numbered { items, .. } => {
                    kept.extend(items.drain(..).flat_map(|item| self.blocks(item)));
                }
                _ => {}
            }
        }
        kept
    }

    /// Tells an example from other displayed text, such as a grammar or a table of values. `lead` is
    /// the sentence before it.
    fn is_example(&self, block: &Block, lead: Option<&str>, follows_example: bool) -> bool {
        let is_announced =
            lead.is_some_and(|lead| has_any(lead, &EXAMPLE_WORDS) || has_any(lead, &ANNOUNCEMENTS));
        let is_introduced = lead.is_some_and(|lead| !lead.ends_with('.'));
        match block {
            Block::Example { text, .. } => is_announced || follows_example || self.has_call(text),
            // Many pages only indent an example.
            Block::Inset { blocks, .. } => {
                let texts: Option<Vec<_>> = blocks.iter().map(Block::text).collect();
                texts.filter(|_| is_introduced).is_some_and(|texts| {
                    is_announced || texts.first().is_some_and(|first| self.has_call(first))
                })
            }
            // "Example: tool -x" has its example in the same paragraph.
            Block::Paragraph { text, .. } => {
                plain_text(text).split_once(':').is_some_and(|(label, rest)| {
                    !label.contains(' ')
                        && has_any(label, &EXAMPLE_WORDS)
                        && !rest.trim().is_empty()
                })
            }
            _ => false,
        }
    }

    /// Whether a line starts with a prompt, or calls the page's command or function.
    fn has_call(&self, text: &[Inline]) -> bool {
        let calls = |line: &str, command: &String| {
            line.match_indices(command).any(|(at, _)| {
                let before = line[..at].trim_end();
                (before.is_empty() || before.ends_with(['|', '$', '#', '%', '(', '=', ';', '&']))
                    && line[at + command.len()..].starts_with([' ', '('])
            })
        };
        plain_text(text).lines().any(|line| {
            line.trim_start().starts_with("$ ")
                || self.commands.iter().any(|command| calls(line, command))
        })
    }
}

/// The last sentence of a paragraph, or as many as have `FEWEST_WORDS`.
fn ending(text: &[Inline]) -> Vec<Inline> {
    let mut later_words = 0;
    for (index, inline) in text.iter().enumerate().rev() {
        let Inline::Text(run) = inline else { continue };
        for (stop, _) in run.text.rmatch_indices(". ") {
            let (before, rest) = (&run.text[..stop], run.text[stop + 1..].trim_start());
            let is_start = !rest.starts_with(char::is_lowercase)
                && !["e.g", "i.e"].iter().any(|short| before.ends_with(short));
            if is_start && later_words + rest.split_whitespace().count() >= FEWEST_WORDS {
                let first = Inline::Text(Run { text: rest.into(), ..run.clone() });
                return [first].into_iter().chain(text[index + 1..].iter().cloned()).collect();
            }
        }
        later_words += run.text.split_whitespace().count();
    }
    text.to_vec()
}
