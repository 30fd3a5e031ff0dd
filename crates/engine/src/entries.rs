//! What a batch of events adds to the bins of all the observables.

use triskelia_numbers::Float;

use crate::formula::Formula;
use crate::pack::{ONE, Pack, WIDTH, ZERO, all, gather, lanes, masked, vectorised};
use crate::partons::Partons;

/// The bins of one observable. Those of all observables are numbered together.
#[derive(Clone, Copy, Debug)]
pub struct Bins<'a> {
    /// The number of the first.
    pub first: usize,
    /// A bin holds its lower edge, and the last its upper edge too. A mean has none.
    pub edges: &'a [f64],
}

/// A weight in a bin for each event of a pack.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Entry {
    /// A whole number. It is 0 where the weight is, so that equal effects compare equal.
    bin: Pack,
    weight: Pack,
}

const NOTHING: Entry = Entry { bin: ZERO, weight: ZERO };

/// The entries of a batch: rows with one for each pack of events.
///
/// The methods that take partons need those of a decay of unit mass, at rest.
#[derive(Debug, Default)]
pub struct Entries {
    rows: Vec<Entry>,
    packs: usize,
    /// μ_R and μ_F of each event.
    scales: Vec<[f64; 2]>,
    /// The shapes of a formula, one pack of events after another.
    shapes: Vec<Pack>,
}

impl Entries {
    /// Starts on so many `packs` of events.
    pub fn clear(&mut self, packs: usize) {
        self.packs = packs;
        self.rows.clear();
        self.scales.clear();
    }

    /// Sets the `entries` of one `event`, and its `scales`.
    #[inline]
    pub fn set(
        &mut self,
        event: usize,
        entries: impl Iterator<Item = (u32, f64)>,
        scales: [f64; 2],
    ) {
        self.scales.resize(self.packs * WIDTH, [0.0; 2]);
        self.scales[event] = scales;
        for (row, (bin, weight)) in entries.filter(|entry| entry.1 != 0.0).enumerate() {
            if self.rows.len() == row * self.packs {
                self.rows.resize((row + 1) * self.packs, NOTHING);
            }
            let entry = &mut self.rows[row * self.packs + event / WIDTH];
            (entry.bin.0[event % WIDTH], entry.weight.0[event % WIDTH]) = (bin.into(), weight);
        }
    }

    /// Gives every event the same `scales`.
    pub fn set_scales(&mut self, scales: [f64; 2]) {
        self.scales = vec![scales];
    }

    /// Adds an observable with one of `values` for each event.
    pub fn add_values(&mut self, bins: Bins<'_>, values: &[f64]) {
        let packs = values.chunks_exact(WIDTH).map(|values| lanes!(n => values[n]));
        self.rows.extend(packs.map(|value| bins.entry(value, ONE)));
    }

    /// Adds a `formula`, or says for which `live` event it has no value.
    pub fn add_formula(
        &mut self,
        bins: Bins<'_>,
        formula: &Formula,
        (events, live): (&[Partons], &[Pack]),
    ) -> Result<(), String> {
        let (Self { rows, shapes, .. }, count) = (self, formula.shapes.len());
        let (is_bare, partons) = (formula.is_bare(), events[0].count);
        shapes.clear();
        vectorised(
            #[inline(always)]
            || {
                for partons in events {
                    for shape in &formula.shapes {
                        shapes.push(shape.of(partons.shaped()));
                    }
                }
                let pairs = (1..partons).flat_map(|p| (0..p).map(move |q| Some((p, q))));
                // The last row is that of the whole event, or of each parton with itself.
                let has_last = !(is_bare && formula.is_of_pairs) || bins.edges[0] <= 0.0;
                for pair in pairs.filter(|_| formula.is_of_pairs).chain(has_last.then_some(None)) {
                    for (pack, partons) in events.iter().enumerate() {
                        let (eec, weight) = match pair {
                            _ if !formula.is_of_pairs => (ZERO, ONE),
                            Some((p, q)) => {
                                let [one, other] = [partons.momenta[p][0], partons.momenta[q][0]];
                                (partons.shaped().pair_angle(p, q), all(2.0) * one * other)
                            }
                            None => (ZERO, squared_energies(partons)),
                        };
                        let value = match &shapes[pack * count..][..count] {
                            [shape] if is_bare => *shape,
                            _ if is_bare => eec,
                            shapes => {
                                formula.of(shapes, [eec, live[pack]], bins.edges.is_empty())?
                            }
                        };
                        rows.push(bins.entry(value, weight));
                    }
                }
                Ok(())
            },
        )
    }

    /// Adds the rate of exactly so many Durham `jets`, at each edge of `bins` as y_cut.
    pub fn add_rate(&mut self, bins: Bins<'_>, jets: usize, events: &[Partons]) {
        let start = self.rows.len();
        self.rows.resize(start + bins.edges.len() * events.len(), NOTHING);
        for (pack, partons) in events.iter().enumerate() {
            let resolutions = resolutions(partons, jets);
            for (index, &cut) in bins.edges.iter().enumerate() {
                let weight = resolutions.rate(cut);
                let bin = weight * all((bins.first + index) as f64);
                self.rows[start + index * events.len() + pack] = Entry { bin, weight };
            }
        }
    }

    /// Adds every event to one `bin`.
    pub fn add_total(&mut self, bin: usize) {
        self.rows.extend((0..self.packs).map(|_| Entry { bin: all(bin as f64), weight: ONE }));
    }

    /// Takes out the events that are zero in `live`.
    pub fn retain(&mut self, live: &[Pack]) {
        for (entry, &live) in self.rows.iter_mut().zip(live.iter().cycle()) {
            (entry.bin, entry.weight) = (masked(live, entry.bin), masked(live, entry.weight));
        }
    }

    /// The entries of one pack of events.
    #[inline(always)]
    fn of_pack(&self, pack: usize) -> impl Iterator<Item = &Entry> {
        let mut at = pack;
        std::iter::from_fn(move || self.rows.get(at).inspect(|_| at += self.packs))
    }

    /// The bins that one event adds to, each with its weight, which may be zero.
    #[inline(always)]
    pub fn of_event(&self, event: usize) -> impl Iterator<Item = (usize, f64)> {
        let n = event % WIDTH;
        self.of_pack(event / WIDTH).map(move |e| (e.bin.0[n] as u32 as usize, e.weight.0[n]))
    }

    #[inline]
    pub(crate) fn scales(&self, event: usize) -> [f64; 2] {
        self.scales.get(event).or(self.scales.first()).copied().unwrap_or_default()
    }

    /// Keeps only these `events`, which ascend.
    pub(crate) fn keep(&mut self, events: &[usize]) {
        for row in self.rows.chunks_exact_mut(self.packs.max(1)) {
            gather(row, events, |entry| &mut entry.bin);
            gather(row, events, |entry| &mut entry.weight);
        }
        if self.scales.len() > 1 {
            events.iter().enumerate().for_each(|(to, &from)| self.scales[to] = self.scales[from]);
        }
    }

    /// Positive for the events of a pack that add to any bin.
    #[inline(always)]
    pub(crate) fn size(&self, pack: usize) -> Pack {
        let mut sum = ZERO;
        for entry in self.of_pack(pack) {
            sum = sum + entry.weight.abs();
        }
        sum
    }

    /// Positive for the events of a pack whose bins differ from those in `other`, and then for those
    /// whose weights do.
    #[inline(always)]
    pub(crate) fn differences(&self, other: &Self, pack: usize) -> [Pack; 2] {
        let [mut bins, mut weights] = [ZERO; 2];
        let mut at = pack;
        while at < self.rows.len().max(other.rows.len()) {
            let one = self.rows.get(at).unwrap_or(&NOTHING);
            let other = other.rows.get(at).unwrap_or(&NOTHING);
            let is_in = masked(one.weight.abs(), ONE) - masked(other.weight.abs(), ONE);
            bins = bins + (one.bin - other.bin).abs() + is_in.abs();
            weights = weights + (one.weight - other.weight).abs();
            at += self.packs;
        }
        [bins, weights]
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

impl Partons {
    /// 1 for the decays of unit mass that have at least so many Durham `jets`, and 0 for the others.
    pub fn have_jets(&self, jets: usize, y_cut: f64) -> Pack {
        let resolutions = resolutions(self, jets);
        resolutions.last.max(resolutions.above).if_below(all(y_cut), ZERO, ONE)
    }
}

#[inline(never)]
fn resolutions(partons: &Partons, jets: usize) -> triskelia_analysis::shapes::Resolutions<Pack> {
    vectorised(
        #[inline(always)]
        || partons.shaped().resolutions(jets),
    )
}

impl Bins<'_> {
    /// The entry for a `value` with a `weight`.
    #[inline(always)]
    fn entry(&self, value: Pack, weight: Pack) -> Entry {
        let mut bin = all(self.first as f64);
        let [low, inner @ .., high] = self.edges else {
            return Entry { bin, weight: value * weight };
        };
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
