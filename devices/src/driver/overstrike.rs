//! Emphasis with backspaces, as for a typewriter.

use super::{Driver, is_continuation};
use crate::page::code;
use crate::run::RunEnds;
use crate::{Color, Font};

pub(super) struct Overstrike;

impl Driver for Overstrike {
    fn text<'t>(&mut self, text: &'t [u8], font: Font, _: Color, out: &mut Vec<u8>) -> &'t [u8] {
        if font == Font::Roman {
            return RunEnds::EMPTY_ROWS.copy(text, out);
        }
        let (text, rest) = text.split_at(text.iter().take_while(|&&byte| byte >= b' ').count());
        for character in text.chunk_by(|_, &next| is_continuation(next)) {
            if character != b" " {
                if font.is_italic() {
                    out.extend_from_slice(&[b'_', code::BACKSPACE]);
                }
                if font.is_bold() {
                    out.extend_from_slice(character);
                    out.push(code::BACKSPACE);
                }
            }
            out.extend_from_slice(character);
        }
        rest
    }
}
