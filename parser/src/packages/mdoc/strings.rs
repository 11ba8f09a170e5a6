//! The predefined strings, and those of groff's internal ones that pages read.

use rman_devices::Device;

use super::{names, phrase, title};
use crate::packages::Roff;

pub(in crate::packages) fn find(roff: &Roff, name: &[u8]) -> Option<Vec<u8>> {
    match name.strip_prefix(b"doc-") {
        Some(name) => internal(roff, name),
        None => symbol(name, roff.config().device).map(Vec::from),
    }
}

fn internal(roff: &Roff, name: &[u8]) -> Option<Vec<u8>> {
    if name == b"space" {
        return Some(b" ".into());
    }
    let font = |name: &[u8]| match name.strip_suffix(b"-font")? {
        b"Ad" | b"Ar" | b"Em" | b"Fa" | b"Ft" | b"Pa" | b"Va" | b"Xr" => Some(r"\f[I]"),
        b"Cm" | b"Fd" | b"Fl" | b"Fn" | b"Ic" | b"Li" | b"Me" | b"Nm" | b"Sy" => Some(r"\f[B]"),
        b"Er" | b"Ev" | b"No" | b"Tn" => Some(r"\f[R]"),
        _ => None,
    };
    let standard = || names::standard(name.strip_prefix(b"str-St-")?);
    let library = || names::library(name.strip_prefix(b"str-Lb-")?);
    font(name)
        .map(Vec::from)
        .or_else(standard)
        .or_else(library)
        .or_else(|| title::string(roff, name))
}

fn symbol(name: &[u8], device: Device) -> Option<&'static str> {
    let is_spelled_out = device != Device::Utf8;
    Some(match name {
        b"If" if is_spelled_out => "infinity",
        b"Pi" if is_spelled_out => "pi",
        b"ua" if is_spelled_out => "^",
        b"<=" => r"\(<=",
        b">=" => r"\(>=",
        b"aa" => r"\(aa",
        b"ga" => r"\(ga",
        b"lp" => r"\fR(\fP",
        b"rp" => r"\fR)\fP",
        b"q" => r"\(dq",
        b"ua" => r"\(ua",
        b"Ai" => "ANSI",
        b"Am" => "&",
        b"Ba" => phrase::BAR,
        b"Ge" => r"\(>=",
        b"Gt" => ">",
        b"If" => r"\(if",
        b"Le" => r"\(<=",
        b"Lq" => r"\(lq",
        b"Lt" => "<",
        b"Na" => r"\fINaN\fP",
        b"Ne" => r"\(!=",
        b"Pi" => r"\[*p]",
        b"Pm" => r"\(+-",
        b"Px" => "POSIX",
        b"Rq" => r"\(rq",
        _ => return None,
    })
}
