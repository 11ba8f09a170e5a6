//! A site's index: its pages by section, and in a long section by letter.

use std::fmt::Write;

use rman_document::escaped_markdown;
use rman_document::html::{Frame, address_component, escaped, head};
use rman_syntax::PageReference;

use super::record::{Listing, Naming};

/// This marks an index as rman's own, which it may replace.
pub const MARK: &str = "<!-- This index is written by rman. -->";

/// A section with fewer lines needs no letters.
const FEWEST_FOR_LETTERS: usize = 40;

const SECTIONS: [(char, &str); 9] = [
    ('1', "Commands"),
    ('2', "System calls"),
    ('3', "Library functions"),
    ('4', "Devices"),
    ('5', "File formats"),
    ('6', "Games"),
    ('7', "Overviews and conventions"),
    ('8', "Administration"),
    ('9', "Kernel routines"),
];

/// The lines of one section of the manual.
struct Section<'l, 'r> {
    anchor: String,
    heading: String,
    /// Its lines by their first letters. A short section has one group, without a letter.
    groups: Vec<Group<'l, 'r>>,
}

struct Group<'l, 'r> {
    letter: Option<&'static str>,
    lines: Vec<&'l Listing<'r>>,
}

fn sections<'l, 'r>(listings: &'l [Listing<'r>]) -> Vec<Section<'l, 'r>> {
    let section = |lines: &'l [Listing<'r>]| {
        let letter =
            |line: &Listing| (lines.len() >= FEWEST_FOR_LETTERS).then(|| letter_of(line.name));
        let mut sorted: Vec<_> = lines.iter().collect();
        sorted.sort_by_key(|line| letter(line).map(|letter| (letter.len(), letter)));
        let groups = sorted.chunk_by(|a, b| letter(a) == letter(b));
        Section {
            anchor: format!("section-{}", address_component(lines[0].section)),
            heading: heading(lines[0].section),
            groups: groups
                .map(|group| Group { letter: letter(group[0]), lines: group.to_vec() })
                .collect(),
        }
    };
    listings.chunk_by(|a, b| a.section == b.section).map(section).collect()
}

fn letter_of(name: &str) -> &'static str {
    const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    let at = name.chars().next().and_then(|first| LETTERS.find(first.to_ascii_uppercase()));
    at.map_or("Other", |at| &LETTERS[at..=at])
}

fn heading(section: &str) -> String {
    match SECTIONS.iter().find(|&&(digit, _)| section.starts_with(digit)) {
        Some((_, name)) => format!("Section {section}: {name}"),
        None if section.is_empty() => "No section".into(),
        None => format!("Section {section}"),
    }
}

/// The label of a line, and what follows it.
fn words(line: &Listing) -> (String, String) {
    let after = match &line.page.summary[..] {
        // A page may list hundreds of names, and its summary would be repeated for each.
        _ if line.naming == Naming::Listed => format!(" — see {}", line.page.name),
        "" => String::new(),
        summary => format!(" — {summary}"),
    };
    (PageReference::new(line.name, line.section).to_string(), after)
}

pub fn html(listings: &[Listing], title: &str, frame: &Frame) -> String {
    let sections = sections(listings);
    let mut html = head(title, "", None, frame);
    _ = writeln!(html, "{MARK}\n<header>\n<h1>{}</h1>\n</header>", escaped(title));
    html.push_str("<nav id=\"~contents\" class=\"contents\" aria-label=\"Sections\">\n<ul>\n");
    let mut last_name = "";
    for Section { anchor, heading, .. } in &sections {
        // `3pm` after `3: Library functions` needs no name of its own.
        let short = heading.strip_prefix("Section ").unwrap_or(heading);
        let (number, name) = short.split_once(':').unwrap_or((short, ""));
        let short = if std::mem::replace(&mut last_name, name) == name { number } else { short };
        _ = writeln!(
            html,
            "<li><a href=\"#{}\">{}</a></li>",
            address_component(anchor),
            escaped(short)
        );
    }
    html.push_str("</ul>\n");
    if listings.len() >= FEWEST_FOR_LETTERS {
        html.push_str("<a class=\"back\" href=\"#~contents\">Sections</a>\n");
    }
    html.push_str("</nav>\n<main id=\"~text\">\n");
    for Section { anchor, heading, groups } in &sections {
        _ = writeln!(html, "<h2 id=\"{anchor}\">{}</h2>", escaped(heading));
        let fragment = address_component(anchor);
        let link = |letter| format!("<a href=\"#{fragment}/{letter}\">{letter}</a>\n");
        let letters: String = groups.iter().filter_map(|group| group.letter).map(link).collect();
        if !letters.is_empty() {
            _ = writeln!(html, "<p class=\"letters\">{letters}</p>");
        }
        for Group { letter, lines } in groups {
            letter
                .inspect(|letter| _ = writeln!(html, "<h3 id=\"{anchor}/{letter}\">{letter}</h3>"));
            html.push_str("<ul class=\"pages\">\n");
            for line in lines {
                let (label, after) = words(line);
                let address = line.page.address();
                _ = writeln!(
                    html,
                    "<li><a href=\"{address}\">{}</a>{}</li>",
                    escaped(&label),
                    escaped(&after)
                );
            }
            html.push_str("</ul>\n");
        }
    }
    html + "</main>\n</body>\n</html>\n"
}

pub fn markdown(listings: &[Listing], title: &str) -> String {
    let mut text = format!("# {}\n\n{MARK}\n", escaped_markdown(title, false));
    for Section { heading, groups, .. } in sections(listings) {
        _ = writeln!(text, "\n## {}", escaped_markdown(&heading, false));
        for Group { letter, lines } in groups {
            letter.inspect(|letter| _ = writeln!(text, "\n### {letter}"));
            text.push('\n');
            for line in lines {
                let (label, after) = words(line);
                let (label, after) =
                    (escaped_markdown(&label, true), escaped_markdown(&after, false));
                _ = writeln!(text, "- [{label}]({}){after}", line.page.address());
            }
        }
    }
    text
}
