//! `--threads`.

use crate::failure::Failure;

/// The most threads that may be asked for.
const MAX_THREADS: i64 = 1024;

/// How many threads do the work.
#[derive(clap::Args, Default)]
pub(crate) struct Threads {
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
}

impl Threads {
    /// Runs `work` on a pool of the chosen number of threads.
    pub(crate) fn run<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        // Boxed, so that the pool's code is not compiled anew for each command.
        let work: Box<dyn FnOnce() -> _ + Send> = Box::new(work);
        triskelia::threads::pool(self.threads.map(usize::from))?.install(work)
    }
}
