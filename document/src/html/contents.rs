//! A whole page's table of contents: its headings, and on a long page its entries.

use std::fmt::Write;

use super::HtmlWriter;
use crate::parts::ListedEntry;
use crate::tree::{Section, plain_text};

/// A page with fewer entries is quicker to scroll through than to look up.
const FEWEST_LISTED: usize = 12;
/// A page with so many sections and subsections is long, even if it has few entries.
const MANY_HEADINGS: usize = 12;

impl HtmlWriter<'_> {
    // The ids start with a tilde, as no heading's or tag's anchor does that has letters.
    pub(super) fn contents(
        &mut self,
        sections: &[Section],
        entries: &[ListedEntry],
        home: Option<&str>,
    ) {
        if sections.is_empty() && home.is_none() {
            return;
        }
        self.markup("<nav id=\"~contents\" class=\"contents\" aria-label=\"Contents\">\n");
        if let Some(home) = home {
            self.markup("<a class=\"home\" href=\"");
            self.text(home);
            self.markup("\">All pages</a>\n");
        }
        if entries.len() >= FEWEST_LISTED {
            self.entry_list(entries);
        }
        self.outline(sections);
        let headings = sections.iter().map(|section| 1 + section.subsections.len()).sum::<usize>();
        let is_long = entries.len() >= FEWEST_LISTED || headings >= MANY_HEADINGS;
        self.markup_if(is_long, "<a class=\"back\" href=\"#~contents\">Contents</a>\n");
        self.markup("</nav>\n");
    }

    fn outline(&mut self, sections: &[Section]) {
        if sections.is_empty() {
            return;
        }
        self.markup("<ul>\n");
        for section in sections {
            self.markup("<li>");
            self.start_link_to(&section.id, "");
            self.text(&plain_text(&section.heading));
            self.markup("</a>");
            self.outline(&section.subsections);
            self.markup("</li>\n");
        }
        self.markup("</ul>\n");
    }

    fn entry_list(&mut self, entries: &[ListedEntry]) {
        _ = writeln!(
            self.out,
            "<details class=\"entries\"><summary>{} entries</summary>\n<ul>",
            entries.len()
        );
        let mut heading = "";
        for ListedEntry { label, anchor, within, is_nested } in entries {
            if !is_nested && within != heading {
                self.markup("<li class=\"heading\">");
                self.text(within);
                self.markup("</li>\n");
                heading = within;
            }
            self.markup("<li>");
            self.start_link_to(anchor, "");
            if *is_nested {
                self.markup("<small>");
                self.text(within);
                self.markup(" ›</small> ");
            }
            self.text(label);
            self.markup("</a></li>\n");
        }
        self.markup("</ul>\n</details>\n");
    }
}
