//! Runs that Ctrl-C or a batch system ends early, with the estimate so far.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use triskelia::{FailureKind, Progress};

use crate::failure::Failure;
use crate::options::threads::Threads;
use crate::output::note;
use crate::progress::Bar;

/// How often the set-up is checked for a signal that it has not heeded.
const POLL: Duration = Duration::from_millis(200);
const TOO_EARLY: &str = "interrupted before there was an estimate";

/// Does `work` with a progress bar, and says if a signal cut it short. Until its stage "events"
/// begins there is nothing to lose, so a signal then ends the command even within one long step.
pub(super) fn until_signal<T: Send>(
    threads: &Threads,
    work: impl FnOnce(&dyn Progress) -> Result<T, Failure> + Send,
    what_is_left: impl FnOnce(&T) -> String,
) -> Result<T, Failure> {
    let stop = Arc::new(AtomicBool::new(false));
    listen(&stop).map_err(|error| Failure::input(format!("cannot watch for Ctrl-C: {error}")))?;
    let watch = Watch { bar: Bar::new("events"), stop, has_begun: AtomicBool::new(false) };
    let outcome = std::thread::scope(|scope| {
        let ((_working, ended), watch) = (mpsc::channel(), &watch);
        // Without this thread, a signal only waits longer.
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || watch.guard_set_up(&ended));
        threads.run(|| work(watch))
    });
    let was_interrupted = watch.is_cancelled();
    drop(watch);
    match &outcome {
        Err(failure) if was_interrupted && failure.kind() == FailureKind::Cancelled => {
            return Err(Failure::input(TOO_EARLY));
        }
        Ok(result) if was_interrupted => {
            note(format_args!("interrupted: {}", what_is_left(result)));
        }
        _ => {}
    }
    outcome
}

/// A second Ctrl-C ends the command at once.
fn listen(stop: &Arc<AtomicBool>) -> io::Result<()> {
    flag::register_conditional_default(SIGINT, stop.clone())?;
    flag::register(SIGINT, stop.clone())?;
    flag::register(SIGTERM, stop.clone())?;
    #[cfg(unix)]
    {
        flag::register(libc::SIGXCPU, stop.clone())?;
        // A limit on the size of files then makes a write fail, and does not end the command.
        flag::register(libc::SIGXFSZ, Arc::default())?;
        if !ignores_hang_up() {
            flag::register(libc::SIGHUP, stop.clone())?;
        }
    }
    Ok(())
}

/// Whether the command was started by `nohup`, and so must outlive its terminal.
#[cfg(unix)]
#[expect(unsafe_code, reason = "only the C library tells how a signal is handled")]
fn ignores_hang_up() -> bool {
    // SAFETY: Zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &raw mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

struct Watch {
    bar: Bar,
    stop: Arc<AtomicBool>,
    has_begun: AtomicBool,
}

impl Watch {
    /// Ends the command if its set-up goes on for long after a signal.
    fn guard_set_up(&self, ended: &Receiver<()>) {
        let mut was_cancelled = false;
        while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout)
            && !self.has_begun.load(Ordering::Relaxed)
        {
            if std::mem::replace(&mut was_cancelled, self.is_cancelled()) {
                note(format_args!("error: {TOO_EARLY}"));
                std::process::exit(2);
            }
        }
    }
}

impl Progress for Watch {
    fn discovered(&self, tasks: u64) {
        self.bar.discovered(tasks);
    }

    fn finished(&self, tasks: u64) {
        self.bar.finished(tasks);
    }

    fn stage(&self, unit: &str, tasks: u64) {
        self.has_begun.fetch_or(unit == "events", Ordering::Relaxed);
        self.bar.stage(unit, tasks);
    }

    fn is_cancelled(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }
}
