//! The observables, as the engine sees them.

use triskelia_engine::pack::{ONE, Pack, WIDTH};
use triskelia_engine::{Bins, Entries, Observer, Partons};

use super::{BatchFunction, Binning, Events, Function, Observable, fault};
use crate::NloError;

/// Their bins are numbered together.
pub(crate) struct Observables<'a>(pub(crate) &'a [Observable]);

/// The events as a closure takes them, and its values.
#[derive(Default)]
pub(crate) struct Scratch {
    momenta: Vec<[f64; 4]>,
    values: Vec<f64>,
}

impl Observer for Observables<'_> {
    type Scratch = Scratch;
    type Error = NloError;

    fn cost(&self) -> f64 {
        0.01 * (1 + self.0.len()) as f64
    }

    fn measure(
        &self,
        events: &[Partons],
        live: &[Pack],
        scratch: &mut Scratch,
        entries: &mut Entries,
    ) -> Result<(), NloError> {
        scratch.momenta.clear();
        let mut first = 0;
        for observable in self.0 {
            let (bins, failed) =
                (Bins { first, edges: &observable.edges }, |cause| fault(observable.name(), cause));
            match &observable.variable.function {
                Function::Closure(function) => {
                    let values = scratch.call(function.as_ref(), events).map_err(failed)?;
                    if observable.binning == Binning::Mean
                        && values.iter().any(|it| it.is_infinite())
                    {
                        return Err(fault(observable.name(), "a mean needs finite values"));
                    }
                    entries.add_values(bins, values);
                }
                Function::Formula(formula) => {
                    entries.add_formula(bins, formula, (events, live)).map_err(failed)?
                }
                Function::JetRate(jets) => entries.add_rate(bins, *jets, events),
            }
            first += observable.bins;
        }
        Ok(())
    }
}

impl Scratch {
    fn call(&mut self, function: &BatchFunction, events: &[Partons]) -> Result<&[f64], String> {
        let partons = events[0].count;
        if self.momenta.is_empty() {
            for (pack, n) in events.iter().flat_map(|pack| (0..WIDTH).map(move |n| (pack, n))) {
                self.momenta.extend(pack.momenta[..partons].iter().map(|p| p.map(|x| x.0[n])));
            }
        }
        self.values.clear();
        self.values.resize(events.len() * WIDTH, f64::NAN);
        let events = Events { partons, momenta: &self.momenta };
        function(events, &mut self.values)?;
        match events.iter().zip(&self.values).find(|(_, value)| value.is_nan()) {
            Some((event, _)) => Err(format!("it is not a number for the momenta {event:?}")),
            None => Ok(&self.values),
        }
    }
}

impl Observable {
    /// What `events` add to its bins.
    pub(super) fn entries(&self, events: &[Partons]) -> Result<Entries, NloError> {
        let (mut entries, alone) = (Entries::default(), Observables(std::slice::from_ref(self)));
        entries.clear(events.len());
        alone
            .measure(events, &vec![ONE; events.len()], &mut Scratch::default(), &mut entries)
            .map(|()| entries)
    }
}
