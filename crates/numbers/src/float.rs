//! What `f64` has in common with a vector register of them.

use std::f64::consts::PI;
use std::ops::Div;

use triskelia_field::Scalar;

/// One `f64`, or several that are worked on together. Every operation rounds as IEEE 754 says, so
/// a lane has the same bits on any processor.
///
/// [`Scalar::vanishes`] holds if all lanes are zero. [`Scalar::inverse`] fails only then, and
/// leaves an infinity in any other lane that is zero.
pub trait Float: Scalar + Copy + Div<Output = Self> + Send + Sync + 'static {
    /// How many numbers it holds.
    const LANES: usize;

    /// `value` in every lane.
    fn splat(value: f64) -> Self;

    /// The first [`Self::LANES`] of `values`, which must have that many.
    fn load(values: &[f64]) -> Self;

    /// Writes the lanes to the start of `values`, which must have room.
    fn store(self, values: &mut [f64]);

    /// `self · factor + addend`, rounded once.
    fn mul_add(self, factor: Self, addend: Self) -> Self;

    /// The square root.
    fn sqrt(self) -> Self;

    /// The absolute value.
    fn abs(self) -> Self;

    /// `−self` if `negate` holds, without a branch.
    fn negated_if(self, negate: bool) -> Self;

    /// The number in one lane.
    fn lane(&self, lane: usize) -> f64 {
        let mut values = vec![0.0; Self::LANES];
        self.store(&mut values);
        values[lane]
    }

    /// Changes the number in one lane.
    fn set_lane(&mut self, lane: usize, value: f64) {
        let mut values = vec![0.0; Self::LANES];
        self.store(&mut values);
        values[lane] = value;
        *self = Self::load(&values);
    }

    /// `then` in the lanes where `self < bound`, and `otherwise` in the rest.
    #[inline(always)]
    fn if_below(self, bound: Self, then: Self, mut otherwise: Self) -> Self {
        for lane in 0..Self::LANES {
            if self.lane(lane) < bound.lane(lane) {
                otherwise.set_lane(lane, then.lane(lane));
            }
        }
        otherwise
    }

    /// The lesser in each lane, or `other` if one is NaN.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.if_below(other, self, other)
    }

    /// The greater in each lane, or `self` if one is NaN.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.if_below(other, other, self)
    }

    /// The natural logarithm.
    #[inline(always)]
    fn ln(mut self) -> Self {
        for lane in 0..Self::LANES {
            self.set_lane(lane, libm::log(self.lane(lane)));
        }
        self
    }

    /// The cosine and sine of π·`self`, for a number from 0 to 1.
    #[inline(always)]
    fn half_turn(self) -> [Self; 2] {
        let (pi, rest) = (Self::splat(PI), Self::splat(1.0) - self);
        [sine(pi * (Self::splat(0.5) - self)), sine(pi * self.min(rest))]
    }

    /// `self` to a `power` of at least 1.
    #[inline(always)]
    fn raised(self, power: u32) -> Self {
        let (mut result, mut base, mut rest) = (Self::splat(1.0), self, power);
        while rest > 1 {
            if rest & 1 == 1 {
                result = result * base;
            }
            (base, rest) = (base * base, rest >> 1);
        }
        result * base
    }
}

/// The Taylor series, which has all its digits from −π/2 to π/2.
#[inline(always)]
fn sine<T: Float>(x: T) -> T {
    let mut sum = T::splat(1.0);
    for n in [20.0, 18.0, 16.0, 14.0, 12.0, 10.0, 8.0, 6.0, 4.0, 2.0] {
        sum = T::splat(1.0) - sum * (x * x * T::splat(1.0 / (n * (n + 1.0))));
    }
    x * sum
}

impl Float for f64 {
    const LANES: usize = 1;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        values[0]
    }

    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        values[0] = self;
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        f64::mul_add(self, factor, addend)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        f64::abs(self)
    }

    #[inline(always)]
    fn negated_if(self, negate: bool) -> Self {
        f64::from_bits(self.to_bits() ^ (u64::from(negate) << 63))
    }

    #[inline(always)]
    fn lane(&self, _: usize) -> f64 {
        *self
    }

    #[inline(always)]
    fn set_lane(&mut self, _: usize, value: f64) {
        *self = value;
    }

    #[inline(always)]
    fn if_below(self, bound: Self, then: Self, otherwise: Self) -> Self {
        if self < bound { then } else { otherwise }
    }
}

/// The methods of [`Scalar`] for a [`Float`] of several lanes.
macro_rules! scalar_methods {
    () => {
        #[inline(always)]
        fn integer(&self, value: i64) -> Self {
            Self::splat(value as f64)
        }

        fn rational(&self, value: &triskelia_field::Rational) -> Option<Self> {
            0.0.rational(value).map(Self::splat)
        }

        #[inline(always)]
        fn vanishes(&self) -> bool {
            *self == Self::splat(0.0)
        }

        #[inline(always)]
        fn inverse(&self) -> Option<Self> {
            if self.vanishes() { None } else { Some(Self::splat(1.0) / *self) }
        }

        #[inline(always)]
        fn half(&self) -> Self {
            Self::splat(0.5) * *self
        }
    };
}

pub(crate) use scalar_methods;
