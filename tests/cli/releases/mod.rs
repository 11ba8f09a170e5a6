//! What the releases 9b1e773 and e290af2 offered and stored still works.
//!
//! The lists here are theirs, so nothing may leave them. The second release added to the first, and
//! took nothing away. Options are checked in `cli/commands/options/releases.rs`.

mod names;
mod settings;
mod stored;
