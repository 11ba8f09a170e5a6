//! `.SY` and `.YS`: a command or function whose later lines hang.

use rman_layout::{Adjustment, Columns, HyphenMode, Settings};

use super::paragraphs::hanging;
use crate::packages::{Native, Roff};
use crate::roff::{Args, Name};

#[derive(Debug, Default)]
pub(super) struct Synopses {
    pub(super) is_open: bool,
    before: Option<Before>,
    /// The hanging indent that `.YS` with an argument has kept for the next synopsis.
    kept_indent: Option<Columns>,
}

/// What `.YS` puts back.
#[derive(Clone, Copy, Debug)]
struct Before {
    indent: Columns,
    adjustment: Adjustment,
    hyphen_mode: HyphenMode,
}

pub(super) fn find(name: &[u8]) -> Option<Native> {
    Some(match name {
        b"SY" => begin,
        b"YS" => end,
        _ => return None,
    })
}

fn begin(roff: &mut Roff, args: &Args) {
    if std::mem::replace(&mut roff.man_mut().synopsis.is_open, true) {
        roff.break_line();
        roff.no_space();
    } else {
        let &Settings { indent, adjustment, hyphen_mode, .. } = roff.settings();
        let before = Before { indent: indent.get(), adjustment, hyphen_mode };
        roff.man_mut().synopsis.before = Some(before);
        roff.set_adjustment(Adjustment::LEFT);
        roff.set_hyphenation(HyphenMode::OFF);
    }
    // Only pages for groff 1.24 give a second argument or keep an indent.
    let kept_indent = roff.man_mut().synopsis.kept_indent.take();
    if args.len() > 1 || kept_indent.is_some() {
        return begin_in_line(roff, args, kept_indent);
    }
    let width = roff.measure(args.get(0)).1 + Columns::ONE;
    roff.set_value(roff.man().prevailing_indent, width.units());
    hanging(roff, None);
    roff.call(Name::short(b"B"), &[args.get(0)]);
}

/// Goes on with the line, which may hold a function's type, and hangs from the end of the keyword.
fn begin_in_line(roff: &mut Roff, args: &Args, kept_indent: Option<Columns>) {
    let suffix = if args.len() > 1 { args.get(1) } else { br"\ " };
    roff.call(Name::short(b"B"), &[&[args.get(0), suffix, br"\c"].concat()]);
    let start = roff.line().indent().unwrap_or_default();
    roff.set_indent(kept_indent.unwrap_or(start + roff.line().width()));
}

fn end(roff: &mut Roff, args: &Args) {
    let unset = Before {
        indent: Columns::ZERO,
        adjustment: Adjustment::LEFT,
        hyphen_mode: HyphenMode::OFF,
    };
    let kept_indent = (!args.is_empty()).then(|| roff.settings().indent.get());
    let synopsis = &mut roff.man_mut().synopsis;
    (synopsis.is_open, synopsis.kept_indent) = (false, kept_indent);
    let before = synopsis.before.unwrap_or(unset);
    roff.indent(before.indent);
    roff.set_adjustment(before.adjustment);
    roff.set_hyphenation(before.hyphen_mode);
}
