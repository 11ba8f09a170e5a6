//! Everything that can be wrong with a page, and the message for each.

use std::fmt;

use crate::budget::{INPUT_DEPTH, Limit, NESTING, TABLE_CELLS, TRAPS};
use crate::{Category, Severity};

/// A fault in a page, or something else that the formatter has to pass on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    // Errors.
    Limit(Limit),
    /// Holds the name that `-m` was given.
    MissingPackage(String),
    /// `.ab`, with its text.
    Aborted(String),

    /// `.tm`, with its text.
    Message(String),

    // Names.
    UndefinedMacro(String),
    UndefinedString(String),
    UndefinedRegister(String),
    ReadOnlyRegister(String),
    UndefinedCharacter(String),
    UndefinedColor(String),
    UnknownFont(String),
    MissingName,

    // Escapes.
    UnknownEscape(char),
    EscapeWithoutName,
    EscapeWithoutBracket,
    InvalidDelimiter(char),
    MissingDelimiter,
    MismatchedDelimiter,
    UnendedEmbedding,

    // Expressions.
    NotANumber,
    DivisionByZero,
    Overflow,
    UnitWithoutSemicolon,
    UnclosedParenthesis,

    // Requests.
    ElseWithoutIf,
    UnendedComparison,
    UnendedDefinition,
    UnendedBranch,
    UnendedDiversion,
    NoLoop,
    NoDiversion,
    NoEnvironment,
    UnsafeRequest,
    /// A file that is part of the document cannot be read.
    MissingText {
        path: String,
        cause: String,
    },
    UnreadableFile {
        path: String,
        cause: String,
    },
    UnbreakableLine,
    UnadjustedLine,

    /// Source for a preprocessor that rman lacks. Holds the preprocessor's name.
    Unprocessed(&'static str),

    // Macros.
    /// Holds the macro's name.
    MissingArgument(String),
    MissingArgumentOnLine,
    IgnoredArguments,
    /// The closing macro, and the one that should have come before it.
    NotOpen(&'static str, &'static str),
    /// The opening macro, and the one that should have come after it.
    NotClosed(&'static str, &'static str),
    UnclosedFunction,
    UnclosedEnclosure,
    UnopenedEnclosure,
    ListWithoutKind,
    ItemOutsideList,
    FieldOutsideCitation,
    MissingStd,
    /// What the argument should have been, such as `standard`, and what it is.
    UnknownArgument(&'static str, String),

    // Tables and equations.
    TableFormat(FormatFault),
    UnendedTextBlock,
    SurplusEntries,
    EntryUnderRule,
    TableTooWide,
    TableRowTooTall,
    Equation(EquationFault),
    UnendedEquation,
    /// Holds the closing delimiter.
    UnendedInlineEquation(char),
}

/// Why a table's format cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormatFault {
    Unended,
    Invalid(u8),
    TextAfterEnd,
    Empty,
    AddedColumns,
}

/// Why an equation cannot be set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EquationFault {
    /// A keyword lacks its operand. Holds the keyword.
    Missing(&'static str),
    MissingOperand,
    MissingArgument,
    /// Holds the command, as the next two do.
    CommandWithoutArgument(String),
    UnendedBody(String),
    ReadsFile(String),
    UnendedQuote,
    Unexpected(String),
    NoDistance(String),
    TooDeep,
    Expansion,
}

impl Problem {
    /// Whether some of what the author wrote may not reach the reader, though the rest does.
    pub fn drops_text(&self) -> bool {
        use Problem::*;
        match self {
            UnknownEscape(letter) => letter.is_alphanumeric(),
            UndefinedColor(_) | EscapeWithoutName | EscapeWithoutBracket | InvalidDelimiter(_)
            | MissingDelimiter | MismatchedDelimiter | UnendedEmbedding | UnendedComparison
            | UnendedDiversion => true,
            _ => self.severity() == Severity::Warning(Category::Syntax),
        }
    }

    pub fn severity(&self) -> Severity {
        use Problem::*;
        Severity::Warning(match self {
            Limit(_) | MissingPackage(_) | Aborted(_) => return Severity::Error,
            Message(_) => return Severity::Message,
            UndefinedMacro(_) | UndefinedString(_) => Category::Mac,
            UndefinedRegister(_) => Category::Reg,
            UndefinedCharacter(_) => Category::Char,
            UndefinedColor(_) => Category::Color,
            UnknownFont(_) => Category::Font,
            MissingName | MissingArgument(_) | MissingArgumentOnLine => Category::Missing,
            UnknownEscape(_) | EscapeWithoutName | EscapeWithoutBracket => Category::Escape,
            InvalidDelimiter(_) | MissingDelimiter | MismatchedDelimiter | UnendedEmbedding
            | UnendedComparison => Category::Delim,
            NotANumber | DivisionByZero | Overflow | UnitWithoutSemicolon => Category::Number,
            ElseWithoutIf => Category::El,
            UnendedDiversion | NoDiversion => Category::Di,
            MissingText { .. } | UnreadableFile { .. } => Category::File,
            UnbreakableLine | UnadjustedLine | TableTooWide | TableRowTooTall => Category::Break,
            _ => Category::Syntax,
        })
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Problem::*;
        match self {
            Limit(limit) => limit.fmt(f),
            Aborted(reason) => write!(f, "the page stopped itself: {reason}"),
            MissingPackage(name) if name == "m" || name == "mm" => f.write_str("the mm macros are not built in; install groff's macro files, or name their directory in GROFF_TMAC_PATH"),
MissingPackage(name) => write!(f, "cannot find the macro file for -m{name}"),
Message(text) => f.write_str(text),

            UndefinedMacro(name) => write!(f, "macro '{name}' not defined"),
            UndefinedString(name) => write!(f, "string '{name}' not defined"),
            UndefinedRegister(name) => write!(f, "register '{name}' not defined"),
            ReadOnlyRegister(name) => write!(f, "register '{name}' cannot be set"),
            UndefinedCharacter(name) => write!(f, "special character '{name}' not defined"),
            UndefinedColor(name) => write!(f, "color '{name}' not defined"),
            UnknownFont(name) => write!(f, "cannot select font '{name}'"),
            MissingName => f.write_str("the request needs a name"),

            UnknownEscape(shown) => write!(f, "escape character ignored before '{shown}'"),
            EscapeWithoutName => f.write_str("an escape sequence lacks its name"),
            EscapeWithoutBracket => f.write_str("an escape sequence lacks its ']'"),
            InvalidDelimiter('\\') => f.write_str("an escape sequence has no valid delimiter"),
InvalidDelimiter(shown) => write!(f, "'{shown}' is no delimiter"),
            MissingDelimiter => f.write_str("missing closing delimiter"),
            MismatchedDelimiter => f.write_str("closing delimiter does not match"),
            UnendedEmbedding => f.write_str("missing closing '\\?'"),

            NotANumber => f.write_str("expected a numeric expression"),
            DivisionByZero => f.write_str("division by zero"),
            Overflow => f.write_str("numeric overflow"),
            UnitWithoutSemicolon => f.write_str("expected ';' after the scaling unit"),
            UnclosedParenthesis => f.write_str("a numeric expression lacks its ')'"),

            ElseWithoutIf => f.write_str("unbalanced 'el' request"),
            UnendedComparison => f.write_str("missing closing delimiter in a comparison"),
            UnendedDefinition => f.write_str("'.de' or '.ig' has no '..', so it swallows the rest of the file"),
            UnendedBranch => f.write_str("'\\{' has no '\\}', so the rest of the file is skipped"),
            UnendedDiversion => f.write_str("the file ends within a diversion"),
            NoLoop => f.write_str("there is no loop to leave"),
            NoDiversion => f.write_str("there is no diversion to end"),
            NoEnvironment => f.write_str("there is no environment to leave"),
            UnsafeRequest => f.write_str("request ignored: a page may not reach outside itself"),
            MissingText { path, cause } | UnreadableFile { path, cause } => write!(f, "cannot open '{path}': {cause}"),
            UnbreakableLine => f.write_str("cannot break line"),
UnadjustedLine => f.write_str("cannot adjust line"),

            Unprocessed(program) => write!(f, "rman has no {program}; its source is shown as it stands"),

MissingArgument(name) => write!(f, "'{name}' needs an argument"),
            MissingArgumentOnLine => f.write_str("a macro on this line needs an argument"),
            IgnoredArguments => f.write_str("the rest of the line is ignored"),
            NotOpen(closing, opening) => write!(f, "'.{closing}' has no '.{opening}'"),
            NotClosed(opening, closing) => write!(f, "'.{opening}' has no '.{closing}'"),
            UnclosedFunction => f.write_str("the last '.Fo' has no '.Fc'"),
            UnclosedEnclosure => f.write_str("an enclosure is not closed"),
            UnopenedEnclosure => f.write_str("a closing macro has no opening one"),
            ListWithoutKind => f.write_str("'.Bl' names no kind of list"),
            ItemOutsideList => f.write_str("'.It' is outside any list"),
            FieldOutsideCitation => f.write_str("a field of a citation is outside '.Rs' and '.Re'"),
            MissingStd => f.write_str("the first argument must be '-std'"),
            UnknownArgument(what, text) => write!(f, "unknown {what} '{text}'"),

            TableFormat(cause) => write!(f, "{cause}; the table is shown as text"),
            UnendedTextBlock => f.write_str("the table ends within a text block"),
            SurplusEntries => f.write_str("the row has more entries than the table has columns"),
            EntryUnderRule => f.write_str("the format puts a rule where the row has an entry"),
            TableTooWide => f.write_str("the table is wider than the line"),
            TableRowTooTall => f.write_str("a row of the table does not fit on the page"),
            Equation(cause) => write!(f, "{cause}; the equation is shown as typed"),
            UnendedEquation => f.write_str("'.EQ' has no '.EN'; the rest is left as text"),
            UnendedInlineEquation(close) => write!(f, "inline equation has no closing '{close}'"),
        }
    }
}

impl fmt::Display for FormatFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unended => f.write_str("the table's format does not end with '.'"),
            Self::Invalid(byte) => {
                write!(f, "'{}' is not valid in a table's format", byte.escape_ascii())
            }
            Self::TextAfterEnd => {
                f.write_str("the '.' that ends a table's format must end its line")
            }
            Self::Empty => f.write_str("the table has no format"),
            Self::AddedColumns => f.write_str("'.T&' cannot add columns"),
        }
    }
}

impl fmt::Display for EquationFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use EquationFault::*;
        match self {
            Missing(keyword) => write!(f, "'{keyword}' is missing"),
            MissingOperand => f.write_str("an operand is missing"),
            MissingArgument => f.write_str("an argument is missing"),
            CommandWithoutArgument(command) => write!(f, "'{command}' lacks an argument"),
            UnendedBody(command) => write!(f, "the text of '{command}' is not closed"),
            ReadsFile(command) => write!(f, "'{command}' may not read files"),
            UnendedQuote => f.write_str("quoted text has no closing quote"),
            Unexpected(word) => write!(f, "unexpected '{word}'"),
            NoDistance(word) => write!(f, "'{word}' is not a distance"),
            TooDeep => write!(f, "parts are nested over {NESTING} deep"),
            Expansion => f.write_str("equation macros expand too far (does one call itself?)"),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InputDepth(what) => {
                write!(f, "{what} is nested over {INPUT_DEPTH} deep; does it call itself?")
            }
            Self::Nesting(what) => write!(f, "{what} are nested over {NESTING} deep"),
            Self::Expansion => f.write_str(
                "macros, strings and loops have passed the expansion limit; is a loop endless?",
            ),
            Self::Traps => write!(f, "the page has over {TRAPS} traps"),
            Self::Output => f.write_str("the formatted page has passed the output limit"),
            Self::Tree => f.write_str("the page's structure has passed the memory limit"),
            Self::TableCells => write!(f, "the table has over {TABLE_CELLS} cells"),
        }
    }
}
