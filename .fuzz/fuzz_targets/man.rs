//! roff with the man macros.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rman_fuzz::check(".TH A 1\n", bytes, ""));
