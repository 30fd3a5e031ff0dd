//! Exact polynomials in symbols and invariants: the names of denominators and carried factors.

use std::fmt;
use std::sync::Arc;

use num_traits::{One, Signed};
use triskelia_expression::Invariant;
use triskelia_field::Rational;

/// A variable of a [`Formula`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    /// `s[…]` or `dot[…]`.
    Invariant(Invariant),
    /// A ring variable, a denominator that the class names, or a carried symbol such as `c[3]`.
    Symbol(Arc<str>),
}

/// A polynomial with exact coefficients, such as `s[i,4]`, `s[i,4]-8315` or `1-eps`.
///
/// It displays as valid input, with explicit `*` and `^`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(Arc<[FormulaTerm]>);

type FormulaTerm = (Vec<(Atom, u32)>, Rational);

impl Formula {
    /// The terms in the order in which they are written: positive powers of atoms, and a
    /// coefficient that is not zero. Zero has no terms.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[(Atom, u32)], &Rational)> {
        self.0.iter().map(|(powers, coefficient)| (powers.as_slice(), coefficient))
    }

    pub(crate) fn owned_terms(&self) -> &[FormulaTerm] {
        &self.0
    }

    /// The atom, if the formula is nothing else, and so needs no brackets.
    pub fn as_atom(&self) -> Option<&Atom> {
        match &*self.0 {
            [(powers, coefficient)] if coefficient.is_one() => match powers.as_slice() {
                [(atom, 1)] => Some(atom),
                _ => None,
            },
            _ => None,
        }
    }

    /// The sum of these terms, as [`Self::terms`] would give them.
    pub fn from_terms(terms: impl IntoIterator<Item = (Vec<(Atom, u32)>, Rational)>) -> Self {
        Self(terms.into_iter().collect())
    }
}

impl From<Atom> for Formula {
    fn from(atom: Atom) -> Self {
        Self::from_terms([(vec![(atom, 1)], Rational::one())])
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invariant(invariant) => invariant.fmt(formatter),
            Self::Symbol(name) => name.fmt(formatter),
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return formatter.write_str("0");
        }
        for (index, (powers, coefficient)) in self.terms().enumerate() {
            if coefficient.is_negative() {
                formatter.write_str("-")?;
            } else if index > 0 {
                formatter.write_str("+")?;
            }
            let (size, mut separator) = (coefficient.abs(), "");
            if powers.is_empty() || !size.is_one() {
                write!(formatter, "{size}")?;
                separator = "*";
            }
            for (atom, power) in powers {
                write!(formatter, "{}{atom}", std::mem::replace(&mut separator, "*"))?;
                if *power != 1 {
                    write!(formatter, "^{power}")?;
                }
            }
        }
        Ok(())
    }
}
