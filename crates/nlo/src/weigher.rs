//! The weights of many sets of jets, from terms that are compiled once.

use std::sync::{Arc, Mutex, PoisonError};

use num_traits::One;
use triskelia_expression::Expression;
use triskelia_field::{Progress, Rational};
use triskelia_integrals::{Integrand, Jets, Sectors, SeriesError, Weight};
use triskelia_kinematics::{Momentum, Point};

use crate::differential::{AtJets, float, near_inverse_root, placed, summed_real, total_momentum};
use crate::{Differential, Integration, NloError, Process};

/// A process with values for its parameters, ready for any number of jets on any thread.
pub struct Weigher<'a> {
    process: &'a Process,
    pub(crate) at_jets: AtJets,
    /// In the units in which Q² = 1.
    real: Expression,
    integrands: Mutex<Vec<(Sectors, Arc<Integrand>)>>,
}

impl<'a> Weigher<'a> {
    /// `values` take the place of the process's defaults.
    pub fn new(process: &'a Process, values: &[(String, Rational)]) -> Result<Self, NloError> {
        process.require_next_order()?;
        let parameters = process.parameters(values)?;
        let real = summed_real(&process.real, &parameters, &Rational::one());
        Ok(Self {
            process,
            at_jets: AtJets::new(process, &parameters)?,
            real,
            integrands: Mutex::default(),
        })
    }

    /// The same as [`differential`](crate::differential()), within its errors.
    pub fn at(
        &self,
        jets: &[Momentum<Rational>],
        integration: &Integration,
        progress: &dyn Progress,
    ) -> Result<Differential, NloError> {
        let process = self.process;
        let square = total_momentum(process, jets)?.square();
        // Each of Newton's steps is rounded. They leave Q² = 1 to the digits of two doubles.
        let mut unit = near_inverse_root(&square)?;
        for _ in 0..4 {
            let miss = Rational::one() - &square * &unit * &unit;
            let step = float(&unit) * libm::expm1(-0.5 * libm::log1p(-float(&miss)));
            unit += Rational::from_float(step).unwrap_or_default();
            if float(&miss).abs() < 1e-14 {
                break;
            }
        }
        self.at_jets.with_real(process, (jets, &unit), |point: &Point<Rational>| {
            let integrate = || {
                let (jets, Integration { sectors, lambda, goal }) =
                    (Jets::from_point(point)?, integration);
                self.integrand(*sectors, &jets)?.integrate(&jets, lambda, goal, progress)
            };
            let integral = integrate().map_err(|error| placed(process, error))?;
            Ok((integral.series, integral.shortfall))
        })
    }

    /// The lock is not held while it compiles, as the thread may then take up another weight.
    fn integrand(&self, sectors: Sectors, jets: &Jets) -> Result<Arc<Integrand>, SeriesError> {
        let known = || self.integrands.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, integrand)) = known().iter().find(|(own, _)| *own == sectors) {
            return Ok(integrand.clone());
        }
        let integrand =
            Arc::new(Integrand::new(&self.real, &[], &Weight { sectors, partons: None }, jets)?);
        known().push((sectors, integrand.clone()));
        Ok(integrand)
    }
}
