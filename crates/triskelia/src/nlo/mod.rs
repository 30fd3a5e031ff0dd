//! Next-to-leading-order predictions: the calls behind `differential`, `predict` and `merge`.
//!
//! ```
//! use triskelia::nlo::{self, Format, Settings, Variable};
//!
//! let process = nlo::open_process("photon-3")?;
//! // Any infrared-safe function of the momenta (E, px, py, pz) is an observable.
//! let dot = |p: &[f64; 4], q: &[f64; 4]| p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3];
//! let c_parameter = Variable::new("C", move |partons| {
//!     let pairs = partons.iter().flat_map(|p| partons.iter().map(move |q| (p, q)));
//!     3.0 - 1.5 * pairs.map(|(p, q)| dot(p, q).powi(2) / (p[0] * q[0])).sum::<f64>()
//! });
//! let mut settings = Settings::default();
//! settings.events = Some(20_000);
//! let run = nlo::predict(&process, &[c_parameter.histogram(vec![0.2, 0.4, 0.6])?], &settings, &())?;
//! println!("{}", run.write(Format::Text, None)?);
//! # Ok::<(), triskelia::Failure>(())
//! ```

mod outcome;

use std::path::{Path, PathBuf};

use itertools::Itertools;
use num_traits::{Signed, Zero};
pub use triskelia_integrals::{Goal, Order, Sectors, Series, Shortfall};
use triskelia_kinematics::{Momentum, Rounded};
pub use triskelia_nlo::{
    Binning, Coupling, Differential, Distribution, Doubt, Events, Format, Histogram, Integration,
    NloError, Observable, Process, Run, Settings, Variable, differential, predict, random_jets,
};
pub use triskelia_report::{
    Covariance, Measurement, Normalisation, Prediction, Rate, Reference, ReportError, Spectrum,
    Tally, Unit,
};

use crate::integrals::{SeriesChoices, series_of};
use crate::points::LabelledPoint;
use crate::{ExactPoint, Failure, Progress, Rational, lambda};
pub use outcome::{Outcome, Showing};

/// The process that is built in under this name, or else that in the file of this name.
pub fn open_process(name: impl AsRef<Path>) -> Result<Process, Failure> {
    let path = name.as_ref();
    if let Some(process) = path.to_str().and_then(Process::built_in) {
        return Ok(process);
    }
    if !path.exists() {
        let (path, known) = (path.display(), Process::BUILT_IN.join(", "));
        return Err(Failure::input(format!("`{path}` is neither a file nor one of {known}")));
    }
    Ok(Process::from_file(path)?)
}

/// The jets of a point, for [`differential`]: its protojets and its outgoing legs, in that order.
pub fn jets_of(point: &ExactPoint) -> Result<Vec<Momentum<Rational>>, Failure> {
    jets_within(point, 0.0, &mut Vec::new())
}

/// The same, with legs that miss the light cone by at most `tolerance` of their energy put on it.
fn jets_within(
    point: &ExactPoint,
    tolerance: f64,
    notes: &mut Vec<String>,
) -> Result<Vec<Momentum<Rational>>, Failure> {
    let ExactPoint::Rational(point) = point else {
        return Err(Failure::input("jets need a physical point, and this one is modulo a prime"));
    };
    let mut jets: Vec<_> = point.protojets().into_iter().flatten().cloned().collect();
    let (outgoing, incoming): (Vec<_>, Vec<_>) =
        (1..).zip(point.legs()).partition(|(_, leg)| leg.0[0].is_positive());
    for (number, leg) in outgoing {
        let mut jet = leg.clone();
        if tolerance > 0.0 && !leg.square().is_zero() {
            jet = Rounded { momentum: jet, error: leg.0[0].clone() }.massless_if_near(tolerance);
            notes.push(format!(
                "leg {number} is massless only within the tolerance, and is put on the light cone"
            ));
        }
        if !jet.square().is_zero() {
            return Err(Failure::input(format!(
                "leg {number} is outgoing and massive, but a process is a decay to massless jets; \
                 if its mass is rounding, give a larger --tolerance"
            )));
        }
        jets.push(jet);
    }
    if incoming.len() > 1 {
        notes.push(format!(
            "the incoming legs {} count only by their sum: the weight is that of a decay, averaged over the directions of beams",
            incoming.iter().map(|(number, _)| number).join(", ")
        ));
    }
    Ok(jets)
}

/// The weight of the jets of `point`, with any of the choices of `integrate --series`, such as that
/// to integrate through the masters. Their values are those of the process's parameters, and their
/// time is shared among the pairs of jets.
pub fn differential_at(
    process: &Process,
    point: &LabelledPoint,
    choices: &SeriesChoices,
    progress: &dyn Progress,
) -> Result<Differential, Failure> {
    differential_with((process, None), point, choices, progress)
}

/// The same, by a `weigher` of the process and its values if there is one.
pub(crate) fn differential_with(
    (process, weigher): (&Process, Option<&triskelia_nlo::Weigher<'_>>),
    point: &LabelledPoint,
    choices: &SeriesChoices,
    progress: &dyn Progress,
) -> Result<Differential, Failure> {
    if !choices.tables.is_empty() || choices.weight.partons.is_some() {
        return Err(Failure::input(
            "--table and --partons are for one antenna, and a weight has one for each pair of jets",
        ));
    }
    let (reading, mut notes) = (&point.reading, Vec::new());
    let jets = jets_within(&reading.point, reading.tolerance, &mut notes)
        .map_err(|failure| failure.within(&point.label))?;
    let mut each = choices.agreed(point, None)?;
    if each.weight.partons.take().is_some_and(|legs| legs.len() + 2 != jets.len()) {
        let reason = "the point was clustered among only some of its jets, and all those of a process compete";
        return Err(Failure::input(reason).within(&point.label));
    }
    let values = std::mem::take(&mut each.reduction.values).to_vec();
    let pairs = process.jets() * (process.jets() - 1) / 2;
    each.goal.time = each.goal.time.map(|time| time / pairs as u32);
    let mut weight = match weigher {
        Some(weigher) => {
            let mut integration = Integration::default();
            let mapping = each.reduction.lambda.as_deref().unwrap_or(lambda::SYMMETRIC);
            (integration.sectors, integration.goal) = (each.weight.sectors, each.goal);
            integration.lambda = lambda::for_mapping(mapping)?;
            weigher.at(&jets, &integration, progress)?
        }
        None => triskelia_nlo::differential_by(process, &values, &jets, |real, point| {
            series_of(real, point, &each, progress).map(|result| (result.series, result.shortfall))
        })?,
    };
    weight.notes = notes;
    Ok(weight)
}

/// The runs in these files as one. `-` is standard input. [`Outcome::merge_files`] takes those of
/// named processes too.
pub fn merge_files(paths: &[PathBuf]) -> Result<Run, Failure> {
    match Outcome::merge_files(paths)? {
        Outcome::Run(run) => Ok(*run),
        _ => Err(Failure::input("these are runs of a named process, which have no coefficients")),
    }
}
