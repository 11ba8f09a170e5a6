//! The names of requests, macros, strings, registers and fonts, as numbers.

use std::rc::Rc;

use rman_layout::{Padded, Trap};
use rustc_hash::FxHashMap;

/// A name as a number. The bytes of a name of up to eight bytes are the number itself. A longer
/// name is interned by [`Names`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Name(pub(super) u64);

/// The tag of an interned name. No short name has it, because UTF-8 never contains the byte 0xff.
const LONG: u64 = 0xff << 56;

impl Name {
    pub(crate) const SHORT: usize = 8;

    /// A name of at most eight bytes.
    pub(crate) const fn short(text: &[u8]) -> Self {
        let (mut number, mut at) = (0, text.len());
        while at > 0 {
            at -= 1;
            number = number << 8 | text[at] as u64;
        }
        Self(number)
    }

    /// Whether this is a short name with that first byte.
    pub(crate) fn starts_with(self, byte: u8) -> bool {
        self.0 < LONG && self.0 as u8 == byte
    }

    /// Calls `read` with the text of a short name, or with nothing for a long one.
    pub(crate) fn with_short_text<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        let length = if self.0 >= LONG { 0 } else { 8 - self.0.leading_zeros() as usize / 8 };
        read(&self.0.to_le_bytes()[..length])
    }
}

/// The long names that a page has used.
#[derive(Debug, Default)]
pub(crate) struct Names {
    numbers: FxHashMap<Rc<[u8]>, Name>,
    texts: Vec<Rc<[u8]>>,
}

impl Names {
    pub(crate) fn get(&mut self, text: &[u8]) -> Name {
        if text.len() <= Name::SHORT { Name::short(text) } else { self.get_long(text) }
    }

    /// Like [`Self::get`], but reads a short name with one load, thanks to the padding.
    pub(super) fn get_padded(&mut self, text: Padded<'_, u8>) -> Name {
        match text.buffer().first_chunk() {
            Some(&bytes) if text.len() < Name::SHORT => {
                Name(u64::from_le_bytes(bytes) & !(u64::MAX << (8 * text.len())))
            }
            _ => self.get(text.items()),
        }
    }

    #[inline(never)]
    fn get_long(&mut self, text: &[u8]) -> Name {
        if let Some(&name) = self.numbers.get(text) {
            return name;
        }
        let name = Name(LONG | self.texts.len() as u64);
        let text = Rc::from(text);
        self.texts.push(Rc::clone(&text));
        self.numbers.insert(text, name);
        name
    }

    pub(crate) fn with_text<T>(&self, name: Name, read: impl FnOnce(&[u8]) -> T) -> T {
        match name.0.checked_sub(LONG).and_then(|index| self.texts.get(index as usize)) {
            Some(text) => read(text),
            None => name.with_short_text(read),
        }
    }

    pub(crate) fn text(&self, name: Name) -> String {
        self.with_text(name, |text| String::from_utf8_lossy(text).into_owned())
    }
}

impl From<Name> for Trap {
    fn from(name: Name) -> Self {
        Self(name.0)
    }
}
