//! The input stack. Calling a macro, interpolating a string or including a file pushes its text as
//! a new layer, which is read to its end before the layer below continues.

use std::ops::Range;
use std::rc::Rc;

use rman_layout::Padded;

use super::Args;
use crate::Span;

/// Text that layers and definitions share.
pub(crate) type Text = Rc<Vec<u8>>;

/// The bytes of a text, for overwriting. If the text is shared, it is first replaced by a new empty
/// one.
pub(super) fn unshared(text: &mut Text) -> &mut Vec<u8> {
    if Rc::get_mut(text).is_none() {
        *text = Text::default();
    }
    Rc::get_mut(text).expect("a new text is not shared")
}

/// The number of finished texts that are kept to reuse their memory, and the largest size that is
/// kept.
const SPARE_TEXTS: usize = 8;
const SPARE_BYTES: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum LayerKind {
    /// A string or an argument. When it ends, reading continues in the layer below.
    Inline,
    /// A macro's body. It is like `Inline`, and has an entry in `calls`.
    Call,
    /// A file. It is like `Inline`, and has an entry in `files`.
    File,
    /// Its end counts as the end of all input, until [`Input::close`] removes it.
    Barrier,
}

#[derive(Clone, Debug)]
struct Layer {
    text: Text,
    at: usize,
    end: usize,
    kind: LayerKind,
    /// The compatibility mode to return to, if this text has set its own.
    outer_mode: Option<bool>,
}

#[derive(Debug)]
struct File {
    name: Rc<str>,
    /// The number of layers below this file's layer.
    level: usize,
    /// Lines are counted lazily. They have been counted up to this byte offset, which lies on
    /// `line`.
    counted: usize,
    line: u32,
}

#[derive(Debug)]
#[expect(clippy::vec_box, reason = "arguments move between the stacks at every call")]
pub(super) struct Input {
    top: Layer,
    below: Vec<Layer>,
    calls: Vec<Box<Args>>,
    files: Vec<File>,
    /// The file that ended last and its layer, so that a late warning still has a place.
    ended: (File, Layer),
    is_aborted: bool,
    /// Compatibility mode, in which names have at most two characters, as in AT&T's troff.
    pub(super) is_compatible: bool,
    // These are kept only to reuse their memory.
    spare_args: Vec<Box<Args>>,
    spare_texts: Vec<Text>,
}

impl Input {
    pub(super) fn new(file_name: &str) -> Self {
        let empty = Layer {
            text: Text::default(),
            at: 0,
            end: 0,
            kind: LayerKind::Barrier,
            outer_mode: None,
        };
        Self {
            top: empty.clone(),
            below: Vec::with_capacity(8),
            calls: Vec::new(),
            files: Vec::new(),
            ended: (File { name: file_name.into(), level: 0, counted: 0, line: 0 }, empty),
            is_aborted: false,
            is_compatible: false,
            spare_args: Vec::new(),
            spare_texts: Vec::new(),
        }
    }

    /// What is left of the topmost text.
    pub(super) fn rest(&self) -> &[u8] {
        self.top.text.get(self.top.at..self.top.end).unwrap_or_default()
    }

    /// [`Self::rest`] with whatever follows it in memory.
    pub(super) fn padded_rest(&self) -> Padded<'_, u8> {
        let Layer { text, at, end, .. } = &self.top;
        Padded::new(text.get(*at..).unwrap_or_default(), end.saturating_sub(*at))
    }

    /// Passes over bytes of [`Self::rest`].
    pub(super) fn skip(&mut self, count: usize) {
        self.top.at += count;
    }

    pub(super) fn peek(&mut self) -> Option<u8> {
        if self.top.at >= self.top.end && !self.leave_ended_layers() {
            return None;
        }
        self.top.text.get(self.top.at).copied()
    }

    pub(super) fn next(&mut self) -> Option<u8> {
        let byte = self.peek()?;
        self.top.at += 1;
        Some(byte)
    }

    /// Takes back the byte that [`Self::next`] has just returned.
    pub(super) fn unread(&mut self) {
        self.top.at = self.top.at.saturating_sub(1);
    }

    pub(super) fn next_if(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.top.at += usize::from(found);
        found
    }

    #[cold]
    #[inline(never)]
    fn leave_ended_layers(&mut self) -> bool {
        while self.top.at >= self.top.end {
            if self.top.kind == LayerKind::Barrier {
                return false;
            }
            self.pop();
        }
        true
    }

    fn pop(&mut self) {
        self.is_compatible = self.top.outer_mode.unwrap_or(self.is_compatible);
        match self.top.kind {
            LayerKind::Call => self.spare_args.extend(self.calls.pop()),
            LayerKind::File => self.leave_file(),
            LayerKind::Inline | LayerKind::Barrier => {}
        }
        if let Some(layer) = self.below.pop() {
            let ended = std::mem::replace(&mut self.top, layer);
            self.recycle_text(ended.text);
        }
    }

    #[cold]
    fn leave_file(&mut self) {
        if let Some(file) = self.files.pop() {
            let (_, earlier) = std::mem::replace(&mut self.ended, (file, self.top.clone()));
            self.recycle_text(earlier.text);
        }
    }

    pub(super) fn recycle(&mut self, args: Box<Args>) {
        self.spare_args.push(args);
    }

    pub(super) fn spare_args(&mut self) -> Box<Args> {
        self.spare_args.pop().unwrap_or_default()
    }

    pub(super) fn recycle_text(&mut self, text: Text) {
        if Rc::strong_count(&text) == 1
            && text.capacity() <= SPARE_BYTES
            && self.spare_texts.len() < SPARE_TEXTS
        {
            self.spare_texts.push(text);
        }
    }

    /// An unshared text to overwrite. It may still hold old content.
    pub(super) fn spare_text(&mut self) -> Text {
        self.spare_texts.pop().unwrap_or_default()
    }

    /// The depth of the stack. A closing quote or delimiter counts only at the level of the opening
    /// one.
    pub(super) fn level(&self) -> usize {
        self.below.len()
    }

    fn push_layer(&mut self, text: Text, range: Range<usize>, kind: LayerKind) -> bool {
        if !self.is_aborted {
            let layer = Layer { text, at: range.start, end: range.end, kind, outer_mode: None };
            self.below.push(std::mem::replace(&mut self.top, layer));
        }
        !self.is_aborted
    }

    pub(super) fn push(&mut self, text: Text, range: Range<usize>) {
        self.push_layer(text, range, LayerKind::Inline);
    }

    pub(super) fn push_call(&mut self, text: Text, args: Box<Args>) {
        let range = 0..text.len();
        if self.push_layer(text, range, LayerKind::Call) {
            self.calls.push(args);
        }
    }

    /// Sets compatibility mode until the topmost text ends.
    pub(super) fn set_mode_of_top(&mut self, is_compatible: bool) {
        self.top.outer_mode = Some(std::mem::replace(&mut self.is_compatible, is_compatible));
    }

    /// Restores a compatibility mode. If a macro that sets its own mode has just been pushed above
    /// `level`, the mode is restored when that macro ends.
    pub(super) fn resume_mode(&mut self, is_compatible: bool, level: usize) {
        match &mut self.top.outer_mode {
            Some(outer) if self.below.len() > level => *outer = is_compatible,
            _ => self.is_compatible = is_compatible,
        }
    }

    pub(super) fn push_file(&mut self, text: Text, name: &str) {
        let range = 0..text.len();
        if self.push_layer(text, range, LayerKind::File) {
            self.files.push(File { name: name.into(), level: self.level(), counted: 0, line: 1 });
        }
    }

    /// Like [`Self::push_file`], for the first `length` bytes of a text that was cut from the
    /// current file at `line`.
    pub(super) fn push_part_of_file(&mut self, text: Text, length: usize, line: u32) {
        let name = Rc::clone(&self.files.last().unwrap_or(&self.ended.0).name);
        if self.push_layer(text, 0..length, LayerKind::File) {
            self.files.push(File { name, level: self.level(), counted: 0, line });
        }
    }

    /// Pushes a text whose end counts as the end of all input. Returns the level to pass to
    /// [`Self::close`].
    pub(super) fn open(&mut self, text: Text, range: Range<usize>) -> usize {
        let level = self.level();
        self.push_layer(text, range, LayerKind::Barrier);
        level
    }

    pub(super) fn close(&mut self, level: usize) {
        while self.level() > level {
            self.pop();
        }
    }

    /// Skips the rest of every text above `level`. Texts from [`Self::open`] still have to be
    /// closed.
    pub(super) fn end_above(&mut self, level: usize) {
        let layers = self.below.iter_mut().chain([&mut self.top]);
        layers.skip(level + 1).for_each(|layer| layer.at = layer.end);
    }

    /// The level that `.return` goes back to when it leaves the innermost `count` macros.
    pub(super) fn caller_level(&self, count: usize) -> Option<usize> {
        let calls =
            (1..=self.level()).rev().filter(|&level| self.layer_at(level).kind == LayerKind::Call);
        calls.take(count).last().map(|level| level - 1)
    }

    /// The level from which the innermost file was included.
    pub(super) fn includer_level(&self) -> usize {
        self.files.last().map_or(0, |file| file.level - 1)
    }

    /// Ends the input for good.
    pub(super) fn abort(&mut self) {
        self.close(0);
        self.is_aborted = true;
    }

    pub(super) fn is_aborted(&self) -> bool {
        self.is_aborted
    }

    /// The arguments of the innermost macro.
    pub(super) fn args(&self) -> Option<&Args> {
        self.calls.last().map(Box::as_ref)
    }

    pub(super) fn args_mut(&mut self) -> Option<&mut Args> {
        self.calls.last_mut().map(Box::as_mut)
    }

    pub(super) fn file_name(&self) -> &str {
        &self.files.last().unwrap_or(&self.ended.0).name
    }

    /// The line of the innermost file that the last byte came from.
    pub(super) fn line(&mut self) -> u32 {
        let layer = self.files.last().map(|file| self.below.get(file.level).unwrap_or(&self.top));
        let (file, layer) =
            self.files.last_mut().zip(layer).unwrap_or((&mut self.ended.0, &self.ended.1));
        let last = layer.at.saturating_sub(1);
        if file.counted <= last && last <= layer.text.len() {
            let uncounted = Padded::new(&layer.text[file.counted..], last - file.counted);
            (file.line, file.counted) = (file.line.saturating_add(uncounted.count(b'\n')), last);
        }
        file.line
    }

    /// At the start of a line, its number. It has none if it is in a macro or an included file.
    pub(super) fn next_line_of_page(&mut self) -> Option<u32> {
        self.peek()?;
        let is_page = Rc::ptr_eq(&self.files.first()?.name, &self.files.last()?.name);
        (is_page && self.top.kind == LayerKind::File)
            .then(|| self.line().saturating_add((self.top.at > 0).into()))
    }

    /// The line that is being read in the innermost file.
    pub(super) fn span(&mut self) -> Span {
        Span { line: self.line(), file: self.file_name().to_owned() }
    }

    fn layer_at(&self, level: usize) -> &Layer {
        self.below.get(level).unwrap_or(&self.top)
    }

    /// `.lf`: gives the next line a number, and its file a name.
    pub(super) fn renumber(&mut self, next_line: u32, name: Option<String>) {
        self.line();
        if let Some(file) = self.files.last_mut() {
            file.line = next_line.saturating_sub(1);
            if let Some(name) = name {
                file.name = name.into();
            }
        }
    }
}
