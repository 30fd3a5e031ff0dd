//! A search for events with a jet too few in bins that are narrow or rare. Such a bin is infinite.

use triskelia_antenna::Recoil;
use triskelia_engine::pack::{Pack, WIDTH, all, lanes};
use triskelia_engine::{Antenna, Layout, Partons, PhaseSpace};
use triskelia_field::Random;
use triskelia_numbers::Float;

use super::{Binning, Observable};
use crate::NloError;

/// How soft or collinear an unresolved parton is made: its σ or its v.
pub(super) const UNRESOLVED: f64 = 1e-13;
/// The batches of events that are tried, and the packs in each.
const BATCHES: usize = 16;
const PACKS: usize = 32;

/// A bin of a histogram that holds an event of one jet less than `jets`, if one is found.
///
/// Events are tried all over their phase space. If none is in a bin, but some are below the bins
/// and some above, the way between them is halved until it ends in one.
pub(super) fn bin_with_fewer_jets(
    observable: &Observable,
    jets: usize,
) -> Result<Option<usize>, NloError> {
    // Two jets have only one event, which has been tried.
    if jets < 4 || observable.binning != Binning::Bins {
        return Ok(None);
    }
    let wider = observable.with_edges([&[f64::MIN], &observable.edges[..], &[f64::MAX]].concat());
    let space = PhaseSpace { resolution: 1e-4, ..PhaseSpace::bare(jets - 1) };
    let mut search = Search { wider, space, ends: [None, None] };
    let mut random = Random::new(0);
    for _ in 0..BATCHES {
        let mut point = || {
            let coordinate = |_| lanes!(_n => 0.01 + 0.989 * random.unit());
            (0..search.space.dimensions()).map(coordinate).collect()
        };
        let points: Vec<_> = (0..PACKS).map(|_| point()).collect();
        if let Some(bin) = search.look_at(&points)? {
            return Ok(Some(bin));
        }
    }
    for _ in 0..f64::MANTISSA_DIGITS {
        let [Some(below), Some(above)] = &search.ends else { break };
        let middle = below.iter().zip(above).map(|(one, other)| all(0.5 * (one + other))).collect();
        if let Some(bin) = search.look_at(&[middle])? {
            return Ok(Some(bin));
        }
    }
    Ok(None)
}

struct Search {
    /// The observable with one more bin at each end.
    wider: Observable,
    space: PhaseSpace,
    /// The coordinates of the last event in each of those two.
    ends: [Option<Vec<f64>>; 2],
}

impl Search {
    /// A bin that the jets at any of these `points` are in, when they have a soft parton too.
    fn look_at(&mut self, points: &[Vec<Pack>]) -> Result<Option<usize>, NloError> {
        let event = |point: &Vec<Pack>| {
            let mut jets = Partons::NONE;
            self.space.generate(point, true, &mut jets);
            emitted(&jets, [0, 1], [UNRESOLVED, 0.3, 0.3].map(all))
        };
        let events: Vec<_> = points.iter().map(event).collect();
        let entries = self.wider.entries(&events)?;
        for event in 0..events.len() * WIDTH {
            // The soft parton has entries of its own in a correlation.
            for (bin, _) in entries.of_event(event).filter(|(_, weight)| weight.abs() > 1e-6) {
                if (1..self.wider.bins - 1).contains(&bin) {
                    return Ok(Some(bin - 1));
                }
                let point = points[event / WIDTH].iter().map(|u| u.lane(event % WIDTH));
                self.ends[usize::from(bin > 0)] = Some(point.collect());
            }
        }
        Ok(None)
    }
}

/// The `jets` with an emission from a `pair`, at σ, v and φ/π.
pub(super) fn emitted(jets: &Partons, pair: [usize; 2], [sigma, v, angle]: [Pack; 3]) -> Partons {
    let (layout, mut partons) = (Layout::of_decay(jets.count), Partons::NONE);
    let place = ([sigma, v], angle.half_turn());
    Antenna::new(&layout, jets, pair).emit(
        (&layout, jets),
        place,
        Recoil::COLLINEAR,
        [&mut partons],
    );
    partons
}
