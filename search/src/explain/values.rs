//! Explaining one option, with the words after it that are its value.

use std::rc::Rc;

use super::scope::{OptionMatch, OptionScope};
use super::{Explainer, Explanation, ItemRef, StepRole, Value, Words};
use crate::usage::Takes;

impl Explainer<'_> {
    /// Explains an option and its value. Returns the words after them.
    pub(super) fn option<'w, 'l>(
        &mut self,
        reading: OptionMatch,
        scopes: &[OptionScope],
        words: Words<'w, 'l>,
    ) -> Words<'w, 'l> {
        let variant = |test: &dyn Fn(&str) -> bool| {
            scopes.iter().find_map(|scope| scope.variant(&reading.name, test))
        };
        // As in find's `-exec command ;`.
        let ends = |word: &&super::Word<'_>| matches!(&*word.text, ";" | "+");
        if let Some(end) =
            reading.placeholder.ends_with([';', '+']).then(|| words.iter().position(ends)).flatten()
        {
            let own = variant(&|placeholder| placeholder.ends_with(&words[end].text));
            self.add(
                StepRole::Option,
                &reading.name,
                own.map_or(reading.finding, |own| own.finding),
            );
            self.depth += 1;
            self.command(&words[..end]);
            self.depth -= 1;
            return &words[end + 1..];
        }
        let (own, rest) = words.split_at(words_taken(&reading, words).min(words.len()));
        let typed: Vec<_> = own.iter().map(|word| word.typed).collect();
        let sign = own
            .first()
            .and_then(|word| word.text.chars().next())
            .filter(char::is_ascii_punctuation);
        let closer = sign.and_then(|sign| variant(&|placeholder| placeholder.starts_with(sign)));
        let OptionMatch { name, value, finding, .. } = reading;
        let value = value.or((!own.is_empty()).then(|| Value::new(" ", &typed.join(" "))));
        let finding = closer.map_or(finding, |closer| closer.finding);
        let choice = value
            .as_ref()
            .and_then(|value| Some((value.text.clone(), entry_of_value(&finding, &value.text)?)));
        self.add(StepRole::Option, &name, finding);
        if let Some(step) = self.steps.last_mut() {
            step.value = value;
        }
        if let Some((word, source)) = choice {
            self.add(StepRole::Value, &word, Explanation::Entry { source, remark: None });
        }
        rest
    }
}

/// How many of the following words are the option's value.
fn words_taken(reading: &OptionMatch, words: Words<'_, '_>) -> usize {
    let label = reading.finding.entry().map_or("", |source| &source.item().label);
    let names: Vec<_> = reading.placeholder.split(' ').collect();
    match reading.takes {
        _ if reading.value.is_some() => 0,
        Takes::Nothing => 0,
        // If the page shows `-j [jobs]`, a number after `-j` is its value and no operand.
        Takes::Optional => {
            let next = words.first().map_or("", |next| next.text.trim_start_matches(['-', ':']));
            let is_apart = label.contains(&format!("{} [", reading.name));
            usize::from(is_apart && next.starts_with(|first: char| first.is_ascii_digit()))
        }
        // An option such as `--arg name value` takes two words.
        Takes::Required => {
            let is_pair = names.len() == 2
                && names.iter().all(|name| name.chars().all(char::is_alphabetic))
                && label.starts_with("--")
                && !label.contains('=');
            1 + usize::from(is_pair)
        }
    }
}

/// The entry that a value has within that of its option, as `pipefail` has in `-o`.
fn entry_of_value(finding: &Explanation, value: &str) -> Option<ItemRef> {
    let ItemRef { page, item } = finding.entry()?;
    let is_it = |&own: &usize| page.items[own].words.iter().any(|word| word == value);
    let item = page.within(Some(*item)).find(is_it).filter(|_| !value.starts_with('-'))?;
    Some(ItemRef { page: Rc::clone(page), item })
}
