//! The memory in which one thread works on a few hundred events at a time.

use triskelia_sampling::{BATCH, Points};

use crate::Process;
use crate::kinematics::{self, Pack, Partons, WIDTH, ZERO, gather};
use crate::observable::Entries;

/// The most coordinates of a point: those of the jets, and four of an emission.
const MAX_DIMENSIONS: usize = kinematics::dimensions(Process::MAX_JETS) + 4;
const PACKS: usize = BATCH / WIDTH;

pub(super) struct Batch {
    /// The measure at each point, as far as it is known. It is zero for an event that is cut.
    pub(super) density: Vec<Pack>,
    /// How many times the technical cut each event is from being cut.
    pub(super) margin: Vec<Pack>,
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
            margin: vec![ZERO; PACKS],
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

    /// Leaves out the jets that are in no bin, if they are enough to be worth it.
    pub(super) fn drop_unseen_jets(&mut self, points: &mut Points) {
        let (mut seen, mut count) = ([0; BATCH], 0);
        for pack in 0..points.packs() {
            for (n, size) in
                (self.of_jets.size(pack) * self.density[pack]).0.into_iter().enumerate()
            {
                seen[count] = pack * WIDTH + n;
                count += usize::from(size != 0.0);
            }
        }
        if 8 * count > 7 * points.events() {
            return;
        }
        let (seen, jets) = (&seen[..count], self.jets[0].count);
        points.keep(seen);
        gather(&mut self.margin, seen, |pack| pack);
        gather(&mut self.density, seen, |pack| pack);
        for p in 0..jets {
            (0..4).for_each(|mu| gather(&mut self.jets, seen, |jets| &mut jets.momenta[p][mu]));
            (0..jets).for_each(|q| gather(&mut self.jets, seen, |jets| &mut jets.s[p][q]));
        }
        self.of_jets.keep(seen);
        if !count.is_multiple_of(WIDTH) {
            self.density[count / WIDTH].0[count % WIDTH..].fill(0.0);
        }
    }
}

/// The coordinates of a pack of points.
#[inline(always)]
pub(super) fn coordinates(points: &Points, pack: usize) -> [Pack; MAX_DIMENSIONS] {
    let mut point = [ZERO; MAX_DIMENSIONS];
    for (dimension, coordinate) in point[..points.dimensions()].iter_mut().enumerate() {
        *coordinate = points.row(dimension)[pack];
    }
    point
}
