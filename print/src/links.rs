//! Where links lead: to an anchor in the file, or to an address outside it.

use rman_document::address;
use rman_document::tree::Manual;
use rustc_hash::FxHashMap;

/// A longer address stays text. Every line of a link repeats its address in the file.
const LONGEST_ADDRESS: usize = 2048;

/// A place in the file. Its page is known only after page breaking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Anchor {
    manual: u32,
    /// The manual's start is 0.
    number: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Anchor(Anchor),
    /// An index into [`Links::addresses`].
    Address(u32),
}

impl Anchor {
    pub fn start_of(manual: usize) -> Self {
        Self { manual: manual as u32, number: 0 }
    }
}

pub struct Links {
    /// URLs, in ASCII.
    pub addresses: Vec<String>,
    /// The index of the manual that is being set. Each has anchors of its own.
    pub manual: usize,
    anchors: FxHashMap<String, Anchor>,
    /// The index of each manual that has a name, by the name in lower case.
    manuals: FxHashMap<String, Vec<usize>>,
    /// The section of each manual, in lower case.
    sections: Vec<String>,
    template: Option<String>,
}

impl Links {
    pub fn new(book: &[Manual], template: Option<String>) -> Self {
        let mut manuals = FxHashMap::default();
        // Titles go first, so that a page's own name wins over another page's second name.
        let titles = book.iter().enumerate().map(|(index, manual)| (index, &manual.title));
        let names = (book.iter().enumerate())
            .flat_map(|(index, manual)| manual.names.iter().map(move |name| (index, name)));
        for (index, name) in titles.chain(names) {
            let namesakes: &mut Vec<_> = manuals.entry(name.to_lowercase()).or_default();
            if namesakes.last() != Some(&index) {
                namesakes.push(index);
            }
        }
        let sections = book.iter().map(|manual| manual.section.to_lowercase()).collect();
        let (addresses, anchors) = Default::default();
        Self { addresses, manual: 0, anchors, manuals, sections, template }
    }

    pub fn start_manual(&mut self, index: usize) {
        self.manual = index;
        self.anchors.clear();
    }

    /// The anchor with this name in the current manual.
    pub fn anchor(&mut self, name: &str) -> Anchor {
        let next = Anchor { manual: self.manual as u32, number: self.anchors.len() as u32 + 1 };
        *self.anchors.entry(name.to_owned()).or_insert(next)
    }

    /// Where a reference such as `ls(1)` leads. A page's references to itself lead nowhere.
    pub fn reference(&mut self, name: &str, section: &str) -> Option<Target> {
        match self.find_manual(name, section) {
            Some(manual) if manual == self.manual => None,
            Some(manual) => Some(Target::Anchor(Anchor::start_of(manual))),
            None => self.store(address::from_template(self.template.as_ref()?, name, section)),
        }
    }

    /// Prefers the same section, and then one that differs by a suffix, as `3` and `3ssl` do.
    fn find_manual(&self, name: &str, section: &str) -> Option<usize> {
        let (namesakes, wanted) = (self.manuals.get(&name.to_lowercase())?, section.to_lowercase());
        let find = |suits: &dyn Fn(&str) -> bool| {
            namesakes.iter().copied().find(|&index| suits(&self.sections[index]))
        };
        find(&|own| own == wanted)
            .or_else(|| find(&|own| own.starts_with(&wanted) || wanted.starts_with(own)))
    }

    /// Where an address from a page leads, if it is safe to follow.
    pub fn address(&mut self, address: &str) -> Option<Target> {
        address::is_safe(address).then(|| self.store(address.to_owned()))?
    }

    fn store(&mut self, address: String) -> Option<Target> {
        (address.len() <= LONGEST_ADDRESS).then(|| {
            self.addresses.push(address::encoded(&address));
            Target::Address(self.addresses.len() as u32 - 1)
        })
    }
}
