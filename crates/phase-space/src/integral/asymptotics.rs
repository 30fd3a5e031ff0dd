//! How the integrand falls off towards the edges of a sector.
//!
//! Along any ray of the plane the density ends up as a pure exponential. Two distant samples give
//! its rate, which says whether the integral converges and how far out it must be followed.

use itertools::Itertools;
use triskelia_compact::Ordered;

use super::IntegralError;
use super::sector::{Place, Sector, VANISHING};

/// The distance of the nearer sample, where invariants are as small as 1e-108.
const DISTANCE: f64 = 250.0;
/// A fall of fewer bits than this in a unit of distance is none.
const LEAST_RATE: f64 = 1e-9;
/// The range ends where the density has fallen by this many bits.
const DROP: f64 = 54.0;
/// The least range, enough for an integrand that is smooth at the edge.
const LEAST_RANGE: f64 = 38.0;

/// For each of the two logits, how far the integral extends below zero and above.
pub(super) type Range = [[f64; 2]; 2];

pub(super) fn range(sector: &Sector<'_>) -> Result<Range, IntegralError> {
    let steps = (-3..=3_i32).cartesian_product(-3..=3_i32).map(|(m, n)| [m, n]);
    let directions = steps.filter(|[m, n]| (m % 2, n % 2) != (0, 0) && (m % 3, n % 3) != (0, 0));
    let mut range = [[LEAST_RANGE; 2]; 2];
    for direction in directions.ordered_by_key(|[m, n]| (m.abs() + n.abs(), m + n, -m)) {
        let longest = direction[0].abs().max(direction[1].abs());
        let unit = direction.map(|step| f64::from(step) / f64::from(longest));
        let reach = reach(sector, unit)?;
        let reach = reach.ok_or_else(|| IntegralError::Divergent(region(sector, direction)))?;
        for (ends, step) in range.iter_mut().zip(unit) {
            let end = &mut ends[usize::from(step > 0.0)];
            *end = end.max(reach * step.abs());
        }
    }
    Ok(range)
}

/// The distance at which the density is negligible, or `None` if it does not fall.
fn reach(sector: &Sector<'_>, unit: Place) -> Result<Option<f64>, IntegralError> {
    // The offsets keep the ray off any line on which the integrand is special.
    let sample = |distance: f64| {
        let place = [0.37 + distance * unit[0], -0.59 + distance * unit[1]];
        sector.density(place, sector.level - VANISHING)
    };
    let (near, far) = (sample(DISTANCE)?, sample(2.0 * DISTANCE)?);
    if !far.is_good() {
        return Ok(Some(0.0));
    }
    let rate = (near.size - far.size) / DISTANCE;
    Ok((rate > LEAST_RATE).then(|| DISTANCE + (near.size - sector.level + DROP) / rate))
}

fn region(sector: &Sector<'_>, [alpha, beta]: [i32; 2]) -> String {
    let [largest, middle, least] = sector.order.map(|index| ["s[i,j]", "s[j,k]", "s[i,k]"][index]);
    match (alpha.signum(), beta.signum()) {
        (-1, _) => format!("as {least} and {middle} go to 0 together"),
        (_, -1) => format!("as {least} goes to 0"),
        (1, 1) => format!("where {least} = {middle} = {largest}"),
        (1, _) => format!("where {middle} = {largest}"),
        _ => format!("where {least} = {middle}"),
    }
}
