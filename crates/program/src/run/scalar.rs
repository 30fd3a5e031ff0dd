//! Running over any [`Scalar`].

use std::marker::PhantomData;

use triskelia_field::Scalar;

use super::{Halt, Machine, Watch};
use crate::Executable;

struct Scalars<S>(PhantomData<S>);

impl<S: Scalar> Machine for Scalars<S> {
    type Number = S;
    type Sum = S;

    fn start(&self, term: &S, negate: bool) -> S {
        self.signed(term, negate)
    }

    fn start_product(&self, a: &S, b: &S, negate: bool) -> S {
        self.signed(a, negate) * b.clone()
    }

    fn add(&self, sum: S, term: &S, negate: bool) -> S {
        sum + self.signed(term, negate)
    }

    fn add_product(&self, sum: S, a: &S, b: &S, negate: bool) -> S {
        sum + self.start_product(a, b, negate)
    }

    fn total(&mut self, sum: S) -> S {
        sum
    }

    fn signed(&self, number: &S, negate: bool) -> S {
        if negate { -number.clone() } else { number.clone() }
    }

    fn inverse(&mut self, number: &S) -> Option<S> {
        number.inverse()
    }

    fn vanishes(&self, number: &S) -> bool {
        number.vanishes()
    }
}

impl Executable {
    /// The outputs among the numbers of `sample`, which is any one of them.
    ///
    /// # Panics
    /// If there is not one number for each input.
    pub fn run<S: Scalar>(&self, sample: &S, inputs: &[S]) -> Result<Vec<S>, Halt> {
        self.run_watched(sample, inputs, &super::watching(&()))
    }

    /// The same for a run that may be long.
    pub fn run_watched<S: Scalar>(
        &self,
        sample: &S,
        inputs: &[S],
        watch: Watch<'_>,
    ) -> Result<Vec<S>, Halt> {
        let constants = self.constants.iter().map(|value| sample.rational(value)).collect();
        self.run_once(&mut Scalars(PhantomData), constants, inputs, watch)
    }
}
