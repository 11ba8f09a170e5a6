//! The options of the commands that stand in for man-db's.

use super::{Opt, optional, switch, valued};
use crate::commands::options::job::JobKind::{self, *};
use crate::commands::options::{Flag, Group};

const CONFIG: Flag =
    valued(Opt::ConfigFile, "-C --config-file", "FILE", "read FILE instead of ~/.manpath");
const DEBUG: Flag = switch(Opt::Debug, "-d --debug", "describe the search on standard error");
const LOCALE: Flag =
    valued(Opt::Locale, "-L --locale", "LOCALE", "prefer pages in the language of LOCALE");
const SYSTEMS: Flag =
    valued(Opt::Systems, "-m --systems", "LIST", "search the pages of other systems");
const MANPATH: Flag =
    valued(Opt::Manpath, "-M --manpath", "PATH", "search only the hierarchies or archives in PATH");
const ENCODING: Flag =
    valued(Opt::Encoding, "-E --encoding", "ENCODING", "write in ENCODING, whatever the locale");
const BROWSE: Flag = switch(Opt::Browse, "--browse", "read in the built-in pager").full();
const HELP: Flag = switch(Opt::Help, "-? -h --help", "print this help");
const USAGE: Flag = switch(Opt::Usage, "--usage", "print a list of the options");
const VERSION: Flag = switch(Opt::Version, "-V --version", "print the version");

/// The jobs that consult the installed manual.
const READING: &[JobKind] =
    &[Show, Locate, Recode, Describe, Search, Explain, Lint, Site, Fetch, Generate, Complete];
/// The jobs whose operands are pages.
const NAMING: &[JobKind] = &[Show, Locate, Recode, Search, Lint, Site, Generate];
/// The jobs that accept display preferences, such as `--tidy`. Users often put those in a shell
/// alias for `man`, so all of man-db's jobs accept them.
const TASTES: &[JobKind] = &[Show, Locate, Recode, Describe, Search];

#[rustfmt::skip]
pub static MAN: &[Group] = &[
    Group { title: "What to do", flags: &[
        switch(Opt::Whatis, "-f --whatis", "describe pages in one line, as whatis does")
            .starts(Describe),
        switch(Opt::Apropos, "-k --apropos", "search names and descriptions, as apropos does")
            .starts(Describe),
        switch(Opt::FullText, "-K --global-apropos", "search the source and the text of all pages")
            .suits(&[Show, Locate]),
        valued(Opt::Search, "--search", "WORDS",
            "rank all pages by their text, or else the entries of PAGE").since(2).starts(Search)
            .full(),
        valued(Opt::Explain, "--explain", "LINE",
            "show what each command and option of a command line does").since(2).starts(Explain)
            .full(),
        optional(Opt::Fetch, "--fetch", "DIR",
            "get each PAGE or PACKAGE, or else all missing pages, with the package manager; \
             with DIR, write them there and show nothing").since(3).starts(Fetch),
        switch(Opt::Where, "-w --where --path --location",
            "print where the source is, or with no PAGE the manpath").starts(Locate),
        switch(Opt::WhereCat, "-W --where-cat --location-cat",
            "print where the current cat page is").starts(Locate),
        switch(Opt::Catman, "-c --catman", "store the cat page and show nothing").suits(&[Show]),
        valued(Opt::Recode, "-R --recode", "ENCODING", "print the source, converted to ENCODING")
            .starts(Recode),
        switch(Opt::Outline, "--outline", "list the headings").only(&[Show]).full(),
        switch(Opt::Examples, "--examples", "print the examples, wherever they stand")
            .since(3).only(&[Show]).full(),
        valued(Opt::Heading, "--heading", "HEADING", "print the section that has HEADING in its heading")
            .only(&[Show, Complete]).full(),
        valued(Opt::Entry, "--option", "OPTION", "print the entry for an option; may be repeated")
            .only(&[Show, Complete]).full(),
    ] },
    Group { title: "Finding pages", flags: &[
        switch(Opt::Local, "-l --local-file", "take each PAGE as a file; - is standard input")
            .suits(NAMING),
        optional(Opt::FromHelp, "--from-help", "-",
            "take PAGE as a command, and make a page of its --help; - reads that from standard input")
            .since(3).only(&[Show, Recode, Search, Lint, Site, Generate]).full(),
        CONFIG.suits(READING),
        LOCALE.suits(READING),
        SYSTEMS.suits(READING),
        MANPATH.suits(READING),
        valued(Opt::Sections, "-S -s --sections", "LIST", "search these sections, in this order")
            .suits(READING),
        valued(Opt::Extension, "-e --extension", "EXTENSION",
            "find only sections that end so, such as tcl").suits(NAMING),
        switch(Opt::IgnoreCase, "-i --ignore-case", "match names in any letter case (the default)")
            .suits(NAMING),
        switch(Opt::MatchCase, "-I --match-case", "match names in their exact letter case")
            .suits(NAMING),
        switch(Opt::Regex, "--regex", "take each PAGE as a regular expression")
            .suits(&[Show, Locate, Describe, Lint, Site]),
        switch(Opt::Wildcard, "--wildcard", "take each PAGE as a shell pattern")
            .suits(&[Show, Locate, Describe, Lint, Site]),
        switch(Opt::NamesOnly, "--names-only", "match patterns against names, not descriptions")
            .suits(&[Show, Locate, Lint, Site]),
        switch(Opt::All, "-a --all", "show every page that matches; with --explain, whole entries")
            .suits(&[Show, Locate, Recode, Search, Explain, Lint, Site, Generate]),
        switch(Opt::Update, "-u --update", "check the index against every file first")
            .suits(READING),
        switch(Opt::NoSubpages, "--no-subpages", "do not read 'git commit' as git-commit")
            .suits(NAMING),
    ] },
    Group { title: "Formatting", flags: &[
        ENCODING.suits(&[Show, Search, Explain]),
        switch(Opt::SevenBit, "-7 --ascii",
            "write latin1's hyphen, bullet, acute accent and multiplication sign in ASCII")
            .suits(&[Show]),
        switch(Opt::NoHyphenation, "--nh --no-hyphenation", "do not hyphenate").suits(&[Show]),
        switch(Opt::NoJustification, "--nj --no-justification", "leave the right margin ragged")
            .suits(&[Show]),
        valued(Opt::Width, "--width", "COLUMNS", "format for COLUMNS, whatever the terminal has")
            .since(3).only(&[Show, Watch, Snapshot]),
        switch(Opt::Tidy, "--tidy",
            "keep addresses and options whole, fit tables and avoid wide gaps").only(TASTES),
        optional(Opt::Color, "--color", "WHEN",
            "colour the page for any pager; WHEN is auto, always or never").since(2)
            .only(&[Show, Locate, Recode, Describe, Search, Explain, Lint, Compare, Watch]).full(),
        valued(Opt::Preprocessors, "-p --preprocessor", "LETTERS",
            "set equations if LETTERS has an e; tables always work").suits(&[Show, Site]),
        optional(Opt::Device, "-T --troff-device", "DEVICE",
            "write pdf, ps, html, markdown, json, ascii, latin1 or utf8; with --lint, json or sarif; with --from-help, man")
            .suits(&[Show, Search, Explain, Lint, Compare, Watch]),
        switch(Opt::Troff, "-t --troff", "write PostScript, as -Tps does")
            .suits(&[Show]),
        optional(Opt::Preview, "-X --gxditview", "DPI", "refused: there are no X devices")
            .suits(&[Show]),
        switch(Opt::Intermediate, "-Z --ditroff",
            "with -T, accepted for checkers; the output is still text").suits(&[Show]),
        optional(Opt::Warnings, "--warnings", "LIST",
            "report faults in the page; !NAME turns a category off").suits(&[Show, Site]),
        switch(Opt::Strict, "--strict", "report faults, and fail if there are any")
            .only(&[Show, Site]),
    ] },
    Group { title: "Publishing", flags: &[
        optional(Opt::Html, "-H --html", "BROWSER", "open the page in a web browser")
            .suits(&[Show]).full(),
        valued(Opt::Site, "--site", "DIR",
            "write each PAGE, or else the whole manual, as a web site in DIR; a PAGE may be a directory").since(2)
            .starts(Site).full(),
        switch(Opt::Fragment, "--fragment", "write the body alone, for use in another document")
            .since(2).only(&[Show, Site]).full(),
        valued(Opt::Link, "--link", "TEMPLATE",
            "lead references to TEMPLATE, where %N is the name and %S the section").since(2)
            .only(&[Show, Site]).full(),
        valued(Opt::Title, "--title", "TEXT", "name the site TEXT").since(3).only(&[Site]).full(),
        valued(Opt::Stylesheet, "--stylesheet", "FILE", "add the style sheet FILE to the site")
            .since(3).only(&[Site]).full(),
        switch(Opt::PortableNames, "--portable-names",
            "give the site's files names without colons, as Windows needs").since(3)
            .only(&[Site]).full(),
        switch(Opt::FrontMatter, "--front-matter",
            "with -Tmarkdown, start each page of the site with its title and summary in YAML")
            .since(3).only(&[Site]).full(),
    ] },
    Group { title: "Printing", flags: &[
        valued(Opt::Paper, "--paper", "SIZE", "with -Tpdf or -t, use a4, letter or another SIZE")
            .since(3).only(&[Show, Watch]).full(),
        valued(Opt::Font, "--font", "FONT",
            "with -Tpdf or -t, prefer this font family or file; may be repeated").since(3)
            .only(&[Show]).full(),
    ] },
    Group { title: "Checking", flags: &[
        switch(Opt::Lint, "--lint", "report the faults of each PAGE, which may be a directory")
            .since(2).starts(Lint).full(),
        valued(Opt::FailOn, "--fail-on", "LEVEL",
            "fail from this level up: style, warning (the default) or error").since(2)
            .only(&[Lint]).full(),
        valued(Opt::Disable, "--disable", "LIST", "turn off these rules or levels").since(2)
            .only(&[Lint]).full(),
        switch(Opt::References, "--references", "also report references that lead to no page")
            .since(2).only(&[Lint]).full(),
        switch(Opt::Pedantic, "--pedantic", "also report the matters of style that no reader notices")
            .since(3).only(&[Lint]).full(),
        valued(Opt::AgainstHelp, "--against-help", "COMMAND",
            "run COMMAND with --help, and report where the page disagrees").since(3).only(&[Lint]).full(),
        switch(Opt::Fix, "--fix", "make the repairs that are certain").since(2).starts(Lint).full(),
        switch(Opt::Diff, "--diff", "print those repairs as a patch, and change nothing").since(2)
            .starts(Lint).full(),
        switch(Opt::Rules, "--rules", "list the rules").since(2).starts(Lint).full(),
    ] },
    Group { title: "Writing pages", flags: &[
        switch(Opt::Watch, "--watch", "show a file with its findings, anew whenever it is saved")
            .since(3).starts(Watch).full(),
        valued(Opt::Output, "--output", "FILE", "with --watch, write FILE in the format of -T instead")
            .since(3).only(&[Watch]).full(),
        switch(Opt::Compare, "--compare",
            "say what has changed between two files, directories or packages").since(3).starts(Compare).full(),
        valued(Opt::Snapshot, "--snapshot", "DIR",
            "compare the text of each PAGE, which may be a directory, with its file in DIR")
            .since(3).starts(Snapshot).full(),
        switch(Opt::SnapshotUpdate, "--snapshot-update", "write those files instead").since(3)
            .only(&[Snapshot]).full(),
        switch(Opt::Lsp, "--lsp", "serve an editor, by the Language Server Protocol").since(3)
            .starts(Lsp).full(),
    ] },
    Group { title: "Paging", flags: &[
        valued(Opt::Pager, "-P --pager", "COMMAND", "show pages on a terminal with COMMAND")
            .suits(&[Show]),
        valued(Opt::Prompt, "-r --prompt", "TEXT", "set the prompt of less").suits(&[Show]),
        BROWSE.only(TASTES),
        valued(Opt::MaxWidth, "--max-width", "COLUMNS", "format no wider than COLUMNS")
            .only(TASTES),
    ] },
    Group { title: "The program", flags: &[
        valued(Opt::Role, "--as", "NAME", "act as the command NAME; must come first"),
        valued(Opt::InstallLinks, "--install-links", "DIR",
            "make a link in DIR for each command, or for those named as operands")
            .starts(InstallLinks),
        valued(Opt::RemoveLinks, "--remove-links", "DIR", "remove such links, and nothing else")
            .starts(RemoveLinks),
        valued(Opt::Generate, "--generate", "KIND",
            "print completions for bash, zsh or fish, of rman or of PAGE; with man, this manual")
            .starts(Generate),
        valued(Opt::Complete, "--complete", "PREFIX",
            "list the page names, or the parts of PAGE, that start with PREFIX").starts(Complete),
        switch(Opt::Default, "-D --default", "forget the options so far, and those in MANOPT"),
        DEBUG,
        optional(Opt::Help, "-? -h --help", "all", "print help on the job, or on all options"),
        USAGE,
        VERSION,
    ] },
];

#[rustfmt::skip]
pub static WHATIS: &[Group] = &[
    Group { title: "Keywords", flags: &[
        switch(Opt::Regex, "-r --regex", "take each KEYWORD as a regular expression"),
        switch(Opt::Wildcard, "-w --wildcard", "take each KEYWORD as a shell pattern"),
        switch(Opt::Exact, "-e --exact", "match whole names and words; with -w, whole descriptions"),
        switch(Opt::And, "-a --and", "list only pages that match every KEYWORD"),
        switch(Opt::Long, "-l --long", "do not cut lines to the width of the terminal"),
        valued(Opt::Sections, "-s --sections --section", "LIST", "search only these sections"),
        BROWSE,
    ] },
    Group { title: "General", flags: &[
        CONFIG,
        LOCALE,
        SYSTEMS,
        MANPATH,
        switch(Opt::Ignored, "-v --verbose", "accepted and ignored"),
        DEBUG,
        HELP,
        USAGE,
        VERSION,
    ] },
];

#[rustfmt::skip]
pub static MANPATH_COMMAND: &[Group] = &[
    Group { title: "Options", flags: &[
        switch(Opt::CatPath, "-c --catpath", "print the cat hierarchies instead"),
        switch(Opt::Global, "-g --global", "print the hierarchies that MANDB_MAP lines name"),
        switch(Opt::Quiet, "-q --quiet", "print no warnings"),
        CONFIG,
        SYSTEMS,
        DEBUG,
        HELP,
        USAGE,
        VERSION,
    ] },
];

#[rustfmt::skip]
pub static MANDB: &[Group] = &[
    Group { title: "Options", flags: &[
        switch(Opt::Create, "-c --create", "read every page again"),
        switch(Opt::Search, "--search", "build the index for man --search too").since(2).full(),
        switch(Opt::Test, "-t --test", "report faulty pages, and store nothing"),
        switch(Opt::Quiet, "-q --quiet", "print no progress and no warnings"),
        switch(Opt::UserOnly, "-u --user-db",
            "leave out the hierarchies that the system's MANDB_MAP lines name"),
        valued(Opt::File, "-f --filename", "FILE",
            "update only the hierarchies that hold FILE and the operands"),
        switch(Opt::Ignored, "-p -s --no-purge --no-straycats", "accepted and ignored"),
        CONFIG,
        DEBUG,
        HELP,
        USAGE,
        VERSION,
    ] },
];

#[rustfmt::skip]
pub static CATMAN: &[Group] = &[
    Group { title: "Options", flags: &[
        CONFIG,
        MANPATH,
        DEBUG,
        HELP,
        USAGE,
        VERSION,
    ] },
];

#[rustfmt::skip]
pub static LEXGROG: &[Group] = &[
    Group { title: "Options", flags: &[
        switch(Opt::Source, "-m --man", "take each FILE as source (the default)"),
        switch(Opt::Formatted, "-c --cat", "take each FILE as a cat page"),
        switch(Opt::Whatis, "-w --whatis", "print names and descriptions (the default)"),
        switch(Opt::Filters, "-f --filters", "print the preprocessors that the page uses"),
        ENCODING,
        switch(Opt::Ignored, "-d --debug", "accepted and ignored"),
        HELP,
        USAGE,
        VERSION,
    ] },
];

#[rustfmt::skip]
pub static RECODE: &[Group] = &[
    Group { title: "Options", flags: &[
        valued(Opt::Recode, "-t --to-code", "ENCODING", "convert to ENCODING"),
        valued(Opt::Suffix, "--suffix", "SUFFIX", "write to each file's name with SUFFIX added"),
        switch(Opt::InPlace, "--in-place", "replace each file, without its compression"),
        switch(Opt::Quiet, "-q --quiet", "do not report files that cannot be converted"),
        switch(Opt::Ignored, "-d --debug", "accepted and ignored"),
        HELP,
        USAGE,
        VERSION,
    ] },
];

#[rustfmt::skip]
pub static ZSOELIM: &[Group] = &[
    Group { title: "Options", flags: &[
        switch(Opt::Ignored, "-C --compatible -d --debug", "accepted and ignored"),
        HELP,
        USAGE,
        VERSION,
    ] },
];
