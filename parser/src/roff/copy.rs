//! Copy mode, and the escapes that interpolate text into the input: `\*`, `\n`, `\$` and `\g`.
//!
//! Copy mode reads text that is stored for later, such as a macro's body or its arguments. Only the
//! interpolating escapes take effect, and `\\` becomes `\`. So in a macro's body, `\n[x]` is the
//! value of `x` at the definition, and `\\n[x]` is its value at each call.

use std::rc::Rc;

use rman_layout::Padded;

use super::definitions::Definition;
use super::{ALWAYS_ESCAPE, Interpreter, Name, Packages, input, scan};
use crate::Problem;

/// The escapes that copy mode reads as one unit, so that neither byte can serve as a name.
const WHOLE_ESCAPES: &[u8] = b"!%&')-:?E^_`ce{|}~";

/// One unit of input in copy mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Copied {
    Byte(u8),
    /// An escape that is stored unchanged, identified by the byte after the backslash.
    Escape(u8),
    End,
}

impl Copied {
    pub(super) fn append_to(self, text: &mut Vec<u8>, escape: u8) {
        match self {
            Self::Byte(byte) => text.push(byte),
            Self::Escape(byte) => text.extend([escape, byte]),
            Self::End => {}
        }
    }
}

/// Whether copy mode keeps an escape of this kind for later.
pub(super) fn is_kept(kind: u8, escape: u8) -> bool {
    kind != escape
        && !matches!(
            kind,
            b'\n' | b'"' | b'#' | b'$' | b'*' | b'.' | b'V' | b'a' | b'g' | b'n' | b't'
        )
}

impl<P: Packages> Interpreter<'_, P> {
    pub(super) fn copy(&mut self) -> Copied {
        match self.lexer.input.next() {
            Some(byte) if self.lexer.is_escape(byte) => self.copy_escape(),
            Some(byte) => Copied::Byte(byte),
            None => Copied::End,
        }
    }

    #[inline(never)]
    fn copy_escape(&mut self) -> Copied {
        loop {
            match self.lexer.input.next() {
                None => return Copied::End,
                Some(b't') => return Copied::Byte(b'\t'),
                Some(b'a') => return Copied::Byte(b'\x01'),
                Some(b'.') => return Copied::Byte(b'.'),
                Some(byte) if byte == self.lexer.escape => return Copied::Byte(byte),
                Some(byte) if self.interpolate(byte) => {}
                Some(byte) => return Copied::Escape(byte),
            }
            match self.lexer.input.next() {
                Some(byte) if self.lexer.is_escape(byte) => {}
                other => return other.map_or(Copied::End, Copied::Byte),
            }
        }
    }

    /// Copies the rest of the line without its newline, and returns whether it had one.
    pub(super) fn copy_line(&mut self, text: &mut Vec<u8>) -> bool {
        loop {
            self.lexer.copy_run(b'\n', text);
            match self.copy() {
                Copied::Byte(b'\n') => return true,
                Copied::End => return false,
                copied => copied.append_to(text, self.lexer.escape),
            }
        }
    }

    /// Acts on an escape that works in copy mode too, and returns false for any other.
    pub(super) fn interpolate(&mut self, kind: u8) -> bool {
        match kind {
            b'\n' => {}
            b'"' => self.lexer.skip_comment(),
            b'#' => {
                self.lexer.skip_comment();
                self.lexer.input.next();
            }
            b'*' => self.nested("escapes", Self::interpolate_string),
            b'n' => self.nested("escapes", Self::interpolate_register),
            b'$' => self.nested("escapes", Self::interpolate_argument),
            b'g' => self.nested("escapes", Self::interpolate_format),
            // `\V` would show an environment variable. A page is untrusted, so it gives nothing.
            b'V' => self.nested("escapes", |roff| _ = roff.escape_name()),
            _ => return false,
        }
        true
    }

    /// Reads a name in one of the forms `x`, `(xx` and `[name]`.
    pub(super) fn escape_name(&mut self) -> Option<Name> {
        match self.name_byte()? {
            b'(' => self.two_byte_name(),
            b'[' if !self.lexer.input.is_compatible => {
                self.bracketed_name(false).map(|(name, _)| name)
            }
            byte => Some(Name::short(&[byte])),
        }
    }

    pub(super) fn two_byte_name(&mut self) -> Option<Name> {
        Some(Name::short(&[self.name_byte()?, self.name_byte()?]))
    }

    fn name_byte(&mut self) -> Option<u8> {
        match self.copy() {
            Copied::Byte(byte @ b'!'..=b'~') => return Some(byte),
            // In `\f\<name>` the second backslash alone is the name, and `<name>` is text.
            Copied::Escape(next) if next.is_ascii_graphic() && !WHOLE_ESCAPES.contains(&next) => {
                self.lexer.input.unread();
                return Some(self.lexer.escape);
            }
            Copied::Byte(b' ' | b'\t' | b'\x01') | Copied::Escape(_) | Copied::End => {}
            Copied::Byte(_) => self.lexer.input.unread(),
        }
        self.warn(Problem::EscapeWithoutName);
        None
    }

    /// Reads a name after `[`. If `may_have_args`, a space may end the name, and the flag in the
    /// result says so.
    pub(super) fn bracketed_name(&mut self, may_have_args: bool) -> Option<(Name, bool)> {
        let rest = self.lexer.input.rest();
        let length = scan::name_run(rest, self.lexer.escape, b']');
        if rest.get(length) == Some(&b']') {
            let name = self.names.get_padded(Padded::new(rest, length));
            self.lexer.input.skip(length + 1);
            return Some((name, false));
        }
        self.escaped_name(may_have_args)
    }

    #[inline(never)]
    fn escaped_name(&mut self, may_have_args: bool) -> Option<(Name, bool)> {
        let (mut text, level) = (Vec::with_capacity(64), self.lexer.input.level());
        loop {
            let rest = self.lexer.input.rest();
            let run = scan::name_run(rest, self.lexer.escape, b']');
            scan::append(&mut text, Padded::new(rest, run));
            self.lexer.input.skip(run);
            match self.copy() {
                Copied::Byte(b']') if self.lexer.input.level() <= level => {
                    return Some((self.names.get(&text), false));
                }
                Copied::Byte(b' ') if may_have_args && self.lexer.line_has(b']') => {
                    return Some((self.names.get(&text), true));
                }
                Copied::Byte(b' ') | Copied::End => break,
                Copied::Byte(..b' ') => {
                    self.lexer.input.unread();
                    break;
                }
                Copied::Escape(b'E') => match self.lexer.input.next() {
                    Some(kind) if !self.interpolate(kind) => text.extend([self.lexer.escape, kind]),
                    _ => {}
                },
                copied => copied.append_to(&mut text, self.lexer.escape),
            }
        }
        self.warn(Problem::EscapeWithoutBracket);
        None
    }

    fn interpolate_string(&mut self) {
        let found = match !self.lexer.input.is_compatible && self.lexer.input.next_if(b'[') {
            true => self.bracketed_name(true),
            false => self.escape_name().map(|name| (name, false)),
        };
        let Some((name, has_args)) = found else { return };
        let args = has_args.then(|| self.read_args(name, b']'));
        match (self.definition(name), args) {
            (Some(Definition::Text(body)), Some(args)) => self.push_call(&body, args),
            (Some(Definition::Text(body)), None) => {
                let text = body.text();
                if self.may_push(text.len(), |names| format!("string '{}'", names.text(name))) {
                    self.lexer.input.push(text.clone(), 0..text.len());
                    body.mode().inspect(|&mode| self.lexer.input.set_mode_of_top(mode));
                }
            }
            (Some(_), _) => {}
            (None, _) => self.interpolate_computed(name),
        }
    }

    #[cold]
    fn interpolate_computed(&mut self, name: Name) {
        let mut text = None;
        self.without_compatibility(|roff| text = P::compute_string(roff, name));
        let Some(text) = text else { return self.note_undefined(name, Problem::UndefinedString) };
        let length = text.len();
        if self.may_push(length, |names| format!("string '{}'", names.text(name))) {
            self.lexer.input.push(input::Text::new(text.into_bytes()), 0..length);
            self.lexer.input.set_mode_of_top(false);
        }
    }

    fn interpolate_register(&mut self) {
        let step = if self.lexer.input.next_if(b'+') {
            1
        } else {
            -i32::from(self.lexer.input.next_if(b'-'))
        };
        if let Some(name) = self.escape_name() {
            let mut text = self.lexer.input.spare_text();
            self.write_register(name, step, input::unshared(&mut text));
            if self.may_push(text.len(), |_| "a register".into()) {
                let range = 0..text.len();
                self.lexer.input.push(text, range);
            }
        }
    }

    fn interpolate_format(&mut self) {
        if let Some(register) = self.escape_name().and_then(|name| self.registers.find(name)) {
            self.push_text(self.registers[register].format.to_text());
        }
    }

    fn interpolate_argument(&mut self) {
        let Some(name) = self.escape_name() else { return };
        let Some(args) = self.lexer.input.args() else { return };
        let index = name.with_short_text(|text| match text {
            [digit @ b'0'..=b'9'] => Some(usize::from(digit - b'0')),
            _ => str::from_utf8(text).ok()?.parse().ok(),
        });
        let range = match index {
            Some(0) => return self.push_text(self.names.text(args.name).into_bytes()),
            Some(index) => args.range(index - 1),
            None if name == Name::short(b"*") => args.range_from(0),
            None if name == Name::short(b"@") || name == Name::short(b"^") => {
                // `\$@` becomes `"\$[1]" "\$[2]"` and so on. Each argument is then read at a deeper
                // input level, where a quote within it cannot close the quotes around it.
                let quote = |number: usize| {
                    let is_bare = name == Name::short(b"^") && !args.is_quoted(number - 1);
                    let (quote, escape) =
                        (if is_bare { "" } else { "\"" }, char::from(ALWAYS_ESCAPE));
                    format!("{quote}{escape}$[{number}]{quote}")
                };
                let quoted: Vec<_> = (1..=args.len()).map(quote).collect();
                return self.push_own_text(quoted.join(" ").into_bytes());
            }
            None => return,
        };
        let text = Rc::clone(&args.text);
        if self.may_push(range.len(), |_| "a macro argument".into()) {
            self.lexer.input.push(text, range);
        }
    }

    /// Like [`Self::push_text`], for roff that is never in compatibility mode.
    fn push_own_text(&mut self, text: Vec<u8>) {
        let level = self.lexer.input.level();
        self.push_text(text);
        if self.lexer.input.level() > level {
            self.lexer.input.set_mode_of_top(false);
        }
    }

    /// Makes `text` the next thing that is read.
    pub(super) fn push_text(&mut self, text: Vec<u8>) {
        if self.may_push(text.len(), |_| "interpolated text".into()) {
            let range = 0..text.len();
            self.lexer.input.push(Rc::new(text), range);
        }
    }
}
