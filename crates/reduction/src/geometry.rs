//! What the polynomials of the real-emission class need to know of a point.

use triskelia_antenna::fixed_momentum;
use triskelia_expression::{Combination, Invariant, Label};
use triskelia_field::Scalar;
use triskelia_kinematics::{Momentum, Point};

use crate::ReductionError;
use crate::dual_basis::DualBasis;

pub(crate) const PARTONS: [Label; 3] = [Label::I, Label::J, Label::K];

/// A point with protojets, and the basis k_a, k_b, q1, q2.
#[derive(Clone, Debug)]
pub(crate) struct Geometry<S> {
    pub(crate) point: Point<S>,
    pub(crate) basis: DualBasis<S>,
    /// K².
    pub(crate) antenna_mass: S,
    pub(crate) inverse_mass: S,
}

/// An invariant with the on-shell conditions of i, j and k used:
/// `constant + ij·s_ij + jk·s_jk + ik·s_ik + 2 k_i·Q_i + 2 k_j·Q_j + 2 k_k·Q_k`.
pub(crate) struct Expansion<S> {
    pub(crate) constant: S,
    pub(crate) ij: S,
    pub(crate) jk: S,
    pub(crate) ik: S,
    /// Q_i, Q_j and Q_k.
    pub(crate) partners: [Momentum<S>; 3],
}

impl<S: Scalar + Copy> Geometry<S> {
    pub(crate) fn new(point: &Point<S>) -> Result<Self, ReductionError> {
        let complete = || {
            let ([&a, &b], [&q1, &q2]) = point.protojets().zip(point.basis())?;
            let antenna_mass = (a + b).square();
            let basis = DualBasis::new([a, b, q1, q2])?;
            Some(Self {
                point: point.clone(),
                basis,
                antenna_mass,
                inverse_mass: antenna_mass.inverse()?,
            })
        };
        complete().ok_or_else(|| {
            ReductionError::UnsuitablePoint(
                "real emission needs a point with the protojets a and b".to_owned(),
            )
        })
    }

    pub(crate) fn expand(&self, invariant: &Invariant) -> Result<Expansion<S>, ReductionError> {
        let (left, p) = self.split(invariant.factors()[0])?;
        let (right, q) = match invariant {
            Invariant::Square(_) => (left, p),
            Invariant::Dot(_, other) => self.split(other)?,
        };
        let pair = |m: usize, n: usize| (left[m] * right[n] + left[n] * right[m]).half();
        let partner = |m: usize| q.scale(&left[m].half()) + p.scale(&right[m].half());
        Ok(Expansion {
            constant: p.dot(&q),
            ij: pair(0, 1),
            jk: pair(1, 2),
            ik: pair(0, 2),
            partners: [0, 1, 2].map(partner),
        })
    }

    /// The coefficients of i, j and k, and the sum of the rest.
    fn split(&self, momentum: &Combination) -> Result<([S; 3], Momentum<S>), ReductionError> {
        let zero = self.antenna_mass.integer(0);
        let (mut partons, mut rest) = ([zero; 3], Momentum([zero; 4]));
        for (label, coefficient) in momentum.iter() {
            if let Some(index) = PARTONS.iter().position(|&parton| parton == label) {
                partons[index] = zero.integer(coefficient);
            } else {
                let legs = self.point.legs().len();
                let fixed = fixed_momentum(&self.point, label)
                    .ok_or(ReductionError::UnknownMomentum { label, legs })?;
                rest = rest + fixed.scale(&zero.integer(coefficient));
            }
        }
        Ok((partons, rest))
    }
}
