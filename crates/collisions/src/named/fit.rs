//! What V/B has besides the logarithms of its poles, as far as a few loops show it.

use itertools::Itertools;
use triskelia_engine::pack::{Pack, ZERO, lanes, ln};
use triskelia_engine::{Partons, Sample};
use triskelia_numbers::Float;

const FEATURES: usize = 6;

/// A constant for each family of Born terms, plus a polynomial in the jets' largest and least scales.
#[derive(Clone, Debug)]
pub(super) struct Fit {
    pub(super) constants: Vec<f64>,
    coefficients: [f64; FEATURES],
    /// The polynomial is constant outside this box, where it has not been seen.
    ranges: [[f64; 2]; 2],
}

/// ln(s/μ²) for the sum of all the invariants, and for the least ρ.
pub(super) fn scales(jets: &Partons, sample: &Sample) -> [Pack; 2] {
    let sum = (1..jets.count).flat_map(|l| &jets.s[l][..l]).fold(ZERO, |sum, &s| sum + s);
    [sum, sample.resolution.min(sum)].map(|s| ln(s) - sample.reference)
}

impl Fit {
    pub(super) fn none(families: usize) -> Self {
        Self {
            constants: vec![0.0; families],
            coefficients: [0.0; FEATURES],
            ranges: [[0.0; 2]; 2],
        }
    }

    #[inline]
    fn features(&self, scales: [f64; 2]) -> [f64; FEATURES] {
        let [x, y] = [0, 1].map(|at| {
            let [low, high] = self.ranges[at];
            scales[at].max(low).min(high) - 0.5 * (low + high)
        });
        [1.0, x, y, x * x, x * y, y * y]
    }

    /// The polynomial.
    pub(super) fn curve(&self, jets: &Partons, sample: &Sample) -> Pack {
        let [x, y] = scales(jets, sample);
        lanes!(n => {
            self.features([x.0[n], y.0[n]]).iter().zip(self.coefficients).map(|(x, y)| x * y).sum()
        })
    }

    /// The least squares through `points`, each a family, its scales and a value. Whatever has few
    /// points stays near zero.
    pub(super) fn through(families: usize, mut points: Vec<(usize, [f64; 2], f64)>) -> Self {
        let mut fit = Self::none(families);
        for (at, range) in
            fit.ranges.iter_mut().enumerate().filter(|_| points.len() >= 8 * FEATURES)
        {
            let all = || points.iter().map(|point| point.1[at]);
            *range = [all().fold(f64::INFINITY, f64::min), all().fold(f64::NEG_INFINITY, f64::max)];
        }
        let (features, mut counts) =
            (points.iter().map(|it| fit.features(it.1)).collect_vec(), vec![0.3; families]);
        points.iter().for_each(|point| counts[point.0] += 1.0);
        for _ in 0..50 {
            for (at, coefficient) in fit.coefficients.iter_mut().enumerate() {
                let column = || features.iter().map(|row| row[at]);
                let slope = column().zip(&points).map(|(x, point)| x * point.2).sum::<f64>();
                let stiffness = if at == 0 { 0.0 } else { 1.0 };
                let step = (slope - stiffness * *coefficient)
                    / (stiffness + column().map(|x| x * x).sum::<f64>());
                *coefficient += step;
                column().zip(&mut points).for_each(|(x, point)| point.2 -= step * x);
            }
            let mut steps = fit.constants.iter().map(|constant| -0.3 * constant).collect_vec();
            points.iter().for_each(|point| steps[point.0] += point.2);
            points.iter_mut().for_each(|point| point.2 -= steps[point.0] / counts[point.0]);
            fit.constants
                .iter_mut()
                .zip(steps)
                .zip(&counts)
                .for_each(|((sum, step), count)| *sum += step / count);
        }
        fit
    }
}
