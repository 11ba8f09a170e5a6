//! The options that go with `--from-help`.

use crate::commands::options::job::JobKind;
use crate::commands::options::{Arguments, Opt};
use crate::format::environment;
use crate::lookup::from_help::HelpSource;
use crate::output::report::{self, Failure};

/// Whether `-Tman` asks for the source of the page.
pub fn wants_source(arguments: &Arguments) -> bool {
    arguments.text(Opt::Device).is_some_and(|device| device == "man")
}

/// The source of the page, if `--from-help` was given. The option's value becomes the first operand,
/// so that `--from-help=-` and `--from-help -` are the same.
pub fn source(kind: JobKind, arguments: &mut Arguments) -> Result<Option<HelpSource>, Failure> {
    let wants_source = kind == JobKind::Show && wants_source(arguments);
    let program = report::program();
    let Some(value) = arguments.value(Opt::FromHelp).cloned() else {
        return match wants_source {
            true => Err(Failure::usage(format_args!(
                "-Tman needs --from-help; '{program} -R UTF-8 PAGE' prints the source of any page"
            ))),
            false => Ok(None),
        };
    };
    if !value.is_empty() {
        arguments.operands.insert(0, value);
    }
    if arguments.operands.is_empty() {
        return Err(Failure::usage(format_args!(
            "--from-help needs a command, as in '{program} --from-help cargo build', \
             or '=-' to read standard input"
        )));
    }
    if arguments.last_of(&[Opt::Fix, Opt::Diff, Opt::Catman]).is_some() {
        return Err(Failure::usage("a page from --from-help has no file to repair or store"));
    }
    if wants_source && arguments.last_of(&[Opt::Outline, Opt::Heading, Opt::Entry]).is_some() {
        return Err(Failure::usage("-Tman writes the whole page, and not a part of it"));
    }
    Ok(Some(HelpSource { date: environment::today()? }))
}
