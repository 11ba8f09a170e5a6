//! From a page to the bytes that the reader gets, by way of a cat page where one serves.

use std::io;
use std::sync::Arc;

use rman::{Device, Document, Emphasis, Options, Structure};
use rman_charset::Charset;
use rman_devices::{DriverOptions, Font, styled_chars, write_styled};
use rman_manpath::{Error, PageFile};

use crate::format::includes::Includer;
use crate::format::roff_settings::RoffSettings;
use crate::format::stray;
use crate::lookup::library::Library;
use crate::output::palette::Coloring;
use crate::output::report::{self, Failure};
use crate::output::terminal;

/// How pages are to be formatted.
#[derive(Clone)]
pub struct Renderer {
    pub library: Arc<Library>,
    pub roff: RoffSettings,
    pub charset: Charset,
    pub emphasis: Emphasis,
    pub coloring: Coloring,
    /// Absent with `-T`, which formats as groff does by itself.
    pub width: Option<u32>,
    pub max_width: Option<u32>,
    pub seven_bit: bool,
    /// The letters of `-p`, which stand in for those on a page's first line.
    pub preprocessors: Option<String>,
}

impl Renderer {
    /// A renderer that no option has a say in, for work whose result is stored.
    pub fn plain(library: Arc<Library>) -> Result<Self, Failure> {
        Ok(Self {
            library,
            roff: RoffSettings::new()?,
            charset: Charset::UTF8,
            emphasis: Emphasis::Plain,
            coloring: Coloring::Never,
            width: None,
            max_width: None,
            seven_bit: false,
            preprocessors: None,
        })
    }

    /// Overstrikes and plain text are for programs that would show colours as text.
    pub fn has_colors(&self) -> bool {
        self.emphasis == Emphasis::Sgr && self.coloring.colors_output()
    }

    pub fn device(&self) -> Device {
        terminal::device_for(self.charset)
    }

    /// Formats a page's source, with the last word on the options left to `amend`.
    pub fn format(&self, page: &PageFile, amend: impl FnOnce(Options) -> Options) -> Document {
        rman::format(&page.contents.bytes, &amend(self.options_for(page)))
    }

    /// Reads a page's tree.
    pub fn structure(&self, page: &PageFile) -> Result<Structure, Error> {
        let options = self.options_for(page);
        Ok(match page.is_formatted {
            true => {
                rman::structure(stray::source_of(&page.text()?, &page.title).as_bytes(), &options)
            }
            false => rman::structure(&page.contents.bytes, &options),
        })
    }

    pub fn options_for(&self, page: &PageFile) -> Options {
        let source = &page.contents.bytes;
        let library = Some(Arc::clone(&self.library));
        let includer = Includer::new(page.directories.clone(), &self.roff.macro_path, library);
        let equations = self.preprocessors.as_ref().map(|letters| letters.contains('e'));
        let mut options = self
            .roff
            .options_for(source, includer)
            .device(self.device())
            .emphasis(self.emphasis)
            .equations(equations.unwrap_or_else(|| hints_at_equations(source)))
            .file_name(&page.path.to_string_lossy());
        if let Some(width) = self.width {
            options = options.width(width);
        }
        if let Some(language) = page.language() {
            options = options.language(&language);
        }
        if let Some(charset) = page.charset() {
            options = options.encoding(charset);
        }
        options
    }

    /// The width of the page's cat pages, unless the options rule them out.
    pub fn cat_width(&self, page: &PageFile) -> Option<u32> {
        let is_usual = !self.roff.rule_out_cats() && self.preprocessors.is_none();
        let width = self.width.filter(|_| is_usual && page.takes_cats())?;
        self.library.manual().ok()?.config.cat_width(width)
    }

    /// Formats a page as cat pages are kept, for every locale and pager, and stores it.
    pub fn store_cat(&self, page: &PageFile, width: u32) -> io::Result<()> {
        let document = self.format(page, |options| {
            options.width(width).device(Device::Utf8).emphasis(Emphasis::Overstrike)
        });
        if !document.is_complete() || page.contents.is_cut {
            return Err(io::Error::other("the page cannot be formatted to its end"));
        }
        page.store_cat(&document.to_bytes())
    }

    /// The bytes of a formatted document, in the reader's character set.
    pub fn finish(&self, document: &Document) -> Vec<u8> {
        let bytes = document.to_bytes_with(&self.roff.driver);
        if self.device() == Device::Utf8 && self.charset != Charset::UTF8 {
            return self.charset.encode(&String::from_utf8_lossy(&bytes)).into_owned();
        }
        self.to_seven_bits(bytes)
    }

    /// Prints what [`Self::finish`] gives, a piece at a time unless it has to be converted.
    pub fn print(&self, document: &Document) -> Result<(), Failure> {
        if self.roff.driver != DriverOptions::default() || self.charset != Charset::UTF8 {
            return report::print(self.finish(document));
        }
        document.pieces().try_for_each(report::print)
    }

    /// The bytes of a cat page. Of its escapes, only the emphasis is kept.
    pub fn finish_cat(&self, cat: &PageFile) -> Result<Vec<u8>, Error> {
        Ok(self.finish_styled(styled_chars(&cat.text()?)))
    }

    pub fn finish_styled(&self, characters: impl Iterator<Item = (char, Font)>) -> Vec<u8> {
        let driver = &self.roff.driver;
        let characters = characters.map(|(c, font)| (c, driver.font(font, self.emphasis)));
        let mut text = write_styled(characters, self.emphasis);
        if self.charset == Charset::LATIN1 {
            text = text.replace("‐\n", "\u{ad}\n").replace('•', "·");
        }
        let bytes = driver.restyle(text.into_bytes());
        let text = String::from_utf8_lossy(&bytes);
        self.to_seven_bits(self.charset.encode(&text).into_owned())
    }

    fn to_seven_bits(&self, mut bytes: Vec<u8>) -> Vec<u8> {
        if self.seven_bit && self.charset == Charset::LATIN1 {
            for byte in &mut bytes {
                *byte = match *byte {
                    0o255 => b'-',
                    0o267 => b'o',
                    0o264 => b'\'',
                    0o327 => b'x',
                    other => other,
                };
            }
        }
        bytes
    }
}

/// Whether the first line is a comment such as `'\" te`, which names preprocessors.
fn hints_at_equations(source: &[u8]) -> bool {
    let head = &source[..source.len().min(64)];
    if !head.contains(&b'\'') {
        return false;
    }
    let head = rman_charset::decode(head, None, None).unwrap_or_default();
    let letters = head
        .strip_prefix("'\\\" ")
        .and_then(|rest| rest.trim_start_matches(' ').split([' ', '\n', '-']).next());
    letters.is_some_and(|letters| letters.contains('e'))
}
