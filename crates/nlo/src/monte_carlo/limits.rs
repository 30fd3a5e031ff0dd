//! A look at the soft and collinear limits of the real term, before they are relied on.

use triskelia_field::Random;
use triskelia_integrals::Sectors;

use super::batch::{BATCH, Batch};
use super::integrand::{Integrand, Part};
use crate::sampling::{Grid, Sobol};
use crate::{NloError, Settings};

impl Integrand<'_> {
    /// Turns to double-double if the real term loses too many digits in its limits, and refuses one
    /// that has no limits.
    pub(super) fn examine_limits(&mut self) -> Result<(), NloError> {
        let chosen = (self.sectors, self.cut);
        self.sectors = Sectors::Smooth(4);
        let (rough, precise) = (self.trial(false, chosen.1), self.trial(true, chosen.1));
        let (near, nearer) = (self.trial(true, 1e-8), self.trial(true, Settings::CUT));
        (self.sectors, self.cut) = chosen;
        self.is_precise = !agree(&rough, &precise, 1e-7);
        if agree(&near, &nearer, 1e-2) {
            return Ok(());
        }
        Err(NloError::Process(
            "the real term diverges faster than a squared matrix element can, where a parton is \
             soft or two are collinear"
                .to_owned(),
        ))
    }

    /// Samples of the weight at ordinary jets.
    fn trial(&mut self, is_precise: bool, cut: f64) -> Vec<f64> {
        (self.is_precise, self.cut) = (is_precise, cut);
        let (mut batch, mut values) = (Batch::new(), Vec::new());
        for part in self.parts() {
            let Part::Weight(emitter) = part else { continue };
            let grids = vec![Grid::uniform(); self.dimensions(part)];
            batch.draw(&Sobol::new(grids.len(), Random::new(0)), &grids, 0, BATCH / 16);
            batch.keep_to_the_middle();
            self.make_jets(&mut batch);
            self.weight(emitter, &mut batch);
            values.extend(batch.samples.iter().map(|(_, value)| value));
        }
        values
    }
}

fn agree(one: &[f64], other: &[f64], tolerance: f64) -> bool {
    let distance: f64 = one.iter().zip(other).map(|(x, y)| (x - y).abs()).sum();
    distance <= tolerance * other.iter().map(|value| value.abs()).sum::<f64>()
}
