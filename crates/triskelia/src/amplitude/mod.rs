//! The squared matrix element of one partonic channel, as the command `amplitude` gives it.
//!
//! ```
//! use triskelia::amplitude::{Choices, MatrixElement};
//!
//! let mut choices = Choices::default();
//! choices.alpha_s = 1.0 / (4.0 * std::f64::consts::PI);
//! let element = MatrixElement::new("u d > u d", &choices)?;
//! let point = [[1., 0., 0., 1.], [1., 0., 0., -1.], [1., 1., 0., 0.], [1., -1., 0., 0.]];
//! let values = element.evaluate(&point, &mut Vec::new(), &())?;
//! assert!((values[0].born - 20.0 / 9.0).abs() < 1e-14);
//! # Ok::<(), triskelia::Failure>(())
//! ```

mod file;
mod value;

use std::f64::consts::{PI, TAU};
use std::path::Path;

use itertools::Itertools;
use num_traits::ToPrimitive;
use rayon::prelude::*;
use triskelia_amplitudes::{Born, BornValue};
pub use triskelia_loops::{Blha, LoopError, LoopValue, Loops, Native, OneLoop};
use triskelia_model::Reaction;
pub use triskelia_model::{Channel, Parameters, Particle};
use triskelia_numbers::DoubleDouble;
pub use value::{Amplitude, to_json, to_text};

use crate::{Failure, Progress, Source, Values};

/// The model's parameters, with those that `--set` gives.
pub fn parameters(values: &Values) -> Result<Parameters, Failure> {
    let changes = values.iter().map(|(name, value)| (name, value.to_f64().unwrap_or(f64::NAN)));
    Parameters::with(&changes.collect_vec()).map_err(|error| Failure::input(error).within("--set"))
}

/// The couplings and the order.
#[non_exhaustive]
pub struct Choices {
    /// The parameters that differ from the model's defaults.
    pub values: Values,
    /// αs at the renormalisation scale.
    pub alpha_s: f64,
    /// The renormalisation scale in GeV, or `None` for M_Z.
    pub mu_r: Option<f64>,
    /// Where the one-loop term comes from, or `None` for the Born term alone.
    pub loops: Option<Box<dyn OneLoop>>,
}

impl Default for Choices {
    fn default() -> Self {
        Self { values: Values::default(), alpha_s: 0.118, mu_r: None, loops: None }
    }
}

/// One partonic channel, ready for any number of points.
pub struct MatrixElement {
    channel: Channel,
    born: Born,
    loops: Option<Box<dyn Loops>>,
    higgs_mass: f64,
    alpha_s: f64,
    mu_r: f64,
}

/// The source of loops that `--order` and `--loops` ask for.
pub fn loops(is_nlo: bool, library: Option<&Path>) -> Result<Option<Box<dyn OneLoop>>, Failure> {
    match (is_nlo, library) {
        (true, Some(library)) => Ok(Some(Box::new(Blha::new(library)))),
        (true, None) => Ok(Some(Box::new(Native::default()))),
        (false, Some(_)) => Err(Failure::input("--loops: it needs --order nlo")),
        (false, None) => Ok(None),
    }
}

impl MatrixElement {
    /// The channel with this name, such as `u d~ > e+ ve g`.
    pub fn new(name: &str, choices: &Choices) -> Result<Self, Failure> {
        let reaction: Reaction = name.parse().map_err(Failure::input)?;
        let channel = reaction.channel().ok_or_else(|| {
            let example = &reaction.channels(0)[0];
            Failure::input(format!(
                "`{reaction}` is no single channel: name each parton, as in `{example}`"
            ))
        })?;
        let parameters = parameters(&choices.values)?;
        let (alpha_s, mu_r) = (choices.alpha_s, choices.mu_r.unwrap_or(parameters.mz()));
        if !(1e-6..=100.0).contains(&alpha_s) {
            return Err(Failure::input("--alpha-s: it must be from 1e-6 to 100"));
        } else if !(1e-12..=1e12).contains(&mu_r) {
            return Err(Failure::input("--mu-r: it must be from 1e-12 to 1e12 GeV"));
        }
        let born = Born::new(&channel, &parameters).ok_or_else(|| {
            Failure::input(format!(
                "`{channel}` vanishes, as its element of the CKM matrix is zero: give that with \
                 --set, as in vus=0.225"
            ))
        })?;
        let channels = std::slice::from_ref(&channel);
        let loops = choices.loops.as_ref().map(|source| source.prepare(channels, &parameters));
        let loops = loops.transpose()?;
        Ok(Self { channel, born, loops, higgs_mass: parameters.mh(), alpha_s, mu_r })
    }

    /// The channel.
    pub fn channel(&self) -> &Channel {
        &self.channel
    }

    /// The values at points that follow one another, each with a physical momentum (E, px, py, pz)
    /// for every particle in the channel's order. What the user should know is added to `notes`.
    pub fn evaluate(
        &self,
        momenta: &[[f64; 4]],
        notes: &mut Vec<String>,
        progress: &dyn Progress,
    ) -> Result<Vec<Amplitude>, Failure> {
        self.at(momenta, notes, progress)
    }

    /// The same for the points of a file, whose decimals keep up to 32 digits.
    pub fn evaluate_file(
        &self,
        file: &Source,
        notes: &mut Vec<String>,
        progress: &dyn Progress,
    ) -> Result<Vec<Amplitude>, Failure> {
        file::read(&file.text, &self.channel, notes)
            .and_then(|momenta| self.at(&momenta, notes, progress))
            .map_err(|failure| failure.within(&file.name))
    }

    fn at<T: Copy + Sync + Into<DoubleDouble>>(
        &self,
        momenta: &[[T; 4]],
        notes: &mut Vec<String>,
        progress: &dyn Progress,
    ) -> Result<Vec<Amplitude>, Failure> {
        let legs = self.channel.particles().len();
        if !momenta.len().is_multiple_of(legs) {
            return Err(Failure::input(format!("each point needs {legs} momenta")));
        }
        let points = momenta.len() / legs;
        let size = if self.loops.is_some() || self.channel.partons() > 6 { 8 } else { 256 };
        progress.stage("points", points as u64);
        let batch = |(index, batch): (usize, &[[T; 4]])| {
            if progress.is_cancelled() {
                return Err(Failure::cancelled());
            }
            let batch = batch.iter().map(|p| p.map(Into::into)).collect_vec();
            let values =
                (index * size + 1..).zip(self.born.evaluate(&batch)).zip(batch.chunks(legs));
            let values = values.map(|((number, born), point)| {
                let value =
                    born.map_err(Failure::input).and_then(|born| self.complete(born, point));
                value.map_err(
                    |why| if points > 1 { why.within(format!("point {number}")) } else { why },
                )
            });
            let values = values.collect::<Result<Vec<_>, _>>();
            progress.finished((batch.len() / legs) as u64);
            values
        };
        let batches: Vec<_> = momenta.par_chunks(size * legs).enumerate().map(batch).collect();
        let values: Vec<_> = batches.into_iter().flatten_ok().try_collect()?;

        let higgs = self.channel.particles().iter().position(|&p| p == Particle::HIGGS);
        let mut bosons = higgs.into_iter().flat_map(|at| momenta.iter().skip(at).step_by(legs));
        notes.extend(bosons.find_map(|p| self.other_mass(p.map(|part| part.into().leading()))));
        let poor = values.iter().filter(|value| value.digits < 3).count();
        if poor > 0 {
            notes.push(format!(
                "{poor} of {points} points may have fewer than three digits right: their momenta \
                 have too few digits for their smallest invariant"
            ));
        }
        Ok(values)
    }

    /// A note if the Higgs boson's momentum does not have its mass.
    fn other_mass(&self, [energy, x, y, z]: [f64; 4]) -> Option<String> {
        let (square, mh) = (energy * energy - x * x - y * y - z * z, self.higgs_mass);
        ((square - mh * mh).abs() > 1e-5 * energy * energy).then(|| {
            let mass = triskelia_numbers::text::short(square.max(0.0).sqrt());
            format!("the Higgs boson's momentum has the mass {mass} GeV, which is used in place of mh = {mh}")
        })
    }

    /// Adds the couplings, the symmetry factor and the loop.
    fn complete(&self, born: BornValue, point: &[[DoubleDouble; 4]]) -> Result<Amplitude, Failure> {
        let couplings = (0..self.channel.alpha_s_power()).map(|_| 4.0 * PI * self.alpha_s);
        let factor = self.channel.symmetry_factor() * couplings.product::<f64>();
        let mut value =
            Amplitude { born: factor * born.value, one_loop: None, digits: born.digits };
        if let Some(loops) = &self.loops {
            let point = point.iter().map(|p| p.map(DoubleDouble::leading)).collect_vec();
            let found = loops.evaluate(0, &point, self.mu_r)?;
            value.one_loop = Some(found.one_loop.map(|order| order * factor * self.alpha_s / TAU));
            value.digits = value.digits.min(found.digits as u8);
        }
        Ok(value)
    }
}
