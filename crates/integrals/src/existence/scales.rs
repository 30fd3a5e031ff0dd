//! The scales of the denominators that lie beyond the scan.
//!
//! Along a ray into a limit each denominator ends as a plain power. That power is found at a
//! distance far below any number that can be written, in intervals whose range has no bound, and
//! is then followed outwards until a denominator leaves it.

use itertools::{Itertools, iproduct};
use triskelia_field::Scalar;
use triskelia_numbers::{Ball, Real};
use triskelia_program::Words;

use super::survey::{DIRECTION, Survey, T, W};
use crate::SeriesError;
use crate::emission::{Input, Place};

/// Fewer than the jets have, so that their rounding is not taken for a scale.
const BITS: u32 = 192;
/// Where the power is sought, in factors of two. The second is for terms that cancel.
const DEPTHS: [f64; 2] = [1e9, 72.0];
/// The factors of two over which it is measured.
const SPAN: f64 = 8.0;
/// The rules resolve scales down to this many factors of two.
const DEEPEST: f64 = 120.0;
/// The scan's scale is confirmed this many factors of two below it.
const MARGIN: f64 = 6.0;

/// A way into the soft limit, a collinear one, or both.
struct Ray<'a> {
    survey: &'a Survey<'a>,
    inputs: &'a [Input<Ball>],
    side: usize,
    /// Whether t goes to zero, and whether w does.
    moves: [bool; 2],
}

/// log₂ of a denominator at one depth, and how it falls for each further factor of two.
#[derive(Clone, Copy)]
struct Power {
    depth: f64,
    size: f64,
    slope: f64,
}

impl Ray<'_> {
    /// log₂ of each denominator at the distance 2^−`depth`, where it is known.
    fn sizes(&self, depth: f64) -> Vec<Option<f64>> {
        let (divisors, zero) = (&self.survey.compiled.divisors, Ball::zero(BITS));
        let [t, w] = [(T, self.moves[0]), (W, self.moves[1])]
            .map(|(start, moves)| zero.lift(start) * Ball::exp2(-depth * f64::from(moves), BITS));
        let emission = self.survey.geometry.emission(Place { side: self.side, t, w });
        let values = emission.ok().and_then(|emission| {
            let value = |input: &Input<Ball>| {
                let [constant, first, second] = input.linear(&emission, |number| number);
                constant + first * zero.lift(DIRECTION[0]) + second * zero.lift(DIRECTION[1])
            };
            divisors.run(&zero, &self.inputs.iter().map(value).collect_vec()).ok()
        });
        let size =
            |value: &Ball| (!value.vanishes() && value.correct_bits() > 8.0).then(|| value.log2());
        values.map_or(vec![None; divisors.outputs()], |values| values.iter().map(size).collect())
    }

    fn powers(&self) -> Vec<Option<Power>> {
        let mut powers = vec![None; self.survey.compiled.divisors.outputs()];
        for depth in DEPTHS {
            let sizes = self.sizes(depth).into_iter().zip(self.sizes(depth + SPAN));
            for (power, (far, near)) in powers.iter_mut().zip(sizes) {
                let slope = |size: f64, near: f64| (2.0 * (size - near) / SPAN).round() / 2.0;
                let found = far.zip(near).map(|(size, near)| Power {
                    depth,
                    size,
                    slope: slope(size, near),
                });
                *power = power.or(found);
            }
            if powers.iter().all(Option::is_some) {
                break;
            }
        }
        powers
    }

    /// The depth beyond which every denominator is a plain power, if that is not yet so at `known`.
    fn deeper_than(&self, known: f64) -> Result<Option<f64>, SeriesError> {
        let powers = self.powers();
        let bent = |at: f64| {
            self.sizes(at).iter().zip(&powers).position(|(size, power)| {
                size.zip(*power).is_some_and(|(found, Power { depth, size, slope })| {
                    at < depth && (found - size - slope * (depth - at)).abs() > 0.5
                })
            })
        };
        if bent(known + MARGIN).is_none() {
            return Ok(None);
        }
        // In a sharp sector v is the square of w.
        let is_squared = self.survey.geometry.is_sharp && self.moves[1];
        let mut depth = if is_squared { DEEPEST / 2.0 } else { DEEPEST };
        if let Some(index) = bent(depth) {
            let name = self.survey.compiled.columns.divisors.get(index).map(|it| it.name.clone());
            return Err(SeriesError::TinyScale { denominator: name });
        }
        while depth > known + MARGIN && bent(depth - 2.0).is_none() {
            depth -= 2.0;
        }
        Ok(Some(depth))
    }
}

impl Survey<'_> {
    /// The `scales` of t, and of w on either side, lowered to those of every denominator.
    pub(super) fn deepened(&self, mut scales: [f64; 3]) -> Result<[f64; 3], SeriesError> {
        let number =
            |words: Words| words.0.iter().fold(Ball::zero(BITS), |sum, &word| sum.lift(word) + sum);
        let inputs = self.geometry.inputs.iter().map(|input| input.map(number)).collect_vec();
        for (moves, side) in iproduct!([[true, false], [false, true], [true, true]], 0..2) {
            let ends = [0, 1 + side].into_iter().zip(moves).filter(|it| it.1).map(|it| it.0);
            let known = ends.clone().map(|end| -scales[end].log2()).fold(0.0, f64::max);
            if let Some(depth) =
                (Ray { survey: self, inputs: &inputs, side, moves }).deeper_than(known)?
            {
                ends.for_each(|end| scales[end] = scales[end].min((-depth).exp2()));
            }
        }
        Ok(scales)
    }
}
