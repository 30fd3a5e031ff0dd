//! A progress bar on standard error, shown only on a terminal and only for long work.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use triskelia::Progress;

use crate::terminal;

/// Work that ends sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
/// The bar is redrawn this often, so that its clock runs even within one long task.
const TICK: Duration = Duration::from_millis(200);

/// Counts tasks, and clears itself when it is dropped. Notes are printed above it.
pub(crate) struct Bar {
    bar: ProgressBar,
    clock: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Bar {
    /// A bar for tasks called `unit`, such as "cuts", until a stage names others.
    pub(crate) fn new(unit: &'static str) -> Self {
        let bar = ProgressBar::with_draw_target(Some(0), ProgressDrawTarget::hidden())
            .with_style(style("working, {elapsed}"))
            .with_message(unit);
        if !io::stderr().is_terminal() {
            return Self { bar, clock: None };
        }
        terminal::show(Some(bar.clone()));
        let ((stop, stopped), shown) = (mpsc::channel(), bar.clone());
        let clock = thread::Builder::new().spawn(move || {
            let waits = |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if waits(PATIENCE) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                redraw(&shown);
                while waits(TICK) {
                    redraw(&shown);
                }
            }
        });
        Self { bar, clock: clock.ok().map(|clock| (stop, clock)) }
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}

/// A total is shown only where there is one: the points in a pipe cannot be counted beforehand.
fn redraw(bar: &ProgressBar) {
    bar.set_style(style(match (bar.position(), bar.length().unwrap_or(0)) {
        (0, 0) => "working, {elapsed}",
        (done, total) if done > total => "{human_pos} {msg}, {elapsed}",
        _ => "{wide_bar} {human_pos}/{human_len} {msg}, {elapsed}",
    }));
    bar.tick();
}

impl Progress for Bar {
    fn discovered(&self, tasks: u64) {
        self.bar.inc_length(tasks);
    }

    fn finished(&self, tasks: u64) {
        self.bar.inc(tasks);
    }

    fn stage(&self, unit: &str, tasks: u64) {
        self.bar.update(|state| {
            state.set_pos(0);
            state.set_len(tasks);
        });
        self.bar.set_message(unit.to_owned());
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some((stop, clock)) = self.clock.take() {
            drop(stop);
            let _ = clock.join();
            terminal::show(None);
        }
        self.bar.finish_and_clear();
    }
}
