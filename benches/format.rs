//! The library's throughput, and how its time grows with the input.
//!
//! `RMAN_PAGES` names a directory of pages to use in place of `corpus/`.

#[path = "../tests/support/pages.rs"]
mod pages;

use std::env;
use std::hint::black_box;
use std::path::PathBuf;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use rman::{Emphasis, Options};

/// About the size of bash(1).
const LARGE_PAGE: usize = 350_000;

fn format(source: &[u8]) -> Vec<u8> {
    let options = Options::new().width(80).emphasis(Emphasis::Sgr).equations(true);
    let document = rman::format(source, &options);
    assert!(document.is_complete());
    document.to_bytes()
}

fn all_pages(criterion: &mut Criterion) {
    let directory = env::var_os("RMAN_PAGES").map_or_else(|| "corpus".into(), PathBuf::from);
    let sources: Vec<_> = pages::under(&directory).iter().map(|path| pages::read(path)).collect();
    let mut group = criterion.benchmark_group("pages");
    group.throughput(Throughput::Bytes(sources.iter().map(|source| source.len() as u64).sum()));
    group.bench_function("all", |bencher| {
        bencher.iter(|| sources.iter().for_each(|source| drop(black_box(format(source)))));
    });
    group.finish();
}

/// Time is linear if each kind has the same throughput at both sizes.
fn growth(criterion: &mut Criterion) {
    let item = ".TP\n.B \\-\\-option\nSome ordinary documentation, with \\fIemphasis\\fP and of a usual length.\n";
    let kinds = [
        ("page", "", item, ""),
        ("paragraph", "", "some ordinary documentation ", "\n"),
        ("word", "", "documentation", "\n"),
        ("table", ".TS\nl l n.\n", "a name\tits description\t12.5\n", ".TE\n"),
        ("equations", "", ".EQ\nx = {-b +- sqrt {b sup 2 - 4ac}} over 2a\n.EN\nSome words.\n", ""),
        ("macro", ".de M\n", item, "..\n.M\n"),
    ];
    for (kind, before, repeated, after) in kinds {
        let mut group = criterion.benchmark_group(kind);
        group.sample_size(10);
        for times in [1, 10] {
            let body = repeated.repeat(times * LARGE_PAGE / repeated.len());
            let source = format!(".TH A 1\n.SH S\n{before}{body}{after}");
            group.throughput(Throughput::Bytes(source.len() as u64));
            group.bench_function(BenchmarkId::from_parameter(format!("{times}x")), |bencher| {
                bencher.iter(|| format(source.as_bytes()));
            });
        }
        group.finish();
    }
}

criterion_group!(benches, all_pages, growth);
criterion_main!(benches);
