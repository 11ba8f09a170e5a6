//! The results of a search as text.

use rman_search::Snippet;

use super::full_text::{self, Hit, Question};
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::output::report::{self, Failure};
use crate::output::styled::{Paragraph, StyledLines};
use crate::output::terminal;

const MOST_OFFERED: usize = 5;

/// Prints the best few full-text results, for when `apropos` has found nothing.
pub fn offer(words: &str, renderer: &Renderer, finder: &Finder) -> Result<(), Failure> {
    let is_wanted_section = &|section: &str| finder.covers(section, &None);
    let question = Question { words, is_wanted_section, most: MOST_OFFERED, shows_progress: true };
    let answer = full_text::search_manual(&finder.library, &question)?;
    if answer.hits.is_empty() {
        return Ok(());
    }
    let asked = report::printable(answer.respelt.as_deref().unwrap_or(words));
    report::say(format_args!("The best results of rman --search={}:", shell_words::quote(&asked)));
    print_hits(&answer.hits, false, renderer)
}

/// Prints search results. Consecutive hits in one page share a single title line.
pub fn print_hits(hits: &[Hit], is_numbered: bool, renderer: &Renderer) -> Result<(), Failure> {
    let (mut lines, width) = (StyledLines::default(), terminal::width() as usize);
    let with = |start: Paragraph, snippet: &Snippet| start.marked(&snippet.text, &snippet.marks);
    for (number, hit) in hits.iter().enumerate() {
        lines.blank_line();
        let mut label = Paragraph::default();
        if is_numbered {
            label = label.plain(&format!("{}. ", number + 1));
        }
        let is_alone =
            hits.iter().filter(|other| other.reference() == hit.reference()).count() == 1;
        if number == 0 || hits[number - 1].reference() != hit.reference() {
            let dash = if hit.summary.text.is_empty() { "" } else { " - " };
            let start = if is_alone { std::mem::take(&mut label) } else { Paragraph::default() };
            let title = start.bold(&hit.reference()).plain(dash);
            lines.fill(&with(title, &hit.summary), [0, 8], width);
        }
        match (&hit.entry, &hit.heading) {
            (Some(entry), _) => lines.fill(&with(label, entry), [4, 4], width),
            (_, Some(heading)) => lines.fill(&label.plain(heading), [4, 4], width),
            _ => {}
        }
        lines.fill(&with(Paragraph::default(), &hit.text), [8, 8], width);
    }
    report::print(renderer.finish_styled(lines.characters.into_iter()))
}
