//! Source for preprocessors that rman lacks, such as pic and refer. It is shown verbatim, and not
//! filled into the prose.

use rman_layout::Change;

use crate::Problem;
use crate::packages::Roff;
use crate::roff::Name;

/// The macro that begins a region, those that end it, and the program that it is meant for.
const REGIONS: [(Name, &[&[u8]], &str); 5] = [
    (Name::short(b"PS"), &[b".PE", b".PF", b".PY"], "pic"),
    (Name::short(b"["), &[b".]"], "refer"),
    (Name::short(b"R1"), &[b".R2"], "refer"),
    (Name::short(b"G1"), &[b".G2"], "grap"),
    (Name::short(b"cstart"), &[b".cend"], "chem"),
];

/// The opening macros for which no end was found. The rest of the input is not searched for them
/// again, which would take quadratic time.
pub(super) type Unended = Vec<Name>;

pub(super) fn starts_region(name: Name) -> bool {
    REGIONS.iter().any(|&(start, ..)| start == name)
}

/// Shows the region whose opening line has just been read. Returns false if there is no region
/// after all.
pub(super) fn show(roff: &mut Roff, name: Name) -> bool {
    let Some(&(_, ends, program)) = REGIONS.iter().find(|&&(start, ..)| start == name) else {
        return false;
    };
    // A manual page that defines such a macro means something else by it.
    if roff.package().is_for_manuals() && roff.string(name).is_some() {
        return false;
    }
    if roff.packages().foreign.contains(&name) {
        return false;
    }
    let Some(length) = extent(roff.unread_input(), ends) else {
        roff.packages_mut().foreign.push(name);
        return false;
    };
    roff.warn(Problem::Unprocessed(program));
    let source = roff.take_input(length);
    let fill = roff.settings().fill();
    roff.run_break();
    roff.change(Change::Fill(false));
    for line in source.split_inclusive(|&byte| byte == b'\n') {
        let line = line.trim_ascii_end();
        if !is_end(line, ends) {
            let pieces: Vec<_> = line.split(|&byte| byte == b'\\').collect();
            roff.run_text(&[br"\&", &pieces.join(&br"\e"[..])[..]].concat());
            roff.run_newline();
        }
    }
    roff.change(Change::Fill(fill));
    true
}

fn is_end(line: &[u8], ends: &[&[u8]]) -> bool {
    ends.iter().any(|end| line.starts_with(end))
}

/// The length of the rest of the region, with its last line.
fn extent(rest: &[u8], ends: &[&[u8]]) -> Option<usize> {
    let mut length = 0;
    let has_end = rest.split_inclusive(|&byte| byte == b'\n').any(|line| {
        length += line.len();
        is_end(line, ends)
    });
    // pic's own output starts with a comment or by saving settings. It is roff, and has to be run.
    let is_processed = rest.starts_with(b".\\\" ") || rest.starts_with(b".nr 00");

    (has_end && !is_processed).then_some(length)
}
