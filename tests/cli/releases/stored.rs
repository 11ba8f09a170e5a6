//! Files that release e290af2 wrote.
//!
//! Other tests open the first release's index (`index.rs`), older search indexes (`search.rs`), sites
//! (`publishing.rs`) and the JSON of the checker (`lint.rs`) and the tree (`tests/format/structure.rs`).

use crate::site::{Site, assert_has};

#[test]
fn an_index_with_links_stubs_and_other_names_opens() {
    let index = include_bytes!("../data/version-1-links.index");
    let index = rman_manpath::Index::from_bytes(index.into()).unwrap();
    let mut entries: Vec<_> = index.entries().map(|e| (e.name, e.description)).collect();
    entries.sort();
    assert_eq!(entries, ["chai", "mate", "tea"].map(|name| (name, "steep leaves in water")));
}

#[test]
fn a_cat_page_is_shown_with_its_emphasis() {
    // The source has other words, so these can only come from the cat page.
    let site = Site::with_pages("man/man1/tea.1");
    site.write("man/cat1/tea.1.gz", include_bytes!("../data/tea.1.cat.gz"));
    assert_has(&site.out("man tea"), "\n       tea, brew - steep leaves in water\n");
    assert_has(&site.out("MAN_KEEP_FORMATTING=1 man tea"), " in \x1b[1mwater");
}
