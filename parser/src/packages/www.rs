//! The macros of groff_www(7), which pages ask for with `.mso www.tmac`.

use std::borrow::Cow;

use rman_layout::Change;

use super::man::links::{begin_anchor, end_anchor};
use crate::packages::{Native, Roff};
use crate::roff::{Args, Name};

/// The roff source of the package's other macros. Few pages call one, so it is read only on demand.
const RARE: &str = include_str!("macros/www.tmac");

#[derive(Debug, Default)]
pub(super) struct Www {
    is_loaded: bool,
    has_rare_macros: bool,
    style: LinkStyle,
}

/// The arguments of `.LINKSTYLE`.
#[derive(Debug)]
struct LinkStyle {
    color: Cow<'static, [u8]>,
    font: Cow<'static, [u8]>,
    brackets: [Cow<'static, [u8]>; 2],
}

impl Default for LinkStyle {
    fn default() -> Self {
        Self {
            color: b"blue".into(),
            font: b"CR".into(),
            brackets: [br"\[la]".into(), br"\[ra]".into()],
        }
    }
}

const LINKS: [(&str, Native); 4] =
    [("URL", web_link), ("FTP", web_link), ("MTO", mail_link), ("LINKSTYLE", set_style)];

pub(super) fn load(roff: &mut Roff) {
    roff.packages_mut().www.is_loaded = true;
    for (name, native) in LINKS {
        let name = roff.name_of(name.as_bytes());
        roff.define_macro(name, native);
    }
}

/// Defines a macro at its first call: one of `RARE`, or a link macro in a page that forgot to load
/// the package.
pub(super) fn define_on_demand(roff: &mut Roff, name: Name) -> bool {
    let (text, &Www { is_loaded, has_rare_macros, .. }) =
        (roff.text_of(name), &roff.packages().www);
    if let Some(&(_, native)) = LINKS.iter().find(|&&(link, _)| link == text && !is_loaded) {
        roff.define_macro(name, native);
        return true;
    }
    let is_rare =
        is_loaded && !has_rare_macros && RARE.split_ascii_whitespace().any(|word| word == text);
    if is_rare {
        roff.packages_mut().www.has_rare_macros = true;
        roff.run_lines(RARE.as_bytes());
    }
    is_rare && roff.is_defined(name)
}

fn set_style(roff: &mut Roff, args: &Args) {
    let style = &mut roff.packages_mut().www.style;
    style.color = args.get(0).to_vec().into();
    if args.len() > 1 {
        style.font = args.get(1).to_vec().into();
    }
    if args.len() > 2 {
        style.brackets = [2, 3].map(|at| args.get(at).to_vec().into());
    }
}

impl LinkStyle {
    fn colored(&self, text: &[u8]) -> Vec<u8> {
        [b"\\m[", &self.color[..], b"]", text, b"\\m[]"].concat()
    }

    fn in_font(&self, text: &[u8]) -> Vec<u8> {
        [b"\\f[", &self.font[..], b"]", text, b"\\f[]"].concat()
    }

    fn bracketed(&self, text: &[u8]) -> Vec<u8> {
        [b"\\%", &self.brackets[0][..], text, &self.brackets[1]].concat()
    }
}

fn web_link(roff: &mut Roff, args: &Args) {
    let style = &roff.packages().www.style;
    let address = style.in_font(&breakable(args.get(0)));
    let shown = match args.get(1) {
        [] => style.bracketed(&style.colored(&address)),
        _ => style.bracketed(&address),
    };
    link(roff, args, b"", &shown);
}

fn mail_link(roff: &mut Roff, args: &Args) {
    let style = &roff.packages().www.style;
    let address = style.in_font(args.get(0));
    let shown = match args.get(1) {
        [] => [b"\\%", &style.colored(&address)[..]].concat(),
        _ => style.bracketed(&address),
    };
    // Some pages make `URL` an alias of `MTO`, so the address may be a web address.
    let scheme = if args.get(0).contains(&b':') { "" } else { "mailto:" };
    link(roff, args, scheme.as_bytes(), &shown);
}

/// Sets a link: its text if it has any, then its address as `shown`, then the third argument, which
/// is punctuation.
fn link(roff: &mut Roff, args: &Args, scheme: &[u8], shown: &[u8]) {
    let adjustment = roff.settings().adjustment();
    roff.change(Change::NoAdjustment);
    begin_anchor(roff, scheme, args.get(0));
    let has_address = !args.get(0).is_empty();
    if !args.get(1).is_empty() {
        let text = roff.packages().www.style.colored(args.get(1));
        roff.run_text(&text);
        if has_address {
            roff.run_newline();
        }
    }
    if has_address {
        roff.run_text(shown);
    }
    end_anchor(roff);
    roff.run_text(args.get(2));
    roff.run_newline();
    roff.change(Change::Adjustment(adjustment));
}

/// Lets a line break after each run of slashes.
fn breakable(address: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    for (at, &byte) in address.iter().enumerate() {
        text.push(byte);
        if byte == b'/' && address.get(at + 1).is_some_and(|&next| next != b'/') {
            text.extend(b"\\:");
        }
    }
    text
}
