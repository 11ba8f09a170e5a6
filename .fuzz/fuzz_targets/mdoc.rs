//! roff with the mdoc macros.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rman_fuzz::check(
    ".Dd May 1, 2020\n.Dt A 1\n.Os\n.Sh NAME\n",
    bytes,
    ""
));
