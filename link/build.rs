//! Tells the linker how to put a release build together.
//!
//! Its script is `slim.ld` for the slim build, and otherwise `order.ld`, which puts together the code
//! that showing a page runs. The kernel maps a program in pieces of 64 KiB as they are touched.
//! Scattered over the binary, that code takes more than twice as many of them.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=link");
    if variable("PROFILE") != "release" {
        return;
    }
    if let Some(script) = script() {
        println!("cargo::rustc-link-arg-bins=-T{}/link/{script}", variable("CARGO_MANIFEST_DIR"));
    }
    // The replacement is in `memory/src/copy.rs`. Unoptimised, it might call itself.
    let is_optimised = variable("OPT_LEVEL") != "0" && !flags().contains("opt-level=0");
    if variable("TARGET") == "x86_64-unknown-linux-musl" && is_optimised {
        let through_compiler = if flags().contains("linker=rust-lld") { "" } else { "-Wl," };
        println!("cargo::rustc-link-arg-bins={through_compiler}--wrap=memcpy");
    }
}

fn script() -> Option<&'static str> {
    // mold and gold cannot add to their own layout, so a linker other than Rust's rules the script out.
    let has_usual_linker = variable("RUSTC_LINKER").is_empty()
        && !flags().replace("linker=rust-lld", "").contains("link");
    let is_slim = variable("CARGO_FEATURE_CLI").is_empty();
    let has_fixed_address = flags().contains("relocation-model=static");
    match variable("TARGET").as_str() {
        _ if !has_usual_linker => None,
        "x86_64-unknown-linux-gnu" | "x86_64-unknown-linux-musl" | "aarch64-unknown-linux-musl"
            if is_slim =>
        {
            Some("slim.ld")
        }
        "x86_64-unknown-linux-gnu" | "x86_64-unknown-linux-musl" if has_fixed_address => {
            Some("order.ld")
        }
        _ => None,
    }
}

fn flags() -> String {
    variable("CARGO_ENCODED_RUSTFLAGS")
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}
