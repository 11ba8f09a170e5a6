//! Has the linker put together the code that showing a page runs.
//!
//! The kernel maps a program in pieces of 64 KiB as they are touched. Scattered over the binary,
//! that code takes more than twice as many of them.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=link/order.ld");
    let variable = |name| env::var(name).unwrap_or_default();
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    // mold and gold cannot add to their own layout, so any choice of linker rules the script out.
    let has_usual_linker = variable("RUSTC_LINKER").is_empty() && !flags.contains("link");
    if variable("TARGET") == "x86_64-unknown-linux-gnu"
        && variable("PROFILE") == "release"
        && flags.contains("relocation-model=static")
        && has_usual_linker
    {
        println!("cargo::rustc-link-arg-bins=-T{}/link/order.ld", variable("CARGO_MANIFEST_DIR"));
    }
}
