//! On-shell configurations, against which results are checked.

use triskelia_antenna::{fixed_momentum, invariant_of};
use triskelia_expression::{Invariant, Label};
use triskelia_field::{Residue, Scalar};
use triskelia_kinematics::{Momentum, Point};

use crate::ReductionError;

/// Values of the ring's variables, and the momenta that they belong to.
///
/// A momentum may reach out of four dimensions along one direction, whose square is given.
#[derive(Clone, Debug)]
pub struct Sample {
    point: Point<Residue>,
    variables: Vec<u64>,
    momenta: Vec<(Label, Momentum<Residue>, Residue)>,
    outward_square: Residue,
    named: Vec<(String, Residue)>,
}

impl Sample {
    /// A sample with the momenta of `point` and these values of the variables.
    pub fn new(point: &Point<Residue>, variables: &[Residue]) -> Self {
        Self {
            point: point.clone(),
            variables: variables.iter().map(|value| value.value()).collect(),
            momenta: Vec::new(),
            outward_square: point.field().residue(0),
            named: Vec::new(),
        }
    }

    /// Adds a momentum: its four-dimensional part, and its multiple of the outward direction.
    #[must_use]
    pub fn with_momentum(
        mut self,
        label: Label,
        momentum: Momentum<Residue>,
        outward: Residue,
    ) -> Self {
        self.momenta.push((label, momentum, outward));
        self
    }

    /// Sets the Minkowski square of the outward direction.
    #[must_use]
    pub fn with_outward_square(self, outward_square: Residue) -> Self {
        Self { outward_square, ..self }
    }

    /// Adds the value of a named denominator.
    #[must_use]
    pub fn with_named(mut self, name: &str, value: Residue) -> Self {
        self.named.push((name.to_owned(), value));
        self
    }

    /// The value of each variable, as [`Ring::evaluate`](triskelia_algebra::Ring::evaluate)
    /// takes them.
    pub fn variables(&self) -> &[u64] {
        &self.variables
    }

    /// The value of a named denominator.
    pub fn named(&self, name: &str) -> Option<Residue> {
        self.named.iter().find(|(known, _)| known == name).map(|&(_, value)| value)
    }

    /// The value of an invariant, from the momenta, or `None` if one of them is unknown.
    pub fn invariant(&self, invariant: &Invariant) -> Option<Residue> {
        invariant_of(invariant, &self.point, &self.momenta, &self.outward_square)
    }
}

/// A sum of multiples of the momenta of `point`.
pub(crate) fn fixed_sum<S: Scalar + Copy>(
    point: &Point<S>,
    mut terms: impl Iterator<Item = (Label, i64)>,
) -> Result<Momentum<S>, ReductionError> {
    let (zero, legs) = (point.legs()[0].0[0].integer(0), point.legs().len());
    terms.try_fold(Momentum([zero; 4]), |sum, (label, times)| {
        let momentum =
            fixed_momentum(point, label).ok_or(ReductionError::UnknownMomentum { label, legs })?;
        Ok(sum + momentum.scale(&zero.integer(times)))
    })
}
