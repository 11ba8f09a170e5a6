//! The signals of a page that do not depend on which words it has.

use crate::index::PageFacts;
use crate::query::Query;
use crate::weights::Signals;

/// A query of this many words is a whole sentence.
const SENTENCE_WORDS: usize = 6;

pub(crate) fn with_priors(
    signals: Signals,
    facts: &PageFacts,
    section: &str,
    query: &Query,
) -> Signals {
    let ln = |count: usize| (count.max(1) as f32).ln();
    let is_in = |digits: &[char]| section.starts_with(digits);
    let (is_command, is_function) = (is_in(&['1', '6', '8']), is_in(&['2', '3']));
    let (intent, length) = (&query.intent, query.terms.len().min(SENTENCE_WORDS));
    Signals {
        citations: ln(facts.citations + 1),
        passages: ln(facts.passages + 3),
        words: ln(facts.words + 20),
        name_words: ln(facts.name_words),
        name_length: ln(facts.name_length),
        command: is_command.into(),
        system_call: is_in(&['2']).into(),
        library: is_in(&['3']).into(),
        overview: is_in(&['7']).into(),
        command_for_sentence: f32::from(is_command) * length as f32,
        command_for_task: (is_command && intent.is_task).into(),
        command_for_identifier: (is_command && intent.identifier.is_some()).into(),
        purpose_for_task: f32::from(intent.is_task || intent.is_about_c) * signals.purpose_coverage,
        citations_for_task: f32::from(intent.is_task || intent.is_about_c)
            * ln(facts.citations + 1),
        name_for_task: f32::from(intent.is_task) * signals.name_coverage,
        subsection: (section.len() > 1).into(),
        function_for_c: (is_function && intent.is_about_c).into(),
        function_for_message: (is_function && intent.is_message).into(),
        format_for_setting: (is_in(&['5']) && intent.is_setting).into(),
        overview_for_concept: (is_in(&['7']) && intent.is_concept).into(),
        ..signals
    }
}
