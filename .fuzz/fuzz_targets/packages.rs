//! What `--fetch` reads from files. A line of two percent signs separates dpkg's status, a package's
//! list of files, a group of alternatives, and the record of fetched pages.
#![no_main]

use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs, process};

use rman_fetch::{PagePath, Record, System};

const FILES: [&str; 4] = ["status", "info/tea.list", "alternatives/tea", "rman.fetched"];

static DATABASE: LazyLock<PathBuf> = LazyLock::new(|| {
    let database = env::temp_dir().join(format!("rman-fuzz-{}", process::id()));
    for directory in ["info", "alternatives"] {
        fs::create_dir_all(database.join(directory)).unwrap();
    }
    // SAFETY: libFuzzer's only other thread watches the memory, and reads no variable.
    unsafe { env::set_var("DPKG_ADMINDIR", &database) };
    database
});

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut texts = input.split("\n%%\n");
    for file in FILES {
        fs::write(DATABASE.join(file), texts.next().unwrap_or_default()).unwrap();
    }
    let (system, record) = (System::detect(), Record::read(&DATABASE).unwrap_or_default());
    _ = system.origin("tea", |_| true, None);
    _ = (system.has_more_to_fetch(&record), system.linux_pages(Some("2"), None, &record));
    for page in input.lines().filter_map(PagePath::parse) {
        let place = page.to_string();
        let is_plain = |part| matches!(part, Component::Normal(_));
        assert!(Path::new(&place).components().all(is_plain), "{place} leaves the hierarchy");
        assert_eq!(PagePath::parse(&format!("man/{place}")).as_ref(), Some(&page));
        _ = record.source_of(&page).map(|fetched| system.is_outdated(fetched));
    }
});
