//! The first line as a query, and the rest as the page that is searched, with and without an index.
#![no_main]

use rman_search::{Index, PageRecord, Query, Segment, Snippet, Storage};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (words, page) = input.split_once('\n').unwrap_or((input, ""));
    let locale = ["", "de", "ru", "tr"][words.len() % 4];
    let manual = rman::structure(page.as_bytes(), &rman::Options::new()).into_manual();
    let (query, passages) = (Query::new(words, locale), rman_search::passages(&manual));
    for (place, score) in rman_search::rank_passages(&manual, &passages, &query) {
        let Snippet { text, marks } = Snippet::best(&passages[place].text, &query);
        assert!(score.is_finite() && marks.into_iter().all(|mark| text.get(mark).is_some()));
    }
    rman_search::respell_within(words, &passages, &query);

    let mut segment = Segment::new(locale);
    segment.add(PageRecord::new("page.1", "", "page", "1"), &manual);
    let index =
        Index::open(Storage::Memory(Index::merge("", None, vec![segment]).unwrap())).unwrap();
    let query = query.with_halves(&index).unwrap();
    rman_search::respell(words, &[(&index, &query)]).unwrap();
    for hit in rman_search::rank_pages(&[(&index, &query)], &|_| true, 10).unwrap() {
        assert!(hit.score.is_finite() && hit.passage.is_none_or(|own| passages.contains(&own)));
    }
});
