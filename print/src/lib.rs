//! Typesets the tree of a manual page, and writes the pages as PDF or PostScript.
//!
//! Each phase is a function of the one before:
//!
//! 1. `text` chooses fonts, shapes words and breaks paragraphs into lines. `math` sets equations.
//! 2. `stack` puts the blocks into a galley (one endless column), and notes what must stay together.
//! 3. `pages` breaks the galley into pages, with their footnotes and margins.
//! 4. `pdf` and `postscript` write the printout, which has only glyphs, rules, outlines and links.
//!
//! The crate knows nothing of roff or of terminals. It is internal to `rman-nroff`, which exports
//! what is public here.

mod font;
mod frame;
mod galley;
mod geometry;
mod links;
mod math;
mod naming;
mod options;
mod pages;
mod paper;
mod parallel;
mod pdf;
mod postscript;
mod printout;
mod runs;
mod stack;
mod structure;
#[cfg(test)]
mod tests;
mod text;
mod volume;

use rman_document::tree::Manual;

use font::Catalogue;
pub use font::FontError;
pub use options::PrintOptions;
pub use paper::Paper;
pub use stack::Missing;

/// A PDF or PostScript file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Printed {
    /// The contents of the file.
    pub bytes: Vec<u8>,
    /// The characters that no font has. Each is printed as a box.
    pub missing: Vec<Missing>,
}

/// Typesets manuals as a tagged PDF. Several make a book, with a table of contents.
///
/// Called within a thread pool of `rayon`, it uses that pool's threads, and gives the same bytes.
///
/// Only a font outside the binary can cause an error.
pub fn to_pdf(manuals: &[Manual], options: &PrintOptions) -> Result<Printed, FontError> {
    let fonts = Catalogue::new(options)?;
    let printout = printout::typeset(manuals, options, &fonts);
    Ok(Printed { bytes: pdf::write(&printout)?, missing: printout.missing })
}

/// Typesets the same pages as [`to_pdf`], as PostScript.
pub fn to_postscript(manuals: &[Manual], options: &PrintOptions) -> Result<Printed, FontError> {
    let fonts = Catalogue::new(options)?;
    let printout = printout::typeset(manuals, options, &fonts);
    Ok(Printed { bytes: postscript::write(&printout), missing: printout.missing })
}
