//! Event shapes of massless partons, for one event or for one in each lane.
//!
//! The forms keep their digits near two jets. Everything here is inlined, so that it is compiled
//! for the instructions of the kernel that calls it.

pub(crate) mod durham;
mod hemispheres;

use triskelia_numbers::Float;

pub use durham::Resolutions;
use hemispheres::Hemispheres;

/// The jet rates, each with its number of jets. They are observables, but have no value.
pub(crate) const RATES: [(&str, usize); 5] = [
    ("durham-2-jets", 2),
    ("durham-3-jets", 3),
    ("durham-4-jets", 4),
    ("durham-5-jets", 5),
    ("durham-6-jets", 6),
];

/// The number of jets in the name of a rate, such as `durham-3-jets`.
pub fn jets_of_rate(name: &str) -> Option<usize> {
    RATES.into_iter().find_map(|(known, jets)| (known == name).then_some(jets))
}

/// At least two massless partons, whose momenta add up to (1, 0, 0, 0).
#[derive(Clone, Copy, Debug)]
pub struct Partons<'a, F, const N: usize> {
    /// How many there are, of `N` at most.
    pub count: usize,
    /// E, p_x, p_y and p_z of each.
    pub momenta: &'a [[F; 4]; N],
    /// The invariant `s[p][q]` of each pair with `q < p`.
    pub s: &'a [[F; N]; N],
}

/// A number that describes a whole event.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// 1 − T.
    Thrust,
    /// 3 (λ₁λ₂ + λ₂λ₃ + λ₃λ₁), with the eigenvalues of the linear momentum tensor.
    CParameter,
    /// 27 λ₁λ₂λ₃.
    DParameter,
    /// The larger squared mass of the two hemispheres.
    HeavyJetMass,
    /// The sum of the broadenings of the two hemispheres.
    TotalBroadening,
    /// The larger of them.
    WideBroadening,
    /// Σ E sinᵃθ (1 − |cos θ|)¹⁻ᵃ about the thrust axis, for this a below 2.
    Angularity(f64),
    /// The y at which this many Durham jets become one fewer.
    Durham(usize),
    /// The largest y of that step and of those before it, which is the y_cut below which the event
    /// has at least this many jets.
    DurhamLargest(usize),
}

impl Shape {
    /// The shapes that take no argument, by name.
    pub(crate) const NAMED: [(&str, Self); 14] = [
        ("thrust", Self::Thrust),
        ("c-parameter", Self::CParameter),
        ("d-parameter", Self::DParameter),
        ("heavy-jet-mass", Self::HeavyJetMass),
        ("total-broadening", Self::TotalBroadening),
        ("wide-broadening", Self::WideBroadening),
        ("durham-y23", Self::Durham(3)),
        ("durham-y34", Self::Durham(4)),
        ("durham-y45", Self::Durham(5)),
        ("durham-y56", Self::Durham(6)),
        ("durham-ymax23", Self::DurhamLargest(3)),
        ("durham-ymax34", Self::DurhamLargest(4)),
        ("durham-ymax45", Self::DurhamLargest(5)),
        ("durham-ymax56", Self::DurhamLargest(6)),
    ];

    /// Its value.
    #[inline(always)]
    pub fn of<F: Float, const N: usize>(self, partons: Partons<'_, F, N>) -> F {
        match self {
            Self::CParameter => return partons.c_parameter(),
            Self::DParameter => return partons.d_parameter(),
            Self::Durham(jets) | Self::DurhamLargest(jets) => {
                let Resolutions { above, last } = partons.resolutions(jets);
                return if self == Self::Durham(jets) { last } else { last.max(above) };
            }
            _ => {}
        }
        let (hemispheres, one) = (Hemispheres::of(partons), F::splat(1.0));
        match self {
            Self::Thrust => hemispheres.deficit / (one + (one - hemispheres.deficit).sqrt()),
            Self::HeavyJetMass => hemispheres.heavy_mass,
            Self::Angularity(a) => hemispheres.angularity(partons, a),
            _ => {
                let [one, other] = hemispheres.broadenings(partons);
                if self == Self::TotalBroadening { one + other } else { one.max(other) }
            }
        }
    }
}

impl<F: Float, const N: usize> Partons<'_, F, N> {
    /// z = (1 − cos χ)/2 for the angle χ between the partons `q < p`.
    #[inline(always)]
    pub fn pair_angle(self, p: usize, q: usize) -> F {
        let (product, one) =
            (F::splat(4.0) * self.momenta[p][0] * self.momenta[q][0], F::splat(1.0));
        let z = self.s[p][q] / product;
        z.if_below(one, z, one)
    }

    /// 3 Σ E E′ sin²θ over the pairs.
    #[inline(always)]
    fn c_parameter(self) -> F {
        let mut sum = F::splat(0.0);
        for p in 0..self.count {
            for q in 0..p {
                sum = sum + self.s[p][q] * (F::splat(1.0) - self.pair_angle(p, q));
            }
        }
        F::splat(3.0) * sum
    }

    /// 27 Σ (p · p′ × p″)²/(E E′ E″) over the triples. Three partons lie in a plane.
    #[inline(always)]
    fn d_parameter(self) -> F {
        let mut sum = F::splat(0.0);
        if self.count < 4 {
            return sum;
        }
        for p in 2..self.count {
            for q in 1..p {
                let ([e, a, b, c], [f, x, y, z]) = (self.momenta[p], self.momenta[q]);
                let normal = cross([a, b, c], [x, y, z]);
                for &[g, u, v, w] in &self.momenta[..q] {
                    let volume = normal[0] * u + normal[1] * v + normal[2] * w;
                    sum = sum + volume * volume / positive(e * f * g);
                }
            }
        }
        F::splat(27.0) * sum
    }
}

/// Keeps a divisor from vanishing for a parton without energy.
#[inline(always)]
fn positive<F: Float>(value: F) -> F {
    value.max(F::splat(f64::MIN_POSITIVE))
}

#[inline(always)]
fn cross<F: Float>([x, y, z]: [F; 3], [a, b, c]: [F; 3]) -> [F; 3] {
    [y * c - z * b, z * a - x * c, x * b - y * a]
}

#[inline(always)]
fn length<F: Float>([x, y, z]: [F; 3]) -> F {
    (x * x + y * y + z * z).sqrt()
}
