//! Ctrl-C and Ctrl-\ while another program runs.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGQUIT};

static ARE_FATAL: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let flag = Arc::new(AtomicBool::new(true));
    for signal in [SIGINT, SIGQUIT] {
        _ = signal_hook::flag::register_conditional_default(signal, Arc::clone(&flag));
    }
    flag
});

/// Runs `work` with Ctrl-C and Ctrl-\ ignored. Those keys are meant for the pager: if rman
/// exited, the pager and the shell would compete for the terminal.
pub fn ignored_during<T>(work: impl FnOnce() -> T) -> T {
    ARE_FATAL.store(false, Ordering::SeqCst);
    let result = work();
    ARE_FATAL.store(true, Ordering::SeqCst);
    result
}

/// The last of those signals that has come while they were deferred.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(|| {
    let caught = Arc::default();
    for signal in [SIGINT, SIGQUIT] {
        _ = signal_hook::flag::register_usize(signal, Arc::clone(&caught), signal as usize);
    }
    caught
});

/// Runs `work`, which can ask whether one of those keys has been pressed. If so, the process ends
/// when `work` has cleaned up and returned.
pub fn deferred_during<T>(work: impl FnOnce(fn() -> bool) -> T) -> T {
    CAUGHT.store(0, Ordering::SeqCst);
    let result = ignored_during(|| work(|| CAUGHT.load(Ordering::SeqCst) != 0));
    if let signal @ 1.. = CAUGHT.load(Ordering::SeqCst) {
        _ = signal_hook::low_level::emulate_default_handler(signal as i32);
    }
    result
}
