//! What has changed between two versions of a manual page, for its reader.
//!
//! Each page's tree becomes a list of words, and of the *topics* (sections and entries) that own
//! them. The topics of the two pages are paired, and the words of each pair are compared. Line
//! breaks, fonts and the date are gone by then, so they are no change.
//!
//! This crate knows the document tree, and nothing of roff or of files. It is internal to rman; its
//! items may change in any release.

mod pairing;
mod topics;
mod words;

use std::time::{Duration, Instant};

use pairing::Pairing;
use rman_document::tree::Manual;
pub use topics::TopicKind;
use topics::{Page, Word};
pub use words::{Fate, Passage};

/// The search for the shortest difference is quadratic at worst. After this time it settles for a
/// longer one, which is still correct.
const PATIENCE: Duration = Duration::from_secs(2);

/// A section or an entry that was added, removed or changed.
#[derive(Debug)]
pub struct Change {
    pub kind: TopicKind,
    /// The headings and tags that lead to it, ending with its own.
    pub path: Vec<String>,
    pub difference: Difference,
}

#[derive(Debug)]
pub enum Difference {
    /// It is new, and has this text.
    Added(String),
    /// It is gone, and had this text.
    Removed(String),
    Changed(Vec<Passage>),
}

/// The changes from one page to another: what was removed, and then the rest in reading order.
pub fn compare(old: &Manual, new: &Manual) -> Vec<Change> {
    let (old, new) = (Page::of(old), Page::of(new));
    let Pairing { old: old_side, new: new_side } = Pairing::of(&old, &new);
    let (old_words, new_words) = (old_side.words_by_topic(&old), new_side.words_by_topic(&new));
    let deadline = Instant::now() + PATIENCE;
    let mut changes = Vec::new();
    for topic in (0..old.topics.len()).filter(|&topic| old_side.is_alone(topic)) {
        changes.push(old.change(topic, Difference::Removed(body(&old_words[topic]))));
    }
    for topic in (0..new.topics.len()).filter(|&topic| !new_side.is_settled(topic)) {
        let difference = match new_side.partner(topic) {
            Some(was) => match words::passages(&old_words[was], &new_words[topic], deadline) {
                passages if passages.is_empty() => continue,
                passages => Difference::Changed(passages),
            },
            None => Difference::Added(body(&new_words[topic])),
        };
        changes.push(new.change(topic, difference));
    }
    changes
}

/// A unified diff of the lines of two texts.
pub fn unified_diff(old: &str, new: &str, [old_name, new_name]: [&str; 2]) -> String {
    let diff = similar::TextDiff::configure().timeout(PATIENCE).diff_lines(old, new);
    diff.unified_diff().header(old_name, new_name).to_string()
}

fn body(words: &[&Word]) -> String {
    words::joined(&words[words.iter().take_while(|word| word.is_in_label).count()..])
}

impl Page {
    fn change(&self, topic: usize, difference: Difference) -> Change {
        let outwards = std::iter::successors(Some(topic), |&inner| self.topics[inner].parent);
        let mut path: Vec<_> = outwards.map(|own| self.topics[own].label.clone()).collect();
        path.reverse();
        Change { kind: self.topics[topic].kind, path, difference }
    }
}
