//! `whatis` and `apropos`: one-line descriptions, by name or by keyword.

use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;

use rman_manpath::{Entry, Hierarchy, Index, Manual, Refresh, is_executable};
use rman_syntax::NameSection;
use unicode_width::UnicodeWidthStr;

use crate::ask::listing;
use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::edition::IS_FULL;
use crate::format::render::Renderer;
use crate::lookup::descriptions::Descriptions;
use crate::lookup::finder::Finder;
use crate::lookup::library::{Library, lists_section};
use crate::lookup::pattern::{Pattern, Syntax};
use crate::lookup::{absence, built_in};
use crate::output::report::{self, Outcome, Status};
use crate::output::{cells, terminal};
use crate::reader::pager;

const NAME_COLUMN: usize = 20;
/// The most keywords for which the index is prefiltered. Each costs a pass over the index, so with
/// more it is cheaper to parse every entry.
const FEW_KEYWORDS: usize = 8;

pub fn whatis(arguments: Arguments) -> Outcome {
    run(&arguments, false)
}

pub fn apropos(arguments: Arguments) -> Outcome {
    run(&arguments, true)
}

fn run(arguments: &Arguments, in_descriptions: bool) -> Outcome {
    let finder = settings::finder(arguments);
    Describe::new(arguments, in_descriptions, &finder.library).run(&finder)
}

/// The job of `whatis`, `apropos`, `man -f` and `man -k`.
pub struct Describe {
    keywords: Vec<String>,
    /// `apropos` searches the descriptions too, and `whatis` only the names.
    in_descriptions: bool,
    syntax: Syntax,
    needs_all_keywords: bool,
    sections: Option<Vec<String>>,
    /// Whether lines are printed whole, instead of being cut to the terminal's width.
    is_long: bool,
    /// Whether the results are shown as a list in the built-in pager.
    browses: bool,
    /// Present only if the output is a terminal. It serves the pager, and the full-text results
    /// that are offered when nothing matches.
    renderer: Option<Renderer>,
}

impl Describe {
    pub fn new(arguments: &Arguments, in_descriptions: bool, library: &Arc<Library>) -> Self {
        let syntax = match arguments.last_of(&[Opt::Regex, Opt::Wildcard, Opt::Exact]) {
            _ if arguments.has(Opt::Wildcard) && arguments.has(Opt::Exact) => Syntax::WholeWildcard,
            Some(Opt::Wildcard) => Syntax::Wildcard,
            Some(Opt::Regex) => Syntax::Regex,
            None if in_descriptions => Syntax::Regex,
            _ => Syntax::Exact,
        };
        let renderer = || settings::renderer(arguments, library).ok();
        Self {
            keywords: arguments.words(),
            in_descriptions,
            syntax,
            needs_all_keywords: arguments.has(Opt::And),
            sections: settings::sections(arguments),
            is_long: arguments.has(Opt::Long),
            browses: arguments.has(Opt::Browse) && terminal::is_interactive(),
            renderer: io::stdout().is_terminal().then(renderer).flatten(),
        }
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        let Self { ref keywords, in_descriptions, syntax, .. } = self;
        if keywords.is_empty() {
            report::print_line(if in_descriptions { "apropos what?" } else { "whatis what?" })?;
            return Ok(Status::Usage);
        }
        let library = &finder.library;
        let indexes = library.indexes(Refresh::Directories)?;
        let own_descriptions: Vec<String>;
        let mut hierarchies = candidates(indexes, keywords, syntax);
        if !library.is_from_option && indexes.iter().all(|index| index.entries().next().is_none()) {
            own_descriptions = built_in::PAGES.iter().map(describe_built_in).collect();
            let pages = built_in::PAGES.iter().zip(&own_descriptions);
            hierarchies.push(
                pages.map(|(page, text)| Entry::new(page.name, page.section, text)).collect(),
            );
        }
        if let Some(sections) = &self.sections {
            let is_listed = |entry: &Entry<'_>| lists_section(sections, entry.section);
            hierarchies.iter_mut().for_each(|entries| entries.retain(is_listed));
        }
        let hierarchies: Vec<_> = hierarchies.into_iter().map(Descriptions::new).collect();

        // `indices[h][k]` has the indices of the entries in hierarchy `h` that keyword `k` matches.
        // Only one compiled pattern exists at a time.
        let mut indices = vec![Vec::new(); hierarchies.len()];
        for keyword in keywords {
            let found: Vec<_> = if syntax == Syntax::Exact && !in_descriptions {
                by_name(keyword, &hierarchies, library.manual()?)
            } else {
                let pattern = Pattern::new(keyword, syntax, false)?;
                hierarchies.iter().map(|all| all.matching(&pattern, in_descriptions)).collect()
            };
            indices.iter_mut().zip(found).for_each(|(indices, found)| indices.push(found));
        }
        if self.needs_all_keywords && in_descriptions {
            indices.iter_mut().for_each(|indices| keep_common(indices));
        }
        let mut found = Vec::new();
        for (all, indices) in hierarchies.iter().zip(&indices) {
            match in_descriptions {
                true => found
                    .extend(all.sorted(indices.iter().flatten().copied().collect::<HashSet<_>>())),
                false => {
                    found.extend(indices.iter().flat_map(|list| all.sorted(list.iter().copied())))
                }
            }
        }
        let mut seen = HashSet::new();
        found.retain(|entry| seen.insert((entry.name, entry.section)));

        self.show(&found, finder)?;
        for (number, keyword) in keywords.iter().enumerate() {
            if indices.iter().all(|indices| indices[number].is_empty()) {
                report::say(format_args!("{keyword}: nothing appropriate."));
            }
        }
        if !found.is_empty() {
            return Ok(Status::Success);
        }
        absence::explain(library, |manual| {
            Some(finder.by_file_name(manual, &keywords[0], &None).into_iter().next()?.path)
        });
        if let Some(renderer) =
            self.renderer.filter(|_| IS_FULL && in_descriptions && io::stderr().is_terminal())
        {
            listing::offer(&keywords.join(" "), &renderer, finder)?;
        }
        Ok(Status::NotFound)
    }

    fn show(&self, found: &[Entry<'_>], finder: &Finder) -> Outcome {
        let label = |entry: &Entry<'_>| format!("{} ({})", entry.name, entry.section);
        let line = |entry: &Entry<'_>| {
            let label = label(entry);
            let padding = NAME_COLUMN.saturating_sub(label.width());
            report::printable(format_args!("{label}{:padding$} - {}", "", entry.description))
        };
        if let Some(renderer) =
            self.renderer.as_ref().filter(|_| IS_FULL && self.browses && !found.is_empty())
        {
            let target = |entry: &Entry<'_>| format!("{}({})", entry.name, entry.section);
            let choices = found.iter().map(|entry| (line(entry), target(entry))).collect();
            let topic = pager::Topic::List { title: self.keywords.join(" "), choices };
            return pager::browse(topic, renderer, finder);
        }
        let width = if self.is_long { usize::MAX } else { terminal::width() as usize };
        let text: String = found.iter().map(|entry| trimmed(line(entry), width) + "\n").collect();

        report::print(terminal::charset().encode(&text)).map(|()| Status::Success)
    }
}

/// Prefilters each index by the keywords' literals. The result has every entry that matches, and
/// perhaps others.
fn candidates<'a>(
    indexes: &'a [Index],
    keywords: &[String],
    syntax: Syntax,
) -> Vec<Vec<Entry<'a>>> {
    let is_worth_it = keywords.len() <= FEW_KEYWORDS && !keywords.iter().any(|k| k.contains('/'));
    let literals =
        || keywords.iter().map(|word| syntax.literals_in(word)).collect::<Option<Vec<_>>>();
    let literals = is_worth_it.then(literals).flatten().map(|each| each.concat());
    let entries = |index: &'a Index| match &literals {
        Some(literals) => index.entries_mentioning(literals),
        None => index.entries().collect(),
    };
    indexes.iter().map(entries).collect()
}

/// For each hierarchy, the indices of the entries with a name. A program's path, such as `/bin/ls`,
/// stands for `ls` in the hierarchies that document that directory.
fn by_name(keyword: &str, hierarchies: &[Descriptions<'_>], manual: &Manual) -> Vec<Vec<usize>> {
    let path = Path::new(keyword);
    let home = (keyword.contains('/') && is_executable(path)).then(|| manual.for_program(path));
    let Some(home) = home.flatten() else {
        return hierarchies.iter().map(|all| all.named(keyword)).collect();
    };
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let named = |(at, all): (&Hierarchy, &Descriptions<'_>)| {
        let documents_it = home.roots.iter().any(|root| at.root.starts_with(root));
        if documents_it { all.named(&name) } else { Vec::new() }
    };
    let mut indices: Vec<_> = manual.hierarchies().iter().zip(hierarchies).map(named).collect();
    indices.resize(hierarchies.len(), Vec::new());
    indices
}

/// Replaces each sorted list with the intersection of them all.
fn keep_common(lists: &mut [Vec<usize>]) {
    let mut common = lists[0].clone();
    common.retain(|index| lists.iter().all(|list| list.binary_search(index).is_ok()));
    lists.fill(common);
}

fn describe_built_in(page: &built_in::BuiltInPage) -> String {
    let page = page.page();
    let first = NameSection::of_page(&page.text().unwrap_or_default(), false)
        .summaries()
        .into_iter()
        .next();
    first.map(|summary| summary.description).unwrap_or_default()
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
