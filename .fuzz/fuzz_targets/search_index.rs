//! Any bytes as a search index. Checksums are not tested in a build for fuzzing.
#![no_main]

use rman_search::{Index, Query, Storage};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(index) = Index::open(Storage::Memory(input.to_vec())) else { return };
    for words in ["list the membres of a compressedpage -x", "\"members out\""] {
        let Ok(query) = Query::new(words, "").with_halves(&index) else { return };
        _ = rman_search::rank_pages(&[(&index, &query)], &|_| true, 10);
        _ = rman_search::respell(words, &[(&index, &query)]);
    }
    let kept: Vec<_> = (0..index.page_count()).collect();
    if let Ok(merged) = Index::merge("", Some((&index, &kept)), Vec::new()) {
        assert_eq!(Index::open(Storage::Memory(merged)).unwrap().page_count(), kept.len());
    }
});
