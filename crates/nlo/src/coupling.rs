//! From the coefficients of a run to rates, at a coupling and a renormalisation scale.

use std::f64::consts::TAU;

use num_traits::ToPrimitive;
use serde::Serialize;
use triskelia_field::Rational;

use crate::{Histogram, NloError, Process, Run};

/// The strong coupling, and the scale at which a rate is expanded in it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Coupling {
    alpha_s: f64,
    scale: f64,
}

impl Coupling {
    /// αs(Q) for a plot that is given no other: its value at the mass of the Z boson.
    pub const ALPHA_S: f64 = 0.118;

    /// The coupling that is `alpha_s` at Q in the MS-bar scheme, used at μ = `scale` × Q.
    pub fn new(alpha_s: f64, scale: f64) -> Result<Self, NloError> {
        if !(1e-6..=1.0).contains(&alpha_s) {
            return Err(NloError::Settings("alpha_s must be from 1e-6 to 1".to_owned()));
        }
        if !(1e-3..=1e3).contains(&scale) {
            return Err(NloError::Settings("the scale mu/Q must be from 0.001 to 1000".to_owned()));
        }
        Ok(Self { alpha_s, scale })
    }

    /// Refuses a scale at which the coupling of `process` is too large, as
    /// [`Run::distributions`] would once the run is done.
    pub fn check(&self, process: &Process, values: &[(String, Rational)]) -> Result<(), NloError> {
        let parameters = process.parameters(values)?;
        let beta = beta_function(|name| parameters.get(name).cloned());
        [0.5, 2.0].into_iter().try_for_each(|ratio| self.running(beta, ratio).map(drop))
    }

    /// a = αs/2π at `ratio` times the scale.
    fn running(&self, beta: [f64; 2], ratio: f64) -> Result<f64, NloError> {
        let scale = ratio * self.scale;
        running(self.alpha_s / TAU, beta, 2.0 * libm::log(scale)).ok_or_else(|| {
            NloError::Settings(format!("alpha_s is above 1 at {scale} Q, which its band reaches"))
        })
    }

    /// αs(Q).
    pub fn alpha_s(&self) -> f64 {
        self.alpha_s
    }

    /// μ/Q.
    pub fn scale(&self) -> f64 {
        self.scale
    }
}

impl Default for Coupling {
    fn default() -> Self {
        Self { alpha_s: Self::ALPHA_S, scale: 1.0 }
    }
}

/// Γ/Γ₀ in each bin of a histogram. A band spans the scales μ/2, μ and 2μ.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Distribution {
    /// At leading order.
    pub lo: Vec<f64>,
    /// Its standard error.
    pub lo_error: Vec<f64>,
    /// The lower and upper ends of its band.
    pub lo_band: Vec<[f64; 2]>,
    /// Through next-to-leading order. These three lists are empty for a run at leading order.
    pub nlo: Vec<f64>,
    /// Its standard error.
    pub nlo_error: Vec<f64>,
    /// The lower and upper ends of its band.
    pub nlo_band: Vec<[f64; 2]>,
}

/// At one scale, the rate is `leading` A at leading order, and `lo` A + `nlo` B through the next.
struct Factors {
    leading: f64,
    lo: f64,
    nlo: f64,
}

impl Run {
    /// One distribution for each histogram. The coupling runs at two loops, with the parameters
    /// `nc` and `nf` of the process, or 3 and 5 if it has none.
    pub fn distributions(&self, coupling: Coupling) -> Result<Vec<Distribution>, NloError> {
        let at = |ratio: f64| self.factors(coupling, ratio);
        let scales = [at(1.0)?, at(0.5)?, at(2.0)?];
        Ok(self.histograms().iter().map(|histogram| distribution(histogram, &scales)).collect())
    }

    fn factors(&self, coupling: Coupling, ratio: f64) -> Result<Factors, NloError> {
        let beta = beta_function(|name| self.setup.parameters.get(name)?.parse().ok());
        let (a, at_q) = (coupling.running(beta, ratio)?, coupling.alpha_s / TAU);
        let logarithm = 2.0 * libm::log(ratio * coupling.scale);
        // The powers of the coupling in Γ₀ change with the scale too, while Γ₀ stays that at Q.
        let (own, rate) = (self.setup.born_power, self.setup.rate_power);
        let leading = libm::pow(a, own.into()) * libm::pow(a / at_q, rate.into());
        // So does any other coupling in it, by its anomalous dimension.
        let gamma = [0, 1].map(|n| self.setup.anomalous_dimension.get(n).copied().unwrap_or(0.0));
        let leading = leading * evolution(at_q, beta, gamma, logarithm);
        let lo = leading * (1.0 + a * (f64::from(own + rate) * beta[0] + gamma[0]) * logarithm);
        Ok(Factors { leading, lo, nlo: leading * a })
    }
}

/// β₀ and β₁ for a = αs/2π.
fn beta_function(parameter: impl Fn(&str) -> Option<Rational>) -> [f64; 2] {
    let value = |name, default| parameter(name).and_then(|q| q.to_f64()).unwrap_or(default);
    let (nc, nf) = (value("nc", 3.0), value("nf", 5.0));
    [
        11.0 * nc / 6.0 - nf / 3.0,
        (17.0 * nc * nc - 5.0 * nc * nf - 1.5 * (nc - 1.0 / nc) * nf) / 6.0,
    ]
}

/// Solves da/d ln μ² = −β₀ a² − β₁ a³ from Q, by Runge–Kutta steps in 1/a.
fn running(at_q: f64, [beta0, beta1]: [f64; 2], logarithm: f64) -> Option<f64> {
    const STEPS: u32 = 200;
    let (step, slope) = (logarithm / f64::from(STEPS), |inverse: f64| beta0 + beta1 / inverse);
    let next = |inverse: f64, _| {
        let first = slope(inverse);
        let second = slope(inverse + 0.5 * step * first);
        let third = slope(inverse + 0.5 * step * second);
        let sum = first + 2.0 * (second + third) + slope(inverse + step * third);
        Some(inverse + step * sum / 6.0).filter(|&next| next.is_finite() && next > 0.999 * TAU)
    };
    (0..STEPS).try_fold(1.0 / at_q, next).map(f64::recip)
}

/// Solves d ln Γ₀/d ln μ² = −γ₀ a − γ₁ a² from Q by Simpson's rule, as far as the coupling runs.
fn evolution(at_q: f64, beta: [f64; 2], [gamma0, gamma1]: [f64; 2], logarithm: f64) -> f64 {
    const STEPS: u32 = 64;
    let step = logarithm / f64::from(STEPS);
    let term = |node: u32| {
        let a = running(at_q, beta, step * f64::from(node)).unwrap_or(1.0 / TAU);
        let weight = if node.is_multiple_of(STEPS) { 1 } else { 2 + 2 * (node % 2) };
        f64::from(weight) * a * (gamma0 + gamma1 * a)
    };
    libm::exp(-step / 3.0 * (0..=STEPS).map(term).sum::<f64>())
}

fn distribution(histogram: &Histogram, scales: &[Factors; 3]) -> Distribution {
    let (mut rates, Factors { leading, lo, nlo }) = (Distribution::default(), &scales[0]);
    let band = |[x, y, z]: [f64; 3]| [x.min(y).min(z), x.max(y).max(z)];
    for (bin, a) in histogram.lo.iter().enumerate() {
        let first = scales.each_ref().map(|at| at.leading * a);
        rates.lo.push(first[0]);
        rates.lo_error.push(leading * histogram.lo_error[bin]);
        rates.lo_band.push(band(first));
        let Some(b) = histogram.nlo.get(bin) else { continue };
        let second = scales.each_ref().map(|at| at.lo * a + at.nlo * b);
        let (of_a, of_b) = (lo * histogram.lo_error[bin], nlo * histogram.nlo_error[bin]);
        let variance = of_a * of_a + of_b * of_b + 2.0 * lo * nlo * histogram.covariance[bin];
        rates.nlo.push(second[0]);
        rates.nlo_error.push(variance.max(0.0).sqrt());
        rates.nlo_band.push(band(second));
    }
    rates
}
