//! Writing a page as man(7) source.
//!
//! The help is untrusted. All of it goes through [`escaped`], so none can become a request or an
//! escape sequence.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::blocks::{Block, Entry};
use crate::fonts::{self, Font, Placeholders, Runs};
use crate::page::Page;
use crate::sections::Kind;
use crate::usage::Form;
use crate::words::{ends_sentence, first_word, is_capitals, is_name, words};

/// A word of this width fits a page of 78 columns at any depth. A wider one gets places to break.
const WIDEST_WORD: usize = 48;
/// How wide a program's name may be for its operands to hang beside it.
const WIDEST_HANG: usize = 20;
/// A group in brackets up to this long is kept on one line of the synopsis.
const SHORT_GROUP: usize = 40;

impl Page {
    /// The page as man(7) source. `date` is for its footer, in the form `2024-03-01`.
    pub fn to_man(&self, date: &str) -> String {
        let calls = self.forms.iter().flat_map(|form| fonts::placeholders(&form.call));
        let mut writer = Writer { page: self, source: String::new(), operands: calls.collect() };
        writer.title(date);
        writer.synopsis();
        for section in &self.sections {
            writer.call("SH", &section.title);
            for group in &section.groups {
                group.heading.iter().for_each(|heading| writer.call("SS", heading));
                writer.blocks(&group.blocks, section.kind, &Placeholders::new(), false);
            }
        }
        writer.source
    }
}

struct Writer<'a> {
    page: &'a Page,
    source: String,
    /// The placeholders of the synopsis, which any text may mention.
    operands: Placeholders<'a>,
}

impl Writer<'_> {
    /// Adds a line that is roff already.
    fn line(&mut self, roff: &str) {
        self.source.extend([roff, "\n"]);
    }

    fn line_if(&mut self, is_needed: bool, roff: &str) {
        if is_needed {
            self.line(roff);
        }
    }

    fn call(&mut self, name: &str, text: &str) {
        self.line(&format!(".{name} {}", argument(text)));
    }

    fn text(&mut self, runs: &[(Font, &str)]) {
        self.line(&escaped(runs, Breaks::InWideWords));
    }

    fn title(&mut self, date: &str) {
        let Page { command, summary, version, .. } = self.page;
        let name = self.page.name();
        let source =
            version.as_ref().map_or(command[0].clone(), |own| format!("{} {own}", command[0]));
        let date: String = date.chars().filter(|own| own.is_ascii_digit() || *own == '-').collect();
        self.line(".\\\" Made from the command's help by rman --from-help.");
        self.line(&format!(
            ".TH {} 1 {date} {}",
            argument(&name.to_uppercase()),
            argument(&source)
        ));
        // Help is full of names that must not be hyphenated, and that would leave wide gaps in
        // adjusted lines. groff's macros restore both settings from HY and AD.
        self.line(".nr HY 0\n.ds AD l\n.nh\n.ad l\n.SH NAME");
        let summary = summary.as_deref().unwrap_or(match self.page.has(Kind::Options) {
            true => "usage and options",
            false => "usage",
        });
        self.text(&[(Font::Roman, &format!("{name} - {summary}"))]);
    }

    fn synopsis(&mut self) {
        self.line(".SH SYNOPSIS");
        let forms = &self.page.forms;
        // What follows a program's name hangs beside it, so a long path would leave no room.
        let can_hang = forms.iter().all(|form| first_word(&form.call).width() <= WIDEST_HANG);
        for (at, form) in forms.iter().enumerate() {
            let (program, operands) = form.call.split_at(first_word(&form.call).len());
            let operands = with_short_groups_tied(operands);
            let mut runs = self.operand_fonts(form, &operands);
            if can_hang {
                self.call("SY", program);
            } else {
                self.line_if(at > 0, ".PP");
                runs.splice(..0, [(Font::Bold, program), (Font::Roman, " ")]);
                runs.pop_if(|_| operands.is_empty());
            }
            if !runs.is_empty() {
                self.text(&runs);
            }
            self.line_if(can_hang && (at + 1 == forms.len() || !form.remark.is_empty()), ".YS");
            if !form.remark.is_empty() {
                self.line(".RS");
                self.prose(&form.remark, &Placeholders::new());
                self.line(".RE");
            }
        }
    }

    fn operand_fonts<'b>(&self, form: &Form, operands: &'b str) -> Runs<'b> {
        let subcommands = form.command();
        fonts::syntax(operands, |before, word| {
            let is_leading = before.len() < SHORT_GROUP && before.split_whitespace().all(is_name);
            let is_given = self.page.command.iter().any(|own| own == word);
            is_leading && (is_given || subcommands.contains(&word))
        })
    }

    /// Writes the blocks of a section or, if `is_nested`, those that follow a tag.
    fn blocks(&mut self, blocks: &[Block], kind: Kind, values: &Placeholders<'_>, is_nested: bool) {
        let mut is_inset = false;
        for (at, block) in blocks.iter().enumerate() {
            let is_list = matches!(block, Block::Entry(_) | Block::Item(..));
            if is_nested && is_list != is_inset {
                self.line(if is_list { ".RS" } else { ".RE" });
                is_inset = is_list;
            }
            if at > 0 && !is_list {
                self.line(if is_nested { ".IP" } else { ".PP" });
            }
            match block {
                Block::Paragraph(lines) => self.paragraph(lines, values),
                Block::Verbatim(lines) => self.verbatim(lines, at > 0 && kind != Kind::Examples),
                Block::Entry(entry) => self.entry(entry, kind),
                Block::Item(mark, body) => {
                    let is_number = mark.starts_with(|first: char| first.is_ascii_digit());
                    self.line(&if is_number {
                        format!(".IP {} 4", argument(mark))
                    } else {
                        ".IP \\(bu 2".into()
                    });
                    self.blocks(body, Kind::Other, values, true);
                }
            }
        }
        self.line_if(is_inset, ".RE");
    }

    fn paragraph(&mut self, lines: &[String], values: &Placeholders<'_>) {
        for (at, line) in lines.iter().enumerate() {
            self.line_if(at > 0, ".br");
            self.prose(line, values);
        }
    }

    /// Writes each sentence on a line of its own, as is the custom in roff.
    fn prose(&mut self, text: &str, values: &Placeholders<'_>) {
        let words: Vec<_> = text.split(' ').collect();
        let goes_on = |word: &&str, next: &&str| {
            !(ends_sentence(word)
                && next.starts_with(char::is_uppercase)
                && word.matches('.').count() < 2)
        };
        for sentence in words.chunk_by(goes_on).map(|words| words.join(" ")) {
            let is_placeholder = |word: &str| values.contains(word) || self.operands.contains(word);
            let runs = fonts::prose(&sentence, is_placeholder);
            self.text(&runs);
        }
    }

    fn verbatim(&mut self, lines: &[String], is_indented: bool) {
        self.line(if is_indented { ".in +4n\n.EX" } else { ".EX" });
        lines.iter().for_each(|line| self.line(&escaped(&[(Font::Roman, line)], Breaks::Nowhere)));
        self.line(if is_indented { ".EE\n.in" } else { ".EE" });
    }

    fn entry(&mut self, entry: &Entry, kind: Kind) {
        let program = &self.page.command[0];
        let is_literal = |before: &str, word: &str| {
            let is_first =
                before.is_empty() || before.ends_with(", ") || before.trim_end() == program;
            match kind {
                Kind::Arguments => false,
                Kind::Other => is_first,
                _ => is_first && !(is_capitals(word) && word.len() > 1),
            }
        };
        for (at, tag) in entry.tags.iter().enumerate() {
            self.line(if at == 0 { ".TP" } else { ".TQ" });
            self.text(&fonts::syntax(tag, is_literal));
        }
        let tags = entry.tags.iter().filter(|_| kind != Kind::Other);
        let values = tags.flat_map(|tag| fonts::placeholders(tag)).collect();
        self.blocks(&entry.body, Kind::Other, &values, true);
    }
}

/// Puts no-break spaces into the likes of `[-f FILE]`.
fn with_short_groups_tied(operands: &str) -> String {
    let groups = words(operands).into_iter().map(|group| match group.text.len() {
        ..=SHORT_GROUP => group.text.replace(' ', "\u{a0}"),
        _ => group.text.to_owned(),
    });
    groups.collect::<Vec<_>>().join(" ")
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Breaks {
    Nowhere,
    InWideWords,
}

/// A text as one argument of a macro.
fn argument(text: &str) -> String {
    let roff = escaped(&[(Font::Roman, text)], Breaks::Nowhere).replace('"', "\\(dq");
    if roff.contains(' ') { format!("\"{roff}\"") } else { roff }
}

/// A line of roff that prints some text, whatever it holds.
fn escaped(runs: &[(Font, &str)], breaks: Breaks) -> String {
    let styled = runs.iter().flat_map(|&(font, text)| text.chars().map(move |own| (font, own)));
    let styled: Vec<_> = styled.collect();
    let width_of = |character: char| character.width().unwrap_or(0);
    let (mut roff, mut current) = (String::new(), Font::Roman);
    for word in styled.split_inclusive(|&(_, character)| character == ' ') {
        let word_width: usize = word.iter().map(|&(_, character)| width_of(character)).sum();
        let needs_breaks = breaks == Breaks::InWideWords && word_width > WIDEST_WORD;
        let (mut unbroken, mut previous) = (0, ' ');
        for &(font, character) in word {
            let is_good_place = "/,|".contains(previous) && unbroken >= WIDEST_WORD / 4;
            let can_start_line = width_of(character) > 0 && !character.is_whitespace();
            if needs_breaks && can_start_line && (is_good_place || unbroken >= WIDEST_WORD) {
                roff.push_str("\\:");
                unbroken = 0;
            }
            if font != current {
                roff.push_str(font_escape(font));
            }
            // Decoding would compose an accent with the last letter of an escape sequence.
            if width_of(character) == 0 && (font != current || !previous.is_alphanumeric()) {
                roff.push_str("\\&");
            }
            push_character(&mut roff, character);
            (current, previous, unbroken) = (font, character, unbroken + width_of(character));
        }
    }
    if current != Font::Roman {
        roff.push_str(font_escape(Font::Roman));
    }
    roff
}

fn push_character(roff: &mut String, character: char) {
    match character {
        '.' if roff.is_empty() => roff.push_str("\\&."),
        '\\' => roff.push_str("\\e"),
        // These five would be set as typographic signs, which do not paste into a shell.
        '-' => roff.push_str("\\-"),
        '\'' => roff.push_str("\\(aq"),
        '`' => roff.push_str("\\(ga"),
        '^' => roff.push_str("\\(ha"),
        '~' => roff.push_str("\\(ti"),
        '\u{a0}' => roff.push_str("\\~"),
        _ => roff.push(character),
    }
}

fn font_escape(font: Font) -> &'static str {
    match font {
        Font::Roman => "\\fR",
        Font::Bold => "\\fB",
        Font::Italic => "\\fI",
    }
}
