//! The built-in registers, which show the formatter's state: `\n[.l]` is the line length, for one.
//! groff(7) lists them.

use rman_devices::Color;
use rman_layout::{Centering, Change, Columns, Numbering, Rows, TabAlignment, TabStop, Trap};

use super::{Interpreter, Name, Packages};
use crate::date::Date;
use crate::{Problem, budget};

pub(super) enum RegisterValue {
    Number(i32),
    Text(String),
}

impl<P: Packages> Interpreter<'_, P> {
    pub(super) fn builtin_register(&mut self, name: Name) -> Option<RegisterValue> {
        if name == Name::short(b".c") || name == Name::short(b"c.") {
            return Some(RegisterValue::Number(self.lexer.input.line() as i32));
        }
        self.names.with_text(name, |text| match text {
            [b'.', rest @ ..] => match self.read_only_number(rest) {
                Some(number) => Some(RegisterValue::Number(number)),
                None => self.read_only_text(rest).map(RegisterValue::Text),
            },
            _ => self.live_number(text).map(RegisterValue::Number),
        })
    }

    /// The value of a built-in register whose name has no leading dot. Some of these can be set.
    fn live_number(&self, name: &[u8]) -> Option<i32> {
        let (typesetter, pages) = (&self.typesetter, self.typesetter.pages());
        Some(match name {
            b"nl" if !pages.is_open() => -1,
            b"nl" => pages.position().units(),
            b"%" => pages.number(),
            b"hp" => typesetter.line().input_position().units(),
            b"ln" => typesetter.settings().numbering().next,
            b"lsn" => self.requests.leading_spaces.0,
            b"lss" => self.requests.leading_spaces.1.units(),
            _ => return None,
        })
    }

    /// The initial value of a register that is predefined but otherwise ordinary, such as `year`.
    pub(super) fn preset_register(&self, name: Name) -> Option<i32> {
        let part = name.with_short_text(|text| -> Option<fn(Date) -> i32> {
            Some(match text {
                b"year" => |date| date.year,
                b"yr" => |date| date.year - 1900,
                b"mo" => |date| date.month,
                b"dy" => |date| date.day,
                b"dw" => |date| date.weekday + 1,
                b"hours" => |date| date.seconds / 3600,
                b"minutes" => |date| date.seconds / 60 % 60,
                b"seconds" => |date| date.seconds % 60,
                b"dl" | b"dn" | b"ct" | b"sb" | b"st" | b"rsb" | b"rst" | b"ssc" | b"skw"
                | b"$$" | b"systat" | b"llx" | b"lly" | b"urx" | b"ury" => |_| 0,
                b"opminx" | b"opminy" | b"opmaxx" | b"opmaxy" => |_| -1,
                b"slimit" => |_| budget::INPUT_DEPTH as i32,
                _ => return None,
            })
        })?;
        let offset = (self.config.time_zone)(self.config.date);
        Some(part(Date::from_timestamp(self.config.date.saturating_add(offset.into()))))
    }

    pub(super) fn set_builtin_register(&mut self, name: Name, value: i32) {
        name.with_short_text(|text| match text {
            b"%" => self.change(Change::PageNumber(value)),
            b"ln" => self.change(Change::Numbering(Numbering {
                next: value,
                ..self.settings().numbering()
            })),
            b"nl" if value < 0 && self.typesetter.pages().position() == Rows::ZERO => {
                self.typesetter.reopen_page()
            }
            b"c." => self.lexer.input.renumber(value.max(0) as u32 + 1, None),
            b"nl" | b"hp" | b"lsn" | b"lss" => {}
            _ => self.warn(Problem::ReadOnlyRegister(self.names.text(name))),
        });
    }

    fn read_only_number(&self, name: &[u8]) -> Option<i32> {
        let typesetter = &self.typesetter;
        let (env, pages, vertical) =
            (typesetter.environment(), typesetter.pages(), typesetter.vertical());
        let settings = typesetter.settings();
        Some(match name {
            b"$" => self.lexer.input.args().map_or(0, |args| args.len() as i32),
            b"g" | b"T" | b"x" | b"kern" | b"lg" => 1,
            b"color" => self.requests.has_color.into(),
            b"A" | b"O" | b"cht" | b"U" | b"Y" | b"a" | b"b" | b"cdp" | b"csk" | b"height"
            | b"slant" | b"zoom" => 0,
            b"C" => self.lexer.input.is_compatible.into(),
            b"cp" => self.requests.mode_outside_do.map_or(-1, i32::from),
            b"pvs" => settings.post_spacing().units(),
            b"pe" => pages.is_ejecting().into(),
            b"ne" => pages.needed().units(),
            b"trunc" => pages.truncated().units(),

            b"hydefault" => settings.default_hyphen_mode().0,
            b"it" => env.input_trap().map_or(0, |trap| trap.lines as i32),
            b"itc" => env.input_trap().is_some_and(|trap| trap.skips_continued).into(),
            b"y" => 23,
            b"P" => (pages.count() > 0).into(),
            b"R" => 10_000,
            b"H" | b"w" => Columns::UNITS,
            b"V" => Rows::UNITS,
            b"s" | b"ps" | b"sr" | b"psr" => 10,
            b"fp" => 5,
            b"br" => self.lexer.may_break.into(),
            b"ce" | b"rj" => match (env.centering(), name) {
                (Centering::Center(lines), b"ce") | (Centering::Right(lines), b"rj") => {
                    lines as i32
                }
                _ => 0,
            },
            b"d" => vertical.position().units(),
            b"f" => settings.font() as i32 + 1,
            b"h" => vertical.high_water().units(),
            b"hlc" => env.hyphenated_lines(),
            b"hlm" => settings.hyphen_line_limit(),
            b"hy" => settings.hyphen_mode().0,
            b"hym" => settings.hyphen_margin().units(),
            b"hys" => settings.hyphen_space().units(),
            b"i" => settings.indent().units(),
            b"in" => {
                let next = settings.temporary_indent().unwrap_or(settings.indent());
                typesetter.line().indent().unwrap_or(next).units()
            }
            b"int" => typesetter.line().is_continued().into(),
            b"j" => settings.adjustment().number(),
            b"k" => typesetter.line().width().units(),
            b"l" | b"ll" => settings.line_length().units(),
            b"L" => settings.line_spacing(),
            b"linetabs" => settings.line_tabs().into(),
            b"lt" => settings.title_length().units(),
            b"n" => env.last_width().units(),
            b"nm" => settings.numbering().enabled.into(),
            b"nn" => settings.numbering().skipped as i32,
            b"ns" => vertical.no_space().into(),
            b"o" => pages.offset().units(),
            b"p" => pages.length().units(),
            b"pn" => pages.next_number().unwrap_or(pages.number().saturating_add(1)),
            b"ss" => settings.space_size(),
            b"sss" => settings.sentence_space_size(),
            b"t" => typesetter.distance_to_trap().units(),
            b"u" => settings.fill().into(),
            b"v" => settings.vertical_spacing().units(),
            b"vpt" => pages.traps_enabled().into(),
            b"warn" => self.requests.warning_mask,
            _ => return None,
        })
    }

    fn read_only_text(&self, name: &[u8]) -> Option<String> {
        let settings = self.typesetter.settings();
        let name_of =
            |trap: Option<Trap>| trap.map(|trap| self.names.text(Name(trap.0))).unwrap_or_default();
        Some(match name {
            b"trap" => name_of(self.typesetter.pages().coming_trap()),
            b"itm" => name_of(self.typesetter.environment().input_trap().map(|trap| trap.trap)),
            b"F" => self.lexer.input.file_name().to_owned(),
            b"z" => {
                self.requests.diversion_name().map(|name| self.names.text(name)).unwrap_or_default()
            }
            b"ev" => self.names.text(self.requests.environment),
            b"fn" => settings.font().name().to_owned(),
            b"fam" => self.names.text(self.requests.families[0]),
            b"m" if settings.style().color() == Color::DEFAULT => String::new(),
            b"m" => settings.style().color().name().to_owned(),
            b"M" | b"sty" => String::new(),
            b"hla" => self.requests.language.clone(),
            b"tabs" => {
                let write = |stop: &TabStop| match stop.alignment {
                    TabAlignment::Left => format!("{}u", stop.position.units()),
                    TabAlignment::Center => format!("{}uC", stop.position.units()),
                    TabAlignment::Right => format!("{}uR", stop.position.units()),
                };
                let tabs = settings.tabs();
                let (fixed, repeated) = tabs.fixed_and_repeated();
                let separator = (!repeated.is_empty()).then(|| "T".to_owned());
                fixed.iter().map(write).chain(separator).chain(repeated.iter().map(write)).collect()
            }
            _ => return None,
        })
    }
}
