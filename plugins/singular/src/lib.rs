//! A backend that runs Singular as a subprocess.
//!
//! Each calling thread borrows a process from a pool, sends it a whole batch as one script, and
//! reads a line for each result. The processes live until the backend is dropped or the host ends.
//!
//! Singular prints errors on standard output and carries on, so any error, and any warning but the
//! one about missing fast routines, fails the call. Its exponents can wrap around at 2^16 in
//! silence. A batch therefore gets 32-bit exponents if its highest degree, to the power of the
//! number of blocks (at least two), passes 4096. That is a rule of thumb, not a proof. A reply may
//! have 256 MiB.

mod process;
#[doc(hidden)]
pub mod reply;
mod script;
mod session;

use std::cmp::Reverse;
use std::ffi::OsString;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use triskelia_algebra::{Ring, Vector};
use triskelia_backend::{BackendError, DividedTarget, Division, Module, ReductionBackend};

use reply::Reply;
use script::Script;
use session::Session;

/// Singular accepts primes up to 2^31, but not all its algorithms are right beyond this.
const PRIME_BOUND: u64 = 1 << 29;

/// The program that `TRISKELIA_SINGULAR` names, or else `Singular` on the search path.
pub struct Singular {
    program: OsString,
    timeout: Option<Duration>,
    idle: Mutex<Vec<Session>>,
}

triskelia_plugin::export_backend!(|settings| Singular::new(settings.timeout));

impl Singular {
    /// A backend that kills a process whose call passes `timeout`. None starts until it is needed.
    pub fn new(timeout: Option<Duration>) -> Self {
        let setting = std::env::var_os("TRISKELIA_SINGULAR").filter(|name| !name.is_empty());
        let program = setting.unwrap_or_else(|| "Singular".into());
        Self { program, timeout, idle: Mutex::default() }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Session>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run(&self, script: String) -> Result<Vec<String>, BackendError> {
        let idle = self.idle().pop();
        let mut session = idle.map_or_else(|| Session::start(&self.program), Ok)?;
        // After an error Singular's state is unknown, so the session is dropped, which kills it.
        let lines = session.run(script, self.timeout)?;
        self.idle().push(session);
        Ok(lines)
    }

    /// Runs what `pose` writes for each problem, and gives what `read` makes of each result.
    fn solve<'a, Problem, Answer>(
        &self,
        ring: &'a Ring,
        problems: &[Problem],
        pose: impl Fn(&mut Script<'a>, &Problem),
        read: impl Fn(&mut Reply, &Problem) -> Result<Answer, BackendError>,
    ) -> Result<Vec<Answer>, BackendError> {
        let prime = ring.field().prime();
        if prime >= PRIME_BOUND {
            return Err(BackendError::UnsupportedPrime { prime, bound: PRIME_BOUND });
        }
        let mut script = Script::new(ring);
        problems.iter().for_each(|problem| pose(&mut script, problem));
        let is_wide = script.is_wide();
        let lines = self.run(script.finish()).map_err(|error| match error {
            BackendError::Failed(cause) if reply::means_overflow(&cause, is_wide) => {
                ring.overflow().into()
            }
            error => error,
        })?;
        let mut reply = Reply::new(ring, lines);
        let answers = problems.iter().map(|problem| read(&mut reply, problem));
        let answers = answers.collect::<Result<_, _>>()?;
        reply.finish().map(|()| answers)
    }
}

impl ReductionBackend for Singular {
    fn name(&self) -> &str {
        "singular"
    }

    fn prime_bound(&self) -> u64 {
        PRIME_BOUND
    }

    fn availability(&self) -> Result<(), BackendError> {
        self.run(String::new()).map(drop).map_err(|error| match error {
            BackendError::Failed(cause) => BackendError::Unavailable(cause),
            error => error,
        })
    }

    fn groebner_bases(
        &self,
        ring: &Ring,
        modules: &[Module],
    ) -> Result<Vec<Vec<Vector>>, BackendError> {
        self.solve(ring, modules, Script::groebner_basis, |reply, module| {
            let mut basis = reply.non_zero(module.rank)?;
            basis.sort_by_key(|vector| {
                vector.leading().map(|(term, at)| (term.monomial, Reverse(at)))
            });
            Ok(basis)
        })
    }

    fn normal_forms(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<Vector>>, BackendError> {
        self.solve(ring, divisions, Script::normal_forms, |reply, division| {
            reply.exactly(division.targets.len(), division.module.rank)
        })
    }

    fn lifts(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<Option<Vector>>>, BackendError> {
        self.solve(ring, divisions, Script::lifts, |reply, division| {
            let answers = decomposed(reply, division, division.module.generators.len())?;
            let lift =
                |answer: DividedTarget| answer.remainder.is_zero().then_some(answer.cofactors);
            Ok(answers.into_iter().map(lift).collect())
        })
    }

    fn syzygies(&self, ring: &Ring, modules: &[Module]) -> Result<Vec<Vec<Vector>>, BackendError> {
        self.solve(ring, modules, Script::syzygies, |reply, module| {
            reply.non_zero(module.generators.len())
        })
    }

    fn minimal_cofactors(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<DividedTarget>>, BackendError> {
        self.solve(ring, divisions, Script::minimal_cofactors, |reply, division| {
            decomposed(reply, division, division.split_generators().0.len())
        })
    }
}

/// Reads a line of remainders, and a line of vectors of that many cofactors.
fn decomposed(
    reply: &mut Reply,
    division: &Division,
    cofactors: usize,
) -> Result<Vec<DividedTarget>, BackendError> {
    let remainders = reply.exactly(division.targets.len(), division.module.rank)?;
    let pairs = remainders.into_iter().zip(reply.exactly(division.targets.len(), cofactors)?);
    Ok(pairs.map(|(remainder, cofactors)| DividedTarget::new(remainder, cofactors)).collect())
}
