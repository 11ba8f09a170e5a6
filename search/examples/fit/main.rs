//! Fits the weights of the ranking to questions, and reports how well it does on questions that it
//! was not fitted to. CONTRIBUTING.md has the command.

mod questions;
mod regression;
mod shapes;

use std::collections::BTreeMap;
use std::error::Error;
use std::fs::File;

use questions::Question;
use regression::Example;
use rman_search::{Index, Storage, Weights};

const USAGE: &str = "usage: fit [--misses] [--shapes] INDEX QUESTIONS.tsv...
  --misses  list the questions that fail under cross-validation
  --shapes  first tune the weights that are not linear, which takes minutes";
const FOLDS: usize = 5;
/// How many pages are measured for a question. It is more than a search reads, so that the weights
/// also learn to keep out the pages just below.
const DEPTH: usize = 60;

fn main() -> Result<(), Box<dyn Error>> {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    let has = |flag: &str| flags.iter().any(|own| own == flag);
    let are_known = flags.iter().all(|flag| flag == "--misses" || flag == "--shapes");
    let ([index, files @ ..], true) = (&paths[..], are_known && paths.len() > 1) else {
        eprintln!("{USAGE}");
        std::process::exit(2);
    };
    let file = File::open(index).map_err(|error| format!("{index}: {error}"))?;
    let index = Index::open(Storage::of_file(file))
        .map_err(|_| format!("{index}: not a search index of this version"))?;
    let mut questions = Vec::new();
    for file in files {
        questions.extend(questions::read(file)?);
    }

    let mut weights = Weights::FITTED;
    if has("--shapes") {
        weights = shapes::tune(weights, &index, &questions);
    }
    let examples: Vec<_> =
        questions.iter().map(|own| own.example(&index, weights, DEPTH)).collect();
    cross_validate(&index, weights, &questions, &examples, has("--misses"));
    weights.signals = regression::fit(&examples.iter().collect::<Vec<_>>());
    let Weights { terms, mixture, signals, .. } = &mut weights;
    let all = terms.named_mut().into_iter().chain(mixture.named_mut()).chain(signals.named_mut());
    for (name, value) in all {
        println!("{name} = {:?},", format!("{value:.2e}").parse::<f32>()?);
    }
    Ok(())
}

/// Searches for each question with weights that were fitted without it, and prints the share that
/// has a right page among the first three.
fn cross_validate(
    index: &Index,
    mut weights: Weights,
    questions: &[Question],
    examples: &[Example],
    lists_misses: bool,
) {
    let mut counts: BTreeMap<(&str, &str), (usize, usize)> = BTreeMap::new();
    for fold in 0..FOLDS {
        let others = questions.iter().zip(examples).filter(|(own, _)| own.fold(FOLDS) != fold);
        weights.signals = regression::fit(&others.map(|(_, own)| own).collect::<Vec<_>>());
        for question in questions.iter().filter(|own| own.fold(FOLDS) == fold) {
            let hits = question.search(index, weights, 3);
            let is_answered = hits.iter().any(|hit| question.accepts(&hit.page));
            for kind in ["", &question.kind] {
                let (answered, all) = counts.entry((&question.file, kind)).or_default();
                (*answered, *all) = (*answered + usize::from(is_answered), *all + 1);
            }
            if lists_misses && !is_answered {
                let found =
                    hits.iter().map(|hit| format!(" {}({})", hit.page.name, hit.page.section));
                let Question { file, words, acceptable, .. } = question;
                let (wanted, found) = (acceptable.join(" "), found.collect::<String>());
                eprintln!("{file}: {words}: wanted {wanted}; got{found}");
            }
        }
    }
    for ((file, kind), (answered, all)) in counts {
        let (label, share) =
            (if kind.is_empty() { file } else { kind }, 100.0 * answered as f32 / all as f32);
        eprintln!("{share:5.1}% {answered:4}/{all:<4} {label}");
    }
}
