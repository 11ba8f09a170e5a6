//! Every rule, with its name, level and words. `docs/lint-rules.md` has an example of each.

use crate::Level;

macro_rules! rules {
    ($($variant:ident $name:literal $level:ident $summary:literal $remedy:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule {
            $($variant,)*
        }

        impl Rule {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            pub fn level(self) -> Level {
                [$(Level::$level),*][self as usize]
            }

            pub fn summary(self) -> &'static str {
                [$($summary),*][self as usize]
            }

            pub fn remedy(self) -> &'static str {
                [$($remedy),*][self as usize]
            }
        }
    };
}

impl Rule {
    /// Whether the rule is one of style whose faults a reader neither sees nor copies.
    pub fn is_pedantic(self) -> bool {
        use Rule::*;
        let is_noticeable = matches!(
            self,
            OptionHyphen
                | TypographicQuote
                | WideExample
                | EquationHint
                | HtmlEntity
                | MissingSection
                | MissingDate
                | EmptySummary
                | HeadingTypo
                | TextBeforeHeading
                | ShortLine
                | UnknownLibrary
                | AttachedPunctuation
                | SelfReference
        );
        self.level() == Level::Style && !is_noticeable
    }

    /// Whether the rule reports something as missing. Such a finding is false if the rest of the
    /// page was not read.
    pub(crate) fn needs_whole_page(self) -> bool {
        use Rule::*;
        matches!(
            self,
            UnclosedBlock
                | MissingTitle
                | NameSection
                | MissingSection
                | EmptyPage
                | NeedlessParagraph
        )
    }
}

rules! {
    Unformattable "unformattable" Error
        "the page is no text, or formatting it has to stop"
        "Look for a macro, string or loop that never ends."
    MissingFile "missing-file" Error
        "an included file cannot be read"
        "Name it from the root of the manual, as in man1/other.1."
    UnendedDefinition "unended-definition" Error
        ".de or .ig swallows the rest of the page"
        "End the block with a line of two dots."
    UnendedCondition "unended-condition" Error
        "a conditional block is never closed"
        "End the block with .\\}"
    UnknownMacro "unknown-macro" Error
        "a line calls a macro that does not exist, and is dropped"
        "Correct the name, or define the macro."
    TextAsRequest "text-as-request" Error
        "a line of text starts with a dot or an apostrophe, and is dropped"
        "Put \\& at the start of the line."
    IndentedMacro "indented-macro" Error
        "a macro is shown as text, because its dot is missing or is not first on the line"
        "Put the dot first on its line; spaces may follow it."
    EatenText "eaten-text" Error
        "a backslash is dropped, or takes letters with it"
        "Write \\e for a backslash."
    BrokenEscape "broken-escape" Error
        "an escape sequence is incomplete"
        "Complete the sequence, or write \\e for a backslash."
    UndefinedName "undefined-name" Error
        "a string or register is not defined"
        "Define it with .ds or .nr, or write \\e for a backslash."
    UnknownCharacter "unknown-character" Error
        "a special character does not exist"
        "Use a name from groff_char(7), or \\[uXXXX]."
    IgnoredArguments "ignored-arguments" Error
        "words on a macro's line are dropped"
        "Put them on the next line, or quote the argument that they belong to."
    RunTogether "run-together" Error
        "a macro that alternates fonts runs plain words together"
        "Put the words on the next line, or quote them with their spaces."
    TableFormat "table-format" Error
        "a table's format cannot be read"
        "Give a letter for each column, and end the last line with a dot."
    TableCell "table-cell" Error
        "a table's cell is dropped"
        "Give the format as many columns as the row has, and end T{ with T}."
    Equation "equation" Error
        "an equation cannot be set"
        "See eqn(1) for its grammar."
    UnclosedBlock "unclosed-block" Warning
        "a block is never closed"
        "Close it before the next heading."
    StrayEnd "stray-end" Warning
        "a block is closed that is not open"
        "Remove the line, or add the one that opens the block."
    CrossedBlocks "crossed-blocks" Warning
        "two blocks overlap"
        "Close the inner block first."
    MisplacedMacro "misplaced-macro" Warning
        "a macro stands outside the block that it belongs in"
        "Move it into its block."
    MissingArgument "missing-argument" Warning
        "a macro or request lacks an argument"
        "Give the argument, or remove the macro."
    UnknownArgument "unknown-argument" Warning
        "a macro does not know an argument"
        "See mdoc(7) for the arguments of this macro."
    ListOptions "list-options" Warning
        "the options of a list or display are doubled, missing or without effect"
        "Name one kind first, and give -width to tagged lists only."
    LineScope "line-scope" Warning
        "a macro that applies to the next line gets none"
        "Put the text directly after the macro."
    UnknownFont "unknown-font" Warning
        "a font does not exist on terminals"
        "Use R, I, B, BI or CR; for code, .EX and .EE."
    FontLeftOn "font-left-on" Warning
        "a font stays on over later lines, to the end of its paragraph"
        "End it with \\fR or \\fP."
    BadRequest "bad-request" Warning
        "a request or an expression is malformed"
        "See groff(7) for its syntax."
    UnsafeRequest "unsafe-request" Warning
        "a request would run a program or write a file"
        "Remove it; no reader of manual pages allows it."
    Unportable "unportable" Warning
        "groff 1.23 or mandoc lacks this syntax"
        "Say the same with the macros of man(7) or mdoc(7)."
    UnbreakableLine "unbreakable-line" Warning
        "a word is longer than a line of 78 columns"
        "Mark places to break it with \\:"
    WideTable "wide-table" Warning
        "a table is wider than 78 columns"
        "Put long cells between T{ and T}, and give their column an x."
    PreprocessorHint "preprocessor-hint" Warning
        "the first line does not ask for the preprocessor that a table needs"
        "Start the page with '\\\" t."
    TypographicDash "typographic-dash" Warning
        "an option starts with a dash that no command accepts"
        "Write \\- for each of its dashes."
    MissingTitle "missing-title" Warning
        "the page lacks its title or its section"
        "Start with .TH NAME SECTION DATE SOURCE, or with .Dd, .Dt and .Os."
    Prologue "prologue" Warning
        "a title macro is doubled, late or out of order"
        "Call each once, before the first heading."
    SectionMismatch "section-mismatch" Warning
        "the title and the file's name give different sections"
        "Make them agree."
    NameSection "name-section" Warning
        "whatis and apropos cannot index the page"
        "Start with a section NAME that says: name \\- description"
    EmptyPage "empty-page" Warning
        "the page has no section"
        "Add at least NAME and DESCRIPTION."
    MissingPage "missing-page" Warning
        "a reference leads nowhere; only checked on request"
        "Correct the name or the section."
    UndocumentedName "undocumented-name" Warning
        "the command's help has an option or subcommand that the page lacks; only checked on request"
        "Give it an entry."
    StaleName "stale-name" Warning
        "the page has an option or subcommand that the command's help lacks; only checked on request"
        "Remove the entry, or add the name to the help."
    ValueMismatch "value-mismatch" Warning
        "the page and the help disagree on whether an option takes a value; only checked on request"
        "Correct the one that is wrong."
    EmptySummary "empty-summary" Style
        "the description in NAME says nothing of the subject"
        "Say in a few words what it does; apropos searches only these."
    MissingSection "missing-section" Style
        "the text refers to a section that the page does not have"
        "Use the words of the heading."
    HtmlEntity "html-entity" Style
        "an entity of HTML is shown as it stands"
        "Write the character itself."
    TypographicQuote "typographic-quote" Style
        "a quote comes out as a mark that does not paste into a shell"
        "Write \\(aq for an apostrophe, and \\(dq for a double quote."
    WideExample "wide-example" Style
        "an unfilled line runs far past column 78"
        "Break it; in a shell command, with \\e at the end of the line."
    EquationHint "equation-hint" Style
        "the first line does not ask for the preprocessor that an equation needs"
        "Start the page with '\\\" e, or with '\\\" te if it has tables too."
    MissingDate "missing-date" Style
        "the title has no date"
        "Give the day of the last change."
    DateFormat "date-format" Style
        "the date is in a form that other tools cannot read"
        "Write 2024-03-01 in man, and March 1, 2024 in mdoc."
    MissingSource "missing-source" Style
        "the title does not say which project or manual the page belongs to"
        "Give the project's name and version as the fourth argument of .TH, and the manual's as the fifth."
    NameContent "name-content" Style
        "mdoc's NAME section has more or less than names and a description"
        "Give each name an .Nm, with a comma after all but the last, and end with .Nd."
    SectionOrder "section-order" Style
        "mdoc's sections are out of their usual order or place"
        "See MANUAL STRUCTURE in mdoc(7)."
    DuplicateSection "duplicate-section" Style
        "two sections have one heading"
        "Merge them."
    HeadingTypo "heading-typo" Style
        "a heading is nearly a standard one"
        "Use the standard heading."
    TextBeforeHeading "text-before-heading" Style
        "text stands before the first heading"
        "Move it into a section."
    NeedlessParagraph "needless-paragraph" Style
        "a paragraph macro or a break does nothing"
        "Remove the line."
    EmptyBlock "empty-block" Style
        "a block has no content"
        "Remove it, or fill it."
    ShortLine "short-line" Style
        "a line of one word cannot be adjusted to the margin"
        "Mark places to break long words with \\:"
    UnknownLibrary "unknown-library" Style
        "formatters have no title for a library"
        "Check its name. For a library of your own, turn this rule off."
    EmptyMacro "empty-macro" Style
        "an mdoc macro has no word to mark"
        "Remove it. Before a word that is a macro's name, write \\&."
    OpenInset "open-inset" Style
        ".RS is left for the next heading to close"
        "End the inset with .RE."
    FillMode "fill-mode" Style
        ".nf or .fi selects the mode that is in force"
        "Remove the line."
    DeprecatedMacro "deprecated-macro" Style
        "a macro is deprecated"
        "See groff_man(7) or mdoc(7) for what replaces it."
    SingleArgument "single-argument" Style
        "a macro that alternates fonts has only one argument"
        "Use .B or .I."
    NeedlessArgument "needless-argument" Style
        "a macro ignores a number or a sign"
        "Remove the argument."
    UnclosedQuote "unclosed-quote" Style
        "a quoted argument has no closing quote"
        "Close it, or write \\(dq for a quotation mark."
    NeedlessEscape "needless-escape" Style
        "a backslash before a sign does nothing"
        "Remove it, or write \\e if it is to be shown."
    OptionHyphen "option-hyphen" Style
        "an option has a hyphen, which may not paste into a shell"
        "Write \\- for each of its dashes."
    BlankLine "blank-line" Style
        "a blank line stands in filled text"
        "Use .PP or .Pp between paragraphs, and a lone dot to space the source."
    LeadingSpace "leading-space" Style
        "a line of filled text starts with a space, which breaks the line"
        "Remove the space, or use .RS or .EX to indent."
    TrailingSpace "trailing-space" Style
        "a line ends in white space"
        "Remove it."
    TabInText "tab-in-text" Style
        "filled text or an unquoted argument has a tab"
        "Use a space, a list or a table; between the cells of mdoc, Ta."
    CommentStyle "comment-style" Style
        "a comment is badly formed"
        "Start it with .\\\""
    NewSentence "new-sentence" Style
        "a sentence starts in the middle of a line of mdoc"
        "Start it on a new line."
    AttachedPunctuation "attached-punctuation" Style
        "punctuation clings to an mdoc argument, and takes its font"
        "Put a space before it."
    ReferenceList "reference-list" Style
        "the references under SEE ALSO are out of order, or badly separated"
        "Sort them by section and name, with commas between them."
    SelfReference "self-reference" Style
        "a page refers to itself"
        "Use .Nm or .Fn."
    UnmarkedAuthor "unmarked-author" Style
        "AUTHORS names nobody with .An"
        "Mark each name with .An."
}
