//! Keeps this module's threads out of Python while it shuts down.
//!
//! Python ends any other thread that asks for the GIL then, in a way that aborts the process if Rust
//! is on that thread's stack. So they ask only with a [`Pass`], and `atexit` waits for those.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// How long the passes are waited for. A forked child may count some whose threads it has not.
const PATIENCE: Duration = Duration::from_secs(5);

/// The thread that shuts Python down, once it does.
static LAST: OnceLock<ThreadId> = OnceLock::new();
static PASSES: AtomicUsize = AtomicUsize::new(0);

/// Leave to take the GIL.
pub(crate) struct Pass(());

impl Pass {
    /// None once Python shuts down, except for the thread that does that.
    pub(crate) fn new() -> Option<Self> {
        PASSES.fetch_add(1, Ordering::SeqCst);
        Some(Self(())).filter(|_| LAST.get().is_none_or(|last| *last == thread::current().id()))
    }
}

impl Drop for Pass {
    fn drop(&mut self) {
        PASSES.fetch_sub(1, Ordering::SeqCst);
    }
}

/// Runs `work` without the GIL. If Python shuts down meanwhile, a daemon thread stays here.
pub(crate) fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> T {
    let (result, _pass) = py.detach(|| {
        let result = work();
        loop {
            match Pass::new() {
                Some(pass) => return (result, pass),
                None => thread::park(),
            }
        }
    });
    result
}

/// For `atexit`.
#[pyfunction]
pub(crate) fn shut_down(py: Python<'_>) {
    let start = Instant::now();
    LAST.get_or_init(|| thread::current().id());
    py.detach(|| {
        // Reading by a write orders this with each new pass.
        while PASSES.fetch_add(0, Ordering::SeqCst) > 0 && start.elapsed() < PATIENCE {
            thread::sleep(Duration::from_millis(1));
        }
    });
}
