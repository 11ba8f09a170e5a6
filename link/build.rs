//! Gives the linker a script: `slim.ld` for the slim build, and otherwise `order.ld`, which puts
//! together the code that showing a page runs.
//!
//! The kernel maps a program in pieces of 64 KiB as they are touched. Scattered over the binary,
//! that code takes more than twice as many of them.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=link");
    let variable = |name| env::var(name).unwrap_or_default();
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    // mold and gold cannot add to their own layout, so a linker other than Rust's rules the script out.
    let has_usual_linker = variable("RUSTC_LINKER").is_empty()
        && !flags.replace("linker=rust-lld", "").contains("link");
    let is_slim = variable("CARGO_FEATURE_CLI").is_empty();
    let script = match variable("TARGET").as_str() {
        _ if variable("PROFILE") != "release" || !has_usual_linker => return,
        "x86_64-unknown-linux-gnu" | "x86_64-unknown-linux-musl" | "aarch64-unknown-linux-musl"
            if is_slim =>
        {
            "slim.ld"
        }
        "x86_64-unknown-linux-gnu" if flags.contains("relocation-model=static") => "order.ld",
        _ => return,
    };
    println!("cargo::rustc-link-arg-bins=-T{}/link/{script}", variable("CARGO_MANIFEST_DIR"));
}
