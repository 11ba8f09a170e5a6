//! Parsing the name of a page's file, such as `ls.1.gz`.

/// The compression suffixes that may follow a page's section, the commonest first.
pub const SUFFIXES: [&str; 10] =
    [".gz", "", ".bz2", ".xz", ".zst", ".lzma", ".lz", ".zstd", ".Z", ".z"];

/// The parts of `name.section[.suffix]`. The section includes its extension, as in `3pm`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileName<'a> {
    pub name: &'a str,
    pub section: &'a str,
}

impl<'a> FileName<'a> {
    /// On the BSDs a cat page is called `name.0`, and only its directory tells the section.
    pub(crate) fn in_cat_directory(self, section: &'a str) -> Self {
        if self.section == "0" { Self { section, ..self } } else { self }
    }

    pub fn parse(file: &'a str) -> Option<Self> {
        let (name, section) = without_suffix(file).rsplit_once('.')?;
        let valid = !name.is_empty()
            && !section.is_empty()
            && section.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-_".contains(&byte));
        valid.then_some(Self { name, section })
    }
}

pub(crate) fn without_suffix(file: &str) -> &str {
    let mut suffixes = SUFFIXES.iter().filter(|suffix| !suffix.is_empty());
    suffixes.find_map(|suffix| file.strip_suffix(suffix)).unwrap_or(file)
}

/// Sections with the same first character share directories: `man3` holds `3` and `3pm`.
pub(crate) fn same_family(one: &str, other: &str) -> bool {
    one.bytes().next() == other.bytes().next()
}

/// Compares names whatever their letter case.
pub(crate) fn same_name(one: &str, other: &str) -> bool {
    one.eq_ignore_ascii_case(other) || (!other.is_ascii() && folded(one).eq(folded(other)))
}

pub(crate) fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().flat_map(char::to_lowercase)
}
