//! What a batch of events adds to the bins of all the observables.

use triskelia_numbers::Float;

use super::{Binning, Events, Formula, Function, Observable, fault};
use crate::NloError;
use crate::compile::pairs;
use crate::kinematics::{ONE, Pack, Partons, WIDTH, ZERO, all, gather, lanes, vectorised};

/// A weight in a bin for each event of a pack. The bins of all observables are numbered together.
#[derive(Clone, Copy, Debug)]
struct Entry {
    /// A whole number. It is 0 where the weight is, so that equal effects compare equal.
    bin: Pack,
    weight: Pack,
}

/// The entries of a batch: rows with one for each pack of events.
#[derive(Debug, Default)]
pub(crate) struct Entries {
    rows: Vec<Entry>,
    packs: usize,
    /// The events as a closure takes them, and its values.
    momenta: Vec<[f64; 4]>,
    values: Vec<f64>,
    /// The shapes of a formula, one pack of events after another.
    shapes: Vec<Pack>,
}

impl Entries {
    /// Measures `events`.
    pub(crate) fn fill(
        &mut self,
        observables: &[Observable],
        events: &[Partons],
    ) -> Result<(), NloError> {
        self.packs = events.len();
        self.rows.clear();
        self.momenta.clear();
        let mut first = 0;
        for observable in observables {
            match &observable.variable.function {
                Function::Closure(function) => {
                    self.call(function.as_ref(), events)
                        .map_err(|cause| fault(observable.name(), cause))?;
                    if observable.binning == Binning::Mean
                        && self.values.iter().any(|v| v.is_infinite())
                    {
                        return Err(fault(observable.name(), "a mean needs finite values"));
                    }
                    let packs =
                        self.values.chunks_exact(WIDTH).map(|values| lanes!(n => values[n]));
                    self.rows.extend(packs.map(|value| observable.entry(first, value, ONE)));
                }
                Function::Formula(formula) => self
                    .add_formula(observable, formula, first, events)
                    .map_err(|cause| fault(observable.name(), cause))?,
                Function::JetRate(jets) => vectorised(
                    #[inline(always)]
                    || jet_rate(observable, *jets, first, events, &mut self.rows),
                ),
            }
            first += observable.bins;
        }
        Ok(())
    }

    /// Adds the rows of an observable whose bins are numbered from `first`.
    fn add_formula(
        &mut self,
        of: &Observable,
        formula: &Formula,
        first: usize,
        events: &[Partons],
    ) -> Result<(), String> {
        let (Self { rows, shapes, .. }, count) = (self, formula.shapes.len());
        let (is_bare, is_mean) = (formula.is_bare(), of.binning == Binning::Mean);
        shapes.clear();
        vectorised(
            #[inline(always)]
            || {
                for partons in events {
                    for shape in &formula.shapes {
                        shapes.push(shape.of(partons.shaped()));
                    }
                }
                let pairs =
                    formula.is_of_pairs.then(|| pairs(events[0].count)).into_iter().flatten();
                // The last row is that of the whole event, or of each parton with itself.
                let has_last = !(is_bare && formula.is_of_pairs) || of.edges[0] <= 0.0;
                for pair in pairs.map(Some).chain(has_last.then_some(None)) {
                    for (pack, partons) in events.iter().enumerate() {
                        let (eec, weight) = match pair {
                            _ if !formula.is_of_pairs => (ZERO, ONE),
                            Some((p, q)) => {
                                let [one, other] = [partons.momenta[p][0], partons.momenta[q][0]];
                                (partons.shaped().pair_angle(q, p), all(2.0) * one * other)
                            }
                            None => (ZERO, squared_energies(partons)),
                        };
                        let value = match &shapes[pack * count..][..count] {
                            [shape] if is_bare => *shape,
                            _ if is_bare => eec,
                            shapes => formula.of(shapes, eec, is_mean)?,
                        };
                        rows.push(of.entry(first, value, weight));
                    }
                }
                Ok(())
            },
        )
    }

    fn call(&mut self, function: &super::BatchFunction, events: &[Partons]) -> Result<(), String> {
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
            None => Ok(()),
        }
    }

    /// The entries of one pack of events.
    #[inline(always)]
    fn of_pack(&self, pack: usize) -> impl Iterator<Item = &Entry> {
        self.rows[pack..].iter().step_by(self.packs)
    }

    /// The bins that one event adds to, each with its weight.
    #[inline(always)]
    pub(crate) fn of_event(&self, event: usize) -> impl Iterator<Item = (usize, f64)> {
        let n = event % WIDTH;
        self.of_pack(event / WIDTH).map(move |e| (e.bin.0[n] as u32 as usize, e.weight.0[n]))
    }

    /// Keeps only these `events`, which ascend.
    pub(crate) fn keep(&mut self, events: &[usize]) {
        for row in self.rows.chunks_exact_mut(self.packs) {
            gather(row, events, |entry| &mut entry.bin);
            gather(row, events, |entry| &mut entry.weight);
        }
    }

    /// Positive for the events of a pack that add to any bin.
    #[inline(always)]
    pub(crate) fn size(&self, pack: usize) -> Pack {
        self.of_pack(pack).fold(ZERO, |sum, entry| sum + entry.weight.abs())
    }

    /// Positive for the events of a pack whose entries differ from those in `other`.
    #[inline(always)]
    pub(crate) fn differences(&self, other: &Self, pack: usize) -> Pack {
        if self.rows.len() != other.rows.len() {
            return self.size(pack) + other.size(pack);
        }
        let mut sum = ZERO;
        for (one, other) in self.of_pack(pack).zip(other.of_pack(pack)) {
            sum = sum + (one.bin - other.bin).abs() + (one.weight - other.weight).abs();
        }
        sum
    }
}

#[inline(always)]
fn squared_energies(partons: &Partons) -> Pack {
    let mut sum = ZERO;
    for [energy, ..] in &partons.momenta[..partons.count] {
        sum = sum + *energy * *energy;
    }
    sum
}

#[inline(always)]
fn jet_rate(of: &Observable, jets: usize, first: usize, events: &[Partons], rows: &mut Vec<Entry>) {
    let start = rows.len();
    rows.resize(start + of.bins * events.len(), Entry { bin: ZERO, weight: ZERO });
    for (pack, partons) in events.iter().enumerate() {
        let resolutions = partons.shaped().resolutions(jets);
        for (index, &cut) in of.edges.iter().enumerate() {
            let weight = resolutions.rate(cut);
            let bin = weight * all((first + index) as f64);
            rows[start + index * events.len() + pack] = Entry { bin, weight };
        }
    }
}

impl Observable {
    /// The entry for a `value` with a `weight`.
    #[inline(always)]
    fn entry(&self, first: usize, value: Pack, weight: Pack) -> Entry {
        let [low, inner @ .., high] = self.edges.as_slice() else {
            return Entry { bin: all(first as f64), weight: value * weight };
        };
        let mut bin = all(first as f64);
        if inner.len() > 64 {
            bin = bin + lanes!(n => inner.partition_point(|&edge| edge <= value.0[n]) as f64);
        } else {
            for &edge in inner {
                bin = bin + value.if_below(all(edge), ZERO, ONE);
            }
        }
        let within = value.if_below(all(*low), ZERO, all(*high).if_below(value, ZERO, ONE));
        Entry { bin: within * bin, weight: within * weight }
    }
}
