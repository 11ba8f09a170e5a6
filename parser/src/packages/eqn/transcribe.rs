//! Converting an equation for the document tree, which needs its structure but no layout.

use rman_devices::Device;
use rman_document::tree::Formula as Math;

use super::fences::{Fence, fence};
use super::formula::{Class, Formula, Stack, Subformula};
use crate::packages::Roff;

/// The escape that stands for an equation.
pub(super) fn formula(roff: &mut Roff, formula: &Formula) -> String {
    let mut converter = Converter { roff, size: 0 };
    let math = converter.convert(formula);
    let size = converter.size;
    roff.hand_over_formula(math, size)
}

struct Converter<'r, 'c> {
    roff: &'r mut Roff<'c>,
    size: usize,
}

impl Converter<'_, '_> {
    fn convert(&mut self, formula: &Formula) -> Math {
        // Nearly every node also owns an allocation of about its own size.
        self.size += 2 * size_of::<Math>();
        match formula {
            Formula::Character { text, class, .. } => self.text(text, *class),
            Formula::Text(text) => match self.text(text, Class::Ordinary) {
                // A quoted word is italic like any other, and so is no function.
                Math::Name { text } if text.chars().nth(1).is_some() => {
                    Math::styled(false, true, vec![Math::Text { text }])
                }
                other => other,
            },
            Formula::AlignmentPoint(_) => Math::Sequence { parts: Vec::new() },
            Formula::Prime(base) => Math::Sequence {
                parts: vec![self.convert(base), Math::Operator { text: "′".into() }],
            },
            Formula::Space { .. } => Math::Text { text: " ".into() },
            Formula::Row(parts) => self.row(parts),
            Formula::Classed(class, base) => classed(*class, self.convert(base)),
            Formula::InFont(font, base) => in_font(font, self.convert(base)),
            Formula::Fat(base) => in_font("BI", self.convert(base)),
            Formula::Sized(_, base)
            | Formula::Special(_, base)
            | Formula::Moved { base, .. }
            | Formula::Centred(base) => self.convert(base),
            Formula::Scripts { base, below, above } => Math::Scripts {
                base: self.part(base),
                below: self.optional(below),
                above: self.optional(above),
            },
            Formula::Limits { base, below, above } => Math::Limits {
                base: self.part(base),
                below: self.optional(below),
                above: self.optional(above),
            },
            Formula::Fraction { above, below, .. } => {
                Math::Fraction { numerator: self.part(above), denominator: self.part(below) }
            }
            Formula::Root(base) => Math::Root { base: self.part(base) },
            Formula::Accent { base, accent, is_below } => {
                accented(self.part(base), self.convert(accent), *is_below)
            }
            Formula::Bar { base, is_below } => {
                accented(self.part(base), Math::Operator { text: "‾".into() }, *is_below)
            }
            Formula::Pile(stack) => self.matrix(std::slice::from_ref(stack)),
            Formula::Matrix(columns) => self.matrix(columns),
            Formula::Fenced { left, base, right } => Math::Sequence {
                parts: vec![self.fence(left, true), self.convert(base), self.fence(right, false)],
            },
        }
    }

    fn part(&mut self, part: &Subformula) -> Box<Math> {
        Box::new(self.convert(part))
    }

    fn optional(&mut self, part: &Option<Subformula>) -> Option<Box<Math>> {
        part.as_ref().map(|part| self.part(part))
    }

    /// Converts a row. eqn splits a word into characters, so this joins the digits of a number
    /// again. Each letter stays a variable of its own.
    fn row(&mut self, items: &[Formula]) -> Math {
        let mut parts = Vec::new();
        for item in items {
            match (parts.last_mut(), self.convert(item)) {
                (Some(Math::Number { text }), Math::Number { text: more }) => *text += &more,
                (_, part) => parts.push(part),
            }
        }
        if parts.len() == 1 { parts.remove(0) } else { Math::Sequence { parts } }
    }

    fn text(&mut self, text: &str, class: Class) -> Math {
        let text = self.roff.plain_text(text.as_bytes());
        self.size += text.len();
        match class {
            _ if !text.is_empty()
                && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') =>
            {
                Math::Number { text }
            }
            Class::Ordinary if !text.is_empty() && text.chars().all(char::is_alphanumeric) => {
                Math::Name { text }
            }
            _ if text.is_empty() || text.chars().count() > 2 => Math::Text { text },
            _ => Math::Operator { text },
        }
    }

    fn fence(&mut self, name: &str, is_left: bool) -> Math {
        // No bracket is built from parts on an ASCII device.
        let sign = match fence(name, is_left, Device::Ascii) {
            Fence::Whole(_) if name == "||" => "‖",
            Fence::Whole(sign) => sign,
            Fence::Parts(_) => name,
        };
        Math::Operator { text: self.roff.plain_text(sign.as_bytes()) }
    }

    fn matrix(&mut self, columns: &[Stack]) -> Math {
        let height = columns.iter().map(|column| column.rows.len()).max().unwrap_or(0);
        let mut row = |row: usize| {
            let last = columns.iter().rposition(|column| row < column.rows.len()).unwrap_or(0);
            self.roff.spend(last);
            let columns = if self.roff.has_stopped() { &[] } else { &columns[..=last] };
            columns
                .iter()
                .map(|column| {
                    self.convert(column.rows.get(row).unwrap_or(&Formula::Row(Vec::new())))
                })
                .collect()
        };
        Math::Matrix { rows: (0..height).map(&mut row).collect() }
    }
}

fn accented(base: Box<Math>, accent: Math, is_below: bool) -> Math {
    let accent = Some(Box::new(accent));
    if is_below {
        Math::Limits { base, below: accent, above: None }
    } else {
        Math::Limits { base, below: None, above: accent }
    }
}

/// A part that `type` has given a class. A word that is an operator, such as `sin`, is a function.
fn classed(class: Class, part: Math) -> Math {
    match (class, part) {
        (Class::Ordinary | Class::Inner | Class::Suppress, part) => part,
        (Class::Operator, Math::Text { text }) if text.chars().all(char::is_alphabetic) => {
            Math::Name { text }
        }
        (_, Math::Name { text }) => {
            // A terminal has only the Greek capitals for the signs of a sum and a product.
            Math::Operator { text: text.replace('Σ', "∑").replace('Π', "∏") }
        }
        (_, part) => part,
    }
}

/// A part in a font such as `R` or `BI`. Letters that are merely upright become one word of text.
fn in_font(font: &str, part: Math) -> Math {
    let (bold, italic) = (font.contains(['B', '3', '4']), font.contains(['I', '2', '4']));
    let parts = match part {
        Math::Sequence { parts } | Math::Styled { bold: false, parts, .. } => parts,
        Math::Number { .. } | Math::Operator { .. } if !bold && !italic => return part,
        part => vec![part],
    };
    let word = parts.iter().map(|part| match part {
        Math::Name { text } | Math::Text { text } => Some(text.as_str()),
        _ => None,
    });
    match word.collect() {
        Some(text) if !bold && !italic => Math::Text { text },
        _ => Math::styled(bold, italic, parts),
    }
}
