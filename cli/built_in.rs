//! rman's own manual pages, for machines that have no others.

use rman_manpath::{Contents, Page};

use crate::commands::Command;
use crate::options::help;

pub struct BuiltIn {
    pub name: &'static str,
    pub section: &'static str,
    source: &'static str,
}

pub static PAGES: [BuiltIn; 2] = [
    BuiltIn { name: "rman", section: "1", source: include_str!("../man/rman.1") },
    BuiltIn { name: "rman-config", section: "5", source: include_str!("../man/rman-config.5") },
];

impl BuiltIn {
    pub fn page(&self) -> Page {
        let contents = Contents { bytes: self.source.into(), ..Contents::default() };
        Page::from_contents(&format!("{}({})", self.name, self.section), contents)
    }
}

/// The source of rman(1), with each list of options made anew from the table.
pub fn regenerated_manual() -> String {
    const BEGIN: &str = ".\\\" generated: ";
    const END: &str = ".\\\" end of generated\n";
    let mut parts = PAGES[0].source.split(BEGIN);
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let name = part.lines().next().unwrap_or_default();
        let options = Command::named(name).map(|c| help::roff(c.options, name == "man"));
        let after = part.split_once(END).map_or("", |(_, after)| after);
        text.extend([BEGIN, name, "\n", &options.unwrap_or_default(), END, after]);
    }
    text
}
