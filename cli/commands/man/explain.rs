//! `--explain`: what each piece of a command line does.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use rman_search::explain::{self, Explanation, ItemRef, Step, StepRole};
use rman_search::{Usage, sentences};
use serde_json::{Value, json};

use crate::ask::json::print_json;
use crate::ask::usages::Usages;
use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::format::render::Renderer;
use crate::lookup::absence;
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::styled::{Paragraph, StyledLines};
use crate::output::terminal;

/// The most bytes of an option's description that is shown in a pipe.
const LONGEST_TEXT: usize = 500;
const INDENT: usize = 4;

/// How much of each entry the text output shows.
#[derive(Clone, Copy)]
enum Detail {
    /// On a terminal, so that a usual line fits a screen.
    FirstSentence,
    Beginning,
    Whole,
}

pub struct Explain {
    detail: Detail,
    line: String,
    as_json: bool,
    renderer: Renderer,
}

impl Explain {
    pub fn new(arguments: &Arguments, library: &Arc<Library>) -> Result<Self, Failure> {
        let line = arguments.text(Opt::Explain).unwrap_or_default();
        // Catch a forgotten pair of quotes: in `--explain ls -l`, rman has taken `-l` as its own
        // option.
        let later = arguments.texts().skip_while(|(opt, _)| *opt != Opt::Explain);
        let is_torn = !line.contains(' ') && later.skip(1).any(|(_, value)| value.is_empty());
        if is_torn || !arguments.operands.is_empty() {
            return Err(Failure::usage(
                "--explain takes the whole command line as one word; quote it",
            ));
        }
        let as_json = settings::wants_json(arguments, "--explain")?;
        let detail = match io::stdout().is_terminal() {
            _ if arguments.has(Opt::All) => Detail::Whole,
            true => Detail::FirstSentence,
            false => Detail::Beginning,
        };
        Ok(Self { detail, line, as_json, renderer: settings::renderer(arguments, library)? })
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        let (Self { detail, line, as_json, renderer }, library) = (self, &finder.library);
        library.manual()?;
        let usages = Usages::new(finder, &renderer);
        let steps = explain::explain(&line, &usages).map_err(|cause| {
            Failure::usage(format_args!("cannot read the command line: {cause}"))
        })?;
        if steps.is_empty() {
            return Err(Failure::usage("--explain needs a command line"));
        }
        match as_json {
            true => print_json(as_data(&steps))?,
            false => report::print(
                renderer.finish_styled(as_text(&steps, detail).characters.into_iter()),
            )?,
        }
        if steps.iter().all(|step| page_of(step).is_none()) {
            absence::explain(library, |_| None);
        }
        let mut status = usages.status();
        if steps.iter().any(|step| step.finding.is_miss()) {
            status.note(Status::NotFound);
        }
        Ok(status)
    }
}

fn source_of(step: &Step) -> Option<&ItemRef> {
    match &step.finding {
        Explanation::Entry { source, .. } | Explanation::Mention { source, .. } => Some(source),
        _ => None,
    }
}

fn page_of(step: &Step) -> Option<&Usage> {
    match &step.finding {
        Explanation::Page(page)
        | Explanation::NoEntry(Some(page))
        | Explanation::NoSubcommand(page, _) => Some(page),
        _ => Some(&source_of(step)?.page),
    }
}

fn title(page: &Usage) -> String {
    format!("{}({})", page.name, page.section)
}

/// rman's own remark on a step, as opposed to text that is quoted from a page.
fn note(step: &Step) -> Option<String> {
    match (is_guess(step), remark(step)) {
        (true, Some(remark)) => Some(format!("a guess: {remark}")),
        (true, None) => Some("a guess".to_owned()),
        (false, remark) => remark,
    }
}

fn is_guess(step: &Step) -> bool {
    step.is_guess && !step.finding.is_miss()
}

fn remark(step: &Step) -> Option<String> {
    Some(match &step.finding {
        Explanation::Page(_) => return None,
        Explanation::Entry { source, .. } if step.role == StepRole::Command => {
            format!("built into the shell; see {}", title(&source.page))
        }
        Explanation::Entry { remark, .. } => remark.clone()?,
        Explanation::Mention { source, .. } => format!("from the text of {}", title(&source.page)),
        Explanation::Known(meaning) => meaning.clone(),
        Explanation::Nothing => "an operand".into(),
        Explanation::NoPage => "not found: it has no manual page here".into(),
        Explanation::NoSubcommand(page, Some(near)) => {
            format!("not found in {}; did you mean {near}?", title(page))
        }
        Explanation::Expanded => "not known: the shell works out its name when it runs".into(),
        Explanation::Unreadable(cause) => format!("cannot be read: {cause}"),
        Explanation::WrongDash => "not an option: its dash is not the hyphen of a keyboard".into(),
        Explanation::NoEntry(Some(page)) | Explanation::NoSubcommand(page, None) => {
            format!("not found in {}", title(page))
        }
        Explanation::NoEntry(None) => "not found: its command has no page".into(),
        Explanation::Ambiguous(names) => format!("ambiguous: it may be {}", names.join(" or ")),
    })
}

fn paragraphs(step: &Step) -> &[String] {
    match &step.finding {
        Explanation::Entry { source, .. } => &source.item().paragraphs,
        Explanation::Mention { text, .. } => std::slice::from_ref(text),
        _ => &[],
    }
}

/// The tag of the page's entry that explains a step, such as `-a, --all`.
fn tag(step: &Step) -> Option<&str> {
    step.finding.entry().map(|source| source.item().label.as_str())
}

fn as_data(steps: &[Step]) -> Vec<Value> {
    let object = |step: &Step| {
        let page = page_of(step);
        json!({
            "word": step.word,
            "value": step.value.as_ref().map(|value| &value.text),
            "role": match step.role {
                StepRole::Command => "command",
                StepRole::Subcommand => "subcommand",
                StepRole::Option => "option",
                StepRole::Value => "value",
                StepRole::Operand => "operand",
                StepRole::Redirection => "redirection",
                StepRole::Syntax => "syntax",
            },
            "depth": step.depth,
            "found": !step.finding.is_miss(),
            "guess": is_guess(step),
            "name": page.map(|page| &page.name).or((step.role == StepRole::Command).then_some(&step.word)),
            "section": page.map(|page| &page.section),
            "summary": page.map(|page| &page.summary),
            "entry": tag(step),
            "anchor": source_of(step).map(|source| &source.item().anchor),
            "text": paragraphs(step).join("\n"),
            "note": note(step),
        })
    };
    steps.iter().map(object).collect()
}

fn as_text(steps: &[Step], detail: Detail) -> StyledLines {
    let (mut lines, width) = (StyledLines::default(), terminal::width() as usize);
    for step in steps {
        let is_outer = matches!(step.role, StepRole::Command | StepRole::Syntax);
        let indent = INDENT
            * (2 * step.depth + usize::from(!is_outer) + usize::from(step.role == StepRole::Value));
        if is_outer {
            lines.blank_line();
        }
        lines.fill(&headline(step), [indent, indent + 2 * INDENT], width);
        for text in shown_text(step, detail) {
            lines.fill(&Paragraph::default().plain(&text), [indent + INDENT; 2], width);
        }
    }
    lines
}

/// The paragraphs that are shown under a step.
fn shown_text(step: &Step, detail: Detail) -> Vec<String> {
    match detail {
        Detail::Whole => paragraphs(step).to_vec(),
        Detail::FirstSentence => {
            let gist = step.finding.entry().map(|source| source.item().gist());
            let first = gist.or_else(|| sentences(paragraphs(step).first()?).next());
            first.filter(|first| !first.is_empty()).map(String::from).into_iter().collect()
        }
        Detail::Beginning => {
            let (mut shown, mut room) = (Vec::new(), LONGEST_TEXT);
            for paragraph in paragraphs(step) {
                let start = beginning(paragraph, room);
                if start.len() < paragraph.len() {
                    shown.push(format!("{start}[...]"));
                    break;
                }
                shown.push(paragraph.clone());
                room -= paragraph.len();
            }
            shown
        }
    }
}

/// The first line for a step: the word, the page or tag that it matched, and a summary or note.
fn headline(step: &Step) -> Paragraph {
    let mut line = Paragraph::default().bold(&step.word);
    if let Some(value) = &step.value {
        line = line.plain(value.separator).plain(&value.text);
    }
    match &step.finding {
        Explanation::Page(page) if page.name == step.word => {
            line = line.plain(&format!("({})", page.section))
        }
        Explanation::Page(page) => line = line.plain(&format!("  [{}]", title(page))),
        _ => {}
    }
    if let Some(tag) = tag(step).filter(|&tag| tag != step.word) {
        line = line.plain(&format!("  [{tag}]"));
    }
    let summary = match &step.finding {
        Explanation::Page(page) => Some(page.summary.clone()).filter(|summary| !summary.is_empty()),
        _ => None,
    };
    let about = note(step).into_iter().chain(summary).collect::<Vec<_>>().join(": ");
    if about.is_empty() { line } else { line.plain(" - ").plain(&about) }
}

/// Shortens a paragraph to the whole sentences that fit in `room` bytes. If none fits, the entry's
/// first paragraph is cut between words, and a later one is dropped.
fn beginning(paragraph: &str, room: usize) -> &str {
    let start = &paragraph[..paragraph.floor_char_boundary(room)];
    let words = || start.rfind(' ').map_or(start.len(), |space| space + 1);
    match start.rfind(". ") {
        _ if start.len() == paragraph.len() => start,
        Some(stop) => &start[..stop + 2],
        None if room == LONGEST_TEXT => &start[..words()],
        None => "",
    }
}
