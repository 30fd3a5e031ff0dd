//! Expanding a whole integrand in chunks, so that a product of sums is never held at once.

use std::borrow::Cow;

use triskelia_compact::{Orderable, parallel};
use triskelia_expression::NodeId;
use triskelia_reduction::{Arithmetic, Image};

use super::Leaves;
use super::collect::{Product, Sum};
use super::size::require_holdable;
use super::terms::{GRAIN, Key, Term, collect_like_terms, monomials, product, term_product};
use crate::Error;
use crate::limits::MAX_STREAMED_TERMS;

/// When a chunk is full. Chunks share no work, so they are as large as memory comfortably allows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChunkSize {
    pub(crate) terms: usize,
    pub(crate) monomials: usize,
}

impl ChunkSize {
    pub(crate) const DEFAULT: Self = Self { terms: 1 << 18, monomials: 1 << 23 };
}

/// Receives each chunk: collected terms, sorted by key.
pub(crate) type Consumer<'a, P> = &'a mut dyn FnMut(Vec<Term<P>>) -> Result<(), Error>;

struct Stream<'a, P, A: Arithmetic> {
    leaves: &'a Leaves<'a, A>,
    size: ChunkSize,
    consume: Consumer<'a, P>,
    pending: Vec<Term<P>>,
    monomials: usize,
}

impl<P: Image, A: Arithmetic<Polynomial = P>> Leaves<'_, A> {
    /// Hands `consume` chunks whose sum is the plan's expression.
    pub(crate) fn stream(&self, size: ChunkSize, consume: Consumer<'_, P>) -> Result<(), Error> {
        let mut stream = Stream { leaves: self, size, consume, pending: Vec::new(), monomials: 0 };
        stream.sum(self.plan.expression.terms(), &[(Key::default(), self.ring.one())])?;
        collect_like_terms(&self.ring, &mut stream.pending);
        (stream.consume)(stream.pending)
    }
}

impl<P: Image, A: Arithmetic<Polynomial = P>> Stream<'_, P, A> {
    fn push(&mut self, mut terms: Vec<Term<P>>) -> Result<(), Error> {
        self.monomials += monomials(&terms);
        if self.pending.is_empty() {
            self.pending = terms;
        } else {
            self.pending.append(&mut terms);
        }
        if self.is_over(1) {
            collect_like_terms(&self.leaves.ring, &mut self.pending);
            self.monomials = monomials(&self.pending);
            if self.is_over(2) {
                self.monomials = 0;
                (self.consume)(std::mem::take(&mut self.pending))?;
            }
        }
        Ok(())
    }

    /// Whether what is pending exceeds a chunk divided by `share`.
    fn is_over(&self, share: usize) -> bool {
        self.pending.len() * share > self.size.terms || self.monomials * share > self.size.monomials
    }

    fn terms_of(&self, node: NodeId) -> usize {
        self.leaves.plan.shape(node).terms as usize
    }

    /// Emits `multiplier` times the sum of `nodes`.
    fn sum(&mut self, mut nodes: &[NodeId], multiplier: &[Term<P>]) -> Result<(), Error> {
        while let Some(&first) = nodes.first() {
            let mut total = 0;
            let fits = |&&node: &&NodeId| {
                total += self.terms_of(node);
                total <= self.size.terms && self.terms_of(node) <= self.size.terms / GRAIN + 1
            };
            let small = nodes.iter().take_while(fits).count();
            if small == 0 {
                self.product(first, multiplier).map_err(self.leaves.placed(first))?;
            } else {
                self.pairs(self.leaves.collect(&nodes[..small])?.into(), multiplier)?;
            }
            nodes = &nodes[small.max(1)..];
        }
        Ok(())
    }

    /// Emits `multiplier` times a node with many terms.
    fn product(&mut self, node: NodeId, multiplier: &[Term<P>]) -> Result<(), Error> {
        let leaves = self.leaves;
        let Product { head, mut sums } = leaves.split(node)?;
        let estimate = |sum: Sum<'_, P>| match sum {
            Sum::Node(node) => self.terms_of(node),
            Sum::Expanded(terms) => terms.len(),
        };
        sums.order_by_key(|&(sum, _)| estimate(sum));
        // A sum too large to hold, times little else, is itself streamed.
        if let [others @ .., (Sum::Node(large), 1)] = sums.as_slice()
            && self.terms_of(*large) > self.size.terms
            && others.iter().all(|&(sum, _)| estimate(sum) <= GRAIN)
        {
            let others = leaves.multiply(&Product { head, sums: others.to_vec() })?;
            return self.sum(leaves.summands(large), &product(&leaves.ring, &others, multiplier)?);
        }
        let mut factors: Vec<(Cow<'_, [Term<P>]>, u32)> = Vec::new();
        for (sum, power) in sums {
            let terms = leaves.expand(sum)?;
            match factors.iter_mut().find(|(known, _)| *known == terms) {
                Some((_, known)) => *known = known.saturating_add(power),
                None => factors.push((terms, power)),
            }
        }
        let head = leaves.multiply(&Product { head, sums: Vec::new() })?;
        self.factors(product(&leaves.ring, &head, multiplier)?, factors)
    }

    /// Emits `rest` times powers of collected sums.
    fn factors(
        &mut self,
        mut rest: Vec<Term<P>>,
        mut factors: Vec<(Cow<'_, [Term<P>]>, u32)>,
    ) -> Result<(), Error> {
        factors.order_by_key(|(terms, _)| terms.len());
        let Some((largest, power)) = factors.pop() else { return self.push(rest) };
        let held = factors.iter().map(|(terms, power)| (&**terms, *power));
        require_holdable(held.chain([(rest.as_slice(), 1)]))?;
        for (terms, power) in &factors {
            rest = self.leaves.times_power(rest, terms, *power)?;
        }
        if power == 2 && rest.len() <= GRAIN {
            return self.square(&largest, &rest);
        }
        let rest = self.leaves.times_power(rest, &largest, power - 1)?;
        self.pairs(largest, &rest)
    }

    /// Emits the product of two sums.
    fn pairs(&mut self, left: Cow<'_, [Term<P>]>, right: &[Term<P>]) -> Result<(), Error> {
        if matches!(right, [(key, one)] if *key == Key::default() && *one == self.leaves.ring.one())
        {
            return self.push(left.into_owned());
        }
        check_size(&left, right, 1)?;
        left.iter().try_for_each(|term| self.row(term, right))
    }

    /// Emits `rest` times a square. Each cross term comes once, doubled, for its two copies would
    /// fall into different chunks and be reduced twice.
    fn square(&mut self, sum: &[Term<P>], rest: &[Term<P>]) -> Result<(), Error> {
        check_size(sum, sum, rest.len())?;
        let ring = &self.leaves.ring;
        for (index, term) in sum.iter().enumerate() {
            for factor in rest {
                let (key, numerator) = term_product(ring, term, factor)?;
                let doubled = (key.clone(), ring.add(&numerator, &numerator));
                self.row(&(key, numerator), &sum[index..=index])?;
                self.row(&doubled, &sum[index + 1..])?;
            }
        }
        Ok(())
    }

    /// Emits one term times a sum, in pieces that each fill only part of a chunk.
    fn row(&mut self, term: &Term<P>, mut sum: &[Term<P>]) -> Result<(), Error> {
        let ring = &self.leaves.ring;
        while !sum.is_empty() {
            let mut work = 0;
            let fits = |other: &&Term<P>| {
                work += term.1.image().terms().len() * other.1.image().terms().len();
                work <= self.size.monomials
            };
            let count = sum.iter().take(self.size.terms / 8).take_while(fits).count().max(1);
            let grain = if work > GRAIN * GRAIN { 1 } else { GRAIN * GRAIN };
            self.push(parallel::try_map(count, grain, |at| term_product(ring, term, &sum[at]))?)?;
            sum = &sum[count..];
        }
        Ok(())
    }
}

fn check_size<P>(left: &[Term<P>], right: &[Term<P>], copies: usize) -> Result<(), Error> {
    if left.len().saturating_mul(right.len()).saturating_mul(copies) > MAX_STREAMED_TERMS {
        return Err(Error::too_large("terms in a product of sums", MAX_STREAMED_TERMS));
    }
    Ok(())
}
