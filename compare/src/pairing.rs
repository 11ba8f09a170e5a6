//! Decides which topic of the new page each topic of the old one has become.

use std::collections::{HashMap, VecDeque};

use crate::topics::{Page, Topic, TopicKind, Word};

/// The most unpaired topics that are looked for in the other page's text. Each takes a whole scan.
const MOST_SOUGHT: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// The other page has nothing like it.
    Alone,
    /// It has become this topic of the other page, or was that one.
    Paired(usize),
    /// The other page has its words, but not as a topic. They count as its parent's.
    Dissolved,
    /// It lies in a section that has the same words in both pages.
    Unchanged,
}

/// The state of each topic of one page.
pub(crate) struct Side(Vec<State>);

pub(crate) struct Pairing {
    pub old: Side,
    pub new: Side,
}

impl Pairing {
    pub fn of(old: &Page, new: &Page) -> Self {
        let side = |page: &Page| Side(vec![State::Alone; page.topics.len()]);
        let mut pairing = Self { old: side(old), new: side(new) };
        let pages = [old, new];
        // Generators nest things differently, so topics are compared only where the words differ.
        pairing.pair(pages, |page, own| {
            own.parent.is_none().then(|| page.keys(own.words.clone())).into_iter().collect()
        });
        pairing.old.settle(old);
        pairing.new.settle(new);
        // The surest way first: the same label in the same place, then the same option there, then
        // the same name in another section, and last the same text under another label.
        pairing.pair(pages, |page, own| vec![place(page, own, true) + &own.names[0]]);
        for with_sections in [true, false] {
            pairing.pair(pages, |page, own| {
                let place = place(page, own, with_sections);
                own.names.iter().map(|name| format!("{place}{name}")).collect()
            });
        }
        pairing.pair(pages, |page, own| {
            let label = page.words[own.words.clone()].iter().take_while(|word| word.is_in_label);
            let body = own.words.start + label.count()..own.words.end;
            let may_be_renamed = own.kind != TopicKind::Option && !body.is_empty();
            may_be_renamed.then(|| page.keys(body)).into_iter().collect()
        });
        pairing.old.dissolve(old, new);
        pairing.new.dissolve(new, old);
        pairing
    }

    /// Pairs the topics that are still alone and share a key, in reading order.
    fn pair(&mut self, [old, new]: [&Page; 2], keys: impl Fn(&Page, &Topic) -> Vec<String>) {
        let mut waiting: HashMap<_, VecDeque<usize>> = HashMap::new();
        for (was, topic) in old.topics.iter().enumerate().filter(|own| self.old.is_alone(own.0)) {
            keys(old, topic)
                .into_iter()
                .for_each(|key| waiting.entry((topic.kind, key)).or_default().push_back(was));
        }
        for (is, topic) in new.topics.iter().enumerate() {
            let first_free = |key: String| {
                let queue = waiting.get_mut(&(topic.kind, key))?;
                std::iter::from_fn(|| queue.pop_front()).find(|&was| self.old.is_alone(was))
            };
            if self.new.is_alone(is)
                && let Some(was) = keys(new, topic).into_iter().find_map(first_free)
            {
                (self.old.0[was], self.new.0[is]) = (State::Paired(is), State::Paired(was));
            }
        }
    }
}

/// The first names of the topics around one. A long name is cut, since it is copied for each topic.
fn place(page: &Page, topic: &Topic, with_sections: bool) -> String {
    let around = std::iter::successors(topic.parent, |&outer| page.topics[outer].parent);
    let around = around.map(|outer| &page.topics[outer]);
    let counted = around.filter(|outer| with_sections || outer.kind != TopicKind::Section);
    // An option or a subcommand keeps its first word when its arguments change.
    let name = |outer: &Topic| match outer.kind {
        TopicKind::Section => outer.names[0].chars().take(64).collect::<String>(),
        _ => outer.label.chars().take_while(|own| !" ,=[".contains(*own)).take(64).collect(),
    };
    counted.map(|outer| name(outer) + "\n").collect()
}

impl Side {
    pub fn is_alone(&self, topic: usize) -> bool {
        self.0[topic] == State::Alone
    }

    /// Whether there is nothing to report of the topic itself.
    pub fn is_settled(&self, topic: usize) -> bool {
        matches!(self.0[topic], State::Dissolved | State::Unchanged)
    }

    pub fn partner(&self, topic: usize) -> Option<usize> {
        if let State::Paired(other) = self.0[topic] { Some(other) } else { None }
    }

    /// Each topic's own words, with those of the topics that have been dissolved in it.
    pub fn words_by_topic<'p>(&self, page: &'p Page) -> Vec<Vec<&'p Word>> {
        let mut owners: Vec<usize> = Vec::new();
        for (number, topic) in page.topics.iter().enumerate() {
            let parent = topic.parent.filter(|_| self.0[number] == State::Dissolved);
            owners.push(parent.map_or(number, |parent| owners[parent]));
        }
        let mut words = vec![Vec::new(); page.topics.len()];
        page.words.iter().for_each(|word| words[owners[word.topic]].push(word));
        words
    }

    /// Marks the topics that are paired so far as unchanged, with all that is in them.
    fn settle(&mut self, page: &Page) {
        for (number, topic) in page.topics.iter().enumerate() {
            if !self.is_alone(topic.parent.unwrap_or(number)) {
                self.0[number] = State::Unchanged;
            }
        }
    }

    fn dissolve(&mut self, page: &Page, other: &Page) {
        let text = other.keys(0..other.words.len());
        let inner = page.topics.iter().zip(&mut self.0).filter(|(own, _)| own.parent.is_some());
        for (topic, state) in inner.filter(|(_, state)| **state == State::Alone).take(MOST_SOUGHT) {
            if text.contains(&page.keys(topic.words.clone())) {
                *state = State::Dissolved;
            }
        }
    }
}
