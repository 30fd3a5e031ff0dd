//! Cross sections and distributions.

use std::path::PathBuf;
use std::time::Instant;

use itertools::Itertools;
use triskelia_analysis::Observable;
use triskelia_field::Progress;
use triskelia_model::Reaction;
use triskelia_report::{Covariance, Rate, Running, Spectrum, Tally, Unit};
use triskelia_sampling::{Checkpoint, Estimates, Precision, Settings};

use crate::couplings::Columns;
use crate::sampled::{Histograms, View};
use crate::{Collision, CollisionError, Order};

const NEGATIVE: &str = "a rate is negative at NLO. A fixed order fails near an edge of the Born \
    process's phase space, such as the same least pt for two jets";

/// How long a run is. The first limit that is reached ends it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Runs with different seeds are independent.
    pub seed: u64,
    /// The events, besides those of the warm-up. With no limit at all there are [`Self::EVENTS`].
    pub events: Option<u64>,
    /// The seconds since [`Self::started`].
    pub seconds: Option<f64>,
    /// When the clock began. By default that is when these limits were made.
    pub started: Instant,
    /// The relative error of the total, or of every bin if there is no total.
    pub precision: Option<f64>,
    /// The file in which the run is saved now and then, and from which it goes on.
    pub checkpoint: Option<PathBuf>,
}

impl Default for Limits {
    fn default() -> Self {
        let started = Instant::now();
        Self { seed: 0, events: None, seconds: None, started, precision: None, checkpoint: None }
    }
}

impl Limits {
    /// The events of a run that is given no limit.
    pub const EVENTS: u64 = 1_000_000;

    fn settings(&self, bins: Vec<usize>, fingerprint: String) -> Settings {
        let mut settings = Settings::default();
        let is_unlimited = self.seconds.is_none() && self.precision.is_none();
        settings.events = self.events.or(is_unlimited.then_some(Self::EVENTS));
        (settings.seed, settings.seconds, settings.started) =
            (self.seed, self.seconds, self.started);
        settings.precision = self.precision.map(|relative| Precision { relative, bins });
        settings.checkpoint = self.checkpoint.clone().map(|path| Checkpoint { path, fingerprint });
        settings
    }
}

impl Collision {
    /// The total and the distributions, at each scale of the band and for each member of the
    /// densities, and any warnings about the run.
    ///
    /// It runs on the current rayon pool. Unless the clock ends it, the result does not depend on
    /// the pool. If `progress` cancels it, it gives the estimate so far.
    pub fn predict(
        &self,
        limits: &Limits,
        progress: &dyn Progress,
        warnings: &mut Vec<String>,
    ) -> Result<Tally, CollisionError> {
        let (analysis, total) = (&self.scene.analysis, self.scene.analysis.bins());
        let watched = if self.scene.has_total { vec![total] } else { (0..total).collect() };
        let description =
            self.settings().into_iter().map(|(name, value)| format!("{name} {value}"));
        let observables = analysis.observables().iter().map(Observable::to_string);
        let mut fingerprint = [format!("{} {:?}", self.reaction, self.setup.order)]
            .into_iter()
            .chain(description)
            .chain(observables);
        let settings = limits.settings(watched, fingerprint.join("\n"));
        let estimates = self.integrate((View::Bins, Columns::Everything), &settings, progress)?;
        warnings.extend(estimates.unsaved().map(ToString::to_string));
        if settings.precision.is_some_and(|goal| !estimates.reach(&goal)) {
            warnings.push("the precision was not reached".to_owned());
        }

        let unit = if self.engine.layout.incoming == 1 { Unit::Gev } else { Unit::Picobarn };
        let mut tally =
            Tally::new(&self.reaction.to_string(), unit, limits.seed, estimates.events());
        (tally.settings, tally.scales) = (self.settings(), self.couplings.band());
        tally.total = self.scene.has_total.then(|| self.rate(&estimates, total));
        tally.pdf_rule = self.couplings.uncertainty();
        for (place, observable) in analysis.observables().iter().enumerate() {
            let mut bins = (analysis.first_bin(place)..).take(observable.bins()).collect_vec();
            let rates = bins.iter().map(|&bin| self.rate(&estimates, bin)).collect();
            let (binning, edges) = (observable.binning(), observable.edges().to_vec());
            let mut spectrum = Spectrum::new(observable.name(), binning, edges, rates);
            observable.unit().unwrap_or_default().clone_into(&mut spectrum.unit);
            bins.extend(self.scene.has_total.then_some(total));
            let place = |index: usize| [bins[index / 2], index % 2];
            spectrum.covariance =
                Covariance::new(bins.len(), |i, j| estimates.covariance(place(i), place(j)));
            tally.spectra.push(spectrum);
        }
        if let Some(rate) = &tally.total {
            let whole = rate.nlo.first().unwrap_or(&rate.lo[0]);
            let share = |(name, column): (&str, _)| {
                (name.to_owned(), estimates.mean(total, column) / whole)
            };
            tally.shares =
                self.couplings.initial_states().map(share).filter(|it| it.1.is_normal()).collect();
        }
        let count =
            |(name, column): (&str, _)| (name.to_owned(), estimates.sum(total + 1, column) as u64);
        tally.counts =
            Histograms::COUNTS.into_iter().zip(2..).map(count).filter(|it| it.1 > 0).collect();
        let counted = tally.spectra.iter().filter(|spectrum| !spectrum.edges.is_empty());
        let mut rates = tally.total.iter().chain(counted.flat_map(|spectrum| &spectrum.rates));
        if rates.any(|rate| rate.nlo.first().is_some_and(|nlo| *nlo < -4.0 * rate.nlo_error)) {
            warnings.push(NEGATIVE.to_owned());
        }
        let two_jets = self.two_jets()?;
        tally.running = self.couplings.running().map(|(scale, alpha_s, power)| {
            let fewer = if two_jets.is_some() { self.engine.layout.jets as u32 - 2 } else { 0 };
            Running::new(scale, alpha_s, power, power - fewer)
        });
        tally.denominator = two_jets;
        Ok(tally)
    }

    /// Whether its prediction can be moved to another αs and scale with no new events.
    pub fn has_running(&self) -> bool {
        self.couplings.running().is_some()
    }

    /// Whether its prediction will have a finite rate to be normalised to.
    pub fn has_denominator(&self) -> bool {
        let layout = &self.engine.layout;
        let has_two_jets = layout.beams() == 0 && self.reaction.jets() + 2 >= layout.jets;
        self.scene.has_total || has_two_jets && self.scene.analysis.constant_scales().is_some()
    }

    /// For the decay of a photon or a Higgs boson at one scale Q: A and B of Γ/Γ₀ = aᵖ (A + a B) in
    /// the two columns of each bin. Γ₀ is the rate to two jets at leading order.
    pub fn coefficients(
        &self,
        settings: &Settings,
        progress: &dyn Progress,
    ) -> Result<Estimates, CollisionError> {
        let columns = Columns::Coefficients(self.coefficient_unit()?);
        self.integrate((View::Bins, columns), settings, progress)
    }

    pub(crate) fn integrate(
        &self,
        (view, columns): (View, Columns),
        settings: &Settings,
        progress: &dyn Progress,
    ) -> Result<Estimates, CollisionError> {
        let integrand = Histograms { collision: self, parts: self.parts(view), columns };
        triskelia_sampling::sample(&integrand, settings, progress)
    }

    fn rate(&self, estimates: &Estimates, bin: usize) -> Rate {
        let mut rate = Rate::default();
        let means =
            |columns: Vec<usize>| columns.into_iter().map(|at| estimates.mean(bin, at)).collect();
        [rate.lo, rate.lo_members] = self.couplings.columns_of(0).map(means);
        (rate.lo_error, rate.evidence) = (estimates.error(bin, 0), Some(estimates.evidence(bin)));
        if self.setup.order == Order::Nlo {
            [rate.nlo, rate.nlo_members] = self.couplings.columns_of(1).map(means);
            rate.nlo_error = estimates.error(bin, 1);
            rate.covariance = estimates.covariance([bin, 0], [bin, 1]);
        }
        rate
    }

    /// The same process with two jets and no cuts, if it has no hadrons.
    pub(crate) fn with_two_jets(&self, order: Order) -> Result<Option<Self>, CollisionError> {
        let (layout, name) = (&self.engine.layout, self.reaction.to_string());
        if layout.beams() > 0 || self.reaction.jets() + 2 < layout.jets {
            return Ok(None);
        }
        let reaction = match layout.incoming == 1
            && self.reaction.boson() == triskelia_model::Boson::VirtualPhoton
        {
            true => Reaction::photon_to_jets(2),
            false => name.replacen(" j", "", layout.jets - 2).parse()?,
        };
        let mut setup = self.setup.clone();
        (setup.order, setup.jets, setup.cuts) = (order, None, Vec::new());
        setup.loops = crate::Setup::default().loops;
        Self::new(&reaction, &setup, &[], &()).map(Some)
    }

    /// The whole rate of a decay or an annihilation whose own total is infinite.
    fn two_jets(&self) -> Result<Option<Rate>, CollisionError> {
        if self.scene.has_total || self.scene.analysis.constant_scales().is_none() {
            return Ok(None);
        }
        let Some(whole) = self.with_two_jets(self.setup.order)? else { return Ok(None) };
        let mut settings = Settings::default();
        settings.events = Some(1 << 15);
        let estimates = whole.integrate((View::Jets, Columns::Everything), &settings, &())?;
        Ok(Some(whole.rate(&estimates, 0)))
    }
}
