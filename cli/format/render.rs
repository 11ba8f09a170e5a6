//! Turns a page into output bytes, by formatting its source or by converting its cat page (a cached
//! formatted copy).

use std::io;
use std::sync::Arc;

use rman::{Device, Document, Emphasis, Options, Structure};
use rman_charset::Charset;
use rman_devices::{DriverOptions, Font, styled_chars, write_styled};
use rman_manpath::{Error, PageFile};

use crate::format::includes::{Includer, Reach};
use crate::format::macro_path::MacroPath;
use crate::format::roff_settings::RoffSettings;
use crate::format::stray;
use crate::lookup::library::Library;
use crate::output::palette::Coloring;
use crate::output::report::{self, Failure};
use crate::output::terminal;

/// The settings for formatting pages, and for encoding the result.
#[derive(Clone)]
pub struct Renderer {
    pub library: Arc<Library>,
    pub roff: RoffSettings,
    /// The character set of the output.
    pub charset: Charset,
    pub emphasis: Emphasis,
    pub coloring: Coloring,
    /// The width in columns. It is `None` with `-T`, which uses groff's default line length.
    pub width: Option<u32>,
    /// The value of `--max-width`.
    pub max_width: Option<u32>,
    /// Whether some Latin-1 symbols are replaced by ASCII (`-7`).
    pub seven_bit: bool,
    /// The letters of `-p`, such as `e` for eqn. They override those on a page's first line.
    pub preprocessors: Option<String>,
}

impl Renderer {
    /// A renderer with default settings, for results that are stored and shared between runs.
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

    /// Whether the output is coloured. That needs SGR: a pager that gets overstrikes or plain text
    /// would print colour escapes literally.
    pub fn has_colors(&self) -> bool {
        self.emphasis == Emphasis::Sgr && self.coloring.colors_output()
    }

    pub fn device(&self) -> Device {
        terminal::device_for(self.charset)
    }

    /// Formats a page's source. `amend` may override any of the options.
    pub fn format(&self, page: &PageFile, amend: impl FnOnce(Options) -> Options) -> Document {
        rman::format(&page.contents.bytes, &amend(self.options_for(page)))
    }

    /// Parses a page into its document tree.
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
        let reach = Reach::Manual(Arc::clone(&self.library));
        let includer = Includer::new(page.directories.clone(), &self.roff.macro_path, reach);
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
        with_locale_of(page, options)
    }

    /// The width at which this page's cat page is kept, or `None` if this run cannot use one.
    pub fn cat_width(&self, page: &PageFile) -> Option<u32> {
        let is_usual = !self.roff.rule_out_cats() && self.preprocessors.is_none();
        let width = self.width.filter(|_| is_usual && page.takes_cats())?;
        self.library.manual().ok()?.config.cat_width(width)
    }

    /// Formats a page and stores it as a cat page. That is always UTF-8 with overstrikes, from
    /// which the output for any locale and pager can be derived.
    pub fn store_cat(&self, page: &PageFile, width: u32) -> io::Result<()> {
        let document = self.format(page, |options| {
            options.width(width).device(Device::Utf8).emphasis(Emphasis::Overstrike)
        });
        if !document.is_complete() || page.contents.is_cut {
            return Err(io::Error::other("the page cannot be formatted to its end"));
        }
        page.store_cat(&document.to_bytes())
    }

    /// Encodes a formatted document in the output's character set.
    pub fn finish(&self, document: &Document) -> Vec<u8> {
        let bytes = document.to_bytes_with(&self.roff.driver);
        if self.device() == Device::Utf8 && self.charset != Charset::UTF8 {
            return self.charset.encode(&String::from_utf8_lossy(&bytes)).into_owned();
        }
        self.to_seven_bits(bytes)
    }

    /// Prints the same bytes as [`Self::finish`], but streams them if they need no conversion.
    pub fn print(&self, document: &Document) -> Result<(), Failure> {
        if self.roff.driver != DriverOptions::default() || self.charset != Charset::UTF8 {
            return report::print(self.finish(document));
        }
        document.pieces().try_for_each(report::print)
    }

    /// Encodes a cat page for output. Bold and underline are kept, and other escapes are dropped.
    pub fn finish_cat(&self, cat: &PageFile) -> Result<Vec<u8>, Error> {
        Ok(self.finish_styled(styled_chars(&cat.text()?)))
    }

    /// Encodes characters with their fonts for output.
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

/// Options that depend on the page alone, and on no variable, file or clock of the machine.
pub fn portable_options(page: &PageFile, width: u32) -> Options {
    let includer = Includer::new(page.directories.clone(), &MacroPath::default(), Reach::Nowhere);
    let options = Options::new()
        .width(width)
        .equations(hints_at_equations(&page.contents.bytes))
        .file_name(&page.title)
        .includes(move |name, kind| includer.read(name, kind));
    with_locale_of(page, options)
}

/// Adds the language and the encoding that the page's directory names.
fn with_locale_of(page: &PageFile, mut options: Options) -> Options {
    if let Some(language) = page.language() {
        options = options.language(&language);
    }
    if let Some(charset) = page.charset() {
        options = options.encoding(charset);
    }
    options
}

/// Whether a page asks for eqn. By convention, a first line such as `'\" te` lists the
/// preprocessors that the page needs: here tbl and eqn.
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
