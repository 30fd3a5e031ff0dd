//! Arrays of numbers that are worked on together.

use std::ops::{Add, Div, Mul, Neg, Sub};

use triskelia_field::Scalar;

use crate::Float;
use crate::float::scalar_methods;

/// `N` numbers, or `N` registers of them, with every operation done on each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lanes<const N: usize, T = f64>(pub [T; N]);

// A kernel inlines thousands of these. It compiles much faster if they hold no loop to unroll, and
// a closure would not be compiled for its instruction set.
macro_rules! unrolled {
    ($index:ident => $step:expr) => {
        unrolled!($index => $step; 0 1 2 3 4 5 6 7);
        if const { N > 8 } {
            for $index in 8..N {
                $step;
            }
        }
    };
    ($index:ident => $step:expr; $($at:literal)*) => {
        $(if const { $at < N } {
            let $index = $at;
            $step;
        })*
    };
}

macro_rules! each {
    ($lanes:ident, $index:ident => $value:expr) => {{
        let mut result = $lanes;
        unrolled!($index => result.0[$index] = $value);
        result
    }};
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<const N: usize, T: Float> $operator for Lanes<N, T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                each!(self, at => self.0[at].$method(other.0[at]))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<const N: usize, T: Float> Neg for Lanes<N, T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        each!(self, at => -self.0[at])
    }
}

impl<const N: usize, T: Float> Scalar for Lanes<N, T> {
    scalar_methods!();
}

impl<const N: usize, T: Float> Float for Lanes<N, T> {
    const LANES: usize = N * T::LANES;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([T::splat(value); N])
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        let (zero, values) = (Self::splat(0.0), &values[..Self::LANES]);
        each!(zero, at => T::load(&values[at * T::LANES..]))
    }

    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        let values = &mut values[..Self::LANES];
        unrolled!(at => self.0[at].store(&mut values[at * T::LANES..]));
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        each!(self, at => self.0[at].mul_add(factor.0[at], addend.0[at]))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        each!(self, at => self.0[at].sqrt())
    }

    #[inline(always)]
    fn abs(self) -> Self {
        each!(self, at => self.0[at].abs())
    }

    #[inline(always)]
    fn negated_if(self, negate: bool) -> Self {
        each!(self, at => self.0[at].negated_if(negate))
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> f64 {
        self.0[lane / T::LANES].lane(lane % T::LANES)
    }

    #[inline(always)]
    fn set_lane(&mut self, lane: usize, value: f64) {
        self.0[lane / T::LANES].set_lane(lane % T::LANES, value);
    }

    #[inline(always)]
    fn if_below(self, bound: Self, then: Self, otherwise: Self) -> Self {
        each!(self, at => self.0[at].if_below(bound.0[at], then.0[at], otherwise.0[at]))
    }
}
