//! Writes a site's `index.html`, and the redirect pages for aliases.
//!
//! The index is also the site's record of its pages. A later run parses it, to add to the site.

use std::collections::HashMap;
use std::fmt::Write;

use rman_document::html::{Frame, STYLE, address_component, escaped, head};

use super::catalogue::PageName;

const TITLE: &str = "Manual pages";

/// One line of the index.
pub struct Listing {
    pub name: PageName,
    /// The page that the line links to. It differs from `name` for an alias.
    pub target: PageName,
    pub summary: String,
}

/// Lists pages and their aliases by section, with their summaries.
pub fn html(mut lines: Vec<Listing>) -> String {
    lines.sort_by_cached_key(|Listing { name, .. }| {
        (name.section.clone(), name.name.to_lowercase(), name.name.clone())
    });
    let sections: Vec<_> = lines.chunk_by(|a, b| a.name.section == b.name.section).collect();

    let mut html = head(
        TITLE,
        "",
        None,
        &Frame { head: format!("<style>{STYLE}</style>"), bar: String::new() },
    );
    _ = writeln!(
        html,
        "<header>\n<h1>{TITLE}</h1>\n</header>\n<nav aria-label=\"Sections\">\n<ul>"
    );
    for section in sections.iter().map(|lines| &lines[0].name.section) {
        _ = writeln!(html, "<li><a href=\"#{}\">{}</a></li>", anchor(section), heading(section));
    }
    html.push_str("</ul>\n</nav>\n<main id=\"~text\">\n");
    for lines in sections {
        let section = &lines[0].name.section;
        _ = writeln!(
            html,
            "<h2 id=\"{}\">{}</h2>\n<ul class=\"pages\">",
            anchor(section),
            heading(section)
        );
        for Listing { name, target, summary } in lines {
            let dash = if summary.is_empty() { "" } else { " — " };
            _ = writeln!(html, "<li>{}{dash}{}</li>", link(name, target), escaped(summary));
        }
        html.push_str("</ul>\n");
    }
    html + "</main>\n</body>\n</html>\n"
}

/// Parses an index that [`html`] wrote. Any other HTML gives an empty list.
pub fn parse(html: &str) -> Vec<Listing> {
    let mut section = None;
    let mut lines = Vec::new();
    for line in html.lines() {
        if line.starts_with("<h2 id=\"section-") {
            let named = line.strip_suffix("</h2>").and_then(|line| line.split_once(">Section "));
            section = Some(named.map(|(_, section)| unescaped(section)).unwrap_or_default());
        } else if let Some(section) = &section {
            lines.extend(parse_line(line, section));
        }
    }
    let pages: HashMap<_, _> = lines.iter().map(|(name, ..)| (name.address(), name)).collect();
    let listing = |(name, address, summary): &(PageName, &str, String)| {
        let target = (*pages.get(*address)?).clone();
        Some(Listing { name: name.clone(), target, summary: summary.clone() })
    };
    lines.iter().filter_map(listing).collect()
}

/// The name, the address and the summary in `<li><a href="ls.1.html">ls(1)</a> — list</li>`.
fn parse_line<'l>(line: &'l str, section: &str) -> Option<(PageName, &'l str, String)> {
    let inner = line.strip_prefix("<li><a href=\"")?.strip_suffix("</li>")?;
    let (address, rest) = inner.split_once("\">")?;
    let (label, summary) = rest.split_once("</a>")?;
    let label = unescaped(label);
    let name = label.strip_suffix(&format!("({section})")).unwrap_or(&label);
    let summary = unescaped(summary.strip_prefix(" — ").unwrap_or(summary));
    Some((PageName::new(name, section), address, summary))
}

fn unescaped(html: &str) -> String {
    html.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}

/// The HTML for an alias, which redirects to the real page.
pub fn redirection(alias: &PageName, target: &PageName) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"refresh\" content=\"0; url={}\">\n<title>{}</title>\n<p>See {}.</p>\n</html>\n",
        target.address(),
        escaped(&alias.to_string()),
        link(target, target)
    )
}

fn link(name: &PageName, target: &PageName) -> String {
    format!("<a href=\"{}\">{}</a>", target.address(), escaped(&name.to_string()))
}

fn anchor(section: &str) -> String {
    format!("section-{}", address_component(section))
}

fn heading(section: &str) -> String {
    if section.is_empty() { "No section".into() } else { format!("Section {}", escaped(section)) }
}
