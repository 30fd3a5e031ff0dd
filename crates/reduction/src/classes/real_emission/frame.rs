//! The inverse antenna mapping as polynomials in the paper's six variables.

use std::sync::OnceLock;

use triskelia_algebra::{ExponentOverflow, Polynomial, Ring};
use triskelia_expression::{Invariant, Label};
use triskelia_field::{Random, Residue, Scalar};
use triskelia_kinematics::{Momentum, Point, Weights};

use super::geometry::Geometry;
use super::{Lambda, Linearisation, PARTONS};
use crate::fraction::Fraction;
use crate::{Frame, ReductionError, Sample};

pub(super) struct EmissionFrame {
    ring: Ring,
    choice: Choice,
    /// Built on first use: the linear method does without it.
    weights: OnceLock<Result<WeightPolynomials, ExponentOverflow>>,
}

enum Choice {
    Symmetric(Linearisation),
    Other(Geometry, Fraction),
}

/// τw_+, τw_λ and τw_−, and R_τ/4K⁴.
struct WeightPolynomials {
    products: [Polynomial; 3],
    constraint: Polynomial,
}

impl EmissionFrame {
    pub(super) fn new(point: &Point<Residue>, lambda: &Lambda) -> Result<Self, ReductionError> {
        let ring = Ring::new(point.field(), &[4, 2]).expect("six variables make a ring");
        let geometry = Geometry::new(point)?;
        let choice = match lambda {
            Lambda::Symmetric => Choice::Symmetric(Linearisation::new(ring, geometry)),
            _ => {
                let fraction = super::lambda::fraction(lambda, &ring, geometry.antenna_mass)?;
                Choice::Other(geometry, fraction)
            }
        };
        Ok(Self { ring, choice, weights: OnceLock::new() })
    }

    fn geometry(&self) -> &Geometry {
        match &self.choice {
            Choice::Symmetric(linearisation) => &linearisation.geometry,
            Choice::Other(geometry, _) => geometry,
        }
    }

    fn variable(&self, index: usize) -> Polynomial {
        Polynomial::term(1, self.ring.variable(index))
    }

    /// `constant + Σ coefficient · polynomial`.
    fn affine<const N: usize>(
        &self,
        constant: Residue,
        parts: [(Residue, &Polynomial); N],
    ) -> Polynomial {
        let add =
            |sum, (factor, part): (Residue, _)| self.ring.add_scaled(&sum, factor.value(), part);
        parts.into_iter().fold(Polynomial::constant(constant.value()), add)
    }

    fn weights(&self) -> Result<&WeightPolynomials, ExponentOverflow> {
        self.weights.get_or_init(|| self.build_weights()).as_ref().map_err(|&overflow| overflow)
    }

    fn build_weights(&self) -> Result<WeightPolynomials, ExponentOverflow> {
        let (ring, unit) = (&self.ring, self.geometry().inverse_mass);
        let (zero, one, half) = (unit.integer(0), unit.integer(1), unit.half());
        let [sar, srb, lam, tau] = [0, 1, 4, 5].map(|index| self.variable(index));
        let w_zero = self.affine(one, [(-unit, &sar), (-unit, &srb)]);
        let tilt = ring.mul(&lam, &ring.add(&sar, &srb))?;
        let w_sigma = self.affine(zero, [(half, &sar), (-half, &srb), (half, &tilt)]);
        let w_lambda = ring.add(&w_sigma, &ring.mul(&lam, &w_zero)?);
        let aperture = self.affine(one, [(-one, &ring.pow(&lam, 2)?)]);
        let inverse_square =
            ring.sum_of_products([(&w_lambda, &w_lambda), (&aperture, &w_zero)])?;
        let constraint =
            self.affine(one, [(-one, &ring.mul(&ring.pow(&tau, 2)?, &inverse_square)?)]);
        let products = [
            ring.mul(&tau, &ring.add(&w_sigma, &w_zero))?,
            ring.mul(&tau, &w_lambda)?,
            ring.mul(&tau, &ring.sub(&w_sigma, &w_zero))?,
        ];
        Ok(WeightPolynomials { products, constraint })
    }

    /// 2 k_r·`vector`.
    fn with_emission(&self, vector: &Momentum<Residue>) -> Polynomial {
        let coordinates = self.geometry().basis.coordinates(vector);
        let variables = [0, 1, 2, 3].map(|index| self.variable(index));
        self.affine(
            coordinates[0].integer(0),
            [0, 1, 2, 3].map(|n| (coordinates[n], &variables[n])),
        )
    }

    /// s_ar, s_rb, λ̂ and τ at a random place in the Dalitz plane.
    fn dalitz_sample(&self, random: &mut Random) -> Option<[Residue; 4]> {
        let (field, geometry) = (self.ring.field(), self.geometry());
        let one = field.residue(1);
        let [first, second] = [(); 2].map(|()| random.residue(field));
        match &self.choice {
            Choice::Symmetric(_) => {
                // Here R_τ is linear in x + y, so λ̂ and τ can be drawn with no square root.
                let (lambda, square) = (first, second * second);
                let sum = (square - one) * (square * (one - lambda * lambda)).inverse()?;
                let [sar, srb] = [one + lambda, one - lambda]
                    .map(|side| (sum * side).half() * geometry.antenna_mass);
                Some([sar, srb, Weights::symmetric_lambda(&sar, &srb)?, second])
            }
            Choice::Other(_, Fraction { numerator, denominator }) => {
                let at = |part| {
                    field.residue(self.ring.evaluate(part, &[first.value(), second.value()]))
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
        &self.ring
    }

    /// R_τ and R_λ.
    fn constraints(&self) -> Result<Vec<Polynomial>, ReductionError> {
        let lambda = match &self.choice {
            Choice::Symmetric(_) => &super::lambda::fraction(
                &Lambda::Symmetric,
                &self.ring,
                self.geometry().antenna_mass,
            )?,
            Choice::Other(_, fraction) => fraction,
        };
        let r_lambda = self
            .ring
            .sub(&self.ring.mul(&self.variable(4), &lambda.denominator)?, &lambda.numerator);
        Ok(vec![self.weights()?.constraint.clone(), r_lambda])
    }

    fn polynomial(&self, invariant: &Invariant) -> Result<Polynomial, ReductionError> {
        let (ring, geometry) = (&self.ring, self.geometry());
        let parts = geometry.expand(invariant)?;
        let ([q_i, q_j, q_k], [a, b, ..]) = (parts.partners, geometry.basis.vectors);
        let [sar, srb] = [0, 1].map(|index| self.variable(index));
        // k_i and k_k are ½(k_a − k_r + k_b) ± ½τ(w_+ k_a − w_λ k_r + w_− k_b).
        let half = geometry.antenna_mass.integer(1).half();
        let (sum, difference) = (q_i + q_k, q_i - q_k);
        let sides = (parts.ij + parts.jk).half() - parts.ik;
        let even = self.affine(
            parts.constant + parts.ik * geometry.antenna_mass + (a + b).dot(&sum),
            [
                (half.integer(1), &self.with_emission(&(q_j - sum.scale(&half)))),
                (sides, &ring.add(&sar, &srb)),
            ],
        );
        let skew = (parts.ij - parts.jk).half();
        let partners = [
            self.affine(a.dot(&difference), [(skew, &sar)]),
            self.with_emission(&difference.scale(&-half)),
            self.affine(b.dot(&difference), [(skew, &srb)]),
        ];
        Ok(ring.add(&even, &ring.sum_of_products(self.weights()?.products.iter().zip(&partners))?))
    }

    fn sample(&self, random: &mut Random) -> Option<Sample> {
        let (field, geometry) = (self.ring.field(), self.geometry());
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
        match &self.choice {
            Choice::Symmetric(linearisation) => Some(linearisation),
            Choice::Other(..) => None,
        }
    }
}
