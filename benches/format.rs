//! The library's throughput.
//!
//! `RMAN_PAGES` names a directory of pages to use in place of `corpus/`.

#[path = "../tests/support/pages.rs"]
mod pages;

use std::env;
use std::hint::black_box;
use std::path::PathBuf;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use rman::{Emphasis, Options};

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

criterion_group!(benches, all_pages);
criterion_main!(benches);
