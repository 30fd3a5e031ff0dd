//! What a function must satisfy for its mapping to cover phase space once.

use itertools::Itertools;
use triskelia_kinematics::Weights;

use crate::function::{DalitzFunction, FormulaError};
use crate::inverse::ROUNDING;

/// The steps across the Dalitz triangle at which an expression is examined, each way.
const GRID: u32 = 200;

/// Why a function cannot be λ̂. Places are x = sar/K² and y = srb/K².
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LambdaError {
    /// It depends on something other than sar, srb and K².
    #[error(transparent)]
    Formula(#[from] FormulaError),
    /// It changes with the unit of energy.
    #[error("lambda must be dimensionless: divide sar and srb by s[a,b]")]
    Dimensionful,
    /// It leaves [−1, 1].
    #[error("lambda must lie between -1 and 1 for the mapping to be real, but it reaches {0:?}")]
    OutOfRange(f64),
    /// A denominator vanishes.
    #[error("lambda has no value at sar = {0:.4} K^2, srb = {1:.4} K^2")]
    Undefined(f64, f64),
    /// The mapping folds the triangle over itself.
    #[error(
        "this lambda does not make the mapping one-to-one: the Jacobian is not positive near \
         sar = {0:.4} K^2, srb = {1:.4} K^2"
    )]
    NotOneToOne(f64, f64),
}

/// Refuses a function that changes with the unit of energy.
pub(crate) fn dimensionless(function: &DalitzFunction) -> Result<(), LambdaError> {
    let value = |invariants: [f64; 3]| function.at(&invariants, &invariants.iter().sum());
    let differs = |fractions: [f64; 3]| {
        let [one, other] = [1.0, 2.0].map(|unit| value(fractions.map(|s| s * unit)));
        one.zip(other).is_some_and(|(one, other)| (one - other).abs() > ROUNDING * one.abs())
    };
    let is_scaled = [[0.137, 0.549, 0.314], [0.707, 0.031, 0.262]].into_iter().any(differs);
    if is_scaled { Err(LambdaError::Dimensionful) } else { Ok(()) }
}

/// Examines the range of a function and the sign of its Jacobian on a fine grid, at K² = 1.
pub(crate) fn one_to_one(function: &DalitzFunction) -> Result<(), LambdaError> {
    // The irrational offset keeps the grid off the lines where 0/0 is likely.
    let edge = (3..=24).map(|step| 0.5_f64.powi(step) / f64::from(GRID).sqrt());
    let inner = (0..GRID).map(|step| (f64::from(step) + 0.5_f64.sqrt()) / f64::from(GRID));
    let steps = edge.flat_map(|step| [step, 1.0 - step]).chain(inner);
    let steps = steps.sorted_by(f64::total_cmp).collect_vec();
    steps.iter().try_for_each(|&sum| rises(function, sum, &steps))
}

/// The mapping keeps x + y, so it is one-to-one if s_ij − s_jk rises along each such line.
/// That also shows a fold that is too narrow for the sign of the Jacobian on the grid to show.
fn rises(function: &DalitzFunction, sum: f64, steps: &[f64]) -> Result<(), LambdaError> {
    let mut previous = -1.0;
    for step in steps {
        let (x, y) = (sum * step, sum * (1.0 - step));
        let fractions = [x, y, 1.0 - sum];
        let (value, slope) = function.with_slope(&fractions).ok_or(LambdaError::Undefined(x, y))?;
        if value.abs() > 1.0 + ROUNDING {
            return Err(LambdaError::OutOfRange(value));
        }
        let weights = Weights::from_fractions(fractions, value.clamp(-1.0, 1.0));
        let asymmetry =
            (x * weights.plus + y * weights.minus) / sum / weights.inverse_tau_squared.sqrt();
        let bracket = weights.jacobian + x * y * slope;
        if bracket < -ROUNDING * weights.jacobian || asymmetry < previous - ROUNDING.sqrt() {
            return Err(LambdaError::NotOneToOne(x, y));
        }
        previous = asymmetry;
    }
    Ok(())
}
