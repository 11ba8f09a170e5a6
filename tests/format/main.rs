//! Tests of the library. The expected text comes from groff 1.23, unless a test says otherwise.

mod corpus;
mod diagnostics;
mod documents;
mod languages;
mod layout;
mod limits;
mod lint;
mod markdown;
mod marks;
mod mdoc;
mod newer;
mod no_lost_text;
mod properties;
mod structure;
mod tables;
mod tidy;
mod typography;

use rman::{Document, Options};

/// A page with this body in its one section, for a terminal of 40 columns.
fn page_with(body: &str, options: Options) -> Document {
    rman::format(
        format!(".TH A 1\n.SH S\n{body}\n").as_bytes(),
        &options.width(40).file_name("a.1"),
    )
}

/// The lines between the section's heading and the footer, without the section's indent.
fn body_of(document: &Document) -> String {
    let lines: Vec<_> = document.text().lines().collect();
    let body =
        lines[3..lines.len() - 1].iter().map(|line| line.strip_prefix("       ").unwrap_or(line));
    body.collect::<Vec<_>>().join("\n").trim_end().to_owned()
}

fn render(body: &str) -> String {
    body_of(&page_with(body, Options::new()))
}
