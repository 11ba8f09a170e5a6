//! What the interpreter asks of the macro packages. What they may ask of it is in [`super::surface`].

use super::{Args, Interpreter, Name};
use crate::Problem;

/// A macro that is written in Rust.
pub(crate) type Native<P> = fn(&mut Interpreter<'_, P>, &Args);

/// Macro packages and preprocessors, with their state.
pub(crate) trait Packages: Sized {
    /// The native macro of this name, among those in force.
    fn find(&self, name: &[u8]) -> Option<Native<Self>>;

    /// The text of a predefined string.
    fn string(roff: &Interpreter<'_, Self>, name: &[u8]) -> Option<Vec<u8>>;

    /// Prepares for the source, before any of it is read.
    fn begin(roff: &mut Interpreter<'_, Self>, source: &str);

    /// Defines a macro that a page calls without having asked for it, if the packages have it.
    fn supply(roff: &mut Interpreter<'_, Self>, name: Name) -> bool;

    /// The text of a string that is not defined, but made anew whenever it is interpolated.
    fn compute_string(roff: &mut Interpreter<'_, Self>, name: Name) -> Option<String>;

    /// Whether a control line starts a region that a preprocessor reads, whatever the name means.
    fn starts_region(name: Name) -> bool;

    /// Takes such a region from the input, which stands after its first line. If it returns false,
    /// the line is a call after all.
    fn read_region(roff: &mut Interpreter<'_, Self>, args: &Args) -> bool;

    /// Rewrites a file before it is read. It also gives the faults that it found, by their lines.
    fn preprocess(
        roff: &mut Interpreter<'_, Self>,
        source: String,
    ) -> (String, Vec<(u32, Problem)>);

    /// Loads a macro file if it is built in, and says whether it is.
    fn load(roff: &mut Interpreter<'_, Self>, name: &str) -> bool;

    /// The text of a macro file that serves where the resolver has none of that name.
    fn stand_in(name: &str) -> Option<&'static str>;

    /// At the end of the input, ends what holds text back.
    fn close_blocks(roff: &mut Interpreter<'_, Self>);

    /// Whether [`Self::end`] sets a footer, so that the last page cannot end before it.
    fn has_footer(&self) -> bool;

    /// Ends the document, once nothing is diverted any more.
    fn end(roff: &mut Interpreter<'_, Self>);
}
