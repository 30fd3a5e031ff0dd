//! `predict`.

use triskelia::collisions::{self, Request, Wanted};

use super::flags::Presentation;
use super::limits::Limits;
use super::setup::ProcessOptions;
use super::signals::until_signal;
use crate::failure::Failure;
use crate::options::lambda::LambdaFlag;
use crate::options::series::SectorOptions;
use crate::options::threads::Threads;
use crate::output::warn;

/// Predict cross sections and distributions at leading and next-to-leading order
#[derive(clap::Args)]
#[command(after_help = "Expressions:\n  \
    Arithmetic, abs, sqrt, log, exp, min and max of\n  \
    - pt, y, eta, energy, cos_theta, mass and mt of objects, which are added; dr and dphi of two;\n    \
    njets and ht. Objects are the leptons and bosons, j1, j2, ..., and j for each jet.\n  \
    - thrust (1 - T), c-parameter, d-parameter, heavy-jet-mass, total-broadening,\n    \
    wide-broadening, angularity(a), durham-y23, durham-y34 and eec (in z).\n  \
    A rate such as durham-3-jets takes values of y_cut for edges.\n\n\
    Ctrl-C ends a run with the estimate so far.\n\nExamples:\n  \
    triskelia predict 'e+ e- > j j j' --energy 91.188 --jets 'durham(y=0.01)' --precision 1e-2\n  \
    triskelia predict photon-3 --observable thrust=0.02,0.05,0.1,0.15,0.2,0.25,0.3 --events 1e6 \
    --format svg -o thrust.svg")]
pub(crate) struct Arguments {
    /// A histogram with these edges, or with the bins of data as EXPR=@FILE:PATH; repeat it for more
    #[arg(long = "observable", value_name = "EXPR=EDGE,EDGE,...", allow_hyphen_values = true)]
    observables: Vec<Wanted>,

    /// The first moment of an expression; these come after the histograms
    #[arg(long = "mean", value_name = "EXPR", allow_hyphen_values = true)]
    means: Vec<String>,

    #[command(flatten)]
    process: ProcessOptions,

    /// Add the uncertainty of the parton densities, from all the members of their set
    #[arg(long)]
    pdf_errors: bool,

    #[command(flatten)]
    limits: Limits,

    #[command(flatten)]
    sectors: SectorOptions,

    #[command(flatten)]
    lambda: LambdaFlag,

    #[command(flatten)]
    presentation: Presentation,

    #[command(flatten)]
    threads: Threads,
}

impl Arguments {
    pub(super) fn run(self) -> Result<(), Failure> {
        let (subject, mut choices) = self.process.open()?;
        (choices.sectors, choices.lambda) = (self.sectors.stated()?, self.lambda.spelling);
        choices.pdf_errors = self.pdf_errors;
        self.presentation.prepare()?;
        self.limits.keep_apart_from(self.presentation.destination())?;
        let mut request = Request::default();
        (request.observables, request.limits) = (self.observables, self.limits.limits());
        request.observables.extend(self.means.iter().map(|mean| Wanted::mean(mean)));
        (request.showing, request.format) =
            (self.presentation.showing(), Some(self.presentation.format));
        let outcome = until_signal(
            &self.threads,
            |progress| {
                collisions::predict(&subject, &choices, &request, &mut |it| warn([it]), progress)
            },
            |outcome| format!("this is the estimate from {} events", outcome.events()),
        )?;
        self.presentation.write_new(&outcome)
    }
}
