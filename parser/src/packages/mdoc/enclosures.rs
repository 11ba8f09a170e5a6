//! Quotes and brackets, around the rest of a line or between an opening and a closing macro.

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

    /// In a synopsis, a line that starts with an enclosure is not broken. Its end also ends `.Bk`.
    pub fn keep_rest_in_synopsis(&mut self) {
        if self.is_in_synopsis() {
            (self.roff.mdoc_mut().spacing.keeps, self.ends_keep) = (true, true);
        }
    }

    /// An author's address gets the brackets that mail programs expect.
    pub fn angles(&self) -> Pair<'static> {
        if self.is_command(b"An") { [b"<", b">"] } else { ANGLES }
    }

    /// Encloses the rest of the line, but for its final punctuation and what joins the next line.
    pub fn enclose(&mut self, [left, right]: Pair) -> Flow {
        self.set_opening_punctuation();
        self.write(left);

        let mut end = self.start_of_final(|kind| {
            matches!(kind, WordKind::Macro(MacroRole::Opener | MacroRole::NoSpace, _))
        });
        if end == self.words.len() {
            end = self.start_of_final(|kind| matches!(kind, WordKind::Closing));
        } else if end > self.taken && matches!(self.words[end - 1].kind, WordKind::Closing) {
            // The ends of outer enclosures are there already, and this one goes within them.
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

    /// `.Eq`
    pub fn enclose_in_arguments(&mut self) -> Flow {
        let (left, right) = (self.take_delimiter(), self.take_delimiter());
        self.enclose([&left, &right])
    }

    /// `.Es`
    pub fn choose_delimiters(&mut self) -> Flow {
        self.roff.mdoc_mut().delimiters = [self.take_delimiter(), self.take_delimiter()];
        Flow::Joined
    }

    /// `.En`
    pub fn enclose_in_chosen(&mut self) -> Flow {
        let [left, right] = self.roff.mdoc().delimiters.clone();
        self.roff.spend(left.len() + right.len());
        self.enclose([&left, &right])
    }

    /// What follows is collected, so that the space after its last word can be left out.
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

    /// `.Eo`
    pub fn open_with_argument(&mut self) -> Flow {
        let left = self.take_delimiter();
        self.open(&left)
    }

    /// `.Ec`
    pub fn close_with_argument(&mut self) -> Flow {
        // Unlike other closing macros, it keeps the space before it.
        if self.has_output {
            self.roff.run_joining_newline();
        }
        let right = self.take_delimiter();
        self.close(&right)
    }
}
