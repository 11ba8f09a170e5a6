//! Shares the width of the page among the columns of a table.

use std::ops::Range;

use crate::geometry::Length;
use crate::stack::extent::Extent;

/// The extent of each column, from those of the cells. A cell that spans columns widens them all
/// alike, if they are too narrow for it.
pub fn of_columns(count: usize, cells: &mut [(Range<usize>, Extent)]) -> Vec<Extent> {
    cells.sort_by_key(|(columns, _)| columns.len());
    let mut extents = vec![Extent::default(); count];
    for (columns, cell) in cells.iter() {
        let own = &mut extents[columns.clone()];
        let lack = |width: fn(&Extent) -> Length| {
            (width(cell) - own.iter().map(width).sum()).max(Length::ZERO) / own.len() as f32
        };
        let (least, natural) = (lack(|extent| extent.least), lack(|extent| extent.natural));
        for extent in own {
            extent.least += least;
            extent.natural = (extent.natural + natural).max(extent.least);
        }
    }
    extents
}

/// The width at which a table reads well: prose may wrap, but not to less than `prose`.
pub fn comfortable(columns: &[Extent], prose: Length) -> Length {
    columns.iter().map(|column| column.natural.min(prose).max(column.least)).sum()
}

/// Gives each column its natural width if there is room. Otherwise the widest columns are narrowed
/// to one width, and words are cut only if wrapping is not enough.
pub fn share(columns: &[Extent], room: Length) -> Vec<Length> {
    let cuts_words =
        columns.iter().map(|column| column.least).sum::<Length>() > room + Length::TOLERANCE;
    let widths = |cap: Length| {
        columns.iter().map(move |column| match cuts_words {
            true => column.least.min(cap),
            false => column.natural.min(cap).max(column.least),
        })
    };
    let (mut fits, mut too_wide) = (Length::ZERO, room * 2.0);
    for _ in 0..24 {
        let cap = (fits + too_wide) / 2.0;
        if widths(cap).sum::<Length>() <= room + Length::TOLERANCE {
            fits = cap;
        } else {
            too_wide = cap;
        }
    }
    widths(fits).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::pt;

    fn shared(columns: &[(f32, f32)], room: f32) -> Vec<f32> {
        let extent =
            |&(least, natural): &(f32, f32)| Extent { least: pt(least), natural: pt(natural) };
        let columns: Vec<_> = columns.iter().map(extent).collect();
        share(&columns, pt(room)).iter().map(|width| width.to_points().round()).collect()
    }

    #[test]
    fn the_widest_columns_give_way_first() {
        let columns = [(10.0, 30.0), (20.0, 200.0), (60.0, 90.0)];
        assert_eq!(shared(&columns, 400.0), [30.0, 200.0, 90.0]);
        assert_eq!(shared(&columns, 140.0), [30.0, 50.0, 60.0]);
        assert_eq!(shared(&columns, 70.0), [10.0, 20.0, 40.0]);
    }
}
