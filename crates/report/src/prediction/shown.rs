//! From the sums of a run to the numbers that are shown: another coupling, a ratio, and the bands.
//!
//! Errors are propagated linearly from the central sums.

use std::f64::consts::TAU;

use itertools::iproduct;
use triskelia_densities::Beta;

use super::{Coupling, Prediction, Rate, Running, Spectrum, Tally, View};
use crate::sheet::{Curve, Figure};
use crate::{Binning, Normalisation};

/// For each order, a sum over both.
type Matrix = [[f64; 2]; 2];
const IDENTITY: Matrix = [[1.0, 0.0], [0.0, 1.0]];

/// A rate as it is shown.
struct Shown {
    /// Both orders, at each point of the band and then for each member.
    values: Vec<[f64; 2]>,
    /// How its central orders change with those of its own sum, and of the divisor's.
    slopes: [Matrix; 2],
}

/// The bins of a spectrum as they are shown, with the covariance at each order if that is known.
pub(super) struct Presented {
    pub(super) figure: Figure,
    pub(super) covariances: Vec<Vec<Vec<f64>>>,
}

impl Coupling {
    /// What takes the central sums of `run`, for a Born term with this `power` of αs, to `ratio`
    /// times the new scale.
    fn matrix(self, run: Running, power: u32, ratio: f64) -> Option<Matrix> {
        let (beta, logarithm) = (Beta::new(3.0, 5.0), 2.0 * libm::log(ratio * self.scale));
        let a = beta.run(self.alpha_s / TAU, logarithm)?;
        let change = a / (run.alpha_s / TAU);
        let leading = libm::pow(change, power.into());
        let lo = 1.0 + a * f64::from(power) * beta.0[0] * logarithm - change;
        Some([[leading, 0.0], [leading * lo, leading * change]])
    }
}

impl View {
    pub(super) fn check(&self, tally: &Tally) -> Result<(), String> {
        if let Some(coupling @ Coupling { alpha_s, scale }) = self.coupling {
            let run = tally.running.ok_or(
                "this run cannot be moved to another alpha_s or scale, as only one without hadrons \
                 and a Yukawa coupling, at a constant scale, can: run it again",
            )?;
            if !(1e-6..=1.0).contains(&alpha_s) || !(1e-3..=1e3).contains(&scale) {
                return Err(
                    "alpha_s must be from 1e-6 to 1, and the scale from 0.001 to 1000".into()
                );
            }
            if tally.scales.iter().any(|[ratio, _]| coupling.matrix(run, 0, *ratio).is_none()) {
                return Err("alpha_s is above 1 at a scale that the band reaches".to_owned());
            }
        }
        if self.normalisation.is_some() {
            let divisor = self.divisor(tally).ok_or(
                "the total rate of this run is infinite, so it cannot be normalised to that",
            )?;
            let orders = tally.orders();
            if !divisor.values.iter().flat_map(|both| &both[..orders]).all(|&total| total > 1e-30) {
                return Err("the total rate is not positive at every scale, so the run cannot be \
                            normalised to it"
                    .to_owned());
            }
        }
        Ok(())
    }

    /// What gives a rate at the chosen coupling.
    fn mover(&self, tally: &Tally, is_denominator: bool) -> impl Fn(&Rate) -> Shown + use<> {
        let matrices: Option<Vec<_>> = self.coupling.zip(tally.running).map(|(coupling, run)| {
            let power = if is_denominator { run.denominator_power } else { run.born_power };
            tally
                .scales
                .iter()
                .filter_map(|[ratio, _]| coupling.matrix(run, power, *ratio))
                .collect()
        });
        let members = tally.members();
        move |rate| {
            // A run at leading order is taken to have no correction, which is never shown.
            let both = |lo: &[f64], nlo: &[f64], n: usize| [lo[n], *nlo.get(n).unwrap_or(&lo[n])];
            let central = both(&rate.lo, &rate.nlo, 0);
            let mut values: Vec<_> = match &matrices {
                Some(matrices) => matrices.iter().map(|matrix| apply(matrix, central)).collect(),
                None => (0..rate.lo.len()).map(|n| both(&rate.lo, &rate.nlo, n)).collect(),
            };
            values.extend((0..members).map(|n| match rate.lo_members.is_empty() {
                true => central,
                false => both(&rate.lo_members, &rate.nlo_members, n),
            }));
            let own = matrices.as_ref().map_or(IDENTITY, |matrices| matrices[0]);
            Shown { values, slopes: [own, Matrix::default()] }
        }
    }

    fn divisor(&self, tally: &Tally) -> Option<Shown> {
        Some(self.mover(tally, tally.denominator.is_some())(tally.divisor()?))
    }
}

impl Tally {
    pub(super) fn divisor(&self) -> Option<&Rate> {
        self.denominator.as_ref().or(self.total.as_ref())
    }
}

impl Shown {
    fn over(self, total: &Self, how: Normalisation) -> Self {
        let ratio = |(&rate, &total)| apply(&how.weights(total), rate);
        let (rate, central) = (self.values[0], total.values[0]);
        Self {
            values: self.values.iter().zip(&total.values).map(ratio).collect(),
            slopes: [
                product(&how.weights(central), &self.slopes[0]),
                product(&how.slopes(rate, central), &total.slopes[0]),
            ],
        }
    }
}

impl Prediction {
    /// The total, which is never normalised.
    pub(super) fn total(&self) -> Option<Figure> {
        let rates = vec![self.tally.total.clone()?];
        Some(self.present(&Spectrum::new("total", Binning::Mean, Vec::new(), rates), None).figure)
    }

    pub(super) fn distributions(&self) -> impl Iterator<Item = Presented> {
        self.tally.spectra.iter().map(|spectrum| self.present(spectrum, self.view.normalisation))
    }

    fn present(&self, spectrum: &Spectrum, normalisation: Option<Normalisation>) -> Presented {
        let (tally, bins) = (&self.tally, spectrum.rates.len());
        let (mover, divisor) = (self.view.mover(tally, false), self.view.divisor(tally));
        let show = |rate| match normalisation.zip(divisor.as_ref()) {
            Some((how, total)) => mover(rate).over(total, how),
            None => mover(rate),
        };
        let shown: Vec<_> = spectrum.rates.iter().map(show).collect();

        // The divisor is the rate after the last bin.
        let has_divisor = self.is_correlated_with_divisor(spectrum);
        let of_sums = |[one, i]: [usize; 2], [other, j]: [usize; 2]| {
            let known =
                spectrum.covariance.as_ref().filter(|_| has_divisor || one.max(other) < bins);
            match spectrum.rates.get(one).or(tally.divisor()).filter(|_| one == other) {
                Some(rate) if i != j => rate.covariance,
                Some(rate) => libm::pow([rate.lo_error, rate.nlo_error][i], 2.0),
                None => known.map_or(0.0, |known| known.at(2 * one + i, 2 * other + j)),
            }
        };
        let covariance = |order: usize, one: usize, other: usize| -> f64 {
            let terms = |bin: usize| {
                let slopes = shown[bin].slopes;
                iproduct!(0..2, 0..2).map(move |(k, i)| ([[bin, bins][k], i], slopes[k][order][i]))
            };
            let pairs = iproduct!(terms(one.min(other)), terms(one.max(other)));
            pairs.map(|((i, x), (j, y))| x * y * of_sums(i, j)).sum()
        };
        let curve = |order: usize| {
            let mut curve = Curve::default();
            for (bin, shown) in shown.iter().enumerate() {
                let values: Vec<_> = shown.values.iter().map(|both| both[order]).collect();
                let (central, (scales, members)) = (values[0], values.split_at(tally.scales.len()));
                curve.values.push(central);
                curve.errors.push(covariance(order, bin, bin).max(0.0).sqrt());
                curve.band.push(
                    [f64::min, f64::max].map(|end| scales.iter().copied().fold(central, end)),
                );
                let pdf = tally.pdf_rule.map(|rule| rule.errors(members));
                curve.pdf.extend(pdf.map(|[down, up]| [central - down, central + up]));
            }
            curve
        };
        let matrix = |order| {
            let row = |one| (0..bins).map(|other| covariance(order, one, other)).collect();
            (0..bins).map(row).collect()
        };

        let inherited = (normalisation.and(tally.divisor()).and_then(Rate::verdict))
            .map(|reason| format!("the total that it is divided by is doubtful: {reason}"));
        let doubt =
            |(bin, rate): (usize, &Rate)| Some((bin, rate.verdict().or(inherited.clone())?));
        let figure = Figure {
            observable: spectrum.observable.clone(),
            unit: spectrum.unit.clone(),
            binning: spectrum.binning,
            edges: spectrum.edges.clone(),
            coefficients: Vec::new(),
            orders: (0..tally.orders()).map(curve).collect(),
            doubts: spectrum.rates.iter().enumerate().filter_map(doubt).collect(),
            reference: spectrum.reference.clone(),
        };
        let known = if spectrum.covariance.is_some() { figure.orders.len() } else { 0 };
        Presented { figure, covariances: (0..known).map(matrix).collect() }
    }

    pub(super) fn is_correlated_with_divisor(&self, spectrum: &Spectrum) -> bool {
        let rates = spectrum.covariance.as_ref().map_or(0, |covariance| covariance.rates());
        self.tally.denominator.is_none() && rates > spectrum.rates.len()
    }
}

fn apply(matrix: &Matrix, [lo, nlo]: [f64; 2]) -> [f64; 2] {
    matrix.map(|[of_lo, of_nlo]| of_lo * lo + of_nlo * nlo)
}

fn product(left: &Matrix, right: &Matrix) -> Matrix {
    left.map(|[of_lo, of_nlo]| [0, 1].map(|n| of_lo * right[0][n] + of_nlo * right[1][n]))
}
