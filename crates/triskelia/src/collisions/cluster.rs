//! The jets that a weight belongs to, from events with one more parton.

use serde_json::Value;
use triskelia_collisions::{Order, Setup};
use triskelia_densities::Set;
use triskelia_events::report;
use triskelia_field::Random;
use triskelia_points::tables::of_sectors;

use super::choices::{FAINT, has_hadrons};
use super::engines::{Bound, Engines, Latest};
use super::given::{Found, Given, total};
use super::recorded::Recorded;
use super::stream::{Work, named};
use super::subject::in_order_of_name;
use super::{Choices, Input, Subject, Tell, Verdict, Visit};
use crate::point::DEFAULT_TOLERANCE;
use crate::{Failure, Progress};

/// How the jets of an event are chosen among those of its sectors.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Clustering {
    /// With an event's number it draws one set of jets by the shares. Without it, all are given.
    pub seed: Option<u64>,
    /// How far the momenta may be off shell or out of balance, relative to their energy.
    pub tolerance: f64,
}

impl Default for Clustering {
    fn default() -> Self {
        Self { seed: Some(0), tolerance: DEFAULT_TOLERANCE }
    }
}

/// One set of jets, with the record of how it was made. Either form is read by `differential`.
#[derive(Clone, Debug, PartialEq)]
pub struct Jets {
    record: Vec<(&'static str, Value)>,
    /// In the order of the name, with the incoming ones reversed.
    rows: Vec<(String, [f64; 4])>,
}

impl Jets {
    /// A table in which the record is comments.
    pub fn to_table(&self) -> String {
        report::table(&self.record, &self.rows)
    }

    /// One line of JSON.
    pub fn to_json(&self) -> String {
        report::json(&self.record, &self.rows)
    }
}

/// Gives `each` the jets of every event of `input`, by the sectors and the mapping of the weight.
/// An event that has only the partons of the Born term is its own jets.
pub fn cluster(
    (subject, choices): (&Subject, &Choices),
    (input, clustering): (&Input, Clustering),
    tell: Tell<'_>,
    progress: &dyn Progress,
    each: &mut dyn FnMut(Visit<Vec<Jets>>) -> Result<(), Failure>,
) -> Result<Verdict, Failure> {
    let reaction = subject.reaction("cluster --process")?;
    let flags = ["order lo", "jets", "require", "loops", "cut"];
    choices.refuse(&[&Choices::OF_NAMES[..], &flags].concat(), "clustering")?;
    let mut engines = Engines::new(subject, choices, clustering.tolerance, tell)?;
    // The jets depend on no coupling, no density and no hadron's energy.
    let Setup { order, densities, alpha_s_mz, energy, .. } = &mut engines.setup;
    *order = Order::Lo;
    if has_hadrons(reaction) {
        *densities = Some(Set::from_fn("none", Setup::ALPHA_S_MZ, |_, _| [0.0; 11]));
    } else {
        *alpha_s_mz = Some(FAINT);
    }
    if reaction.beams().iter().all(|beam| beam.is_hadron()) {
        energy.get_or_insert([1e7; 2]);
    }
    let work = Clusterer { subject, engines, clustering };
    input.for_each((&work, clustering.tolerance), tell, progress, each)
}

struct Clusterer<'a> {
    subject: &'a Subject,
    engines: Engines<'a>,
    clustering: Clustering,
}

impl Work for Clusterer<'_> {
    type Memory = Latest;
    type Ready = Bound;
    type Scratch = ();
    type Done = Vec<Jets>;

    fn read(&self, found: Found) -> Result<Given, Failure> {
        let mut given = Given::read(found, false, self.clustering.tolerance)?;
        // Jets depend on no scale, and partons belong to no mapping.
        given.recorded = Recorded::default();
        if !self.is_born(&given) {
            (given.lambda, given.sectors) = (None, None);
        }
        Ok(given)
    }

    fn prepare(
        &self,
        given: &mut Given,
        latest: &mut Latest,
    ) -> Result<Result<Bound, Failure>, Failure> {
        self.engines.bind(given, self.subject.jets() + usize::from(!self.is_born(given)), latest)
    }

    fn finish(
        &self,
        given: Given,
        bound: Bound,
        (): &mut (),
        _: &dyn Progress,
    ) -> Result<Vec<Jets>, Failure> {
        let ((collision, finals), reaction) = (bound, self.engines.reaction);
        let clustered = collision.cluster(&finals, self.clustering.tolerance);
        let mut all = clustered.map_err(|error| named(error.into(), &given.label))?;
        if let Some(seed) = self.clustering.seed {
            let mut left = Random::stream(seed, given.number).unit();
            let is_spent = |share: f64| {
                left -= share;
                left < 0.0
            };
            let drawn = all.iter().map(|it| it.share).position(is_spent).unwrap_or(all.len() - 1);
            all = vec![all.swap_remove(drawn)];
        }
        // The engine has moved a decay to its own frame and units.
        let ([energy, x, y, z], beams) = (total(finals.iter().copied()), reaction.beams().len());
        let mass = (energy * energy - x * x - y * y - z * z).sqrt();
        let (mapping, sectors) = self.engines.agreed(&given)?;
        let jets = |one: triskelia_collisions::Clustered| {
            let unit = if beams == 1 { mass / one.momenta[0][0] } else { 1.0 };
            let (incoming, outgoing) = one.momenta.split_at(beams);
            let incoming = incoming.iter().map(|p| p.map(|part| -part));
            let momenta = incoming.chain(in_order_of_name(reaction, outgoing));
            let rows = (1..)
                .zip(momenta)
                .map(|(row, p): (u32, _)| (row.to_string(), p.map(|it| unit * it)));
            let share = if self.clustering.seed.is_some() { 1.0 } else { one.share };
            let mut record = vec![("event", given.event.unwrap_or(given.number).into())];
            record.extend(
                given
                    .weight
                    .or((share != 1.0).then_some(1.0))
                    .map(|it| ("weight", (share * it).into())),
            );
            record.extend(given.group.map(|group| ("group", group.into())));
            record.extend([("share", one.share.into()), ("lambda", mapping.clone().into())]);
            record.extend(of_sectors(sectors, None));
            Jets { record, rows: rows.collect() }
        };
        Ok(all.into_iter().map(jets).collect())
    }
}

impl Clusterer<'_> {
    /// Rows without a mark always have the emission, as their count could not tell.
    fn is_born(&self, given: &Given) -> bool {
        given.is_marked() && given.finals() == self.engines.reaction.finals().len()
    }
}
