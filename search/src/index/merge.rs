//! Writing an index from new segments and from the unchanged pages of an old index.

use rustc_hash::FxHashMap;

use super::bytes::{Damaged, put_bytes, put_number, put_piece};
use super::posting::{Posting, PostingList, postings};
use super::segment::{PackedPage, Segment, citation_term};
use super::{Index, MAGIC, PREAMBLE, terms_in};

/// Terms are stored in blocks of about this size, of which a search reads one for each word.
const BLOCK: usize = 4 << 10;

impl Index {
    /// The bytes of a new index. It has the listed pages of the old index, which must be in rising
    /// order, and all pages of the segments.
    pub fn merge(
        state: &str,
        old: Option<(&Self, &[usize])>,
        mut segments: Vec<Segment>,
    ) -> Result<Vec<u8>, Damaged> {
        // `numbers` maps the page numbers of each source to the new ones. Source 0 is the old
        // index.
        let (mut pages, mut numbers, mut old_blocks) = (Vec::new(), vec![Vec::new()], Vec::new());
        let mut vocabulary: FxHashMap<String, usize> = FxHashMap::default();
        if let Some((old, kept)) = old {
            numbers[0].resize(old.page_count(), None);
            for &page in kept {
                numbers[0][page] = Some(pages.len());
                pages.push(old.packed_page(page)?);
            }
            for block in 0..old.term_blocks.len() {
                old_blocks.push(old.term_block(block)?);
            }
            old.each_word(|word, uses| _ = vocabulary.insert(word.to_owned(), uses))?;
        }
        for segment in &mut segments {
            numbers.push((pages.len()..).take(segment.pages.len()).map(Some).collect());
            pages.append(&mut segment.pages);
            for (word, uses) in segment.vocabulary() {
                *vocabulary.entry(word.to_owned()).or_default() += uses;
            }
        }
        let old_terms: Vec<_> = old_blocks.iter().flat_map(|block| terms_in(block)).collect();
        let mut lists: Vec<_> =
            old_terms.iter().map(|(term, list)| (&term[..], 0, *list)).collect();
        for (segment, source) in segments.iter().zip(1..) {
            let own = segment.numbers.iter().map(|(term, &n)| (term, &segment.lists[n].bytes));
            lists.extend(own.map(|(term, list)| (term.as_bytes(), source, &list[..])));
        }
        lists.sort_unstable_by_key(|&(term, source, _)| (term, source));

        let (mut file, mut head) = (vec![0; PREAMBLE], Vec::new());
        put_bytes(&mut head, state);
        let citations = put_terms(&mut file, &mut head, &lists, &numbers);
        put_vocabulary(&mut file, &mut head, vocabulary);
        put_pages(&mut file, &mut head, pages, &citations);
        let head_start = (file.len() as u64).to_le_bytes();
        file[..PREAMBLE].copy_from_slice(&[MAGIC, &head_start].concat());
        put_piece(&mut file, &head);
        Ok(file)
    }

    fn packed_page(&self, number: usize) -> Result<PackedPage, Damaged> {
        let (page, facts) = (self.page(number)?, self.facts(number));
        let blocks: usize = page.blocks.iter().map(|block| block.size).sum();
        let bytes = self.source.read(facts.offset, facts.record_size + blocks)?;
        let passage_facts = self.passage_facts(&facts).to_vec();
        Ok(PackedPage { name: page.name, section: page.section, facts, passage_facts, bytes })
    }
}

/// Writes the merged posting lists in blocks. Returns how many pages have each citation term.
fn put_terms<'t>(
    file: &mut Vec<u8>,
    head: &mut Vec<u8>,
    lists: &[(&'t [u8], usize, &[u8])],
    numbers: &[Vec<Option<usize>>],
) -> FxHashMap<&'t [u8], usize> {
    let (mut directory, mut block, mut citations) = (Vec::new(), Vec::new(), FxHashMap::default());
    let mut close = |block: &mut Vec<u8>| {
        if let Some((first, _)) = terms_in(block).next() {
            put_bytes(&mut directory, first);
            put_number(&mut directory, block.len() + 4);
            put_piece(file, block);
        }
        block.clear();
    };
    let (citation_prefix, mut last_term) = (citation_term("", ""), &b""[..]);
    for same in lists.chunk_by(|a, b| a.0 == b.0) {
        let (term, mut merged, mut count) = (same[0].0, PostingList::default(), 0);
        for &(_, source, list) in same {
            for posting in postings(list) {
                if let Some(&Some(page)) = numbers[source].get(posting.page) {
                    merged.push(Posting { page, ..posting });
                    count += 1;
                }
            }
        }
        if term.starts_with(citation_prefix.as_bytes()) {
            citations.insert(term, count);
        }
        if block.len() + merged.bytes.len() > BLOCK {
            close(&mut block);
        }
        if count > 0 {
            let shared = term.iter().zip(last_term).take_while(|(own, last)| own == last).count();
            let shared = if block.is_empty() { 0 } else { shared.min(u8::MAX.into()) };
            block.push(shared as u8);
            put_bytes(&mut block, &term[shared..]);
            last_term = term;
            put_bytes(&mut block, &merged.bytes);
        }
    }
    close(&mut block);
    put_bytes(head, directory);
    citations
}

fn put_vocabulary(file: &mut Vec<u8>, head: &mut Vec<u8>, words: FxHashMap<String, usize>) {
    let mut piece = Vec::new();
    for (word, uses) in words {
        put_bytes(&mut piece, word);
        put_number(&mut piece, uses.min(u32::MAX as usize));
    }
    put_number(head, piece.len() + 4);
    put_piece(file, &piece);
}

fn put_pages(
    file: &mut Vec<u8>,
    head: &mut Vec<u8>,
    pages: Vec<PackedPage>,
    citations: &FxHashMap<&[u8], usize>,
) {
    let (mut sections, mut all_facts, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    file.reserve(pages.iter().map(|page| page.bytes.len()).sum());
    for PackedPage { name, section, mut facts, passage_facts, bytes } in pages {
        let cited = citation_term(&name, &section);
        facts.section = sections.iter().position(|known| *known == section).unwrap_or_else(|| {
            sections.push(section);
            sections.len() - 1
        });
        facts.citations = citations.get(cited.as_bytes()).copied().unwrap_or(0);
        (facts.offset, facts.first_passage) = (file.len(), all_facts.len());
        all_facts.extend(passage_facts);
        facts.put(&mut rows);
        file.extend_from_slice(&bytes);
    }
    put_number(head, sections.len());
    sections.iter().for_each(|section| put_bytes(head, section));
    put_bytes(head, all_facts);
    head.append(&mut rows);
}
