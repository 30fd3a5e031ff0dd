//! Whether an integral exists, and what its integrand does at the singular ends.
//!
//! ε regulates the soft limit and the two collinear ones, whose powers the rules need. Every other
//! singularity must be suppressed by the weight, or lie outside a sharp sector. Powers are measured
//! between two points close to the limit, with 64 digits where the terms cancel.

mod collinear;
mod growth;
mod peaks;
mod poles;
mod scales;
mod scan;
mod survey;

use crate::emission::Place;
use crate::{Divergence, Sectors, SeriesError};
use growth::{Demand, Growth, Probe};
pub(crate) use peaks::Peak;
pub(crate) use survey::Survey;
use survey::{DIRECTION, SLACK, T, W};

/// The highest power of 1/σ or 1/v, with the measure, that is continued in ε.
const MAX_POWER: usize = 10;

/// A power is measured again at a distance of this many factors of two.
const FAR: i32 = 140;

/// The emission's partner in the collinear limit of each side, and the one in the other.
const PARTNERS: [[&str; 2]; 2] = [["i", "s[i,j]"], ["k", "s[j,k]"]];

/// The behaviour at t = 0, and at w = 0 on either side.
#[derive(Clone, Debug)]
pub(crate) struct Ends {
    /// The powers of 1/t or 1/w, with the measure.
    pub(crate) powers: [usize; 3],
    /// Below these, the denominators are plain powers.
    pub(crate) scales: [f64; 3],
    /// What the cells must have resolved in the end.
    pub(crate) peaks: Vec<Peak>,
}

impl Survey<'_> {
    pub(crate) fn ends(&self) -> Result<Ends, SeriesError> {
        self.refuse_unresolved_jets()?;
        let scan = self.scan()?;
        self.refuse_poles(&scan)?;
        let scales = self.deepened(scan.scales())?;
        let powers = self.powers(scales)?;
        let mut demands = self.collinear_demands(&scan)?;
        if let Sectors::Smooth(sharpness) = self.compiled.sectors {
            demands.extend(self.hard_demands()?);
            let worst = demands.into_iter().rev().max_by_key(|demand| demand.sharpness);
            if let Some(Demand { limit, sharpness, column }) =
                worst.filter(|it| it.sharpness > sharpness)
            {
                return Err(self.divergent(Divergence::Unsuppressed { limit, sharpness }, column));
            }
        }
        Ok(Ends { powers, scales, peaks: self.peaks(&scan)? })
    }

    fn powers(&self, scales: [f64; 3]) -> Result<[usize; 3], SeriesError> {
        let at = |side, t, w| Probe::at(Place { side, t, w }, DIRECTION);
        // The bits that a rounded result keeps once its masters have cancelled, with a margin.
        let kept = self.compiled.digits.filter(|_| self.geometry.is_sharp);
        let deepest = kept.map_or(40, |digits| (i32::from(digits) * 10 / 3 - 40).clamp(4, 40));
        let soft = self.steepest(deepest, scales[0], &|t| at(0, t, W))?;
        let mut powers = [0; 3];
        // The measure holds one power of t, and in a sharp sector one of w.
        powers[0] = self.admitted(soft.power - 1.0, soft.column, "as j turns soft".to_owned())?;
        for (side, [partner, invariant]) in PARTNERS.into_iter().enumerate() {
            let depth = if self.geometry.is_sharp { (deepest / 2 - 4).max(2) } else { deepest };
            let Growth { power, column } =
                self.steepest(depth, scales[1 + side], &|w| at(side, T, w))?;
            let own = if self.geometry.is_sharp { power - 1.0 } else { power };
            // In a smooth sector a half-integer power is odd in the direction, and cancels.
            let even = if self.geometry.is_sharp || (own.fract() - 0.5).abs() > 0.01 {
                own
            } else {
                own - 0.5
            };
            powers[1 + side] = self.admitted(even, column, format!("as {invariant} goes to 0"))?;

            let both = self
                .growth(depth.min(20), &|d| at(side, d * scales[0], 0.7 * d * scales[1 + side]))?;
            let measure = if self.geometry.is_sharp { 2.0 } else { 1.0 };
            let covered =
                (powers[0] + powers[1 + side]) as f64 + 0.5 * f64::from(!self.geometry.is_sharp);
            if both.power - measure > (covered + SLACK).max(2.0 - SLACK) {
                let limit = format!("where j is soft and collinear with {partner}");
                return Err(self.divergent(Divergence::Overlapping { limit }, both.column));
            }
        }
        Ok(powers)
    }

    /// The growth `depth` factors of two below a `scale`, or that of a term with a small
    /// coefficient, which takes over only much further in.
    fn steepest(
        &self,
        depth: i32,
        scale: f64,
        path: &dyn Fn(f64) -> Probe,
    ) -> Result<Growth, SeriesError> {
        let growth = self.growth(depth, &|distance| path(distance * scale))?;
        let far = if self.geometry.is_sharp { FAR / 2 } else { FAR };
        if self.compiled.digits.is_some() || scale.log2() < f64::from(depth - far) {
            return Ok(growth);
        }
        let further = self.growth(far, path)?;
        // In a sharp sector, a power above the logarithmic ones is that of decimals that should cancel.
        let power = if self.geometry.is_sharp { further.power.min(2.0) } else { further.power };
        Ok(if power > growth.power + 0.1 { Growth { power, ..further } } else { growth })
    }

    /// The whole power that covers a measured one, if the rules can take it.
    fn admitted(&self, power: f64, column: usize, limit: String) -> Result<usize, SeriesError> {
        match (power - 0.1).ceil().max(0.0) as usize {
            2.. if self.geometry.is_sharp => {
                Err(self.divergent(Divergence::PowerInSharpSector { limit }, column))
            }
            power if power > MAX_POWER => {
                Err(SeriesError::PowerTooHigh { limit, power, most: MAX_POWER })
            }
            power => Ok(power),
        }
    }

    /// What σ = 1 asks of a smooth weight, which falls as (1 − σ)^P there.
    fn hard_demands(&self) -> Result<Vec<Demand>, SeriesError> {
        let at = |side, d: f64, w| Probe::at(Place { side, t: 1.0 - d.sqrt(), w }, DIRECTION);
        let mut demands = Vec::new();
        for (side, [partner, _]) in PARTNERS.into_iter().enumerate() {
            let growth = self.growth(40, &|d| at(side, d, W))?;
            demands.push(Demand::new("as s[i,k] goes to 0".to_owned(), growth, 1.0, 1.0));
            let growth = self.growth(40, &|d| at(side, d, W * d))?;
            demands.push(Demand::new(format!("as {partner} turns soft"), growth, 2.0, 1.0));
        }
        Ok(demands)
    }
}
