//! An event shape, or an expression in them, for packs of events.

use triskelia_analysis::Quantity;
use triskelia_analysis::shapes::Shape;

use crate::pack::{Pack, lanes, masked};

/// A quantity that needs no more than the shapes of a decay's partons.
#[derive(Clone, Debug)]
pub struct Formula {
    quantity: Quantity,
    pub(crate) shapes: Vec<Shape>,
    /// Whether it has `eec`, so that each pair of partons has a value and a weight.
    pub is_of_pairs: bool,
}

impl Formula {
    /// That of `quantity`, if it is one.
    pub fn new(quantity: &Quantity) -> Option<Self> {
        let (shapes, is_of_pairs) = (quantity.shapes()?, quantity.is_of_pairs());
        Some(Self { quantity: quantity.clone(), shapes, is_of_pairs })
    }

    /// Whether it is one name alone, which spares [`Self::of`].
    pub(crate) fn is_bare(&self) -> bool {
        self.quantity.is_bare()
    }

    /// Its value from those of its `shapes` and of `eec`, unless that is not a number, or is
    /// infinite where it `is_mean`. It is zero where `live` is.
    pub(crate) fn of(
        &self,
        shapes: &[Pack],
        [eec, live]: [Pack; 2],
        is_mean: bool,
    ) -> Result<Pack, String> {
        let of_lane = |n: usize| shapes.iter().map(move |shape| shape.0[n]);
        let value = masked(live, lanes!(n => self.quantity.of_shapes(of_lane(n), eec.0[n])));
        let Some(n) = value.0.iter().position(|x| x.is_nan() || (is_mean && x.is_infinite()))
        else {
            return Ok(value);
        };
        let inputs: Vec<f64> = of_lane(n).chain(self.is_of_pairs.then_some(eec.0[n])).collect();
        Err(format!("it is {} where its variables are {inputs:?}", value.0[n]))
    }
}
