//! A command's options, and the values that they take.

use std::collections::{HashMap, HashSet};

use rman_document::tree::Spelling;

use super::{Usage, UsageItem, form};

/// The most spellings of an entry that share its choices. A completion script repeats the choices
/// for each.
const MOST_SHARING: usize = 8;
/// The most options that are read from the forms of one subcommand.
const MOST_SHOWN: usize = 128;
/// Words that stand for what the user supplies, wherever a page has them among alternatives.
const KINDS_OF_VALUE: [&str; 12] = [
    "dir",
    "directory",
    "file",
    "filename",
    "host",
    "id",
    "n",
    "name",
    "num",
    "number",
    "path",
    "string",
];

/// One spelling of an option.
#[derive(Clone, Debug, Default)]
pub struct CommandOption {
    pub name: String,
    /// Its entry or, if it has none, that of the subcommand that shows it.
    pub item: usize,
    pub has_entry: bool,
    pub takes: Takes,
    /// Whether the page sets an optional value apart, as in `-j [jobs]`, so that it may be the next
    /// word.
    pub is_value_apart: bool,
    /// What the page calls the value.
    pub placeholder: String,
    pub choices: Choices,
}

/// Whether an option takes a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Takes {
    #[default]
    Nothing,
    /// A value that may be left out, as in `--color[=WHEN]`.
    Optional,
    Required,
}

/// The values that a page lists for an option.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    pub words: Vec<String>,
    /// Whether the option surely takes no others.
    pub is_complete: bool,
}

impl Usage {
    /// The options that have entries among some items. Where several have the same name, the
    /// likeliest comes first: the least nested, under a heading about options.
    pub(super) fn described_options(
        &self,
        items: impl Iterator<Item = usize>,
    ) -> Vec<CommandOption> {
        let mut entries: Vec<_> = items.filter(|&item| !self.items[item].is_section).collect();
        entries.sort_by_cached_key(|&item| {
            let nesting = self.around(item).filter(|&own| !self.items[own].is_section).count();
            (self.items[item].is_only_listed, nesting, !self.items[item].under.options)
        });
        entries.into_iter().flat_map(|entry| self.options_of_entry(entry)).collect()
    }

    /// Adds the options that some forms of an item show, and that have no entry. A form may also
    /// show that an option takes a value when its entry does not.
    pub(super) fn add_shown_options<'f>(
        options: &mut Vec<CommandOption>,
        item: usize,
        forms: impl Iterator<Item = &'f str>,
    ) {
        for shown in forms.flat_map(form::options).take(MOST_SHOWN) {
            let takes = if shown.placeholder.is_some() { Takes::Required } else { Takes::Nothing };
            let placeholder = shown.placeholder.unwrap_or_default().to_owned();
            match options.iter_mut().find(|own| own.name == shown.name) {
                Some(own) if own.takes == Takes::Nothing => {
                    (own.takes, own.placeholder) = (takes, placeholder)
                }
                Some(_) => {}
                None => {
                    let name = shown.name;
                    options.push(CommandOption { name, item, takes, placeholder, ..<_>::default() })
                }
            }
        }
    }

    fn options_of_entry(&self, item: usize) -> Vec<CommandOption> {
        let entry = &self.items[item];
        let base = CommandOption { item, has_entry: true, ..CommandOption::default() };
        if entry.options.is_empty() {
            return infix_operators(&entry.label, &base);
        }
        let (takes, apart) = (self.takes(entry), words_before_bracket(&entry.label));
        let is_status =
            |own: &Spelling| entry.under.results && own.name[1..].parse::<u32>().is_ok();
        let shared = (entry.options.len() <= MOST_SHARING).then(|| self.choices_of_entry(item));
        let option = |own: &Spelling| {
            let (takes, placeholder) = (takes(own), own.argument.clone().unwrap_or_default());
            let choices = listed_choices(&placeholder, entry).or_else(|| shared.clone());
            CommandOption {
                name: own.name.clone(),
                takes,
                is_value_apart: apart.contains(&*own.name),
                choices: choices.filter(|_| takes != Takes::Nothing).unwrap_or_default(),
                placeholder,
                ..base.clone()
            }
        };
        entry.options.iter().filter(|own| !is_status(own)).map(option).collect()
    }

    /// The choices that any spelling in a tag lists, or else the keywords of the nested entries.
    fn choices_of_entry(&self, item: usize) -> Choices {
        let entry = &self.items[item];
        let mut arguments = entry.options.iter().filter_map(|own| own.argument.as_deref());
        arguments.find_map(|argument| listed_choices(argument, entry)).unwrap_or_else(|| {
            let nested = self.within(item).map(|own| &self.items[own]);
            let keywords = nested.filter(|own| own.parent == Some(item) && own.is_keyword());
            let words = keywords.flat_map(|own| &own.words).filter(|word| is_literal(word));
            Choices { words: words.cloned().collect(), is_complete: false }
        })
    }

    /// A test of whether each of an entry's options takes a value. An entry may have very many
    /// options, so what they have in common is worked out once.
    fn takes(&self, entry: &UsageItem) -> impl Fn(&Spelling) -> Takes {
        let UsageItem { label, options, .. } = entry;
        let (before_comma, before_equals) = (words_before(',', label), words_before('=', label));
        let with_value = before_equals.clone();
        let is_repeated = move |name: &str| with_value.contains(name);
        let needs = move |own: &Spelling| match own.argument {
            Some(_) => !own.is_argument_optional,
            None => before_equals.contains(&*own.name),
        };
        // In `-p, --style=slash` the value is fixed, so `-p` takes none. The sign of that is a
        // value in lower case, where the page shows `--style` with another elsewhere.
        let is_fixed = |long: &Spelling| {
            self.varying_options.contains(&long.name)
                && long.argument.as_ref().is_some_and(|own| own.chars().all(char::is_lowercase))
        };
        let longs = || options.iter().filter(|own| own.name.starts_with("--"));
        let shorts = || options.iter().filter(|own| !own.name.starts_with("--"));
        let has_fixed_value = longs().any(is_fixed);
        let longs_need_value = longs().next().is_some() && longs().all(&needs);
        // The long spellings of a single letter take a value if the synopsis gives the letter one.
        let letter_has_value = shorts().count() == 1
            && options.iter().all(|own| own.argument.is_none())
            && shorts().all(|own| self.synopsis.shows_value(&own.name));
        move |option| {
            let is_short = !option.name.starts_with("--");
            let is_bare = before_comma.contains(&*option.name);
            match &option.argument {
                _ if is_short && is_bare && has_fixed_value => Takes::Nothing,
                // `--size, --size=human` shows the option both without its value and with it.
                _ if !is_short && is_bare && is_repeated(&option.name) => Takes::Optional,
                Some(_) if option.is_argument_optional => Takes::Optional,
                Some(_) => Takes::Required,
                None if needs(option) || is_short && longs_need_value => Takes::Required,
                None if self.synopsis.shows_value(&option.name) => Takes::Required,
                None if letter_has_value && !option.name.starts_with("--no-") => Takes::Required,
                None => Takes::Nothing,
            }
        }
    }
}

/// The operators in tags such as `expr1 -o expr2` and `STRING1 = STRING2`. An operator takes the
/// next word, unless it joins whole expressions.
fn infix_operators(label: &str, base: &CommandOption) -> Vec<CommandOption> {
    let stem =
        |word: &str| word.trim_end_matches(|last: char| last.is_ascii_digit()).to_lowercase();
    let operator = |tag: &str| {
        let [left, name, right] = tag.split(' ').collect::<Vec<_>>()[..] else { return None };
        let is_operator = name.len() > 1 && name.starts_with('-')
            || name.chars().all(|own| "=!<>~".contains(own)) && !name.is_empty();
        (is_operator && stem(left) == stem(right)).then_some(())?;
        let takes = if stem(right).starts_with("expr") { Takes::Nothing } else { Takes::Required };
        Some(CommandOption { name: name.to_owned(), takes, ..base.clone() })
    };
    label.split(", ").filter_map(operator).collect()
}

/// The alternatives in an argument such as `always|never` or `{slow,fast}`. Italics may mark either
/// placeholders or values, so without braces such a list is not taken to be complete.
fn listed_choices(argument: &str, entry: &UsageItem) -> Option<Choices> {
    let is_braced = argument.starts_with(['{', '(']);
    let inner = argument.trim_matches(['{', '}', '(', ')', '<', '>', '[', ']']);
    let words: Vec<_> =
        inner.split(|own| own == '|' || own == ',' && is_braced).map(str::trim).collect();
    (words.len() > 1 && words.iter().all(|word| is_literal(word))).then_some(())?;
    let is_complete =
        is_braced || !argument.starts_with('<') && !entry.italic_words.contains(words[0]);
    let has_placeholder = !is_complete && words.iter().any(|word| KINDS_OF_VALUE.contains(word));
    let words = words.into_iter().map(String::from).collect();
    (!has_placeholder).then_some(Choices { words, is_complete })
}

/// Whether a word may be typed as it stands. Capitals mark a placeholder, as in `FILE|DIR`.
fn is_literal(word: &str) -> bool {
    word.starts_with(char::is_alphanumeric)
        && word.chars().all(|own| own.is_lowercase() || own.is_numeric() || "-_.+".contains(own))
}

/// The long options that a page shows with different arguments in different places.
pub(super) fn varying_options(items: &[UsageItem]) -> HashSet<String> {
    let options = items.iter().flat_map(|item| &item.options);
    let longs = options.filter(|own| own.name.starts_with("--") && own.argument.is_some());
    let mut first_arguments = HashMap::new();
    let varying = longs
        .filter(|own| *first_arguments.entry(&own.name).or_insert(&own.argument) != &own.argument);
    varying.map(|own| own.name.clone()).collect()
}

/// The words of a tag that a sign follows directly: `-p` for the comma in `-p, --style`.
fn words_before(sign: char, label: &str) -> HashSet<&str> {
    let words = label.split_inclusive([' ', ',', '=', '|', '/', '[', '{', '(', '"', '\'']);
    words.filter_map(|word| word.strip_suffix(sign)).collect()
}

/// The words of a tag that a space and a bracket follow: `-j` in `-j [jobs]`.
fn words_before_bracket(label: &str) -> HashSet<&str> {
    let pairs = label.split(' ').zip(label.split(' ').skip(1));
    pairs
        .filter(|(_, next)| next.starts_with('[') && !next.starts_with("[="))
        .map(|own| own.0)
        .collect()
}
