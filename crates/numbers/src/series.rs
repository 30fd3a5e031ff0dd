//! Power series that stop at some order.

use std::ops::Mul;

use triskelia_field::Scalar;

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
        let mut terms = vec![rate.integer(1)];
        for order in 1..length {
            let divisor = rate.integer(order as i64).inverse().expect("the order is not zero");
            terms.push(terms[order - 1].clone() * rate.clone() * divisor);
        }
        Self(terms)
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
        let orders = 0..self.0.len().min(other.0.len());
        PowerSeries(orders.map(|at| convolution(&self.0[..=at], &other.0[..=at])).collect())
    }
}

/// Σ `rising[n]` `falling[last − n]`, for two lists of one length.
fn convolution<S: Scalar>(rising: &[S], falling: &[S]) -> S {
    let products = rising.iter().zip(falling.iter().rev()).map(|(a, b)| a.clone() * b.clone());
    products.fold(rising[0].integer(0), |sum, product| sum + product)
}
