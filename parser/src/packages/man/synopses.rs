//! `.SY` and `.YS`: the synopsis of a command or function, whose later lines are indented past its
//! name.
//!
//! ```text
//! .SY tar                  tar [-c] [-v]
//! [-c] [-v] [-f file]          [-f file]
//! .YS
//! ```

use rman_layout::{Adjustment, Change, Columns, HyphenMode};

use super::paragraphs::hanging;
use crate::packages::{Native, Roff};
use crate::roff::{Args, Name};

#[derive(Debug, Default)]
pub(super) struct Synopses {
    pub(super) is_open: bool,
    before: Option<SavedSettings>,
    /// The hanging indent that `.YS` with an argument has kept for the next synopsis.
    kept_indent: Option<Columns>,
}

/// The settings that `.YS` restores.
#[derive(Clone, Copy, Debug)]
struct SavedSettings {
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
        roff.run_break();
        roff.change(Change::NoSpace(true));
    } else {
        let settings = roff.settings();
        let (adjustment, hyphen_mode) = (settings.adjustment(), settings.hyphen_mode());
        let before = SavedSettings { indent: settings.indent(), adjustment, hyphen_mode };
        roff.man_mut().synopsis.before = Some(before);
        roff.change(Change::Adjustment(Adjustment::LEFT));
        roff.change(Change::Hyphenation(HyphenMode::OFF));
    }
    // Only pages for groff 1.24 give a second argument or keep an indent.
    let kept_indent = roff.man_mut().synopsis.kept_indent.take();
    if args.len() > 1 || kept_indent.is_some() {
        return begin_in_line(roff, args, kept_indent);
    }
    let width = roff.measure(args.get(0)).1 + Columns::ONE;
    roff.set_value(roff.man().prevailing_indent, width.units());
    hanging(roff, None);
    roff.man_mut().paragraphs.owes_empty_word = true;
    roff.run_macro(Name::short(b"B"), &[args.get(0)]);
}

/// groff 1.24's form of `.SY`. It continues the current line, which may hold a function's return
/// type, and indents later lines to the end of the name.
fn begin_in_line(roff: &mut Roff, args: &Args, kept_indent: Option<Columns>) {
    let suffix = if args.len() > 1 { args.get(1) } else { br"\ " };
    roff.run_macro(Name::short(b"B"), &[&[args.get(0), suffix, br"\c"].concat()]);
    let start = roff.layout().line().indent().unwrap_or_default();
    roff.change(Change::Indent(kept_indent.unwrap_or(start + roff.layout().line().width())));
}

fn end(roff: &mut Roff, args: &Args) {
    let unset = SavedSettings {
        indent: Columns::ZERO,
        adjustment: Adjustment::LEFT,
        hyphen_mode: HyphenMode::OFF,
    };
    let kept_indent = (!args.is_empty()).then(|| roff.settings().indent());
    let synopsis = &mut roff.man_mut().synopsis;
    (synopsis.is_open, synopsis.kept_indent) = (false, kept_indent);
    let SavedSettings { indent, adjustment, hyphen_mode } = synopsis.before.unwrap_or(unset);
    roff.run_indent(indent);
    roff.change(Change::Adjustment(adjustment));
    roff.change(Change::Hyphenation(hyphen_mode));
}
