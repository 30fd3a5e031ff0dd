//! What `f64` has in common with a vector register of them.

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
