//! The records of one event of HepMC, and the process among them.

use triskelia_compact::Orderable;
use triskelia_phase_space::Particle;
use triskelia_points::tables::quoted;
use triskelia_text::SyntaxError;

use super::error::EventError;
use super::notes::Notes;
use super::particle::{Listed, MAX_PARTICLES, no_status, particles};

/// The statuses of a final particle, of a beam, and of a parton that enters Pythia's hard process.
const FINAL: i64 = 1;
const BEAM: i64 = 4;
const HARD: i64 = 21;
/// What generators call the nominal weight, in any letter case, the surest first.
const NOMINAL: [&str; 6] = ["nominal", "default", "weight", "central", "", "0"];

/// An event as far as it has been read.
#[derive(Default)]
pub(super) struct History {
    /// Its `E` line, with that line's number.
    pub(super) head: (String, usize),
    /// How many particles (in HepMC2, vertices) it announces.
    pub(super) announced: i64,
    /// In HepMC2, how many vertices it has so far.
    pub(super) vertices: Option<i64>,
    /// In HepMC2, how many of the next particles come from no vertex, and how many are to come.
    pub(super) orphans: i64,
    pub(super) awaited: i64,
    pub(super) number: i64,
    pub(super) weights: Vec<f64>,
    pub(super) is_in_mev: bool,
    pub(super) members: Vec<Member>,
}

pub(super) struct Member {
    pub(super) id: i64,
    pub(super) code: i32,
    pub(super) status: i64,
    pub(super) momentum: [f64; 4],
    pub(super) mass: f64,
    pub(super) has_origin: bool,
    pub(super) line: usize,
}

impl History {
    pub(super) fn require_whole(&self) -> Result<(), SyntaxError> {
        let Self { announced, vertices, members, .. } = self;
        if vertices.is_some() && self.awaited != 0 {
            return Err(self.error("this event is truncated: its vertices lack particles"));
        }
        let (found, what) =
            vertices.map_or((members.len() as i64, "particles"), |count| (count, "vertices"));
        if found != *announced {
            let message = format!("it announces {announced} {what}, but has {found}");
            return Err(self.error(format!("this event is truncated or damaged: {message}")));
        }
        Ok(())
    }

    /// The nominal weight, which need not be the first of `names`.
    pub(super) fn weight(
        &self,
        names: &[String],
        notes: &mut Notes,
    ) -> Result<Option<f64>, SyntaxError> {
        let (count, named) = (self.weights.len(), names.len());
        let position = |it: &&str| names.iter().position(|name| name.eq_ignore_ascii_case(it));
        let nominal = NOMINAL.iter().find_map(position);
        if nominal.is_some_and(|index| index > 0) && count != named && count > 0 {
            return Err(self.error(format!("this event has {count} weights, for {named} names")));
        }
        if count > 1 {
            notes.add_kind("weights", || match (nominal, names.first()) {
                (Some(index), _) => {
                    format!("of {count} weights, {} is read", quoted(&names[index]))
                }
                (None, first) => {
                    let name = first.map_or(String::new(), |name| format!(", {},", quoted(name)));
                    format!("none of {count} weights is named as nominal: the first{name} is read")
                }
            });
        }
        Ok(self.weights.get(nominal.unwrap_or(0)).copied())
    }

    /// The code and the energy in GeV of each beam, starting with the one along +z.
    pub(super) fn beams(&self) -> Vec<(i32, f64)> {
        let mut beams: Vec<_> = self.members.iter().filter(|it| it.status == BEAM).collect();
        beams.order_by_key(|beam| beam.momentum[3] < 0.0);
        beams.iter().map(|beam| (beam.code, beam.momentum[0] / self.unit())).collect()
    }

    fn unit(&self) -> f64 {
        if self.is_in_mev { 1000.0 } else { 1.0 }
    }

    /// The final particles, after the first set of others that balances them.
    pub(super) fn process(&self, tolerance: f64) -> Result<Vec<Particle>, EventError> {
        let unit = self.unit();
        let chosen = |test: fn(&Member) -> bool, sign: f64| -> Vec<Listed> {
            let listed = |member: &Member| Listed {
                name: member.id.to_string(),
                code: member.code,
                momentum: member.momentum.map(|part| sign * part / unit),
                mass: member.mass / unit,
                place: member.line,
            };
            self.members.iter().filter(|member| test(member)).map(listed).collect()
        };
        let lacking = |wanted: &str, meaning: &str| {
            self.error(no_status(wanted, meaning, self.members.iter().map(|it| it.status)))
        };
        let outgoing = chosen(|member| member.status == FINAL, 1.0);
        if outgoing.is_empty() {
            return Err(EventError::Unphysical(lacking("1", "final")));
        }
        let candidates: [fn(&Member) -> bool; 4] = [
            |member| member.status == BEAM,
            |member| member.status != FINAL && !member.has_origin,
            |member| member.status == HARD,
            // A lepton that scatters off a parton.
            |member| {
                member.status == HARD
                    || (member.status == BEAM && (11..=16).contains(&member.code.unsigned_abs()))
            },
        ];
        let mut first_fault = None;
        for candidate in candidates {
            let listed = [chosen(candidate, -1.0), outgoing.clone()].concat();
            if listed.len() > MAX_PARTICLES {
                let message = format!(
                    "an event has at most {MAX_PARTICLES} incoming and final particles: write the \
                     events before hadronisation"
                );
                return Err(self.error(message).into());
            } else if listed.len() > outgoing.len() {
                match particles(listed, tolerance) {
                    Ok(particles) => return Ok(particles),
                    Err(fault) => first_fault = first_fault.or(Some(fault)),
                }
            }
        }
        Err(EventError::Unphysical(match first_fault {
            Some((Some(line), message)) => SyntaxError::at("", 0, message).on_line(line),
            Some((None, message)) => self.error(message + "; only particles of status 1 are final"),
            None => lacking("4 or 21", "incoming"),
        }))
    }

    fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::at(&self.head.0, 0, message).on_line(self.head.1)
    }
}
