//! One sample of the rule for J, whose weights are Laurent series and whose mean is exact.
//!
//! For each of σ and v, ∫₀¹ t^(−1−ε) g(t) dt is the mean of t^(−1−ε) (g(t) − g(0)) − g(0)/ε. So g
//! is needed in four dimensions at one inner node, and in D dimensions only where the emission is
//! soft or collinear. There it factorises, and the ends of the rule come to coefficients of the
//! Born term and of its correlations.

use std::f64::consts::{FRAC_PI_2, PI};

use triskelia_amplitudes::limits::{final_splitting, initial_splitting};
use triskelia_model::Particle;

use crate::emission::Antenna;
use crate::event::{Invariants, MAX_PARTONS};
use crate::ledger::Orders;
use crate::terms::Limit;

/// The coordinates of a node: σ, v, φ and, with more than three partons, χ.
pub(crate) fn dimensions(partons: usize) -> usize {
    if partons > 3 { 4 } else { 3 }
}

/// The inner node. It is taken at two opposite azimuths, between which most of the variance cancels.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Node {
    pub(crate) sigma: f64,
    pub(crate) v: f64,
    /// cos φ and sin φ.
    pub(crate) azimuth: [f64; 2],
    /// χ/(π/2).
    tilt: f64,
    /// The Jacobians of σ and of v, each over its variable.
    sizes: [f64; 2],
    /// The depth at which the sector ends, −ln σ², and −ln v with v over its largest value.
    depths: [f64; 3],
    /// Whether the node is within the technical cut. If not, g is taken to equal its limits.
    pub(crate) is_resolved: bool,
}

/// How slowly the density of the nodes falls with −ln σ² and with −ln v, towards the singular ends.
pub(crate) type Tails = [f64; 2];

impl Node {
    /// A bin changes with a probability of about σ√v. These keep the variance of that finite.
    pub(crate) const FOR_BINS: Tails = [5.0, 5.0];
    /// At fixed jets the integrand is smooth in √σ and in √v.
    pub(crate) const FOR_JETS: Tails = [4.0, 2.0];

    /// `depth` is ln(1/σ²v), with v over its largest value, about where the sector ends.
    pub(crate) fn new(u: &[f64; 4], tails: Tails, largest_v: f64, depth: f64) -> Self {
        let (soft, first) = peaked(u[0], depth, [0.1, 1.0 / tails[0]]);
        let (collinear, second) = peaked(u[1], (depth - soft).max(0.0), [0.5, 1.0 / tails[1]]);
        let (sine, cosine) = libm::sincos(PI * u[2].max(1e-12));
        Self {
            sigma: libm::exp(-0.5 * soft).min(1.0 - f64::EPSILON),
            v: largest_v * libm::exp(-collinear),
            azimuth: [cosine, sine],
            tilt: u[3].max(1e-9),
            sizes: [0.5 * first, second],
            depths: [depth, soft, collinear],
            is_resolved: true,
        }
    }

    /// What multiplies W R at each of the two azimuths.
    pub(crate) fn inner(&self, antenna: &Antenna<'_>) -> f64 {
        let [_, jacobian] = antenna.kind.measure(self.sigma, self.v);
        0.5 * self.both() * antenna.mass_squared * self.sigma * self.sigma * self.v * jacobian
    }

    fn both(&self) -> f64 {
        if self.is_resolved { self.sizes[0] * self.sizes[1] } else { 0.0 }
    }

    /// What is taken from the inner node: times a spin correlation, and then times the soft limit
    /// less the corner, the collinear limit less the corner, and the corner.
    ///
    /// Beyond the end of the sector nothing cancels these limits, so sampling them there would only
    /// add noise. They are damped by e^(−2 `beyond`), and what that leaves out is put back exactly.
    fn subtractions(&self) -> (f64, [f64; 3]) {
        let [depth, soft, collinear] = self.depths;
        let damping = |beyond: f64| if beyond > 0.0 { libm::exp(-2.0 * beyond) } else { 1.0 };
        let missing = |beyond: f64| beyond.max(0.0) - 0.5 * (1.0 - damping(beyond));
        let sampled = self.both() * damping(depth - soft - collinear);
        let exact = [
            0.5 * self.sizes[1] * missing(depth - collinear),
            self.sizes[0] * missing(depth - soft),
            0.25 * (depth * depth - missing(depth)),
        ];
        (sampled, exact.map(|exact| sampled + exact))
    }
}

/// A number from 0 up, whose density falls exponentially at these `rates` below `peak` and above it,
/// and its Jacobian.
fn peaked(u: f64, peak: f64, [rising, falling]: [f64; 2]) -> (f64, f64) {
    let tail = 1.0 / falling;
    let total = tail + if peak > 0.0 { -libm::expm1(-rising * peak) / rising } else { 0.0 };
    let area = total * u.max(1e-9);
    let (height, rate) = if area < tail {
        (area * falling, -falling)
    } else {
        (1.0 - (area - tail) * rising, rising)
    };
    ((peak + libm::log(height) / rate).max(0.0), total / height)
}

/// The ends of the rule at one set of jets. Near a beam they include its share of the collinear
/// counterterm, all but the term in δ(1 − z).
pub(crate) struct Ends {
    /// What multiplies ⟨T_l·T_m⟩, for m < l.
    pub(crate) soft: [[Orders; MAX_PARTONS]; MAX_PARTONS],
    /// What multiplies the Born term and the Casimir of the nearer parton.
    pub(crate) corner: Orders,
    /// What multiplies a kernel's orders ε⁰ and ε¹, and its spin correlation.
    collinear: [Orders; 3],
    sigma: f64,
    is_near_a_beam: bool,
}

impl Ends {
    /// `reference` is ln μ², for both scales.
    pub(crate) fn new(
        antenna: &Antenna<'_>,
        s: &Invariants,
        partons: usize,
        node: &Node,
        sharpness: u32,
        reference: f64,
    ) -> Self {
        let (&Node { sigma, v, sizes: [of_sigma, of_v], .. }, kind) = (node, antenna.kind);
        let shift = reference - libm::log(antenna.mass_squared);
        let series = |[double, single, finite]: [f64; 3]| {
            let finite = finite + shift * (single + 0.5 * shift * double);
            Orders { poles: [double, single + shift * double], next: finite, ..Orders::ZERO }
        };
        let counterterm = match kind.is_near_a_beam() {
            true => Orders { poles: [0.0, of_sigma], factorisation: -of_sigma, ..Orders::ZERO },
            false => Orders::ZERO,
        };
        let (end, depth) = (libm::log(kind.largest_v()), -node.depths[1]);
        let (sampled, [with_soft, with_collinear, with_corner]) = node.subtractions();
        let volume = libm::log(kind.measure(0.0, v)[0]);
        // At v = 0 every other parton is as good a partner, so each has the same share.
        let share = 1.0 / (partons - 1) as f64;

        let [cosine, sine] = node.azimuth;
        let logarithm = volume + end - node.depths[2] + libm::log(4.0 * sine * sine);
        let mut inside = series([0.0, -0.5 * of_v, 0.5 * of_v * logarithm - with_soft]);
        let finite = 0.25 * end * end + 0.5 * of_v * volume - of_sigma * (depth + end);
        let finite = finite + with_collinear - with_corner;
        let corner = series([0.5, of_sigma - 0.5 * end, finite]) - inside - counterterm;
        let mut soft = [[Orders::ZERO; MAX_PARTONS]; MAX_PARTONS];
        let mut add = |weight: Orders, azimuth: [f64; 2]| {
            for azimuth in [azimuth, azimuth.map(|part| -part)] {
                let (with, mut total) = (antenna.soft(s, v, azimuth), 0.0);
                let own = with[antenna.pair[0]] * with[antenna.pair[1]] / antenna.mass_squared;
                let mut eikonal = [[0.0; MAX_PARTONS]; MAX_PARTONS];
                for l in 1..partons {
                    for m in 0..l {
                        eikonal[l][m] = (own * s[l][m] / (with[l] * with[m])).abs().min(1e15);
                        total += eikonal[l][m].powi(sharpness as i32);
                    }
                }
                let factor = -antenna.mass_squared * v / (own * total);
                for l in 1..partons {
                    (0..l).for_each(|m| soft[l][m] += weight * (factor * eikonal[l][m]));
                }
            }
        };
        if partons > 3 {
            let (across, along) = libm::sincos(FRAC_PI_2 * node.tilt);
            let outside = series([0.0, 0.0, FRAC_PI_2 * of_v / across]);
            add(outside, [cosine, sine * along]);
            inside = inside - outside;
        }
        add(inside, node.azimuth);

        let fraction = 1.0 - sigma;
        let factor = match kind.is_near_a_beam() {
            true => share * sigma / fraction,
            false => share * sigma / (1.0 + (sigma / fraction).powi(sharpness as i32)),
        };
        let logarithm = depth + end + libm::log(kind.measure(sigma, 0.0)[0]);
        let collinear = [
            series([0.0, -of_sigma, of_sigma * logarithm - with_collinear]) + counterterm,
            series([0.0, 0.0, -of_sigma]),
            series([0.0, 0.0, -sampled]),
        ];
        let collinear = collinear.map(|weight| weight * factor);
        Self {
            soft,
            corner: corner * (2.0 * share),
            collinear,
            sigma,
            is_near_a_beam: kind.is_near_a_beam(),
        }
    }

    /// What multiplies the Born term at v = 0, and what multiplies |M·n|² less half the Born term.
    pub(crate) fn collinear(&self, limit: &Limit) -> [Orders; 2] {
        let (near, emission) = (parton(limit.is_from_gluon), parton(limit.is_soft));
        let fractions = [1.0 - self.sigma, self.sigma];
        let kernel = match self.is_near_a_beam {
            true => initial_splitting(near, emission, fractions),
            false => final_splitting(near, emission.anti(), fractions),
        };
        let kernel = kernel.expect("a limit is that of partons that join");
        let [leading, next, spin] = self.collinear;
        [leading * kernel.average[0] + next * kernel.average[1], spin * kernel.spin]
    }
}

/// A gluon, or a quark that stands for any.
pub(crate) fn parton(is_gluon: bool) -> Particle {
    if is_gluon { Particle::GLUON } else { Particle::UP }
}
