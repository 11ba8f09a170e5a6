//! The whatis index, both as it comes and with checksums that let the records be reached.
#![no_main]

use rman_manpath::Index;

const PARTS: usize = 257;

/// An index whose parts are the input, split at each byte 1.
fn with_table(input: &[u8]) -> Vec<u8> {
    let mut parts: Vec<&[u8]> = input.splitn(PARTS, |&byte| byte == 1).collect();
    parts.resize(PARTS, b"");
    let mut bytes = b"rman index 1\n".to_vec();
    let mut end = bytes.len() + 8 * PARTS;
    for part in &parts {
        end += part.len();
        bytes.extend((end as u32).to_le_bytes());
        bytes.extend(crc32fast::hash(part).to_le_bytes());
    }
    [bytes, parts.concat()].concat()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    for index in [input.to_vec(), with_table(input)].into_iter().filter_map(Index::from_bytes) {
        for entry in index.entries().chain(index.entries_mentioning(&["a", "Bc"])) {
            assert!(!entry.file.contains('/'));
            _ = entry.has_alias(entry.name);
        }
    }
});
