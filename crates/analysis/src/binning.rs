//! The kinds of histogram.

use serde::{Deserialize, Serialize};

/// What the values of a histogram belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Binning {
    /// One for each bin between two edges, integrated over it.
    Bins,
    /// One for each edge, which is a value of y_cut.
    Cuts,
    /// A single one, with no edges.
    Mean,
}

impl Binning {
    /// How many values go with these edges, or what is wrong with the edges or the name.
    pub fn count(self, name: &str, edges: &[f64]) -> Result<usize, &'static str> {
        Err(match self {
            _ if name.is_empty() || name.len() > 100 || name.contains(char::is_control) => {
                "a name is one line of 1 to 100 bytes"
            }
            _ if !edges.iter().all(|edge| edge.abs() < 1e100) => "an edge is not a finite number",
            Self::Mean if edges.is_empty() => return Ok(1),
            Self::Mean => "a mean has no edges",
            Self::Cuts if !edges.is_empty() && edges.iter().all(|&cut| cut > 0.0) => {
                return Ok(edges.len());
            }
            Self::Cuts => "it needs values of y_cut above zero",
            Self::Bins if edges.len() < 2 => "a histogram needs at least two edges",
            Self::Bins if edges.is_sorted_by(|low, high| low < high) => return Ok(edges.len() - 1),
            Self::Bins => "its edges must increase",
        })
    }
}
