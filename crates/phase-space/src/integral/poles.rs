//! Poles inside a sector, which a quadrature alone could mistake for noise.

use itertools::Itertools;
use triskelia_antenna::DalitzFunction;
use triskelia_numbers::Real;

use super::IntegralError;
use super::sector::{Place, Sector, VANISHING};

/// The logits at which the signs of the denominators are compared.
const GRID: [f64; 9] = [-201.3, -9.7, -3.1, -1.3, 0.11, 1.7, 3.7, 8.9, 29.3];
/// Halvings between two looks at the integrand. A pole gains about this many bits from them.
const HALVINGS: u32 = 24;

/// Refuses an integrand that grows without bound where one of its denominators changes sign.
pub(super) fn refuse(sector: &Sector<'_>) -> Result<(), IntegralError> {
    let places = GRID.iter().cartesian_product(GRID).map(|(&alpha, beta)| [alpha, 0.93 * beta]);
    for denominator in sector.integrand.formula.signed_denominators() {
        let mut sides = [None; 2];
        for place in places.clone() {
            sides[side(sector, denominator, place)?] = Some(place);
        }
        let [Some(positive), Some(negative)] = sides else { continue };
        let mut ends = [positive, negative];
        let before = close_in(sector, denominator, &mut ends)?;
        if close_in(sector, denominator, &mut ends)? > before + f64::from(HALVINGS) / 3.0 {
            let [ij, jk, _] = sector.invariants(ends[0], 128).0.map(|s| s.nearest());
            let region = format!("at a pole through s[i,j] = {ij:.4e}, s[j,k] = {jk:.4e}");
            return Err(IntegralError::Divergent(region));
        }
    }
    Ok(())
}

fn side(
    sector: &Sector<'_>,
    denominator: &DalitzFunction,
    place: Place,
) -> Result<usize, IntegralError> {
    Ok(sector.sample(denominator, place, -10.0 * VANISHING)?.is_negative.into())
}

/// Bisects towards the zero of `denominator`, and gives log₂ of the density beside it.
fn close_in(
    sector: &Sector<'_>,
    denominator: &DalitzFunction,
    ends: &mut [Place; 2],
) -> Result<f64, IntegralError> {
    for _ in 0..HALVINGS {
        let middle = [0, 1].map(|axis| 0.5 * (ends[0][axis] + ends[1][axis]));
        ends[side(sector, denominator, middle)?] = middle;
    }
    let [one, other] = ends.map(|end| sector.density(end, sector.level - VANISHING));
    Ok(one?.size.min(other?.size))
}
