//! The three kinds of integrand at given jets: the Born term, the loop, and an emission from each
//! ordered pair of partons. Their weights go to a [`Ledger`], with no densities or couplings.

mod priors;
mod real;
mod requests;
mod virtual_term;

use itertools::Itertools;
use triskelia_amplitudes::Library;
use triskelia_antenna::{Lambda, least_resolution};
use triskelia_model::Reaction;

use crate::event::{Event, Layout, MAX_PARTONS};
use crate::ledger::Ledger;
use crate::rule::{Node, Piece, Tails};
use crate::terms::{Channels, Term, Terms};
use crate::{CollisionError, Order, Setup};
pub(crate) use priors::Pilot;
use requests::Queues;
use virtual_term::Virtual;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    /// With a guess at the loop, at NLO.
    Born,
    /// What that guess leaves.
    Loop,
    /// One piece of the rule, for the pairs of one kind.
    Emission(Piece, usize),
}

/// A process with its amplitudes.
pub(crate) struct Engine {
    pub(crate) layout: Layout,
    library: Library,
    born: Terms,
    /// For each parton that the emission may be nearer to.
    real: Vec<Terms>,
    /// The ordered pairs of partons, by which beams they have. The emission is nearer to the first.
    emitters: Vec<Vec<[usize; 2]>>,
    one_loop: Option<Virtual>,
    sharpness: u32,
    lambda: Lambda,
    cut: f64,
    /// The least ρ among the jets that count.
    floor: f64,
}

/// One set of jets, and the partons that it gives.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub(crate) jets: Event,
    pub(crate) density: f64,
    /// The coordinate that picks a term. Without one, every term is taken.
    pub(crate) pick: Option<f64>,
    pub(crate) partons: [Event; 2],
    /// Which of its events count. The engine sets those that exist, and the caller may clear any.
    pub(crate) has_jets: bool,
    pub(crate) has_partons: [bool; 2],
    are_jets_near_cut: bool,
    is_emission_near_cut: bool,
    /// A uniform number that nothing else depends on.
    luck: f64,
    /// The digits of its least accurate loop.
    pub(crate) loop_digits: f64,
    /// ln μ² for a scale among the jets' invariants, at which the parts are least in size.
    pub(crate) reference: f64,
    /// The least ρ among the jets, which is infinite for two partons.
    resolution: f64,
    pair: [usize; 2],
    node: Node,
    /// What multiplies the real term of each of the `partons`.
    inner: [f64; 2],
}

impl Sample {
    pub(crate) fn at(jets: &Event, density: f64) -> Self {
        Self {
            jets: *jets,
            density,
            pick: None,
            partons: [Event::EMPTY; 2],
            has_jets: false,
            has_partons: [false; 2],
            are_jets_near_cut: false,
            is_emission_near_cut: false,
            luck: 0.0,
            loop_digits: f64::INFINITY,
            reference: 0.0,
            resolution: 0.0,
            pair: [0; 2],
            node: Node::default(),
            inner: [0.0; 2],
        }
    }

    /// Whether a somewhat larger technical cut would change what it adds.
    pub(crate) fn is_near_cut(&self) -> bool {
        self.are_jets_near_cut || self.is_emission_near_cut
    }

    fn is_wanted(&self) -> bool {
        self.has_jets || self.has_partons[0] || self.has_partons[1]
    }
}

/// The memory in which one thread works.
#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) samples: Vec<Sample>,
    pub(crate) ledger: Ledger,
    queues: Queues,
}

impl Batch {
    /// So many samples, which may be those of the last batch.
    pub(crate) fn resized(&mut self, samples: usize) -> &mut [Sample] {
        self.samples.resize_with(samples, || Sample::at(&Event::EMPTY, 0.0));
        &mut self.samples
    }
}

impl Engine {
    /// An invariant within this factor of the technical cut is near it.
    const NEAR_CUT: f64 = 100.0;
    /// The microseconds that an emission may spend on a whole sum of terms. A sampled sum is no
    /// worse on average, but has heavier tails.
    const WHOLE_SUM: f64 = 60.0;

    pub(crate) fn new(
        reaction: &Reaction,
        layout: Layout,
        setup: &Setup,
    ) -> Result<Self, CollisionError> {
        let mut library = Library::new(&setup.parameters);
        let channels = Channels::new(&reaction.channels(0), layout, &mut library);
        if channels.is_empty() {
            return Err(CollisionError::Setup(format!("{reaction} vanishes with this CKM matrix")));
        }
        let (born, mut real, mut one_loop) = (channels.born(), Vec::new(), None);
        if setup.order == Order::Nlo {
            let (terms, origins) = born.by_variant();
            let channel = |term: &Term| channels.channels[terms.members(term)[0].channel].clone();
            let wanted = terms.terms.iter().dedup_by(|a, b| a.family == b.family).map(channel);
            let loops = setup.loops.prepare(&wanted.collect_vec(), &setup.parameters)?;
            let terms = terms.sampled_above(0.0, |term| 1e-3 * loops.cost(term.family));
            let constants = vec![0.0; born.families()];
            one_loop = Some(Virtual { loops, terms, origins, constants });
            let more = layout.with_jets(layout.jets + 1);
            let channels = Channels::new(&reaction.channels(1), more, &mut library);
            let near = |parton| channels.real(layout.leg(parton), &mut library);
            real = (0..layout.partons()).map(near).collect();
        }
        let cost = |tree| 1e-3 * library.tree(tree).cost();
        let of_real = |term: &Term| {
            2.0 * cost(term.tree.tree) + term.limit.map_or(0.0, |limit| 2.0 * cost(limit.born.tree))
        };
        let real: Vec<_> =
            real.into_iter().map(|all| all.sampled_above(Self::WHOLE_SUM, of_real)).collect();
        let colours = if one_loop.is_some() { 3.0 } else { 1.0 };
        let born =
            born.sampled_above(0.25 * Self::WHOLE_SUM, |term| colours * cost(term.tree.tree));
        let (sharpness, lambda, cut) = (setup.sharpness()?, setup.lambda.clone(), setup.cut);
        let beam = |parton: usize| parton.min(layout.beams());
        let pairs = (0..real.len()).permutations(2).map(|pair| [pair[0], pair[1]]);
        let kinds = pairs.sorted_by_key(|pair| pair.map(beam)).chunk_by(|pair| pair.map(beam));
        let emitters = kinds.into_iter().map(|(_, pairs)| pairs.collect()).collect();
        Ok(Self {
            layout,
            library,
            born,
            real,
            emitters,
            one_loop,
            sharpness,
            lambda,
            cut,
            floor: 0.0,
        })
    }

    pub(crate) fn parts(&self) -> Vec<Part> {
        let emissions =
            [Piece::Inner, Piece::Edges].into_iter().cartesian_product(0..self.emitters.len());
        let emissions = emissions.map(|(piece, kind)| Part::Emission(piece, kind));
        [Part::Born]
            .into_iter()
            .chain(self.one_loop.iter().map(|_| Part::Loop))
            .chain(emissions)
            .collect()
    }

    /// The terms of a part. All the jets have as many, so for an emission those of one will do.
    fn terms(&self, part: Part) -> &Terms {
        match (part, &self.one_loop) {
            (Part::Emission(_, kind), _) => &self.real[self.emitters[kind][0][0]],
            (Part::Loop, Some(one_loop)) => &one_loop.terms,
            _ => &self.born,
        }
    }

    /// The microseconds that the amplitudes of a sample take.
    pub(crate) fn cost(&self, part: Part) -> f64 {
        let share = if let Part::Emission(Piece::Edges, _) = part { 0.25 } else { 1.0 };
        share * self.terms(part).cost
    }

    /// Among how many terms a sample picks one.
    pub(crate) fn sampled_terms(&self, part: Part) -> usize {
        Some(self.terms(part)).filter(|all| all.is_sampled()).map_or(1, |all| all.terms.len())
    }

    /// How many coordinates a part has besides those of the jets: for the term, for the pair that
    /// emits, and for the emission.
    pub(crate) fn dimensions(&self, part: Part) -> usize {
        let own = usize::from(self.terms(part).is_sampled());
        let Part::Emission(piece, kind) = part else { return own };
        own + usize::from(self.emitters[kind].len() > 1) + piece.dimensions(self.layout.partons())
    }

    /// The pairs that emit in a part.
    pub(crate) fn pairs(&self, part: Part) -> &[[usize; 2]] {
        if let Part::Emission(_, kind) = part { &self.emitters[kind] } else { &[] }
    }

    /// Takes those coordinates, and makes the events of a sample whose jets and density are set.
    /// A `pair` that is given takes no coordinate.
    pub(crate) fn prepare(
        &self,
        (part, pair): (Part, Option<[usize; 2]>),
        u: &[f64],
        tails: Tails,
        sample: &mut Sample,
    ) {
        let mut u = u.iter().copied();
        sample.pick = if self.terms(part).is_sampled() { u.next() } else { None };
        self.examine(sample);
        let (Part::Emission(piece, kind), true) = (part, sample.has_jets) else { return };
        let pairs = if pair.is_some() { pair.as_slice() } else { &self.emitters[kind] };
        let choice = if pairs.len() > 1 { u.next().unwrap_or(0.0) } else { 0.0 };
        sample.pair = pairs[((choice * pairs.len() as f64) as usize).min(pairs.len() - 1)];
        sample.density *= pairs.len() as f64;
        self.emit(piece, &[(); 4].map(|()| u.next().unwrap_or(0.5)), tails, sample);
    }

    /// Applies the technical cut to the jets of a sample, and sets its reference scale.
    pub(crate) fn examine(&self, sample: &mut Sample) {
        (sample.has_jets, sample.has_partons) = (false, [false; 2]);
        (sample.is_emission_near_cut, sample.loop_digits) = (false, f64::INFINITY);
        if sample.density == 0.0 {
            return;
        }
        let (layout, mut s) = (&self.layout, [[0.0; MAX_PARTONS]; MAX_PARTONS]);
        let (least, size) =
            (sample.jets.invariants(layout, &mut s), sample.jets.energy_squared(layout));
        sample.has_jets = least > self.cut * size;
        sample.are_jets_near_cut = least < Self::NEAR_CUT * self.cut * size;
        let partons = layout.partons();
        sample.resolution = least_resolution(&s[..partons], layout.beams(), f64::INFINITY);
        let product: f64 = (1..partons).flat_map(|l| &s[l][..l]).product();
        sample.reference = libm::log(product) / (partons * (partons - 1) / 2) as f64;
    }

    /// Sets the ledger to the weights of the events that count.
    pub(crate) fn weigh(&self, part: Part, batch: &mut Batch) -> Result<(), CollisionError> {
        batch.ledger.clear();
        match part {
            Part::Born => self.weigh_born(batch),
            Part::Loop => self.weigh_loops(batch)?,
            Part::Emission(..) => self.weigh_real(batch),
        }
        Ok(())
    }
}
