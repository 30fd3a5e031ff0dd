//! The terms that wait to be divided, in an order in which none has to be divided twice.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use triskelia_compact::Orderable;

use super::{Denominator, Role};
use crate::terms::{Numerators, Product};
use crate::{Arithmetic, Quotients};

/// The length of the head that a product starts with. Up to here, visiting every subset is no
/// slower than going one denominator at a time, and shares more between the terms of a sum.
const FIRST_HEAD: usize = 8;

/// Heads this short mostly keep their numerators, and are divided only so that those stay small.
const SHORT_HEAD: usize = 4;
/// Doing that once in this many denominators is enough.
const STRIDE: usize = 4;

/// A product of denominators: those being divided by, and those still to be brought in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Split {
    pub(super) head: Product,
    pub(super) tail: Box<[u32]>,
}

impl Split {
    /// With some powers of a denominator fewer in the head, which must have them.
    pub(super) fn without(&self, (denominator, powers): (u32, usize)) -> Self {
        let mut head = self.head.clone();
        let first = head.partition_point(|&known| known < denominator);
        head.drain(first..first + powers);
        Self { head, tail: self.tail.clone() }
    }

    /// With one power of a denominator more in the head.
    pub(super) fn with(mut self, denominator: u32) -> Self {
        self.head.insert(self.head.partition_point(|&known| known <= denominator), denominator);
        self
    }

    /// With the first of the tail moved to the head.
    pub(super) fn advanced(self) -> Self {
        match self.tail.split_first() {
            Some((&next, rest)) => Self { head: self.head, tail: rest.into() }.with(next),
            None => self,
        }
    }
}

/// The terms whose heads have the same distinct denominators, which one division serves.
pub(super) struct Cut<P> {
    pub(super) support: Product,
    pub(super) terms: SmallVec<[(Split, Numerators<P>); 1]>,
}

impl<P> Cut<P> {
    pub(super) fn numerators(&self) -> impl Iterator<Item = &P> {
        self.terms
            .iter()
            .flat_map(|(_, numerators)| numerators.0.iter().map(|(_, numerator)| numerator))
    }
}

/// The length of the tail, the ordinary denominators in the head, and its antenna factors. Each
/// step lowers this, since the auxiliary factor comes in only as an ordinary denominator goes.
type Level = (usize, usize, usize);

pub(super) struct Worklist<'a, A: Arithmetic> {
    arithmetic: &'a A,
    denominators: &'a [Denominator<A::Polynomial>],
    levels: BTreeMap<Level, FxHashMap<Split, Numerators<A::Polynomial>>>,
}

impl<'a, A: Arithmetic> Worklist<'a, A> {
    pub(super) fn new(
        arithmetic: &'a A,
        denominators: &'a [Denominator<A::Polynomial>],
        terms: Quotients<A::Polynomial>,
    ) -> Self {
        let mut worklist = Self { arithmetic, denominators, levels: BTreeMap::new() };
        for (product, numerators) in terms.products {
            let (head, tail) = product.split_at(product.len().min(FIRST_HEAD));
            worklist.add(Split { head: head.into(), tail: tail.into() }, numerators);
        }
        worklist
    }

    pub(super) fn add(&mut self, mut split: Split, numerators: Numerators<A::Polynomial>) {
        while split.head.len() <= SHORT_HEAD && !split.tail.len().is_multiple_of(STRIDE) {
            split = split.advanced();
        }
        let is_ordinary =
            |&&index: &&u32| self.denominators[index as usize].role == Role::Propagator;
        let ordinary = split.head.iter().filter(is_ordinary).count();
        let level = (split.tail.len(), ordinary, split.head.len() - ordinary);
        self.levels
            .entry(level)
            .or_default()
            .entry(split)
            .or_default()
            .merge(self.arithmetic, numerators);
    }

    /// Takes out the highest level, to which nothing more can be added, with the length of its heads.
    pub(super) fn next_level(&mut self) -> Option<(usize, Vec<Cut<A::Polynomial>>)> {
        let ((_, ordinary, antenna), terms) = self.levels.pop_last()?;
        let terms = terms.into_iter().filter(|(_, numerators)| !numerators.0.is_empty());
        let mut cuts: Vec<Cut<_>> = terms
            .map(|term| {
                let mut support = term.0.head.clone();
                support.dedup();
                Cut { support, terms: [term].into() }
            })
            .collect();
        cuts.par_order_by(|a, b| a.support.cmp(&b.support));
        cuts.dedup_by(|next, kept| {
            let same = next.support == kept.support;
            if same {
                kept.terms.append(&mut next.terms);
            }
            same
        });
        Some((ordinary + antenna, cuts))
    }
}
