//! `generate`.

use std::path::Path;

use triskelia::collisions::{Generator, Sample};
use triskelia::events::EventFormat::{self, HepMc, LesHouches};

use super::limits::count;
use super::setup::ProcessOptions;
use super::signals::until_signal;
use crate::failure::Failure;
use crate::options::format::one_of;
use crate::options::lambda::LambdaFlag;
use crate::options::series::SectorOptions;
use crate::options::threads::Threads;
use crate::output::{Output, note, warn};

/// Draw unweighted events of jets at next-to-leading order, or weighted events of partons
#[derive(clap::Args)]
#[command(
    after_help = "Neither kind is input for a parton shower. Ctrl-C leaves a complete file.\n\n\
    Examples:\n  \
    triskelia generate photon-3 --energy 91.188 --jets 'durham(y=0.02)' --count 100 -o jets.lhe\n  \
    triskelia generate 'e+ e- > j j' --energy 91.188 --count 100 --partons --format hepmc"
)]
pub(crate) struct Arguments {
    /// How many events, or with --partons how many groups, such as 1e5
    #[arg(long, value_name = "N", value_parser = count)]
    count: u64,

    /// Groups of weighted events and counter-events, with the scale variations as named weights
    #[arg(long)]
    partons: bool,

    #[command(flatten)]
    process: ProcessOptions,

    /// The strong coupling at sqrt(s), without hadrons [default for a built-in process: 0.118]
    #[arg(long, value_name = "VALUE")]
    alpha_s: Option<f64>,

    /// The renormalisation scale over sqrt(s) [default: 1]
    #[arg(long, value_name = "MU/Q", requires = "alpha_s")]
    scale: Option<f64>,

    /// Files with different seeds are independent
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    sectors: SectorOptions,

    #[command(flatten)]
    lambda: LambdaFlag,

    /// Les Houches or HepMC3 [default: by the ending of --output, or else lhe, and hepmc with
    /// --partons]
    #[arg(long, value_parser = one_of(&[("lhe", LesHouches), ("hepmc", HepMc)]))]
    format: Option<EventFormat>,

    #[command(flatten)]
    output: Output,

    #[command(flatten)]
    threads: Threads,
}

impl Arguments {
    pub(super) fn run(self) -> Result<(), Failure> {
        let (subject, mut choices) = self.process.open()?;
        (choices.sectors, choices.lambda) = (self.sectors.stated()?, self.lambda.spelling);
        let mut sample = Sample::default();
        (sample.count, sample.seed, sample.is_of_partons) = (self.count, self.seed, self.partons);
        (sample.alpha_s, sample.scale) = (self.alpha_s, self.scale);
        let promised =
            sample.format_for(self.output.output.as_deref().unwrap_or(Path::new("-")))?;
        let format = self.format.unwrap_or(promised);
        let summary = until_signal(
            &self.threads,
            |progress| {
                let generator =
                    Generator::new((&subject, &choices), sample, &mut |it| warn([it]), progress)?;
                self.output.stream(|writer| generator.write(writer, format, progress))
            },
            |summary| {
                format!("the file is complete, with {} of {}", summary.counts.groups, self.count)
            },
        )?;
        note(summary);
        Ok(())
    }
}
