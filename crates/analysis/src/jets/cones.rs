//! The kt, Cambridge and anti-kt algorithms, with a beam axis.

use std::f64::consts::PI;

use super::Jets;
use crate::MAX_PARTONS;
use crate::momentum::{Momentum, azimuthal_angle, light_cone, pt2};

/// The power of the transverse momentum in the distances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Power {
    AntiKt,
    Cambridge,
    Kt,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Settings {
    pub(super) power: Power,
    pub(super) r: f64,
    pub(super) pt: f64,
    pub(super) y: Option<f64>,
    pub(super) eta: Option<f64>,
    pub(super) in_breit_frame: bool,
}

/// The settings, and bounds that test angles without a logarithm or an arctangent.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Cones {
    pub(super) settings: Settings,
    /// cos R |cos R|.
    azimuth: f64,
    /// exp 2R.
    rapidity: f64,
    /// exp 2y.
    acceptance: Option<f64>,
    /// (2 sinh η)².
    slope: Option<f64>,
}

/// A jet in the making. E ± p_z are sums of positive terms, so they keep their digits.
#[derive(Clone, Copy, Default)]
struct Cluster {
    across: [f64; 2],
    plus: f64,
    minus: f64,
    pt2: f64,
    partons: u16,
}

impl Cluster {
    fn joined(self, other: Self) -> Self {
        let [x, y] = [0, 1].map(|mu| self.across[mu] + other.across[mu]);
        Self {
            across: [x, y],
            plus: self.plus + other.plus,
            minus: self.minus + other.minus,
            pt2: x * x + y * y,
            partons: self.partons | other.partons,
        }
    }
}

impl Cones {
    pub(super) fn new(settings: Settings) -> Self {
        let cosine = if settings.r < PI { libm::cos(settings.r) } else { -2.0 };
        Self {
            azimuth: cosine * cosine.abs(),
            rapidity: libm::exp(2.0 * settings.r),
            acceptance: settings.y.map(|y| libm::exp(2.0 * y)),
            slope: settings.eta.map(|eta| 4.0 * libm::sinh(eta) * libm::sinh(eta)),
            settings,
        }
    }

    pub(super) fn find(&self, partons: &[Momentum], required: usize, jets: &mut Jets) {
        let (mut clusters, mut count) = ([Cluster::default(); MAX_PARTONS], 0);
        for (index, &p) in partons.iter().enumerate() {
            // A parton along a beam is infinitely far from all others, and is no jet.
            if pt2(p) > 0.0 {
                let ([plus, minus], across) = (light_cone(p), [p[1], p[2]]);
                clusters[count] = Cluster { across, plus, minus, pt2: pt2(p), partons: 1 << index };
                count += 1;
            }
        }
        while count + jets.count >= required {
            let Some((distance, [p, q])) = self.closest(&clusters[..count]) else {
                return clusters[..count].iter().for_each(|jet| self.accept(jet, jets));
            };
            let nearer_the_beam = (0..count)
                .map(|p| (self.weight(&clusters[p]), p))
                .fold((distance, count), |best, next| if next.0 < best.0 { next } else { best });
            let gone = if nearer_the_beam.1 < count {
                self.accept(&clusters[nearer_the_beam.1], jets);
                nearer_the_beam.1
            } else {
                clusters[q] = clusters[q].joined(clusters[p]);
                p
            };
            count -= 1;
            clusters[gone] = clusters[count];
        }
    }

    /// The least distance of a pair within R, and its places. No other pair can be joined, as one
    /// of its two is nearer to the beam.
    #[inline]
    fn closest(&self, clusters: &[Cluster]) -> Option<(f64, [usize; 2])> {
        let mut best: Option<(f64, [usize; 2])> = None;
        for (p, one) in clusters.iter().enumerate() {
            for (q, other) in clusters[..p].iter().enumerate() {
                let along = one.across[0] * other.across[0] + one.across[1] * other.across[1];
                let (a, b) = (one.plus * other.minus, one.minus * other.plus);
                let is_near = (along * along.abs() > self.azimuth * one.pt2 * other.pt2)
                    & (a < self.rapidity * b)
                    & (b < self.rapidity * a);
                if !is_near {
                    continue;
                }
                let (dy, dphi) =
                    (0.5 * libm::log(a / b), azimuthal_angle(one.across, other.across));
                let share = (dy * dy + dphi * dphi) / (self.settings.r * self.settings.r);
                let distance = share * self.weight(one).min(self.weight(other));
                if share < 1.0 && best.is_none_or(|(least, _)| distance < least) {
                    best = Some((distance, [p, q]));
                }
            }
        }
        best
    }

    /// The distance to the beam.
    #[inline]
    fn weight(&self, cluster: &Cluster) -> f64 {
        match self.settings.power {
            Power::AntiKt => cluster.pt2.recip(),
            Power::Cambridge => 1.0,
            Power::Kt => cluster.pt2,
        }
    }

    #[inline]
    fn accept(&self, &Cluster { plus, minus, pt2, partons, .. }: &Cluster, jets: &mut Jets) {
        if pt2 >= self.settings.pt * self.settings.pt
            && self.acceptance.is_none_or(|ratio| plus.max(minus) < ratio * plus.min(minus))
            && self.slope.is_none_or(|slope| (plus - minus) * (plus - minus) < slope * pt2)
        {
            jets.insert(partons, pt2);
        }
    }
}
