//! `bench`: the speed and memory targets, each as a ratio measured in one run.

mod amplitudes;
mod analysis;
mod collisions;
mod events;
mod formulas;
mod groebner;
mod identities;
pub(crate) mod launch;
mod loops;
mod mapping;
mod measure;
mod minimal;
mod peers;
mod predictions;
mod python;
mod reading;
mod replay;
mod series;
mod source;
mod squares;
mod terms;
mod trees;

use clap::ValueEnum;

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// Real kinematics: amplitudes and squares at decimal points
    Replay,
    /// The true basis, against the default form
    Minimal,
    /// Laurent series at fixed jets
    Series,
    /// NLO predictions: their values, and the time to reach an error
    Predictions,
    /// Named processes: their values, the time to reach an error, and events
    Collisions,
    /// Weights of many jets, and unweighted events
    Events,
    /// The scatter of named processes over seeds, against their errors
    Scatter,
    /// Tree amplitudes, against the recorded times of MadGraph
    Trees,
    /// Jets, cuts and observables, and parton densities
    Analysis,
    /// One-loop matrix elements, against MadLoop's recorded times
    Loops,
    /// Coefficients as rational functions
    Formulas,
    /// Generated C
    Source,
    /// The Python package, against the library
    Python,
    /// The survey and single identities, against Singular
    Identities,
    /// Single terms: many denominators, and numerators of high rank
    Terms,
    /// Standard Gröbner benchmarks, against Singular and the groebner crate
    Groebner,
    /// Whole amplitudes, their squares, and decimal points
    Amplitudes,
    /// Reading large expressions
    Reading,
    /// The inverse antenna mapping, and streams of events
    Mapping,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The suites to run [default: all]
    suites: Vec<Suite>,
}

pub(crate) fn run(arguments: &Arguments) -> anyhow::Result<()> {
    let chosen = &arguments.suites;
    let suites = if chosen.is_empty() { Suite::value_variants() } else { chosen };
    suites.iter().try_for_each(|suite| match suite {
        Suite::Replay => replay::run(),
        Suite::Minimal => minimal::run(),
        Suite::Series => series::run(),
        Suite::Predictions => predictions::run(),
        Suite::Collisions => collisions::run(),
        Suite::Events => events::run(),
        Suite::Scatter => collisions::scatter(),
        Suite::Trees => trees::run(),
        Suite::Analysis => analysis::run(),
        Suite::Loops => loops::run(),
        Suite::Formulas => formulas::run(),
        Suite::Source => source::run(),
        Suite::Python => python::run(),
        Suite::Identities => identities::run(),
        Suite::Terms => terms::run(),
        Suite::Groebner => groebner::run(),
        Suite::Amplitudes => amplitudes::run(),
        Suite::Reading => reading::run(),
        Suite::Mapping => mapping::run(),
    })
}
