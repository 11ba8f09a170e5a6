//! The macros, requests and escapes that the server can complete and describe.

/// A word of roff, with what `vocabulary.txt` says of it.
#[derive(Clone, Copy)]
pub struct Term {
    /// The name of a macro, a request or an argument, or the letter of an escape.
    pub name: &'static str,
    /// How it is written, with its arguments.
    pub form: &'static str,
    pub sentence: &'static str,
}

/// The terms under a heading of `vocabulary.txt`, such as `man` or `.Bl`.
pub fn group(heading: &str) -> impl Iterator<Item = Term> {
    let groups = include_str!("vocabulary.txt").split("\n[").skip(1);
    let mut groups = groups.filter_map(|group| group.split_once("]\n"));
    let lines = groups.find(|(own, _)| *own == heading).map_or("", |(_, lines)| lines).lines();
    lines.filter_map(|line| {
        let (form, sentence) = line.split_once("  ")?;
        let name = match form.strip_prefix('\\') {
            Some(escape) => escape.get(..1)?,
            None => form.trim_start_matches('.').split(' ').next()?,
        };
        Some(Term { name, form, sentence: sentence.trim_start() })
    })
}

/// The macros of a page's package, and then those of tables and equations and the requests.
pub fn calls(is_mdoc: bool) -> impl Iterator<Item = Term> {
    group(if is_mdoc { "mdoc" } else { "man" }).chain(group("requests"))
}
