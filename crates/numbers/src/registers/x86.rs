//! The registers of AVX2 and AVX-512.
//!
//! Their types are private, and reach a kernel only as its type parameter once the processor is
//! known to have the instructions. Every `unsafe` here rests on that.
#![allow(unsafe_code, reason = "vector kernels")]

use std::arch::x86_64::*;
use std::ops::{Add, Div, Mul, Neg, Sub};

use triskelia_field::Scalar;

use super::Kernel;
use crate::float::scalar_methods;
use crate::{Float, Lanes};

/// A processor that has AVX2 and fused multiply-adds.
pub(super) struct Processor {
    has_avx512: bool,
}

impl Processor {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        let has_avx512 = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl");
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"))
            .then_some(Self { has_avx512 })
    }

    pub(super) fn on_four_lanes<K: Kernel>(self, kernel: K) -> K::Output {
        // SAFETY: `detect` found the instructions.
        unsafe { with_avx2::<K, Avx2>(kernel) }
    }

    pub(super) fn on_eight_lanes<K: Kernel>(self, kernel: K) -> K::Output {
        // SAFETY: `detect` found the instructions.
        unsafe {
            if self.has_avx512 {
                with_avx512(kernel)
            } else {
                with_avx2::<K, Lanes<2, Avx2>>(kernel)
            }
        }
    }
}

#[target_feature(enable = "avx2,fma")]
fn with_avx2<K: Kernel, V: Float>(kernel: K) -> K::Output {
    kernel.run::<V>()
}

#[target_feature(enable = "avx2,fma,avx512f,avx512dq,avx512vl")]
fn with_avx512<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx512>()
}

macro_rules! register {
    (
        $name:ident($raw:ty; $lanes:literal):
        $splat:ident $load:ident $store:ident $fused:ident $sqrt:ident $xor:ident $and_not:ident,
        $($operator:ident $method:ident $instruction:ident),*
    ) => {
        #[derive(Clone, Copy, Debug)]
        struct $name($raw);

        impl $name {
            #[inline(always)]
            fn numbers(self) -> [f64; $lanes] {
                let mut numbers = [0.0; $lanes];
                self.store(&mut numbers);
                numbers
            }
        }

        $(impl $operator for $name {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: the processor has the instruction.
                Self(unsafe { $instruction(self.0, other.0) })
            }
        })*

        impl Neg for $name {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                // Not through `SIGNS`, whose values other crates cannot see: a known sign becomes
                // part of the next multiply-add.
                // SAFETY: the processor has the instruction.
                Self(unsafe { $xor(self.0, Self::splat(-0.0).0) })
            }
        }

        impl PartialEq for $name {
            #[inline(always)]
            fn eq(&self, other: &Self) -> bool {
                self.numbers() == other.numbers()
            }
        }

        impl Scalar for $name {
            scalar_methods!();
        }

        impl Float for $name {
            const LANES: usize = $lanes;

            #[inline(always)]
            fn splat(value: f64) -> Self {
                // SAFETY: the processor has the instruction.
                Self(unsafe { $splat(value) })
            }

            #[inline(always)]
            fn load(values: &[f64]) -> Self {
                // SAFETY: the processor has the instruction, and the slice a number for each lane.
                Self(unsafe { $load(values[..$lanes].as_ptr()) })
            }

            #[inline(always)]
            fn store(self, values: &mut [f64]) {
                // SAFETY: the processor has the instruction, and the slice room for each lane.
                unsafe { $store(values[..$lanes].as_mut_ptr(), self.0) }
            }

            #[inline(always)]
            fn mul_add(self, factor: Self, addend: Self) -> Self {
                // SAFETY: the processor has the instruction.
                Self(unsafe { $fused(self.0, factor.0, addend.0) })
            }

            #[inline(always)]
            fn sqrt(self) -> Self {
                // SAFETY: the processor has the instruction.
                Self(unsafe { $sqrt(self.0) })
            }

            #[inline(always)]
            fn abs(self) -> Self {
                // SAFETY: the processor has the instruction.
                Self(unsafe { $and_not(Self::splat(-0.0).0, self.0) })
            }

            #[inline(always)]
            fn negated_if(self, negate: bool) -> Self {
                // SAFETY: the processor has the instruction.
                Self(unsafe { $xor(self.0, Self::splat(SIGNS[usize::from(negate)]).0) })
            }

            #[inline(always)]
            fn lane(&self, lane: usize) -> f64 {
                self.numbers()[lane]
            }

            #[inline(always)]
            fn set_lane(&mut self, lane: usize, value: f64) {
                let mut numbers = self.numbers();
                numbers[lane] = value;
                *self = Self::load(&numbers);
            }

            #[inline(always)]
            fn if_below(self, bound: Self, then: Self, otherwise: Self) -> Self {
                let (then, otherwise) = (Lanes(then.numbers()), Lanes(otherwise.numbers()));
                Self::load(&Lanes(self.numbers()).if_below(Lanes(bound.numbers()), then, otherwise).0)
            }
        }
    };
}

static SIGNS: [f64; 2] = [0.0, -0.0];

register! {
    Avx2(__m256d; 4):
    _mm256_set1_pd _mm256_loadu_pd _mm256_storeu_pd _mm256_fmadd_pd _mm256_sqrt_pd _mm256_xor_pd
    _mm256_andnot_pd,
    Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd
}

register! {
    Avx512(__m512d; 8):
    _mm512_set1_pd _mm512_loadu_pd _mm512_storeu_pd _mm512_fmadd_pd _mm512_sqrt_pd _mm512_xor_pd
    _mm512_andnot_pd,
    Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd, Div div _mm512_div_pd
}
