//! The readers of packages and archives.
#![no_main]

use std::io::Cursor;
use std::path::{Component, Path};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(pages) = rman_fetch::archive::read(bytes.len() as u64, Cursor::new(bytes)) else {
        return;
    };
    for place in pages.keys().map(ToString::to_string) {
        let is_plain = |part| matches!(part, Component::Normal(_));
        assert!(Path::new(&place).components().all(is_plain), "{place} leaves the hierarchy");
    }
});
