//! The macro packages and preprocessors, which use only the interpreter's surface.
//!
//! [`man`] and [`mdoc`] set their text in a [`frame`] of pages. [`www`] adds links to man, [`tbl`]
//! takes tables from the input, and [`eqn`] rewrites equations before a file is read.

pub(crate) mod eqn;
mod foreign;
mod frame;
mod genre;
mod man;
mod mdoc;
mod tbl;
mod title_lines;
mod www;

use crate::roff::{self, Args, Name, Packages};
use crate::{Config, Macros, Problem};
use genre::Guess;
pub use mdoc::{is_callable, named_arguments};

type Roff<'c> = roff::Interpreter<'c, BuiltInPackages>;
type Native = roff::Native<BuiltInPackages>;

/// The roff source of the me or ms package: the page layout that both share, and then the package's
/// own files.
macro_rules! general_package {
    ($name:literal) => {
        concat!(
            include_str!("macros/pages.tmac"),
            include_str!(concat!("macros/", $name, "/text.tmac")),
            include_str!(concat!("macros/", $name, "/displays.tmac")),
            include_str!(concat!("macros/", $name, "/layout.tmac")),
        )
    };
}

/// All built-in packages, and the state that each keeps between its macros.
#[derive(Debug, Default)]
pub(crate) struct BuiltInPackages {
    in_force: Package,
    eqn: eqn::Equations,
    frame: frame::PageFrame,
    man: man::Man,
    mdoc: mdoc::Mdoc,
    tbl: tbl::Ruling,
    www: www::Www,
    foreign: foreign::Unended,
}

/// The package whose native macros are defined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Package {
    #[default]
    None,
    /// No package is loaded yet. Only `TH` and `Dd` are defined, and the first to be called loads
    /// its package.
    Undecided,
    Man,
    Mdoc,
}

impl Package {
    fn is_for_manuals(self) -> bool {
        matches!(self, Self::Man | Self::Mdoc)
    }

    fn find(self, name: &[u8]) -> Option<Native> {
        match (self, name) {
            (Self::None, _) => None,
            (_, b"TH" | man::LINE_END | man::LEADING_SPACES) => man::find(name),
            (_, b"Dd") | (Self::Mdoc, _) => mdoc::find(name).or_else(|| tbl::find(name)),
            (Self::Man, _) => man::find(name).or_else(|| tbl::find(name)),
            (Self::Undecided, _) => None,
        }
    }

    /// Loads the package. Its macros replace any that the page has defined under the same names.
    fn load(self, roff: &mut Roff) {
        if roff.package() == Self::Man {
            // As in groff, man's strings stay defined when another package is loaded. Asking for
            // each one defines it.
            man::STRINGS.iter().for_each(|(name, _)| _ = roff.is_defined(Name::short(name)));
        }
        roff.packages_mut().in_force = self;
        roff.use_manual_page_conventions();
        roff.reset_names(|name, is_removed| {
            self.find(name).is_some()
                || self == Self::Man && man::string(name).is_some()
                || is_removed && frame::string(name).is_some()
        });
    }
}

impl BuiltInPackages {
    pub(crate) fn new(config: &Config) -> Self {
        let in_force =
            if config.macros == Macros::None { Package::None } else { Package::Undecided };
        Self { in_force, ..Self::default() }
    }
}

impl Packages for BuiltInPackages {
    fn find(&self, name: &[u8]) -> Option<Native> {
        self.in_force.find(name)
    }

    fn string(roff: &Roff, name: &[u8]) -> Option<Vec<u8>> {
        match roff.package() {
            Package::Man => man::string(name).or(frame::string(name)).map(Vec::from),
            Package::Mdoc => {
                frame::string(name).map(Vec::from).or_else(|| mdoc::string(roff, name))
            }
            Package::None | Package::Undecided => None,
        }
    }

    fn begin(roff: &mut Roff, source: &str) {
        if roff.package() != Package::Undecided {
            return;
        }
        match genre::of(source) {
            None if roff.config().macro_files.iter().any(|name| name == "an") => man::load(roff),
            None => {}
            Some(Guess::Man) => man::begin_untitled(roff),
            Some(Guess::Mdoc) => mdoc::load(roff),
            Some(Guess::Me) => load_general_package(roff, "e"),
            Some(Guess::Ms) => load_general_package(roff, "s"),
            Some(Guess::Mm) => load_general_package(roff, "m"),
        }
    }

    fn define_on_demand(roff: &mut Roff, name: Name) -> bool {
        www::define_on_demand(roff, name) || define_by_stand_in(roff, name)
    }

    fn compute_string(roff: &mut Roff, name: Name) -> Option<String> {
        if name == eqn::STRING { eqn::text(roff) } else { None }
    }

    fn starts_region(name: Name) -> bool {
        name == Name::short(b"TS") || foreign::starts_region(name)
    }

    fn read_region(roff: &mut Roff, args: &Args) -> bool {
        if args.name != Name::short(b"TS") {
            return foreign::show(roff, args.name);
        }
        roff.nested("tables", |roff| tbl::table(roff, args));
        true
    }

    fn preprocess(roff: &mut Roff, source: String) -> (String, Vec<(u32, Problem)>) {
        if !roff.config().equations {
            return (source, Vec::new());
        }
        eqn::preprocess(roff, source)
    }

    fn load(roff: &mut Roff, name: &str) -> bool {
        match name {
            "www" => www::load(roff),
            "an" | "man" | "an-ext" | "andoc" | "mandoc" | "doc" | "mdoc" => {}
            _ => return false,
        }
        true
    }

    fn fallback_macros(name: &str) -> Option<&'static str> {
        match name {
            "e" | "me" => Some(general_package!("me")),
            "s" | "ms" => Some(general_package!("ms")),
            _ => None,
        }
    }

    fn tree_macros(name: &str) -> Option<&'static str> {
        match name {
            "e" | "me" => {
                Some(concat!(include_str!("macros/tree.tmac"), include_str!("macros/me/tree.tmac")))
            }
            "s" | "ms" => {
                Some(concat!(include_str!("macros/tree.tmac"), include_str!("macros/ms/tree.tmac")))
            }
            _ => None,
        }
    }

    fn close_blocks(roff: &mut Roff) {
        mdoc::close_blocks(roff);
    }

    fn has_footer(&self) -> bool {
        self.frame.owes_footer && self.frame.is_continuous
    }

    fn end(roff: &mut Roff) {
        if roff.package().is_for_manuals() {
            man::links::warn_of_open_link(roff);
            mdoc::warn_of_open_blocks(roff);
            frame::finish(roff);
        }
    }
}

/// Makes a package that is written in roff the next input, in place of man and mdoc.
fn load_general_package(roff: &mut Roff, name: &str) {
    roff.packages_mut().in_force = Package::None;
    // The reader asked for a manual page, so this document is shown without page breaks too.
    roff.declare_register("cR", 1);
    roff.require_package(name);
}

/// Makes an undefined macro call `tree@undefined`, which only me's macros for the tree define.
fn define_by_stand_in(roff: &mut Roff, name: Name) -> bool {
    const STAND_IN: &[u8] = b"tree@undefined";
    let stand_in = roff.is_transcribing().then(|| roff.name_of(STAND_IN));
    let is_wanted = stand_in.is_some_and(|stand_in| roff.is_defined(stand_in));
    if is_wanted {
        roff.set_undefined_macro(name, [b".", STAND_IN, b" \\$@\n"].concat());
    }
    is_wanted
}

/// Shortcuts from the interpreter to each package's state.
impl Roff<'_> {
    fn package(&self) -> Package {
        self.packages().in_force
    }

    fn frame(&self) -> &frame::PageFrame {
        &self.packages().frame
    }

    fn ruling(&self) -> &tbl::Ruling {
        &self.packages().tbl
    }

    fn ruling_mut(&mut self) -> &mut tbl::Ruling {
        &mut self.packages_mut().tbl
    }

    fn man(&self) -> &man::Man {
        &self.packages().man
    }

    fn man_mut(&mut self) -> &mut man::Man {
        &mut self.packages_mut().man
    }

    fn mdoc(&self) -> &mdoc::Mdoc {
        &self.packages().mdoc
    }

    fn mdoc_mut(&mut self) -> &mut mdoc::Mdoc {
        &mut self.packages_mut().mdoc
    }
}
