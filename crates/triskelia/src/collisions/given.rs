//! One event as a user gives it, and its particles in the order of a process.

use itertools::Itertools;
use num_traits::ToPrimitive;
use triskelia_antenna::Sectors;
use triskelia_events::Heading;
use triskelia_kinematics::Momentum;
use triskelia_model::{Beam, Particle, Reaction};
use triskelia_phase_space::Event;
use triskelia_points::Entry;

use super::recorded::Recorded;
use crate::points::{self, LabelledPoint};
use crate::{ExactPoint, Failure, Rational, point};

type Vector = [f64; 4];

/// An event as it was found.
pub(super) enum Content {
    Table(Box<Entry>),
    /// A generator's, with the notes of its reader.
    Event(Box<(Event, Heading, Vec<String>)>),
    Rows(Vec<Vector>),
    Exact(Box<LabelledPoint>),
}

/// One event that has been found but not yet read.
pub(super) struct Found {
    pub(super) label: String,
    /// The name of its file.
    pub(super) file: String,
    pub(super) number: u64,
    pub(super) is_only: bool,
    pub(super) content: Result<Content, Failure>,
}

/// A physical momentum, and its PDG code if the file has one.
type Leg = (Vector, Option<i32>);

#[derive(Default)]
pub(super) struct Given {
    pub(super) label: String,
    pub(super) number: u64,
    pub(super) is_only: bool,
    /// Those that are marked as coming in.
    incoming: Vec<Leg>,
    /// The rows `a` and `b` of a point.
    pub(super) protojets: Vec<Vector>,
    others: Vec<Leg>,
    /// The point, if it was read as one.
    pub(super) exact: Option<LabelledPoint>,
    /// The PDG code and the energy of each beam of its file.
    pub(super) beams: Vec<(i32, f64)>,
    /// The mapping and the sectors that made its jets.
    pub(super) lambda: Option<String>,
    pub(super) sectors: Option<Sectors>,
    pub(super) recorded: Recorded,
    /// The number, the weight and the group of the event that it comes from.
    pub(super) event: Option<u64>,
    pub(super) weight: Option<f64>,
    pub(super) group: Option<u64>,
    pub(super) notes: Vec<String>,
}

impl Given {
    /// With `is_exact`, a table is made an exact point wherever it is one.
    pub(super) fn read(found: Found, is_exact: bool, tolerance: f64) -> Result<Self, Failure> {
        let Found { label, file, number, is_only, content } = found;
        let mut given = Self { label, number, is_only, ..Self::default() };
        match content? {
            Content::Rows(rows) => given.take(rows.into_iter().map(|p| (p, None))),
            Content::Exact(point) => given.take_point(*point)?,
            Content::Event(parts) => {
                let (event, heading, notes) = *parts;
                given.take(event.particles.iter().map(|it| (it.momentum, it.code)));
                (given.weight, given.group, given.notes) = (event.weight, event.group, notes);
                (given.beams, given.lambda) = (heading.beams, heading.lambda);
                (given.sectors, given.recorded) = (heading.sectors, Recorded(heading.settings));
            }
            Content::Table(entry) => {
                let unread = |error| Failure::input(entry.place(error)).within(&given.label);
                let table = entry.table().map_err(unread)?;
                let is_point = table.field.is_some()
                    || ["a", "b"].iter().all(|name| table.rows.iter().any(|row| row.is(name)));
                let is_marked = table.rows.iter().any(|row| row.floats()[0] < 0.0);
                match (is_point || is_exact).then(|| entry.read(tolerance)) {
                    Some(Ok(reading)) => {
                        given.take_point(LabelledPoint::new(&given.label, reading))?;
                    }
                    Some(Err(error)) if is_point || is_marked => {
                        return Err(points::explain(&error).within(file));
                    }
                    _ => {
                        table.require_four_columns().map_err(unread)?;
                        given.take(table.rows.iter().map(|row| (row.floats(), row.code)));
                        let record = table.record;
                        (given.sectors, given.notes) = (record.sectors(), table.notes);
                        (given.lambda, given.event) = (record.lambda, record.event);
                        (given.weight, given.group) = (record.weight, record.group);
                    }
                }
            }
        }
        Ok(given)
    }

    /// Takes momenta that are all outgoing.
    fn take(&mut self, legs: impl Iterator<Item = Leg>) {
        for (p, code) in legs {
            match p[0] < 0.0 {
                true => self.incoming.push((p.map(|part| -part), code)),
                false => self.others.push((p, code)),
            }
        }
    }

    fn take_point(&mut self, point: LabelledPoint) -> Result<(), Failure> {
        let reading = &point.reading;
        let ExactPoint::Rational(exact) = &reading.point else {
            let cause = "jets need a physical point, and this one is modulo a prime";
            return Err(Failure::input(cause).within(&self.label));
        };
        let floats =
            |p: &Momentum<Rational>| p.0.each_ref().map(|x| x.to_f64().unwrap_or(f64::NAN));
        self.protojets = exact.protojets().into_iter().flatten().map(floats).collect();
        self.take(exact.legs().iter().map(|leg| (floats(leg), None)));
        (self.lambda, self.sectors) = (reading.lambda.clone(), reading.sectors);
        (self.event, self.weight, self.group) = (reading.event, reading.weight, reading.group);
        self.notes.clone_from(&reading.notes);
        self.exact = Some(point);
        Ok(())
    }

    /// How many final particles it has, unless its first rows come in without a mark.
    pub(super) fn finals(&self) -> usize {
        self.protojets.len() + self.others.len()
    }

    /// Whether it says which of its rows come in.
    pub(super) fn is_marked(&self) -> bool {
        !self.incoming.is_empty()
    }

    /// The momenta of the colourless particles of `reaction`, and then of `jets` partons. Without a
    /// reaction it is a decay of whatever comes in.
    pub(super) fn sorted(
        &self,
        reaction: Option<&Reaction>,
        jets: usize,
        tolerance: f64,
    ) -> Result<Vec<Vector>, Failure> {
        let colourless = reaction.map(Reaction::colourless).unwrap_or_default();
        let (wanted, beams) = (colourless.len() + jets, reaction.map(|it| it.beams().len()));
        let is_usual = |count| count == 0 || beams.map_or(count <= 2, |beams| count == beams);
        let unmarked = self.finals().checked_sub(wanted).filter(|&count| is_usual(count));
        let (incoming, others) = match unmarked {
            Some(0) if is_usual(self.incoming.len()) => (&self.incoming[..], &self.others[..]),
            Some(count) if !self.is_marked() => self.others.split_at(count),
            _ => {
                let rows = if self.is_marked() { "final particles" } else { "rows" };
                let (given, coming) = (self.finals(), self.incoming.len());
                let incoming = beams.map_or("one or two".to_owned(), |beams| beams.to_string());
                return Err(Failure::input(format!(
                    "it has {given} {rows} and {coming} that are marked as incoming, but the \
                     process needs {wanted} final particles, after {incoming} incoming or none"
                )));
            }
        };
        let finals = self.protojets.iter().copied().chain(others.iter().map(|leg| leg.0));
        let (out, into) = (total(finals), total(incoming.iter().map(|leg| leg.0)));
        if !out.iter().chain(&into).all(|part| part.is_finite()) {
            return Err(Failure::input("a momentum is not finite"));
        }
        let limit = 4.0 * tolerance * out[0];
        if !incoming.is_empty() && (0..4).any(|axis| (out[axis] - into[axis]).abs() > limit) {
            return Err(Failure::input(format!(
                "the momenta that come in add up to {into:?}, and the final ones to {out:?}; rows \
                 are E px py pz, and the incoming ones are first"
            )));
        }
        if let Some(reaction) = reaction.filter(|_| incoming.len() == 2) {
            check_beams(reaction, incoming, limit)?;
        }

        let mut others = others.to_vec();
        let has_codes = others.iter().all(|leg| leg.1.is_some());
        let named = reaction.map(Reaction::finals).unwrap_or_default();
        let places = named.iter().positions(|it| it.is_some_and(|it| !it.is_parton()));
        let mut sorted = Vec::new();
        for (particle, place) in colourless.iter().zip(places) {
            let at = match has_codes {
                true => others.iter().position(|leg| leg.1 == Some(particle.pdg())),
                false if self.protojets.is_empty() => Some(place - sorted.len()),
                false => Some(0),
            };
            let missing = || Failure::input(format!("it has no final {particle}"));
            sorted.push(others.remove(at.filter(|&at| at < others.len()).ok_or_else(missing)?).0);
        }
        let is_parton = |code: &i32| Particle::from_pdg(*code).is_some_and(Particle::is_parton);
        if let Some(code) = others.iter().filter_map(|leg| leg.1).find(|code| !is_parton(code)) {
            let cause = format!("its final particle of code {code} is not in the process");
            return Err(Failure::input(cause));
        }
        sorted.extend(self.protojets.iter().copied().chain(others.iter().map(|leg| leg.0)));
        Ok(sorted)
    }

    /// So many `jets` of a decay, each put on the light cone.
    pub(super) fn massless_jets(
        &self,
        jets: usize,
        tolerance: f64,
    ) -> Result<Vec<Vector>, Failure> {
        let mut rows = self.sorted(None, jets, tolerance)?;
        let size = total(rows.iter().copied())[0];
        for (number, [energy, x, y, z]) in (1..).zip(&mut rows) {
            let length = (*x * *x + *y * *y + *z * *z).sqrt();
            // An exact point is held to each jet's own energy.
            let limit = tolerance * if self.exact.is_some() { length } else { size };
            if (std::mem::replace(energy, length) - length).abs() > limit {
                return Err(Failure::input(format!("jet {number} is not massless")));
            }
        }
        Ok(rows)
    }

    /// The exact point of a decay to so many massless `jets`.
    pub(super) fn into_point(self, jets: usize, tolerance: f64) -> Result<LabelledPoint, Failure> {
        if let Some(point) = self.exact {
            return Ok(point);
        }
        let mut rows = self.massless_jets(jets, tolerance)?;
        rows.push(total(rows.iter().copied()).map(|part| -part));
        let names = (1..=rows.len()).map(|number| number.to_string()).collect_vec();
        let text = triskelia_events::rows(names.iter().zip(&rows).map(|(n, p)| (&n[..], &p[..])));
        let mut reading = point::read(&text, tolerance).map_err(Failure::input)?;
        (reading.lambda, reading.sectors) = (self.lambda, self.sectors);
        Ok(LabelledPoint::new(&self.label, reading))
    }
}

/// The first beam of the name must go along +z, and the second against it.
fn check_beams(reaction: &Reaction, incoming: &[Leg], limit: f64) -> Result<(), Failure> {
    let mut legs = [incoming[0], incoming[1]];
    if legs.iter().all(|leg| leg.1.is_some()) && legs[0].0[3] < 0.0 {
        legs.reverse();
    }
    for ((([_, x, y, z], code), beam), sign) in
        legs.into_iter().zip(reaction.beams()).zip([1.0, -1.0])
    {
        let fits = |code| match (beam, Particle::from_pdg(code)) {
            (Beam::Particle(own), found) => found == Some(*own),
            (_, found) => found.is_some_and(Particle::is_parton),
        };
        if x.abs().max(y.abs()) > limit || sign * z <= 0.0 || !code.is_none_or(fits) {
            let [first, second] = [0, 1].map(|side| reaction.beams()[side]);
            return Err(Failure::input(format!(
                "what comes in is not {first} along +z and then {second} along -z, as in {reaction}"
            )));
        }
    }
    Ok(())
}

pub(super) fn total(momenta: impl Iterator<Item = Vector>) -> Vector {
    momenta.fold([0.0; 4], |sum, p| std::array::from_fn(|axis| sum[axis] + p[axis]))
}
