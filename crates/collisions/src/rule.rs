//! The rule for J, whose weights are Laurent series and whose mean is exact.
//!
//! For each of σ and v, ∫₀¹ t^(−1−ε) g(t) dt is the mean of t^(−1−ε) (g(t) − g(0)) − g(0)/ε. So g
//! is needed in four dimensions at inner nodes, and in D dimensions only where the emission is soft
//! or collinear. There it factorises, and comes to coefficients of the Born term and its correlations.
//!
//! The product of the two rules has two pieces, which want different nodes and so are sampled apart.
//! The inner one is g less its limits, and is finite. The other is along the edges, and has the poles.

use std::f64::consts::{FRAC_PI_2, PI};

use triskelia_amplitudes::limits::{final_splitting, initial_splitting};
use triskelia_model::Particle;

use crate::emission::Antenna;
use crate::event::{Invariants, MAX_PARTONS};
use crate::ledger::Orders;
use crate::terms::Limit;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Piece {
    #[default]
    Inner,
    Edges,
}

impl Piece {
    /// The coordinates of a node: σ, v, φ and, on the edges of more than three partons, χ.
    pub(crate) fn dimensions(self, partons: usize) -> usize {
        if self == Self::Edges && partons > 3 { 4 } else { 3 }
    }
}

/// How slowly the density of inner nodes falls with −ln σ² and with −ln v, towards the edges.
pub(crate) type Tails = [f64; 2];

/// A node. It is taken at two opposite azimuths, between which most of the variance cancels.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Node {
    pub(crate) piece: Piece,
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
}

impl Node {
    /// A bin changes with a probability of about σ√v. These keep the variance of that well finite.
    pub(crate) const FOR_BINS: Tails = [5.0, 5.0];
    /// At fixed jets the integrand is smooth in √σ and in √v.
    pub(crate) const FOR_JETS: Tails = [3.0, 1.5];

    /// `depth` is ln(1/σ²v), with v over its largest value, about where the sector ends.
    pub(crate) fn new(
        piece: Piece,
        u: &[f64; 4],
        tails: Tails,
        antenna: &Antenna<'_>,
        depth: f64,
    ) -> Self {
        // Off a beam the emission is spread evenly in ln(1 − σ), as far as the beam has momentum.
        let stretch = antenna.near_fraction().map(|x| 1.0 - 0.35 * libm::log(x));
        let peak = if piece == Piece::Edges { 0.0 } else { depth };
        let rates = match piece {
            Piece::Edges => [[1.0, 1.0 / 3.0], [1.0, 0.5]],
            Piece::Inner => [[0.02, 1.0 / tails[0]], [0.3, 1.0 / tails[1]]],
        };
        let (mut soft, mut first) = peaked(u[0], peak, rates[0]);
        let mut sigma = libm::exp(-0.5 * soft);
        if let Some(power) = stretch {
            let (plain, lost) =
                (sigma, libm::expm1(power * libm::log1p(-sigma.min(1.0 - f64::EPSILON))));
            (sigma, soft) = (-lost, -2.0 * libm::log(-lost));
            first *= power * (1.0 + lost) * plain / ((1.0 - plain).max(f64::EPSILON) * sigma);
        }
        let (collinear, second) = peaked(u[1], (peak - soft).max(0.0), rates[1]);
        let (sine, cosine) = libm::sincos(PI * u[2].max(1e-12));
        Self {
            piece,
            sigma: sigma.min(1.0 - f64::EPSILON),
            v: antenna.kind.largest_v() * libm::exp(-collinear),
            azimuth: [cosine, sine],
            tilt: u[3].max(1e-9),
            sizes: [0.5 * first, second],
            depths: [depth, soft, collinear],
        }
    }

    /// What multiplies W R at each of the two azimuths.
    pub(crate) fn inner(&self, antenna: &Antenna<'_>) -> f64 {
        let ([_, jacobian], [first, second]) =
            (antenna.kind.measure(self.sigma, self.v), self.sizes);
        0.5 * first * second * antenna.mass_squared * self.sigma * self.sigma * self.v * jacobian
    }

    /// The emission's transverse momentum over that at which its sector ends.
    pub(crate) fn size(&self) -> f64 {
        let [depth, soft, collinear] = self.depths;
        libm::exp(0.5 * (depth - soft - collinear))
    }

    /// The weights of the limits that the inner piece takes from g.
    ///
    /// Beyond the end of the sector nothing cancels them, so sampling them there would only add
    /// noise. They are damped, and the edges put back exactly what that leaves out.
    fn subtracted(&self) -> Weights {
        let [depth, soft, collinear] = self.depths;
        let weight =
            Orders::next(self.sizes[0] * self.sizes[1] * damping(depth - soft - collinear));
        let (minus, zero) = (weight * -1.0, Orders::ZERO);
        Weights { soft: [minus, zero], corner: weight, collinear: [minus, zero, minus] }
    }

    /// The weights on the edges, with both scales at ln μ² = `reference`. Near a beam they include
    /// its share of the collinear counterterm, all but the term in δ(1 − z).
    fn on_edges(&self, antenna: &Antenna<'_>, reference: f64) -> Weights {
        let Self { sizes: [of_sigma, of_v], depths: [depth, soft, collinear], .. } = *self;
        let (kind, shift) = (antenna.kind, reference - libm::log(antenna.mass_squared));
        let series = |[double, single, finite]: [f64; 3]| {
            let finite = finite + shift * (single + 0.5 * shift * double);
            Orders { poles: [double, single + shift * double], next: finite, ..Orders::ZERO }
        };
        let counterterm = match kind.is_near_a_beam() {
            true => Orders { poles: [0.0, of_sigma], factorisation: -of_sigma, ..Orders::ZERO },
            false => Orders::ZERO,
        };
        // The integral of what the damping leaves out, along a line that goes so far beyond the end.
        let missing = |beyond: f64| beyond.max(0.0) - 0.5 * (1.0 - damping(beyond));
        let (end, volume) = (libm::log(kind.largest_v()), libm::log(kind.measure(0.0, self.v)[0]));

        // Each edge is integrated less the corner, which takes the rest.
        let logarithm = volume + end - collinear + libm::log(4.0 * self.azimuth[1].powi(2));
        let inside = series([0.0, -1.0, logarithm - missing(depth - collinear)]) * (0.5 * of_v);
        let outside = Orders::next(FRAC_PI_2 * of_v / libm::sin(FRAC_PI_2 * self.tilt));
        let along =
            series([0.0, -1.0, end - soft - missing(depth - soft)]) * of_sigma + counterterm;
        let finite = 0.25 * (end * end + missing(depth) - depth * depth) + 0.5 * of_v * volume;
        let volume = Orders::next(of_sigma * libm::log(kind.measure(self.sigma, 0.0)[0]));
        Weights {
            soft: [inside, outside],
            corner: series([0.5, -0.5 * end, finite]) - inside - along,
            collinear: [along + volume, Orders::next(-of_sigma), Orders::ZERO],
        }
    }
}

fn damping(beyond: f64) -> f64 {
    if beyond > 0.0 { libm::exp(-2.0 * beyond) } else { 1.0 }
}

/// A number from 0 up, whose density falls exponentially at these `rates` below `peak` and above it,
/// and its Jacobian.
fn peaked(u: f64, peak: f64, [rising, falling]: [f64; 2]) -> (f64, f64) {
    let tail = 1.0 / falling;
    let total = tail + if peak > 0.0 { (1.0 - libm::exp(-rising * peak)) / rising } else { 0.0 };
    let area = total * u.max(1e-9);
    let (height, rate) = if area < tail {
        (area * falling, -falling)
    } else {
        (1.0 - (area - tail) * rising, rising)
    };
    ((peak + libm::log(height) / rate).max(0.0), total / height)
}

/// What multiplies g where it factorises.
struct Weights {
    /// At σ = 0: in four dimensions, and for the change as the azimuth leaves them.
    soft: [Orders; 2],
    /// At σ = 0 and v = 0.
    corner: Orders,
    /// At v = 0: for the orders ε⁰ and ε¹ of the mean over the azimuth, and for the spin correlation.
    collinear: [Orders; 3],
}

/// The limits that a node needs, as coefficients of the Born term and its correlations.
pub(crate) struct Limits<'a> {
    antenna: &'a Antenna<'a>,
    node: &'a Node,
    weights: Weights,
    partons: usize,
    sharpness: i32,
}

impl<'a> Limits<'a> {
    /// `reference` is ln μ², for both scales.
    pub(crate) fn new(
        antenna: &'a Antenna<'a>,
        node: &'a Node,
        partons: usize,
        sharpness: u32,
        reference: f64,
    ) -> Self {
        let weights = match node.piece {
            Piece::Inner => node.subtracted(),
            Piece::Edges => node.on_edges(antenna, reference),
        };
        Self { antenna, node, weights, partons, sharpness: sharpness as i32 }
    }

    /// At v = 0 every other parton is as good a partner, so each has the same share of the sector.
    fn share(&self) -> f64 {
        1.0 / (self.partons - 1) as f64
    }

    /// What multiplies the Born term and the Casimir of the nearer parton.
    pub(crate) fn corner(&self) -> Orders {
        self.weights.corner * (2.0 * self.share())
    }

    /// The soft limit is the sum of two terms, each a weight times Σ table × ⟨T_l·T_m⟩ for m < l.
    pub(crate) fn soft(&self, s: &Invariants) -> [(Orders, Invariants); 2] {
        let ([inside, outside], [cosine, sine]) = (self.weights.soft, self.node.azimuth);
        let flat = self.eikonals(s, self.node.azimuth);
        if self.node.piece.dimensions(self.partons) < 4 {
            return [(inside, flat), (Orders::ZERO, flat)];
        }
        let tilted = self.eikonals(s, [cosine, sine * libm::cos(FRAC_PI_2 * self.node.tilt)]);
        [(inside - outside, flat), (outside, tilted)]
    }

    /// g at σ = 0 for each pair's colour correlation, as the mean of two opposite azimuths.
    fn eikonals(&self, s: &Invariants, azimuth: [f64; 2]) -> Invariants {
        let Self { antenna, node, partons, .. } = *self;
        let [mut sum, mut ratios] = [[[0.0; MAX_PARTONS]; MAX_PARTONS]; 2];
        for with in antenna.soft(s, node.v, azimuth) {
            let own = with[antenna.pair[0]] * with[antenna.pair[1]] / antenna.mass_squared;
            let (inverses, mut total) = (with.map(|with| 1.0 / with), 0.0);
            for l in 1..partons {
                for m in 0..l {
                    ratios[l][m] = (own * s[l][m] * inverses[l] * inverses[m]).abs().min(1e15);
                    total += ratios[l][m].powi(self.sharpness);
                }
            }
            let factor = -antenna.mass_squared * node.v / (own * total);
            (1..partons).for_each(|l| (0..l).for_each(|m| sum[l][m] += factor * ratios[l][m]));
        }
        sum
    }

    /// What multiplies the Born term at v = 0, and what multiplies |M·n|² less half the Born term.
    pub(crate) fn collinear(&self, limit: &Limit) -> [Orders; 2] {
        let (near, emission) = (parton(limit.is_from_gluon), parton(limit.is_soft));
        let fractions @ [kept, sigma] = [1.0 - self.node.sigma, self.node.sigma];
        let (kernel, divisor) = match self.antenna.kind.is_near_a_beam() {
            true => (initial_splitting(near, emission, fractions), kept),
            false => {
                let sectors = 1.0 + (sigma / kept).powi(self.sharpness);
                (final_splitting(near, emission.anti(), fractions), sectors)
            }
        };
        let kernel = kernel.expect("a limit is that of partons that join");
        let ([leading, next, spin], factor) =
            (self.weights.collinear, self.share() * sigma / divisor);
        [
            (leading * kernel.average[0] + next * kernel.average[1]) * factor,
            spin * (factor * kernel.spin),
        ]
    }
}

/// A gluon, or a quark that stands for any.
pub(crate) fn parton(is_gluon: bool) -> Particle {
    if is_gluon { Particle::GLUON } else { Particle::UP }
}
