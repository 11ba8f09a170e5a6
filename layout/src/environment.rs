//! Environments: a set of formatting settings, together with the pending line.
//!
//! A page can switch environments with `.ev`, so that a header or footnote does not disturb the
//! paragraph that it interrupts.

use rman_devices::{Color, Font};

use crate::{Columns, Glyph, Line, Node, Rows, Style, TabStops, Trap};

/// A setting that remembers its previous value. `.ll` without an argument, for one, returns to it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Setting<T> {
    current: T,
    previous: T,
}

impl<T: Copy> Setting<T> {
    pub fn new(value: T) -> Self {
        Self { current: value, previous: value }
    }

    pub fn get(&self) -> T {
        self.current
    }

    pub fn previous(&self) -> T {
        self.previous
    }

    pub fn set(&mut self, value: T) {
        self.previous = std::mem::replace(&mut self.current, value);
    }

    pub fn set_or_restore(&mut self, value: Option<T>) {
        self.set(value.unwrap_or(self.previous));
    }
}

/// Where a filled line goes between the margins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alignment {
    Both,
    Center,
    Right,
}

/// An alignment, and whether it is enabled. While it is not, lines are flush left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Adjustment {
    pub alignment: Alignment,
    pub enabled: bool,
}

impl Adjustment {
    pub const LEFT: Self = Self { alignment: Alignment::Both, enabled: false };
    pub const BOTH: Self = Self { alignment: Alignment::Both, enabled: true };

    /// Decodes the number that the register `.j` shows and `.ad` accepts.
    pub fn from_number(number: i32) -> Self {
        let alignment = match number {
            ..=1 => Alignment::Both,
            2 | 3 => Alignment::Center,
            _ => Alignment::Right,
        };
        Self { alignment, enabled: number & 1 == 1 }
    }

    pub fn number(self) -> i32 {
        2 * self.alignment as i32 + i32::from(self.enabled)
    }

    pub(crate) fn active(self) -> Option<Alignment> {
        self.enabled.then_some(self.alignment)
    }
}

/// The argument of `.hy`, which is a set of flags.
///
/// 0 is off and 1 is on. 2 spares the last line of a page. 4 and 16 change the least number of
/// letters after a hyphen from two to three or one, and 8 and 32 do so before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HyphenMode(pub i32);

impl HyphenMode {
    pub const OFF: Self = Self(0);

    pub(crate) fn exempts_last_line(self) -> bool {
        self.0 & 2 != 0
    }

    /// The fewest letters before and after a hyphen.
    pub(crate) fn minimums(self) -> (usize, usize) {
        let side =
            |three, one| 2 + usize::from(self.0 & three != 0) - usize::from(self.0 & one != 0);
        (side(8, 32), side(4, 16))
    }
}

/// `.ce` and `.rj`: the number of input lines that are still to be centred or set flush right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Centering {
    #[default]
    Off,
    Center(u32),
    Right(u32),
}

/// `.it`: a macro that is called once `lines` more lines of text have been read.
#[derive(Clone, Copy, Debug)]
pub struct InputTrap {
    pub trap: Trap,
    pub lines: u32,
    /// Whether a line that ends with `\c` is left uncounted.
    pub skips_continued: bool,
}

/// `.nm`: numbers in the margin of output lines.
#[derive(Clone, Copy, Debug, Default)]
pub struct Numbering {
    pub enabled: bool,
    pub next: i32,
    pub multiple: i32,
    pub separation: Columns,
    pub indent: Columns,
    /// `.nn`: the number of coming lines that get no number.
    pub skipped: u32,
    /// The style of the numbers, which is the one that was current at the request.
    pub style: Style,
}

/// `.mc`: a character to the right of each output line, such as a change bar.
#[derive(Clone, Copy, Debug)]
pub struct MarginCharacter {
    pub node: Node,
    pub distance: Columns,
    /// Whether the character continues after the next line.
    pub stays: bool,
    /// Whether no line has shown the character yet. If so, turning it off still lets one line show
    /// it.
    pub unused: bool,
}

/// The settings of an environment, which `.evc` copies. [`crate::Change`] names the request that
/// sets each.
#[derive(Clone, Debug)]
pub struct Settings {
    pub(crate) style: Style,
    pub(crate) previous_style: Style,
    /// The bits of a style that a change of font replaces.
    font_bits: Style,
    /// These three matter only while recording: see [`crate::Look`] and [`crate::Cue::Part`].
    pub(crate) growth: Setting<i8>,
    pub(crate) ink: Setting<u8>,
    pub(crate) part: u16,
    pub(crate) fill: bool,
    pub(crate) adjustment: Adjustment,
    pub(crate) line_length: Setting<Columns>,
    pub(crate) title_length: Setting<Columns>,
    pub(crate) indent: Setting<Columns>,
    pub(crate) temporary_indent: Option<Columns>,
    pub(crate) vertical_spacing: Setting<Rows>,
    pub(crate) line_spacing: Setting<i32>,
    /// Extra space after each line.
    pub(crate) post_spacing: Setting<Rows>,
    /// The space between words, and below it the extra space after a sentence, in twelfths of a
    /// column.
    pub(crate) space_size: i32,
    pub(crate) sentence_space_size: i32,
    pub(crate) hyphen_mode: HyphenMode,
    /// What `.hy` without an argument selects.
    pub(crate) default_hyphen_mode: HyphenMode,
    /// The most hyphenated lines in a row; any number if negative.
    pub(crate) hyphen_line_limit: i32,
    pub(crate) hyphen_space: Columns,
    pub(crate) hyphen_margin: Columns,
    pub(crate) tabs: TabStops,
    /// Whether tab stops count from the output line's start, not the input line's.
    pub(crate) line_tabs: bool,
    pub(crate) tab_fill: Option<Glyph>,
    pub(crate) leader_fill: Option<Glyph>,
    pub(crate) numbering: Numbering,
    pub(crate) margin_character: Option<MarginCharacter>,
    pub(crate) control: u8,
    pub(crate) no_break_control: u8,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            style: Style::default(),
            previous_style: Style::default(),
            font_bits: Style::FONT,
            growth: Setting::default(),
            ink: Setting::default(),
            part: 0,
            fill: true,
            adjustment: Adjustment::BOTH,
            line_length: Setting::new(Columns(65)),
            title_length: Setting::new(Columns(65)),
            indent: Setting::default(),
            temporary_indent: None,
            vertical_spacing: Setting::new(Rows::ONE),
            line_spacing: Setting::new(1),
            post_spacing: Setting::default(),
            space_size: 12,
            sentence_space_size: 12,
            hyphen_mode: HyphenMode(1),
            default_hyphen_mode: HyphenMode(1),
            hyphen_line_limit: -1,
            hyphen_space: Columns::ZERO,
            hyphen_margin: Columns::ZERO,
            tabs: TabStops::every(Columns(5)),
            line_tabs: false,
            tab_fill: None,
            leader_fill: Some(Glyph::ascii(b'.')),
            numbering: Numbering { multiple: 1, separation: Columns::ONE, ..Default::default() },
            margin_character: None,
            control: b'.',
            no_break_control: b'\'',
        }
    }
}

impl Settings {
    getters! {
        style: Style, fill: bool, adjustment: Adjustment, line_length.get(): Columns,
        title_length.get(): Columns, indent.get(): Columns, temporary_indent: Option<Columns>,
        vertical_spacing.get(): Rows, line_spacing.get(): i32, post_spacing.get(): Rows,
        space_size: i32, sentence_space_size: i32, hyphen_mode: HyphenMode,
        default_hyphen_mode: HyphenMode, hyphen_line_limit: i32, hyphen_space: Columns,
        hyphen_margin: Columns, tabs.clone(): TabStops, line_tabs: bool, tab_fill: Option<Glyph>,
        leader_fill: Option<Glyph>, numbering: Numbering, margin_character: Option<MarginCharacter>,
        control: u8, no_break_control: u8, growth.get(): i8,
    }

    pub fn font(&self) -> Font {
        self.style.font()
    }

    pub fn previous_font(&self) -> Font {
        self.previous_style.font()
    }

    pub(crate) fn set_font(&mut self, font: Font) {
        self.take_font_of(Style::default().with_font(font));
    }

    fn take_font_of(&mut self, model: Style) {
        self.previous_style = self.previous_style.with_part_of(self.style, self.font_bits);
        self.style = self.style.with_part_of(model, self.font_bits);
    }

    /// For a recording: uses the colour bits of a style to hold a role instead.
    pub(crate) fn take_roles(&mut self) {
        self.font_bits = Style::FONT_AND_ROLE;
    }

    /// In a recording, gives the current font a role until it changes.
    pub(crate) fn set_role(&mut self, role: u8) {
        self.style = self.style.with_part_of(self.style.with_role(role), self.font_bits);
    }

    pub(crate) fn restore_font(&mut self) {
        self.take_font_of(self.previous_style);
    }

    pub(crate) fn set_color(&mut self, color: Color) {
        if self.font_bits == Style::FONT_AND_ROLE {
            return;
        }
        self.previous_style = self.previous_style.with_color(self.style.color());
        self.style = self.style.with_color(color);
    }

    /// The current and previous fonts and colours, to put back with [`crate::Change::Styles`].
    pub fn styles(&self) -> [Style; 2] {
        [self.style, self.previous_style]
    }

    /// Sets the indent as `.in` does, but without a break.
    pub fn set_indent(&mut self, indent: Columns) {
        self.temporary_indent = None;
        self.indent.set(indent.max(Columns::ZERO));
    }

    /// Whether every space in the input is one column wide.
    pub fn has_plain_spaces(&self) -> bool {
        self.has_plain_word_spaces() && self.sentence_space_size == 12
    }

    /// Whether a single space between words is one column wide.
    pub(crate) fn has_plain_word_spaces(&self) -> bool {
        self.space_size == 12
    }

    pub fn space_width(&self) -> Columns {
        Columns(self.space_size / 12)
    }

    /// The rows that a line takes above its baseline and below it.
    pub(crate) fn spacing(&self) -> (Rows, Rows) {
        let above = self.vertical_spacing.get();
        (above, above.times(self.line_spacing.get() - 1) + self.post_spacing.get())
    }

    pub(crate) fn sentence_space_width(&self) -> Columns {
        Columns(self.sentence_space_size / 12)
    }
}

/// One of roff's environments: its settings, its counters and its pending line.
#[derive(Debug, Default)]
pub struct Environment {
    pub(crate) settings: Settings,
    pub(crate) centering: Centering,
    pub(crate) input_trap: Option<InputTrap>,
    /// The number of input lines that `.ul` has yet to underline, and the font to return to.
    pub(crate) underlining: Option<(u32, Font)>,
    /// The width of the last line that was set.
    pub(crate) last_width: Columns,
    /// How many lines in a row have ended with a hyphen.
    pub(crate) hyphenated_lines: i32,
    pub(crate) line: Line,
}

impl Environment {
    getters! {
        input_trap: Option<InputTrap>, centering: Centering, last_width: Columns,
        hyphenated_lines: i32,
    }

    /// `.evc`: a new environment with this one's settings.
    pub fn copy(&self) -> Self {
        let settings = Settings { temporary_indent: None, ..self.settings.clone() };
        Self { settings, ..Self::default() }
    }
}
