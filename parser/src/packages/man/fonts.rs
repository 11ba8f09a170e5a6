//! The macros that change the font.

use rman_devices::Font::{self, Bold, Italic, Roman};
use rman_layout::Item;

use super::paragraphs::await_line_end;
use crate::packages::{Native, Roff};
use crate::roff::Args;

pub(super) fn find(name: &[u8]) -> Option<Native> {
    Some(match name {
        b"B" => |roff, args| one_line(roff, args, Some(Bold)),
        b"I" => |roff, args| one_line(roff, args, Some(Italic)),
        b"SM" => |roff, args| small(roff, args, None),
        b"SB" => |roff, args| small(roff, args, Some(Bold)),
        b"BI" => |roff, args| alternate(roff, args, [Bold, Italic]),
        b"BR" => |roff, args| alternate(roff, args, [Bold, Roman]),
        b"IB" => |roff, args| alternate(roff, args, [Italic, Bold]),
        b"IR" => |roff, args| alternate(roff, args, [Italic, Roman]),
        b"RB" => |roff, args| alternate(roff, args, [Roman, Bold]),
        b"RI" => |roff, args| alternate(roff, args, [Roman, Italic]),
        b"OP" => option,
        _ => return None,
    })
}

/// `.B` and `.I`: sets the arguments in a font. Without arguments, the font applies to the next
/// line.
fn one_line(roff: &mut Roff, args: &Args, font: Option<Font>) {
    await_line_end(roff, false);
    if let Some(font) = font {
        roff.set_font(font);
    }
    if !args.is_empty() {
        roff.queue_word_start(args.get(0));
        roff.run_text(args.joined_from(0));
        roff.run_newline();
    }
}

/// `.SM` and `.SB`: like [`one_line`], in smaller type.
fn small(roff: &mut Roff, args: &Args, font: Option<Font>) {
    roff.use_small_type();
    one_line(roff, args, font);
}

/// `.BR` and its relatives: joins the arguments without spaces, in two fonts by turns. `.BR ls (1)`
/// is a bold `ls` and a roman `(1)`.
fn alternate(roff: &mut Roff, args: &Args, fonts: [Font; 2]) {
    if args.is_empty() {
        return;
    }
    roff.queue_word_start(args.get(0));
    for index in 0..args.len() {
        roff.set_font(fonts[index % 2]);
        // groff puts an invisible `\,` before an italic argument. So in `.RI [ \%file`, the `\%`
        // forbids hyphenating `file`, and does not offer a break after `[`.
        if fonts[index % 2] == Italic && args.get(index).starts_with(br"\%") {
            roff.queue_item(Item::Dummy);
        }
        roff.run_copied_text(args.get(index));
    }
    roff.run_newline();
    roff.set_font(Roman);
}

/// `.OP -f file`, which prints `[-f file]`.
fn option(roff: &mut Roff, args: &Args) {
    let (name, value) = (args.get(0), args.get(1));
    let text = match args.len() {
        0 => b"\\fR[\\fB]".to_vec(),
        1 => [b"\\fR[\\fB", name, b"\\fR]"].concat(),
        _ => [b"\\fR[\\fB", name, b"\\fR\\~\\fI", value, b"\\fR]"].concat(),
    };
    roff.run_text(&text);
    roff.run_newline();
    roff.set_font(Roman);
}
