//! An event shape, or an expression in them, for packs of events.

use triskelia_analysis::shapes::{self, Shape};
use triskelia_analysis::{AnalysisError, Quantity};

use crate::kinematics::{MAX_PARTONS, Pack, Partons, lanes};

#[derive(Clone, Debug)]
pub(super) struct Formula {
    quantity: Quantity,
    pub(super) shapes: Vec<Shape>,
    /// Whether it has `eec`, so that each pair of partons has a value and a weight.
    pub(super) is_of_pairs: bool,
}

impl Formula {
    pub(super) fn new(text: &str) -> Result<Self, String> {
        let quantity: Quantity = text.parse().map_err(|error: AnalysisError| error.to_string())?;
        let shapes =
            quantity.shapes().ok_or("it needs more than the shapes of a decay's partons")?;
        Ok(Self { is_of_pairs: quantity.is_of_pairs(), quantity, shapes })
    }

    /// Whether it is one name alone, which spares [`Self::of`].
    pub(super) fn is_bare(&self) -> bool {
        self.quantity.is_bare()
    }

    /// Its value from those of its `shapes` and of `eec`, unless that is not a number, or is
    /// infinite where it `is_mean`.
    pub(super) fn of(&self, shapes: &[Pack], eec: Pack, is_mean: bool) -> Result<Pack, String> {
        let of_lane = |n: usize| shapes.iter().map(move |shape| shape.0[n]);
        let value = lanes!(n => self.quantity.of_shapes(of_lane(n), eec.0[n]));
        let Some(n) = value.0.iter().position(|x| x.is_nan() || (is_mean && x.is_infinite()))
        else {
            return Ok(value);
        };
        let inputs: Vec<f64> = of_lane(n).chain(self.is_of_pairs.then_some(eec.0[n])).collect();
        Err(format!("it is {} where its variables are {inputs:?}", value.0[n]))
    }
}

impl Partons {
    /// The partons as event shapes take them.
    #[inline(always)]
    pub(super) fn shaped(&self) -> shapes::Partons<'_, Pack, MAX_PARTONS> {
        shapes::Partons { count: self.count, momenta: &self.momenta, s: &self.s }
    }
}
