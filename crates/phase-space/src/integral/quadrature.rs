//! The tanh-sinh rule on one sector.

use itertools::Itertools;

use super::asymptotics::Range;
use super::nodes::{Estimate, Node, Sums, extent, sums};
use super::sector::Sector;
use super::{Integral, IntegralError, cells};

/// The step is halved from 1/2 down to 2^−LEVELS, unless the goal is met before.
const LEVELS: i32 = 6;
/// Refinement stops once the estimate changes by this little, relative to the integral of |f|.
const GOAL: f64 = 2e-12;
/// An error above this is not what the fast convergence for a smooth integrand leaves.
const SMOOTH: f64 = 1e-9;
/// An estimate with an error above this is not to be trusted at all.
const SETTLED: f64 = 1e-4;
/// The relative rounding of a sample, whose size passes through a logarithm, and of the sums.
const ROUNDING: f64 = 3e-14;

pub(super) fn integrate(sector: &Sector<'_>, range: Range) -> Result<Integral, IntegralError> {
    let (mut estimate, unit) = (tanh_sinh(sector, range)?, sector.level.exp2());
    if !estimate.error.is_finite() {
        return Err(IntegralError::OutOfRange);
    }
    if unit > 0.0 && !estimate.is_within(SMOOTH) {
        estimate = cells::integrate(sector, range)?;
        if !estimate.is_within(SETTLED) {
            return Err(IntegralError::Unsettled);
        }
    }
    Ok(Integral {
        value: estimate.sums.value * unit,
        error: ((estimate.error + ROUNDING * estimate.sums.absolute) * unit).max(f64::MIN_POSITIVE),
        converged: unit == 0.0 || estimate.is_within(SMOOTH),
    })
}

fn tanh_sinh(sector: &Sector<'_>, range: Range) -> Result<Estimate, IntegralError> {
    let mut sums = Sums::default();
    let (mut change, mut earlier_change) = (f64::INFINITY, f64::INFINITY);
    for level in 1..=LEVELS {
        let added = new_nodes(sector, range, level)?;
        let value = sums.value / 4.0 + added.value;
        if level > 1 {
            earlier_change = std::mem::replace(&mut change, (value - sums.value).abs());
        }
        sums = Sums { value, absolute: sums.absolute / 4.0 + added.absolute };
        if change <= GOAL * sums.absolute && earlier_change <= SETTLED * sums.absolute {
            return Ok(Estimate { sums, error: change });
        }
    }
    // Short of the goal, one small change could be luck, so the one before counts as well.
    Ok(Estimate { sums, error: change + earlier_change })
}

/// The sums over the nodes that the step 2^−`level` adds to the coarser ones.
fn new_nodes(sector: &Sector<'_>, range: Range, level: i32) -> Result<Sums, IntegralError> {
    let step = 0.5_f64.powi(level);
    let [rows, columns] = [0, 1].map(|axis| {
        let ends = range[axis];
        let [below, above] = ends.map(|end| (2.0 * extent(end)).ceil() as i32);
        let indices = (-below << (level - 1))..=(above << (level - 1));
        let node = |index: i32| {
            (level > 1 && index % 2 == 0, Node::at(axis, f64::from(index) * step, step))
        };
        let within = |(_, node): &(bool, Node)| (-ends[0]..=ends[1]).contains(&node.logit);
        indices.map(node).filter(within).collect_vec()
    });
    let every = |nodes: &[(bool, Node)]| nodes.iter().map(|&(_, node)| node).collect_vec();
    let (all, new) =
        (every(&columns), columns.iter().filter(|(old, _)| !old).map(|it| it.1).collect_vec());
    sums(sector, &every(&rows), |row| if rows[row].0 { &new } else { &all })
}
