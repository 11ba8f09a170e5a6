//! Which options a word stands for.

use std::rc::Rc;

use super::scope::{OptionMatch, OptionScope, split_value};
use super::step::{Explanation, Value};
use crate::usage::Takes;

/// The longest word, with its dash, that is read as letters where most options are words.
const LONGEST_CLUSTER_AMONG_WORDS: usize = 4;

/// The options of a word that starts with a dash. The first scope that knows them all wins.
pub(super) fn read(word: &str, scopes: &[OptionScope]) -> Vec<OptionMatch> {
    // The options of other subcommands, or of a parent with its own page, are a last resort.
    let sure = scopes.iter().take_while(|scope| !scope.is_doubtful).count();
    let readings = read_in(word, &scopes[..sure]);
    let is_sure =
        |own: &OptionMatch| own.is_found() && (!own.is_guess || own.finding.entry().is_some());
    if readings.iter().all(is_sure) || sure == scopes.len() {
        readings
    } else {
        read_in(word, scopes)
    }
}

fn read_in(word: &str, scopes: &[OptionScope]) -> Vec<OptionMatch> {
    let whole = scopes.iter().find_map(|scope| scope.whole_word(word));
    if let Some(reading) = whole.or_else(|| scopes.iter().find_map(|scope| scope.patterned(word))) {
        return vec![reading];
    }
    let (name, value) = split_value(word);
    let letters = if word.starts_with("--") { Vec::new() } else { cluster(&word[1..], scopes) };
    // Where options are words, several letters are more likely a word that the page lacks.
    let has_words = scopes.first().is_some_and(OptionScope::has_long_singles);
    let is_whole = !letters.is_empty() && letters.iter().all(OptionMatch::is_found);
    if is_whole && (!has_words || letters.len() == 1) {
        return letters;
    }
    let loose = scopes.iter().find_map(|scope| scope.loosely(word));
    let is_likely = match has_words {
        true => is_whole && name.len() <= LONGEST_CLUSTER_AMONG_WORDS,
        false => letters.iter().any(OptionMatch::is_found),
    };
    match loose.or_else(|| Some(mention(name, scopes)?.with_value(value))) {
        Some(reading) => vec![reading],
        // The letters after an unknown one may be its value.
        None if is_likely => {
            let sure = letters.iter().take_while(|own| own.is_found() && !has_words).count();
            letters.into_iter().enumerate().map(|(at, own)| own.guessed(at >= sure)).collect()
        }
        None => vec![missing(name, scopes).with_value(value)],
    }
}

/// The options of a word such as `+ex`, if a subcommand or a builtin shows that `+` turns them off.
pub(super) fn read_switched_off(word: &str, scopes: &[OptionScope]) -> Option<Vec<OptionMatch>> {
    let letters = word.strip_prefix('+').filter(|letters| !letters.is_empty())?;
    let scope = scopes.first()?;
    scope.page.items[scope.entry?].label.contains("[+").then_some(())?;
    let letter = |letter: char| {
        let mut reading = scope.exact(&format!("-{letter}"))?.typed_as(&format!("+{letter}"));
        if let Explanation::Entry { remark, .. } = &mut reading.finding {
            *remark = Some(format!("the opposite of -{letter}"));
        }
        Some(reading)
    };
    letters.chars().map(letter).collect()
}

/// The options of a word without a dash, as in `tar xzf` and `ps aux`, if the page allows that.
pub(super) fn read_dashless(word: &str, scope: &OptionScope) -> Option<Vec<OptionMatch>> {
    let allows_all = scope.page.synopsis.allows_dashless();
    let letter = |letter: char| {
        let own = scope.bare_letter(letter);
        let reading = own.or_else(|| scope.exact(&format!("-{letter}")).filter(|_| allows_all))?;
        Some(reading.typed_as(&letter.to_string()))
    };
    word.chars().map(letter).collect::<Option<Vec<_>>>().filter(|letters| !letters.is_empty())
}

/// Reads a cluster such as `-xvf`. A letter that takes a value takes the rest of the word. A run of
/// digits counts as one option.
fn cluster(mut rest: &str, scopes: &[OptionScope]) -> Vec<OptionMatch> {
    let find = |name: &str| {
        let mut found =
            scopes.iter().map(|scope| scope.exact(name).or_else(|| scope.numeric(name)));
        found.find_map(|found| found).or_else(|| mention(name, scopes))
    };
    let mut readings: Vec<OptionMatch> = Vec::new();
    while let Some(first) = rest.chars().next() {
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let lookup = |length: usize| Some((find(&format!("-{}", &rest[..length]))?, length));
        let found = (digits > 1).then(|| lookup(digits)).flatten();
        let Some((reading, length)) = found.or_else(|| lookup(first.len_utf8())) else {
            // Many pages do not show that a letter takes a value, so an unknown rest that starts
            // with no letter is taken for one.
            match readings.last_mut().filter(|last| last.is_found() && !first.is_alphabetic()) {
                Some(last) => last.value = Some(Value::new("", std::mem::take(&mut rest))),
                None => {
                    let (name, after) = rest.split_at(digits.max(first.len_utf8()));
                    readings.push(missing(&format!("-{name}"), scopes));
                    rest = after;
                }
            }
            continue;
        };
        rest = &rest[length..];
        let has_value = reading.option.takes != Takes::Nothing && !rest.is_empty();
        let value = has_value.then(|| Value::new("", std::mem::take(&mut rest)));
        readings.push(OptionMatch { value, ..reading });
    }
    readings
}

fn missing(name: &str, scopes: &[OptionScope]) -> OptionMatch {
    OptionMatch::new(name, Explanation::NoEntry(scopes.first().map(|scope| Rc::clone(&scope.page))))
}

fn mention(name: &str, scopes: &[OptionScope]) -> Option<OptionMatch> {
    scopes.iter().find_map(|scope| scope.form_with(name).or_else(|| scope.mention(name)))
}
