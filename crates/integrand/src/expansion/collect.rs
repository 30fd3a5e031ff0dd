//! Expanding a node of the expression in memory.

use std::borrow::Cow;

use smallvec::SmallVec;
use triskelia_compact::{Orderable, parallel};

use triskelia_expression::{Node, NodeId};
use triskelia_field::Scalar;
use triskelia_reduction::{Arithmetic, Image};

use super::Leaves;
use super::size::require_holdable;
use super::terms::{
    GRAIN, Key, Term, collect_like_terms, degree_too_high, product, sum_of_products,
    too_many_denominators,
};
use crate::Error;
use crate::limits::{MAX_CARRIED_POWER, MAX_DEGREE, MAX_DENOMINATORS, MAX_HELD_TERMS};
use crate::plan::{Kind, Meaning};

/// A product with its sums set aside and its polynomials not yet multiplied.
pub(super) struct Product<'a, A: Arithmetic> {
    pub(super) head: Head<A::Number>,
    pub(super) sums: Vec<(Sum<'a, A::Polynomial>, u32)>,
}

/// A number times polynomials of the leaves, over denominators.
#[derive(Clone, Debug)]
pub(super) struct Head<N> {
    key: Key,
    /// Ascending indices into [`Leaves::polynomials`], with repeats.
    polynomials: SmallVec<[u32; 4]>,
    number: N,
}

/// A factor with several terms.
#[derive(Clone, Debug)]
pub(super) enum Sum<'a, P> {
    Node(NodeId),
    Expanded(&'a [Term<P>]),
}

impl<P: Clone> Copy for Sum<'_, P> {}

impl<P: Image, A: Arithmetic<Polynomial = P>> Leaves<'_, A> {
    /// The sum of `nodes`, expanded and collected.
    pub(crate) fn collect(&self, nodes: &[NodeId]) -> Result<Vec<Term<P>>, Error> {
        let piece = |nodes: &[NodeId]| {
            let (mut heads, mut terms) = (Vec::new(), Vec::new());
            for &node in nodes {
                let product = self.split(node)?;
                if product.sums.is_empty() {
                    heads.push(product.head);
                } else {
                    terms.extend(self.multiply(&product).map_err(self.placed(node))?);
                }
                if terms.len() > MAX_HELD_TERMS {
                    return Err(Error::too_large("terms in an inner sum", MAX_HELD_TERMS));
                }
            }
            Ok((heads, terms))
        };
        let pieces: Vec<_> = nodes.chunks(nodes.len().div_ceil(GRAIN).max(GRAIN / 4)).collect();
        let (mut heads, mut terms) = (Vec::with_capacity(nodes.len()), Vec::new());
        for (more_heads, more_terms) in parallel::try_map(pieces.len(), 1, |at| piece(pieces[at]))?
        {
            heads.extend(more_heads);
            terms.extend(more_terms);
        }
        let mut collected = self.add_heads(heads)?;
        collected.append(&mut terms);
        collect_like_terms(&self.ring, &mut collected);
        Ok(collected)
    }

    pub(super) fn placed(&self, node: NodeId) -> impl Fn(Error) -> Error {
        move |error| error.at(self.plan.expression.offset(node))
    }

    /// The terms of a sum, or any other node alone.
    pub(super) fn summands<'a>(&'a self, node: &'a NodeId) -> &'a [NodeId] {
        match self.plan.expression.node(*node) {
            Node::Sum(terms) => terms,
            _ => std::slice::from_ref(node),
        }
    }

    pub(super) fn expand<'a>(&self, sum: Sum<'a, P>) -> Result<Cow<'a, [Term<P>]>, Error> {
        match sum {
            Sum::Node(node) => self.collect(self.summands(&node)).map(Cow::Owned),
            Sum::Expanded(terms) => Ok(Cow::Borrowed(terms)),
        }
    }

    pub(super) fn multiply(&self, factors: &Product<'_, A>) -> Result<Vec<Term<P>>, Error> {
        let mut terms = self.add_heads(vec![factors.head.clone()])?;
        let sums = factors.sums.iter().map(|&(sum, power)| Ok((self.expand(sum)?, power)));
        let sums: Vec<_> = sums.collect::<Result<_, Error>>()?;
        let held = sums.iter().map(|(sum, power)| (&**sum, *power));
        require_holdable(held.chain([(terms.as_slice(), 1)]))?;
        for (sum, power) in &sums {
            terms = self.times_power(terms, sum, *power)?;
        }
        Ok(terms)
    }

    pub(super) fn times_power(
        &self,
        mut terms: Vec<Term<P>>,
        base: &[Term<P>],
        power: u32,
    ) -> Result<Vec<Term<P>>, Error> {
        let mut pairs = 0_usize;
        for _ in 0..power {
            pairs += terms.len() * base.len();
            if pairs > MAX_HELD_TERMS {
                return Err(Error::too_large("terms in an inner product of sums", MAX_HELD_TERMS));
            }
            terms = product(&self.ring, &terms, base)?;
        }
        Ok(terms)
    }

    fn add_heads(&self, mut heads: Vec<Head<A::Number>>) -> Result<Vec<Term<P>>, Error> {
        heads
            .par_order_by(|a, b| a.key.cmp(&b.key).then_with(|| a.polynomials.cmp(&b.polynomials)));
        let alike: Vec<_> = heads.chunk_by(|a, b| a.key == b.key).collect();
        let grain = if heads.len() > GRAIN { 1 } else { GRAIN };
        parallel::try_map(alike.len(), grain, |at| {
            Ok((alike[at][0].key.clone(), self.horner(alike[at], 0)?))
        })
    }

    /// The sum of sorted heads without their first `depth` polynomials, in which they agree.
    /// Horner's rule multiplies by a shared factor once, however many terms have it.
    fn horner(&self, heads: &[Head<A::Number>], depth: usize) -> Result<P, Error> {
        let (ended, longer) =
            heads.split_at(heads.partition_point(|head| head.polynomials.len() == depth));
        let constant = ended.iter().map(|head| head.number).reduce(|sum, number| sum + number);
        let mut sum = constant.map(|constant| self.ring.constant(constant)).unwrap_or_default();
        for alike in longer.chunk_by(|a, b| a.polynomials[depth] == b.polynomials[depth]) {
            let factor = &self.polynomials[alike[0].polynomials[depth] as usize];
            let rest = self.horner(alike, depth + 1)?;
            sum = self.ring.add(&sum, &sum_of_products(&self.ring, &[(factor, &rest)])?);
        }
        Ok(sum)
    }

    /// Takes a node apart as a product.
    pub(super) fn split(&self, node: NodeId) -> Result<Product<'_, A>, Error> {
        let head = Head {
            key: Key::default(),
            polynomials: SmallVec::new(),
            number: self.ring.integer(1),
        };
        let mut product = Product { head, sums: Vec::new() };
        self.gather(node, 1, &mut product).map_err(self.placed(node))?;
        product.head.polynomials.sort_unstable();
        product.head.key = product.head.key.sorted().map_err(self.placed(node))?;
        Ok(product)
    }

    /// Multiplies `product` by a power of a node.
    fn gather<'a>(
        &'a self,
        node: NodeId,
        exponent: i32,
        product: &mut Product<'a, A>,
    ) -> Result<(), Error> {
        let expression = self.plan.expression;
        let power = exponent.unsigned_abs();
        let leaf = match expression.node(node) {
            Node::Product(factors) => {
                return factors.iter().try_for_each(|&id| self.gather(id, exponent, product));
            }
            Node::Power(base, inner) => {
                let exponent = exponent.checked_mul(inner).ok_or_else(power_too_high)?;
                return self.gather(base, exponent, product);
            }
            _ if exponent == 0 => return Ok(()),
            _ if self.plan.shape(node).kind == Kind::Number => {
                let value = self.number(node)?.power(exponent);
                product.head.number = product.head.number
                    * value.ok_or_else(|| Error::vanishing(expression, node))?;
                return Ok(());
            }
            _ if power as usize > MAX_CARRIED_POWER => return Err(power_too_high()),
            _ if exponent < 0 => return self.gather_reciprocal(node, power, product),
            Node::Invariant(invariant) => invariant.index(),
            Node::Symbol(symbol) => match self.plan.symbols[symbol.index()] {
                Meaning::Carried(index) => {
                    product.head.key.carried.push((index, exponent));
                    return Ok(());
                }
                _ => expression.invariants().len() + symbol.index(),
            },
            _ => {
                product.sums.push((Sum::Node(node), power));
                return Ok(());
            }
        };
        if product.head.polynomials.len() + power as usize > MAX_DEGREE {
            return Err(degree_too_high());
        }
        product.head.polynomials.extend(std::iter::repeat_n(leaf as u32, power as usize));
        Ok(())
    }

    fn gather_reciprocal<'a>(
        &'a self,
        node: NodeId,
        power: u32,
        Product { head, sums }: &mut Product<'a, A>,
    ) -> Result<(), Error> {
        let index = self.plan.reciprocal_index(node);
        let (exact, (number, numerator)) =
            (&self.plan.reciprocals[index], &self.reciprocals[index]);
        if !exact.is_plain() {
            head.number = (0..power).fold(head.number, |product, _| product * *number);
        }
        for &(denominator, inner) in &exact.denominators {
            let count = (inner * power) as usize;
            if head.key.denominators.len() + count > MAX_DENOMINATORS {
                return Err(too_many_denominators());
            }
            head.key.denominators.extend(std::iter::repeat_n(denominator, count));
        }
        let carried = exact.carried.iter().map(|&(factor, inner)| (factor, inner * power as i32));
        head.key.carried.extend(carried);
        sums.extend(numerator.iter().map(|(sum, inner)| (Sum::Expanded(sum), inner * power)));
        Ok(())
    }

    /// The value of a node that depends only on the point.
    fn number(&self, node: NodeId) -> Result<A::Number, Error> {
        let (expression, field, zero) =
            (self.plan.expression, self.ring.ring().field(), self.ring.integer(0));
        let leaf =
            |index: usize| Ok(self.ring.as_constant(&self.polynomials[index]).unwrap_or(zero));
        match expression.node(node) {
            Node::Integer(value) => Ok(zero.integer(value)),
            Node::Number(value) => (zero.rational(value))
                .ok_or_else(|| Error::no_residue(value, field).at(expression.offset(node))),
            Node::Invariant(invariant) => leaf(invariant.index()),
            Node::Symbol(symbol) => leaf(expression.invariants().len() + symbol.index()),
            Node::Sum(terms) => {
                terms.iter().try_fold(zero, |sum, &term| Ok(sum + self.number(term)?))
            }
            Node::Product(_) | Node::Power(..) => Ok(self.split(node)?.head.number),
        }
    }
}

fn power_too_high() -> Error {
    Error::too_large("for the power of a factor", MAX_CARRIED_POWER)
}
