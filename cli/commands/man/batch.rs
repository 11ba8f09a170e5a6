//! Many pages into a pipe or a file, on every core.
//!
//! Output and messages come in the order of the operands, as if one thread had done all.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use rman_manpath::parallel;

use super::present::Presenter;
use crate::lookup::finder::Finder;
use crate::lookup::operands::Operands;
use crate::output::held::Held;
use crate::output::report::{self, Outcome, Status};

/// How many bytes may wait for an earlier, longer page. This keeps the memory flat.
const MOST_WAITING: usize = 2 << 20;

struct Batch<'a> {
    operands: &'a [OsString],
    finder: &'a Finder,
    /// The number of the next turn, and the names that are left.
    queue: Mutex<(usize, Operands<'a>)>,
    order: Mutex<Order>,
    has_advanced: Condvar,
}

struct Order {
    /// The number of the turn whose output is due.
    due: usize,
    waiting: BTreeMap<usize, (Held, Outcome)>,
    /// The memory that those take.
    waiting_bytes: usize,
    /// How many threads wait for it to shrink.
    sleepers: usize,
    /// A failure ends the run.
    outcome: Outcome,
}

pub fn run(
    threads: usize,
    presenter: &Presenter,
    operands: &[OsString],
    finder: &Finder,
) -> Outcome {
    let batch = Batch {
        operands,
        finder,
        queue: Mutex::new((0, Operands::new(operands, finder))),
        order: Mutex::new(Order {
            due: 0,
            waiting: BTreeMap::new(),
            waiting_bytes: 0,
            sleepers: 0,
            outcome: Ok(Status::Success),
        }),
        has_advanced: Condvar::new(),
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            let help = || batch.work(presenter.clone());
            _ = thread::Builder::new().stack_size(parallel::STACK).spawn_scoped(scope, help);
        }
        batch.work(presenter.clone());
    });
    batch.order.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Batch<'_> {
    fn work(&self, mut presenter: Presenter) {
        loop {
            let mut held = Held::default();
            let Some((number, outcome)) = held.hold(|| self.do_next_operand(&mut presenter)) else {
                return;
            };
            if !self.hand_in(number, held, outcome) {
                return;
            }
        }
    }

    fn do_next_operand(&self, presenter: &mut Presenter) -> Option<(usize, Outcome)> {
        let mut queue = lock(&self.queue);
        let number = queue.0;
        queue.0 += 1;
        // What a name means may depend on the operands around it, but a file can be read by itself.
        let found = if self.finder.lookup.local_files {
            drop(queue);
            Operands::new(self.operands.get(number..=number)?, self.finder).next_pages()
        } else {
            let found = queue.1.next_pages();
            drop(queue);
            found
        };
        let present = |(pages, search)| presenter.present_all(pages, search, self.finder);
        Some((number, found.transpose()?.and_then(present)))
    }

    /// Writes all that is due, and returns whether to go on.
    fn hand_in(&self, number: usize, held: Held, outcome: Outcome) -> bool {
        let mut order = lock(&self.order);
        order.waiting_bytes += held.size();
        order.waiting.insert(number, (held, outcome));
        while let Some((held, outcome)) = order.take_due() {
            // The others may hand in meanwhile. Nothing else is due until this has been written.
            drop(order);
            let outcome = report::release(held).and(outcome);
            order = lock(&self.order);
            match (&mut order.outcome, outcome) {
                (Ok(status), Ok(own)) => status.note(own),
                (whole, failure) => *whole = failure,
            }
            order.due += 1;
            // Waking takes a call of the system, even if nobody sleeps.
            if order.sleepers > 0 {
                self.has_advanced.notify_all();
            }
        }
        while order.outcome.is_ok() && number >= order.due && order.waiting_bytes > MOST_WAITING {
            order.sleepers += 1;
            order = self.has_advanced.wait(order).unwrap_or_else(PoisonError::into_inner);
            order.sleepers -= 1;
        }
        order.outcome.is_ok()
    }
}

impl Order {
    fn take_due(&mut self) -> Option<(Held, Outcome)> {
        self.outcome.as_ref().ok()?;
        self.waiting.remove(&self.due).inspect(|(held, _)| self.waiting_bytes -= held.size())
    }
}
