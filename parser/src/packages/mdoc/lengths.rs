//! The widths and offsets that lists and displays are given.

use rman_layout::Columns;

use super::boxes::{self, Purpose};
use crate::packages::Roff;
use crate::roff::Unit;

/// The indent of a display, and the width of a list's tags unless it says otherwise.
pub(super) const INDENT: Columns = Columns(6);

/// The width that a macro's name stands for, as in `-width Fl`. It is the room that the macro's
/// output usually needs.
fn width_of_macro(name: &[u8]) -> Option<Columns> {
    Some(Columns(match std::str::from_utf8(name).ok()? {
        "Ac" | "Ap" | "At" | "Bc" | "Bl" | "Bx" | "Dc" | "Dx" | "Ec" | "El" | "Ex" | "Fc"
        | "Fx" | "Ns" | "Nx" | "Oc" | "Ox" | "Pc" | "Qc" | "Rv" | "Sc" | "Ta" | "Ux" | "Xc"
        | "Xo" => 0,
        "Ds" | "Lk" | "Me" | "Ms" | "Mt" | "Os" | "Sy" => 6,
        "Bf" | "Bk" | "Bt" | "D1" | "Dl" | "Dt" | "Ef" | "Ek" | "Ft" | "It" | "Lp" | "Nd"
        | "Pp" | "Sh" | "Sm" | "Ss" | "St" | "Ud" | "Vt" => 8,
        "Cm" | "Em" | "Fl" | "Ic" | "Nm" | "Oo" | "Tn" | "Xr" => 10,
        "Lb" => 11,
        "Ad" | "An" | "Ao" | "Aq" | "Ar" | "Bo" | "Bq" | "Bro" | "Brq" | "Cd" | "Do" | "Dq"
        | "Dv" | "En" | "Eo" | "Eq" | "Es" | "Fa" | "Fd" | "Fr" | "In" | "No" | "Pf" | "Po"
        | "Pq" | "Qo" | "Qq" | "So" | "Sq" | "Va" => 12,
        "Op" => 14,
        "Ev" => 15,
        "Fn" | "Fo" | "Li" | "Ql" | "Sx" => 16,
        "Er" => 17,
        "Pa" => 32,
        _ => return None,
    }))
}

/// Reads a number with a unit, such as `10n`. groff also treats a bare number below ten as a
/// length.
fn scaled_number(roff: &mut Roff, text: &[u8]) -> Option<Columns> {
    let (last, number) = text.split_last()?;
    let has_unit =
        b"icpPmMnvu".contains(last) && number.last().is_some_and(|b| b"0123456789.".contains(b));
    let is_length = match has_unit {
        true => number.iter().all(|byte| b"0123456789.+-*/".contains(byte)),
        false => {
            str::from_utf8(text).ok()?.parse::<f32>().is_ok_and(|value| value < 10.0)
                && (text[0].is_ascii_digit() || text[0] == b'.')
        }
    };
    if is_length { roff.evaluate(text, Unit::BASIC).map(Columns::from_units) } else { None }
}

/// The width of sample text. A sample that is a macro line, as in `-width ".Fl long"`, is run to
/// measure what it prints.
pub(super) fn sample(roff: &mut Roff, text: &[u8]) -> Columns {
    let name = text.strip_prefix(b".").and_then(|line| line.split(|&byte| byte == b' ').next());
    if name.and_then(width_of_macro).is_none() {
        return roff.measure(text).1;
    }
    roff.spend(roff.mdoc().name.len());
    let state = roff.mdoc_mut();
    let outside =
        (state.name.clone(), state.spacing, state.synopsis, state.authors, state.parameters);
    let (section, lists) = (std::mem::take(&mut state.section), std::mem::take(&mut state.lists));
    let depth = state.boxes.len();
    boxes::begin(roff, Purpose::Measurement);

    let line = text.strip_prefix(b".It ").map_or(text.to_vec(), |rest| [b".No ", rest].concat());
    roff.run_lines(&[&line[..], b"\n"].concat());
    let mut width = Columns::ZERO;
    while roff.mdoc().boxes.len() > depth
        && let Some(content) = boxes::innermost(roff).and_then(|purpose| boxes::end(roff, purpose))
    {
        width += content.width;
    }
    let state = roff.mdoc_mut();
    (state.name, state.spacing, state.synopsis, state.authors, state.parameters) = outside;
    (state.section, state.lists) = (section, lists);
    width
}

/// The argument of `-width`.
pub(super) fn width(roff: &mut Roff, text: &[u8]) -> Columns {
    let width = scaled_number(roff, text)
        .or_else(|| width_of_macro(text))
        .unwrap_or_else(|| sample(roff, text));
    // A sample `.It` line is at least as wide as the tag column of a list with the default width.
    if text.starts_with(b".It ") && width <= INDENT { INDENT + super::lists::GUTTER } else { width }
}

/// The argument of `-offset`.
pub(super) fn offset(roff: &mut Roff, text: &[u8]) -> Columns {
    match text {
        b"indent" => INDENT,
        _ => scaled_number(roff, text)
            .or_else(|| width_of_macro(text))
            .unwrap_or_else(|| roff.measure(text).1),
    }
}
