//! Explaining one command: its subcommands, options and operands, and the command that it runs.

use super::invocation::{Invocation, Operands, SubcommandMatch};
use super::lexer::Word;
use super::scope::OptionMatch;
use super::{Explainer, Explanation, StepRole, Words, keywords, meanings};

impl Explainer<'_> {
    pub(super) fn command(&mut self, mut words: Words<'_, '_>) {
        let was_guessing = self.is_guessing;
        while let Some((first, mut rest)) = words.split_first() {
            let name = command_name(first);
            if self.functions.contains(&first.text) {
                self.add_known(StepRole::Command, first.typed, "runs the function of this name");
                rest.iter().for_each(|word| self.add_operand(word));
                break;
            }
            let (call, finding) = Invocation::start(name, self.pages);
            // A program in some directory of the user's need not be the one that has the page.
            let directory = first.text.rsplit_once('/').map(|(directory, _)| directory);
            self.is_guessing |= directory.is_some_and(|own| !own.ends_with("bin"));
            let is_expanded = name.contains(['$', '`']) && finding.is_miss();
            let finding = if is_expanded { Explanation::Expanded } else { finding };
            self.add(StepRole::Command, first.typed, finding);
            let closing =
                rest.split_last().filter(|(last, _)| first.text == "[" && last.text == "]");
            rest = closing.map_or(rest, |(_, inner)| inner);
            words = self.arguments(call, rest);
            if closing.is_some() {
                self.add_known(StepRole::Operand, "]", "ends the test");
            }
        }
        self.is_guessing = was_guessing;
    }

    /// Explains a command's arguments. Returns the words of the command that it runs, if any.
    fn arguments<'w, 'l>(
        &mut self,
        mut call: Invocation,
        mut words: Words<'w, 'l>,
    ) -> Words<'w, 'l> {
        let count = words.len();
        while let Some((word, mut rest)) = words.split_first() {
            let (is_first, next) = (words.len() == count, rest.first().map(|own| &*own.text));
            if word.text == "--" && std::mem::take(&mut call.takes_options) {
                let meaning = "ends the options: what follows are operands";
                self.add_known(StepRole::Operand, word.typed, meaning);
            } else if word.typed.starts_with(['–', '—', '−', '‐']) && call.takes_options {
                self.add(StepRole::Option, word.typed, Explanation::WrongDash);
            } else if let Some(readings) = call.options_in(&word.text, is_first) {
                for reading in readings {
                    let reading = reading.guessed(call.may_pass_options_on);
                    call.note_option(&reading);
                    rest = self.option(reading, &call.scopes, rest);
                }
            } else if let Some(found) = call.subcommand(&word.text, next, self.pages) {
                let SubcommandMatch { finding, is_guess, has_second_word } = found;
                let (own, after) = words.split_at(1 + usize::from(has_second_word));
                let typed: Vec<_> = own.iter().map(|word| word.typed).collect();
                self.add(StepRole::Subcommand, &typed.join(" "), finding).is_guess |= is_guess;
                rest = after;
            } else if let Some(name) = meanings::assigned_name(&word.text)
                && matches!(call.operands, Operands::Wrapped | Operands::Assignments)
            {
                self.add_known(StepRole::Operand, word.typed, &format!("sets the variable {name}"));
            } else if self.is_run_by(&call, words) {
                return words;
            } else {
                self.operand(&mut call, word, rest.is_empty());
            }
            words = rest;
        }
        words
    }

    fn add_operand(&mut self, word: &Word<'_>) {
        let unknown = self.steps.last().filter(|last| last.may_take_value);
        let finding = unknown.map_or(Explanation::Nothing, |option| {
            Explanation::Known(format!("an operand, or the value of {}", option.word))
        });
        self.add(StepRole::Operand, word.typed, finding);
    }

    fn operand(&mut self, call: &mut Invocation, word: &Word<'_>, is_last: bool) {
        let is_command = call.operands == Operands::CommandAfter(call.operand_count);
        let is_line = match call.operands {
            Operands::Line => call.operand_count == 0 && (is_last || call.name != "eval"),
            _ => is_command && is_last && word.text.contains(' '),
        };
        // The commands of a substitution run first, and what they print becomes part of the line.
        // In `trap - 0` and `trap 0` there is no line.
        let is_known = word.commands.is_empty()
            && word.text.starts_with(|first: char| !first.is_numeric() && !"$-".contains(first));
        if is_line && is_known {
            self.add_known(StepRole::Operand, word.typed, "a command line");
            self.quoted_line(&word.text);
        } else if call.has_keyword(&word.text) {
            self.add_known(StepRole::Operand, word.typed, "a keyword of the synopsis");
        } else {
            self.add_operand(word);
        }
        if let Some(scope) = call.scopes.first().filter(|_| word.text.contains('%'))
            && scope.page.synopsis.has_format()
        {
            self.add_keywords(keywords::in_format(&word.text, &scope.page));
        }
        call.operand_count += 1;
        call.may_pass_options_on |= is_command;
        call.takes_options &= !matches!(call.operands, Operands::Script | Operands::Line);
    }

    /// Whether these words are the command that a wrapper runs.
    fn is_run_by(&self, call: &Invocation, words: Words<'_, '_>) -> bool {
        let has_page = |word: &Word<'_>| {
            let name = command_name(word);
            self.pages.command(name).is_some() || self.pages.builtin(name).is_some()
        };
        let may_be_value = || {
            self.steps.last().is_some_and(|last| last.may_take_value)
                && words.get(1).is_some_and(has_page)
        };
        let has_foreign_option = || {
            let next = words.iter().find_map(|word| call.options_in(&word.text, false));
            next.is_some_and(|readings| !readings.iter().all(OptionMatch::is_found))
        };
        match call.operands {
            Operands::Wrapped => !may_be_value(),
            Operands::CommandAfter(count) if count == call.operand_count => {
                !words[0].text.contains(' ') && (has_page(&words[0]) || has_foreign_option())
            }
            _ => false,
        }
    }
}

fn command_name<'w>(word: &'w Word<'_>) -> &'w str {
    match word.text.rsplit('/').next().unwrap_or_default() {
        "[" => "test",
        name => name,
    }
}
