//! The grammar of a line of the configuration file.

use nom::bytes::complete::take_till1;
use nom::character::complete::space0;
use nom::combinator::{opt, rest, verify};
use nom::multi::many0;
use nom::sequence::preceded;
use nom::{IResult, Parser};

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Directive<'a> {
    Mandatory(&'a str),
    /// A directory of programs, and the hierarchy that documents them.
    ProgramMap(&'a str, &'a str),
    /// A hierarchy, and its cat hierarchy.
    CatMap(&'a str, Option<&'a str>),
    Sections(Vec<&'a str>),
    Define(&'a str, &'a str),
    MinCatWidth(u32),
    MaxCatWidth(u32),
    CatWidth(u32),
    NoCache,
    /// An empty line, a comment, or a switch that does not concern rman.
    Nothing,
}

/// Reads a line, or says what is wrong with it.
pub(super) fn directive(line: &str) -> Result<Directive<'_>, String> {
    let Ok((text, name)) = word(line.trim_ascii()) else { return Ok(Directive::Nothing) };
    let needs = |what: &str| format!("{name} needs {what}");
    let width = || {
        let digits = read(word, text).ok_or_else(|| needs("a number"))?;
        digits.parse().map_err(|_| needs(&format!("a number, not '{digits}'")))
    };
    match name {
        "MANDATORY_MANPATH" => {
            read(word.map(Directive::Mandatory), text).ok_or_else(|| needs("a directory"))
        }
        "MANPATH_MAP" => read((word, word).map(|(bin, man)| Directive::ProgramMap(bin, man)), text)
            .ok_or_else(|| needs("two directories")),
        "MANDB_MAP" => read((word, opt(word)).map(|(man, cat)| Directive::CatMap(man, cat)), text)
            .ok_or_else(|| needs("a directory")),
        "SECTION" | "SECTIONS" => {
            Ok(Directive::Sections(read(many0(word), text).unwrap_or_default()))
        }
        "DEFINE" => {
            read((word, space0, rest).map(|(key, _, value)| Directive::Define(key, value)), text)
                .ok_or_else(|| needs("a name and a value"))
        }
        "MINCATWIDTH" => width().map(Directive::MinCatWidth),
        "MAXCATWIDTH" => width().map(Directive::MaxCatWidth),
        "CATWIDTH" => width().map(Directive::CatWidth),
        "NOCACHE" => Ok(Directive::NoCache),
        // Fedora's and SUSE's files have other switches of this form.
        _ if name.starts_with("NO") => Ok(Directive::Nothing),
        _ => Err(format!("unknown directive '{name}'")),
    }
}

/// The next word, unless it starts a comment.
fn word(text: &str) -> IResult<&str, &str, ()> {
    let word = take_till1(|character: char| character.is_ascii_whitespace());
    preceded(space0, verify(word, |word: &str| !word.starts_with('#'))).parse(text)
}

/// Runs a parser on the start of a text. Later words are ignored, as in man-db.
fn read<'a, T>(
    mut parser: impl Parser<&'a str, Output = T, Error = ()>,
    text: &'a str,
) -> Option<T> {
    parser.parse(text).ok().map(|(_, value)| value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_ends_the_words_but_not_a_definition() {
        assert_eq!(directive("\tMANDB_MAP /a # /b"), Ok(Directive::CatMap("/a", None)));
        assert_eq!(directive("DEFINE pager  less -#8"), Ok(Directive::Define("pager", "less -#8")));
        assert_eq!(directive(" #SECTION 1"), Ok(Directive::Nothing));
    }

    #[test]
    fn a_fault_names_the_directive_and_what_it_lacks() {
        assert_eq!(directive("MANPATH_MAP /bin").unwrap_err(), "MANPATH_MAP needs two directories");
        assert_eq!(directive("CATWIDTH 8x").unwrap_err(), "CATWIDTH needs a number, not '8x'");
    }
}
