//! One number for each of eight events.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use triskelia_numbers::{Float, Kernel, Lanes, on_eight_lanes};
pub use triskelia_sampling::{Pack, WIDTH};

/// 0 for each event.
pub const ZERO: Pack = all(0.0);
/// 1 for each event.
pub const ONE: Pack = all(1.0);

/// The same number for each event.
#[inline(always)]
pub const fn all(value: f64) -> Pack {
    Lanes([value; WIDTH])
}

/// The pack that has a formula's value in each lane.
#[macro_export]
macro_rules! lanes {
    ($lane:ident => $value:expr) => {{
        let mut result = $crate::pack::ZERO;
        for $lane in 0..$crate::pack::WIDTH {
            result.0[$lane] = $value;
        }
        result
    }};
}
pub use lanes;

/// Moves the numbers of the `events`, which ascend, to the front of a row that is `found` in each of
/// `packs`.
#[inline(always)]
pub(crate) fn gather<T>(packs: &mut [T], events: &[usize], found: impl Fn(&mut T) -> &mut Pack) {
    for (to, &from) in events.iter().enumerate() {
        let value = found(&mut packs[from / WIDTH]).0[from % WIDTH];
        found(&mut packs[to / WIDTH]).0[to % WIDTH] = value;
    }
}

/// Runs `work` compiled for the widest vector instructions of this processor, which give the same
/// bits as any others. Mark it `#[inline(always)]`.
#[inline(always)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    struct Work<F>(F);
    impl<T, F: FnOnce() -> T> Kernel for Work<F> {
        type Output = T;

        #[inline(always)]
        fn run<V: Float>(self) -> T {
            self.0()
        }
    }
    on_eight_lanes(Work(work))
}

/// Adding this rounds a number to a whole one, which then stands in the last bits.
const ROUNDING: f64 = (3_u64 << 51) as f64;

/// 2/(2n + 1) and 1/n!.
const SERIES: [[f64; 12]; 2] = {
    let (mut series, mut n) = ([[2.0; 12], [1.0; 12]], 1);
    while n < 12 {
        (series[0][n], series[1][n]) = (2.0 / (2 * n + 1) as f64, series[1][n - 1] / n as f64);
        n += 1;
    }
    series
};

/// In groups of four, which do not wait for each other.
#[inline(always)]
fn polynomial(x: Pack, coefficients: [f64; 12]) -> Pack {
    let (square, mut sum) = (x * x, ZERO);
    for at in [8, 4, 0] {
        let low = all(coefficients[at]) + all(coefficients[at + 1]) * x;
        let high = all(coefficients[at + 2]) + all(coefficients[at + 3]) * x;
        sum = (low + high * square) + sum * (square * square);
    }
    sum
}

/// The logarithm of positive numbers, to a few units in the last place.
#[inline(never)]
pub fn ln(x: Pack) -> Pack {
    vectorised(
        #[inline(always)]
        || {
            // The exponent, plus 1023, that leaves a factor between 1/√2 and √2.
            let shift = 1.0_f64.to_bits() - FRAC_1_SQRT_2.to_bits();
            let exponent = |n: usize| x.0[n].to_bits().wrapping_add(shift) >> 52;
            let whole = lanes!(n => f64::from_bits(ROUNDING.to_bits() | exponent(n)));
            let factor = lanes!(n => {
                f64::from_bits(x.0[n].to_bits().wrapping_sub(exponent(n).wrapping_sub(1023) << 52))
            });
            let ratio = (factor - ONE) / (factor + ONE);
            let sum = polynomial(ratio * ratio, SERIES[0]);
            (whole - all(ROUNDING + 1023.0)) * all(LN_2) + ratio * sum
        },
    )
}

/// The exponential of numbers within ±700, to thirteen digits.
#[inline(never)]
pub(crate) fn exp(x: Pack) -> Pack {
    vectorised(
        #[inline(always)]
        || {
            let x = x.max(all(-700.0)).min(all(700.0));
            let whole = x * all(LOG2_E) + all(ROUNDING);
            let sum = polynomial(x - (whole - all(ROUNDING)) * all(LN_2), SERIES[1]);
            sum * lanes!(n => f64::from_bits(whole.0[n].to_bits().wrapping_add(1023) << 52))
        },
    )
}

/// The cosine and sine of 2π `turns`, for a number from 0 to 1.
#[inline(never)]
pub(crate) fn turn(turns: Pack) -> [Pack; 2] {
    vectorised(
        #[inline(always)]
        || {
            let [cosine, sine] = turns.half_turn();
            [(cosine - sine) * (cosine + sine), all(2.0) * sine * cosine]
        },
    )
}

/// What is left of positive numbers without their whole parts.
#[inline(always)]
pub(crate) fn fraction(x: Pack) -> Pack {
    let rest = x - ((x + all(ROUNDING)) - all(ROUNDING));
    rest.if_below(ZERO, rest + ONE, rest)
}

/// A further uniform number, from digits of `u` that are too late to change anything else. It
/// serves for an angle on which nothing should depend, and spares the sequence a dimension.
#[inline(always)]
pub(crate) fn spare(u: Pack) -> Pack {
    fraction(u * all(f64::from(1 << 26)))
}

/// A third such number from two, which is unrelated to their spare ones.
pub(crate) fn scrambled([u, v]: [Pack; 2]) -> Pack {
    let mix = |bits: u64| (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    lanes!(n => (mix(mix(u.0[n].to_bits()) ^ v.0[n].to_bits()) >> 11) as f64 / (1_u64 << 53) as f64)
}

/// `value` where `mask` is positive, and elsewhere 0, even if `value` is not a number.
#[inline(always)]
pub fn masked(mask: Pack, value: Pack) -> Pack {
    ZERO.if_below(mask, value, ZERO)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_functions_are_those_of_libm() {
        for step in 0..2000 {
            let x = lanes!(n => 0.0437 * (8 * step + n) as f64 - 350.0);
            let (power, [cosine, sine]) = (exp(x), turn(fraction(x.abs())));
            for (n, x) in x.0.into_iter().enumerate() {
                let tolerance = 4.0 * f64::EPSILON * x.abs().max(1.0);
                assert!((power.0[n] / libm::exp(x) - 1.0).abs() < tolerance + 1e-14, "{x}");
                assert!((ln(power).0[n] - libm::log(power.0[n])).abs() < tolerance, "{x}");
                let wanted = libm::sincos(std::f64::consts::TAU * x.abs().fract());
                assert!((sine.0[n] - wanted.0).hypot(cosine.0[n] - wanted.1) < 2e-15, "{x}");
            }
        }
    }
}
