//! The tree as JSON. `docs/publishing.md` has the schema.

use std::io::{self, Write};

use crate::tree::Manual;

/// The version of the schema. It rises only when a member is removed or changes its meaning.
const VERSION: u32 = 1;

#[derive(serde::Serialize)]
struct Versioned<'m> {
    version: u32,
    #[serde(flatten)]
    manual: &'m Manual,
}

/// A page's tree as one line of JSON, with the version of its schema.
pub fn to_json(manual: &Manual) -> String {
    let json = serde_json::to_string(&Versioned { version: VERSION, manual });
    json.expect("the tree has only strings for keys") + "\n"
}

/// Writes what [`to_json`] returns, without holding the whole text in memory.
pub fn write_json(manual: &Manual, mut out: impl Write) -> io::Result<()> {
    serde_json::to_writer(&mut out, &Versioned { version: VERSION, manual })?;
    out.write_all(b"\n")
}
