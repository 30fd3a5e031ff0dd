//! The memory in which one thread works on a few hundred events at a time.

use crate::kinematics::{ONE, Pack, Partons, WIDTH, ZERO, gather, lanes, vectorised};
use crate::observable::Entries;
use crate::sampling::{Grid, MAX_DIMENSIONS, Sobol};

/// The most events in a batch.
pub(super) const BATCH: usize = 256;
const PACKS: usize = BATCH / WIDTH;

pub(super) struct Batch {
    pub(super) events: usize,
    /// The packs that hold them. The last may have lanes to spare.
    pub(super) packs: usize,
    /// Each coordinate of the points, before the grid maps it and after.
    pub(super) uniform: Vec<[Pack; PACKS]>,
    coordinates: Vec<[Pack; PACKS]>,
    /// The measure at each point, as far as it is known. It is zero for an event that is cut.
    pub(super) density: Vec<Pack>,
    pub(super) jets: Vec<Partons>,
    pub(super) partons: Vec<Partons>,
    pub(super) of_jets: Entries,
    pub(super) of_partons: Entries,
    /// The events that count, each with its value at next-to-leading order.
    pub(super) samples: Vec<(usize, f64)>,
    /// Their values at leading order, if they have any.
    pub(super) born: Vec<f64>,
    /// What compiled terms take and give.
    pub(super) inputs: Vec<f64>,
    pub(super) outputs: Vec<f64>,
    /// For the weight, the invariants and the coefficients at each node of its rule.
    pub(super) nodes: Vec<Node>,
}

/// One node of the rule for the weight, for all the events of a batch.
#[derive(Default)]
pub(super) struct Node {
    /// A row for each pair of partons.
    pub(super) invariants: Vec<f64>,
    /// What multiplies the orders ε⁰, ε¹ and ε² of the real term, for each pack.
    pub(super) coefficients: Vec<[Pack; 3]>,
}

impl Batch {
    pub(super) fn new() -> Self {
        let (of_jets, of_partons, samples, born, inputs, outputs, nodes) = Default::default();
        Self {
            events: 0,
            packs: 0,
            uniform: Vec::new(),
            coordinates: Vec::new(),
            density: vec![ZERO; PACKS],
            jets: vec![Partons::NONE; PACKS],
            partons: vec![Partons::NONE; PACKS],
            of_jets,
            of_partons,
            samples,
            born,
            inputs,
            outputs,
            nodes,
        }
    }

    /// Takes `events` points of a sequence, from the one numbered `first`, through `grids`.
    pub(super) fn draw(&mut self, sobol: &Sobol, grids: &[Grid], first: u64, events: usize) {
        (self.events, self.packs) = (events, events.div_ceil(WIDTH));
        self.uniform.resize(grids.len(), [ZERO; PACKS]);
        self.coordinates.resize(grids.len(), [ZERO; PACKS]);
        vectorised(
            #[inline(always)]
            || {
                self.density.fill(ONE);
                for (dimension, grid) in grids.iter().enumerate() {
                    let uniform = &mut self.uniform[dimension][..self.packs];
                    sobol.fill(dimension, first, uniform);
                    for (pack, &u) in uniform.iter().enumerate() {
                        let (image, jacobian) = grid.map(u);
                        self.coordinates[dimension][pack] = image;
                        self.density[pack] = self.density[pack] * jacobian;
                    }
                }
            },
        );
        self.end_at(events);
    }

    /// Leaves out the events from this one on.
    fn end_at(&mut self, events: usize) {
        (self.events, self.packs) = (events, events.div_ceil(WIDTH));
        if !events.is_multiple_of(WIDTH) {
            self.density[self.packs - 1].0[events % WIDTH..].fill(0.0);
        }
    }

    /// Leaves out the jets that are in no bin, if they are enough to be worth it.
    pub(super) fn drop_unseen_jets(&mut self) {
        let (mut seen, mut count) = ([0; BATCH], 0);
        for pack in 0..self.packs {
            for (n, size) in
                (self.of_jets.size(pack) * self.density[pack]).0.into_iter().enumerate()
            {
                seen[count] = pack * WIDTH + n;
                count += usize::from(size != 0.0);
            }
        }
        if 8 * count > 7 * self.events {
            return;
        }
        let (seen, jets) = (&seen[..count], self.jets[0].count);
        for row in self.uniform.iter_mut().chain(&mut self.coordinates) {
            gather(row, seen, |pack| pack);
        }
        gather(&mut self.density, seen, |pack| pack);
        for p in 0..jets {
            (0..4).for_each(|mu| gather(&mut self.jets, seen, |jets| &mut jets.momenta[p][mu]));
            (0..jets).for_each(|q| gather(&mut self.jets, seen, |jets| &mut jets.s[p][q]));
        }
        self.of_jets.keep(seen);
        self.end_at(count);
    }

    /// Moves every coordinate to the middle of its range, where nothing is nearly singular.
    pub(super) fn keep_to_the_middle(&mut self) {
        for pack in self.coordinates.iter_mut().flatten() {
            *pack = lanes!(n => 0.5 + 0.4 * pack.0[n]);
        }
    }

    /// The coordinates of a pack of points.
    #[inline(always)]
    pub(super) fn point(&self, pack: usize) -> [Pack; MAX_DIMENSIONS] {
        let mut point = [ZERO; MAX_DIMENSIONS];
        for (coordinate, row) in point.iter_mut().zip(&self.coordinates) {
            *coordinate = row[pack];
        }
        point
    }

    /// Calls `add` with each bin that an event adds to, and its weight there. The
    /// partons of a difference and their jets are one sample.
    #[inline(always)]
    pub(super) fn each_entry(
        &self,
        event: usize,
        is_difference: bool,
        mut add: impl FnMut(usize, f64),
    ) {
        let sign = if is_difference { -1.0 } else { 1.0 };
        self.of_jets.of_event(event).for_each(|(bin, weight)| add(bin, sign * weight));
        if is_difference {
            self.of_partons.of_event(event).for_each(|(bin, weight)| add(bin, weight));
        }
    }
}
