//! What the interpreter asks of the macro packages. What they may ask of it is in [`super::surface`].

use super::{Args, Interpreter, Name};
use crate::Problem;

/// A macro that is written in Rust.
pub(crate) type Native<P> = fn(&mut Interpreter<'_, P>, &Args);

/// Macro packages and preprocessors, with their state.
pub(crate) trait Packages: Sized {
    /// The native macro with this name, in the package that is loaded.
    fn find(&self, name: &[u8]) -> Option<Native<Self>>;

    /// The text of a predefined string.
    fn string(roff: &Interpreter<'_, Self>, name: &[u8]) -> Option<Vec<u8>>;

    /// Prepares for the source, before any of it is read.
    fn begin(roff: &mut Interpreter<'_, Self>, source: &str);

    /// Called for an undefined macro. Defines it if a package can supply it, and returns whether
    /// one did.
    fn define_on_demand(roff: &mut Interpreter<'_, Self>, name: Name) -> bool;

    /// Called for an undefined string. Returns its text if a package computes that at each use, as
    /// eqn does.
    fn compute_string(roff: &mut Interpreter<'_, Self>, name: Name) -> Option<String>;

    /// Whether this name starts a region that a preprocessor reads, as `.TS` does. How the page has
    /// defined the name does not matter.
    fn starts_region(name: Name) -> bool;

    /// Reads such a region, starting after its first line. If it returns false, there is no region
    /// and the first line is an ordinary macro call.
    fn read_region(roff: &mut Interpreter<'_, Self>, args: &Args) -> bool;

    /// Rewrites a file before it is read. Also returns the faults that it found, with their line
    /// numbers.
    fn preprocess(
        roff: &mut Interpreter<'_, Self>,
        source: String,
    ) -> (String, Vec<(u32, Problem)>);

    /// Loads a macro file if it is built in, and says whether it is.
    fn load(roff: &mut Interpreter<'_, Self>, name: &str) -> bool;

    /// The built-in text of a macro file, which is used if the resolver has no file of that name.
    fn fallback_macros(name: &str) -> Option<&'static str>;

    /// The macros that follow [`Self::fallback_macros`] when a document is run for its tree.
    fn tree_macros(name: &str) -> Option<&'static str>;

    /// Called at the end of the input, to set any text that is still held in an unclosed block.
    fn close_blocks(roff: &mut Interpreter<'_, Self>);

    /// Whether [`Self::end`] sets a footer, so that the last page cannot end before it.
    fn has_footer(&self) -> bool;

    /// Ends the document, once nothing is diverted any more.
    fn end(roff: &mut Interpreter<'_, Self>);
}
