//! A look at the soft and collinear limits of the real term, before they are relied on.

use itertools::Itertools;
use triskelia_antenna::Sectors;
use triskelia_engine::pack::{WIDTH, lanes};
use triskelia_engine::{Engine, Part, Partons, PhaseSpace, Piece, Workspace};
use triskelia_field::Random;

use super::integrand::Integrand;
use super::terms::Terms;
use crate::NloError;
use crate::observable::Observables;

impl Integrand<'_> {
    /// Turns to double-double if the real term loses too many digits in its limits, and refuses one
    /// that has no limits.
    pub(super) fn examine_limits(&mut self) -> Result<(), NloError> {
        let nearest = self.terms.nearest;
        let (rough, precise) = (self.trial(false, nearest), self.trial(true, nearest)?);
        let farther = self.trial(true, 3e-10)?;
        self.terms.nearest = nearest;
        self.terms.is_precise = !rough.is_ok_and(|rough| agree(&rough, &precise, 1e-7));
        if agree(&farther, &precise, 1e-2) {
            return Ok(());
        }
        Err(NloError::Process(
            "the real term diverges faster than a squared matrix element can, where a parton is \
             soft or two are collinear"
                .to_owned(),
        ))
    }

    /// Samples of the weight at ordinary jets.
    fn trial(&mut self, is_precise: bool, nearest: f64) -> Result<Vec<f64>, NloError> {
        (self.terms.is_precise, self.terms.nearest) = (is_precise, nearest);
        let engine = Engine { sectors: Sectors::default(), ..self.engine.clone() };
        let (space, mut random) = (PhaseSpace::bare(engine.layout.jets), Random::new(0));
        let (mut workspace, mut values) =
            (Workspace::<Terms, Observables<'_>>::default(), Vec::new());
        for part in engine.parts(&[Piece::Inner]).into_iter().filter(|&part| part != Part::Born) {
            // In the middle of each range, nothing is nearly singular.
            let mut middle = || 0.5 + 0.4 * random.unit();
            let (u, mut jets) = (
                (0..space.dimensions()).map(|_| lanes!(_n => middle())).collect_vec(),
                Partons::NONE,
            );
            space.generate(&u, true, &mut jets);
            let events = (0..WIDTH).map(|n| jets.event(&engine.layout, n)).collect_vec();
            let points = events
                .iter()
                .chain(&events)
                .map(|it| (it, [(); 5].map(|()| middle())))
                .collect_vec();
            let ledger = workspace.at_jets((&engine, &self.terms), (part, true), &points)?;
            values.extend(ledger.groups().flatten().map(|entry| ledger.weights(entry)[0].1.next));
        }
        Ok(values)
    }
}

fn agree(one: &[f64], other: &[f64], tolerance: f64) -> bool {
    let distance: f64 = one.iter().zip(other).map(|(x, y)| (x - y).abs()).sum();
    distance <= tolerance * other.iter().map(|value| value.abs()).sum::<f64>()
}
