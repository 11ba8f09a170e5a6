//! What the interpreter asks of the macro packages. What they may ask of it is in [`super::surface`].

use rman_devices::Device;

use super::{Args, Interpreter, Name};
use crate::Problem;

/// A macro that is written in Rust.
pub(crate) type Native<P> = fn(&mut Interpreter<'_, P>, &Args);

/// Macro packages and preprocessors, with their state.
pub(crate) trait Packages: Sized {
    /// The native macro of this name, among those in force.
    fn find(&self, name: &[u8]) -> Option<Native<Self>>;

    /// The text of a predefined string.
    fn string(&self, name: &[u8], device: Device) -> Option<&'static str>;

    /// Whether a control line starts a region that a preprocessor reads, whatever the name means.
    fn starts_region(name: Name) -> bool;

    /// Takes such a region from the input, which stands after its first line.
    fn read_region(roff: &mut Interpreter<'_, Self>);

    /// Rewrites a file before it is read. It also gives the faults that it found, by their lines.
    fn preprocess(roff: &Interpreter<'_, Self>, source: String) -> (String, Vec<(u32, Problem)>);

    /// Loads a macro file if it is built in, and says whether it is.
    fn load(roff: &mut Interpreter<'_, Self>, name: &str) -> bool;

    /// At the end of the input, ends what holds text back.
    fn close_blocks(roff: &mut Interpreter<'_, Self>);

    /// Ends the document, once nothing is diverted any more.
    fn end(roff: &mut Interpreter<'_, Self>);
}
