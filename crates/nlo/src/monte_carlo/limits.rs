//! A look at the soft and collinear limits of the real term, before they are relied on.

use triskelia_field::Random;
use triskelia_integrals::Sectors;
use triskelia_sampling::Points;

use super::batch::Batch;
use super::integrand::{Integrand, Part};
use crate::NloError;

impl Integrand<'_> {
    /// Turns to double-double if the real term loses too many digits in its limits, and refuses one
    /// that has no limits.
    pub(super) fn examine_limits(&mut self) -> Result<(), NloError> {
        let chosen = (self.sectors, self.nearest);
        self.sectors = Sectors::Smooth(4);
        let (rough, precise) = (self.trial(false, chosen.1), self.trial(true, chosen.1));
        let farther = self.trial(true, 3e-10);
        (self.sectors, self.nearest) = chosen;
        self.is_precise = !agree(&rough, &precise, 1e-7);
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
    fn trial(&mut self, is_precise: bool, nearest: f64) -> Vec<f64> {
        (self.is_precise, self.nearest) = (is_precise, nearest);
        let (mut batch, mut values, mut random) = (Batch::new(), Vec::new(), Random::new(0));
        for &part in &self.parts {
            let Part::Weight(emitter) = part else { continue };
            // In the middle of each range, nothing is nearly singular.
            let points =
                Points::from_fn(self.dimensions(part), 16, |_, _| 0.5 + 0.4 * random.unit());
            self.make_jets(part, &points, &mut batch);
            self.weight(emitter, &points, &mut batch);
            values.extend(batch.samples.iter().map(|(_, value)| value));
        }
        values
    }
}

fn agree(one: &[f64], other: &[f64], tolerance: f64) -> bool {
    let distance: f64 = one.iter().zip(other).map(|(x, y)| (x - y).abs()).sum();
    distance <= tolerance * other.iter().map(|value| value.abs()).sum::<f64>()
}
