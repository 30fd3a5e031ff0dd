//! `predict`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::ArgGroup;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use triskelia::nlo::{self, NloError, Observable, Settings, Variable};
use triskelia::{FailureKind, Progress, lambda};

use super::flags::{Presentation, ProcessOptions};
use crate::failure::Failure;
use crate::options::series::SectorOptions;
use crate::options::threads::Threads;
use crate::output::note;
use crate::progress::Bar;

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

    /// A histogram with these edges; repeat it for more
    #[arg(long = "observable", value_name = "NAME=EDGE,EDGE,...")]
    observables: Vec<Observable>,

    /// The first moment of an observable; these come after the histograms
    #[arg(long = "mean", value_name = "NAME", value_parser = mean)]
    means: Vec<Observable>,

    /// Stop after this many events, such as 1e8 [default without --seconds: 4000000]
    #[arg(long, value_name = "N", value_parser = count)]
    events: Option<u64>,

    /// Stop after this many seconds
    #[arg(long, value_name = "S")]
    seconds: Option<f64>,

    /// Runs with different seeds are independent, and can be merged
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    sectors: SectorOptions,

    /// The function of the antenna mapping: symmetric (the paper's), or an expression in sar, srb
    /// and s[a,b] [default: a mapping that gives smaller errors]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    lambda: Option<String>,

    /// The technical cut on invariants over Q^2, from 1e-14 to 1e-4 [default: 1e-14]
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
        let values = values.to_vec();
        // A long run must not be lost to a coupling that cannot be used.
        if let Some(coupling) = self.presentation.coupling()? {
            coupling.check(&process, &values)?;
        }
        let mut settings = Settings::default();
        (settings.events, settings.seconds, settings.seed) = (self.events, self.seconds, self.seed);
        (settings.values, settings.sectors) = (values, self.sectors.sectors()?);
        settings.lambda = self.lambda.as_deref().map(lambda::for_mapping).transpose()?;
        settings.cut = self.cut.unwrap_or(Settings::CUT);
        let observables = [self.observables, self.means].concat();

        let progress = Interruptible::new(Bar::new("events"))?;
        let run =
            self.threads.run(|| Ok(nlo::predict(&process, &observables, &settings, &progress)?));
        let was_interrupted = progress.is_cancelled();
        drop(progress);
        let run = run.map_err(|failure| match failure.kind() {
            FailureKind::Cancelled => Failure::input("interrupted before there was an estimate"),
            _ => failure,
        })?;
        if was_interrupted {
            note(format_args!("interrupted: this is the estimate from {} events", run.events()));
        }
        self.presentation.write(&run)
    }
}

fn mean(name: &str) -> Result<Observable, NloError> {
    Variable::named(name)?.mean()
}

fn count(word: &str) -> Result<u64, String> {
    let number = word.parse().ok().filter(|n: &f64| (1.0..1e19).contains(n) && n.fract() == 0.0);
    number
        .map(|number| number as u64)
        .ok_or_else(|| "it must be a positive whole number".to_owned())
}

/// A bar whose work Ctrl-C or a batch system's SIGTERM asks to stop. A second Ctrl-C ends it at once.
struct Interruptible {
    bar: Bar,
    stop: Arc<AtomicBool>,
}

impl Interruptible {
    fn new(bar: Bar) -> Result<Self, Failure> {
        let stop = Arc::new(AtomicBool::new(false));
        flag::register_conditional_default(SIGINT, stop.clone())
            .and_then(|_| flag::register(SIGINT, stop.clone()))
            .and_then(|_| flag::register(SIGTERM, stop.clone()))
            .map_err(|error| Failure::input(format!("cannot watch for Ctrl-C: {error}")))?;
        Ok(Self { bar, stop })
    }
}

impl Progress for Interruptible {
    fn discovered(&self, tasks: u64) {
        self.bar.discovered(tasks);
    }

    fn finished(&self, tasks: u64) {
        self.bar.finished(tasks);
    }

    fn stage(&self, unit: &str, tasks: u64) {
        self.bar.stage(unit, tasks);
    }

    fn is_cancelled(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }
}
