//! The pages of a site that no manual page stands behind.

use std::fmt::Write;

use rman_document::html::{address_component, escaped, head};

use super::catalogue::{PageName, SitePage};

const TITLE: &str = "Manual pages";

/// Lists pages and their aliases by section, with their summaries.
pub fn html(pages: &[(&SitePage<'_>, String)]) -> String {
    let mut lines = Vec::new();
    for (page, summary) in pages {
        lines.extend(
            [&page.name].into_iter().chain(&page.aliases).map(|name| (name, &page.name, summary)),
        );
    }
    lines.sort_by_cached_key(|(name, ..)| (&name.section, name.name.to_lowercase(), &name.name));
    let sections: Vec<_> = lines.chunk_by(|a, b| a.0.section == b.0.section).collect();

    let mut html = head(TITLE, "", None);
    _ = writeln!(
        html,
        "<header>\n<h1>{TITLE}</h1>\n</header>\n<nav aria-label=\"Sections\">\n<ul>"
    );
    for section in sections.iter().map(|lines| &lines[0].0.section) {
        _ = writeln!(html, "<li><a href=\"#{}\">{}</a></li>", anchor(section), heading(section));
    }
    html.push_str("</ul>\n</nav>\n<main>\n");
    for lines in sections {
        let section = &lines[0].0.section;
        _ = writeln!(
            html,
            "<h2 id=\"{}\">{}</h2>\n<ul class=\"pages\">",
            anchor(section),
            heading(section)
        );
        for (name, target, summary) in lines {
            let dash = if summary.is_empty() { "" } else { " — " };
            _ = writeln!(html, "<li>{}{dash}{}</li>", link(name, target), escaped(summary));
        }
        html.push_str("</ul>\n");
    }
    html + "</main>\n</body>\n</html>\n"
}

/// The page of an alias, which leads on to the real one.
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
