//! Reading the `index.html` of a site that has no record, because release e290af2 wrote it.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use rman_document::html::address_component;

use super::Format;
use super::catalogue::PageName;
use super::record::PageRecord;

pub fn is_one(html: &str) -> bool {
    html.contains("<h1>Manual pages</h1>\n</header>\n<nav aria-label=\"Sections\">")
}

/// The pages that the index lists. Any other file gives none.
pub fn read(directory: &Path) -> Vec<PageRecord> {
    let path = Some(directory.join("index.html")).filter(|path| path.is_file());
    let html = path
        .and_then(|path| fs::read_to_string(path).ok())
        .filter(|html| is_one(html))
        .unwrap_or_default();
    let (mut section, mut pages, mut aliases) =
        (String::new(), Vec::new(), HashMap::<_, Vec<_>>::new());
    for line in html.lines() {
        if line.starts_with("<h2 id=\"section-") {
            let named = line.strip_suffix("</h2>").and_then(|line| line.split_once(">Section "));
            section = named.map(|(_, section)| unescaped(section)).unwrap_or_default();
        } else if let Some((name, address, summary)) = parse_line(line, &section) {
            let file = name.file(Format::Html, false);
            if address_component(&file) == address {
                let (aliases, listed_names, entries) = Default::default();
                pages.push(PageRecord { name, file, summary, aliases, listed_names, entries });
            } else {
                aliases.entry(address).or_default().push(name);
            }
        }
    }
    pages
        .iter_mut()
        .for_each(|page| page.aliases = aliases.remove(&*page.address()).unwrap_or_default());
    pages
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
