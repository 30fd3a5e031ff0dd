//! A few words as a real number: its order, and its logarithm.

use crate::{MultiDouble, Real};

impl<const K: usize> Real for MultiDouble<K> {
    #[inline]
    fn lift(&self, value: f64) -> Self {
        Self::from(value)
    }

    #[inline]
    fn nearest(&self) -> f64 {
        self.leading()
    }

    #[inline]
    fn sqrt(&self) -> Self {
        MultiDouble::sqrt(*self)
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.leading() < 0.0
    }

    #[inline]
    fn is_negligible(&self) -> bool {
        self.leading().abs() <= 4.0 * f64::EPSILON.powi(K as i32)
    }
}

impl<const K: usize> MultiDouble<K> {
    /// The natural logarithm of a positive number, within about 2^(20 − 50·`K`).
    pub fn ln(self) -> Self {
        // Each square root halves the logarithm, until the series of artanh is short.
        let (one, mut root, mut factor) = (Self::from(1.0), self, 2.0);
        while (root.leading() - 1.0).abs() > 0.02 && factor < 1e6 {
            (root, factor) = (root.sqrt(), 2.0 * factor);
        }
        let ratio = (root - one) / (root + one);
        let (square, mut sum) = (ratio * ratio, Self::from(0.0));
        for term in (0..4 * K).rev() {
            sum = sum * square + Self::from((2 * term + 1) as f64).recip();
        }
        sum * ratio * Self::from(factor)
    }
}

#[cfg(test)]
mod tests {
    use crate::DoubleDouble;

    #[test]
    fn the_logarithm_of_two_has_its_known_words() {
        let known = crate::MultiDouble([std::f64::consts::LN_2, 2.319_046_813_846_299_6e-17]);
        assert!((DoubleDouble::from(2.0).ln() - known).leading().abs() < 1e-29);
        let tiny = DoubleDouble::from(0.5_f64.powi(100)).ln();
        assert!((tiny + known * DoubleDouble::from(100.0)).leading().abs() < 1e-27);
    }
}
