//! How long work reports its progress.

/// Receives counts of tasks, from any thread. `()` ignores them.
pub trait Progress: Sync {
    /// `tasks` more have become known.
    fn discovered(&self, tasks: u64);

    /// `tasks` more are done.
    fn finished(&self, tasks: u64);

    /// A new stage starts, which has exactly `tasks` tasks, such as "cuts of 5 denominators".
    /// Those of earlier stages no longer count.
    fn stage(&self, unit: &str, tasks: u64) {
        let _ = unit;
        self.discovered(tasks);
    }

    /// Whether the work should stop. It is asked between tasks.
    fn is_cancelled(&self) -> bool {
        false
    }
}

impl Progress for () {
    fn discovered(&self, _: u64) {}

    fn finished(&self, _: u64) {}
}
