//! The job of a run of `man`, with its options resolved into typed settings.

use std::path::PathBuf;
use std::sync::Arc;

use super::compare::Compare;
use super::complete::{Complete, Scripts};
use super::explain::Explain;
use super::lint::Lint;
#[cfg(feature = "print")]
use super::print::Print;
use super::search::Search;
use super::show::Show;
use super::site::Site;
use super::snapshot::Snapshot;
use super::watch::Watch;
use crate::ask::completion::Shell;
use crate::check;
use crate::commands::options::job::JobKind;
use crate::commands::options::{Arguments, Opt};
use crate::commands::whatis::Describe;
use crate::commands::{install, manpath, settings};
use crate::edition::{self, IS_FULL};
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::lsp;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::terminal;
use crate::reader::pager::{self, Topic};

pub enum Job {
    Show(Box<Show>),
    #[cfg(feature = "print")]
    Print(Box<Print>),
    /// `--browse` without a page.
    BrowseAllPages(Renderer),
    /// `-w` without a page.
    PrintManpath,
    /// `-u` without a page. The indexes are updated before any job runs, so nothing is left to do.
    Nothing,
    /// No page was named: prints "What manual page do you want?".
    AskForPage,
    Describe(Describe),
    Search(Search),
    Explain(Explain),
    Lint(Lint),
    ListRules,
    Watch(Box<Watch>),
    Compare(Compare),
    Snapshot(Snapshot),
    LanguageServer(Renderer),
    Site(Site),
    Complete(Complete),
    /// `--generate` with pages: completion scripts for the commands that they document.
    Scripts(Scripts),
    /// `--generate` without pages: rman's own completion script or manual page.
    Generate(String),
    InstallLinks(PathBuf, Vec<String>),
    RemoveLinks(PathBuf, Vec<String>),
}

impl Job {
    /// Builds the job from the options. No code reads the raw options after this.
    pub fn new(kind: JobKind, arguments: &Arguments, finder: &Finder) -> Result<Self, Failure> {
        let library = &finder.library;
        let text = |opt| arguments.text(opt).unwrap_or_default();
        let directory = |opt| arguments.value(opt).map(PathBuf::from).unwrap_or_default();
        let has_pages = !arguments.operands.is_empty();
        match settings::print_device(arguments) {
            #[cfg(feature = "print")]
            Some(device) if kind == JobKind::Show && has_pages => {
                return Ok(Self::Print(Box::new(Print::new(device, arguments, library)?)));
            }
            Some(_)
                if matches!(
                    kind,
                    JobKind::Search | JobKind::Explain | JobKind::Site | JobKind::Compare
                ) =>
            {
                return Err(Failure::usage("only pages can be written as PDF or PostScript"));
            }
            _ => {}
        }
        Ok(match kind {
            JobKind::Show | JobKind::Fetch | JobKind::Locate | JobKind::Recode if has_pages => {
                Self::Show(Box::new(Show::new(kind, arguments, library)?))
            }
            JobKind::Show | JobKind::Fetch | JobKind::Locate | JobKind::Recode => {
                if arguments.has(Opt::Browse) && terminal::is_interactive() {
                    Self::BrowseAllPages(settings::renderer(arguments, library)?)
                } else if arguments.has(Opt::Where) {
                    Self::PrintManpath
                } else if arguments.has(Opt::Update) {
                    Self::Nothing
                } else {
                    Self::AskForPage
                }
            }
            JobKind::Describe => {
                let is_apropos =
                    arguments.last_of(&[Opt::Whatis, Opt::Apropos]) == Some(Opt::Apropos);
                Self::Describe(Describe::new(arguments, is_apropos, library))
            }
            JobKind::Search => Self::Search(Search::new(arguments, library)?),
            JobKind::Explain => Self::Explain(Explain::new(arguments, library)?),
            JobKind::Lint if arguments.has(Opt::Rules) => Self::ListRules,
            JobKind::Lint => Self::Lint(Lint::new(arguments, library)?),
            JobKind::Watch => Self::Watch(Box::new(Watch::new(arguments, library)?)),
            JobKind::Compare => Self::Compare(Compare::new(arguments, library)?),
            JobKind::Snapshot => {
                Self::Snapshot(Snapshot::new(directory(Opt::Snapshot), arguments)?)
            }
            JobKind::Lsp => Self::LanguageServer(Renderer::plain(Arc::clone(library))?),
            JobKind::Site => Self::Site(Site::new(directory(Opt::Site), arguments, library)?),
            JobKind::Complete => Self::Complete(Complete::new(arguments, library)?),
            JobKind::Generate => match Shell::named(&text(Opt::Generate)).filter(|_| has_pages) {
                Some(shell) => Self::Scripts(Scripts::new(shell, arguments, library)?),
                None => Self::Generate(text(Opt::Generate)),
            },
            JobKind::InstallLinks => {
                Self::InstallLinks(directory(Opt::InstallLinks), arguments.words())
            }
            JobKind::RemoveLinks => {
                Self::RemoveLinks(directory(Opt::RemoveLinks), arguments.words())
            }
        })
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        match self {
            Self::Show(show) => show.run(finder),
            #[cfg(feature = "print")]
            Self::Print(print) => print.run(finder),
            Self::PrintManpath => manpath::print(&finder.library.manual()?.roots),
            Self::Nothing => Ok(Status::Success),
            Self::AskForPage => Ok(ask_for_page()),
            Self::Describe(describe) => describe.run(finder),
            Self::Complete(complete) => complete.run(finder),
            Self::Generate(kind) => install::generate(&kind),
            Self::InstallLinks(directory, names) => install::add_links(&directory, &names),
            Self::RemoveLinks(directory, names) => install::remove_links(&directory, &names),
            _ if !IS_FULL => Err(edition::left_out("--generate for a page")),
            Self::BrowseAllPages(renderer) => pager::browse(Topic::AllPages, &renderer, finder),
            Self::Search(search) => search.run(finder),
            Self::Explain(explain) => explain.run(finder),
            Self::Lint(lint) => lint.run(finder),
            Self::ListRules => check::list_rules(),
            Self::Watch(watch) => watch.run(finder),
            Self::Compare(compare) => compare.run(finder),
            Self::Snapshot(snapshot) => snapshot.run(finder),
            Self::LanguageServer(renderer) => lsp::serve(&renderer, finder),
            Self::Site(site) => site.run(finder),
            Self::Scripts(scripts) => scripts.run(finder),
        }
    }
}

fn ask_for_page() -> Status {
    report::say("What manual page do you want?");
    report::say(format_args!("For example, try '{} rman'.", report::program()));
    Status::Usage
}
