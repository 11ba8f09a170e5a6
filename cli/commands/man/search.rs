//! `--search`: ranked full-text search of the whole manual, or of the entries of named pages.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::sync::Arc;

use rman_search::Query;
use serde_json::{Value, json};

use crate::ask::full_text::{self, Answer, Hit, Question};
use crate::ask::json::print_json;
use crate::ask::listing::print_hits;
use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::format::render::Renderer;
use crate::lookup::absence;
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::lookup::operands::Operands;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::terminal;
use crate::reader::pager::{self, Topic};

const MOST_RESULTS: usize = 10;

pub struct Search {
    words: String,
    /// The pages to search in, or one section. With none, the whole manual is searched.
    operands: Vec<OsString>,
    display: Display,
    renderer: Renderer,
}

/// How the results are shown.
enum Display {
    Json,
    List,
    /// A numbered list, followed by a prompt for the result to open.
    Prompt,
    /// A list in the built-in pager.
    Browse,
}

impl Search {
    pub fn new(arguments: &Arguments, library: &Arc<Library>) -> Result<Self, Failure> {
        let words = arguments.text(Opt::Search).unwrap_or_default();
        if Query::new(&words, "").is_empty() {
            return Err(Failure::usage("--search needs a word to look for"));
        }
        let display = if settings::wants_json(arguments, "--search")? {
            Display::Json
        } else if arguments.has(Opt::Device) || !terminal::is_interactive() {
            Display::List
        } else if arguments.has(Opt::Browse) {
            Display::Browse
        } else if io::stdin().is_terminal() {
            Display::Prompt
        } else {
            Display::List
        };
        let renderer = settings::renderer(arguments, library)?;
        Ok(Self { words, operands: arguments.operands.clone(), display, renderer })
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        let (Self { words, operands, renderer, .. }, library) = (&self, &finder.library);
        let section = match &operands[..] {
            [only] if finder.is_section(&only.to_string_lossy())? => {
                only.to_str().map(String::from)
            }
            _ => None,
        };
        let is_wanted_section = &|found: &str| finder.covers(found, &section);
        let question =
            Question { words, is_wanted_section, most: MOST_RESULTS, shows_progress: true };
        let is_whole_manual = operands.is_empty() || section.is_some();
        let (answer, mut status) = match is_whole_manual {
            true => (full_text::search_manual(library, &question)?, Status::Success),
            false => search_pages(Operands::new(operands, finder), renderer, &question)?,
        };
        if status == Status::NotFound && !words.contains(' ') {
            report::say("To search for several words, put them in quotes.");
        }
        if let Some(respelt) = &answer.respelt {
            report::say(format_args!("Did you mean '{respelt}'?"));
        }
        if answer.hits.is_empty() && status == Status::Success {
            report::say(format_args!("{words}: nothing appropriate."));
            absence::explain(library, |_| None);
            status = Status::NotFound;
        } else if answer.lacks_phrases {
            report::say("Nothing has the exact phrase; these have some of its words.");
        }
        status.note(self.show(&answer.hits, is_whole_manual, finder)?);
        Ok(status)
    }

    fn show(&self, hits: &[Hit], is_whole_manual: bool, finder: &Finder) -> Outcome {
        // A hit in a file outside the manual has no section, so it cannot be opened by name.
        let can_open = hits.first().is_some_and(|hit| !hit.section.is_empty());
        match self.display {
            Display::Json => print_json(hits.iter().map(as_data).collect())?,
            Display::Browse if can_open => {
                let choice = |hit: &Hit| {
                    let about =
                        hit.entry.as_ref().filter(|_| !is_whole_manual).unwrap_or(&hit.summary);
                    (
                        report::printable(format!("{} - {}", hit.reference(), about.text)),
                        hit.address(),
                    )
                };
                let (title, choices) = (self.words.clone(), hits.iter().map(choice).collect());
                return pager::browse(Topic::List { title, choices }, &self.renderer, finder);
            }
            Display::Prompt if can_open => {
                print_hits(hits, true, &self.renderer)?;
                return open_chosen(hits, &self.renderer, finder);
            }
            _ => print_hits(hits, false, &self.renderer)?,
        }
        Ok(Status::Success)
    }
}

/// Prompts for the number of a result and opens its page at the matching passage. This repeats
/// until the answer is not one of the numbers.
fn open_chosen(hits: &[Hit], renderer: &Renderer, finder: &Finder) -> Outcome {
    let mut status = Status::Success;
    loop {
        report::print(format!("\nOpen which (1-{}, or return to quit)? ", hits.len()))?;
        let mut line = String::new();
        _ = io::stdin().read_line(&mut line);
        let number = line.trim().parse::<usize>().ok();
        let Some(hit) = number.and_then(|number| hits.get(number.checked_sub(1)?)) else {
            return Ok(status);
        };
        let pages = finder.for_references().find(&hit.name, &Some(hit.section.clone()))?;
        if let Some(page) = pages.into_iter().next() {
            let anchor = hit.anchor.as_deref();
            status.note(pager::browse_at(Topic::Page(page), anchor, renderer, finder)?);
        }
    }
}

fn search_pages(
    mut operands: Operands<'_>,
    renderer: &Renderer,
    question: &Question<'_>,
) -> Result<(Answer, Status), Failure> {
    let (mut all, mut status) = (Answer::default(), Status::Success);
    while let Some((pages, search)) = operands.next_pages()? {
        status.note(search);
        for page in pages {
            let answer = full_text::search_page(&page, renderer, question)?;
            all.lacks_phrases |= answer.lacks_phrases;
            all.respelt = all.respelt.or(answer.respelt);
            all.hits.extend(answer.hits);
        }
    }
    Ok((all, status))
}

fn as_data(hit: &Hit) -> Value {
    let characters = |bytes: usize| hit.text.text[..bytes].chars().count();
    let marks = hit.text.marks.iter().map(|mark| [characters(mark.start), characters(mark.end)]);
    json!({
        "name": hit.name,
        "section": hit.section,
        "summary": hit.summary.text,
        "heading": hit.heading,
        "entry": hit.entry.as_ref().map(|entry| &entry.text),
        "anchor": hit.anchor,
        "text": hit.text.text,
        "marks": marks.collect::<Vec<_>>(),
        "score": (f64::from(hit.score) * 1000.0).round() / 1000.0,
    })
}
