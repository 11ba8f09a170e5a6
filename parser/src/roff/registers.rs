//! Registers, which are roff's integer variables, and the formats in which they are printed.

use std::ops::{Index, IndexMut};

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtin_registers::RegisterValue;
use super::{Interpreter, Name, Packages};
use crate::Problem;

/// Identifies a register, whatever names `.rnn` and `.aln` have given it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct RegisterId(usize);

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Register {
    pub(super) value: i32,
    pub(super) increment: i32,
    pub(super) format: NumberFormat,
    /// If this entry stands for a built-in register, that register's original name. The entry lets
    /// a page rename it or give it a format.
    built_in: Option<Name>,
}

/// The format in which a register is printed, which `.af` sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NumberFormat {
    /// With at least so many digits.
    Arabic(u8),
    Roman {
        upper: bool,
    },
    Letters {
        upper: bool,
    },
}

impl Default for NumberFormat {
    fn default() -> Self {
        Self::Arabic(0)
    }
}

impl NumberFormat {
    pub(super) fn from_text(text: &[u8]) -> Option<Self> {
        let upper = text.first()?.is_ascii_uppercase();
        match text[0].to_ascii_lowercase() {
            b'i' => Some(Self::Roman { upper }),
            b'a' => Some(Self::Letters { upper }),
            b'0'..=b'9' => Some(Self::Arabic(text.len().min(126) as u8)),
            _ => None,
        }
    }

    pub(super) fn to_text(self) -> Vec<u8> {
        self.write(if matches!(self, Self::Arabic(_)) { 0 } else { 1 })
    }

    pub(super) fn write(self, value: i32) -> Vec<u8> {
        let magnitude = value.unsigned_abs();
        let (mut text, upper) = match self {
            Self::Roman { upper } if (1..40_000).contains(&magnitude) => (roman(magnitude), upper),
            Self::Letters { upper } if magnitude > 0 => (letters(magnitude), upper),
            Self::Arabic(width @ 2..) => (format!("{magnitude:00$}", width.into()), false),
            _ => (magnitude.to_string(), false),
        };
        if upper {
            text.make_ascii_uppercase();
        }
        if value < 0 {
            text.insert(0, '-');
        }
        text.into_bytes()
    }
}

fn roman(mut number: u32) -> String {
    const NUMERALS: [&str; 17] = [
        "z", "mz", "w", "mw", "m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i",
    ];
    const VALUES: [u32; 17] =
        [10000, 9000, 5000, 4000, 1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut text = String::new();
    for (numeral, value) in NUMERALS.into_iter().zip(VALUES) {
        text += &numeral.repeat((number / value) as usize);
        number %= value;
    }
    text
}

/// A number as letters: `a` to `z`, then `aa`, `ab` and so on.
pub(crate) fn letters(mut number: u32) -> String {
    let mut text = String::new();
    while let Some(rest) = number.checked_sub(1) {
        text.insert(0, char::from(b'a' + (rest % 26) as u8));
        number = rest / 26;
    }
    text
}

#[derive(Debug)]
pub(super) struct Registers {
    ids: FxHashMap<Name, RegisterId>,
    all: Vec<Register>,
    /// The names of built-in registers that the page has removed or renamed.
    removed: FxHashSet<Name>,
}

impl Default for Registers {
    fn default() -> Self {
        let mut all = Vec::with_capacity(48);
        // The default `RegisterId` leads to a register that has no name.
        all.push(Register::default());
        Self {
            ids: FxHashMap::with_capacity_and_hasher(48, Default::default()),
            all,
            removed: FxHashSet::default(),
        }
    }
}

impl Registers {
    pub(super) fn find(&self, name: Name) -> Option<RegisterId> {
        self.ids.get(&name).copied()
    }

    /// The register with this name. If there is none, it is created with the value `default`.
    pub(super) fn ensure(&mut self, name: Name, default: i32) -> RegisterId {
        *self.ids.entry(name).or_insert_with(|| {
            self.all.push(Register { value: default, ..Register::default() });
            RegisterId(self.all.len() - 1)
        })
    }

    pub(super) fn get(&self, name: Name) -> Option<i32> {
        self.find(name).map(|id| self[id].value)
    }

    pub(super) fn set(&mut self, name: Name, value: i32) {
        let id = self.ensure(name, value);
        self[id].value = value;
    }

    pub(super) fn remove(&mut self, name: Name) {
        if self.ids.remove(&name).is_some_and(|id| self[id].built_in == Some(name)) {
            self.removed.insert(name);
        }
    }

    pub(super) fn alias(&mut self, name: Name, id: RegisterId) {
        self.ids.insert(name, id);
    }
}

impl Index<RegisterId> for Registers {
    type Output = Register;
    fn index(&self, id: RegisterId) -> &Register {
        &self.all[id.0]
    }
}

impl IndexMut<RegisterId> for Registers {
    fn index_mut(&mut self, id: RegisterId) -> &mut Register {
        &mut self.all[id.0]
    }
}

impl<P: Packages> Interpreter<'_, P> {
    /// The register of this name, if there is one. A built-in one enters the table at its first use.
    pub(super) fn find_register(&mut self, name: Name) -> Option<RegisterId> {
        self.registers.find(name).or_else(|| {
            (!self.registers.removed.contains(&name)).then_some(())?;
            if let Some(value) = self.preset_register(name) {
                return Some(self.registers.ensure(name, value));
            }
            self.builtin_register(name)?;
            let id = self.registers.ensure(name, 0);
            self.registers[id].built_in = Some(name);
            Some(id)
        })
    }

    fn read_register(&mut self, id: RegisterId) -> RegisterValue {
        let Register { value, built_in, .. } = self.registers[id];
        built_in
            .and_then(|name| self.builtin_register(name))
            .unwrap_or(RegisterValue::Number(value))
    }

    fn number_in(&mut self, id: RegisterId) -> i32 {
        match self.read_register(id) {
            RegisterValue::Number(value) => value,
            RegisterValue::Text(_) => 0,
        }
    }

    fn set_register(&mut self, id: RegisterId, value: i32) {
        match self.registers[id].built_in {
            Some(name) => self.set_builtin_register(name, value),
            None => self.registers[id].value = value,
        }
    }

    /// Replaces `text` with the value that `\n` interpolates. For `\n+` and `\n-`, `step` is 1 or
    /// -1, and the register is incremented first.
    pub(super) fn write_register(&mut self, name: Name, step: i32, text: &mut Vec<u8>) {
        let id = self.find_register(name).unwrap_or_else(|| {
            self.warn(Problem::UndefinedRegister(self.names.text(name)));
            self.registers.ensure(name, 0)
        });
        let Register { increment, format, .. } = self.registers[id];
        if step != 0 && increment != 0 {
            let value = self.number_in(id).wrapping_add(increment.wrapping_mul(step));
            self.set_register(id, value);
        }
        match (self.read_register(id), format) {
            (RegisterValue::Text(value), _) => *text = value.into_bytes(),
            (RegisterValue::Number(value @ 0..10), NumberFormat::Arabic(..=1)) => {
                text.clear();
                text.push(b'0' + value as u8);
            }
            (RegisterValue::Number(value), NumberFormat::Arabic(..=1)) => {
                itoa::Buffer::new().format(value).as_bytes().clone_into(text)
            }
            (RegisterValue::Number(value), _) => *text = format.write(value),
        }
    }

    /// Reads the value of `.nr` or `\R`.
    pub(super) fn assign_register(&mut self, name: Name) -> Option<RegisterId> {
        let found = self.find_register(name);
        let current = found.map_or(0, |id| self.number_in(id));
        let value = self.relative_number(super::Unit::BASIC, current)?;
        let id = found.unwrap_or_else(|| self.registers.ensure(name, 0));
        self.set_register(id, value);
        Some(id)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_write_numerals_letters_and_padded_digits() {
        let write =
            |format: &str, value| NumberFormat::from_text(format.as_bytes()).unwrap().write(value);
        assert_eq!(write("I", 1994), b"MCMXCIV");
        assert_eq!(write("a", 28), b"ab");
        assert_eq!(write("001", -7), b"-007");
    }
}
