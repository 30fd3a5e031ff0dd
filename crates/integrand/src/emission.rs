//! The values of symbols and invariants at a random on-shell emission.

use std::collections::BTreeMap;

use triskelia_expression::{Combination, Expression, Invariant, Label};
use triskelia_field::{PrimeField, Random, Rational, Residue};
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_reduction::{DiagramClass, Frame, ReductionError, Sample};

use crate::{Atom, Cause, Error};

/// How many draws may be unlucky before the field counts as too small.
const DRAWS: usize = 1000;

/// The chance that a wrong result passes is about two to minus this power.
const CERTAINTY_BITS: u32 = 40;

/// The numbers that the user gave to symbols.
pub(crate) type Values = BTreeMap<String, Rational>;

/// Which side of a propagator names it. By momentum conservation `s[j,k,1]` is `s[i,2]` at a point
/// with two legs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PropagatorNames {
    /// The side with one of i, j and k, as the paper has it: `s[i,2]`.
    Paper,
    /// The side with fewer massive legs, then that with fewer momenta, then that with fewer legs.
    /// If leg 2 is a decaying particle this is `s[j,k,1]`, which shows the triple-collinear pole.
    Physical,
}

/// All that gives an expression its meaning.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) class: &'a dyn DiagramClass,
    pub(crate) variables: &'a [String],
    /// The class's named denominators.
    pub(crate) named: &'a [String],
    pub(crate) values: &'a Values,
    pub(crate) point: &'a ExactPoint,
    /// Whether results are written in the true basis.
    pub(crate) minimal: bool,
    pub(crate) names: PropagatorNames,
}

impl Context<'_> {
    pub(crate) fn frame(&self, point: &Point<Residue>) -> Result<Box<dyn Frame>, Error> {
        Ok(self.class.at(point)?)
    }

    pub(crate) fn legs(&self) -> usize {
        match self.point {
            ExactPoint::Modular(point) => point.legs().len(),
            ExactPoint::Rational(point) => point.legs().len(),
        }
    }

    /// The form of `momentum` that names its propagator.
    pub(crate) fn propagator(&self, momentum: &Combination) -> Combination {
        let protojets = match self.point {
            ExactPoint::Modular(point) => point.protojets().is_some(),
            ExactPoint::Rational(point) => point.protojets().is_some(),
        };
        self.class.propagator(momentum, self.legs(), protojets)
    }

    pub(crate) fn varies(&self, label: Label) -> bool {
        self.class.varying_momenta().contains(&label)
    }

    pub(crate) fn variable(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|variable| variable == name)
    }

    pub(crate) fn class_defines(&self, name: &str) -> bool {
        self.variables.iter().chain(self.named).any(|defined| defined == name)
    }

    pub(crate) fn is_carried(&self, name: &str) -> bool {
        !self.class_defines(name) && !self.values.contains_key(name)
    }
}

/// How many emissions settle whether two functions are equal. One misses a difference of degree d
/// with a chance of about d/p; the count allows for d = 256, and for even odds in a small field.
pub(crate) fn samples_needed(field: PrimeField) -> usize {
    CERTAINTY_BITS.div_ceil(field.prime().ilog2().saturating_sub(8).max(1)).max(2) as usize
}

/// An on-shell sample of the class, with a random value for every carried symbol.
pub(crate) struct SampledEmission<'a> {
    context: Context<'a>,
    field: PrimeField,
    sample: Sample,
    symbol_seed: u64,
}

impl<'a> SampledEmission<'a> {
    pub(crate) fn draw(
        context: Context<'a>,
        frame: &dyn Frame,
        random: &mut Random,
    ) -> Result<Self, Error> {
        let field = frame.ring().field();
        let sample = (0..DRAWS).find_map(|_| frame.sample(random));
        let sample = sample.ok_or(Cause::SmallPrime(field.prime()))?;
        Ok(Self { context, field, sample, symbol_seed: random.below(u64::MAX) })
    }

    pub(crate) fn field(&self) -> PrimeField {
        self.field
    }

    pub(crate) fn atom(&self, atom: &Atom) -> Result<u64, Error> {
        match atom {
            Atom::Invariant(invariant) => self.invariant(invariant),
            Atom::Symbol(name) => self.symbol(name),
        }
    }

    pub(crate) fn invariant(&self, invariant: &Invariant) -> Result<u64, Error> {
        self.sample.invariant(invariant).map(Residue::value).ok_or_else(|| {
            let labels = invariant.factors().into_iter().flat_map(|factor| factor.iter());
            let unknown =
                |&label: &Label| self.sample.invariant(&Invariant::square([label])).is_none();
            let label = labels.map(|(label, _)| label).find(unknown);
            let label = label.expect("an invariant without a value has an unknown momentum");
            ReductionError::UnknownMomentum { label, legs: self.context.legs() }.into()
        })
    }

    /// The value of each invariant of an expression.
    pub(crate) fn invariants(&self, expression: &Expression) -> Result<Vec<u64>, Error> {
        let value = |(index, invariant)| {
            self.invariant(invariant).map_err(|error| error.at(expression.invariant_offset(index)))
        };
        expression.invariants().iter().enumerate().map(value).collect()
    }

    pub(crate) fn symbol(&self, name: &str) -> Result<u64, Error> {
        if let Some(index) = self.context.variable(name) {
            Ok(self.sample.variables()[index])
        } else if let Some(value) = self.sample.named(name) {
            Ok(value.value())
        } else if let Some(value) = self.context.values.get(name) {
            self.field.rational(value).ok_or_else(|| Error::no_residue(value, self.field))
        } else {
            // The value follows from the name, so that both sides of a check agree on it.
            let absorb = |state: u64, word: &[u8]| {
                let stream = word.iter().fold(0, |high, &byte| high << 8 | u64::from(byte));
                Random::stream(state, stream).below(u64::MAX)
            };
            Ok(self.field.reduce(name.as_bytes().chunks(8).fold(self.symbol_seed, absorb)))
        }
    }
}
