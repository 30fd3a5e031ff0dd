//! Dividing the known factors out of sampled values.

use triskelia_field::PrimeField;

use crate::polynomial::{Image, Powers};

/// Indices of factors in ascending order, each with a power that is not zero.
pub(crate) type FactorPowers = Vec<(usize, i32)>;

/// Factors, with the range of powers that some function has of each.
pub(crate) struct Clearing<'a> {
    field: PrimeField,
    factors: &'a [Image],
    degree: usize,
    ranges: Vec<[i32; 2]>,
}

/// The powers of the factors at one point.
pub(crate) struct Cleared {
    field: PrimeField,
    /// Where each factor has its power 0 in `table`.
    origins: Vec<usize>,
    table: Vec<u64>,
}

impl<'a> Clearing<'a> {
    pub(crate) fn new<'b>(
        field: PrimeField,
        factors: &'a [Image],
        powers: impl IntoIterator<Item = &'b FactorPowers>,
    ) -> Self {
        let mut ranges = vec![[0, 0]; factors.len()];
        for &(factor, power) in powers.into_iter().flatten() {
            let [least, most] = ranges[factor];
            ranges[factor] = [least.min(-power), most.max(-power)];
        }
        let terms = factors.iter().flat_map(|factor| &factor.0);
        let degree = terms.map(|(monomial, _)| monomial.degree()).max().unwrap_or(0);
        Self { field, factors, degree, ranges }
    }

    /// It is `None` where a factor vanishes.
    pub(crate) fn at(&self, point: &[u64]) -> Option<Cleared> {
        let (field, powers) = (self.field, Powers::new(self.field, point, self.degree));
        let mut cleared = Cleared { field, origins: Vec::new(), table: Vec::new() };
        for (factor, &[least, most]) in self.factors.iter().zip(&self.ranges) {
            let value = if least == most { 1 } else { factor.evaluate(&powers) };
            let inverse = if least < 0 || value == 0 { field.inverse(value)? } else { 1 };
            let first = field.pow(inverse, least.unsigned_abs().into());
            let row = std::iter::successors(Some(first), |&power| Some(field.mul(power, value)));
            cleared.origins.push(cleared.table.len() + least.unsigned_abs() as usize);
            cleared.table.extend(row.take((most - least + 1) as usize));
        }
        Some(cleared)
    }
}

impl Cleared {
    /// `value` over the product of `powers`.
    pub(crate) fn quotient(&self, value: u64, powers: &[(usize, i32)]) -> u64 {
        powers.iter().fold(value, |value, &(factor, power)| {
            let place = self.origins[factor].wrapping_add_signed(-power as isize);
            self.field.mul(value, self.table[place])
        })
    }
}
