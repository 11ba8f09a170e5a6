//! Converts a page's source to another character set, for `man -R` and `man-recode`.

use rman_charset::{Charset, coding_tag, is_bidi_control, to_unicode};
use rman_manpath::{Error, PageFile};

use super::roff_settings::charset_named;
use crate::output::report::Failure;

#[derive(Clone)]
pub struct Recoder {
    /// The name as the user spelled it, for the page's `coding:` tag.
    name: String,
    charset: Charset,
}

impl Recoder {
    pub fn new(name: &str) -> Result<Self, Failure> {
        let charset = charset_named(name)?;
        Ok(Self { name: name.split("//").next().unwrap_or(name).to_owned(), charset })
    }

    /// Converts the source, and updates its `coding:` tag. With `for_terminal`, control characters
    /// are removed, so that a page cannot send commands to the terminal.
    pub fn recode(&self, page: &PageFile, for_terminal: bool) -> Result<Vec<u8>, Error> {
        let text = to_unicode(&page.contents.bytes, page.charset(), page.language().as_deref());
        let mut text = text.map_err(|error| Error::invalid(&page.path, error))?.into_owned();
        if for_terminal {
            text = page.text()?.into_owned();
            text.retain(|c| matches!(c, '\n' | '\t') || !(c.is_control() || is_bidi_control(c)));
        }
        if let Some(tag) = coding_tag(text.as_bytes()) {
            text.replace_range(tag, &self.name);
        }
        Ok(self.charset.encode(&text).into_owned())
    }
}
