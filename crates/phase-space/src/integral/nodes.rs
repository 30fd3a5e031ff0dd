//! The nodes of a rule on one sector, and the sums over them.

use std::f64::consts::PI;

use super::IntegralError;
use super::sector::Sector;

/// For each axis, what keeps the nodes off simple fractions, where an integrand may be 0/0.
const OFFSETS: [f64; 2] = [0.013, 0.029];

/// The integrals of f and of |f|, in units of 2 to the sector's level.
#[derive(Default)]
pub(super) struct Sums {
    pub(super) value: f64,
    pub(super) absolute: f64,
}

#[derive(Default)]
pub(super) struct Estimate {
    pub(super) sums: Sums,
    pub(super) error: f64,
}

impl Estimate {
    pub(super) fn plus(self, Self { sums, error }: &Self) -> Self {
        let (value, absolute) = (self.sums.value + sums.value, self.sums.absolute + sums.absolute);
        Self { sums: Sums { value, absolute }, error: self.error + error }
    }

    pub(super) fn is_within(&self, part: f64) -> bool {
        self.error <= part * self.sums.absolute
    }
}

/// A place along one axis, with its weight.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) logit: f64,
    weight: f64,
}

impl Node {
    /// The node at `t`, where the logit is π sinh t, for a rule in t that gives it `weight`.
    pub(super) fn at(axis: usize, t: f64, weight: f64) -> Self {
        Self { logit: PI * t.sinh() + OFFSETS[axis], weight: PI * t.cosh() * weight }
    }
}

/// The t at which the logit is `end`.
pub(super) fn extent(end: f64) -> f64 {
    (end / PI).asinh()
}

/// The sums over each row's nodes, which `columns` gives for the row's index.
pub(super) fn sums<'a>(
    sector: &Sector<'_>,
    rows: &[Node],
    columns: impl Fn(usize) -> &'a [Node],
) -> Result<Sums, IntegralError> {
    let mut sums = Sums::default();
    for (index, alpha) in rows.iter().enumerate() {
        let mut row = Sums::default();
        for beta in columns(index) {
            let sample = sector.density([alpha.logit, beta.logit], sector.level - 80.0)?;
            if sample.size > sample.error {
                let size = (sample.size - sector.level).exp2() * beta.weight;
                row.value += if sample.is_negative { -size } else { size };
                row.absolute += size;
            }
        }
        sums.value += row.value * alpha.weight;
        sums.absolute += row.absolute * alpha.weight;
    }
    Ok(sums)
}
