//! Formats many pages in parallel, when the output is a pipe or a file.
//!
//! Each thread takes the next operand as a numbered task, and captures its output. Output and
//! messages are written in task order, as if one thread had done everything.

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

/// The most bytes of finished output that may wait for an earlier, slower task. Beyond this the
/// threads pause, which bounds the memory.
const MOST_WAITING: usize = 2 << 20;

struct Batch<'a> {
    operands: &'a [OsString],
    finder: &'a Finder,
    /// The number of the next task, and the operands that are left.
    queue: Mutex<(usize, Operands<'a>)>,
    order: Mutex<Order>,
    /// Signalled when a task's output has been written.
    has_advanced: Condvar,
}

/// The reorder buffer, which holds finished tasks until all earlier ones have been written.
struct Order {
    /// The number of the task whose output must be written next.
    due: usize,
    /// The captured output and the result of each finished task, by its number.
    waiting: BTreeMap<usize, (Held, Outcome)>,
    /// The memory that `waiting` takes.
    waiting_bytes: usize,
    /// The combined status so far, or the failure that ends the run.
    outcome: Outcome,
}

pub fn run<'a>(
    threads: usize,
    presenter: &Presenter,
    (operands, cursor): (&'a [OsString], Operands<'a>),
    finder: &'a Finder,
) -> Outcome {
    let batch = Batch {
        operands,
        finder,
        queue: Mutex::new((0, cursor)),
        order: Mutex::new(Order {
            due: 0,
            waiting: BTreeMap::new(),
            waiting_bytes: 0,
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
        // Names are resolved under the lock, since one may depend on its neighbours (`git commit`).
        // With `-l` each operand is a file, which can be read without the lock.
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

    /// Adds a finished task to the buffer, and writes every task that is now due. Returns whether
    /// the thread should take another.
    fn hand_in(&self, number: usize, held: Held, outcome: Outcome) -> bool {
        let mut order = lock(&self.order);
        order.waiting_bytes += held.size();
        order.waiting.insert(number, (held, outcome));
        while let Some((held, outcome)) = order.take_due() {
            // Write without the lock. No other task becomes due until `due` is advanced below.
            drop(order);
            let outcome = report::release(held).and(outcome);
            order = lock(&self.order);
            match (&mut order.outcome, outcome) {
                (Ok(status), Ok(task)) => status.note(task),
                (whole, failure) => *whole = failure,
            }
            order.due += 1;
            self.has_advanced.notify_all();
        }
        while order.outcome.is_ok() && number >= order.due && order.waiting_bytes > MOST_WAITING {
            order = self.has_advanced.wait(order).unwrap_or_else(PoisonError::into_inner);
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
