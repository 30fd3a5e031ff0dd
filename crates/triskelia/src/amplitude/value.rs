//! A matrix element at one point, and how the command writes it.

use serde_json::{Value, json};
use triskelia_numbers::text::{aligned, with_error};

use super::MatrixElement;

/// |M|² with all couplings, averaged over the initial spins and colours, and with the symmetry
/// factor of the final state.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Amplitude {
    /// |M₀|².
    pub born: f64,
    /// At NLO, the orders 1/ε², 1/ε and 1 of 2 Re(M₀* M₁), with αs/2π and without
    /// (4π)^ε/Γ(1 − ε). It is in the scheme of 't Hooft and Veltman, renormalised in MS-bar.
    pub one_loop: Option<[f64; 3]>,
    /// How many digits of `born` are right, and of the larger of each order and αs/2π × `born`.
    pub digits: u8,
}

impl Amplitude {
    fn error(&self, size: f64) -> f64 {
        (0..self.digits).fold(size.abs(), |error, _| error / 10.0)
    }

    /// Each order in ε, with its value and its error.
    fn orders(&self, element: &MatrixElement) -> impl Iterator<Item = (i32, f64, f64)> {
        let floor = element.alpha_s / std::f64::consts::TAU * self.born;
        let values = self.one_loop.into_iter().flatten();
        (-2..)
            .zip(values)
            .map(move |(order, value)| (order, value, self.error(value.abs().max(floor))))
    }

    fn to_json(self, element: &MatrixElement) -> Value {
        let mut object = json!({"born": self.born});
        if self.one_loop.is_some() {
            let term =
                |(order, value, error)| json!({"order": order, "value": value, "error": error});
            object["one_loop"] = self.orders(element).map(term).collect();
        }
        object["digits"] = self.digits.into();
        object
    }
}

/// The object that `amplitude --format json` prints. That of several points has the list `results`.
pub fn to_json(element: &MatrixElement, values: &[Amplitude]) -> Value {
    let (process, alpha_s, mu_r) = (element.channel.to_string(), element.alpha_s, element.mu_r);
    let mut object = json!({"format": 1, "process": process, "alpha_s": alpha_s, "mu_r": mu_r});
    let rest = match values {
        [only] => only.to_json(element),
        _ => json!({"results": values.iter().map(|v| v.to_json(element)).collect::<Value>()}),
    };
    for (key, value) in rest.as_object().into_iter().flatten() {
        object[key] = value.clone();
    }
    object
}

/// The table that `amplitude` prints, with a row for each point.
pub fn to_text(element: &MatrixElement, values: &[Amplitude]) -> String {
    let columns = if element.loops.is_some() { 4 } else { 1 };
    let header = ["born", "1/eps^2", "1/eps", "finite"].map(str::to_owned)[..columns].to_vec();
    let row = |value: &Amplitude| {
        let orders = value.orders(element).map(|(_, value, error)| with_error(value, error));
        [with_error(value.born, value.error(value.born))].into_iter().chain(orders).collect()
    };
    let rows: Vec<_> = [header].into_iter().chain(values.iter().map(row)).collect();
    let MatrixElement { channel, alpha_s, mu_r, .. } = element;
    format!("{channel}, with alpha_s = {alpha_s} at {mu_r} GeV\n{}", aligned(&rows))
}
