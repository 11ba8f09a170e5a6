//! The characters of large brackets, which are called fences.

use rman_devices::Device;

/// How a bracket is drawn.
pub(super) enum Fence<'n> {
    /// An upright character.
    Whole(&'n str),
    /// The special characters that a tall bracket is built from. They have no height on a terminal,
    /// so all are printed in one cell.
    Parts(&'static [&'static str]),
}

pub(super) fn fence(name: &str, is_left: bool, device: Device) -> Fence<'_> {
    let (whole, parts): (_, &[_]) = match (name, is_left) {
        ("(", _) => (name, &["parenlefttp", "parenleftbt"]),
        (")", _) => (name, &["parenrighttp", "parenrightbt"]),
        ("[", _) => (name, &["bracketlefttp", "bracketleftbt"]),
        ("]", _) => (name, &["bracketrighttp", "bracketrightbt"]),
        ("{", _) => (name, &["lt", "lk", "lb"]),
        ("}", _) => (name, &["rt", "rk", "rb"]),
        ("floor", true) => (r"\[lf]", &["bracketleftbt"]),
        ("floor", false) => (r"\[rf]", &["bracketrightbt"]),
        ("ceiling", true) => (r"\[lc]", &["bracketlefttp"]),
        ("ceiling", false) => (r"\[rc]", &["bracketrighttp"]),
        ("||", _) => ("|", &[]),
        ("<", _) => (r"\[la]", &[]),
        (">", _) => (r"\[ra]", &[]),
        ("uparrow", _) => (r"\[ua]", &[]),
        ("downarrow", _) => (r"\[da]", &[]),
        ("updownarrow", _) => (r"\[va]", &[]),
        _ => (name, &[]),
    };
    if device == Device::Utf8 && !parts.is_empty() {
        Fence::Parts(parts)
    } else {
        Fence::Whole(whole)
    }
}
