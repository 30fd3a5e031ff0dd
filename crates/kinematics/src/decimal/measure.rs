//! What rounded momenta say of themselves: their noise, their masses, and which takes the recoil.

use itertools::Itertools;

use super::{ARITHMETIC_NOISE, Recoil, Rounded, Rounding, Row, short, slack, within};
use crate::PointError;
use crate::fraction::Fraction;
use crate::vector::Vector;

/// Momenta that are consistent to better than this did not come from such a program.
const BEYOND_DOUBLE_PRECISION: f64 = 1e-20;
/// A leg takes the recoil if its squared mass is this fraction of the largest massless product.
const HEAVY: f64 = 1e-3;

impl Rounding {
    /// Refuses what is beyond the tolerance, and finds the noise and the massless legs. The
    /// fraction is the largest component of all.
    pub(super) fn measure(
        protojets: Option<[Rounded; 2]>,
        legs: Vec<Rounded>,
        tolerance: f64,
    ) -> Result<(Self, Fraction), PointError> {
        if legs.is_empty() {
            return Err(PointError::NoLegs);
        }
        let count = if protojets.is_some() { 2 } else { 0 };
        let row = |given: &Rounded| Row {
            momentum: Vector::of(&given.momentum),
            error: Fraction::of(&given.error),
            is_massless: true,
        };
        let mut rows: Vec<_> = protojets.iter().flatten().chain(&legs).map(row).collect();
        let scale = rows.iter().map(|row| row.momentum.size()).max();
        let scale = scale.filter(|it| !it.is_zero()).ok_or(PointError::VanishingAntennaMass)?;
        let reach = &Fraction::exact(tolerance) * &scale;

        let imbalance = &Vector::sum(rows.iter().map(|row| &row.momentum)).size() / &scale;
        let mut noise = imbalance.clone();
        let causes = ["the protojet a is off shell", "the protojet b is off shell"];
        for (row, cause) in rows[..count].iter().zip(causes) {
            let (miss, own) = (row.momentum.off_shell(), row.momentum.size());
            if own.is_zero() {
                return Err(PointError::VanishingAntennaMass);
            }
            // A soft protojet is held to its own size, unless its digits explain the miss.
            let unit = if miss > slack(&row.error) { &own } else { &scale };
            within(cause, (&miss / unit).float(), tolerance)?;
            noise = noise.max(&miss / &scale);
        }
        let cause = "the momenta do not sum to zero: momentum conservation fails";
        within(cause, imbalance.float(), tolerance)?;

        for (index, row) in rows.iter_mut().enumerate() {
            let own = row.momentum.size();
            let mut error = row.error.clone().max(&noise * &own).min(reach.clone());
            if index >= count {
                let double = error > &Fraction::exact(BEYOND_DOUBLE_PRECISION) * &own;
                // A soft leg may be the difference of hard ones, and then has their noise.
                let floor = &Fraction::exact(if double { ARITHMETIC_NOISE } else { 0.0 }) * &scale;
                let (miss, limit) = (row.momentum.off_shell(), slack((&error).max(&floor)));
                let is_small = miss <= slack(&error) || miss <= &Fraction::exact(tolerance) * &own;
                row.is_massless = is_small && &miss <= (&limit).min(&reach);
                if row.is_massless
                    && miss > slack((&error).max(&(&Fraction::exact(ARITHMETIC_NOISE) * &own)))
                {
                    error = miss;
                }
            }
            row.error = short(&error);
        }
        // A single leg's squared mass is K².
        if matches!(&rows[..], [_, _, leg] if count == 2 && leg.is_massless) {
            return Err(PointError::VanishingAntennaMass);
        }
        let widest = rows.iter().map(|row| &row.error).max();
        let rounding = Self {
            precision: widest.map_or(0.0, |error| (error / &scale).float().max(0.0)),
            recoil: recoil(&rows),
            rows,
            vectors: Vec::new(),
            protojets: count,
            basis: None,
            moved: 0.0,
        };
        Ok((rounding, scale))
    }
}

fn recoil(rows: &[Row]) -> Option<Recoil> {
    let product = |m: usize, n: usize| rows[m].momentum.dot(&rows[n].momentum).abs();
    let (light, heavy): (Vec<_>, Vec<_>) = (0..rows.len()).partition(|&n| rows[n].is_massless);
    let heaviest = heavy.into_iter().map(|n| (product(n, n), n)).max();
    let pairs = light.into_iter().tuple_combinations();
    let pairs = pairs.map(|(m, n)| (product(m, n), m, n)).collect_vec();
    let widest = pairs.iter().map(|(product, ..)| product).max().cloned().unwrap_or(Fraction::ZERO);
    let least = &widest * &Fraction::exact(HEAVY);
    if let Some((_, leg)) = heaviest.filter(|(mass, _)| *mass >= least) {
        return Some(Recoil::Leg(leg));
    }
    // A narrow pair would have to move far. The direction that is kept enters the new
    // denominator, so one along an axis, as a beam is, is best.
    let zeros = |index: usize| rows[index].momentum.tops.iter().filter(|top| top.is_zero()).count();
    let least = widest.half();
    let wide = pairs.iter().filter(|(product, ..)| *product >= least);
    let ordered = wide.flat_map(|(product, m, n)| [(product, *m, *n), (product, *n, *m)]);
    let (_, kept, turned) = ordered.max_by_key(|&(product, kept, _)| (zeros(kept), product))?;
    Some(Recoil::Pair { kept, turned })
}
