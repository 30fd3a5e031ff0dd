//! Whether the value and the error of a bin can be trusted.

use std::fmt;

use serde::{Deserialize, Serialize};

/// With fewer samples of equal size than this, an error says little.
const FEWEST: f64 = 20.0;
/// A leading order below this share of the next is a sliver at a kinematic limit, and is not judged.
const SLIVER: f64 = 1e-4;

/// Why a bin cannot be trusted. Its text gives the cause and the remedy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Doubt {
    /// No event added to it, so that its zero has no error.
    Unreached,
    /// A few samples carry its value or its variance.
    FewSamples,
    /// Much of it comes from just above the technical cut.
    NearCut,
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Unreached => {
                "no event reached it, so its zero may be wrong: check that the observable takes \
                 such values, then widen the bin or run more events"
            }
            Self::FewSamples => {
                "a few events carry it, so its error may be too small: widen the bin or run more \
                 events"
            }
            Self::NearCut => {
                "much of it comes from just above the technical cut: lower the cut if it was \
                 raised; otherwise the bin is infinite or too close to a singular limit, so move \
                 its edges or use an infrared-safe observable"
            }
        })
    }
}

/// Sums of powers of samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 3]", into = "[f64; 3]")]
struct Powers {
    sum: f64,
    sizes: f64,
    squares: f64,
}

impl From<[f64; 3]> for Powers {
    fn from([sum, sizes, squares]: [f64; 3]) -> Self {
        Self { sum, sizes, squares }
    }
}

impl From<Powers> for [f64; 3] {
    fn from(Powers { sum, sizes, squares }: Powers) -> Self {
        [sum, sizes, squares]
    }
}

impl Powers {
    #[inline]
    fn record(&mut self, value: f64) {
        self.sum += value;
        self.sizes += value.abs();
        self.squares += value * value;
    }

    /// Adds the samples of `other`, each times `factor`.
    fn add(&mut self, other: &Self, factor: f64) {
        self.sum += factor * other.sum;
        self.sizes += factor * other.sizes;
        self.squares += factor * factor * other.squares;
    }

    /// Whether there are samples, but they are worth fewer than `count` of equal size.
    fn are_fewer_than(&self, count: f64) -> bool {
        self.sizes * self.sizes < count * self.squares
    }
}

/// The powers of a bin's samples at both orders: of all, and of those near the cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Moments {
    all: [Powers; 2],
    near: [Powers; 2],
}

impl Moments {
    /// What one typical sample adds to the mean of so many `events` at an `order`, unless all are equal.
    pub(crate) fn grain(&self, order: usize, events: u64) -> f64 {
        let (Powers { sum, sizes, squares }, events) = (self.all[order], events as f64);
        if sum * sum < (1.0 - 1e-9) * events * squares { squares / (sizes * events) } else { 0.0 }
    }

    #[inline]
    pub(crate) fn record(&mut self, values: [f64; 2], is_near_cut: bool) {
        self.all.iter_mut().zip(values).for_each(|(powers, value)| powers.record(value));
        if is_near_cut {
            self.near.iter_mut().zip(values).for_each(|(powers, value)| powers.record(value));
        }
    }

    pub(crate) fn add(&mut self, other: &Self, factor: f64) {
        for order in 0..2 {
            self.all[order].add(&other.all[order], factor);
            self.near[order].add(&other.near[order], factor);
        }
    }

    pub(crate) fn sums(&self) -> [f64; 2] {
        self.all.map(|powers| powers.sum)
    }

    /// Whether many such can be added up, and stay finite.
    pub(crate) fn is_moderate(&self) -> bool {
        self.all.iter().all(|powers| powers.squares < 1e280)
    }
}

/// What a verdict on a bin rests on. It is kept so that merged runs can be judged as a whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Evidence(pub(crate) Moments);

impl Evidence {
    /// Adds that of a run which has this `share` in a mean.
    pub fn add(&mut self, other: &Self, share: f64) {
        self.0.add(&other.0, share);
    }

    /// The verdict on a bin whose two orders have these `errors`.
    pub fn doubt(&self, errors: [f64; 2]) -> Option<Doubt> {
        let Moments { all, near } = &self.0;
        let leans_on_cut = |order: usize| {
            let (all, near) = (&all[order], &near[order]);
            // Either their sum stands out of both errors, or several of them make much of the scatter.
            let is_biased = near.sum.abs() > errors[order].max(3.0 * near.squares.sqrt());
            is_biased || (near.squares > 0.25 * all.squares && !near.are_fewer_than(5.0))
        };
        if all.iter().all(|powers| powers.sizes == 0.0) {
            Some(Doubt::Unreached)
        } else if (0..2).any(leans_on_cut) {
            Some(Doubt::NearCut)
        } else {
            let mut judged = all.iter().filter(|powers| powers.sizes >= SLIVER * all[1].sizes);
            judged.any(|powers| powers.are_fewer_than(FEWEST)).then_some(Doubt::FewSamples)
        }
    }
}
