//! The weights of given jets, for any kind of process.

use triskelia_collisions::{Goal, Scratch};
use triskelia_field::Random;

use super::choices::FAINT;
use super::engines::{Bound, Engines, Latest};
use super::given::{Found, Given};
use super::quadrature::Quadrature;
use super::stream::{Work, named};
use super::weighing::{PRECISION, Weighing};
use super::{Choices, Input, Subject, Tell, Verdict, Visit, Weighed};
use crate::{Failure, Progress, nlo};

/// Gives `each` the terms and the weight of every event of `input`, in order.
///
/// It runs on the current rayon pool, and unless a time is set the results do not depend on the
/// pool. A process whose terms are text has them integrated by the deterministic series, or
/// for many weights of three jets looked up in a table. Those of any other are sampled.
///
/// A name takes the scales and the parameters that the `choices` leave open from a file that a
/// [`Generator`](super::Generator) wrote.
pub fn differential(
    (subject, choices): (&Subject, &Choices),
    (input, weighing): (&Input, &Weighing),
    tell: Tell<'_>,
    progress: &dyn Progress,
    each: &mut dyn FnMut(Visit<Weighed>) -> Result<(), Failure>,
) -> Result<Verdict, Failure> {
    check(subject, choices, weighing)?;
    let Some(process) = subject.text() else {
        let mut engines = Engines::new(subject, choices, weighing.tolerance, tell)?;
        if !subject.is_named() {
            engines.setup.alpha_s_mz = Some(FAINT);
        }
        let work =
            Sampling { subject, weighing, engines, is_leading_order: choices.is_leading_order };
        return weigh(input, (&work, weighing.tolerance), tell, progress, each);
    };
    let work = Quadrature::new((process, choices), weighing, progress);
    weigh(input, (&work, weighing.tolerance), tell, progress, each)
}

fn weigh(
    input: &Input,
    work: (&impl Work<Done = Weighed>, f64),
    tell: Tell<'_>,
    progress: &dyn Progress,
    each: &mut dyn FnMut(Visit<Weighed>) -> Result<(), Failure>,
) -> Result<Verdict, Failure> {
    let (mut check, mut imprecise, mut notes) = (None, 0, Vec::new());
    let mut verdict = input.for_each(work, tell, progress, &mut |visit| {
        if let Ok(weighed) = &visit.outcome {
            imprecise += u64::from(!weighed.is_precise);
            if visit.is_only {
                notes = weighed.warnings();
            }
            let failure = check.is_none().then(|| weighed.check().err()).flatten();
            let placed =
                |failure| if visit.is_only { failure } else { named(failure, &visit.label) };
            check = check.take().or(failure.map(placed));
        }
        each(visit)
    })?;
    if imprecise > 0 && notes.is_empty() {
        notes.push(format!(
            "the precision was not reached for {imprecise} of {} events",
            verdict.events
        ));
    }
    notes.iter().for_each(|note| tell(note));
    verdict.check = check;
    Ok(verdict)
}

fn check(subject: &Subject, choices: &Choices, weighing: &Weighing) -> Result<(), Failure> {
    let Weighing { alpha_s, precision, nodes, time, masters, .. } = weighing;
    let has_text = subject.text().is_some();
    let faults = [
        (
            alpha_s.is_some_and(|it| !(1e-6..=1.0).contains(&it)),
            "--alpha-s: it must be from 1e-6 to 1",
        ),
        (
            precision.is_some_and(|it| !(1e-14..=0.1).contains(&it)),
            "the precision must be from 1e-14 to 0.1",
        ),
        (
            nodes.is_some_and(|it| !(1..=1 << 30).contains(&it)),
            "--nodes: they must be from 1 to 1e9",
        ),
        (
            nodes.is_some() && has_text,
            "--nodes is for weights that are sampled, and these are deterministic",
        ),
        (
            nodes.is_some() && (precision.is_some() || time.is_some()),
            "--nodes takes the place of --precision and --seconds",
        ),
        (masters.is_some() && !has_text, "--masters is for a process whose terms are text"),
    ];
    if let Some((_, message)) = faults.into_iter().find(|fault| fault.0) {
        return Err(Failure::input(message));
    }
    if !subject.is_named() {
        choices.refuse_scales(subject)?;
    }
    let flags: &[_] =
        if has_text { &["order lo", "energy", "jets", "require", "loops", "cut"] } else { &[] };
    choices.refuse(flags, format!("the weights of {subject}, which are those of any jets"))
}

/// The weights of a process that the engine computes.
struct Sampling<'a> {
    subject: &'a Subject,
    weighing: &'a Weighing,
    engines: Engines<'a>,
    is_leading_order: bool,
}

impl Work for Sampling<'_> {
    type Memory = Latest;
    type Ready = Bound;
    type Scratch = Scratch;
    type Done = Weighed;

    fn read(&self, found: Found) -> Result<Given, Failure> {
        Given::read(found, false, self.weighing.tolerance)
    }

    fn prepare(
        &self,
        given: &mut Given,
        latest: &mut Latest,
    ) -> Result<Result<Bound, Failure>, Failure> {
        self.engines.bind(given, self.subject.jets(), latest)
    }

    fn finish(
        &self,
        given: Given,
        (collision, finals): Bound,
        scratch: &mut Scratch,
        progress: &dyn Progress,
    ) -> Result<Weighed, Failure> {
        let (weighing, mut goal, is_named) =
            (self.weighing, Goal::default(), self.subject.is_named());
        (goal.precision, goal.nodes) = (weighing.precision.unwrap_or(PRECISION), weighing.nodes);
        goal.seconds = weighing.time.map_or(goal.seconds, |time| time.as_secs_f64());
        goal.seed = Random::stream(weighing.seed.unwrap_or(0), given.number).below(u64::MAX);
        goal.alpha_s = weighing.alpha_s.or((!is_named).then_some(nlo::Coupling::ALPHA_S));
        (goal.tolerance, goal.is_normalised) = (weighing.tolerance, !is_named);
        let weight = collision.weight(&finals, &goal, scratch, progress);
        let weight = weight.map_err(|error| named(error.into(), &given.label))?;
        let mut weighed = Weighed::sampled(weight, is_named, self.is_leading_order);
        weighed.weight = weighed.weight.filter(|_| is_named || weighing.alpha_s.is_some());
        weighed.origin = (given.event, given.weight, given.group);
        Ok(weighed)
    }
}
