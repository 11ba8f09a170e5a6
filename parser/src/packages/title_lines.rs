//! The tidy layout of a header or footer, whose three parts are never overprinted or shortened.

use rman_layout::{Change, Columns, Item};

use crate::packages::Roff;
use crate::roff::MeasuredText;

/// The least distance between two parts.
const GAP: Columns = Columns(2);

/// Sets a header or footer. If the parts do not fit, the right one is dropped, since it only
/// repeats the page's name. If the other two still do not fit, each gets its own lines.
pub(super) fn set(roff: &mut Roff, parts: [MeasuredText; 3]) {
    let length = roff.settings().title_length();
    let [left, middle, right] = [0, 1, 2].map(|part| parts[part].1);
    if (left.max(right) + GAP).times(2) + middle <= length {
        return roff.run_title(parts);
    }
    let [first, second, third] = parts;
    let spare = length - left - middle - right;
    if spare >= GAP.times(2) {
        let (mut nodes, gap) = (first.0, spare.half());
        nodes.push(Item::Motion(gap).into());
        nodes.extend(second.0);
        roff.run_title([(nodes, left + gap + middle), MeasuredText::default(), third]);
    } else if left + GAP + middle <= length {
        roff.run_title([first, MeasuredText::default(), second]);
    } else {
        roff.change(Change::LineLength(Some(length)));
        roff.change(Change::NoAdjustment);
        roff.change(Change::Hyphenation(rman_layout::HyphenMode::OFF));
        for (nodes, _) in [first, second] {
            roff.run_refill(&nodes);
            roff.run_break();
        }
    }
}
