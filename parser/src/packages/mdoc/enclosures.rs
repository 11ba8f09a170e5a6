//! Enclosures: quotes and brackets. `.Op a b` encloses the rest of its line, and `.Oo` encloses
//! everything up to `.Oc`.

use super::boxes::{self, Purpose};
use super::callable::MacroRole;
use super::phrase::{Flow, Gap, Phrase, Word, WordKind};
use super::sections::Section;
use crate::Problem;

type Pair<'a> = [&'a [u8]; 2];

const ANGLES: Pair = [br"\(la", br"\(ra"];
pub(super) const BRACES: Pair = [b"{", b"}"];
pub(super) const BRACKETS: Pair = [br"\fR[\fP", br"\fR]\fP"];
pub(super) const DOUBLE: Pair = [br"\(lq", br"\(rq"];
pub(super) const PARENTHESES: Pair = [br"\fR(\fP", br"\fR)\fP"];
pub(super) const SINGLE: Pair = [br"\(oq", br"\(cq"];
pub(super) const STRAIGHT: Pair = [br"\(dq", br"\(dq"];
pub(super) const NOTHING: &[u8] = b"";

impl Phrase<'_, '_> {
    pub fn is_in_synopsis(&self) -> bool {
        self.roff.mdoc().section == Section::Synopsis
    }

    /// In a synopsis, keeps the rest of an enclosure's line from being broken. As in groff, the end
    /// of that line also ends an open `.Bk`.
    pub fn keep_rest_in_synopsis(&mut self) {
        if self.is_in_synopsis() {
            (self.roff.mdoc_mut().spacing.keeps, self.ends_keep) = (true, true);
        }
    }

    /// Angle brackets. On an `.An` line they are the ASCII ones, which mail programs expect around
    /// an address.
    pub fn angles(&self) -> Pair<'static> {
        if self.is_command(b"An") { [b"<", b">"] } else { ANGLES }
    }

    /// Encloses the rest of the line. Final punctuation stays outside, so `.Pq a b .` prints
    /// `(a b).`, and so does a final `Ns` or opening macro.
    pub fn enclose(&mut self, [left, right]: Pair) -> Flow {
        self.set_opening_punctuation();
        self.write(left);

        let mut end = self.start_of_final(|kind| {
            matches!(kind, WordKind::Macro(MacroRole::Opener | MacroRole::NoSpace, _))
        });
        if end == self.words.len() {
            end = self.start_of_final(|kind| matches!(kind, WordKind::Closing));
        } else if end > self.taken && matches!(self.words[end - 1].kind, WordKind::Closing) {
            // The closing brackets of outer enclosures are in the queue already, and this one goes
            // before them.
            end = self.innermost_end.filter(|&at| at >= self.taken).unwrap_or(end);
        }
        self.innermost_end = Some(end);
        let gap = std::mem::replace(&mut self.words[end - 1].gap, Gap::None);
        let text = self.store(&[right]);
        self.words.insert(end, Word { text, kind: WordKind::Closing, gap });
        self.keep_rest_in_synopsis();
        Flow::Joined
    }

    fn take_delimiter(&mut self) -> Vec<u8> {
        self.take().map(|text| self.text(&text).to_vec()).unwrap_or_default()
    }

    /// `.Eq left right`: encloses the rest of the line in the first two arguments.
    pub fn enclose_in_arguments(&mut self) -> Flow {
        let (left, right) = (self.take_delimiter(), self.take_delimiter());
        self.enclose([&left, &right])
    }

    /// `.Es left right`: chooses the delimiters for `.En`.
    pub fn choose_delimiters(&mut self) -> Flow {
        self.roff.mdoc_mut().delimiters = [self.take_delimiter(), self.take_delimiter()];
        Flow::Joined
    }

    /// `.En`: encloses the rest of the line in the delimiters from `.Es`.
    pub fn enclose_in_chosen(&mut self) -> Flow {
        let [left, right] = self.roff.mdoc().delimiters.clone();
        self.roff.spend(left.len() + right.len());
        self.enclose([&left, &right])
    }

    /// Begins an enclosure. Its content is collected in a box, so that the space after its last
    /// word can be dropped.
    pub fn open(&mut self, left: &[u8]) -> Flow {
        self.set_opening_punctuation();
        self.write(left);
        self.roff.run_joining_newline();
        boxes::begin(self.roff, Purpose::Enclosure);
        Flow::Joined
    }

    pub fn close(&mut self, right: &[u8]) -> Flow {
        if !self.end_box() {
            self.roff.warn(Problem::UnopenedEnclosure);
            self.roff.run_break();
        }
        self.write(right);
        Flow::Spaced
    }

    /// `.Eo left`: begins an enclosure with any delimiter.
    pub fn open_with_argument(&mut self) -> Flow {
        let left = self.take_delimiter();
        self.open(&left)
    }

    /// `.Ec right`: ends an enclosure with any delimiter.
    pub fn close_with_argument(&mut self) -> Flow {
        // Unlike other closing macros, it keeps the space before it.
        if self.has_output {
            self.roff.run_joining_newline();
        }
        let right = self.take_delimiter();
        self.close(&right)
    }
}
