//! The sum over flavours and labellings, as terms that each need one tree at one order of its legs.
//!
//! Jets have no flavour, so each leg takes every parton in turn. Channels that differ only in their
//! couplings or their incoming flavours are members of one term.

use std::collections::BTreeMap;

use itertools::Itertools;
use triskelia_amplitudes::{Library, Located};
use triskelia_engine::{Initial, Layout, MAX_LEGS};
use triskelia_model::{Channel, Particle};

use super::priors::Priors;

/// For each place in one list, the place in another.
pub(super) type Places = [u8; MAX_LEGS];

/// A tree, with the leg of the event that each of its own legs takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wiring {
    pub(super) tree: usize,
    pub(super) legs: Places,
}

impl Wiring {
    fn of(located: &Located, position: impl Fn(usize) -> usize) -> Self {
        let mut legs = [0; MAX_LEGS];
        legs.iter_mut()
            .zip(located.legs.iter())
            .for_each(|(leg, &at)| *leg = position(at.into()) as u8);
        Self { tree: located.tree, legs }
    }

    fn moved(self, places: &Places) -> Self {
        Self { legs: self.legs.map(|leg| places[usize::from(leg)]), ..self }
    }
}

/// A variant of a tree's couplings, times a number.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Share {
    pub(super) variant: usize,
    pub(super) factor: f64,
}

/// The channels of a term that have one initial state and one value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub(super) initial: Initial,
    pub(super) tree: Share,
    /// The Born term of its limit. For a Born term itself, or without a limit, it is unused.
    pub(super) born: Share,
    /// One of the channels, as an index into those that the terms were made from.
    pub(super) channel: usize,
}

/// The Born term that a real term tends to, where its emission joins the nearer parton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Limit {
    /// Whether the emission is a gluon.
    pub(super) is_soft: bool,
    /// Whether the nearer parton is one.
    pub(super) is_from_gluon: bool,
    pub(super) born: Wiring,
}

impl Limit {
    /// Whether the two make a gluon, whose spin then matters.
    pub(super) fn has_spin(&self) -> bool {
        self.is_soft == self.is_from_gluon
    }
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) tree: Wiring,
    pub(super) limit: Option<Limit>,
    /// The leg of each particle of its channels.
    pub(super) places: Places,
    /// Terms that differ only in the order of their legs have the same index here.
    pub(super) family: usize,
    /// A bit for each leg that has a gluon.
    gluons: u16,
}

impl Term {
    /// A bit for each final parton that is no gluon.
    pub(super) fn quarks(&self, layout: &Layout) -> usize {
        usize::from(!self.gluons) >> layout.first_jet() & ((1 << layout.jets) - 1)
    }

    pub(super) fn has_gluon(&self, leg: usize) -> bool {
        self.gluons >> leg & 1 == 1
    }
}

/// The terms of a sum, which is taken whole if that is cheap, and else sampled.
#[derive(Clone, Debug, Default)]
pub(super) struct Terms {
    pub(super) terms: Vec<Term>,
    families: Vec<Vec<Member>>,
    /// It has none if the sum is taken whole.
    pub(super) priors: Option<Priors>,
    /// The time of a sample's amplitudes, in microseconds.
    pub(super) cost: f64,
}

/// Channels with one tree at one order, and so with each kind of parton in the same places.
struct Pattern {
    tree: Wiring,
    channels: Vec<(usize, Share)>,
}

/// The channels of a process with one number of partons, located in a library.
pub(super) struct Channels {
    pub(super) channels: Vec<Channel>,
    layout: Layout,
    patterns: Vec<Pattern>,
}

impl Channels {
    /// `layout` is that of the channels, with an emission counted as a jet.
    pub(super) fn new(channels: &[Channel], layout: Layout, library: &mut Library) -> Self {
        let mut patterns = BTreeMap::<_, Vec<_>>::new();
        let channels = channels.iter().flat_map(|channel| by_kind(channel, &layout)).collect_vec();
        for (index, channel) in channels.iter().enumerate() {
            let Some(located) = library.locate(channel) else { continue };
            let share = Share { variant: located.variant, factor: located.factor };
            patterns.entry(Wiring::of(&located, |at| at)).or_default().push((index, share));
        }
        let patterns = patterns.into_iter().map(|(tree, channels)| Pattern { tree, channels });
        Self { channels, layout, patterns: patterns.collect() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    /// The terms of the Born process.
    pub(super) fn born(&self) -> Terms {
        let mut all = Terms::default();
        for pattern in &self.patterns {
            let family = all.families.len();
            let members =
                pattern.channels.iter().map(|&(at, tree)| self.member(at, tree, Share::default()));
            all.families.push(merged(members));
            all.terms.extend(self.orders(pattern).map(|at| self.term(pattern, at, None, family)));
        }
        all
    }

    /// The real terms, with their limits where the last leg joins the parton on the leg `near`.
    pub(super) fn real(&self, near: usize, library: &mut Library) -> Terms {
        let mut all = Terms::default();
        for pattern in &self.patterns {
            let mut known = BTreeMap::new();
            for places in self.orders(pattern) {
                let position = |leg| places.iter().position(|&at| usize::from(at) == leg);
                let pair = [near, self.layout.legs() - 1].map(|leg| position(leg).unwrap_or(0));
                let families = known.entry(pair).or_insert_with(|| {
                    let mut families = BTreeMap::<_, Vec<_>>::new();
                    for &(at, tree) in &pattern.channels {
                        let (limit, born) = limit(&self.channels[at], pair, library).unzip();
                        families.entry(limit).or_default().push(self.member(
                            at,
                            tree,
                            born.unwrap_or_default(),
                        ));
                    }
                    let stored = |(limit, members): (Option<Limit>, Vec<Member>)| {
                        all.families.push(merged(members));
                        (limit, all.families.len() - 1)
                    };
                    families.into_iter().map(stored).collect_vec()
                });
                let term = |&(limit, family)| self.term(pattern, places, limit, family);
                all.terms.extend(families.iter().map(term));
            }
        }
        all
    }

    fn term(&self, pattern: &Pattern, places: Places, limit: Option<Limit>, family: usize) -> Term {
        let particles = self.channels[pattern.channels[0].0].particles().iter().zip(places);
        let gluons = particles.map(|(particle, leg)| u16::from(particle.is_gluon()) << leg).sum();
        let limit = limit.map(|limit| Limit { born: limit.born.moved(&places), ..limit });
        Term { tree: pattern.tree.moved(&places), limit, places, family, gluons }
    }

    /// Each way to put the final partons on the jets that keeps those of one kind in their order.
    fn orders(&self, pattern: &Pattern) -> impl Iterator<Item = Places> {
        let particles = self.channels[pattern.channels[0].0].particles();
        let jets = self.layout.first_jet()..self.layout.legs();
        let keeps_order = move |legs: &Vec<usize>| {
            let kinds =
                particles[particles.len() - legs.len()..].iter().map(|&parton| kind(parton));
            kinds.zip(legs).tuple_windows().all(|(one, next)| one.0 != next.0 || one.1 < next.1)
        };
        jets.clone().permutations(jets.len()).filter(keeps_order).map(move |legs| {
            let mut places = std::array::from_fn(|at| at as u8);
            jets.clone().zip(legs).for_each(|(at, leg)| places[at] = leg as u8);
            places
        })
    }

    fn member(&self, channel: usize, tree: Share, born: Share) -> Member {
        let particles = self.channels[channel].particles();
        let code = |at: usize| {
            if self.layout.is_parton[at] && particles[at].is_quark() {
                particles[at].pdg()
            } else {
                0
            }
        };
        Member { initial: [0, 1].map(|at| (code(at) + 5) as u8), tree, born, channel }
    }
}

/// Quarks, antiquarks and gluons, in that order.
fn kind(parton: Particle) -> (bool, bool) {
    (parton.is_gluon(), parton.is_anti())
}

/// Each order of the final partons of `channel` that has them sorted by their [`kind`]. One
/// evaluation of a tree serves all of these.
fn by_kind(channel: &Channel, layout: &Layout) -> Vec<Channel> {
    let (colourless, partons) = channel.outgoing().split_at(layout.colourless);
    let orders = |wanted| {
        let own = partons.iter().copied().filter(|&parton| kind(parton) == wanted).collect_vec();
        if wanted.0 {
            vec![own]
        } else {
            own.iter().copied().permutations(own.len()).unique().collect()
        }
    };
    let lists = [(false, false), (false, true), (true, false)].map(orders);
    let ordered = |lists: Vec<Vec<_>>| {
        channel.with_particles(channel.incoming(), &[colourless, &lists.concat()].concat())
    };
    lists.into_iter().multi_cartesian_product().map(ordered).collect()
}

/// The limit of `channel` where its particle at `emission` joins that at `near`. With it comes the
/// Born channel's share.
fn limit(
    channel: &Channel,
    [near, emission]: [usize; 2],
    library: &mut Library,
) -> Option<(Limit, Share)> {
    let (mut particles, incoming) = (channel.particles().to_vec(), channel.incoming().len());
    let (first, second) = (particles[near], particles[emission]);
    let joined = |first: Particle, second: Particle| match (first.is_gluon(), second.is_gluon()) {
        (_, true) => Some(first),
        (true, false) => Some(second),
        _ => (first == second.anti()).then_some(Particle::GLUON),
    };
    particles[near] = joined(first, if near < incoming { second.anti() } else { second })?;
    particles.remove(emission);
    let born =
        library.locate(&channel.with_particles(&particles[..incoming], &particles[incoming..]))?;
    let wiring = Wiring::of(&born, |at| at + usize::from(at >= emission));
    let limit = Limit { is_soft: second.is_gluon(), is_from_gluon: first.is_gluon(), born: wiring };
    let share = Share { variant: born.variant, factor: born.factor };
    Some((limit, share))
}

/// `members` with those that differ only in their factors added up.
fn merged(members: impl IntoIterator<Item = Member>) -> Vec<Member> {
    let mut sums = BTreeMap::<_, Member>::new();
    for member in members {
        (sums.entry((member.initial, member.tree.variant, member.born.variant)))
            .and_modify(|sum| {
                sum.tree.factor += member.tree.factor;
                sum.born.factor += member.born.factor;
            })
            .or_insert(member);
    }
    sums.into_values().collect()
}

impl Terms {
    pub(super) fn members(&self, term: &Term) -> &[Member] {
        &self.families[term.family]
    }

    pub(super) fn families(&self) -> usize {
        self.families.len()
    }

    /// The same sum with a family for each variant of the couplings, and the term that each of its
    /// own came from.
    pub(super) fn by_variant(&self) -> (Self, Vec<usize>) {
        let (mut all, mut origins) = (Self::default(), Vec::new());
        for (family, members) in self.families.iter().enumerate() {
            for variant in members.iter().map(|member| member.tree.variant).unique() {
                for (origin, term) in
                    self.terms.iter().enumerate().filter(|it| it.1.family == family)
                {
                    all.terms.push(Term { family: all.families.len(), ..term.clone() });
                    origins.push(origin);
                }
                let own = members.iter().filter(|member| member.tree.variant == variant);
                all.families.push(own.copied().collect());
            }
        }
        (all, origins)
    }

    /// Samples the terms if together they `cost` more than this many microseconds. Their events
    /// have this `layout`.
    pub(super) fn sampled_above(
        mut self,
        budget: f64,
        layout: &Layout,
        cost: impl Fn(&Term) -> f64,
    ) -> Self {
        self.cost = self.terms.iter().map(&cost).sum();
        if self.cost > budget && self.terms.len() > 1 {
            self.cost /= self.terms.len() as f64;
            self.priors = Some(self.priors_with(layout, &vec![1.0; self.families()]));
        }
        self
    }

    /// The priors for these `sizes` of the families.
    pub(super) fn priors_with(&self, layout: &Layout, sizes: &[f64]) -> Priors {
        Priors::new(
            self.terms.iter().map(|term| (term.quarks(layout), sizes[term.family])),
            layout.beams(),
        )
    }
}
