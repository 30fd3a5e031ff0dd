//! `predict`.

use clap::ArgGroup;
use triskelia::lambda;
use triskelia::nlo::{self, NloError, Observable, Run, Settings, Variable};

use super::flags::{Presentation, ProcessOptions};
use super::limits::{Limits, Order};
use super::signals::until_signal;
use crate::failure::Failure;
use crate::options::lambda::LambdaFlag;
use crate::options::series::SectorOptions;
use crate::options::threads::Threads;

/// Predict distributions at leading and next-to-leading order
#[derive(clap::Args)]
#[command(group(ArgGroup::new("wanted").args(["observables", "means"]).required(true).multiple(true)))]
#[command(after_help = "Observables:\n  thrust (1 - T), c-parameter, heavy-jet-mass, \
    total-broadening, wide-broadening, durham-y23,\n  eec (in z), and durham-3-jets, which takes \
    values of y_cut for edges\n\nCtrl-C ends a run with the estimate so far.\n\nExample:\n  \
    triskelia predict photon-3 --observable thrust=0.02,0.05,0.1,0.15,0.2,0.25,0.3 --events 1e6 \
    --format svg -o thrust.svg")]
pub(crate) struct Arguments {
    #[command(flatten)]
    process: ProcessOptions,

    /// A histogram with these edges, or with the bins of data as EXPR=@FILE:PATH; repeat it for more
    #[arg(long = "observable", value_name = "EXPR=EDGE,EDGE,...", allow_hyphen_values = true)]
    observables: Vec<Observable>,

    /// The first moment of an observable; these come after the histograms
    #[arg(long = "mean", value_name = "NAME", value_parser = mean)]
    means: Vec<Observable>,

    #[command(flatten)]
    limits: Limits,

    #[command(flatten)]
    sectors: SectorOptions,

    #[command(flatten)]
    lambda: LambdaFlag,

    /// The technical cut on emissions, relative to the jets, from 1e-14 to 1e-4 [default: 1e-14]
    #[arg(long, value_name = "SIZE")]
    cut: Option<f64>,

    #[command(flatten)]
    presentation: Presentation,

    #[command(flatten)]
    threads: Threads,
}

impl Arguments {
    pub(super) fn run(self) -> Result<(), Failure> {
        let (process, values) = self.process.open()?;
        let settings = self.settings(values.to_vec())?;
        // A long run must not be lost to a coupling that cannot be used.
        if let Some(coupling) = self.presentation.prepare()? {
            coupling.check(&process, &settings.values)?;
        }
        self.limits.keep_apart_from(self.presentation.destination())?;
        let observables = [self.observables, self.means].concat();
        let run = until_signal(
            &self.threads,
            |progress| Ok(nlo::predict(&process, &observables, &settings, progress)?),
            Run::events,
        )?;
        self.presentation.write(&run.into())
    }

    fn settings(&self, values: Vec<(String, triskelia::Rational)>) -> Result<Settings, Failure> {
        let (mut settings, limits) = (Settings::default(), &self.limits);
        (settings.events, settings.seconds) = (limits.events, limits.seconds);
        (settings.precision, settings.seed) = (limits.precision, limits.seed);
        settings.is_leading_order = limits.order == Order::Lo;
        settings.checkpoint.clone_from(&limits.checkpoint);
        (settings.values, settings.sectors) = (values, self.sectors.sectors()?);
        settings.lambda = self.lambda.spelling.as_deref().map(lambda::for_mapping).transpose()?;
        settings.cut = self.cut.unwrap_or(Settings::CUT);
        Ok(settings)
    }
}

fn mean(name: &str) -> Result<Observable, NloError> {
    Variable::named(name)?.mean()
}
