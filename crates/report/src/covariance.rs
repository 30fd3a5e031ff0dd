//! How the Monte Carlo errors of several rates go together.

use serde::{Deserialize, Serialize};

/// The covariance of some rates at both orders. The index of a rate is twice its number at LO, and
/// one more at NLO. It is stored as the rows of its lower triangle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Covariance(Vec<Vec<f64>>);

impl Covariance {
    /// The most rates, which keeps a saved run small.
    pub(crate) const MAX_RATES: usize = 128;

    /// That of this many `rates`, from the `entry` for each pair of indices, unless they are too many.
    pub fn new(rates: usize, entry: impl Fn(usize, usize) -> f64) -> Option<Self> {
        let row = |row| (0..=row).map(|column| entry(row, column)).collect();
        (rates <= Self::MAX_RATES).then(|| Self((0..2 * rates).map(row).collect()))
    }

    /// The entry for two indices.
    pub fn at(&self, one: usize, other: usize) -> f64 {
        self.0[one.max(other)][one.min(other)]
    }

    pub(crate) fn rates(&self) -> usize {
        self.0.len() / 2
    }

    /// Whether it is whole for this many `rates`, with no entry beyond `largest`.
    pub fn is_for(&self, rates: usize, largest: f64) -> bool {
        let is_whole = |(index, row): (usize, &Vec<f64>)| {
            row.len() == index + 1
                && row[index] >= 0.0
                && row.iter().all(|entry| entry.abs() < largest)
        };
        rates <= Self::MAX_RATES
            && self.0.len() == 2 * rates
            && self.0.iter().enumerate().all(is_whole)
    }

    /// That of a sum of independent runs, each with its share, if they all have one of one size.
    pub fn of_sum<'a>(runs: impl IntoIterator<Item = (f64, Option<&'a Self>)>) -> Option<Self> {
        let runs: Vec<_> =
            runs.into_iter().map(|(share, one)| Some((share, one?))).collect::<Option<_>>()?;
        let rates = runs.first()?.1.rates();
        if runs.iter().any(|(_, one)| one.rates() != rates) {
            return None;
        }
        Self::new(rates, |i, j| runs.iter().map(|(share, one)| share * share * one.at(i, j)).sum())
    }

    /// The matrix for the rates when each is a sum of its two orders, with these `weights`.
    pub fn combined(&self, weights: [f64; 2]) -> Vec<Vec<f64>> {
        let entry = |one: usize, other: usize| {
            let term =
                |[i, j]: [usize; 2]| weights[i] * weights[j] * self.at(2 * one + i, 2 * other + j);
            term([0, 0]) + term([1, 1]) + (term([0, 1]) + term([1, 0]))
        };
        let rates = 0..self.rates();
        rates.clone().map(|one| rates.clone().map(|other| entry(one, other)).collect()).collect()
    }
}
