//! What a heading says about the text under it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HeadingRole {
    /// It names a subject, as "Here Documents" does.
    Subject,
    /// Any page may have it.
    Conventional,
    /// Its entries say when a call fails, and do not define their tags.
    Errors,
    /// Its text is about the page or its makers, and seldom answers a question.
    Aside,
}

#[rustfmt::skip]
pub(crate) fn role_of(heading: &str) -> HeadingRole {
    match &*heading.to_lowercase() {
        "author" | "authors" | "bugs" | "reporting bugs" | "bug reports" | "copyright" | "license"
        | "licence" | "copying" | "copyright and license" | "copyright & license" | "see also"
        | "history" | "colophon" | "availability" | "acknowledgements" | "acknowledgments"
        | "credits" | "contributors" | "maintainer" | "thanks" | "homepage"
        | "autor" | "autoren" | "siehe auch" | "fehler melden" | "übersetzung" | "auteur"
        | "auteurs" | "voir aussi" | "traduction" | "autores" | "véase también" | "traducción"
        | "著者" | "作者" | "著作権" | "関連項目" | "参见" => HeadingRole::Aside,
        "errors" => HeadingRole::Errors,
        "" | "name" | "synopsis" | "description" | "options" | "commands" | "usage" | "example"
        | "examples" | "files" | "notes" | "note" | "environment" | "environment variables"
        | "exit status" | "return value" | "return values" | "library" | "attributes" | "standards"
        | "conforming to" | "versions" | "version" | "caveats" | "diagnostics" | "overview"
        | "configuration" | "arguments" | "parameters" | "program source" => {
            HeadingRole::Conventional
        }
        _ => HeadingRole::Subject,
    }
}
