//! The weight of one set of jets, as a table and as JSON.

use std::fmt;

use itertools::Itertools;
use serde_json::{Value, json};
use triskelia_integrals::{Order, Series, Shortfall};
use triskelia_numbers::text;

/// How many times its error a pole of the sum may be.
const ERRORS_ALLOWED: f64 = 3.0;

/// The weight B + a (V + Σ J\[R\]) of a set of jets, with a = αs/2π and Q² = μ² = 1. It is to be
/// integrated with dφₙ/n!.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Differential {
    /// The invariants s₁₂, s₁₃, …, s₂₃, … of the jets, over Q².
    pub invariants: Vec<f64>,
    /// B at ε = 0.
    pub born: f64,
    /// V.
    pub one_loop: Series,
    /// J\[R\], summed over the pairs of jets.
    pub real: Series,
    /// V + Σ J\[R\].
    pub sum: Series,
    /// Why an integral missed its goal, if one did.
    pub shortfall: Option<Shortfall>,
    /// What was assumed of the point that gave the jets.
    pub notes: Vec<String>,
}

impl Differential {
    /// Whether each pole of the sum is within three times its error.
    pub fn poles_cancel(&self) -> bool {
        self.sum
            .0
            .iter()
            .all(|term| term.order >= 0 || term.value.abs() <= ERRORS_ALLOWED * term.error)
    }

    /// What the user should be told beside the numbers.
    pub fn warnings(&self) -> Vec<String> {
        let short =
            self.shortfall.iter().map(|why| format!("the precision was not reached: {why}"));
        self.notes.iter().cloned().chain(short).collect()
    }

    pub(crate) fn residues(&self) -> String {
        let line = |term: &Order| {
            let [one_loop, real] = [&self.one_loop, &self.real]
                .map(|series| series.order(term.order).map_or(0.0, |term| term.value));
            let (order, left) = (term.order, text::with_error(term.value, term.error));
            format!(
                "\n  eps^{order}: {left} is left of one_loop {one_loop:.6e} and real {real:.6e}"
            )
        };
        let lines: String = self.sum.0.iter().filter(|term| term.order < 0).map(line).collect();
        format!("the poles do not cancel at jets with {}:{lines}", self.named_invariants())
    }

    fn named_invariants(&self) -> String {
        let count = (2..).find(|&jets| jets * (jets - 1) / 2 >= self.invariants.len()).unwrap_or(2);
        let named = |((p, q), s): ((usize, usize), f64)| {
            format!("s[{},{}] = {}", p + 1, q + 1, text::short(s))
        };
        (0..count).tuple_combinations().zip(self.invariants.iter().copied()).map(named).join(", ")
    }

    /// The three series, with a row for each order in ε.
    pub fn table(&self) -> String {
        let mut rows = vec![["order", "one_loop", "real", "sum"].map(str::to_owned).to_vec()];
        for &Order { order, .. } in &self.sum.0 {
            let cells = [&self.one_loop, &self.real, &self.sum].map(|series| {
                let term = series.order(order).unwrap_or(Order { order, value: 0.0, error: 0.0 });
                text::with_error(term.value, term.error)
            });
            rows.push([format!("eps^{order}")].into_iter().chain(cells).collect());
        }
        text::aligned(&rows)
    }

    /// The object that `differential --format json` prints.
    pub fn to_json(&self) -> Value {
        let series = |series: &Series| -> Vec<_> {
            let term = |t: &Order| json!({"order": t.order, "value": t.value, "error": t.error});
            series.0.iter().map(term).collect()
        };
        json!({
            "format": 1,
            "invariants": self.invariants,
            "born": self.born,
            "one_loop": series(&self.one_loop),
            "real": series(&self.real),
            "sum": series(&self.sum),
            "poles_cancel": self.poles_cancel(),
        })
    }
}

/// The jets, B and the table.
impl fmt::Display for Differential {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "jets: {}\nborn: {:.10}", self.named_invariants(), self.born)?;
        formatter.write_str(&self.table())
    }
}
