//! Explaining one option, with the words after it that are its value.

use super::keywords::{self, Keyword};
use super::lexer::Word;
use super::scope::{OptionMatch, OptionScope};
use super::{Explainer, Explanation, StepRole, Value, Words};
use crate::usage::{Takes, sentences};

impl Explainer<'_> {
    /// Explains an option and its value. Returns the words after them.
    pub(super) fn option<'w, 'l>(
        &mut self,
        reading: OptionMatch,
        scopes: &[OptionScope],
        words: Words<'w, 'l>,
    ) -> Words<'w, 'l> {
        let (own, rest) = words.split_at(words_taken(&reading, words).min(words.len()));
        let OptionMatch { option, value: attached, finding, is_guess } = reading;
        let variant = |test: &dyn Fn(&str) -> bool| {
            scopes.iter().find_map(|scope| scope.variant(&option.name, test))
        };
        // As in find's `-exec command ;`.
        let ends = |word: &Word<'_>| matches!(&*word.text, ";" | "+");
        if option.placeholder.ends_with([';', '+'])
            && let Some(end) = words.iter().position(ends)
        {
            let own = variant(&|placeholder| placeholder.ends_with(&words[end].text));
            self.add(StepRole::Option, &option.name, own.map_or(finding, |own| own.finding));
            self.nested(|explainer| explainer.command(&words[..end]));
            return &words[end + 1..];
        }
        let text = attached.as_ref().map(|value| &value.text).or(own.first().map(|own| &own.text));
        let text = text.cloned().unwrap_or_default();
        let sign =
            text.chars().next().filter(|first| first.is_ascii_punctuation() && !own.is_empty());
        let closer = sign.and_then(|sign| variant(&|placeholder| placeholder.starts_with(sign)));
        let finding = closer.map_or(finding, |closer| closer.finding);
        let entry = finding.entry().filter(|_| !text.is_empty());
        let parts =
            entry.map(|own| keywords::in_value(&text, own, &option.placeholder, self.pages));
        let is_line =
            entry.is_some_and(|own| is_for_shell(&option.placeholder, &own.item().paragraphs));
        let typed: Vec<_> = own.iter().map(|word| word.typed).collect();
        let step = self.add(StepRole::Option, &option.name, finding);
        step.value = attached.or((!own.is_empty()).then(|| Value::new(" ", &typed.join(" "))));
        step.is_guess |= is_guess;
        let is_open = step.finding.is_miss()
            || option.takes == Takes::Optional && option.is_value_apart
            || step.finding.entry().is_none() && option.name.starts_with("--");
        step.may_take_value = is_open && step.value.is_none();
        self.add_keywords(parts.unwrap_or_default());
        if is_line && own.iter().all(|word| word.commands.is_empty()) {
            self.quoted_line(&text);
        }
        rest
    }

    pub(super) fn add_keywords(&mut self, keywords: Vec<Keyword>) {
        for Keyword { word, source, is_guess } in keywords {
            let finding = Explanation::Entry { source, remark: None };
            self.add(StepRole::Value, &word, finding).is_guess |= is_guess;
        }
    }
}

/// Whether an option's value is a command line, and not a command in the program's own language:
/// the page calls it a command, and starts by speaking of the shell.
fn is_for_shell(placeholder: &str, paragraphs: &[String]) -> bool {
    let first = paragraphs.first().and_then(|first| sentences(first).next()).unwrap_or_default();
    placeholder.to_lowercase().contains("command")
        && [placeholder, first].iter().any(|text| text.contains("shell"))
}

/// How many of the following words are the option's value.
fn words_taken(reading: &OptionMatch, words: Words<'_, '_>) -> usize {
    let (option, entry) = (&reading.option, reading.finding.entry());
    match option.takes {
        _ if reading.value.is_some() => 0,
        Takes::Nothing => 0,
        // After `-j [jobs]` a number is the value and no operand, and so is a choice after `--mode
        // [slow|fast]`.
        Takes::Optional => {
            let next = words.first().map_or("", |next| &next.text);
            let is_number = next.trim_start_matches(['-', ':']).starts_with(char::is_numeric);
            let is_choice = option.choices.words.iter().any(|choice| choice == next);
            usize::from(option.is_value_apart && (is_number || is_choice))
        }
        // An option such as `--arg name value` takes two words.
        Takes::Required => {
            let label = entry.map_or("", |source| &source.item().label);
            let names: Vec<_> = option.placeholder.split(' ').collect();
            let is_pair = names.len() == 2
                && names.iter().all(|name| name.chars().all(char::is_alphabetic))
                && label.starts_with("--")
                && !label.contains('=');
            1 + usize::from(is_pair)
        }
    }
}
