//! Adaptive integration over cells.
//!
//! A cell is a box in t, w and u, with a number of azimuths and a precision. In each round the
//! cells with the largest errors are refined in whichever of those five is the cause. Cells are
//! worked on in parallel and summed in a fixed order.

mod averages;
mod cell;
mod estimate;
mod mesh;
mod rounding;
mod scheme;

use std::time::Instant;

use rayon::prelude::*;
use triskelia_antenna::Lambda;
use triskelia_reduction::Progress;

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

pub(crate) fn integrate(
    compiled: &Compiled,
    jets: &Jets,
    lambda: &Lambda,
    goal: &Goal,
    progress: &dyn Progress,
) -> Result<Integral, SeriesError> {
    let start = Instant::now();
    let geometry = Geometry::new(compiled, jets, lambda)?;
    let survey = Survey { compiled, geometry: &geometry };
    let ends = survey.ends()?;
    let scheme = Scheme::new(compiled, &geometry, ends.powers, goal.precision);
    let interruption = || match goal.time {
        _ if progress.is_cancelled() => Some(Shortfall::Cancelled),
        Some(time) if start.elapsed() > time => Some(Shortfall::Time),
        _ => None,
    };

    let cells = scheme.first_cells(ends.scales);
    progress.stage("cells", cells.len() as u64);
    let first = in_order(&cells, |&cell| {
        let estimate = (!progress.is_cancelled()).then(|| scheme.estimate(cell));
        progress.finished(1);
        estimate.unwrap_or(Err(SeriesError::Cancelled))
    })?;
    let mut mesh = Mesh::new(&compiled.columns, goal.precision, geometry.is_sharp, first);

    let mut rounds = 0..;
    let reason = loop {
        let chosen = mesh.worst();
        let Some(&(worst, _)) = chosen.first() else { break Shortfall::Rounding };
        let worst = mesh.cell(worst);
        if rounds.next() >= Some(SUSPICIOUS_ROUND) {
            survey.refuse_poles_in(worst.side, worst.t, worst.w)?;
        }
        match interruption() {
            Some(reason) => break reason,
            None if goal.time.is_none() && mesh.work > MAX_WORK => break Shortfall::Time,
            None if mesh.bytes() > MAX_MEMORY => break Shortfall::Memory,
            None => {}
        }
        let refined = |&(index, causes)| scheme.refined(mesh.cell(index), causes);
        let families: Vec<Vec<Cell>> = chosen.iter().map(refined).collect();
        for (&(index, _), _) in chosen.iter().zip(&families).filter(|(_, cells)| cells.is_empty()) {
            mesh.finish(index);
        }
        let unit = format!("cells, at a precision of {:.0e}", mesh.precision());
        progress.stage(&unit, families.iter().map(|cells| cells.len() as u64).sum());
        // A cell whose children are not all done in time stays as it is.
        let estimates = in_order(&families, |cells| {
            let estimates = in_order(cells, |&cell| {
                let estimate = interruption().is_none().then(|| scheme.estimate(cell));
                progress.finished(1);
                estimate.transpose()
            })?;
            Ok(estimates.into_iter().collect::<Option<Vec<Estimate>>>().unwrap_or_default())
        })?;
        mesh.replace(chosen.iter().map(|&(index, _)| index).zip(estimates));
    };
    let unresolved = mesh.unresolved().map(|cell| geometry.describe(cell.middle()));
    Ok(mesh.integral(unresolved.map_or(reason, Shortfall::Unresolved)))
}

/// Works in parallel, and gives the first error in the order of the `tasks`.
fn in_order<T: Sync, R: Send>(
    tasks: &[T],
    work: impl Fn(&T) -> Result<R, SeriesError> + Send + Sync,
) -> Result<Vec<R>, SeriesError> {
    tasks.par_iter().map(work).collect::<Vec<_>>().into_iter().collect()
}
