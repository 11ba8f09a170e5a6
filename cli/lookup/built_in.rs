//! rman's own manual pages. They are compiled into the binary, so they need not be installed.

use rman_manpath::{Contents, PageFile};

pub struct BuiltInPage {
    pub name: &'static str,
    pub section: &'static str,
    pub source: &'static str,
}

pub static PAGES: [BuiltInPage; 2] = [
    BuiltInPage { name: "rman", section: "1", source: include_str!("../../man/rman.1") },
    BuiltInPage {
        name: "rman-config",
        section: "5",
        source: include_str!("../../man/rman-config.5"),
    },
];

impl BuiltInPage {
    pub fn page(&self) -> PageFile {
        let contents = Contents { bytes: self.source.into(), ..Contents::default() };
        PageFile::from_contents(&format!("{}({})", self.name, self.section), contents)
    }
}
