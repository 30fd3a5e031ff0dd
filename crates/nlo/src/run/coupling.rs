//! From the coefficients of a run to rates, at a coupling and a renormalisation scale.

use std::f64::consts::TAU;

use num_traits::ToPrimitive;
use serde::Serialize;
use triskelia_densities::Beta;
use triskelia_field::Rational;
use triskelia_report::Normalisation;

use crate::{Histogram, NloError, Process, Run};

/// The strong coupling, and the scale at which a rate is expanded in it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Coupling {
    alpha_s: f64,
    scale: f64,
    #[serde(rename = "normalise", skip_serializing_if = "Option::is_none")]
    normalisation: Option<Normalisation>,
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
        Ok(Self { alpha_s, scale, normalisation: None })
    }

    /// The same for rates that are divided by the total rate, in the place of Γ₀. That is known for
    /// the built-in processes.
    pub fn normalised(self, normalisation: Option<Normalisation>) -> Self {
        Self { normalisation, ..self }
    }

    /// How its rates are divided by the total rate, if they are.
    pub fn normalisation(&self) -> Option<Normalisation> {
        self.normalisation
    }

    /// Refuses a scale at which the coupling of `process` is too large, and a normalisation that
    /// it does not have, as [`Run::distributions`] would once the run is done.
    pub fn check(&self, process: &Process, values: &[(String, Rational)]) -> Result<(), NloError> {
        let parameters = process.parameters(values)?;
        let [nc, nf] = colours_and_flavours(|name| parameters.get(name).cloned());
        let beta = Beta::new(nc, nf);
        for ratio in [0.5, 2.0, 1.0] {
            self.running(beta, ratio)?;
            if self.normalisation.is_some() {
                let correction = total_correction(process.name(), &process.fingerprint(), [nc, nf]);
                self.total(beta, ratio, process.rate_power(), correction?)?;
            }
        }
        Ok(())
    }

    /// The total rate at NLO over that at LO, at `ratio` times the scale. Its Born term has this
    /// `power` of αs, and its B is `correction`.
    fn total(&self, beta: Beta, ratio: f64, power: u32, correction: f64) -> Result<f64, NloError> {
        let (a, logarithm) = (self.running(beta, ratio)?, 2.0 * libm::log(ratio * self.scale));
        let total = 1.0 + a * (f64::from(power) * beta.0[0] * logarithm + correction);
        let message = "the total rate is not positive at a scale that the band reaches";
        if total > 1e-3 { Ok(total) } else { Err(NloError::Settings(message.to_owned())) }
    }

    /// a = αs/2π at `ratio` times the scale.
    fn running(&self, beta: Beta, ratio: f64) -> Result<f64, NloError> {
        let scale = ratio * self.scale;
        beta.run(self.alpha_s / TAU, 2.0 * libm::log(scale)).ok_or_else(|| {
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
        Self { alpha_s: Self::ALPHA_S, scale: 1.0, normalisation: None }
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
    /// The covariance between the bins at leading order, if the histogram has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lo_covariance: Option<Vec<Vec<f64>>>,
    /// The same through next-to-leading order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nlo_covariance: Option<Vec<Vec<f64>>>,
    /// The reference data times the width of each bin, if there are any. A gap has no value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<Vec<Option<f64>>>,
    /// Their errors downwards and upwards.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data_error: Option<Vec<[f64; 2]>>,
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
        let [nc, nf] = colours_and_flavours(|name| self.setup.parameters.get(name)?.parse().ok());
        let beta = Beta::new(nc, nf);
        let (a, at_q) = (coupling.running(beta, ratio)?, coupling.alpha_s / TAU);
        let logarithm = 2.0 * libm::log(ratio * coupling.scale);
        // The powers of the coupling in Γ₀ change with the scale too, while Γ₀ stays that at Q.
        let (own, rate) = (self.setup.born_power, self.setup.rate_power);
        let leading = libm::pow(a, own.into()) * libm::pow(a / at_q, rate.into());
        // So does any other coupling in it, by its anomalous dimension.
        let gamma = [0, 1].map(|n| self.setup.anomalous_dimension.get(n).copied().unwrap_or(0.0));
        let leading = leading * evolution(at_q, beta, gamma, logarithm);
        let shift = 1.0 + a * (f64::from(own + rate) * beta.0[0] + gamma[0]) * logarithm;
        let Some(normalisation) = coupling.normalisation else {
            return Ok(Factors { leading, lo: leading * shift, nlo: leading * a });
        };
        // The change of Γ₀ is a factor of both the rate and the total.
        let correction = total_correction(self.process(), &self.setup.fingerprint, [nc, nf])?;
        let total = coupling.total(beta, ratio, rate, correction)?;
        let [_, [of_lo, of_nlo]] = normalisation.weights([1.0, total]);
        let leading = libm::pow(a, own.into());
        let lo = leading * (of_lo + of_nlo * shift);
        Ok(Factors { leading, lo, nlo: leading * a * of_nlo })
    }
}

/// The parameters `nc` and `nf`, or 3 and 5.
fn colours_and_flavours(parameter: impl Fn(&str) -> Option<Rational>) -> [f64; 2] {
    let value = |name, default| parameter(name).and_then(|q| q.to_f64()).unwrap_or(default);
    [value("nc", 3.0), value("nf", 5.0)]
}

/// B for the total rate of a built-in decay, whose A is 1.
fn total_correction(name: &str, fingerprint: &str, [nc, nf]: [f64; 2]) -> Result<f64, NloError> {
    let is_own = Process::built_in(name).is_none_or(|it| it.fingerprint() == fingerprint);
    let cf = 0.5 * (nc - 1.0 / nc);
    match name {
        "photon-2" | "photon-3" | "photon-4" | "photon-5" if is_own => Ok(1.5 * cf),
        // The last two terms are those of the operator's coefficient.
        "higgs-2" | "higgs-3" if is_own => Ok((73.0 * nc - 14.0 * nf) / 6.0 + 5.0 * nc - 3.0 * cf),
        _ => Err(NloError::Settings(format!(
            "only a built-in process has a known total rate to be normalised to, and this {name} \
             is not one: write the process with the normalisation that you need"
        ))),
    }
}

/// Solves d ln Γ₀/d ln μ² = −γ₀ a − γ₁ a² from Q by Simpson's rule, as far as the coupling runs.
fn evolution(at_q: f64, beta: Beta, [gamma0, gamma1]: [f64; 2], logarithm: f64) -> f64 {
    const STEPS: u32 = 64;
    let step = logarithm / f64::from(STEPS);
    let term = |node: u32| {
        let a = beta.run(at_q, step * f64::from(node)).unwrap_or(1.0 / TAU);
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
    let between = |weights| histogram.bin_covariance.as_ref().map(|it| it.combined(weights));
    rates.lo_covariance = between([*leading, 0.0]);
    rates.nlo_covariance = between([*lo, *nlo]).filter(|_| !rates.nlo.is_empty());
    let data = histogram.reference.as_ref().map(|data| data.integrated(&histogram.edges));
    (rates.data, rates.data_error) = data.unzip();
    rates
}
