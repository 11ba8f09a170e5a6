//! The options of every command.

mod manual;
mod roff;

pub use manual::*;
pub use roff::*;

use super::job::Scope;
use super::{Flag, Takes};

/// Identifies an option, whatever its spelling. Commands share a variant for options that mean the
/// same. The tables in `manual.rs` and `roff.rs` give each one's spellings and help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opt {
    All,
    And,
    Apropos,
    Browse,
    CatPath,
    Catman,
    Color,
    Compatible,
    Complete,
    ConfigFile,
    Create,
    Debug,
    Default,
    Delimiters,
    Device,
    Diff,
    Disable,
    Driver,
    Encoding,
    Entry,
    Equations,
    Exact,
    Examples,
    Explain,
    Extension,
    FailOn,
    FallbackEncoding,
    Fetch,
    File,
    Filters,
    FirstPage,
    Fix,
    Font,
    Formatted,
    Fragment,
    FromHelp,
    FrontMatter,
    FullText,
    Generate,
    Global,
    Heading,
    Help,
    Html,
    IgnoreCase,
    Ignored,
    InPlace,
    IncludePath,
    InputEncoding,
    InstallLinks,
    Intermediate,
    Link,
    Lint,
    Local,
    Locale,
    Long,
    MacroPath,
    Macros,
    Manpath,
    MatchCase,
    MaxWidth,
    NamesOnly,
    NoColor,
    NoErrors,
    NoHyphenation,
    NoJustification,
    NoOutput,
    NoSubpages,
    NoWarn,
    Outline,
    Overstrike,
    PageList,
    Pager,
    Paper,
    PortableNames,
    Preprocessors,
    Preview,
    Prompt,
    Quiet,
    Raw,
    Recode,
    References,
    Regex,
    Register,
    RemoveLinks,
    Role,
    Rules,
    Search,
    Sections,
    SevenBit,
    ShowCommand,
    Site,
    Source,
    Strict,
    String,
    Stylesheet,
    Suffix,
    Systems,
    Tabs,
    Test,
    TexComments,
    ThenInput,
    Tidy,
    Title,
    Troff,
    Typeset,
    Update,
    Usage,
    UserOnly,
    Version,
    Warn,
    Warnings,
    Whatis,
    Where,
    WhereCat,
    Wildcard,
}

type Words = &'static str;

const fn switch(opt: Opt, names: Words, help: Words) -> Flag {
    Flag {
        opt,
        names,
        value: Takes::Nothing,
        help,
        generation: 1,
        scope: Scope::Any,
        is_built: true,
    }
}

const fn valued(opt: Opt, names: Words, value: Words, help: Words) -> Flag {
    Flag {
        opt,
        names,
        value: Takes::Required(value),
        help,
        generation: 1,
        scope: Scope::Any,
        is_built: true,
    }
}

const fn optional(opt: Opt, names: Words, value: Words, help: Words) -> Flag {
    Flag {
        opt,
        names,
        value: Takes::Optional(value),
        help,
        generation: 1,
        scope: Scope::Any,
        is_built: true,
    }
}
