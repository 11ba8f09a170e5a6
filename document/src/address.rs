//! URLs: which may become links, percent-encoding, and making one from a page's name.

use std::fmt::Write;

/// The signs that have a meaning in an address, and so stay as they are in a whole one.
const DELIMITERS: &[u8] = b":/?@!$&'()*,;=%";

/// Whether following an address can do no more than fetch something or write a mail.
pub fn is_safe(address: &str) -> bool {
    let has_scheme = |scheme: &str| {
        address.len() > scheme.len()
            && address.as_bytes()[..scheme.len()].eq_ignore_ascii_case(scheme.as_bytes())
    };
    ["http://", "https://", "ftp://", "mailto:"].into_iter().any(has_scheme)
}

/// Appends text with every byte that is no letter, digit, or one of `-._~+` and `kept`, written as `%XX`.
fn encode(text: &str, kept: &[u8], out: &mut String) {
    let (bytes, mut written) = (text.as_bytes(), 0);
    let starts_code = |at: usize| {
        bytes.get(at + 1..at + 3).is_some_and(|code| code.iter().all(u8::is_ascii_hexdigit))
    };
    for (at, &byte) in bytes.iter().enumerate() {
        let is_plain =
            byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'_' | b'~' | b'+');
        if !is_plain && (!kept.contains(&byte) || byte == b'%' && !starts_code(at)) {
            out.push_str(text.get(written..at).unwrap_or_default());
            _ = write!(out, "%{byte:02X}");
            written = at + 1;
        }
    }
    out.push_str(&text[written..]);
}

/// An address with each byte that a URL may not hold percent-encoded.
pub fn encoded(address: &str) -> String {
    let mut out = String::with_capacity(address.len());
    let (place, fragment) = address.split_once('#').map_or((address, None), |(a, b)| (a, Some(b)));
    let (start, rest) = place.split_at(end_of_ipv6_host(place).unwrap_or(0));
    out.push_str(start);
    encode(rest, DELIMITERS, &mut out);
    if let Some(fragment) = fragment {
        out.push('#');
        encode(fragment, DELIMITERS, &mut out);
    }
    out
}

/// Where a host such as `[::1]` ends. It is the one place where an address keeps its brackets.
fn end_of_ipv6_host(address: &str) -> Option<usize> {
    let (scheme, rest) = address.split_once("://[")?;
    let (host, rest) = rest.split_once(']')?;
    let is_host = scheme.bytes().all(|byte| byte.is_ascii_alphabetic())
        && host.bytes().all(|byte| byte.is_ascii_hexdigit() || b":.".contains(&byte));
    is_host.then_some(address.len() - rest.len())
}

/// Appends an anchor as the fragment of an address, with its `#`.
pub(crate) fn append_fragment(anchor: &str, out: &mut String) {
    out.push('#');
    encode(anchor, b"/", out);
}

/// Appends text as one path component, encoded so that it can add neither a scheme nor a directory.
pub(crate) fn append_component(text: &str, out: &mut String) {
    encode(text, b"", out);
}

/// A template with `%N` and `%S` replaced by a page's name and section.
pub fn from_template(template: &str, name: &str, section: &str) -> String {
    let (mut address, mut rest) = (String::with_capacity(template.len() + name.len()), template);
    while let Some((before, after)) = rest.split_once('%') {
        address.push_str(before);
        match after.as_bytes().first() {
            Some(b'N') => append_component(name, &mut address),
            Some(b'S') => append_component(section, &mut address),
            _ => {
                address.push('%');
                rest = after;
                continue;
            }
        }
        rest = &after[1..];
    }
    address + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_four_schemes_are_safe() {
        assert!(is_safe("HTTPS://a.org") && is_safe("mailto:a@b.org"));
        assert!(
            !is_safe("javascript:alert(1)") && !is_safe(" http://a.org") && !is_safe("file:///a")
        );
    }

    #[test]
    fn a_name_cannot_change_where_a_template_leads() {
        assert_eq!(
            from_template("%N.%S%20.html", "javascript:../a", "1"),
            "javascript%3A..%2Fa.1%20.html"
        );
    }

    #[test]
    fn only_a_host_keeps_its_brackets() {
        assert_eq!(encoded("http://[::1]:80/[a]"), "http://[::1]:80/%5Ba%5D");
    }

    #[test]
    fn an_address_keeps_its_own_codes() {
        assert_eq!(encoded("http://a.org/%41 \"%z#b#c"), "http://a.org/%41%20%22%25z#b%23c");
    }
}
