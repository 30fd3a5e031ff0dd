//! Loops on the current `rayon` pool. Results come in order and an error is the first in order, so
//! neither depends on the threads.

use std::convert::Infallible;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// Items may differ widely in cost, so each thread's share is cut into at least this many pieces,
/// which an idle thread can take.
const PIECES: usize = 64;

/// `make` of `0..count`. Up to `few` items are not shared between threads.
pub fn map<T: Send>(count: usize, few: usize, make: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let Ok(made) = gather(count, few, &|at| Ok::<_, Infallible>(make(at)));
    made
}

/// As [`map`], up to the first error.
pub fn try_map<T: Send, E: Send>(
    count: usize,
    few: usize,
    make: impl Fn(usize) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    gather(count, few, &make)
}

/// `make` of each batch of `size` items, up to the first error.
pub fn try_batches<I: Send, T: Send, E: Send>(
    items: Vec<I>,
    size: usize,
    make: impl Fn(Vec<I>) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    let (count, mut rest) = (items.len().div_ceil(size), items.into_iter());
    let batches: Vec<Mutex<Vec<I>>> =
        (0..count).map(|_| Mutex::new(rest.by_ref().take(size).collect())).collect();
    drop(rest);
    gather(count, 1, &|at| make(replace(&batches[at], Vec::new())))
}

#[inline(never)]
fn gather<T: Send, E: Send>(
    count: usize,
    few: usize,
    make: &(dyn Fn(usize) -> Result<T, E> + Sync),
) -> Result<Vec<T>, E> {
    let mut made = Vec::with_capacity(count);
    if count <= few {
        for at in 0..count {
            made.push(make(at)?);
        }
        return Ok(made);
    }
    let places: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
    until_failure(count, &|at| {
        let outcome = make(at);
        let is_made = outcome.is_ok();
        replace(&places[at], Some(outcome));
        is_made
    });
    for place in places {
        let outcome = place.into_inner().unwrap_or_else(PoisonError::into_inner);
        made.push(outcome.expect("only items after a failure are skipped")?);
    }
    Ok(made)
}

fn replace<T>(place: &Mutex<T>, value: T) -> T {
    std::mem::replace(&mut place.lock().unwrap_or_else(PoisonError::into_inner), value)
}

/// Does `work` for every index up to the first where it gives `false`, and perhaps for later ones.
fn until_failure(count: usize, work: &(dyn Fn(usize) -> bool + Sync)) {
    let first_failure = AtomicUsize::new(count);
    let piece = count.div_ceil(PIECES * rayon::current_num_threads()).max(1);
    (0..count).into_par_iter().with_max_len(piece).for_each(|at| {
        if at < first_failure.load(Ordering::Relaxed) && !work(at) {
            first_failure.fetch_min(at, Ordering::Relaxed);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_and_errors_come_in_order_on_any_threads() {
        for (threads, few) in [(1, 1), (4, 1), (4, 5000)] {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                assert!(map(0, few, |at| at).is_empty());
                assert!(map(3000, few, |at| at * at).into_iter().eq((0..3000).map(|at| at * at)));
                let fails_late = |at| if at < 1499 { Ok(at) } else { Err(at) };
                assert_eq!(try_map(3000, few, fails_late), Err(1499));
                let batches = try_batches(vec![1, 2, 3, 4, 5], 2, Ok::<_, ()>);
                assert_eq!(batches, Ok(vec![vec![1, 2], vec![3, 4], vec![5]]));
            });
        }
    }
}
