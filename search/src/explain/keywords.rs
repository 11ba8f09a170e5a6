//! Finding the entries for what is inside a value: keywords, settings and `%` directives.

use std::rc::Rc;

use super::UsageSource;
use super::step::ItemRef;
use crate::usage::{Usage, UsageItem};

/// The most parts of one value that are looked up.
const MOST_PARTS: usize = 64;
/// The most pages on file formats in which a setting is looked for.
const MOST_REFERENCES: usize = 2;

/// A part of a value, and its entry.
pub(super) struct Keyword {
    pub word: String,
    pub source: ItemRef,
    /// Whether other entries fit as well.
    pub is_guess: bool,
}

/// The entries for the parts of an option's value. They are looked for within the option's entry,
/// then in the page's lists about what the value is called, then in the pages on file formats that
/// the entry refers to.
pub(super) fn in_value(
    value: &str,
    option: &ItemRef,
    placeholder: &str,
    pages: &dyn UsageSource,
) -> Vec<Keyword> {
    let ItemRef { page, item } = option;
    let topic = topic_of(placeholder);
    let nested: Vec<_> = page.within(*item).collect();
    if value.contains('%') {
        let found = directives(value, page, &nested);
        let is_format = matches!(&*topic, "format" | "fmt");
        return if found.is_empty() && is_format { in_format(value, page) } else { found };
    }
    let related = related_items(option, &topic);
    let look_up = |part: &str| {
        let in_format_page = || {
            (part.contains('=') || topic == "option").then_some(())?;
            let mut referred = references(option.item()).filter_map(|own| pages.file_format(own));
            referred.find_map(|page| {
                keyword(
                    part,
                    &page,
                    &Vec::from_iter(0..page.items.len()),
                    str::eq_ignore_ascii_case,
                )
            })
        };
        let own = keyword(part, page, &nested, str::eq);
        own.or_else(|| keyword(part, page, &related, str::eq)).or_else(in_format_page)
    };
    let parts = value.split(',').filter(|part| part.starts_with(char::is_alphanumeric));
    parts.take(MOST_PARTS).filter_map(look_up).collect()
}

/// The entries for the directives of a format such as `+%Y`, anywhere in a page.
pub(super) fn in_format(format: &str, page: &Rc<Usage>) -> Vec<Keyword> {
    directives(format, page, &Vec::from_iter(0..page.items.len()))
}

/// What a placeholder stands for, in lower case and in the singular.
fn topic_of(placeholder: &str) -> String {
    let mut words = placeholder.split(|own: char| !own.is_alphabetic());
    let word = words.find(|word| !word.is_empty()).unwrap_or_default().to_lowercase();
    match word.strip_suffix('s').unwrap_or(&word) {
        "opt" | "optlist" => "option".to_owned(),
        singular => singular.to_owned(),
    }
}

/// The entries of the lists about a topic: a heading above them names it, or their introduction has
/// it in capitals, as a placeholder.
fn related_items(ItemRef { page, item: option }: &ItemRef, topic: &str) -> Vec<usize> {
    let capitals = topic.to_uppercase();
    let mut is_related = vec![false; page.items.len()];
    // The option's own list is no list of its values.
    let own_list = &page.items[*option].introduction;
    let mut last_list: Option<(&Rc<str>, bool)> = None;
    for (number, item) in page.items.iter().enumerate().filter(|_| topic.len() > 2) {
        let is_in_section = item.parent.is_some_and(|outer| page.items[outer].is_section);
        let is_inherited = is_in_section && item.parent.is_some_and(|outer| is_related[outer]);
        is_related[number] = is_inherited
            || match (item.is_section, last_list) {
                (true, _) => item.label.to_lowercase().contains(topic),
                (_, Some((list, known))) if Rc::ptr_eq(list, &item.introduction) => known,
                _ if !is_in_section => false,
                _ => {
                    let names_it =
                        item.introduction != *own_list && item.introduction.contains(&capitals);
                    last_list.insert((&item.introduction, names_it)).1
                }
            };
    }
    (0..page.items.len()).filter(|&item| is_related[item]).collect()
}

/// The entry for a part such as `noexec` or `uid=0`, among some items.
fn keyword(
    part: &str,
    page: &Rc<Usage>,
    items: &[usize],
    same: fn(&str, &str) -> bool,
) -> Option<Keyword> {
    let key = |word: &'_ str| word.split(['=', '[', ' ']).next().unwrap_or_default().to_owned();
    let wanted = key(part);
    let entries = || {
        let all = items.iter().map(|&item| (item, &page.items[item]));
        all.filter(|(_, item)| item.is_keyword() && !item.paragraphs.is_empty())
    };
    let with = |test: &dyn Fn(&String) -> bool| {
        let found = entries().filter(|(_, item)| item.words.iter().any(test));
        Some(found.map(|(item, _)| item).collect::<Vec<_>>()).filter(|found| !found.is_empty())
    };
    let found = with(&|word| word == part).or_else(|| with(&|word| same(&key(word), &wanted)))?;
    Some(choose(part, page, &found))
}

/// The first of some entries, with one that is nested least preferred.
fn choose(word: &str, page: &Rc<Usage>, entries: &[usize]) -> Keyword {
    let nesting =
        |&item: &usize| page.around(item).filter(|&own| !page.items[own].is_section).count();
    let least = entries.iter().map(nesting).min();
    let best: Vec<_> = entries.iter().filter(|item| Some(nesting(item)) == least).collect();
    Keyword {
        word: word.to_owned(),
        source: ItemRef::new(page, *best[0]),
        is_guess: best.len() > 1,
    }
}

/// The entry for each directive of a format: the longest that fits, after any flags and width.
fn directives(format: &str, page: &Rc<Usage>, items: &[usize]) -> Vec<Keyword> {
    let names = items.iter().flat_map(|&item| {
        let words = page.items[item].words.iter();
        words.filter_map(move |word| {
            Some((word.strip_prefix('%').filter(|own| !own.is_empty())?, item))
        })
    });
    let names: Vec<_> = names.collect();
    let (mut found, mut rest) = (Vec::<Keyword>::new(), format);
    for _ in 0..MOST_PARTS {
        let Some((_, after)) = rest.split_once('%') else { break };
        let bare =
            after.trim_start_matches(|own: char| own.is_ascii_digit() || "-_^#+.".contains(own));
        let longest = names
            .iter()
            .map(|own| own.0)
            .filter(|own| bare.starts_with(own))
            .max_by_key(|own| own.len());
        let Some(name) = longest else {
            rest = after.strip_prefix('%').unwrap_or(after);
            continue;
        };
        rest = &bare[name.len()..];
        let word = format!("%{}", &after[..after.len() - rest.len()]);
        let entries: Vec<_> = names.iter().filter(|own| own.0 == name).map(|own| own.1).collect();
        if found.iter().all(|own| own.word != word) {
            found.push(choose(&word, page, &entries));
        }
    }
    found
}

/// The names of the pages in section 5 that an entry refers to.
fn references(entry: &UsageItem) -> impl Iterator<Item = &str> {
    let words = entry.paragraphs.iter().flat_map(|paragraph| paragraph.split(' '));
    words.filter_map(|word| Some(word.split_once("(5)")?.0)).take(MOST_REFERENCES)
}
