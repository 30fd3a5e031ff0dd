//! Series in ε that stop at some order: of any length, or of a fixed one for hot loops.

use std::ops::{Add, Mul, Neg, Sub};

use triskelia_field::Scalar;

use crate::{Float, Lanes};

/// The coefficients of 1, ε, ε², … of a series, of which there is at least one. Higher orders are
/// unknown, so a product is as long as its shorter factor.
///
/// ```
/// use triskelia_numbers::PowerSeries;
///
/// let geometric = PowerSeries(vec![1.0, -1.0, 0.0]).inverse().unwrap();
/// assert_eq!((&geometric * &PowerSeries::exponential(2.0, 3)).0, [1.0, 3.0, 5.0]);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PowerSeries<S>(pub Vec<S>);

impl<S: Scalar> PowerSeries<S> {
    /// The first `length` orders of `constant` + `slope`·ε.
    pub fn linear(constant: S, slope: S, length: usize) -> Self {
        let zero = slope.integer(0);
        let mut terms = vec![constant, slope];
        terms.resize(length, zero);
        Self(terms)
    }

    /// The first `length` orders of exp(`rate`·ε), in a field that has their factorials.
    pub fn exponential(rate: S, length: usize) -> Self {
        let mut terms = vec![rate.integer(1); length.max(1)];
        exponentiate(&mut terms, &rate);
        Self(terms)
    }

    /// The product of two series that are given by their coefficients.
    #[inline]
    pub fn product(a: &[S], b: &[S]) -> impl Iterator<Item = S> {
        (0..a.len().min(b.len())).map(|at| convolution(&a[..=at], &b[..=at]))
    }

    /// `1/self`, or `None` if the first coefficient is zero.
    pub fn inverse(&self) -> Option<Self> {
        let first = self.0[0].inverse()?;
        let mut terms = vec![first.clone()];
        for order in 1..self.0.len() {
            terms.push(-(first.clone() * convolution(&self.0[1..=order], &terms)));
        }
        Some(Self(terms))
    }
}

impl<S: Scalar> Mul for &PowerSeries<S> {
    type Output = PowerSeries<S>;

    fn mul(self, other: Self) -> PowerSeries<S> {
        PowerSeries(PowerSeries::product(&self.0, &other.0).collect())
    }
}

/// The first `N` coefficients of 1, ε, ε², …, with no allocation. A Laurent series is one of
/// these times a power of ε that the caller knows.
///
/// ```
/// use triskelia_numbers::Taylor;
///
/// let series = Taylor([1.0, -1.0, 0.0]) * Taylor::exponential(2.0) * 3.0 + Taylor::constant(1.0);
/// assert_eq!(series, Taylor([4.0, 3.0, 0.0]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Taylor<const N: usize, T = f64>(pub [T; N]);

impl<const N: usize, T: Float> Taylor<N, T> {
    /// The series that has only its first order.
    #[inline(always)]
    pub fn constant(value: T) -> Self {
        let mut terms = [T::splat(0.0); N];
        terms[0] = value;
        Self(terms)
    }

    /// exp(`rate`·ε).
    #[inline(always)]
    pub fn exponential(rate: T) -> Self {
        let mut terms = [T::splat(1.0); N];
        exponentiate(&mut terms, &rate);
        Self(terms)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident($a:ident $(, $b:ident: $other:ty)?) $terms:block)*) => {$(
        impl<const N: usize, T: Float> $operator$(<$other>)? for Taylor<N, T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self $(, $b: $other)?) -> Self {
                let $a = self.0;
                Self($terms)
            }
        }
    )*};
}

operators! {
    Add add(a, b: Self) { (Lanes(a) + Lanes(b.0)).0 }
    Sub sub(a, b: Self) { (Lanes(a) - Lanes(b.0)).0 }
    Neg neg(a) { (-Lanes(a)).0 }
    Mul mul(a, factor: T) { (Lanes(a) * Lanes([factor; N])).0 }
    Mul mul(a, b: Self) { product(a, b.0) }
}

#[inline(always)]
fn product<const N: usize, T: Float>(a: [T; N], b: [T; N]) -> [T; N] {
    let mut terms = a;
    for order in 0..N {
        terms[order] = convolution(&a[..order + 1], &b[..order + 1]);
    }
    terms
}

/// Fills in exp(`rate`·ε) after a first term of 1.
#[inline(always)]
fn exponentiate<S: Scalar>(terms: &mut [S], rate: &S) {
    for order in 1..terms.len() {
        let divisor = rate.integer(order as i64).inverse().expect("the order is not zero");
        terms[order] = terms[order - 1].clone() * rate.clone() * divisor;
    }
}

/// Σ `rising[n]` `falling[last − n]`, for two lists of one length.
#[inline(always)]
fn convolution<S: Scalar>(rising: &[S], falling: &[S]) -> S {
    let last = rising.len() - 1;
    let mut sum = rising[0].clone() * falling[last].clone();
    for n in 1..rising.len() {
        sum = sum + rising[n].clone() * falling[last - n].clone();
    }
    sum
}
