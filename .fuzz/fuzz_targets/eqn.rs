//! An equation.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rman_fuzz::check(".TH A 1\n.EQ\n", bytes, "\n.EN\n"));
