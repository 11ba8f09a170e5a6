//! Finding one option in a page, or in the part of it that is about a subcommand.

use std::collections::HashSet;
use std::rc::Rc;

use rman_document::tree::Spelling;

use super::step::{Explanation, ItemRef, Value};
use crate::usage::{Takes, Usage, UsageItem, sentences, shows_value};

/// How many sentences are quoted for an option that has no entry.
const MOST_SENTENCES: usize = 3;

/// Where options are looked for: in a page, or in one of its items.
pub(super) struct OptionScope {
    pub page: Rc<Usage>,
    item: Option<usize>,
    entries: Vec<usize>,
}

/// One option in a word of the command line, and what the page says of it.
pub(super) struct OptionMatch {
    pub name: String,
    /// The value that is attached to it.
    pub value: Option<Value>,
    pub takes: Takes,
    /// What its entry calls the value.
    pub placeholder: String,
    pub finding: Explanation,
}

impl OptionMatch {
    pub fn unknown(name: &str, finding: Explanation) -> Self {
        let (name, placeholder) = (name.to_owned(), String::new());
        Self { name, value: None, takes: Takes::Nothing, placeholder, finding }
    }

    /// Adds the value that followed an `=`.
    pub fn with_value(self, value: Option<&str>) -> Self {
        Self { value: value.map(|text| Value::new("=", text)), ..self }
    }

    pub fn typed_as(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    fn needing_value(self, is_needed: bool) -> Self {
        Self { takes: if is_needed { Takes::Required } else { Takes::Nothing }, ..self }
    }

    pub fn is_found(&self) -> bool {
        !self.finding.is_miss()
    }
}

impl OptionScope {
    pub fn new(page: &Rc<Usage>, item: Option<usize>) -> Self {
        Self { page: Rc::clone(page), item, entries: page.options_within(item) }
    }

    fn spellings(&self) -> impl Iterator<Item = (usize, &Spelling)> {
        let of_entry =
            |&entry: &usize| self.page.items[entry].options.iter().map(move |own| (entry, own));
        self.entries.iter().flat_map(of_entry)
    }

    fn entry(&self, name: &str, entry: usize, remark: Option<String>) -> OptionMatch {
        let source = ItemRef { page: Rc::clone(&self.page), item: entry };
        OptionMatch::unknown(name, Explanation::Entry { source, remark })
    }

    fn reading(&self, (entry, option): (usize, &Spelling), remark: Option<String>) -> OptionMatch {
        OptionMatch {
            takes: self.page.takes(entry)(option),
            placeholder: option.argument.clone().unwrap_or_default(),
            ..self.entry(&option.name, entry, remark)
        }
    }

    pub fn exact(&self, name: &str) -> Option<OptionMatch> {
        Some(self.reading(self.spellings().find(|(_, option)| option.name == name)?, None))
    }

    /// Another entry for the same option, whose placeholder passes a test. find(1) has both `-perm
    /// mode` and `-perm -mode`.
    pub fn variant(&self, name: &str, test: impl Fn(&str) -> bool) -> Option<OptionMatch> {
        let fits = |(entry, option): &(usize, &Spelling)| {
            let after = self.page.items[*entry].label.strip_prefix(name);
            option.name == name && after.is_some_and(|after| test(after.trim_start()))
        };
        Some(self.reading(self.spellings().find(fits)?, None))
    }

    /// The entry of a sign that is an operand, such as the `!` of find(1).
    pub fn sign(&self, word: &str) -> Option<OptionMatch> {
        ["-", "!", "("].contains(&word).then_some(())?;
        let has_it = |&item: &usize| self.page.items[item].words.iter().any(|own| own == word);
        Some(self.entry(word, self.page.within(self.item).find(has_it)?, None))
    }

    /// A word that is one option as the page spells it, perhaps with `=value`.
    pub fn whole_word(&self, word: &str) -> Option<OptionMatch> {
        let (name, value) = split_value(word);
        // `--check=quiet` may have another entry than `--check`.
        let has_value = |(_, option): &(usize, &Spelling)| {
            option.name == name && value.is_some() && option.argument.as_deref() == value
        };
        let own = self.spellings().find(has_value).map(|found| self.reading(found, None));
        let reading = own.or_else(|| self.exact(name))?;
        // A word such as `-9e` that only a table of examples has is more likely a cluster of two
        // options.
        let is_weak = reading.finding.entry().is_some_and(|source| source.item().is_only_listed);
        (!is_weak || name.starts_with("--")).then(|| reading.with_value(value))
    }

    /// A number that a range such as `-0 ... -9` holds, or that `-NUM` or `-#` stands for.
    pub fn numeric(&self, name: &str) -> Option<OptionMatch> {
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

    /// The first entry with a placeholder after its dash, as in `-<signal>` or `-NUM`, that passes
    /// a test. The test gets it in lower case and without the `<`.
    fn with_placeholder(&self, test: impl Fn(&str) -> bool) -> Option<usize> {
        self.entries.iter().copied().find(|&entry| {
            let label = self.page.items[entry].label.to_lowercase();
            let mut words = label.split([' ', ',']).filter_map(|word| word.strip_prefix('-'));
            words.any(|word| test(word.trim_start_matches('<')))
        })
    }

    /// Finds a word that the page spells another way: negated, with other dashes, or not
    /// abbreviated.
    pub fn loosely(&self, word: &str) -> Option<OptionMatch> {
        let (name, value) = split_value(word);
        let found = self.exact(name).or_else(|| self.opposite(name));
        let found = found.or_else(|| self.with_other_dashes(name));
        let found = found.or_else(|| self.abbreviated(name)).or_else(|| self.signal(name));
        found.map(|found| found.typed_as(name).with_value(value)).or_else(|| self.prefix_of(word))
    }

    /// `--no-color` for `--color` and the reverse, and `-Wno-unused` for `-Wunused`.
    fn opposite(&self, name: &str) -> Option<OptionMatch> {
        let (head, tail) = name.split_at_checked(2)?;
        let stem = tail.strip_prefix("no-").or(tail.strip_prefix("no").filter(|_| head == "--"));
        let other = stem.map_or_else(|| format!("{head}no-{tail}"), |stem| [head, stem].concat());
        let (entry, _) = self.spellings().find(|(_, option)| option.name == other)?;
        Some(self.entry(name, entry, Some(format!("the opposite of {other}"))))
    }

    /// Programs in Go and Perl, and those for X, take a long option with one dash or two.
    fn with_other_dashes(&self, name: &str) -> Option<OptionMatch> {
        let other = if name.starts_with("--") { name[1..].to_owned() } else { format!("-{name}") };
        self.exact(&other).filter(|_| name.trim_start_matches('-').len() > 1)
    }

    fn abbreviated(&self, name: &str) -> Option<OptionMatch> {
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
            _ => OptionMatch::unknown(name, Explanation::Ambiguous(names)),
        })
    }

    /// `-HUP`, where the page has `-<signal>`.
    fn signal(&self, name: &str) -> Option<OptionMatch> {
        let is_capitals = name[1..].bytes().all(|b| b.is_ascii_uppercase() || b.is_ascii_digit());
        let entry = self.with_placeholder(is_signal).filter(|_| is_capitals && name.len() > 3)?;
        Some(self.entry(name, entry, None))
    }

    /// The longest option with one dash that starts the word and takes the rest, as `-Wl,-z` does.
    fn prefix_of(&self, word: &str) -> Option<OptionMatch> {
        let starts = |(_, option): &(usize, &Spelling)| {
            let rest = word.strip_prefix(&option.name).filter(|_| option.name.len() > 2);
            let is_value = |rest: &str| option.argument.is_some() || rest.starts_with([',', ':']);
            !word.starts_with("--") && rest.is_some_and(is_value)
        };
        let found = self.spellings().filter(starts).max_by_key(|(_, option)| option.name.len())?;
        let value = Some(Value::new("", &word[found.1.name.len()..]));
        Some(OptionMatch { value, ..self.reading(found, None) })
    }

    /// Whether most options with one dash are words, as in find(1), so that few are clusters.
    pub fn has_long_singles(&self) -> bool {
        let singles = self.spellings().filter(|(_, option)| !option.name.starts_with("--"));
        let (long, short): (Vec<_>, Vec<_>) = singles.partition(|(_, own)| own.name.len() > 3);
        long.len() > short.len()
    }

    /// The entry of a letter without a dash, as in `ps aux`. It must be in a list of options, and
    /// not in one of keys or commands.
    pub fn bare_letter(&self, letter: char) -> Option<OptionMatch> {
        let (items, name) = (&self.page.items, letter.to_string());
        let is_dashed = |(_, option): &(usize, &Spelling)| {
            option.name.starts_with('-') && option.name.ends_with(char::is_alphabetic)
        };
        let lists: HashSet<_> =
            self.spellings().filter(is_dashed).map(|(own, _)| items[own].parent).collect();
        let stands_among_options = |entry: usize| lists.contains(&items[entry].parent);
        let mut own = self.page.within(self.item).filter(|&item| items[item].words.contains(&name));
        let entry = own.find(|&entry| letter.is_alphabetic() && stands_among_options(entry))?;
        let has_value = items[entry].label.starts_with(&format!("{letter} "));
        Some(self.entry(&name, entry, None).needing_value(has_value))
    }

    /// The entry of an operand such as `if=FILE`.
    pub fn setting(&self, word: &str) -> Option<OptionMatch> {
        let (name, value) = word.split_once('=').filter(|(name, _)| !name.is_empty())?;
        let sets = |own: &String| own.strip_prefix(name).is_some_and(|rest| rest.starts_with('='));
        let mut items = self.page.within(self.item);
        let entry = items.find(|&item| self.page.items[item].words.iter().any(sets))?;
        Some(self.entry(name, entry, None).with_value(Some(value)))
    }

    /// A test of whether an item is the entry of a form: its tag starts with the command's name.
    fn is_form(&self) -> impl Fn(&UsageItem) -> bool {
        let command = self.page.synopsis.command();
        move |item| !item.is_section && item.label.split(' ').next() == command
    }

    /// An entry whose tag is a whole command line that has the option, such as `git diff --cached`.
    pub fn form_with(&self, name: &str) -> Option<OptionMatch> {
        let is_form = self.is_form();
        let has_it = |&item: &usize| {
            let own = &self.page.items[item];
            is_form(own) && has_word(&own.label, name)
        };
        Some(self.entry(name, self.page.within(self.item).find(has_it)?, None))
    }

    /// An option that only the tag of a subcommand has, alone or in a group such as `[-dP]`.
    pub fn only_shown(&self, name: &str) -> Option<OptionMatch> {
        let label = &self.page.items[self.item?].label;
        let mut groups = label.split("[-").skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
        let has_letter =
            |group: &str| group.chars().all(char::is_alphabetic) && group.contains(&name[1..]);
        (has_word(label, name) || name.len() == 2 && groups.any(has_letter)).then_some(())?;
        let finding = Explanation::Known("listed above, but not described".into());
        Some(OptionMatch::unknown(name, finding).needing_value(shows_value(label, name)))
    }

    /// The sentences that mention an option, because some pages describe theirs only in running
    /// text.
    pub fn mention(&self, name: &str) -> Option<OptionMatch> {
        let is_form = self.is_form();
        let names_it = |text: &&str| has_word(text, name);
        let is_prose = |text: &&str| !text.contains("[-") && text.ends_with(['.', ':', '。']);
        let mut items = self.item.into_iter().chain(self.page.within(self.item));
        items.find_map(|item| {
            let own = &self.page.items[item];
            // Other entries are skipped, because they mention the options of other subcommands and
            // programs.
            (own.is_section || Some(item) == self.item || is_form(own)).then_some(())?;
            let all = own
                .paragraphs
                .iter()
                .filter(|own| own.contains(name))
                .flat_map(|own| sentences(own));
            let found: Vec<_> =
                all.filter(names_it).filter(is_prose).take(MOST_SENTENCES).collect();
            (!found.is_empty()).then_some(())?;
            let source = ItemRef { page: Rc::clone(&self.page), item };
            let finding = Explanation::Mention { source, text: found.join(" ") };
            let has_value = shows_value(&own.label, name) || self.page.synopsis.shows_value(name);
            Some(OptionMatch::unknown(name, finding).needing_value(has_value))
        })
    }
}

fn has_word(text: &str, word: &str) -> bool {
    text.split(|own: char| !own.is_alphanumeric() && own != '-').any(|own| own == word)
}

fn is_signal(placeholder: &str) -> bool {
    matches!(placeholder, "signal" | "signal>" | "signal_name" | "signal_number" | "sig")
}

pub(super) fn split_value(word: &str) -> (&str, Option<&str>) {
    word.split_once('=').map_or((word, None), |(name, value)| (name, Some(value)))
}
