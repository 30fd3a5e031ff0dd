//! Jets, cuts and an energy for the observables of a built-in process or a process file.

use itertools::Itertools;
use triskelia_analysis::{self as analysis, Analysis, Beams, Measured, Reaction, Request};
use triskelia_nlo::{Binning, Events, Settings, Variable};

use crate::Failure;

/// Which events of a decay count. Without any of these, all do.
pub(super) struct Selection {
    /// Q in GeV, which is otherwise 1.
    pub(super) energy: Option<f64>,
    /// A jet algorithm, such as `durham(y=0.01)`. An event then needs the jets of its process.
    pub(super) jets: Option<String>,
    /// Cuts, all of which an event must pass.
    pub(super) require: Vec<String>,
}

impl Selection {
    /// Writes it into the `settings`, so that a run states it and is merged only with its like.
    pub(super) fn record(&self, settings: &mut Settings) -> Result<(), Failure> {
        let Request { jets, cuts, .. } = self.request(Vec::new())?;
        let parts = (self.energy.iter().map(|energy| format!("energy {energy}")))
            .chain(jets.iter().map(|algorithm| format!("jets {algorithm}")))
            .chain(cuts.iter().map(|cut| format!("require {cut}")));
        settings.selection = (!self.is_empty()).then(|| { parts }.join("; "));
        Ok(())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.energy.is_none() && self.jets.is_none() && self.require.is_empty()
    }

    fn request(&self, observables: Vec<analysis::Observable>) -> Result<Request, Failure> {
        if self.energy.is_some_and(|energy| !(1e-3..=1e9).contains(&energy)) {
            return Err(Failure::input("the energy must be from 0.001 to 1e9 GeV"));
        }
        let jets = self.jets.as_deref().map(str::parse).transpose().map_err(Failure::input)?;
        let cuts =
            self.require.iter().map(|cut| cut.parse()).try_collect().map_err(Failure::input)?;
        // A run has its rates at any scale, so these are never used.
        Ok(Request { jets, cuts, observables, mu_r: 100.0.into(), mu_f: 100.0.into() })
    }

    /// A variable that falls in the bin of `observable`, and in none for an event that fails.
    pub(super) fn variable(
        &self,
        observable: analysis::Observable,
        jets: usize,
    ) -> Result<Variable, Failure> {
        const SINGLE: &str = "with an energy, jets or cuts, a process that is not named by its \
                              particles takes only observables of one number for each event";
        let (name, edges) = (observable.name().to_owned(), observable.edges().to_vec());
        if observable.binning() == Binning::Cuts {
            return Err(Failure::input(format!("the observable {name}: {SINGLE}")));
        }
        let energy = self.energy.unwrap_or(1.0);
        let constants = &[("sqrt_s", energy)];
        let reaction = Reaction { colourless: &[], jets, beams: Beams::Decay, constants };
        let analysis =
            Analysis::new(&self.request(vec![observable])?, &reaction).map_err(Failure::input)?;
        Ok(Variable::of_batches(&name, move |events: Events<'_>, values: &mut [f64]| {
            let momenta = events.momenta().iter().map(|p| p.map(|x| energy * x)).collect_vec();
            let (live, mut measured) = (vec![true; values.len()], Measured::default());
            (analysis.measure(&momenta, events.partons(), &live, &mut measured))
                .map_err(|error| error.to_string())?;
            for (event, value) in values.iter_mut().enumerate() {
                *value = match (measured.entries(event), edges.is_empty()) {
                    (entries, true) => entries.iter().map(|(_, value)| value).sum(),
                    ([], false) => f64::NEG_INFINITY,
                    ([(bin, 1.0)], false) => edges[*bin as usize],
                    _ => return Err(SINGLE.to_owned()),
                };
            }
            Ok(())
        }))
    }
}
