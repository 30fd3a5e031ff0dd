//! The scales and parameters that a file of `generate` records, which its weights take over.

use std::sync::Arc;

use triskelia_collisions::{Collision, Setup};
use triskelia_model::Parameters;

use super::Choices;
use super::choices::parsed;
use crate::Failure;

/// Each setting of a file with its value. Most files have none.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Recorded(pub(super) Arc<Vec<(String, String)>>);

impl Recorded {
    fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, value)| &**value)
    }

    /// Sets what the `choices` leave open. The two scales go together, as each is the other's default.
    pub(super) fn complete(&self, setup: &mut Setup, choices: &Choices) -> Result<(), Failure> {
        let mut complete = || {
            if choices.mu_r.is_none() && choices.mu_f.is_none() {
                setup.mu_r = self.get("mu_r").map(|text| parsed(text, "mu-r")).transpose()?;
                setup.mu_f = self.get("mu_f").map(|text| parsed(text, "mu-f")).transpose()?;
            }
            // A scale may be that of a jet.
            if let (None, Some(text)) = (&setup.jets, self.get("jets")) {
                setup.jets = Some(parsed(text, "jets")?);
            }
            if let (None, Some(text)) = (setup.alpha_s_mz, self.get("alpha_s_mz")) {
                setup.alpha_s_mz = Some(parsed(text, "alpha-s-mz")?);
            }
            let mut changes = self.values()?;
            for (name, value) in setup.parameters.values() {
                changes.extend(choices.values.get(name).map(|_| (name, value)));
            }
            setup.parameters = Parameters::with(&changes).map_err(Failure::input)?;
            Ok(())
        };
        complete().map_err(|failure: Failure| failure.within("the settings of its file"))
    }

    fn values(&self) -> Result<Vec<(&str, f64)>, Failure> {
        let entries = self.get("set").into_iter().flat_map(|all| all.split(','));
        let pairs = entries.map(|entry| entry.split_once('=').unwrap_or((entry, "")));
        pairs.map(|(name, value)| Ok((name, parsed(value, "set")?))).collect()
    }

    /// A note for each way in which the `choices` have made `collision` differ from the record.
    /// That is no error, as a fit weighs the same events at many values.
    pub(super) fn differences(
        &self,
        (collision, setup): (&Collision, &Setup),
        choices: &Choices,
    ) -> Vec<String> {
        let note = |name: &str, made: &str, own: &str| {
            format!("its file was made with {name} = {made}, and is weighed with {own}")
        };
        let settings = collision.settings().into_iter().filter_map(|(name, own)| {
            let counts = ["pdf", "alpha_s_mz", "mu_r", "mu_f"].contains(&&*name);
            self.get(&name)
                .filter(|&made| counts && made != own)
                .map(|made| note(&name, made, &own))
        });
        let values = self.values().unwrap_or_default().into_iter().filter_map(|(name, made)| {
            let (_, own) = setup.parameters.values().find(|it| it.0 == name)?;
            let differs = choices.values.get(name).is_some() && (own - made).abs() > 1e-12 * made;
            differs.then(|| note(name, &made.to_string(), &own.to_string()))
        });
        settings.chain(values).collect()
    }

    /// The note for a process whose weights are always at the scale Q, if the file has another.
    pub(super) fn other_scale(&self) -> Option<String> {
        let is_q =
            |scale: &&str| ["sqrt_s", "mh"].contains(scale) || self.get("energy") == Some(scale);
        self.get("mu_r").filter(|scale| !is_q(scale)).map(|scale| {
            format!("its file was made with mu_r = {scale}, and is weighed with the decay's mass")
        })
    }
}
