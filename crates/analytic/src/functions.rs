//! Rational functions over a shared list of factors.

use triskelia_compact::parallel;
use triskelia_field::{PrimeField, Rational};

use crate::clearing::{Clearing, FactorPowers};
use crate::polynomial::Powers;
use crate::{Cost, Polynomial};

/// A number, times a polynomial, times powers of shared factors, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    pub(crate) number: Rational,
    pub(crate) numerator: Polynomial,
    pub(crate) powers: FactorPowers,
}

/// The functions of a black box, and what it took to find them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Functions {
    pub(crate) factors: Vec<Polynomial>,
    pub(crate) functions: Vec<Function>,
    pub(crate) estimate: Cost,
    pub(crate) cost: Cost,
    pub(crate) primes: usize,
}

impl Function {
    /// The number in front, which is zero only for the function zero.
    pub fn number(&self) -> &Rational {
        &self.number
    }

    /// The polynomial, which none of the shared factors divides.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// Ascending indices into [`Functions::factors`], each with a power that is not zero.
    pub fn powers(&self) -> &[(usize, i32)] {
        &self.powers
    }
}

impl Functions {
    /// The variables, and then the other factors of the denominators, the simplest first. Each is
    /// irreducible, unless splitting it would take numbers of more than about 15 digits.
    pub fn factors(&self) -> &[Polynomial] {
        &self.factors
    }

    /// The functions, in the order of the black box.
    pub fn functions(&self) -> &[Function] {
        &self.functions
    }

    /// The cost at one prime that was foreseen from the degrees on the first line.
    pub fn estimate(&self) -> Cost {
        self.estimate
    }

    /// The samples that were taken, and the terms that the numerators have.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// How many primes were used, that of the confirmation included.
    pub fn primes(&self) -> usize {
        self.primes
    }

    /// The value of each function at `point`, or `None` if a factor vanishes there or the prime
    /// divides the denominator of a number.
    ///
    /// # Panics
    /// If the point lacks a variable.
    pub fn evaluate(&self, field: PrimeField, point: &[u64]) -> Option<Vec<u64>> {
        let factors: Vec<_> = self.factors.iter().map(|factor| factor.modulo(field)).collect();
        let powers = self.functions.iter().map(|function| &function.powers);
        let cleared = Clearing::new(field, &factors, powers).at(point)?;
        let at = Powers::new(field, point, u8::MAX.into());
        let value = |function: &Function| {
            let above = function.numerator.modulo(field).evaluate(&at);
            let above = field.mul(above, field.rational(&function.number)?);
            Some(field.mul(above, field.inverse(cleared.quotient(1, &function.powers))?))
        };
        parallel::try_map(self.functions.len(), 1, |at| value(&self.functions[at]).ok_or(())).ok()
    }
}
