//! Sorting through indices.

use std::cmp::Ordering;
use std::vec::IntoIter;

use rayon::prelude::*;

/// Up to this length, insertion is quicker than sorting indices.
const SHORT: usize = 20;

/// Sorts a slice.
pub trait Orderable<T> {
    /// As [`slice::sort_by`]: equal items keep their order.
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// As [`slice::sort_by_key`].
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    /// Sorts on the current `rayon` pool. Equal items may change places, in a way that does not
    /// depend on the threads.
    fn par_order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering + Sync)
    where
        T: Sync;
}

impl<T> Orderable<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        order(self, &compare);
    }

    fn par_order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering + Sync)
    where
        T: Sync,
    {
        if self.len() <= SHORT {
            return order(self, &compare);
        }
        let sources = par_sorted_indices(self.len(), &|a, b| compare(&self[a], &self[b]));
        permute(self, sources);
    }
}

/// Sorts the items of an iterator. Equal items keep their order.
pub trait Ordered: Iterator + Sized {
    /// The items, ascending.
    fn ordered(self) -> IntoIter<Self::Item>
    where
        Self::Item: Ord,
    {
        self.ordered_by(Ord::cmp)
    }

    /// The items, ascending by `compare`.
    fn ordered_by(
        self,
        compare: impl Fn(&Self::Item, &Self::Item) -> Ordering,
    ) -> IntoIter<Self::Item> {
        let mut items: Vec<_> = self.collect();
        order(&mut items, &compare);
        items.into_iter()
    }

    /// The items, by ascending key.
    fn ordered_by_key<K: Ord>(self, key: impl Fn(&Self::Item) -> K) -> IntoIter<Self::Item> {
        self.ordered_by(|a, b| key(a).cmp(&key(b)))
    }

    /// A `BTreeMap` or `BTreeSet` of the items. To `collect` one would sort them first.
    fn inserted<C: Default + Extend<Self::Item>>(self) -> C {
        let mut collection = C::default();
        collection.extend(self);
        collection
    }
}

impl<I: Iterator> Ordered for I {}

#[inline(never)]
fn order<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    if items.len() > SHORT {
        let sources = sorted_indices(items.len(), &|a, b| compare(&items[a], &items[b]));
        return permute(items, sources);
    }
    for mut at in 1..items.len() {
        while at > 0 && compare(&items[at], &items[at - 1]).is_lt() {
            items.swap(at, at - 1);
            at -= 1;
        }
    }
}

fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<_> = (0..count).collect();
    indices.sort_by(|&a, &b| compare(a, b));
    indices
}

fn par_sorted_indices(
    count: usize,
    compare: &(dyn Fn(usize, usize) -> Ordering + Sync),
) -> Vec<usize> {
    let mut indices: Vec<_> = (0..count).collect();
    indices.par_sort_unstable_by(|&a, &b| compare(a, b));
    indices
}

/// Brings the item at `sources[at]` to `at`, cycle by cycle.
fn permute<T>(items: &mut [T], mut sources: Vec<usize>) {
    for start in 0..sources.len() {
        let mut at = start;
        loop {
            let source = std::mem::replace(&mut sources[at], at);
            if source == start {
                break;
            }
            items.swap(at, source);
            at = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_orders_are_those_of_std_and_rayon() {
        for count in (0..3 * SHORT).chain([1000, 30_000]) {
            let items: Vec<_> = (0..count).map(|at| ((at * at + 7 * at) % 101 / 4, at)).collect();
            let [mut stable, mut unstable, mut ours] = [(); 3].map(|()| items.clone());
            stable.sort_by_key(|item| item.0);
            assert!(items.into_iter().ordered_by_key(|item| item.0).eq(stable));
            unstable.par_sort_unstable_by_key(|item| item.0);
            ours.par_order_by(|a, b| a.0.cmp(&b.0));
            assert_eq!(ours, unstable);
        }
    }
}
