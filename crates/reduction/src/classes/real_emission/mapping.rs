//! The inverse antenna mapping as polynomials in the paper's six variables.

use std::sync::OnceLock;

use triskelia_algebra::ExponentOverflow;
use triskelia_expression::Invariant;
use triskelia_field::Scalar;
use triskelia_kinematics::Momentum;

use super::Lambda;
use super::lambda::fraction;
use crate::fraction::Fraction;
use crate::geometry::Geometry;
use crate::{Arithmetic, Forms, ReductionError};

pub(super) struct Mapping<A: Arithmetic> {
    pub(super) ring: A,
    pub(super) geometry: Geometry<A::Number>,
    /// λ̂, unless it is the paper's.
    pub(super) lambda: Option<Fraction<A::Polynomial>>,
    /// Built on first use: the linear method does without it.
    weights: OnceLock<Result<WeightPolynomials<A::Polynomial>, ExponentOverflow>>,
}

/// τw_+, τw_λ and τw_−, and R_τ/4K⁴.
struct WeightPolynomials<P> {
    products: [P; 3],
    constraint: P,
}

impl<A: Arithmetic> Mapping<A> {
    pub(super) fn new(
        ring: A,
        geometry: Geometry<A::Number>,
        lambda: &Lambda,
    ) -> Result<Self, ReductionError> {
        let lambda = match lambda {
            Lambda::Symmetric => None,
            _ => Some(fraction(lambda, &ring, geometry.antenna_mass)?),
        };
        Ok(Self { ring, geometry, lambda, weights: OnceLock::new() })
    }

    /// `constant + Σ coefficient · polynomial`.
    fn affine<const N: usize>(
        &self,
        constant: A::Number,
        parts: [(A::Number, &A::Polynomial); N],
    ) -> A::Polynomial {
        let add = |sum, (factor, part): (A::Number, _)| self.ring.add_scaled(&sum, factor, part);
        parts.into_iter().fold(self.ring.constant(constant), add)
    }

    fn weights(&self) -> Result<&WeightPolynomials<A::Polynomial>, ExponentOverflow> {
        self.weights.get_or_init(|| self.build_weights()).as_ref().map_err(|&overflow| overflow)
    }

    fn build_weights(&self) -> Result<WeightPolynomials<A::Polynomial>, ExponentOverflow> {
        let (ring, unit) = (&self.ring, self.geometry.inverse_mass);
        let (zero, one, half) = (unit.integer(0), unit.integer(1), unit.half());
        let [sar, srb, lam, tau] = [0, 1, 4, 5].map(|index| self.ring.generator(index));
        let w_zero = self.affine(one, [(-unit, &sar), (-unit, &srb)]);
        let tilt = ring.mul(&lam, &ring.add(&sar, &srb))?;
        let w_sigma = self.affine(zero, [(half, &sar), (-half, &srb), (half, &tilt)]);
        let w_lambda = ring.add(&w_sigma, &ring.mul(&lam, &w_zero)?);
        let aperture = self.affine(one, [(-one, &ring.pow(&lam, 2)?)]);
        let inverse_square =
            ring.sum_of_products(&[(&w_lambda, &w_lambda), (&aperture, &w_zero)])?;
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
    fn with_emission(&self, vector: &Momentum<A::Number>) -> A::Polynomial {
        let coordinates = self.geometry.basis.coordinates(vector);
        let variables = [0, 1, 2, 3].map(|index| self.ring.generator(index));
        self.affine(
            coordinates[0].integer(0),
            [0, 1, 2, 3].map(|n| (coordinates[n], &variables[n])),
        )
    }
}

impl<A: Arithmetic> Forms<A> for Mapping<A> {
    /// R_τ and R_λ.
    fn constraints(&self) -> Result<Vec<A::Polynomial>, ReductionError> {
        let lambda = match &self.lambda {
            None => &fraction(&Lambda::Symmetric, &self.ring, self.geometry.antenna_mass)?,
            Some(fraction) => fraction,
        };
        let r_lambda = self
            .ring
            .sub(&self.ring.mul(&self.ring.generator(4), &lambda.denominator)?, &lambda.numerator);
        Ok(vec![self.weights()?.constraint.clone(), r_lambda])
    }

    fn polynomial(&self, invariant: &Invariant) -> Result<A::Polynomial, ReductionError> {
        let (ring, geometry) = (&self.ring, &self.geometry);
        let parts = geometry.expand(invariant)?;
        let ([q_i, q_j, q_k], [a, b, ..]) = (parts.partners, geometry.basis.vectors);
        let [sar, srb] = [0, 1].map(|index| self.ring.generator(index));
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
        let products = &self.weights()?.products;
        Ok(ring
            .add(&even, &ring.sum_of_products(&[0, 1, 2].map(|n| (&products[n], &partners[n])))?))
    }
}
