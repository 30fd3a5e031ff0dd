//! Distributions of any kind of process.

use itertools::Itertools;
use triskelia_analysis::Observable;
use triskelia_antenna::{Lambda, Sectors};
use triskelia_collisions::{Collision, Limits, Setup};
use triskelia_model::Reaction;
use triskelia_nlo::{Origin, Process, Run, Settings};
use triskelia_report::{Prediction, Reference};

use super::choices::{FAINT, has_hadrons, usual_colours};
use super::subject::Kind;
use super::{Choices, Subject, Tell, Wanted};
use crate::nlo::{Coupling, Format, Outcome, Showing};
use crate::{Failure, Progress, lambda};

/// What to predict, and for how long.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// A named process may have none, and then gives its total alone.
    pub observables: Vec<Wanted>,
    /// When to stop. For a built-in process or a process file the precision is that of every bin.
    pub limits: Limits,
    /// How the result will be shown. It is only checked, so that no run is lost to it.
    pub showing: Showing,
    /// The format that it will be written in, likewise.
    pub format: Option<Format>,
}

impl Request {
    /// The coupling at which the rates of a run of coefficients will be needed.
    fn coupling(&self) -> Result<Option<Coupling>, Failure> {
        let needs_rates = matches!(self.format, Some(Format::Svg | Format::Rivet));
        Ok(self.showing.coupling()?.or(needs_rates.then(Coupling::default)))
    }
}

/// The rates of a named process, or the coefficients of any other.
///
/// It runs on the current rayon pool. If `progress` cancels it once the events have begun, it gives
/// the estimate so far. Show the outcome's [notes](Outcome::notes) too.
pub fn predict(
    subject: &Subject,
    choices: &Choices,
    request: &Request,
    tell: Tell<'_>,
    progress: &dyn Progress,
) -> Result<Outcome, Failure> {
    if let Kind::Named(reaction) = &subject.0 {
        let setup = setup(subject, choices, tell)?;
        return Ok(rates(reaction, &setup, request, tell, progress)?.into());
    }
    choices.refuse_scales(subject)?;
    if request.observables.is_empty() {
        return Err(Failure::input(format!("{subject} needs an --observable or a --mean")));
    }
    let (mut settings, limits) = (Settings::default(), &request.limits);
    (settings.events, settings.seconds) = (limits.events, limits.seconds);
    (settings.precision, settings.seed) = (limits.precision, limits.seed);
    settings.is_leading_order = choices.is_leading_order;
    settings.checkpoint.clone_from(&limits.checkpoint);
    settings.sectors = choices.sectors.unwrap_or_default();
    choices.selection()?.record(&mut settings)?;
    let run = match subject.text() {
        Some(process) => of_text(process, choices, request, settings, progress),
        None => of_photon(subject, choices, request, settings, progress),
    };
    Ok(run?.into())
}

/// A prediction does not depend on its sectors or its mapping, so by default it has those with the
/// least errors.
fn setup(subject: &Subject, choices: &Choices, tell: Tell<'_>) -> Result<Setup, Failure> {
    let (mut setup, reaction) =
        (choices.setup(subject, Lambda::Collinear, tell)?, subject.reaction("this")?);
    if choices.sectors.is_none() && !has_hadrons(reaction) && reaction.final_partons() > 3 {
        setup.sectors = Sectors::Smooth(2);
    }
    Ok(setup)
}

fn rates(
    reaction: &Reaction,
    setup: &Setup,
    request: &Request,
    tell: Tell<'_>,
    progress: &dyn Progress,
) -> Result<Prediction, Failure> {
    let (observables, references) = bound(&request.observables, reaction, setup)?;
    request.showing.coupling()?;
    let collision = Collision::new(reaction, setup, &observables, progress)?;
    if request.showing.alpha_s.is_some() && !collision.has_running() {
        return Err(Failure::input(
            "--alpha-s is for a run without hadrons or a Yukawa coupling, at a constant scale; \
             --alpha-s-mz or --pdf gives the coupling of any other",
        ));
    }
    if request.showing.normalisation.is_some() {
        if observables.is_empty() {
            return Err(Failure::input("--normalise needs an --observable or a --mean"));
        } else if !collision.has_denominator() {
            return Err(Failure::input("--normalise needs cuts that make the total rate finite"));
        }
    }
    let mut warnings = Vec::new();
    let mut tally = collision.predict(&request.limits, progress, &mut warnings)?;
    warnings.iter().for_each(|warning| tell(warning));
    tally.spectra.iter_mut().zip(references).for_each(|(own, data)| own.reference = data);
    Ok(Prediction::new(tally)?)
}

fn of_text(
    process: &Process,
    choices: &Choices,
    request: &Request,
    mut settings: Settings,
    progress: &dyn Progress,
) -> Result<Run, Failure> {
    choices.refuse(&["loops"], format!("{}, which has its own", process.name()))?;
    (settings.values, settings.cut) =
        (choices.values.to_vec(), choices.cut.unwrap_or(Settings::CUT));
    settings.lambda = choices.lambda.as_deref().map(lambda::for_mapping).transpose()?;
    if let Some(coupling) = request.coupling()? {
        coupling.check(process, &settings.values)?;
    }
    let selection = choices.selection()?;
    let observables = request.observables.iter().map(|it| it.for_text(&selection, process.jets()));
    Ok(triskelia_nlo::predict(
        process,
        &observables.try_collect::<_, Vec<_>, _>()?,
        &settings,
        progress,
    )?)
}

/// The coefficients of a built-in process that has no text.
fn of_photon(
    subject: &Subject,
    choices: &Choices,
    request: &Request,
    mut settings: Settings,
    progress: &dyn Progress,
) -> Result<Run, Failure> {
    let mut setup = setup(subject, choices, &mut |_| ())?;
    settings.sectors = setup.sectors;
    setup.alpha_s_mz = Some(FAINT);
    settings.cut = setup.cut;
    settings.lambda = choices.lambda.as_ref().map(|_| setup.lambda.clone());
    if settings.seconds.is_none() && settings.precision.is_none() {
        settings.events.get_or_insert(Limits::EVENTS);
    }
    // Every decay of a photon has the same running and the same total.
    if let Some((coupling, twin)) = request.coupling()?.zip(Process::built_in("photon-3")) {
        coupling.check(&twin, &[])?;
    }
    let reaction = subject.reaction("this")?;
    let (observables, references) = bound(&request.observables, reaction, &setup)?;
    let mut origin = Origin::default();
    (origin.name, origin.jets) = (subject.to_string(), subject.jets());
    origin.fingerprint = choices.loops.as_ref().map_or("built in", |_| "outside loops").to_owned();
    origin.born_power = origin.jets as u32 - 2;
    origin.parameters = usual_colours().map(|(name, value)| (name.to_owned(), value)).collect();
    let axes = observables.iter().map(|it| (it.name(), it.binning(), it.edges())).collect_vec();
    let limits = settings.sampling(&origin, &axes)?;
    let collision = Collision::new(reaction, &setup, &observables, progress)?;
    let estimates = collision.coefficients(&limits, progress)?;
    Ok(Run::from_estimates(&estimates, &origin, &axes, &settings)?.with_references(references)?)
}

/// The engine's observables, and the data of each.
pub(super) fn bound(
    wanted: &[Wanted],
    reaction: &Reaction,
    setup: &Setup,
) -> Result<(Vec<Observable>, Vec<Option<Reference>>), Failure> {
    wanted.iter().map(|it| it.for_engine(reaction, setup)).collect()
}
