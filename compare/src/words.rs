//! The words that differ between two versions of a topic.

use std::time::Instant;

use similar::{Algorithm, DiffOp, DiffTag};

use crate::topics::Word;

/// How many unchanged words are shown on each side of a change.
const CONTEXT: usize = 4;

/// What has become of some words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Kept,
    Removed,
    Added,
}

/// Changes that stand close together, with the words around and between them.
pub type Passage = Vec<(Fate, String)>;

pub(crate) fn passages(old: &[&Word], new: &[&Word], deadline: Instant) -> Vec<Passage> {
    let [old_keys, new_keys] =
        [old, new].map(|words| words.iter().map(|word| &*word.key).collect::<Vec<_>>());
    let steps = similar::capture_diff_slices_deadline(
        Algorithm::Myers,
        &old_keys,
        &new_keys,
        Some(deadline),
    );
    let pieces = |step: &DiffOp| match step.as_tag_tuple() {
        (DiffTag::Equal, _, is) => vec![(Fate::Kept, joined(&new[is]))],
        (_, was, is) => vec![(Fate::Removed, joined(&old[was])), (Fate::Added, joined(&new[is]))],
    };
    let passage = |steps: Vec<DiffOp>| {
        steps.iter().flat_map(pieces).filter(|(_, text)| !text.is_empty()).collect()
    };
    similar::group_diff_ops(steps, CONTEXT).into_iter().map(passage).collect()
}

pub(crate) fn joined(words: &[&Word]) -> String {
    words.iter().map(|word| &*word.text).collect::<Vec<_>>().join(" ")
}
