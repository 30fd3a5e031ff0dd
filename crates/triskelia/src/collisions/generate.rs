//! Events of a named or a built-in process.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use itertools::Itertools;
use triskelia_collisions::{Collision, Limits, Order, Setup, Sink, WeightedEvent};
use triskelia_densities::Running;
use triskelia_events::{EventFormat, EventWriter, Heading, Record, RunHeader, Track, WriteError};
use triskelia_model::{Particle, Reaction};
use triskelia_nlo::WeightTable;
use triskelia_numbers::text::with_error;

use super::choices::{flagged, has_hadrons, usual_mapping};
use super::engines::code;
use super::subject::{built_in, in_order_of_name};
use super::{Choices, Counts, Subject, Tell};
use crate::nlo::Coupling;
use crate::points::Uncounted;
use crate::{Failure, Progress};

const OF_JETS: &str = "These are unweighted events of jets, whose weights differ only in sign. They \
    give exactly the fixed-order distribution of any observable of these jets, which the sectors and \
    the mapping below define. They are not input for a parton shower.";
const OF_PARTONS: &str = "These are weighted events of partons with their counter-events. Each group \
    is one sample, and the groups give the fixed-order prediction of any infrared-safe observable \
    within the cuts below. They are not input for a parton shower.";
const FLAVOURS: &str = "Flavours and colours are summed, so each parton is written as a gluon.";

/// Fewer events than this are made before a table of their weights would be.
const FEWEST_FOR_A_TABLE: u64 = 3000;
/// The error that a weight from a table may have, over the larger of itself and its Born term.
const TABLE_ERROR: f64 = 1e-3;

/// Which events to make.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Sample {
    /// How many events, or groups of them.
    pub count: u64,
    /// Samples with different seeds are independent.
    pub seed: u64,
    /// Weighted partons with their counter-events, in the place of unweighted jets.
    pub is_of_partons: bool,
    /// αs at √s, without hadrons. A built-in process has 0.118 unless it is given αs(M_Z).
    pub alpha_s: Option<f64>,
    /// μ_R over √s, likewise.
    pub scale: Option<f64>,
}

impl Sample {
    /// The format that the ending of a file's name promises, or else the usual one for these events.
    pub fn format_for(&self, path: &Path) -> Result<EventFormat, Failure> {
        Ok(match path.extension().map(|it| it.to_string_lossy().to_lowercase()).as_deref() {
            Some("lhe" | "lhef") => EventFormat::LesHouches,
            Some("hepmc" | "hepmc3") => EventFormat::HepMc,
            Some("gz") => {
                return Err(Failure::input("events are not compressed: pipe them to gzip"));
            }
            _ if self.is_of_partons => EventFormat::HepMc,
            _ => EventFormat::LesHouches,
        })
    }
}

/// What was made.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The events and their rate: in pb, in GeV for a decay, or over Γ₀ for a built-in process.
    pub counts: Counts,
    /// The names of the weights after the first.
    pub variations: Vec<String>,
    words: Words,
}

/// Takes one group of events.
type Take<'a> = &'a mut dyn FnMut(&RunHeader, &[Record]) -> Result<(), Failure>;

/// What the groups and the rate are called, and the rate's unit.
type Words = [&'static str; 3];

/// A process that is ready to give events. The same seed gives the same ones on any rayon pool. If
/// `progress` cancels the work once they have begun, it ends early without an error.
pub struct Generator {
    collision: Collision,
    sample: Sample,
    description: String,
    words: Words,
    /// What the engine's rates are divided by.
    unit: f64,
    /// The weights of three jets, for a process that has its terms as text too.
    table: Option<WeightTable>,
}

impl Generator {
    /// Checks the choices, and that the rate is finite.
    pub fn new(
        (subject, choices): (&Subject, &Choices),
        sample: Sample,
        tell: Tell<'_>,
        progress: &dyn Progress,
    ) -> Result<Self, Failure> {
        let reaction = subject.reaction("generate")?;
        choices.refuse(&["pdf-errors"], "events, which have the weights of one member")?;
        if !(1..=1 << 40).contains(&sample.count) {
            return Err(flagged("it must be from 1 to 1e12", "count"));
        }
        let mut setup = choices.setup(subject, usual_mapping(subject), tell)?;
        couple(&mut setup, (subject, choices), &sample)?;
        let collision = Collision::new(reaction, &setup, &[], progress)?;
        let groups = if sample.is_of_partons { "groups" } else { "events" };
        let (words, unit) = match reaction.beams().len() {
            _ if !subject.is_named() => {
                ([groups, "Gamma/Gamma_0", ""], two_jet_width(subject, &setup)?)
            }
            1 => ([groups, "width", " GeV"], 1.0),
            _ => ([groups, "cross section", " pb"], 1.0),
        };
        let order = if setup.order == Order::Lo { "LO" } else { "NLO" };
        let mut lines = vec![
            format!("{subject} at {order}, seed {}", sample.seed),
            if sample.is_of_partons { OF_PARTONS } else { OF_JETS }.to_owned(),
            format!(
                "{FLAVOURS} The mean weight is the {}{}.",
                words[1],
                words[2].replace(' ', " in ")
            ),
        ];
        let (has_weight, lambda) =
            (!sample.is_of_partons && setup.order != Order::Lo, setup.lambda.to_string());
        let jets = has_weight.then_some((setup.sectors, &*lambda));
        lines.extend(Heading::lines(&collision.settings(), jets));
        let is_worth_it =
            has_weight && sample.count >= FEWEST_FOR_A_TABLE && choices.loops.is_none();
        let table = match subject.text().filter(|_| is_worth_it) {
            Some(process) => WeightTable::new(
                (process, &[]),
                (setup.sectors, &setup.lambda),
                &Uncounted(progress),
            )?,
            None => None,
        };
        Ok(Self { collision, sample, description: lines.join("\n"), words, unit, table })
    }

    /// How many particles come in.
    pub fn beams(&self) -> usize {
        self.collision.reaction().beams().len()
    }

    /// The PDG code of each final particle that an event may have, and 0 for a parton.
    pub fn flavours(&self) -> Vec<i32> {
        let emission = self.sample.is_of_partons.then_some(&None);
        let finals = self.collision.reaction().finals().iter().chain(emission);
        finals.map(|it| it.filter(|it| !it.is_parton()).map_or(0, Particle::pdg)).collect()
    }

    /// Writes a file as the events are made. A stream whose reader has gone cancels the work.
    pub fn write(
        &self,
        stream: &mut dyn Write,
        format: EventFormat,
        progress: &dyn Progress,
    ) -> Result<Summary, Failure> {
        let unwritten = |error| match error {
            WriteError::Io(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                Failure::cancelled()
            }
            other => other.into(),
        };
        let (mut stream, mut writer) = (Some(stream), None);
        let mut take = |header: &RunHeader, group: &[Record]| {
            if let Some(stream) = stream.take() {
                writer = Some(EventWriter::new(stream, format, header).map_err(unwritten)?);
            }
            writer.iter_mut().try_for_each(|writer| writer.write_group(group).map_err(unwritten))
        };
        let summary = self.for_each(&mut take, progress)?;
        writer.map(EventWriter::finish).transpose().map_err(unwritten)?;
        Ok(summary)
    }

    /// Gives `take` an empty group, and then each event with its counter-events. Final particles
    /// are in the order of the name, and an emission is last.
    pub fn for_each(&self, take: Take<'_>, progress: &dyn Progress) -> Result<Summary, Failure> {
        let (reaction, Sample { count, seed, is_of_partons, .. }) =
            (self.collision.reaction(), self.sample);
        let beam = |(&beam, momentum)| Track { code: code(beam), momentum };
        let band = self.collision.band().into_iter().skip(1).filter(|_| is_of_partons);
        let header = RunHeader {
            description: self.description.clone(),
            beams: reaction.beams().iter().zip(self.collision.beams()).map(beam).collect(),
            variations: band.map(|[up, down]| format!("MUR{up}_MUF{down}")).collect(),
            ..RunHeader::default()
        };
        let mut sink = Records { reaction, unit: self.unit, header, take };
        let known = |invariants: [f64; 3], a: f64| {
            let allowed = |sum: f64| TABLE_ERROR * (1.0 + a * sum).abs().max(1.0) / a;
            self.table.as_ref()?.correction(invariants, &allowed, progress)
        };
        let mut counts = match is_of_partons {
            true => self.collision.generate_partons((count, seed), &mut sink, progress),
            false => self.collision.generate_jets_with((count, seed), &known, &mut sink, progress),
        }?;
        counts.rate = sink.header.cross_section;
        Ok(Summary { counts, variations: sink.header.variations, words: self.words })
    }
}

/// Turns αs at √s into αs(M_Z), and the scale over √s into μ_R.
fn couple(
    setup: &mut Setup,
    (subject, choices): (&Subject, &Choices),
    sample: &Sample,
) -> Result<(), Failure> {
    let usual = (!subject.is_named() && choices.alpha_s_mz.is_none()).then_some(Coupling::ALPHA_S);
    let Some(alpha_s) = sample.alpha_s.or(usual) else {
        return sample.scale.map_or(Ok(()), |_| Err(Failure::input("--scale needs --alpha-s")));
    };
    if sample.alpha_s.is_some() || sample.scale.is_some() {
        if has_hadrons(subject.reaction("generate")?) {
            return Err(flagged("the parton densities bring their own", "alpha-s"));
        }
        choices
            .refuse(&["alpha-s-mz", "mu-r"], "use with --alpha-s, which is the value at sqrt(s)")?;
    }
    let scale = Coupling::new(alpha_s, sample.scale.unwrap_or(1.0))?.scale();
    let root_s =
        setup.energy.map_or(setup.parameters.mh(), |[one, other]| 2.0 * (one * other).sqrt());
    let at_z = Running::new(alpha_s, root_s).alpha_s(setup.parameters.mz());
    setup.alpha_s_mz =
        Some(at_z.ok_or_else(|| flagged("it is above 1 at the Z's mass", "alpha-s"))?);
    if sample.scale.is_some() {
        setup.mu_r = Some((scale * root_s).into());
    }
    Ok(())
}

/// Γ₀ of a built-in process: the leading order of two jets, at the scale Q.
fn two_jet_width(subject: &Subject, setup: &Setup) -> Result<f64, Failure> {
    let name = subject.to_string().replace(|letter: char| letter.is_ascii_digit(), "2");
    let reaction = built_in(&name).expect("each boson decays to two jets");
    let (mut own, mut limits) = (Setup::default(), Limits::default());
    (own.order, own.energy, own.alpha_s_mz) = (Order::Lo, setup.energy, setup.alpha_s_mz);
    (own.parameters, limits.events) = (setup.parameters.clone(), Some(1));
    let tally =
        Collision::new(&reaction, &own, &[], &())?.predict(&limits, &(), &mut Vec::new())?;
    Ok(tally.total.expect("two jets have a finite rate").lo[0])
}

struct Records<'a> {
    reaction: &'a Reaction,
    unit: f64,
    header: RunHeader,
    take: Take<'a>,
}

impl Sink for Records<'_> {
    fn begin(&mut self, rate: [f64; 2]) -> Result<(), Failure> {
        self.header.cross_section = rate.map(|number| number / self.unit);
        (self.take)(&self.header, &[])
    }

    fn fill(&mut self, group: &[WeightedEvent]) -> Result<(), Failure> {
        let (beams, colourless) = (self.reaction.beams(), self.reaction.colourless());
        let record = |event: &WeightedEvent| {
            let track = |(code, &momentum)| Track { code, momentum };
            let (incoming, finals) = event.momenta.split_at(beams.len());
            let gluon = Particle::GLUON.pdg();
            let entering = beams.iter().map(|&it| if it.is_hadron() { gluon } else { code(it) });
            let leaving = colourless.iter().map(|it| it.pdg()).chain(std::iter::repeat(gluon));
            Record {
                incoming: entering.zip(incoming).map(track).collect(),
                outgoing: in_order_of_name(
                    self.reaction,
                    &leaving.zip(finals).map(track).collect_vec(),
                ),
                weights: event.weights.iter().map(|weight| weight / self.unit).collect(),
                scale: event.scales[0],
                alpha_s: event.alpha_s,
            }
        };
        (self.take)(&self.header, &group.iter().map(record).collect_vec())
    }
}

/// One line.
impl fmt::Display for Summary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([groups, rate, unit], counts) = (self.words, self.counts);
        let (value, count) = (with_error(counts.rate[0], counts.rate[1]), counts.groups);
        let share = counts.negative as f64 / count.max(1) as f64;
        write!(formatter, "{count} {groups}, {:.2} % of them negative", 100.0 * share)?;
        if counts.repeated > 0 {
            write!(formatter, " and {} repeated", counts.repeated)?;
        }
        write!(formatter, "; {rate} {value}{unit}")
    }
}
