//! The linear formulation.
//!
//! With the paper's λ̂, the weights are w_λ = λ̂, w_+ = 1 − 2s_rb/K² and w_− = 2s_ar/K² − 1, so
//! R_τ and every propagator are of first degree in s_ar, s_rb, s_r1 and s_r2. R_λ = 0 is solved
//! by s_ar, s_rb = s(1 ± λ̂)/2. That makes each of them a vector of coefficients of (s, s_r1, s_r2,
//! 1), whose components are polynomials in λ̂ and τ alone.
//!
//! Cofactors free of the emission give an identity among the polynomials just if they give one
//! among the vectors, and the block order puts them below all others. So if a target is in the
//! module of the vectors, its minimal cofactors there are those of the six-variable problem.

use triskelia_algebra::{ExponentOverflow, Monomial, Polynomial, Ring, Term, Vector};
use triskelia_expression::Invariant;
use triskelia_field::Scalar;

use crate::geometry::Geometry;
use crate::{Arithmetic, Forms, ReductionError};

/// The real-emission problem posed as one about vectors over Z_p[λ̂, τ].
#[derive(Debug)]
pub struct Linearisation {
    pub(crate) forms: FirstDegree<Ring>,
}

/// The forms of the constraints and the invariants that are of first degree in the emission.
#[derive(Debug)]
pub(crate) struct FirstDegree<A: Arithmetic> {
    ring: A,
    geometry: Geometry<A::Number>,
    /// s_ar, s_rb, s_r1, s_r2, λ̂ and τ.
    variables: [Monomial; 6],
}

impl<A: Arithmetic> FirstDegree<A> {
    pub(crate) fn new(ring: A, geometry: Geometry<A::Number>) -> Self {
        Self { ring, geometry, variables: std::array::from_fn(|index| ring.ring().variable(index)) }
    }

    /// `Σ coefficient · Π variables`, each variable given by its index.
    fn sum<const N: usize>(
        &self,
        terms: [(A::Number, &[usize]); N],
    ) -> Result<A::Polynomial, ExponentOverflow> {
        let mut sum = Vec::with_capacity(N);
        for (coefficient, factors) in terms.into_iter().filter(|term| !term.0.vanishes()) {
            let monomial = factors.iter().try_fold(Monomial::ONE, |product, &index| {
                self.ring.ring().product(product, self.variables[index])
            })?;
            sum.push((monomial, coefficient));
        }
        Ok(self.ring.with_terms(sum))
    }
}

impl<A: Arithmetic> Forms<A> for FirstDegree<A> {
    fn polynomial(&self, invariant: &Invariant) -> Result<A::Polynomial, ReductionError> {
        let geometry = &self.geometry;
        let parts = geometry.expand(invariant)?;
        let ([q_i, q_j, q_k], [a, b, ..]) = (parts.partners, geometry.basis.vectors);
        let half = geometry.antenna_mass.integer(1).half();
        let (sum, difference) = (q_i + q_k, q_i - q_k);
        let even = geometry.basis.coordinates(&(q_j - sum.scale(&half)));
        let odd = geometry.basis.coordinates(&difference.scale(&-half));
        let (sides, skew) = ((parts.ij + parts.jk).half() - parts.ik, (parts.ij - parts.jk).half());
        let (with_a, with_b) = (a.dot(&difference), b.dot(&difference));
        let scale = geometry.inverse_mass + geometry.inverse_mass;
        Ok(self.sum([
            (odd[0], &[SAR, LAM, TAU]),
            (skew + scale * with_b, &[SAR, TAU]),
            (even[0] + sides, &[SAR]),
            (odd[1], &[SRB, LAM, TAU]),
            (-skew - scale * with_a, &[SRB, TAU]),
            (even[1] + sides, &[SRB]),
            (odd[2], &[SR1, LAM, TAU]),
            (even[2], &[SR1]),
            (odd[3], &[SR2, LAM, TAU]),
            (even[3], &[SR2]),
            (with_a - with_b, &[TAU]),
            (parts.constant + parts.ik * geometry.antenna_mass + (a + b).dot(&sum), &[]),
        ])?)
    }

    /// R_τ as K²(1 − τ²) + τ²(s_ar + s_rb − λ̂(s_ar − s_rb)), and R_λ, whose vector is zero.
    fn constraints(&self) -> Result<Vec<A::Polynomial>, ReductionError> {
        let (mass, one) = (self.geometry.antenna_mass, self.geometry.antenna_mass.integer(1));
        let r_tau = self.sum([
            (-one, &[SAR, LAM, TAU, TAU]),
            (one, &[SAR, TAU, TAU]),
            (one, &[SRB, LAM, TAU, TAU]),
            (one, &[SRB, TAU, TAU]),
            (-mass, &[TAU, TAU]),
            (mass, &[]),
        ])?;
        let r_lambda =
            self.sum([(one, &[SAR, LAM]), (-one, &[SAR]), (one, &[SRB, LAM]), (one, &[SRB])])?;
        Ok(vec![r_tau, r_lambda])
    }
}

impl Linearisation {
    /// The number of components of a vector.
    pub(crate) const RANK: usize = 4;

    /// The vector of a polynomial, if that is of first degree in the emission.
    pub(crate) fn vector(&self, polynomial: &Polynomial) -> Option<Vector> {
        let FirstDegree { ring, variables, .. } = &self.forms;
        let field = ring.field();
        let mut parts: [Vec<Term>; Self::RANK] = Default::default();
        for term in polynomial.terms() {
            let (emission, ..) = ring.split_last_pair(term.monomial);
            let rest = Term { monomial: term.monomial.exact_quotient(emission), ..*term };
            match variables[..LAM].iter().position(|&variable| variable == emission) {
                Some(side @ (SAR | SRB)) => {
                    let half = field.residue(term.coefficient).half().value();
                    let monomial = ring.product(rest.monomial, variables[LAM]).ok()?;
                    let coefficient = if side == SAR { half } else { field.neg(half) };
                    parts[0].extend([
                        Term { monomial, coefficient },
                        Term { coefficient: half, ..rest },
                    ]);
                }
                Some(transverse) => parts[transverse - 1].push(rest),
                None if emission == Monomial::ONE => parts[3].push(rest),
                None => return None,
            }
        }
        let [sum, others @ ..] = parts;
        let others = others.map(Polynomial::from_descending);
        Some(Vector([ring.polynomial(sum)].into_iter().chain(others).collect()))
    }
}

const SAR: usize = 0;
const SRB: usize = 1;
const SR1: usize = 2;
const SR2: usize = 3;
const LAM: usize = 4;
const TAU: usize = 5;
