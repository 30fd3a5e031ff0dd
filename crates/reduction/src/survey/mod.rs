//! The identities of every configuration with a given number of denominators, at random points.
//!
//! With more denominators than a master integrand has, the numerator is 1: the paper's Table I.
//! Otherwise each variable of the first block is a numerator in turn: its Table II.

mod basis;
mod choice;
mod finding;
mod interference;
mod masses;
mod table;

use rayon::prelude::*;
use triskelia_algebra::{Polynomial, Ring};
use triskelia_backend::ReductionBackend;
use triskelia_compact::parallel;
use triskelia_field::{PrimeField, Random};

pub use basis::{Basis, Census, MAX_CENSUS_DENOMINATORS};
pub use choice::{interference_cases, leg_masses};
pub use finding::Finding;
pub use interference::{Interferences, MAX_EXHAUSTIVE_LEGS, MAX_SAMPLE, MAX_SAMPLED_LEGS};
pub use masses::Masses;
pub use table::{Family, families};

use crate::solver::{Problem, solve};
use crate::{Configuration, DiagramClass, Frame, Method, Progress, ReductionError, Solver};

/// The most denominators that a survey takes; each one more doubles the configurations.
pub const MAX_DENOMINATORS: usize = 8;
/// Below this prime, special points are too common to be told from generic ones.
const LEAST_PRIME: u64 = 1 << 10;
/// From this prime on, a finding that another configuration of its family shares is believed.
const TRUSTED_PRIME: u64 = 1 << 26;
/// How many configurations go to the backend in one call, at most.
const BATCH: usize = 24;
/// How many points a configuration may take before two of them agree.
const DRAWS: u64 = 12;

/// What to survey, and with what.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Survey<'a> {
    /// The class whose configurations are surveyed.
    pub class: &'a dyn DiagramClass,
    /// The backend that solves them.
    pub backend: &'a dyn ReductionBackend,
    /// The field of the random points.
    pub field: PrimeField,
    /// The method; by default linear where that applies.
    pub method: Option<Method>,
    /// The seed of the random points; 0 by default.
    pub seed: u64,
    /// The masses of the propagators; none by default.
    pub masses: Masses,
}

/// A configuration and what was found for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The denominators and masses.
    pub configuration: Configuration,
    /// The properties of its identities at a generic point.
    pub finding: Finding,
}

impl<'a> Survey<'a> {
    /// A survey with the default method and seed.
    pub fn new(
        class: &'a dyn DiagramClass,
        backend: &'a dyn ReductionBackend,
        field: PrimeField,
    ) -> Self {
        Self { class, backend, field, method: None, seed: 0, masses: Masses::None }
    }

    /// Surveys all of the class's configurations with this many denominators.
    pub fn run(
        &self,
        denominators: usize,
        progress: &dyn Progress,
    ) -> Result<Vec<Row>, ReductionError> {
        self.run_on(self.configurations(denominators)?, progress)
    }

    /// The class's configurations with this many denominators, of which there must be some.
    pub fn configurations(
        &self,
        denominators: usize,
    ) -> Result<Vec<Configuration>, ReductionError> {
        if !(1..=MAX_DENOMINATORS).contains(&denominators) {
            let message =
                format!("a survey takes 1 to {MAX_DENOMINATORS} denominators, not {denominators}");
            return Err(ReductionError::Survey(message));
        }
        let configurations = self.class.configurations(denominators);
        if configurations.is_empty() {
            let message = format!(
                "the class {} has no survey of {denominators} denominators",
                self.class.name()
            );
            return Err(ReductionError::Survey(message));
        }
        Ok(configurations)
    }

    /// Surveys these configurations of the class.
    ///
    /// A random point can be special by accident. So a finding is confirmed at a second point if
    /// no other configuration of its family shares it, or if the prime is small.
    pub fn run_on(
        &self,
        configurations: Vec<Configuration>,
        progress: &dyn Progress,
    ) -> Result<Vec<Row>, ReductionError> {
        let prime = self.field.prime();
        if prime < LEAST_PRIME {
            let message = format!(
                "random points modulo {prime} are too often special: use a prime above {LEAST_PRIME}"
            );
            return Err(ReductionError::Survey(message));
        }
        progress.stage("configurations", configurations.len() as u64);
        let numbered: Vec<(usize, &Configuration)> = configurations.iter().enumerate().collect();
        let batch = numbered.len().div_ceil(4 * rayon::current_num_threads()).clamp(1, BATCH);
        let examine = |batch: &[(usize, &Configuration)]| {
            counted(progress, batch.len(), || self.examine(batch, 0))
        };
        let findings: Vec<Vec<Finding>> =
            parallel::try_batches(numbered, batch, |batch| examine(&batch))?;
        let rows = configurations.into_iter().zip(findings.into_iter().flatten());
        let mut rows: Vec<Row> =
            rows.map(|(configuration, finding)| Row { configuration, finding }).collect();

        let same_family = |a: &Row, b: &Row| a.configuration.family == b.configuration.family;
        let is_doubtful = |family: &[Row], row: &Row| {
            prime < TRUSTED_PRIME
                || family.iter().filter(|other| other.finding == row.finding).nth(1).is_none()
        };
        let doubtful: Vec<bool> = rows
            .chunk_by(same_family)
            .flat_map(|family| family.iter().map(|row| is_doubtful(family, row)))
            .collect();
        let confirmations = doubtful.iter().filter(|&&is_doubtful| is_doubtful).count();
        progress.stage("confirmations", confirmations as u64);
        let doubtful = rows.par_iter_mut().enumerate().filter(|(index, _)| doubtful[*index]);
        doubtful.try_for_each(|(index, row)| counted(progress, 1, || self.confirm(index, row)))?;
        Ok(rows)
    }

    /// Refuses a prime at which one random point cannot be taken for a generic one.
    fn require_generic_points(&self) -> Result<(), ReductionError> {
        if self.field.prime() < TRUSTED_PRIME {
            let message = format!("this survey needs a prime above {TRUSTED_PRIME}");
            return Err(ReductionError::Survey(message));
        }
        Ok(())
    }

    /// Replaces a finding by the first that enough points agree on.
    fn confirm(&self, index: usize, row: &mut Row) -> Result<(), ReductionError> {
        // Two special points must not be able to agree by chance.
        let needed = if self.field.prime() < 1 << 18 { 4 } else { 2 };
        let mut seen = vec![row.finding.clone()];
        for draw in 1..DRAWS {
            row.finding = self.examine(&[(index, &row.configuration)], draw)?.swap_remove(0);
            seen.push(row.finding.clone());
            if seen.iter().filter(|&finding| *finding == row.finding).count() == needed {
                return Ok(());
            }
        }
        let family = &row.configuration.family;
        Err(ReductionError::Survey(format!(
            "random points of {family} do not agree: use a larger prime"
        )))
    }

    /// The findings at the `draw`th random point of each numbered configuration.
    fn examine(
        &self,
        batch: &[(usize, &Configuration)],
        draw: u64,
    ) -> Result<Vec<Finding>, ReductionError> {
        let frame = |&(index, configuration): &(usize, &Configuration)| {
            let mut random = Random::stream(self.seed, index as u64 * DRAWS + draw);
            self.class.at(&self.class.random_point(configuration, self.field, &mut random)?)
        };
        let frames: Vec<Box<dyn Frame>> = batch.iter().map(frame).collect::<Result<_, _>>()?;
        let cases = (frames.iter().zip(batch))
            .map(|(frame, &(index, configuration))| {
                let random = Random::stream(!self.seed, index as u64 * DRAWS + draw);
                self.case(frame.as_ref(), configuration, random)
            })
            .collect::<Result<Vec<Case<'_>>, _>>()?;
        let problems: Vec<Problem<'_>> = cases.iter().map(Case::problem).collect();
        let finding = |(case, identities): (&Case<'_>, Vec<_>)| {
            let ring = case.solver.ring();
            if case.is_master {
                Ok(Finding::of_numerators(
                    ring,
                    &identities,
                    &case.solver.cut_leads(&case.denominators)?,
                ))
            } else {
                Ok(Finding::of_unit(ring, &identities[0]))
            }
        };
        cases.iter().zip(solve(&problems)?).map(finding).collect()
    }

    fn case<'f>(
        &'f self,
        frame: &'f dyn Frame,
        configuration: &Configuration,
        mut random: Random,
    ) -> Result<Case<'f>, ReductionError> {
        let solver = Solver::new(frame, self.backend, self.method)?;
        let denominators =
            self.masses.propagators(&solver, &configuration.denominators, &mut random)?;
        let (ring, is_master) =
            (frame.ring(), denominators.len() <= self.class.master_denominators());
        let numerators = if is_master {
            ring.blocks()
                .take(1)
                .flatten()
                .map(|index| Polynomial::term(1, ring.variable(index)))
                .collect()
        } else {
            vec![Polynomial::constant(1)]
        };
        Ok(Case { solver, denominators, numerators, is_master })
    }
}

/// Does `work` and counts it as `tasks` tasks, unless the survey is cancelled.
fn counted<T>(
    progress: &dyn Progress,
    tasks: usize,
    work: impl FnOnce() -> Result<T, ReductionError>,
) -> Result<T, ReductionError> {
    if progress.is_cancelled() {
        return Err(ReductionError::Cancelled);
    }
    work().inspect(|_| progress.finished(tasks as u64))
}

/// Whether a variable of the first block occurs. If one does, it does in the leading term.
fn depends_on_emission(ring: &Ring, polynomial: &Polynomial) -> bool {
    let Some(lead) = polynomial.leading() else { return false };
    ring.blocks().take(1).flatten().any(|index| ring.exponents(lead.monomial)[index] > 0)
}

/// A configuration at one point.
struct Case<'a> {
    solver: Solver<'a>,
    denominators: Vec<Polynomial>,
    numerators: Vec<Polynomial>,
    is_master: bool,
}

impl Case<'_> {
    fn problem(&self) -> Problem<'_> {
        Problem {
            solver: &self.solver,
            denominators: self.denominators.iter().collect(),
            targets: self.numerators.iter().collect(),
        }
    }
}
