//! The configuration file.
#![no_main]

use std::path::Path;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut config = rman_manpath::ManpathConfig::default();
    if config.add(Path::new("fuzz"), bytes).is_ok() {
        _ = config.width_for_catman();
        config.global_roots().for_each(|root| _ = config.cat_root(&root.join("de")));
    }
});
