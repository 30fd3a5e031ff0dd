//! Rounding a checked result, and finding how many digits its point fixes.

use std::num::NonZeroU16;

use triskelia_field::{PrimeField, Rational};
use triskelia_kinematics::{ExactPoint, Point, Rounding};
use triskelia_reduction::Progress;

use super::digits::Digits;
use super::{Prepared, Replay};
use crate::sensitivity::shared_digits;
use crate::{Error, Reduction};

/// A program that holds at a point, and its outputs there modulo a prime.
type Outputs<'a> = (&'a Replay, PrimeField, &'a [u64]);

impl Prepared<'_> {
    /// Without a program that holds, or without `digits`, the coefficients that `reduction` comes
    /// with are the exact ones.
    pub(super) fn round(
        &self,
        reduction: &mut Reduction,
        found: Option<Outputs<'_>>,
        point: &Point<Rational>,
        rounding: Option<&Rounding>,
        digits: Option<NonZeroU16>,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let mut nearby = rounding.and_then(|it| it.perturbed(point, self.reducer.seed).ok());
        reduction.fixed_digits = rounding.map(|_| 0);
        let wanted = digits.or(rounding.map(telling_digits));
        if let Some(((replay, field, residues), wanted)) = found.zip(wanted) {
            let holds = |other: &mut Point<Rational>| {
                replay.is_generic
                    || matches!(
                        self.replayed(replay, &ExactPoint::Rational(other.clone()), progress),
                        Ok(Some(_))
                    )
            };
            let second = nearby.take_if(holds);
            let inputs = [replay.inputs(point)?, replay.inputs(second.as_ref().unwrap_or(point))?];
            let rounded =
                Digits { replay, inputs, field, residues, digits: wanted.get(), progress }
                    .find()?;
            if second.is_some() {
                reduction.fixed_digits = Some(rounded.fixed_digits);
            }
            if let Some(digits) = digits {
                reduction.decomposition.set_rounded(rounded.coefficients, digits);
            }
        }
        // The point is a special one, and the reduction next to it has another shape.
        if let Some(nearby) = nearby {
            let other = match self.reduce(&ExactPoint::Rational(nearby), None, wanted, progress) {
                Err(error) if error.may_be_bad_luck() => None,
                other => Some(other?.decomposition),
            };
            reduction.fixed_digits =
                Some(other.map_or(0, |it| shared_digits(&reduction.decomposition, &it)));
        }
        if let Some(digits) = digits.filter(|_| found.is_none()) {
            reduction.decomposition = reduction.decomposition.rounded(digits);
        }
        Ok(())
    }
}

/// Enough digits to tell how many the point fixes.
fn telling_digits(rounding: &Rounding) -> NonZeroU16 {
    NonZeroU16::MIN.saturating_add(-rounding.precision().max(1e-300).log10() as u16)
}
