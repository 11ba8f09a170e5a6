//! A page's text stays text in Markdown, as a parser of GitHub's dialect reads it.

use comrak::nodes::{AstNode, NodeValue};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rman::tree::{Block, Inline, Manual, plain_text};
use rman::{MarkupOptions, Options};

/// Pieces of roff text that look like Markdown or HTML, alone or together.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    " ", " ", " ", " ", "a", "word", "1", "é", "日", "\\(em", "\\(lq", "\\~", "\\fB", "\\fI", "\\fR", "\\fR", "\\f(BI",
    "\\f(CR", "\n.br\n\\&", "*", "**", "_", "__", "\\(ga", "\\(ga\\(ga\\(ga", "\\(ti", "\\(ti\\(ti", "\\(ha", "$", "\\e",
    "[", "]", "(", ")", "![", "](", "]:", "[\\(ha", "[ ] ", "[x]", "[!NOTE]", "<", ">", "<b>", "</b>", "<user>", "<!\\-\\-",
    "<?", "<=", "&", "&amp;", "&#", "amp", ";", "#", "# ", "\\-", "\\-\\-\\-", "+", "=", "|", ":", ".", "!", "/", "@", "\"",
    "1. ", "2)", "www.", "www.a.org", "www", "http://", "https://a.org/", "ftp:", "//", "mailto:", "a@b.org", "ls(1)",
];

/// Where the text stands: what comes before it and after it.
const PLACES: &[(&str, &str)] = &[
    ("", ""),
    ("x\n.RS\n", "\n.RE"),
    (".TP\n", "\nx"),
    (".TP\nx\n", ""),
    (".IP \\(bu\n", ""),
    (".IP 1.\n", ""),
    (".SS\n", ""),
    (".nf\n", ""),
    (".TS\nl l.\nT{\n", "\nT}\tx\n.TE"),
    (".UR https://a.org/x_(y)\n", "\n.UE"),
];

/// What a document holds: its characters without white space, and its elements in order.
#[derive(Debug, Default, PartialEq)]
struct Content {
    characters: String,
    /// A digit for each character: 1 for bold, 2 for italic and 3 for both.
    fonts: String,
    /// Fonts do not count in a link, because one that shows its address is written without them.
    is_in_link: bool,
    elements: Vec<&'static str>,
}

impl Content {
    fn text(&mut self, text: &str, bold: bool, italic: bool) {
        let font = if self.is_in_link { 0 } else { u8::from(bold) + 2 * u8::from(italic) };
        for character in text.chars().filter(|own| !own.is_whitespace()) {
            self.characters.push(character);
            self.fonts.push((b'0' + font).into());
        }
    }

    fn code(&mut self) {
        self.elements.extend((!self.is_in_link).then_some("code"));
    }

    fn of_tree(manual: &Manual) -> Self {
        let mut content = Self::default();
        for section in
            manual.sections.iter().flat_map(|own| [own].into_iter().chain(&own.subsections))
        {
            content.elements.push("heading");
            content.inlines(&section.heading);
            content.blocks(&section.blocks);
        }
        content
    }

    fn blocks(&mut self, blocks: &[Block]) {
        for block in blocks {
            match block {
                Block::Example { text, .. } => {
                    self.elements.push("code block");
                    self.text(&plain_text(text), false, false);
                }
                Block::Entries { entries, .. } => {
                    for entry in entries {
                        self.elements.push("item");
                        entry.tags.iter().for_each(|tag| self.inlines(&tag.text));
                        self.blocks(&entry.blocks);
                    }
                }
                _ => {
                    self.inlines(block.text().unwrap_or_default());
                    for child in block.children() {
                        self.elements.push(match block {
                            Block::Inset { .. } => "quotation",
                            Block::Table(_) => "cell",
                            _ => "item",
                        });
                        self.blocks(child);
                    }
                }
            }
        }
    }

    fn inlines(&mut self, text: &[Inline]) {
        for inline in text {
            match inline {
                Inline::Text(run) if run.role.is_some() => {
                    if !run.text.trim().is_empty() {
                        self.code()
                    }
                    self.text(&run.text, false, false);
                }
                Inline::Text(run) => self.text(&run.text, run.bold, run.italic),
                Inline::Reference { text, .. } => self.inlines(text),
                Inline::Link { text, .. } => {
                    self.elements.push("link");
                    self.is_in_link = true;
                    self.inlines(text);
                    self.is_in_link = false;
                }
                _ => {}
            }
        }
    }

    fn of_markdown(markdown: &str) -> Self {
        let mut options = comrak::Options::default();
        let on = &mut options.extension;
        (on.autolink, on.strikethrough, on.table, on.tasklist) = (true, true, true, true);
        (on.footnotes, on.alerts, on.math_dollars, on.math_code) = (true, true, true, true);
        let (arena, mut content) = (comrak::Arena::new(), Self::default());
        content.node(comrak::parse_document(&arena, markdown, &options), &mut [0, 0]);
        content
    }

    /// `open` counts the bold and the italic elements around the node.
    fn node<'a>(&mut self, node: &'a AstNode<'a>, open: &mut [i32; 2]) {
        let value = &node.data.borrow().value;
        let emphasis = [matches!(value, NodeValue::Strong(_)), matches!(value, NodeValue::Emph(_))];
        match value {
            NodeValue::Text(text) => self.text(text, open[0] > 0, open[1] > 0),
            NodeValue::Code(code) => {
                self.code();
                self.text(&code.literal, false, false);
            }
            NodeValue::CodeBlock(code) => {
                self.elements.push("code block");
                self.text(&code.literal, false, false);
            }
            NodeValue::HtmlInline(tag) => match &**tag {
                "<b>" | "<i>" => open[usize::from(tag == "<i>")] += 1,
                "</b>" | "</i>" => open[usize::from(tag == "</i>")] -= 1,
                "<code>" => self.code(),
                "</code>" | "<br>" | "<!---->" => {}
                _ => self.elements.push("foreign HTML"),
            },
            // GitHub links a mail address whatever its escapes, and leaves its text as it is.
            NodeValue::Link(link) if link.url.contains("mailto:") && !link.url.contains("://") => {}
            NodeValue::Link(_) => {
                self.elements.push("link");
                self.is_in_link = true;
                node.children().for_each(|child| self.node(child, open));
                self.is_in_link = false;
                return;
            }
            NodeValue::Heading(_) => self.elements.push("heading"),
            NodeValue::Item(_) => self.elements.push("item"),
            NodeValue::BlockQuote => self.elements.push("quotation"),
            NodeValue::TableCell => self.elements.push("cell"),
            // A table of one row has no headings, so rman writes an empty row for them.
            NodeValue::TableRow(row) if row.header => return,
            NodeValue::Document | NodeValue::Paragraph | NodeValue::List(_) => {}
            NodeValue::Table(_) | NodeValue::TableRow(_) | NodeValue::LineBreak => {}
            NodeValue::Strong(_) | NodeValue::Emph(_) => {}
            _ => self.elements.push("foreign element"),
        }
        (0..2).for_each(|kind| open[kind] += i32::from(emphasis[kind]));
        node.children().for_each(|child| self.node(child, open));
        (0..2).for_each(|kind| open[kind] -= i32::from(emphasis[kind]));
    }
}

fn tree_and_markdown(body: &str) -> (Manual, String) {
    let source = format!(".TH A 1\n.SH S\n{body}\n");
    let manual = rman::structure(source.as_bytes(), &Options::new()).into_manual();
    let markdown = rman::to_markdown(&manual, &MarkupOptions::new().fragment(true));
    (manual, markdown)
}

#[test]
fn a_bare_address_takes_no_text_after_it() {
    let (_, markdown) = tree_and_markdown("See www.example.org/<user> or http://<host>/.");
    assert_eq!(markdown, "## S\n\nSee www\\.example.org/\\<user> or http\\://\\<host>/.\n");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: std::env::var("PROPTEST_CASES").map_or(4000, |count| count.parse().unwrap()),
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_comes_back_with_only_its_own_elements(
        pieces in vec(select(PIECES), 1..12),
        (before, after) in select(PLACES),
    ) {
        let (manual, markdown) = tree_and_markdown(&format!("{before}\\&{}{after}", pieces.concat()));
        // Markdown's tables hold only paragraphs. Any other is written as HTML.
        prop_assume!(!markdown.contains("\n<table"));
        prop_assert_eq!(Content::of_markdown(&markdown), Content::of_tree(&manual), "{}", markdown);
    }
}
