//! The analysis, as the engine sees it.

use triskelia_analysis::Measured;
use triskelia_engine::pack::{Pack, WIDTH, masked};
use triskelia_engine::{Bins, Entries, Observer, Partons};

use crate::CollisionError;
use crate::packed::Packed;
use crate::scene::Scene;

#[derive(Default)]
pub(crate) struct Scratch {
    momenta: Vec<[f64; 4]>,
    /// The events that those are of.
    events: Vec<usize>,
    live: Vec<bool>,
    measured: Measured,
    /// The partons over their mass.
    scaled: Vec<Partons>,
}

/// After the bins of the analysis comes one for the total, if that is finite.
impl Observer for Scene {
    type Scratch = Scratch;
    type Error = CollisionError;

    fn cost(&self) -> f64 {
        let each = if self.packed.is_some() { 0.005 } else { 0.02 };
        each * (self.space.layout.legs() * (1 + self.analysis.observables().len())) as f64
    }

    fn measure(
        &self,
        events: &[Partons],
        live: &[Pack],
        scratch: &mut Scratch,
        entries: &mut Entries,
    ) -> Result<(), CollisionError> {
        if let Some(packed) = &self.packed {
            return self.measure_packs(packed, (events, live), &mut scratch.scaled, entries);
        }
        let (layout, analysis) = (&self.space.layout, &self.analysis);
        let partons = events[0].count - layout.beams();
        let Scratch { momenta, events: places, live: all, measured, .. } = scratch;
        places.clear();
        places.extend((0..events.len() * WIDTH).filter(|at| live[at / WIDTH].0[at % WIDTH] != 0.0));
        momenta.clear();
        for &at in &*places {
            let legs = layout.incoming..layout.first_jet() + partons;
            momenta.extend(legs.map(|leg| events[at / WIDTH].leg(layout, leg, at % WIDTH)));
        }
        all.resize(places.len(), true);
        analysis.measure(momenta, partons, all, measured)?;
        let total = self.has_total.then_some((analysis.bins() as u32, 1.0));
        for (at, &event) in places.iter().enumerate().filter(|(at, _)| measured.passed(*at)) {
            let own = total.into_iter().chain(measured.entries(at).iter().copied());
            entries.set(event, own, measured.scales(at));
        }
        Ok(())
    }
}

impl Scene {
    fn measure_packs(
        &self,
        packed: &[Packed],
        (events, live): (&[Partons], &[Pack]),
        scaled: &mut Vec<Partons>,
        entries: &mut Entries,
    ) -> Result<(), CollisionError> {
        let (analysis, unit) = (&self.analysis, 1.0 / self.space.mass_squared().sqrt());
        scaled.resize(scaled.len().max(events.len()), Partons::NONE);
        for (scaled, partons) in scaled.iter_mut().zip(events) {
            scaled.set_scaled(partons, unit);
        }
        let (events, mut live) = (&scaled[..events.len()], live.to_vec());
        if let Some(y_cut) = analysis.jets().and_then(|jets| jets.y_cut()) {
            for (live, partons) in live.iter_mut().zip(events) {
                *live = masked(partons.have_jets(self.space.layout.jets, y_cut), *live);
            }
        }
        for (at, (packed, observable)) in packed.iter().zip(analysis.observables()).enumerate() {
            let bins = Bins { first: analysis.first_bin(at), edges: observable.edges() };
            match packed {
                Packed::Rate(jets) => entries.add_rate(bins, *jets, events),
                Packed::Formula(formula) => {
                    entries.add_formula(bins, formula, (events, &live)).map_err(|cause| {
                        CollisionError::Setup(format!(
                            "the observable {}: {cause}",
                            observable.name()
                        ))
                    })?
                }
            }
        }
        if self.has_total {
            entries.add_total(analysis.bins());
        }
        entries.retain(&live);
        entries.set_scales(analysis.constant_scales().unwrap_or_default());
        Ok(())
    }
}
