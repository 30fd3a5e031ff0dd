//! How fast the columns grow towards a limit.

use triskelia_program::{MAX_WORDS, Words};

use super::survey::{SLACK, Survey};
use crate::SeriesError;
use crate::emission::{Direction, Place};
use crate::number::estimates;

/// The two points of a measurement are this many factors of two apart.
const SEPARATION: i32 = 8;

/// An emission with its direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    pub(super) place: Place<f64>,
    pub(super) direction: [Words; 2],
}

impl Probe {
    pub(super) fn at(place: Place<f64>, direction: Direction) -> Self {
        Self { place, direction: direction.map(Words::from) }
    }
}

/// The highest power of one over the distance, and a column that has it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Growth {
    /// It is −∞ if every column vanishes.
    pub(super) power: f64,
    pub(super) column: usize,
}

/// A singularity that the weight must suppress.
pub(super) struct Demand {
    pub(super) limit: String,
    pub(super) sharpness: u32,
    pub(super) column: usize,
}

impl Demand {
    /// For a weight that falls as the `step` times P-th power of the distance, and a measure that
    /// falls as its `dimension`-th.
    pub(super) fn new(limit: String, growth: Growth, dimension: f64, step: f64) -> Self {
        let sharpness = ((growth.power + SLACK - dimension) / step).floor() + 1.0;
        Self { limit, sharpness: sharpness.max(0.0) as u32, column: growth.column }
    }
}

impl Survey<'_> {
    /// The growth along a `path`, at the distance 2^−`depth`. If no precision gives the values
    /// there, points that are further away are tried.
    pub(super) fn growth(
        &self,
        depth: i32,
        path: &dyn Fn(f64) -> Probe,
    ) -> Result<Growth, SeriesError> {
        let columns = &self.compiled.columns;
        let mut families = vec![None; self.compiled.bare.outputs()];
        let mut factors = vec![None; self.compiled.factors.outputs()];
        for (depth, words) in
            [(depth, 2), (depth, MAX_WORDS), (depth / 2, MAX_WORDS), (4, MAX_WORDS)]
        {
            let inputs = |depth: i32| -> Result<_, SeriesError> {
                let Probe { place, direction } = path(0.5_f64.powi(depth));
                Ok(self.geometry.values(&self.geometry.emission(place.lifted())?, direction))
            };
            let points = [inputs(depth)?, inputs(depth + SEPARATION)?];
            let parts =
                [(&self.compiled.bare, &mut families), (&self.compiled.factors, &mut factors)];
            for (executable, powers) in parts {
                let values = estimates(executable, words, &points);
                for (power, (far, near)) in powers.iter_mut().zip(values[0].iter().zip(&values[1]))
                {
                    *power = power.or(slope(*far, *near));
                }
            }
            if families.iter().chain(&factors).all(Option::is_some) {
                break;
            }
        }
        // What is lost in the rounding of 64 digits at every distance is zero.
        let known = |power: &Option<f64>| power.unwrap_or(f64::NEG_INFINITY);
        let powers = columns.parts.iter().enumerate().map(|(column, &[family, factor])| {
            let orders = &families[family * columns.orders()..][..columns.orders()];
            let own = orders.iter().map(known).fold(f64::NEG_INFINITY, f64::max);
            Growth { power: own + known(&factors[factor]), column }
        });
        let none = Growth { power: f64::NEG_INFINITY, column: 0 };
        Ok(powers.fold(none, |best, next| if next.power > best.power + 0.01 { next } else { best }))
    }
}

/// The power between two values with their errors, if both are known.
fn slope(far: (Words, f64), near: (Words, f64)) -> Option<f64> {
    if [far, near].iter().all(|(value, error)| value.leading() == 0.0 && *error == 0.0) {
        return Some(f64::NEG_INFINITY);
    }
    let size = |(value, error): (Words, f64)| {
        Some(value.leading().abs()).filter(|size| size.is_finite() && error < 0.01 * size)
    };
    Some((size(near)?.log2() - size(far)?.log2()) / f64::from(SEPARATION))
}
