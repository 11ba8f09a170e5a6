//! The internal macros of groff's package with which pages write macros of their own.

use super::phrase;
use crate::packages::{Native, Roff};
use crate::roff::{Args, Name};

pub(super) fn find(name: &[u8]) -> Option<Native> {
    Some(match name {
        b"doc-parse-args" => |roff, args| roff.mdoc_mut().parsed = Some(args.clone()),
        b"doc-print-recursive" => |roff, _| print_parsed(roff),
        b"doc-print-and-reset" | b"doc-reset-args" => |roff, _| roff.mdoc_mut().parsed = None,
        _ => return None,
    })
}

/// Sets the parsed arguments from the one that the register `doc-arg-ptr` counts to.
fn print_parsed(roff: &mut Roff) {
    let Some(args) = roff.mdoc_mut().parsed.take() else { return };
    let pointer = roff.declare_register("doc-arg-ptr", 1);
    let rest = args.iter().skip(roff.value(pointer).max(1) as usize - 1);
    phrase::set_arguments(roff, &Args::new(Name::default(), rest), None);
}
