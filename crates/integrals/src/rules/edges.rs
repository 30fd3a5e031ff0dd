//! The azimuths at which a sharp sector has the least resolution.
//!
//! Every invariant is linear in the emission's direction n. So the condition ρ < ρ′ against one
//! rival is a quadratic in n, and on a circle a trigonometric polynomial of second degree.

use std::f64::consts::{PI, TAU};

use triskelia_compact::Orderable;

use crate::emission::{Direction, Emission, Geometry};
use crate::number::Number;
use crate::sectors::Contest;

/// Two zeros that are closer than this may be missed.
const GAP: f64 = 1e-7;

/// The coefficients of 1, n₁, n₂, n₁², n₁n₂ and n₂² of a function that is positive in the sector.
#[derive(Clone, Copy, Debug)]
struct Condition([f64; 6]);

impl Condition {
    fn at(&self, [x, y]: Direction) -> f64 {
        let c = &self.0;
        c[0] + x * (c[1] + c[3] * x + c[4] * y) + y * (c[2] + c[5] * y)
    }

    fn on_circle(&self, radius: f64, angle: f64) -> f64 {
        let (sine, cosine) = angle.sin_cos();
        self.at([radius * cosine, radius * sine])
    }

    /// Its mean on a circle, and the amplitudes of its two harmonics.
    fn harmonics(&self, radius: f64) -> [f64; 3] {
        let (c, half) = (&self.0, 0.5 * radius * radius);
        let length = |x: f64, y: f64| (x * x + y * y).sqrt();
        [c[0] + half * (c[3] + c[5]), radius * length(c[1], c[2]), half * length(c[3] - c[5], c[4])]
    }

    /// Adds the zeros between two angles, where the second derivative is at most `curvature`.
    fn isolate(&self, radius: f64, curvature: f64, ends: [[f64; 2]; 2], zeros: &mut Vec<f64>) {
        let [[low, first], [high, last]] = ends;
        let (bend, crosses) = (curvature * (high - low).powi(2), (first < 0.0) != (last < 0.0));
        if crosses && ((last - first).abs() > bend || high - low < GAP) {
            zeros.push(self.zero(radius, ends));
        } else if crosses || (8.0 * first.abs().min(last.abs()) <= bend && high - low >= GAP) {
            let middle = 0.5 * (low + high);
            let middle = [middle, self.on_circle(radius, middle)];
            self.isolate(radius, curvature, [ends[0], middle], zeros);
            self.isolate(radius, curvature, [middle, ends[1]], zeros);
        }
    }

    /// The zero between two angles where it is monotonic, by secants.
    fn zero(&self, radius: f64, [mut old, mut new]: [[f64; 2]; 2]) -> f64 {
        let (low, high) = (old[0], new[0]);
        for _ in 0..20 {
            if (new[0] - old[0]).abs() < 1e-13 || new[1] == old[1] {
                break;
            }
            let next = (new[0] - new[1] * (new[0] - old[0]) / (new[1] - old[1])).clamp(low, high);
            (old, new) = (new, [next, self.on_circle(radius, next)]);
        }
        new[0]
    }

    /// Adds the zeros in φ of a function of n₁ = cos φ alone.
    fn planar_zeros(&self, zeros: &mut Vec<f64>) {
        let [c, b, _, a, ..] = self.0;
        let root = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
        zeros.extend([root / a, c / root].into_iter().filter(|it| it.abs() < 1.0).map(f64::acos));
    }
}

/// The conditions against all rivals, at one place of the Dalitz triangle.
#[derive(Clone, Debug)]
pub(crate) struct Edges(Vec<Condition>);

impl Edges {
    pub(crate) fn new<T: Number>(contest: &Contest, geometry: &Geometry, at: &Emission<T>) -> Self {
        let unit = geometry.antenna_mass.leading().recip();
        let pairs = geometry.inputs[..contest.pairs.len()].iter();
        let pairs: Vec<[f64; 3]> =
            pairs.map(|pair| geometry.linear(pair, at).map(|it| it.nearest() * unit)).collect();
        let resolution = pairs[0][0] * pairs[1][0];
        // The coordinates keep to the side of the rivals among i, j and k.
        let rivals = contest.rivals.iter().filter(|rival| rival.iter().any(|&pair| pair >= 3));
        let conditions = rivals.map(|rival| {
            let [p, q, r] = rival.map(|pair| pairs[pair]);
            let mass = |at: usize| resolution * (p[at] + q[at] + r[at]);
            let mixed = |m: usize, n: usize| p[m] * q[n] + p[n] * q[m];
            let (first, second) = (mixed(0, 1) - mass(1), mixed(0, 2) - mass(2));
            Condition([p[0] * q[0] - mass(0), first, second, p[1] * q[1], mixed(1, 2), p[2] * q[2]])
        });
        Self(conditions.collect())
    }

    pub(crate) fn contains(&self, direction: Direction) -> bool {
        self.0.iter().all(|condition| condition.at(direction) > 0.0)
    }

    /// The arcs of a circle that lie in the sector. For planar jets only half of it counts.
    pub(super) fn arcs(&self, radius: f64, is_planar: bool) -> Vec<[f64; 2]> {
        let mut zeros = vec![0.0, if is_planar { PI } else { TAU }];
        for condition in &self.0 {
            let [mean, first, second] = condition.harmonics(radius);
            if mean.abs() >= first + second {
                if mean < 0.0 {
                    return Vec::new();
                }
            } else if is_planar {
                condition.planar_zeros(&mut zeros);
            } else {
                let start = condition.at([radius, 0.0]);
                let ends = [[0.0, start], [TAU, start]];
                condition.isolate(radius, first + 4.0 * second, ends, &mut zeros);
            }
        }
        zeros.order_by(f64::total_cmp);
        let mut arcs = Vec::<[f64; 2]>::new();
        for ends in zeros.windows(2).filter(|ends| ends[0] < ends[1]) {
            // Not the middle, which may be the one direction where a symmetric condition is zero.
            let (sine, cosine) = (0.55 * ends[0] + 0.45 * ends[1]).sin_cos();
            if self.contains([radius * cosine, radius * sine]) {
                arcs.push([ends[0], ends[1]]);
            }
        }
        arcs
    }
}
