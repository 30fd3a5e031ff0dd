//! The amplitudes of a named process. They are numbers in four dimensions, and have their soft and
//! collinear limits from the Born term by factorisation.

mod born;
mod fit;
mod learn;
mod one_loop;
mod priors;
mod real;
mod requests;
mod terms;

use std::ops::Range;

use itertools::Itertools;
use triskelia_amplitudes::Library;
use triskelia_engine::pack::WIDTH;
use triskelia_engine::{
    Amplitudes, Batch, Engine, Layout, Ledger, Means, Part, Partons, Piece, Sample,
};
use triskelia_model::{Particle, Reaction};

use crate::{CollisionError, Order, Setup};
pub(crate) use learn::Pilot;
use one_loop::Virtual;
use requests::Queues;
use terms::{Channels, Term, Terms};

pub(crate) struct Named {
    layout: Layout,
    library: Library,
    born: Terms,
    /// For each parton that the emission may be nearer to.
    real: Vec<Terms>,
    one_loop: Option<Virtual>,
    /// The usual x f(x) of each flavour in each beam.
    densities: [[f64; 11]; 2],
}

#[derive(Default)]
pub(crate) struct Scratch {
    queues: Queues,
    means: Means,
    /// The Born term of each initial state.
    totals: Ledger,
    picks: Picks,
}

impl Named {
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
        let more = layout.with_jets(layout.jets + 1);
        if setup.order == Order::Nlo {
            let (terms, origins) = born.by_variant();
            let channel = |term: &Term| channels.channels[terms.members(term)[0].channel].clone();
            let wanted = terms.terms.iter().dedup_by(|a, b| a.family == b.family).map(channel);
            let loops = setup.loops.prepare(&wanted.collect_vec(), &setup.parameters)?;
            let fit = fit::Fit::none(born.families());
            one_loop = Some(Virtual { loops, terms, origins, fit });
            let channels = Channels::new(&reaction.channels(1), more, &mut library);
            let near = |parton| channels.real(layout.leg(parton), &mut library);
            real = (0..layout.partons()).map(near).collect();
        }
        let cost = |tree| 1e-3 * library.tree(tree).cost();
        let of_real = |term: &Term| {
            2.0 * cost(term.tree.tree) + term.limit.map_or(0.0, |limit| 2.0 * cost(limit.born.tree))
        };
        let real = real
            .into_iter()
            .map(|all| all.sampled_above(Self::WHOLE_SUM, &more, of_real))
            .collect();
        // Without densities the priors are good, and the edges leave little to gain from a whole sum.
        let budget =
            Self::WHOLE_SUM * if one_loop.is_some() && layout.beams() == 0 { 0.06 } else { 0.25 };
        let colours = if one_loop.is_some() { 3.0 } else { 1.0 };
        let born = born.sampled_above(budget, &layout, |term| colours * cost(term.tree.tree));
        Ok(Self { layout, library, born, real, one_loop, densities: [[1.0; 11]; 2] })
    }

    /// The terms of a part, or for the loop those that choose among its own.
    fn terms(&self, part: Part) -> &Terms {
        if let Part::Emission(_, emitter) = part { &self.real[emitter.pair[0]] } else { &self.born }
    }

    /// The microseconds of a sample that takes every term.
    pub(crate) fn whole_cost(&self, part: Part) -> f64 {
        let terms = self.terms(part);
        self.cost(part) * if terms.priors.is_some() { terms.terms.len() as f64 } else { 1.0 }
    }
}

impl Amplitudes for Named {
    type Scratch = Scratch;
    type Error = CollisionError;

    fn cost(&self, part: Part) -> f64 {
        let (own, partons) = (self.terms(part).cost, self.layout.partons() as f64);
        0.15 + match (part, &self.one_loop) {
            (Part::Loop, Some(one_loop)) => one_loop.cost() + self.whole_cost(Part::Born) / 3.0,
            (Part::Means | Part::BornAndMeans, _) => own + 0.1 * partons * partons,
            (Part::Emission(Piece::Edges | Piece::Difference, _), _) => 0.4 * own,
            _ => own,
        }
    }

    fn picks(&self, part: Part) -> bool {
        match (part, &self.one_loop) {
            (Part::Loop, Some(one_loop)) => one_loop.terms.terms.len() > 1,
            _ => self.terms(part).priors.is_some(),
        }
    }

    fn weigh(
        &self,
        engine: &Engine,
        part: Part,
        batch: &Batch,
        scratch: &mut Scratch,
        ledger: &mut Ledger,
    ) -> Result<(), CollisionError> {
        match part {
            Part::Loop => self.weigh_loops(batch, scratch, ledger)?,
            Part::Emission(_, emitter) => self.weigh_real(emitter.pair[0], batch, scratch, ledger),
            _ => self.weigh_born(engine, part, batch, scratch, ledger),
        }
        Ok(())
    }
}

/// The lanes of a `sample` whose jets count.
fn lanes(sample: &Sample) -> impl Iterator<Item = usize> {
    (0..WIDTH).filter(|&n| sample.density.0[n] != 0.0)
}

/// The terms that the samples of a batch take.
#[derive(Default)]
struct Picks {
    /// For each sample that is wanted, its terms and their weight.
    taken: Vec<(Range<usize>, f64)>,
    products: Vec<f64>,
}

impl Picks {
    /// Adds the terms for the lane `n` of an `event`, at the coordinate `u`. Without one it takes all.
    #[inline]
    fn add<'a>(
        &mut self,
        terms: &'a Terms,
        u: Option<f64>,
        event: (&Partons, usize),
    ) -> &'a [Term] {
        let one = terms
            .priors
            .as_ref()
            .zip(u)
            .map(|(priors, u)| priors.pick(u, event, &mut self.products));
        let (own, weight) =
            one.map_or((0..terms.terms.len(), 1.0), |(at, weight)| (at..at + 1, weight));
        self.taken.push((own.clone(), weight));
        &terms.terms[own]
    }

    /// The terms of each sample in turn.
    fn drain<'a>(&'a mut self, terms: &'a Terms) -> impl FnMut() -> (&'a [Term], f64) {
        let mut taken = self.taken.drain(..);
        move || {
            let (own, weight) = taken.next().expect("the samples are the same as before");
            (&terms.terms[own], weight)
        }
    }
}

/// A gluon, or a quark that stands for any.
fn parton(is_gluon: bool) -> Particle {
    if is_gluon { Particle::GLUON } else { Particle::UP }
}
