//! Running a library call without the GIL, until it ends or Ctrl-C stops it.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use rayon::ThreadPool;
use triskelia::{Failure, FailureKind, Progress, Warning};

use crate::exit::detached;

/// How often Python is asked whether a signal came.
const POLL: Duration = Duration::from_millis(50);
/// How long cancelled work is waited for. After that it ends in the background, with its task.
const GRACE: Duration = Duration::from_secs(1);

/// The pool of the last call. It is locked only with the GIL, so never during `os.fork`.
static IDLE: Mutex<Option<Pool>> = Mutex::new(None);

/// Threads that serve one call at a time, so that no call waits for another.
struct Pool {
    process: u32,
    asked: Option<usize>,
    threads: ThreadPool,
}

impl Pool {
    fn take(asked: Option<usize>) -> Result<Self, Failure> {
        let process = std::process::id();
        match IDLE.lock().unwrap_or_else(PoisonError::into_inner).take() {
            // A forked child has the record of its parent's threads, but not the threads.
            Some(pool) if pool.process != process => std::mem::forget(pool),
            Some(pool) if pool.asked == asked => return Ok(pool),
            _ => {}
        }
        Ok(Self { process, asked, threads: triskelia::threads::pool(asked)? })
    }

    fn put_back(self) {
        *IDLE.lock().unwrap_or_else(PoisonError::into_inner) = Some(self);
    }
}

/// The request to stop, and whether the work has begun on events.
#[derive(Clone, Default)]
pub(crate) struct Stop(Arc<AtomicBool>, Arc<AtomicBool>);

impl Progress for Stop {
    fn discovered(&self, _: u64) {}

    fn finished(&self, _: u64) {}

    fn stage(&self, unit: &str, _: u64) {
        self.1.fetch_or(unit == "events", Ordering::Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What becomes Python's warnings, whether or not the call succeeds.
#[derive(Default)]
pub(crate) struct Notes(Vec<String>);

impl Notes {
    pub(crate) fn add(&mut self, notes: impl IntoIterator<Item = impl ToString>) {
        self.0.extend(notes.into_iter().map(|note| note.to_string()));
    }

    fn warn(self, py: Python<'_>) -> PyResult<()> {
        if !self.0.is_empty() {
            py.import("triskelia._errors")?.call_method1("warn", (self.0,))?;
        }
        Ok(())
    }

    /// Runs a call that collects warnings, and keeps them.
    pub(crate) fn of<T>(&mut self, call: impl FnOnce(&mut Vec<Warning>) -> T) -> T {
        let mut warnings = Vec::new();
        let outcome = call(&mut warnings);
        self.add(warnings);
        outcome
    }
}

/// How a call ended.
pub(crate) enum Ending<T> {
    Done(Result<T, Failure>),
    /// A signal's handler raised this, and the work may still have given something.
    Interrupted(PyErr, Option<T>),
}

/// The exception of a failure's kind, with its message.
pub(crate) fn exception(py: Python<'_>, failure: impl Into<Failure>) -> PyErr {
    let failure = failure.into();
    let class = match failure.kind() {
        FailureKind::Check => "CheckError",
        FailureKind::Input => "InputError",
        FailureKind::Backend => "BackendError",
        _ => "TriskeliaError",
    };
    let errors = py.import("triskelia._errors");
    let instance = errors.and_then(|errors| errors.call_method1(class, (failure.to_string(),)));
    instance.map_or_else(|error| error, PyErr::from_value)
}

/// Does `work` on a pool of `threads`.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    work: impl FnOnce(&Stop, &mut Notes) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    match watch(py, threads, GRACE, work)? {
        Ending::Done(outcome) => outcome.map_err(|failure| exception(py, failure)),
        Ending::Interrupted(error, _) => Err(error),
    }
}

/// The same for a caller that tells the endings apart. Cancelled work that has events is waited
/// for until `grace` is over, or a second signal comes.
pub(crate) fn watch<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    grace: Duration,
    work: impl FnOnce(&Stop, &mut Notes) -> Result<T, Failure> + Send + 'static,
) -> PyResult<Ending<T>> {
    let pool = Pool::take(threads).map_err(|failure| exception(py, failure))?;
    let (stop, (sender, mut receiver)) = (Stop::default(), mpsc::channel());
    let watched = stop.clone();
    pool.threads.spawn(move || {
        let mut notes = Notes::default();
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&watched, &mut notes)));
        // Nobody listens to work that was given up.
        let _ = sender.send((outcome, notes));
    });
    let mut wait = || {
        let receiver = &mut receiver;
        detached(py, move || receiver.recv_timeout(POLL).ok())
    };
    let (outcome, notes) = loop {
        if let Some(ended) = wait() {
            break ended;
        }
        if let Err(error) = py.check_signals() {
            stop.0.store(true, Ordering::Relaxed);
            let (start, mut ended) = (Instant::now(), None);
            let grace = || if stop.1.load(Ordering::Relaxed) { grace } else { GRACE };
            while ended.is_none() && start.elapsed() < grace() {
                py.check_signals()?;
                ended = wait();
            }
            let partial = ended.and_then(|(outcome, notes)| {
                // The interruption is what the caller must see, even if warnings are errors.
                let _ = notes.warn(py);
                outcome.ok()?.ok()
            });
            return Ok(Ending::Interrupted(error, partial));
        }
    };
    pool.put_back();
    notes.warn(py)?;
    Ok(Ending::Done(outcome.unwrap_or_else(|panic| resume_unwind(panic))))
}
