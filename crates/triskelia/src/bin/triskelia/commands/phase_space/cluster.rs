//! `triskelia cluster`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use triskelia_phase_space::{Event, Lambda};
use triskelia_syntax::event::Events;

use super::flags::LambdaFlag;
use super::report::Report;
use crate::failure::Failure;
use crate::options::format::Format;
use crate::options::point::Tolerance;
use crate::output::{Output, note};

/// With `--all`, the events that are passed over are named up to this many.
const MAX_NOTES: u64 = 10;

/// Cluster three partons of an event to two protojets, and write the point that results
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    printf '1 5 3 4 0\\n2 4 0 -4 0\\n3 3 -3 0 0\\n' | triskelia cluster -")]
pub(crate) struct Arguments {
    /// A plain table or a Les Houches event file, gzipped or not, or - for standard input
    file: PathBuf,
    /// The jet algorithm
    #[arg(long, value_enum, default_value_t = Algorithm::Antenna)]
    algorithm: Algorithm,
    #[command(flatten)]
    lambda: LambdaFlag,
    /// Which event of the file, counted from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    event: u64,
    /// Cluster every event, one after another; in JSON, one to a line
    #[arg(long, conflicts_with = "event")]
    all: bool,
    /// The rows that may be clustered [default: massless outgoing ones; quarks and gluons only,
    /// where the file says]
    #[arg(long, value_name = "ROWS", value_delimiter = ',')]
    partons: Vec<String>,
    #[command(flatten)]
    tolerance: Tolerance,
    /// How to write the result; the text is a point that --point reads
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Algorithm {
    /// 3 to 2, on the triple with the least s_ij s_jk / s_ijk
    Antenna,
    /// 2 to 1, on the pair with the least min(E, E')^2 (1 - cos); it loses energy
    Durham,
}

/// The λ̂ of a run, and the text that each point records of it.
struct Choice {
    function: Lambda,
    spelling: String,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let spelling = self.lambda.spelling(None)?;
        let lambda = Choice { function: triskelia::lambda::for_mapping(&spelling)?, spelling };
        let stream: Box<dyn Read> = if self.file == Path::new("-") {
            Box::new(io::stdin().lock())
        } else {
            Box::new(File::open(&self.file).map_err(|error| self.failure(error))?)
        };
        let events = Events::open(stream, self.tolerance.tolerance).map_err(|e| self.failure(e))?;
        if self.algorithm == Algorithm::Durham {
            note("this recombination does not conserve energy, so its result is not a point");
        }
        if self.all { self.cluster_all(events, &lambda) } else { self.cluster_one(events, &lambda) }
    }

    fn cluster_one(&self, events: Events<'_>, lambda: &Choice) -> Result<(), Failure> {
        let (is_stream, mut count) = (events.is_stream(), 0);
        for event in events {
            let event = event.map_err(|error| self.failure(error))?;
            count += 1;
            if count == self.event {
                if event.particles.last().is_some_and(|last| last.name == "total") {
                    note("no row is incoming, so the event is taken as the decay of their total");
                }
                let text = self.step(count, event, lambda).map_err(|error| self.failure(error))?;
                if is_stream {
                    note(format_args!("this is event {count}; --event or --all takes others"));
                }
                return self.output.write_text(&text);
            }
        }
        Err(self.failure(format_args!("there is no event {}: the file has {count}", self.event)))
    }

    fn cluster_all(&self, mut events: Events<'_>, lambda: &Choice) -> Result<(), Failure> {
        let (mut count, mut skipped, mut damage) = (0, 0, None);
        let written = self.output.write(|writer: &mut dyn Write| {
            events.try_for_each(|event| {
                // The error stops the writing, so that a file is not replaced by half a result.
                let event = event.map_err(|error| {
                    damage = Some(self.failure(error));
                    io::Error::from(io::ErrorKind::InvalidData)
                })?;
                count += 1;
                match self.step(count, event, lambda) {
                    Ok(text) if self.format == Format::Json => writer.write_all(text.as_bytes()),
                    Ok(text) => writeln!(writer, "{text}"),
                    Err(reason) => {
                        skipped += 1;
                        if skipped <= MAX_NOTES {
                            note(format_args!("event {count}: {reason}"));
                        }
                        Ok(())
                    }
                }
            })
        });
        damage.map_or(written, Err)?;
        match (count, skipped) {
            (0, _) => Err(self.failure("there are no events")),
            (_, 0) => Ok(()),
            _ => Err(self.failure(format_args!("{skipped} of {count} events were not clustered"))),
        }
    }

    fn step(&self, number: u64, mut event: Event, lambda: &Choice) -> Result<String, String> {
        self.select_partons(&mut event)?;
        let mut report = Report::default();
        report.state("event", number);
        if let Some(weight) = event.weight {
            report.state("weight", weight);
        }
        let name = |&index: &usize| event.particles[index].name.clone();
        let names = |indices: &[usize]| indices.iter().map(name).collect::<Vec<_>>();
        let (merged, emission) = match self.algorithm {
            Algorithm::Antenna => {
                let step = event.cluster(&lambda.function).map_err(|error| error.to_string())?;
                report.state("ijk", names(&step.triple));
                report.state("resolution", step.resolution);
                report.state("lambda", lambda.spelling.as_str());
                report.state_emission(&step.emission);
                report.add("a", &step.momenta[0]);
                report.add("b", &step.momenta[2]);
                (step.triple.to_vec(), Some(step.momenta[1]))
            }
            Algorithm::Durham => {
                let step = event.cluster_durham().map_err(|error| error.to_string())?;
                report.state("pair", names(&step.pair));
                report.state("resolution", step.resolution);
                report.state("lost_energy", step.lost_energy);
                report.add("jet", &step.jet);
                (step.pair.to_vec(), None)
            }
        };
        let legs: Vec<_> = (0..event.particles.len()).filter(|n| !merged.contains(n)).collect();
        report.state("legs", names(&legs));
        for (leg, &index) in (1_usize..).zip(&legs) {
            report.add(leg.to_string(), &event.particles[index].momentum);
        }
        emission.iter().for_each(|momentum| report.add("r", momentum));
        event.vectors.iter().for_each(|(name, vector)| report.add(name, vector));
        Ok(report.render(self.format))
    }

    fn select_partons(&self, event: &mut Event) -> Result<(), String> {
        if self.partons.is_empty() {
            return Ok(());
        }
        for particle in &mut event.particles {
            let is_named = |name: &String| name.eq_ignore_ascii_case(&particle.name);
            particle.is_parton &= self.partons.iter().any(is_named);
        }
        let partons = || event.particles.iter().filter(|particle| particle.is_parton);
        let is_absent = |name: &&String| !partons().any(|it| it.name.eq_ignore_ascii_case(name));
        self.partons.iter().find(is_absent).map_or(Ok(()), |name| {
            Err(format!("--partons names `{name}`, which is not a massless outgoing parton"))
        })
    }

    fn failure(&self, cause: impl std::fmt::Display) -> Failure {
        Failure::input(cause).within(self.file.display())
    }
}
