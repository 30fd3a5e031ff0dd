//! Keeps notes and results clear of the progress bar.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;

use indicatif::ProgressBar;

/// The progress bar that is on the terminal, if one is.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Records which bar is on the terminal from now on.
pub(crate) fn show(bar: Option<ProgressBar>) {
    if let Ok(mut shown) = BAR.lock() {
        *shown = bar;
    }
}

fn shown() -> Option<ProgressBar> {
    BAR.lock().ok()?.clone()
}

/// Runs `print` with the bar out of its way.
pub(crate) fn above_bar(print: impl FnOnce()) {
    match shown() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// A stream that removes the bar for good if it writes to a terminal. A result comes in pieces
/// that need not end with a line, and the bar would be drawn over those.
pub(crate) struct Clearing<W>(pub(crate) W);

impl<W: Write + IsTerminal> Write for Clearing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(bar) = shown().filter(|_| self.0.is_terminal()) {
            bar.finish_and_clear();
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
