//! The tree as Markdown.

mod escape;
mod inline;
mod math;
mod table;

use crate::html::MarkupOptions;
use crate::tree::{Block, Entry, Inline, Manual, Position, Run, Section, Tag, plain_text};
use inline::LineUse;

/// Ends a list, which a blank line does not.
const SEPARATOR: &str = "<!-- -->";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dialect {
    GitHub,
    /// What both GitHub and MkDocs read, with anchors.
    Portable,
}

impl Dialect {
    fn line_break(self) -> &'static str {
        if self == Self::GitHub { "\\\n" } else { "<br>\n" }
    }
}

/// A page as GitHub's Markdown. Only what Markdown cannot express is HTML: scripts, some tables, and
/// emphasis within a word that its stars cannot mark.
pub fn to_markdown(manual: &Manual, options: &MarkupOptions) -> String {
    page(manual, MarkdownWriter { options, dialect: Dialect::GitHub, is_nested: false })
}

/// A page as Markdown that both GitHub and MkDocs show, with anchors and links to them.
pub fn to_portable_markdown(manual: &Manual, options: &MarkupOptions) -> String {
    page(manual, MarkdownWriter { options, dialect: Dialect::Portable, is_nested: false })
}

/// Plain text as it is written in a line of portable Markdown. In a link's label, more is escaped.
pub fn escaped_markdown(text: &str, is_label: bool) -> String {
    let run = [Inline::Text(Run { text: text.into(), ..Run::default() })];
    let mut out = String::new();
    escape::append(text, None, is_label, escape::Pairs::in_text(&run, Dialect::Portable), &mut out);
    out
}

fn page(manual: &Manual, writer: MarkdownWriter) -> String {
    let options = writer.options;
    let plain =
        |text: String, place| writer.line(&[Inline::Text(Run { text, ..Run::default() })], place);
    let mut parts = Vec::new();
    let (title, lead) = manual.title_and_lead();
    if !options.is_fragment() {
        let title = title.map(|text| writer.line(text, LineUse::Heading));
        parts.push(format!(
            "# {}",
            title.unwrap_or_else(|| plain(manual.reference(), LineUse::Heading))
        ));
    }
    parts.push(writer.blocks(if options.is_fragment() { &manual.lead } else { lead }));
    manual.sections.iter().for_each(|section| writer.section(section, &mut parts));
    let footer = [&manual.source, &manual.date].map(String::as_str);
    let footer: Vec<_> = footer.into_iter().filter(|part| !part.is_empty()).collect();
    if !options.is_fragment() && !footer.is_empty() {
        parts.extend(["---".into(), plain(footer.join(", "), LineUse::Paragraph)]);
    }
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n") + "\n"
}

#[derive(Clone, Copy)]
struct MarkdownWriter<'o> {
    options: &'o MarkupOptions,
    dialect: Dialect,
    /// Whether the blocks are within a list or a quotation.
    is_nested: bool,
}

/// Puts `first` before the first line, and `later` before each of the others.
fn prefixed(text: &str, first: &str, later: &str) -> String {
    let mut out = String::with_capacity(text.len() + first.len());
    for (number, line) in text.split('\n').enumerate() {
        let prefix = if number == 0 { first } else { later };
        out.extend([
            if number == 0 { "" } else { "\n" },
            if line.is_empty() { prefix.trim_end() } else { prefix },
            line,
        ]);
    }
    out
}

impl MarkdownWriter<'_> {
    fn line(&self, text: &[Inline], place: LineUse) -> String {
        inline::write(text, place, self.options, self.dialect)
    }

    fn is_portable(&self) -> bool {
        self.dialect == Dialect::Portable
    }

    fn anchors<'a>(&self, anchors: impl IntoIterator<Item = &'a String>) -> String {
        let written = anchors.into_iter().filter(|_| self.is_portable());
        // MkDocs would read backticks and backslashes even within an attribute.
        let code = |c: char| {
            if c.is_alphanumeric() || "-_./".contains(c) {
                c.to_string()
            } else {
                format!("&#{};", u32::from(c))
            }
        };
        written
            .map(|anchor| {
                format!("<a id=\"{}\"></a>", anchor.chars().map(code).collect::<String>())
            })
            .collect()
    }

    fn section(&self, section: &Section, parts: &mut Vec<String>) {
        let hashes = "#".repeat(usize::from(section.level).clamp(1, 5) + 1);
        // GitHub and MkDocs give a heading of plain words this anchor themselves.
        let automatic = plain_text(&section.heading).to_ascii_lowercase().replace(' ', "-");
        let own = Some(&section.id).filter(|&id| *id != automatic || !id.is_ascii());
        let anchors = self.anchors(own.into_iter().chain(&section.former_anchors));
        parts.push(format!("{hashes} {anchors}{}", self.line(&section.heading, LineUse::Heading)));
        parts.push(self.blocks(&section.blocks));
        section.subsections.iter().for_each(|subsection| self.section(subsection, parts));
    }

    fn blocks(&self, blocks: &[Block]) -> String {
        let (mut parts, mut last) = (Vec::new(), None);
        for block in blocks.iter().filter(|block| !matches!(block, Block::PageBreak { .. })) {
            if last.replace(block).is_some_and(|last| self.would_join(last, block)) {
                parts.push(SEPARATOR.into());
            }
            parts.push(self.block(block));
        }
        parts.join("\n\n")
    }

    fn nested_blocks(&self, blocks: &[Block]) -> String {
        Self { is_nested: true, ..*self }.blocks(blocks)
    }

    /// Whether a block would be read as more of the list before it.
    fn would_join(&self, list: &Block, next: &Block) -> bool {
        let is_list = |block: &Block| {
            matches!(block, Block::Entries { .. } | Block::Bullets { .. } | Block::Numbered { .. })
        };
        let is_indented = self.is_nested && matches!(next, Block::Example { .. });
        match self.dialect {
            Dialect::GitHub => {
                is_list(list) && std::mem::discriminant(list) == std::mem::discriminant(next)
            }
            Dialect::Portable => is_list(list) && (is_list(next) || is_indented),
        }
    }

    fn block(&self, block: &Block) -> String {
        match block {
            Block::Paragraph { text, .. } | Block::Synopsis { text, .. } => {
                self.line(text, LineUse::Paragraph)
            }
            Block::Example { text, .. } => self.example(text),
            Block::Entries { entries, .. } => {
                entries.iter().map(|entry| self.entry(entry)).collect::<Vec<_>>().join("\n\n")
            }
            // Entries use `-`. Another bullet keeps a list from merging with entries beside it.
            Block::Bullets { items, .. } => self.list(items, |_, text| self.item("*", text)),
            // MkDocs numbers every list from 1.
            Block::Numbered { start: start @ (0 | 2..), items, .. } if self.is_portable() => self
                .list(items, |index, text| {
                    self.item("*", &format!("{}\\. {text}", *start as usize + index))
                }),
            Block::Numbered { start, items, .. } => self.list(items, |index, text| {
                self.item(&format!("{}.", *start as usize + index), text)
            }),
            Block::Inset { blocks, id, .. } => {
                prefixed(&(self.anchors(id) + &self.nested_blocks(blocks)), "> ", "> ")
            }
            Block::Table(table) => self.table(table),
            Block::Equation { formula, .. } => format!("```math\n{}\n```", math::to_tex(formula)),
            Block::PageBreak { .. } => String::new(),
        }
    }

    fn example(&self, text: &[Inline]) -> String {
        let piece = |inline: &Inline| match inline {
            Inline::Text(run) if run.position == Position::Superscript => format!("^{}", run.text),
            Inline::Text(run) if run.position == Position::Subscript => format!("_{}", run.text),
            _ => plain_text(std::slice::from_ref(inline)),
        };
        let code: String = text.iter().map(piece).collect();
        // MkDocs knows fences only at the left margin.
        if self.is_nested && self.is_portable() {
            return prefixed(&code, "    ", "    ");
        }
        let fence = "`".repeat(3.max(escape::longest_run_of_backticks(&code) + 1));
        format!("{fence}\n{code}\n{fence}")
    }

    fn entry(&self, entry: &Entry) -> String {
        let tag =
            |tag: &Tag| self.anchors(&tag.anchors) + &self.line(&tag.text, LineUse::Paragraph);
        let tags = entry.tags.iter().map(tag).collect::<Vec<_>>().join(self.dialect.line_break());
        self.item("-", format!("{tags}\n\n{}", self.nested_blocks(&entry.blocks)).trim_end())
    }

    /// A list whose items `write` makes from their indexes and texts.
    fn list(&self, items: &[Vec<Block>], write: impl Fn(usize, &str) -> String) -> String {
        let is_tight = items.iter().all(|item| matches!(item[..], [] | [Block::Paragraph { .. }]));
        let item = |(index, blocks): (usize, &Vec<Block>)| match &blocks[..] {
            // Indented code cannot follow a marker.
            [first, ..] if self.is_portable() && !matches!(first, Block::Paragraph { .. }) => {
                write(index, &format!("{SEPARATOR}\n\n{}", self.nested_blocks(blocks)))
            }
            _ => write(index, &self.nested_blocks(blocks)),
        };
        items.iter().enumerate().map(item).collect::<Vec<_>>().join(if is_tight {
            "\n"
        } else {
            "\n\n"
        })
    }

    /// An item of a list. MkDocs needs its text four columns in.
    fn item(&self, marker: &str, text: &str) -> String {
        let width = (marker.len() + 1).max(if self.is_portable() { 4 } else { 0 });
        prefixed(text, &format!("{marker:width$}"), &" ".repeat(width))
    }
}
