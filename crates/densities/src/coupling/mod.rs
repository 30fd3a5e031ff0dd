//! The strong coupling of a set, in the three ways in which LHAPDF states one.

mod running;
mod scheme;

use crate::axis::Axis;
pub use running::{Beta, Running};
pub(crate) use scheme::{Analytic, Scheme};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Coupling {
    Table(Tabulated),
    Analytic(Analytic),
    Running(Running),
}

impl Coupling {
    /// αs at the scale `q`, whose logarithm is `log`.
    #[inline]
    pub(crate) fn at(&self, q: f64, log: f64) -> f64 {
        match self {
            Self::Table(table) => table.at(q, log),
            Self::Analytic(formula) => formula.at(q, log),
            Self::Running(running) => running.at_log(log).unwrap_or(f64::INFINITY),
        }
    }
}

/// αs between knots. It stays constant above the last.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tabulated {
    axis: Axis,
    /// With a zero at each end.
    values: Vec<f64>,
    /// Whether it goes on as a power below the first knot, or else is infinite.
    is_continued: bool,
}

impl Tabulated {
    pub(crate) fn new(
        scales: Vec<f64>,
        values: &[f64],
        is_continued: bool,
    ) -> Result<Self, &'static str> {
        if scales.len() != values.len() || values.iter().any(|&value| value <= 0.0) {
            return Err("each scale needs one value of alpha_s, above zero");
        }
        // A threshold at the first or last knot leaves a subgrid of one knot, which has no cell.
        let first = usize::from(matches!(scales[..], [one, next, _, ..] if one == next));
        let last = scales.len()
            - usize::from(matches!(scales[first..], [.., _, one, next] if one == next));
        let values = [&[0.0], &values[first..last], &[0.0]].concat();
        Ok(Self { axis: Axis::new(scales[first..last].to_vec())?, values, is_continued })
    }

    #[inline]
    fn at(&self, q: f64, log: f64) -> f64 {
        let knots = self.axis.knots();
        match self.axis.stencil(q, log) {
            Some(at) => at.weights.iter().zip(&self.values[at.cell..]).map(|(w, a)| w * a).sum(),
            None if q > knots[0] => self.values[knots.len()],
            None if self.is_continued => {
                let steps = libm::log(q / knots[0]) / libm::log(knots[1] / knots[0]);
                self.values[1] * libm::pow(self.values[2] / self.values[1], steps)
            }
            None => f64::INFINITY,
        }
    }
}
