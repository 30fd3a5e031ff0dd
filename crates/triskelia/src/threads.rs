//! A pool of threads with stacks that are deep enough for any expression.

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Failure;

/// Expressions are walked recursively, and a thread may take up other work in mid-walk.
const STACK_BYTES: usize = 32 << 20;

/// Under a cap on the address space, as batch jobs have, there is one thread for this much of it.
const BYTES_PER_THREAD: usize = 8 * STACK_BYTES;

/// A pool of `threads`, or by default of one for each core.
pub fn pool(threads: Option<usize>) -> Result<ThreadPool, Failure> {
    let within_cap = || {
        let cores = std::thread::available_parallelism().ok()?.get();
        let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
        Some(cores.min(address_space(&limits)? / BYTES_PER_THREAD).max(1))
    };
    let builder = ThreadPoolBuilder::new().num_threads(threads.or_else(within_cap).unwrap_or(0));
    builder.stack_size(STACK_BYTES).build().map_err(|error| {
        Failure::input(format!("cannot start the threads: {error}; try a lower --threads"))
    })
}

/// The cap in Linux's table of limits, if there is one.
fn address_space(limits: &str) -> Option<usize> {
    let (_, figures) = limits.split_once("Max address space")?;
    figures.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_soft_limit_is_read() {
        let cap = |soft| super::address_space(&format!("Max address space  {soft}  4096  bytes"));
        assert_eq!((cap("2048"), cap("unlimited")), (Some(2048), None));
    }
}
