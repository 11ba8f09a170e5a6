//! `whatis` and `apropos`: one-line descriptions, by name or by keyword.

use std::collections::HashSet;
use std::sync::Arc;

use rman_manpath::{Entry, Refresh, Summary};
use unicode_width::UnicodeWidthStr;

use crate::format::render::Renderer;
use crate::lookup::built_in;
use crate::lookup::finder::Finder;
use crate::lookup::library::{Library, section_list};
use crate::lookup::pattern::{Pattern, Syntax};
use crate::options::{Arguments, Opt};
use crate::output::report::{self, Outcome, Status};
use crate::output::{cells, terminal};
use crate::reader::pager;

const NAME_COLUMN: usize = 20;

pub fn whatis(arguments: Arguments) -> Outcome {
    search(&arguments, false)
}

pub fn apropos(arguments: Arguments) -> Outcome {
    search(&arguments, true)
}

fn search(arguments: &Arguments, in_descriptions: bool) -> Outcome {
    let keywords = arguments.words();
    if keywords.is_empty() {
        report::print_line(if in_descriptions { "apropos what?" } else { "whatis what?" })?;
        return Ok(Status::Usage);
    }
    let syntax = match arguments.last_of(&[Opt::Regex, Opt::Wildcard, Opt::Exact]) {
        Some(Opt::Wildcard) => Syntax::Wildcard,
        Some(Opt::Regex) => Syntax::Regex,
        None if in_descriptions => Syntax::Regex,
        _ => Syntax::Exact,
    };
    let library = Arc::new(Library::new(arguments));
    let refresh = if arguments.has(Opt::Update) { Refresh::Files } else { Refresh::Directories };
    let sections = arguments.text(Opt::Sections).map(|list| section_list(&list));
    let in_sections = |entry: &Entry<'_>| {
        let covers = |listed: &String| entry.section.starts_with(listed);
        sections.as_ref().is_none_or(|sections| sections.iter().any(covers))
    };
    let indexes = library.indexes(refresh)?;
    let literals: Option<Vec<_>> = keywords.iter().map(|word| syntax.literals_in(word)).collect();
    let literals = literals.map(|each| each.concat());
    let mut hierarchies: Vec<Vec<Entry<'_>>> = (indexes.iter())
        .map(|index| match &literals {
            Some(literals) => index.entries_mentioning(literals),
            None => index.entries().collect(),
        })
        .collect();
    let own_descriptions: Vec<String>;
    if indexes.iter().all(|index| index.entries().next().is_none()) {
        own_descriptions = built_in::PAGES.iter().map(describe_built_in).collect();
        let pages = built_in::PAGES.iter().zip(&own_descriptions);
        hierarchies
            .push(pages.map(|(page, text)| Entry::new(page.name, page.section, text)).collect());
    }
    hierarchies.iter_mut().for_each(|entries| entries.retain(in_sections));

    let patterns = keywords.iter().map(|keyword| Pattern::new(keyword, syntax, false));
    let patterns: Vec<Pattern> = patterns.collect::<Result<_, _>>()?;
    let mut is_matched = vec![false; keywords.len()];
    let mut found = Vec::new();
    for entries in &hierarchies {
        match in_descriptions {
            true => found.extend(by_keywords(
                entries,
                &patterns,
                arguments.has(Opt::And),
                &mut is_matched,
            )),
            false => found.extend(by_names(entries, &patterns, syntax, &mut is_matched)),
        }
    }
    let mut seen = HashSet::new();
    found.retain(|entry| seen.insert((entry.name, entry.section)));

    show(&found, arguments, &library)?;
    for (keyword, _) in keywords.iter().zip(is_matched).filter(|(_, is_matched)| !is_matched) {
        report::say(format_args!("{keyword}: nothing appropriate."));
    }
    Ok(if found.is_empty() { Status::NotFound } else { Status::Success })
}

fn describe_built_in(page: &built_in::BuiltInPage) -> String {
    let page = page.page();
    let first = Summary::of_page(&page.text().unwrap_or_default(), false).into_iter().next();
    first.map(|summary| summary.description).unwrap_or_default()
}

fn sorted(mut entries: Vec<Entry<'_>>) -> Vec<Entry<'_>> {
    entries.sort_by_cached_key(|entry| (entry.name.to_lowercase(), entry.name, entry.section));
    entries
}

/// The entries for each keyword in turn. Other names count only if no page has the name itself.
fn by_names<'a>(
    entries: &[Entry<'a>],
    patterns: &[Pattern],
    syntax: Syntax,
    is_matched: &mut [bool],
) -> Vec<Entry<'a>> {
    let mut found = Vec::new();
    for (pattern, is_matched) in patterns.iter().zip(is_matched) {
        let matching = |test: &dyn Fn(&Entry<'_>) -> bool| -> Vec<Entry<'a>> {
            entries.iter().copied().filter(|entry| test(entry)).collect()
        };
        let mut named = matching(&|entry| pattern.matches_name(entry.name));
        if named.is_empty() || syntax != Syntax::Exact {
            named.extend(matching(&|entry| entry.aliases().any(|n| pattern.matches_name(n))));
        }
        *is_matched |= !named.is_empty();
        found.extend(sorted(named));
    }
    found
}

fn by_keywords<'a>(
    entries: &[Entry<'a>],
    patterns: &[Pattern],
    needs_all: bool,
    is_matched: &mut [bool],
) -> Vec<Entry<'a>> {
    // A name that has a page of its own is listed as that page, not as each page that gives it.
    let mut page_names: Option<HashSet<&str>> = None;
    let mut matches = |entry: &Entry<'a>, pattern: &Pattern| {
        let mut has_no_page = |name| {
            !page_names
                .get_or_insert_with(|| entries.iter().map(|e| e.name).collect())
                .contains(name)
        };
        pattern.matches_name(entry.name)
            || pattern.matches_text(entry.description)
            || entry.aliases().any(|name| pattern.matches_name(name) && has_no_page(name))
    };
    let mut found = Vec::new();
    for entry in entries {
        if needs_all {
            if patterns.iter().all(|pattern| matches(entry, pattern)) {
                is_matched.fill(true);
                found.push(*entry);
            }
            continue;
        }
        for (pattern, is_matched) in patterns.iter().zip(&mut *is_matched) {
            if matches(entry, pattern) {
                *is_matched = true;
                found.push(*entry);
            }
        }
    }
    sorted(found)
}

fn show(found: &[Entry<'_>], arguments: &Arguments, library: &Arc<Library>) -> Outcome {
    let label = |entry: &Entry<'_>| format!("{} ({})", entry.name, entry.section);
    let line = |entry: &Entry<'_>| {
        let label = label(entry);
        let padding = NAME_COLUMN.saturating_sub(label.width());
        report::printable(format_args!("{label}{:padding$} - {}", "", entry.description))
    };
    let can_browse = terminal::is_interactive() && !found.is_empty();
    if arguments.has(Opt::Browse) && can_browse {
        let target = |entry: &Entry<'_>| format!("{}({})", entry.name, entry.section);
        let choices = found.iter().map(|entry| (line(entry), target(entry))).collect();
        let topic = pager::Topic::List { title: arguments.words().join(" "), choices };
        let renderer = Renderer::new(arguments, Arc::clone(library))?;
        return pager::browse(topic, &renderer, &Finder::new(arguments, library));
    }
    let width = if arguments.has(Opt::Long) { usize::MAX } else { terminal::width() as usize };
    let text: String = found.iter().map(|entry| trimmed(line(entry), width) + "\n").collect();

    report::print(terminal::charset().encode(&text)).map(|()| Status::Success)
}

/// Cuts a line that is too wide, unless none of its description would be left.
fn trimmed(mut line: String, width: usize) -> String {
    const ELLIPSIS: &str = "...";
    if line.len() <= width || line.width() <= width {
        return line;
    }
    let description = line.find(" - ").map_or(0, |dash| dash + " - ".len());
    let end = cells::fitting(&line, width.saturating_sub(ELLIPSIS.len())).len();
    if end > description {
        line.replace_range(end.., ELLIPSIS);
    }
    line
}
