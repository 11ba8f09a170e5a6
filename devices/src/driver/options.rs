//! The options of grotty, groff's terminal driver, and groff's `-o` for choosing pages.
//!
//! They are seldom used. So that they cost the drivers nothing, they rewrite the page before a
//! driver runs, and its output afterwards.

use std::ops::RangeInclusive;

use unicode_width::UnicodeWidthChar;

use super::{BlankRows, is_continuation};
use crate::buffer::PaddedBuffer;
use crate::page::code;
use crate::{Device, Emphasis, Font, Page};

const TAB_STOP: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DriverOptions {
    /// The grotty options that are on, in the order given:
    ///
    /// - `c` overstrikes, `i` uses italics and `r` reverse video for underlining.
    /// - `b` and `u` drop overstruck bold and underlining. `B` and `U` keep only that one of bold
    ///   italics.
    /// - `d` drops rules, `o` drops overstruck characters, `f` writes form feeds and `h` tabs.
    letters: String,
    pub is_colorless: bool,
    /// The page numbers to write. If it is empty, all pages are written.
    pub pages: Vec<RangeInclusive<i32>>,
}

impl DriverOptions {
    /// Turns one of grotty's options on, and returns whether there is such an option.
    pub fn set(&mut self, letter: char) -> bool {
        let is_known = "bBcdfhioruU".contains(letter);
        self.letters.extend(is_known.then_some(letter));
        is_known
    }

    fn has(&self, letter: char) -> bool {
        self.letters.contains(letter)
    }

    /// Whether the options change the text, and not only how emphasis is written.
    pub fn change_text(&self) -> bool {
        !self.pages.is_empty() || self.letters.contains(['d', 'f', 'h', 'o'])
    }

    /// Whether the options ask for italics or reverse video, which only escape sequences can show.
    pub fn need_escapes(&self) -> bool {
        self.letters.contains(['i', 'r'])
    }

    pub fn emphasis(&self) -> Emphasis {
        if self.has('c') { Emphasis::Overstrike } else { Emphasis::Sgr }
    }

    /// The font after `-b`, `-B`, `-u` and `-U`, which apply only to overstriking.
    pub fn font(&self, font: Font, emphasis: Emphasis) -> Font {
        if emphasis != Emphasis::Overstrike {
            return font;
        }
        let font = font.bold(font.is_bold() && !self.has('b'));
        match font.italic(font.is_italic() && !self.has('u')) {
            Font::BoldItalic => match self.letters.chars().rfind(|&c| c == 'B' || c == 'U') {
                Some('B') => Font::Bold,
                Some(_) => Font::Italic,
                None => Font::BoldItalic,
            },
            font => font,
        }
    }

    /// Turns the escapes for underlining into those for italics or reverse video, if asked to.
    pub fn restyle(&self, mut bytes: Vec<u8>) -> Vec<u8> {
        if self.need_escapes() {
            for escape in [&b"\x1b[4m"[..], b"\x1b[24m"] {
                for at in memchr::memmem::find_iter(&bytes, escape).collect::<Vec<_>>() {
                    bytes[at + escape.len() - 2] = if self.has('i') { b'3' } else { b'7' };
                }
            }
        }
        bytes
    }
}

impl Page {
    /// Like [`Self::render`], with options.
    pub fn render_with(
        &self,
        emphasis: Emphasis,
        blank_rows: BlankRows,
        options: &DriverOptions,
    ) -> Vec<u8> {
        let has_colors = || memchr::memchr(code::COLOR, self.text.as_slice()).is_some();
        let drops_styles =
            options.is_colorless && has_colors() || options.letters.contains(['b', 'B', 'u', 'U']);
        if !options.change_text() && !drops_styles {
            return options.restyle(self.render(emphasis, blank_rows));
        }
        let text =
            if options.has('d') { self.without_rules() } else { self.text.as_slice().to_vec() };
        let rows: Vec<&[u8]> = text.split_inclusive(|&byte| byte == b'\n').collect();
        let mut bytes = Vec::new();
        for mut sheet in self.chosen_sheets(&rows, options) {
            let length = sheet.len();
            while options.has('f')
                && let [rest @ .., b"\n"] = sheet
            {
                sheet = rest;
            }
            let mut page = Self::new(self.device, 0);
            page.notes.clone_from(&self.notes);
            sheet.iter().for_each(|row| rewrite_row(row, emphasis, options, &mut page.text));
            page.close_last_link();
            bytes.extend(page.render(emphasis, blank_rows));
            bytes.extend((sheet.len() < length).then_some(b'\x0c'));
        }
        if options.has('h') {
            bytes = with_tabs(&bytes, self.device);
        }
        options.restyle(bytes)
    }

    /// The rows of each chosen sheet, which is a page in roff's sense. If no option concerns
    /// sheets, all rows form one group.
    fn chosen_sheets<'a, T>(&self, rows: &'a [T], options: &DriverOptions) -> Vec<&'a [T]> {
        if self.sheets.is_empty() || (options.pages.is_empty() && !options.has('f')) {
            return vec![rows];
        }
        let start = |place| {
            self.sheets
                .get(place)
                .map_or(rows.len(), |&(row, _): &(u32, i32)| rows.len().min(row as usize))
        };
        let is_wanted = |&place: &usize| {
            let number = self.sheets[place].1;
            options.pages.is_empty() || options.pages.iter().any(|range| range.contains(&number))
        };
        let wanted = (0..self.sheets.len()).filter(is_wanted);
        wanted.map(|place| &rows[start(place)..start(place + 1).max(start(place))]).collect()
    }

    fn without_rules(&self) -> Vec<u8> {
        let (text, mut kept, mut copied) = (self.text.as_slice(), Vec::new(), 0);
        for rule in &self.rules {
            kept.extend(&text[copied..rule.start]);
            let cells = text[rule.clone()].iter().filter(|&&byte| !is_continuation(byte)).count();
            let is_struck_over = text.get(rule.end) == Some(&code::BACKSPACE);
            kept.resize(kept.len() + cells - usize::from(is_struck_over), b' ');
            copied = rule.end + usize::from(is_struck_over);
            while text.get(copied) == Some(&b'\n') && kept.pop_if(|last| *last == b' ').is_some() {}
        }
        kept.extend(&text[copied..]);
        kept
    }
}

/// Copies a stored row without the styles that the options drop. With `-o`, only the last character
/// of each cell is kept.
fn rewrite_row(
    mut row: &[u8],
    emphasis: Emphasis,
    options: &DriverOptions,
    out: &mut PaddedBuffer,
) {
    let mut items: Vec<&[u8]> = Vec::new();
    while let Some(&first) = row.first() {
        let length = match first {
            code::COLOR => 2,
            code::NOTE => 1 + code::NOTE_DIGITS,
            _ => 1 + row[1..].iter().take_while(|&&byte| is_continuation(byte)).count(),
        };
        let item;
        (item, row) = row.split_at(length);
        let is_dropped = first == code::BACKSPACE && options.has('o');
        match is_dropped.then(|| items.iter().rposition(|item| item[0] >= b' ')).flatten() {
            Some(struck) => _ = items.remove(struck),
            None => items.push(item),
        }
    }
    for item in items {
        match item[0] {
            bits @ code::FONT..=code::LAST_FONT => {
                out.push(code::FONT + options.font(Font::from_bits(bits), emphasis) as u8);
            }
            code::COLOR if options.is_colorless => {}
            _ => out.extend(item),
        }
    }
}

/// Replaces each run of spaces that reaches a tab stop with a tab.
fn with_tabs(bytes: &[u8], device: Device) -> Vec<u8> {
    let (mut out, mut column, mut rest) = (Vec::new(), 0, bytes);
    while let Some(&first) = rest.first() {
        let to_stop = TAB_STOP - column % TAB_STOP;
        if rest.starts_with(&[b' '; TAB_STOP][..to_stop]) {
            out.push(b'\t');
            (column, rest) = (column + to_stop, &rest[to_stop..]);
            continue;
        }
        let through =
            |last: &[u8]| memchr::memmem::find(rest, last).map_or(1, |at| at + last.len());
        let length = match rest {
            [0x1b, b']', ..] => through(b"\x1b\\"),
            [0x1b, ..] => through(b"m"),
            _ if device == Device::Utf8 => first.leading_ones().max(1) as usize,
            _ => 1,
        };
        let item;
        (item, rest) = rest.split_at(length.min(rest.len()));
        let is_wide = || String::from_utf8_lossy(item).starts_with(|c: char| c.width() == Some(2));
        column = match first {
            b'\n' | b'\x0c' => 0,
            code::BACKSPACE => column.saturating_sub(1),
            0x1b => column,
            _ => column + 1 + usize::from(is_wide()),
        };
        out.extend(item);
    }
    out
}
