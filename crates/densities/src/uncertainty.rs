//! The uncertainty of a result, from its value with each member of a set.

use std::f64::consts::SQRT_2;

use serde::{Deserialize, Serialize};

/// How the members of a set give an uncertainty at 68 % confidence, as in LHAPDF.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Uncertainty {
    method: Method,
    /// How many pairs of members at the end vary a parameter, such as αs.
    parameters: u8,
    /// The set's confidence level, in standard deviations.
    deviations: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Method {
    Hessian,
    SymmHessian,
    Replicas,
}

impl Uncertainty {
    /// The rule for a set's `ErrorType`, and its `ErrorConfLevel` in percent if it has one.
    ///
    /// The type is `hessian`, `symmhessian` or `replicas`, and then a name such as `+as` for each
    /// parameter that two more members vary. There is no rule for any other.
    pub fn new(error_type: &str, confidence: Option<f64>) -> Option<Self> {
        let error_type = error_type.to_lowercase();
        let mut parts = error_type.split('+');
        let method = match parts.next()? {
            "hessian" => Method::Hessian,
            "symmhessian" => Method::SymmHessian,
            "replicas" => Method::Replicas,
            _ => return None,
        };
        let is_name =
            |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || c == '_');
        let parameters =
            parts.try_fold(0_u8, |count, part| count.checked_add(1).filter(|_| is_name(part)))?;
        let deviations = match confidence.filter(|_| method != Method::Replicas) {
            Some(percent) => (1.0..100.0).contains(&percent).then(|| deviations(0.01 * percent))?,
            None => 1.0,
        };
        Some(Self { method, parameters, deviations })
    }

    /// Whether a set of this kind can have so many `members`, the central one included.
    pub fn fits(&self, members: usize) -> bool {
        let own = members.saturating_sub(1 + 2 * usize::from(self.parameters));
        self.deviations > 0.0
            && match self.method {
                Method::Hessian => own >= 2 && own.is_multiple_of(2),
                Method::SymmHessian => own >= 1,
                Method::Replicas => own >= 2,
            }
    }

    /// The sizes of the errors downwards and upwards, from the value with each member. They are NaN
    /// unless the number of values [fits](Self::fits).
    pub fn errors(&self, values: &[f64]) -> [f64; 2] {
        if !self.fits(values.len()) {
            return [f64::NAN; 2];
        }
        let (own, varied) =
            values[1..].split_at(values.len() - 1 - 2 * usize::from(self.parameters));
        let count = own.len() as f64;
        let centre = if self.method == Method::Replicas {
            own.iter().sum::<f64>() / count
        } else {
            values[0]
        };
        let scatter: f64 = own.iter().map(|value| (value - centre) * (value - centre)).sum();
        [-1.0, 1.0].map(|sign: f64| {
            let reach = |pair: &[f64]| {
                pair.iter().fold(0.0, |most, value| (sign * (value - centre)).max(most))
            };
            let of_pairs = |members: &[f64]| {
                members.chunks(2).map(|pair| reach(pair) * reach(pair)).sum::<f64>()
            };
            let variance = match self.method {
                Method::Hessian => of_pairs(own),
                Method::SymmHessian => scatter,
                Method::Replicas => scatter / (count - 1.0),
            };
            (variance + of_pairs(varied)).sqrt() / self.deviations
        })
    }
}

/// How many standard deviations on each side hold this `share` of a Gaussian.
fn deviations(share: f64) -> f64 {
    let halve = |[low, high]: [f64; 2], _| {
        let middle = 0.5 * (low + high);
        if libm::erf(middle / SQRT_2) < share { [middle, high] } else { [low, middle] }
    };
    (0..60).fold([0.0, 10.0], halve)[0]
}
