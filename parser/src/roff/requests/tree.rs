//! The requests that do nothing on a terminal, but tell the document tree something.

use rman_devices::MarkKind;

use crate::roff::transcript::codes;
use crate::roff::{Interpreter, Name, Packages, Request, Unit};

/// The type size that a page starts with, in points.
const USUAL_SIZE: i32 = 10;

pub(super) fn find<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    Some(match name {
        b"ps" => point_size,
        b"defcolor" => |roff| _ = roff.name().map(|name| define_color(roff, name)),
        b"mark@tree" => mark,
        _ => return None,
    })
}

fn point_size(roff: &mut Interpreter<impl Packages>) {
    if roff.is_transcribing() {
        // A terminal reports no fault in a size, so the tree does not either.
        let were_muted = std::mem::replace(&mut roff.findings.are_muted, true);
        let (sign, points) = roff.signed_number(Unit::NONE).unwrap_or_default();
        roff.findings.are_muted = were_muted;
        roff.change_size(sign, points);
    }
}

impl<P: Packages> Interpreter<'_, P> {
    /// Sets the type size, or with a `sign` changes it. The size 0 is the previous one.
    pub(in crate::roff) fn change_size(&mut self, sign: i32, points: i32) {
        let growth = match sign {
            0 => (points != 0).then_some(points.saturating_sub(USUAL_SIZE)),
            _ => Some(points.saturating_mul(sign).saturating_add(self.settings().growth().into())),
        };
        self.typesetter.set_growth(growth.map(|points| points.clamp(-100, 100) as i8));
    }
}

/// `.defcolor name scheme components`. The components are fractions, or hexadecimal after `#` (two
/// digits each) or `##` (four).
fn define_color(roff: &mut Interpreter<impl Packages>, name: Name) {
    roff.requests.colors.insert(name);
    if !roff.is_transcribing() {
        return;
    }
    let scheme = roff.word();
    let words = [(); 4].map(|()| String::from_utf8(roff.word()).unwrap_or_default());
    let hexadecimal = |digits: &str, step| {
        let pairs = (0..digits.len()).step_by(step).filter_map(|at| digits.get(at..at + 2));
        pairs.filter_map(|pair| u8::from_str_radix(pair, 16).ok()).collect()
    };
    let components: Vec<u8> = match (words[0].strip_prefix("##"), words[0].strip_prefix('#')) {
        (Some(digits), _) => hexadecimal(digits, 4),
        (_, Some(digits)) => hexadecimal(digits, 2),
        _ => words.iter().filter_map(|word| fraction(roff, word)).collect(),
    };
    roff.transcript.palette.define(name, &scheme, &components);
}

/// A colour's component such as `0.5` or `0.5f`, as a share of 255.
fn fraction(roff: &mut Interpreter<impl Packages>, text: &str) -> Option<u8> {
    const WHOLE: i32 = 1 << 16;
    let value =
        roff.evaluate(Some(text).filter(|text| !text.is_empty())?.as_bytes(), Unit::FRACTION)?;
    Some(((value.clamp(0, WHOLE) * 255 + WHOLE / 2) / WHOLE) as u8)
}

/// `.mark@tree what [number]`, with which the built-in ms and me say what their text is. `what` is
/// `paragraph`, `tag`, `end-tag`, `sheet`, or the part of the document that later lines belong to.
fn mark(roff: &mut Interpreter<impl Packages>) {
    match &roff.word()[..] {
        _ if !roff.is_transcribing() => {}
        b"paragraph" => roff.begin_mark(MarkKind::Paragraph, None),
        b"tag" => roff.begin_mark(MarkKind::Tag, None),
        b"end-tag" => roff.end_mark(MarkKind::Tag),
        b"sheet" => roff.run_sheet_start(),
        part => {
            let code = codes::of_part(part, roff.count(0) as u8);
            roff.typesetter.set_part(code.unwrap_or(0));
        }
    }
}
