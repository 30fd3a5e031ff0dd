//! One channel at physical momenta that a user gives: checked, and with a count of digits.

use itertools::Itertools;
use triskelia_model::{Channel, Parameters, Particle};
use triskelia_numbers::DoubleDouble;

use crate::shape::Source;
use crate::{Library, Located, Long, Number, Scratch, Tree};

/// By how much of the total energy momenta may miss their mass shells and their conservation.
const TOLERANCE: f64 = 1e-6;
/// The total energies at which no tree overflows.
const ENERGIES: std::ops::RangeInclusive<f64> = 1e-12..=1e12;
/// The magnification of errors from which a point is taken in double-double.
const DELICATE: f64 = 1e5;
/// How many invariants and powers of them an error may enter through.
const MARGIN: f64 = 30.0;
/// What the couplings and the colour factors leave.
const MOST_DIGITS: u8 = 13;

/// Why momenta are no point of a channel. Particles are counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PointFault {
    /// An energy is not positive, or a component not finite.
    #[error(
        "particle {0} ({1}) needs a finite momentum with a positive energy, also if it comes in"
    )]
    Energy(usize, Particle),
    /// The total energy is out of range.
    #[error("the total energy is {0:e} GeV, but it must be from 1e-12 to 1e12")]
    Scale(f64),
    /// A massless particle is off its shell, by this much of the total energy.
    #[error(
        "particle {0} ({1}) is not massless: E − |p| is {2:.1e} of the total energy, and 1e-6 is \
         the most; the rows are E px py pz, in the order of the process"
    )]
    OffShell(usize, Particle, f64),
    /// Momentum is not conserved, by this much of the total energy.
    #[error(
        "momentum is not conserved: {0:.1e} of the total energy is missing, and 1e-6 is the most; \
         the incoming particles come first"
    )]
    Unbalanced(f64),
    /// A propagator is on its pole.
    #[error("the matrix element is singular: two particles are exactly collinear")]
    Singular,
}

/// |M|² at one point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BornValue {
    /// At g_s = 1, averaged over the initial states, and without the symmetry factor.
    pub value: f64,
    /// How many of its digits are right. The momenta are taken to be as uncertain as they are off
    /// shell or unbalanced.
    pub digits: u8,
}

/// The tree of one channel.
pub struct Born {
    channel: Channel,
    library: Library,
    located: Located,
}

fn leading<T: Number>(number: T) -> f64 {
    let mut cell = [0.0; 8];
    number.write(&mut cell);
    cell[0]
}

impl Born {
    /// `None` if the channel vanishes.
    pub fn new(channel: &Channel, parameters: &Parameters) -> Option<Self> {
        let mut library = Library::new(parameters);
        let located = library.locate(channel)?;
        Some(Self { channel: channel.clone(), library, located })
    }

    /// The value at each of some points, which have a physical momentum for each particle in the
    /// channel's order. Those near a singularity are taken in double-double.
    ///
    /// # Panics
    /// If the momenta do not make whole points.
    pub fn evaluate(&self, momenta: &[[DoubleDouble; 4]]) -> Vec<Result<BornValue, PointFault>> {
        let (tree, legs) = (self.tree(), self.located.legs.len());
        assert!(momenta.len().is_multiple_of(legs), "a point has {legs} momenta");
        let crossed =
            momenta.chunks(legs).flat_map(|point| {
                self.located.legs.iter().map(|&at| usize::from(at)).map(|at| {
                    point[at].map(|part| part.negated_if(at < self.channel.incoming().len()))
                })
            });
        let crossed = crossed.collect_vec();
        let rounded = crossed.iter().map(|p| p.map(DoubleDouble::leading)).collect_vec();
        let mut values = vec![0.0; momenta.len() / legs];
        tree.evaluate(&rounded, &mut Scratch::default(), &mut values);

        let points = crossed.chunks(legs).zip(rounded.chunks(legs)).zip(values);
        points.map(|((precise, rounded), value)| self.judge(precise, rounded, value)).collect()
    }

    /// Checks the tree's momenta of one point, and improves its `value` if that is delicate.
    fn judge(
        &self,
        precise: &[[DoubleDouble; 4]],
        rounded: &[[f64; 4]],
        mut value: f64,
    ) -> Result<BornValue, PointFault> {
        let mut error = self.miss(rounded)? + f64::EPSILON;
        let mut magnification = self.magnification(rounded);
        if magnification > DELICATE {
            let point = precise.iter().map(|p| p.map(Long)).collect_vec();
            error = self.miss(&point)? + 16.0 * f64::EPSILON * f64::EPSILON;
            magnification = self.magnification(&point);
            self.tree().evaluate_precisely(precise, std::slice::from_mut(&mut value));
        }
        if !value.is_finite() {
            return Err(PointFault::Singular);
        }
        let bound = MARGIN * error * magnification;
        let is_right = |&digit: &u8| bound * 10_u64.pow(digit.into()) as f64 <= 1.0;
        let digits = (1..=MOST_DIGITS).take_while(is_right).count() as u8;
        Ok(BornValue { value: self.located.factor * value, digits })
    }

    fn tree(&self) -> &Tree {
        self.library.tree(self.located.tree)
    }

    /// The energy that comes in, from the tree's momenta.
    fn energy<T: Number>(point: &[[T; 4]]) -> f64 {
        point.iter().map(|p| leading(p[0]).abs()).sum::<f64>() / 2.0
    }

    /// By how much of the total energy the tree's momenta miss their constraints.
    fn miss<T: Number>(&self, point: &[[T; 4]]) -> Result<f64, PointFault> {
        let places = self.located.legs.iter().map(|&at| usize::from(at));
        let legs =
            || places.clone().zip(point).map(|(at, p)| (at, self.channel.particles()[at], p));
        for (at, particle, p) in legs() {
            let sign = if at < self.channel.incoming().len() { -1.0 } else { 1.0 };
            if sign * leading(p[0]) <= 0.0 || !p.iter().all(|&part| leading(part).is_finite()) {
                return Err(PointFault::Energy(at + 1, particle));
            }
        }
        let energy = Self::energy(point);
        if !ENERGIES.contains(&energy) {
            return Err(PointFault::Scale(energy));
        }
        let mut most = 0.0_f64;
        for (at, particle, &[e, x, y, z]) in
            legs().filter(|leg| leg.1.is_parton() || leg.1.is_lepton())
        {
            let miss =
                leading(e.if_negative(-e, e) - (x * x).plus(y, y).plus(z, z).root()) / energy;
            if miss.abs() > TOLERANCE || miss.is_nan() {
                return Err(PointFault::OffShell(at + 1, particle, miss));
            }
            most = most.max(miss.abs());
        }
        let total = |axis: usize| point.iter().fold(T::constant(0.0), |sum, p| sum + p[axis]);
        let miss = (0..4).map(|axis| leading(total(axis)).abs() / energy).fold(0.0, f64::max);
        if miss > TOLERANCE { Err(PointFault::Unbalanced(miss)) } else { Ok(most.max(miss)) }
    }

    /// The total energy squared over the least invariant on which |M|² depends as a power. With a
    /// W that is any, since its numerators may be a single invariant.
    fn magnification<T: Number>(&self, point: &[[T; 4]]) -> f64 {
        let tree = self.tree();
        let (source, partons) = (tree.shape.source, tree.partons());
        let invariant = |(i, j): (usize, usize)| {
            let (p, q) = (point[i], point[j]);
            2.0 * leading((p[0] * q[0]).plus(-p[1], q[1]).plus(-p[2], q[2]).plus(-p[3], q[3]))
        };
        let legs = if source == Source::Charged { point.len() } else { partons };
        let pairs = (0..legs).tuple_combinations().map(|pair| invariant(pair).abs());
        let mut least = pairs.fold(f64::INFINITY, f64::min);
        if source.has_leptons() {
            let (s, [mass, width]) = (invariant((partons, partons + 1)), tree.resonance);
            least = least.min(s.abs()).min((s - mass * mass).abs().max(mass * width));
        }
        let energy = Self::energy(point);
        energy * energy / least
    }
}
