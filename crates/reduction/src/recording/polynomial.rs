//! Polynomials whose coefficients are values of a program.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use smallvec::SmallVec;
use triskelia_algebra::{Monomial, Polynomial, Term};
use triskelia_program::{Builder, Value};

use super::Recorder;
use crate::Image;

/// A sum of this many parts is recorded, so that adding to it stays cheap.
const MAX_PARTS: usize = 32;

/// A polynomial of a [`Recorder`].
///
/// A sum is recorded only when its coefficients are needed, as one instruction for each. Until
/// then it is a list of parts, each of whose monomials the image has too.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RecordedPolynomial {
    image: Polynomial,
    parts: SmallVec<[Part; 1]>,
}

/// Descending monomials, and their coefficients.
#[derive(Clone, Debug, PartialEq)]
struct Part(Arc<[Monomial]>, Arc<[Value]>);

/// A monomial, the residue of its coefficient, and two values whose product that is.
pub(super) type ProductTerm = (Monomial, u64, [Value; 2]);

impl Image for RecordedPolynomial {
    fn image(&self) -> &Polynomial {
        &self.image
    }
}

impl RecordedPolynomial {
    /// The polynomial with a value for each of the `monomials`, which are those of `image`.
    pub(super) fn new(image: Polynomial, monomials: Arc<[Monomial]>, values: Arc<[Value]>) -> Self {
        let parts = (!image.is_zero()).then_some(Part(monomials, values));
        Self { image, parts: parts.into_iter().collect() }
    }

    /// The value of each coefficient. Sums that `may_recur` are shared with equal ones.
    pub(super) fn values(&self, builder: &mut Builder, may_recur: bool) -> Arc<[Value]> {
        if let [only] = &self.parts[..] {
            return Arc::clone(&only.1);
        }
        let mut rests: Vec<_> =
            self.parts.iter().map(|part| part.0.iter().zip(&*part.1).peekable()).collect();
        let sum = |term: &Term| {
            let own = rests.iter_mut().filter_map(|rest| rest.next_if(|it| *it.0 == term.monomial));
            let values = own.map(|(_, &value)| value);
            if may_recur { builder.sum(values, []) } else { builder.unique_sum(values) }
        };
        self.image.terms().iter().map(sum).collect()
    }

    fn product_terms(&self, builder: &mut Builder) -> Vec<ProductTerm> {
        let terms = self.image.terms().iter().zip(self.values(builder, false).to_vec());
        terms.map(|(term, value)| (term.monomial, term.coefficient, [value, Value::ONE])).collect()
    }
}

impl Recorder<'_> {
    pub(super) fn valued_terms<'p>(
        &self,
        polynomial: &'p RecordedPolynomial,
    ) -> impl Iterator<Item = (Term, Value)> + use<'p> {
        let values = polynomial.values(&mut self.tape.builder(), true);
        polynomial.image.terms().iter().enumerate().map(move |(at, &term)| (term, values[at]))
    }

    /// The sum of any terms, with a guard for each coefficient that vanishes.
    pub(super) fn collect(&self, mut terms: Vec<ProductTerm>) -> RecordedPolynomial {
        if self.tape.is_full() {
            terms.iter_mut().for_each(|term| term.2 = [Value::ZERO; 2]);
        }
        terms.sort_by_key(|term| Reverse(term.0));
        let (mut image, mut values, mut builder) = (Vec::new(), Vec::new(), self.tape.builder());
        for alike in terms.chunk_by(|a, b| a.0 == b.0) {
            let coefficient = alike.iter().fold(0, |sum, term| self.ring.field().add(sum, term.1));
            let value = builder.sum([], alike.iter().map(|term| term.2));
            if coefficient == 0 {
                builder.require_zero(value);
            } else {
                image.push(Term { monomial: alike[0].0, coefficient });
                values.push(value);
            }
        }
        drop(builder);
        let monomials = image.iter().map(|term| term.monomial).collect();
        RecordedPolynomial::new(Polynomial::from_descending(image), monomials, values.into())
    }

    pub(super) fn lazy_sum(
        &self,
        a: &RecordedPolynomial,
        b: &RecordedPolynomial,
    ) -> RecordedPolynomial {
        let image = self.ring.add(&a.image, &b.image);
        let either =
            a.image.terms().iter().merge_join_by(b.image.terms(), |a, b| {
                Reverse(a.monomial).cmp(&Reverse(b.monomial))
            });
        if either.count() == image.terms().len() && a.parts.len() + b.parts.len() <= MAX_PARTS {
            return RecordedPolynomial {
                image,
                parts: a.parts.iter().chain(&b.parts).cloned().collect(),
            };
        }
        let terms = [a, b].map(|part| part.product_terms(&mut self.tape.builder()));
        self.collect(terms.concat())
    }
}
