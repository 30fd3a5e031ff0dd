//! A process with its observables, on the engine.

use std::collections::BTreeMap;

use triskelia_antenna::Lambda;
use triskelia_engine::{
    Engine, Group, Part, PhaseSpace, Piece, Sampler, Sink, TechnicalCut, Workspace,
};
use triskelia_field::{Progress, Rational};
use triskelia_sampling::{self as sampling, Layout, Points, Samples};

use super::terms::Terms;
use crate::observable::Observables;
use crate::{NloError, Observable, Process, Settings};

/// The least invariant of the jets of a difference, which needs no limit to be taken below it.
const LEAST_JETS: f64 = 1e-19;

pub(super) struct Integrand<'a> {
    pub(super) engine: Engine,
    pub(super) terms: Terms,
    space: PhaseSpace,
    observables: Observables<'a>,
    parts: Vec<Part>,
}

impl<'a> Integrand<'a> {
    pub(super) fn new(
        process: &Process,
        parameters: &BTreeMap<String, Rational>,
        observables: &'a [Observable],
        settings: &Settings,
        progress: &dyn Progress,
    ) -> Result<Self, NloError> {
        let terms = Terms::new(process, parameters, settings.is_leading_order, progress)?;
        let (mut space, observables) = (PhaseSpace::bare(process.jets()), Observables(observables));
        let (floor, _) = space.focus(&observables)?;
        // The rate of soft jets grows with three logarithms, so they are cut far lower. A soft
        // emission takes jets with an invariant τ² to a thrust of τ, so differences go lower still.
        // An emission is unresolved only beside the jets' own scale, and one that is collinear
        // beyond the digits of R changes nothing that the cut on the jets lets through.
        let cut = TechnicalCut {
            jets: (settings.cut * settings.cut).max(Settings::CUT),
            jets_of_difference: (settings.cut * settings.cut).max(LEAST_JETS),
            emission: 0.0,
            resolution: settings.cut,
            angle: Settings::CUT,
        };
        let (layout, lambda) = (space.layout, settings.lambda.clone().unwrap_or(Lambda::Collinear));
        let engine =
            Engine { layout, sectors: settings.sectors, lambda, cut, factorises: false, floor };
        let parts = match settings.is_leading_order {
            true => vec![Part::Born],
            false => engine.parts(&[Piece::Inner, Piece::Difference]),
        };
        Ok(Self { engine, terms, space, observables, parts })
    }

    fn sampler(&self) -> Sampler<'_, Terms, Observables<'a>> {
        let Self { engine, terms, space, observables, .. } = self;
        Sampler { engine, space, amplitudes: terms, observer: observables }
    }
}

impl<'a> sampling::Integrand for Integrand<'a> {
    type Scratch = Workspace<Terms, Observables<'a>>;
    type Error = NloError;

    fn layout(&self) -> Layout {
        let parts = self.parts.iter().map(|&part| self.sampler().describe(part)).collect();
        Layout { parts, bins: self.observables.0.iter().map(|it| it.bins).sum(), columns: 2 }
    }

    fn kind(&self, part: usize) -> usize {
        self.engine.kind(&self.parts, part)
    }

    fn scratch(&self) -> Self::Scratch {
        Workspace::default()
    }

    fn evaluate(
        &self,
        part: usize,
        points: &mut Points,
        workspace: &mut Self::Scratch,
        samples: &mut Samples,
    ) -> Result<(), NloError> {
        self.sampler().sample(
            (self.parts[part], false),
            points,
            workspace,
            &mut Coefficients(samples),
        )
    }
}

/// The histograms of the two coefficients.
struct Coefficients<'a>(&'a mut Samples);

impl Sink<NloError> for Coefficients<'_> {
    #[inline]
    fn fill(&mut self, group: Group<'_>) -> Result<(), NloError> {
        self.0.begin(group.point(), group.is_near_cut());
        for seen in group.events() {
            let (_, orders) = seen.ledger.weights(&seen.entries[0])[0];
            seen.for_each_bin(|bin, weight| self.0.add(bin, weight, &[orders.born, orders.next]));
        }
        Ok(())
    }
}
