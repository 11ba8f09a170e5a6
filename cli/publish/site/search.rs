//! The data that `site.js` searches.
//!
//! All words of the site's names, summaries and entries are sorted, and cut into *blocks*. A block is
//! a file that has everything with one of its words, so a query loads a block or two for each of its
//! own. The files are scripts, because a page that is opened from a disk may load nothing else.

use rman_manpath::{Error, parallel};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::catalogue::PageName;
use super::folder::Folder;
use super::record::{EntryRecord, Listing, Naming, PageRecord, Record};

/// The file that lists the first word of each block.
const CONTENTS_FILE: &str = "rman-search.js";

/// A block ends with the word that brings it to about this many bytes.
const BLOCK_SIZE: usize = 10 << 10;

/// These would make huge blocks, and tell no page from another. `site.js` has them too.
const COMMON_WORDS: [&str; 14] =
    ["a", "an", "and", "by", "for", "from", "in", "is", "of", "on", "or", "the", "to", "with"];

/// Something that can be found: the index of its page, and which part of the page it is.
type Item = (usize, Part);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Page,
    /// Another name of the page, by its index in the listings.
    Name(usize),
    Entry(usize),
}

/// A page with the parts of it that a block has: its address, name, section and summary, its other
/// names with their sections, and its entries. The summary is null if the block has only entries.
/// An address that is just `NAME.SECTION.html` is left empty.
#[derive(Serialize)]
struct Row<'r>(
    &'r str,
    &'r str,
    &'r str,
    Option<&'r str>,
    Vec<(&'r str, &'r str)>,
    Vec<Vec<&'r str>>,
);

fn block_file(number: usize) -> String {
    format!("rman-search-{number}.js")
}

/// Writes the blocks, and the file that lists them.
pub fn write(record: &Record, listings: &[Listing], folder: &Folder) -> Result<(), Error> {
    let (mut first_words, mut blocks, mut size) = (Vec::new(), Vec::new(), BLOCK_SIZE);
    for (word, items) in items_by_word(record, listings) {
        if size >= BLOCK_SIZE {
            blocks.push((blocks.len(), Vec::new()));
            first_words.push(word);
            size = 0;
        }
        size += items.iter().map(|&item| size_of_item(item, record)).sum::<usize>();
        blocks.last_mut().into_iter().for_each(|(_, block)| block.extend(&items));
    }
    let addresses: Vec<_> = record.pages.iter().map(unusual_address).collect();
    let failures = parallel::filter_map(&blocks, |(number, items)| {
        let rows = rows(items.clone(), record, &addresses, listings);
        write_script(&block_file(*number), &rows, folder).err()
    });
    failures.into_iter().next().map_or(Ok(()), Err)?;
    // The site may have had more blocks before.
    _ = (blocks.len()..).find(|&number| !folder.remove(&block_file(number)));
    write_script(CONTENTS_FILE, &first_words, folder)
}

/// Writes a script that hands data to `site.js`. The data is JSON, so a page's text stays text.
fn write_script(file: &str, data: &impl Serialize, folder: &Folder) -> Result<(), Error> {
    let json = serde_json::to_string(data).unwrap_or_default();
    folder.write(file, format!("rmanSearchData(\"{file}\",{});\n", json.replace('<', "\\u003c")))
}

/// Every word in order, with the items that have it.
fn items_by_word(record: &Record, listings: &[Listing]) -> Vec<(String, Vec<Item>)> {
    let mut items: FxHashMap<String, Vec<Item>> = FxHashMap::default();
    let mut add = |text: &str, item: Item, skipped: &[&str]| {
        for word in words(&text.to_lowercase()).filter(|word| !skipped.contains(word)) {
            match items.get_mut(word) {
                Some(known) if known.last() == Some(&item) => {}
                Some(known) => known.push(item),
                None => _ = items.insert(word.into(), vec![item]),
            }
        }
    };
    for (number, page) in record.pages.iter().enumerate() {
        add(&page.name.name, (number, Part::Page), &[]);
        add(&page.summary, (number, Part::Page), &COMMON_WORDS);
        for (index, EntryRecord(label, ..)) in page.entries.iter().enumerate() {
            let is_phrase = label.split(',').any(|name| name.trim_start().contains(' '));
            add(label, (number, Part::Entry(index)), if is_phrase { &COMMON_WORDS } else { &[] });
        }
    }
    for (index, listing) in listings.iter().enumerate().filter(|(_, own)| own.naming != Naming::Own)
    {
        add(listing.name, (listing.number, Part::Name(index)), &[]);
    }
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    items
}

/// The runs of letters and digits in a text. One that has none, such as `[`, is a word itself.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let signs = Some(text).filter(|text| !text.contains(char::is_alphanumeric));
    text.split(|c: char| !c.is_alphanumeric()).chain(signs).filter(|word| !word.is_empty())
}

/// About how many bytes an item adds to a block.
fn size_of_item((number, part): Item, record: &Record) -> usize {
    const PUNCTUATION: usize = 12;
    let page = &record.pages[number];
    page.file.len()
        + PUNCTUATION
        + match part {
            Part::Page | Part::Name(_) => page.summary.len(),
            Part::Entry(index) => shortened(&page.entries[index]).map(str::len).sum(),
        }
}

/// A page's address, or nothing if `site.js` can supply it.
fn unusual_address(page: &PageRecord) -> String {
    let PageName { name, section } = &page.name;
    Some(page.address()).filter(|own| *own != format!("{name}.{section}.html")).unwrap_or_default()
}

fn rows<'r>(
    mut items: Vec<Item>,
    record: &'r Record,
    addresses: &'r [String],
    listings: &[Listing<'r>],
) -> Vec<Row<'r>> {
    items.sort_unstable();
    items.dedup();
    let row = |items: &[Item]| {
        let (number, _) = items[0];
        let page = &record.pages[number];
        let (mut names, mut entries) = (Vec::new(), Vec::new());
        for &(_, part) in items {
            match part {
                Part::Page => {}
                Part::Name(index) => names.push((listings[index].name, listings[index].section)),
                Part::Entry(index) => entries.push(shortened(&page.entries[index]).collect()),
            }
        }
        let summary = (entries.len() < items.len()).then_some(&page.summary[..]);
        Row(&addresses[number], &page.name.name, &page.name.section, summary, names, entries)
    };
    items.chunk_by(|a, b| a.0 == b.0).map(row).collect()
}

/// An entry without the members at its end that `site.js` can supply.
fn shortened(EntryRecord(label, anchor, within): &EntryRecord) -> impl Iterator<Item = &str> {
    let count = if within.is_empty() { 1 + usize::from(anchor != label) } else { 3 };
    [label, anchor, within].into_iter().take(count).map(String::as_str)
}
