//! Adaptive integration over cells.
//!
//! A cell is a box in t, w and u, with a number of azimuths and a precision. In each round the
//! cells with the largest errors are refined in whichever of those five is the cause. Cells are
//! worked on in parallel and summed in a fixed order.

mod averages;
mod cell;
mod estimate;
mod mesh;
mod refine;
mod rounding;
mod scheme;
mod total;

use std::time::Instant;

use triskelia_antenna::Lambda;
use triskelia_compact::parallel;
use triskelia_field::Progress;

use crate::compile::Compiled;
use crate::emission::Geometry;
use crate::existence::Survey;
use crate::{Goal, Integral, Jets, SeriesError, Shortfall};
use cell::Cell;
use estimate::Estimate;
use mesh::Mesh;
use scheme::Scheme;

/// The operations that an integral may take if it has no limit on time.
const MAX_WORK: f64 = 1e12;
/// The bytes that the estimates of all cells may take.
const MAX_MEMORY: usize = 1 << 30;
/// From this round on, the worst cell is searched for a pole.
const SUSPICIOUS_ROUND: usize = 6;

/// A few masters are far harder than their sum, where they cancel. So a master must only come
/// within this factor of the goal, and goes further while that is cheap.
const LENIENCE: f64 = 1000.0;
/// Cheap is this part of the work so far, and this many operations.
const SPARE_WORK: [f64; 2] = [0.2, 3e8];

pub(crate) fn integrate(
    compiled: &Compiled,
    jets: &Jets,
    lambda: &Lambda,
    goal: &Goal,
    progress: &dyn Progress,
) -> Result<Integral, SeriesError> {
    let deadline = goal.time.and_then(|time| Instant::now().checked_add(time));
    let geometry = Geometry::new(compiled, jets, lambda)?;
    let survey = Survey { compiled, geometry: &geometry };
    let ends = survey.ends()?;
    let scheme = Scheme::new(compiled, &geometry, &ends, goal.precision);

    let cells = scheme.first_cells();
    progress.stage("cells", cells.len() as u64);
    let first = in_order(&cells, |&cell| {
        let estimate = (!progress.is_cancelled()).then(|| scheme.estimate(cell));
        progress.finished(1);
        estimate.unwrap_or(Err(SeriesError::Cancelled))
    })?;
    let mut mesh = Mesh::new(&compiled.columns, goal.precision, geometry.is_sharp, first);

    let refinement = Refinement { scheme: &scheme, survey, deadline, progress };
    let most = if goal.time.is_some() { f64::INFINITY } else { MAX_WORK };
    let lenient = (LENIENCE * goal.precision).min(goal.precision.max(0.01));
    if compiled.columns.coefficients.is_some() {
        mesh.goal_of_masters = lenient;
        refinement.run(&mut mesh, most)?;
        let cheap = (1.0 + SPARE_WORK[0]) * mesh.work + SPARE_WORK[1];
        mesh.goal_of_masters = goal.precision;
        refinement.run(&mut mesh, cheap.min(most))?;
        mesh.goal_of_masters = lenient;
    }
    let reason = refinement.run(&mut mesh, most)?;
    let unresolved = mesh.unresolved().map(|cell| geometry.describe(cell.middle()));
    let mut integral = mesh.integral(unresolved.map_or(reason, Shortfall::Unresolved));
    if let Some(peak) = ends.peaks.iter().find(|peak| !mesh.resolves(peak)) {
        let is_cancelled = integral.shortfall == Some(Shortfall::Cancelled);
        let unresolved = Shortfall::Unresolved(geometry.describe(peak.place));
        integral.shortfall = Some(if is_cancelled { Shortfall::Cancelled } else { unresolved });
    }
    Ok(integral)
}

struct Refinement<'a> {
    scheme: &'a Scheme<'a>,
    survey: Survey<'a>,
    deadline: Option<Instant>,
    progress: &'a dyn Progress,
}

impl Refinement<'_> {
    fn interruption(&self) -> Option<Shortfall> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() > deadline);
        let is_cancelled = self.progress.is_cancelled();
        is_cancelled.then_some(Shortfall::Cancelled).or(is_late.then_some(Shortfall::Time))
    }

    /// Refines until the goal is met or the mesh has taken `most` operations, and gives what is to
    /// blame if the goal is not met.
    fn run(&self, mesh: &mut Mesh, most: f64) -> Result<Shortfall, SeriesError> {
        let mut rounds = 0..;
        loop {
            let mut chosen = mesh.worst();
            let Some(&(worst, _)) = chosen.first() else { return Ok(Shortfall::Rounding) };
            if rounds.next() >= Some(SUSPICIOUS_ROUND) {
                let Cell { side, t, w, .. } = mesh.cell(worst);
                self.survey.refuse_poles_in(side, t, w)?;
            }
            match self.interruption() {
                Some(reason) => return Ok(reason),
                None if mesh.work > most => return Ok(Shortfall::Time),
                None if mesh.bytes() > MAX_MEMORY => return Ok(Shortfall::Memory),
                None => mesh.keep_within(&mut chosen, most),
            }
            let refined = |&(index, causes)| self.scheme.refined(mesh.cell(index), causes);
            let families: Vec<Vec<Cell>> = chosen.iter().map(refined).collect();
            for (&(index, _), _) in chosen.iter().zip(&families).filter(|it| it.1.is_empty()) {
                mesh.finish(index);
            }
            let unit = format!("cells, at a precision of {:.0e}", mesh.precision());
            self.progress.stage(&unit, families.iter().map(|cells| cells.len() as u64).sum());
            let estimates = in_order(&families, |cells| self.estimates(cells))?;
            mesh.replace(chosen.iter().map(|&(index, _)| index).zip(estimates));
        }
    }

    /// The estimates of a cell's children, or none unless all are done in time.
    fn estimates(&self, cells: &[Cell]) -> Result<Vec<Estimate>, SeriesError> {
        let estimates = in_order(cells, |&cell| {
            let estimate = self.interruption().is_none().then(|| self.scheme.estimate(cell));
            self.progress.finished(1);
            estimate.transpose()
        })?;
        Ok(estimates.into_iter().collect::<Option<_>>().unwrap_or_default())
    }
}

/// Works in parallel, and gives the first error in the order of the `tasks`.
fn in_order<T: Sync, R: Send>(
    tasks: &[T],
    work: impl Fn(&T) -> Result<R, SeriesError> + Send + Sync,
) -> Result<Vec<R>, SeriesError> {
    parallel::try_map(tasks.len(), 1, |at| work(&tasks[at]))
}
