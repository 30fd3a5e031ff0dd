//! An integrand that is compiled once, and integrated at any jets.

use triskelia_antenna::Lambda;
use triskelia_expression::Expression;
use triskelia_field::{Progress, Rational};

use crate::compile::{Columns, Compiled, MasterSum, POLES};
use crate::{Goal, Integral, Jets, Order, Series, SeriesError, Weight};

/// A function of the emission with the weight of its sector, compiled for jets with given legs.
#[derive(Debug)]
pub struct Integrand(Compiled);

impl Integrand {
    /// Compiles an expression in invariants, the ring variables, `eps` and symbols that have
    /// `values`. Of the `jets` it keeps only which legs are massless and which outgoing.
    pub fn new(
        expression: &Expression,
        values: &[(String, Rational)],
        weight: &Weight,
        jets: &Jets,
    ) -> Result<Self, SeriesError> {
        Compiled::new(jets, weight, values, |leaves| Columns::of(expression, leaves)).map(Self)
    }

    /// Compiles masters, so that each is integrated, all of them over the same nodes.
    pub fn of_masters(
        sum: &MasterSum,
        values: &[(String, Rational)],
        weight: &Weight,
        jets: &Jets,
    ) -> Result<Self, SeriesError> {
        Compiled::new(jets, weight, values, |leaves| sum.columns(leaves, values)).map(Self)
    }

    /// The same for an expression whose numbers were rounded to `digits`. Power divergences that
    /// cancel only to those digits are then no obstacle in a sharp sector.
    #[must_use]
    pub fn rounded_to(mut self, digits: u16) -> Self {
        self.0.digits = Some(digits);
        self
    }

    /// J\[f\] at `jets` with the legs of those that it was compiled for. The work runs on the
    /// current `rayon` pool, and the result does not depend on its size.
    pub fn integrate(
        &self,
        jets: &Jets,
        lambda: &Lambda,
        goal: &Goal,
        progress: &dyn Progress,
    ) -> Result<Integral, SeriesError> {
        goal.check()?;
        if jets.layout != self.0.layout {
            let reason =
                "these jets have other legs than those that the integrand was compiled for";
            return Err(SeriesError::Setting(reason.to_owned()));
        }
        if self.0.columns.parts.is_empty() {
            let zero = |order| Order { order, value: 0.0, error: 0.0 };
            let series = Series((-(POLES as i32)..=0).map(zero).collect());
            return Ok(Integral { series, masters: Vec::new(), shortfall: None, nodes: 0 });
        }
        crate::quadrature::integrate(&self.0, jets, lambda, goal, progress)
    }
}
