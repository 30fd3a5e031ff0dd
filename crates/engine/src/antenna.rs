//! One more parton, emitted by two partons of an event of jets. Either may be a beam.
//!
//! The emission is soft at σ = 0 and collinear to the nearer parton at v = 0. With g = σ² v K² W R
//! times the `jacobian` of [`Kind::measure`], the integral over it is
//!
//! J = (K²)^(−ε) ∫₀¹ dσ σ^(−1−2ε) ∫ dv v^(−1−ε) ⟨`volume`^(−ε) g⟩.

use std::array;

use triskelia_antenna::{Recoil, Splitting};
use triskelia_kinematics::Momentum;
use triskelia_numbers::Float;

use crate::event::{Layout, MAX_PARTONS, boost};
use crate::pack::{ONE, Pack, ZERO, all, vectorised};
use crate::partons::{Partons, dot};

/// Whether the nearer and the farther parton are in the final or the initial state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Two jets.
    FinalFinal,
    /// A jet, and a beam farther off.
    FinalInitial,
    /// A beam, and a jet farther off.
    InitialFinal,
    /// Two beams.
    InitialInitial,
}

impl Kind {
    /// That of a `pair` of partons, the nearer first.
    pub fn of(layout: &Layout, pair: [usize; 2]) -> Self {
        match pair.map(|parton| parton < layout.beams()) {
            [false, false] => Self::FinalFinal,
            [false, true] => Self::FinalInitial,
            [true, false] => Self::InitialFinal,
            [true, true] => Self::InitialInitial,
        }
    }

    /// Whether the nearer parton is a beam.
    #[inline]
    pub fn is_near_a_beam(self) -> bool {
        matches!(self, Self::InitialFinal | Self::InitialInitial)
    }

    fn is_mixed(self) -> bool {
        matches!(self, Self::FinalInitial | Self::InitialFinal)
    }

    /// Where v ends, and the emission is as near to the other parton.
    pub fn largest_v(self) -> f64 {
        if self.is_mixed() { 1.0 } else { 0.5 }
    }

    /// The `volume` and the `jacobian` of the measure.
    #[inline(always)]
    pub(crate) fn measure(self, sigma: Pack, v: Pack) -> [Pack; 2] {
        let (first, second) = (ONE - sigma, ONE - sigma * v);
        let (above, below) = match self {
            Self::FinalFinal => return [(ONE - v) * first, ONE],
            Self::FinalInitial => (first, second),
            Self::InitialFinal => (second, first),
            Self::InitialInitial => (ONE - v, first),
        };
        let jacobian = ONE / below;
        [above * jacobian, jacobian]
    }
}

/// A pair of partons, with axes for the azimuth about them.
///
/// An azimuth is a pair of components along those. If it is shorter than a unit, the rest of its
/// length lies outside four dimensions.
#[derive(Clone, Debug)]
pub struct Antenna {
    /// The nearer parton and the farther.
    pub pair: [usize; 2],
    /// Which of them are beams.
    pub kind: Kind,
    /// K².
    pub mass_squared: Pack,
    /// Two orthogonal vectors of length K. The first points to a third parton, so that with three
    /// no other direction matters.
    axes: [[Pack; 4]; 2],
    /// Twice the scalar product of each parton with each axis.
    transverse: [[Pack; 2]; MAX_PARTONS],
}

impl Antenna {
    pub(crate) const NONE: Self = Self {
        pair: [0, 1],
        kind: Kind::FinalFinal,
        mass_squared: ONE,
        axes: [[ZERO; 4]; 2],
        transverse: [[ZERO; 2]; MAX_PARTONS],
    };

    /// That of a `pair` of `jets`, the nearer first.
    pub fn new(layout: &Layout, jets: &Partons, pair: [usize; 2]) -> Self {
        let mut antenna = Self::NONE;
        antenna.set(layout, jets, pair);
        antenna
    }

    #[inline(never)]
    pub(crate) fn set(&mut self, layout: &Layout, jets: &Partons, pair @ [a, b]: [usize; 2]) {
        let (s, momenta, mass) = (&jets.s, &jets.momenta, jets.s[a][b]);
        (self.pair, self.kind, self.mass_squared) = (pair, Kind::of(layout, pair), mass);
        let (Self { axes, transverse, .. }, third) = (self, (0..3).find(|l| !pair.contains(l)));
        let third = third.expect("a pair has only two");
        if jets.count == 2 {
            axes[0] = any_axis([&momenta[a], &momenta[b]], mass);
        }
        vectorised(
            #[inline(always)]
            || {
                (transverse[a], transverse[b]) = ([ZERO; 2], [ZERO; 2]);
                if jets.count > 2 {
                    let size = (s[a][third] * s[b][third]).sqrt();
                    let scale = ONE / size;
                    for (mu, component) in axes[0].iter_mut().enumerate() {
                        let along = s[b][third] * momenta[a][mu] + s[a][third] * momenta[b][mu];
                        *component = (mass * momenta[third][mu] - along) * scale;
                    }
                    transverse[third] = [all(-2.0) * size, ZERO];
                }
                axes[1] = normal([&momenta[a], &momenta[b], &axes[0]], all(2.0) / mass);
                for l in third + 1..jets.count {
                    if l != a && l != b {
                        for n in 0..2 {
                            transverse[l][n] = all(2.0) * dot(&axes[n], &momenta[l]);
                        }
                    }
                }
            },
        );
    }

    /// The vector of an `azimuth` in one lane, over K.
    pub fn direction(&self, azimuth: &[Pack; 2], n: usize) -> [f64; 4] {
        let scale = 1.0 / self.mass_squared.0[n].sqrt();
        let part = |axis: usize, mu: usize| self.axes[axis][mu].0[n] * azimuth[axis].0[n];
        array::from_fn(|mu| scale * (part(0, mu) + part(1, mu)))
    }

    /// Twice the scalar product of a `parton` with K times an `azimuth`.
    #[inline(always)]
    pub(crate) fn across(&self, parton: usize, azimuth: &[Pack; 2]) -> Pack {
        self.transverse[parton][0] * azimuth[0] + self.transverse[parton][1] * azimuth[1]
    }

    /// The invariant of each parton with a soft emission, over σ.
    #[inline(always)]
    pub(crate) fn soft(&self, jets: &Partons, v: Pack, azimuth: &[Pack; 2]) -> [Pack; MAX_PARTONS] {
        let ([near, far], mut each) = (self.pair, [ONE; MAX_PARTONS]);
        let along = if self.kind.is_mixed() { ONE } else { ONE - v };
        let root = (along * v).sqrt();
        for (l, with) in each[..jets.count].iter_mut().enumerate() {
            let sum = along * jets.s[near][l] + v * jets.s[far][l];
            *with = (sum + root * self.across(l, azimuth)).abs().max(all(1e-17) * sum);
        }
        each
    }

    /// How two jets split at σ and v.
    #[inline(never)]
    pub fn splitting([sigma, v]: [Pack; 2], recoil: Recoil<'_>) -> Splitting<Pack> {
        vectorised(
            #[inline(always)]
            || Splitting::new(sigma, v, recoil),
        )
    }

    /// Sets the invariants of `partons` to those of the `jets` once two have split.
    #[inline(never)]
    pub fn invariants(
        &self,
        jets: &Partons,
        split: &Splitting<Pack>,
        azimuth: &[Pack; 2],
        partons: &mut Partons,
    ) {
        vectorised(
            #[inline(always)]
            || {
                partons.count = jets.count;
                for p in 1..jets.count {
                    for q in 0..p {
                        partons.set(p, q, jets.s[p][q]);
                    }
                }
                self.split_invariants(split, azimuth, partons);
            },
        );
    }

    #[inline(always)]
    fn split_invariants(
        &self,
        split: &Splitting<Pack>,
        azimuth: &[Pack; 2],
        partons: &mut Partons,
    ) {
        let ([a, b], mass, last) = (self.pair, self.mass_squared, partons.count);
        partons.count += 1;
        partons.set(a, last, mass * split.fractions[0]);
        partons.set(b, last, mass * split.fractions[1]);
        partons.set(a, b, mass * split.fractions[2]);
        for l in 0..last {
            if l != a && l != b {
                let [i, j, k] =
                    split.linear(partons.s[a][l], partons.s[b][l], self.across(l, azimuth));
                partons.set(a, l, i.abs());
                partons.set(last, l, j.abs());
                partons.set(b, l, k.abs());
            }
        }
    }

    /// Splits two jets. They keep their places.
    #[inline(never)]
    pub(crate) fn split(&self, split: &Splitting<Pack>, azimuth: &[Pack; 2], jets: &mut Partons) {
        vectorised(
            #[inline(always)]
            || {
                let ([a, b], last, momenta) = (self.pair, jets.count, &mut jets.momenta);
                for mu in 0..4 {
                    let across = self.axes[0][mu] * azimuth[0] + self.axes[1][mu] * azimuth[1];
                    [momenta[a][mu], momenta[last][mu], momenta[b][mu]] =
                        split.linear(momenta[a][mu], momenta[b][mu], across);
                }
                self.split_invariants(split, azimuth, jets);
            },
        );
    }

    /// Sets each of `partons` to the `jets` with an emission at σ and v, at a unit `azimuth` and
    /// then at its opposite. The `recoil` is that between two jets. A beam's fraction may pass 1.
    pub fn emit<'a>(
        &self,
        (layout, jets): (&Layout, &Partons),
        (place, mut azimuth): ([Pack; 2], [Pack; 2]),
        recoil: Recoil<'_>,
        partons: impl IntoIterator<Item = &'a mut Partons>,
    ) {
        let split = (self.kind == Kind::FinalFinal).then(|| Self::splitting(place, recoil));
        for partons in partons {
            partons.set_scaled(jets, 1.0);
            match &split {
                Some(split) => self.split(split, &azimuth, partons),
                None => self.emit_off_a_beam(layout, place, &azimuth, partons),
            }
            azimuth = [-azimuth[0], -azimuth[1]];
        }
    }

    #[inline(never)]
    fn emit_off_a_beam(
        &self,
        layout: &Layout,
        [sigma, v]: [Pack; 2],
        azimuth: &[Pack; 2],
        partons: &mut Partons,
    ) {
        partons.count += 1;
        let (Partons { count, momenta, x, .. }, [near, far]) = (&mut *partons, self.pair);
        let [first, second] = self.axes.map(Momentum);
        let (direction, last) = (first.scale(&azimuth[0]) + second.scale(&azimuth[1]), *count - 1);
        if self.kind == Kind::InitialInitial {
            // The final state keeps its mass and its rapidity.
            let kept = ((ONE - sigma) * (ONE - sigma * (ONE - v)) / (ONE - sigma * v)).sqrt();
            let before = Momentum(momenta[near]) + Momentum(momenta[far]);
            let [a, b] = [(near, ONE / kept), (far, kept / (ONE - sigma))].map(|(beam, factor)| {
                x[beam] = x[beam] * factor;
                Momentum(momenta[beam]).scale(&factor)
            });
            let across = direction.scale(&(v * (ONE - v) / (ONE - sigma)).sqrt());
            let emission = (a.scale(&(ONE - v)) + b.scale(&v) + across).scale(&sigma);
            (momenta[near], momenta[far], momenta[last]) = (a.0, b.0, emission.0);
            let rows = || (2..layout.legs()).map(|leg| layout.row(leg));
            let mut finals = [before; MAX_PARTONS];
            rows().zip(&mut finals).for_each(|(row, p)| p.0 = momenta[row]);
            boost(&before, &(a + b - emission), &mut finals[..layout.legs() - 2]);
            rows().zip(&finals).for_each(|(row, p)| momenta[row] = p.0);
        } else {
            let (beam, jet, lost, share) = match self.kind {
                Kind::InitialFinal => (near, far, sigma, sigma * v),
                _ => (far, near, sigma * v, sigma),
            };
            let (extra, [incoming, parent]) =
                (lost / (ONE - lost), [beam, jet].map(|row| Momentum(momenta[row])));
            let across = direction.scale(&(share * (ONE - share) * extra).sqrt());
            let part = |own, other| incoming.scale(&(other * extra)) + parent.scale(&own);
            momenta[last] = (part(share, ONE - share) + across).0;
            momenta[jet] = (part(ONE - share, share) - across).0;
            momenta[beam] = incoming.scale(&(ONE + extra)).0;
            x[layout.leg(beam)] = x[layout.leg(beam)] * (ONE + extra);
        }
        partons.set_invariants();
    }
}

/// A vector of length K that is transverse to a `pair` of this `mass` squared.
fn any_axis([a, b]: [&[Pack; 4]; 2], mass: Pack) -> [Pack; 4] {
    let (mut longest, mut square, scale) = ([ZERO; 4], ZERO, all(2.0) / mass);
    for axis in 1..4 {
        let (of_a, of_b) = (scale * b[axis], scale * a[axis]);
        let own: [_; 4] =
            array::from_fn(|mu| all(f64::from(mu == axis)) + of_a * a[mu] + of_b * b[mu]);
        let length = -dot(&own, &own);
        longest = array::from_fn(|mu| square.if_below(length, own[mu], longest[mu]));
        square = square.max(length);
    }
    longest.map(|component| component * (mass / square).sqrt())
}

/// `scale` times the Levi-Civita tensor contracted with three vectors.
#[inline(always)]
fn normal([p, q, r]: [&[Pack; 4]; 3], scale: Pack) -> [Pack; 4] {
    let mut minors = [ZERO; 4];
    for (minor, [x, y, z]) in minors.iter_mut().zip([[1, 2, 3], [0, 2, 3], [1, 0, 3], [0, 1, 2]]) {
        for [l, m, n] in [[x, y, z], [y, z, x], [z, x, y]] {
            *minor = *minor + (p[l] * q[m] - p[m] * q[l]) * r[n];
        }
        *minor = *minor * scale;
    }
    minors
}
