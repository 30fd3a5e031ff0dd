//! The real-emission class at a point modulo a prime, and its random emissions.

use triskelia_algebra::{Polynomial, Ring};
use triskelia_expression::{Invariant, Label};
use triskelia_field::{Random, Residue, Scalar};
use triskelia_kinematics::{Point, Weights};

use super::mapping::Mapping;
use super::{Lambda, PARTONS};
use crate::fraction::Fraction;
use crate::geometry::Geometry;
use crate::linear::{FirstDegree, Linearisation};
use crate::{Forms, Frame, ReductionError, Sample};

pub(super) struct EmissionFrame {
    mapping: Mapping<Ring>,
    /// With the paper's λ̂.
    linearisation: Option<Linearisation>,
}

impl EmissionFrame {
    pub(super) fn new(point: &Point<Residue>, lambda: &Lambda) -> Result<Self, ReductionError> {
        let ring = Ring::new(point.field(), &[4, 2]).expect("six variables make a ring");
        let mapping = Mapping::new(ring, Geometry::new(point)?, lambda)?;
        let linear = || Linearisation { forms: FirstDegree::new(ring, mapping.geometry.clone()) };
        Ok(Self { linearisation: matches!(lambda, Lambda::Symmetric).then(linear), mapping })
    }

    /// s_ar, s_rb, λ̂ and τ at a random place in the Dalitz plane.
    fn dalitz_sample(&self, random: &mut Random) -> Option<[Residue; 4]> {
        let (field, geometry) = (self.mapping.ring.field(), &self.mapping.geometry);
        let one = field.residue(1);
        let [first, second] = [(); 2].map(|()| random.residue(field));
        match &self.mapping.lambda {
            None => {
                // Here R_τ is linear in x + y, so λ̂ and τ can be drawn with no square root.
                let (lambda, square) = (first, second * second);
                let sum = (square - one) * (square * (one - lambda * lambda)).inverse()?;
                let [sar, srb] = [one + lambda, one - lambda]
                    .map(|side| (sum * side).half() * geometry.antenna_mass);
                Some([sar, srb, Weights::symmetric_lambda(&sar, &srb)?, second])
            }
            Some(Fraction { numerator, denominator }) => {
                let at = |part| {
                    field
                        .residue(self.mapping.ring.evaluate(part, &[first.value(), second.value()]))
                };
                let lambda = at(numerator) * at(denominator).inverse()?;
                let weights = Weights::new(
                    first * geometry.inverse_mass,
                    second * geometry.inverse_mass,
                    lambda,
                );
                let tau = weights.inverse_tau_squared.inverse()?.sqrt()?;
                Some([first, second, lambda, if random.below(2) == 0 { tau } else { -tau }])
            }
        }
    }
}

impl Frame for EmissionFrame {
    fn ring(&self) -> &Ring {
        &self.mapping.ring
    }

    fn constraints(&self) -> Result<Vec<Polynomial>, ReductionError> {
        self.mapping.constraints()
    }

    fn polynomial(&self, invariant: &Invariant) -> Result<Polynomial, ReductionError> {
        self.mapping.polynomial(invariant)
    }

    fn sample(&self, random: &mut Random) -> Option<Sample> {
        let (field, geometry) = (self.mapping.ring.field(), &self.mapping.geometry);
        let [sar, srb, lambda, tau] = self.dalitz_sample(random)?;
        let emission = geometry.basis.with_invariants([
            sar,
            srb,
            random.residue(field),
            random.residue(field),
        ]);
        // From here on only momenta are used. The part of k_r outside four dimensions puts it on
        // shell, and the mapping must then do the same for k_i and k_k.
        let [sar, srb, sr1, sr2] =
            geometry.basis.vectors.map(|vector| emission.dot(&vector) * tau.integer(2));
        let mapping =
            Weights::new(sar * geometry.inverse_mass, srb * geometry.inverse_mass, lambda)
                .mapping(&tau);
        let [a, b, ..] = &geometry.basis.vectors;
        let (partons, outward) = (
            mapping.apply([a, &emission, b]),
            mapping.component([0, 1, 0].map(|n| tau.integer(n))),
        );
        let outward_square = -emission.square();
        let on_shell = (0..3)
            .all(|n| (partons[n].square() + outward[n] * outward[n] * outward_square).vanishes());
        let sample = Sample::new(&geometry.point, &[sar, srb, sr1, sr2, lambda, tau])
            .with_outward_square(outward_square);
        let add = |sample: Sample, (n, label): (usize, Label)| {
            sample.with_momentum(label, partons[n], outward[n])
        };
        on_shell.then(|| PARTONS.into_iter().enumerate().fold(sample, add))
    }

    fn linearisation(&self) -> Option<&Linearisation> {
        self.linearisation.as_ref()
    }
}
