//! Exact four-vectors over one denominator, which is not kept as small as it could be.

use std::array;

use dashu_int::IBig;
use dashu_int::ops::{Abs, Gcd};
use triskelia_field::Rational;

use crate::Momentum;
use crate::fraction::{Fraction, big_integer, cofactors, integer};

/// `tops/bottom`, with a positive `bottom`.
#[derive(Clone, Debug)]
pub(crate) struct Vector {
    pub(crate) tops: [IBig; 4],
    bottom: IBig,
}

impl Vector {
    pub(crate) fn whole(tops: [IBig; 4]) -> Self {
        Self { tops, bottom: IBig::ONE }
    }

    pub(crate) fn of(momentum: &Momentum<Rational>) -> Self {
        let bottoms = momentum.0.each_ref().map(|part| integer(part.denom()));
        let [first, rest @ ..] = &bottoms;
        let bottom = rest.iter().fold(first.clone(), |common, next| {
            let [factor, _] = cofactors(&common, next);
            common * factor
        });
        let top = |axis: usize| integer(momentum.0[axis].numer()) * (&bottom / &bottoms[axis]);
        Self { tops: array::from_fn(top), bottom }
    }

    /// The components in lowest terms.
    pub(crate) fn momentum(&self) -> Momentum<Rational> {
        let twos = self.bottom.trailing_zeros().unwrap_or(0);
        let odd = &self.bottom >> twos;
        // What any component shares with the bottom divides this, which is mostly small.
        let shared = self.odd_shared_factor(&odd);
        Momentum(self.tops.each_ref().map(|top| {
            let Some(own_twos) = top.trailing_zeros() else { return Rational::default() };
            let (mut top, mut bottom) =
                (top >> own_twos.min(twos), &self.bottom >> own_twos.min(twos));
            if !shared.is_one() {
                let common = IBig::from((&top % &shared).gcd(&shared));
                if !common.is_one() {
                    (top, bottom) = (top / &common, bottom / common);
                }
            }
            Rational::new_raw(big_integer(&top), big_integer(&bottom))
        }))
    }

    fn odd_shared_factor(&self, odd: &IBig) -> IBig {
        let tops = self.tops.iter().filter(|top| !top.is_zero());
        // The bottom of a decimal has no other odd factor than 5.
        const FIVES: u128 = 5_u128.pow(55);
        if u128::try_from(odd).is_ok_and(|odd| FIVES.is_multiple_of(odd)) {
            let mut power = IBig::ONE;
            for top in tops {
                while &power < odd && (top % (&power * 5_u8)).is_zero() {
                    power *= 5_u8;
                }
            }
            return power;
        }
        tops.fold(IBig::ONE, |product, top| product * top % odd).gcd(odd).into()
    }

    pub(crate) fn part(&self, axis: usize) -> Fraction {
        Fraction { top: self.tops[axis].clone(), bottom: self.bottom.clone() }
    }

    pub(crate) fn vanishes(&self) -> bool {
        self.tops.iter().all(IBig::is_zero)
    }

    /// The size of the largest component.
    pub(crate) fn size(&self) -> Fraction {
        let top = self.tops.iter().map(Abs::abs).max().unwrap_or_default();
        Fraction { top, bottom: self.bottom.clone() }
    }

    /// The Minkowski product.
    pub(crate) fn dot(&self, other: &Self) -> Fraction {
        Fraction { top: self.dot_of_tops(other), bottom: &self.bottom * &other.bottom }
    }

    fn dot_of_tops(&self, other: &Self) -> IBig {
        let product = |axis: usize| &self.tops[axis] * &other.tops[axis];
        product(0) - product(1) - product(2) - product(3)
    }

    pub(crate) fn is_massless(&self) -> bool {
        self.dot_of_tops(self).is_zero()
    }

    /// About the distance from the light cone: the square over twice the largest component.
    pub(crate) fn off_shell(&self) -> Fraction {
        if self.vanishes() {
            return Fraction::ZERO;
        }
        Fraction {
            top: self.dot_of_tops(self).abs(),
            bottom: (self.size().top << 1) * &self.bottom,
        }
    }

    pub(crate) fn scale(&self, factor: &Fraction) -> Self {
        let tops = self.tops.each_ref().map(|top| top * &factor.top);
        Self { tops, bottom: &self.bottom * &factor.bottom }
    }

    /// The massless multiple of this massless vector that leaves a massless rest of `total`.
    pub(crate) fn share_of(&self, total: &Self) -> Option<Self> {
        let (square, overlap) = (total.dot_of_tops(total), total.dot_of_tops(self));
        let factor = (!overlap.is_zero()).then(|| square * overlap.sign())?;
        let tops = self.tops.each_ref().map(|top| top * &factor);
        Some(Self { tops, bottom: (overlap.abs() << 1) * &total.bottom })
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        if self.bottom == other.bottom {
            let tops = array::from_fn(|axis| &self.tops[axis] + &other.tops[axis]);
            return Self { tops, bottom: self.bottom.clone() };
        }
        let [own, its] = cofactors(&self.bottom, &other.bottom);
        let tops = array::from_fn(|axis| &self.tops[axis] * &own + &other.tops[axis] * &its);
        Self { tops, bottom: &self.bottom * own }
    }

    pub(crate) fn reversed(&self) -> Self {
        Self { tops: self.tops.each_ref().map(|top| -top), bottom: self.bottom.clone() }
    }

    pub(crate) fn sum<'a>(vectors: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut vectors = vectors.into_iter();
        let first = vectors.next().cloned().unwrap_or(Self::whole([IBig::ZERO; 4]));
        vectors.fold(first, |sum, next| sum.plus(next))
    }

    /// Whether four vectors are linearly independent, by the minors of their two pairs.
    pub(crate) fn are_independent([a, b, c, d]: [&Self; 4]) -> bool {
        let minor = |p: &Self, q: &Self, m: usize, n: usize| {
            &p.tops[m] * &q.tops[n] - &p.tops[n] * &q.tops[m]
        };
        let even =
            [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2], [1, 2, 0, 3], [3, 1, 0, 2], [2, 3, 0, 1]];
        let terms = even.into_iter().map(|[k, l, m, n]| minor(a, b, k, l) * minor(c, d, m, n));
        !terms.sum::<IBig>().is_zero()
    }
}
