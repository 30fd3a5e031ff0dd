//! The antenna mapping between three partons and two protojets with an emission.

use triskelia_antenna::{Forward, Inverse, Lambda, parton_fractions};
use triskelia_kinematics::Weights;

use crate::vector::{combine, massless_invariant};

/// Why momenta cannot be mapped.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MappingError {
    /// The momenta are all collinear, or not finite.
    #[error("the antenna is degenerate: K^2 must be positive and finite")]
    VanishingAntennaMass,
    /// An invariant is negative.
    #[error("the three momenta must all be outgoing: their energies differ in sign")]
    NegativeInvariant,
    /// The emission is too hard, or i and k are collinear.
    #[error(
        "the emission is outside the Dalitz triangle: sar + srb must be less than K^2, but \
         their ratio is {0}"
    )]
    OutsideTriangle(f64),
    /// λ̂ fails at this emission although it passed on the grid.
    #[error("at this emission lambda has no value in [-1, 1], or the mapping is not one-to-one")]
    Lambda,
    /// The generator was asked for fewer than four dimensions.
    #[error("emissions can be generated only for eps <= 0")]
    PositiveEpsilon,
}

/// The variables of one emission.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EmissionVariables {
    /// K² = s_ijk = s_ab.
    pub antenna_mass_squared: f64,
    /// sar/K².
    pub x: f64,
    /// srb/K².
    pub y: f64,
    /// w_0 = 1 − x − y = s_ik/K².
    pub w0: f64,
    /// λ̂, which equals the forward λ.
    pub lambda: f64,
    /// τ.
    pub tau: f64,
    /// w_J + x y (∂λ̂/∂x − ∂λ̂/∂y), the bracket of the Jacobian.
    pub bracket: f64,
}

/// The result of a mapping.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mapped<const D: usize> {
    /// `[k_a, k_r, k_b]` from [`forward`], or `[k_i, k_j, k_k]` from [`inverse`].
    pub momenta: [[f64; D]; 3],
    /// Each of those as a combination of the three momenta that went in.
    pub coefficients: [[f64; 3]; 3],
    /// The variables of the emission.
    pub emission: EmissionVariables,
}

impl EmissionVariables {
    /// The emission at x = sar/K², y = srb/K² and w_0, which sum to one, in units where K² = 1.
    #[inline]
    pub fn at(lambda: &Lambda, fractions: [f64; 3]) -> Result<Self, MappingError> {
        Ok(Self::with_weights(lambda, fractions, 1.0)?.0)
    }

    #[inline(always)]
    fn with_weights(
        lambda: &Lambda,
        fractions: [f64; 3],
        antenna_mass_squared: f64,
    ) -> Result<(Self, Weights<f64>), MappingError> {
        let [x, y, w0] = inside_triangle(fractions)?;
        let Inverse { lambda, tau, bracket, weights, .. } =
            lambda.inverse(&fractions).ok_or(MappingError::Lambda)?;
        Ok((Self { antenna_mass_squared, x, y, w0, lambda, tau, bracket }, weights))
    }

    /// τ^(D−1) w_0^(D−3) times the bracket, in D = 4 − 2`epsilon` dimensions: the factor from the
    /// phase space of a, r, b to that of i, j, k.
    #[inline]
    pub fn jacobian(&self, epsilon: f64) -> f64 {
        let base = self.tau * self.w0;
        let regulator = if epsilon == 0.0 { 1.0 } else { base.powf(-2.0 * epsilon) };
        self.tau * self.tau * base * self.bracket * regulator
    }

    /// `[s_ij, s_jk, s_ik]`, each with its full relative accuracy however small it is.
    pub fn parton_invariants(&self) -> [f64; 3] {
        let Self { x, y, w0, lambda, tau, .. } = *self;
        let fractions = parton_fractions(&[x, y, w0], &lambda, &tau);
        fractions.map(|fraction| fraction * self.antenna_mass_squared)
    }
}

#[inline]
fn inside_triangle(fractions @ [first, second, third]: [f64; 3]) -> Result<[f64; 3], MappingError> {
    if !(first >= 0.0 && second >= 0.0) {
        return Err(MappingError::NegativeInvariant);
    }
    if third > 0.0 { Ok(fractions) } else { Err(MappingError::OutsideTriangle(first + second)) }
}

#[inline]
fn positive(mass_squared: f64) -> Result<f64, MappingError> {
    let valid = mass_squared.is_normal() && mass_squared > 0.0;
    valid.then_some(mass_squared).ok_or(MappingError::VanishingAntennaMass)
}

#[inline]
fn same_sign<const D: usize>(momenta: &[[f64; D]; 3]) -> Result<(), MappingError> {
    let mixed = momenta.iter().any(|p| p[0] < 0.0) && momenta.iter().any(|p| p[0] > 0.0);
    if mixed { Err(MappingError::NegativeInvariant) } else { Ok(()) }
}

/// `[k_a, k_r, k_b]` from the massless partons `[k_i, k_j, k_k]`: the exact inverse of [`inverse`].
///
/// For a forward function λ(i, j, k) of your own, pass its value as [`Lambda::constant`].
pub fn forward<const D: usize>(
    lambda: &Lambda,
    partons @ [i, j, k]: &[[f64; D]; 3],
) -> Result<Mapped<D>, MappingError> {
    same_sign(partons)?;
    let invariants = [(i, j), (j, k), (i, k)].map(|(p, q)| massless_invariant(p, q));
    let mass_squared = positive(invariants.iter().sum())?;
    let fractions = inside_triangle(invariants.map(|s| s / mass_squared))?;
    let solution = lambda.forward(&fractions).ok_or(MappingError::Lambda)?;
    let Forward { x, y, lambda: value, tau, .. } = solution;
    let (emission, _) =
        EmissionVariables::with_weights(lambda, [x, y, fractions[2]], mass_squared)?;
    let [a, b] = solution.coefficients(&fractions);
    Ok(Mapped {
        momenta: [combine(&a, partons), *j, combine(&b, partons)],
        coefficients: [a, [0.0, 1.0, 0.0], b],
        emission: EmissionVariables { lambda: value, tau, ..emission },
    })
}

/// `[k_i, k_j, k_k]` from the massless `[k_a, k_r, k_b]`. It allocates nothing.
#[inline(always)]
pub fn inverse<const D: usize>(
    lambda: &Lambda,
    protojets @ [a, r, b]: &[[f64; D]; 3],
) -> Result<Mapped<D>, MappingError> {
    same_sign(protojets)?;
    let mass_squared = positive(massless_invariant(a, b))?;
    let unit = mass_squared.recip();
    let (x, y) = (massless_invariant(a, r) * unit, massless_invariant(r, b) * unit);
    inverse_at(lambda, protojets, [x, y, 1.0 - x - y], mass_squared)
}

/// The inverse mapping where [x, y, w_0] and K² are already known.
#[inline(always)]
pub(crate) fn inverse_at<const D: usize>(
    lambda: &Lambda,
    protojets: &[[f64; D]; 3],
    fractions: [f64; 3],
    mass_squared: f64,
) -> Result<Mapped<D>, MappingError> {
    let (emission, weights) = EmissionVariables::with_weights(lambda, fractions, mass_squared)?;
    let coefficients @ [i, _, k] = weights.mapping(&emission.tau).coefficients;
    let momenta = [combine(&i, protojets), protojets[1], combine(&k, protojets)];
    Ok(Mapped { momenta, coefficients, emission })
}
