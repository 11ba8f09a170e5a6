//! `--compare`: what has changed for a reader between two pages, directories or packages.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rman::tree::Manual;
use rman_manpath::{PageFile, parallel};

use crate::ask::limits::report_stop;
use crate::check::changes::{ChangeOutput, PageChange};
use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::lookup::source_files::{SourceFile, is_collection, source_files};
use crate::output::ordered;
use crate::output::palette::Coloring;
use crate::output::report::{Failure, Outcome, Status};

pub struct Compare {
    /// The old and the new.
    paths: [PathBuf; 2],
    renderer: Renderer,
    output: ChangeOutput,
}

/// The old and the new file of a page. One may be missing.
type Versions = [Option<SourceFile>; 2];

impl Compare {
    pub fn new(arguments: &Arguments, library: &Arc<Library>) -> Result<Self, Failure> {
        let build = || {
            let [old, new] = &arguments.operands[..] else {
                return Err(Failure::usage(
                    "--compare needs two files, directories or packages: the old and the new",
                ));
            };
            let coloring = Coloring::parse(arguments.text(Opt::Color).as_deref())?;
            let output = ChangeOutput::new(settings::wants_json(arguments, "--compare")?, coloring);
            Ok(Self {
                paths: [old.into(), new.into()],
                renderer: Renderer::plain(Arc::clone(library))?,
                output,
            })
        };
        build().map_err(trouble)
    }

    pub fn run(mut self, finder: &Finder) -> Outcome {
        let pages = self.pages(&finder.library).map_err(trouble)?;
        let (threads, renderer) = (parallel::threads_for(pages.len()), &self.renderer);
        let mut has_trouble = false;
        let work = |(name, versions): (String, Versions)| Ok((name, compare(&versions, renderer)));
        let finish = |(name, change): (String, Result<_, Failure>)| match change {
            Ok(None) => Ok(Status::Success),
            Ok(Some(change)) => self.output.add(&name, change).map(|()| Status::DIFFERENT),
            Err(failure) => {
                has_trouble = true;
                Ok(failure.report())
            }
        };
        let status = ordered::run(threads, pages.into_iter(), || work, finish)?;
        self.output.finish()?;
        Ok(if has_trouble { Status::Failed } else { status })
    }

    /// The versions of each page, by its name.
    fn pages(&self, library: &Library) -> Result<BTreeMap<String, Versions>, Failure> {
        let mut sides =
            [source_files(&self.paths[0], library)?, source_files(&self.paths[1], library)?];
        let is_single = self.paths.each_ref().map(|path| !is_collection(path));
        if is_single == [true, true] {
            let name = sides[usize::from(self.paths[1] != Path::new("/dev/null"))][0].key();
            return Ok([(name, sides.each_mut().map(Vec::pop))].into());
        }
        // As in diff(1), a file is compared with its namesake in a directory.
        let only = is_single.iter().position(|&own| own).map(|side| sides[side][0].key());
        let mut pages = BTreeMap::<String, Versions>::new();
        for (side, files) in sides.into_iter().enumerate() {
            for file in
                files.into_iter().filter(|own| only.as_ref().is_none_or(|key| own.key() == *key))
            {
                // A page may be there twice, compressed and not. The second goes by its whole path.
                let is_taken =
                    pages.get(&file.key()).is_some_and(|versions| versions[side].is_some());
                let inner = file.inner_path.as_ref().filter(|_| is_taken);
                let name =
                    inner.map_or_else(|| file.key(), |inner| format!("./{}", inner.display()));
                pages.entry(name).or_default()[side] = Some(file);
            }
        }
        Ok(pages)
    }
}

fn trouble(failure: Failure) -> Failure {
    failure.with_status(Status::Failed)
}

fn compare(versions: &Versions, renderer: &Renderer) -> Result<Option<PageChange>, Failure> {
    // git gives /dev/null for a page that one side lacks.
    let read = |file: &Option<SourceFile>| -> Result<_, Failure> {
        let page = file.as_ref().map(SourceFile::read).transpose()?;
        Ok(page.filter(|page| !page.contents.bytes.is_empty()))
    };
    let tree = |page: &PageFile| -> Result<Manual, Failure> {
        let structure = renderer.structure(page)?;
        match report_stop(page, &structure) {
            Status::Success => Ok(structure.into_manual()),
            _ => Err(Failure::new(
                Status::Failed,
                format_args!("{}: not compared", page.path.display()),
            )),
        }
    };
    Ok(match (read(&versions[0])?, read(&versions[1])?) {
        (None, None) => None,
        (None, Some(new)) => Some(PageChange::Added(tree(&new)?.summary)),
        (Some(old), None) => Some(PageChange::Removed(tree(&old)?.summary)),
        // The page that a stub includes is compared under its own name.
        (Some(old), Some(new))
            if old.stub_target().is_some() && old.stub_target() == new.stub_target() =>
        {
            None
        }
        (Some(old), Some(new)) => {
            let changes = rman_compare::compare(&tree(&old)?, &tree(&new)?);
            (!changes.is_empty()).then_some(PageChange::Changed(changes))
        }
    })
}
