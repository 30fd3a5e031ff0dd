//! Reductions as programs, for callers who run them themselves.

use triskelia_expression::Expression;
use triskelia_field::Residue;
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_program::Program;
use triskelia_reduction::{Progress, Reach};

use super::Replay;
use crate::{Cause, Error, Reducer, Reduction};

impl Reducer {
    /// The reduction of `integrand` at a modular point with a large prime, and the program that
    /// repeats it at any point of the same kind. It fails with [`Cause::NotRecordable`] for a
    /// class that cannot be recorded.
    pub fn learn(
        &self,
        integrand: &Expression,
        point: &Point<Residue>,
        progress: &dyn Progress,
    ) -> Result<(Reduction, Replay), Error> {
        let (exact, prepared) = (ExactPoint::Modular(point.clone()), self.prepare(integrand));
        let plan = prepared.plan(&exact)?;
        let replay =
            Replay::learn(self, &plan, point, Reach::OtherPoints, progress)?.of_momenta()?;
        Ok((prepared.replayed(&replay, &exact, progress)?.ok_or(Cause::NotRecordable)?, replay))
    }

    /// The program of a reduction for generic points, in which no name holds a number of the
    /// point. It is recorded at the first of two random `points`, and comes with the reduction at
    /// the second. It is `None` if one of the two turns out to be special.
    ///
    /// Its inputs and outputs are those of a [`Replay`].
    pub fn learn_formula(
        &self,
        integrand: &Expression,
        points: [&Point<Residue>; 2],
        progress: &dyn Progress,
    ) -> Result<Option<(Reduction, Program)>, Error> {
        let [first, second] = points.map(|point| ExactPoint::Modular(point.clone()));
        let prepared = self.prepare(integrand);
        let plan = prepared.plan(&first)?.unbound()?;
        let replay =
            Replay::learn(self, &plan, points[0], Reach::SamePoint, progress)?.of_momenta()?;
        let has_every_output = |reduction: &Reduction| {
            let summands = reduction.decomposition.terms.iter().map(|term| term.numerator.len());
            summands.sum::<usize>() == replay.program.outputs().len()
        };
        let reduction = prepared.replayed(&replay, &second, progress)?.filter(has_every_output);
        Ok(reduction.map(|reduction| (reduction, replay.program)))
    }
}
