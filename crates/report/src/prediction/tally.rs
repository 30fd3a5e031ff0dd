//! What a run of a named process has found, before any choice of how to show it.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use triskelia_densities::Uncertainty;
use triskelia_sampling::Evidence;

use super::Prediction;
use crate::{Binning, Covariance, Reference};

/// No number is larger, so that products of a few stay finite.
const LARGEST: f64 = 1e60;

/// The sums of one run, or of several with different seeds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Tally {
    /// The name of the process.
    pub process: String,
    /// Each setting that runs must share to be merged, with its value. A plot shows the first few.
    pub settings: Vec<(String, String)>,
    /// The seeds, in ascending order.
    pub seeds: Vec<u64>,
    /// The events, without those of the warm-up.
    pub events: u64,
    /// That of the rates.
    pub unit: Unit,
    /// The factors of μ_R and μ_F at each point of the band. The first is central.
    pub scales: Vec<[f64; 2]>,
    /// The total rate, unless it is infinite.
    pub total: Option<Rate>,
    /// What normalises the spectra, if the total does not. Its errors are independent of theirs.
    pub denominator: Option<Rate>,
    /// One for each observable.
    pub spectra: Vec<Spectrum>,
    /// How the members of the PDF set give its uncertainty, if the rates have them.
    pub pdf_rule: Option<Uncertainty>,
    /// The fraction of the total, at its highest order, that each initial state gives.
    pub shares: Vec<(String, f64)>,
    /// How often something happened, such as a call outside the grid of the PDFs.
    pub counts: Vec<(String, u64)>,
    /// How to move to another coupling and scale, if αs alone depends on the scale.
    pub running: Option<Running>,
}

/// The unit of a rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Unit {
    /// That of a cross section.
    #[serde(rename = "pb")]
    Picobarn,
    /// That of a width.
    #[serde(rename = "GeV")]
    Gev,
}

/// The total, or one bin, integrated over it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Rate {
    /// At leading order, for each point of the band.
    pub lo: Vec<f64>,
    /// The same through next-to-leading order. A run at leading order has none.
    pub nlo: Vec<f64>,
    /// The standard error of the central LO.
    pub lo_error: f64,
    /// That of the central NLO.
    pub nlo_error: f64,
    /// The covariance of the two.
    pub covariance: f64,
    /// The central LO for each member of the PDF set from 0, or none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lo_members: Vec<f64>,
    /// The same at NLO.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub nlo_members: Vec<f64>,
    /// What the sampler's verdict rests on. Merged runs are judged anew from it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Evidence>,
    /// Any other reason not to trust it, which no merging takes away.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub doubt: Option<String>,
}

/// The rates of one observable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Spectrum {
    /// Its name.
    pub observable: String,
    /// Its unit, which may be empty.
    pub unit: String,
    /// What the rates belong to.
    pub binning: Binning,
    /// The edges of the bins, the values of y_cut, or none for a mean.
    pub edges: Vec<f64>,
    /// One for each bin.
    pub rates: Vec<Rate>,
    /// That of the bins, which the total may follow.
    pub covariance: Option<Covariance>,
    /// The data that the edges come from.
    pub reference: Option<Reference>,
}

/// The coupling of a run whose scale is the same for all events.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Running {
    pub(super) scale: f64,
    pub(super) alpha_s: f64,
    pub(super) born_power: u32,
    pub(super) denominator_power: u32,
}

impl Running {
    /// The central μ_R in GeV, αs there, and its power at leading order in the rates and in the
    /// denominator.
    pub fn new(scale: f64, alpha_s: f64, born_power: u32, denominator_power: u32) -> Self {
        Self { scale, alpha_s, born_power, denominator_power }
    }
}

impl Spectrum {
    /// One without a unit, a covariance or data.
    pub fn new(observable: &str, binning: Binning, edges: Vec<f64>, rates: Vec<Rate>) -> Self {
        let (observable, unit) = (observable.to_owned(), String::new());
        Self { observable, unit, binning, edges, rates, covariance: None, reference: None }
    }
}

impl Rate {
    /// Why it cannot be trusted, if so.
    pub fn verdict(&self) -> Option<String> {
        let sampled = || Some(self.evidence?.doubt([self.lo_error, self.nlo_error])?.to_string());
        self.doubt.clone().or_else(sampled)
    }
}

impl Tally {
    /// One without rates, whose band halves and doubles both scales together.
    pub fn new(process: &str, unit: Unit, seed: u64, events: u64) -> Self {
        Self {
            process: process.to_owned(),
            settings: Vec::new(),
            seeds: vec![seed],
            events,
            unit,
            scales: vec![[1.0; 2], [0.5; 2], [2.0; 2]],
            total: None,
            denominator: None,
            spectra: Vec::new(),
            pdf_rule: None,
            shares: Vec::new(),
            counts: Vec::new(),
            running: None,
        }
    }

    /// The total and every bin.
    pub(super) fn rates(&self) -> impl Iterator<Item = &Rate> {
        self.total.iter().chain(self.spectra.iter().flat_map(|spectrum| &spectrum.rates))
    }

    /// 1 at leading order, and 2 at the next.
    pub(super) fn orders(&self) -> usize {
        1 + usize::from(self.rates().any(|rate| !rate.nlo.is_empty()))
    }

    /// How many members of the PDF set each rate has.
    pub(super) fn members(&self) -> usize {
        self.rates().next().map_or(0, |rate| rate.lo_members.len())
    }

    pub(super) fn validate(&self) -> Result<(), String> {
        let require = |holds: bool, rule: &str| if holds { Ok(()) } else { Err(rule.to_owned()) };
        let has_rate = self.rates().next().is_some();
        let has_events = self.events > 0 && !self.seeds.is_empty();
        require(has_events && has_rate, "a run has events, a seed, and a total or an observable")?;
        require(self.seeds.iter().all_unique(), "a seed is there twice")?;
        let bins: usize = self.spectra.iter().map(|spectrum| spectrum.rates.len()).sum();
        let limit = Prediction::MAX_BINS;
        require(bins <= limit, &format!("a run has at most {limit} bins"))?;
        let is_point = |point: &[f64; 2]| point.iter().all(|factor| (1e-3..=1e3).contains(factor));
        let is_band = self.scales.len() <= 99 && self.scales.iter().all(is_point);
        let is_central = self.scales.first() == Some(&[1.0; 2]);
        require(is_band && is_central, "a band has up to 99 points, and the first is central")?;
        let names = [names(&self.settings), names(&self.shares), names(&self.counts)];
        require(names.iter().all(|own| own.iter().all_unique()), "a name is there twice")?;
        let texts = (names.into_iter().flatten().chain([&self.process]))
            .chain(self.settings.iter().map(|(_, value)| value))
            .chain(self.spectra.iter().map(|spectrum| &spectrum.unit))
            .chain(self.rates().chain(&self.denominator).filter_map(|rate| rate.doubt.as_ref()));
        require({ texts }.all(|text| is_line(text)), "a text has a control character")?;
        require(self.shares.iter().all(|share| share.1.abs() < LARGEST), "a share is too large")?;
        let is_coupling = |it: Running| {
            (1e-6..=1.0).contains(&it.alpha_s)
                && (1e-3..1e9).contains(&it.scale)
                && it.born_power.max(it.denominator_power) <= 32
                && self.members() == 0
        };
        require(self.running.is_none_or(is_coupling), "its coupling is out of range")?;
        let is_set = match self.pdf_rule {
            Some(rule) => rule.fits(self.members()),
            None => self.members() == 0,
        };
        require(is_set, "the members of the PDF set do not fit its rule")?;

        let (orders, members) = (self.orders(), self.members());
        let check = |name: &str, rate: &Rate, members| {
            self.check(rate, orders, members).map_err(|cause| format!("{name}: {cause}"))
        };
        self.total.iter().try_for_each(|rate| check("the total", rate, members))?;
        if let Some(rate) = &self.denominator {
            check("the denominator", rate, if rate.lo_members.is_empty() { 0 } else { members })?;
        }
        for Spectrum { observable, binning, edges, rates, covariance, reference, .. } in
            &self.spectra
        {
            let bins = (binning.count(observable, edges))
                .map_err(|cause| format!("{}: {cause}", observable.escape_debug()))?;
            require(rates.len() == bins, &format!("{observable} must have {bins} rates"))?;
            rates.iter().try_for_each(|rate| check(observable, rate, members))?;
            let sizes = [bins, bins + usize::from(self.total.is_some())];
            let is_whole = |it: &Covariance| sizes.iter().any(|&n| it.is_for(n, LARGEST * LARGEST));
            let rule = format!("the covariance of {observable} is not that of its bins");
            require(covariance.as_ref().is_none_or(is_whole), &rule)?;
            let fits = |data: &Reference| *binning == Binning::Bins && data.fits(edges);
            let rule = format!("the edges of {observable} are not those of its data");
            require(reference.as_ref().is_none_or(fits), &rule)?;
        }
        Ok(())
    }

    fn check(&self, rate: &Rate, orders: usize, members: usize) -> Result<(), String> {
        let lists = [&rate.lo, &rate.nlo, &rate.lo_members, &rate.nlo_members];
        let (points, next) = (self.scales.len(), orders - 1);
        let errors = [rate.lo_error, rate.nlo_error];
        if lists.map(Vec::len) != [points, next * points, members, next * members] {
            Err(format!("each order must have {points} scales and {members} members"))
        } else if !lists.into_iter().flatten().all(|value| value.abs() < LARGEST) {
            Err(format!("it has a value that is not a number below {LARGEST:e}"))
        } else if errors.iter().all(|error| (0.0..LARGEST).contains(error))
            && rate.covariance.abs() < LARGEST * LARGEST
        {
            Ok(())
        } else {
            Err("it has a negative error, or too large a one".to_owned())
        }
    }
}

fn names<T>(pairs: &[(String, T)]) -> Vec<&String> {
    pairs.iter().map(|(name, _)| name).collect()
}

pub(super) fn is_line(text: &str) -> bool {
    !text.contains(char::is_control)
}
