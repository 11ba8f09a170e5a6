//! Compares rman with groff 1.23 on seeded random documents.
//!
//! ```sh
//! RMAN_GROFF=groff cargo test --test generated -- --ignored [NAME]
//! ```
//!
//! `RMAN_SEEDS=FIRST..END` replaces `0..2000`, and `RMAN_SHRINK=1` cuts what differs down to the
//! lines and words that it needs. To add a generator, write a function from a
//! [`Random`] to a [`Sample`], and a test that hands it to [`compare`].

mod equations;
#[path = "../support/groff.rs"]
mod groff;
mod man;
mod mdoc;
mod prose;
mod random;
mod requests;
mod tables;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::path::Path;
use std::{env, fs};

use groff::{Output, Setup};
use random::Random;

/// How many of the differences are shown. The shortest are the easiest to read.
const SHOWN: usize = 6;

/// A document, and how to format it.
#[derive(Clone)]
struct Sample {
    setup: Setup,
    /// What is the same for all, and is neither shown nor shrunk.
    preamble: String,
    body: String,
}

impl Sample {
    fn source(&self) -> String {
        format!("{}{}", self.preamble, self.body)
    }
}

/// groff's output, which is kept from run to run because it takes nearly all the time.
fn expected(command: &[String], sample: &Sample) -> Output {
    let mut hasher = DefaultHasher::new();
    (command, format!("{:?}", sample.setup), &sample.source()).hash(&mut hasher);
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("groff");
    let path = directory.join(format!("{:x}", hasher.finish()));
    if let Some((text, messages)) = fs::read_to_string(&path).unwrap_or_default().split_once('\0') {
        return Output { text: text.into(), messages: messages.into() };
    }
    let output = sample.setup.with_groff(command, &sample.source());
    fs::create_dir_all(directory).unwrap();
    fs::write(path, format!("{}\0{}", output.text, output.messages)).unwrap();
    output
}

fn seeds() -> Range<u64> {
    let range = env::var("RMAN_SEEDS").unwrap_or_else(|_| "0..2000".into());
    let (first, end) = range.split_once("..").expect("RMAN_SEEDS is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

/// The lines from shortly before the first difference to shortly after the last.
fn excerpts(texts: [String; 2]) -> [String; 2] {
    let [first, second] = texts.each_ref().map(|text| text.lines().collect::<Vec<_>>());
    let before = first.iter().zip(&second).take_while(|(a, b)| a == b).count().saturating_sub(4);
    [first, second].map(|lines| {
        lines.into_iter().skip(before).take(24).collect::<Vec<_>>().join("\n").trim_end().into()
    })
}

struct Comparison<'d> {
    command: Vec<String>,
    /// The messages by which groff says that it has dropped or garbled something.
    deliberate: &'d [&'d str],
}

impl Comparison<'_> {
    /// The outputs of groff and rman, unless they are meant to differ.
    fn outputs(&self, sample: &Sample) -> Option<[String; 2]> {
        let Output { text, messages } = expected(&self.command, sample);
        let is_fair = !self.deliberate.iter().any(|message| messages.contains(message));
        is_fair.then(|| [text, sample.setup.with_rman(&sample.source()).text])
    }

    /// Leaves out lines, and then words, as long as the outputs still differ.
    fn shrink(&self, sample: &mut Sample) {
        for (separators, longest) in [(&['\n'][..], 1), (&[' ', '\n'], 4)] {
            for count in (1..=longest).rev() {
                let mut start = 0;
                while start + count <= sample.body.split_inclusive(separators).count() {
                    let mut pieces: Vec<_> = sample.body.split_inclusive(separators).collect();
                    let removed: String = pieces.drain(start..start + count).collect();
                    let body = pieces.concat();
                    let shorter = Sample { body, ..sample.clone() };
                    let keeps_lines = longest == 1 || !removed.contains('\n');
                    match keeps_lines.then(|| self.outputs(&shorter)).flatten() {
                        Some([expected, actual]) if expected != actual => *sample = shorter,
                        _ => start += 1,
                    }
                }
            }
        }
    }
}

/// A document that draws one of the `deliberate` messages is passed over for the next that its
/// seed gives. The documents of the `known` seeds are always compared, and have to differ.
fn compare(generate: fn(&mut Random) -> Sample, deliberate: &[&str], known: &[u64]) {
    let command = groff::command().expect("RMAN_GROFF has to name groff 1.23");
    let comparison = Comparison { command, deliberate };
    let (mut differing, mut passed_over) = (Vec::new(), 0);
    for seed in seeds().filter(|seed| !known.contains(seed)).chain(known.iter().copied()) {
        let mut random = Random::new(seed);
        loop {
            let sample = generate(&mut random);
            if let Some([expected, actual]) = comparison.outputs(&sample) {
                assert!(expected != actual || !known.contains(&seed), "seed {seed} now agrees");
                differing.extend(
                    (expected != actual && !known.contains(&seed)).then_some((seed, sample)),
                );
                break;
            }
            passed_over += 1;
        }
    }
    differing.sort_by_key(|(_, sample)| sample.body.len());
    for (seed, sample) in differing.iter_mut().take(SHOWN) {
        if env::var_os("RMAN_SHRINK").is_some() {
            comparison.shrink(sample);
        }
        let [expected, actual] = excerpts(comparison.outputs(sample).unwrap());
        let (device, body) = (sample.setup.device, &sample.body);
        println!("seed {seed}, {device:?}\n{body}-- groff\n{expected}\n-- rman\n{actual}\n");
    }
    println!(
        "seeds {:?}: {passed_over} passed over, {known:?} known, {} differ",
        seeds(),
        differing.len()
    );
    assert!(differing.is_empty());
}

#[test]
#[ignore = "needs groff 1.23"]
fn tables_in_plain_nroff() {
    compare(tables::plain, tables::DELIBERATE, &[]);
}

#[test]
#[ignore = "needs groff 1.23"]
fn tables_in_manual_pages() {
    compare(tables::in_manual_page, tables::DELIBERATE, &[]);
}

#[test]
#[ignore = "needs groff 1.23"]
fn tables_across_pages() {
    compare(tables::across_pages, tables::DELIBERATE, &[]);
}

#[test]
#[ignore = "needs groff 1.23 and its macro files"]
fn tables_in_documents() {
    compare(tables::in_document, tables::DELIBERATE, &[]);
}

#[test]
#[ignore = "needs groff 1.23"]
fn equations() {
    compare(equations::document, equations::DELIBERATE, &[]);
}

#[test]
#[ignore = "needs groff 1.23"]
fn requests_in_plain_nroff() {
    compare(requests::document, &[], &[]);
}

#[test]
#[ignore = "needs groff 1.23"]
fn man_continuous() {
    compare(man::continuous, &[], &[]);
}

#[test]
#[ignore = "needs groff 1.23"]
fn man_on_pages() {
    compare(man::paged, &[], &[]);
}

#[test]
#[ignore = "needs groff 1.23"]
fn mdoc_continuous() {
    compare(mdoc::continuous, &[], mdoc::DELIBERATE_SEEDS);
}

#[test]
#[ignore = "needs groff 1.23"]
fn mdoc_on_pages() {
    compare(mdoc::paged, &[], mdoc::DELIBERATE_SEEDS);
}
