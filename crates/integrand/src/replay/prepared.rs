//! One integrand at one point after another.

use std::borrow::Cow;
use std::num::NonZeroU16;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use triskelia_backend::BackendError;
use triskelia_expression::Expression;
use triskelia_field::Residue;
use triskelia_kinematics::{ExactPoint, Point, Rounding};

use triskelia_reduction::{Progress, Reach, ReductionError};

use super::Replay;

use crate::decompose::{modular, sources};
use crate::expansion::Key;
use crate::naming::Names;
use crate::plan::Plan;
use crate::primes::{ModularImages, Solution, solve_exactly};

use crate::verify::Checker;
use crate::{Cause, Error, Reducer, Reduction};

/// How many programs are kept, for points of different kinds.
const KEPT: usize = 8;

/// Modulo a smaller prime, too many coefficients vanish by chance for a recording to be of use.
const LEAST_PRIME: u64 = 1 << 24;

/// At how many primes a recording is tried, if it fails at its own point.
const ATTEMPTS: usize = 3;

/// An integrand that is to be reduced at many points, by any number of threads.
///
/// The backend reduces it once or twice, modulo a prime, and other points replay that. A point
/// where the recording does not hold is solved afresh. Each result is that of
/// [`Reducer::reduce`], and is checked in the same way.
pub struct Prepared<'a> {
    pub(super) reducer: &'a Reducer,
    /// Linear in `I`, or else why it cannot be made so.
    integrand: Result<Cow<'a, Expression>, Error>,
    /// The programs that serve other points than their own, the last one used first.
    replays: Mutex<Vec<Arc<Replay>>>,
    /// Set by the first point. That may be the only one, so its recording serves no other.
    has_started: AtomicBool,
    is_unrecordable: AtomicBool,
    solved: AtomicUsize,
}

/// A program that holds at a point, with its outputs there modulo the prime of the check.
struct Found {
    replay: Arc<Replay>,
    names: Option<Names>,
    residues: Vec<u64>,
}

impl Found {
    fn names(&self) -> &Names {
        self.names.as_ref().unwrap_or(&self.replay.names)
    }
}

impl Reducer {
    /// Prepares to reduce `integrand` at many points, or to a number of digits.
    pub fn prepare<'a>(&'a self, integrand: &'a Expression) -> Prepared<'a> {
        Prepared {
            reducer: self,
            integrand: self.linear(integrand),
            replays: Mutex::default(),
            has_started: AtomicBool::new(false),
            is_unrecordable: AtomicBool::new(!self.replays || self.prime_bound() < LEAST_PRIME),
            solved: AtomicUsize::new(0),
        }
    }
}

impl Prepared<'_> {
    /// The canonical decomposition at `point`.
    ///
    /// With `digits`, the coefficients at a rational point are the exact ones rounded to that many
    /// significant digits, found in floating point. With the `rounding` of a decimal point, the
    /// result has [`Reduction::fixed_digits`].
    pub fn reduce(
        &self,
        point: &ExactPoint,
        rounding: Option<&Rounding>,
        digits: Option<NonZeroU16>,
        progress: &dyn Progress,
    ) -> Result<Reduction, Error> {
        let mut checker = Checker::new(self.reducer.context(point), self.reducer.seed)?;
        let found = self.find(point, checker.point(), progress)?;
        let mut reduction = match (&found, point, digits) {
            (None, ..) => self.solve(point, progress)?,
            (Some(found), ExactPoint::Rational(_), None) => self.lift(found, point, progress)?,
            (Some(found), ..) => {
                let solution = found.replay.solution(checker.point().field(), &found.residues);
                self.named(point, found.names(), solution, found.replay.input_terms)
            }
        };
        match self.check(&mut checker, &reduction) {
            // The prime of the recording was unlucky. The next one has guards that show that.
            Err(error) if found.as_ref().is_some_and(|found| found.replay.may_cause(&error)) => {
                return self.reduce(point, rounding, digits, progress);
            }
            outcome => outcome?,
        }
        if let ExactPoint::Rational(point) = point {
            let found = found
                .as_ref()
                .map(|found| (&*found.replay, checker.point().field(), &found.residues[..]));
            self.round(&mut reduction, found, point, rounding, digits, progress)?;
        }
        Ok(reduction)
    }

    /// At how many points so far the backend has had to work.
    pub fn solved(&self) -> usize {
        self.solved.load(Ordering::Relaxed)
    }

    fn integrand(&self) -> Result<&Expression, Error> {
        self.integrand.as_deref().map_err(Error::clone)
    }

    pub(super) fn plan<'p>(&'p self, point: &'p ExactPoint) -> Result<Plan<'p>, Error> {
        Plan::new(self.integrand()?, self.reducer.context(point))
    }

    fn replays(&self) -> MutexGuard<'_, Vec<Arc<Replay>>> {
        self.replays.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn keep(&self, replay: &Arc<Replay>) {
        let mut replays = self.replays();
        replays.retain(|known| !Arc::ptr_eq(known, replay));
        replays.insert(0, Arc::clone(replay));
        replays.truncate(KEPT);
    }

    /// A program that holds at `point`, whose image is `image`: a known one, or a new one.
    fn find(
        &self,
        point: &ExactPoint,
        image: &Point<Residue>,
        progress: &dyn Progress,
    ) -> Result<Option<Found>, Error> {
        let known = self.replays().clone();
        for replay in known {
            if let Some(residues) = replay.residues(image, progress)?
                && let Some(names) = replay.names_at(|| self.plan(point))?
            {
                let names = matches!(names, Cow::Owned(_)).then(|| names.into_owned());
                self.keep(&replay);
                return Ok(Some(Found { replay, names, residues }));
            }
        }
        self.solved.fetch_add(1, Ordering::Relaxed);
        let is_first = !self.has_started.swap(true, Ordering::Relaxed);
        let is_useless = matches!(point, ExactPoint::Modular(_))
            && (is_first || image.field().prime() < LEAST_PRIME);
        if is_useless || self.is_unrecordable.load(Ordering::Relaxed) {
            return Ok(None);
        }
        let (plan, reach) =
            (self.plan(point)?, if is_first { Reach::SamePoint } else { Reach::OtherPoints });
        let mut images = ModularImages::new(point, self.reducer.prime_bound());
        for _ in 0..ATTEMPTS {
            let replay = match images
                .first_lucky(|at| Replay::learn(self.reducer, &plan, at, reach, progress))
            {
                Ok(replay) => Arc::new(replay),
                Err(error) if forbids_recording(&error) => {
                    self.is_unrecordable.store(true, Ordering::Relaxed);
                    break;
                }
                Err(error) => return Err(error),
            };
            if let Some(residues) = replay.residues(image, progress)? {
                if !is_first {
                    self.keep(&replay);
                }
                return Ok(Some(Found { replay, names: None, residues }));
            }
        }
        Ok(None)
    }

    /// The exact reduction, with the backend at work at every prime.
    fn solve(&self, point: &ExactPoint, progress: &dyn Progress) -> Result<Reduction, Error> {
        let (plan, input_terms) = (self.plan(point)?, AtomicUsize::new(0));
        let exact = solve_exactly(
            point,
            self.reducer.prime_bound(),
            sources,
            progress,
            |point, progress| {
                let (solution, terms) = modular(self.reducer, &plan, point, progress)?;
                input_terms.fetch_max(terms, Ordering::Relaxed);
                Ok(solution)
            },
        )?;
        let (setting, names) = (self.reducer.setting(point), Names::of(&plan));
        let reduction =
            names.reduction(setting, &exact.ring, exact.parts, input_terms.into_inner());
        Ok(Reduction { primes: exact.primes, ..reduction })
    }

    /// The exact reduction, replayed at every prime.
    fn lift(
        &self,
        found: &Found,
        point: &ExactPoint,
        progress: &dyn Progress,
    ) -> Result<Reduction, Error> {
        let replay = &*found.replay;
        let exact = solve_exactly(point, 1 << 63, sources, progress, |point, progress| {
            let residues = replay.residues(point, progress)?.ok_or(Cause::Pole)?;
            Ok(replay.solution(point.field(), &residues))
        })?;
        let reduction = found.names().reduction(
            self.reducer.setting(point),
            &exact.ring,
            exact.parts,
            replay.input_terms,
        );
        Ok(Reduction { primes: exact.primes, ..reduction })
    }

    /// The reduction whose coefficients are the residues of `solution`.
    fn named(
        &self,
        point: &ExactPoint,
        names: &Names,
        solution: Solution<Key>,
        input_terms: usize,
    ) -> Reduction {
        let ring = solution.ring;
        names.reduction(self.reducer.setting(point), &ring, solution.signed(), input_terms)
    }

    /// The checked reduction that `replay` gives at `point`, modulo a prime, if it holds there.
    pub(super) fn replayed(
        &self,
        replay: &Replay,
        point: &ExactPoint,
        progress: &dyn Progress,
    ) -> Result<Option<Reduction>, Error> {
        let mut checker = Checker::new(self.reducer.context(point), self.reducer.seed)?;
        let Some(residues) = replay.residues(checker.point(), progress)? else { return Ok(None) };
        let Some(names) = replay.names_at(|| self.plan(point))? else { return Ok(None) };
        let solution = replay.solution(checker.point().field(), &residues);
        let reduction = self.named(point, &names, solution, replay.input_terms);
        match self.check(&mut checker, &reduction) {
            Err(error) if replay.may_cause(&error) => Ok(None),
            outcome => outcome.map(|()| Some(reduction)),
        }
    }

    fn check(&self, checker: &mut Checker<'_>, reduction: &Reduction) -> Result<(), Error> {
        let result = &reduction.decomposition;
        checker.decomposition(self.integrand()?, result)?;
        reduction.unreduced.first().map_or(Ok(()), |&term| {
            let names = result.terms[term].denominators.iter().map(|&at| &result.denominators[at]);
            self.reducer.allow_excess(names)
        })
    }
}

/// Whether the backend may yet do the reduction at each prime. If its answers are wrong, and not
/// just other than the minimal ones, that will show there.
fn forbids_recording(error: &Error) -> bool {
    matches!(
        error.cause(),
        Cause::NotRecordable
            | Cause::Reduction(ReductionError::Backend { cause: BackendError::WrongAnswer(_), .. })
    )
}
