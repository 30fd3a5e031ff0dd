//! The paper's finite difference between two jet algorithms: ∫ W R · (O(partons) − O(jets)).

use triskelia_numbers::Float;
use triskelia_sampling::Points;

use super::batch::{Batch, coordinates};
use super::integrand::{Emitter, Integrand};
use crate::compile::pairs;
use crate::kinematics::{self, Antenna, ONE, Splitting, WIDTH, ZERO, all, vectorised};
use crate::{NloError, Settings};

impl Integrand<'_> {
    pub(super) fn difference(
        &self,
        emitter: Emitter,
        points: &Points,
        batch: &mut Batch,
    ) -> Result<(), NloError> {
        vectorised(
            #[inline(always)]
            || self.emit(emitter, points, batch),
        );
        batch.of_partons.fill(self.observables, &batch.partons[..points.packs()])?;

        // Most events fall in the bins of their jets, and need no matrix element.
        batch.samples.resize(points.packs() * WIDTH, (0, 0.0));
        let mut count = 0;
        for pack in 0..points.packs() {
            let differences = batch.of_partons.differences(&batch.of_jets, pack);
            for (n, density) in batch.density[pack].0.into_iter().enumerate() {
                batch.samples[count] = (pack * WIDTH + n, density);
                count += usize::from((differences.0[n] != 0.0) & (density != 0.0));
            }
        }
        batch.samples.truncate(count);
        if count == 0 {
            return Ok(());
        }
        batch.inputs.clear();
        for (p, q) in pairs(self.jets + 1) {
            let invariant =
                |&(at, _): &(usize, f64)| batch.partons[at / WIDTH].s[p][q].0[at % WIDTH];
            batch.inputs.extend(batch.samples.iter().map(invariant));
        }
        self.real(0, &mut batch.inputs, &mut batch.outputs);
        batch.samples.iter_mut().zip(&batch.outputs).for_each(|((_, value), real)| *value *= real);
        Ok(())
    }

    /// Makes the partons, and multiplies the density by their measure and their sector's weight.
    #[inline(always)]
    fn emit(&self, emitter: Emitter, points: &Points, batch: &mut Batch) {
        let ((recoil, share), first) = (self.recoil(emitter), kinematics::dimensions(self.jets));
        for pack in 0..points.packs() {
            let u = &coordinates(points, pack)[first..];
            // A bin changes with a probability of about σ√v, and R grows as 1/(σ²v). These powers
            // keep the samples' fourth moments nearly finite, and so their errors reliable.
            let (square, fifth) = (u[0] * u[0], u[1].raised(5));
            let (sigma, v) = (square * u[0], all(0.5) * fifth * u[1]);
            let mut azimuth = u[2].half_turn();
            if self.jets > 3 {
                azimuth[1] = azimuth[1] * u[3].if_below(all(0.5), ONE, -ONE);
            }
            let antenna = Antenna::new(&batch.jets[pack], emitter.pair);
            let partons = &mut batch.partons[pack];
            // An emission is unresolved only beside the jets' own scale. One that is collinear
            // beyond the digits of R changes nothing that the cut on the jets lets through.
            let (mass, bound) =
                (antenna.mass_squared(), all(self.cut) * batch.jets[pack].least_rho());
            let margin = (sigma * sigma * v * mass / bound).min(v * all(1.0 / Settings::CUT));
            // An event beyond the cut is still measured, so it is kept within the range of f64.
            let split = Splitting::new(sigma.max(bound), v.max(all(Settings::CUT)), recoil);
            antenna.emit(&split, azimuth, partons);
            let measure = mass * sigma * all(9.0 * share) * square * fifth;
            let weight = measure * partons.sector_weight(emitter.pair, self.sectors);
            let density = batch.density[pack];
            let kept = ONE.if_below(margin, density * weight, ZERO);
            batch.margin[pack] = batch.margin[pack].min(margin);
            batch.density[pack] = ZERO.if_below(density, kept, ZERO);
        }
    }
}
