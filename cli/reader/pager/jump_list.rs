//! The history of jumps, which works like a web browser's back and forward buttons.

pub struct JumpList<T> {
    behind: Vec<T>,
    ahead: Vec<T>,
    /// Where the last jump began, even if it was a step back or forward. `''` returns there.
    previous: Option<T>,
}

impl<T> Default for JumpList<T> {
    fn default() -> Self {
        Self { behind: Vec::new(), ahead: Vec::new(), previous: None }
    }
}

impl<T: Clone> JumpList<T> {
    /// Records a new jump away from `here`, and drops the forward history.
    pub fn leave(&mut self, here: T) {
        self.previous = Some(here.clone());
        self.behind.push(here);
        self.ahead.clear();
    }

    pub fn back(&mut self, here: T) -> Option<T> {
        let there = self.behind.pop()?;
        self.previous = Some(here.clone());
        self.ahead.push(here);
        Some(there)
    }

    pub fn forward(&mut self, here: T) -> Option<T> {
        let there = self.ahead.pop()?;
        self.previous = Some(here.clone());
        self.behind.push(here);
        Some(there)
    }

    pub fn previous(&self) -> Option<T> {
        self.previous.clone()
    }

    /// How many steps back the nearest location is that passes a test.
    pub fn distance_to(&self, test: impl Fn(&T) -> bool) -> Option<usize> {
        Some(self.behind.iter().rev().position(test)? + 1)
    }

    pub fn is_at_start(&self) -> bool {
        self.behind.is_empty()
    }
}
