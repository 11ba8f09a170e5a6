//! `man-recode`: converts the files of pages to another encoding.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use rman_manpath::{Error, PageFile, store};

use crate::commands::options::{Arguments, Opt};
use crate::format::recode::Recoder;
use crate::output::report::{self, Failure, Outcome, Status};

pub fn run(arguments: Arguments) -> Outcome {
    let name =
        arguments.text(Opt::Recode).ok_or_else(|| Failure::usage("name an encoding with -t"))?;
    if arguments.has(Opt::Suffix) == arguments.has(Opt::InPlace) {
        return Err(Failure::usage("give either --suffix or --in-place"));
    }
    if arguments.operands.is_empty() {
        return Err(Failure::usage("name a file; try 'man-recode --help'"));
    }
    let recoder = Recoder::new(&name)?;
    let mut status = Status::Success;
    for path in arguments.operands.iter().map(Path::new) {
        let Err(error) = convert(path, &recoder, &arguments) else { continue };
        status = Status::Usage;
        if !arguments.has(Opt::Quiet) {
            report::warn(error);
        }
    }
    Ok(status)
}

fn convert(path: &Path, recoder: &Recoder, arguments: &Arguments) -> Result<(), Error> {
    let is_in_place = arguments.has(Opt::InPlace);
    if is_in_place {
        store::recover(path).map_err(|error| Error::io(path, &error))?;
    }
    let page = PageFile::from_file(path)?;
    if page.contents.is_cut {
        return Err(Error::invalid(path, "the file is over the size limit"));
    }
    let bytes = recoder.recode(&page, false)?;
    let mut target = page.uncompressed_path();
    target.as_mut_os_string().push(arguments.value(Opt::Suffix).cloned().unwrap_or_default());
    let written = if target == path && !path.is_symlink() && !page.contents.was_compressed {
        store::rewrite(path, &page.contents.bytes, &bytes)
    } else if is_in_place && target != path && fs::read(&target).is_ok_and(|other| other != bytes) {
        Err(io::Error::other(format!("it exists, and differs from {}", path.display())))
    } else {
        write_like(&target, &bytes, path)
    };
    written.map_err(|error| Error::io(&target, &error))?;
    if is_in_place && target != path {
        fs::remove_file(path).map_err(|error| Error::io(path, &error))?;
    }
    Ok(())
}

/// Writes `target` with the permissions of the file `model`. The data is synced to disk, because
/// the caller may remove `model` next.
fn write_like(target: &Path, bytes: &[u8], model: &Path) -> io::Result<()> {
    let permissions = model.metadata()?.permissions();
    let target = std::path::absolute(target)?;
    let directory = fs::canonicalize(target.parent().unwrap_or(&target))?;
    store::replace_with(&directory.join(target.file_name().unwrap_or_default()), |mut file| {
        file.set_permissions(permissions)?;
        file.write_all(bytes)?;
        file.sync_all()
    })
}
