//! Comparing polynomials by their values at random on-shell emissions.
//!
//! Values see through momentum conservation, the constraints and every spelling at once. Whether
//! two polynomials are related is decided at one prime: the point's own, or a very large one.
//! The exact numbers in the relation are then reconstructed from as many primes as they need.

use rustc_hash::FxHashMap;
use triskelia_expression::Expression;
use triskelia_field::reconstruction::Reconstruction;
use triskelia_field::{PrimeField, Random, Rational};
use triskelia_kinematics::ExactPoint;

use super::ExactSum;
use crate::emission::{Context, SampledEmission, samples_needed};
use crate::limits::MAX_MODULUS_BITS;
use crate::primes::ModularImages;
use crate::{Atom, Error};

/// The probes do not follow `--seed`, so that no name can depend on it.
const SEED: u64 = 0x7072_6f62;

/// The values of polynomials at fixed emissions, over as many primes as have been needed.
pub(super) struct Prober<'a> {
    pub(super) context: Context<'a>,
    probes: Vec<Probe<'a>>,
    images: ModularImages<'a>,
}

struct Probe<'a> {
    field: PrimeField,
    emissions: Vec<SampledEmission<'a>>,
    atoms: FxHashMap<Atom, Vec<u64>>,
}

impl<'a> Prober<'a> {
    pub(super) fn new(context: Context<'a>) -> Result<Self, Error> {
        let mut probes = Self {
            context,
            probes: Vec::new(),
            images: ModularImages::new(context.point, 1 << 62),
        };
        probes.add_prime()?;
        Ok(probes)
    }

    fn add_prime(&mut self) -> Result<(), Error> {
        let context = self.context;
        let probe = self.images.first_lucky(|point| {
            let (field, frame, mut random) =
                (point.field(), context.frame(point)?, Random::new(SEED));
            // An affine relation between two polynomials uses up two values.
            let draw = |_| SampledEmission::draw(context, &*frame, &mut random);
            let emissions = (0..samples_needed(field) + 2).map(draw).collect::<Result<_, _>>()?;
            Ok(Probe { field, emissions, atoms: FxHashMap::default() })
        })?;
        self.probes.push(probe);
        Ok(())
    }

    /// The field of [`Self::values`].
    pub(super) fn field(&self) -> PrimeField {
        self.probes[0].field
    }

    /// Refuses the first invariant that the class and the point do not have.
    pub(super) fn require_invariants(&self, expression: &Expression) -> Result<(), Error> {
        self.probes[0].emissions[0].invariants(expression).map(drop)
    }

    /// The values of a sum without carried symbols.
    pub(super) fn values(&mut self, sum: &ExactSum) -> Result<Vec<u64>, Error> {
        self.probes[0].values(sum)
    }

    /// The exact number `a/b`, if that does not depend on the emission. `b` must not be zero.
    pub(super) fn ratio(&mut self, a: &ExactSum, b: &ExactSum) -> Result<Option<Rational>, Error> {
        let ratio = |field: PrimeField, a: &[u64], b: &[u64]| {
            let at = b.iter().position(|&value| value != 0)?;
            let ratio = field.mul(a[at], field.inverse(b[at])?);
            a.iter().zip(b).all(|(&a, &b)| a == field.mul(ratio, b)).then_some([ratio])
        };
        Ok(self.exact(a, b, ratio)?.map(|[ratio]| ratio))
    }

    /// The exact numbers in `a = scale · (b − shift)`, if there are any and `a` is not constant.
    pub(super) fn affine(
        &mut self,
        a: &ExactSum,
        b: &ExactSum,
    ) -> Result<Option<[Rational; 2]>, Error> {
        self.exact(a, b, affine)
    }

    fn exact<const N: usize>(
        &mut self,
        a: &ExactSum,
        b: &ExactSum,
        relation: impl Fn(PrimeField, &[u64], &[u64]) -> Option<[u64; N]>,
    ) -> Result<Option<[Rational; N]>, Error> {
        let image = |probe: &mut Probe<'_>| -> Result<_, Error> {
            Ok(relation(probe.field, &probe.values(a)?, &probe.values(b)?))
        };
        let (field, Some(first)) = (self.field(), image(&mut self.probes[0])?) else {
            return Ok(None);
        };
        if let ExactPoint::Modular(_) = self.context.point {
            return Ok(Some(first.map(|value| Rational::from_integer(field.signed(value).into()))));
        }
        let mut reconstruction = Reconstruction::new([N]);
        reconstruction.add(field, first.to_vec());
        for index in 1..MAX_MODULUS_BITS / 1024 {
            if index == self.probes.len() {
                self.add_prime()?;
            }
            if let Ok(Some(residues)) = image(&mut self.probes[index]) {
                reconstruction.add(self.probes[index].field, residues.to_vec());
            }
            if index.is_power_of_two() && reconstruction.advance() {
                return Ok(reconstruction.into_values().and_then(|values| values.try_into().ok()));
            }
        }
        Err(Error::too_large("bits in a number inside a denominator", MAX_MODULUS_BITS / 64))
    }
}

/// The `[scale, shift]` with `a = scale · (b − shift)` at every emission.
pub(super) fn affine(field: PrimeField, a: &[u64], b: &[u64]) -> Option<[u64; 2]> {
    let other = b.iter().position(|&value| value != b[0])?;
    let scale = field.mul(field.sub(a[other], a[0]), field.inverse(field.sub(b[other], b[0]))?);
    let shift = field.sub(b[0], field.mul(a[0], field.inverse(scale)?));
    let holds = a.iter().zip(b).all(|(&a, &b)| a == field.mul(scale, field.sub(b, shift)));
    holds.then_some([scale, shift])
}

impl Probe<'_> {
    fn values(&mut self, sum: &ExactSum) -> Result<Vec<u64>, Error> {
        let field = self.field;
        let mut totals = vec![0; self.emissions.len()];
        for (powers, coefficient) in sum.terms() {
            let number = field.rational(coefficient);
            let number = number.ok_or_else(|| Error::no_residue(coefficient, field))?;
            let mut products = vec![number; totals.len()];
            for (atom, power) in powers {
                for (product, &value) in products.iter_mut().zip(self.atom(atom)?) {
                    *product = field.mul(*product, field.pow(value, u64::from(*power)));
                }
            }
            totals.iter_mut().zip(products).for_each(|(sum, term)| *sum = field.add(*sum, term));
        }
        Ok(totals)
    }

    fn atom(&mut self, atom: &Atom) -> Result<&[u64], Error> {
        if !self.atoms.contains_key(atom) {
            let values = self.emissions.iter().map(|emission| emission.atom(atom));
            self.atoms.insert(atom.clone(), values.collect::<Result<_, _>>()?);
        }
        Ok(&self.atoms[atom])
    }
}
