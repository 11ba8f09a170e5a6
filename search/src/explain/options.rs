//! Which options a word stands for.

use std::rc::Rc;

use super::scope::{OptionMatch, OptionScope, split_value};
use super::step::{Explanation, Value};
use crate::usage::Takes;

/// The options of a word that starts with a dash. The first scope that knows them all wins.
pub(super) fn read(word: &str, scopes: &[OptionScope]) -> Vec<OptionMatch> {
    let whole = scopes.iter().find_map(|scope| scope.whole_word(word));
    if let Some(reading) = whole {
        return vec![reading];
    }
    let (name, value) = split_value(word);
    let letters = if word.starts_with("--") { Vec::new() } else { cluster(&word[1..], scopes) };
    if !letters.is_empty() && letters.iter().all(OptionMatch::is_found) {
        return letters;
    }
    let loose = scopes.iter().find_map(|scope| scope.loosely(word));
    let has_words = scopes.first().is_some_and(OptionScope::has_long_singles);
    match loose.or_else(|| Some(mention(name, scopes)?.with_value(value))) {
        Some(reading) => vec![reading],
        None if letters.iter().any(OptionMatch::is_found) && !has_words => letters,
        None => vec![missing(name, scopes).with_value(value)],
    }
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
        let has_value = reading.takes != Takes::Nothing && !rest.is_empty();
        let value = has_value.then(|| Value::new("", std::mem::take(&mut rest)));
        readings.push(OptionMatch { value, ..reading });
    }
    readings
}

fn missing(name: &str, scopes: &[OptionScope]) -> OptionMatch {
    OptionMatch::unknown(
        name,
        Explanation::NoEntry(scopes.first().map(|scope| Rc::clone(&scope.page))),
    )
}

fn mention(name: &str, scopes: &[OptionScope]) -> Option<OptionMatch> {
    scopes.iter().find_map(|scope| {
        scope.form_with(name).or_else(|| scope.mention(name)).or_else(|| scope.only_shown(name))
    })
}
