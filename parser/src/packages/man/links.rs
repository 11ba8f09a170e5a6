//! Web addresses, mail addresses and references to other pages.

use rman_devices::{Font, MarkKind};
use rman_layout::{Change, HyphenMode};

use crate::Problem;
use crate::packages::frame::{default_hyphenation, select_font_of};
use crate::packages::{Native, Roff};
use crate::roff::Args;

/// A link between its `.UR` and `.UE`, or its `.MT` and `.ME`.
#[derive(Debug, Default)]
pub(super) struct OpenLink {
    address: Vec<u8>,
    line: u32,
    is_mail: bool,
}

pub(super) fn find(name: &[u8]) -> Option<Native> {
    Some(match name {
        b"UR" => |roff, args| begin_link(roff, args, b""),
        b"MT" => |roff, args| begin_link(roff, args, b"mailto:"),
        b"UE" | b"ME" => end_link,
        b"MR" => reference,
        _ => return None,
    })
}

/// Begins the mark of a link, and a terminal's hyperlink if they are wanted.
pub(in crate::packages) fn begin_anchor(roff: &mut Roff, scheme: &[u8], address: &[u8]) {
    let target = [scheme, address].concat();
    roff.begin_mark(MarkKind::Link, Some(&target));
    if roff.has_hyperlinks() {
        let target = roff.plain_text(&target);
        roff.hyperlink(&target);
    }
}

pub(in crate::packages) fn end_anchor(roff: &mut Roff) {
    roff.hyperlink("");
    roff.end_mark(MarkKind::Link);
}

fn begin_link(roff: &mut Roff, args: &Args, scheme: &[u8]) {
    let address = roff.copied(args.get(0));
    begin_anchor(roff, scheme, &address);
    warn_of_open_link(roff);
    roff.man_mut().link =
        Some(OpenLink { address, line: roff.input_line(), is_mail: !scheme.is_empty() });
}

/// Warns of a link that was never ended. Only the closing macro prints the address, so it is lost.
pub(in crate::packages) fn warn_of_open_link(roff: &mut Roff) {
    if let Some(OpenLink { line, is_mail, .. }) = roff.man_mut().link.take() {
        let (opening, closing) = if is_mail { ("MT", "ME") } else { ("UR", "UE") };
        roff.warn_at(line, Problem::NotClosed(opening, closing));
    }
}

fn end_link(roff: &mut Roff, args: &Args) {
    let link = roff.man_mut().link.take().unwrap_or_default();
    roff.change(Change::Hyphenation(HyphenMode::OFF));
    roff.run_text(&[b"\\[la]", &link.address[..], b"\\[ra]"].concat());
    end_anchor(roff);
    roff.run_text(args.get(0));
    roff.run_newline();
    default_hyphenation(roff);
}

/// `.MR name section [punctuation]`: a reference to another page.
fn reference(roff: &mut Roff, args: &Args) {
    let section = if args.len() == 1 { Vec::new() } else { [b"(", args.get(1), b")"].concat() };
    let target = [args.get(0), &section].concat();
    roff.change(Change::Hyphenation(HyphenMode::OFF));
    roff.begin_mark(MarkKind::Reference, Some(&target));
    if roff.has_hyperlinks() {
        let target = roff.plain_text(&target);
        roff.hyperlink(&format!("man:{target}"));
    }
    roff.queue_hyphen_indicator();
    select_font_of(roff, b"MF");
    roff.run_text(args.get(0));
    roff.set_font(Font::Roman);
    roff.run_text(&section);
    roff.hyperlink("");
    roff.end_mark(MarkKind::Reference);
    roff.run_text(args.get(2));
    roff.run_newline();
    default_hyphenation(roff);
}
