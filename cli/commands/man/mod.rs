//! `man`: works out the job that the command line asks for, and runs it.

mod batch;
mod compare;
mod complete;
mod explain;
mod fallback;
mod fetch;
mod from_help;
mod job;
mod lint;
mod present;
#[cfg(feature = "print")]
mod print;
mod search;
mod show;
mod site;
mod snapshot;
mod watch;

use fetch::Fetch;
use job::Job;
use rman_manpath::Refresh;

use super::options::job::JobKind;
use super::options::{Arguments, Given, Opt, table};
use super::{handover, settings};
use crate::format::markup::Markup;
use crate::format::roff_settings::device_named;
use crate::lookup::from_help::HelpSource;
use crate::output::report::{Failure, Outcome};

pub fn run(arguments: Arguments) -> Outcome {
    let (kind, mut arguments) = with_manopt(arguments)?;
    if arguments.has(Opt::Role) {
        return Err(Failure::usage("--as must be the first argument"));
    }
    let from_help = from_help::source(kind, &mut arguments)?;
    let is_lacking = |name: String| device_named(&name).is_err() && Markup::named(&name).is_none();
    // The real `man` would refuse these options.
    let needs_rman = [Opt::Paper, Opt::Font, Opt::Heading, Opt::Entry, Opt::Link];
    if kind == JobKind::Show
        && from_help.is_none()
        && !needs_rman.into_iter().any(|opt| arguments.has(opt))
        && !arguments.operands.is_empty()
        && settings::groff_device(&arguments).is_some_and(is_lacking)
    {
        handover::to_next_program()?;
    }
    refuse_detached_value(kind, &arguments)?;
    if kind != JobKind::Fetch {
        return run_job(kind, &arguments, from_help);
    }
    let (mut status, pages) = Fetch::new(&arguments).run(&settings::finder(&arguments))?;
    if !pages.is_empty() {
        // Fetching has changed the manual, so showing starts afresh.
        arguments.operands = pages;
        status.note(run_job(JobKind::Show, &arguments, None)?);
    }
    Ok(status)
}

/// Catches `-T html ls`. An optional value must be attached, so `html` would be taken for a page.
fn refuse_detached_value(kind: JobKind, arguments: &Arguments) -> Result<(), Failure> {
    let [first, _, ..] = &arguments.operands[..] else { return Ok(()) };
    let is_detached = |given: &&Given| {
        given.value.is_empty()
            && given.flag.choices(kind).split_whitespace().any(|choice| first == choice)
    };
    match arguments
        .options
        .iter()
        .find(is_detached)
        .filter(|_| kind != JobKind::Locate && kind != JobKind::Describe)
    {
        Some(Given { name, .. }) => {
            let joiner = if name.starts_with("--") { "=" } else { "" };
            Err(Failure::usage(format_args!(
                "write {name}{joiner}{}, without a space",
                first.display()
            )))
        }
        None => Ok(()),
    }
}

fn run_job(kind: JobKind, arguments: &Arguments, from_help: Option<HelpSource>) -> Outcome {
    let mut finder = settings::finder(arguments);
    finder.lookup.from_help = from_help;
    let job = Job::new(kind, arguments, &finder)?;
    if arguments.has(Opt::Update) {
        finder.library.indexes(Refresh::Files)?;
    }
    job.run(&finder)
}

/// Determines the job, and puts the options from `MANOPT` before those of the command line.
///
/// `MANOPT` applies to every run, so its options are accepted in any job, and a job on the command
/// line overrides a job in the variable.
fn with_manopt(mut typed: Arguments) -> Result<(JobKind, Arguments), Failure> {
    let mut preset = Arguments::from_variable(table::MAN, "MANOPT")?.options;
    apply_reset(&mut preset);
    if apply_reset(&mut typed.options) {
        preset.retain(survives_reset);
    }
    let kind = match (JobKind::of(&typed)?, JobKind::asked_by(&preset)) {
        (Some(job), Some(set)) if job.is_from_man_db() && set.is_from_man_db() => job.min(set),
        (None, Some(set)) => set,
        (job, _) => {
            let kind = job.unwrap_or(JobKind::Show);
            kind.check_options(&typed)?;
            kind
        }
    };
    // A snapshot has to be the same for everyone.
    if kind != JobKind::Snapshot {
        typed.options.splice(..0, preset);
    }
    Ok((kind, typed))
}

/// Drops the options before a `-D`, and returns whether there is one.
fn apply_reset(options: &mut Vec<Given>) -> bool {
    let reset = options.iter().rposition(|given| given.flag.opt == Opt::Default);
    options.extract_if(..reset.unwrap_or(0), |given| !survives_reset(given)).for_each(drop);
    reset.is_some()
}

/// Whether an option stays in effect after `-D` (reset to defaults). Only `-C` does, because it
/// chooses the configuration file that the defaults come from.
fn survives_reset(given: &Given) -> bool {
    given.flag.opt == Opt::ConfigFile
}

/// Stops glibc from returning memory to the system after each page, only to fault it in again for
/// the next. glibc raises its thresholds to the size of the largest block that has been freed, so
/// this allocates and frees a large one.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)));
}
