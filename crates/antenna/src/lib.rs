//! The function λ̂, the antenna mappings that it picks, and the invariants of an emission.
//!
//! Three massless partons i, j, k map to two massless protojets a, b and an emission r = j. A place
//! in the Dalitz triangle is given either by `partons` = [s_ij, s_jk, s_ik]/K², or by `fractions` =
//! [x, y, w_0] with x = s_ar/K², y = s_rb/K² and w_0 = s_ik/K². Each triple sums to one. All three
//! are given, so that each keeps its relative accuracy. The formulas take any number type.
//!
//! ```
//! use triskelia_antenna::Lambda;
//!
//! let (lambda, partons) = (Lambda::Symmetric, [0.1_f64, 0.3, 0.6]);
//! let forward = lambda.forward(&partons).unwrap();
//! let inverse = lambda.inverse(&[forward.x, forward.y, partons[2]]).unwrap();
//! assert!((inverse.partons()[0] - 0.1).abs() < 1e-15);
//! assert!((inverse.tau - forward.tau).abs() < 1e-15);
//! ```

mod forward;
mod function;
mod invariants;
mod inverse;
mod lambda;
mod rules;
mod sectors;
mod splitting;

pub use forward::Forward;
pub use function::{DalitzFunction, FormulaError, Variable, lambda_weights, real_constant};
pub use invariants::{Partons, fixed_momentum, invariant_of};
pub use inverse::{Inverse, parton_fractions};
pub use lambda::{CheckedLambda, Lambda};
pub use rules::LambdaError;
pub use sectors::{Sectors, least_resolution, resolution};
pub use splitting::{Recoil, Splitting};
pub use triskelia_kinematics::{InverseMapping, Weights};
