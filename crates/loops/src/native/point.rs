//! A point that is on shell to the last digit, and its sums of momenta.

use triskelia_model::{Channel, Particle};

use super::number::Real;
use crate::LoopError;

/// A set of legs, as bits.
pub(super) type Legs = usize;

/// By how much of the total energy the momenta may miss their constraints.
const TOLERANCE: f64 = 1e-6;

/// Refuses what is not a point of `channel`.
pub(crate) fn check(channel: &Channel, momenta: &[[f64; 4]], mu: f64) -> Result<(), LoopError> {
    let refuse = |reason: String| Err(LoopError::Point(reason));
    let particles = channel.particles();
    if momenta.len() != particles.len() {
        return refuse(format!("`{channel}` needs {} momenta", particles.len()));
    }
    if !(mu > 0.0 && mu.is_finite()) {
        return refuse(format!("the scale {mu} is not a positive number"));
    }
    let (incoming, outgoing) = momenta.split_at(channel.incoming().len());
    let total = |momenta: &[[f64; 4]], mu: usize| momenta.iter().map(|p| p[mu]).sum::<f64>();
    let is_small = |miss: f64| miss.abs() <= TOLERANCE * total(incoming, 0);
    for (place, (p, &particle)) in (1..).zip(momenta.iter().zip(particles)) {
        if !(p[0] > 0.0 && p.iter().all(|component| component.is_finite())) {
            return refuse(format!("momentum {place} must be finite, with a positive energy"));
        }
        if is_massless(particle) && !is_small(p[0] - length(p)) {
            return refuse(format!("momentum {place} is not massless"));
        }
    }
    if !(0..4).all(|mu| is_small(total(incoming, mu) - total(outgoing, mu))) {
        return refuse("the momenta are not conserved".to_owned());
    }
    Ok(())
}

fn is_massless(particle: Particle) -> bool {
    particle.is_parton() || particle.is_lepton()
}

fn length<R: Real>(p: &[R; 4]) -> R {
    (p[1] * p[1] + p[2] * p[2] + p[3] * p[3]).root()
}

/// The momenta in their rest frame, all incoming, in units of their total mass.
pub(super) struct Point<R> {
    pub(super) momenta: Vec<[R; 4]>,
    /// The total mass in GeV.
    pub(super) mass: f64,
    /// γ² of the boost to this frame, by which it magnifies rounding errors.
    pub(super) boost: f64,
}

impl<R: Real> Point<R> {
    /// The exact point next to `momenta`. Each outgoing one is first moved by about `nudge` of its
    /// size, which takes the point off any surface where a Gram determinant vanishes.
    pub(super) fn new(channel: &Channel, momenta: &[[f64; 4]], nudge: f64) -> Self {
        let (incoming, particles) = (channel.incoming().len(), channel.particles());
        let unit = R::constant(libm::ldexp(1.0, -libm::frexp(momenta[0][0]).1));
        let mut momenta: Vec<[R; 4]> =
            momenta.iter().map(|p| p.map(|x| R::constant(x) * unit)).collect();
        if nudge > 0.0 {
            for (leg, p) in momenta.iter_mut().enumerate().skip(incoming) {
                for mu in 1..4 {
                    p[mu] = p[mu] + p[0] * R::constant(nudge * scattered(4 * leg + mu));
                }
            }
        }
        let (mut mass, mut boost) = (1.0 / unit.nearest(), 1.0);
        // The second boost mends the rounding errors of the first.
        for _ in 0..2 {
            let mut total = [R::constant(0.0); 4];
            for (p, &particle) in momenta.iter_mut().zip(particles).skip(incoming) {
                if is_massless(particle) {
                    p[0] = length(p);
                }
                total = std::array::from_fn(|mu| total[mu] + p[mu]);
            }
            let spatial = length(&total);
            let inverse = R::constant(1.0) / ((total[0] - spatial) * (total[0] + spatial)).root();
            let u = total.map(|x| x * inverse);
            for p in &mut momenta {
                let energy = u[0] * p[0] - u[1] * p[1] - u[2] * p[2] - u[3] * p[3];
                let along = (p[0] + energy) / (u[0] + R::constant(1.0));
                *p = [energy, p[1] - along * u[1], p[2] - along * u[2], p[3] - along * u[3]]
                    .map(|x| x * inverse);
            }
            mass /= inverse.nearest();
            boost *= u[0].nearest() * u[0].nearest();
        }
        for p in &mut momenta[incoming..] {
            *p = p.map(|x| -x);
        }
        if incoming == 2 {
            let (half, p) = (R::constant(0.5), momenta[0]);
            let [_, x, y, z] = p.map(|x| x * half / length(&p));
            momenta[..2].copy_from_slice(&[[half, x, y, z], [half, -x, -y, -z]]);
        }
        Self { momenta, mass, boost }
    }

    pub(super) fn rounded<S: Real>(&self) -> Point<S> {
        let momenta = self.momenta.iter().map(|p| p.map(R::rounded)).collect();
        Point { momenta, mass: self.mass, boost: self.boost }
    }

    /// 2p·q of two massless particles, from the chord between their directions, and the size that
    /// its rounding error is relative to.
    pub(super) fn invariant(&self, first: usize, second: usize) -> (R, f64) {
        let (p, q) = (self.momenta[first], self.momenta[second]);
        let chord = |mu: usize| p[mu] * q[0] - q[mu] * p[0];
        let square = chord(1) * chord(1) + chord(2) * chord(2) + chord(3) * chord(3);
        (square / (p[0] * q[0]), square.nearest().sqrt())
    }
}

/// A fixed sequence of numbers, scattered between −1 and 1.
pub(super) const fn scattered(index: usize) -> f64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ (mixed >> 31)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (mixed >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
}

/// The momentum of a set of legs.
#[derive(Clone, Copy)]
pub(super) struct Sum<R> {
    pub(super) momentum: [R; 4],
    pub(super) square: R,
    /// The sizes that the rounding errors of these two are relative to.
    pub(super) sizes: [f64; 2],
}

impl<R: Real> Sum<R> {
    pub(super) fn rounded<S: Real>(&self) -> Sum<S> {
        let Self { momentum, square, sizes } = *self;
        Sum { momentum: momentum.map(R::rounded), square: square.rounded(), sizes }
    }
}

/// The sum for each set of legs. They are the particles `partons`, and then perhaps a boson.
pub(super) fn sums<R: Real>(point: &Point<R>, partons: &[usize], has_boson: bool) -> Vec<Sum<R>> {
    let (count, zero) = (partons.len(), R::constant(0.0));
    let all: Legs = (1 << (count + usize::from(has_boson))) - 1;
    let mut sums = vec![Sum { momentum: [zero; 4], square: zero, sizes: [0.0; 2] }; all + 1];
    for legs in 1..1_usize << count {
        let first = legs.trailing_zeros() as usize;
        let (rest, p) = (legs & (legs - 1), point.momenta[partons[first]]);
        let mut sum = sums[rest];
        sum.momentum = std::array::from_fn(|mu| sum.momentum[mu] + p[mu]);
        sum.sizes[0] += p[0].nearest().abs();
        if rest.is_power_of_two() {
            (sum.square, sum.sizes[1]) =
                point.invariant(partons[first], partons[rest.ilog2() as usize]);
        } else {
            for other in (0..count).filter(|other| rest >> other & 1 == 1) {
                let pair = sums[1 << first | 1 << other];
                sum.square = sum.square + pair.square;
                sum.sizes[1] += pair.sizes[1];
            }
        }
        sums[legs] = sum;
    }
    for legs in 0..=all {
        let is_greater = 2 * legs.count_ones() as usize > count;
        if if has_boson { legs >> count == 1 } else { is_greater } {
            let other = sums[all ^ legs];
            sums[legs] = Sum { momentum: other.momentum.map(|x| -x), ..other };
        }
    }
    sums
}
