//! The results and costs of other programs, as `fixtures/peers.ron` records them.

use anyhow::Result;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Peers {
    pub(super) programs: Vec<Program>,
    pub(super) thrust: Vec<Known>,
    pub(super) others: Vec<Known>,
    pub(super) energy_correlation: Vec<Known>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Program {
    pub(super) name: String,
    pub(super) version: String,
    pub(super) settings: String,
    /// The error² × seconds of B in each bin.
    costs: Vec<(String, f64)>,
}

/// One bin of γ* → jets: A and B, each with its error.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Known {
    pub(super) bin: String,
    pub(super) lo: [f64; 2],
    pub(super) nlo: [f64; 2],
}

impl Peers {
    pub(super) fn read() -> Result<Self> {
        Ok(ron::from_str(include_str!("../../../fixtures/peers.ron"))?)
    }

    /// The program with the least cost in a bin, and that cost.
    pub(super) fn best(&self, bin: &str) -> Option<(&str, f64)> {
        let costs = self.programs.iter().filter_map(|program| {
            let (_, cost) = program.costs.iter().find(|(name, _)| name == bin)?;
            Some((program.name.as_str(), *cost))
        });
        costs.min_by(|one, other| one.1.total_cmp(&other.1))
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::Peers;

    /// A misspelt bin would drop the better program from a comparison.
    #[test]
    fn every_program_has_a_cost_for_each_bin_of_thrust() {
        let peers = Peers::read().unwrap();
        let bins = peers.thrust.iter().map(|known| &known.bin).collect_vec();
        for program in &peers.programs {
            assert_eq!(program.costs.iter().map(|(bin, _)| bin).collect_vec(), bins);
        }
        assert_eq!(peers.best(bins[0]), Some(("EERAD3", 262.0)));
        assert_eq!(peers.best(bins[2]), Some(("NLOJet++", 14.0)));
    }
}
