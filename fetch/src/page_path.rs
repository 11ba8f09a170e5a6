//! Where a page belongs in a hierarchy.

use std::fmt;

use rman_manpath::FileName;

/// A path of the form `man1/ls.1.gz` or `de/man1/ls.1.gz`.
///
/// It is built only from checked parts, so joining it to a root never leads out of that root.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PagePath {
    locale: Option<String>,
    directory: String,
    file: String,
}

impl PagePath {
    /// Takes the end of a path such as `/usr/share/man/de/man1/ls.1.gz`.
    pub fn parse(path: &str) -> Option<Self> {
        let mut parts = path.rsplit('/');
        let (file, directory) = (parts.next()?, parts.next()?);
        let locale = match (parts.next(), parts.next()) {
            (Some(locale), Some("man")) if is_locale(locale) => Some(locale.to_owned()),
            _ => None,
        };
        let section = directory.strip_prefix("man").filter(|section| is_section(section))?;
        let page = FileName::parse(file).filter(|_| is_plain_name(file))?;
        let is_at_home = page.section.starts_with(&section[..1]);
        is_at_home.then(|| Self { locale, directory: directory.into(), file: file.into() })
    }

    /// The place for a file that is named like a page, but lies outside any hierarchy.
    pub(crate) fn of_loose_file(path: &str) -> Option<Self> {
        let file = path.rsplit('/').next()?;
        let digit = FileName::parse(file)?.section.chars().next().filter(char::is_ascii_digit)?;
        Self::parse(&format!("man{digit}/{file}"))
    }

    pub fn page(&self) -> FileName<'_> {
        FileName::parse(&self.file).unwrap_or(FileName { name: &self.file, section: "" })
    }

    pub fn is_translation(&self) -> bool {
        self.locale.is_some()
    }

    /// The same place, without the suffix of the file's compression.
    pub(crate) fn uncompressed(&self) -> Self {
        let FileName { name, section } = self.page();
        Self { file: format!("{name}.{section}"), ..self.clone() }
    }

    /// A stub that leads from this place to `target`, unless `.so` cannot express that.
    ///
    /// Links are stored as stubs. A stub works on any file system, cannot lead out of the manual,
    /// and finds its target in whichever hierarchy has it.
    pub(crate) fn stub_to(&self, target: &Self) -> Option<Vec<u8>> {
        let (own, Self { directory, file, locale }) = (self.uncompressed(), target.uncompressed());
        let is_usable = locale == own.locale
            && (&directory, &file) != (&own.directory, &own.file)
            && !file.contains([' ', '"']);
        is_usable.then(|| format!(".so {directory}/{file}\n").into_bytes())
    }
}

impl fmt::Display for PagePath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(locale) = &self.locale {
            write!(f, "{locale}/")?;
        }
        write!(f, "{}/{}", self.directory, self.file)
    }
}

fn is_section(text: &str) -> bool {
    let is_numbered = text.starts_with(|first: char| first.is_ascii_digit()) && text.len() <= 16;
    (is_numbered || text.len() == 1) && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

fn is_locale(text: &str) -> bool {
    let language = text.bytes().take_while(u8::is_ascii_lowercase).count();
    matches!(language, 2 | 3)
        && matches!(text.as_bytes().get(language), None | Some(b'_' | b'.' | b'@'))
        && text.len() <= 32
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.@-".contains(&byte))
}

/// Whether a name means one ordinary file on this system. Windows has `C:` and `a\..`.
fn is_plain_name(file: &str) -> bool {
    let is_special =
        |c: char| c.is_control() || c == '\\' || cfg!(windows) && ":*?\"<>|".contains(c);
    file.len() <= 255 && !file.starts_with('.') && !file.contains(is_special)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_end_of_a_path_counts() {
        for (path, place) in [
            ("./usr/share/man/man1/ls.1.gz", Some("man1/ls.1.gz")),
            ("/usr/share/man/pt_BR/man3/a::b.3pm", Some("pt_BR/man3/a::b.3pm")),
            ("../../opt/tea/man1/tea.1", Some("man1/tea.1")),
            ("man/../man1/tea.1", Some("man1/tea.1")),
            ("man/man1/..", None),
            ("man/man1/a\nb.1", None),
            ("man/man1/README.txt", None),
            ("src/manager/a.a", None),
        ] {
            assert_eq!(PagePath::parse(path).map(|place| place.to_string()).as_deref(), place);
        }
    }
}
