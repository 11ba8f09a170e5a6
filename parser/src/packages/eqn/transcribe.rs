//! Converting an equation for the document tree, which needs its structure but no layout.

use rman_document::tree::Formula as Math;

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
            Formula::Text(text) => self.text(text, Class::Ordinary),
            Formula::AlignmentPoint(_) => Math::Sequence { parts: Vec::new() },
            Formula::Prime(base) => Math::Sequence {
                parts: vec![self.convert(base), Math::Operator { text: "′".into() }],
            },
            Formula::Space { .. } => Math::Text { text: " ".into() },
            Formula::Row(parts) => self.row(parts),
            Formula::Classed(_, base)
            | Formula::InFont(_, base)
            | Formula::Sized(_, base)
            | Formula::Special(_, base)
            | Formula::Moved { base, .. }
            | Formula::Centred(base)
            | Formula::Fat(base) => self.convert(base),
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
                parts: vec![self.fence(left), self.convert(base), self.fence(right)],
            },
        }
    }

    fn part(&mut self, part: &Subformula) -> Box<Math> {
        Box::new(self.convert(part))
    }

    fn optional(&mut self, part: &Option<Subformula>) -> Option<Box<Math>> {
        part.as_ref().map(|part| self.part(part))
    }

    /// Converts a row. eqn splits a word into characters, so this joins the letters of a word and
    /// the digits of a number again.
    fn row(&mut self, items: &[Formula]) -> Math {
        let mut parts = Vec::new();
        for item in items {
            match (parts.last_mut(), self.convert(item)) {
                (Some(Math::Name { text }), Math::Name { text: more })
                    if text.is_ascii() && more.is_ascii() =>
                {
                    *text += &more
                }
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
            Class::Ordinary if text.chars().all(char::is_alphanumeric) => Math::Name { text },
            _ if text.chars().count() > 2 => Math::Text { text },
            _ => Math::Operator { text },
        }
    }

    fn fence(&mut self, name: &str) -> Math {
        Math::Operator { text: self.roff.plain_text(name.as_bytes()) }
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
