//! Tests that an observable has a finite prediction, which the Monte Carlo alone would not show.

use std::array;

use triskelia_engine::pack::{Pack, WIDTH, all, lanes};
use triskelia_engine::{Partons, PhaseSpace};
use triskelia_field::Random;

use super::fewer::{UNRESOLVED, bin_with_fewer_jets, emitted};
use super::{Binning, Observable, fault};
use crate::NloError;

/// The packs of events that each test takes.
const PACKS: usize = 32;
/// How much of an observable's size such a parton may change, and in what share of the events.
/// Some change a bin, and broadenings change as the square root of v.
const TOLERANCE: f64 = 1e-3;
const SHARE: f64 = 0.02;

/// Refuses an observable that has no finite value for a process of this many `jets`. Gives a number
/// that tells it from others.
pub(crate) fn require_safe(observable: &Observable, jets: usize) -> Result<f64, NloError> {
    let mut test = Test { observable, random: Random::new(0) };
    let resolved = test.events(jets);
    let (reference, more) = (test.measure(&resolved)?, test.events(jets + 1));
    let of_more = test.measure(&more)?;
    let size = reference.iter().chain(&of_more).fold(0.0, |size: f64, value| size.max(value.abs()));
    let changed = |one: &[f64], other: &[f64]| {
        let differ = |(x, y): (&f64, &f64)| (x - y).abs() > TOLERANCE * size;
        let events = one.chunks(observable.bins).zip(other.chunks(observable.bins));
        let count = events.filter(|(one, other)| one.iter().zip(*other).any(differ)).count();
        count as f64 > SHARE * (PACKS * WIDTH) as f64
    };
    if changed(&of_more, &test.measure(&more.iter().map(turned).collect::<Vec<_>>())?) {
        let cause = "it changes when an event is rotated or reflected, or its partons are put in \
                     another order, but a process is averaged over all of these";
        return Err(fault(observable.name(), cause));
    }
    for (limit, is_soft) in [("soft", true), ("collinear", false)] {
        let unresolved = test.with_unresolved(&resolved, is_soft);
        if changed(&reference, &test.measure(&unresolved)?) || jumps(observable, jets, is_soft)? {
            let cause = format!(
                "it is not infrared safe: a {limit} parton changes it. An edge at the very value \
                 that {jets} partons have, such as 0, can do that too"
            );
            return Err(fault(observable.name(), cause));
        }
        if jets > 2 {
            let fewer = test.events(jets - 1);
            let fewer = test.with_unresolved(&fewer, is_soft);
            let values = test.measure(&fewer)?;
            if let Some(index) = values.iter().position(|value| value.abs() > TOLERANCE * size) {
                return Err(fault(observable.name(), diverges(observable, index, jets)));
            }
        }
    }
    if let Some(bin) = bin_with_fewer_jets(observable, jets)? {
        return Err(fault(observable.name(), diverges(observable, bin, jets)));
    }
    Ok(of_more.iter().zip(1..).map(|(value, place)| value * f64::from(place)).sum())
}

/// Whether an unresolved parton takes events into, out of or across the range of a histogram. A
/// narrow one holds too few events for a test of its own bins.
fn jumps(observable: &Observable, jets: usize, is_soft: bool) -> Result<bool, NloError> {
    let (Binning::Bins, &[low, .., high]) = (observable.binning, &observable.edges[..]) else {
        return Ok(false);
    };
    // The last bin holds its upper edge.
    let coarse = observable.with_edges(vec![f64::MIN, low, high.next_up(), f64::MAX]);
    let (mut test, mut count) = (Test { observable: &coarse, random: Random::new(1) }, 0);
    for _ in 0..8 {
        let resolved = test.events(jets);
        let unresolved = test.with_unresolved(&resolved, is_soft);
        let (before, after) = (test.measure(&resolved)?, test.measure(&unresolved)?);
        count += before.iter().zip(after).filter(|(x, y)| *x - y > TOLERANCE).count();
    }
    // Chance takes one event in a million over an edge.
    Ok(count > 2)
}

/// The bins that events of fewer jets reach.
pub(super) fn infinite_bins(observable: &Observable, jets: usize) -> Result<Vec<usize>, NloError> {
    let (mut test, mut bins) = (Test { observable, random: Random::new(0) }, Vec::new());
    for is_soft in [true, false].into_iter().filter(|_| jets > 2) {
        let fewer = test.events(jets - 1);
        let fewer = test.with_unresolved(&fewer, is_soft);
        let values = test.measure(&fewer)?.into_iter().enumerate();
        bins.extend(values.filter(|(_, x)| x.abs() > TOLERANCE).map(|(n, _)| n % observable.bins));
    }
    Ok(bins)
}

fn diverges(observable: &Observable, index: usize, jets: usize) -> String {
    let (bin, edges) = (index % observable.bins, &observable.edges);
    let (what, remedy) = match observable.binning {
        Binning::Bins => {
            (format!("the bin from {} to {}", edges[bin], edges[bin + 1]), "leave it out, or use")
        }
        Binning::Cuts => (format!("the rate at {}", edges[bin]), "leave it out, or use"),
        _ => ("its mean".to_owned(), "use"),
    };
    format!(
        "{what} takes in events of {} jets, where a process of {jets} jets is infinite: {remedy} \
         a process of fewer jets",
        jets - 1
    )
}

struct Test<'a> {
    observable: &'a Observable,
    random: Random,
}

impl Test<'_> {
    /// Numbers that are not near 0 or 1.
    fn moderate(&mut self) -> Pack {
        lanes!(_n => 0.4 + 0.58 * self.random.unit())
    }

    fn events(&mut self, partons: usize) -> Vec<Partons> {
        let space = PhaseSpace::bare(partons);
        let event = |_| {
            let u: Vec<_> = (0..space.dimensions()).map(|_| self.moderate()).collect();
            let mut event = Partons::NONE;
            space.generate(&u, true, &mut event);
            event
        };
        (0..PACKS).map(event).collect()
    }

    fn with_unresolved(&mut self, events: &[Partons], is_soft: bool) -> Vec<Partons> {
        let event = |(index, jets): (usize, &Partons)| {
            let (sigma, v) = (self.moderate(), all(0.5) * self.moderate());
            let (sigma, v) = if is_soft { (all(UNRESOLVED), v) } else { (sigma, all(UNRESOLVED)) };
            emitted(
                jets,
                [index % jets.count, (index + 1) % jets.count],
                [sigma, v, self.moderate()],
            )
        };
        events.iter().enumerate().map(event).collect()
    }

    /// Every bin of each event.
    fn measure(&self, events: &[Partons]) -> Result<Vec<f64>, NloError> {
        let (entries, bins) = (self.observable.entries(events)?, self.observable.bins);
        let mut values = vec![0.0; events.len() * WIDTH * bins];
        for (event, row) in values.chunks_mut(bins).enumerate() {
            entries.of_event(event).for_each(|(bin, weight)| row[bin] += weight);
        }
        Ok(values)
    }
}

/// The events rotated, reflected and with their partons in another order.
fn turned(events: &Partons) -> Partons {
    const MATRIX: [[f64; 3]; 3] = [[2.0, 3.0, 6.0], [3.0, -6.0, 2.0], [-6.0, -2.0, 3.0]];
    let from = |place: usize| (place + 1) % events.count;
    let momenta = array::from_fn(|p| {
        let [energy, x, y, z] = events.momenta[from(p)];
        let [x, y, z] = MATRIX.map(|[a, b, c]| (all(a) * x + all(b) * y + all(c) * z) / all(7.0));
        [energy, x, y, z]
    });
    let s = array::from_fn(|p| array::from_fn(|q| events.s[from(p)][from(q)]));
    Partons { momenta, s, ..*events }
}
