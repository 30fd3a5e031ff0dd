//! Providers that follow the Binoth Les Houches Accord, version 2, loaded at run time.

#[cfg_attr(not(unix), path = "no_child.rs")]
mod child;
mod contract;
mod library;

use std::f64::consts::PI;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use triskelia_model::{Boson, Channel, Parameters, Particle};

use self::child::Child;
pub use self::contract::read_contract;
use self::library::Started;
use crate::known::{casimirs, check_poles};
use crate::{LoopError, LoopValue, Loops, OneLoop, native};

/// αs at g_s = 1.
const ALPHA_S: f64 = 1.0 / (4.0 * PI);

/// By how much a provider's Born term and poles may differ from ours.
const TOLERANCE: f64 = 1e-6;

/// A BLHA 2 provider: a shared library that writes its contract over the order file, as OpenLoops
/// does.
///
/// It runs in a process of its own, one call at a time. Before it is used, its Born term and poles
/// are compared with ours at one point of each channel. The finite part is the provider's, with any
/// top-quark loops that it has, and so are the digits, as far as the double pole bears them out.
#[derive(Clone, Debug)]
pub struct Blha {
    library: PathBuf,
    parameters: Vec<(String, f64)>,
}

impl Blha {
    /// The provider in this file, which is loaded by [`OneLoop::prepare`].
    pub fn new(library: impl Into<PathBuf>) -> Self {
        Self { library: library.into(), parameters: Vec::new() }
    }

    /// Also passes this to `OLP_SetParameter`, after the model's parameters.
    #[must_use]
    pub fn with_parameter(mut self, name: &str, value: f64) -> Self {
        self.parameters.push((name.to_owned(), value));
        self
    }

    /// The running provider, and its label for each channel.
    fn start(&self, channels: &[Channel], model: &Parameters) -> Result<(Child, Vec<i32>), String> {
        // The system would search its own directories for a bare name.
        let path = self.library.canonicalize().map_err(|error| error.to_string())?;
        if !path.is_file() {
            return Err("it is not a plain file".to_owned());
        }
        let unwritten = |error| format!("its order file cannot be written: {error}");
        let directory = tempfile::tempdir().map_err(unwritten)?;
        let (file, order) = (directory.path().join("order.lh"), contract::order(channels));
        std::fs::write(&file, &order).map_err(unwritten)?;
        let ours = [
            ("alphas", ALPHA_S),
            ("alpha", model.alpha()),
            ("mass(5)", 0.0),
            ("mass(23)", model.mz()),
            ("width(23)", model.wz()),
            ("mass(24)", model.mw()),
            ("width(24)", model.ww()),
            ("mass(25)", model.mh()),
        ];
        let parameters =
            [&ours.map(|(name, value)| (name.to_owned(), value))[..], &self.parameters];
        let child = Child::new(|| Started::new(&path, &file, &parameters.concat()));
        let contract = triskelia_text::read_file(&file, contract::MAX_BYTES);
        let contract = contract.map_err(|error| error.to_string());
        // A refusal in the contract says more than a status does.
        let is_answered = contract.as_ref().is_ok_and(|contract| *contract != order);
        match (child, contract.and_then(|contract| read_contract(&order, &contract))) {
            (Ok(child), Ok(labels)) => Ok((child, labels)),
            (Err(reason), labels) if labels.is_ok() || !is_answered => Err(reason),
            (_, Err(reason)) | (Err(reason), _) => Err(reason),
        }
    }
}

fn failure(library: &Path, reason: String) -> LoopError {
    LoopError::Provider { library: library.display().to_string(), reason }
}

impl OneLoop for Blha {
    fn prepare(
        &self,
        channels: &[Channel],
        parameters: &Parameters,
    ) -> Result<Box<dyn Loops>, LoopError> {
        for channel in channels {
            let reason = match channel.boson() {
                _ if !channel.has_tree() => "it has no tree diagram",
                Boson::VirtualPhoton => "a provider cannot be asked for a virtual photon",
                Boson::HiggsToBottom => "a provider cannot be asked for a massless Yukawa coupling",
                Boson::Neutral { photon, z } if !(photon && z) => {
                    "a provider cannot be asked to leave a boson out"
                }
                _ => continue,
            };
            return Err(LoopError::unsupported(channel, reason));
        }
        let failed = |reason| failure(&self.library, reason);
        let (child, labels) = self.start(channels, parameters).map_err(failed)?;
        let labelled = channels.iter().cloned().zip(labels).collect();
        let running =
            Running { library: self.library.clone(), channels: labelled, child: child.into() };
        match check_poles(&running, channels, parameters, TOLERANCE) {
            Err(LoopError::Mismatch(reason)) => Err(failed(reason)),
            checked => checked.map(|()| Box::new(running) as _),
        }
    }
}

struct Running {
    library: PathBuf,
    /// Each with its label.
    channels: Vec<(Channel, i32)>,
    child: Mutex<Child>,
}

impl Loops for Running {
    fn evaluate(&self, at: usize, momenta: &[[f64; 4]], mu: f64) -> Result<LoopValue, LoopError> {
        let (channel, label) = &self.channels[at];
        native::point::check(channel, momenta, mu)?;
        let with_mass = |(&[e, x, y, z], &particle): (&[f64; 4], &Particle)| {
            let square =
                if particle == Particle::HIGGS { e * e - x * x - y * y - z * z } else { 0.0 };
            [e, x, y, z, square.sqrt()]
        };
        let momenta: Vec<f64> =
            momenta.iter().zip(channel.particles()).flat_map(with_mass).collect();
        let mut child = self.child.lock().unwrap_or_else(PoisonError::into_inner);
        let answer = child.evaluate(*label, &momenta, mu);
        let answer = answer.map_err(|reason| failure(&self.library, reason))?;
        let [double, single, finite, born, accuracy] = answer;
        if born < 0.0 || !answer.iter().all(|number| number.is_finite()) {
            let reason = format!("it gives {:?} for `{channel}`", &answer[..4]);
            return Err(failure(&self.library, reason));
        }
        let (symmetry, unit) = (channel.symmetry_factor(), ALPHA_S / (2.0 * PI));
        let one_loop = [double, single, finite].map(|order| order / (symmetry * unit));
        let missed = if born == 0.0 { 0.0 } else { double / (unit * born) + casimirs(channel) };
        // A negative accuracy says that none was estimated.
        let accuracy = if accuracy < 0.0 { 1.0 } else { accuracy };
        Ok(LoopValue::new(born / symmetry, one_loop, native::digits_of(missed.abs().max(accuracy))))
    }

    fn cost(&self, channel: usize) -> f64 {
        2e4 + 500.0 * libm::pow(10.0, self.channels[channel].0.partons() as f64 - 1.0)
    }
}
