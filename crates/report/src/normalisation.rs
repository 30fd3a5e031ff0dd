//! Rates over a total rate.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::ReportError;

/// How a rate is divided by the total rate, which is at the same order and the same scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Normalisation {
    /// NLO over NLO, as it stands.
    Total,
    /// That ratio, expanded in αs and cut off after NLO.
    Expanded,
}

impl Normalisation {
    /// For each order, the ratio as a sum over the rate at LO and at NLO, given the total at both.
    pub fn weights(self, [lo, nlo]: [f64; 2]) -> [[f64; 2]; 2] {
        match self {
            Self::Total => [[1.0 / lo, 0.0], [0.0, 1.0 / nlo]],
            Self::Expanded => [[1.0 / lo, 0.0], [(1.0 - nlo / lo) / lo, 1.0 / lo]],
        }
    }

    /// For each order, how the ratio changes with the total at LO and at NLO.
    pub(crate) fn slopes(self, rate: [f64; 2], [lo, nlo]: [f64; 2]) -> [[f64; 2]; 2] {
        let leading = -rate[0] / (lo * lo);
        let next = match self {
            Self::Total => [0.0, -rate[1] / (nlo * nlo)],
            Self::Expanded => [leading * (1.0 - 2.0 * nlo / lo) - rate[1] / (lo * lo), leading],
        };
        [[leading, 0.0], next]
    }

    /// A few words that say whether the ratio is expanded.
    pub fn remark(self) -> &'static str {
        match self {
            Self::Total => "the ratio is not expanded",
            Self::Expanded => "the ratio is expanded",
        }
    }
}

/// Reads `total` or `expanded`.
impl FromStr for Normalisation {
    type Err = ReportError;

    fn from_str(word: &str) -> Result<Self, ReportError> {
        match word {
            "total" => Ok(Self::Total),
            "expanded" => Ok(Self::Expanded),
            _ => Err(ReportError::Settings(format!(
                "a normalisation is total or expanded, and not `{word}`"
            ))),
        }
    }
}
