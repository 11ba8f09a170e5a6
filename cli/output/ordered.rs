//! Does tasks on several threads, and writes their output and messages in order, as if one thread
//! had done everything.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use rman_manpath::parallel;

use super::held::Held;
use super::report::{self, Failure, Outcome, Status};

/// The most bytes of output, and the most results, that may wait for an earlier, slower task.
/// Beyond either the threads pause, which bounds the memory.
const MOST_WAITING_BYTES: usize = 2 << 20;
const MOST_WAITING_TASKS: usize = 256;

/// Calls a worker for each task, and then `finish` for each result, in the order of the tasks. Each
/// thread makes its own worker. The first failure ends the run.
pub fn run<Task, Done: Send, Worker: FnMut(Task) -> Result<Done, Failure>>(
    threads: usize,
    tasks: impl Iterator<Item = Task> + Send,
    new_worker: impl Fn() -> Worker + Sync,
    mut finish: impl FnMut(Done) -> Outcome + Send,
) -> Outcome {
    if threads <= 1 {
        let (mut work, mut status) = (new_worker(), Status::Success);
        for task in tasks {
            status.note(finish(work(task)?)?);
        }
        return Ok(status);
    }
    let queue = Mutex::new(tasks.enumerate());
    let buffer =
        Buffer { due: 0, waiting: BTreeMap::new(), bytes: 0, outcome: Ok(Status::Success) };
    let order = Order {
        buffer: Mutex::new(buffer),
        finish: Mutex::new(&mut finish),
        has_advanced: Condvar::new(),
    };
    let work = || {
        let mut worker = new_worker();
        loop {
            let mut held = Held::default();
            let done = held.hold(|| {
                let (number, task) = lock(&queue).next()?;
                Some((number, worker(task)))
            });
            if !done.is_some_and(|(number, result)| order.hand_in(number, held, result)) {
                return;
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            _ = thread::Builder::new().stack_size(parallel::STACK).spawn_scoped(scope, work);
        }
        work();
    });
    order.buffer.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

struct Order<'f, Done> {
    buffer: Mutex<Buffer<Done>>,
    finish: Mutex<&'f mut (dyn FnMut(Done) -> Outcome + Send)>,
    /// Signalled when a task's output has been written.
    has_advanced: Condvar,
}

/// The reorder buffer, which holds finished tasks until all earlier ones have been written.
struct Buffer<Done> {
    /// The number of the task whose output must be written next.
    due: usize,
    /// The captured output and the result of each finished task, by its number.
    waiting: BTreeMap<usize, (Held, Result<Done, Failure>)>,
    /// The memory that the captured output takes.
    bytes: usize,
    /// The combined status so far, or the failure that ends the run.
    outcome: Outcome,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<Done> Order<'_, Done> {
    /// Adds a finished task to the buffer, and writes every task that is now due. Returns whether
    /// the thread should take another.
    fn hand_in(&self, number: usize, held: Held, result: Result<Done, Failure>) -> bool {
        let mut buffer = lock(&self.buffer);
        buffer.bytes += held.size();
        buffer.waiting.insert(number, (held, result));
        while let Some((held, result)) = buffer.take_due() {
            // Write without the lock. No other task becomes due until `due` is advanced below.
            drop(buffer);
            let outcome =
                report::release(held).and(result).and_then(|done| lock(&self.finish)(done));
            buffer = lock(&self.buffer);
            match (&mut buffer.outcome, outcome) {
                (Ok(status), Ok(task)) => status.note(task),
                (whole, failure) => *whole = failure,
            }
            buffer.due += 1;
            self.has_advanced.notify_all();
        }
        while buffer.outcome.is_ok() && number >= buffer.due && buffer.is_full() {
            buffer = self.has_advanced.wait(buffer).unwrap_or_else(PoisonError::into_inner);
        }
        buffer.outcome.is_ok()
    }
}

impl<Done> Buffer<Done> {
    fn take_due(&mut self) -> Option<(Held, Result<Done, Failure>)> {
        self.outcome.as_ref().ok()?;
        self.waiting.remove(&self.due).inspect(|(held, _)| self.bytes -= held.size())
    }

    fn is_full(&self) -> bool {
        self.bytes > MOST_WAITING_BYTES || self.waiting.len() > MOST_WAITING_TASKS
    }
}
