//! The order of packages' versions.

use std::cmp::Ordering;

/// Compares versions of the form `[epoch:]upstream[-revision]` by Debian's rules.
///
/// rpm's and pacman's rules differ only in corners, and the order only serves to choose the
/// nearest version when the installed one is gone.
pub(crate) fn compare(a: &str, b: &str) -> Ordering {
    parts(a).map(sort_key).cmp(&parts(b).map(sort_key))
}

fn parts(version: &str) -> [&str; 3] {
    let (epoch, rest) = version.split_once(':').unwrap_or(("0", version));
    let (upstream, revision) = rest.rsplit_once('-').unwrap_or((rest, "0"));
    [epoch, upstream, revision]
}

/// Splits a part into runs of other characters, each with the number that follows it.
fn sort_key(mut part: &str) -> Vec<(Vec<i32>, u64)> {
    // A tilde comes before the end of a run, and the end before letters, and those before the rest.
    const END: i32 = 0;
    let weight = |byte: u8| match byte {
        b'~' => -1,
        _ if byte.is_ascii_alphabetic() => i32::from(byte),
        _ => i32::from(byte) + 256,
    };
    let mut key = Vec::new();
    while !part.is_empty() {
        let (text, rest) =
            part.split_at(part.find(|c: char| c.is_ascii_digit()).unwrap_or(part.len()));
        let (digits, rest) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
        key.push((text.bytes().map(weight).chain([END]).collect(), digits.parse().unwrap_or(0)));
        part = rest;
    }
    key.push((vec![END], 0));
    key
}

#[cfg(test)]
mod tests {
    #[test]
    fn versions_are_in_debians_order() {
        let versions = [
            "1.0~rc1-1",
            "1.0-1",
            "1.0-1+deb12u1",
            "1.0-2",
            "1.0a-1",
            "1.9-1",
            "1.10-1",
            "1:0.1-1",
        ];
        for pair in versions.windows(2) {
            assert!(super::compare(pair[0], pair[1]).is_lt(), "{pair:?}");
        }
    }
}
