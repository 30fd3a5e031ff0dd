//! The coefficients to a number of digits, with as many bits as that takes.

use triskelia_field::{PrimeField, Rational};

use triskelia_numbers::Ball;
use triskelia_program::{MAX_WORDS, Words};
use triskelia_reduction::Progress;

use super::{Replay, rounding, watched};
use crate::limits::MAX_FLOAT_BITS;
use crate::{Coefficient, Error};

/// The digits that one word is good for.
const DIGITS_PER_WORD: f64 = 15.0;

/// The coefficients that are not zero, and how many of their digits the nearby point shares.
pub(super) struct Rounded {
    pub(super) coefficients: Vec<Coefficient>,
    pub(super) fixed_digits: u32,
}

/// The search for the digits at one point.
pub(super) struct Digits<'a> {
    pub(super) replay: &'a Replay,
    /// The inputs at the point, and at another where the program holds.
    pub(super) inputs: [Vec<Rational>; 2],
    /// The outputs at the point, modulo a prime.
    pub(super) field: PrimeField,
    pub(super) residues: &'a [u64],
    pub(super) digits: u16,
    pub(super) progress: &'a dyn Progress,
}

impl Digits<'_> {
    pub(super) fn find(&self) -> Result<Rounded, Error> {
        let inputs = self
            .inputs
            .each_ref()
            .map(|inputs| inputs.iter().map(Words::from_rational).collect::<Vec<_>>());
        // Among more coefficients, the worst loses more digits.
        let lost = 3.0 * (self.residues.len() as f64 + 1.0).log10();
        let first = ((f64::from(self.digits) + lost) / DIGITS_PER_WORD).ceil() as usize;
        for words in first..=MAX_WORDS {
            if let Some(rounded) = self.with_words(words, [&inputs[0], &inputs[1]])? {
                return Ok(rounded);
            }
        }
        let mut bits = 512 + 4 * u32::from(self.digits);
        while bits as usize <= MAX_FLOAT_BITS {
            if let Some(rounded) = self.with_bits(bits)? {
                return Ok(rounded);
            }
            bits *= 2;
        }
        Err(Error::too_large("bits for the digits of a coefficient", MAX_FLOAT_BITS))
    }

    fn with_words(&self, words: usize, inputs: [&[Words]; 2]) -> Result<Option<Rounded>, Error> {
        let (executable, unit) =
            (self.replay.executable(), format!("operations at {} bits", 53 * words));
        let estimates = watched(executable, &unit, self.progress, |watch| {
            executable.estimate(words, &[inputs], watch)
        })?;
        Ok(estimates.and_then(|estimates| {
            self.round(&estimates[0], |estimate, residue| {
                let rounded =
                    rounding::estimate(estimate, self.field.residue(residue), self.digits)?;
                let is_moved = estimate.shift > estimate.error || estimate.shift.is_nan();
                let share =
                    if is_moved { estimate.shift / estimate.value.leading().abs() } else { 0.0 };
                Some((rounded, share))
            })
        }))
    }

    fn with_bits(&self, bits: u32) -> Result<Option<Rounded>, Error> {
        let (executable, unit) = (self.replay.executable(), format!("operations at {bits} bits"));
        let run = |exact: &[Rational]| {
            let inputs: Vec<_> = exact.iter().map(|part| Ball::from_rational(part, bits)).collect();
            watched(executable, &unit, self.progress, |watch| {
                executable.run_watched(&Ball::zero(bits), &inputs, watch)
            })
        };
        let Some(own) = run(&self.inputs[0])? else { return Ok(None) };
        let nearby = if self.inputs[0] == self.inputs[1] {
            Some(own.clone())
        } else {
            run(&self.inputs[1])?
        };
        let pairs: Option<Vec<_>> = nearby.map(|nearby| own.into_iter().zip(nearby).collect());
        Ok(pairs.and_then(|pairs| {
            self.round(&pairs, |(own, nearby): &(Ball, Ball), residue| {
                // An exact number has no error, and any small radius will do.
                let error = own.log2_error().max(own.log2() - f64::from(bits)).ceil();
                let radius =
                    (own.correct_bits() > 1.0).then(|| Ball::exp2(error, bits).to_rational())?;
                let rounded = rounding::interval(
                    &own.to_rational(),
                    &radius,
                    self.field.residue(residue),
                    self.digits,
                )?;
                let shift = own.clone() - nearby.clone();
                let is_moved = shift.correct_bits() > 1.0;
                Some((rounded, if is_moved { (shift.log2() - own.log2()).exp2() } else { 0.0 }))
            })
        }))
    }

    /// Rounds each output that is not zero with `round`, which also gives the relative change at
    /// the nearby point.
    fn round<T>(
        &self,
        outputs: &[T],
        round: impl Fn(&T, u64) -> Option<(Coefficient, f64)>,
    ) -> Option<Rounded> {
        let (mut coefficients, mut change) = (Vec::with_capacity(outputs.len()), 0.0_f64);
        for (output, &residue) in outputs.iter().zip(self.residues).filter(|(_, it)| **it != 0) {
            let (coefficient, share) = round(output, residue)?;
            coefficients.push(coefficient);
            change = if share.is_nan() { f64::INFINITY } else { change.max(share) };
        }
        Some(Rounded { coefficients, fixed_digits: (-change.log10()) as u32 })
    }
}
