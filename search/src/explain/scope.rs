//! Finding one option in a page, or in the part of it that is about a subcommand.

use std::collections::HashSet;
use std::rc::Rc;

use super::step::{Explanation, ItemRef, Value};
use crate::usage::{CommandOption, Subcommand, Takes, Usage, UsageItem};

/// How many sentences are quoted for an option that has no entry.
const MOST_SENTENCES: usize = 3;

/// Where options are looked for: in a page, or in its part about a subcommand or a builtin.
pub(super) struct OptionScope {
    pub page: Rc<Usage>,
    /// The entry of the subcommand or builtin.
    pub entry: Option<usize>,
    /// The items that are about the subcommand or builtin.
    roots: Vec<usize>,
    items: Vec<usize>,
    options: Vec<CommandOption>,
    /// Whether what is found here may not hold for the command.
    pub is_doubtful: bool,
}

/// One option in a word of the command line, and what the page says of it.
pub(super) struct OptionMatch {
    /// The option, under the name that was typed.
    pub option: CommandOption,
    /// The value that is attached to it.
    pub value: Option<Value>,
    pub finding: Explanation,
    pub is_guess: bool,
}

impl OptionMatch {
    pub fn new(name: &str, finding: Explanation) -> Self {
        let option = CommandOption { name: name.to_owned(), ..CommandOption::default() };
        Self { option, value: None, finding, is_guess: false }
    }

    /// Adds the value that followed an `=`.
    pub fn with_value(self, value: Option<&str>) -> Self {
        Self { value: value.map(|text| Value::new("=", text)), ..self }
    }

    pub fn typed_as(mut self, name: &str) -> Self {
        name.clone_into(&mut self.option.name);
        self
    }

    pub fn guessed(self, is_guess: bool) -> Self {
        Self { is_guess: self.is_guess || is_guess, ..self }
    }

    fn needing_value(mut self, is_needed: bool) -> Self {
        self.option.takes = if is_needed { Takes::Required } else { Takes::Nothing };
        self
    }

    pub fn is_found(&self) -> bool {
        !self.finding.is_miss()
    }
}

impl OptionScope {
    /// The scopes of a page: the command's own options and, as a last resort, those of its
    /// subcommands.
    pub fn of_page(page: &Rc<Usage>) -> Vec<Self> {
        let (own, others) = page.items_by_owner();
        let scope = |(items, is_doubtful): (Vec<usize>, bool)| {
            let options = page.options_among(&items);
            Self {
                page: Rc::clone(page),
                entry: None,
                roots: Vec::new(),
                items,
                options,
                is_doubtful,
            }
        };
        [(own, false), (others, true)].map(scope).into()
    }

    pub fn of_subcommand(page: &Rc<Usage>, subcommand: &Subcommand, entry: usize) -> Self {
        // The entry that was chosen answers before those of the subcommand's other forms.
        let roots = [entry].into_iter().chain(subcommand.items().filter(|&own| own != entry));
        let roots: Vec<_> = roots.collect();
        let items = roots.iter().flat_map(|&root| root..page.within(root).end).collect();
        let (mut options, own) = (page.options_of(subcommand), page.within(entry));
        options.sort_by_key(|option| !own.contains(&option.item));
        Self {
            page: Rc::clone(page),
            entry: Some(entry),
            roots,
            items,
            options,
            is_doubtful: false,
        }
    }

    pub fn of_builtin(page: &Rc<Usage>, entry: usize) -> Self {
        let (items, options) = (entry..page.within(entry).end, page.options_of_builtin(entry));
        let (page, items) = (Rc::clone(page), items.collect());
        Self { page, entry: Some(entry), roots: vec![entry], items, options, is_doubtful: false }
    }

    /// Drops the options that have no entry.
    pub fn only_entries(mut self) -> Self {
        self.options.retain(|option| option.has_entry);
        Self { items: Vec::new(), ..self }
    }

    /// The items of the scope, without the entry of its subcommand or builtin.
    pub fn items(&self) -> impl Iterator<Item = (usize, &UsageItem)> {
        let nested = self.items.iter().filter(|&&item| Some(item) != self.entry);
        nested.map(|&item| (item, &self.page.items[item]))
    }

    fn entry(&self, name: &str, entry: usize, remark: Option<String>) -> OptionMatch {
        let source = ItemRef::new(&self.page, entry);
        OptionMatch::new(name, Explanation::Entry { source, remark }).guessed(self.is_doubtful)
    }

    fn reading(&self, option: &CommandOption, remark: Option<String>) -> OptionMatch {
        let reading = match option.has_entry {
            true => self.entry(&option.name, option.item, remark),
            false => self.mention(&option.name).unwrap_or_else(|| {
                let is_in_tag = self.page.items[option.item].label.contains("[-");
                let place = if is_in_tag { "listed above" } else { "in the synopsis" };
                let finding = Explanation::Known(format!("{place}, but not described"));
                OptionMatch::new(&option.name, finding)
            }),
        };
        OptionMatch { option: option.clone(), ..reading }
    }

    fn named(&self, name: &str) -> Option<&CommandOption> {
        self.options.iter().find(|option| option.name == name)
    }

    pub fn exact(&self, name: &str) -> Option<OptionMatch> {
        Some(self.reading(self.named(name)?, None))
    }

    /// Another entry for the same option in the same list, whose placeholder passes a test. find(1)
    /// has both `-perm mode` and `-perm -mode`.
    pub fn variant(&self, name: &str, test: impl Fn(&str) -> bool) -> Option<OptionMatch> {
        let list = self.page.items[self.named(name)?.item].parent;
        let fits = |option: &&CommandOption| {
            let entry = &self.page.items[option.item];
            let after = entry.label.strip_prefix(name).filter(|_| entry.parent == list);
            option.name == name && after.is_some_and(|after| test(after.trim_start()))
        };
        Some(self.reading(self.options.iter().find(fits)?, None))
    }

    /// The entry of a sign that is an operand, such as the `!` of find(1) or the `=` of test(1).
    pub fn sign(&self, word: &str) -> Option<OptionMatch> {
        let has_it = |(_, item): &(usize, &UsageItem)| item.words.iter().any(|own| own == word);
        match word {
            "-" | "!" | "(" => Some(self.entry(word, self.items().find(has_it)?.0, None)),
            _ => self.exact(word),
        }
    }

    /// A word that is one option as the page spells it, perhaps with `=value`.
    pub fn whole_word(&self, word: &str) -> Option<OptionMatch> {
        let (name, value) = split_value(word);
        // `--check=quiet` may have another entry than `--check`.
        let has_value = |own: &&CommandOption| {
            own.name == name && !own.placeholder.is_empty() && Some(&*own.placeholder) == value
        };
        let option = self.options.iter().find(has_value).or_else(|| self.named(name))?;
        // A word such as `-9e` that only a table of examples has is more likely a cluster of two
        // options.
        let is_weak = self.page.items[option.item].is_only_listed;
        (!is_weak || name.starts_with("--")).then(|| self.reading(option, None).with_value(value))
    }

    /// A word that fills in a pattern of the page: `-Wl,-z` for `-Wl,option`, or `-newermt` for
    /// `-newerXY`.
    pub fn patterned(&self, word: &str) -> Option<OptionMatch> {
        let has_letters = |option: &&CommandOption| {
            let tag = self.page.items[option.item].label.split(' ').next().unwrap_or_default();
            let stem = tag.trim_end_matches(|last: char| last.is_ascii_uppercase());
            tag.len() == word.len()
                && stem.len() > 3
                && (1..=2).contains(&(tag.len() - stem.len()))
                && word.strip_prefix(stem).is_some_and(|end| end.chars().all(char::is_alphabetic))
        };
        let is_list = |own: &OptionMatch| word[own.option.name.len()..].starts_with([',', ':']);
        let lettered = self.options.iter().find(has_letters);
        let lettered = lettered.map(|option| self.reading(option, None).typed_as(word));
        lettered.or_else(|| self.prefix_of(word).filter(is_list))
    }

    /// A number that a range such as `-0 ... -9` holds, or that `-NUM` or `-#` stands for.
    pub fn numeric(&self, name: &str) -> Option<OptionMatch> {
        let number: u64 = name[1..].parse().ok()?;
        let holds = |(_, entry): &(usize, &UsageItem)| {
            let ends = entry.options.iter().filter_map(|own| own.name[1..].parse().ok());
            matches!(ends.collect::<Vec<u64>>()[..], [low, high] if (low..=high).contains(&number))
        };
        let range = self.items().find(holds).map(|(entry, _)| entry);
        let is_number =
            |word: &str| ["#", "n>", "digit", "level"].contains(&word) || word.starts_with("num");
        let entry = range.or_else(|| self.with_placeholder(is_number));
        Some(self.entry(name, entry.or_else(|| self.with_placeholder(is_signal))?, None))
    }

    /// The first entry with a placeholder after its dash, as in `-<signal>` or `-NUM`, that passes
    /// a test. The test gets it in lower case and without the `<`.
    fn with_placeholder(&self, test: impl Fn(&str) -> bool) -> Option<usize> {
        let passes = |(_, entry): &(usize, &UsageItem)| {
            let label = entry.label.to_lowercase();
            let mut words = label.split([' ', ',']).filter_map(|word| word.strip_prefix('-'));
            label.starts_with('-') && words.any(|word| test(word.trim_start_matches('<')))
        };
        self.items().find(passes).map(|(entry, _)| entry)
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
        let entry = self.named(&other).filter(|own| own.has_entry)?.item;
        Some(self.entry(name, entry, Some(format!("the opposite of {other}"))))
    }

    /// Programs in Go and Perl, and those for X, take a long option with one dash or two.
    fn with_other_dashes(&self, name: &str) -> Option<OptionMatch> {
        let other = if name.starts_with("--") { name[1..].to_owned() } else { format!("-{name}") };
        Some(self.exact(&other).filter(|_| name.trim_start_matches('-').len() > 1)?.guessed(true))
    }

    fn abbreviated(&self, name: &str) -> Option<OptionMatch> {
        (name.starts_with("--") && name.len() > 2).then_some(())?;
        let mut longer: Vec<_> = self.options.iter().filter(|o| o.name.starts_with(name)).collect();
        longer.dedup_by_key(|option| (option.item, option.has_entry));
        let first = longer.first()?;
        let mut names: Vec<_> = longer.iter().map(|option| option.name.clone()).collect();
        names.sort();
        names.dedup();
        Some(match names.len() {
            1 => self.reading(first, Some(format!("short for {}", first.name))),
            _ => OptionMatch::new(name, Explanation::Ambiguous(names)),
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
        let is_list = |option: &CommandOption| word[option.name.len()..].starts_with([',', ':']);
        let starts = |option: &&CommandOption| {
            option.name.len() > 2
                && !word.starts_with("--")
                && word.starts_with(&option.name)
                && (!option.placeholder.is_empty() || is_list(option))
        };
        let found = self.options.iter().filter(starts).max_by_key(|option| option.name.len())?;
        let value = Some(Value::new("", &word[found.name.len()..]));
        Some(OptionMatch { value, ..self.reading(found, None) }.guessed(!is_list(found)))
    }

    /// Whether most options with one dash are words, as in find(1), so that few are clusters.
    pub fn has_long_singles(&self) -> bool {
        let singles = self.options.iter().filter(|option| !option.name.starts_with("--"));
        let (long, short): (Vec<_>, Vec<_>) = singles.partition(|own| own.name.len() > 3);
        long.len() > short.len()
    }

    /// The entry of a letter without a dash, as in `ps aux`. It must be in a list of options, and
    /// not in one of keys or commands.
    pub fn bare_letter(&self, letter: char) -> Option<OptionMatch> {
        let name = letter.to_string();
        let is_dashed = |option: &&CommandOption| {
            option.name.starts_with('-') && option.name.ends_with(char::is_alphabetic)
        };
        let list_of = |option: &CommandOption| self.page.items[option.item].parent;
        let lists: HashSet<_> = self.options.iter().filter(is_dashed).map(list_of).collect();
        let mut own = self.items().filter(|(_, item)| item.words.contains(&name));
        let (entry, item) =
            own.find(|(_, item)| letter.is_alphabetic() && lists.contains(&item.parent))?;
        let has_value = item.label.starts_with(&format!("{letter} "));
        Some(self.entry(&name, entry, None).needing_value(has_value))
    }

    /// The entry of an operand such as `if=FILE`.
    pub fn setting(&self, word: &str) -> Option<OptionMatch> {
        let (name, value) = word.split_once('=').filter(|(name, _)| !name.is_empty())?;
        let placeholder = |(entry, item): (usize, &UsageItem)| {
            let mut words = item.words.iter();
            Some((
                entry,
                words.find_map(|own| own.strip_prefix(name)?.strip_prefix('='))?.to_owned(),
            ))
        };
        let is_free = |(_, item): &(usize, &UsageItem)| !self.is_within_option(item);
        let (entry, placeholder) = self.items().filter(is_free).find_map(placeholder)?;
        let mut reading = self.entry(name, entry, None).with_value(Some(value));
        reading.option.placeholder = placeholder;
        Some(reading)
    }

    fn is_within_option(&self, item: &UsageItem) -> bool {
        item.parent.is_some_and(|outer| {
            Some(outer) != self.entry && !self.page.items[outer].options.is_empty()
        })
    }

    /// The entry of a word that a subcommand takes, such as `dev NAME`. It is in the subcommand's
    /// own list, or in a general list of options.
    pub fn keyword(&self, word: &str) -> Option<OptionMatch> {
        let list_of = |option: &CommandOption| self.page.items[option.item].parent;
        let is_in_list = |item: &UsageItem| match self.entry {
            Some(_) => item.parent.is_some_and(|outer| self.roots.contains(&outer)),
            None => self.options.iter().any(|option| list_of(option) == item.parent),
        };
        let is_it = |(own, item): &(usize, &UsageItem)| {
            item.words.iter().any(|own| own == word)
                && item.is_keyword()
                && !item.is_italic
                && !self.roots.contains(own)
                && is_in_list(item)
        };
        let (entry, item) = self.items().find(is_it).filter(|_| word.len() > 1)?;
        let next = item.label.strip_prefix(word).and_then(|rest| rest.strip_prefix(' '));
        let has_value = next.is_some_and(|next| next.starts_with(char::is_uppercase));
        Some(self.entry(word, entry, None).needing_value(has_value))
    }

    /// Whether an item is the entry of a form: its tag starts with the command's name.
    fn is_form(&self, item: &UsageItem) -> bool {
        !item.is_section && item.label.split(' ').next() == self.page.synopsis.command()
    }

    /// An entry whose tag is a whole command line that has the option, such as `git diff --cached`.
    pub fn form_with(&self, name: &str) -> Option<OptionMatch> {
        let has_it = |(_, item): &(usize, &UsageItem)| {
            self.is_form(item)
                && !item.under.examples
                && item.label.split(' ').any(|word| word == name)
        };
        Some(self.entry(name, self.items().find(has_it)?.0, None))
    }

    /// The sentences that mention an option, because some pages describe theirs only in running
    /// text. Those of a section may be about something else, and so are a guess.
    pub fn mention(&self, name: &str) -> Option<OptionMatch> {
        self.items.iter().find_map(|&item| {
            let (own, is_own_entry) = (&self.page.items[item], Some(item) == self.entry);
            // Other entries are skipped, because they mention the options of other subcommands and
            // programs.
            (own.is_section || is_own_entry || self.is_form(own)).then_some(())?;
            let found: Vec<_> = own.sentences_about(name).take(MOST_SENTENCES).collect();
            (!found.is_empty()).then_some(())?;
            let source = ItemRef::new(&self.page, item);
            let finding = Explanation::Mention { source, text: found.join(" ") };
            let has_value = !is_own_entry && self.page.synopsis.shows_value(name);
            Some(OptionMatch::new(name, finding).needing_value(has_value).guessed(!is_own_entry))
        })
    }
}

fn is_signal(placeholder: &str) -> bool {
    matches!(placeholder, "signal" | "signal>" | "signal_name" | "signal_number" | "sig")
}

pub(super) fn split_value(word: &str) -> (&str, Option<&str>) {
    word.split_once('=').map_or((word, None), |(name, value)| (name, Some(value)))
}
