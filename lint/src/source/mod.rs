//! A page's source as a list of lines, leaving out the roff programs in it.
//!
//! Macro definitions, equations and the conditional branches that a terminal may not take are left
//! to the interpreter. So the preamble that a generator such as pod2man writes never causes a
//! finding.

mod classify;

use rman_syntax::Arguments;

/// The macro package that a page is written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Package {
    #[default]
    Man,
    Mdoc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Blank,
    Text,
    /// A request, or a macro that the page has not defined.
    Call,
    /// Something that may print anything: one of the page's own macros, or an unknown branch.
    Opaque,
}

/// A logical line: a physical line, with those that a final backslash joins to it. All its strings
/// are slices of the source, so each gives its own position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'s> {
    pub form: Form,
    /// The line without its comment.
    pub text: &'s str,
    /// The request or macro that the line calls. It is empty for any other line.
    pub name: &'s str,
    /// The arguments of a call, or the whole of a text line.
    pub rest: &'s str,
    /// Whether the line is in running text, which is wrapped, and not in a preformatted block.
    pub is_filled: bool,
    pub is_in_table: bool,
    /// Whether it has its physical line to itself, and no condition governs it.
    pub stands_alone: bool,
}

impl<'s> Line<'s> {
    pub fn arguments(&self) -> Arguments<'s> {
        Arguments::new(self.rest)
    }

    pub fn words(&self) -> impl Iterator<Item = &'s str> + Clone + use<'s> {
        self.arguments().map(|argument| argument.text)
    }

    pub fn has_arguments(&self) -> bool {
        !self.rest.trim_ascii().is_empty()
    }

    /// The names of the macros of man and mdoc start with a capital, and those of requests do not.
    pub fn calls_macro(&self) -> bool {
        self.name.starts_with(|first: char| first.is_ascii_uppercase() || first == '%')
    }

    /// The start of a call: the dot and the name, as in `.SH`.
    pub fn head(&self) -> &'s str {
        &self.text[..self.text.len() - self.rest.len()]
    }
}

#[derive(Default)]
pub(crate) struct Source<'s> {
    pub text: &'s str,
    pub lines: Vec<Line<'s>>,
    /// Lines that were meant for comments, but are calls of names that start with a quote.
    pub odd_comments: Vec<&'s str>,
    /// The lines whose `\{` is never closed.
    pub open_branches: Vec<&'s str>,
    /// The names of strings and registers that conditions ask about.
    pub tested_names: Vec<&'s str>,
    pub package: Package,
    pub has_equations: bool,
    line_starts: Vec<usize>,
}

impl<'s> Source<'s> {
    pub fn read(text: &'s str) -> Self {
        let ends = memchr::memchr_iter(b'\n', text.as_bytes());
        let line_starts: Vec<_> = [0].into_iter().chain(ends.map(|end| end + 1)).collect();
        let lines = Vec::with_capacity(line_starts.len());
        let mut source = Self { text, lines, line_starts, ..Self::default() };
        classify::read(&mut source);
        if source.first_title_or_heading().is_some_and(|line| !matches!(line.name, "TH" | "SH")) {
            source.package = Package::Mdoc;
        }
        source
    }

    pub fn first_title_or_heading(&self) -> Option<&Line<'s>> {
        self.lines.iter().find(|line| matches!(line.name, "TH" | "SH" | "Dd" | "Dt" | "Sh"))
    }

    /// Whether a comment follows a line.
    pub fn has_comment(&self, line: &Line<'_>) -> bool {
        self.text[self.offset_of(line.text) + line.text.len()..].starts_with('\\')
    }

    /// The byte offset of a slice of the source. For any other string it is 0, the start of the
    /// page.
    pub fn offset_of(&self, part: &str) -> usize {
        let offset = part.as_ptr().addr().checked_sub(self.text.as_ptr().addr());
        offset.filter(|&offset| offset <= self.text.len()).unwrap_or(0)
    }

    pub fn line_number_at(&self, offset: usize) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    pub fn physical_line(&self, number: u32) -> Option<&'s str> {
        let start = *self.line_starts.get((number as usize).checked_sub(1)?)?;
        let end = self.line_starts.get(number as usize).map_or(self.text.len(), |next| next - 1);
        Some(&self.text[start..end])
    }

    /// The logical line that a physical line belongs to. `None` within a definition or a skipped
    /// branch.
    pub fn line_with(&self, physical: &str) -> Option<&Line<'s>> {
        let start = self.offset_of(physical);
        let after =
            self.lines.partition_point(|line| self.offset_of(line.text) <= start + physical.len());
        self.lines[..after]
            .last()
            .filter(|line| self.offset_of(line.text) + line.text.len() >= start)
    }
}
