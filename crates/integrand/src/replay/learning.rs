//! Reducing once modulo a prime, and keeping the program that does it again.

use std::sync::OnceLock;

use triskelia_field::{PrimeField, Random, Residue};
use triskelia_kinematics::Point;
use triskelia_program::Program;
use triskelia_reduction::{Arithmetic, Divider, Method, Progress, Reach, Solver, Tape};

use super::Replay;
use super::family::{Family, as_inputs};
use super::foreign::{InputForms, undefined};
use crate::decompose::masters;
use crate::expansion::Source;
use crate::naming::Names;
use crate::plan::Plan;
use crate::{Cause, Error, Reducer};

/// A program of up to this many terms is made smaller, if it is to serve many points.
const MAX_OPTIMISED_TERMS: u64 = 1 << 23;

/// The progress of a recording, which stops when its tape is full.
struct Watched<'a>(&'a dyn Progress, &'a Tape);

impl Progress for Watched<'_> {
    fn discovered(&self, tasks: u64) {
        self.0.discovered(tasks);
    }

    fn finished(&self, tasks: u64) {
        self.0.finished(tasks);
    }

    fn stage(&self, unit: &str, tasks: u64) {
        self.0.stage(unit, tasks);
    }

    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled() || self.1.is_full()
    }
}

impl Replay {
    /// Fails with [`Cause::NotRecordable`] if the program is too large, or if a relation
    /// among the denominators does not follow from the constraints.
    pub(crate) fn learn(
        reducer: &Reducer,
        plan: &Plan<'_>,
        point: &Point<Residue>,
        reach: Reach,
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let frame = plan.context.frame(point)?;
        let tape = Tape::new(reach);
        let ring = tape.recorder(*frame.ring());
        let mut solver = Solver::new(&*frame, &*reducer.backend, reducer.method)?;
        let momenta = as_inputs(point, &tape).ok_or(Cause::NotRecordable)?;
        let (own, foreign) = (
            reducer.class.recorded(ring, &momenta, solver.method())?,
            InputForms::new(&*frame, &tape),
        );
        if own.is_none() {
            solver = Solver::new(&*frame, &*reducer.backend, Some(Method::Ideal))?;
        }
        let forms = own.as_deref().unwrap_or(&foreign);
        let divider = Divider::new(&solver, ring, forms.constraints()?)?;
        let source = Source {
            plan,
            ring,
            invariant: &|invariant| forms.polynomial(invariant),
            named: &|name| forms.named(name).ok_or_else(|| undefined(name)),
            on_shell: Some(&|polynomial| {
                Ok(divider.constraints().normal_form(&ring, polynomial)?)
            }),
        };
        let outcome =
            masters(reducer, plan, &divider, &source.leaves()?, &Watched(progress, &tape));
        if tape.is_full() {
            return Err(Cause::NotRecordable.into());
        }
        let (terms, input_terms) = outcome?;
        drop(divider);
        let foreign = own.is_none().then(|| foreign.into_inputs(&reducer.class));
        drop(own);

        let (mut outputs, mut support) = (Vec::new(), Vec::with_capacity(terms.len()));
        for (key, numerator) in terms {
            let terms = ring.terms(&numerator).inspect(|term| outputs.push(term.1.value()));
            support.push((key, terms.map(|term| term.0).collect()));
        }
        let (family, program) = (Family::of(point), tape.finish(outputs));
        let optimised = (reach == Reach::OtherPoints && foreign.is_none())
            .then(|| optimised(&program, &family))
            .flatten();
        let is_generic = optimised.is_some();
        let program = optimised.unwrap_or(program);
        Ok(Self {
            guarded: (reach == Reach::OtherPoints).then(|| program.guarded_executable()),
            plain: OnceLock::new(),
            program,
            is_generic,
            family,
            foreign,
            ring: *frame.ring(),
            support,
            names: Names::of(plan),
            outline: plan.outline(),
            input_terms,
        })
    }
}

/// The program without the work and the guards that are redundant throughout its family, if it
/// holds at a random point of that.
fn optimised(program: &Program, family: &Family) -> Option<Program> {
    let field = PrimeField::descending_from(5 << 60).next()?;
    let inputs = family.random_inputs(field, &mut Random::new(0))?;
    let small = Some(program).filter(|program| program.cost().terms() <= MAX_OPTIMISED_TERMS)?;
    Some(small.merged_at(field, &inputs)?.pruned().flattened().grouped())
}
