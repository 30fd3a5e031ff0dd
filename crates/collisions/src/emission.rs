//! One more parton, emitted by two partons of an event of jets. Either may be a beam.
//!
//! The emission is soft at σ = 0 and collinear to the nearer parton at v = 0. With g = σ² v W R
//! times the `jacobian` of [`Antenna::measure`], the integral over it is
//!
//! J = (K²)^(1−ε) ∫₀¹ dσ σ^(−1−2ε) ∫ dv v^(−1−ε) ⟨`volume`^(−ε) g⟩.

use triskelia_antenna::{Recoil, Sectors, Splitting};
use triskelia_kinematics::Momentum;

use crate::event::{Event, Invariants, Layout, MAX_PARTONS, Vector, boost, transverse_axes};

/// Whether the nearer and the farther parton are in the final or the initial state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    FinalFinal,
    FinalInitial,
    InitialFinal,
    InitialInitial,
}

impl Kind {
    pub(crate) fn of(layout: &Layout, pair: [usize; 2]) -> Self {
        match pair.map(|parton| parton < layout.beams()) {
            [false, false] => Self::FinalFinal,
            [false, true] => Self::FinalInitial,
            [true, false] => Self::InitialFinal,
            [true, true] => Self::InitialInitial,
        }
    }

    pub(crate) fn is_near_a_beam(self) -> bool {
        matches!(self, Self::InitialFinal | Self::InitialInitial)
    }

    fn is_mixed(self) -> bool {
        matches!(self, Self::FinalInitial | Self::InitialFinal)
    }

    /// Where v ends, and the emission is as near to the other parton.
    pub(crate) fn largest_v(self) -> f64 {
        if self.is_mixed() { 1.0 } else { 0.5 }
    }

    /// The `volume` and the `jacobian` of the measure.
    pub(crate) fn measure(self, sigma: f64, v: f64) -> [f64; 2] {
        let (first, second) = (1.0 - sigma, 1.0 - sigma * v);
        match self {
            Self::FinalFinal => [(1.0 - v) * first, 1.0],
            Self::FinalInitial => [first / second, 1.0 / second],
            Self::InitialFinal => [second / first, 1.0 / first],
            Self::InitialInitial => [(1.0 - v) / first, 1.0 / first],
        }
    }
}

/// A pair of partons, with axes for the azimuth about them.
pub(crate) struct Antenna<'a> {
    layout: &'a Layout,
    jets: &'a Event,
    /// The nearer parton and the farther.
    pub(crate) pair: [usize; 2],
    pub(crate) kind: Kind,
    /// K².
    pub(crate) mass_squared: f64,
    /// The first points to a third parton, so that with three no other direction matters.
    axes: [Vector; 2],
}

impl<'a> Antenna<'a> {
    pub(crate) fn new(layout: &'a Layout, jets: &'a Event, pair: [usize; 2]) -> Self {
        let of = |parton: usize| &jets.legs[layout.leg(parton)];
        let third = (0..layout.partons()).find(|parton| !pair.contains(parton));
        let (axes, kind) = (transverse_axes(pair.map(of), third.map(of)), Kind::of(layout, pair));
        Self { layout, jets, pair, kind, mass_squared: 2.0 * of(pair[0]).dot(of(pair[1])), axes }
    }

    /// The momentum fraction of the nearer parton, if it is a beam.
    pub(crate) fn near_fraction(&self) -> Option<f64> {
        self.kind.is_near_a_beam().then(|| self.jets.x[self.layout.leg(self.pair[0])])
    }

    /// The transverse vector with these components.
    pub(crate) fn direction(&self, [first, second]: [f64; 2]) -> Vector {
        self.axes[0].scale(&first) + self.axes[1].scale(&second)
    }

    /// The invariant of each parton with a soft emission, over σ, at an `azimuth` and at its opposite.
    /// One that is shorter than a unit has the rest of its length outside four dimensions.
    pub(crate) fn soft(
        &self,
        s: &Invariants,
        v: f64,
        azimuth: [f64; 2],
    ) -> [[f64; MAX_PARTONS]; 2] {
        let ([near, far], [mut one, mut other]) = (self.pair, [[1.0; MAX_PARTONS]; 2]);
        let along = if self.kind.is_mixed() { 1.0 } else { 1.0 - v };
        let across = self.direction(azimuth).scale(&(2.0 * (along * v * self.mass_squared).sqrt()));
        for parton in 0..self.layout.partons() {
            let sum = along * s[near][parton] + v * s[far][parton];
            let is_own = self.pair.contains(&parton);
            let odd =
                if is_own { 0.0 } else { across.dot(&self.jets.legs[self.layout.leg(parton)]) };
            (one[parton], other[parton]) = (sum + odd, sum - odd);
        }
        [one, other]
    }

    /// Sets `partons` to the jets with an emission in the unit `direction`, and says whether the
    /// beams can give that. The `recoil` is that between two jets.
    pub(crate) fn emit(
        &self,
        [sigma, v]: [f64; 2],
        direction: &Vector,
        recoil: Recoil<'_>,
        partons: &mut Event,
    ) -> bool {
        let ([near, far], last) = (self.pair.map(|p| self.layout.leg(p)), self.layout.legs());
        *partons = *self.jets;
        let (Event { x, legs }, mass) = (partons, self.mass_squared);
        if self.kind == Kind::FinalFinal {
            let (pair, across) = ([legs[near], legs[far]], direction.scale(&mass.sqrt()));
            [legs[near], legs[last], legs[far]] =
                final_final(&pair, &across, &Splitting::new(sigma, v, recoil));
        } else if self.kind == Kind::InitialInitial {
            // The final state keeps its mass and its rapidity.
            let kept = ((1.0 - sigma) * (1.0 - sigma * (1.0 - v)) / (1.0 - sigma * v)).sqrt();
            let before = legs[near] + legs[far];
            for (beam, factor) in [(near, 1.0 / kept), (far, kept / (1.0 - sigma))] {
                (x[beam], legs[beam]) = (x[beam] * factor, legs[beam].scale(&factor));
            }
            let across = direction.scale(&(v * (1.0 - v) * mass / (1.0 - sigma)).sqrt());
            legs[last] =
                (legs[near].scale(&(1.0 - v)) + legs[far].scale(&v) + across).scale(&sigma);
            let after = legs[near] + legs[far] - legs[last];
            boost(&before, &after, &mut legs[2..last]);
        } else {
            let (beam, jet, lost, share) = match self.kind {
                Kind::InitialFinal => (near, far, sigma, sigma * v),
                _ => (far, near, sigma * v, sigma),
            };
            let (extra, parent) = (lost / (1.0 - lost), legs[jet]);
            let across = direction.scale(&(share * (1.0 - share) * extra * mass).sqrt());
            let part =
                |own: f64, other: f64| legs[beam].scale(&(other * extra)) + parent.scale(&own);
            (legs[last], legs[jet]) =
                (part(share, 1.0 - share) + across, part(1.0 - share, share) - across);
            (x[beam], legs[beam]) = (x[beam] / (1.0 - lost), legs[beam].scale(&(1.0 + extra)));
        }
        x[0] <= 1.0 && x[1] <= 1.0
    }
}

/// The partons i, j and k of two jets. `across` is transverse to those, and of length K.
pub(crate) fn final_final(
    [a, b]: &[Vector; 2],
    across: &Vector,
    splitting: &Splitting,
) -> [Vector; 3] {
    let components = [0, 1, 2, 3].map(|mu| splitting.linear(a.0[mu], b.0[mu], across.0[mu]));
    [0, 1, 2].map(|parton| Momentum(components.map(|of_each| of_each[parton])))
}

/// The weight of the sector in which the last parton of `layout` is emitted by the `pair`.
pub(crate) fn sector_weight(
    s: &Invariants,
    layout: &Layout,
    [near, far]: [usize; 2],
    sharpness: u32,
) -> f64 {
    let partons = layout.partons();
    Sectors::Smooth(sharpness).weight(&s[..partons], layout.beams(), [near, partons - 1, far])
}
