//! Observables that are measured on eight events at once.

use triskelia_analysis::{Analysis, Observable, shapes};
use triskelia_engine::{Formula, PhaseSpace};

pub(crate) enum Packed {
    Formula(Formula),
    /// The rate of so many Durham jets.
    Rate(usize),
}

impl Packed {
    /// The observables of an `analysis` that needs only the event shapes of partons at rest.
    pub(crate) fn all(analysis: &Analysis, space: &PhaseSpace) -> Option<Vec<Self>> {
        let packed = |observable: &Observable| match observable.quantity() {
            Some(quantity) => Formula::new(quantity).map(Self::Formula),
            None if observable.edges().len() != observable.bins() => None,
            None => shapes::jets_of_rate(observable.name()).map(Self::Rate),
        };
        let is_plain = space.layout.beams() == 0
            && (space.beams[0] + space.beams[1]).0[3] == 0.0
            && analysis.request().cuts.is_empty()
            && analysis.constant_scales().is_some()
            && analysis.jets().is_none_or(|jets| jets.is_durham());
        analysis.observables().iter().map(packed).collect::<Option<_>>().filter(|_| is_plain)
    }
}
