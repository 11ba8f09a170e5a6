//! The named operations by which the typesetter's settings are changed.

use rman_devices::{Color, Font};

use crate::environment::{Numbering, Setting};
use crate::{
    Adjustment, Centering, Columns, Glyph, HyphenMode, InputTrap, MarginCharacter, Patterns, Rows,
    Script, Settings, Style, TabStops, Trap, Typesetter,
};

/// A change of one setting, with the roff request that makes it.
///
/// A change never breaks the line, moves down the page or springs a trap. Where a distance or
/// count is optional, `None` returns to the previous value, as the request does without an
/// argument.
#[derive(Debug)]
pub enum Change {
    /// `.ft`, by position, so that a page's `.ftr` does not apply.
    Font(Font),
    /// `\fP`
    PreviousFont,
    /// `.gcolor`
    Color(Color),
    /// `\m[]`
    PreviousColor,
    /// Restores the fonts and colours that [`Settings::styles`] returned.
    Styles([Style; 2]),
    /// While recording, gives the current font a role until the font changes.
    Role(u8),
    /// `.ul`: sets this many input lines in italics. Zero ends that early.
    Underlining(u32),

    /// `.fi` and `.nf`
    Fill(bool),
    /// `.ad`
    Adjustment(Adjustment),
    /// `.na`: lines are flush left until `.ad` resumes the alignment that they had.
    NoAdjustment,
    /// `.ce` and `.rj`
    Centering(Centering),
    /// `.in`. It cancels a pending [`Self::NextLineIndent`].
    Indent(Columns),
    /// `.in` without an argument.
    PreviousIndent,
    /// `.ti`
    NextLineIndent(Columns),
    /// `.ll`
    LineLength(Option<Columns>),
    /// `.lt`
    TitleLength(Option<Columns>),
    /// `.ss`: the space between words and the extra after a sentence, in twelfths of a column.
    SpaceSizes(i32, i32),
    /// `.nm`
    Numbering(Numbering),
    /// `.nn`: this many lines get no number.
    UnnumberedLines(u32),
    /// `.mc`
    MarginCharacter(Option<MarginCharacter>),

    /// `.ta`
    Tabs(TabStops),
    /// `.linetabs`
    LineTabs(bool),
    /// Measures tab stops from the current position, as if an input line began here.
    TabOrigin,
    /// `.tc`
    TabFill(Option<Glyph>),
    /// `.lc`
    LeaderFill(Option<Glyph>),

    /// `.hy` and `.nh`
    Hyphenation(HyphenMode),
    /// `.hydefault`
    DefaultHyphenation(HyphenMode),
    /// `.hlm`
    HyphenLineLimit(i32),
    /// `.hys`
    HyphenSpace(Columns),
    /// `.hym`
    HyphenMargin(Columns),
    /// `.shc`
    Hyphen(Glyph),
    /// `.hla`
    Patterns(Option<Patterns>),
    /// How the language treats non-ASCII characters. Those already used are not affected.
    Script(Script),

    /// `.vs`
    VerticalSpacing(Option<Rows>),
    /// `.pvs`
    PostSpacing(Option<Rows>),
    /// `.ls`
    LineSpacing(Option<i32>),
    /// `.ns` and `.rs`: whether vertical space is ignored until the next line is set.
    NoSpace(bool),
    /// `.mk` without an argument: remembers the vertical position for `.rt`.
    Mark,
    /// `.pl`
    PageLength(Rows),
    /// `.po`
    PageOffset(Option<Columns>),
    /// `.nr %`
    PageNumber(i32),
    /// `.pn`
    NextPageNumber(Option<i32>),

    /// `.wh`. A negative position counts from the bottom, and `None` removes the trap there.
    PageTrap(Rows, Option<Trap>),
    /// `.ch`. `None` removes the trap.
    TrapPosition(Trap, Option<Rows>),
    /// `.vpt`: whether page and diversion traps are sprung.
    TrapsEnabled(bool),
    /// `.it` and `.itc`
    InputTrap(Option<InputTrap>),
    /// `.cc`
    ControlCharacter(u8),
    /// `.c2`
    NoBreakControlCharacter(u8),
}

/// The settings that [`Typesetter::suspend_layout`] has put aside.
#[derive(Debug)]
pub struct SuspendedLayout {
    fill: bool,
    indent: Setting<Columns>,
    temporary_indent: Option<Columns>,
    centering: Centering,
    styles: [Style; 2],
}

impl Typesetter {
    /// Inlining reduces each call to the one arm that it names.
    #[inline(always)]
    pub fn change(&mut self, change: Change) {
        let (settings, pages) = (&mut self.env.settings, &mut self.pages);
        let positive = |length: Columns| length.max(Columns::ZERO);
        match change {
            Change::Font(font) => settings.set_font(font),
            Change::PreviousFont => settings.restore_font(),
            Change::Color(color) => settings.set_color(color),
            Change::PreviousColor => settings.set_color(settings.previous_style.color()),
            Change::Styles(styles) => [settings.style, settings.previous_style] = styles,
            Change::Role(role) => settings.set_role(role),
            Change::Underlining(lines) => self.underline(lines),
            Change::Fill(on) => settings.fill = on,
            Change::Adjustment(adjustment) => settings.adjustment = adjustment,
            Change::NoAdjustment => settings.adjustment.enabled = false,
            Change::Centering(centering) => self.env.centering = centering,
            Change::Indent(indent) => settings.set_indent(indent),
            Change::PreviousIndent => settings.set_indent(settings.indent.previous()),
            Change::NextLineIndent(indent) => settings.temporary_indent = Some(positive(indent)),
            Change::LineLength(length) => settings.line_length.set_or_restore(length.map(positive)),
            Change::TitleLength(length) => settings.title_length.set_or_restore(length),
            Change::SpaceSizes(word, sentence) => {
                (settings.space_size, settings.sentence_space_size) = (word, sentence)
            }
            Change::Numbering(numbering) => settings.numbering = numbering,
            Change::UnnumberedLines(lines) => settings.numbering.skipped = lines,
            Change::MarginCharacter(character) => settings.margin_character = character,
            Change::Tabs(tabs) => settings.tabs = tabs,
            Change::LineTabs(on) => settings.line_tabs = on,
            Change::TabOrigin => self.env.line.input_start = self.env.line.width,
            Change::TabFill(fill) => settings.tab_fill = fill,
            Change::LeaderFill(fill) => settings.leader_fill = fill,
            Change::Hyphenation(mode) => settings.hyphen_mode = mode,
            Change::DefaultHyphenation(mode) => settings.default_hyphen_mode = mode,
            Change::HyphenLineLimit(lines) => settings.hyphen_line_limit = lines,
            Change::HyphenSpace(width) => settings.hyphen_space = width,
            Change::HyphenMargin(width) => settings.hyphen_margin = width,
            Change::Hyphen(hyphen) => self.hyphen = hyphen,
            Change::Patterns(patterns) => self.hyphenator.patterns = patterns,
            Change::Script(script) => self.glyphs.script = script,
            Change::VerticalSpacing(rows) => settings.vertical_spacing.set_or_restore(rows),
            Change::PostSpacing(rows) => settings.post_spacing.set_or_restore(rows),
            Change::LineSpacing(lines) => settings.line_spacing.set_or_restore(lines),
            Change::NoSpace(on) => self.change_vertical(|vertical| vertical.no_space = on),
            Change::Mark => self.change_vertical(|vertical| vertical.mark = vertical.position),
            Change::PageLength(length) => pages.length = length,
            Change::PageOffset(offset) => pages.offset.set_or_restore(offset),
            Change::PageNumber(number) => pages.number = number,
            Change::NextPageNumber(number) => pages.next_number = number,
            Change::PageTrap(position, trap) => pages.set_trap(position, trap),
            Change::TrapPosition(trap, position) => pages.move_trap(trap, position),
            Change::TrapsEnabled(on) => pages.traps_enabled = on,
            Change::InputTrap(trap) => self.env.input_trap = trap,
            Change::ControlCharacter(byte) => settings.control = byte,
            Change::NoBreakControlCharacter(byte) => settings.no_break_control = byte,
        }
    }

    fn underline(&mut self, lines: u32) {
        let env = &mut self.env;
        if lines > 0 {
            env.underlining = Some((lines, env.settings.font()));
            // Unlike `.ft I`, this leaves the previous font as it is.
            env.settings.style = env.settings.style.with_font(Font::Italic);
        } else if let Some((_, font)) = env.underlining.take() {
            env.settings.set_font(font);
        }
    }

    /// Turns filling, indenting and centring off until [`Self::resume_layout`].
    pub fn suspend_layout(&mut self) -> SuspendedLayout {
        let settings = &mut self.env.settings;
        SuspendedLayout {
            fill: std::mem::take(&mut settings.fill),
            indent: std::mem::take(&mut settings.indent),
            temporary_indent: settings.temporary_indent.take(),
            centering: std::mem::take(&mut self.env.centering),
            styles: settings.styles(),
        }
    }

    /// Restores what was suspended, and the fonts and colours of that time.
    pub fn resume_layout(&mut self, outer: SuspendedLayout) {
        let settings = &mut self.env.settings;
        (settings.fill, settings.indent) = (outer.fill, outer.indent);
        (settings.temporary_indent, self.env.centering) = (outer.temporary_indent, outer.centering);
        self.change(Change::Styles(outer.styles));
    }

    /// Restores the settings that tbl keeps a table's cells from changing for the text after them.
    pub fn restore_after_cells(&mut self, before: &Settings) {
        self.env.centering = Centering::Off;
        let settings = &mut self.env.settings;
        settings.set_font(before.font());
        settings.vertical_spacing.set(before.vertical_spacing());
        settings.line_spacing.set(before.line_spacing());
        settings.set_indent(before.indent());
        settings.line_length.set(before.line_length());
        (settings.adjustment, settings.fill) = (before.adjustment, before.fill);
        settings.tabs.clone_from(&before.tabs);
        settings.space_size = before.space_size;
        settings.sentence_space_size = before.sentence_space_size;
        settings.hyphen_mode = before.hyphen_mode;
        settings.hyphen_line_limit = before.hyphen_line_limit;
        settings.hyphen_margin = before.hyphen_margin;
        settings.hyphen_space = before.hyphen_space;
    }
}
