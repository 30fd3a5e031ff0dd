//! Invariants from momenta that may reach out of four dimensions along one direction.

use triskelia_expression::{Combination, Invariant, Label};
use triskelia_field::Scalar;
use triskelia_kinematics::{Momentum, Point, Weights};

/// The protojet, leg or extra vector of `point` that `label` names.
pub fn fixed_momentum<S: Scalar>(point: &Point<S>, label: Label) -> Option<&Momentum<S>> {
    match label {
        Label::A => Some(point.protojets()?[0]),
        Label::B => Some(point.protojets()?[1]),
        Label::Leg(number) => point.legs().get((number as usize).checked_sub(1)?),
        Label::Vector(name) => point.vector(name.as_str()),
        Label::I | Label::J | Label::K | Label::L => None,
    }
}

/// The value of an invariant, or `None` if one of its momenta is unknown.
///
/// Each of `varying` has its four-dimensional part, and its multiple of an outward direction whose
/// Minkowski square is `outward_square`. The other momenta are those of `point`.
pub fn invariant_of<S: Scalar>(
    invariant: &Invariant,
    point: &Point<S>,
    varying: &[(Label, Momentum<S>, S)],
    outward_square: &S,
) -> Option<S> {
    let zero = outward_square.integer(0);
    let sum = |combination: &Combination| {
        let nothing = (Momentum([(); 4].map(|()| zero.clone())), zero.clone());
        combination.iter().try_fold(nothing, |(sum, outward), (label, times)| {
            let (momentum, reach) = match varying.iter().find(|known| known.0 == label) {
                Some((_, momentum, reach)) => (momentum, reach),
                None => (fixed_momentum(point, label)?, &zero),
            };
            let times = zero.integer(times);
            Some((sum + momentum.scale(&times), outward + reach.clone() * times))
        })
    };
    let [left, right] = invariant.factors();
    let ((p, p_outward), (q, q_outward)) = (sum(left)?, sum(right)?);
    Some(p.dot(&q) + p_outward * q_outward * outward_square.clone())
}

/// The partons i, j and k of one emission from the protojets of a point.
///
/// Any square that the emission's four-dimensional part has is cancelled by an ε-dimensional
/// component, so the partons are exactly massless.
#[derive(Clone, Debug)]
pub struct Partons<'a, S> {
    point: &'a Point<S>,
    variables: [S; 6],
    momenta: [(Label, Momentum<S>, S); 3],
    outward_square: S,
}

impl<'a, S: Scalar> Partons<'a, S> {
    /// The names of the variables of an emission.
    pub const VARIABLES: [&'static str; 6] = ["sar", "srb", "sr1", "sr2", "lam", "tau"];

    /// The partons for the emission `r`, where λ̂ and τ have the given values. It is `None` for a
    /// point without protojets.
    pub fn new(point: &'a Point<S>, r: &Momentum<S>, lambda: S, tau: S) -> Option<Self> {
        let ([a, b], [q1, q2]) = point.protojets().zip(point.basis())?;
        let twice = |p: &Momentum<S>, q| p.dot(q) * tau.integer(2);
        let [sar, srb, sr1, sr2] = [a, b, q1, q2].map(|p| twice(p, r));
        let scale = twice(a, b).inverse()?;
        let (x, y) = (sar.clone() * scale.clone(), srb.clone() * scale);
        let mapping = Weights::new(x, y, lambda.clone()).mapping(&tau);
        let [i, j, k] = mapping.apply([a, r, b]);
        let [from_i, from_j, from_k] = mapping.component([0, 1, 0].map(|n| tau.integer(n)));
        Some(Self {
            point,
            momenta: [(Label::I, i, from_i), (Label::J, j, from_j), (Label::K, k, from_k)],
            outward_square: -r.square(),
            variables: [sar, srb, sr1, sr2, lambda, tau],
        })
    }

    /// The value of one of [`Self::VARIABLES`].
    pub fn variable(&self, name: &str) -> Option<&S> {
        Some(&self.variables[Self::VARIABLES.iter().position(|known| *known == name)?])
    }

    /// The value of an invariant, or `None` if one of its momenta is unknown.
    pub fn invariant(&self, invariant: &Invariant) -> Option<S> {
        invariant_of(invariant, self.point, &self.momenta, &self.outward_square)
    }
}
