//! Which options a word stands for.

use std::rc::Rc;

use rman_document::tree::Spelling;

use super::step::{Finding, Source};
use crate::usage::{Takes, Usage, sentences};

/// How many sentences are quoted for an option that has no entry.
const MOST_SENTENCES: usize = 3;

/// Where options are looked for: in a page, or in one of its items.
#[derive(Clone)]
pub(super) struct Scope {
    pub page: Rc<Usage>,
    item: Option<usize>,
    entries: Vec<usize>,
}

/// One option of a word.
pub(super) struct Reading {
    pub name: String,
    /// The value that is attached to it.
    pub value: Option<String>,
    pub takes: Takes,
    /// What its entry calls the value.
    pub placeholder: String,
    pub finding: Finding,
}

impl Reading {
    fn unknown(name: &str, finding: Finding) -> Self {
        let (name, placeholder) = (name.to_owned(), String::new());
        Self { name, value: None, takes: Takes::Nothing, placeholder, finding }
    }

    fn with_value(self, value: Option<&str>) -> Self {
        Self { value: value.map(String::from), ..self }
    }

    fn typed_as(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    fn is_found(&self) -> bool {
        matches!(self.finding, Finding::Entry { .. } | Finding::Mention { .. })
    }
}

/// The options of a word that starts with a dash. The first scope that knows them all wins.
pub(super) fn read(word: &str, scopes: &[Scope]) -> Vec<Reading> {
    let whole = scopes.iter().find_map(|scope| scope.whole_word(word));
    if let Some(reading) = whole {
        return vec![reading];
    }
    let (name, value) = split_value(word);
    let letters = if word.starts_with("--") { Vec::new() } else { cluster(&word[1..], scopes) };
    if !letters.is_empty() && letters.iter().all(Reading::is_found) {
        return letters;
    }
    let loose = scopes.iter().find_map(|scope| scope.loosely(word));
    let has_words = scopes.first().is_some_and(Scope::has_long_singles);
    match loose.or_else(|| Some(mention(name, scopes)?.with_value(value))) {
        Some(reading) => vec![reading],
        None if letters.iter().any(Reading::is_found) && !has_words => letters,
        None => vec![missing(name, scopes).with_value(value)],
    }
}

/// The options of a word without a dash, as in `tar xzf` and `ps aux`, if the page allows that.
pub(super) fn read_dashless(word: &str, scope: &Scope) -> Option<Vec<Reading>> {
    let allows_all = scope.page.synopsis.allows_dashless();
    let letter = |letter: char| {
        let own = scope.bare_letter(letter);
        let reading = own.or_else(|| scope.exact(&format!("-{letter}")).filter(|_| allows_all))?;
        Some(reading.typed_as(&letter.to_string()))
    };
    word.chars().map(letter).collect::<Option<Vec<_>>>().filter(|letters| !letters.is_empty())
}

fn split_value(word: &str) -> (&str, Option<&str>) {
    word.split_once('=').map_or((word, None), |(name, value)| (name, Some(value)))
}

/// Letters up to the first that takes a value, which is the rest. A run of digits counts as one.
fn cluster(mut rest: &str, scopes: &[Scope]) -> Vec<Reading> {
    let find = |name: &str| {
        let mut found =
            scopes.iter().map(|scope| scope.exact(name).or_else(|| scope.numeric(name)));
        found.find_map(|found| found).or_else(|| mention(name, scopes))
    };
    let mut readings: Vec<Reading> = Vec::new();
    while let Some(first) = rest.chars().next() {
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let lookup = |length: usize| Some((find(&format!("-{}", &rest[..length]))?, length));
        let found = (digits > 1).then(|| lookup(digits)).flatten();
        let Some((reading, length)) = found.or_else(|| lookup(first.len_utf8())) else {
            // Many pages do not show that a letter takes a value.
            match readings.last_mut().filter(|last| last.is_found() && !first.is_alphabetic()) {
                Some(last) => last.value = Some(std::mem::take(&mut rest).to_owned()),
                None => {
                    readings.push(missing(&format!("-{first}"), scopes));
                    rest = &rest[first.len_utf8()..];
                }
            }
            continue;
        };
        rest = &rest[length..];
        let has_value = reading.takes != Takes::Nothing && !rest.is_empty();
        readings.push(reading.with_value(has_value.then(|| std::mem::take(&mut rest))));
    }
    readings
}

fn missing(name: &str, scopes: &[Scope]) -> Reading {
    Reading::unknown(name, Finding::NoEntry(scopes.first().map(|scope| Rc::clone(&scope.page))))
}

fn mention(name: &str, scopes: &[Scope]) -> Option<Reading> {
    scopes.iter().find_map(|scope| scope.mention(name))
}

impl Scope {
    pub fn new(page: &Rc<Usage>, item: Option<usize>) -> Self {
        Self { page: Rc::clone(page), item, entries: page.options_within(item) }
    }

    fn spellings(&self) -> impl Iterator<Item = (usize, &Spelling)> {
        let of_entry =
            |&entry: &usize| self.page.items[entry].options.iter().map(move |own| (entry, own));
        self.entries.iter().flat_map(of_entry)
    }

    fn entry(&self, name: &str, entry: usize, remark: Option<String>) -> Reading {
        let source = Source { page: Rc::clone(&self.page), item: entry };
        Reading::unknown(name, Finding::Entry { source, remark })
    }

    fn reading(&self, (entry, option): (usize, &Spelling), remark: Option<String>) -> Reading {
        Reading {
            takes: self.page.takes(entry, option),
            placeholder: option.argument.clone().unwrap_or_default(),
            ..self.entry(&option.name, entry, remark)
        }
    }

    pub fn exact(&self, name: &str) -> Option<Reading> {
        Some(self.reading(self.spellings().find(|(_, option)| option.name == name)?, None))
    }

    /// A word that is one option as the page spells it, perhaps with `=value`.
    fn whole_word(&self, word: &str) -> Option<Reading> {
        let (name, value) = split_value(word);
        // `--check=quiet` may have another entry than `--check`.
        let has_value = |(_, option): &(usize, &Spelling)| {
            option.name == name && value.is_some() && option.argument.as_deref() == value
        };
        let own = self.spellings().find(has_value).map(|found| self.reading(found, None));
        own.or_else(|| self.exact(name)).map(|reading| reading.with_value(value))
    }

    /// A number that a range such as `-0 ... -9` holds, or that `-NUM` or `-#` stands for.
    fn numeric(&self, name: &str) -> Option<Reading> {
        let number: u64 = name[1..].parse().ok()?;
        let holds = |&entry: &usize| {
            let options = self.page.items[entry].options.iter();
            let ends: Vec<u64> = options.filter_map(|own| own.name[1..].parse().ok()).collect();
            matches!(ends[..], [low, high] if (low..=high).contains(&number))
        };
        let range = self.entries.iter().copied().find(holds);
        let is_number =
            |word: &str| ["#", "n>", "digit", "level"].contains(&word) || word.starts_with("num");
        let entry = range.or_else(|| self.with_placeholder(is_number));
        Some(self.entry(name, entry.or_else(|| self.with_placeholder(is_signal))?, None))
    }

    /// The first entry where what follows a dash, without a `<` and in lower case, passes a test.
    fn with_placeholder(&self, test: impl Fn(&str) -> bool) -> Option<usize> {
        self.entries.iter().copied().find(|&entry| {
            let label = self.page.items[entry].label.to_lowercase();
            let mut words = label.split([' ', ',']).filter_map(|word| word.strip_prefix('-'));
            words.any(|word| test(word.trim_start_matches('<')))
        })
    }

    /// A word that the page spells in another way.
    fn loosely(&self, word: &str) -> Option<Reading> {
        let (name, value) = split_value(word);
        let found = self.opposite(name).or_else(|| self.with_other_dashes(name));
        let found = found.or_else(|| self.abbreviated(name)).or_else(|| self.signal(name));
        found.map(|found| found.typed_as(name).with_value(value)).or_else(|| self.prefix_of(word))
    }

    /// `--no-color` for `--color` and the reverse, and `-Wno-unused` for `-Wunused`.
    fn opposite(&self, name: &str) -> Option<Reading> {
        let (head, tail) = name.split_at_checked(2)?;
        let stem = tail.strip_prefix("no-").or(tail.strip_prefix("no").filter(|_| head == "--"));
        let other = stem.map_or_else(|| format!("{head}no-{tail}"), |stem| [head, stem].concat());
        let (entry, _) = self.spellings().find(|(_, option)| option.name == other)?;
        Some(self.entry(name, entry, Some(format!("the opposite of {other}"))))
    }

    /// Programs in Go and Perl, and those for X, take a long option with one dash or two.
    fn with_other_dashes(&self, name: &str) -> Option<Reading> {
        let other = if name.starts_with("--") { name[1..].to_owned() } else { format!("-{name}") };
        self.exact(&other).filter(|_| name.trim_start_matches('-').len() > 1)
    }

    fn abbreviated(&self, name: &str) -> Option<Reading> {
        (name.starts_with("--") && name.len() > 2).then_some(())?;
        let mut longer: Vec<_> =
            self.spellings().filter(|(_, o)| o.name.starts_with(name)).collect();
        longer.dedup_by_key(|(entry, _)| *entry);
        let &(entry, first) = longer.first()?;
        let mut names: Vec<_> = longer.iter().map(|(_, option)| option.name.clone()).collect();
        names.sort();
        names.dedup();
        Some(match names.len() {
            1 => self.reading((entry, first), Some(format!("short for {}", first.name))),
            _ => Reading::unknown(name, Finding::Ambiguous(names)),
        })
    }

    /// `-HUP`, where the page has `-<signal>`.
    fn signal(&self, name: &str) -> Option<Reading> {
        let is_capitals = name[1..].bytes().all(|b| b.is_ascii_uppercase() || b.is_ascii_digit());
        let entry = self.with_placeholder(is_signal).filter(|_| is_capitals && name.len() > 3)?;
        Some(self.entry(name, entry, None))
    }

    /// The longest option with one dash that starts the word and takes the rest, as `-Wl,-z` does.
    fn prefix_of(&self, word: &str) -> Option<Reading> {
        let starts = |(_, option): &(usize, &Spelling)| {
            let rest = word.strip_prefix(&option.name).filter(|_| option.name.len() > 2);
            let is_value = |rest: &str| option.argument.is_some() || rest.starts_with([',', ':']);
            !word.starts_with("--") && rest.is_some_and(is_value)
        };
        let found = self.spellings().filter(starts).max_by_key(|(_, option)| option.name.len())?;
        Some(self.reading(found, None).with_value(Some(&word[found.1.name.len()..])))
    }

    /// Whether most options with one dash are words, as in find(1), so that few are clusters.
    fn has_long_singles(&self) -> bool {
        let singles = self.spellings().filter(|(_, option)| !option.name.starts_with("--"));
        let (long, short): (Vec<_>, Vec<_>) = singles.partition(|(_, own)| own.name.len() > 3);
        long.len() > short.len()
    }

    /// The entry of a letter that stands among the options, and so is no key or command.
    fn bare_letter(&self, letter: char) -> Option<Reading> {
        let (items, name) = (&self.page.items, letter.to_string());
        let is_dashed = |(_, option): &(usize, &Spelling)| {
            option.name.starts_with('-') && option.name.ends_with(char::is_alphabetic)
        };
        let stands_among_options = |entry: usize| {
            self.spellings()
                .filter(is_dashed)
                .any(|(own, _)| items[own].parent == items[entry].parent)
        };
        let mut own = self.page.within(self.item).filter(|&item| items[item].words.contains(&name));
        let entry = own.find(|&entry| letter.is_alphabetic() && stands_among_options(entry))?;
        let has_value = items[entry].label.starts_with(&format!("{letter} "));
        let takes = if has_value { Takes::Required } else { Takes::Nothing };
        Some(Reading { takes, ..self.entry(&name, entry, None) })
    }

    /// The entry of an operand such as `if=FILE`.
    pub fn setting(&self, word: &str) -> Option<Reading> {
        let (name, value) = word.split_once('=').filter(|(name, _)| !name.is_empty())?;
        let sets = |own: &String| own.strip_prefix(name).is_some_and(|rest| rest.starts_with('='));
        let mut items = self.page.within(self.item);
        let entry = items.find(|&item| self.page.items[item].words.iter().any(sets))?;
        Some(self.entry(&format!("{name}="), entry, None).with_value(Some(value)))
    }

    /// The sentences that speak of an option, for some pages describe theirs in running text.
    fn mention(&self, name: &str) -> Option<Reading> {
        let is_border = |character: char| !character.is_alphanumeric() && character != '-';
        let names_it = |text: &&str| text.split(is_border).any(|word| word == name);
        let is_prose = |text: &&str| !text.contains("[-") && text.ends_with(['.', ':', '。']);
        let mut items = self.item.into_iter().chain(self.page.within(self.item));
        items.find_map(|item| {
            let own = &self.page.items[item];
            // Another option's entry may well speak of another program's option.
            (own.is_section || Some(item) == self.item).then_some(())?;
            let all = own.paragraphs.iter().flat_map(|paragraph| sentences(paragraph));
            let found: Vec<_> =
                all.filter(names_it).filter(is_prose).take(MOST_SENTENCES).collect();
            let source = Source { page: Rc::clone(&self.page), item };
            let finding = Finding::Mention { source, text: found.join(" ") };
            let has_value = own.label.contains(&format!("[{name} "));
            let takes = if has_value { Takes::Required } else { Takes::Nothing };
            (!found.is_empty()).then(|| Reading { takes, ..Reading::unknown(name, finding) })
        })
    }
}

fn is_signal(placeholder: &str) -> bool {
    matches!(placeholder, "signal" | "signal>" | "signal_name" | "signal_number" | "sig")
}
