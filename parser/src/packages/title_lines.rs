//! The tidy layout of a header or footer, whose parts never overprint or cut each other.

use rman_layout::{Change, Columns, Item};

use crate::packages::Roff;
use crate::roff::Piece;

/// The least distance between two parts.
const GAP: Columns = Columns(2);

/// Sets a title line. Where it is crowded it goes without its last part, which the header's first
/// repeats, and then takes more lines.
pub(super) fn set(roff: &mut Roff, parts: [Piece; 3]) {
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
        roff.run_title([(nodes, left + gap + middle), Piece::default(), third]);
    } else if left + GAP + middle <= length {
        roff.run_title([first, Piece::default(), second]);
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
