//! What lookup may fall back on when no page has a name: an entry within another page.

use rman_manpath::PageFile;
use rman_syntax::PageReference;

use crate::output::report::{self, Outcome};

/// Finds and shows entries. That takes the formatter, which lookup knows nothing of.
pub trait Fallback: Sync {
    /// Shows the entry of a shell's builtin, if there is one of that name.
    fn show_builtin(&self, name: &str) -> Option<Outcome>;

    /// Where a word that follows a page's name is described, as in `systemctl restart`.
    fn find_after(&self, page: &PageReference, word: &str) -> Option<Place>;

    /// Where the manual defines a name such as `O_NONBLOCK`.
    fn find_definition(&self, name: &str, section: &Option<String>) -> Option<Place>;

    /// Opens a page at a place, for a reader at a terminal.
    fn open(&self, place: Place) -> Outcome;
}

/// A page, and perhaps a part of it.
pub struct Place {
    pub page: PageFile,
    pub part: Option<PlacePart>,
}

pub struct PlacePart {
    pub anchor: String,
    /// The option of rman that prints the part, such as `--option=restart`.
    pub selector: String,
}

impl Place {
    /// Names the place, with the command that shows it.
    pub fn directions(&self) -> String {
        let title = &self.page.title;
        let selector = self.part.iter().map(|part| &*part.selector);
        let words = selector.chain([title.section(), title.name()]).map(|word| {
            // A shell takes `=` as it stands, though `quote` would not leave it so.
            word.split('=').map(shell_words::quote).collect::<Vec<_>>().join("=")
        });
        let arguments = words.collect::<Vec<_>>().join(" ");
        format!("it is described in {title}; see: {} {arguments}", report::program())
    }
}
