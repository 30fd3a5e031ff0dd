//! Applies an analysis to a batch of events.

use crate::analysis::{Condition, Filler};
use crate::event::{Derived, Event};
use crate::momentum::{Exchange, Momentum};
use crate::observable::Source;
use crate::{Analysis, AnalysisError, Events, JetAlgorithm, MAX_PARTONS, Observable};

/// What an [`Analysis`] found for each event of a batch. Keep one for each thread: once it has
/// grown to the size of the batches, nothing more is allocated.
#[derive(Clone, Debug, Default)]
pub struct Measured {
    outcomes: Vec<Outcome>,
    entries: Vec<(u32, f64)>,
    derived: Derived,
    gathered: Gathered,
}

#[derive(Clone, Copy, Debug, Default)]
struct Outcome {
    passed: bool,
    scales: [f64; 2],
    /// The range of its entries. After them comes room for one from each closure.
    entries: [u32; 2],
}

/// The events that passed, as closures take them.
#[derive(Clone, Debug, Default)]
struct Gathered {
    flavours: Vec<i32>,
    momenta: Vec<Momentum>,
    jets: Vec<Momentum>,
    jet_counts: Vec<u32>,
    values: Vec<f64>,
}

impl Measured {
    /// Whether the event at this place was live, had enough jets and passed every cut.
    #[inline]
    pub fn passed(&self, event: usize) -> bool {
        self.outcomes[event].passed
    }

    /// Its μ_R and μ_F in GeV, which are zero unless it passed.
    #[inline]
    pub fn scales(&self, event: usize) -> [f64; 2] {
        self.outcomes[event].scales
    }

    /// The bins that it adds to, each with a weight. A bin may come more than once.
    #[inline]
    pub fn entries(&self, event: usize) -> &[(u32, f64)] {
        let [start, end] = self.outcomes[event].entries;
        &self.entries[start as usize..end as usize]
    }
}

#[cold]
fn fault(text: &str, cause: &str, momenta: &[Momentum]) -> AnalysisError {
    AnalysisError::unusable(text, format!("{cause} for the momenta {momenta:?}"))
}

impl Analysis {
    /// Measures one event for each of `live`, and skips those for which that is false. Each has the
    /// momenta of the colourless particles, and then those of so many `partons`.
    ///
    /// A value that is not a number is an error, and so is a scale that is not above zero.
    ///
    /// # Panics
    /// If there are too few `momenta`, or more than [`MAX_PARTONS`] partons.
    pub fn measure(
        &self,
        momenta: &[[f64; 4]],
        partons: usize,
        live: &[bool],
        measured: &mut Measured,
    ) -> Result<(), AnalysisError> {
        let (colourless, massive) = (self.binding.codes.len(), self.binding.massive());
        let (size, scattering) = (colourless + partons, self.binding.scattering());
        assert!(partons <= MAX_PARTONS && momenta.len() >= size * live.len());
        let is_closure = |observable: &&Observable| matches!(observable.source, Source::Closure(_));
        let closures = self.observables().iter().filter(is_closure).count();
        let has_one_scale = self.scales[0] == self.scales[1];

        let Measured { outcomes, entries, derived, gathered } = measured;
        outcomes.clear();
        outcomes.resize(live.len(), Outcome::default());
        entries.clear();
        gathered.clear();
        derived.jets.count = 0;
        for ((momenta, outcome), _) in
            momenta.chunks_exact(size).zip(&mut *outcomes).zip(live).filter(|(_, live)| **live)
        {
            let exchange = scattering.map(|(beams, place)| Exchange::new(beams, momenta[place]));
            let mut event = Event {
                momenta,
                colourless,
                massive,
                exchange,
                derived,
                is_normalised: false,
                jet: 0,
                pair_angle: 0.0,
            };
            if !self.passes(&mut event)? {
                continue;
            }
            let mu_r = self.scale(0, &mut event)?;
            let mu_f = if has_one_scale { mu_r } else { self.scale(1, &mut event)? };
            let start = entries.len() as u32;
            for (observable, filler) in self.observables().iter().zip(&self.fillers) {
                fill(observable, filler, &mut event, entries)
                    .map_err(|cause| fault(observable.name(), cause, momenta))?;
            }
            let range = [start, entries.len() as u32];
            *outcome = Outcome { passed: true, scales: [mu_r, mu_f], entries: range };
            if closures > 0 {
                entries.resize(entries.len() + closures, (0, 0.0));
                gathered.add(&event, self.jets().is_some_and(JetAlgorithm::in_breit_frame));
            }
        }
        if gathered.jet_counts.is_empty() { Ok(()) } else { self.call_closures(partons, measured) }
    }

    #[inline]
    fn passes(&self, event: &mut Event<'_>) -> Result<bool, AnalysisError> {
        if !all_hold(&self.conditions[0], event)? {
            return Ok(false);
        }
        let Some(algorithm) = self.jets() else { return Ok(true) };
        let (Derived { jets, framed, .. }, first) = (&mut *event.derived, event.colourless);
        let mut partons = &event.momenta[first..];
        if let (Some(exchange), true) = (&event.exchange, algorithm.in_breit_frame()) {
            let framed = &mut framed[first..event.momenta.len()];
            framed.iter_mut().zip(partons).for_each(|(to, &p)| *to = exchange.in_breit_frame(p));
            partons = framed;
        }
        algorithm.find(partons, self.required, jets);
        Ok(jets.count >= self.required && all_hold(&self.conditions[1], event)?)
    }

    #[inline]
    fn scale(&self, which: usize, event: &mut Event<'_>) -> Result<f64, AnalysisError> {
        let value = event.value(&self.scales[which]);
        if value > 0.0 && value.is_finite() {
            return Ok(value);
        }
        let text = &[&self.request.mu_r, &self.request.mu_f][which].text;
        Err(fault(text, &format!("a scale must be above zero, but it is {value}"), event.momenta))
    }

    fn call_closures(&self, partons: usize, measured: &mut Measured) -> Result<(), AnalysisError> {
        let Gathered { flavours, momenta, jets, jet_counts, values } = &mut measured.gathered;
        flavours.extend(self.binding.codes.iter().copied().chain(std::iter::repeat_n(0, partons)));
        let events = Events { flavours, momenta, partons, jets, jet_counts };
        for (observable, filler) in self.observables().iter().zip(&self.fillers) {
            let Source::Closure(function) = &observable.source else { continue };
            values.clear();
            values.resize(jet_counts.len(), f64::NAN);
            function(&events, values).map_err(|e| AnalysisError::unusable(observable.name(), e))?;
            let passed = measured.outcomes.iter_mut().filter(|outcome| outcome.passed);
            for ((outcome, &value), event) in
                passed.zip(&*values).zip(momenta.chunks(flavours.len()))
            {
                let entry = filler.entry(value).map_err(|e| fault(observable.name(), e, event))?;
                if let Some((bin, weight)) = entry {
                    measured.entries[outcome.entries[1] as usize] = (bin, weight);
                    outcome.entries[1] += 1;
                }
            }
        }
        Ok(())
    }
}

/// Whether an event, which has every numbered jet of the `conditions`, passes them.
#[inline]
fn all_hold(conditions: &[Condition], event: &mut Event<'_>) -> Result<bool, AnalysisError> {
    for condition in conditions {
        for jet in 0..if condition.needs.each_jet { event.derived.jets.count } else { 1 } {
            event.jet = jet;
            let mut left = event.value(&condition.first);
            for (relation, node) in &condition.rest {
                let right = event.value(node);
                if left.is_nan() || right.is_nan() {
                    return Err(fault(&condition.text, "it is not a number", event.momenta));
                }
                if !relation.holds(left, right) {
                    return Ok(false);
                }
                left = right;
            }
        }
    }
    Ok(true)
}

/// Adds the entries of an observable that is no closure.
#[inline]
fn fill(
    observable: &Observable,
    filler @ Filler { first_bin, node, needs, .. }: &Filler,
    event: &mut Event<'_>,
    entries: &mut Vec<(u32, f64)>,
) -> Result<(), &'static str> {
    let Some(node) = node.as_ref().filter(|_| event.derived.jets.count >= needs.jets) else {
        if let Source::Rate(jets) = observable.source {
            let resolutions = event.partons().resolutions(jets);
            let rates = observable.edges().iter().map(|&y_cut| resolutions.rate(y_cut));
            entries.extend((*first_bin..).zip(rates).filter(|&(_, rate)| rate > 0.0));
        }
        return Ok(());
    };
    let mut add = |event: &mut Event<'_>, factor: f64| {
        if let Some((bin, weight)) = filler.entry(event.value(node))? {
            entries.push((bin, factor * weight));
        }
        Ok(())
    };
    if needs.each_pair {
        let mut with_itself = 0.0;
        for p in 0..event.momenta.len() {
            let energy = event.partons().momenta[p][0];
            with_itself += energy * energy;
            for q in 0..p {
                event.pair_angle = event.partons().pair_angle(p, q);
                let weight = 2.0 * energy * event.partons().momenta[q][0];
                add(event, weight)?;
            }
        }
        event.pair_angle = 0.0;
        return add(event, with_itself);
    }
    for jet in 0..if needs.each_jet { event.derived.jets.count } else { 1 } {
        event.jet = jet;
        add(event, 1.0)?;
    }
    Ok(())
}

impl Gathered {
    fn clear(&mut self) {
        self.flavours.clear();
        self.momenta.clear();
        self.jets.clear();
        self.jet_counts.clear();
    }

    fn add(&mut self, event: &Event<'_>, in_breit_frame: bool) {
        let (Derived { jets, framed, .. }, size) = (&*event.derived, event.momenta.len());
        let partons = &if in_breit_frame { framed } else { event.momenta }[event.colourless..size];
        self.momenta.extend(event.momenta);
        self.jets
            .extend(jets.momenta(partons).chain(std::iter::repeat([0.0; 4])).take(partons.len()));
        self.jet_counts.push(jets.count as u32);
    }
}
