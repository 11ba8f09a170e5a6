//! The internal macros of groff's package with which pages write macros of their own.
//!
//! Such a page has its arguments parsed into strings and registers, edits those, and has the
//! result printed:
//!
//! | Name | Holds |
//! | --- | --- |
//! | `doc-arg1`, `doc-arg2`, … | the text of each argument |
//! | `doc-type1`, … | its kind: 1 a macro, 2 a word, 3 closing and 4 opening punctuation |
//! | `doc-space1`, … | the space after it, if the page overrides the usual one |
//! | `doc-arg-count` | the number of arguments |
//! | `doc-arg-ptr` | the first argument to print; 0 is a free place before the first |

use super::phrase::{Gap, Phrase, WordKind};
use crate::packages::{Native, Roff};
use crate::roff::{Args, Name};

const COUNT: &str = "doc-arg-count";
const POINTER: &str = "doc-arg-ptr";

pub(super) fn find(name: &[u8]) -> Option<Native> {
    Some(match name {
        b"doc-parse-args" => parse,
        b"doc-parse-space-vector" => |roff, _| restore_usual_spaces(roff),
        b"doc-print-recursive" => |roff, _| print(roff),
        b"doc-print-and-reset" | b"doc-reset-args" => |roff, _| reset(roff),
        _ => return None,
    })
}

fn value_of(roff: &mut Roff, register: &str) -> i32 {
    let register = roff.declare_register(register, 0);
    roff.value(register)
}

fn reset(roff: &mut Roff) {
    roff.run_lines(format!(".nr {COUNT} 0\n.nr {POINTER} 0\n").as_bytes());
}

/// Stores the arguments, in place of any earlier ones.
fn parse(roff: &mut Roff, args: &Args) {
    let mut lines = format!(".nr {COUNT} {}\n.nr {POINTER} 0\n", args.len()).into_bytes();
    for (number, text) in (1..).zip(args.iter()) {
        let kind = match WordKind::of(text) {
            WordKind::Macro(..) => 1,
            WordKind::Text => 2,
            WordKind::Closing => 3,
            WordKind::Opening => 4,
        };
        let requests =
            format!(".nr doc-type{number} {kind}\n.rm doc-space{number}\n.ds doc-arg{number} \"");
        lines.extend([requests.as_bytes(), text, b"\n"].concat());
    }
    roff.run_lines(&lines);
}

/// Adds `doc-num-args` to the count of arguments, after the page has lowered it, and restores the
/// usual space after the last argument that was still counted.
fn restore_usual_spaces(roff: &mut Roff) {
    let last = value_of(roff, COUNT);
    let lines =
        format!(".rm doc-space{last}\n.nr {COUNT} +\\n[doc-num-args]\n.nr doc-num-args 0\n");
    roff.run_lines(lines.as_bytes());
}

/// Sets the stored arguments from the pointer on, and forgets them.
fn print(roff: &mut Roff) {
    let first = value_of(roff, POINTER);
    let numbers = first..=value_of(roff, COUNT).max(first);
    let mut stored = |prefix: &str, number: i32| {
        super::names::defined_by_page(roff, prefix, number.to_string().as_bytes())
    };
    let words: Vec<_> = numbers
        .map(|number| (number, stored("doc-arg", number), stored("doc-space", number)))
        .take_while(|(number, text, _)| text.is_some() || *number == 0)
        .filter_map(|(_, text, space)| Some((text?, space)))
        .collect();
    reset(roff);
    let mut phrase = Phrase::new(roff, Name::default());
    phrase.push_arguments(&Args::new(Name::default(), words.iter().map(|(text, _)| &text[..])));
    for (word, (_, space)) in phrase.words.iter_mut().zip(&words) {
        if let Some(space) = space {
            word.gap = if space.is_empty() { Gap::None } else { Gap::Breakable };
        }
    }
    phrase.set();
}
