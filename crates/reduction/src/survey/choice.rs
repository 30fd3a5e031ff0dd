//! Which cases a survey takes.

use itertools::Itertools;
use triskelia_field::Random;

use super::{MAX_EXHAUSTIVE_LEGS, Survey};
use crate::{Configuration, ReductionError};

/// How many pairs of diagrams are drawn where there are too many to take all.
const DEFAULT_SAMPLE: usize = 100;

/// Whether each leg is massive, and how many pairs of diagrams to draw, unless all are taken.
type InterferenceCase = (Vec<bool>, Option<usize>);

impl Survey<'_> {
    /// The configurations in the rows that `only` names, or in all if it is empty. With a `sample`,
    /// each row keeps at most that many, chosen by the seed.
    pub fn chosen(
        &self,
        denominators: usize,
        only: &[String],
        sample: Option<usize>,
    ) -> Result<Vec<Configuration>, ReductionError> {
        let all = self.configurations(denominators)?;
        let bare = |name: &str| name.split_whitespace().collect::<String>();
        let names = || all.iter().map(|configuration| &configuration.family).dedup();
        let is_known = |wanted: &&String| names().any(|name| bare(name) == bare(wanted));
        if let Some(unknown) = only.iter().find(|wanted| !is_known(wanted)) {
            let known = names().join(", ");
            let message = format!("there is no row `{unknown}`: the rows are {known}");
            return Err(ReductionError::Survey(message));
        }
        let is_wanted = |family: &&[Configuration]| {
            only.is_empty() || only.iter().any(|name| bare(name) == bare(&family[0].family))
        };
        let mut random = Random::new(self.seed);
        let draw = |family: &[Configuration]| {
            let mut kept = family.to_vec();
            while sample.is_some_and(|count| kept.len() > count) {
                kept.remove(random.below(kept.len() as u64) as usize);
            }
            kept
        };
        Ok(all.chunk_by(|a, b| a.family == b.family).filter(is_wanted).flat_map(draw).collect())
    }
}

/// For each of `legs` legs, whether `massive` lists its number.
pub fn leg_masses(massive: &[usize], legs: usize) -> Result<Vec<bool>, ReductionError> {
    match massive.iter().find(|leg| !(1..=legs).contains(leg)) {
        Some(leg) => Err(ReductionError::Survey(format!(
            "--massive names leg {leg}, but the legs are 1 to {legs}"
        ))),
        None => Ok((1..=legs).map(|leg| massive.contains(&leg)).collect()),
    }
}

/// The arguments of [`Survey::interferences`] for each number of `legs`. If no leg is listed as
/// `massive`, there is one case with none and one with all. Without a `sample`, every pair is
/// taken where that is possible, and otherwise 100.
pub fn interference_cases(
    legs: &[usize],
    massive: &[usize],
    sample: Option<usize>,
) -> Result<Vec<InterferenceCase>, ReductionError> {
    let mut cases = Vec::new();
    for &count in legs {
        let sample = sample.or((count > MAX_EXHAUSTIVE_LEGS).then_some(DEFAULT_SAMPLE));
        let masses = match (massive, count) {
            // One leg carries all of K², so it cannot be massless.
            ([], 1) => vec![vec![true]],
            ([], _) => vec![vec![false; count], vec![true; count]],
            _ => vec![leg_masses(massive, count)?],
        };
        cases.extend(masses.into_iter().map(|masses| (masses, sample)));
    }
    Ok(cases)
}
