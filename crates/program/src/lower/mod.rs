//! Compiles expressions to programs, with each order in the regulator ε as a value of its own.
//!
//! A sum of monomials, however it is bracketed, becomes one polynomial, in which like terms merge
//! and numbers are exact. A product of sums is not multiplied out. Each polynomial is then put in
//! a Horner form, whose parts are computed once wherever they agree up to a factor.
//!
//! ```
//! use triskelia_program::Builder;
//! use triskelia_program::lower::{Leaf, Sum};
//!
//! // x/(1 − ε)
//! let mut tree = triskelia_expression::Builder::new();
//! let [x, eps] = ["x", "eps"].map(|name| tree.symbol(name, 0));
//! let [one, minus] = [1, -1].map(|value| tree.integer(value, 0));
//! let negative = tree.product(&[minus, eps], 0);
//! let below = tree.sum(&[one, negative], 0);
//! let inverse = tree.power(below, -1, 0);
//! let root = tree.product(&[x, inverse], 0);
//!
//! let (mut builder, mut sum) = (Builder::new(), Sum::new(1));
//! sum.add(&tree.finish(root), &[], &[Leaf::Value(builder.input()), Leaf::Regulator])?;
//! let orders = sum.finish(&mut builder);
//! assert_eq!(builder.finish(orders.values).executable().run(&1.0, &[3.0]), Ok(vec![3.0, 3.0]));
//! # Ok::<(), triskelia_program::lower::LowerError>(())
//! ```

mod expansion;
mod horner;
mod leaf;
mod polynomial;
mod tables;
mod walk;

use triskelia_expression::{Expression, NodeId};

use crate::{Builder, Value};
use expansion::{Expansion, Truncated};
use leaf::MAX_ORDERS;
pub use leaf::{Leaf, LowerError};
use polynomial::Algebra;
use walk::Walk;

/// Something that a compiled sum divides by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Divisor {
    /// Its value, up to a constant factor.
    pub value: Value,
    /// The first expression that holds it, counted in the order of [`Sum::add`].
    pub expression: usize,
    /// Its node there.
    pub node: NodeId,
    /// Whether it is only the leading order of a denominator in which ε does not factor out.
    pub is_expanded: bool,
}

/// A compiled sum: Σ `values[n]` ε^(`lowest` + n).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Orders {
    /// The first order: 0, or less if the sum has a pole in ε.
    pub lowest: i32,
    /// One value for each order from `lowest` to the highest that was asked for.
    pub values: Vec<Value>,
    /// The denominators that are left once like terms have merged.
    pub divisors: Vec<Divisor>,
}

/// A sum of expressions that is being compiled.
#[derive(Debug)]
pub struct Sum {
    algebra: Algebra,
    total: Expansion,
    highest: i32,
    expressions: usize,
}

impl Sum {
    /// Zero, expanded through ε^`highest`.
    pub fn new(highest: i32) -> Self {
        Self { algebra: Algebra::new(), total: Expansion::zero(), highest, expressions: 0 }
    }

    /// Adds `expression`. After an error the sum is as it was.
    ///
    /// # Panics
    /// Unless there is a leaf for each of the expression's `invariants` and `symbols`.
    pub fn add(
        &mut self,
        expression: &Expression,
        invariants: &[Leaf],
        symbols: &[Leaf],
    ) -> Result<(), LowerError> {
        // Poles and cancellations use up orders, and how many shows only at the end.
        let mut length = (self.highest + 1).max(1);
        while length <= MAX_ORDERS {
            let arithmetic = Truncated { algebra: &mut self.algebra, length };
            let walk = Walk::new(arithmetic, (self.expressions, expression), [invariants, symbols]);
            match walk.expand()? {
                Some(term) if term.lowest() < -MAX_ORDERS => break,
                Some(term) if term.known > self.highest => {
                    self.total.add(term);
                    self.total.truncate(self.highest + 1);
                    self.expressions += 1;
                    return Ok(());
                }
                _ => length *= 2,
            }
        }
        Err(LowerError::TooManyOrders)
    }

    /// Records the sum in the `builder` that the leaves' values belong to.
    pub fn finish(mut self, builder: &mut Builder) -> Orders {
        self.total.merge(&mut self.algebra);
        let lowest = self.total.lowest().min(0);
        let polynomials: Vec<_> =
            (lowest..=self.highest).map(|order| self.total.take(order)).collect();
        let (values, divisors) = horner::record(self.algebra, polynomials, builder);
        Orders { lowest, values, divisors }
    }
}
