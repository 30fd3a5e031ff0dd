//! Laurent polynomials in *atoms*: values of the program, and sums that are kept whole.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use triskelia_expression::NodeId;

use super::tables::{Monomial, Monomials, Number, Numbers};
use crate::Value;

pub(super) type Term = (Monomial, Number);

/// Once it is [merged](Algebra::merge), its monomials ascend and no coefficient is zero.
pub(super) type Polynomial = SmallVec<[Term; 2]>;

/// An expression, by the order in which it was added, and a node of it.
pub(super) type Origin = (usize, NodeId);

#[derive(Debug)]
pub(super) enum Definition {
    Value(Value),
    /// A polynomial in earlier atoms.
    Sum(Polynomial),
}

#[derive(Debug)]
pub(super) struct Atom {
    pub(super) definition: Definition,
    pub(super) origin: Origin,
    /// See [`Divisor::is_expanded`](super::Divisor::is_expanded).
    pub(super) is_expanded: bool,
}

#[derive(Debug)]
pub(super) struct Algebra {
    pub(super) numbers: Numbers,
    pub(super) monomials: Monomials,
    pub(super) atoms: Vec<Atom>,
    values: FxHashMap<Value, Monomial>,
    /// By its shape, the atom of a sum and the first coefficient of its definition.
    sums: FxHashMap<Polynomial, Term>,
}

impl Algebra {
    pub(super) fn new() -> Self {
        Self {
            numbers: Numbers::new(),
            monomials: Monomials::new(),
            atoms: Vec::new(),
            values: FxHashMap::default(),
            sums: FxHashMap::default(),
        }
    }

    fn atom(&mut self, definition: Definition, origin: Origin) -> Monomial {
        self.atoms.push(Atom { definition, origin, is_expanded: false });
        self.monomials.of(smallvec![(self.atoms.len() as u32 - 1, 1)])
    }

    pub(super) fn value(&mut self, value: Value, origin: Origin) -> Monomial {
        self.values.get(&value).copied().unwrap_or_else(|| {
            let atom = self.atom(Definition::Value(value), origin);
            self.values.insert(value, atom);
            atom
        })
    }

    /// Adds up like terms.
    pub(super) fn merge(&mut self, polynomial: &mut Polynomial) {
        polynomial.sort_by_key(|&(monomial, _)| monomial);
        polynomial.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = self.numbers.add(kept.1, next.1);
            }
            same
        });
        polynomial.retain(|&mut (_, number)| number != Number::ZERO);
    }

    /// A merged polynomial over its first coefficient: the same for all its multiples.
    pub(super) fn shape(&mut self, polynomial: &[Term]) -> Polynomial {
        let first = polynomial[0].1;
        polynomial.iter().map(|&(at, number)| (at, self.numbers.div(number, first))).collect()
    }

    /// A merged polynomial that is not zero as one term, with an atom for it if it is a sum.
    pub(super) fn seal(&mut self, polynomial: &[Term], origin: Origin) -> Term {
        if let [only] = polynomial {
            return *only;
        }
        let (shape, first) = (self.shape(polynomial), polynomial[0].1);
        if let Some(&(atom, defined)) = self.sums.get(&shape) {
            return (atom, self.numbers.div(first, defined));
        }
        let atom = self.atom(Definition::Sum(polynomial.into()), origin);
        self.sums.insert(shape, (atom, first));
        (atom, Number::ONE)
    }

    pub(super) fn mul(&mut self, a: Term, b: Term) -> Term {
        (self.monomials.mul(a.0, b.0), self.numbers.mul(a.1, b.1))
    }
}
