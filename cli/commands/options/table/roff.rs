//! The options of the commands that stand in for groff's.

use super::{Opt, switch, valued};
use crate::commands::options::{Flag, Group};

const HELP: Flag = switch(Opt::Help, "--help", "print this help");
const VERSION: Flag = switch(Opt::Version, "-v --version", "print the version");
const INCLUDE_PATH: Flag = valued(Opt::IncludePath, "-I", "DIR", "look for files in DIR first");
const FALLBACK_ENCODING: Flag = valued(
    Opt::FallbackEncoding,
    "-D",
    "ENCODING",
    "read in ENCODING what is not UTF-8 and has no coding tag",
);

#[rustfmt::skip]
const FORMATTING: Group = Group { title: "Formatting", flags: &[
    valued(Opt::Macros, "-m", "NAME", "use a macro package: an, doc or andoc, or the file NAME.tmac"),
    valued(Opt::MacroPath, "-M", "DIR", "look for macro files in DIR"),
    INCLUDE_PATH,
    switch(Opt::ThenInput, "-i", "read standard input after the files"),
    valued(Opt::InputEncoding, "-K", "ENCODING", "read input in ENCODING"),
    FALLBACK_ENCODING,
    switch(Opt::Equations, "-e", "set equations"),
    switch(Opt::Compatible, "-C", "start in compatibility mode, without colour"),
    valued(Opt::Register, "-r", "NAME=VALUE", "set a register"),
    valued(Opt::String, "-d", "NAME=TEXT", "define a string"),
    valued(Opt::FirstPage, "-n", "NUMBER", "give the first page this number"),
    valued(Opt::PageList, "-o", "LIST", "write only these pages, such as 1,3-5,8-"),
    valued(Opt::Device, "-T", "DEVICE", "format for ascii, latin1 or utf8; in groff also pdf, ps or html"),
    valued(Opt::Driver, "-P", "OPTIONS", "pass options of grotty: -bBcdfhioruU; for pdf and ps, -pSIZE and -l"),
    valued(Opt::Warn, "-w", "CATEGORY", "turn a category of warnings on"),
    valued(Opt::NoWarn, "-W", "CATEGORY", "turn a category of warnings off"),
    switch(Opt::NoErrors, "-E", "print no errors and no warnings"),
    switch(Opt::NoOutput, "-z", "format, but print only diagnostics"),
    switch(Opt::Strict, "--strict", "report faults, and fail if there are any"),
    switch(Opt::ShowCommand, "-V", "print the command, and run it only if -V comes twice"),
    switch(Opt::Ignored, "-t -k -s -p -b -R -S -U", "accepted and ignored"),
    VERSION,
] };

#[rustfmt::skip]
pub static NROFF: &[Group] = &[
    FORMATTING,
    Group { title: "Only in nroff", flags: &[
        switch(Opt::Overstrike, "-c", "write emphasis with backspaces, and no colour"),
        switch(Opt::Tabs, "-h", "write tabs for spaces that reach a tab stop"),
        switch(Opt::Ignored, "-q -u", "accepted and ignored, as is a number after -s or -u"),
        HELP,
    ] },
];

#[rustfmt::skip]
pub static GROFF: &[Group] = &[
    FORMATTING,
    Group { title: "Only in groff", flags: &[
        switch(Opt::NoColor, "-c", "write no colour"),
        switch(Opt::Typeset, "-a -l -X -Z", "handed over to another groff, or else refused"),
        switch(Opt::Ignored, "-g -G -j -N", "accepted and ignored"),
        valued(Opt::Ignored, "-f -F -L", "VALUE", "accepted and ignored"),
        switch(Opt::Help, "-h --help", "print this help"),
    ] },
];

#[rustfmt::skip]
pub static TBL: &[Group] = &[
    Group { title: "Options", flags: &[
        switch(Opt::Ignored, "-C", "accepted and ignored"),
        HELP,
        VERSION,
    ] },
];

#[rustfmt::skip]
pub static EQN: &[Group] = &[
    Group { title: "Options", flags: &[
        valued(Opt::Device, "-T", "DEVICE", "write for ascii, latin1 or utf8"),
        valued(Opt::Delimiters, "-d", "XY", "take what is between X and Y as an equation"),
        switch(Opt::Ignored, "-C -N -r -R", "accepted and ignored"),
        valued(Opt::Ignored, "-f -m -M -p -s", "VALUE", "accepted and ignored"),
        HELP,
        VERSION,
    ] },
];

#[rustfmt::skip]
pub static SOELIM: &[Group] = &[
    Group { title: "Options", flags: &[
        switch(Opt::Compatible, "-C", "need no space after .so"),
        INCLUDE_PATH,
        switch(Opt::Raw, "-r", "add no .lf requests"),
        switch(Opt::TexComments, "-t", "add TeX comments in place of .lf requests"),
        HELP,
        VERSION,
    ] },
];

#[rustfmt::skip]
pub static PRECONV: &[Group] = &[
    Group { title: "Options", flags: &[
        valued(Opt::InputEncoding, "-e", "ENCODING", "read input in ENCODING"),
        FALLBACK_ENCODING,
        switch(Opt::Raw, "-r", "add no .lf requests"),
        switch(Opt::Ignored, "-d", "accepted and ignored"),
        switch(Opt::Help, "-h --help", "print this help"),
        VERSION,
    ] },
];
