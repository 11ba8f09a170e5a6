//! The jobs of `man`, and which options belong to which.
//!
//! A run does one job. Options of man-db are accepted in any job, as man-db accepts them, but an
//! option of rman's own that the job would ignore is a mistake, and the user is told.

use super::{Arguments, Flag, Given, Opt};
use crate::output::report::{self, Failure};

/// What a run of `man` does. The order matters: when two of man-db's jobs are asked for at once,
/// the earlier variant wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum JobKind {
    InstallLinks,
    RemoveLinks,
    Generate,
    /// Prints one-line descriptions, as `whatis` (`-f`) and `apropos` (`-k`) do.
    Describe,
    Complete,
    Lint,
    Watch,
    Compare,
    Snapshot,
    Lsp,
    Search,
    Explain,
    Site,
    /// Gets pages through the package manager, and then goes on as `Show`.
    Fetch,
    /// Prints the path of a page's file (`-w`) or of its cat page (`-W`).
    Locate,
    /// Prints a page's source in another encoding (`-R`).
    Recode,
    Show,
}

/// The jobs that an option belongs to.
#[derive(Clone, Copy)]
pub enum Scope {
    /// The option applies to every job.
    Any,
    /// The option selects this job.
    Starts(JobKind),
    /// The option comes from man-db. It has an effect in these jobs, and the others ignore it.
    Suits(&'static [JobKind]),
    /// The option is rman's own. Giving it to any job but these is a usage error.
    Only(&'static [JobKind]),
}

/// How the help presents a job.
pub struct JobSummary {
    pub kind: JobKind,
    pub operands: &'static str,
    pub example: &'static str,
    pub about: &'static str,
}

const fn job(
    kind: JobKind,
    operands: &'static str,
    example: &'static str,
    about: &'static str,
) -> JobSummary {
    JobSummary { kind, operands, example, about }
}

#[rustfmt::skip]
pub static JOBS: &[JobSummary] = &[
    job(JobKind::Show, "[SECTION] PAGE...", "5 crontab", "show a page"),
    job(JobKind::Locate, "-w [SECTION] PAGE...", "-w ls", "print where a page's file is"),
    job(JobKind::Recode, "-R ENCODING PAGE...", "-R UTF-8 ls", "print a page's source"),
    job(JobKind::Describe, "-k|-f KEYWORD...", "-k archive", "search the one-line descriptions"),
    job(JobKind::Fetch, "--fetch[=DIR] [PAGE|PACKAGE...]", "--fetch ls", "get a page that was not installed"),
    job(JobKind::Search, "--search=WORDS [PAGE...]", "--search='free disk space'", "search the text of all pages"),
    job(JobKind::Explain, "--explain=LINE", "--explain='tar xf a.tar'", "explain a command line"),
    job(JobKind::Lint, "--lint PAGE...", "--lint man/", "check your own pages, or repair them"),
    job(JobKind::Watch, "--watch FILE", "--watch tool.1", "preview a page while you edit it"),
    job(JobKind::Compare, "--compare OLD NEW", "--compare old.1 new.1", "say what has changed for a reader"),
    job(JobKind::Snapshot, "--snapshot=DIR FILE...", "--snapshot=tests man/", "test pages against their stored text"),
    job(JobKind::Lsp, "--lsp", "--lsp", "be an editor's language server"),
    job(JobKind::Site, "--site=DIR [PAGE...]", "--site=public man/", "write pages as a web site"),
    job(JobKind::Generate, "--generate=KIND [PAGE...]", "--generate=bash tar", "write a shell's completions"),
    job(JobKind::Complete, "--complete=PREFIX [PAGE]", "--complete=git-", "complete the name of a page"),
    job(JobKind::InstallLinks, "--install-links=DIR [NAME...]", "--install-links=bin", "link man, nroff and others to rman"),
    job(JobKind::RemoveLinks, "--remove-links=DIR [NAME...]", "--remove-links=bin", "remove those links"),
];

impl JobKind {
    /// Whether man-db has this job too. man-db lets scripts combine its jobs, so asking for two of
    /// these is not an error.
    pub fn is_from_man_db(self) -> bool {
        matches!(self, Self::Show | Self::Locate | Self::Recode | Self::Describe)
    }

    /// The job that the options select, without checking for conflicts.
    pub fn asked_by(options: &[Given]) -> Option<Self> {
        options.iter().filter_map(|given| given.flag.job()).min()
    }

    /// The job that a command line selects. Two conflicting jobs are a usage error.
    pub fn of(arguments: &Arguments) -> Result<Option<Self>, Failure> {
        let Some(job) = Self::asked_by(&arguments.options) else { return Ok(None) };
        let starters = || arguments.options.iter().filter(|given| given.flag.job().is_some());
        let is_rival =
            |other: Self| other != job && !(other.is_from_man_db() && job.is_from_man_db());
        let own = starters().find(|given| given.flag.job() == Some(job));
        let rival = starters().find(|given| given.flag.job().is_some_and(is_rival));
        match own.zip(rival) {
            Some((own, rival)) => Err(Failure::usage(format_args!(
                "{} and {} are different jobs; run one at a time",
                own.name, rival.name
            ))),
            None => Ok(Some(job)),
        }
    }

    /// Fails if one of rman's own options is outside this job.
    pub fn check_options(self, arguments: &Arguments) -> Result<(), Failure> {
        for Given { flag, name, .. } in &arguments.options {
            let Scope::Only(jobs) = flag.scope else { continue };
            if flag.fits(self) {
                continue;
            }
            let starter = arguments.options.iter().find(|given| given.flag.job() == Some(self));
            let message = match starter {
                Some(starter) => format!(
                    "{name} does not go with {0}; try '{1} {0} --help'",
                    starter.name,
                    report::program()
                ),
                None => format!("{name} needs {}", starting_options(jobs)),
            };
            return Err(Failure::usage(message));
        }
        Ok(())
    }
}

/// Names the options that start some jobs, for a message: `--lint or --site`.
fn starting_options(jobs: &[JobKind]) -> String {
    let starter = |job| super::flags(super::table::MAN).find(|flag| flag.job() == Some(job));
    let names = jobs.iter().filter_map(|&job| starter(job)?.names().next());
    names.collect::<Vec<_>>().join(" or ")
}

impl Flag {
    pub const fn starts(self, job: JobKind) -> Self {
        Self { scope: Scope::Starts(job), ..self }
    }

    pub const fn suits(self, jobs: &'static [JobKind]) -> Self {
        Self { scope: Scope::Suits(jobs), ..self }
    }

    pub const fn only(self, jobs: &'static [JobKind]) -> Self {
        Self { scope: Scope::Only(jobs), ..self }
    }

    /// The job that this option selects, if any.
    pub fn job(&self) -> Option<JobKind> {
        if let Scope::Starts(job) = self.scope { Some(job) } else { None }
    }

    /// Whether the help and the completions for `job` list this option.
    pub fn fits(&self, job: JobKind) -> bool {
        match self.scope {
            Scope::Any => true,
            Scope::Starts(own) => own == job,
            Scope::Suits(jobs) => jobs.contains(&job),
            Scope::Only(jobs) => {
                // A fetched page is shown afterwards.
                let is_for_showing = jobs.contains(&JobKind::Show) && self.opt != Opt::FromHelp;
                jobs.contains(&job) || job == JobKind::Fetch && is_for_showing
            }
        }
    }

    /// The values that completion offers for this option in `job`, separated by spaces.
    pub fn choices(&self, job: JobKind) -> &'static str {
        match (self.opt, job) {
            (Opt::Device, JobKind::Lint) => "json sarif",
            (Opt::Device, JobKind::Search | JobKind::Explain | JobKind::Compare) => "json",
            (Opt::Device, _) => "ascii latin1 utf8 html markdown json pdf ps",
            (Opt::Paper, _) => "a3 a4 a5 b5 letter legal executive tabloid",
            (Opt::Color, _) => "auto always never",
            (Opt::Generate, _) => "bash zsh fish man",
            (Opt::FailOn, _) => "style warning error",
            _ => "",
        }
    }
}
