//! Short copies for musl on x86-64, whose `memcpy` is slow to start.
//!
//! In a release build, `link/build.rs` has the linker send every call of `memcpy` here.

/// The compiler makes a copy of up to so many bytes without calling `memcpy`, even for a small binary.
const WIDEST_MOVE: usize = 16;
/// Above this length musl's copy is the faster, in spite of its slow start.
const LONGEST: usize = 512;

/// # Safety
///
/// As for `memcpy`.
#[unsafe(export_name = "__wrap_memcpy")]
unsafe extern "C" fn copy(to: *mut u8, from: *const u8, length: usize) -> *mut u8 {
    // SAFETY: the caller vouches for `length` bytes, and in each case `N` is at most `length`.
    unsafe {
        match length {
            0 => {}
            1..4 => copy_in_pieces::<1>(to, from, length),
            4..8 => copy_in_pieces::<4>(to, from, length),
            8..WIDEST_MOVE => copy_in_pieces::<8>(to, from, length),
            WIDEST_MOVE..=LONGEST => copy_in_pieces::<WIDEST_MOVE>(to, from, length),
            // This is `memmove`, which the linker leaves to musl.
            _ => to.copy_from(from, length),
        }
    }
    to
}

/// Copies `N` or more bytes, `N` at a time. The last piece may overlap the one before it.
///
/// # Safety
///
/// As for `memcpy`, and `length` is at least `N`.
#[inline(always)]
unsafe fn copy_in_pieces<const N: usize>(to: *mut u8, from: *const u8, length: usize) {
    // `copy_from` allows `to == from`, as compilers expect of `memcpy`.
    let copy_piece = |at: usize| unsafe { to.add(at).copy_from(from.add(at), N) };
    let (mut at, last) = (0, length - N);
    while at < last {
        copy_piece(at);
        at += N;
    }
    copy_piece(last);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_of_any_length_changes_just_its_own_bytes() {
        let from: Vec<u8> = (1..=250).cycle().take(2 * LONGEST).collect();
        for length in 0..LONGEST + 20 {
            let mut to = vec![0; length + 2];
            unsafe { copy(to[1..].as_mut_ptr(), from.as_ptr(), length) };
            assert_eq!(to, [&[0], &from[..length], &[0]].concat());
        }
    }
}
